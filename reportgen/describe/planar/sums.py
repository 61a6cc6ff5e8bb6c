"""Writes a sum of sizes, each with its coefficient, as a person does."""

from collections.abc import Iterable

from reportgen.describe.planar.polynomial import NOTHING, Poly
from reportgen.maths.algebra import add, factors, flip, product
from reportgen.maths.tree import Add, Expr, Neg

Term = tuple[Expr, Poly]


def written(terms: Iterable[Term]) -> Expr:
    """Zero terms are left out, and sizes with one coefficient share it: (S_1 - S_2)*sin(beta)."""
    merged: dict[Expr, Poly] = {}
    for size, coefficient in terms:
        size, coefficient = (size.operand, -coefficient) if isinstance(size, Neg) else (size, coefficient)
        merged[size] = merged.get(size, NOTHING) + coefficient
    groups: dict[tuple[Poly, Expr | None], list[Expr]] = {}
    for size, coefficient in merged.items():
        if coefficient:
            is_negative = isinstance(coefficient.expr, Neg)
            plain = -coefficient if is_negative else coefficient
            shares = plain.constant is None and not isinstance(size, Add)
            groups.setdefault((plain, None if shares else size), []).append(
                Neg(size) if is_negative else size
            )
    return add(_times(sizes, coefficient) for (coefficient, _), sizes in groups.items())


def _times(sizes: list[Expr], coefficient: Poly) -> Expr:
    is_negative = all(isinstance(size, Neg) for size in sizes)
    size = add(map(flip, sizes) if is_negative else sizes)
    sign, above, below = factors(coefficient.expr)
    result = product([size, *above], below)
    if is_negative != (sign < 0):
        return Neg(result)
    return result
