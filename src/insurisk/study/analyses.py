"""Settings of the analyses."""

from datetime import date
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from insurisk.limits import MAX_HORIZON, MAX_PATHS
from insurisk.study.base import Settings, setting

Share = Annotated[float, Field(gt=0, lt=1)]
# (horizon in trading days, threshold)
PRESETS = {"report": (57, -0.20), "brownlees_engle": (22, -0.10), "vlab": (126, -0.40)}
Indicator = Literal[
    "underwriting_potential", "surrender_rate", "liability_ratio", "return_on_assets", "market_share",
    "loss_ratio", "revenue_growth", "profit_growth", "retention_ratio", "cession_rate", "fund_utilisation",
    "investment_return", "size", "asset_growth",
]  # fmt: skip
Item = Literal[
    "assets", "liabilities", "equity", "separate_accounts", "capital", "premium_income", "ceded_premium",
    "retained_premium", "earned_premium", "surrenders", "claims", "claims_reserve_change", "reserve_change",
    "net_profit", "revenue", "investment_income", "invested_assets",
]  # fmt: skip


class Lrmes(Settings):
    """The crisis, and the effort spent on simulating it."""

    preset: Literal["report", "brownlees_engle", "vlab"] = setting(
        "report", "choice", "Sets horizon and threshold: 57 days and -20%, 22 and -10%, or 126 and -40%."
    )
    horizon: int = setting(57, "trading days", "Overrides the preset's.", ge=1, le=MAX_HORIZON)
    threshold: float = setting(
        -0.20, "decimal return", "The market's fall. Overrides the preset's.", gt=-1, lt=0
    )
    paths: int = setting(10_000, "paths", "Drawn for every date, before any top-up.", ge=100, le=MAX_PATHS)
    sampling: Literal["plain", "importance"] = setting(
        "plain", "choice", "Use `importance` where crises are rare."
    )
    std_error: float | None = setting(
        None,
        "decimal",
        "Draw until each day's Monte Carlo error is this small. `paths` then defaults to 1,000.",
        gt=0,
    )
    max_gain: float | None = setting(None, "decimal return", "A cap on a firm's simulated gain.", gt=0)
    min_crisis_paths: int = setting(
        50, "paths", "Dates with fewer crises get more paths.", ge=2, le=MAX_PATHS
    )
    max_paths: int = setting(
        2_000_000, "paths", "Where topping up stops with an error.", ge=100, le=MAX_PATHS
    )

    @model_validator(mode="before")
    @classmethod
    def _implied(cls, value: Any) -> Any:
        if not isinstance(value, dict):
            return value
        horizon, threshold = PRESETS.get(str(value.get("preset")), PRESETS["report"])
        first_round = {"paths": 1000} if value.get("std_error") else {}
        return {"horizon": horizon, "threshold": threshold} | first_round | value


class Srisk(Settings):
    """The capital requirement and the balance sheet."""

    k: float = setting(0.08, "share of assets", "The prudential capital ratio.", gt=0, lt=1)
    k_by_firm: dict[str, Share] = setting({}, "share by firm", "Exceptions to `k`.")
    equity: Literal["market", "book"] | None = setting(
        None, "choice", "Unset: market value if the panel has capitalisation, else book value."
    )
    separate_accounts: float = setting(
        1.0, "share", "The part of separate accounts counted as debt.", ge=0, le=1
    )
    publication_lag: int = setting(
        90, "calendar days", "From a period's end until its statement is known.", ge=0, le=730
    )


class Unlisted(Settings):
    """Matching and support vector regression."""

    variance_indicators: list[Indicator] = setting(
        ["underwriting_potential", "surrender_rate", "liability_ratio"],
        "indicators",
        "They explain variance.",
        min_length=1,
    )
    correlation_indicators: list[Indicator] = setting(
        ["return_on_assets", "market_share", "loss_ratio"],
        "indicators",
        "They explain correlation.",
        min_length=1,
    )
    stand_ins: dict[Item, Item] = setting(
        {}, "item by item", "For a missing item, the one to use. Tables say so."
    )
    years: list[int] = setting([], "years", "When to estimate unlisted firms. Unset: all their years.")
    neighbours: int = setting(1, "firm-years", "How many matches to average.", ge=1, le=50)
    epsilon: float = setting(0.01, "decimal LRMES", "Half the width of the regression's tube.", gt=0, lt=0.5)
    inflation_limit: float = setting(
        10.0, "ratio", "The collinearity screen's largest inflation factor.", gt=1
    )
    leave_out_unusable: bool = setting(
        False, "yes or no", "List and skip faulty firm-years, rather than stop."
    )
    stability_k: float = setting(0.10, "share of assets", "The other k of the stability table.", gt=0, lt=1)
    stability_threshold: float = setting(-0.30, "decimal return", "Its other threshold.", gt=-1, lt=0)


