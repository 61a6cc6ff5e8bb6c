"""Builds sums and products of trees as a person would: flat, cancelled, and in the given order."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import assert_never

from reportgen.maths.constructs.cases import is_condition
from reportgen.maths.tree import (
    ONE,
    PI,
    ZERO,
    Add,
    Call,
    Div,
    Expr,
    Measure,
    Mul,
    Neg,
    Num,
    Pi,
    PlusMinus,
    Pow,
    Sym,
    call,
    children,
    map_children,
)


def number(value: Fraction | int) -> Expr:
    """The tree of an integer or a fraction."""
    value = Fraction(value)
    magnitude: Expr = Num(str(abs(value.numerator)))
    if value.denominator != 1:
        magnitude = Div(magnitude, Num(str(value.denominator)))
    return Neg(magnitude) if value < 0 else magnitude


def decimal_digits(value: Fraction) -> str | None:
    """The digits of the number's magnitude, or None if they do not end."""
    text = f"{(Decimal(abs(value.numerator)) / value.denominator).normalize():f}"
    return text if Fraction(text) == abs(value) else None


def decimal(value: Fraction) -> Expr:
    """The number as a decimal if that is exact, else as a fraction: 1 + 0.4 is 1.4, not 7/5."""
    if not (text := decimal_digits(value)):
        return number(value)
    return Neg(Num(text)) if value < 0 else Num(text)


def rational(expr: Expr) -> Fraction | None:
    """The value of a number, of a fraction of numbers, or of their negative."""
    match expr:
        case Num():
            return expr.value
        case Neg(operand) if (value := rational(operand)) is not None:
            return -value
        case Div(top, bottom) if (value := rational(top)) is not None and (divisor := rational(bottom)):
            return value / divisor
    return None


def terms(expr: Expr) -> list[Expr]:
    """The signed terms of a sum. A bracket stays one term."""
    if isinstance(expr, Add):
        return list(expr.terms)
    return [] if expr == ZERO else [expr]


def flip(term: Expr) -> Expr:
    """The term with the other sign. Unlike `negate`, it never looks inside."""
    return term.operand if isinstance(term, Neg) else Neg(term)


def add(parts: Iterable[Expr]) -> Expr:
    """A sum that opens with a positive term if it has one."""
    flat = [term for part in parts for term in terms(part)]
    first = next((at for at, term in enumerate(flat) if not isinstance(term, Neg)), 0)
    if len(flat) < 2:
        return flat[0] if flat else ZERO
    return Add((flat[first], *flat[:first], *flat[first + 1 :]))


def negate(expr: Expr) -> Expr:
    """The negative, with the minus taken into a difference where there is one."""
    if isinstance(expr, Add) and any(isinstance(term, Neg) for term in expr.terms):
        return add(map(flip, expr.terms))
    if isinstance(expr, Mul | Div) and not isinstance(absorbed := product([expr], sign=-1), Neg):
        return absorbed  # -(a - b)*c reads better as (b - a)*c
    return ZERO if expr == ZERO else flip(expr)


def subtract(left: Expr, right: Expr) -> Expr:
    return add([left, *map(flip, terms(right))])


def factors(expr: Expr) -> tuple[int, list[Expr], list[Expr]]:
    """The sign, the factors above the bar, and the factors below it."""
    match expr:
        case Neg(operand):
            sign, above, below = factors(operand)
            return -sign, above, below
        case Mul(parts):
            sign, above, below = 1, [], []
            for part in parts:
                part_sign, part_above, part_below = factors(part)
                sign, above, below = sign * part_sign, above + part_above, below + part_below
            return sign, above, below
        case Div(top, bottom):
            (sign, above, below), (other_sign, under, over) = factors(top), factors(bottom)
            return sign * other_sign, above + over, below + under
    return 1, [] if expr == ONE else [expr], []


def product(above: Iterable[Expr], below: Iterable[Expr] = (), *, sign: int = 1) -> Expr:
    """The product over `below` as one fraction, with like factors merged and numbers in front."""
    whole_sign, top, bottom = factors(Div(Mul(tuple(above)), Mul(tuple(below))))
    sign *= whole_sign
    if ZERO in bottom:
        return Div(_chain(top), ZERO)
    if ZERO in top:
        return ZERO
    coefficient = Fraction(1)
    powers: dict[Expr, int] = {}
    for factor, direction in [(part, 1) for part in top] + [(part, -1) for part in bottom]:
        if _is_count(factor):
            coefficient *= (rational(factor) or Fraction(1)) ** direction
        elif isinstance(factor, Pow) and _is_count(factor.exponent):
            powers[factor.base] = powers.get(factor.base, 0) + direction * int(rational(factor.exponent) or 0)
        else:
            powers[factor] = powers.get(factor, 0) + direction
    top = _side(coefficient.numerator, powers)
    bottom = _side(coefficient.denominator, {base: -n for base, n in powers.items()})
    for side in (top, bottom):
        for at, factor in enumerate(side):
            if sign < 0 and isinstance(factor, Add) and not isinstance(negate(factor), Neg):
                side[at], sign = negate(factor), 1
    result = Div(_chain(top), _chain(bottom)) if bottom else _chain(top)
    return Neg(result) if sign < 0 else result


