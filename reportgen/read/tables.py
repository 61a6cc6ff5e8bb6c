"""`Table` rows: the columns' names, their units, and then the values."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

from reportgen.faults import Findings, InputError, refuse
from reportgen.maths.algebra import is_literal
from reportgen.maths.constructs.columns import cell_of
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.symbols import canonical
from reportgen.maths.syntax.parser import parse_symbol
from reportgen.maths.tree import Measure, names
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import PURE, Unit
from reportgen.message_kinds import MessageKind
from reportgen.model.table import Column, DataTable, Entry
from reportgen.read import limits
from reportgen.read.cells.formulas import value_text
from reportgen.read.cells.values import constant, read_options
from reportgen.read.grid import Cell, Row, Sheet, blaming

_NO_UNIT = ("", "-", "–", "—", "1")


def _cells(row: Row) -> dict[int, Cell]:
    """The row's cells right of the keyword, up to a comment, by column."""
    found = {}
    for at, cell in sorted(row.cells.items()):
        if isinstance(cell.content, str) and cell.content.startswith("#") and not cell.is_error:
            break
        if at > 1:
            found[at] = cell
    return found


def _cell(row: Row, at: int) -> Cell:
    return _cells(row).get(at) or Cell(row.where.at(at))


def _blocks(rows: Sequence[Row], givens: Collection[str]) -> Iterator[list[Row]]:
    """The rows of each table. A keyword starts a table, unless the user repeats it in every row."""
    block: list[Row] = []
    for row in rows:
        words = [canonical(str(cell.content)) for cell in _cells(row).values()]
        is_repeated = len(block) > 1 and not block[1]["A"].is_empty
        has_new_names = all(word and word not in givens for word in words)
        if not row["A"].is_empty and len(block) > 1 and (has_new_names or not is_repeated):
            yield block
            block = []
        if words:
            block.append(row)
    if block:
        yield block


@dataclass(frozen=True)
class TableReader:
    sheet: Sheet
    digits: Callable[[str], str]  # settles the decimal marks in a cell's text
    givens: Collection[str]
    symbols: Collection[str]  # all that the problem names
    findings: Findings

    def read(self, rows: Sequence[Row]) -> tuple[DataTable, ...]:
        """The tables of the problem's `Table` rows. A faulty one is reported and left out."""
        blocks = list(_blocks(rows, self.givens))
        headings = {canonical(str(cell.content)) for block in blocks for cell in _cells(block[0]).values()}
        symbols = {*self.givens, *(name for name in self.symbols if name not in headings)}
        tables = []
        for block in blocks:
            with self.findings.at(block[0]["B"].where):
                tables.append(self._table(block, symbols))
        return tuple(tables)

    def _table(self, block: Sequence[Row], symbols: Collection[str]) -> DataTable:
        """The table of one block: a row of headings, a row of units, and the values."""
        head, headings = block[0], _cells(block[0])
        if len(block) > limits.TABLE_ROWS + 2 or len(headings) > limits.TABLE_COLUMNS:
            raise refuse("table.too_large", rows=limits.TABLE_ROWS, columns=limits.TABLE_COLUMNS)
        for cell in _cells(block[1]).values() if len(block) > 1 else ():
            if isinstance(cell.content, float) and cell.content != 1:
                raise refuse("table.no_units", cell.where)
        if len(block) < 3:
            raise refuse("table.no_rows")
        if all(cell.content == 1 for cell in _cells(block[1]).values()):
            raise refuse("table.no_units", block[1]["B"].where)  # or a first row of ones would be lost
        for row in block[1:]:
            for at, cell in _cells(row).items():
                if at not in headings:
                    raise refuse("table.no_name", cell.where)
        return DataTable(head["B"].where, tuple(self._column(block, at, symbols) for at in headings))

    def _column(self, block: Sequence[Row], at: int, symbols: Collection[str]) -> Column:
        """One column of the block, with its symbol, its unit and its entries."""
        head, under, *cells = (_cell(row, at) for row in block)
        with blaming(head):
            heading = head.text()
            name = parse_symbol(heading) if canonical(heading) else ""
        with blaming(under):
            text = re.sub(r"^\[(.*)\]$", r"\1", under.text())
            unit = PURE if text in _NO_UNIT else parse_unit(text)
        entries = tuple(self._entry(cell, heading, unit, symbols) for cell in cells)
        # A format such as 0 % or 0 "mm" may have brought the unit.
        units = (entry.value.unit for entry in entries if isinstance(entry.value, Measure))
        return Column(head.where, name, heading, unit if unit.parts else next(units, unit), entries)

    def _entry(self, cell: Cell, heading: str, unit: Unit, symbols: Collection[str]) -> Entry:
        """The cell as an entry, which keeps its fault for when the column is used."""
        text = ""
        try:
            text = cell.label()[: limits.NAME]
            if not text:
                raise refuse("table.empty_cell", name=heading)
            return self._value(cell, heading, unit, symbols)
        except InputError as error:
            if error.kind in (MessageKind.SYNTAX, MessageKind.SYNTAX_OR_UNIT) and re.search(r"[^\W\d]", text):
                error = refuse("table.not_a_value", text=text, name=heading)
            return Entry(cell.where, text, fault=error.fault(cell.where))

    def _value(self, cell: Cell, heading: str, unit: Unit, symbols: Collection[str]) -> Entry:
        """The cell as an entry with a value in the column's unit."""
        text = value_text(cell, symbols, self.sheet)
        options, own_unit = read_options(self.digits(text), symbols, has_unit=True)
        if len(options) > 1:
            raise refuse("table.range")
        value, typed = options[0], cell.label()
        if not names(value):
            amount = calculator(value) if is_literal(value) else f"{constant(value):.15g}".replace("e+", "e")
            worked_from = None if is_literal(value) or own_unit else value
            return Entry(cell.where, typed, cell_of(amount, own_unit or unit), worked_from=worked_from)
        if not all(name in symbols for name in names(value)):
            raise refuse("table.not_a_value", text=text, name=heading)
        return Entry(cell.where, typed, value)
