"""Rational functions kept as products of sympy's sparse polynomials.

`sympy.factor` and `sympy.cancel` take time that is exponential in the number of symbols, and a
gearbox has twenty. Engineering formulas are nearly always linear in one of their symbols, and
such a polynomial factors by trial division alone.
"""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

import sympy
from sympy.polys.rings import PolyRing

Polynomial = Any  # a PolyElement with whole coefficients

_MOST_TERMS = 400
_MOST_TERMS_FOR_SYMPY = 12


class TooLarge(ArithmeticError):
    pass


@dataclass(frozen=True)
class Factored:
    coefficient: Fraction
    powers: dict[Polynomial, int]  # each is a single symbol, or a sum with a positive leading term


def ring_of(expr: Any) -> Any:
    """The ring of integer polynomials in the symbols of a sympy expression."""
    return PolyRing(sorted(expr.free_symbols, key=str), sympy.ZZ)


def factored(expr: Any, ring: Any) -> Factored:
    """A sympy expression in factors. Raises ArithmeticError if it grows too large."""
    if expr.is_Rational:
        return Factored(Fraction(expr.p, expr.q), {})
    if expr.is_Symbol:
        return Factored(Fraction(1), {ring.gens[ring.symbols.index(expr)]: 1})
    if expr.is_Add:
        return _sum([factored(term, ring) for term in expr.args], ring)
    if expr.is_Mul:
        return _product((factored(factor, ring), 1) for factor in expr.args)
    if expr.is_Pow and expr.exp.is_Integer:
        return _product([(factored(expr.base, ring), int(expr.exp))])
    raise ArithmeticError(expr)  # such as a division by an identical zero


def _product(parts: Iterable[tuple[Factored, int]]) -> Factored:
    coefficient = Fraction(1)
    powers: Counter[Polynomial] = Counter()
    for part, exponent in parts:
        coefficient *= part.coefficient**exponent
        powers.update({base: power * exponent for base, power in part.powers.items()})
    return Factored(coefficient, {base: power for base, power in powers.items() if power and coefficient})


def _sum(parts: list[Factored], ring: Any) -> Factored:
    """The sum of factored terms, with their common factors kept outside."""
    bases = dict.fromkeys(base for part in parts for base in part.powers)
    common = {base: min(part.powers.get(base, 0) for part in parts) for base in bases}
    divisor = math.lcm(*(part.coefficient.denominator for part in parts))
    total = ring.zero
    for part in parts:
        term = ring(int(part.coefficient * divisor))
        for base, power in common.items():
            for _ in range(part.powers.get(base, 0) - power):
                if len(term) * len(base) > 4 * _MOST_TERMS:
                    raise TooLarge
                term *= base
        total += term
    if len(total) > _MOST_TERMS:
        raise TooLarge
    return _product([(Factored(Fraction(1, divisor), common), 1), (factorise(total), 1)])


def factorise(polynomial: Polynomial) -> Factored:
    """The polynomial in factors, as far as trial division finds them."""
    ring = polynomial.ring
    if not polynomial:
        return Factored(Fraction(0), {})
    lowest = tuple(map(min, zip(*polynomial, strict=True)))
    content = math.gcd(*map(int, polynomial.values())) * (-1 if polynomial.LC < 0 else 1)
    rest = ring.from_dict({tuple(map(int.__sub__, m, lowest)): c // content for m, c in polynomial.items()})
    powers = Counter({symbol: power for symbol, power in zip(ring.gens, lowest, strict=True) if power})
    for candidate in _possible_factors(rest):
        while len(rest) > 1 and not (division := rest.div(candidate))[1]:
            rest = division[0]
            powers[candidate] += 1
    if len(rest) > 1:
        powers[rest] += 1
    return Factored(Fraction(content), dict(powers))


def _possible_factors(polynomial: Polynomial) -> list[Polynomial]:
    """Candidates for trial division.

    A factor of a*x + b either holds x, or divides both a and b.
    """
    ring, degrees = polynomial.ring, polynomial.degrees()
    halves = [
        {
            (*monomial[:at], 0, *monomial[at + 1 :]): c
            for monomial, c in polynomial.items()
            if monomial[at] == side
        }
        for at, degree in enumerate(degrees)
        if degree == 1
        for side in (0, 1)
    ]
    if halves:
        smallest = min(halves, key=len)
        bases = factorise(ring.from_dict(smallest)).powers if len(smallest) > 1 else {}
        return [base for base in bases if len(base) > 1]
    if not 1 < len(polynomial) <= _MOST_TERMS_FOR_SYMPY or sum(map(bool, degrees)) > 6:
        return []
    found = [ring.from_expr(part) for part, _ in sympy.factor_list(polynomial.as_expr())[1]]
    return [-part if part.LC < 0 else part for part in found]
