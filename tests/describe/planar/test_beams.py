# ruff: noqa: E741

from math import sqrt

import pytest

import reportgen
from reportgen.maths.printers.unicode_text import plain
from tests.describe.planar.support import expanded
from tests.support.books import compose_page, page_lines, solve, values, write_book
from tests.support.classroom import issue, numbers
from tests.support.readback import formula_value
from tests.support.spreadsheet import change_inputs, recalculate, results_of

OVERHANG = """
Point | A | 0 | 0
Point | B | l | 0
Point | C | l + c | 0
Body | beam | A B C
Beam | A C | EI
Pin | A
Roller | B
Load | q | A | B
Force | F | C | down
Given | q | 4 | kN/m
Given | F | 6 | kN
Given | l | 5 | m
Given | c | 1 | m
Given | EI | 3000 | kN*m^2
"""
SPAN = """
Point | A | 0 | 0
Point | B | a | 0
Point | C | l | 0
Body | beam | A B C
Beam | A B C | EI
Pin | A
Roller | C
Force | F | B | down
Given | F | 6 | kN
Given | a | 2 | m
Given | l | 5 | m
Given | EI | 3000 | kN*m^2
"""


def changed(rows, *changes):
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in rows
        rows = rows.replace(old, new)
    return rows


def largest_moment(q, F, l, c):
    left = q * l / 2 - F * c / l
    return max((max(left, 0) ** 2 / (2 * q), left / q), (F * c, l))


def deepest(F, a, l, EI):
    short = min(a, l - a)
    return F * short * (l**2 - short**2) ** 1.5 / (9 * sqrt(3) * l * EI)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (SPAN + "Find | V(a) | | kN\nFind | M_B | | kN*m\nFind | M(1 m) | | kN*m", [-2.4, 7.2, 3.6]),
        (SPAN + "Find | w(B) | | mm\nFind | x_w | | m", [-6 * 4 * 9 / 45, 5 - sqrt(7)]),
        (OVERHANG + "Find | x_0 | | m\nEquation | M(x_0) = 0\nRequire | 0 < x_0 < l", [4.4]),
        (SPAN + "Find | U | | J\nEquation | U = integral(M(x)^2/(2*EI); x; 0; l)", [14.4]),
        (changed(SPAN, "Given | F | 6 | kN", "Given | M_max | 12 | kN*m\nFind | F | | kN"), [10]),
        (changed(SPAN, "Roller", "Pin", "A B C | EI", "A B C") + "Find | M_max | | kN*m", [7.2]),
        (  # a bracket of 1 m, pushed to the right: R_Ay = -1.2 kN, and M jumps from -2.4 to 3.6 kN·m
            changed(
                SPAN, "F | B | down", "F | D | right\nPoint | D | a | 1 m", "m | A B C\n", "m | A B C D\n"
            )
            + "Find | M_max | | kN*m\nFind | N(a/2) | | kN",
            [3.6, 6],
        ),
    ],
    ids=["points", "deflection", "contraflexure", "energy", "backwards", "two pins", "bracket"],
)
def test_a_beam_answers_what_a_textbook_asks(rows, expected):
    problem = solve(rows)
    assert list(values(problem).values()) == pytest.approx(expected)
    assert not problem.warnings


def test_letters_give_the_handbooks_formulas():
    rows = OVERHANG.partition("Force")[0] + "Given | q\nGiven | l\nGiven | c\nGiven | EI\n"
    problem = solve(changed(rows, "Beam | A C", "Beam | A B") + "Find | M_max\nFind | w_max\nFind | M(x)")
    givens = {"q": 3, "l": 7, "EI": 11, "x": 2}
    found = [float(formula_value(answer.formula, givens)) for answer in problem.answers]
    assert found == pytest.approx([3 * 7**2 / 8, 5 * 3 * 7**4 / (384 * 11), 3 * 2 * 5 / 2])
    assert not problem.warnings


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (("A B C | EI", "A B C"), "bending stiffness"),
        (("w(a)", "M(2*l)"), "not on the beam"),
        (("a | 2 | m", "a | 6 | m"), "beyond an end"),
        (("Force | F | B | down", "Couple | F*a | beam"), "where this couple acts"),
        (("B | a | 0", "B | a | a"), "straight"),
        (
            ("F | B | down", "F | D | down\nPoint | D | a/2 | a", "m | A B C\n", "m | A B C D\n"),
            "where it is joined",
        ),
        (("Pin", "Clamp", "A B C | EI", "A B C", "w(a)", "M(x)"), "indeterminate"),
    ],
)
def test_a_fault_is_named_in_the_beams_own_terms(changes, words):
    (error,) = solve(changed(SPAN + "Find | w(a)", *changes)).errors
    assert words in error.message


