"""Givens, finds and answers, under or beside their title. Lengths are millimetres."""

from collections.abc import Iterator, Sequence

from reportgen.maths.boxes import BoxRow, is_tall
from reportgen.model.document import Item
from reportgen.report.arranging import Listing, listing_of
from reportgen.report.sizes import BOLD
from reportgen.report.word.blocks import Block, TableRow, WordCell, WordParagraph, WordTable, kept_with_next
from reportgen.report.word.elements import Element
from reportgen.report.word.equations import equation_paragraphs, natural_width
from reportgen.report.word.omml import Printer
from reportgen.report.word.passages import TextColumn
from reportgen.report.word.text import EM, length_of, run

_GUTTER, _APART, _LEAST_DESCRIPTION = 4.0, 8.0, 40.0


def listing_blocks(title: str, items: Sequence[Item], column: TextColumn, *, like: str = "") -> list[Block]:
    """The blocks of a list of items, arranged anew, since they are wider than in the PDF.

    They line up with those under the title `like`.
    """
    title_width = BOLD * max(length_of((title,)), length_of((like,))) + 1.5 * _GUTTER
    listing = listing_of(items, column.width / EM, title_width / EM)
    heading, indent = column.text.paragraph("ListTitle", (title,)), EM * listing.indent
    lines = list(_lines(listing, column.narrowed(column.width - indent)))
    if not indent:
        table = [WordTable("Layout", [TableRow(cells) for cells in lines])] if lines else []
        return [*kept_with_next([heading]), *table]
    titles = [WordCell(indent, [heading] if not at else []) for at in range(len(lines))]
    return [
        WordTable("Layout", [TableRow([first, *cells]) for first, cells in zip(titles, lines, strict=True)])
    ]


def _lines(listing: Listing, column: TextColumn) -> Iterator[list[WordCell]]:
    """The cells of each line of the list: run on like words, or in columns."""
    items = listing.items
    if items and not listing.columns and all(_can_run_on(item, column.width) for item in items):
        yield from ([WordCell(column.width, [_run_on(line)])] for line in _filled_lines(items, column.width))
    elif items:
        widths = _widths(items, listing.columns or 1, column.width)
        for start in range(0, len(items), len(widths)):
            cells = []
            for at, (first, second) in enumerate(widths, start):
                cells += (
                    _cells(items[at], first, second, column)
                    if at < len(items)
                    else [WordCell(first + second)]
                )
            yield cells


def _widths(items: Sequence[Item], count: int, room: float) -> list[tuple[float, float]]:
    """The widths for mathematics and description in at most `count` columns. The last takes the rest."""
    *others, (first, second) = [
        (
            max(natural_width(item.maths) for item in items[at::count]) + _GUTTER,
            max(length_of(item.description) for item in items[at::count]) + _APART,
        )
        for at in range(count)
    ]
    left = room - sum(map(sum, others))
    if others and first + second - _GUTTER > left:
        return _widths(items, count - 1, room)
    first = min(first, left - min(second - _GUTTER, _LEAST_DESCRIPTION, left / 2))
    return [*others, (first, left - first)]


def _cells(item: Item, first: float, second: float, column: TextColumn) -> list[WordCell]:
    return [
        WordCell(first, equation_paragraphs(item.maths, first - _GUTTER / 2, "Item")),
        WordCell(second, [column.text.paragraph("Item", item.description)]),
    ]


def _can_run_on(item: Item, room: float) -> bool:
    """Whether the item can stand within a line of text, where Word makes a fraction small."""
    return natural_width(item.maths) < room and not is_tall(BoxRow(item.maths.lines[0]))


def _filled_lines(items: Sequence[Item], room: float) -> Iterator[list[Item]]:
    """The items grouped into lines, since Word itself would break a line at an item's `=`."""
    line: list[Item] = []
    for item in items:
        if line and sum(natural_width(each.maths) + _APART for each in (*line, item)) > room + _APART:
            yield line
            line = []
        line.append(item)
    yield line


def _run_on(items: Sequence[Item]) -> WordParagraph:
    """A paragraph of the items' mathematics, side by side."""
    content: list[Element] = []
    for item in items:  # with a space also after the last, or Word would centre a lone one
        content += [
            Printer().equation(BoxRow(item.maths.lines[0])),
            run(" " if item is items[-1] else "\u2003\u2002 "),
        ]
    return WordParagraph("Item", content)
