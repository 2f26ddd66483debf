import pandas as pd
import pytest

from insurisk.exhibits import figures, fonts
from insurisk.exhibits.tables import Table, cell, crossed, write_csv
from insurisk.exhibits.words import listing

ODD = r"<b>R&D_$1$</b> \input{x} 5% #1"


def test_names_stay_text_in_latex_and_html():
    table = Table.of(pd.DataFrame({ODD: [ODD]}), ODD, ODD)
    assert table.latex().count(r"$<$b$>$R\&D\_\$1\$$<$/b$>$ \textbackslash{}input\{x\} 5\% \#1") == 4
    assert table.html(10).count("&lt;b&gt;R&amp;D_") == 4
    assert "<b>" not in table.html(10)


def test_csv_has_full_precision_and_no_formulas(tmp_path):
    frame = pd.DataFrame({"firm": ["=1+1", "@x", "-cmd", "-0.5", "a-b"], "value": -1 / 3})
    write_csv(frame, tmp_path / "t.csv")
    back = pd.read_csv(tmp_path / "t.csv")
    assert back["firm"].tolist() == ["'=1+1", "'@x", "'-cmd", "-0.5", "a-b"]
    assert (back["value"] == -1 / 3).all()


@pytest.mark.parametrize(
    ("value", "form", "text"),
    [
        (-1234.56, ",.1f", "−1,234.6"),
        (-0.0001, ".2f", "0.00"),
        (float("nan"), ".2f", "–"),
        (1e-9, "p", "<0.001"),
    ],
)
def test_cells(value, form, text):
    assert cell(value, form) == text


def test_crossed_keeps_each_value_with_its_labels():
    tidy = pd.DataFrame({"firm": list("bba"), "year": [2016, 2015, 2016], "x": [1, 2, 3]})
    table = crossed(tidy, {"firm": ("Firm", "name")}, "year", "x", ".0f", str.upper)
    assert [list(table), *table.to_numpy().tolist()] == [
        ["Firm", "2015", "2016"],
        ["B", "2", "1"],
        ["A", "–", "3"],
    ]


def test_listing():
    assert [listing(items, most=3) for items in ("", "a", "abc", "abcde")] == [
        "none",
        "a",
        "a, b and c",
        "a, b and 3 others",
    ]


def test_a_figure_is_vector_labelled_and_the_same_each_time(tmp_path):
    from pypdf import PdfReader

    for name in "ab":
        figures.save(
            figures.by_firm({"": pd.DataFrame({ODD: [1, 2]})}, "Unit", str), tmp_path / name, "Simulated data"
        )
    page = PdfReader(tmp_path / "a.pdf").pages[0]
    assert "Simulated data" in page.extract_text()
    assert ODD in page.extract_text()
    assert not page.images
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()


def test_chinese_names_get_their_own_glyphs(tmp_path):
    if fonts.cjk_font() is None:
        pytest.skip("no CJK font is installed")
    images = [
        figures.save(figures.by_firm({"": pd.DataFrame({name: [1, 2]})}, "", str), tmp_path / "f", None)
        for name in ("平安", "人寿")
    ]
    # Without the font, both names would be the same two boxes.
    assert images[0] != images[1]
