"""Solving, on small problems whose answers are worked by hand."""

from math import asin, cos, degrees, exp, log, pi, sin, sqrt

import pytest

import reportgen
from tests.support.books import ROOT, solve, values, write_book
from tests.support.readback import formula_value

PULLEY = "Equation | m_1*g - T = m_1*a\n | T - m_2*g = m_2*a"
THROW = (
    "Given | v | 20 | m/s\n | g | 9.81 | m/s^2\n | h | {} | m\nFind | t | | s\nEquation | h = v*t - g*t^2/2\n"
)
BRAKE = """
Given    | r_1 | 0.2 | m
         | r_2 | 0.5 | m
         | b | 1 | m
         | c | 0.8 | m
         | l | 2 | m
         | G | 200 | N
         | F | 60 | N
Find     | f
Equation | sin(beta) = r_2/b
         | alpha = pi + 2*beta
         | (S_1 - S_2)*r_2 - G*r_1 = 0
         | S_1 = S_2*exp(f*alpha)
         | S_y + (S_1 + S_2)*cos(beta) - F = 0
         | (S_1 + S_2)*c*cos(beta) - F*l = 0
Require  | 0 < beta < pi/2
"""


def pure(equations, find="x", require="", **givens):
    rows = [f"Given | {name.rstrip('_')} | {value}" for name, value in givens.items()]
    rows += [f"Find | {name}" for name in find.split()] + [
        f"Equation | {text}" for text in equations.split(";")
    ]
    return "\n".join(rows + [f"Require | {require}"] * bool(require))


def test_the_band_brake():
    (problem,) = reportgen.solve(ROOT / "inputs" / "band-brake.xlsx").problems
    slack = 80 / (exp(0.2 * 4 * pi / 3) - 1)
    lift = (2 * slack + 80) * cos(pi / 6)
    expected = {"F": 0.4 * lift, "S_1": slack + 80, "S_2": slack, "R_x": -40, "R_y": lift + 200, "S_x": 40}
    assert values(problem) == pytest.approx(expected | {"S_y": -0.6 * lift})
    assert round(problem.answers[0].value, 2) == 69.98
    assert not problem.warnings


def test_the_band_brake_backwards():
    total = 150 / cos(pi / 6)
    assert values(solve(BRAKE))["f"] == pytest.approx(log((total + 80) / (total - 80)) / (4 * pi / 3))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (pure("x = a^2; y = -a^2", "x y", a=-3), {"x": 9, "y": -9}),
        (pure("x = a/b/c", a=1200, b=4, c=3), {"x": 100}),
        (
            pure("x = lambda*beta + gamma + S + N + E*I", lambda_=2, beta=3, gamma=4, S=1, N=2, E=5, I=2),
            {"x": 23},
        ),
        (pure("x = a - b - c", a=0.3, b=0.1, c=0.2), {"x": 0}),
        (pure("x = a*cos(90°)", a=3), {"x": 0}),
        (pure("x = 3*a - 1", a=0.333333333333333), {"x": 0}),
        (pure("x = e^2*a", e=3, a=2), {"x": 18}),
        (pure("x = e^a", a=2), {"x": exp(2)}),
        (pure("x^3 = a", a=-8), {"x": -2}),
        (pure("2^x = a", a=32), {"x": 5}),
        (pure("log10(x/a) = 3", a=2), {"x": 2000}),
        (pure("ln(x + 3) - ln(x) = a", a=1), {"x": 3 / (exp(1) - 1)}),
        (pure("a*x^2*sqrt(x) = 64", a=2), {"x": 4}),
        (pure("sqrt(x + a) = x", a=6), {"x": 3}),
        (pure("sqrt(x + 5) + sqrt(x) = a", a=5), {"x": 4}),
        (pure("x^4 - 5*x^2 + a = 0", require="x > 1.5", a=4), {"x": 2}),
        (pure("a*x^2 + b*x = 6", a=0, b=3), {"x": 2}),
        (pure("abs(x - a) = 2", require="x < a", a=1), {"x": -1}),
        (pure("max(x, 2*x - 3) = a", a=7), {"x": 5}),
        (pure("x = atan2(a, b)", a=1, b=-1), {"x": 3 * pi / 4}),
        (pure("sin(x)*cos(x) = a", require="0 < x < pi/4", a=0.25), {"x": pi / 12}),
        (pure("sin(x)^2 + cos(x) = a", require="0 < x < 2", a=1.25), {"x": pi / 3}),
        (pure("sin(x) = a", require="x > 4", a=0.5), {"x": 13 * pi / 6}),
        (pure("sin(x) = a", require="40 < x < 42", a=0.5), {"x": 13 * pi - pi / 6}),
        (pure("x*y = a; x + y = b", "x y", "x > y", a=21, b=10), {"x": 7, "y": 3}),
        (pure("x*cos(y) = a; x*sin(y) = b", "x", "x > 0", a=0, b=2), {"x": 2}),
        (pure("x + y = a; 2*x + 2*y = 2*a; x - y = 1", "x y", a=5), {"x": 3, "y": 2}),
        (pure("x^2 = a; x + a = 2", a=4), {"x": -2}),
        (pure("a = x = y + 1", "y", a=4), {"y": 3}),
        (pure("x = v/w; v*a = -w*b", a=4, b=2), {"x": -0.5}),
        (pure("x = sqrt(k*a)/sqrt(k)", a=4), {"x": 2}),
    ],
)
def test_finds_the_one_fitting_root(rows, expected):
    problem = solve(rows)
    assert values(problem) == pytest.approx(expected, rel=1e-12, abs=0)
    assert not problem.warnings