class Tail(Settings):
    """Tail dependence between sectors."""

    k: int | None = setting(
        None, "rank", "Tail days lie below the k-th smallest return. Unset: the flattest Hill plot.", ge=5
    )
    significance: float = setting(0.05, "probability", "The level of the backward elimination.", gt=0, lt=1)
    draws: int = setting(999, "samples", "Of the block bootstrap.", ge=99, le=100_000)
    block: int = setting(20, "trading days", "Its block length.", ge=1, le=1000)


class Causality(Settings):
    """Granger causality between sectors."""

    max_var_lags: int = setting(8, "days", "BIC chooses the VAR's order up to this.", ge=1, le=30)
    lags: int = setting(8, "days", "Diks-Panchenko runs at 1 to this many lags.", ge=1, le=30)
    bandwidth: float | None = setting(
        None, "standard deviations", "Unset: from the ARCH(1) coefficient.", gt=0
    )
    significance: float = setting(0.01, "probability", "The level at which an arrow is drawn.", gt=0, lt=1)


class Copula(Settings):
    """Dynamic mixture copulas and their MES."""

    alpha: float = setting(0.05, "probability", "The market's tail: at or below its VaR.", gt=0, lt=0.5)
    threshold: float | None = setting(
        None, "decimal log return", "A fixed market threshold, in place of its VaR.", gt=-1, lt=0
    )
    starts: int = setting(5, "searches", "Starting points of each fit.", ge=1, le=8)
    holdout: float = setting(
        0.4, "share of days", "The end of the sample, kept for the forecast comparison.", gt=0, lt=0.9
    )
    hub: str | None = setting(
        None, "firm", "Paired with all others in the static copulas. Unset: the first in rank."
    )
    response_days: int = setting(10, "trading days", "Length of the impulse responses.", ge=2, le=100)


class Var(Settings):
    """Value at risk of a fund."""

    weights: dict[str, float] = setting({}, "share by asset", "Decimals that sum to at most 1. Unset: equal.")
    exposure: float = setting(100.0, "millions", "The value of the whole fund.", gt=0)
    confidence: list[Annotated[float, Field(gt=0.5, lt=1)]] = setting(
        [0.95, 0.99], "probabilities", "Levels.", min_length=1
    )
    horizon: int = setting(1, "trading days", "The holding period.", ge=1, le=250)
    deposit: Literal["accrual", "rate_change"] = setting(
        "accrual",
        "choice",
        "A `rate` asset earns its rate, or returns the rate's log change as in Yao (2018).",
    )
    start: date | None = setting(None, "date", "First return of the sample. The backtest uses all days.")
    end: date | None = setting(None, "date", "Last return of the sample.")
    paths: int = setting(200_000, "paths", "Of the simulated methods.", ge=1000, le=10_000_000)
    window: int = setting(250, "trading days", "Of the rolling forecasts.", ge=250, le=5000)
    stress_days: list[Annotated[int, Field(ge=1, le=250)]] = setting(
        [1, 5, 20], "trading days", "Lengths of stress windows.", min_length=1
    )


class Rivals(Settings):
    """MES, CES, Delta-CoVaR and the causality network."""

    alpha: float = setting(0.05, "probability", "The tail of MES and CoVaR.", gt=0, lt=0.5)
    year: int | None = setting(None, "year", "When to rank the firms. Unset: the last.")
    significance: float = setting(0.05, "probability", "The level of a link in the network.", gt=0, lt=1)


class RealTime(Settings):
    """Estimates that use no later data."""

    refit_months: int = setting(6, "months", "Between refits.", ge=1, le=60)
    min_days: int = setting(750, "trading days", "History that a firm needs before it enters.", ge=250)
    focus_firm: str | None = setting(None, "firm", "A firm to show month by month.")
    focus_year: int | None = setting(None, "year", "The year to show it in. Unset: its last.")


class Uncertainty(Settings):
    """The bootstrap of the fitted parameters."""

    replications: int = setting(99, "samples", "Of the residual bootstrap.", ge=19, le=10_000)
    coverage: float = setting(0.90, "probability", "Of the intervals.", gt=0.5, lt=1)
    years: list[int] = setting([], "years", "Whose year-ends to cover. Unset: the last three.")


class Episode(Settings):
    """A ranking date, and the crisis that followed it."""

    as_of: date = setting(..., "date", "Only what was known on this day is used.")
    until: date = setting(..., "date", "Losses run from `as_of` to this day.")

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.until <= self.as_of:
            raise ValueError("until must come after as_of")
        return self


class EarlyWarning(Settings):
    """Whether the measures ranked the losses that followed."""

    episodes: list[Episode] = setting([], "groups", "Without any, the test is left out.")
    min_days: int = setting(500, "trading days", "History that a firm needs on the ranking date.", ge=250)
    alpha: float = setting(0.05, "probability", "The tail of MES and CoVaR.", gt=0, lt=0.5)
