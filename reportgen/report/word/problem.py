"""One problem, laid out by the same plan as in the PDF. Lengths are millimetres."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.model.document import Document, Page
from reportgen.report.page_plan import Plan, PlannedSection, plan_of
from reportgen.report.word.blocks import (
    Block,
    TableRow,
    WordCell,
    WordParagraph,
    WordTable,
    gap,
    height_of,
    kept_together,
)
from reportgen.report.word.listings import listing_blocks
from reportgen.report.word.passages import TextColumn
from reportgen.report.word.text import length_of, run

_GUTTER = 6.0
_PANEL_MARGINS = 7.5  # as in the styles of the panels
_MOST_KEPT = 100  # of a problem's opening on one page; more could leave half a page empty


def problem_blocks(page: Page, document: Document, column: TextColumn) -> Iterator[Block]:
    """All the blocks of one problem, from its heading to its notes."""
    plan, words, text = plan_of(page, document), document.words, column.text
    working = [passage for section in page.sections for passage in section.passages]
    text.start_problem(passage.number for passage in (*page.tables, *working, *page.conclusions, *page.plots))
    yield text.paragraph("Heading1", page.heading)
    yield from _opening(page, plan, words, column)
    yield from _sections(plan.sections, column)
    yield from (gap(keeps_with_next=True), _panel(page, plan, words, column))
    if page.plots or page.notes:
        yield gap()
    yield from column.rows(plan.plots.rows)
    for note in page.notes:
        content = [run(words["note"], style="LeadIn"), run(" "), *text.runs(note)]
        yield WordParagraph("BodyText", content, length_of(note))


def _opening(page: Page, plan: Plan, words: Mapping[str, str], column: TextColumn) -> Iterator[Block]:
    """The statement and its figures."""
    if not plan.beside:
        yield from _start_kept_together(list(_statement(page, plan, words, column)), column.width)
        return
    left, right = column.narrowed(column.width - plan.width - _GUTTER), column.narrowed(plan.width)
    figure = WordCell(right.width, right.figure(plan.beside), "top")
    yield _side_by_side(WordCell(left.width, list(_statement(page, plan, words, left)), "top"), figure)
    yield from _lists(page, plan, words, column, range(plan.lists_beside, 2))
    for other in plan.figures:
        yield from column.figure(other)


def _start_kept_together(blocks: Sequence[Block], width: float) -> list[Block]:
    count, height = 0, 0.0
    while count < len(blocks) and (height := height + height_of(blocks[count], width)) < _MOST_KEPT:
        count += 1
    last = max(count - 1, 0)
    return [*kept_together(blocks[:last]), *blocks[last:]]


def _statement(page: Page, plan: Plan, words: Mapping[str, str], column: TextColumn) -> Iterator[Block]:
    for paragraph in page.statement:
        yield column.text.paragraph("BodyText", paragraph)
    for figure in () if plan.beside else plan.figures:
        yield from column.figure(figure)
    yield from _lists(page, plan, words, column, range(plan.lists_beside))
    yield from _sections(plan.leading, column)


def _lists(
    page: Page, plan: Plan, words: Mapping[str, str], column: TextColumn, which: range
) -> Iterator[Block]:
    """The blocks of the givens (`which` is 0) or of the finds (1)."""
    if 0 in which and (page.givens or page.tables):
        yield gap(keeps_with_next=True)
        yield from listing_blocks(words["given"], plan.givens.items, column, like=words["find"])
        yield from column.rows(plan.tables.rows)
    if 1 in which and page.finds:
        yield gap(keeps_with_next=True)
        yield from listing_blocks(words["find"], plan.finds.items, column, like=words["given"])


def _sections(sections: Sequence[PlannedSection], column: TextColumn) -> Iterator[Block]:
    """The blocks of the sections, with a figure beside its equations where that was planned."""
    for section in sections:
        yield column.text.paragraph("Heading2", section.heading)
        for block in section.blocks:
            if block.figure and block.rows:
                left, right = (
                    column.narrowed(block.width),
                    column.narrowed(column.width - block.width - _GUTTER),
                )
                figure = WordCell(left.width, left.figure(block.figure), "top")
                yield _side_by_side(figure, WordCell(right.width, list(right.rows(block.rows))))
            else:
                yield from column.figure(block.figure) if block.figure else column.rows(block.rows)


def _side_by_side(left: WordCell, right: WordCell) -> WordTable:
    return WordTable("Layout", [TableRow([left, WordCell(_GUTTER), right])])


def _panel(page: Page, plan: Plan, words: Mapping[str, str], column: TextColumn) -> WordTable:
    """The answers, or why there are none."""
    inside, text = column.narrowed(column.width - _PANEL_MARGINS), column.text
    blocks: list[Block]
    if page.errors:
        blocks = [text.paragraph("ListTitle", (words["not_solved"],))]
        blocks += [text.paragraph("BodyText", (error,)) for error in page.errors]
    else:
        blocks = listing_blocks(words["answers"], plan.answers.items, inside)
        blocks += inside.rows(plan.conclusions.rows)
    row = TableRow([WordCell(column.width, blocks, "top")], may_split=plan.is_panel_long)
    return WordTable("Unsolved" if page.errors else "Answers", [row])