@pytest.mark.parametrize(("language", "words"), [("en", "Field II"), ("cs", "Pole II"), ("sk", "Pole II")])
def test_the_page_goes_field_by_field(language, words):
    lines = page_lines(compose_page(SPAN + "Find | M_max", language))
    assert "R_Ayx − F(x − a)" in next(line for line in lines if line.startswith(words))


def test_the_diagrams_have_the_corners_and_extremes_and_the_statement_has_none(tmp_path):
    sketches = expanded(tmp_path, OVERHANG + "Find | M_max")[0].extras.sketches
    texts = {
        (sketch.before is None, sketch.is_result): {plain(label.box) for label in sketch.draw({}).labels}
        for sketch in sketches
    }
    shown = {"8.8", "−11.2", "6", "9.68", "−6"}
    assert shown <= texts[False, True] and shown.isdisjoint(texts[True, False])


@pytest.mark.slow
def test_variants_follow_the_extremes_from_field_to_field(tmp_path):
    moment = changed(OVERHANG, "F | 6 |", "F | 2..70 step 1 |") + "Find | M_max | | kN*m\nFind | x_M | | m"
    moment = changed(moment, "q | 4 |", "q | 4..20 step 1 |")
    deflection = changed(SPAN, "a | 2 |", "a | 2.2..4 step 0.1 |") + "Find | w_max | | m"
    assert issue(tmp_path, f"Problem | 1{moment}\nProblem | 2{deflection}", count=8).ok
    first, second = (
        list(
            zip(
                numbers(tmp_path, "given", at).values(),
                numbers(tmp_path, "answers", at).values(),
                strict=True,
            )
        )
        for at in (0, 1)
    )
    for given, found in first:
        assert (found["M_max"], found["x_M"]) == pytest.approx(largest_moment(given["q"], given["F"], 5, 1))
    for given, found in second:
        assert found["w_max"] == pytest.approx(deepest(6, given["a"], 5, 3000))
    assert {found["x_M"] == 5 for _, found in first} == {True, False}
    assert any(given["a"] > 2.5 for given, _ in second)  # the first value has the deepest point in field II


@pytest.mark.slow
def test_a_changed_given_in_excel_is_followed_or_flagged(tmp_path):
    moment, deflection = OVERHANG + "Find | M_max | | kN*m", SPAN + "Find | w_max | | m"
    sheets = {
        "support": (moment, [1, 3, 1, 1, 1], largest_moment(4, 18, 5, 1)[0]),
        "lifted": (moment, [1, 20, 1, 1, 1], None),
        "near": (deflection, [2, 0.8, 1, 1], deepest(12, 1.6, 5, 3000)),
        "across": (deflection, [1, 2, 1, 1], None),
        "beyond": (SPAN + "Find | M_max", [1, 3, 1, 1], None),
    }
    book = write_book(
        tmp_path / "book.xlsx", "\n".join(f"Problem | {name}{row[0]}" for name, row in sheets.items())
    )
    (report,) = reportgen.build(book, tmp_path, formats=["xlsx"]).files
    results = results_of(recalculate(change_inputs(report, {name: row[1] for name, row in sheets.items()})))
    for name, (_, _, expected) in sheets.items():
        answers, is_flagged = results[name].answers, not results[name].is_valid
        assert is_flagged == (expected is None), name
        assert is_flagged or answers == pytest.approx([expected]), name


def test_a_plotted_moment_is_in_the_unit_of_the_diagram():
    (plot,) = compose_page(SPAN + "Find | R_Ay | | kN\nPlot | M(x) | x | 0..5 m").plots
    assert "[kN·m]" in plain(plot.figure.chart.y_label)
    assert max(filter(None, plot.figure.chart.curves[0].ys)) == pytest.approx(6 * 2 * 3 / 5)
