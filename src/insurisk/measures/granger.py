"""Tests of stationarity and of linear Granger causality."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from insurisk.series import checked, checked_pair


@dataclass(frozen=True)
class GrangerTest:
    """F tests that the cause's lags are all zero: the classical one, and one with HC3 errors."""

    lags: int
    statistic: float
    p_value: float
    robust_statistic: float
    robust_p_value: float


def granger(*, cause: pd.Series, effect: pd.Series, lags: int = 1) -> GrangerTest:
    """Regress ``effect`` on a constant, its own ``lags`` lags and those of ``cause``."""
    from statsmodels.regression.linear_model import OLS
    from statsmodels.tsa.tsatools import lagmat

    x, y = (s.to_numpy() / s.std() for s in checked_pair(cause, effect, ("cause", "effect"), 10 * lags + 20))
    design = np.column_stack([lagmat(x, lags, "both"), lagmat(y, lags, "both"), np.ones(len(y) - lags)])
    fit = OLS(y[lags:], design).fit()
    restriction = np.eye(lags, design.shape[1])
    classical, robust = fit.f_test(restriction), fit.f_test(restriction, cov_p=fit.cov_HC3)
    return GrangerTest(lags, *map(float, (classical.fvalue, classical.pvalue, robust.fvalue, robust.pvalue)))


def unit_root_tests(returns: pd.DataFrame) -> pd.DataFrame:
    """Augmented Dickey-Fuller tests with a constant, and lags chosen by AIC."""
    from arch.unitroot import ADF

    tests = {name: ADF(checked(returns[name], str(name), 50).to_numpy(), method="aic") for name in returns}
    rows = [(name, test.stat, test.pvalue, test.lags) for name, test in tests.items()]
    return pd.DataFrame(rows, columns=["series", "statistic", "p_value", "lags"])


def holm(p_values: pd.Series) -> pd.Series:
    """P-values adjusted so that the chance of any false rejection among them is controlled."""
    from statsmodels.stats.multitest import multipletests

    return pd.Series(multipletests(p_values, method="holm")[1], p_values.index)


def network(residuals: pd.DataFrame, min_days: int = 250) -> pd.DataFrame:
    """One-lag robust tests between every ordered pair that shares ``min_days`` (Billio et al., 2012).

    ``residuals`` should be returns divided by their conditional volatility.
    """
    rows = []
    for cause in residuals:
        for effect in residuals.columns.drop(cause):
            pair = residuals[[cause, effect]].dropna()
            if len(pair) >= min_days:
                rows.append((cause, effect, granger(cause=pair[cause], effect=pair[effect]).robust_p_value))
    return pd.DataFrame(rows, columns=["cause", "effect", "p_value"])
