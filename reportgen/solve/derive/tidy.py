"""Simplification: picks the least cluttered of a few forms of an expression."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from operator import mul
from typing import assert_never

import sympy

from reportgen.maths.algebra import number, power, subtract
from reportgen.maths.constructs.evaluation import is_construct
from reportgen.maths.constructs.scaled import simplified
from reportgen.maths.functions import TABLE
from reportgen.maths.tree import (
    ONE,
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
    Scaled,
    Sym,
    call,
    children,
    leaves,
    map_children,
    size,
    walk,
)
from reportgen.solve.derive.bridge import Bridge, Sympy
from reportgen.solve.derive.factored import Factored, Polynomial, factored, factorise, ring_of
from reportgen.solve.derive.ordering import Order
from reportgen.solve.derive.probe import Probe

_TOO_MANY_TERMS = 60
ALWAYS = -1.0  # a margin at which even a form of equal length is taken: v + v is no longer than 2*v


def clutter(expr: Expr, depth: int = 0) -> float:
    """The size of the expression, with a penalty for nested fractions and for brackets."""
    match expr:
        case Sym() | Num() | Measure() | Pi():
            return 0.3 if expr == ONE else 1
        case Pow(base, exponent):
            return clutter(base, depth) + clutter(exponent) - 0.3
        case Div(top, bottom):
            return 1 + depth + (clutter(top, depth + 1) + clutter(bottom, depth + 1))
        case Add() | Mul() | Neg():
            brackets = 0.3 * sum(isinstance(child, Add) for child in children(expr))
            minus = 0.5 if isinstance(expr, Neg) else 0
            return minus + brackets + sum(clutter(child, depth) for child in children(expr))
        case Call() | PlusMinus():
            return 1 + sum(clutter(child, depth) for child in children(expr))
    assert_never(expr)


class Tidier:
    """Simplifies expressions when called, keeping the user's order of terms and factors."""

    def __init__(self, typed: Sequence[Expr], probe: Probe) -> None:
        self.typed = typed  # the givens and the equations, whose order results follow
        self.probe = probe
        self.known: dict[tuple[Expr, float], Expr] = {}

    def bridge(self, source: Expr, hold: Callable[[Expr], bool] = lambda expr: False) -> Bridge:
        """A converter to sympy whose results follow the order of `source`."""
        return Bridge(Order(source, self.typed), self.probe, hold)

    def __call__(self, expr: Expr, margin: float = 1.2) -> Expr:
        """The expression simplified, if that lowers its clutter by more than `margin`; else unchanged."""
        if (expr, margin) not in self.known:
            best = self._best(self._inside_atoms(expr, margin), margin)
            if best != expr:  # a squared root may have opened up, or a tangent met its inverse
                best = self._best(self._inside_atoms(best, margin), margin)
            self.known[expr, margin] = best
        return self.known[expr, margin]

    def _inside_atoms(self, expr: Expr, margin: float) -> Expr:
        """The expression with the arguments of its functions and powers simplified."""
        if is_construct(expr):
            return expr
        if isinstance(expr, Call | Pow):
            return _undo_inverses(map_children(expr, lambda child: self(child, margin)))
        return map_children(expr, lambda child: self._inside_atoms(child, margin))

    def _best(self, expr: Expr, margin: float) -> Expr:
        """The least cluttered form of the expression, if it beats the typed one by the margin."""
        found = leaves(expr)
        could_cancel = len(set(found)) < len(found) or ZERO in found or ONE in found
        is_plain = not could_cancel and clutter(expr) <= size(expr) + 0.5
        if is_plain and not any(isinstance(node, Pow | Neg) for node in walk(expr)) and margin > 0:
            return expr
        best = min(_forms(expr, self.bridge(expr)), key=clutter, default=expr)
        return best if clutter(best) < clutter(expr) - margin else expr