@pytest.mark.parametrize("size", [1e-25, 1e-9, 1, 1e12, 1e30])
def test_a_search_needs_no_guess_at_any_magnitude(size):
    problem = solve(pure("x/a - sin(x/a) = b", a=size, b=2 - sin(2)))
    assert values(problem)["x"] == pytest.approx(2 * size, rel=1e-12, abs=0)
    assert problem.answers[0].formula is None


@pytest.mark.parametrize(("a", "b"), [(1e-9, 1e6), (1, 1), (1e8, 1e-7)])
def test_so_does_a_search_in_two_unknowns(a, b):
    equations = "x/a*exp(x/a) + (y/b)^3 + y/b = c; (x/a)^3 + x/a + y/b*exp(y/b) = d"
    problem = solve(pure(equations, "x y", "x > 0", a=a, b=b, c=exp(1) + 10, d=2 + 2 * exp(2)))
    found = values(problem)
    x, y = found["x"] / a, found["y"] / b
    assert (x * exp(x) + y**3 + y, x**3 + x + y * exp(y)) == pytest.approx((exp(1) + 10, 2 + 2 * exp(2)))


@pytest.mark.parametrize(
    ("equation", "root"),
    [("exp(x) = a*(1 + x)", 0), ("(x - 2)^2*exp(x) + 0*x = a - 1", 2), ("x*exp(x) = a*(2 - x)*exp(1)", 1)],
)
def test_a_search_finds_roots_that_only_touch(equation, root):
    assert values(solve(pure(equation, a=1)))["x"] == pytest.approx(root, abs=1e-12)


def test_a_large_linear_system():
    size = 7
    rows = [[(3 * i + 5 * j * j + i * j) % 11 + 1 + 40 * (i == j) for j in range(size)] for i in range(size)]
    givens = {f"k_{i}{j}": rows[i][j] for i in range(size) for j in range(size)}
    givens |= {f"b_{i}": sum(k * (j - 2) for j, k in enumerate(rows[i])) for i in range(size)}
    equations = ";".join(
        " + ".join(f"k_{i}{j}*x_{j}" for j in range(size)) + f" = b_{i}" for i in range(size)
    )
    problem = solve(pure(equations, "x_0 x_2 x_6", **givens))
    assert values(problem) == pytest.approx({"x_0": -2, "x_2": 0, "x_6": 4}, rel=1e-12, abs=0)
    assert not problem.warnings


def test_letters_give_a_formula():
    (answer,) = solve(f"Given | m_1\n | m_2 | 2 | kg\n | g\nFind | T\n{PULLEY}").answers
    assert answer.value is None
    assert formula_value(answer.formula, {"m_1": 3, "m_2": 5, "g": 7}) == pytest.approx(2 * 3 * 5 * 7 / 8)


def test_a_letter_under_a_root_gives_a_formula_too():
    (answer,) = solve("Given | a\n | b\nFind | x\nEquation | x^2 + 9*b = a\nRequire | x > 0").answers
    assert formula_value(answer.formula, {"a": 34, "b": 1}) == pytest.approx(5)


def test_a_given_made_of_givens_is_replaced_by_its_definition():
    problem = solve("Given | r | 1.5*d\n | d | 0.6 | m\n | a | 0.2*pi | m\nFind | s\nEquation | s = 2*r + a")
    assert values(problem)["s"] == pytest.approx(1.8 + 0.2 * pi)
    assert formula_value(problem.answers[0].formula, {"d": 2, "a": 1}) == pytest.approx(7)


def test_a_condition_picks_the_root():
    problem = solve(THROW.format(15) + "Require | v - g*t < 0")
    assert values(problem)["t"] == pytest.approx((20 + sqrt(400 - 30 * 9.81)) / 9.81)
    assert not problem.warnings


