"""An answer is read as the student meant it, and one mistake costs one answer."""

import math

import openpyxl
import pytest

from reportgen import api
from tests.support.classroom import issue

BOOK = """
Problem | read
Given | b | 2.78 | m/s^2
| T_1 | 90 | °C
| T_2 | 20 | °C
| w_1 | 3000 | rpm
| L | 36 | mm
| d | 3 | mm
| G | 12500 | N
| t | 2 | s
Find | a | | m/s^2
| theta | | K
| T_m | | K
| w_2 | | rpm
| omega | | rad/s
| z
| i
| phi | | deg
| psi | | deg
| F | | N
| y | | m
Equation | a = b
| theta = T_1 - T_2
| T_m = (T_1 + T_2)/2
| w_2 = w_1/2
| omega = 20*pi/t
| L = z*d
| i = -13.79
| phi = atan2(-4*d, 3*d)
| psi = 8*omega*t/3
| F = G
| y = 1000*d

Problem | letters
Given | a
| b
Find | u
| v
Equation | u = max(a, b)
| v = abs(a - b)

Problem | pair
Given | z_2 | 20
| z_3 | 60
| n_2 | 1200 | rpm
| P | 6 | kW
Find | i_23
| n_3 | | rpm
| M_3 | | N*m | | 2
Mesh | 2 | z_2 | 3 | z_3 | external
Equation | P = M_2*omega_2

Problem | stages
Given | z_1 | 20
| z_2 | 40
| z_3 | 15
| z_4 | 45
| n_1 | 1200 | rpm
Find | n_4 | | rpm | | 2
| i_a
| i_b
Equation | n_2*z_2 = n_1*z_1
| n_4*z_4 = n_2*z_3
| i_a = n_1/n_2
| i_b = n_2/n_4

Problem | apart
Given | k | 3
| c | 5
Find | x
| y
| v
| w
Equation | x = 2*k
| y = 7*k
| h = c^2
| v = h + 1
| w = 3*h
"""


@pytest.fixture(scope="module")
def marked(tmp_path_factory):
    """Marks one sheet, and returns the answers that it has, and the ids of those for review."""
    sets = {}

    def mark(problem, cells, language="en", column=2):
        if language not in sets:
            sets[language] = tmp_path_factory.mktemp(language)
            text = BOOK if language == "en" else BOOK.partition("Problem | letters")[0]
            made = issue(sets[language], text, ["s1"], seed=f"Seed | x\nLanguage | {language}\n")
            assert made.ok, made.errors
        folder, current = sets[language], None
        book = openpyxl.load_workbook(folder / "set/handout/s1.xlsx")
        for row in book.active.iter_rows(max_col=10):
            if row[0].value in ("Problem", "Příklad"):
                current = row[1].value
            elif current == problem and row[1].value in cells:
                row[column].value = cells[row[1].value]
                if isinstance(row[column].value, str):
                    row[column].data_type = "s"  # as typed into a cell for text
        book.save(folder / "back.xlsx")
        result = api.mark(folder / "set", folder / "back.xlsx", fresh=True)
        answers = {a.symbol: a for a in result.answers if a.problem == problem and a.symbol in cells}
        assert answers.keys() == cells.keys()
        return answers, {item.symbol for item in result.items if item.symbol}

    return mark


def earning(answers):
    return {symbol for symbol, answer in answers.items() if answer.points}


@pytest.mark.slow
@pytest.mark.parametrize(
    "cells",
    [
        {"a": "2.78 ms-2", "theta": "70 °C", "T_m": "55 °C", "w_2": "1500 1/min", "z": "12 turns"},
        {"a": "2.78 m s⁻²", "theta": "126 °F", "T_m": "55 C", "w_2": "1500 min-1", "z": "12 coils"},
        {"i": "-13,79:1", "phi": 306.87, "F": "12.5 KN", "y": "3 m (measured from the wall)", "w_2": "25 Hz"},
        {"i": "-27.58 : 2", "phi": "5.356 rad", "F": "12.5 kN in tension", "y": "approx. 3 m."},
        {
            "a": "a = b = 2.78",
            "F": "12.5 kN (12500 N)",
            "y": "=6/2",
            "z": "z = L/d = 36/3 = 12",
            "i": "≈ -13.8",
        },
        {"a": "2.78 [m/s2]", "F": "12500 N = 12.5 kN", "y": "Result: 3, rounded", "omega": "31.4 1/s"},
    ],
)
def test_right_as_the_student_meant_it(marked, cells):
    answers, review = marked("read", cells)
    assert (earning(answers), review) == (set(cells), set())


