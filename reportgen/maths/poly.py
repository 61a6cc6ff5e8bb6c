"""Polynomials with exact coefficients, in which like terms cancel: coordinates, arms and the like.

Whatever is no sum or product, such as a sine, counts as one variable.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property, lru_cache
from math import gcd, lcm

from reportgen.maths.algebra import add, decimal_digits, number, power, product, rational
from reportgen.maths.tree import PI, Add, Call, Div, Expr, Measure, Mul, Neg, Num, Pow, Sym, names
from reportgen.maths.units.parser import parse_unit

Monomial = tuple[tuple[Expr, int], ...]  # factors with their powers; a unit is the factor `1 m`
_HALF_TURN: Monomial = ((PI, 1),)
_HIGHEST_POWER = 4


@lru_cache(maxsize=4096)
def _sort_key(factor: Expr) -> tuple[int, str]:
    """The key that orders the factors of a monomial: symbols by name, and then all else."""
    return (0, factor.name) if isinstance(factor, Sym) else (1, repr(factor))


def monomial(*parts: Iterable[tuple[Expr, int]]) -> Monomial:
    """The product of the parts, with its factors in their one order."""
    powers: dict[Expr, int] = {}
    for part in parts:
        for factor, exponent in part:
            powers[factor] = powers.get(factor, 0) + exponent
    return tuple(sorted(((f, n) for f, n in powers.items() if n), key=lambda pair: _sort_key(pair[0])))


@dataclass(frozen=True)
class Poly:
    """A sum of monomials with rational coefficients. The terms keep the order in which they came."""

    terms: Mapping[Monomial, Fraction] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash(frozenset(self.terms.items()))

    def __bool__(self) -> bool:
        return bool(self.terms)

    def __add__(self, other: "Poly") -> "Poly":
        return _collected([*self.terms.items(), *other.terms.items()])

    def __neg__(self) -> "Poly":
        return self * -1

    def __sub__(self, other: "Poly") -> "Poly":
        return self + -other

    def __mul__(self, other: "Poly | Fraction | int") -> "Poly":
        if not isinstance(other, Poly):
            return _collected((key, value * other) for key, value in self.terms.items())
        pairs = [(mine, theirs) for mine in self.terms.items() for theirs in other.terms.items()]
        return _collected((monomial(a, b), x * y) for (a, x), (b, y) in pairs)

    def __truediv__(self, other: "Poly") -> "Poly":
        if len(other.terms) == 1:
            ((key, value),) = other.terms.items()
            return self * Poly({tuple((factor, -n) for factor, n in key): 1 / value})
        for key, value in list(other.terms.items())[:1]:
            for mine in self.terms.items():
                if (quotient := Poly(dict([mine])) / Poly({key: value})) * other == self:
                    return quotient
        return self / atom(other.expr)

    @property
    def constant(self) -> Fraction | None:
        """Its value, if it is a plain number."""
        return None if self.terms.keys() - {()} else self.terms.get((), Fraction(0))

    @property
    def factors(self) -> list[Expr]:
        """The variables that occur in its terms, each once."""
        return list(dict.fromkeys(factor for key in self.terms for factor, _ in key))

    @property
    def symbols(self) -> list[str]:
        return names(*self.factors)

    @cached_property
    def expr(self) -> Expr:
        """The polynomial as a person writes it, such as (a + b)*cos(alpha), with shared factors outside."""
        if len(self.terms) < 2:
            return add(_term(*pair) for pair in self.terms.items())
        first, *others = self.terms
        shared = tuple(
            pair for pair in first if not isinstance(pair[0], Measure) and all(pair in key for key in others)
        )
        values = self.terms.values()
        scale = Fraction(-1 if max(values) < 0 else 1)
        common = Fraction(gcd(*(v.numerator for v in values)), lcm(*(v.denominator for v in values)))
        has_units = any(isinstance(factor, Measure) for factor in self.factors)
        if not has_units and (len(set(map(abs, values))) == 1 or {v.denominator for v in values} == {3}):
            scale *= common
        inside = add(_term(*pair) for pair in (self / Poly({shared: scale})).terms.items())
        if not shared and abs(scale) == 1:
            return Neg(inside) if scale < 0 else inside
        outside = product([_term(shared, abs(scale)), inside])
        return Neg(outside) if scale < 0 else outside


POLY_ZERO, POLY_ONE = Poly(), Poly({(): Fraction(1)})


def _collected(pairs: Iterable[tuple[Monomial, Fraction]]) -> Poly:
    """The sum of these terms, with like ones joined."""
    terms: dict[Monomial, Fraction] = {}
    for key, value in pairs:
        terms[key] = terms[key] + value if key in terms else value
    return Poly({key: value for key, value in terms.items() if value})


def total(parts: Iterable[Poly]) -> Poly:
    """The sum of the polynomials."""
    return _collected(pair for part in parts for pair in part.terms.items())


def atom(expr: Expr) -> Poly:
    """The expression as one factor, which is never multiplied out."""
    return Poly({((expr, 1),): Fraction(1)})


def symbol(name: str) -> Poly:
    return atom(Sym(name))


def half_turns(count: Fraction | int) -> Poly:
    """The angle of so many times π."""
    return atom(PI) * count


def poly(expr: Expr) -> Poly:
    """The expression multiplied out. Degrees become parts of π."""
    match expr:
        case Num():
            return POLY_ONE * expr.value
        case Measure(text, unit) if unit.angle_power == 1 and not any(unit.dimension):
            return (atom(PI) if unit.pi_power else POLY_ONE) * (Fraction(text) * unit.scale)
        case Measure(text, unit):
            return atom(Measure("1", unit)) * Fraction(text)
        case Neg(operand):
            return -poly(operand)
        case Add(terms):
            return total(map(poly, terms))
        case Mul(factors):
            result = POLY_ONE
            for factor in factors:
                result *= poly(factor)
            return result
        case Div(top, bottom) if divisor := poly(bottom):
            return poly(top) / divisor
        case Pow(base, exponent) if (n := rational(exponent)) in range(1, _HIGHEST_POWER):
            return poly(Mul((base,) * int(n or 0))) if len(poly(base).terms) == 1 else atom(expr)
        case Call("sin", (angle,)):
            return sin(poly(angle))
        case Call("cos", (angle,)):
            return cos(poly(angle))
    return atom(expr)


def _term(key: Monomial, value: Fraction) -> Expr:
    """One monomial with its coefficient as a tree.

    A coefficient goes into the unit's number, if there is one.
    """
    size, parts = abs(value), [power(factor, Fraction(n)) for factor, n in key]
    units = [at for at, (factor, n) in enumerate(key) if isinstance(factor, Measure) and n > 0]
    if units and isinstance(measure := key[units[0]][0], Measure):
        exponent = key[units[0]][1]
        unit = measure.unit if exponent == 1 else parse_unit(f"({measure.unit.text})^{exponent}")
        digits = decimal_digits(size)
        parts[units[0]] = Measure(digits or str(size.numerator), unit)
        size = Fraction(1, 1 if digits else size.denominator)
    digits = decimal_digits(size) if size.denominator not in (1, 2, 4, 8) else None
    result = product([Num(digits) if digits else number(size), *parts])
    return Neg(result) if value < 0 else result


def _turns_and_rest(angle: Poly) -> tuple[Fraction, Poly]:
    """The angle's constant part, in half turns, and the rest of it."""
    rest = sorted((pair for pair in angle.terms.items() if pair[0] != _HALF_TURN), key=lambda p: repr(p[0]))
    return angle.terms.get(_HALF_TURN, Fraction(0)), Poly(dict(rest))


