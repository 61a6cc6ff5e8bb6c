"""A student's answer sheet, blank or marked.

Column A has the labels, B each symbol as it was typed, and C the values. Marking finds the cells by those.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import repeat
from typing import Any

from reportgen.classroom.key import Amount, Issue, IssuedSheet, Key, PartKey, ProblemKey, Question, Variant
from reportgen.classroom.sheets import (
    ACCENT,
    FILLS,
    HEADER,
    INPUT,
    LINE_HEIGHT,
    class_book,
    lines_needed,
    number_text,
    shown_answer,
    unit_text,
    wanted_text,
)
from reportgen.maths.numbers import Style
from reportgen.maths.printers.layout import Layout
from reportgen.maths.printers.unicode_text import Piece, pieces
from reportgen.maths.symbols import canonical
from reportgen.maths.tree import Sym
from reportgen.wording.lookup import wording

_MUTED = {"font_color": "#595959"}
_MIDDLE = {"valign": "vcenter"}
_BOX = {"border": 1, "border_color": "#999999"}
_PART = "#e9eff6"
_VALUE, _DESCRIPTION, _COMMENT = 2, 4, 7  # columns
_WORKING_LINES = 4
_FREE_COLUMNS = 20  # right of the table, for the student's own formulas
_HIGHEST_ROW = 400  # points
_SCRIPTS = {"base": 0, "above": 1, "below": 2}


@dataclass(frozen=True)
class MarkedCell:
    typed: str | float
    status: str  # a key of FILLS
    points: float
    note: str


def answer_sheet(
    key: Key,
    issue: Issue,
    numbers: Issue | IssuedSheet,
    marks: Sequence[Sequence[MarkedCell]] | None = None,
    total: float | None = None,
    comment: str = "",
) -> bytes:
    """A student's answer sheet as an .xlsx file. With `marks`, it is the marked copy."""
    writer = _Writer(key, is_marked=marks is not None)
    writer.head(issue, numbers.code, total or 0, comment)
    for at, (problem, variant) in enumerate(zip(key.problems, numbers.problems, strict=True)):
        writer.problem(problem, variant, marks[at] if marks else None)
    return writer.content()


@lru_cache(maxsize=1024)
def _lettering(symbol: str, style: Style) -> tuple[Piece, ...]:
    name = canonical(symbol)
    return tuple(pieces(Layout(style).box(Sym(name)))) if name else ()