def test_wrong_however_it_is_read(marked):
    cells = {"theta": "-203.15 °C", "T_m": "328.15 °C", "omega": "5 1/s", "psi": 9600 + 360, "i": "1:-13.79"}
    answers, review = marked("read", cells | {"z": "13 turns", "F": "12.5 N (tension)", "phi": 126.87})
    assert (earning(answers), review) == (set(), set())


@pytest.mark.parametrize(
    "cells",
    [
        {
            "y": "7 or y = 3",
            "a": "2.78 or 3",
            "z": "12 (or 13)",
            "F": "12500 thousand",
            "i": "13.79 (reversed)",
        },
        {"y": "y = 7, y = 3", "a": "5 = 2.78", "z": "12 k", "F": "12500 N m clockwise", "w_2": "1500 (1400)"},
        {"y": "3 in km", "a": "2.78 ms-1", "z": "12 kg", "F": "12500 (in kN)", "w_2": "1500 ± 500"},
        {"y": "y = 7 y = 3", "a": "not 2.78", "z": "< 12", "F": "12.5 kNN", "w_2": ">= 1500"},
    ],
)
def test_what_is_unclear_earns_nothing_until_it_is_reviewed(marked, cells):
    answers, review = marked("read", cells)
    assert (earning(answers), review) == (set(), set(cells))


def test_what_is_likely_right_counts_and_is_reviewed(marked):
    cells = {"F": "12.500", "a": "2,78 dolů", "y": "3.000", "z": "12 závitů", "w_2": "1500 ot./min"}
    answers, review = marked("read", cells, "cs")
    assert (earning(answers), review) == (set(cells), {"F", "a"})


@pytest.mark.parametrize("column", [3, 4, 5, 8])
def test_an_answer_beside_its_cell_goes_to_review(marked, column):
    answers, review = marked("read", {"a": 2.78, "F": "F = 12.5 kN"}, column=column)
    assert (earning(answers), review, answers["a"].typed) == (set(), {"a", "F"}, "2.78")


def test_coarse_rounding_is_named(marked):
    answers, _ = marked("read", {"a": 3, "F": "13 kN", "i": -13, "y": 3.1})
    assert not earning(answers)
    assert {symbol for symbol, answer in answers.items() if "rounded" in answer.message} == {"a", "F"}


def test_a_formula_must_hold_in_every_order_of_its_letters(marked):
    for cells in ({"u": "a", "v": "a - b"}, {"u": "b", "v": "b - a"}, {"u": "a or u = max(a, b)"}):
        answers, review = marked("letters", cells)
        assert (earning(answers), review) == (set(), set(cells))
    cells = {"u": "u = (a + b + abs(a - b))/2", "v": "sqrt((b - a)^2)"}
    assert earning(marked("letters", cells)[0]) == {"u", "v"}


@pytest.mark.slow
@pytest.mark.parametrize("ratio", [-4, 3, -1 / 3])
def test_a_wrong_ratio_costs_the_ratio_alone(marked, ratio):
    torque = -ratio * 6000 / (40 * math.pi)
    answers, _ = marked("pair", {"i_23": ratio, "n_3": 1200 / ratio, "M_3": torque})
    assert earning(answers) == {"n_3", "M_3"}
    assert "your own wrong i_23" in answers["M_3"].message
    assert not earning(marked("pair", {"i_23": ratio, "n_3": 1000 / ratio, "M_3": 1.1 * torque})[0])


def test_two_wrong_ratios_cost_themselves_wherever_they_stand(marked):
    assert earning(marked("stages", {"i_a": 0.5, "i_b": 4, "n_4": 600})[0]) == {"n_4"}
    assert not earning(marked("stages", {"i_a": 0.5, "i_b": 4, "n_4": 650})[0])


def test_answers_follow_from_a_shared_step_but_not_from_a_changed_given(marked):
    assert earning(marked("apart", {"x": 8, "y": 28, "v": 11, "w": 30})[0]) == {"w"}