def angle_expr(angle: Poly) -> Expr:
    """The angle as a tree, with its constant part in degrees."""
    turns, rest = _turns_and_rest(angle)
    parts = [_term(*pair) for pair in rest.terms.items()]
    if digits := turns and decimal_digits(abs(turns) * 180):
        degrees = Measure(digits, parse_unit("°"))
        parts.append(degrees if turns > 0 else Neg(degrees))
    elif turns:
        parts.append(_term(_HALF_TURN, turns))
    return add(parts)


def cos(angle: Poly) -> Poly:
    return _circular("cos", angle)


def sin(angle: Poly) -> Poly:
    return _circular("sin", angle)


@lru_cache(maxsize=4096)
def _circular(name: str, angle: Poly) -> Poly:
    """The sine or the cosine of the angle, in its simplest form.

    Quarter turns are taken out, so that sin(pi - beta) is sin(beta), and cos(120°) is -cos(60°).
    """
    turns, rest = _turns_and_rest(angle)
    half, parity = Fraction(1, 2), -1 if name == "sin" else 1
    if rest and next(iter(rest.terms.values())) < 0:
        return _circular(name, -angle) * parity
    if not -half < turns <= half:
        whole = -((half - turns) // 1)
        return _circular(name, angle - half_turns(whole)) * (-1 if whole % 2 else 1)
    if turns == half:
        return cos(rest) if name == "sin" else -sin(rest)
    if not rest and turns <= 0:
        return _circular(name, -angle) * parity if turns else POLY_ZERO if name == "sin" else POLY_ONE
    return atom(Call(name, (angle_expr(angle),)))


def angles_in(*parts: Poly) -> list[Poly]:
    """The arguments of the sines and cosines in these polynomials."""
    calls = [factor for part in parts for factor in part.factors if _is_circular(factor)]
    return list(dict.fromkeys(poly(call.arguments[0]) for call in calls if isinstance(call, Call)))


def _is_circular(factor: Expr) -> bool:
    return isinstance(factor, Call) and factor.name in ("sin", "cos")


def _cofunction(call: Call) -> Call:
    return Call("cos" if call.name == "sin" else "sin", call.arguments)


def contracted(sum_: Poly) -> Poly:
    """The polynomial with pairs of terms joined by the addition theorems, such as sin² + cos² = 1."""
    for key, value in sum_.terms.items():
        calls = [f for f, n in key if isinstance(f, Call) and _is_circular(f) for _ in range(n)]
        for one, other in ((a, b) for at, a in enumerate(calls) for b in calls[at + 1 :]):
            rest = monomial(key, [(one, -1), (other, -1)])
            partner = monomial(rest, [(_cofunction(one), 1), (_cofunction(other), 1)])
            ratio = sum_.terms.get(partner, 0) / value
            if partner == key or abs(ratio) != 1 or (one == other and ratio < 0):
                continue
            a, b = poly(one.arguments[0]), poly(other.arguments[0])
            if one.name == other.name:
                joined = cos(a - b * ratio) * (1 if one.name == "cos" else ratio)
            else:
                joined = sin(a + b * ratio) if one.name == "sin" else sin(b + a * ratio)
            pair = Poly({key: value, partner: value * ratio})
            return contracted(sum_ - pair + Poly({rest: value}) * joined)
    return sum_
