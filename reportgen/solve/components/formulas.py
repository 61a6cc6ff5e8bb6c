"""The components of products, quotients and powers, in those of their operands."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import Literal

from reportgen.maths.algebra import add, flip, product, rational, subtract, terms
from reportgen.maths.tree import (
    ONE,
    TWO,
    ZERO,
    Div,
    Expr,
    Neg,
    Pow,
    call,
)

Kind = Literal["real", "vector", "complex"]
_MOST_FACTORS = 3  # a higher power is taken in polar form


@dataclass(frozen=True)
class Split:
    """An expression's kind and its real components."""

    kind: Kind
    parts: tuple[Expr, ...]

    @property
    def pair(self) -> tuple[Expr, Expr]:
        """The real and the imaginary part of a number."""
        return self.parts[0], self.parts[1] if self.kind == "complex" else ZERO


def as_real(expr: Expr) -> Split:
    return Split("real", (expr,))


def as_complex(real: Expr, imaginary: Expr) -> Split:
    return Split("complex", (real, imaginary))


def times(*factors: Expr) -> Expr:
    return product(factors)


def minus(expr: Expr) -> Expr:
    return add(map(flip, terms(expr)))


def _squares(parts: Sequence[Expr]) -> Expr:
    unsigned = [part.operand if isinstance(part, Neg) else part for part in parts if part != ZERO]
    return add(ONE if part == ONE else Pow(part, TWO) for part in unsigned)


def magnitude_of(parts: Sequence[Expr]) -> Expr:
    """The magnitude of a vector or a complex number, from its components."""
    present = [part for part in parts if part != ZERO]
    if len(present) > 1:
        return call("sqrt", _squares(present))
    return present[0] if present == [ONE] else call("abs", present[0]) if present else ZERO


def from_polar(magnitude: Expr, angle: Expr) -> Split:
    """The complex number with this magnitude and angle."""
    if angle == ZERO:
        return as_complex(magnitude, ZERO)
    return as_complex(times(magnitude, call("cos", angle)), times(magnitude, call("sin", angle)))


def cross_of(factors: Sequence[Sequence[Expr]], multiply: Callable[..., Expr] = times) -> list[Expr]:
    """The components of a cross product; of two vectors in a plane, only the z component."""
    a, b = factors
    pairs = [(1, 2), (2, 0), (0, 1)] if len(a) == 3 else [(0, 1)]
    return [subtract(multiply(a[m], b[n]), multiply(a[n], b[m])) for m, n in pairs]


def multiplied(first: Split, second: Split) -> Split:
    if first.kind == second.kind == "real":
        return as_real(times(*first.parts, *second.parts))
    (a, b), (c, d) = first.pair, second.pair
    return as_complex(subtract(times(a, c), times(b, d)), add([times(a, d), times(b, c)]))


def divided(top: Split, bottom: Split) -> Split:
    """The real and imaginary parts of a complex quotient."""
    (a, b), (c, d) = top.pair, bottom.pair
    if d == ZERO:
        return as_complex(product([a], [c]), product([b], [c]))
    if c == ZERO:
        return as_complex(product([b], [d]), product([a], [d], sign=-1))
    real, imaginary = multiplied(top, as_complex(c, minus(d))).pair
    return as_complex(product([real], [_squares((c, d))]), product([imaginary], [_squares((c, d))]))


def raised(base: Split, exponent: Expr, typed: Expr) -> Split:
    """The parts of a complex power: by multiplying for a small integer, and else in polar form."""
    power = rational(typed)
    if power and power.denominator == 1 and abs(power) <= _MOST_FACTORS:
        whole = reduce(multiplied, [base] * abs(power.numerator))
        return whole if power > 0 else divided(as_real(ONE), whole)
    a, b = base.pair
    magnitude = magnitude_of((a, b))
    magnitude = call("sqrt", magnitude) if typed == Div(ONE, TWO) else Pow(magnitude, exponent)
    return from_polar(magnitude, times(exponent, call("atan2", b, a)))
