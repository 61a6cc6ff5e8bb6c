"""Solves equations for whole vectors and complex numbers, by the few moves that hold for them."""

from collections.abc import Collection, Sequence

from reportgen.maths.algebra import add, flip, negate, product, subtract, terms
from reportgen.maths.tree import ONE, ZERO, Add, Call, Div, Expr, Mul, Neg, Sym, call, count, names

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
    if side == unknown:
        return other
    inner = next(child for child in side.children if count(unknown, child))
    rest = [child for child in side.children if child is not inner]
    match side:
        case Neg():
            other = negate(other)
        case Add():
            other = subtract(other, add(rest))
        case Mul():
            other = product([other], rest)
        case Div(top, bottom):
            other = product([other, bottom]) if inner is top else product([top], [other])
        case Call("conj"):
            other = call("conj", other)
        case _:
            return None
    return _peeled(unknown, inner, other)


def coefficients(left: Expr, right: Expr, unknowns: Sequence[str]) -> list[Expr] | None:
    """A row of A x = b: the coefficient of each unknown, and then b. None unless it is linear."""
    found = _linear(Add((left, Neg(right))), unknowns)
    if found is None:
        return None
    row = [*(found.get(name, []) for name in unknowns), list(map(flip, found.get(_CONSTANT, [])))]
    if sum(1 if isinstance(term, Neg) else -1 for entry in row[:-1] for term in entry) > 0:
        row = [list(map(flip, entry)) for entry in row]
    return list(map(add, row))


def _linear(expr: Expr, unknowns: Collection[str]) -> Linear | None:
    if not any(name in unknowns for name in names(expr)):
        return {_CONSTANT: terms(expr)}
    if isinstance(expr, Sym):
        return {expr.name: [ONE]}
    inner = [_linear(child, unknowns) for child in expr.children]
    forms = [form for form in inner if form is not None]
    varying = [at for at, form in enumerate(forms) if set(form) != {_CONSTANT}]
    if len(forms) < len(inner):
        return None
    match expr:
        case Add():
            keys = dict.fromkeys(key for form in forms for key in form)
            return {key: [term for form in forms for term in form.get(key, [])] for key in keys}
        case Neg():
            return {key: list(map(flip, parts)) for key, parts in forms[0].items()}
        case Mul(factors) if len(varying) == 1:
            others = [factor for at, factor in enumerate(factors) if at != varying[0]]
            return _scaled(forms[varying[0]], others, [])
        case Div(_, bottom) if varying == [0]:
            return _scaled(forms[0], [], [bottom])
    return None


def _scaled(form: Linear, above: Sequence[Expr], below: Sequence[Expr]) -> Linear:
    return {
        key: [part for term in parts for part in terms(product([*above, term], below))]
        for key, parts in form.items()
    }


def expanded_determinant(rows: Sequence[Sequence[Expr]]) -> Expr:
    """Along the first row."""
    if len(rows) == 1:
        return rows[0][0]
    minors = [
        expanded_determinant([(*row[:at], *row[at + 1 :]) for row in rows[1:]]) for at in range(len(rows))
    ]
    return add(product([entry, minors[at]], sign=(-1) ** at) for at, entry in enumerate(rows[0]))
