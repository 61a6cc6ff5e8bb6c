"""`Poly` against Python's own arithmetic, on random expressions."""

import math
import random
from fractions import Fraction

import pytest

from reportgen.maths.numerics.floats import value
from reportgen.maths.poly import POLY_ONE, POLY_ZERO, contracted, cos, half_turns, poly, sin, symbol
from reportgen.maths.syntax.parser import parse_expression

NAMES = ("a", "b", "c", "alpha", "beta")


def random_angle(generator, values):
    """A sum of angles and of degrees, as its text and its value."""
    degrees = generator.choice((0, 30, 45, 90, 120, 180, 270, 405))
    first, second = (generator.choice((-1, 0, 1, 2)) for _ in range(2))
    text = f"({first})*alpha + ({second})*beta + {degrees}°"
    return text, first * values["alpha"] + second * values["beta"] + math.radians(degrees)


def random_expression(generator, values, depth):
    """An expression as its text and its value. A divisor is never zero."""
    if depth == 0:
        name, number = generator.choice("abc"), generator.randint(1, 40) / 8
        text, angle = random_angle(generator, values)
        leaves = [(name, values[name]), (str(number), number)]
        return generator.choice(
            [*leaves, (f"sin({text})", math.sin(angle)), (f"cos({text})", math.cos(angle))]
        )
    (one, x), (other, y) = (random_expression(generator, values, generator.randrange(depth)) for _ in "xy")
    return generator.choice(
        [
            (f"({one}) + ({other})", x + y),
            (f"({one}) - ({other})", x - y),
            (f"({one})*({other})", x * y),
            (f"({one})*({other})", x * y),
            (f"({one})^2", x * x),
            (f"({one})/(a + 2*b)", x / (values["a"] + 2 * values["b"])),
            (f"({one})/(3*c)", x / (3 * values["c"])),
        ]
    )


def samples(seed, count):
    generator = random.Random(seed)
    for _ in range(count):
        values = {name: generator.uniform(0.3, 3) for name in NAMES}
        yield generator, values


def drawn(generator, values, depth=3):
    return poly(parse_expression(random_expression(generator, values, depth)[0]))


def test_multiplying_out_and_contracting_keep_the_value():
    for generator, values in samples(1, 300):
        text, expected = random_expression(generator, values, 4)
        expanded = poly(parse_expression(text))
        for form in (expanded, contracted(expanded)):
            assert value(form.expr, values) == pytest.approx(expected, rel=1e-9, abs=1e-9), text


def test_equal_polynomials_are_equal_however_they_came_about():
    for generator, values in samples(2, 100):
        p, q, r = (drawn(generator, values, 2) for _ in range(3))
        assert p * (q + r) == r * p + q * p
        assert hash(p + q) == hash(q + p)
        assert (p + q) - q - p == POLY_ZERO
        assert p + POLY_ONE != p


def test_a_monomial_factor_divides_out():
    for generator, values in samples(3, 100):
        divisor, factor = drawn(generator, values), symbol(generator.choice("abc")) * generator.randint(1, 9)
        if divisor:
            assert (factor * divisor) / divisor == factor


def test_the_addition_theorems_are_found_under_any_factor():
    for generator, values in samples(4, 100):
        a = symbol("alpha") + half_turns(Fraction(generator.randint(-8, 8), 4))
        b = symbol("beta") * generator.choice((-1, 1))
        factor = symbol(generator.choice("abc")) * generator.randint(1, 9)
        assert contracted(factor * (sin(a) * sin(a) + cos(a) * cos(a))) == factor
        joined = contracted(factor * (cos(a) * cos(b) - sin(a) * sin(b)))
        expected = value(factor.expr, values) * math.cos(value(a.expr, values) + value(b.expr, values))
        assert len(joined.terms) == 1
        assert value(joined.expr, values) == pytest.approx(expected)
