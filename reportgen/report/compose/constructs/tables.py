"""A problem's tables: as they are set, the rows that are read, and the working columns of a sum."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths.algebra import terms
from reportgen.maths.arithmetic import from_si
from reportgen.maths.boxes import Glyphs
from reportgen.maths.constructs.columns import (
    by_name,
    by_row,
    column,
    columns_in,
    is_same_key,
    rows_of,
    rows_read,
)
from reportgen.maths.tree import Add, Call, Div, Expr, Measure, Mul, Neg, Sym, call, equality, names
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.document import Passage, Table, TableCell
from reportgen.model.problem import Problem
from reportgen.model.table import Column, DataTable
from reportgen.report.compose.constructs.explanation import (
    Explanation,
    amount_of,
    faithful,
    fewest_digits,
    stated,
)
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.stand_ins import unit_in_rows
from reportgen.report.compose.tables import table_passage
from reportgen.report.compose.writer import Writer


def _heading(what: Expr, unit: Unit, writer: Writer) -> TableCell:
    name = writer.inline.box(by_name(what))
    return TableCell((name, " [", writer.inline.unit(unit), "]") if unit.parts else (name,))


def _label_heading(labels: Column, writer: Writer) -> TableCell:
    is_word = not labels.name or (labels.heading.isalpha() and len(labels.heading) > 2)
    return TableCell((labels.heading,)) if is_word else _heading(Sym(labels.name), labels.unit, writer)


def given_tables(problem: Problem, writer: Writer) -> tuple[Passage, ...]:
    """The problem's tables with their cells as typed, so that they give nothing away."""
    passages = []
    for table in problem.tables:
        header, *rows = zip(*(_as_typed(each, table, writer) for each in table.columns), strict=True)
        passages.append(table_passage(Table(header, tuple(rows))))
    return tuple(passages)


def _as_typed(typed: Column, table: DataTable, writer: Writer) -> list[TableCell]:
    """The cells of a column as it was typed, from its heading down."""
    values = [entry.value for entry in typed.entries if entry.value]
    if typed is table.labels or not typed.has_values or not typed.name:
        unit = (" [", writer.inline.unit(typed.unit), "]") if typed.unit.parts else ()
        heading = TableCell((*_label_heading(typed, writer).text[:1], *unit))
        return [heading, *(TableCell((entry.text,)) for entry in typed.entries)]
    cells = [_heading(Sym(typed.name), typed.unit, writer)]
    for at, value in enumerate(values):
        if isinstance(value, Measure) and value.unit == typed.unit:
            number = (writer.inline.box(typed.entries[at].worked_from or replace(value, unit=PURE)),)
            cells.append(TableCell(number, float(value.text), column(typed.name, values), typed.unit, at))
        else:
            cells.append(TableCell((writer.inline.box(value),)))
    return cells


