"""The tidiest of a few forms of an expression."""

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

_TOO_LARGE_TO_FACTOR = 260
_TOO_MANY_TERMS = 600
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
    own = (
        1 + 2 * depth
        if isinstance(expr, Div)
        else 0
        if isinstance(expr, Mul | Add)
        else 0.5
        if isinstance(expr, Neg)
        else 1
    )
    if isinstance(expr, Pow):
        return clutter(expr.base, depth) + clutter(expr.exponent) - 0.5
    brackets = (
        0.4 * sum(isinstance(child, Add) for child in children(expr)) * isinstance(expr, Mul | Add | Neg)
    )
    return own + brackets + sum(clutter(child, depth + isinstance(expr, Div)) for child in children(expr))


class Tidier:
    def __init__(self, equations: Sequence[Expr], probe: Probe) -> None:
        self.equations = equations
        self.probe = probe
        self.known: dict[tuple[Expr, float], Expr] = {}

    def bridge(self, source: Expr, hold: Callable[[Expr], bool] = lambda expr: False) -> Bridge:
        return Bridge(Order([source, *self.equations]), self.probe, hold)

    def __call__(self, expr: Expr, margin: float = 1.2) -> Expr:
        """The expression itself, unless another form is shorter by more than `margin`."""
        if (expr, margin) not in self.known:
            best = self._best(self._inside_atoms(expr, margin), margin)
            if best != expr:  # a squared root may have opened up
                best = self._best(best, margin)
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
        if is_plain and not any(isinstance(node, Pow | Neg) for node in walk(expr)) and margin:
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
            yield joined
            if sympy.count_ops(joined) > _TOO_LARGE_TO_FACTOR or _term_count(joined) > _TOO_MANY_TERMS:
                continue
            factored = sympy.factor(joined)
            yield factored
            yield sympy.Mul(
                *(_nested(base) ** n for base, n in (f.as_base_exp() for f in sympy.Mul.make_args(factored)))
            )
            if len(sympy.Add.make_args(expanded := sympy.expand(variant))) <= 4:
                yield expanded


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
    parts = sympy.Add.make_args(polynomial)
    counts = {s: sum(part.has(s) for part in parts) for s in sorted(polynomial.free_symbols, key=str)}
    commonest = max(counts, key=counts.__getitem__, default=None)
    if commonest is None or counts[commonest] < 2 or not polynomial.is_polynomial():
        return polynomial
    having = sympy.factor(sympy.Add(*(part for part in parts if part.has(commonest))))
    inner = sympy.Mul(
        *(_nested(factor) if factor.is_Add else factor for factor in sympy.Mul.make_args(having))
    )
    return inner + _nested(sympy.Add(*(part for part in parts if not part.has(commonest))))


def _trigonometric_variants(expr: Sympy, bridge: Bridge) -> Iterator[Sympy]:
    calls = {tree for symbol in expr.free_symbols if isinstance(tree := bridge.trees[symbol], Call)}
    angles = [node.arguments[0] for node in calls if node.name == "cos"]
    angles = sorted((a for a in angles if calls & {call("sin", a), call("tan", a)}), key=repr)
    if not angles:
        return
    trios = [[bridge.to_sympy(call(name, angle)) for name in ("sin", "cos", "tan")] for angle in angles]
    yield expr.xreplace({sine: tangent * cosine for sine, cosine, tangent in trios})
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
