"""`interp`, `lookup` and `sum`. A column is a node that holds its cells, so a formula stands alone."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Any, TypeGuard

from reportgen.faults import InputError, refuse
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Add, Call, Expr, Measure, Sym, Tagged, children, map_children
from reportgen.maths.units.unit import PURE, Unit
from reportgen.message_kinds import MessageKind

READINGS = ("interp", "lookup")
TABLE_FUNCTIONS = (*READINGS, "sum")
ALIKE = 1e-10  # a value this close to a row's is that row's, whatever a conversion of units has left

# Of x and of the ranges that hold the two columns. Outside the table they give an error value.
_ROW_BEFORE = "MAX(0,SUMPRODUCT(--(({1}-({0}))*(INDEX({1},2)-INDEX({1},1))<0))-1)"
_PAIR = "MIN(ROWS({1})-2," + _ROW_BEFORE + "),0,2,1)"
EXCEL_INTERP = (
    "IF(ABS(MEDIAN({0},MIN({1}),MAX({1}))-({0}))>1E-10*MAX(MAX({1}),-MIN({1})),NA(),"
    "FORECAST({0},OFFSET({2}," + _PAIR + ",OFFSET({1}," + _PAIR + "))"
)
EXCEL_LOOKUP = "INDEX({2},MATCH(SMALL({1},1+SUMPRODUCT(--({1}+1E-10*ABS({1})<{0}))),{1},0))"
_TYPED_CHARACTERS = 12

Value = Callable[[Expr], Any]
OnArrays = Callable[[Mapping[str, Any]], Any]


@dataclass(frozen=True)
class Computed(Measure):
    """A cell such as pi*20^2. It has all of a float's digits, of which a page prints only a few."""

    @property
    def shown(self) -> Measure:
        return Measure(rounded(float(self.text), 6), self.unit)


def cell_of(text: str, unit: Unit) -> Measure:
    """A table's cell as a node with its unit. A long number counts as computed, and prints rounded."""
    return Computed(text, unit) if len(text) > _TYPED_CHARACTERS else Measure(text, unit)


def column(name: str, cells: Sequence[Expr]) -> Tagged:
    return Tagged("column", tuple(cells), (name,))


def is_column(expr: Expr) -> TypeGuard[Tagged]:
    return isinstance(expr, Tagged) and expr.name == "column"


def uses_table(expr: Expr) -> TypeGuard[Call]:
    return isinstance(expr, Call) and expr.name in TABLE_FUNCTIONS


def by_row(node: Call) -> tuple[Expr, ...]:
    """The arguments that have a value in each row."""
    return node.arguments[1:] if node.name in READINGS else node.arguments


def columns_in(expr: Expr) -> list[Tagged]:
    """The columns that make the expression differ from row to row. Those in a sum do not."""
    if is_column(expr):
        return [expr]
    parts = children(expr)
    if uses_table(expr):
        parts = parts[:1] if expr.name in READINGS else ()
    return list(dict.fromkeys(found for part in parts for found in columns_in(part)))


def with_columns(expr: Expr, change: Callable[[Tagged], Expr]) -> Expr:
    """The expression with `change` applied to each of its `columns_in`."""
    if is_column(expr):
        return change(expr)
    if isinstance(expr, Call) and expr.name in READINGS:
        return Call(expr.name, (with_columns(expr.arguments[0], change), *expr.arguments[1:]))
    if isinstance(expr, Call) and expr.name == "sum":
        return expr
    return map_children(expr, lambda child: with_columns(child, change))


@lru_cache(maxsize=512)
def rows_of(expr: Expr) -> tuple[Expr, ...]:
    """An expression of columns as it is in each of their rows."""

    def in_row(at: int) -> Expr:
        return with_columns(expr, lambda found: found.arguments[at])

    if not (found := columns_in(expr)):
        raise refuse("cases.only_in_equations")
    return tuple(map(in_row, range(len(found[0].arguments))))


def written_out(total: Call) -> Expr:
    rows = rows_of(total.arguments[0])
    return Add(rows) if len(rows) > 1 else rows[0]


def by_name(expr: Expr) -> Expr:
    """The expression with symbols for its columns, as it was typed."""
    return Sym(expr.tags[0]) if is_column(expr) else map_children(expr, by_name)


