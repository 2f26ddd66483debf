from datetime import date

import numpy as np
import openpyxl
import pandas as pd
import pytest
from spellings import CASES, write

from insurisk import DataError, read_prices

pytestmark = pytest.mark.filterwarnings("ignore:.*read as")
ROWS = [[date(2015, 7, 9), 1234.5, 10.25], [date(2015, 7, 10), None, 10.5], [date(2015, 7, 27), 1240.75, 9.0]]
CLEAN = pd.DataFrame(
    [row[1:] for row in ROWS], pd.to_datetime([row[0] for row in ROWS]), ["000627", "index"], float
)


def assert_is_clean(table, columns=("000627", "index")):
    assert (list(table), list(table.index)) == (list(columns), list(CLEAN.index))
    assert set(table.dtypes) == {np.dtype(float)}
    np.testing.assert_array_equal(table, CLEAN)


@pytest.fixture
def read(tmp_path):
    def reader(text, encoding_used="utf-8", **options):
        (tmp_path / "p.csv").write_bytes(text.encode(encoding_used))
        return read_prices(tmp_path / "p.csv", **options)

    return reader


@pytest.mark.parametrize("case", CASES, ids=str)
def test_every_spelling_of_a_wide_table(tmp_path, case):
    assert_is_clean(read_prices(write(tmp_path / "p", ["date", "000627", "index"], ROWS, **case)))


@pytest.mark.parametrize("case", CASES, ids=str)
def test_every_spelling_of_a_long_table(tmp_path, case):
    rows = [[name, row[0], row[i]] for row in ROWS for i, name in ((1, "000627"), (2, "index"))]
    assert_is_clean(
        read_prices(write(tmp_path / "p", ["code", "date", "close"], rows, **case)).sort_index(axis=1)
    )


BODY = "2015-07-09,1234.5,10.25,1,2\n2015-07-10,,10.5,1,2\n2015-07-27,1240.75,9,1,2\n"


@pytest.mark.parametrize(
    "header",
    [
        "Price,Adj Close,Adj Close,Close,Close\nTicker,A,B,A,B\nDate,,,,\n",
        ",Close,Close,Volume,Volume\n,A,B,A,B\nDate,,,,\n",
        "Ticker,A,B,A,B\nPrice,Close,Close,Open,Open\nDate,,,,\n",
        "Start Date,1/1/2015,,,\nEnd Date,12/31/2015,,,\n,A,B,A,B\n,Last Price,Last "
        "Price,Volume,Volume\nDates,PX_LAST,PX_LAST,PX_VOLUME,PX_VOLUME\n",
    ],
    ids=["yfinance", "older yfinance", "by ticker", "Bloomberg"],
)
def test_headers_of_several_rows(read, header):
    assert_is_clean(read(header + BODY), "AB")


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("Date,Open,Close,Adj Close,Volume\n2015-07-09,1,2,7.5,9\n2015-07-10,1,2,8.5,9\n", "p"),
        (",date,open,close,code\n0,2015-07-09,1,7.5,000627\n1,2015-07-10,1,8.5,000627\n", "000627"),
        (
            "日期,股票代码,名称,收盘价,前收盘\n2015-07-10,'000627,某某,8.5,1\n2015-07-09,'000627,某某,7.5,1\n",
            "000627",
        ),
        (
            "600000 某某保险 日线 前复权\n  日期\t  开盘\t  收盘\n"
            "2015/07/09,1,7.5\n2015/07/10,1,8.5\n数据来源:通达信\n",
            "p",
        ),
        ("指标名称,某指数\n频率,日\n单位,点\n2015-07-09,7.5\n2015-07-10,8.5\n数据来源：Wind,\n", "某指数"),
    ],
    ids=["Yahoo", "tushare", "NetEase", "TDX", "Wind"],
)
def test_files_of_one_security(read, text, name):
    table = read(text, "gbk")
    assert (list(table), table[name].tolist()) == ([name], [7.5, 8.5])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("date,a\n01/02/2015,1\n03/02/2015,2\n", "line 2: the date '01/02/2015' is ambiguous.*date_order"),
        ("date,a\n13/02/2015,1\n02/13/2015,2\n", "line 3: .*does not fit"),
        ("date;a\n2015-01-05;1,234\n2015-01-06;1,235\n", "line 2: the number '1,234' is ambiguous"),
        (
            "date;a\n2015-01-05;1,5\n2015-01-06;1.5\n",
            "line 3: '1.5' under a is not a number with the decimal mark",
        ),
        ("date,a\n2015-01-05,1\n2015-01-06,1.2x\n", "line 3: '1.2x' under a is not a number"),
        ("date,a\n2015-01-05,1\n2015-02-30,2\n", "line 3: '2015-02-30' is not a date"),
        ("date,a\n2015-01-05,1\n,2\n2015-01-07,2\n", "line 3: 'a blank' is not a date"),
        ("date,a\n2015-01-05,1\n2015-01-05,2\n", "line 3: duplicate date"),
        ("date,a\n2015-01-05,1,234.5\n2015-01-06,999\n", "line 2: column 3 has a value but no header"),
        ("date,a,a\n2015-01-05,1,2\n2015-01-06,1,2\n", "two columns are named a"),
        ("2015-01-05,1\n2015-01-06,2\n", "no header"),
        ("a,b\n1,2\n3,4\n", "no column holds dates"),
        ("\n\n", "empty"),
        ("<html><body>Sign in</body></html>", "web page"),
        ("PK\x03\x04 cut short", "workbook cannot be opened"),
    ],
)
def test_what_cannot_be_read_is_named(read, text, message):
    with pytest.raises(DataError, match=f"p.csv.*{message}"):
        read(text)


