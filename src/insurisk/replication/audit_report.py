"""Checks on the tables of the report and the slides."""

import numpy as np
from scipy.special import ndtr, stdtr

from insurisk.replication.audit import Audit, ratio_range, unrounded
from insurisk.replication.claims_srisk import LISTED_ENTITIES
from insurisk.replication.printed import in_text, numbers, printed, rounding

# The letters that the report gives the sectors.
_LETTERS = {"insurance": "V", "banks": "W", "securities": "X", "real_estate": "Y", "internet": "Z"}


def _industry(audit: Audit) -> None:
    check = audit.check(
        "report",
        "Table 2",
        "The English and Chinese texts agree",
        "The Chinese text seems to repeat a digit in two cells, and gives the whole fund in a third.",
    )
    chinese = numbers("report_zh_table_02").set_index("year")
    for year, column, value in printed("report_table_02").melt("year").to_numpy():
        check.equal(f"{column} {year}", value, chinese.loc[int(year), column] / 10, 0.05)
    check = audit.check("report", "Figure 4", "Shares follow from the amounts")
    amounts = numbers("report_figure_04").set_index("use")["amount"]
    for use, amount in amounts.items():
        check.equal(use, in_text(f"share_{use}"), 100 * amount / amounts.sum())
    check = audit.check(
        "report",
        "Text",
        "Amounts quoted twice agree",
        "One looks like a slip of unit, and the other of a digit.",
    )
    check.equal("securities (million yuan)", in_text("securities_million"), 1e6 * amounts["securities"])
    check.equal(
        "China's SRISK in the two texts",
        in_text("china_srisk_english"),
        float(in_text("china_srisk_chinese")) / 10,
    )


def _estimates(audit: Audit) -> None:
    estimates = numbers("report_table_05").pivot(index="firm", columns="parameter", values="estimate")
    check = audit.check(
        "report",
        "Table 5",
        "Variance and correlation are stationary",
        "With persistence above 1 there is no long-run variance.",
    )
    for firm, row in estimates.iterrows():
        for name, value in (
            ("GJR", row["alpha"] + row["gamma"] / 2 + row["beta"]),
            ("DCC", row["dcc_a"] + row["dcc_b"]),
        ):
            check.holds(f"{firm} {name} persistence", "<1", value, value < 1, f"{value:.3f}")
    check = audit.check(
        "report", "Table 5", "Each z has its estimate's sign", "The estimate may have lost a minus sign."
    )
    for firm, parameter, estimate, z in printed("report_table_05").to_numpy():
        check.holds(
            f"{firm} {parameter}",
            z,
            float(estimate),
            float(z) * float(estimate) > 0,
            f"estimate {estimate}, z {z}",
        )
    check = audit.check("slides", "Table 2", "It agrees with the report's Table 5")
    for firm, parameter, estimate, _ in printed("slides_table_02").to_numpy():
        check.equal(f"{firm} {parameter}", estimate, estimates.loc[firm, parameter])
    yearly = numbers("report_table_06").set_index(["firm", "year"])
    check = audit.check("slides", "Table 3", "It agrees with the report's Table 6")
    for firm, year, lrmes in printed("slides_table_03").to_numpy():
        check.equal(f"{firm} {year}", lrmes, yearly.loc[(firm, int(year)), "lrmes"], 5e-5)
    audit.check(
        "report",
        "Table 6",
        "It has the stated number of firm-years",
        "Two of its years have only a few days of trading.",
    ).equal("firm-years", in_text("firm_years"), len(yearly))
    check = audit.check("report", "Table 8", "Each intercept inverts to a value within Table 6")
    for score, _, estimate, _ in printed("report_table_08").query("term == 'intercept'").to_numpy():
        value = 1 / (1 + np.exp(-float(estimate)))
        check.holds(score, estimate, value, yearly[score].min() < value < yearly[score].max())


def _shortfalls(audit: Audit) -> None:
    firms, totals = numbers("report_table_09"), printed("report_table_09_totals").set_index("year")
    sums = firms.groupby("year")["srisk"].sum()
    check = audit.check("report", "Table 9", "Totals and shares follow from the rows")
    for year, total in totals["srisk"].items():
        check.equal(
            f"total {year}", total, sums[int(year)], 0.5 * (firms.query(f"year == {year}")["srisk"] > 0).sum()
        )
    for insurer, year, srisk, share in printed("report_table_09").to_numpy():
        check.equal(f"{insurer} {year}", share, 100 * float(srisk) / sums[int(year)])
    check = audit.check("report", "Table 9", "The growth rates and mean shares in the text follow")
    for year in (2015, 2016):
        check.equal(f"growth {year}", in_text(f"growth_{year}"), 100 * (sums[year] / sums[year - 1] - 1))
    premium = totals["premium_income"].astype(float)
    check.equal(
        "industry growth", in_text("industry_growth"), 100 * (np.sqrt(premium["2016"] / premium["2014"]) - 1)
    )
    listed = firms["insurer"].isin(LISTED_ENTITIES)
    # A mean share may have been taken before or after the shares were rounded.
    both = firms.assign(exact=100 * firms["srisk"] / firms["year"].map(sums))[["share_percent", "exact"]]
    means = both.groupby([listed, firms["year"]]).mean()
    check.between("listed 2014", in_text("listed_share_2014"), means.loc[(True, 2014)])
    for year in sums.index:
        check.between(f"unlisted {year}", in_text(f"unlisted_share_{year}"), means.loc[(False, year)])
    check.equal(
        "non-life share, as a count of firms",
        in_text("non_life_share"),
        100 * int(in_text("non_life_count")) / firms["insurer"].nunique(),
    )
    check = audit.check(
        "report", "Table 9", "Its premium income agrees with Table 2", "The row is a tenth of Table 2's."
    )
    industry = numbers("report_table_02").set_index("year")["premium_income"]
    for year, value in totals["premium_income"].items():
        check.equal(year, value, 1e3 * industry[int(year)], 500)


