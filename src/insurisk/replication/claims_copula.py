"""Claims on the copula paper. They are on its preprint of February 2021."""

import numpy as np

from insurisk.replication.ledger import Ledger, Sheet
from insurisk.replication.printed import printed

PANEL = "south_africa"
_ABSENT = ("liberty", "momentum", "santam")
_MARKET = "The Financial 15 stands in for the insurance index."
_SHORT = "Our Discovery series starts in March 2013."


def _claim(
    sheet: Sheet,
    firm: str,
    item: str,
    published: str,
    ours: float,
    kind: str,
    note: str = "",
    *,
    market: bool = True,
) -> None:
    if firm in _ABSENT:
        sheet.untestable(
            f"{firm} {item}",
            published,
            f"Needs daily returns of {firm.capitalize()}, which the public files lack.",
        )
    else:
        differences = [_MARKET] * market + [_SHORT] * (firm == "discovery")
        sheet.compare(
            f"{firm} {item}",
            published,
            ours,
            kind,
            " ".join([*differences, note]).strip(),
            stand_in=bool(differences),
        )


def _margins(ledger: Ledger) -> None:
    sheet = ledger.sheet("copula", "Table 2")
    for firm, parameter, estimate, error, _ in printed("copula_table_02").to_numpy():
        if parameter in ("kurtosis", "skewness"):
            ours = ledger.ours(PANEL, "copula_statistics", parameter, series=firm)
            note = "Read as the moment of the returns, as in the text."
            if parameter == "kurtosis":
                note += f" If excess kurtosis is meant, ours is {ours - 3:.2f}."
            _claim(
                sheet,
                firm,
                parameter,
                estimate,
                ours,
                "level",
                note,
                market=False,
            )
            sheet.untestable(
                f"{firm} {parameter} error", error, "The paper does not say how this error is computed."
            )
            continue
        percent = {"const": 1e2, "omega": 1e4}.get(parameter, 1)
        found = [
            percent * ledger.ours(PANEL, "copula_margins", c, firm=firm, parameter=parameter)
            for c in ("estimate", "std_error")
        ]
        _claim(
            sheet,
            firm,
            parameter,
            estimate,
            found[0],
            {"const": "mean", "omega": "coefficient"}.get(parameter, "dynamics"),
            market=False,
        )
        _claim(sheet, firm, f"{parameter} error", error, found[1], "statistic", market=False)


def _mixtures(ledger: Ledger) -> None:
    for number, family in ((3, "clayton"), (4, "gumbel")):
        sheet = ledger.sheet("copula", f"Table {number}")
        for firm, parameter, estimate, error in printed(f"copula_table_0{number}").to_numpy():
            if parameter.startswith("unplaced"):
                absent = f" Returns of {firm.capitalize()} are missing too." if firm in _ABSENT else ""
                sheet.untestable(
                    f"{firm} {parameter}",
                    estimate or error,
                    f"Our copy of the table does not show this figure's column.{absent}",
                )
                continue
            found = [
                ledger.ours(PANEL, "copula_mixtures", c, firm=firm, family=family, parameter=parameter)
                for c in ("estimate", "std_error")
            ]
            kind = {"w": "level", "b": "dynamics"}.get(parameter[0], "coefficient")
            _claim(sheet, firm, parameter, estimate, found[0], kind)
            if error and np.isnan(found[1]) and not np.isnan(found[0]):
                sheet.untestable(
                    f"{firm} {parameter} error",
                    error,
                    "Our estimate is on a boundary or not identified, so it has no error.",
                )
            elif error:
                _claim(sheet, firm, f"{parameter} error", error, found[1], "statistic")
    sheet = ledger.sheet("copula", "Table 5")
    for firm, family, value in printed("copula_table_05").to_numpy():
        ours = -ledger.ours(PANEL, "copula_likelihoods", "loglikelihood", firm=firm, family=family)
        _claim(sheet, firm, family, value, ours, "level", "Read as the negative log-likelihood.")


def _measures(ledger: Ledger) -> None:
    sheet = ledger.sheet("copula", "Table 6")
    for firm, column, value in (
        printed("copula_table_06").melt("firm").sort_values("firm", kind="stable").to_numpy()
    ):
        ours = ledger.ours(PANEL, "copula_mes", column, firm=firm, family="gumbel")
        if column == "rank":
            # Old Mutual was not in the paper, so it does not count against a rank.
            ours -= ledger.ours(PANEL, "copula_mes", "rank", firm="old_mutual", family="gumbel") < ours
            _claim(sheet, firm, column, value, ours, "rank", "Ours is between Sanlam and Discovery alone.")
        else:
            _claim(sheet, firm, column, value, 100 * ours, "level", "In percent.")
    sheet = ledger.sheet("copula", "Table 7")
    for row in printed("copula_table_07").to_dict("records"):
        other, family = row["other"], row["family"]
        for column in ("theta", "lower", "upper", "aic", "bic"):
            ours = ledger.ours(
                PANEL,
                "copula_static",
                column,
                firm="sanlam",
                other=other.replace("market", "fini15"),
                family=family,
            )
            note = (
                "Ours has the usual sign; the printed one has it reversed."
                if column in ("aic", "bic")
                else ""
            )
            _claim(
                sheet, other, f"{family} {column}", row[column], ours, "level", note, market=other == "market"
            )


def add(ledger: Ledger) -> None:
    _margins(ledger)
    _mixtures(ledger)
    _measures(ledger)
