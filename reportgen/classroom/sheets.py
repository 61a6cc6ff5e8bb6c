"""What the workbooks of a class set share, and the key as a workbook."""

import datetime
import textwrap
from collections.abc import Sequence
from functools import lru_cache

from reportgen.classroom.key import Key, Question
from reportgen.maths.printers.layout import Layout
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.units.parser import parse_unit
from reportgen.report.excel.workbook import ExcelBook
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
STATUS_KEYS = {  # the wording key of the verdict on an answer
    "right": "mark.right",
    "follows": "mark.follows",
    "wrong": "mark.wrong",
    "blank": "mark.blank",
    "review": "mark.review",
}
INPUT = "#fff9db"
LINE_HEIGHT = 15  # points


def class_book(title: str) -> ExcelBook:
    """A workbook marked as ours. Its date is fixed, so that the same content is the same file."""
    return ExcelBook(title=title, keywords=MARK, created=datetime.datetime(2000, 1, 1))


@lru_cache(maxsize=1024)
def lines_needed(text: str, width: float) -> int:
    """The number of lines that the text takes in a wrapping cell of this width."""
    return max(1, sum(len(textwrap.wrap(line, max(1, int(width)))) or 1 for line in text.splitlines()))


def number_text(value: float, words: Wording, digits: int = 10) -> str:
    return f"{value:.{digits}g}".replace(".", words.style.decimal_mark)


@lru_cache(maxsize=1024)
def unit_text(unit: str, words: Wording) -> str:
    """The unit as it is printed: m/s² for m/s^2."""
    return plain(Layout(words.style).unit(parse_unit(unit))) if parse_unit(unit).parts else ""


def tolerance_text(question: Question, words: Wording) -> str:
    amount, unit = (
        (100 * question.tolerance, "%")
        if question.is_relative
        else (question.tolerance, unit_text(question.unit, words))
    )
    return f"±{number_text(amount, words, 4)} {unit}".strip()


def wanted_text(question: Question, value: float | None, words: Wording) -> str:
    """What a student is told of the answer's form."""
    if question.kind == "verdict":
        return words["sheet.yes_or_no"]
    return words["sheet.formula"] if value is None else tolerance_text(question, words)


def shown_answer(question: Question, value: float | None, words: Wording) -> str | float | None:
    return words.verdict(bool(value)) if question.kind == "verdict" else shortened(value)


def some_of(names: Sequence[str], most: int = 40) -> str:
    """The names as a list in a sentence, cut short after the first so many."""
    return ", ".join([*names[:most], "…"] if len(names) > most else names)


def shortened(value: float | None) -> float | None:
    """The value rounded to six digits."""
    return None if value is None else float(f"{value:.6g}")


def key_workbook(key: Key) -> bytes:
    """key.xlsx, with one row for each student: the drawn givens, then the answers."""
    words = wording(key.settings.language)
    book = class_book(key.settings.title)
    sheet = book.sheet(words["sheet.key"], [12, 26, 12])
    book.put(sheet, 0, 0, [words["sheet.id"], words["sheet.student_name"], words["sheet.code"]], **HEADER)
    column = 3
    for at, problem_key in enumerate(key.problems):
        variants = [issue.problems[at] for issue in key.students]
        verdicts = {question.label for question in problem_key.questions if question.kind == "verdict"}
        for kind, fill in (("given", None), ("answers", FILLS["follows"])):
            for amounts in zip(*(getattr(variant, kind) for variant in variants), strict=True):
                unit = f" [{amounts[0].unit}]" if amounts[0].unit else ""
                book.put(sheet, 0, column, [f"{problem_key.id}\n{amounts[0].label}{unit}"], **HEADER)
                sheet.set_column(column, column, 13)
                for row, amount in enumerate(amounts, 1):
                    value = words.verdict(bool(amount.value)) if amount.label in verdicts else amount.value
                    book.put(sheet, row, column, [value], **({"bg_color": fill} if fill else {}))
                column += 1
    for row, issue in enumerate(key.students, 1):
        book.put(sheet, row, 0, [issue.id, issue.name, issue.code], num_format="@")
    sheet.set_row(0, 48)
    sheet.freeze_panes(1, 2)
    return book.content()
