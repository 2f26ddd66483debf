"""The headline conclusions of the sources, each tied to a condition on our tables."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import pandas as pd

from insurisk.exhibits.tables import typeset
from insurisk.exhibits.words import listing, span
from insurisk.replication.printed import SOURCES

Tables = Callable[[str, str], pd.DataFrame]
AS_PUBLISHED, CORRECTED = "china_as_published", "china_corrected"
OUTCOMES = ("holds", "not robust", "does not hold", "not testable")


@dataclass(frozen=True)
class Conclusion:
    """``holds`` is by the source's own method (None if untestable); ``robust`` is under the check named."""

    key: str
    source: str
    statement: str
    evidence: str
    holds: bool | None = None
    robust: bool = True

    @property
    def outcome(self) -> str:
        return (
            "not testable"
            if self.holds is None
            else "does not hold"
            if not self.holds
            else "holds"
            if self.robust
            else "not robust"
        )


def _names(keys: pd.Series) -> str:
    return listing(key.replace("_", " ") for key in keys)


def _srisk(table: Tables) -> Iterator[Conclusion]:
    yield Conclusion(
        "growth",
        "report",
        "The SRISK of 18 insurers grew by more than 50% a year from 2014 to 2016.",
        "Needs the balance sheets of the 18 entities. The audit checks the printed totals.",
    )
    yield Conclusion(
        "shares",
        "report",
        "Unlisted insurers carry much of the shortfall, and non-life insurers none.",
        "Needs the same balance sheets.",
    )
    life = [
        table(p, "srisk").query("firm == 'china_life' and method == 'market' and year >= 2014")["srisk"]
        for p in (AS_PUBLISHED, CORRECTED)
    ]
    yield Conclusion(
        "china_life",
        "report",
        "China Life, the largest insurer, has no shortfall in 2014 to 2016.",
        f"Its highest SRISK is {life[0].max() / 1e3:,.1f} billion yuan as published and "
        f"{life[1].max() / 1e3:,.1f} corrected.",
        bool(life[0].max() <= 0),
        bool(life[1].max() <= 0),
    )
    ratios = [
        table(p, "unlisted_validation").query("scheme == 'leave_firm_out'").set_index("method")
        for p in (AS_PUBLISHED, CORRECTED)
    ]
    for method, source in (("psm", "report"), ("svr", "slides")):
        rows = [ratio.loc[method] for ratio in ratios]
        beats = [bool(row["ratio_to_mean"] < 1 and row["p_value"] < 0.05) for row in rows]
        yield Conclusion(
            method,
            source,
            f"{method.upper()} on financial indicators improves the LRMES estimate of a firm without a "
            "price.",
            f"On a listed firm left out, its error is {rows[0]['ratio_to_mean']:.2f} times that of "
            f"predicting the mean as published (p = {rows[0]['p_value']:.2f}) and "
            f"{rows[1]['ratio_to_mean']:.2f} times corrected (p = {rows[1]['p_value']:.2f}). Four firms; "
            "stand-in covariates.",
            *beats,
        )
    yield Conclusion(
        "stability",
        "slides",
        "The SRISK ranking is stable when k or the threshold changes.",
        "Needs all 18 insurers; five groups are too few for a rank test.",
    )


def _contagion(table: Tables) -> Iterator[Conclusion]:
    taus = [table(p, "tau_pairwise").set_index("sector") for p in (AS_PUBLISHED, CORRECTED)]
    chance = (taus[0]["days"] / table(AS_PUBLISHED, "sector_statistics")["observations"].iloc[0]).max()
    yield Conclusion(
        "tails",
        "report",
        "Insurance is tail dependent on all four other sectors.",
        f"τ is {span(taus[0]['tau'], '.2f')}; every bootstrap interval starts at "
        f"{min(t['lower'].min() for t in taus):.2f} or more, against {chance:.2f} by chance.",
        *(bool(tau["lower"].min() > chance) for tau in taus),
    )
    order = ["banks", "securities", "real_estate", "internet"]
    yield Conclusion(
        "tail_order",
        "report",
        "That dependence falls from banks to securities, real estate and internet.",
        f"τ in that order is {listing(format(t, '.2f') for t in taus[0].loc[order, 'tau'])}; corrected, "
        f"{listing(format(t, '.2f') for t in taus[1].loc[order, 'tau'])}.",
        *(bool((tau.loc[order, "tau"].diff().dropna() < 0).all()) for tau in taus),
    )
    linear = table(AS_PUBLISHED, "granger_linear")
    inward, outward = linear[linear["effect"] == "insurance"], linear[linear["cause"] == "insurance"]
    leaders = [inward.loc[inward[column] < 0.01, "cause"] for column in ("p_value", "robust_p_value")]
    yield Conclusion(
        "linear_in",
        "report",
        "Securities, real estate and internet, but not banks, lead insurance linearly at 1%.",
        f"Sectors that lead it: {_names(leaders[0])}. With errors robust to changing variance: "
        f"{_names(leaders[1])}.",
        *(set(found) == set(order[1:]) for found in leaders),
    )
    yield Conclusion(
        "linear_out",
        "report",
        "Insurance leads no other sector linearly.",
        f"The smallest of the four p-values is {outward['p_value'].min():.2f}.",
        *(bool(outward[column].min() >= 0.01) for column in ("p_value", "robust_p_value")),
    )
    first = [
        table(AS_PUBLISHED, "granger_nonlinear").query(f"lag == 1 and filter == '{name}'")
        for name in ("var", "garch")
    ]
    yield Conclusion(
        "nonlinear",
        "report",
        "Nonlinear causality runs both ways between insurance and each sector.",
        f"At lag 1 the statistics are {span(first[0]['statistic'], '.1f')} on VAR residuals, and "
        f"{span(first[1]['statistic'], '.1f')} once volatility is removed.",
        *(bool((rows["p_value"] < 0.01).all()) for rows in first),
    )


