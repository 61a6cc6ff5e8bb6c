"""One problem, laid out as in the PDF. Lengths are millimetres."""

from collections.abc import Iterator, Mapping

from reportgen.model.document import Page, Run
from reportgen.report.word.blocks import Block, Cell, Paragraph, Table, TableRow, gap, kept_with_next
from reportgen.report.word.passages import Column
from reportgen.report.word.text import length_of, run

_GUTTER = 6.0
_PANEL_MARGINS = 7.5  # as in the styles of the panels
_NARROWEST_FIGURE, _WIDEST_FIGURE = 60, 80  # of the column beside the statement


def problem_blocks(page: Page, words: Mapping[str, str], column: Column) -> list[Block]:
    working = [passage for section in page.sections for passage in section.passages]
    column.text.start_problem(
        passage.number for passage in (*page.tables, *working, *page.conclusions, *page.plots)
    )
    blocks = [column.text.paragraph("Heading1", page.heading), *_opening(page, words, column)]
    for section in page.sections:
        blocks.append(column.text.paragraph("Heading2", section.heading))
        runs = section.runs
        for part in runs:
            blocks += _run(part, column, continues=part is not runs[-1])
    # The last step goes with the answers, so that they never stand alone on a page.
    blocks = [*kept_with_next(blocks), gap(keeps_with_next=True), _panel(page, words, column), gap()]
    blocks += column.passages(page.plots)
    for note in page.notes:
        content = [run(words["note"], style="LeadIn"), run(" "), *column.text.runs(note)]
        blocks.append(Paragraph("BodyText", content, length_of(note)))
    return blocks


def _opening(page: Page, words: Mapping[str, str], column: Column) -> Iterator[Block]:
    """The statement and its figures."""
    figures = list(page.figures)
    if figures and figures[0].fits_beside:
        figure = figures.pop(0)
        right = column.narrowed(min(max(figure.picture.width, _NARROWEST_FIGURE), _WIDEST_FIGURE))
        left = column.narrowed(column.width - right.width - _GUTTER)
        statement = Cell(left.width, list(_statement(page, words, left)), "top")
        yield _side_by_side(statement, Cell(right.width, right.figure(figure), "top"))
    else:
        yield from _statement(page, words, column)
    for figure in figures:
        yield from column.figure(figure)


def _statement(page: Page, words: Mapping[str, str], column: Column) -> Iterator[Block]:
    for paragraph in page.statement:
        yield column.text.paragraph("BodyText", paragraph)
    if page.givens or page.tables:
        yield column.text.paragraph("Heading2", (words["given"],))
        yield from column.items(page.givens)
        yield from column.passages(page.tables)
    if page.finds:
        yield column.text.paragraph("Heading2", (words["find"],))
        yield from column.items(page.finds)


def _run(part: Run, column: Column, *, continues: bool) -> list[Block]:
    if not part.figure:
        return column.passages(part.passages, continues=continues)
    if not part.passages:
        return column.figure(part.figure)
    left, right = column.narrowed(part.width), column.narrowed(column.width - part.width - _GUTTER)
    figure = Cell(left.width, left.figure(part.figure), "top")
    return [_side_by_side(figure, Cell(right.width, right.passages(part.passages)))]


def _side_by_side(left: Cell, right: Cell) -> Table:
    return Table("Layout", [TableRow([left, Cell(_GUTTER), right])])


def _panel(page: Page, words: Mapping[str, str], column: Column) -> Table:
    """The answers, or why there are none."""
    inside, text = column.narrowed(column.width - _PANEL_MARGINS), column.text
    blocks: list[Block]
    if page.errors:
        blocks = [text.paragraph("PanelHeading", (words["not_solved"],))]
        blocks += [text.paragraph("BodyText", (error,)) for error in page.errors]
    else:
        blocks = [text.paragraph("PanelHeading", (words["answers"],))]
        blocks += inside.items([answer for answer in page.answers if not answer.is_tabled])
        blocks += inside.passages(page.conclusions)
    return Table("Unsolved" if page.errors else "Answers", [TableRow([Cell(column.width, blocks, "top")])])
