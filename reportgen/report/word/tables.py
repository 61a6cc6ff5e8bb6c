"""Tables of data. One that is too wide is set smaller, and then goes on below itself."""

import re
from collections.abc import Iterator, Sequence

from reportgen.maths.boxes import Box, BoxRow, Glyphs, Script
from reportgen.maths.printers.unicode_text import plain
from reportgen.model import document
from reportgen.model.text import Rich, printed
from reportgen.report.word.blocks import Block, TableRow, WordCell, WordTable, gap
from reportgen.report.word.text import POINTS, Text, length_of

_PADDING, _WIDEST_WORDS = 5.0, 55.0  # millimetres
_SMALLEST = 0.75  # of the text's size
_MOST_ROWS_KEPT_TOGETHER = 13


def data_tables(table: document.Table, room: float, text: Text) -> Iterator[Block]:
    """The table as Word tables: one, or several slices of columns if it is too wide."""
    lines = [[_with_plain_numbers(cell.text) for cell in line] for line in table.lines]
    widths = [max(map(_width, column)) + _PADDING for column in zip(*lines, strict=True)]
    for columns in _slices(widths, room / _SMALLEST):
        scale = min(1.0, room / sum(widths[at] for at in columns))
        points = POINTS * scale if scale < 1 else None
        rows = []
        for number, line in enumerate(lines, 1):
            cells = [_cell(line[at], scale * widths[at], not at, points, text) for at in columns]
            rows.append(TableRow(cells, number == 1 or number < len(lines) <= _MOST_ROWS_KEPT_TOGETHER))
        yield gap(keeps_with_next=True)
        yield WordTable("Data", rows, has_header=True, has_totals=bool(table.totals))
        yield gap()


def _cell(content: Rich, width: float, is_first: bool, points: float | None, text: Text) -> WordCell:
    if is_first:
        return WordCell(width, [text.paragraph("TableText", content, "left", points)])
    return WordCell(width, [text.paragraph("TableValue", content, "center", points)])


def _width(content: Rich) -> float:
    """The least width of a cell's content. Words may wrap, and mathematics may not."""
    pieces = (length_of((part,)) for part in printed(content) if not isinstance(part, str))
    return max([min(length_of(content), _WIDEST_WORDS), *pieces])


def _slices(widths: Sequence[float], room: float) -> Iterator[list[int]]:
    """The columns of each slice. All slices start with the first column."""
    columns = [0]
    for at in range(1, len(widths)):
        if len(columns) > 1 and sum(widths[taken] for taken in (*columns, at)) > room:
            yield columns
            columns = [0]
        columns.append(at)
    yield columns


def _with_plain_numbers(content: Rich) -> Rich:
    """The content with bare numbers as text, which can be sorted and pasted into Excel."""
    match printed(content):
        case [part] if not isinstance(part, str) and _is_number(part):
            return (re.sub(r"\s", "\xa0", plain(part).replace("·", " · ")),)
    return content


def _is_number(box: Box) -> bool:
    if isinstance(box, BoxRow):
        return all(map(_is_number, box.items))
    if isinstance(box, Script):  # a power of ten
        return box.base == Glyphs("number", "10") and isinstance(box.above, Glyphs) and _is_number(box.above)
    return isinstance(box, Glyphs) and (box.role in ("number", "sign") or box.text in ("×", "⋅", "∑"))
