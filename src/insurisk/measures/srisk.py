"""The expected capital shortfall in a crisis (Brownlees and Engle, 2017), and its arithmetic."""

from typing import Any

import pandas as pd

# A statement is not carried forward for longer than this after it became known.
_STALE = pd.Timedelta(days=550)


def srisk(debt: Any, equity: Any, lrmes: Any, k: Any = 0.08) -> Any:
    """``k D - (1 - k) W (1 - LRMES)``, in the unit of D and W. A negative value is a surplus."""
    return k * debt - (1 - k) * equity * (1 - lrmes)


def shares(values: pd.Series) -> pd.Series:
    """Each firm's part of the total shortfall. Surpluses count as zero; all are zero if nobody is short."""
    short = values.clip(lower=0)
    return short / short.sum() if short.sum() > 0 else short


def prudent_leverage(lrmes: Any, k: Any = 0.08) -> Any:
    """The ratio (D + W) / W at which SRISK is zero."""
    return 1 + (1 - k) * (1 - lrmes) / k


def split_change(debt: pd.Series, equity: pd.Series, lrmes: pd.Series, k: float) -> pd.DataFrame:
    """Each ``change`` in one firm's SRISK as the sum of a ``debt``, an ``equity`` and a ``risk`` part.

    Equity and LRMES multiply each other. Valuing the change in one at the midpoint of the other shares
    their interaction equally and leaves no remainder.
    """
    parts = {
        "change": srisk(debt, equity, lrmes, k).diff(),
        "debt": k * debt.diff(),
        "equity": -(1 - k) * (1 - (lrmes + lrmes.shift()) / 2) * equity.diff(),
        "risk": (1 - k) * (equity + equity.shift()) / 2 * lrmes.diff(),
    }
    return pd.DataFrame(parts).iloc[1:]


def as_known(values: pd.Series, dates: pd.DatetimeIndex, lag_days: int = 0) -> pd.Series:
    """For each of ``dates``, the latest of ``values`` dated at least ``lag_days`` calendar days before."""
    known = values.dropna().sort_index()
    known.index = pd.DatetimeIndex(known.index + pd.Timedelta(days=lag_days)).as_unit(dates.unit)
    return known.reindex(dates, method="ffill", tolerance=_STALE)
