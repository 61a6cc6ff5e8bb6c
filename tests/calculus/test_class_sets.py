"""Calculus in variants, in the key, in marking and in question banks."""

import math
import re

import pytest
from scipy import integrate, special

from reportgen import api
from tests.calculus.test_textbook import SPRING, spring
from tests.support.books import solve, values, write_book
from tests.support.classroom import fill, issue, messages, numbers

STUDENTS = [f"s{n}" for n in range(6)]


def marks(folder, cells):
    (sheet,) = (folder / "set").glob("**/s0*.xlsx")
    fill(sheet, folder / "returns" / sheet.name, cells)
    result = api.mark(folder / "set", folder / "returns")
    return {mark.symbol: mark.points for mark in result.answers}


@pytest.mark.slow
def test_no_variant_gets_the_formula_of_another_kind_of_damping(tmp_path):
    result = issue(tmp_path, "Problem | p" + SPRING.format(c="4..76 step 2"), STUDENTS)
    assert "another kind of solution" in messages(result.warnings)
    given, answers = numbers(tmp_path), numbers(tmp_path, "answers")
    assert len({given[student]["c"] for student in STUDENTS}) == len(STUDENTS)
    for student in STUDENTS:
        assert answers[student]["x_1"] == pytest.approx(spring(given[student]["c"]))


@pytest.mark.slow
def test_ranges_of_one_kind_bring_no_warning(tmp_path):
    assert not issue(tmp_path, "Problem | p" + SPRING.format(c="4..30 step 2"), STUDENTS[:1]).warnings


FOLLOWED = """
Problem | p
Given | b | 0.3..0.6 step 0.01
Find | a
| I
| y(a)
| E
Equation | a = 2*b
| I = integral(exp(-u^2); u; 0; a)
| y'(t) = -t*y(t) + t^2*y(t)^2 - t^2*exp(-t^2)
| y(0) = 1
| E = 3*I
"""


@pytest.mark.slow
def test_a_mistake_is_followed_through_numerical_steps(tmp_path):
    """The solution of that equation is exp(−t²/2)."""
    issue(tmp_path, FOLLOWED, STUDENTS[:1])
    a = 2.6 * numbers(tmp_path)["s0"]["b"]
    area = math.sqrt(math.pi) / 2 * special.erf(a)
    found = marks(tmp_path, {"a": a, "I": area, "y(a)": math.exp(-(a**2) / 2), "E": 7})
    assert found == {"a": 0, "I": 1, "y(a)": 1, "E": 0}


COIL = """
Problem | p
Given | U | 10..20 step 1 | V
| R | 600 | ohm
| L | 120 | mH
Find | i(t) | | A
Equation | L*i'(t) + R*i(t) = U
| i(0) = 0
"""


@pytest.mark.slow
@pytest.mark.parametrize(("formula", "points"), [("U/R*(1 - exp(-R*t/L))", 1), ("U/R", 0)])
def test_a_formula_is_marked_while_its_transient_lasts(tmp_path, formula, points):
    issue(tmp_path, COIL, STUDENTS[:1])
    assert list(numbers(tmp_path)["s0"]) == ["U", "R", "L"]
    assert marks(tmp_path, {"i(t)": formula}) == {"i(t)": points}


def test_a_question_bank_asks_for_a_function_at_a_point(tmp_path):
    book = write_book(tmp_path / "book.xlsx", COIL.replace("Find | i(t) |", "Find | i(0.2 ms) |"))
    (bank,) = api.export(book, tmp_path / "bank.xml", to="moodle", count=1).files
    text = bank.read_text(encoding="utf-8")
    answer = float(re.search(r"NUMERICAL:(?:=|%100%)([\d.]+)", text)[1])
    assert answer * 600 / (1 - math.exp(-1)) in [pytest.approx(volts, rel=1e-5) for volts in range(10, 21)]


@pytest.mark.slow
def test_out_of_time_an_integral_is_found_by_numbers():
    problem = solve(
        "Given | a | 2\nFind | I\nEquation | I = integral(x^3*exp(x)*sin(x); x; 0; a)", time_limit=0.01
    )
    assert values(problem)["I"] == pytest.approx(
        integrate.quad(lambda x: x**3 * math.exp(x) * math.sin(x), 0, 2)[0]
    )
    assert "numerically" in messages(problem.warnings)
