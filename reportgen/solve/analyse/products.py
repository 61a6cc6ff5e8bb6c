"""An equation as sums of products, whose terms must be of one kind.

Angles have no dimension and numbers no unit, so the dimension check cannot see a stray 2π or 1000.
It shows in the ratio of two terms that are added or equated.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from reportgen.maths.algebra import product, rational
from reportgen.maths.functions import INVERSE_TRIGONOMETRIC, TRIGONOMETRIC
from reportgen.maths.tree import (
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
    Pow,
    Sym,
    map_children,
    walk,
)
from reportgen.maths.units.unit import RADIAN

_MOST_TERMS = 24  # of one bracket multiplied out; the later ones add nothing new
_ONE_RADIAN = Measure("1", RADIAN)
_ROUNDED_PI = {math.pi**power * times: power for power in (1, 2, -1) for times in (1, 2.0**power)}
_ROUNDED_PI[math.pi / 2] = 1


@dataclass(frozen=True)
class Product:
    """A term as its factors with their powers.

    The factors are the very nodes of the typed tree, so that one of two equal numbers can be replaced.
    """

    factors: tuple[tuple[Expr, float], ...] = ()

    def times(self, other: "Product", power: float = 1) -> "Product":
        """This product times the other to the power."""
        return Product((*self.factors, *((node, power * own) for node, own in other.factors)))

    @cached_property
    def powers(self) -> dict[str, float]:
        """The power of each symbol that does not cancel."""
        found: dict[str, float] = {}
        for node, power in self.factors:
            if isinstance(node, Sym):
                found[node.name] = found.get(node.name, 0) + power
        return {name: power for name, power in found.items() if power}

    @cached_property
    def numbers(self) -> list[tuple[Expr, float, float]]:
        """Each number but 1 and a rounded π, with its value and its power."""
        sized = ((node, _number_value(node), power) for node, power in self.factors)
        return [
            (node, value, power)
            for node, value, power in sized
            if value not in (0, 1) and not _power_of_pi(value)
        ]

    @cached_property
    def pis(self) -> float:
        """The net power of π, whether typed as pi or rounded."""
        return sum(
            power * (isinstance(node, Pi) or _power_of_pi(_number_value(node)))
            for node, power in self.factors
        )

    @property
    def angles(self) -> float:
        """The power of the angles that are no symbols, such as 30° or an arcsine."""
        return sum(power * node.unit.angle_power for node, power in self.factors if isinstance(node, Measure))

    @property
    def is_constant(self) -> bool:
        return all(isinstance(node, Pi | Measure) or _number_value(node) for node, _ in self.factors)

    def net(self, weights: Mapping[str, float]) -> float:
        """The sum over its symbols of power times weight."""
        return sum(weights.get(name, 0) * power for name, power in self.powers.items())


ANGLE = Product(((_ONE_RADIAN, 1),))


@dataclass(frozen=True)
class Sum:
    """Terms of one kind: those of an equation, or of the argument of the `function`."""

    terms: tuple[Product, ...]
    function: str = ""

    @property
    def is_angle(self) -> bool:
        return self.function in TRIGONOMETRIC

    def pairs(self) -> Iterator[tuple[Product, Product]]:
        """Pairs of terms that must be of one kind: each with the simplest, or with the function's input."""
        if self.function:
            yield from ((term, ANGLE if self.is_angle else Product()) for term in self.terms if term.powers)
        if self.terms:
            plainest = min(self.terms, key=lambda term: (not term.powers, len(term.numbers)))
            yield from ((plainest, term) for term in self.terms if term is not plainest)


def sums_in(*sides: Expr) -> list[Sum]:
    """The sums of an equation: its sides together, each bracket, and each argument of a function."""
    found = [Sum(tuple(term for side in sides for term in products(side)))]
    for node in walk(*sides):
        if isinstance(node, Add) and not any(node is side for side in sides):
            found.append(Sum(tuple(products(node))))
        elif isinstance(node, Call) and node.name in (*TRIGONOMETRIC, "exp", "ln", "log10"):
            found.append(Sum(tuple(products(node.arguments[0])), node.name))
    return found


def products(expr: Expr) -> list[Product]:
    """The terms of the expression multiplied out, without their signs."""
    match expr:
        case Neg(operand):
            return products(operand)
        case Add(parts) | Call("abs" | "min" | "max", parts):
            return [term for part in parts for term in products(part)][:_MOST_TERMS]
        case Call("norm" | "conj" | "real" | "imag", (whole,)):
            return products(whole)
        case Mul(factors) | Call("dot" | "cross", factors):
            return _multiplied([(factor, 1) for factor in factors])
        case Div(top, bottom):
            return _multiplied([(top, 1), (bottom, -1)])
        case Pow(base, exponent) if not _number_value(expr) and (power := rational(exponent)) is not None:
            return _multiplied([(base, float(power))])
        case Call("sqrt", (argument,)):
            return _multiplied([(argument, 0.5)])
        case Call(name) if name in INVERSE_TRIGONOMETRIC:
            return [ANGLE]
    return [] if expr == ZERO else [Product(((expr, 1),))]


def with_nodes_replaced(expr: Expr, changes: Sequence[tuple[Expr, Expr]]) -> Expr:
    """The expression with these very nodes replaced, and each changed product simplified."""
    for old, new in changes:
        if old is expr:
            return new
    result = map_children(expr, lambda child: with_nodes_replaced(child, changes))
    return product([result]) if result != expr and isinstance(result, Mul | Div) else result


def _multiplied(factors: list[tuple[Expr, float]]) -> list[Product]:
    found = [Product()]
    for factor, power in factors:
        terms = products(factor)
        found = [earlier.times(term, power) for earlier in found for term in terms][:_MOST_TERMS]
    return found


def _number_value(node: Expr) -> float:
    """The value of a number or of a power of ten, and 0 for anything else."""
    match node:
        case Num(text):
            return float(text)
        case Pow(Num("10"), exponent) if (power := rational(exponent)) and abs(power) < 100:
            return float(10.0 ** float(power))
    return 0


def _power_of_pi(number: float) -> int:
    """The power of π that a number such as 6.28 or 0.159 stands for."""
    return next((power for value, power in _ROUNDED_PI.items() if abs(number / value - 1) < 1e-3), 0)
