"""Equations that look short of givens or contradictory and are not, and roots that are easily mistaken."""

import cmath
import math
import random

import pytest

from tests.support.books import solve, values
from tests.support.classroom import messages


def silent(rows):
    problem = solve(rows)
    assert not problem.warnings, problem.warnings
    return values(problem)


def test_symbols_that_cancel_need_no_value():
    """A model that keeps the Froude number: speeds go as the root of the scale, and forces as its cube."""
    rows = """
    Given | k | 1/25
    Find | r
    Equation | V_m^2/(g*L_m) = V_p^2/(g*L_p)
    | F_m/(rho*V_m^2*L_m^2) = F_p/(rho*V_p^2*L_p^2)
    | k = L_m/L_p
    | r = F_m/F_p
    """
    assert silent(rows)["r"] == pytest.approx(25**-3)
    assert "Too few givens" in messages(solve(rows.replace("r = F_m/F_p", "r = F_m/(F_p*L_p)")).errors)


@pytest.mark.parametrize("load", [0, 2])
def test_a_symbol_that_cancels_only_because_a_given_is_zero(load):
    rows = f"""
    Given | k_1 | 30 | N/mm\n| k_2 | 50 | N/mm\n| y | {load} | mm
    Find | k | | N/mm
    Equation | F = k_1*x + k_2*(x + y)\n| k = F/x
    """
    if load:
        assert "Too few givens" in messages(solve(rows).errors)
    else:
        assert values(solve(rows))["k"] == pytest.approx(80)


@pytest.mark.parametrize("seed", range(4))
def test_two_unknowns_are_the_two_roots_of_one_quadratic(seed):
    low, high = sorted(random.Random(seed).sample([*range(-9, 0), *range(1, 10)], 2))
    rows = f"""
    Given | b | {low + high}\n| c | {low * high}
    Find | A\n| B
    Equation | p^2 - b*p + c = 0\n| q^2 - b*q + c = 0\n| A + B = 1\n| p*A + q*B = 0
    Require | p < q
    """
    assert silent(rows) == pytest.approx({"A": high / (high - low), "B": -low / (high - low)})


@pytest.mark.parametrize(("b", "c"), [(2, 5), (-3, 7), (5, 4)])
def test_the_root_of_a_negative_number_is_taken_for_a_complex_unknown(b, c):
    rows = f"Given | b | {b}\n| c | {c}\nFind | s\nEquation | s = (-b + sqrt(b^2 - 4*c))/2"
    (answer,) = solve("Complex | s\n" + rows).answers
    assert complex(*answer.components) == pytest.approx((-b + cmath.sqrt(b * b - 4 * c)) / 2)
    assert bool(solve(rows).errors) == (b * b < 4 * c)


@pytest.mark.parametrize(("condition", "sign"), [("", 1), ("Require | im(s) < 0", -1)])
@pytest.mark.parametrize("equation", ["m*s^2 + c*s + k = 0", "s^2 + s*c/m = -k/m", "s*(m*s + c) + k = 0"])
def test_a_quadratic_has_complex_roots(equation, condition, sign):
    givens = "Complex | s\nGiven | m | 2 | kg\n| c | 12 | kg/s\n| k | 50 | N/m\nFind | s | | 1/s\n"
    (answer,) = solve(f"{givens}Equation | {equation}\n{condition}").answers
    assert answer.components == pytest.approx((-3, 4 * sign))


def test_a_system_keeps_the_roots_of_a_factor_that_it_is_divided_by():
    rows = "Given | c | 6\n| k | 25\nFind | x\n| y\nEquation | x^2 - y^2 + c*x + k = 0\n| 2*x*y + c*y = 0"
    assert values(solve(rows)) == pytest.approx({"x": -3, "y": 4})


