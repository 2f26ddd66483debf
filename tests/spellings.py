"""One table, written in the many ways that exports write it. All numbers are made up."""

import csv
import io
from datetime import date

import openpyxl

DATES = {
    "iso": "{:%Y-%m-%d}".format,
    "compact": "{:%Y%m%d}".format,
    "slashes": lambda d: f"{d.year}/{d.month}/{d.day}",
    "chinese": lambda d: f"{d.year}年{d.month}月{d.day}日",
    "serial": lambda d: str((d - date(1899, 12, 30)).days),
    "day first": "{:%d.%m.%Y}".format,
    "month first": "{:%m/%d/%Y}".format,
    "named": "{:%d-%b-%y}".format,
    "long": "{:%B %d, %Y}".format,
    "zoned": "{:%Y-%m-%d} 00:00:00+02:00".format,
}
NUMBERS = {
    "plain": str,
    "grouped": "{:,.2f}".format,
    "decimal comma": lambda x: str(x).replace(".", ","),
    "continental": lambda x: f"{x:,.2f}".translate(str.maketrans(",.", ".,")),
    "spaces": lambda x: f"{x:,.2f}".replace(",", "\xa0"),
    "swiss": lambda x: f"{x:,.2f}".replace(",", "'"),
    "scientific": "{:.8E}".format,
}
CASES = [
    {},
    *({"dates": name} for name in DATES),
    *({"numbers": name, "separator": mark} for name in NUMBERS for mark in ",;"),
    *({"encoding": name, "title": "数据来源：万得"} for name in ("utf-8-sig", "utf-16", "utf-16-be", "gbk")),
    *({"blank": mark} for mark in ("--", "#N/A N/A", "null", "NaN", "-")),
    {"encoding": "cp1252", "title": "Société Générale, données"},
    {"encoding": "gbk", "dates": "chinese", "separator": "\t"},
    {"separator": "|"},
    {"title": "Daily export 2016", "footer": "Source: a vendor, 2016"},
    {"newest_first": True},
    {"workbook": True},
    {"workbook": True, "title": "Export", "dates": "compact", "numbers": "grouped"},
]


def write(
    path,
    header,
    rows,
    dates=None,
    numbers=None,
    separator=",",
    encoding="utf-8",
    blank="",
    title=None,
    footer=None,
    newest_first=False,
    workbook=False,
):
    def spelt(cell):
        if isinstance(cell, date):
            return cell if workbook and not dates else DATES[dates or "iso"](cell)
        if isinstance(cell, float):
            return cell if workbook and not numbers else NUMBERS[numbers or "plain"](cell)
        return blank if cell is None else cell

    table = [header, *([spelt(cell) for cell in row] for row in rows[:: -1 if newest_first else 1])]
    table = [[title], []] * bool(title) + table + [[], [footer]] * bool(footer)
    if workbook:
        book = openpyxl.Workbook()
        for row in table:
            book.active.append(row)
        book.save(path)
    else:
        text = io.StringIO()
        csv.writer(text, delimiter=separator).writerows(table)
        path.write_bytes(text.getvalue().encode(encoding))
    return path
