"""`if(c1; a; c2; b; otherwise)`, whose conditions are trees too: comparisons joined by and, or and not."""

import operator
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from functools import reduce
from itertools import pairwise
from typing import Any

from reportgen.faults import Either, refuse
from reportgen.maths.conditions import SIGNS, Comparer, holds
from reportgen.maths.tree import ONE, ZERO, Call, Expr, Neg, Relation, Tagged, call, map_children
from reportgen.message_kinds import MessageKind

JOINTS = ("and", "or", "not")
OPPOSITE = {"<": ">=", "<=": ">", ">": "<=", ">=": "<", "=": "!=", "!=": "="}
_ALIKE = 1e-10  # floats this close are equal, or 0.1 + 0.2 would exceed 0.3

OnArrays = Callable[[Mapping[str, Any]], Any]


@dataclass(frozen=True)
class Case:
    condition: Expr | None  # None for "otherwise"
    value: Expr


def comparison(relation: Relation) -> Expr:
    return Tagged("compare", relation.sides, relation.signs)


def is_condition(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.name in ("compare", "integer", *JOINTS)


def is_choice(expr: Expr) -> bool:
    return isinstance(expr, Call) and expr.name == "if"


def cases_of(choice: Call) -> list[Case]:
    parts = choice.arguments
    cases = [Case(*pair) for pair in zip(parts[::2], parts[1::2], strict=False)]
    return [*cases, Case(None, parts[-1])] if len(parts) % 2 else cases


def as_choice(node: Call) -> Call:
    """An `abs`, a `min` or a `max` as an `if` with two cases."""
    first, *rest = node.arguments
    other = Neg(first) if node.name == "abs" else rest[0] if len(rest) == 1 else call(node.name, *rest)
    return call(
        "if", comparison(Relation((first, other), ("<" if node.name == "min" else ">",))), first, other
    )


def negated(condition: Expr) -> Expr:
    match condition:
        case Tagged("compare", sides, (sign,)):
            return Tagged("compare", sides, (OPPOSITE[sign],))
        case Call("not", (inner,)):
            return inner
    return call("not", condition)


def premises(choice: Call, case: Case) -> tuple[Expr, ...]:
    """All that must hold for this case to apply: no earlier condition, and its own."""
    cases = cases_of(choice)
    earlier = [negated(other.condition) for other in cases[: cases.index(case)] if other.condition]
    return (*earlier, case.condition) if case.condition else tuple(earlier)


def as_relation(condition: Expr) -> Relation:
    """The condition as a `Require` row would hold it."""
    match condition:
        case Tagged("compare", sides, signs):
            return Relation(sides, signs)
        case Call("integer"):
            return Relation((condition,), ())
    return Relation((call("if", condition, ONE, ZERO), ZERO), (">",))


def relations_in(condition: Expr) -> Iterator[Relation]:
    """The comparisons that it is made of."""
    if isinstance(condition, Call) and condition.name in JOINTS:
        for part in condition.arguments:
            yield from relations_in(part)
    else:
        yield as_relation(condition)


def is_met(condition: Expr, values: Mapping[str, Any], arithmetic: Comparer) -> bool:
    match condition:
        case Call("not", (inner,)):
            return not is_met(inner, values, arithmetic)
        case Call("and" | "or" as joint, parts):
            return (all if joint == "and" else any)(is_met(part, values, arithmetic) for part in parts)
    return bool(holds(as_relation(condition), values, arithmetic))


def case_taken(choice: Call, values: Mapping[str, Any], arithmetic: Comparer) -> Case:
    """The first case whose condition holds. No later one is evaluated."""
    cases = cases_of(choice)
    for case in cases:
        if case.condition is None or is_met(case.condition, values, arithmetic):
            return case
    raise refuse(
        "cases.none_holds",
        None,
        MessageKind.NO_CASE_HOLDS,
        conditions=Either(tuple(case.condition for case in cases)),
    )


def decided(expr: Expr, taken: Callable[[Call], Case | None]) -> Expr:
    """The expression with each `if` replaced by the value of the case that is taken, where one is."""
    if isinstance(expr, Call) and is_choice(expr) and (case := taken(expr)):
        return decided(case.value, taken)
    return map_children(expr, lambda child: decided(child, taken))


def choice_on_arrays(choice: Call, vectorised: Callable[[Expr], OnArrays]) -> OnArrays:
    """A function that evaluates the `if` on numpy arrays. It gives NaN where no case holds."""
    import numpy as np

    def truth(condition: Expr) -> OnArrays:
        """1 or 0, and NaN where a side has no value."""
        assert isinstance(condition, Call)
        if condition.name in JOINTS:
            parts = [truth(part) for part in condition.arguments]
            if condition.name == "not":
                return lambda values: 1 - parts[0](values)
            return lambda values: reduce(joined(condition.name == "or"), [part(values) for part in parts])
        if not isinstance(condition, Tagged):
            distance = vectorised(condition)
            return lambda values: 1.0 * (distance(values) <= 1e-9)
        sides = [vectorised(side) for side in condition.arguments]
        return lambda values: compared([side(values) for side in sides], condition.tags)

    def joined(decisive: bool) -> Callable[[Any, Any], Any]:
        return lambda first, second: np.where(first == 1 - decisive, second, first)

    def difference(a: Any, b: Any) -> Any:
        """0 for sides that are alike. `np.isclose` would take most of a differential equation's time."""
        return np.where((a == b) | (abs(a - b) < _ALIKE * abs(b)), 0, a - b)

    def compared(sides: list[Any], signs: tuple[str, ...]) -> Any:
        gaps = [difference(a, b) for a, b in pairwise(sides)]
        met = reduce(operator.and_, (SIGNS[sign](gap, 0) for sign, gap in zip(signs, gaps, strict=True)))
        return np.where(np.isnan(sum(gaps)), np.nan, 1.0 * met)

    cases = [
        (truth(case.condition) if case.condition else None, vectorised(case.value))
        for case in cases_of(choice)
    ]

    def value(values: Mapping[str, Any]) -> Any:
        found: Any = np.nan
        for condition, branch in reversed(cases):
            met = condition(values) if condition else 1
            found = np.where(met == 1, branch(values), np.where(met == 0, found, np.nan))
        return found

    return value
