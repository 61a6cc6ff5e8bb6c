"""Cases, rounding, tables and fluids in Excel and in plots."""

import math
import random
from fractions import Fraction
from itertools import pairwise

import numpy as np
import openpyxl
import pytest

import reportgen
from tests.solve.test_cases import PIPE, velocity
from tests.support.books import compose_page, write_book
from tests.support.spreadsheet import recalculate, results_of

SHEET = """
Problem | p{number}
Given | x | {x} | mm
| s | {s} | mm
Table | X | Y
| cm | kN
{rows}
Find | up | | mm
| down | | mm
| near | | mm
| away
| case | | mm
| between | | kN
| back | | mm
| next | | kN
| total | | N*m
Equation | up = ceil(x; s)
| down = floor(-x; s)
| near = round(x; s)
| away = ROUNDUP(-x/s; 1)
| case = if(x < 3*s; x; x <= 7*s or integer(x/s); 2*x; 25 mm)
| between = interp(x; X; Y)
| between/2 + 1/2*interp(1 cm; X; Y) = interp(back; X; Y)
| next = lookup(x; X; Y)
| total = sum(Y*if(X > x; X - x; 0))
"""
FLUID = """
Problem | fluid
Given | p | 3 | MPa
| T | 500 | K
| m | 2 | kg
Find | H | | kJ
Equation | h = enthalpy(water; p; T)
| H = m*h
"""


def draw(generator):
    """Half the draws lie exactly on a step, a boundary or a row, where floats go wrong."""
    s = Fraction(generator.choice([7, 11, 13, 23, 29]), 10)
    x = s * generator.choice([1, 2, 3, 3, 7, 7, Fraction(9, 2), 9])
    x += generator.choice([0, Fraction(generator.randint(1, 99), 100)])
    keys = sorted(
        {Fraction(0), Fraction(4), x / 10 if generator.random() < 0.3 else Fraction(1, 3), Fraction(3)}
    )
    loads = sorted(Fraction(load, 10) for load in generator.sample(range(1, 900), len(keys)))
    rows = list(zip(keys, loads, strict=True))
    return x, s, rows[:: generator.choice([1, -1])]


def expected(x, s, rows):
    keys, loads = zip(*sorted((10 * key, load) for key, load in rows), strict=True)
    between, at_ten = np.interp([float(x), 10], list(map(float, keys)), list(map(float, loads)))
    return [
        math.ceil(x / s) * s,
        math.floor(-x / s) * s,
        math.floor(x / s + Fraction(1, 2)) * s,
        -Fraction(math.ceil(10 * x / s), 10),
        x if x < 3 * s else 2 * x if x <= 7 * s or (x / s).denominator == 1 else 25,
        between,
        np.interp((between + at_ten) / 2, list(map(float, loads)), list(map(float, keys))),
        next(load for key, load in zip(keys, loads, strict=True) if key >= x),
        sum(load * max(key - x, 0) for key, load in zip(keys, loads, strict=True)),
    ]


def inputs(sheet):
    return [cell for row in sheet.iter_rows() for cell in row if cell.fill.fgColor.rgb == "FFFFF6D5"]


@pytest.mark.slow
def test_libreoffice_follows_changed_givens_and_tables(tmp_path):
    generator = random.Random(11)
    built = [draw(generator) for _ in range(3)]
    changed = [draw(generator) for _ in range(30)]
    text = "".join(
        SHEET.format(
            number=number,
            x=float(x),
            s=float(s),
            rows="\n".join(f"| {float(a)} | {float(b)}" for a, b in rows),
        )
        for number, (x, s, rows) in enumerate(built)
    )
    text += FLUID + "Problem | pipe" + PIPE.format(3)
    result = reportgen.build(write_book(tmp_path / "book.xlsx", text), formats=["xlsx"])
    assert result.ok
    for problem, numbers in zip(result.problems, built, strict=False):
        assert [a.value for a in problem.answers] == pytest.approx(list(map(float, expected(*numbers))))

    book = openpyxl.load_workbook(tmp_path / "book-solution.xlsx")
    for number, (x, s, rows) in enumerate(changed):
        sheet = book.copy_worksheet(book[f"p{number % len(built)}"])
        sheet.title = f"changed{number}"
        for cell, value in zip(inputs(sheet), [x, s, *(part for row in rows for part in row)], strict=True):
            cell.value = float(value)
    others = {"outside": ("p0", 0, 41), "mass": ("fluid", 2, 4), "state": ("fluid", 1, 510)}
    others |= {"laminar": ("pipe", 0, 5), "turbulent": ("pipe", 0, 40)}
    for title, (source, position, value) in others.items():
        sheet = book.copy_worksheet(book[source])
        sheet.title, inputs(sheet)[position].value = title, value
    book.save(tmp_path / "changed.xlsx")
    found = results_of(recalculate(tmp_path / "changed.xlsx"))

    for number, numbers in enumerate(changed):
        assert found[f"changed{number}"].answers == pytest.approx(list(map(float, expected(*numbers)))), (
            numbers
        )
        assert found[f"changed{number}"].is_valid, numbers
    assert [found[title].is_valid for title in others] == [False, True, False, True, False]
    assert found["mass"].answers == pytest.approx([4 * 975.542], rel=3e-4)
    assert found["laminar"].answers == pytest.approx([velocity(5)])
    assert "In (8), read the table:" in [cell.value for cell in book["p0"]["A"]]  # no row that may change
    assert any("from CoolProp, it does not follow" in str(cell.value) for cell in book["fluid"]["D"])


def chart_of(text):
    (passage,) = compose_page(text).plots
    chart = passage.figure.chart
    return list(zip(chart.xs, chart.curves[0].ys, strict=True))


def test_a_plot_has_sharp_jumps():
    points = chart_of("Given | F | 50\nFind | z\nEquation | z = ceil(F/7)\nPlot | z | F | 1..30")
    jumps = [(a, b) for (a, y), (b, other) in pairwise(points) if y != other]
    assert [x for pair in jumps for x in pair] == pytest.approx([7, 7, 14, 14, 21, 21, 28, 28], abs=1e-3)


def test_a_plot_goes_through_every_case_and_leaves_the_gap():
    points = chart_of(PIPE.format(3) + "Plot | v | dp | 1..40 kPa")
    assert [y for _, y in points] == pytest.approx([velocity(x) for x, _ in points])
    assert any(y is None for _, y in points)