def _side(count: int, powers: Mapping[Expr, int]) -> list[Expr]:
    """The factors on one side of the bar: the count, and the positive powers."""
    parts = [power(base, Fraction(n)) for base, n in powers.items() if n > 0]
    return sorted(parts if count == 1 else [Num(str(count)), *parts], key=_place)


def divide(top: Expr, bottom: Expr) -> Expr:
    return product([top], [bottom])


def power(base: Expr, exponent: Fraction) -> Expr:
    """The power in its simplest form: a root for 1/2, and a fraction for a negative exponent."""
    if exponent < 0:
        return divide(ONE, power(base, -exponent))
    if exponent == 1 or base in (ZERO, ONE):
        return base
    if exponent == Fraction(1, 2):
        return Call("sqrt", (base,))
    if isinstance(base, Call) and base.name == "sqrt" and exponent and exponent % 2 == 0:
        return power(base.arguments[0], exponent / 2)
    return Pow(base, number(exponent)) if exponent else ONE


def put_in(expr: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    """The expression with the replacements made. A product that gains a fraction is cancelled."""
    if expr in replacements:
        return replacements[expr]
    result = map_children(expr, lambda child: put_in(child, replacements))
    if result == expr or not isinstance(result, Mul | Div | Neg):
        return result
    changed = [new for old, new in zip(children(expr), children(result), strict=True) if old != new]
    return product([result]) if any(isinstance(new, Mul | Div | Neg) for new in changed) else result


def _is_count(expr: Expr) -> bool:
    return isinstance(expr, Num) and expr.text.isdigit() and expr != ZERO


def _place(factor: Expr) -> int:
    """Sort key for factors: numbers, π, symbols and brackets, and then functions."""
    if isinstance(factor, Num):
        return 0
    base = factor.base if isinstance(factor, Pow) else factor
    # A factor after `sin x` would seem to be part of the angle.
    return 1 if base == PI else 3 if isinstance(base, Call) else 2


def _chain(parts: list[Expr]) -> Expr:
    return Mul(tuple(parts)) if len(parts) > 1 else parts[0] if parts else ONE


def degree_in(expr: Expr, variables: Collection[Expr]) -> int | None:
    """0 if it is free of the variables, 1 if it is linear in them, and None otherwise."""
    if expr in variables:
        return 1
    degrees = [degree_in(child, variables) for child in children(expr)]
    if None in degrees:
        return None
    match expr:
        case Sym() | Num() | Measure() | Pi():
            return 0
        case Add() | Neg() | PlusMinus():
            return 1 if any(degrees) else 0
        case Mul():
            return None if degrees.count(1) > 1 else degrees.count(1)
        case Div():
            return None if degrees[1] else degrees[0]
        case Pow() | Call():
            return None if any(degrees) else 0
    assert_never(expr)


def is_literal(expr: Expr) -> bool:
    """Whether it is a plain number, perhaps with a minus."""
    return isinstance(expr.operand if isinstance(expr, Neg) else expr, Num)


def uncancelled(expr: Expr) -> Expr:
    """An expression for the magnitude that this one would have if no terms cancelled."""
    match expr:
        case Neg(operand):
            return uncancelled(operand)
        case Add() | Mul() | Call("if"):
            return map_children(expr, lambda part: part if is_condition(part) else uncancelled(part))
        case Div(top, bottom):
            return Div(uncancelled(top), call("abs", bottom))

    return call("abs", expr)


def expanded_determinant(rows: Sequence[Sequence[Expr]]) -> Expr:
    """The determinant of a square matrix, expanded along its first row."""
    if len(rows) == 1:
        return rows[0][0]
    if any(all(entry == ZERO for entry in row) for row in rows):
        return ZERO

    def minor(column: int) -> Expr:
        return expanded_determinant([(*row[:column], *row[column + 1 :]) for row in rows[1:]])

    return add(
        product([entry, minor(at)], sign=(-1) ** at) for at, entry in enumerate(rows[0]) if entry != ZERO
    )
