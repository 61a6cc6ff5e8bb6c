"""Where the parts of one problem stand: what is beside its figure, and what must stay on one page."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.model.document import Document, Illustration, Item, Page, Section
from reportgen.model.page_sizes import EM, TEXT_WIDTHS
from reportgen.model.text import Rich
from reportgen.report.arranging import Listing, PassageRow, after_heading, listing_of, rows_of
from reportgen.report.sizes import BOLD, LINE, figure_height, table_height, text_height, width_of

_FIGURE_COLUMN = (46.0, 80.0)  # millimetres: the least has room for a caption
_GUTTER, _PANEL_INSETS, _HEADING, _SUBHEADING = 1.6, 1.8, 2.0, 2.2
_LEAST_START = 9.0  # a problem does not start in less
_MOST_KEPT = 16.0  # a quarter of a page, which is what keeping more together could leave empty
_LONG_PANEL = 18.0


@dataclass(frozen=True)
class Block:
    """Rows across the page, or beside a figure whose column is `width` millimetres wide."""

    rows: tuple[PassageRow, ...]
    room: float
    figure: Illustration | None = None
    width: float = 0.0


@dataclass(frozen=True)
class PlannedSection:
    heading: Rich
    blocks: tuple[Block, ...]
    is_one_line: bool = False  # its only equation shares the line of its heading


@dataclass(frozen=True)
class Plan:
    """Lengths are in em, but `width`, that of the column of the figure `beside`, is in millimetres."""

    opening: float  # the height that must be left on a page for the problem to start there
    beside: Illustration | None
    width: float
    figures: tuple[Illustration, ...]  # the statement's others
    lists_beside: int  # of Given and Find, how many stand in the column and not across the page
    is_column_long: bool  # and so may run over a page's end
    givens: Listing
    tables: Block
    finds: Listing
    leading: tuple[PlannedSection, ...]  # short ones, which fill the room beside the figure
    sections: tuple[PlannedSection, ...]
    answers: Listing
    conclusions: Block
    is_panel_long: bool  # and so may run over a page's end
    plots: Block


def plan_of(page: Page, document: Document) -> Plan:
    """The layout of a page whose lines are broken."""
    room, words = TEXT_WIDTHS.get(document.settings.paper, TEXT_WIDTHS["A4"]) / EM, document.words
    beside = page.figures[0] if page.figures and page.figures[0].fits_beside else None
    width = min(max(beside.picture.width, _FIGURE_COLUMN[0]), _FIGURE_COLUMN[1]) if beside else 0.0
    column = room - width / EM - _GUTTER if beside else room
    title = _title_width(words, "given", "find")
    text, tables = _statement_heights(page, column)
    figures = page.figures[1:] if beside else page.figures
    figure_size = figure_height(beside, width / EM) if beside else 0.0
    narrow = [listing_of(items, column, title) for items in (page.givens, page.finds)]
    runs_over = beside and text + _total_height(narrow) > figure_size
    wide = [listing_of(items, room, title) for items in (page.givens, page.finds)] if runs_over else narrow
    count = 2 if tables else _lists_beside(narrow, wide, text, figure_size)
    givens, finds = *narrow[:count], *wide[count:]
    statement_height = text + _total_height(narrow[:count]) + tables
    has_room = not figures and count == 2
    leading = tuple(_fitting(page.sections[:-1], column, figure_size - statement_height)) if has_room else ()
    # A figure that is not beside the text follows it at once, before the givens.
    together = figure_size if beside else text + sum(figure_height(figure, room) for figure in figures[:1])
    inside = room - _PANEL_INSETS
    answers = _answers(page, inside, _title_width(words, "answers"))
    conclusions = Block(rows_of(page.conclusions, inside), inside)
    rest = page.sections[len(leading) :]
    opening = max(together + 1, min(statement_height + 3, _MOST_KEPT), _LEAST_START)
    panel = answers.height + sum(row.height(inside) for row in conclusions.rows)
    kept = _kept_rows(page, panel, is_last=page is document.pages[-1])
    return Plan(
        opening=round(_HEADING + opening, 1),
        beside=beside,
        width=width,
        figures=figures,
        lists_beside=count,
        is_column_long=statement_height > opening + 2,
        givens=givens,
        tables=Block(rows_of(page.tables, column), column),
        finds=finds,
        leading=leading,
        sections=tuple(_planned(section, room, kept if section is rest[-1] else 0) for section in rest),
        answers=answers,
        conclusions=conclusions,
        is_panel_long=panel > _LONG_PANEL,
        plots=Block(rows_of(page.plots, room), room),
    )


def _statement_heights(page: Page, column: float) -> tuple[float, float]:
    """The heights of the statement's text and of its tables, in a column of this width."""
    text = sum(text_height(paragraph, column) for paragraph in page.statement)
    return text, sum(table_height(passage.table) for passage in page.tables if passage.table)


