"""The worked solution of a problem in parts, and its Excel report."""

import re

import openpyxl
import pytest

import reportgen
from reportgen.model.text import text_of
from tests.support.books import ROOT, compose_page, page_lines, pdf_text, write_book
from tests.support.spreadsheet import change_inputs, recalculate, results_of

BAR = """
Problem | bar
Given | F | 10 | kN
| A | 100 | mm^2
| k | 2
Equation | N = k*F
| N = sigma*A
Find | sigma | | MPa
Verify | sigma <= 150 MPa | It is strong enough
Part | a | As built.
Part | b | With a section of {A}.
Given | A | 200 | mm^2
Part | c | How much does it stretch?
Given | E | 200 | GPa
Find | epsilon
Equation | epsilon = sigma/E
"""


def test_what_parts_share_is_worked_once_and_cited_after():
    page = compose_page(BAR)
    lines = page_lines(page)
    assert sum("2" in line and "10 kN = 20 kN" in " ".join(line.split()) for line in lines) == 1
    numbers = [passage.number for section in page.sections for passage in section.passages if passage.number]
    assert numbers == [f"({at})" for at in range(1, len(numbers) + 1)]
    assert any(line.startswith("We already have N = 20 kN") for line in lines)
    assert set(re.findall(r"\(\d+\)", " ".join(lines))) <= set(numbers)


def test_parts_that_ask_the_same_end_in_one_table():
    page = compose_page(BAR)
    (table,) = (passage.table for passage in page.conclusions)
    assert [[text_of(cell.text) for cell in row] for row in table.rows] == [
        ["(a)", "100", "200", "no"],
        ["(b)", "200", "100", "yes"],
        ["(c)", "100", "200", "no"],
    ]
    assert [answer.maths.text for answer in page.answers if not answer.is_tabled] == ["ε = 0.001"]


@pytest.mark.parametrize(("language", "ending"), [("en", "? No."), ("cs", "? Ne."), ("sk", "? Nie.")])
def test_a_near_miss_is_printed_with_the_digits_that_show_it(language, ending):
    page = compose_page("Given | F | 120.0004 | N\n| k | 3\nVerify | F/k <= 40 N | Enough", language)
    (answer,) = page.answers
    assert re.search(r"40[.,]0001\sN > 40\sN", answer.maths.text)
    assert text_of(answer.description) == f"Enough{ending}"


@pytest.mark.slow
def test_the_excel_report_follows_its_inputs_in_every_part(tmp_path):
    (report,) = reportgen.build(write_book(tmp_path / "book.xlsx", BAR), formats=["xlsx"]).files
    # F, A, k, the A of part b, and E
    changed = recalculate(change_inputs(report, {"bar": [0.5, 1, 1, 0.25, 2]}))
    results = results_of(changed)["bar"]
    assert results.is_valid
    assert results.answers == pytest.approx([100, "yes", 200, "no", 100, 100 / 400e3, "yes"])
    rows = openpyxl.load_workbook(changed, data_only=True)["bar"].iter_rows(max_col=4, values_only=True)
    assert [row for row in rows if row[0] == "(b)"] == [("(b)", 50, pytest.approx(200), "no")]


@pytest.mark.slow
def test_the_gearbox_has_one_scheme_and_a_table_within_eight_pages(tmp_path):
    result = reportgen.build(ROOT / "inputs" / "gearbox.xlsx", tmp_path, formats=["pdf"], time_limit=60)
    text = pdf_text(result.files[0], "-layout")
    assert text.count("\f") <= 8
    assert text.count("Fig. ") == 1
    assert re.search(rf"1st gear\s+B1, B2, C1\s+{1 + 85 / 23:.3f}", text)