class TableSteps:
    def __init__(self, numbers: Numbers, writer: Writer) -> None:
        self.numbers = numbers
        self.writer = writer
        self.shown: set[tuple[Expr, Expr]] = set()  # what has been found in which column
        self.summed: set[Call] = set()
        self.chosen: dict[str, None] = {}  # the names of the rows that were looked up

    def table_of(self, node: Call) -> DataTable:
        name = columns_in(by_row(node)[0])[0].tags[0]
        return next(table for table in self.numbers.task.problem.tables if table.column(name))

    def reading(self, node: Call) -> Explanation:
        """The step of an `interp` or a `lookup`, after the rows that it reads."""
        numbers, (x, keys, values) = self.numbers, node.arguments
        rows, unit, table = rows_read(node, numbers.value), unit_in_rows(numbers, values), self.table_of(node)
        value = stated(numbers, x, unit_in_rows(numbers, keys), self._digits_off_the_rows(node))
        label = table.labels.entries[rows[0]].text if table.labels and len(rows) == 1 else ""
        is_new = (x, keys) not in self.shown
        self.shown.add((x, keys))
        words = {"value": value, "column": keys, "row": label}
        lasting = say("table.read_any")
        if node.name == "lookup":
            self.chosen |= {label: None} if label else {}
            if is_new and keys == values:
                return Explanation(
                    say("table.next_named" if label else "table.next_size", **words), unit, lasting=lasting
                )
            opening = "table.first_named" if label else "table.first_row"
        else:
            opening = "table.between" if len(rows) > 1 else "table.at_row"
        lead: tuple[Passage, ...] = ()
        if is_new:
            excerpt = self._excerpt(node, rows)
            lead = (
                table_passage(excerpt, self.writer.sentence(say(opening, **words), ":"), quotes_values=True),
            )
        if len(rows) > 1:
            return Explanation(say("table.interpolate"), unit, (self._interpolation(node, rows, unit),), lead)
        move = "table.read" if is_new else "table.read_named" if label else "table.read_again"
        return Explanation(say(move, **words), unit, (), lead, lasting)

    def _digits_off_the_rows(self, node: Call) -> int:
        """The extra digits that keep the key from printing like a row's: 35.002 is not 35.00."""
        numbers, (x, keys, _) = self.numbers, node.arguments
        unit, exact = unit_in_rows(numbers, keys), numbers.value(x)
        others = {
            float(amount_of(numbers, key, unit).text)
            for key in rows_of(keys)
            if not is_same_key(exact, numbers.value(key))
        }
        return fewest_digits(
            numbers, lambda extra: float(amount_of(numbers, x, unit, extra).text) not in others
        )

    def _interpolation(self, node: Call, rows: Sequence[int], unit: Unit) -> Expr:
        """The formula of linear interpolation between the two rows, with their numbers."""
        numbers, (x, keys, values) = self.numbers, node.arguments
        key_unit, least = unit_in_rows(numbers, keys), self._digits_off_the_rows(node)

        def with_extra(extra: int) -> Expr:
            x_a, x_b = (amount_of(numbers, rows_of(keys)[at], key_unit, extra + 2) for at in rows)
            y_a, y_b = (amount_of(numbers, rows_of(values)[at], unit, extra + 2) for at in rows)
            here = amount_of(numbers, x, key_unit, max(extra, least))
            return Add((y_a, Mul((Div(Add((here, Neg(x_a))), Add((x_b, Neg(x_a)))), Add((y_b, Neg(y_a)))))))

        return faithful(numbers, with_extra, node, unit)

    def _excerpt(self, node: Call, rows: Sequence[int]) -> Table:
        """These rows of the table, with every column that the equations read."""
        table = self.table_of(node)
        used = [
            column(each.name, [entry.value for entry in each.entries if entry.value])
            for each in table.columns
            if each.is_used
        ]
        shown = [part for part in dict.fromkeys([*used, *by_row(node)]) if self._has_values(part)]
        return self._table(table, shown, rows, is_live=False)

    def _has_values(self, expr: Expr) -> bool:
        solution = self.numbers.solution
        return solution.values.keys() - solution.letters >= set(names(expr))

    def _table(self, table: DataTable, shown: Sequence[Expr], rows: Sequence[int], *, is_live: bool) -> Table:
        """A table of the `shown` expressions of columns, worked out for these rows."""
        numbers, writer = self.numbers, self.writer
        units = [unit_in_rows(numbers, part) for part in shown]

        def cell(part: Expr, unit: Unit, at: int) -> TableCell:
            value = rows_of(part)[at]
            text = (writer.inline.number(amount_of(numbers, value, unit).text),)
            return TableCell(text, from_si(numbers.value(value), unit), part if is_live else None, unit, at)

        header = [_heading(part, unit, writer) for part, unit in zip(shown, units, strict=True)]
        lines = [[cell(part, unit, at) for part, unit in zip(shown, units, strict=True)] for at in rows]
        if labels := table.labels:
            header.insert(0, _label_heading(labels, writer))
        elif is_live:
            header.insert(0, TableCell())
        for at, line in zip(rows, lines, strict=True):
            if labels or is_live:
                line.insert(0, TableCell((labels.entries[at].text if labels else str(at + 1),)))
        return Table(tuple(header), tuple(map(tuple, lines)))

    def working_columns(self, sums: Sequence[Call]) -> Passage:
        """The table of the sums: their columns, a column for each of their terms, and the totals."""
        numbers, writer, data = self.numbers, self.writer, self.table_of(sums[0])
        self.summed.update(sums)
        added = [term for total in sums for term in _summands(total)]
        order = [each.name for each in data.columns]
        used = sorted(
            {each for term in added for each in columns_in(term)}, key=lambda c: order.index(c.tags[0])
        )
        shown = list(dict.fromkeys([*used, *added]))
        table = self._table(data, shown, range(data.length), is_live=True)
        totals = [TableCell((Glyphs("text", "∑"),))]
        for part in shown:
            totals.append(self._total(part) if part in added else TableCell())
        named = [name for name in names(*map(by_name, added)) if not data.column(name)]
        named = [name for name in named if name in numbers.solution.values]
        values = tuple(equality(Sym(name), numbers.measure(name)) for name in named)
        message = say("table.sums_with" if values else "table.sums", values=values)
        passage = table_passage(replace(table, totals=tuple(totals)), writer.sentence(message, ":"))
        return replace(passage, lasting_text=writer.sentence(say("table.sums"), ":"))

    def _total(self, part: Expr) -> TableCell:
        total, unit = call("sum", part), unit_in_rows(self.numbers, part)
        text = (self.writer.inline.number(amount_of(self.numbers, total, unit).text),)
        return TableCell(text, from_si(self.numbers.value(total), unit), total, unit)

    def total(self, node: Call) -> Explanation:
        """The step that sums a column, or several term by term."""
        numbers, unit = self.numbers, unit_in_rows(self.numbers, node.arguments[0])
        parts = [call("sum", term) for term in _summands(node)]

        def with_extra(extra: int) -> Expr:
            return Add(tuple(amount_of(numbers, part, unit, extra) for part in parts))

        working = (faithful(numbers, with_extra, node, unit),) if len(parts) > 1 else ()
        return Explanation(say("table.totals"), unit, working)


def _summands(total: Call) -> list[Expr]:
    """The terms under the sum if each differs from row to row, and else its whole argument."""
    parts = terms(total.arguments[0])
    return parts if all(map(columns_in, parts)) else [total.arguments[0]]
