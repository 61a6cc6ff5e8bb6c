"""Symbols that are named after a function's value, such as `w'(L/2)` in a `Find` row."""

import re

from reportgen.maths.calculus import calls
from reportgen.maths.fluids.properties import PROPERTIES
from reportgen.maths.functions import TABLE
from reportgen.maths.numerics.nodes import restored
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.syntax.parser import ONLY_STORED, is_built_in, parse_expression, parse_relation
from reportgen.maths.tree import Expr, Measure, Relation, Sym, call, replace
from reportgen.maths.units.parser import parse_unit

_LONGEST_FORMULA = 50_000  # it holds the columns of the tables that it reads
_HEAD = re.compile(r"([^\W\d_](?:[\w']|(?<=\d)\.(?=\d))*+)\(")
_FLUID_AND_STATE = re.compile(r"[\w-]+(?:\(\w\))?, \w+ = ")
_MEASURE = re.compile(r"([^(]+)\((-?[\d.]+(?:e-?\d+)?) ([^-+].*)\)")


def value_name(application: Expr) -> str:
    """The name of the symbol that stands for a function's value."""
    return calculator(application, typed=True)


def function_value(name: str) -> Expr:
    """The inverse of `value_name`."""
    if match := _MEASURE.fullmatch(name):
        return call("at", Sym(match[1]), Measure(match[2], parse_unit(match[3])))
    return parse_expression(name, _functions_in(name))


def _functions_in(text: str) -> set[str]:
    """The names that the text uses as the problem's own functions.

    `calculator` writes every `*`, so in its text a name before a bracket is a function.
    """
    return {match[1].rstrip("'") for match in _HEAD.finditer(text) if not _is_ours(match)}


def _is_ours(head: re.Match[str]) -> bool:
    """Whether the name before a bracket is built in: `pressure(Water, T = …)` is, `pressure(h)` not."""
    if head[1] in PROPERTIES:
        return bool(_FLUID_AND_STATE.match(head.string, head.end()))
    if head[1] in ONLY_STORED:
        return False  # the parser takes these only from a caller that lists them
    return is_built_in(head[1]) or (head[1] in TABLE and TABLE[head[1]].piecewise)


def stored_expression(text: str) -> Expr:
    """A formula of a key, with its function values as symbols and its numerical parts restored."""
    return _as_it_was(parse_expression(text, _functions_in(text), _LONGEST_FORMULA))


def stored_relation(text: str) -> Relation:
    relation = parse_relation(text, _functions_in(text), _LONGEST_FORMULA)
    return Relation(tuple(map(_as_it_was, relation.sides)), relation.signs)


def _as_it_was(expr: Expr) -> Expr:
    """The stored expression with symbols for function values, and with its numerical nodes."""
    return restored(replace(expr, {node: Sym(value_name(node)) for node in calls("at", expr)}))