@pytest.mark.parametrize(
    ("rows", "taken", "other"),
    [
        (THROW.format(15), (20 - sqrt(400 - 30 * 9.81)) / 9.81, "3.087"),
        ("Given | a | -0.5\nFind | x | | deg\nEquation | sin(x) = a", 180 - degrees(asin(-0.5)), "-30"),
        (pure("x^3 - 7*x + a = 0", a=6), 1, "x = 2"),
        (pure("x*y = a; x + y = b", a=21, b=10), 3, "= 3"),
    ],
)
def test_without_one_the_smallest_positive_root_is_taken(rows, taken, other):
    problem = solve(rows)
    assert problem.answers[0].value == pytest.approx(taken)
    (warning,) = problem.warnings
    assert other in warning.message


@pytest.mark.parametrize(
    ("rows", "cell", "words"),
    [
        (f"Given | m_1 | 3 | kg\n | g | 9.81 | m/s^2\nFind | a\n{PULLEY}", "B4", ["m_2", "T"]),
        (f"Given | g | 9.81 | m/s^2\nFind | a\n{PULLEY}", "B3", ["Too few", "m_1", "m_2"]),
        (pure("x = mg", m=1, g=2), "B4", ["m*g"]),
        (pure("x = 2*len", length=1), "B3", ["misspelling"]),
        (pure("x + y = a; 2*x + 2*y = 2*a", a=1), "B5", ["repeats"]),
        (pure("x + y = a; x + y = 2*a", a=1), "B5", ["contradicts"]),
        (pure("x*y = a; x = a/y", a=2), "B4", ["repeats"]),
        (pure("s = v*t; x = s/t", s=10, v=2, t=4), "B6", ["s = v*t", "20 %"]),
        (THROW.format(30), "B6", ["real"]),
        (pure("m*a = m*x^2", a=-4), "B4", ["real"]),
        (pure("sqrt(x) = a", a=-2), "B4", ["real"]),
        (pure("exp(x) + x^2 = a", a=-1), "B4", ["real"]),
        (pure("x = 1/(a - b)", a=2, b=2), "B5", ["zero", "a - b"]),
        (pure("x*(a - b) = 1", a=2, b=2), "B5", ["zero"]),
        (pure("x = tan(a*pi/2)", a=1), "B4", ["zero"]),
        (pure("x = a^(a^a)", a=9), "B4", ["too large"]),
        (pure("x = 2*a", require="x < 1", a=2), "B5", ["x < 1", "x = 4"]),
        ("Given | a\nFind | x\nEquation | x - sin(x) = a", "B4", ["numerically", "a"]),
        (pure("y = a", a=1), "B3", ["in no equation"]),
        ("Given | a | 2*b\n | b | 2*a\nFind | x\nEquation | x = a", "C2", ["circle"]),
        ("Given | a | 1\n | a | 2\nFind | x\nEquation | x = a", "B3", ["Sheet1!B2"]),
        ("Given | a | 1\nEquation | x = a", "A1", ["Find"]),
    ],
)
def test_a_fault_is_named_with_its_cell(rows, cell, words):
    problem = solve(rows)
    assert not problem.answers
    (error,) = problem.errors
    assert error.where == f"Sheet1!{cell}"
    assert all(word in error.message for word in words), error.message


@pytest.mark.parametrize(("s", "outcome"), [(8, "fine"), (8.05, "warning"), (8.09, "error")])
def test_a_surplus_equation_may_miss_by_one_percent(s, outcome):
    problem = solve(pure("s = v*t; x = 2*s", s=s, v=2, t=4))
    assert ("error" if problem.errors else "warning" if problem.warnings else "fine") == outcome


@pytest.mark.parametrize(
    ("own", "agrees"), [("1.01", True), ("1.02", False), ("1005 mm", True), ("a/2", True)]
)
def test_the_users_own_answer_is_checked(own, agrees):
    problem = solve(f"Given | a | 2 | m\nFind | x | {own} | m\nEquation | 2*x = a")
    assert [warning.where for warning in problem.warnings] == ([] if agrees else ["Sheet1!C3"])


def test_when_time_runs_out_numbers_take_over_and_the_other_problems_go_on(tmp_path):
    letters = "Problem | letters\nGiven | m_1\n | m_2\n | g\nFind | a\n" + PULLEY
    book = write_book(tmp_path / "book.xlsx", f"{letters}\nProblem | numbers\n{BRAKE}")
    stuck, solved = reportgen.solve(book, time_limit=1e-6).problems
    assert "--time-limit" in stuck.errors[0].message
    assert "numerically" in solved.warnings[0].message
    assert values(solved) == pytest.approx(values(solve(BRAKE)))
    assert reportgen.solve(book).ok