def _forms(tree: Expr, bridge: Bridge) -> Iterator[Expr]:
    """Equivalent forms of the expression: cancelled, factored and expanded."""
    expr = bridge.to_sympy(tree)
    for variant in dict.fromkeys([expr, *_trigonometric_variants(expr, bridge)]):
        with suppress(ArithmeticError):  # it grew too large, or divides by zero
            yield bridge.to_tree(variant)
            if variant.has(sympy.Add):
                found = factored(variant, ring_of(variant))
                yield _as_tree(found, bridge, _nested)
                if joined := _with_binomials(found):
                    yield _as_tree(joined, bridge, _expanded)
                if 2 < max(map(len, found.powers), default=0) <= 6:
                    yield _as_tree(found, bridge, _expanded)
                if _term_count(variant) <= 4:
                    yield bridge.to_tree(sympy.expand(variant))


def _with_binomials(found: Factored) -> Factored | None:
    """The product with factors joined into a binomial such as 1 - k^4, or None if none can be."""
    powers = dict(found.powers)
    for side in (1, -1):
        brackets = [base for base, exponent in powers.items() if exponent == side and 1 < len(base) <= 3]
        if 1 < len(brackets) <= 3 and len(whole := reduce(mul, brackets)) == 2:
            powers = {base: n for base, n in powers.items() if base not in brackets} | {whole: side}
    return Factored(found.coefficient, powers) if powers != found.powers else None


def _as_tree(found: Factored, bridge: Bridge, write: Callable[[Polynomial, Bridge], Expr]) -> Expr:
    powers = [(write(base, bridge), exponent) for base, exponent in found.powers.items()]
    return bridge.product_of([(number(found.coefficient), 1), *powers])


def _expanded(polynomial: Polynomial, bridge: Bridge) -> Expr:
    """A sympy polynomial as a tree, term by term."""
    trees = [bridge.trees[symbol] for symbol in polynomial.ring.symbols]
    if polynomial.is_generator:
        return trees[int(polynomial.ring.gens.index(polynomial))]
    return bridge.sum_of(
        bridge.product_of(
            [(number(int(c)), 1), *(pair for pair in zip(trees, monomial, strict=True) if pair[1])]
        )
        for monomial, c in polynomial.items()
    )


def _nested(polynomial: Polynomial, bridge: Bridge) -> Expr:
    """The polynomial with its commonest symbol factored out: a*b + a*c + d is a*(b + c) + d."""
    counts = [sum(map(bool, powers)) for powers in zip(*polynomial, strict=True)]
    if max(counts, default=0) < 2:
        return _expanded(polynomial, bridge)
    commonest = counts.index(max(counts))
    having = polynomial.ring.from_dict({m: c for m, c in polynomial.items() if m[commonest]})
    return bridge.sum_of([_as_tree(factorise(having), bridge, _nested), _nested(polynomial - having, bridge)])


def _term_count(expr: Sympy) -> int:
    """An upper bound on the terms that multiplying out would make."""
    if expr.is_Add:
        return sum(map(_term_count, expr.args))
    if expr.is_Pow:
        return int(_term_count(expr.base) ** min(abs(expr.exp), 3))
    return math.prod(map(_term_count, expr.args))


def _trigonometric_variants(expr: Sympy, bridge: Bridge) -> Iterator[Sympy]:
    """The expression in tangents, and with sin^2 replaced by 1 - cos^2."""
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


def _undo_inverses(outer: Expr) -> Expr:
    """Simplifies a function of an inverse: sin(asin x) is x, and cos(asin x) is sqrt(1 - x^2)."""
    if isinstance(outer, Scaled):
        return simplified(outer)
    if not isinstance(outer, Call) or not isinstance(inner := outer.arguments[0], Call):
        return outer
    x, inverse = inner.arguments[0], TABLE[outer.name].inverse
    if inverse and inverse.cancels and inverse.value(x) == inner:
        return x
    if (outer.name, inner.name) in (("cos", "asin"), ("sin", "acos")):
        return call("sqrt", subtract(ONE, power(x, Fraction(2))))
    return outer
