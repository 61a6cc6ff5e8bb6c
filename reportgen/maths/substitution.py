"""Substitutes values into formulas, and drops the zeros and ones that result, keeping the typed order."""

from collections.abc import Mapping, Sequence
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
    """The expression with the values put in, and then cleaned."""
    return cleaned(put_in(expr, values)) if any(node in values for node in walk(expr)) else expr


def cleaned(expr: Expr) -> Expr:
    """The expression without the zeros, ones and brackets that a substitution leaves."""
    expr = map_children(expr, cleaned)
    match expr:
        case Numerical():
            return at_its_start(expr) or expr
        case Add(parts):
            return _flattened(parts)
        case Neg(Add(parts)) if any(isinstance(part, Neg) for part in parts):
            return add(map(flip, parts))
        case Mul() | Div() | Neg() if _has_trivial_factor(expr):
            return product([expr])
        case Mul(parts) if any(isinstance(part, Neg | Mul) for part in parts):
            return reduce(times, parts)
        case Pow(base, exponent) if ONE in (base, exponent) or (base == ZERO and _is_positive(exponent)):
            return base
        case Call():
            return _integer_value(expr) or expr
    return expr


def _flattened(parts: Sequence[Expr]) -> Expr:
    """The sum without its zeros and its inner brackets."""
    opened = [term for part in parts for term in _opened(part)]
    return add(opened) if opened and isinstance(opened[0], Neg) else _sum(opened)


def _integer_value(node: Call) -> Expr | None:
    """The value of an elementary function of plain numbers, if it is a small integer: cos(0) is 1."""
    if TABLE[node.name].inverse and all(isinstance(leaf, Num) for leaf in leaves(node)):
        with suppress(Undefined):
            if (value := Arithmetic().value(node, {})) == mp.nint(value) and abs(value) < 1000:
                return number(int(value))
    return None


def _is_positive(exponent: Expr) -> bool:
    value = rational(exponent)
    return value is not None and value > 0


def _sum(parts: list[Expr]) -> Expr:
    return Add(tuple(parts)) if len(parts) > 1 else parts[0] if parts else ZERO


def _opened(term: Expr) -> list[Expr]:
    if isinstance(term, Neg) and isinstance(term.operand, Add) and not names(term.operand):
        return list(map(flip, term.operand.terms))
    return terms(term)


def _has_trivial_factor(expr: Expr) -> bool:
    """Whether the product has a factor 0 or 1, or a minus inside."""
    parts = children(expr)
    _, above, below = factors(expr)
    has_one = ONE in (parts[1:] if isinstance(expr, Div) else parts) and not isinstance(expr, Neg)
    has_minus = not isinstance(expr, Mul) and any(isinstance(part, Neg) for part in parts)
    return has_one or has_minus or ZERO in above + below


def times(coefficient: Expr, factor: Expr) -> Expr:
    """The product, with the factor last and outside the coefficient's fraction."""
    if isinstance(coefficient, Neg):
        return flip(times(coefficient.operand, factor))
    if isinstance(factor, Neg):
        return flip(times(coefficient, factor.operand))
    if ZERO in (coefficient, factor) or ONE in (coefficient, factor):
        return product([coefficient, factor])
    parts = [part.factors if isinstance(part, Mul) else (part,) for part in (coefficient, factor)]
    return Mul((*parts[0], *parts[1]))