@pytest.mark.parametrize(("height", "times"), [(15, (1, 3)), (-25, (5, 5))])
def test_one_equation_typed_for_two_unknowns_gives_both_roots_unless_one_is_senseless(height, times):
    rows = f"Given | h | {height} | m\n| v | 20 | m/s\n| g | 10 | m/s^2\nFind | t_1 | | s\n| t_2 | | s\n"
    problem = solve(rows + "Equation | h = v*t_1 - g*t_1^2/2\n| h = v*t_2 - g*t_2^2/2")
    assert tuple(values(problem).values()) == pytest.approx(times)


def test_an_impact_happens_also_where_the_speed_before_it_is_worked_out():
    rows = """
    Given | m_1 | 1 | kg\n| m_2 | 3 | kg\n| h | 0.8 | m\n| g | 10 | m/s^2
    Find | v_1 | | m/s\n| v_2 | | m/s
    Equation | v_0 = sqrt(2*g*h)\n| m_1*v_0 = m_1*v_1 + m_2*v_2\n| m_1*v_0^2 = m_1*v_1^2 + m_2*v_2^2
    """
    assert silent(rows) == pytest.approx({"v_1": -2, "v_2": 2})


@pytest.mark.parametrize(("equation", "is_hinted"), [("G = F - 5 kN", True), ("G = F - 5*x", False)])
def test_a_unit_that_was_taken_for_a_symbol_is_pointed_out(equation, is_hinted):
    errors = solve(f"Given | F | 9 | kN\nFind | G | | kN\nEquation | {equation}").errors
    assert errors and ("is a unit" in messages(errors)) == is_hinted


@pytest.mark.slow
@pytest.mark.parametrize("phase", ["180°", "-180°", "-pi"])
def test_the_phase_crossover_is_found_from_either_side(phase):
    rows = f"""
    Complex | G
    Given | T_1 | 0.5 | s\n| T_2 | 0.08 | s\n| K | 3 | 1/s
    Find | omega | | rad/s
    Equation | G = K/(j*omega*(1 + j*omega*T_1)*(1 + j*omega*T_2))\n| arg(G) = {phase}
    """
    assert values(solve(rows))["omega"] == pytest.approx(1 / math.sqrt(0.5 * 0.08))


@pytest.mark.parametrize(
    ("equation", "size", "degrees"),
    [
        ("H = F*cos(phi)", 40, 0),
        ("H = F*sin(phi)", 0, 0),
        ("H = F*tan(phi)", 0, 0),
        ("H = F*cos(phi)", -40, 180),
    ],
)
def test_an_angle_of_zero_is_no_turn_or_half_turn(equation, size, degrees):
    rows = f"Given | F | 40 | N\n| H | {size} | N\nFind | phi | | deg\nEquation | {equation}"
    assert values(solve(rows))["phi"] == pytest.approx(degrees)


CURVE = "Table | X | Y\n| m/s | kW\n| 3 | 0\n| 12 | 900\n| 25 | 900\nFind | v | | m/s\n"


@pytest.mark.parametrize(
    ("power", "equation", "speed", "warns"),
    [
        (900, "P = interp(v; X; Y)", 12, True),
        (450, "P = interp(v; X; Y)", 7.5, False),
        (900, "P = min(F*v; P_n)", 9, True),
        (450, "P = min(F*v; P_n)", 4.5, False),
    ],
)
def test_a_flat_stretch_read_backwards_is_told_of(power, equation, speed, warns):
    table = CURVE if "interp" in equation else "Given | F | 100 | kN\n| P_n | 900 | kW\nFind | v | | m/s\n"
    problem = solve(f"{table}Given | P | {power} | kW\nEquation | {equation}")
    assert values(problem)["v"] == pytest.approx(speed)
    assert ("whole range" in messages(problem.warnings)) == warns == bool(problem.warnings)