def _tails(audit: Audit) -> None:
    days, rank = int(numbers("report_table_10")["observations"].iloc[0]), int(in_text("tail_rank"))
    check = audit.check(
        "report", "Table 11", "The tail's stated share fits its rank", "The text's fraction is 87 days."
    )
    check.between("share of days", in_text("tail_fraction"), ((rank - 1) / days, rank / days))
    check = audit.check(
        "report", "Table 11", "Each sector has a threshold of its own", "One value is printed twice."
    )
    thresholds = printed("report_table_11")
    for sector, value in thresholds.to_numpy():
        check.holds(sector, value, float(value), (thresholds["threshold"] == value).sum() == 1, value)
    counts = audit.check(
        "report", "Table 12", "Each τ is a whole number of days over 73", "The last digit differs."
    )
    errors = audit.check("report", "Table 12", "Errors and t values follow from τ")
    for sector, tau, error, t, _ in printed("report_table_12").to_numpy():
        exact = round(float(tau) * (rank - 1)) / (rank - 1)
        counts.equal(sector, tau, exact)
        errors.equal(f"{sector} error", error, np.sqrt((1 - exact**2) / (days - 1)))
        errors.equal(f"{sector} t", t, exact / np.sqrt((1 - exact**2) / (days - 1)))
    table = printed("report_table_13")
    own = audit.check(
        "report",
        "Table 13",
        "Each t is the probability over its error",
        "In these rows the errors and t values belong to the interaction's coefficient.",
    )
    tails = audit.check("report", "Table 13", "P-values follow from t")
    for cell, probability, error, t, p_value in table.to_numpy():
        own.between(cell, t, ratio_range(probability, error))
        tails.between(cell, p_value, (2 * stdtr(days - len(table), -abs(end)) for end in unrounded(t)))
    check = audit.check(
        "report",
        "Table 13",
        "Each probability sums the coefficients, t times error, of its subsets",
        "It seems to be capped at 1.",
    )
    terms = {
        frozenset(cell.split("+")): (
            float(t) * float(error),
            rounding(t) * float(error) + rounding(error) * abs(float(t)),
        )
        for cell, _, error, t, _ in table.to_numpy()
    }
    for cell, probability, *_ in table.to_numpy():
        check.equal(
            cell,
            probability,
            *np.sum([term for subset, term in terms.items() if subset <= set(cell.split("+"))], axis=0),
        )


def _causality(audit: Audit) -> None:
    from statsmodels.tsa.adfvalues import mackinnonp

    check = audit.check("report", "Table 14", "P-values follow from the statistics")
    for sector, statistic, p_value in printed("report_table_14").to_numpy():
        check.equal(sector, p_value, mackinnonp(float(statistic)))
    check = audit.check(
        "report",
        "Table 15",
        "The English row letters name the Chinese text's sectors",
        "We follow the Chinese text.",
    )
    for cause, effect, p_value, letters in printed("report_table_15").to_numpy():
        expected = _LETTERS[cause] + _LETTERS[effect]
        detail = f"printed {letters}, where the key gives {expected}"
        check.holds(f"{cause} to {effect}", letters, float(p_value), letters == expected, detail)
    tails = audit.check("report", "Tables 17-20", "P-values follow from the statistics")
    marks = audit.check("report", "Tables 17-20", "Stars follow from the p-values")
    for number in range(17, 21):
        for cause, effect, lag, statistic, stars, p_value in printed(f"report_table_{number}").to_numpy():
            item = f"{cause} to {effect} lag {lag}"
            tails.between(item, p_value, (ndtr(-end) for end in unrounded(statistic)))
            marks.equal(item, stars, sum(float(p_value) < level for level in (0.1, 0.05, 0.01)))
    check = audit.check(
        "slides",
        "Stability table",
        "Stars follow from a test on 18 firms",
        "These correlations are not significant at 10% with 18 firms.",
    )
    for year, against, rho, stars in printed("slides_stability").to_numpy():
        p_value = 2 * stdtr(16, -abs(float(rho)) * np.sqrt(16 / (1 - float(rho) ** 2)))
        check.equal(f"stars of {against}, {year}", stars, sum(p_value < level for level in (0.1, 0.05, 0.01)))


def add(audit: Audit) -> None:
    for part in (_industry, _estimates, _shortfalls, _tails, _causality):
        part(audit)
