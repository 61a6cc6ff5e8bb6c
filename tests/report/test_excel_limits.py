"""Formulas at the limits of Excel: their length, the edges of domains, and the names of sheets."""

import math
import re
import zipfile

import openpyxl
import pytest

import reportgen
from tests.support.books import write_book
from tests.support.spreadsheet import change_inputs, recalculate, results_of

SUM = "Given | a | 0.1 | m\n| b | 0.2 | m\n| c | 0.3 | m\n"
TERMS = "+".join(f"a*t*sin({i}*t)*t" for i in range(1, 121))
PROBLEMS = {
    "asin": (SUM + "Find | y | | deg\nEquation | sin(y) = (a + b)/c", 90),
    "acos": (SUM + "Find | y | | deg\nEquation | y = acos(-(a + b)/c)", 180),
    "sqrt": (SUM + "Find | y | | m\nEquation | y = a + sqrt(2*(c^2 - (a + b)^2))", 0.1),
    "power": (SUM + "Find | y\nEquation | y = 1 + (1 - (a + b)/c)^1.5", 1),
    "acosh": (SUM + "Find | y\nEquation | y = 1 + acosh(c/(a + b))", 1),
    "cosine": ("Given | t | 270 | deg\nFind | y\nEquation | y = 1 + sqrt(2*cos(t))", 1),
    "zero": (SUM + "Find | y | | m\nEquation | y = sqrt((a + b)^2 - c^2)", 0),
    "beyond": (SUM + "Find | y | | deg\nEquation | sin(y) = (a + b)/c", "#NUM!"),
    "below": (SUM + "Find | y | | m\nEquation | y = a + sqrt(c^2 - (a + b)^2)", "#NUM!"),
    "TRUE": ("Given | q | -8\nFind | y\nEquation | y = q^(2/3) + q^(5/3)\nPlot | y | q | -9..-1", -28),
    "R1C1": (
        f"Given | a | 2 | lbf\n| t | 7 | deg\nFind | F | | lbf\nEquation | F = {TERMS}",
        sum(2 * math.radians(7) ** 2 * math.sin(math.radians(7 * i)) for i in range(1, 121)),
    ),
}


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("limits")
    rows = "\n".join(f"Problem | {name}\n{text}" for name, (text, _) in PROBLEMS.items())
    return reportgen.build(write_book(folder / "b.xlsx", rows), folder, formats=["xlsx"]).files[0]


@pytest.mark.slow
def test_recalculated_answers(report):
    past_the_edge = [1 + 1e-9, 1, 1]
    path = recalculate(change_inputs(report, {"beyond": past_the_edge, "below": past_the_edge}))
    results = results_of(path)
    for name, (_, wanted) in PROBLEMS.items():
        # LibreOffice stores some of its own errors as #VALUE!.
        answers = ["#NUM!" if answer == "#VALUE!" else answer for answer in results[name].answers]
        assert answers == [pytest.approx(wanted)], name
        assert results[name].is_valid == (wanted != "#NUM!"), name
    assert -28 in [cell.value for cell in openpyxl.load_workbook(path, data_only=True).worksheets[0]["B"]]


def test_formulas_are_short_and_sheets_are_quoted(report):
    with zipfile.ZipFile(report) as archive:
        text = "".join(archive.read(name).decode() for name in archive.namelist() if name.endswith(".xml"))
    assert max(map(len, re.findall("<f>(.*?)</f>", text))) <= 8192
    assert "'TRUE'!$A$1" in text
    assert not re.search("(TRUE|R1C1)!", text)
