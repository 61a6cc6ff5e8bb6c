"""Floats in place of 60 digits, for numbers alone."""

import math

import pytest

from reportgen.maths.calculator import as_float
from reportgen.maths.parser import parse_expression


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-(2 + 3*4)/7", -2),
        ("2^0.5*sqrt(2)*pi", 2 * math.pi),
        ("sin(30°) + cos(60°) + tan(45°)", 2),
        ("asin(1) + acos(0) + atan(1)*exp(0)", 1.25 * math.pi),
    ],
)
def test_it_gives_what_a_calculator_gives(text, expected):
    assert as_float(parse_expression(text)) == pytest.approx(expected)


@pytest.mark.parametrize("text", ["1/0", "sqrt(-1)", "(-8)^(1/3)", "exp(1000)", "max(1; 2)", "x + 1"])
def test_what_it_cannot_work_out_is_left_to_the_precise_arithmetic(text):
    assert math.isnan(as_float(parse_expression(text)))
