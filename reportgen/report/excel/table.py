"""A table in the cells of a worksheet."""

from collections.abc import Sequence
from functools import partial

from xlsxwriter.utility import xl_rowcol_to_cell

from reportgen.maths.constructs.columns import is_column
from reportgen.maths.printers.linear_text import excel_from_si
from reportgen.maths.tree import Measure, names
from reportgen.model.document import Table, TableCell
from reportgen.model.text import text_of
from reportgen.report.excel.formulas import TablePlace
from reportgen.report.excel.rows import NUMBER
from reportgen.report.excel.values import ValueCells

_RULE = 1


def add_table(table: Table, cells: ValueCells, *styles: str) -> None:
    """Plan the table's rows. A wide table goes on below, with its first column repeated."""
    rows, lines = cells.rows, table.lines
    for start in range(1, max(len(table.header), 2), NUMBER - 1):
        for at, whole in enumerate(lines):
            line = (whole[0], *whole[start : start + NUMBER - 1])
            is_last = at == len(lines) - 1
            look: dict[str, object] = {"bottom": _RULE} if at == 0 or is_last else {}
            if at == 0 or (is_last and table.totals):
                look["top"] = _RULE
            height = max(
                rows.height(cell.text, width) for cell, width in zip(line, rows.widths, strict=False)
            )
            for column, cell in enumerate(line):
                if place := _place_in_data(cell):
                    cells.table_places.setdefault(place, xl_rowcol_to_cell(len(rows.planned), column))
            rows.add(partial(_write, cells, line, styles, look), height, clings=not is_last)
        rows.blank()


def _place_in_data(cell: TableCell) -> TablePlace | None:
    """Where the cell's number is in the user's table, if it is one of those."""
    if cell.formula is None or cell.row is None or not is_column(cell.formula):
        return None
    typed = cell.formula.arguments[cell.row]
    return (cell.formula.tags[0], cell.row, typed) if isinstance(typed, Measure) else None


def _write(
    cells: ValueCells, line: Sequence[TableCell], styles: tuple[str, ...], look: dict[str, object], row: int
) -> None:
    """Writes one row of a table, as inputs, live formulas or text."""
    sheet, look = cells.sheet, look | {"align": "left"}
    for column, cell in enumerate(line):
        if cell.amount is None:
            style = cells.styles("text", *styles, **look)
            if formula := cells.quoting(cell.text):
                sheet.write_formula(row, column, formula, style, text_of(cell.text))
            else:
                cells.styles.write(sheet, row, column, cell.text, "text", *styles, **look)
            continue
        if (place := _place_in_data(cell)) and cells.table_places[place] == xl_rowcol_to_cell(row, column):
            sheet.write_number(row, column, cell.amount, cells.styles("input", **look))
            continue
        style = cells.styles("result", *styles, num_format=cells.styles.number_format(cell.amount), **look)
        if cell.formula and cells.places.keys() >= set(names(cell.formula)):
            formulas = cells.formulas
            in_si = formulas.of(cell.formula) if cell.row is None else formulas.in_row(cell.formula, cell.row)
            formula = in_si if cell.unit.is_si else excel_from_si(f"({in_si})", cell.unit)
            sheet.write_formula(row, column, "=" + formula, style, cell.amount)
        else:
            sheet.write_number(row, column, cell.amount, style)
