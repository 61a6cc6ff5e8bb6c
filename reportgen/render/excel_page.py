"""One problem's worksheet.

Rows are planned first and written afterwards, since a statement may quote a cell further down.
"""

import io
import math
import textwrap
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any

from PIL import Image
from xlsxwriter.utility import xl_range, xl_rowcol_to_cell

from reportgen.model.document import Illustration, Item, Maths, Page, Passage, Value
from reportgen.model.text import Quoted, Rich
from reportgen.notation.algebra import is_literal
from reportgen.notation.linear_text import excel
from reportgen.notation.tree import names
from reportgen.notation.unicode_text import plain
from reportgen.render.excel_cells import Styles, text_of
from reportgen.render.excel_chart import PIXELS, add_chart
from reportgen.render.excel_formulas import Formulas
from reportgen.render.snippets import Snippet

PPI = 240
SYMBOL, AMOUNT, UNIT, REMARK, NUMBER = range(5)
_WORKINGS = 7  # the first column right of what is printed
_LINE_POINTS = 15.5
_TALLEST_ROW = 400  # points; Excel allows 409
_LONGEST_LITERAL = 250


def snippets_of(page: Page) -> Iterator[Snippet]:
    yield from (figure.picture for figure in page.all_figures if not figure.chart)
    yield from (
        passage.in_letters for section in page.sections for passage in section.passages if passage.in_letters
    )
    values = page.calculation.values if page.calculation else {}
    yield from (answer.maths for answer in page.answers if values[answer.symbol].amount is None)
    yield from (passage.maths for passage in page.conclusions if passage.maths)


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
        self.styles = styles
        self.words = words
        self.pictures = pictures
        self.values = page.calculation.values if page.calculation else {}
        self.widths: list[float] = styles.look["page"]["columns"]
        self.cells: dict[str, str] = {}
        self.live: list[str] = []
        self.status = ""
        orders = [len(system.unknowns) for system in page.calculation.systems] if page.calculation else []
        self.free_column = _WORKINGS + 4 + max(orders, default=0)
        self.rows: list[
            tuple[Callable[[int], None], float, bool]
        ] = []  # how to write it, its height, and whether it clings to the next

    def write(self) -> None:
        self.styles.set_up(self.sheet, self.widths)
        self._plan()
        printed = len(self.rows)
        if hidden := [name for name in self.values if name not in self.cells]:
            self._blank()
            self._text((self.words["other_values"],), "heading")
            for name in hidden:
                self._value(name, ())
        for at, (write, height, _) in enumerate(self.rows):
            self.sheet.set_row(at, height)
            write(at)
        self.styles.keep_digits(self.sheet, self.live)
        self.sheet.print_area(0, 0, printed - 1, NUMBER)
        self.sheet.set_h_pagebreaks(list(self._page_breaks(printed)))

    def _page_breaks(self, printed: int) -> Iterator[int]:
        """A sentence stays with its equation, and an equation with its value."""
        used, start = 0.0, 0
        for at, (_, _, clings) in enumerate(self.rows[:printed]):
            if not clings:
                height = sum(row[1] for row in self.rows[start : at + 1])
                if used and used + height > self.styles.look["page"]["height"]:
                    yield start
                    used = 0
                used, start = used + height, at + 1

    @property
    def formulas(self) -> Formulas:
        assert self.page.calculation
        return Formulas(self.page.calculation, self.cells)

    def _plan(self) -> None:
        page, words = self.page, self.words
        self._text(page.heading, "title")
        for paragraph in page.statement:
            self._text(paragraph, "text")
        for figure in page.figures:
            self._figure(figure)
        if page.errors:
            self._heading((words["not_solved"],))
            for error in page.errors:
                self._text((error,), "text", "error")
            return
        if page.givens:
            self._heading((words["given"],))
            self._text((words["change_inputs"],), "text", "remark", clings=True)
        for given in page.givens:
            self._value(given.symbol, given.description)
        self._heading((words["find"],))
        for find in page.finds:
            self._add(partial(self._write_find, find), self._height(find.description, self.widths[REMARK]))
        for section in page.sections:
            self._heading(section.heading)
            for passage in section.passages:
                self._passage(passage)
        self._answers()
        for passage in page.plots:
            self._blank()
            self._passage(passage)
        for note in page.notes:
            self._blank()
            self._text((words["note"] + " ", *note), "text")

    def _answers(self) -> None:
        self._blank()
        self._text((self.words["answers"],), "heading", "box", clings=True)
        for answer in self.page.answers:
            if self.values[answer.symbol].amount is None:
                self._picture(answer.maths, "", styles=("box",), clings=True)
            self._add(
                partial(self._write_answer, answer),
                self._height(answer.description, self.widths[REMARK]) + 2,
                True,
            )
        self._add(self._write_status, 2 * _LINE_POINTS)
        for passage in self.page.conclusions:
            self._text(self._dated(passage), "text", "remark", clings=bool(passage.maths))
            if passage.maths:
                self._picture(passage.maths, "")

    def _dated(self, passage: Passage) -> Rich:
        return (self.words["as_built"] + " ", *passage.text) if passage.quotes_values else passage.text

    def _figure(self, figure: Illustration) -> None:
        caption = figure.caption
        if chart := figure.chart:
            column, self.free_column = self.free_column, self.free_column + len(chart.curves) + 4
            draw = partial(
                add_chart,
                self.styles.book,
                self.sheet,
                chart,
                table_column=column,
                point_name=self.words["this_problem"],
            )
            self._add(draw, 0.75 * PIXELS[1] + 8, True)
            caption = (self.words["as_built"] + " ", *caption)
        else:
            self._picture(figure.picture, text_of(caption))
        self._text(caption, "text", "caption")

    def _passage(self, passage: Passage) -> None:
        if passage.figure:
            self._figure(passage.figure)
        results = [name for name in passage.results if name in self.values]
        if passage.quotes_values and passage.maths:
            return
        if passage.text:
            self._text(
                self._dated(passage),
                "text",
                *["remark"] * passage.quotes_values,
                clings=bool(passage.maths) or not passage.quotes_values,
            )
        if passage.in_letters:
            self._picture(passage.in_letters, "", passage.number, clings=bool(results))
        for name in results:
            self._value(name, (), "" if passage.in_letters else passage.number)
        if results:
            self._blank()

    def _add(self, write: Callable[[int], None], height: float, clings: bool = False) -> None:
        self.rows.append((write, min(height, _TALLEST_ROW), clings))

    def _blank(self) -> None:
        self._add(lambda row: None, 7)

    def _heading(self, text: Rich) -> None:
        self._blank()
        self._text(text, "heading", clings=True)

    def _height(self, text: Rich, characters: float, size: float = 11) -> float:
        """Excel does not fit merged cells to their text."""
        lines = sum(
            len(textwrap.wrap(line, int(characters * 11 / size))) or 1 for line in text_of(text).split("\n")
        )
        return lines * _LINE_POINTS * size / 11 + 2

    def _text(self, text: Rich, *styles: str, clings: bool = False) -> None:
        def write(row: int) -> None:
            self.sheet.merge_range(row, SYMBOL, row, NUMBER, "", self.styles(*styles))
            if any(isinstance(part, Quoted) for part in text) and len(formula := self._quoting(text)) < 8000:
                self.sheet.write_formula(row, SYMBOL, formula, self.styles(*styles), text_of(text))
            else:
                self.styles.write(self.sheet, row, SYMBOL, text, *styles)

        self._add(
            write, self._height(text, sum(self.widths), self.styles.properties(*styles)["font_size"]), clings
        )

    def _quoting(self, text: Rich) -> str:
        """A formula for a text that quotes values, so that it follows them."""
        parts = []
        for part in text:
            if isinstance(part, Quoted) and part.symbol in self.cells:
                value, cell = self.values[part.symbol], self.cells[part.symbol]
                digits = (
                    10
                    if value.kind == "input" and value.formula and is_literal(value.formula)
                    else self.styles.settings.digits
                )
                parts.append(f"IF({cell}=0,0,ROUND({cell},{digits - 1}-INT(LOG10(ABS({cell})))))")
                label = plain(value.unit_label)
                words = label if label in ("", "°") else f" {label}"
            else:
                words = text_of((part,))
            chunks = (
                words[at : at + _LONGEST_LITERAL // 2] for at in range(0, len(words), _LONGEST_LITERAL // 2)
            )
            parts += ['"' + chunk.replace('"', '""') + '"' for chunk in chunks]
        return "=" + "&".join(parts)

    def _picture(
        self,
        snippet: Snippet,
        description: str,
        number: str = "",
        styles: tuple[str, ...] = (),
        clings: bool = False,
    ) -> None:
        data = self.pictures[snippet]
        with Image.open(io.BytesIO(data)) as image:
            (width, height), density = image.size, image.info.get("dpi", (96,))[0]
        room = sum(7 * characters + 5 for characters in self.widths[:NUMBER])  # pixels
        scale = min(96 / PPI, (room - 8) / width, (_TALLEST_ROW - 6) * 4 / 3 / height)
        if isinstance(snippet, Maths):
            description = snippet.text
        options = {
            "image_data": io.BytesIO(data),
            "x_scale": scale * density / 96,
            "y_scale": scale * density / 96,
            "x_offset": int((room - width * scale) / 2),
            "y_offset": 3,
            "description": description,
            "object_position": 2,
        }

        def write(row: int) -> None:
            for column in range(NUMBER if styles else 0):
                self.sheet.write_blank(row, column, None, self.styles(*styles))
            self.sheet.insert_image(row, SYMBOL, "equation.png", options)
            self.sheet.write_string(row, NUMBER, number, self.styles("number", *styles))

        self._add(write, 0.75 * math.ceil(height * scale + 7), clings or not isinstance(snippet, Maths))

    def _value(self, name: str, description: Rich, number: str = "") -> None:
        value = self.values[name]
        self.cells[name] = xl_rowcol_to_cell(len(self.rows), AMOUNT)
        description = description or self.mark(value)

        def write(row: int) -> None:
            self._write_labels(row, value, description, ())
            self._write_amount(row, name, value)
            self.sheet.write_string(row, NUMBER, number, self.styles("number"))

        self._add(write, self._height(description, self.widths[REMARK]) + 1)

    def mark(self, value: Value) -> Rich:
        return (
            (self.words["fixed"],)
            if value.kind == "fixed"
            else (self.words["on_fixed"],)
            if value.rests_on_fixed
            else ()
        )

    def _write_labels(self, row: int, value: Value, description: Rich, styles: tuple[str, ...]) -> None:
        self.styles.write(self.sheet, row, SYMBOL, (value.symbol, " ="), "symbol", *styles)
        self.sheet.write_string(row, UNIT, plain(value.unit_label), self.styles("unit", *styles))
        self.styles.write(self.sheet, row, REMARK, description, "text", *styles)

    def _write_find(self, find: Item, row: int) -> None:
        self.styles.write(self.sheet, row, SYMBOL, (self.values[find.symbol].symbol,), "symbol")
        self.styles.write(self.sheet, row, REMARK, find.description, "text")

    def _write_amount(self, row: int, name: str, value: Value) -> None:
        stored = "" if value.amount is None else value.amount
        if value.kind == "input":
            if value.formula is None:
                self.sheet.write_blank(row, AMOUNT, None, self.styles("input"))
            elif is_literal(value.formula):
                self.sheet.write_number(row, AMOUNT, float(f"{value.amount:.15g}"), self.styles("input"))
            else:
                self.sheet.write_formula(
                    row, AMOUNT, "=" + excel(value.formula, {}), self.styles("input"), stored
                )
            return
        self.live.append(self.cells[name])
        pattern = self.styles.number_format(value.amount)
        if value.kind == "fixed":
            self.sheet.write_number(row, AMOUNT, value.amount, self.styles("fixed", num_format=pattern))
            return
        if value.formula is None:
            formula = self.formulas.shown(name, self._from_matrix(name), [])
        else:
            formula = self.formulas.shown(name, self.formulas.of(value.formula), names(value.formula))
        self.sheet.write_formula(row, AMOUNT, formula, self.styles("result", num_format=pattern), stored)

    def _from_matrix(self, name: str) -> str:
        """A and b stand right of the printed area."""
        assert self.page.calculation
        top = 1
        for system in self.page.calculation.systems:
            order = len(system.unknowns)
            if name in system.unknowns:
                break
            top += order + 2
        first, bottom = _WORKINGS + 2, top + order - 1
        if name == system.unknowns[0]:
            self.sheet.write_string(top - 1, first, "A | b (SI)", self.styles("remark"))
            for row, line in enumerate(system.rows, top):
                for column, (entry, amount) in enumerate(line, first):
                    self.sheet.write_formula(
                        row, column, "=" + self.formulas.of(entry), self.styles("remark"), amount
                    )
        matrix, constants = (
            xl_range(top, first, bottom, first + order - 1),
            xl_range(top, first + order, bottom, first + order),
        )
        return f"INDEX(MMULT(MINVERSE({matrix}),{constants}),{system.unknowns.index(name) + 1},1)"

    def _write_answer(self, answer: Item, row: int) -> None:
        value = self.values[answer.symbol]
        mark = self.mark(value)
        self._write_labels(
            row, value, (*answer.description, *["; "] * bool(answer.description and mark), *mark), ("box",)
        )
        self.sheet.write_blank(row, NUMBER, None, self.styles("box"))
        style = self.styles("result", "answer", "box", num_format=self.styles.number_format(value.amount))
        self.sheet.write_formula(
            row, AMOUNT, "=" + self.cells[answer.symbol], style, "" if value.amount is None else value.amount
        )
        self.live.append(xl_rowcol_to_cell(row, AMOUNT))

    def _write_status(self, row: int) -> None:
        """Says at once when changed givens call for another root, or for a new numerical solution."""
        tests = self.formulas.validity() or ["=TRUE"]
        empty = [
            self.cells[name]
            for name, value in self.values.items()
            if value.kind == "input" and value.amount is None
        ]
        self.sheet.write_string(0, _WORKINGS, self.words["tests"], self.styles("remark"))
        for at, test in enumerate(tests, 1):
            self.sheet.write_formula(at, _WORKINGS, test, self.styles("remark"), not empty)
        good, bad, waiting = (self.words[key] for key in ("holds", "does_not_hold", "fill_letters"))
        formula = f'IF(AND({xl_range(1, _WORKINGS, len(tests), _WORKINGS)}),"{good}","{bad}")'
        if empty:
            formula = f'IF(COUNT({",".join(empty)})={len(empty)},{formula},"{waiting}")'
        style = self.styles("text", "box")
        self.sheet.merge_range(row, SYMBOL, row, NUMBER, "", style)
        self.sheet.write_formula(row, SYMBOL, "=" + formula, style, waiting if empty else good)
        self.status = xl_rowcol_to_cell(row, SYMBOL)
        alarm = self.styles.book.add_format(self.styles.look["styles"]["error"])
        self.sheet.conditional_format(
            self.status, {"type": "cell", "criteria": "==", "value": f'"{bad}"', "format": alarm}
        )
