"""Functions of x as a lecturer writes them: sums of a magnitude times a power of (x - a)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from math import factorial

from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.maths import tree
from reportgen.maths.algebra import add, factors, product
from reportgen.maths.poly import Poly
from reportgen.maths.tree import ZERO, Expr, Neg, Pow, call


@dataclass(frozen=True)
class BeamTerm:
    """magnitude · factor · (x − origin)^power, in the fields from its `station` on."""

    magnitude: Expr
    factor: Poly
    origin: Poly
    power: int
    station: int

    def times(self, arms: Sequence[Expr]) -> Expr:
        """The term's coefficient times these arms.

        The minus stays in front, so that (x - a) keeps its order.
        """
        signs, aboves, belows = zip(*map(factors, (self.magnitude, self.factor.expr, *arms)), strict=True)
        result = product([f for part in aboves for f in part], [f for part in belows for f in part])
        return Neg(result) if signs.count(-1) % 2 and result != ZERO else result


Terms = tuple[BeamTerm, ...]


def nonzero_terms(terms: Iterable[BeamTerm], geometry: Geometry) -> Terms:
    return tuple(term for term in terms if term.magnitude != ZERO and not geometry.is_zero(term.factor))


def derivative(terms: Terms) -> Terms:
    return tuple(replace(t, factor=t.factor * t.power, power=t.power - 1) for t in terms if t.power)


def integral(terms: Terms) -> Terms:
    """The integral of each term, from its own origin."""
    return tuple(replace(t, factor=t.factor * Fraction(1, t.power + 1), power=t.power + 1) for t in terms)


def active_terms(terms: Terms, station: int) -> Terms:
    """The terms that count in the field after this station."""
    return tuple(term for term in terms if term.station <= station)


def value_at(terms: Terms, x: Poly) -> Expr:
    """The formula of the sum at x."""
    arms = {origin: (x - origin).expr for origin in {term.origin for term in terms if term.power}}
    parts = (term.times([arms[term.origin]] * term.power if term.power else []) for term in terms)
    return add(part for part in parts if part != ZERO)


def in_brackets(terms: Terms, x: Poly) -> Expr:
    """The sum for all fields at once, with Macaulay's brackets. It is only for showing."""

    def written(term: BeamTerm) -> Expr:
        bracket = call("macaulay", (x - term.origin).expr) if term.station else x.expr
        if term.power or not term.station:
            return term.times([bracket] * term.power)
        return tree.replace(term.times([bracket]), {bracket: Pow(bracket, ZERO)})

    return add(map(written, terms))


def coefficients(terms: Terms, start: Poly) -> list[Expr]:
    """The sum's coefficients of the powers of (x - start), the lowest first."""
    found: list[Expr] = []
    while terms:
        share = Fraction(1, factorial(len(found)))
        found.append(value_at(tuple(replace(t, factor=t.factor * share) for t in terms), start))
        terms = derivative(terms)
    return found
