"""Writes a sum of sizes, each with its coefficient, as a person does."""

from collections.abc import Iterable

from reportgen.describe.planar.geometry import Geometry
from reportgen.describe.planar.polynomial import NOTHING, Poly
from reportgen.maths.algebra import add, factors, flip, product, terms
from reportgen.maths.tree import ZERO, Add, Expr, Neg

Term = tuple[Expr, Poly]


def written(parts: Iterable[Term], geometry: Geometry) -> Expr:
    """Zero terms are left out, and sizes with one coefficient share it: (S_1 - S_2)*sin(beta)."""
    merged: dict[Expr, Poly] = {}
    for size, coefficient in parts:
        size, coefficient = (size.operand, -coefficient) if isinstance(size, Neg) else (size, coefficient)
        merged[size] = merged.get(size, NOTHING) + coefficient
    groups: dict[tuple[Poly, Expr | None], list[Expr]] = {}
    for size, coefficient in merged.items():
        if size != ZERO and not geometry.is_zero(coefficient):
            is_negative = _is_negative(coefficient, geometry)
            plain = -coefficient if is_negative else coefficient
            shares = plain.constant is None and not isinstance(size, Add)
            groups.setdefault((plain, None if shares else size), []).append(
                Neg(size) if is_negative else size
            )
    return add(_times(sizes, coefficient) for (coefficient, _), sizes in groups.items())


def _is_negative(coefficient: Poly, geometry: Geometry) -> bool:
    """A difference is written so that it is positive, as an arm is: -F*(l - a)."""
    signs = {value < 0 for value in coefficient.terms.values()}
    return signs.pop() if len(signs) == 1 else geometry.number(coefficient) < 0


def _times(sizes: list[Expr], coefficient: Poly) -> Expr:
    is_negative = all(isinstance(size, Neg) for size in sizes)
    size = add(map(flip, sizes) if is_negative else sizes)
    sign, above, below = factors(coefficient.expr)
    result = product([size, *above], below)
    return Neg(result) if is_negative != (sign < 0) else result


def both_sides(left: Expr, right: Expr) -> tuple[Expr, Expr]:
    """With the other sign, if all the terms are negative."""
    if left != right and all(isinstance(term, Neg) for term in terms(left) + terms(right)):
        return add(map(flip, terms(left))), add(map(flip, terms(right)))
    return left, right
