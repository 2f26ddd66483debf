"""Claims: each printed figure beside ours, with a verdict."""

import re
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from insurisk.replication.printed import SOURCES, rounding
from insurisk.replication.tolerances import TOLERANCES

VERDICTS = ("reproduced", "close", "differs", "not_testable")
NO_DATA = "Needs the real data of the replication study."


def verdict(published: str, ours: float, kind: str, monte_carlo_error: float = 0.0) -> tuple[str, float]:
    """The verdict on one figure, and the tolerance of its kind. A figure may be a bound, like <2e-16."""
    value = float(published.lstrip("<"))
    allowed = max(TOLERANCES[kind].absolute, TOLERANCES[kind].relative * abs(value))
    gap = max(ours - value, 0) if published.startswith("<") else abs(ours - value)
    exact = 0.0 if published.startswith("<") else max(rounding(published), 3 * monte_carlo_error)
    # The factor forgives only the last bit of a double.
    name = (
        "reproduced" if gap <= exact * (1 + 1e-9) else "close" if gap <= allowed * (1 + 1e-9) else "differs"
    )
    return name, allowed


@dataclass
class Ledger:
    """Collects claims. ``table(panel, name)`` gives one of our tables, or None if the study has none."""

    table: Callable[[str, str], pd.DataFrame | None]
    rows: list[dict[str, Any]] = field(default_factory=list)

    def ours(self, panel: str, name: str, column: str, **where: Any) -> float:
        """One of our figures; NaN if the study lacks the table or the row."""
        if (table := self.table(panel, name)) is None:
            return np.nan
        values = table[column].to_numpy()[
            np.all([table[key].to_numpy() == value for key, value in where.items()], axis=0)
        ]
        if len(values) > 1:
            raise LookupError(f"{name} has {len(values)} rows with {where}.")
        return float(values[0]) if len(values) else np.nan

    def sheet(self, source: str, exhibit: str) -> "Sheet":
        return Sheet(self, source, exhibit)

    def frame(self) -> pd.DataFrame:
        table = pd.DataFrame(self.rows)
        if table["id"].duplicated().any():
            raise LookupError(f"Two claims have the id {table.loc[table['id'].duplicated(), 'id'].iloc[0]}.")
        return table


@dataclass(frozen=True)
class Sheet:
    """The claims of one exhibit."""

    ledger: Ledger
    source: str
    exhibit: str

    def _add(
        self, item: str, published: str, ours: float, tolerance: float, result: str, note: str, basis: str
    ) -> None:
        row = {"id": re.sub(r"[^a-z0-9]+", "_", f"{self.source} {self.exhibit} {item}".lower()).strip("_")}
        row |= {
            "source": SOURCES[self.source],
            "exhibit": self.exhibit,
            "item": item.replace("_", " "),
            "published": published,
        }
        self.ledger.rows.append(
            row | {"ours": ours, "tolerance": tolerance, "verdict": result, "note": note, "basis": basis}
        )

    def compare(
        self,
        item: str,
        published: str,
        ours: float,
        kind: str,
        note: str = "",
        *,
        stand_in: bool = False,
        error: float = 0.0,
    ) -> None:
        """Set our figure beside a printed one. ``stand_in`` says that an input differs from the source's."""
        if np.isnan(ours):
            self.untestable(item, published, NO_DATA)
        else:
            result, tolerance = verdict(published, ours, kind, error)
            self._add(
                item, published, ours, tolerance, result, note, "stand-in" if stand_in else "like for like"
            )

    def untestable(self, item: str, published: str, missing: str, ours: float = np.nan) -> None:
        """Record a figure that cannot be tested, what is missing, and any figure of ours that bears on it."""
        self._add(item, published, ours, np.nan, "not_testable", missing, "none")
