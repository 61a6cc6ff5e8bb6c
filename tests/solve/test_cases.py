import math

import pytest

from reportgen.maths.syntax.parser import parse_expression
from tests.support.books import compose_page, page_lines, solve, values
from tests.support.classroom import messages

STRUT = """
Given | d | 0.625 | in
| E | 30000 | ksi
| S_y | 42 | ksi
{}
Equation | lambda = 4*L/d
| C_c = sqrt(2*pi^2*E/S_y)
| P = pi*d^2/4*if(lambda > C_c; pi^2*E/lambda^2; S_y*(1 - lambda^2/(2*C_c^2)))
"""
PIPE = """
Given | dp | {} | kPa
| L | 12 | m
| d | 25 | mm
| rho | 860 | kg/m^3
| nu | 12 | mm^2/s
Find | v | | m/s
Equation | Re = v*d/nu
| f = if(Re < 2300; 64/Re; 0.316/Re^0.25)
| dp = f*L/d*rho*v^2/2
"""


def critical_load(length):
    area, slenderness = math.pi * 0.625**2 / 4, 4 * length / 0.625
    euler = math.pi**2 * 30e6 / slenderness**2
    return area * (euler if euler < 21e3 else 42e3 - 42e3**2 / (4 * euler))


def velocity(kilopascals):
    """None in the jump between the two laws."""
    laminar = 1e3 * kilopascals * 0.025**2 / (32 * 860 * 12e-6 * 12)
    turbulent = (2e3 * kilopascals * 0.025**1.25 / (0.316 * 12e-6**0.25 * 12 * 860)) ** (4 / 7)
    limit = 2300 * 12e-6 / 0.025
    return laminar if laminar < limit else turbulent if turbulent >= limit else None


@pytest.mark.parametrize("length", [12, 30])
def test_a_strut_takes_its_own_formula_both_ways(length):
    load = critical_load(length)
    forward = solve(STRUT.format(f"| L | {length} | in\nFind | P | | lbf"))
    backward = solve(STRUT.format(f"| P | {load:.12g} | lbf\nFind | L | | in"))
    assert values(forward)["P"] == pytest.approx(load)
    assert values(backward)["L"] == pytest.approx(length)
    assert not forward.warnings + backward.warnings


def test_the_page_tests_the_condition_and_goes_on_with_one_case():
    lines = page_lines(compose_page(STRUT.format("| L | 12 | in\nFind | P | | lbf")))
    assert any("{" in line and "otherwise" in line for line in lines)
    (at,) = (at for at, line in enumerate(lines) if "applies" in line)
    assert "λ = 76.8 ≤ C_c = 118.7" in lines[at]
    assert not any("otherwise" in line for line in lines[at:])


@pytest.mark.parametrize(("pressure", "assumed"), [(3, "Re < 2300"), (40, "Re ≥ 2300")])
def test_a_condition_on_the_unknown_is_assumed_and_confirmed(pressure, assumed):
    assert values(solve(PIPE.format(pressure)))["v"] == pytest.approx(velocity(pressure))
    text = "\n".join(page_lines(compose_page(PIPE.format(pressure))))
    assert text.index(f"Assume {assumed}") < text.index("confirms the assumption")
    assert "numerically" not in text


@pytest.mark.parametrize(("language", "words"), [("cs", "Předpokládáme"), ("sk", "Predpokladáme")])
def test_cases_are_worded_in_each_language(language, words):
    text = "\n".join(page_lines(compose_page(PIPE.format(40), language)))
    assert words in text
    assert "otherwise" not in text


