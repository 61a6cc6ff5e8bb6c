"""Paragraphs and tables, and their XML. Lengths are millimetres."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise
from typing import Literal

from reportgen.report.word.elements import Element, element, flag, twips

LINE = 5.5
# Word cuts off a row that may not split and is taller than the page, and heights are only estimates.
_TALLEST_WHOLE_ROW = 130


@dataclass(frozen=True)
class WordParagraph:
    style: str
    content: Sequence[Element] = ()
    length: float = 0  # of its running text, were it all on one line
    height: float = LINE  # without the further lines that the text takes
    keeps_with_next: bool = False


@dataclass(frozen=True)
class WordCell:
    width: float
    blocks: Sequence["Block"] = ()
    place: Literal["top", "center"] = "center"


@dataclass(frozen=True)
class TableRow:
    cells: Sequence[WordCell]
    keeps_with_next: bool = False
    may_split: bool = False  # over a page's end


@dataclass(frozen=True)
class WordTable:
    """A table whose rows have one width, but may each divide it in their own way."""

    style: str
    rows: Sequence[TableRow]
    has_header: bool = False  # such a table holds data: it is centred, and Word may fit its columns
    has_totals: bool = False


Block = WordParagraph | WordTable


def gap(*, keeps_with_next: bool = False) -> WordParagraph:
    """An empty paragraph, to give a table space above or below it."""
    return WordParagraph("Gap", height=2, keeps_with_next=keeps_with_next)


def kept_together(blocks: Sequence[Block]) -> list[Block]:
    """The blocks, all of which stay on one page with what follows."""
    return [
        replace(block, keeps_with_next=True)
        if isinstance(block, WordParagraph)
        else replace(block, rows=[replace(row, keeps_with_next=True) for row in block.rows])
        for block in blocks
    ]


def kept_with_next(blocks: Sequence[Block]) -> list[Block]:
    """The blocks, of which the last stays on one page with what follows."""
    if not blocks:
        return []
    *others, last = blocks
    if isinstance(last, WordParagraph):
        return [*others, replace(last, keeps_with_next=True)]
    return [*others, replace(last, rows=[*last.rows[:-1], replace(last.rows[-1], keeps_with_next=True)])]


def elements_of(blocks: Sequence[Block], row: TableRow | None = None) -> list[Element]:
    """The content of the document, or of a cell in this `row`."""
    return [
        _table(block) if isinstance(block, WordTable) else _paragraph(block, row) for block in _parted(blocks)
    ]


def _parted(blocks: Sequence[Block]) -> list[Block]:
    """The blocks with a paragraph between tables that touch, and at the end, as Word needs."""
    parted: list[Block] = []
    for block in blocks:
        before = parted[-1] if parted else None
        if not isinstance(before, WordTable) or not isinstance(block, WordTable):
            parted.append(block)
        elif before.style == block.style == "Equations":
            parted[-1] = replace(before, rows=[*before.rows, *block.rows])
        else:
            parted += [WordParagraph("TableEnd", keeps_with_next=before.rows[-1].keeps_with_next), block]
    return (
        parted if parted and isinstance(parted[-1], WordParagraph) else [*parted, WordParagraph("TableEnd")]
    )


def _paragraph(paragraph: WordParagraph, row: TableRow | None) -> Element:
    # A row has no such property. Word takes it from the paragraphs in it.
    keeping = flag("w:keepNext", (row or paragraph).keeps_with_next)
    properties = element("w:pPr", element("w:pStyle", val=paragraph.style), keeping)
    return element("w:p", properties, *paragraph.content)


def _edges(row: TableRow) -> list[int]:
    return [twips(round(edge, 1)) for edge in accumulate((cell.width for cell in row.cells), initial=0.0)]


def _table(table: WordTable) -> Element:
    """The table's XML element, on a grid of all its rows' edges."""
    edges = sorted({edge for row in table.rows for edge in _edges(row)})
    # Older readers know only the sum of the bits: first row, last row, and no bands.
    look = 0x20 * table.has_header + 0x40 * table.has_totals + 0x600
    properties = element(
        "w:tblPr",
        element("w:tblStyle", val=table.style),
        element("w:tblW", w=edges[-1], type="dxa"),
        element("w:jc", val="center") if table.has_header else element("w:tblLayout", type="fixed"),
        element(
            "w:tblLook", val=f"{look:04X}", firstRow=int(table.has_header), lastRow=int(table.has_totals)
        ),
    )
    grid = element("w:tblGrid", *(element("w:gridCol", w=right - left) for left, right in pairwise(edges)))
    rows = (_row(row, edges, table.has_header and not at) for at, row in enumerate(table.rows))
    return element("w:tbl", properties, grid, *rows)


def _row(row: TableRow, edges: Sequence[int], is_header: bool) -> Element:
    is_whole = not row.may_split and _row_height(row) < _TALLEST_WHOLE_ROW
    properties = element("w:trPr", flag("w:cantSplit", is_whole), flag("w:tblHeader", is_header))
    return element("w:tr", properties, *_cells(row, edges))


def _cells(row: TableRow, edges: Sequence[int]) -> Iterator[Element]:
    """The XML elements of the row's cells, each spanning its columns of the grid."""
    for cell, (left, right) in zip(row.cells, pairwise(_edges(row)), strict=True):
        span = edges.index(right) - edges.index(left)
        properties = element(
            "w:tcPr",
            element("w:tcW", w=right - left, type="dxa"),
            element("w:gridSpan", val=span) if span > 1 else None,
            element("w:vAlign", val=cell.place),
        )
        yield element("w:tc", properties, *elements_of(cell.blocks, row))


def _row_height(row: TableRow) -> float:
    return max(sum(height_of(block, cell.width) for block in cell.blocks) for cell in row.cells)


def height_of(block: Block, width: float) -> float:
    """An estimate of the block's height at this width."""
    if isinstance(block, WordTable):
        return sum(map(_row_height, block.rows))
    return block.height + LINE * (block.length // width)
