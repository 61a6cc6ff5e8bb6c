"""One problem's worksheet, from top to bottom."""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from reportgen.model.document import Calculation, Illustration, Page, Passage
from reportgen.model.text import Rich, text_of
from reportgen.report.excel.cells import Styles
from reportgen.report.excel.chart import PIXELS, add_chart
from reportgen.report.excel.rows import LINE_POINTS, REMARK, SheetWriter
from reportgen.report.excel.table import add_table
from reportgen.report.excel.values import WORKINGS, ValueCells, asked
from reportgen.report.excel.verdicts import add_verdict
from reportgen.report.snippets import Snippet


def snippets_of(page: Page) -> Iterator[Snippet]:
    """All that the page's sheet shows as a picture."""
    yield from (figure.picture for figure in page.all_figures if not figure.chart)
    yield from (
        passage.in_letters for section in page.sections for passage in section.passages if passage.in_letters
    )
    values = page.calculation.values if page.calculation else {}
    yield from (item.maths for item in page.answers if not item.ruling and values[item.symbol].amount is None)
    yield from (passage.maths for passage in page.conclusions if passage.maths and not passage.table)


class PageSheet:
    def __init__(
        self,
        sheet: Any,
        page: Page,
        styles: Styles,
        words: Mapping[str, str],
        pictures: Mapping[Snippet, bytes],
    ) -> None:
        self.sheet = sheet
        self.page = page
        self.words = words
        self.rows = SheetWriter(sheet, styles, pictures)
        calculation = page.calculation or Calculation({}, (), (), (), ())
        self.values = calculation.values
        self.cells = ValueCells(self.rows, calculation, words)
        self.free_column = (
            WORKINGS + 4 + max((len(system.unknowns) for system in calculation.systems), default=0)
        )

    def write(self) -> None:
        """Writes the problem's sheet, with values that the page does not show below the printed area."""
        self._plan()
        printed = len(self.rows.planned)
        if hidden := [name for name in self.values if name not in self.cells.places]:
            self.rows.heading((self.words["other_values"],))
            for name in hidden:
                self.cells.add(name, ())
        self.rows.write(printed)
        self.rows.styles.keep_digits(self.sheet, self.cells.live)

    def _text(self, text: Rich, *styles: str, clings: bool = False) -> None:
        self.rows.text(text, *styles, clings=clings, live=self.cells.quoting)

    def _plan(self) -> None:
        """Plans the printed rows, from the heading to the notes."""
        page, words = self.page, self.words
        self._text(page.heading, "title")
        for paragraph in page.statement:
            self._text(paragraph, "text")
        for figure in page.figures:
            self._figure(figure)
        if page.errors:
            self.rows.heading((words["not_solved"],))
            for error in page.errors:
                self._text((error,), "text", "error")
            return
        if page.givens or page.tables:
            self.rows.heading((words["given"],))
            self._text((words["change_inputs"],), "text", "remark", clings=True)
        for given in page.givens:
            self.cells.add(given.symbol, given.description)
        for passage in page.tables:
            self.rows.blank()
            self._passage(passage)
        self.rows.heading((words["find"],))
        for find in page.finds:
            self.rows.add(
                partial(self.cells.write_find, find),
                self.rows.height(asked(find), self.rows.widths[REMARK]),
            )
        for section in page.sections:
            self.rows.heading(section.heading)
            for passage in section.passages:
                self._passage(passage)
        self._answers()
        for passage in page.plots:
            self.rows.blank()
            self._passage(passage)
        for note in page.notes:
            self.rows.blank()
            self._text((words["note"] + " ", *note), "text")

    def _answers(self) -> None:
        """Plans the rows of the box of answers."""
        self.rows.blank()
        self._text((self.words["answers"],), "heading", "box", clings=True)
        for answer in self.page.answers:
            if answer.ruling:
                add_verdict(answer, answer.ruling, self.cells)
                continue
            if self.values[answer.symbol].amount is None:
                self.rows.picture(answer.maths, "", styles=("box",), clings=True)
            self.rows.add(
                partial(self.cells.write_answer, answer),
                self.rows.height(answer.description, self.rows.widths[REMARK]) + 2,
                True,
            )
        self.rows.add(self.cells.write_status, 2 * LINE_POINTS)
        for passage in self.page.conclusions:
            self._text(self._dated(passage), "text", "remark", clings=bool(passage.maths))
            if passage.table:
                add_table(passage.table, self.cells)
            elif passage.maths:
                self.rows.picture(passage.maths, "")

    def _dated(self, passage: Passage) -> Rich:
        text = passage.lasting_text or passage.text
        return (self.words["as_built"] + " ", *text) if passage.quotes_values else text

    def _figure(self, figure: Illustration) -> None:
        """Plans the rows of a figure or a chart, with its caption."""
        caption = figure.caption
        if chart := figure.chart:
            column, self.free_column = self.free_column, self.free_column + len(chart.curves) + 4
            draw = partial(
                add_chart,
                self.rows.styles.book.workbook,
                self.sheet,
                chart,
                table_column=column,
                point_name=self.words["this_problem"],
            )
            self.rows.add(draw, 0.75 * PIXELS[1] + 8, True)
            caption = (self.words["as_built"] + " ", *caption)
        else:
            self.rows.picture(figure.picture, text_of(caption))
        self._text(caption, "text", "caption")

    def _passage(self, passage: Passage) -> None:
        """Plans the rows of a passage: its text, its equation as a picture, and its live values."""
        if passage.figure:
            self._figure(passage.figure)
        results = [name for name in passage.results if name in self.values]
        if passage.quotes_values and passage.maths and not passage.table:
            return
        if passage.text:
            styles = ("text", "remark") if passage.quotes_values else ("text",)
            self._text(self._dated(passage), *styles, clings=bool(passage.maths) or not passage.quotes_values)
        if passage.table:
            add_table(passage.table, self.cells)
        if passage.in_letters:
            self.rows.picture(passage.in_letters, "", passage.number, clings=bool(results))
        for name in results:
            self.cells.add(name, (), "" if passage.in_letters else passage.number)
        if results:
            self.rows.blank()