def _fund(table: Tables) -> Iterator[Conclusion]:
    normality = table(AS_PUBLISHED, "asset_statistics").query("series != 'portfolio'")["jarque_bera_p"]
    yield Conclusion(
        "normality",
        "yao",
        "The returns of the four asset classes are not normal.",
        f"Jarque-Bera rejects at 1% for {(normality < 0.01).sum()} of {len(normality)}.",
        bool((normality < 0.01).all()),
    )
    shares = [
        table(AS_PUBLISHED, "var_components")
        .query(f"confidence == 0.95 and deposit == '{name}'")
        .set_index("asset")
        for name in ("rate_change", "accrual")
    ]
    yield Conclusion(
        "stocks",
        "yao",
        "Stocks carry the largest part of the fund's VaR.",
        f"They carry {shares[0].loc['stock', 'share']:.0%}, and {shares[1].loc['stock', 'share']:.0%} "
        "if deposits earn their rate.",
        *(part["share"].idxmax() == "stock" for part in shares),
    )
    var = table(AS_PUBLISHED, "var").query("confidence == 0.95").set_index("method")["var"] / 1e3
    yield Conclusion(
        "forty",
        "yao",
        "The one-day 95% VaR is about 40 billion yuan.",
        f"Needs the fund index during the crash. Without those days we find {var['delta_normal']:.1f} "
        "billion. The audit checks the printed figure.",
    )
    yield Conclusion(
        "raroc",
        "yao",
        "By RAROC, deposits lead bonds, funds and stocks.",
        "Needs the same days and the original bond index. Its deposit return is the change in an interest "
        "rate, not the interest.",
    )


def _copula(table: Tables) -> Iterator[Conclusion]:
    fits = table("south_africa", "copula_likelihoods")
    wide = fits.pivot(index="firm", columns="family", values="loglikelihood")
    better = wide["gumbel"] > wide["clayton"]
    yield Conclusion(
        "gumbel",
        "copula",
        "The Gumbel mixture fits better than the Clayton mixture.",
        f"It does for {better.sum()} of our {len(better)} firms, against a stand-in index.",
        bool(better.all()),
    )
    ours = fits[(fits["family"] == "gumbel") & fits["firm"].isin(["sanlam", "discovery"])]
    wins = [ours[name] < ours[f"static_{name}"] for name in ("aic", "bic")]
    yield Conclusion(
        "dynamic",
        "copula",
        "Dependence on the market varies through time.",
        f"For Sanlam and Discovery, the dynamic Gumbel mixture beats the constant one in {wins[0].sum()} of "
        f"2 by AIC and {wins[1].sum()} of 2 by BIC.",
        *(bool(won.all()) for won in wins),
    )
    mes = table("south_africa", "copula_mes").pivot(index="firm", columns="family", values="common_mean")
    yield Conclusion(
        "sanlam",
        "copula",
        "Sanlam's MES is above Discovery's.",
        f"On common dates the means are {mes.loc['sanlam', 'gumbel']:.2%} and "
        f"{mes.loc['discovery', 'gumbel']:.2%}, against a stand-in index.",
        *(bool(mes.loc["sanlam", family] > mes.loc["discovery", family]) for family in ("gumbel", "clayton")),
    )
    yield Conclusion(
        "santam", "copula", "Santam contributes least.", "Needs the returns of Santam, Liberty and Momentum."
    )


def conclusions(table: Tables) -> pd.DataFrame:
    """A row a conclusion: key, source, statement, outcome and evidence."""
    found = [*_srisk(table), *_contagion(table), *_fund(table), *_copula(table)]
    found.sort(key=lambda conclusion: list(SOURCES).index(conclusion.source))
    rows = [(c.key, SOURCES[c.source], c.statement, c.outcome, typeset(c.evidence)) for c in found]
    return pd.DataFrame(rows, columns=["key", "source", "statement", "outcome", "evidence"])
