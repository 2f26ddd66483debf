"""The tables that the source papers print, kept as text so that their precision is known."""

from decimal import Decimal

import pandas as pd

from insurisk.locations import ASSETS

SOURCES = {
    "report": "Zhang (2020)",
    "slides": "Zhang (slides)",
    "yao": "Yao (2018)",
    "copula": "Muteba Mwamba and Angaman (2021)",
}


def printed(name: str) -> pd.DataFrame:
    """A printed table with every cell as text. A cell that the source does not give is empty."""
    return pd.read_csv(ASSETS / "data" / "published" / f"{name}.csv", dtype=str, keep_default_na=False)


def numbers(name: str) -> pd.DataFrame:
    """The same table with its numeric columns as numbers."""
    return pd.read_csv(ASSETS / "data" / "published" / f"{name}.csv")


def in_text(key: str) -> str:
    """A figure from a source's running text."""
    return str(printed("text_figures").set_index("key").loc[key, "value"])


def rounding(text: str) -> float:
    """Half a unit of the last printed digit: how far the true value may be from the printed one."""
    return 0.5 * 10.0 ** int(Decimal(text).as_tuple().exponent)
