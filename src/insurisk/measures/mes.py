"""One-day marginal expected shortfall: a firm's expected loss on a day when the market is in its tail."""

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd
from scipy.special import expit, logit

from insurisk.errors import TooLittleDataError
from insurisk.models.dcc import Origin
from insurisk.models.margins import Margin
from insurisk.models.mixture import MixtureFit
from insurisk.series import Array

_NODES = np.linspace(-6.0, 6.0, 321)


def tail_mean(
    quantile: Callable[[Array], Array], conditional: Callable[[Array, Array], Array], alpha: float | Array
) -> Array:
    r"""The mean of a shock, given that the market's transform V is at most ``alpha``.

    .. math:: \frac{1}{\alpha} \int_0^1 G^{-1}(u) \, \Pr(V \le \alpha \mid U = u) \, du

    ``quantile`` is :math:`G^{-1}`, and ``conditional(u, alpha)`` the probability, for nodes along the last
    axis. The integrand is infinite at both ends and, under strong dependence, almost a step at
    u = alpha. Setting logit u = logit alpha + 0.18 sinh s removes both difficulties.
    """
    level = np.reshape(alpha, (-1, 1))
    u = np.minimum(expit(logit(level) + 0.18 * np.sinh(_NODES)), 1 - 1e-15)
    widths = u * (1 - u) * 0.18 * np.cosh(_NODES) * (_NODES[1] - _NODES[0])
    return (quantile(u) * widths / level * conditional(u, level)).sum(axis=-1)


def copula_mes(
    margin: Margin,
    forecasts: pd.DataFrame,
    fit: MixtureFit,
    theta: pd.DataFrame,
    alpha: float | pd.Series = 0.05,
) -> pd.Series:
    """Daily MES under a mixture copula, as a decimal log loss, on the days of ``theta``.

    ``forecasts`` is from ``margin.filter``. ``alpha`` is the market's tail probability; it varies by day
    when the market's threshold is a fixed return.
    """
    level = alpha.loc[theta.index].to_numpy() if isinstance(alpha, pd.Series) else alpha
    shock = sum(
        weight
        * tail_mean(margin.quantile, partial(copula.conditional, theta=theta[[column]].to_numpy()), level)
        for column, copula, weight in fit.components
    )
    today = forecasts.loc[theta.index]
    return -(today["mean"] + today["volatility"] * shock)


def dcc_mes(origin: Origin, alpha: float = 0.05) -> pd.Series:
    """The next day's MES by date, from the GJR-DCC state and the pool's days in the market's tail."""
    tail = origin.market_shocks <= np.quantile(origin.market_shocks, alpha)
    rho = origin.correlation
    shock = rho * origin.market_shocks[tail].mean() + np.sqrt(1 - rho**2) * origin.own_shocks[tail].mean()
    return -np.sqrt(origin.state["firm"]) * shock


def historical_mes(firm: pd.Series, market: pd.Series, alpha: float = 0.05, window: int = 250) -> pd.Series:
    """The next day's MES by date: the firm's mean loss on the market's worst days of the last ``window``."""
    pair = pd.concat([firm, market], axis=1, sort=True).dropna()
    if len(pair) < window:
        raise TooLittleDataError(
            f"{firm.name}: has {len(pair)} days with the market; its MES needs {window}."
        )
    own, others = (np.lib.stride_tricks.sliding_window_view(c, window) for c in pair.to_numpy().T)
    worst = np.argsort(others, axis=1, kind="stable")[:, : int(np.ceil(alpha * window))]
    return pd.Series(-np.take_along_axis(own, worst, axis=1).mean(axis=1), pair.index[window - 1 :])
