"""The help sheet and the roster."""

import textwrap
from itertools import count
from typing import Any

from reportgen.api.starter.looks import Looks, set_up
from reportgen.describe.registry import keywords
from reportgen.wording.lookup import Wording

_TEXT_WIDTH = 120
_STUDENTS = 3
_FIRST_STEPS = ("guide.start_1", "guide.start_2", "guide.start_3", "guide.start_4")
_TYPING_TOPICS = (
    ("guide.symbols_label", "guide.symbols"),
    ("guide.values_label", "guide.values"),
    ("guide.ranges_label", "guide.ranges"),
    ("guide.units_label", "guide.units"),
    ("guide.cases_label", "guide.cases"),
    ("guide.fluids_label", "guide.fluids"),
    ("guide.signs_label", "guide.signs"),
    ("guide.calculus_label", "guide.calculus"),
    ("guide.vectors_label", "guide.vectors"),
    ("guide.money_label", "guide.money"),
    ("guide.comments_label", "guide.comments"),
)


def row_keywords(words: Wording) -> list[str]:
    """The keywords of a problem's rows, in the order in which the wording lists them."""
    order = list(words.table("keyword"))
    return sorted(keywords().problem_rows, key=lambda name: order.index(name.lower()))


def write_help(sheet: Any, looks: Looks, words: Wording) -> None:
    """Write the help sheet. Its rows are comments, so they do no harm even if it is renamed."""
    for column, width in enumerate((2, 14, _TEXT_WIDTH)):
        sheet.set_column(column, column, width)
    sheet.hide_gridlines(2)
    set_up(sheet)
    parts = {
        "guide.start": [(f"{number}.", words[key]) for number, key in enumerate(_FIRST_STEPS, 1)],
        "guide.rows": [
            (words[f"keyword.{name.lower()}"], words[f"guide.{name.lower()}"]) for name in row_keywords(words)
        ],
        "guide.typing": [(words[label], words[text]) for label, text in _TYPING_TOPICS],
    }

    def put(row: int, *cells: tuple[str, str]) -> None:
        for column, (text, look) in enumerate((("#", "faint"), *cells)):
            sheet.write_string(row, column, text, looks[look])

    rows = count()
    for part, entries in parts.items():
        put(next(rows), (words[part], "heading"))
        for (label, pattern), row in zip(entries, rows, strict=False):
            text = pattern.format()  # undoubles the braces
            put(row, (label, "keyword"), (text, "prose"))
            sheet.set_row(row, 15 * len(textwrap.wrap(text, _TEXT_WIDTH)) + 2)
        next(rows)


def write_students(sheet: Any, looks: Looks, words: Wording) -> None:
    """Writes the roster sheet, with three placeholder students."""
    sheet.set_column(0, 0, 14, looks["plain"])
    sheet.set_column(1, 1, 36, looks["plain"])
    set_up(sheet)
    sheet.fit_to_pages(1, 0)
    sheet.write_row(0, 0, ("ID", words["starter.name"]), looks["header"])
    for number in range(1, _STUDENTS + 1):
        sheet.write_string(number, 0, f"{number:03}", looks["input"])
        sheet.write_string(number, 1, words["starter.student"].format(number=number), looks["input"])
    sheet.freeze_panes(1, 0)
    sheet.insert_textbox(1, 3, words["starter.students_hint"], {"width": 340, "height": 90})
