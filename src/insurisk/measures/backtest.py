"""Rolling one-day VaR forecasts, and tests of their breaches."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.special import chdtrc, xlogy

from insurisk.errors import TooLittleDataError
from insurisk.measures.value_at_risk import empirical_risk, normal_risk, tail_order
from insurisk.models.garch import fit_gjr

METHODS = ("delta_normal", "historical", "filtered_historical")


def rolling_forecasts(
    portfolio: pd.Series, confidences: list[float], window: int = 250, refit: int = 20
) -> pd.DataFrame:
    """Each day's VaR from the ``window`` days before it, with the ``loss`` that followed.

    The GJR model behind the filtered method is fitted again every ``refit`` days.
    """
    tail_order(window, max(confidences))
    if len(portfolio) < window + 50:
        raise TooLittleDataError(
            f"The portfolio has {len(portfolio)} days; a backtest with a window of {window} needs "
            f"{window + 50}. Shorten the window or give more history."
        )
    values, rows = portfolio.to_numpy(), []
    for today in range(window, len(values)):
        if (today - window) % refit == 0:
            first = today - window
            fit = fit_gjr(portfolio.iloc[first:today])
        past = values[today - window : today]
        volatility = np.sqrt(fit.path(portfolio.iloc[first:today])[-window - 1 :])
        rescaled = past / volatility[:-1] * volatility[-1]
        for level in confidences:
            risks = (
                normal_risk(past.std(ddof=1), level),
                empirical_risk(past, level),
                empirical_risk(rescaled, level),
            )
            for method, risk in zip(METHODS, risks, strict=True):
                rows.append((portfolio.index[today], method, level, risk.var, -values[today]))
    return pd.DataFrame(rows, columns=["date", "method", "confidence", "var", "loss"])


@dataclass(frozen=True)
class Coverage:
    """Likelihood-ratio tests of the breach rate (Kupiec, 1995) and of clustering (Christoffersen, 1998)."""

    days: int
    breaches: int
    expected: float
    kupiec: float
    kupiec_p: float
    independence: float
    independence_p: float
    conditional_coverage: float
    conditional_coverage_p: float


def _bernoulli(hits: np.ndarray, rate: float | None = None) -> float:
    """The log-likelihood of ``hits`` at ``rate``, or at their own mean."""
    if not len(hits):
        return 0.0
    p = hits.mean() if rate is None else rate
    return float(xlogy(hits.sum(), p) + xlogy(len(hits) - hits.sum(), 1 - p))


def coverage(breaches: np.ndarray, confidence: float) -> Coverage:
    """Test a sequence of breaches. Without any, the independence test has nothing against it: p = 1."""
    hits = np.asarray(breaches, dtype=bool)
    rate = max(2 * (_bernoulli(hits) - _bernoulli(hits, 1 - confidence)), 0.0)
    today, yesterday = hits[1:], hits[:-1]
    runs = max(2 * (_bernoulli(today[yesterday]) + _bernoulli(today[~yesterday]) - _bernoulli(today)), 0.0)
    tests = (rate, chdtrc(1, rate), runs, chdtrc(1, runs), rate + runs, chdtrc(2, rate + runs))
    return Coverage(len(hits), int(hits.sum()), len(hits) * (1 - confidence), *map(float, tests))