@pytest.mark.parametrize(("first", "second"), [("v_1", "w"), ("w", "v_1"), ("c", "a"), ("u_1", "v_1")])
def test_an_impact_is_not_decided_by_spelling_in_silence(first, second):
    """Equal masses swap their speeds, or pass untouched. Without a warning it must be the swap."""
    rows = f"""
    Given | m | 2 | kg\n| u | 5 | m/s\n| v | 1 | m/s
    Find | {first} | | m/s\n| {second} | | m/s
    Equation | m*u + m*v = m*{first} + m*{second}\n| m*u^2 + m*v^2 = m*{first}^2 + m*{second}^2
    """
    problem = solve(rows)
    assert sorted(values(problem).values()) == pytest.approx([1, 5])
    assert problem.warnings or (first, values(problem)[first]) == ("u_1", pytest.approx(1))
    assert silent(rows + f"Require | {first} < {second}") == pytest.approx({first: 1, second: 5})


@pytest.mark.parametrize("heading", ["n_t", "Speed", "X"])
def test_a_column_in_rpm_is_read_like_the_speed_that_is_looked_up(heading):
    table = f"Table | {heading} | M_t\n| rpm | N*m\n| 1000 | 100\n| 3000 | 180\n"
    rows = f"Given | n | 1500 | rpm\nFind | M | | N*m\nEquation | M = interp(n; {heading}; M_t)"
    assert silent(table + rows)["M"] == pytest.approx(120)


def test_a_letter_alone_refuses_nothing():
    """T is a kinetic energy here, and no torque."""
    rows = "Given | J | 4 | kg*m^2\n| omega | 10 | rad/s\n| n | 30 | 1/min\nFind | P | | W\n"
    assert values(solve(rows + "Equation | T = J*omega^2/2\n| P = T*n"))["P"] == pytest.approx(100)


# The rows, and what is typed in a slip and in its mend. The mend gives the answer, in silence.
SLIPS = [
    (
        "Given | {0} | (0; 0; 600) | rpm\n| r | (0.2; 0; 0) | m\nFind | v | | m/s\n"
        "Equation | v = norm(cross({0}; r))",
        ("n", "omega"),
        600 * math.tau / 60 * 0.2,
    ),
    (
        "Given | p_1 | 2 | bar\n| t_1 | 10 | °C\n| t_2 | 60 | °C\nFind | p_2 | | bar\n"
        "Equation | p_2/p_1 = {}",
        ("(t_2 + T_0)/(t_1 + T_0)\nGiven | T_0 | 273.15 | K", "t_2/t_1"),
        2 * 333.15 / 283.15,
    ),
    ("Given | N | 90\n| t | 2 | min\nFind | omega | | rpm\nEquation | omega = {}N/t", ("", "2*pi*"), 45),
    (
        "Given | k | 0.1 | N*m/A\n| n | 1200 | rpm\nFind | U | | V\nEquation | U = k*{}n",
        ("", "2*pi*"),
        0.1 * 20 * math.tau,
    ),
    (
        "Given | Q | 30 | L/min\n| A | 0.002 | m^2\nFind | v | | m/s\nEquation | v = Q/({}A)",
        ("60*", ""),
        0.25,
    ),
    (
        "Given | d | 30 | mm\n| gamma | 3 | {}\nFind | P | | mm\nEquation | P = pi*d*tan(gamma)",
        ("", "deg"),
        math.pi * 30 * math.tan(math.radians(3)),
    ),
    (
        "Given | k | 0.5 | {}\n| dT | 30 | K\n| L | 0.2 | m\n| A | 4 | m^2\nFind | Q\n"
        "Equation | Q = k*A*dT/L",
        ("W mK-1", "W/(m*K)"),
        300,
    ),
    ("Given | r | 2 | m\n| phi | {} \nFind | s | | m\nEquation | s = r*phi", ("90", "1.5"), 3),
    ("Given | f | 0.2\n| alpha | {}\nFind | k\nEquation | k = exp(f*alpha)", ("180", "10"), math.exp(2)),
]


@pytest.mark.parametrize(("rows", "typed", "expected"), SLIPS)
def test_a_slip_is_warned_of_and_its_mend_is_not(rows, typed, expected):
    slip, mend = (rows.format(text) for text in typed)
    problem = solve(slip)
    assert problem.warnings or problem.errors
    assert list(silent(mend).values()) == pytest.approx([expected])