def _total_height(listings: Sequence[Listing]) -> float:
    return sum(listing.height for listing in listings)


def _lists_beside(narrow: Sequence[Listing], wide: Sequence[Listing], text: float, figure: float) -> int:
    """How many of Given and Find to put beside the figure, so that the statement takes the least height.

    The two are passed as laid out for the column and for the page. A list leaves the column only if that
    saves a line, or spares broken ones. `text` and `figure` are heights.
    """

    def height(count: int) -> float:
        column_height = text + sum(listing.height + LINE * listing.wrapped for listing in narrow[:count])
        return max(figure, column_height) + sum(listing.height + LINE for listing in wide[count:])

    return min((2, 1, 0), key=height)


def _kept_rows(page: Page, panel: float, *, is_last: bool) -> int:
    """How many of the last rows stay on the page of the answers, whose panel has this height."""
    if is_last:  # a low panel would look lost on a page with only one step
        return 2 if not page.plots and panel < _LEAST_START else 1
    # A diagram would leave a large gap behind, and the next problem keeps the panel company.
    ends = [passage for section in page.sections[-1:] for passage in section.passages[-1:]]
    return 0 if any(passage.figure for passage in ends) else 1


def _title_width(words: Mapping[str, str], *keys: str) -> float:
    return round(max(BOLD * width_of((words[key],)) for key in keys) + 1.2, 1)


def _answers(page: Page, room: float, title: float) -> Listing:
    """The listing of the answers. Descriptions are repeated only where they take no further line."""
    items = [item for item in page.answers if not item.is_tabled]
    known = {(item.symbol, item.description) for item in page.finds}

    def bare(item: Item) -> Item:
        return replace(item, description=()) if (item.symbol, item.description) in known else item

    described = listing_of(items, room, title)
    if all(not item.description for item in items) or any(bare(item).description for item in items):
        return described
    brief = listing_of([bare(item) for item in items], room, title)
    return described if described.height <= brief.height + 0.5 else brief


def _fitting(sections: Sequence[Section], column: float, height: float) -> Iterator[PlannedSection]:
    """The first sections, as long as each fits whole into the column, with at most two lines too many."""
    for section in sections:
        if any(passage.figure or passage.table for passage in section.passages):
            return
        rows = rows_of(section.passages, column)
        needed = _SUBHEADING + sum(row.height(column) for row in rows)
        if needed > min(height + 3, 2 * height) or any(row.width > column - 6 for row in rows):
            return
        height -= needed
        yield PlannedSection(section.heading, (Block(rows, column),))


def _planned(section: Section, room: float, kept: int) -> PlannedSection:
    """The section in blocks. Its last `kept` steps stay on the page of the answers."""
    blocks, runs = [], section.runs
    for run in runs:
        column = room - run.width / EM - _GUTTER if run.figure else room
        rows = rows_of(run.passages, column, kept=kept if run is runs[-1] and not run.figure else 0)
        if run is not runs[-1] and not run.figure and not run.passages[-1].maths:  # it opens the next figure
            rows = (*rows[:-1], replace(rows[-1], keeps_with_next=True))
        blocks.append(Block(rows, round(column, 1), run.figure, run.width))
    if len(blocks) == 1 and len(blocks[0].rows) == 1 and not blocks[0].figure and not kept:
        row = after_heading(blocks[0].rows[0], BOLD * width_of(section.heading) + 1, room)
        if row:
            return PlannedSection(section.heading, (Block((row,), room),), is_one_line=True)
    return PlannedSection(section.heading, tuple(blocks))
