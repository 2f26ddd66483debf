"""Descriptive statistics of return series."""

import numpy as np
import pandas as pd

from insurisk.series import checked


def describe(returns: pd.DataFrame, lags: int = 10) -> pd.DataFrame:
    """A row a series, each on its own days: moments, Jarque-Bera, and Ljung-Box on returns and squares.

    Skewness and kurtosis are the moment ratios, so a normal series has kurtosis 3.
    """
    from scipy import stats
    from statsmodels.stats.diagnostic import acorr_ljungbox

    rows = {}
    for name in returns:
        x = checked(returns[name], str(name), 3 * lags, gaps=True).to_numpy()
        normality = stats.jarque_bera(x)
        levels, squares = (acorr_ljungbox(values, lags=[lags]).iloc[0] for values in (x, x**2))
        rows[name] = {
            "observations": len(x),
            "mean": x.mean(),
            "median": np.median(x),
            "max": x.max(),
            "min": x.min(),
            "sd": x.std(ddof=1),
            "skewness": stats.skew(x),
            "kurtosis": stats.kurtosis(x, fisher=False),
            "jarque_bera": normality.statistic,
            "jarque_bera_p": normality.pvalue,
            "ljung_box": levels["lb_stat"],
            "ljung_box_p": levels["lb_pvalue"],
            "ljung_box_squares_p": squares["lb_pvalue"],
        }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("series").reset_index()


def block_resample(length: int, block: int, rng: np.random.Generator) -> np.ndarray:
    """Positions of one circular block-bootstrap sample."""
    starts = rng.integers(length, size=-(-length // block))
    return ((starts[:, None] + np.arange(block)) % length).ravel()[:length]
