"""Solves equations for whole vectors and complex numbers, by the few moves that hold for them."""

from collections.abc import Collection, Sequence
from itertools import count as counter

from reportgen.maths.algebra import add, degree_in, flip, product, terms
from reportgen.maths.tree import ONE, ZERO, Add, Call, Div, Expr, Mul, Neg, Sym, call, count, names
from reportgen.solve.derive.isolate import undo_arithmetic
from reportgen.solve.derive.working import Working

_CONSTANT = ""
Linear = dict[str, list[Expr]]  # the terms of each unknown's coefficient, and the rest


def solved_for(name: str, left: Expr, right: Expr) -> Expr | None:
    """The formula for the unknown, if it stands once or the equation is linear in it."""
    unknown = Sym(name)
    if count(unknown, right) > count(unknown, left):
        left, right = right, left
    if count(unknown, left, right) == 1 and (formula := _peeled(unknown, left, right)):
        return formula
    for first, second in ((left, right), (right, left)):
        if isinstance(first, Div) and count(unknown, first.bottom):
            left, right = first.top, Mul((second, first.bottom))
    found = coefficients(left, right, [name])
    if not found or found[0] == ZERO:
        return None
    return product([found[1]], [found[0]])


def _peeled(unknown: Sym, side: Expr, other: Expr) -> Expr | None:
    """The unknown from side = other, or None if it stands in any function but `conj`."""
    work = undo_arithmetic(Working(side, other, counter()), unknown, lambda expr: expr)
    match work.left:
        case Sym():
            return work.right
        case Call("conj", (inner,)):
            return _peeled(unknown, inner, call("conj", work.right))
    return None


def coefficients(left: Expr, right: Expr, unknowns: Sequence[str]) -> list[Expr] | None:
    """A row of A x = b: the coefficient of each unknown, and then b. None unless it is linear."""
    zero = Add((left, Neg(right)))
    if degree_in(zero, [Sym(name) for name in unknowns]) is None:
        return None
    found = _linear(zero, unknowns)
    row = [*(found.get(name, []) for name in unknowns), list(map(flip, found.get(_CONSTANT, [])))]
    if sum(1 if isinstance(term, Neg) else -1 for entry in row[:-1] for term in entry) > 0:
        row = [list(map(flip, entry)) for entry in row]
    return list(map(add, row))


def _linear(expr: Expr, unknowns: Collection[str]) -> Linear:
    """The terms of each unknown's coefficient, and the constant terms, of a linear expression."""
    if set(unknowns).isdisjoint(names(expr)):
        return {_CONSTANT: terms(expr)}
    forms = [_linear(child, unknowns) for child in expr.children]
    match expr:
        case Sym(name):
            return {name: [ONE]}
        case Add():
            keys = dict.fromkeys(key for form in forms for key in form)
            return {key: [term for form in forms for term in form.get(key, [])] for key in keys}
        case Mul(factors):
            at = next(at for at, form in enumerate(forms) if set(form) != {_CONSTANT})
            return _scaled(forms[at], [*factors[:at], *factors[at + 1 :]], [])
        case Div(_, bottom):
            return _scaled(forms[0], [], [bottom])
    assert isinstance(expr, Neg)
    return {key: list(map(flip, parts)) for key, parts in forms[0].items()}


def _scaled(form: Linear, above: Sequence[Expr], below: Sequence[Expr]) -> Linear:
    return {
        key: [part for term in parts for part in terms(product([*above, term], below))]
        for key, parts in form.items()
    }
