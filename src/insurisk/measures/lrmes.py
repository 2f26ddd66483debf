"""Long-run marginal expected shortfall, by simulation from a GJR-DCC fit."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from insurisk.errors import SettingError, SimulationError
from insurisk.measures import lrmes_kernel as kernel
from insurisk.measures.lrmes_engine import Design, Tally, run
from insurisk.models.dcc import DCCFit, Origin
from insurisk.series import day

# A daily standard error above this says that a few explosive gains have taken over the mean.
_USELESS_ERROR = 0.25
# Firms simulated together, which bounds memory however many share the market's paths.
_TOGETHER = 32


@dataclass(frozen=True, eq=False)
class Simulated:
    """One firm's LRMES.

    ``daily`` holds lrmes, std_error, crisis_paths, paths, crisis_probability, capped_share and
    closed_form by date. ``annual`` holds the mean lrmes, its error lrmes_se, and days by year.
    """

    daily: pd.DataFrame
    annual: pd.DataFrame


def closed_form(beta: pd.Series, threshold: float) -> pd.Series:
    """The approximation ``1 - (1 + C) ** beta``, for a market that falls by exactly C."""
    return 1 - (1 + threshold) ** beta


def _refusal(origin: Origin, tally: Tally, design: Design) -> SimulationError | None:
    mean, error, effective = tally.estimates()
    dates = origin.state.index
    if (few := effective < design.min_crisis_paths).any():
        i = int(np.argmax(few))
        mend = "Use importance sampling" if design.sampling == "plain" else "Lengthen the horizon"
        return SimulationError(
            f"{origin.name}: too few crisis paths on {few.sum()} dates, first on {day(dates[i])} "
            f"({effective[i]:.0f} of {tally.drawn[i]:,}; {design.min_crisis_paths} are needed). "
            f"{mend}, raise max_paths, or choose a milder threshold than {design.threshold:.0%}."
        )
    if (wild := ~np.isfinite(mean) | ~(error < _USELESS_ERROR)).any():
        return SimulationError(
            f"{origin.name}: on {wild.sum()} dates, first on {day(dates[int(np.argmax(wild))])}, volatility "
            "is so high that a few explosive gains swamp the mean loss. Set max_gain, for example to 1.0."
        )
    if tally.wanted.any():
        i = int(np.argmax(tally.wanted))
        return SimulationError(
            f"{origin.name}: the standard error on {day(dates[i])} is still {error[i]:.2g} after "
            f"{tally.drawn[i]:,} paths. Raise max_paths or std_error, or use importance sampling."
        )
    return None


def _summary(origin: Origin, tally: Tally, design: Design) -> Simulated:
    mean, error, _ = tally.estimates()
    weights, losses = tally.sums[:, kernel.WEIGHTS : kernel.LOSSES], tally.sums[:, kernel.LOSSES :]
    total = weights.sum(axis=1)
    dates = origin.state.index
    daily = pd.DataFrame(
        {
            "lrmes": mean,
            "std_error": error,
            "crisis_paths": tally.sums[:, kernel.COUNT].astype(np.int64),
            "paths": tally.drawn,
            "crisis_probability": total / tally.drawn,
            "capped_share": tally.sums[:, kernel.CAPPED] / total,
            "closed_form": closed_form(origin.beta, design.threshold).to_numpy(),
        },
        dates,
    )
    # Dates share draws, so their errors move together. Groups of paths are independent of each other:
    # the error of a yearly mean is the spread, across groups, of their parts in that mean.
    years = dates.year.to_numpy() if isinstance(dates, pd.DatetimeIndex) else np.zeros(len(dates), int)
    parts = (losses - mean[:, None] * weights) / total[:, None]
    labels, first, days = np.unique(years, return_index=True, return_counts=True)
    yearly_parts = np.add.reduceat(parts, first) / days[:, None]
    annual = pd.DataFrame(
        {
            "lrmes": np.add.reduceat(mean, first) / days,
            "lrmes_se": np.sqrt((yearly_parts**2).sum(axis=1) * kernel.GROUPS / (kernel.GROUPS - 1)),
            "days": days,
        },
        pd.Index(labels, name="year"),
    )
    return Simulated(daily, annual)


def simulate_each(
    origins: Sequence[Origin], design: Design, threads: int = 1
) -> Iterator[tuple[str, Simulated | SimulationError]]:
    """Each firm's LRMES, or the error that stopped it. Firms with the same days share the market's paths.

    Origins without dates are passed over.
    """
    alike: dict[bytes, list[Origin]] = {}
    for origin in origins:
        design.refuse_oversize(origin.name, len(origin.state))
        if len(origin.state):
            key = origin.market.tobytes() + origin.market_shocks.tobytes()
            alike.setdefault(key + origin.state["market"].to_numpy().tobytes(), []).append(origin)
    for group in alike.values():
        for start in range(0, len(group), _TOGETHER):
            firms = group[start : start + _TOGETHER]
            for origin, tally in zip(firms, run(firms, design, threads), strict=True):
                yield origin.name, _refusal(origin, tally, design) or _summary(origin, tally, design)


def simulate(origins: Sequence[Origin], design: Design, threads: int = 1) -> dict[str, Simulated]:
    """Like :func:`simulate_each`, but the first failure is raised."""
    results = {}
    for name, result in simulate_each(origins, design, threads):
        if isinstance(result, SimulationError):
            raise result
        results[name] = result
    return results


def yearly_table(fits: Mapping[str, DCCFit], results: Mapping[str, Simulated]) -> pd.DataFrame:
    """By firm and year, the mean daily variance, correlation, LRMES (with its error) and closed form."""
    parts = {}
    for firm, result in results.items():
        daily = {"variance": fits[firm].firm.variance, "correlation": fits[firm].correlation}
        frame = pd.DataFrame(daily | {"closed_form": result.daily["closed_form"]}, result.daily.index)
        parts[firm] = frame.groupby(frame.index.year.rename("year")).mean().join(result.annual)
    table = pd.concat(parts, names=["firm"]).reset_index()
    return table[["firm", "year", "variance", "correlation", "lrmes", "lrmes_se", "closed_form", "days"]]


def lrmes(
    fit: DCCFit,
    horizon: int = 57,
    threshold: float = -0.20,
    paths: int = 10_000,
    seed: int = 0,
    *,
    sampling: Literal["plain", "importance"] = "plain",
    std_error: float | None = None,
    max_gain: float | None = None,
    min_crisis_paths: int = 50,
    max_paths: int = 2_000_000,
    threads: int | None = None,
) -> pd.DataFrame:
    r"""The firm's expected loss of equity in a market crisis, for every day of a fit.

    .. math:: \mathrm{LRMES}_t = -E_t[R_{i,t+1:t+h} \mid R_{m,t+1:t+h} < C]

    for arithmetic returns :math:`R`. Paths start from day t's one-step-ahead variances and Q, have no
    drift, and resample whole days of :math:`(z_m, \xi)`, with
    :math:`\xi = (z_i - \rho z_m) / \sqrt{1 - \rho^2}`.

    Parameters
    ----------
    fit
        From :func:`insurisk.fit_dcc`.
    horizon
        h, in trading days.
    threshold
        C, a negative decimal.
    paths
        Paths drawn for every date. A date gets more until it has ``min_crisis_paths`` crises and,
        if asked, an error of at most ``std_error``, up to ``max_paths``.
    seed
        The same seed gives the same result on any number of ``threads`` (default: every core).
    sampling
        "importance" steers paths towards a crisis and weights them. It pays where crises are rare.
    max_gain
        A cap on the firm's simulated return (1.0 is +100%). The mean of an exponentiated GARCH sum is
        unstable for a firm in distress; the cap bounds it, at the price of a higher LRMES.

    Returns
    -------
    DataFrame
        By date: ``lrmes`` (a decimal; a loss is positive), its Monte Carlo ``std_error``, and
        ``crisis_paths``. Dates share draws, so their errors are correlated.

    References
    ----------
    Brownlees and Engle (2017), Review of Financial Studies 30, 48-79.
    """
    if threads is not None and threads < 1:
        raise SettingError(f"threads is {threads}; give at least 1, or leave it unset.")
    design = Design(
        horizon, threshold, paths, seed, sampling, std_error, max_gain, min_crisis_paths, max_paths
    )
    (result,) = simulate([fit.origin()], design, threads or os.cpu_count() or 1).values()
    return result.daily[["lrmes", "std_error", "crisis_paths"]]
