"""Numbers, symbols, units and prices as textbooks print them."""

import numpy as np
import openpyxl
import pytest

import reportgen
from reportgen.maths.arithmetic import Arithmetic, Undefined, real, vectorised
from reportgen.maths.printers.linear_text import excel
from reportgen.maths.syntax.parser import parse_expression
from reportgen.maths.tree import names
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.systems import base_text
from reportgen.model.text import ValueOf
from reportgen.read.cells.prose import read_prose
from reportgen.read.cells.values import constant, read_options, read_value, tidy_digits
from tests.support.books import solve, values, write_book


@pytest.mark.parametrize(
    ("text", "amount", "unit"),
    [
        ("1.602 176 634", 1.602176634, None),
        ("6,022 140 76 × 10^23", 6.02214076e23, None),
        ("1 234.567 8912 m", 1234.5678912, "m"),
        ("0.025 1/s", 0.025, "1/s"),
        ("$0.12/kWh", 0.12, "$/kWh"),
        ("-$1,500", -1500, "$"),
        ("£1,200.50 per day", 1200.5, "£ per day"),
        ("6,50 Kč/kWh", 6.5, "Kč/kWh"),
        ("1 200,- Kč", 1200, "Kč"),
        ("EUR 5", 5, "EUR"),
        ("5€", 5, "€"),
        ("$0.10..$0.20/kWh", 0.1, "$/kWh"),
        ("50 MPa√m", 50, "MPa√m"),
        ("3 inH2O", 3, "inH2O"),
    ],
)
def test_values(text, amount, unit):
    options, found = read_options(tidy_digits(text, False), (), False)
    assert constant(options[0]) == pytest.approx(amount, rel=1e-12)
    assert (found.text if found else None) == unit


@pytest.mark.parametrize(
    ("spellings", "factor", "base"),
    [
        ("MPa√m|MPa·√m|MPa*sqrt(m)|MPa m^1/2|MPa·m½|MN/m^(3/2)", 1e6, "kg/(m^(1/2)*s^2)"),
        ("inH2O|inH₂O|in H2O|in. w.c.", 249.08891, "kg/(m*s^2)"),
        ("mmH2O|mm v.s.", 9.80665, "kg/(m*s^2)"),
        ("mH2O", 9806.65, "kg/(m*s^2)"),
        ("inHg", 25.4 * 13.5951 * 9.80665, "kg/(m*s^2)"),
        ("therm|therms", 105505585.262, "kg*m^2/s^2"),
        ("acre|acres", 4046.872609874, "m^2"),
        ("$|USD|US$", 1, "$"),
        ("tis. Kč|kCZK", 1000, "Kč"),
        ("€/h|EUR/h", 1 / 3600, "€/s"),
    ],
)
def test_units(spellings, factor, base):
    for unit in map(parse_unit, spellings.split("|")):
        assert (unit.factor, base_text(unit.dimension)) == (pytest.approx(factor, rel=1e-11), base)
        assert parse_unit(base).dimension == unit.dimension


@pytest.mark.parametrize(("text", "given"), [("2 sqrt(m)", "m"), ("2 EUR", "EUR"), ("2 therm", "therm")])
def test_an_expression_of_givens_is_no_unit(text, given):
    value, unit = read_value(text, {given}, False)
    assert (names(value), unit) == ([given], None)


@pytest.mark.parametrize(
    ("text", "symbols"),
    [
        ("R_p0.2/R_{p0.2}", ["R_p0.2"]),
        ("σ_b,max + sigma_{b,max}", ["sigma_b_max"]),
        ("sqrt(T_h,in)*R_p0,2", ["T_h_in", "R_p0_2"]),
        ("max(a_1,b)", ["a_1", "b"]),
        ("max(a_1,min(b,c))", ["a_1", "b", "c"]),
        ("min(sigma_b,max; c)", ["sigma_b_max", "c"]),
    ],
)
def test_marks_in_subscripts(text, symbols):
    assert names(parse_expression(text)) == symbols


def test_a_set_in_running_text_is_no_symbol():
    assert read_prose("{x_1,y}") == ("{x_1,y}",)
    assert read_prose("{x_1,y}", {"x_1_y"}) == (ValueOf("x_1_y"),)


@pytest.mark.parametrize(("exponent", "result"), [("2/3", 4), ("5/3", -32), ("-2/3", 0.25), ("2/6", -2)])
def test_odd_roots(exponent, result):
    power = parse_expression(f"x^({exponent})")
    assert float(Arithmetic().value(power, {"x": real(-8)})) == pytest.approx(result)
    assert vectorised(power)({"x": np.array([-8.0, 8.0])}) == pytest.approx([result, abs(result)])
    assert excel(power, {"x": "B1"}).startswith("ABS(B1)^" if result > 0 else "SIGN(B1)*ABS(B1)^")


@pytest.mark.parametrize("exponent", ["3/2", "1.4"])
def test_other_powers_need_a_positive_base(exponent):
    with pytest.raises(Undefined):
        Arithmetic().value(parse_expression(f"x^({exponent})"), {"x": real(-8)})


def test_a_problem_with_all_of_them():
    rows = """
Text | With {R_p0.2} and {sigma_b,max}.
Given | R_p0.2 | 300 | MPa
| sigma_b,max | 100 | MPa
| q | -8
| c | $0.12/kWh
| E | 50 | kWh
Find | k
| K | | USD
Equation | k = q^(2/3)*R_p0.2/sigma_b,max
| K = c*E"""
    assert values(solve(rows)) == pytest.approx({"k": 12, "K": 6})


def test_currencies_do_not_mix():
    assert solve("Given | a | 1 | €\n| b | 2 | $\nFind | c | | €\nEquation | c = a + b").errors


@pytest.mark.parametrize(
    ("code", "given", "asked", "unit"),
    [
        (r"#,##0.00\ [$Kč-405]", "", "Kč", "Kč"),
        ('_("$"* #,##0.00_)', "", "$", "$"),
        ("[$€-2] 0.00", "€/h", "€/h", "€/h"),
        ('0.00 "Kč"', "", "", ""),  # no currency is typed, so it is a pure number
        ('0.00 "Kč"', "1/h", "1/h", "1/h"),
    ],
)
def test_currency_formats(tmp_path, code, given, asked, unit):
    path = write_book(
        tmp_path / "b.xlsx", f"Given | c | 6.5 | {given}\nFind | K | | {asked}\nEquation | K = 2*c"
    )
    book = openpyxl.load_workbook(path)
    book.active["C2"].number_format = code
    book.save(path)
    (problem,) = reportgen.solve(path).problems
    assert values(problem) == pytest.approx({"K": 13})
    assert problem.answers[0].unit == unit


@pytest.mark.parametrize(("bound", "holds"), [("100 °F", True), ("30 °C", False)])
def test_a_temperature_is_no_multiple_of_a_symbol(bound, holds):
    rows = "Given | F | 10 | N\n| C | 2\n| T | 90 | °F\nFind | G\nEquation | G = C*F"
    assert [each.holds for each in solve(f"{rows}\nVerify | T < {bound}").verdicts] == [holds]
