"""The one tree for printed mathematics.

Nothing is reordered or evaluated. A sum inside a sum, or a product inside a product, is a
bracket that the user typed.
"""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from operator import attrgetter
from typing import Any, Protocol, assert_never

from reportgen.maths.units.unit import Dimension, Unit


class _Branch:
    """Remembers its hash, which would otherwise walk the whole subtree at every look-up."""

    def __hash__(self) -> int:
        state: dict[str, int] = self.__dict__
        if "_hash" not in state:
            state["_hash"] = hash((type(self).__name__, *state.values()))
        return state["_hash"]

    def __getstate__(self) -> dict[str, object]:
        # Another process hashes strings differently.
        return {name: value for name, value in self.__dict__.items() if name != "_hash"}


@dataclass(frozen=True)
class Num:
    """A decimal number without a sign, such as `0.5` or `8e-6`."""

    text: str
    children = ()

    @property
    def value(self) -> Fraction:
        return Fraction(self.text)


@dataclass(frozen=True)
class Measure:
    """A decimal number, which may be negative, with its unit."""

    text: str
    unit: Unit
    children = ()


@dataclass(frozen=True)
class Sym:
    name: str
    children = ()


@dataclass(frozen=True)
class Pi:
    children = ()


@dataclass(frozen=True)
class Neg(_Branch):
    operand: "Expr"
    children = property(lambda self: (self.operand,))
    __hash__ = _Branch.__hash__


@dataclass(frozen=True)
class PlusMinus(_Branch):
    operand: "Expr"
    children = property(lambda self: (self.operand,))
    __hash__ = _Branch.__hash__


@dataclass(frozen=True)
class Add(_Branch):
    terms: tuple["Expr", ...]
    children = property(attrgetter("terms"))
    __hash__ = _Branch.__hash__


@dataclass(frozen=True)
class Mul(_Branch):
    factors: tuple["Expr", ...]
    children = property(attrgetter("factors"))
    __hash__ = _Branch.__hash__


@dataclass(frozen=True)
class Div(_Branch):
    top: "Expr"
    bottom: "Expr"
    children = property(attrgetter("top", "bottom"))
    __hash__ = _Branch.__hash__


@dataclass(frozen=True)
class Pow(_Branch):
    base: "Expr"
    exponent: "Expr"
    children = property(attrgetter("base", "exponent"))
    __hash__ = _Branch.__hash__


@dataclass(frozen=True)
class Call(_Branch):
    name: str
    arguments: tuple["Expr", ...]
    children = property(attrgetter("arguments"))
    __hash__ = _Branch.__hash__


class Method(Protocol):
    """How a `Numerical` node gets its value from its arguments."""

    @property
    def dimension(self) -> Dimension: ...

    def written(self, arguments: tuple["Expr", ...]) -> "Expr":
        """As a page prints it."""

    def stored(self, arguments: tuple["Expr", ...]) -> "Expr":
        """With all that it takes to make it again."""

    def values(self, *arguments: Any) -> Any:
        """For floats or arrays, and NaN where there is none."""

    def fault(self, *arguments: float) -> str:
        """The key of the message that says why there is no value."""


@dataclass(frozen=True)
class Numerical(Call):
    """A function that has no formula, and only a float's digits. Its name is `numerical`."""

    method: Method
    __hash__ = _Branch.__hash__


@dataclass(frozen=True)
class Tagged(Call):
    """A call with words among its arguments: a comparison's signs, a column's name, or a fluid."""

    tags: tuple[str, ...]
    __hash__ = _Branch.__hash__


@dataclass(frozen=True)
class Scaled(Call):
    """`number_in` is the number of a quantity in the unit, and `with_unit` makes a quantity of a number."""

    unit: Unit
    __hash__ = _Branch.__hash__

    @property
    def is_number(self) -> bool:
        return self.name == "number_in"


Expr = Num | Measure | Sym | Pi | Neg | PlusMinus | Add | Mul | Div | Pow | Call


@dataclass(frozen=True)
class Relation:
    """A chain of comparisons such as `0 < x < 1`, with one sign between each pair of sides."""

    sides: tuple[Expr, ...]
    signs: tuple[str, ...]


ZERO, ONE, TWO, PI = Num("0"), Num("1"), Num("2"), Pi()


def call(name: str, *arguments: Expr) -> Call:
    return Call(name, arguments)


def equality(*sides: Expr) -> Relation:
    return Relation(sides, ("=",) * (len(sides) - 1))


def children(expr: Expr) -> tuple[Expr, ...]:
    # An attribute is several times faster than `match`, and mypy still demands it of every node.
    found: tuple[Expr, ...] = expr.children
    return found


def map_children(expr: Expr, change: Callable[[Expr], Expr]) -> Expr:
    """The same node over changed children."""
    match expr:
        case Sym() | Num() | Measure() | Pi():
            return expr
        case Add(parts) | Mul(parts):
            return type(expr)(tuple(map(change, parts)))
        case Numerical(name, parts, method):
            return Numerical(name, tuple(map(change, parts)), method)
        case Tagged(name, parts, tags):
            return Tagged(name, tuple(map(change, parts)), tags)
        case Scaled(name, parts, unit):
            return Scaled(name, tuple(map(change, parts)), unit)
        case Call(name, parts):
            return Call(name, tuple(map(change, parts)))
        case Neg(operand) | PlusMinus(operand):
            return type(expr)(change(operand))
        case Div(first, second) | Pow(first, second):
            return type(expr)(change(first), change(second))
    assert_never(expr)


def walk(*exprs: Expr) -> Iterator[Expr]:
    """Every node, in reading order, parents first."""
    stack = list(reversed(exprs))
    while stack:
        node = stack.pop()
        yield node
        stack.extend(reversed(node.children))


def leaves(*exprs: Expr) -> list[Expr]:
    return [node for node in walk(*exprs) if not children(node)]


def names(*exprs: Expr) -> list[str]:
    """The symbols, in order of first appearance."""
    return list(_names_in(*exprs))


@lru_cache(maxsize=8192)
def _names_in(*exprs: Expr) -> tuple[str, ...]:
    return tuple(dict.fromkeys(node.name for node in walk(*exprs) if isinstance(node, Sym)))


def count(part: Expr, *exprs: Expr) -> int:
    """How often the part occurs in them."""
    return sum(node == part for node in walk(*exprs))


@lru_cache(maxsize=4096)
def size(*exprs: Expr) -> int:
    """The length of the expressions on the page: 1 for each symbol, number, minus, bar and function."""
    return sum(not isinstance(node, Mul | Add | Pow) for node in walk(*exprs))


def replace(expr: Expr, replacements: Mapping[Expr, Expr]) -> Expr:
    """The expression with subtrees swapped and nothing else changed. `algebra.put_in` also cancels."""
    if expr in replacements:
        return replacements[expr]
    return map_children(expr, lambda child: replace(child, replacements))
