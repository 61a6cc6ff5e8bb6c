"""Derivatives at jumps and kinks, and differential equations with a corner or an axis in them."""

import math

import pytest

from tests.support.books import solve, values
from tests.support.classroom import messages


@pytest.mark.parametrize("body", ["k*abs(x - a)", "k*max(x; a)", "if(x < a; 0; k*x)"])
def test_a_derivative_at_a_corner_is_told_of_and_one_beside_it_is_not(body):
    rows = f"Given | a | 2\n| k | 3\nFind | s\nEquation | y(x) = {body}\n| s = "
    problem = solve(rows + "y'(a)")
    assert "does not exist" in messages([*problem.warnings, *problem.errors])
    problem = solve(rows + "y'(1.5*a)")
    assert values(problem) == pytest.approx({"s": 3}) and not problem.warnings


def test_a_smooth_join_has_a_derivative():
    problem = solve("Given | a | 2\nFind | s\nEquation | y(x) = if(x < a; x^2; 2*a*x - a^2)\n| s = y'(a)")
    assert values(problem) == pytest.approx({"s": 4}) and not problem.warnings


@pytest.mark.parametrize(
    ("speed", "end", "change"),
    [("if(t < 1; t; -t)", 3, None), ("if(t < 1; t; -t)", 0.5, 0.5), ("min(t; 1)", 3, 1)],
)
def test_an_impulse_is_not_dropped_from_an_integral_in_silence(speed, end, change):
    problem = solve(f"Given | T | {end}\nFind | J\nEquation | v(t) = {speed}\n| J = integral(v'(t); t; 0; T)")
    if change is None:
        assert "impulse" in messages(problem.warnings)
    else:
        assert values(problem) == pytest.approx({"J": change}) and not problem.warnings


def test_a_body_at_rest_is_pushed_later():
    rows = """
    Given | m | 4 | kg\n| c | 2 | kg/s\n| F | 10 | N\n| t_1 | 3 | s
    Find | v(5 s) | | m/s
    Equation | m*v'(t) + c*v(t) = if(t < t_1; 0; F)\n| v(0) = 0
    """
    problem = solve(rows)
    assert list(values(problem).values()) == pytest.approx([5 * (1 - math.exp(-1))]) and not problem.warnings


@pytest.mark.parametrize("dimensions", [2, 3])
def test_a_condition_on_the_axis_of_a_heated_rod_or_ball(dimensions):
    rows = f"""
    Given | q | 6e5 | W/m^3\n| k | 15 | W/(m*K)\n| R | 0.03 | m
    Find | theta_0 | | K
    Equation | theta''(r) + {dimensions - 1}*theta'(r)/r = -q/k
    | theta'(0) = 0\n| theta(R) = 0\n| theta_0 = theta(0)
    """
    assert values(solve(rows))["theta_0"] == pytest.approx(6e5 * 0.03**2 / (2 * dimensions * 15), rel=1e-6)


def test_a_shaft_of_three_diameters_as_a_differential_equation():
    rows = """
    Given | F | 2 | kN\n| l | 3 | m\n| B_1 | 90 | kN*m^2\n| B_2 | 60 | kN*m^2\n| B_3 | 30 | kN*m^2
    Find | y_B | | m
    Equation | B(x) = if(x < l/3; B_1; if(x < 2*l/3; B_2; B_3))
    | B(x)*y''(x) = F*(l - x)\n| y(0) = 0\n| y'(0) = 0\n| y_B = y(l)
    """
    problem = solve(rows)
    by_unit_load = 2 / 3 * ((27 - 8) / 90 + (8 - 1) / 60 + 1 / 30)
    assert values(problem)["y_B"] == pytest.approx(by_unit_load, rel=1e-7) and not problem.warnings


def test_a_jump_inside_a_derivative_is_refused_with_a_mend_that_works():
    """A bar of two sections is stretched by 3, and the thicker half takes a third of that."""
    rows = "Given | a | 1\nFind | u(a)\nEquation | A(x) = if(x < a; 2; 1)\n| u(0) = 0\n| u(2*a) = 3\n"
    assert "N(x) = A(x)*u'(x)" in messages(solve(rows + "| diff(A(x)*u'(x); x) = 0").errors)
    assert values(solve(rows + "| N(x) = A(x)*u'(x)\n| N'(x) = 0")) == pytest.approx({"u(a)": 1})
