"""A student's answer sheet, blank or marked."""

import datetime
import textwrap
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

from reportgen.classroom.key import Issue, Key, ProblemKey, Question, Sheet, Variant
from reportgen.maths.printers.layout import Layout
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.units.parser import parse_unit
from reportgen.report.excel.workbook import Book
from reportgen.report.saving import MARK
from reportgen.wording.lookup import Wording, wording

ACCENT = "#1f4e79"
HEADER = {"bold": True, "font_color": "#ffffff", "bg_color": ACCENT, "text_wrap": True, "valign": "vcenter"}
FILLS = {
    "right": "#dff0d8",
    "follows": "#deebf7",
    "wrong": "#f8d7da",
    "blank": "#eeeeee",
    "review": "#ffe5b4",
}
INPUT = "#fff9db"
LINE_HEIGHT = 15  # points


@dataclass(frozen=True)
class MarkedCell:
    typed: str | float
    status: str  # a key of FILLS
    points: float
    note: str


def class_book(title: str) -> Book:
    """A workbook marked as ours. Its date is fixed, so that the same content is the same file."""
    return Book(title=title, keywords=MARK, created=datetime.datetime(2000, 1, 1))


@lru_cache(maxsize=1024)
def lines_needed(text: str, width: float) -> int:
    """In a cell that wraps. Not every program makes a row high enough by itself."""
    return max(1, sum(len(textwrap.wrap(line, max(1, int(width)))) or 1 for line in text.splitlines()))


def number_text(value: float, words: Wording, digits: int = 10) -> str:
    return f"{value:.{digits}g}".replace(".", words.style.decimal_mark)


@lru_cache(maxsize=1024)
def unit_text(unit: str, words: Wording) -> str:
    """As it is printed: m/s² for m/s^2."""
    return plain(Layout(words.style).unit(parse_unit(unit))) if parse_unit(unit).parts else ""


def tolerance_text(question: Question, words: Wording) -> str:
    amount, unit = (
        (100 * question.tolerance, "%")
        if question.is_relative
        else (question.tolerance, unit_text(question.unit, words))
    )
    return f"±{number_text(amount, words, 4)} {unit}".strip()


def some_of(names: Sequence[str], most: int = 40) -> str:
    return ", ".join([*names[:most], *["…"] * (len(names) > most)])


def shortened(value: float | None) -> float | None:
    """To as many digits as a reader can use."""
    return None if value is None else float(f"{value:.6g}")


def answer_sheet(
    key: Key,
    issue: Issue,
    numbers: Issue | Sheet,
    marks: Sequence[Sequence[MarkedCell]] | None = None,
    total: float | None = None,
    comment: str = "",
) -> bytes:
    """It has the layout of the workbook. With `marks`, it is the marked copy."""
    words = wording(key.settings.language)
    book = class_book(key.settings.title)
    sheet = book.sheet(words["sheet.name"], [12, 13, 17, 11, 42, 8, *([14, 60] if marks else [11])])
    sheet.hide_gridlines(2)
    sheet.set_paper(1 if key.settings.paper == "Letter" else 9)
    sheet.fit_to_pages(1, 0)
    head = [
        ("course", key.settings.course),
        ("title", key.settings.title),
        ("student", issue.id),
        ("student_name", issue.name),
        ("code", numbers.code),
    ]
    if marks:
        sheet.set_landscape()
        head.append(("total", f"{number_text(total or 0, words)} / {number_text(key.maximum, words)}"))
        head.append(("remark", comment))
    row = 0
    for label, text in head:
        if text:
            book.put(sheet, row, 0, [words[f"sheet.{label}"]], font_color="#595959")
            book.put(sheet, row, 1, [text], bold=True, num_format="@")
            row += 1
    if not marks:
        book.put(sheet, row + 1, 0, [f"# {words['sheet.instructions']}"], italic=True, font_color="#595959")
        book.put(sheet, row + 2, 0, [f"# {words['sheet.units']}"], italic=True, font_color="#595959")
        row += 3
    for at, (problem_key, variant) in enumerate(zip(key.problems, numbers.problems, strict=True)):
        row = _problem(book, sheet, row + 1, problem_key, variant, marks[at] if marks else None, words)
    return book.content()


def _problem(
    book: Book,
    sheet: Any,
    row: int,
    problem_key: ProblemKey,
    variant: Variant,
    marks: Sequence[MarkedCell] | None,
    words: Wording,
) -> int:
    columns = ["points", "expected", "comment"] if marks else ["points", "tolerance"]
    head = [
        words["sheet.problem"],
        problem_key.id,
        problem_key.heading,
        "",
        "",
        *(words[f"sheet.{c}"] for c in columns),
    ]
    book.put(sheet, row, 0, head, **HEADER | {"text_wrap": False})
    for at, (given, description) in enumerate(zip(variant.given, problem_key.descriptions, strict=True)):
        row += 1
        book.put(sheet, row, 0, ["" if at else words["sheet.given"], given.symbol])
        book.put(sheet, row, 2, [given.value], align="right")
        book.put(sheet, row, 3, [given.unit, description], indent=1)
    for at, (question, answer) in enumerate(zip(problem_key.questions, variant.answers, strict=True)):
        row += 1
        book.put(sheet, row, 0, ["" if at else words["sheet.find"], question.symbol], bold=True)
        book.put(sheet, row, 3, [question.unit, question.description], indent=1)
        box = {"border": 1, "border_color": "#999999", "align": "right"}
        if marks:
            mark = marks[at]
            book.put(sheet, row, 2, [mark.typed], bg_color=FILLS[mark.status], **box)
            earned = f"{number_text(mark.points, words)} / {number_text(question.points, words)}"
            book.put(sheet, row, 5, [earned, shortened(answer.value)])
            book.put(sheet, row, 7, [mark.note], text_wrap=True)
        else:
            book.put(sheet, row, 2, [None], bg_color=INPUT, **box)
            tolerance = words["sheet.formula"] if answer.value is None else tolerance_text(question, words)
            book.put(sheet, row, 5, [question.points, tolerance])
    return row + 1


def key_workbook(key: Key) -> bytes:
    """One row for each student: the drawn givens, then the answers."""
    words = wording(key.settings.language)
    book = class_book(key.settings.title)
    sheet = book.sheet(words["sheet.key"], [12, 26, 12])
    book.put(sheet, 0, 0, [words["sheet.id"], words["sheet.student_name"], words["sheet.code"]], **HEADER)
    column = 3
    for at, problem_key in enumerate(key.problems):
        variants = [issue.problems[at] for issue in key.students]
        for kind, fill in (("given", None), ("answers", FILLS["follows"])):
            for amounts in zip(*(getattr(variant, kind) for variant in variants), strict=True):
                unit = f" [{amounts[0].unit}]" if amounts[0].unit else ""
                book.put(sheet, 0, column, [f"{problem_key.id}\n{amounts[0].symbol}{unit}"], **HEADER)
                sheet.set_column(column, column, 13)
                for row, amount in enumerate(amounts, 1):
                    book.put(sheet, row, column, [amount.value], **({"bg_color": fill} if fill else {}))
                column += 1
    for row, issue in enumerate(key.students, 1):
        book.put(sheet, row, 0, [issue.id, issue.name, issue.code], num_format="@")
    sheet.set_row(0, 48)
    sheet.freeze_panes(1, 2)
    return book.content()
