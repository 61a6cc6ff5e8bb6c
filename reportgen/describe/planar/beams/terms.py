"""Functions of x as a lecturer writes them: sums of a size times a power of (x - a)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import factorial

from reportgen.describe.planar.geometry import Geometry
from reportgen.describe.planar.polynomial import Poly
from reportgen.maths import tree
from reportgen.maths.algebra import add, factors, product
from reportgen.maths.tree import ZERO, Expr, Neg, Pow, call


@dataclass(frozen=True)
class Term:
    """size · factor · (x − origin)^power, in the fields from its `station` on."""

    size: Expr
    factor: Poly
    origin: Poly
    power: int
    station: int

    def times(self, arms: Sequence[Expr]) -> Expr:
        """The minus stays in front, so that (x - a) keeps its order."""
        signs, aboves, belows = zip(*map(factors, (self.size, self.factor.expr, *arms)), strict=True)
        result = product([f for part in aboves for f in part], [f for part in belows for f in part])
        return Neg(result) if signs.count(-1) % 2 and result != ZERO else result


Terms = tuple[Term, ...]


def kept(terms: Iterable[Term], geometry: Geometry) -> Terms:
    return tuple(term for term in terms if term.size != ZERO and not geometry.is_zero(term.factor))


def derivative(terms: Terms) -> Terms:
    return tuple(replace(t, factor=t.factor * t.power, power=t.power - 1) for t in terms if t.power)


def integral(terms: Terms) -> Terms:
    return tuple(replace(t, factor=t.factor * Fraction(1, t.power + 1), power=t.power + 1) for t in terms)


def begun(terms: Terms, station: int) -> Terms:
    """Those that count in the field after this station."""
    return tuple(term for term in terms if term.station <= station)


def at_place(terms: Terms, x: Poly) -> Expr:
    arms = {origin: (x - origin).expr for origin in {term.origin for term in terms if term.power}}
    parts = (term.times([arms[term.origin]] * term.power if term.power else []) for term in terms)
    return add(part for part in parts if part != ZERO)


def in_brackets(terms: Terms, x: Poly) -> Expr:
    """For all the fields at once, with Macaulay's brackets. It is only for showing."""

    def written(term: Term) -> Expr:
        bracket = call("macaulay", (x - term.origin).expr) if term.station else x.expr
        if term.power or not term.station:
            return term.times([bracket] * term.power)
        return tree.replace(term.times([bracket]), {bracket: Pow(bracket, ZERO)})

    return add(map(written, terms))


def coefficients(terms: Terms, start: Poly) -> list[Expr]:
    """Of the powers of (x - start), the lowest first."""
    found: list[Expr] = []
    while terms:
        share = Fraction(1, factorial(len(found)))
        found.append(at_place(tuple(replace(t, factor=t.factor * share) for t in terms), start))
        terms = derivative(terms)
    return found
