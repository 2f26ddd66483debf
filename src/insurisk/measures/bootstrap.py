"""Parameter uncertainty in LRMES, by a residual bootstrap of the GJR-DCC model."""

import zlib
from collections.abc import Mapping
from dataclasses import replace

import numpy as np
import pandas as pd

from insurisk.errors import ConvergenceError, DataError
from insurisk.measures.lrmes import Simulated, simulate_each
from insurisk.measures.lrmes_engine import Design
from insurisk.models.dcc import DCCFit, join_margins
from insurisk.models.garch import GJRFit, fit_gjr
from insurisk.models.generate import dcc_shocks, gjr_returns


def _refit(margin: GJRFit, shocks: np.ndarray, index: pd.Index) -> GJRFit:
    returns = gjr_returns(margin.values, float(margin.variance.iloc[0]), shocks)
    return fit_gjr(pd.Series(returns, index, name=margin.name))


def _on_real_days(refit: GJRFit, original: GJRFit) -> GJRFit:
    return replace(refit, returns=original.returns, backcast=original.backcast)


def bootstrap_lrmes(
    fits: Mapping[str, DCCFit], dates: pd.DatetimeIndex, design: Design, replications: int, threads: int = 1
) -> dict[str, pd.DataFrame]:
    """For each firm, LRMES by replication and date; a replication that failed for it is a missing row.

    A replication redraws the calendar's days with replacement, the same days for every firm, generates
    returns from the fitted model, and fits them again. The new parameters then filter the real returns,
    so that every replication conditions on the history that happened (Pascual, Romo and Ruiz, 2006).
    The pool of shocks is the replication's own, since it too is estimated. All fits share one market.
    """
    market = next(iter(fits.values())).market
    calendar, market_shocks = market.returns.index, market.residuals.to_numpy()
    own_shocks = {firm: fit.origin().own_shocks for firm, fit in fits.items()}
    draws = {firm: pd.DataFrame(np.nan, range(replications), dates) for firm in fits}
    for replication in range(replications):
        drawn = np.random.default_rng([design.seed, 1, replication]).integers(
            len(calendar), size=len(calendar)
        )
        try:
            new_market = _refit(market, market_shocks[drawn], calendar)
        except (ConvergenceError, DataError):
            continue
        origins = []
        for firm, fit in fits.items():
            days = fit.correlation.index
            picks = drawn[calendar.get_indexer(days)]
            # Where the firm did not trade on a drawn day, one of its own days supplies its shock.
            own = days.get_indexer(calendar[picks])
            rng = np.random.default_rng([design.seed, 2, replication, zlib.crc32(firm.encode())])
            own = np.where(own >= 0, own, rng.integers(len(days), size=len(days)))
            shocks = dcc_shocks(fit.a, fit.b, fit.target, market_shocks[picks], own_shocks[firm][own])
            try:
                refit = join_margins(_refit(fit.firm, shocks, days), new_market)
            except (ConvergenceError, DataError):
                continue
            real = replace(
                refit, firm=_on_real_days(refit.firm, fit.firm), market=_on_real_days(new_market, market)
            )
            origins.append(replace(refit.origin(), state=real.origin().on(dates).state))
        for firm, result in simulate_each(
            origins, replace(design, seed=design.seed + 1 + replication), threads
        ):
            if isinstance(result, Simulated):
                draws[firm].loc[replication] = result.daily["lrmes"].reindex(dates)
    return draws


def first_place_odds(draws: pd.DataFrame) -> pd.Series:
    """For values by replication and firm, the share of complete replications in which each is highest."""
    leaders = draws.dropna().idxmax(axis=1)
    return leaders.value_counts(normalize=True).reindex(draws.columns, fill_value=0.0)
