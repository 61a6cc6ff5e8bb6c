"""Putting values into formulas as by hand, without sympy's reordering."""

from collections.abc import Mapping
from contextlib import suppress
from functools import reduce

from reportgen.maths.algebra import add, factors, flip, number, product, put_in, rational, terms
from reportgen.maths.arithmetic import Arithmetic, Undefined, mp
from reportgen.maths.functions import TABLE
from reportgen.maths.numerics.nodes import at_its_start
from reportgen.maths.tree import (
    ONE,
    ZERO,
    Add,
    Call,
    Div,
    Expr,
    Mul,
    Neg,
    Num,
    Numerical,
    Pow,
    children,
    leaves,
    map_children,
    names,
    walk,
)


def substituted(expr: Expr, values: Mapping[Expr, Expr]) -> Expr:
    return cleaned(put_in(expr, values)) if any(node in values for node in walk(expr)) else expr


def cleaned(expr: Expr) -> Expr:
    """Without the zeros, ones and brackets that a substitution leaves."""
    expr = map_children(expr, cleaned)
    match expr:
        case Numerical():
            return at_its_start(expr) or expr
        case Add(parts):
            opened = [term for part in parts for term in _opened(part)]
            return add(opened) if isinstance(opened[0] if opened else ZERO, Neg) else _sum(opened)
        case Neg(Add(parts)) if any(isinstance(part, Neg) for part in parts):
            return add(map(flip, parts))
        case Mul() | Div() | Neg() if _has_debris(expr):
            return product([expr])
        case Mul(parts) if any(isinstance(part, Neg | Mul) for part in parts):
            return reduce(times, parts)
        case Pow(base, exponent) if (
            base == ONE or exponent == ONE or (base == ZERO and _is_positive(exponent))
        ):
            return base
        case Call(name) if TABLE[name].inverse and all(isinstance(x, Num) for x in leaves(expr)):
            with suppress(Undefined):
                if (value := Arithmetic().value(expr, {})) == mp.nint(value) and abs(value) < 1000:
                    return number(int(value))
    return expr


def _is_positive(exponent: Expr) -> bool:
    value = rational(exponent)
    return value is not None and value > 0


def _sum(parts: list[Expr]) -> Expr:
    return Add(tuple(parts)) if len(parts) > 1 else parts[0] if parts else ZERO


def _opened(term: Expr) -> list[Expr]:
    if isinstance(term, Neg) and isinstance(term.operand, Add) and not names(term.operand):
        return list(map(flip, term.operand.terms))
    return terms(term)


def _has_debris(expr: Expr) -> bool:
    parts = children(expr)
    _, above, below = factors(expr)
    has_one = ONE in (parts[1:] if isinstance(expr, Div) else parts) and not isinstance(expr, Neg)
    has_minus = not isinstance(expr, Mul) and any(isinstance(part, Neg) for part in parts)
    return has_one or has_minus or ZERO in above + below


def times(coefficient: Expr, factor: Expr) -> Expr:
    """With the factor last, and out of the coefficient's fraction."""
    if isinstance(coefficient, Neg):
        return flip(times(coefficient.operand, factor))
    if isinstance(factor, Neg):
        return flip(times(coefficient, factor.operand))
    if ZERO in (coefficient, factor) or ONE in (coefficient, factor):
        return product([coefficient, factor])
    parts = [part.factors if isinstance(part, Mul) else (part,) for part in (coefficient, factor)]
    return Mul((*parts[0], *parts[1]))
