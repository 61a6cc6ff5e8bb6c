"""Writes a sum of magnitudes, each with its coefficient, as a person does."""

from collections.abc import Iterable

from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.maths.algebra import add, factors, flip, product, terms
from reportgen.maths.poly import POLY_ZERO, Poly
from reportgen.maths.tree import ZERO, Add, Expr, Neg

WeightedTerm = tuple[Expr, Poly]


def linear_combination(parts: Iterable[WeightedTerm], geometry: Geometry) -> Expr:
    """The sum of each magnitude times its coefficient.

    Zero terms are left out, and sizes with one coefficient share it: (S_1 - S_2)*sin(beta).
    """
    merged: dict[Expr, Poly] = {}
    for magnitude, coefficient in parts:
        magnitude, coefficient = (
            (magnitude.operand, -coefficient) if isinstance(magnitude, Neg) else (magnitude, coefficient)
        )
        merged[magnitude] = merged.get(magnitude, POLY_ZERO) + coefficient
    groups: dict[tuple[Poly, Expr | None], list[Expr]] = {}
    for magnitude, coefficient in merged.items():
        if magnitude != ZERO and not geometry.is_zero(coefficient):
            is_negative = _is_negative(coefficient, geometry)
            plain = -coefficient if is_negative else coefficient
            shares = plain.constant is None and not isinstance(magnitude, Add)
            groups.setdefault((plain, None if shares else magnitude), []).append(
                Neg(magnitude) if is_negative else magnitude
            )
    return add(_times(magnitudes, coefficient) for (coefficient, _), magnitudes in groups.items())


def _is_negative(coefficient: Poly, geometry: Geometry) -> bool:
    """Whether the coefficient is to be written with a minus in front, as the arm in -F*(l - a) is."""
    signs = {value < 0 for value in coefficient.terms.values()}
    return signs.pop() if len(signs) == 1 else geometry.number(coefficient) < 0


def _times(magnitudes: list[Expr], coefficient: Poly) -> Expr:
    """The sum of the magnitudes times their common coefficient."""
    is_negative = all(isinstance(magnitude, Neg) for magnitude in magnitudes)
    magnitude = add(map(flip, magnitudes) if is_negative else magnitudes)
    sign, above, below = factors(coefficient.expr)
    result = product([magnitude, *above], below)
    return Neg(result) if is_negative != (sign < 0) else result


def with_positive_terms(left: Expr, right: Expr) -> tuple[Expr, Expr]:
    """The two sides, both negated if all their terms are negative."""
    if left != right and all(isinstance(term, Neg) for term in terms(left) + terms(right)):
        return add(map(flip, terms(left))), add(map(flip, terms(right)))
    return left, right
