"""Problems in parts, and Verify rows: their answers and their faults."""

import math

import pytest

from tests.support.books import solve, values

PUSH = """
Given | m | 4 | kg
| F | 20 | N
Equation | F = m*a
"""
PLANETARY = """
Given | z_s | 30
| z_r | 70
Mesh | sun | z_s | planet | z_p | external | arm
| planet | z_p | ring | z_r | internal | arm
"""


def answers(text):
    problem = solve(text)
    assert not problem.errors, problem.errors
    assert not problem.warnings, problem.warnings
    return {(answer.part, answer.symbol): answer.value for answer in problem.answers}


def test_a_parts_given_replaces_the_common_one_there_alone():
    found = answers(f"""{PUSH}
        Given | W | 2*m
        Find | a | | m/s^2
        Part | a
        Part | b | With twice the mass, the speed after {{t}}?
        Given | m | 8 | kg
        | t | 3 | s
        Find | v | | m/s
        Equation | v = a*t
        Část | c
    """)
    assert found == pytest.approx({("a", "a"): 5, ("b", "a"): 2.5, ("b", "v"): 7.5, ("c", "a"): 5})


def test_a_part_may_ask_for_what_is_given_to_the_others():
    found = answers(f"{PUSH}Part | a\nFind | a\nPart | b\nGiven | a | 2 | m/s^2\nFind | m | | kg")
    assert found == pytest.approx({("a", "a"): 5, ("b", "m"): 10})


def test_a_part_uses_an_earlier_answer_that_its_own_rows_do_not_give():
    found = answers(f"""{PUSH}
        Part | a
        Given | t | 3 | s
        Find | v | | m/s
        Equation | v = a*t
        Part | b
        Find | E | | J
        Equation | E = m*v^2/2
    """)
    assert found["b", "E"] == pytest.approx(4 * 15**2 / 2)


def test_common_text_may_quote_what_only_one_part_has():
    rows = "Part | a\nFind | a\nPart | b\nGiven | t | 3 | s\nFind | v\nEquation | v = a*t"
    assert answers(f"Text | It is pushed for {{t}}.{PUSH}{rows}")["b", "v"] == pytest.approx(15)


@pytest.mark.parametrize("method", ["", "Method | rolling", "Method | matrix"])
def test_each_part_has_its_own_brakes_and_clutches(method):
    found = answers(f"""{PLANETARY}{method}
        Part | low
        Fixed | ring
        Find | i_sun_arm
        Part | direct
        Lock | sun | ring
        Find | i_sun_arm
        Part | reverse
        Fixed | arm
        Find | i_sun_ring
    """)
    assert list(found.values()) == pytest.approx([1 + 70 / 30, 1, -70 / 30])


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        ("Part | a\nFind | a\nPart | A)\nFind | a", "B7", "already in Sheet1!B5"),
        ("Part | Find the acceleration of the trolley, please\nFind | a", "B5", "next cell"),
        ("Part | a\nFind | a\nPart | b", "B7", "In part b"),
        ("Part | a\nFind | v\nEquation | v = 2*a\nPart | b\nFind | v", "B9", "In part b"),
        (
            "Part | a\nFind | v\nEquation | v = 2*a\n"
            "Part | b\nGiven | m | 8 | kg\nFind | w\nEquation | w = 3*v",
            "B8",
            "m is not the same here",
        ),
        ("Find | a\nVerify | a < 3 kg", "B6", "kg"),
        ("Find | a\nVerify | a < b", "B6", "b is not a symbol"),
        ("Find | a\nVerify | a > 0\n| a>0", "B7", "Sheet1!B6"),
        ("Find | a\nVerify | a > 0 | | | | -1", "F6", "oints"),
    ],
)
def test_a_fault_is_told_at_its_cell(rows, cell, words):
    problem = solve(PUSH + rows)
    assert not problem.answers
    assert any(e.where == f"Sheet1!{cell}" and words in e.message for e in problem.errors), problem.errors


def test_a_given_of_another_part_is_pointed_out_only_where_it_is_missed():
    first = f"{PUSH}Part | a\nGiven | t | 3 | s\nFind | v\nEquation | v = a*t\nPart | b\nFind | s\n"
    problem = solve(f"{first}Equation | s = a*t^2/2")
    assert problem.errors
    assert [(w.where, "only in part a" in w.message) for w in problem.warnings] == [("Sheet1!B6", True)]
    assert answers(f"{first}Equation | s = v^2/(2*a)")["b", "s"] == pytest.approx(22.5)


def test_a_fault_of_the_common_rows_is_told_once():
    (error,) = solve(f"{PUSH}Equation | v = m + F\nPart | a\nFind | a\nPart | b\nFind | a").errors
    assert (error.where, "part" in error.message) == ("Sheet1!B5", False)


def test_verify_says_yes_or_no_and_is_never_an_error():
    problem = solve("""
        Given | M | 400 | N*m
        | d | 40 | mm
        Find | tau | | MPa
        Equation | tau = M/W
        | W = pi*d^3/16
        Verify | tau <= 40 MPa | The shaft is strong enough
        | d < 38 mm
        | d <= 0.04 m and 10 cm^3 < W < 13 cm^3
        | d < 0.04 m
    """)
    assert problem.answers[0].value == pytest.approx(16 * 400 / (math.pi * 0.04**3) / 1e6)
    assert (problem.errors, problem.warnings) == ((), ())
    assert [verdict.holds for verdict in problem.verdicts] == [True, False, True, False]
    assert (problem.verdicts[1].where, problem.verdicts[1].condition) == ("Sheet1!B8", "d < 38 mm")


def test_verify_chooses_no_root():
    problem = solve("Given | A | 9\nFind | x\nEquation | x^2 = A\nRequire | x > 0\nVerify | x < 0")
    assert (problem.answers[0].value, problem.verdicts[0].holds) == (3, False)


def test_a_problem_may_ask_for_a_verdict_alone():
    problem = solve(f"{PUSH}Verify | a > 4 m/s^2\nPart | a\nPart | b\nGiven | m | 8 | kg")
    assert [(verdict.part, verdict.holds) for verdict in problem.verdicts] == [("a", True), ("b", False)]


def test_a_verdict_on_letters_is_left_open_with_a_warning():
    problem = solve("Given | q\nVerify | q > 2")
    assert (problem.errors, problem.verdicts[0].holds) == ((), None)
    assert [warning.where for warning in problem.warnings] == ["Sheet1!B3"]


COMPARED = """
Given | k | 3
Equation | x = k*u\n| y = k*u^2
Part | a\nGiven | u | {}\nFind | x
Part | b\nGiven | u | {}\nFind | y
Part | c\nFind | d\nEquation | d = y - x\nVerify | y > 2*x
"""


@pytest.mark.parametrize(("first", "second"), [(1, 2), (5, 3), (2, 2)])
def test_a_later_part_compares_answers_that_had_givens_of_their_own(first, second):
    problem = solve(COMPARED.format(first, second))
    x, y = 3 * first, 3 * second**2
    assert values(problem) == pytest.approx({"x": x, "y": y, "d": y - x})
    assert [verdict.holds for verdict in problem.verdicts] == [y > 2 * x]
    assert not problem.warnings
