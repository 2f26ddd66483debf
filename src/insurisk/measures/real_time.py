"""LRMES as it could have been computed on the day: no parameter, shock or state comes from later."""

from dataclasses import dataclass

import pandas as pd

from insurisk.errors import ConvergenceError, DataError, InsuriskError
from insurisk.measures.lrmes import Simulated, simulate_each
from insurisk.measures.lrmes_engine import Design
from insurisk.models.dcc import DCCFit, join_margins
from insurisk.models.garch import fit_gjr


@dataclass(frozen=True, eq=False)
class RealTime:
    """One firm's ``daily`` lrmes, std_error and fitted_on by date, and why any refit failed."""

    daily: pd.DataFrame
    failed_refits: dict[pd.Timestamp, str]


def refit_dates(calendar: pd.DatetimeIndex, months: int) -> pd.DatetimeIndex:
    """The first trading day of each period of ``months`` months. Unlike the last, it is known on the day."""
    return calendar[~((calendar.year * 12 + calendar.month - 1) // months).duplicated()]


def fits_as_of(
    returns: pd.DataFrame, market: pd.Series, date: pd.Timestamp, min_days: int
) -> dict[str, DCCFit | InsuriskError]:
    """The fit, or its failure, of each firm that had ``min_days`` days with the market up to ``date``."""
    known = market.loc[:date].dropna()
    past = returns.loc[:date]
    ready = past.columns[past.reindex(known.index).count() >= min_days]
    fits: dict[str, DCCFit | InsuriskError] = {}
    margin = fit_gjr(known) if len(ready) else None
    for firm in ready:
        assert margin is not None
        try:
            fits[firm] = join_margins(fit_gjr(past[firm]), margin)
        except (ConvergenceError, DataError) as error:
            fits[firm] = error
    return fits


def real_time_lrmes(
    returns: pd.DataFrame,
    market: pd.Series,
    design: Design,
    months: int = 3,
    min_days: int = 750,
    threads: int = 1,
) -> dict[str, RealTime | InsuriskError]:
    """Refit on an expanding window every ``months`` months, and filter forward between refits.

    A firm enters at the first refit at which it has ``min_days`` days, and leaves when its returns end.
    If a refit fails, the firm keeps its previous parameters and the failure is recorded. A firm whose
    simulation fails gets that error; one that never enters is absent.
    """
    calendar = pd.DatetimeIndex(market.dropna().index)
    starts = refit_dates(calendar, months)
    current: dict[str, tuple[pd.Timestamp, DCCFit]] = {}
    parts: dict[str, list[pd.DataFrame]] = {}
    failed: dict[str, dict[pd.Timestamp, str]] = {firm: {} for firm in returns}
    stopped: dict[str, InsuriskError] = {}
    for start, stop in zip(starts, [*starts[1:], pd.Timestamp.max], strict=True):
        days = calendar[(calendar >= start) & (calendar < stop)]
        trading = [
            firm for firm in returns if firm not in stopped and returns[firm].reindex(days).notna().any()
        ]
        for firm, fit in fits_as_of(returns[trading], market, start, min_days).items():
            if isinstance(fit, DCCFit):
                current[firm] = start, fit
            else:
                failed[firm][start] = str(fit)
        origins = [
            current[firm][1].origin((returns[firm].loc[: days[-1]], market.loc[: days[-1]])).on(days)
            for firm in trading
            if firm in current
        ]
        for firm, result in simulate_each(origins, design, threads):
            if isinstance(result, Simulated):
                daily = result.daily[["lrmes", "std_error"]].assign(fitted_on=current[firm][0])
                parts.setdefault(firm, []).append(daily)
            else:
                stopped[firm] = result
    never = {
        firm: ConvergenceError(list(causes.values())[-1])
        for firm, causes in failed.items()
        if causes and firm not in parts
    }
    return {firm: RealTime(pd.concat(daily), failed[firm]) for firm, daily in parts.items()} | never | stopped
