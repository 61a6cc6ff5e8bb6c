"""The tidiest of a few forms of an expression."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

import sympy

from reportgen.derive.bridge import Bridge, Sympy
from reportgen.derive.ordering import Order
from reportgen.derive.probe import Probe
from reportgen.notation.algebra import power, subtract
from reportgen.notation.tree import (
    ONE,
    ZERO,
    Add,
    Call,
    Div,
    Expr,
    Mul,
    Neg,
    Pow,
    call,
    children,
    map_children,
    size,
    walk,
)

_MOST_TERMS_TO_FACTOR = 16
_MOST_SYMBOLS_TO_CANCEL = 11
_TOO_MANY_TERMS = 200
_UNDONE_BY = {
    "sin": "asin",
    "cos": "acos",
    "tan": "atan",
    "exp": "ln",
    "ln": "exp",
    "sinh": "asinh",
    "tanh": "atanh",
}


def clutter(expr: Expr, depth: int = 0) -> float:
    """Its size, with a fine for fractions within fractions and for brackets."""
    inner = sum(clutter(child, depth + isinstance(expr, Div)) for child in children(expr))
    brackets = 0.3 * sum(isinstance(child, Add) for child in children(expr))
    match expr:
        case Pow(base, exponent):
            return clutter(base, depth) + clutter(exponent) - 0.3
        case Div():
            return 1 + depth + inner
        case Add() | Mul():
            return brackets + inner
        case Neg():
            return 0.5 + brackets + inner
    return 0.3 if expr == ONE else 1 + inner


class Tidier:
    def __init__(self, equations: Sequence[Expr], probe: Probe) -> None:
        self.equations = equations
        self.probe = probe
        self.known: dict[tuple[Expr, float], Expr] = {}

    def bridge(self, source: Expr, hold: Callable[[Expr], bool] = lambda expr: False) -> Bridge:
        return Bridge(Order(source, self.equations), self.probe, hold)

    def __call__(self, expr: Expr, margin: float = 1.2) -> Expr:
        """The expression itself, unless another form is shorter by more than `margin`."""
        if (expr, margin) not in self.known:
            best = self._best(self._inside_atoms(expr, margin), margin)
            if best != expr:  # a squared root may have opened up, or a tangent met its inverse
                best = self._best(self._inside_atoms(best, margin), margin)
            self.known[expr, margin] = best
        return self.known[expr, margin]

    def _inside_atoms(self, expr: Expr, margin: float) -> Expr:
        if isinstance(expr, Call):
            return _undo_inverses(
                Call(expr.name, tuple(self(argument, margin) for argument in expr.arguments))
            )
        if isinstance(expr, Pow):
            return Pow(self(expr.base, margin), self(expr.exponent, margin))
        return map_children(expr, lambda child: self._inside_atoms(child, margin))

    def _best(self, expr: Expr, margin: float) -> Expr:
        leaves = [node for node in walk(expr) if not children(node)]
        is_plain = (
            len(set(leaves)) == len(leaves)
            and clutter(expr) <= size(expr) + 0.5
            and not {ZERO, ONE} & set(leaves)
        )
        if is_plain and not any(isinstance(node, Pow | Neg) for node in walk(expr)) and margin > 0:
            return expr
        bridge = self.bridge(expr)
        best = expr
        with suppress(ArithmeticError):
            best = min(map(bridge.to_tree, self._forms(bridge.to_sympy(expr), bridge)), key=clutter)
        return best if clutter(best) < clutter(expr) - margin else expr

    def _forms(self, expr: Sympy, bridge: Bridge) -> Iterator[Sympy]:
        yield expr
        if not expr.free_symbols:
            return
        for variant in (expr, *_trigonometric_variants(expr, bridge)):
            joined = sympy.together(variant)
            yield from (variant, joined)
            if _term_count(joined) > _TOO_MANY_TERMS:
                continue
            top, bottom = map(_factored, _cancelled(joined))
            yield top / bottom
            yield _nested(top) / _nested(bottom)
            if _term_count(variant) <= 4:
                yield sympy.expand(variant)


def _cancelled(expr: Sympy) -> tuple[Sympy, Sympy]:
    """Numerator and denominator. Sparse polynomials make this many times faster than `sympy.cancel`."""
    if expr.has(sympy.zoo, sympy.nan) or not expr.free_symbols:
        return expr, sympy.S.One
    if len(expr.free_symbols) > _MOST_SYMBOLS_TO_CANCEL:  # the time of a gcd is exponential in them
        top, bottom = (
            sympy.Mul(*(_factored(sympy.expand(base)) ** n for base, n in part.as_powers_dict().items()))
            for part in sympy.fraction(expr)
        )
        return top, bottom
    fraction = sympy.QQ.frac_field(*sorted(expr.free_symbols, key=str)).from_sympy(expr)
    return fraction.numer.as_expr(), fraction.denom.as_expr()


def _factored(polynomial: Sympy) -> Sympy:
    """Factoring a long polynomial in many symbols takes seconds, and seldom finds anything."""
    common = sympy.factor_terms(polynomial)
    parts = sympy.Mul.make_args(common)
    return sympy.Mul(*(sympy.factor(part) if _may_factor(part) else part for part in parts))


def _may_factor(total: Sympy) -> bool:
    if not total.is_Add or len(total.args) > _MOST_TERMS_TO_FACTOR or len(total.free_symbols) > 10:
        return False
    # If a symbol stands in one term only, and not as a power, nothing but a monomial divides them all.
    return all(
        sum(term.has(s) for term in total.args) > 1 or total.has(s**2, s**3, s**4) for s in total.free_symbols
    )


def _term_count(expr: Sympy) -> int:
    """An upper bound on the terms that multiplying out would make."""
    if expr.is_Add:
        return sum(map(_term_count, expr.args))
    if expr.is_Pow:
        return int(_term_count(expr.base) ** min(abs(expr.exp), 3))
    counts = [1, 1]
    for factor in expr.args:
        counts[bool(factor.is_Pow and factor.exp < 0)] *= _term_count(factor)
    return max(counts)


def _nested(polynomial: Sympy) -> Sympy:
    """Take the commonest symbol out of the terms that have it: a*b + a*c + d is a*(b + c) + d."""
    if polynomial.is_Mul:
        return sympy.Mul(*map(_nested, polynomial.args))
    parts = sympy.Add.make_args(polynomial)
    counts = Counter(symbol for part in parts for symbol in sorted(part.free_symbols, key=str))
    if not counts or counts.most_common(1)[0][1] < 2:
        return polynomial
    commonest = counts.most_common(1)[0][0]
    having = sympy.Add(*(part for part in parts if part.has(commonest)))
    return _nested(_factored(having)) + _nested(polynomial - having)


def _trigonometric_variants(expr: Sympy, bridge: Bridge) -> Iterator[Sympy]:
    calls = {tree for symbol in expr.free_symbols if isinstance(tree := bridge.trees[symbol], Call)}
    angles = [node.arguments[0] for node in calls if node.name == "cos"]
    angles = sorted((a for a in angles if calls & {call("sin", a), call("tan", a)}), key=repr)
    if not angles:
        return
    trios = [[bridge.to_sympy(call(name, angle)) for name in ("sin", "cos", "tan")] for angle in angles]
    in_tangents = expr
    for sine, cosine, tangent in trios:  # only where that gets rid of the cosine too
        attempt = in_tangents.xreplace({sine: tangent * cosine})
        attempt = sympy.together(attempt) if attempt.has(cosine) else attempt
        in_tangents = in_tangents if attempt.has(cosine) else attempt
    yield in_tangents
    plain = sympy.together(expr.xreplace({tangent: sine / cosine for sine, cosine, tangent in trios}))
    if _term_count(plain) <= _TOO_MANY_TERMS:
        squares = {sine**2: 1 - cosine**2 for sine, cosine, _ in trios}
        top, bottom = (sympy.expand(sympy.expand(part).subs(squares)) for part in sympy.fraction(plain))
        yield top / bottom


def _undo_inverses(outer: Call) -> Expr:
    """sin(asin x) is x, and cos(asin x) is sqrt(1 - x^2)."""
    inner = outer.arguments[0]
    if not isinstance(inner, Call):
        return outer
    x = inner.arguments[0]
    if _UNDONE_BY.get(outer.name) == inner.name:
        return x
    if (outer.name, inner.name) in (("cos", "asin"), ("sin", "acos")):
        return call("sqrt", subtract(ONE, power(x, Fraction(2))))
    return outer
