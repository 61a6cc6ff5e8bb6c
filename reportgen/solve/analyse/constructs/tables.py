"""Gives each column that an equation names its cells, and checks how the columns are used."""

from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

from reportgen.faults import Findings, InputError, Where, did_you_mean, refuse
from reportgen.maths.arithmetic import Arithmetic, from_si
from reportgen.maths.constructs.columns import (
    READINGS,
    by_name,
    by_row,
    cell_of,
    column,
    columns_in,
    direction,
    rows_of,
    uses_table,
)
from reportgen.maths.numbers import MAX_DIGITS, rounded
from reportgen.maths.tree import Call, Expr, Measure, Sym, map_children, names, walk
from reportgen.maths.units.unit import NUMBER, Reading, Unit
from reportgen.model.problem import ScalarProblem
from reportgen.model.table import Column, DataTable, Entry
from reportgen.solve.analyse.constructs.measures import unit_as_read_for
from reportgen.solve.analyse.dimensions import Dimensions, Mismatch
from reportgen.solve.analyse.unit_check import dimension_name, mismatch_message
from reportgen.solve.analyse.unit_readings import as_read_by


class Tables:
    """The problem's tables, and the columns that its equations have used so far."""

    def __init__(self, problem: ScalarProblem, findings: Findings) -> None:
        self.problem = problem
        self.units = {
            row.symbol: unit_as_read_for(row.symbol, row.unit) for row in problem.declarations if row.unit
        }
        self.homes: dict[str, DataTable] = {}
        self.used: dict[Where, Column] = {}
        taken = {row.symbol: row.where for row in problem.declarations}
        for table in problem.tables:
            for each in (each for each in table.columns if each.name):
                if (first := taken.setdefault(each.name, each.where)) != each.where:
                    findings.error(each.where, "table.name_taken", name=each.heading, first=str(first))
                self.homes[each.name] = table

    def settled(self) -> tuple[DataTable, ...]:
        """The tables, with each used column in its settled unit."""
        return tuple(
            replace(table, columns=tuple(self.used.get(each.where, each) for each in table.columns))
            for table in self.problem.tables
        )

    def bound(self, expr: Expr, in_row: bool = False) -> Expr:
        """The expression with a node for each column. Only what is worked out row by row may name one."""
        if isinstance(expr, Sym) and expr.name in self.homes:
            if not in_row:
                raise refuse("table.column_alone", name=expr)
            return column(
                expr.name, [entry.value for entry in self._column(expr.name).entries if entry.value]
            )
        if not uses_table(expr):
            return map_children(expr, lambda child: self.bound(child, in_row))
        single = expr.arguments[: -len(by_row(expr))]
        parts = (*(self.bound(x, in_row) for x in single), *(self.bound(x, True) for x in by_row(expr)))
        self._check(node := Call(expr.name, parts))
        return node

    def _column(self, name: str) -> Column:
        """The named column, with its unit settled and its cells checked."""
        typed = self.homes[name].column(name)
        assert typed
        if typed.where not in self.used:
            reading = self._reading(name, typed.unit)
            unit = unit_as_read_for(name, replace(typed.unit, reading=reading))
            entries = tuple(self._entry(entry, typed, unit) for entry in typed.entries)
            self.used[typed.where] = replace(typed, unit=unit, entries=entries, is_used=True)
        return self.used[typed.where]

    def _reading(self, name: str, unit: Unit) -> Reading | None:
        """The reading that makes a column in rpm or °C agree with the symbol that it is compared with."""
        partner = next(self._partners(name), None)
        if unit.reading or not partner:
            return unit.reading
        wanted = as_read_by(partner, unit, self.units.get(partner))
        if wanted.converts_like(as_read_by(name, unit)):
            return None
        options = (
            each
            for each in get_args(Reading)
            if as_read_by(name, replace(unit, reading=each)).converts_like(wanted)
        )
        return next(options, None)

    def _partners(self, name: str) -> Iterator[str]:
        """The symbols that are looked up in this column, or that take their value from it."""
        for row in self.problem.equations:
            for node in walk(row.left, row.right):
                if isinstance(node, Call) and node.name in READINGS:
                    x, keys, values = node.arguments
                    result = row.left if node == row.right else row.right if node == row.left else None
                    for symbol, own in ((x, keys), (result, values)):
                        if own == Sym(name) and isinstance(symbol, Sym):
                            yield symbol.name

    def _entry(self, entry: Entry, typed: Column, unit: Unit) -> Entry:
        """The cell converted to the unit of its column. Raises if it has another dimension."""
        if entry.fault:
            raise InputError(entry.fault.message, entry.fault.where)
        assert entry.value
        value = entry.value
        if isinstance(value, Measure):
            value = replace(
                value,
                unit=unit_as_read_for(
                    typed.name, replace(value.unit, reading=value.unit.reading or unit.reading)
                ),
            )
        declared = {
            given.symbol: NUMBER for given in self.problem.givens if given.value and not given.is_defined
        }
        declared |= {name: own.dimension for name, own in self.units.items()}
        try:
            form = Dimensions(declared, {}).form(value)
        except Mismatch as mismatch:
            raise InputError(mismatch_message(mismatch, self.problem, self.units), entry.where) from None
        if not form.unknown and form.known != unit.dimension:
            found, wanted = dimension_name(form.known), dimension_name(unit.dimension)
            raise refuse(
                "table.cell_unit", entry.where, cell=value, found=found, name=typed.name, wanted=wanted
            )
        if isinstance(value, Measure) and value.unit != unit:
            value = cell_of(rounded(from_si(Arithmetic().value(value, {}), unit), MAX_DIGITS), unit)
        return replace(entry, value=value)

    def _check(self, node: Call) -> None:
        """Raises unless the call's columns belong to one table, and are in order for `interp`."""
        for part in by_row(node):
            if not columns_in(part):
                hint = did_you_mean((names(part) or [""])[0], self.homes, cutoff=0.6)
                raise refuse("table.not_a_column", function=node.name, part=part, hint=hint)
        named = [found.tags[0] for part in by_row(node) for found in columns_in(part)]
        if len({self.homes[name].where for name in named}) > 1:
            raise refuse("table.two_tables", names=tuple(dict.fromkeys(named)))
        if node.name == "interp":
            self._check_order(node.arguments[1], self._column(named[0]))

    def _check_order(self, keys: Expr, first: Column) -> None:
        """Raises unless the keys rise or fall all the way.

        Cells that hold symbols are checked when they have their values.
        """
        cells = rows_of(keys)
        if len(cells) < 2:
            raise refuse("table.one_row", first.where)
        if not all(isinstance(cell, Measure) for cell in cells):
            return
        values = [Arithmetic().value(cell, {}) for cell in cells]
        steps = [direction(values[at : at + 2]) for at in range(len(values) - 1)]
        usual = 1 if sum(steps) >= 0 else -1
        for at, step in enumerate(steps, 1):
            if step != usual:
                where = first.entries[at].where
                raise refuse(
                    "table.unsorted", where, column=by_name(keys), value=cells[at], before=cells[at - 1]
                )
