"""Calls that are more than a function of their arguments' values: cases, tables and fluids."""

from collections.abc import Callable, Mapping
from functools import lru_cache
from typing import Any, Protocol, TypeGuard

from reportgen.faults import refuse
from reportgen.maths.conditions import Comparer
from reportgen.maths.constructs import cases, columns
from reportgen.maths.constructs.rounding import is_rounding
from reportgen.maths.fluids.properties import PROPERTIES, is_fluid
from reportgen.maths.tree import ONE, ZERO, Call, Expr, call, walk

CONSTRUCTS = frozenset(("if", "compare", *cases.JOINTS, "column", *columns.TABLE_FUNCTIONS, *PROPERTIES))


class Evaluator(Comparer, Protocol):
    def value(self, expr: Expr, values: Mapping[str, Any]) -> Any: ...


def is_construct(expr: Expr) -> TypeGuard[Call]:
    return isinstance(expr, Call) and expr.name in CONSTRUCTS


def is_looked_up(expr: Expr) -> bool:
    """Whether the node reads a table or a fluid."""
    return columns.uses_table(expr) or is_fluid(expr)


@lru_cache(maxsize=1024)
def needs_own_step(*exprs: Expr) -> bool:
    """Whether they hold something that a calculator has no key for: a construct, or rounding."""
    return any(is_construct(node) or is_rounding(node) for node in walk(*exprs))


def construct_value(node: Call, values: Mapping[str, Any], arithmetic: Evaluator) -> Any:
    """The precise value of a case, a table or a fluid.

    Raises an `InputError` that says why, if it has none.
    """

    def value(expr: Expr) -> Any:
        return arithmetic.value(expr, values)

    if node.name == "column":
        raise refuse("table.column_alone", name=node)
    if cases.is_condition(node):
        return value(call("if", node, ONE, ZERO))
    if node.name == "if":
        return value(cases.case_taken(node, values, arithmetic).value)
    if node.name == "sum":
        return value(columns.written_out(node))
    if not is_fluid(node):
        return columns.read(node, value)
    if not all(node.tags):
        raise refuse("cases.only_in_equations")
    from reportgen.maths.fluids.states import property_value

    return property_value(node, *(value(argument).real for argument in node.arguments))


def construct_on_arrays(node: Call, vectorised: Callable[[Expr], cases.OnArrays]) -> cases.OnArrays:
    """A function that gives the construct's values on numpy arrays."""
    if node.name == "if":
        return cases.choice_on_arrays(node, vectorised)
    if node.name == "sum":
        return vectorised(columns.written_out(node))
    if not is_fluid(node):
        return columns.reading_on_arrays(node, vectorised)
    if not all(node.tags):
        raise refuse("fluid.no_unit", part=node.arguments[-1])
    from reportgen.maths.fluids.states import property_on_arrays

    function, (first, second) = property_on_arrays(node), map(vectorised, node.arguments)
    return lambda values: function(first(values), second(values))
