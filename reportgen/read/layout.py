"""Finds the table in a sheet, so that the keywords are in column A wherever they were typed."""

import re
from bisect import bisect_left, bisect_right
from collections import defaultdict
from dataclasses import dataclass, replace
from functools import total_ordering

from reportgen.faults import Where
from reportgen.read.grid import Cell, Merge, Row, Sheet
from reportgen.read.keywords import OWN_KEYWORDS, Keywords, is_table_heading

_NUMBERED = re.compile(r"(\w{1,20})\s+(?:(?:no|č)\.\s*)?(\d[\w.-]{0,20}?)[:.]?", re.IGNORECASE)
_LAST_COLUMN = 7


@total_ordering
@dataclass(frozen=True, eq=False)
class _Shifted(Where):
    """A cell of a table that starts right of column A. `at(3)` is the table's third column, not C."""

    shift: int = 0

    def at(self, column: int) -> Where:
        return _Shifted(self.sheet, self.row, column + self.shift, self.shift)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Where) and _place(self) == _place(other)

    def __lt__(self, other: Where) -> bool:
        return _place(self) < _place(other)

    def __gt__(self, other: Where) -> bool:
        return _place(self) > _place(other)

    def __hash__(self) -> int:
        return hash(_place(self))


def _place(where: Where) -> tuple[str, int, int]:
    return where.sheet, where.row, where.column


def _placed(where: Where, shift: int) -> Where:
    return _Shifted(*_place(where), shift) if shift else where


def keyword_of(cell: Cell, keywords: Keywords, *, in_problem: bool = False) -> str | None:
    """The English keyword that the cell spells. `Problem 3` spells one too."""
    if not isinstance(cell.content, str):
        return None
    return "Problem" if problem_number(cell) else keywords.name_of(cell.content, in_problem=in_problem)


def problem_number(cell: Cell) -> str | None:
    """The 3 of a cell `Problem 3`, or None."""
    match = _NUMBERED.fullmatch(cell.content) if isinstance(cell.content, str) else None
    return match[2] if match and OWN_KEYWORDS.name_of(match[1]) == "Problem" else None


def table_of(sheet: Sheet, keywords: Keywords) -> list[Row]:
    """The sheet's rows without comments. A cell left of the keywords has a column number below 1."""
    rows = [row for row in sheet.rows if not row.is_comment]
    shift = _keyword_column(rows, keywords) - 1
    tables = {
        row.where.row: {
            at - shift: replace(cell, where=_placed(cell.where, shift)) if shift else cell
            for at, cell in row.cells.items()
        }
        for row in rows
    }
    merges = _merges(sheet, shift)
    numbers = list(tables)
    for merge in merges:
        _fill_down(merge, tables, numbers)
    for merge in sorted(merges, key=lambda merge: -merge.left):
        if merge.left in (1, 2) and merge.right > merge.left and merge.top in tables:
            tables[merge.top] = _closed_up(tables[merge.top], merge)
    table = (
        Row(_placed(Where(sheet.name, number, 1 + shift), shift), cells) for number, cells in tables.items()
    )
    return [row for row in table if row.cells and not _is_comment(row)]


def _merges(sheet: Sheet, shift: int) -> list[Merge]:
    """The merged areas that start in the table's own columns, without any that overlap."""
    found: list[Merge] = []
    for merge in sorted(sheet.merges, key=lambda merge: (merge.left, merge.top)):
        moved = replace(merge, left=merge.left - shift, right=merge.right - shift)
        overlaps = found and found[-1].left == moved.left and found[-1].bottom >= moved.top
        if 0 < moved.left <= _LAST_COLUMN and moved.top <= moved.bottom and not overlaps:
            found.append(moved)
    return found


def _is_comment(row: Row) -> bool:
    inside = {at: cell for at, cell in row.cells.items() if at > 0}
    return bool(inside) and Row(row.where, inside).is_comment


def _keyword_column(rows: list[Row], keywords: Keywords) -> int:
    """The number of the column that holds the keywords, which need not be A."""
    found: dict[int, set[str]] = defaultdict(set)
    leftmost = min((min(row.cells) for row in rows), default=1)
    for row in rows:
        at, first = next(
            ((at, cell) for at, cell in row.cells.items() if isinstance(cell.content, str)), (0, None)
        )
        if first and (name := keyword_of(first, keywords)):
            found[at].add(name)
    # One word such as Date, somewhere in a sheet of other things, makes no table.
    fit = [at for at, names in found.items() if at == leftmost or len(names) > 1]
    return max(fit, key=lambda at: (len(found[at]), -at), default=1)


def _fill_down(merge: Merge, tables: dict[int, dict[int, Cell]], numbers: list[int]) -> None:
    """Copies a unit or a value that is merged over several rows into each of them."""
    source = tables.get(merge.top, {}).get(merge.left)
    if source and merge.left > 2:
        for number in numbers[bisect_right(numbers, merge.top) : bisect_left(numbers, merge.bottom + 1)]:
            if 2 in tables[number]:
                tables[number][merge.left] = source


def _closed_up(cells: dict[int, Cell], merge: Merge) -> dict[int, Cell]:
    """The row's cells moved left, so that one that is merged across columns is one cell wide."""
    hidden = merge.right - merge.left
    return {
        at if at <= merge.left else at - hidden: cell
        for at, cell in cells.items()
        if not merge.left < at <= merge.right
    }


def is_header(row: Row) -> bool:
    """Whether the row only names the columns, as "Symbol, Value, Unit" does."""
    cells = [cell for at, cell in row.cells.items() if 1 < at <= _LAST_COLUMN]
    words = [isinstance(cell.content, str) and is_table_heading(cell.content) for cell in cells]
    return len(words) > 1 and all(words[:3]) and not row["B"].is_empty