def unit_of_column(expr: Expr) -> Unit | None:
    cells = expr.arguments if is_column(expr) else ()
    return next((cell.unit for cell in cells if isinstance(cell, Measure)), None)


def direction(values: Sequence[Any]) -> int:
    """1 if they rise all the way, -1 if they fall, and else 0."""
    steps = [after - before for before, after in pairwise(values)]
    return 1 if all(step > 0 for step in steps) else -1 if all(step < 0 for step in steps) else 0


def is_same_key(x: Any, other: Any) -> Any:
    return abs(x - other) <= ALIKE * abs(other)


def rows_read(node: Call, value: Value) -> list[int]:
    """The row that gives its value, or the two between which it is interpolated."""
    x, keys = value(node.arguments[0]).real, [value(cell).real for cell in rows_of(node.arguments[1])]
    if node.name == "lookup":
        if not (enough := [at for at, key in enumerate(keys) if key >= x or is_same_key(x, key)]):
            raise _outside("table.too_small", node, x, keys)
        return [min(enough, key=keys.__getitem__)]
    if not direction(keys):
        raise refuse("table.unsorted_values", column=node.arguments[1])
    rows = [[at] for at, key in enumerate(keys) if is_same_key(x, key)]
    rows += [[at, at + 1] for at, pair in enumerate(pairwise(keys)) if min(pair) < x < max(pair)]
    if not rows:
        raise _outside("table.outside", node, x, keys)
    return rows[0]


def read(node: Call, value: Value) -> Any:
    """The precise value of an `interp` or a `lookup`."""
    rows = rows_read(node, value)
    xs, ys = ([value(rows_of(part)[at]) for at in rows] for part in node.arguments[1:])
    if len(rows) == 1:
        return ys[0]
    return ys[0] + (ys[1] - ys[0]) * (value(node.arguments[0]) - xs[0]) / (xs[1] - xs[0])


def _outside(key: str, node: Call, x: Any, keys: Sequence[Any]) -> InputError:
    """The error for a value that lies beyond the table's column of keys."""
    unit = unit_of_column(node.arguments[1]) or PURE

    def shown(value: Any) -> Measure:
        return Measure(rounded(round(float(value) - float(unit.offset), 12) / unit.factor, 6), unit)

    what, name = node.arguments[:2]
    return refuse(
        key,
        None,
        MessageKind.BEYOND_TABLE,
        what=what,
        value=shown(x),
        column=name,
        low=shown(min(keys)),
        high=shown(max(keys)),
    )


def reading_on_arrays(node: Call, vectorised: Callable[[Expr], OnArrays]) -> OnArrays:
    """A function that reads the table on numpy arrays. It gives NaN beyond the table."""
    import numpy as np

    argument = vectorised(node.arguments[0])
    key_cells, value_cells = ([vectorised(cell) for cell in rows_of(part)] for part in node.arguments[1:])

    def looked_up(x: Any, keys: list[Any], values: list[Any]) -> Any:
        found, best = np.array(np.nan), np.array(np.inf)
        for key, value in zip(keys, values, strict=True):
            is_better = ((key >= x) | is_same_key(x, key)) & (key < best)
            found, best = np.where(is_better, value, found), np.where(is_better, key, best)
        return found

    def interpolated(x: Any, keys: list[Any], values: list[Any]) -> Any:
        if not any(map(np.ndim, (*keys, *values))) and (order := direction(keys)):  # much quicker
            low, high = min(keys), max(keys)
            is_within = ((low <= x) & (x <= high)) | is_same_key(x, low) | is_same_key(x, high)
            return np.where(is_within, np.interp(x, keys[::order], values[::order]), np.nan)
        found, rises, falls = np.array(np.nan), True, True
        for (x_a, x_b), (y_a, y_b) in zip(pairwise(keys), pairwise(values), strict=True):
            is_between = ((x - x_a) * (x - x_b) <= 0) | is_same_key(x, x_a) | is_same_key(x, x_b)
            found = np.where(is_between, y_a + (y_b - y_a) * (x - x_a) / (x_b - x_a), found)
            rises, falls = rises & (x_b > x_a), falls & (x_b < x_a)
        return np.where(rises | falls, found, np.nan)

    reading = looked_up if node.name == "lookup" else interpolated
    return lambda values: reading(
        argument(values), [cell(values) for cell in key_cells], [cell(values) for cell in value_cells]
    )