class _Writer:
    def __init__(self, key: Key, *, is_marked: bool) -> None:
        self.key = key
        self.is_marked = is_marked
        self.words = wording(key.settings.language)
        self.book = class_book(key.settings.title)
        names = [*(problem.id for problem in key.problems), *(q.symbol for _, q in key.questions)]
        symbols = min(24, max(11, *(len(name) + 2 for name in names)))
        self.widths = [12, symbols, 18, 11, 42, 8, *([13, 46] if is_marked else [12])]
        self.sheet = self.book.sheet(self.words["sheet.name"], self.widths)
        self.row = 0
        self.answer_rows: list[int] = []

    def content(self) -> bytes:
        """The finished file. An empty sheet is protected; a marked copy is not."""
        sheet = self.sheet
        sheet.hide_gridlines(2)
        sheet.set_paper(1 if self.key.settings.paper == "Letter" else 9)
        sheet.fit_to_pages(1, 0)
        sheet.ignore_errors({"number_stored_as_text": f"B1:C{self.row}"})
        if self.is_marked:
            sheet.set_landscape()
            return self.book.content()
        sheet.protect("", {"format_columns": True, "format_rows": True})  # against accidents: no password
        for row in self.answer_rows[:1]:
            sheet.set_selection(row, _VALUE, row, _VALUE)
        last = len(self.widths) - 1
        sheet.set_column(last + 1, last + _FREE_COLUMNS, 11, self.book.style({"locked": False}))
        sheet.print_area(0, 0, self.row - 1, last)
        return self.book.content()

    def _put(self, column: int, values: Sequence[str | float | None], **style: Any) -> None:
        self.book.put(self.sheet, self.row, column, values, **_MIDDLE | style)

    def _end_row(self, lines: int = 1, padding: int = 2) -> None:
        self.sheet.set_row(self.row, min(_HIGHEST_ROW, LINE_HEIGHT * lines + padding))
        self.row += 1

    def _across(self, column: int, text: str, least_lines: int = 1, /, **style: Any) -> None:
        """Writes a text from this column to the last, and ends the row."""
        style = {"text_wrap": True, "valign": "top", **style}
        self.sheet.merge_range(self.row, column, self.row, len(self.widths) - 1, "", self.book.style(style))
        self._put(column, [text], **style)
        self._end_row(max(least_lines, lines_needed(text, sum(self.widths[column:]))))

    def head(self, issue: Issue, code: str, total: float, comment: str) -> None:
        """Writes the rows at the top: the course, the student, the code and the points."""
        settings, words = self.key.settings, self.words
        points = number_text(self.key.maximum, words)
        entries = {
            "sheet.course": settings.course,
            "sheet.title": settings.title,
            "sheet.student": issue.id,
            "sheet.student_name": issue.name,
            "sheet.code": code,
            "sheet.due": "" if self.is_marked else settings.due,
            "sheet.total": f"{number_text(total, words)} / {points}" if self.is_marked else points,
            "sheet.remark": comment,
        }
        for label, text in entries.items():
            if text:
                self._put(0, [words[label]], **_MUTED, valign="top")
                self._across(1, text, bold=label != "sheet.remark", num_format="@")
        if not self.is_marked:
            self.row += 1
            for paragraph in settings.instructions.splitlines():
                self._across(0, paragraph)
            hints = (
                words[key]
                for key in ("sheet.instructions", "sheet.units", "sheet.signs", "sheet.no_formulas")
            )
            self._across(0, " ".join(hints), italic=True, **_MUTED)

    def problem(self, problem: ProblemKey, variant: Variant, marks: Sequence[MarkedCell] | None) -> None:
        """Writes one problem: its heading, statement and givens, and a row for each question."""
        words = self.words
        columns = ("sheet.points", *(("sheet.expected", "sheet.comment") if marks else ("sheet.tolerance",)))
        head = [words["sheet.problem"], problem.id, problem.heading, "", ""]
        self.row += 1
        self._put(0, [*head, *(words[key] for key in columns)], **HEADER | {"text_wrap": False})
        self._end_row(padding=6)
        for paragraph in problem.statement:
            self._across(0, paragraph)
        givens = list(zip(variant.given, problem.descriptions, strict=True))
        asked = list(zip(problem.questions, variant.answers, marks or repeat(None), strict=False))
        for part in (PartKey("", "", {}), *problem.parts):
            if part.label:
                self._part(part)
            for at, (given, description) in enumerate(row for row in givens if row[0].part == part.label):
                self._given("" if at else words["sheet.given"], given, description)
            above = ""
            for question, answer, mark in (row for row in asked if row[0].part == part.label):
                keyword = words["label.verify" if question.kind == "verdict" else "sheet.find"]
                self._question("" if keyword == above else keyword, question, answer, mark)
                above = keyword
        if not marks:
            self._end_row(0, padding=6)
            self._put(0, [words["sheet.working"]], **_MUTED, valign="top")
            self._across(1, "", _WORKING_LINES, locked=False, num_format="@", **_BOX)

    def _part(self, part: PartKey) -> None:
        look = {"bg_color": _PART, "valign": "top"}
        self._put(0, [self.words["sheet.part"], part.label], bold=True, num_format="@", shrink=True, **look)
        self._across(_VALUE, part.question, **look)

    def _described(self, label: str, symbol: str, unit: str, description: str) -> int:
        """Writes all of a row but its value and its points. Returns the lines that it needs."""
        self._put(0, [label], bold=True, font_color=ACCENT)
        self._put(1, [symbol], **_MUTED, shrink=True)
        self._put(3, [unit_text(unit, self.words)], indent=1, shrink=True)
        look = {"text_wrap": True, **_MIDDLE}
        runs: list[Any] = []
        for text, level, is_italic in _lettering(symbol, self.words.style):
            font = {"bold": True, "italic": is_italic, "font_script": _SCRIPTS[level]}
            runs += [self.book.style(font), text] if text else []
        if runs:
            rest = f"   {description[:1000]}"
            self.sheet.write_rich_string(self.row, _DESCRIPTION, *runs, rest, self.book.style(look))
        else:
            self._put(_DESCRIPTION, [description], **look)
        return lines_needed(f"{symbol}   {description}", self.widths[_DESCRIPTION])

    def _given(self, label: str, given: Amount, description: str) -> None:
        self._put(_VALUE, [given.value], align="right")
        self._end_row(self._described(label, given.symbol, given.unit, description))

    def _question(self, label: str, question: Question, answer: Amount, mark: MarkedCell | None) -> None:
        """Writes a question's row, with an empty cell for the answer or with its `mark`."""
        words = self.words
        lines = self._described(label, question.symbol, question.unit, question.description)
        if mark:
            self._put(
                _VALUE, [mark.typed], bg_color=FILLS[mark.status], align="right", text_wrap=True, **_BOX
            )
            earned = f"{number_text(mark.points, words)} / {number_text(question.points, words)}"
            self._put(5, [earned, shown_answer(question, answer.value, words)])
            self._put(_COMMENT, [mark.note], text_wrap=True)
            typed = lines_needed(mark.typed, self.widths[_VALUE]) if isinstance(mark.typed, str) else 1
            lines = max(lines, typed, lines_needed(mark.note, self.widths[_COMMENT]))
        else:
            # In any format but text, Excel with a decimal comma takes 1.5 for the first of May.
            self._put(_VALUE, [None], bg_color=INPUT, align="right", num_format="@", locked=False, **_BOX)
            self._put(5, [question.points, wanted_text(question, answer.value, words)])
            if question.kind == "verdict":
                choices = {"validate": "list", "source": [words.verdict(True), words.verdict(False)]}
                self.sheet.data_validation(
                    self.row, _VALUE, self.row, _VALUE, choices | {"show_error": False}
                )
            self.answer_rows.append(self.row)
        self._end_row(lines, padding=6)
