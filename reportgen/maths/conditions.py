"""What a condition asks, and the one test of it, for precise values and for numpy arrays alike."""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import reduce
from typing import Any, Protocol

from reportgen.maths.tree import Call, Expr, Relation


@dataclass(frozen=True)
class Comparison:
    left: Expr
    sign: str
    right: Expr


@dataclass(frozen=True)
class IntegerTest:
    """`integer(number)`"""

    number: Expr


Clause = Comparison | IntegerTest

SIGNS: dict[str, Callable[[Any, Any], Any]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


class Comparer(Protocol):
    """An arithmetic that says, within its own rounding, what is equal and what is an integer."""

    def difference(self, left: Expr, right: Expr, values: Mapping[str, Any]) -> Any: ...

    def is_integer(self, number: Expr, values: Mapping[str, Any]) -> Any: ...


def clauses(condition: Relation) -> list[Clause]:
    """The single comparisons of a condition: `0 < x < 1` has two."""
    sides = condition.sides
    if isinstance(first := sides[0], Call) and first.name == "integer":
        return [IntegerTest(first.arguments[0])]
    return [Comparison(*parts) for parts in zip(sides, condition.signs, sides[1:], strict=False)]


def holds(condition: Relation | Clause, values: Mapping[str, Any], arithmetic: Comparer) -> Any:
    """Whether the condition holds at the values: a truth value, or an array of them."""
    match condition:
        case Relation():
            return reduce(operator.and_, (holds(clause, values, arithmetic) for clause in clauses(condition)))
        case IntegerTest(number):
            return arithmetic.is_integer(number, values)
        case Comparison(left, sign, right):
            return SIGNS[sign](arithmetic.difference(left, right, values), 0)