def test_options_settle_what_is_ambiguous(read):
    text = "Дата;Акция\n01/02/2015;1,234\n03/02/2015;1,235\n"
    with pytest.raises(DataError, match="Set its encoding"):
        read(text, "cp1251")
    table = read(text, "cp1251", encoding="cp1251", date_order="dmy", decimal=",")
    assert table["Акция"].to_dict() == {pd.Timestamp("2015-02-01"): 1.234, pd.Timestamp("2015-02-03"): 1.235}


def test_nothing_is_skipped_without_a_warning(read):
    with pytest.warns(UserWarning) as caught:
        table = read("date,a,b\n2015-01-05,1,\n2015-01-05,1,\n2015-01-06,2,\nMean,1.5,\n")
    assert table["a"].tolist() == [1, 2]
    assert all(
        any(words in str(w.message) for w in caught)
        for words in ("line 5", "column b is empty", "duplicate dates")
    )


def test_a_workbook_keeps_formatted_codes_and_needs_a_sheet_if_it_has_two(tmp_path):
    book = openpyxl.Workbook()
    for sheet in (book.active, book.create_sheet("Second")):
        for row in (["date", 627, "index"], *ROWS):
            sheet.append(row)
        sheet["B1"].number_format = "000000"
    book.save(tmp_path / "p.xlsx")
    with pytest.raises(DataError, match="set sheet to one of: Sheet, Second"):
        read_prices(tmp_path / "p.xlsx")
    assert_is_clean(read_prices(tmp_path / "p.xlsx", sheet="Second"))


def test_an_oversized_file_is_refused_unread(tmp_path):
    with (tmp_path / "p.csv").open("wb") as file:
        file.truncate(201 * 2**20)
    with pytest.raises(DataError, match="over the limit of 200 MB"):
        read_prices(tmp_path / "p.csv")


@pytest.mark.filterwarnings("ignore::UserWarning", "ignore:The xlrd engine")
@pytest.mark.parametrize(
    ("name", "column", "reference"),
    [
        ("yahoo_601336.csv", 5, {}),
        ("tushare_get_k_data_601336.csv", 3, {"index_col": 1}),
        ("eastmoney_akshare_hfq_601318.csv", 3, {"index_col": 1}),
        ("tdx_export_601318.txt", 4, {"encoding": "gbk", "skiprows": 2, "header": None}),
        ("wind_edb_chinabond_treasury.xls", 1, {}),
    ],
)
def test_real_exports(mirror, name, column, reference):
    if not (path := mirror.parent / "samples" / name).is_file():
        pytest.skip("there is no samples folder beside the mirror")
    table = (pd.read_excel if name.endswith("xls") else pd.read_csv)(path, **{"index_col": 0} | reference)
    expected = table.iloc[:, column - 1].set_axis(pd.to_datetime(table.index, errors="coerce")).dropna()
    expected = expected[expected.index.notna()].astype(float)
    found = read_prices(path).iloc[:, 0]
    assert list(found.index) == list(expected.index)
    np.testing.assert_allclose(found, expected)


def test_names_stay_as_written_while_full_width_numbers_are_read(read):
    table = read("日期,万科Ａ（深）\n２０１５年７月９日,７．５\n2015-07-10,8.5\n")
    assert table["万科Ａ（深）"].tolist() == [7.5, 8.5]


@pytest.mark.parametrize("name", ["ソニー生命".encode("cp932"), "Société".encode() + b"\xe9"])
def test_an_encoding_that_is_not_clear_is_not_guessed(tmp_path, name):
    (tmp_path / "p.csv").write_bytes(b"date," + name + b"\n2015-07-09,1\n2015-07-10,2\n")
    with pytest.raises(DataError, match="Set its encoding"):
        read_prices(tmp_path / "p.csv")


@pytest.mark.parametrize("prices", [("7.5", "8.5"), ("750", "850")])
def test_a_series_may_be_called_insurer(read, prices):
    table = read("date,insurer,market\n2015-07-09,{},100\n2015-07-10,{},101\n".format(*prices))
    assert table.to_dict("list") == {"insurer": list(map(float, prices)), "market": [100, 101]}
