"""Floats in place of 60 digits: values, and gradients against central differences."""

import math
import random

import pytest

from reportgen.maths.numerics.floats import value, value_and_gradient
from reportgen.maths.syntax.parser import parse_expression


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("-(2 + 3*4)/7", -2),
        ("2^0.5*sqrt(2)*pi", 2 * math.pi),
        ("sin(30°) + cos(60°) + tan(45°)", 2),
        ("asin(1) + acos(0) + atan(1)*exp(0)", 1.25 * math.pi),
        ("(-8)^(1/3)", -2),
        ("max(1; 2) + if(1 < 2; 3; 4)", 5),
    ],
)
def test_it_gives_what_a_calculator_gives(text, expected):
    assert value(parse_expression(text), {}) == pytest.approx(expected)


@pytest.mark.parametrize("text", ["1/0", "sqrt(-1)", "sqrt(-0.5)", "ln(-2)", "if(1 > 2; 3)"])
def test_what_has_no_real_value_is_nan(text):
    assert math.isnan(value(parse_expression(text), {}))


def test_a_symbol_without_a_value_is_a_fault_of_the_caller():
    with pytest.raises(KeyError):
        value(parse_expression("x + 1"), {})


def random_function(generator, depth):
    """Its text, and a Python function of x and y that is positive."""
    if not depth:
        return generator.choice([("x", lambda x, y: x), ("y", lambda x, y: y), ("1.5", lambda x, y: 1.5)])
    (a, f), (b, g) = (random_function(generator, depth - 1) for _ in "ab")
    return generator.choice(
        [
            (f"({a} + {b})", lambda *at: f(*at) + g(*at)),
            (f"({a}*{b})", lambda *at: f(*at) * g(*at)),
            (f"({a}/{b})", lambda *at: f(*at) / g(*at)),
            (f"(2 - sin({a})*cos({b}))", lambda *at: 2 - math.sin(f(*at)) * math.cos(g(*at))),
            (f"sqrt({a})^atan({b})", lambda *at: math.sqrt(f(*at)) ** math.atan(g(*at))),
            (f"if(x < y; {a}; {b})", lambda x, y: f(x, y) if x < y else g(x, y)),
        ]
    )


@pytest.mark.slow
def test_random_gradients():
    generator, step = random.Random(1), 1e-6
    for _ in range(300):
        text, function = random_function(generator, 3)
        x, y = generator.uniform(0.5, 2), generator.uniform(0.5, 2)
        found, gradient = value_and_gradient(parse_expression(text), {"x": x, "y": y}, "xy")
        by_x = (function(x + step, y) - function(x - step, y)) / (2 * step)
        by_y = (function(x, y + step) - function(x, y - step)) / (2 * step)
        expected = pytest.approx([function(x, y), by_x, by_y], rel=1e-5, abs=1e-6)
        assert [found, gradient.get("x", 0), gradient.get("y", 0)] == expected, text
