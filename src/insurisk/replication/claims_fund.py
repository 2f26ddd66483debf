"""Claims on Yao (2018), and on the industry statistics that it and the report quote."""

from insurisk.measures.value_at_risk import tail_order
from insurisk.replication.claims_srisk import PANEL
from insurisk.replication.ledger import Ledger
from insurisk.replication.printed import printed

# Yao's amounts are in 100 million yuan, and ours in millions.
_UNIT = 100
_OTHER_SERIES = {
    "fund": "Our fund index lacks the first 46 days, which hold the crash.",
    "bond": "The bond index is a stand-in.",
}
_PORTFOLIO = "Our portfolio lacks the first 46 days, which hold the crash, and its bond index is a stand-in."


def _industry(ledger: Ledger) -> None:
    missing = "An official statistic, for which we have no independent copy; the audit cross-checks it."
    for source, exhibit, keys in (
        ("report", "Table 2", ["year"]),
        ("yao", "Table 1", ["year"]),
        ("yao", "Table 2", ["year", "asset"]),
    ):
        sheet = ledger.sheet(source, exhibit)
        for row in printed(f"{source}_table_0{exhibit[-1]}").melt(keys).to_numpy():
            sheet.untestable(" ".join(row[:-1]), row[-1], missing)


def _returns(ledger: Ledger) -> None:
    sheet = ledger.sheet("yao", "Table 3")
    for asset, column, value in (
        printed("yao_table_03").melt("asset").sort_values("asset", kind="stable").to_numpy()
    ):
        ours, kind = (
            ledger.ours(PANEL, "asset_statistics", column, series=asset),
            "count" if column == "observations" else "level",
        )
        sheet.compare(
            f"{asset} {column}",
            value,
            ours,
            kind,
            _OTHER_SERIES.get(asset, ""),
            stand_in=asset in _OTHER_SERIES,
        )
    sheet = ledger.sheet("yao", "Table 4")
    for asset, other, value in printed("yao_table_04").to_numpy():
        note = " ".join(text for name, text in _OTHER_SERIES.items() if name in (asset, other))
        ours = ledger.ours(PANEL, "asset_covariance", "covariance_own_days", asset=asset, other=other)
        sheet.compare(f"{asset} with {other}", value, ours, "level", note, stand_in=bool(note))


def _risk(ledger: Ledger) -> None:
    def component(column: str, asset: str, confidence: float) -> float:
        return ledger.ours(
            PANEL, "var_components", column, deposit="rate_change", confidence=confidence, asset=asset
        )

    sheet = ledger.sheet("yao", "Table 5")
    for level, asset, value in printed("yao_table_05").melt("confidence").to_numpy():
        total = ledger.ours(PANEL, "var", "var", method="delta_normal", confidence=float(level))
        ours = total if asset == "total" else component("component_var", asset, float(level))
        sheet.compare(f"{asset} at {level}", value, ours / _UNIT, "level", _PORTFOLIO, stand_in=True)
    sheet = ledger.sheet("yao", "Table 6")
    for level, order, share, value in printed("yao_table_06").to_numpy():
        days, ours_share, ours = (
            ledger.ours(PANEL, "var", c, method="historical", confidence=float(level))
            for c in ("days", "var_share", "var")
        )
        sheet.compare(
            f"order at {level}",
            order,
            tail_order(int(days), float(level)) if days > 0 else days,
            "rank",
            _PORTFOLIO,
            stand_in=True,
        )
        sheet.compare(f"unit VaR at {level}", share, ours_share, "level", _PORTFOLIO, stand_in=True)
        sheet.compare(f"VaR at {level}", value, ours / _UNIT, "level", _PORTFOLIO, stand_in=True)
    sheet = ledger.sheet("yao", "Table 7")
    for asset, mean, value, raroc in printed("yao_table_07").to_numpy():
        ours = 100 * ledger.ours(PANEL, "asset_statistics", "mean", series=asset)
        note = _OTHER_SERIES.get(asset, "The printed mean is not that of Table 3.")
        sheet.compare(f"{asset} mean", mean, ours, "level", note, stand_in=asset in _OTHER_SERIES)
        sheet.compare(
            f"{asset} component VaR",
            value,
            component("component_var", asset, 0.95) / _UNIT,
            "level",
            _PORTFOLIO,
            stand_in=True,
        )
        ours = 100 * _UNIT * component("mean_return", asset, 0.95) / component("component_var", asset, 0.95)
        sheet.compare(f"{asset} RAROC", raroc, ours, "level", _PORTFOLIO, stand_in=True)


def add(ledger: Ledger) -> None:
    _industry(ledger)
    _returns(ledger)
    _risk(ledger)