def test_two_cases_that_hold_draw_a_warning_until_one_is_required():
    text = "Given | y | 3\nFind | x\nEquation | y = if(x < 4; x; x - 2)"
    assert "x = 5" in messages(solve(text).warnings)
    chosen = solve(text + "\nRequire | x >= 4")
    assert (values(chosen), chosen.warnings) == ({"x": 5}, ())


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("ceil(a/b)", 3),  # 2.1/0.7 is a hair above 3 in floats
        ("floor(0.3/0.1)*a", 6.3),
        ("ceil(a; b)", 2.1),
        ("ceil(a + 1e-7; b)", 2.8),
        ("floor(-a; 0.5)", -2.5),
        ("round(-a - 0.4)", -3),
        ("round(a; 2)", 2),
        ("ROUND(a/9; 2)", 0.23),
        ("ROUNDUP(-a,0)", -3),
        ("ROUNDDOWN(1000*a*b; -2)", 1400),
        ("INT(-a) + MOD(a; 2)", -2.9),
        ("SUM(a; b) + SIGN(b - a)", 1.8),
        ("LOG(8,2) + ceil (a; 2) + IF(AND(a>1,b>1),1,0)", 7),
        ("POWER(a; 2)*PI()", 4.41 * math.pi),
        ("SIN(RADIANS(100*a))", -0.5),
        ("SIN(RADIANS(alpha)) + COS(RADIANS(2*alpha))*a", 1.55),
        ("DEGREES(ATAN(a/a))", 45),
        ("IF(a<2,1,IF(a<3,2,3))", 2),
        ("IFS(a < 2; 1; TRUE; 5)", 5),
        ("if(3*b <= a; 1; 0)", 1),
        ("if(AND(a > 2; NOT(b > 1)) or b = 5; 1; 0)", 1),
        ("if(0 < a < 1; ln(1 - a); integer(a/b); 7; 0)", 7),
        ("if(alpha > 25°; a; b)", 2.1),
        ("if(n > 1400 rpm and T < 25 °C; a; b)", 2.1),
        ("if(n > 1600 rpm or T < 15 °C; a; b)", 0.7),
        ("if(1000*a > 1000; a; b)", 2.1),
    ],
)
def test_values(formula, expected):
    givens = "Given | a | 2.1\n| b | 0.7\n| alpha | 30 | deg\n| n | 1500 | rpm\n| T | 20 | °C"
    problem = solve(f"{givens}\nFind | y\nEquation | y = {formula}")
    assert values(problem)["y"] == pytest.approx(expected)
    assert not problem.warnings


def test_steps_and_values_with_units():
    problem = solve("""
    Given | t | 7.3 | mm
    | n | 1432 | rpm
    | m | 2 | kg
    Find | s | | mm
    | L | | m
    | n_2 | | rpm
    | n_3 | | rpm
    | phi | | deg
    Equation | s = ceil(t; 0.5 mm) + if(t < 1 cm; 2 mm; 0)
    | L = ceil(t; 0.5 (m))
    | n_2 = round(n; 50 rpm)
    | n_3 = if(m > 1 kg; 960 rpm; n)
    | phi = ROUND(DEGREES(ATAN(0.75)); 1)
    """)
    assert values(problem) == pytest.approx({"s": 9.5, "L": 0.5, "n_2": 1450, "n_3": 960, "phi": 36.9})


def test_a_czech_decimal_comma_in_a_rounding_is_no_separator():
    problem = solve("Jazyk | cs\nProblem | p\nGiven | a | 4\nFind | y\nEquation | y = ceil(1,2*a)")
    assert values(problem) == {"y": 5}


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (PIPE.format(9), "B9: No case holds"),
        ("Given | a | 5\nFind | y\nEquation | y = if(a < 1; 1; a < 2; 2)", "B4: No case applies"),
        ("Given | a | 5\nFind | y\nEquation | y = if(a; 1; 2)", "needs a condition"),
        ("Given | a | 5\nFind | y\nEquation | y = (a > 1)*2", "where a value belongs"),
        ("Given | a | 5 | m\nFind | y\nEquation | y = if(a > 1 kg; 1; 2)", "units do not agree"),
        ("Given | z | 8\nFind | F\nEquation | z = ceil(F/7)", "whole range of F"),
        ("Given | y | 2.9\nFind | x\nEquation | y = x + ceil(x)", "No real solution"),  # only a jump
        ("Given | t | 7.3 | mm\nFind | s\nEquation | s = ceil(t)", "ceil(t; 1 mm)"),
        ("Given | t | 7.3 | mm\nFind | s\nEquation | s = ROUNDUP(t; 1)", "ceil(t; 1 mm)"),
        ("Given | a | 31.2 | deg\nFind | b\nEquation | b = floor(a)", "floor(a; 1 deg)"),
        ("Given | T | 23 | °C\nFind | T_2 | | °C\nEquation | T_2 = ceil(T; 5 °C)", "absolute zero"),
        ("Given | a | 5\nFind | y\nEquation | y = round(a; 0)", "must be positive"),
        ("Given | a | 5\nFind | y\nEquation | y = ceil(a/2,5)", "decimal mark"),
        ("Given | a\n| y\nFind | x\nEquation | y = if(x < a; x; 2*x - a)", "needs a number"),
    ],
)
def test_faults(text, words):
    assert words in messages(solve(text).errors)


@pytest.mark.parametrize("name", ["IF", "OR", "sum ", "round ", "power ", "lookup "])
def test_a_product_that_was_read_before_still_is_one(name):
    assert parse_expression(f"{name}(1,5 + b)") == parse_expression(f"{name}*(1.5 + b)")
