"""Writes drafts as an Excel workbook."""

import io
import re
import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

from PIL import Image

from reportgen.api.starter.choices import UNITS, units_like
from reportgen.api.starter.draft import Draft, DraftRow
from reportgen.api.starter.figures import PPI
from reportgen.api.starter.guide import row_keywords, write_help, write_students
from reportgen.api.starter.looks import Looks, looks_in, set_up
from reportgen.read.keywords import SETTINGS
from reportgen.report.excel.workbook import ExcelBook
from reportgen.wording.lookup import LANGUAGES, Wording

_WIDTHS = (11, 26, 24, 11, 40, 10, 11)  # columns A to G
_LAST = len(_WIDTHS) - 1
_ROWS = 500  # that have drop-down lists
_LISTS = "#lists"  # a sheet whose name starts with # is never read
_ALL_UNITS = f"='{_LISTS}'!$A$1:$A${len(UNITS)}"
_LINE_POINTS = 15
# The columns to type in, and the one whose text runs on to column G.
_INPUTS = {"Problem": "BC", "Type": "", "Given": "CD", "Find": "D", "Equation": "BC", "Mesh": "BCDEFG"}
_RUNS_ON = {"Problem": "C", "Text": "B", "Equation": "C"} | dict.fromkeys(("Title", "Course", "Author"), "B")
_FILLED = {"Given": "BCDE", "Find": "BCDEFG"}


def workbook_bytes(drafts: Sequence[Draft], words: Wording, *, roster: bool = False) -> bytes:
    """The .xlsx file of the drafts, with the help sheet and a hidden sheet for the drop-down lists."""
    book = ExcelBook()
    looks = looks_in(book)
    for draft in drafts:
        _Sheet(book.sheet(draft.name), draft, looks, words).write()
    if roster:
        write_students(book.sheet(words["starter.students"]), looks, words)
    write_help(book.sheet(words["starter.help"]), looks, words)
    lists = book.sheet(_LISTS)
    lists.write_column(0, 0, UNITS)
    lists.write_column(0, 1, _keyword_list(row_keywords(words), words))
    lists.hide()
    return book.content()


def _keyword_list(keywords: Iterable[str], words: Wording) -> list[str]:
    return [*(words[f"keyword.{keyword.lower()}"] for keyword in keywords), "#"]


class _Sheet:
    def __init__(self, sheet: Any, draft: Draft, looks: Looks, words: Wording) -> None:
        self.sheet, self.draft, self.looks, self.words = sheet, draft, looks, words

    def write(self) -> None:
        """Writes all the draft's rows, and offers the keywords in column A."""
        sheet, lines = self.sheet, self.draft.lines
        # Whole columns are text, so that rows added later do not turn `1/2` into a date either.
        for column, width in enumerate(_WIDTHS):
            sheet.set_column(column, column, width, self.looks["plain" if column else "keyword"])
        set_up(sheet)
        for row, line in enumerate(lines):
            self.line(row, line)
        is_problem = any(line.keyword == "Problem" for line in lines)
        if is_problem:
            # A list in the rule itself may have only 255 characters.
            self.offer((0, 0, _ROWS, 0), f"='{_LISTS}'!$B$1:$B${len(row_keywords(self.words)) + 1}")
            self.offer((len(lines), 3, _ROWS, 3), _ALL_UNITS)
        else:
            self.offer((0, 0, _ROWS, 0), _keyword_list(SETTINGS, self.words))

    def spelled(self, keyword: str) -> str:
        return self.words[f"keyword.{keyword.lower()}"]

    def line(self, row: int, line: DraftRow) -> None:
        """Writes one row in the manner of its kind."""
        if line.kind == "figure" and self.draft.figure:
            self.figure(row, self.draft.figure)
        elif line.kind == "remark":
            self.put(row, 0, f"# {line.cells[0]}", "remark", runs_on=True)
        elif line.kind == "header":
            for column, label in enumerate(("#", *line.cells, *[""] * (_LAST - len(line.cells)))):
                self.put(row, column, label, "header")
        elif line.kind == "spare":
            for column, text in enumerate(("#", *line.cells)):
                self.put(row, column, text, "quiet")
            self.lists(row, line)
        elif line.kind == "entry":
            self.entry(row, line)
            self.lists(row, line)

    def entry(self, row: int, line: DraftRow) -> None:
        """Writes a row that is read back, with the cells to fill in marked as inputs."""
        name = line.keyword
        self.put(row, 0, self.spelled(name), "keyword")
        inputs = _INPUTS.get(name, "B") if line.cells or name not in _FILLED else "BCDE"
        texts = dict(zip("BCDEFG", line.cells, strict=False))
        for letter in sorted({*texts, *inputs, *_FILLED.get(name, "")}):
            look = "title" if name == "Problem" else "input" if letter in inputs else "cell"
            column = ord(letter) - ord("A")
            self.put(row, column, texts.get(letter, ""), look, runs_on=_RUNS_ON.get(name) == letter)

    def put(self, row: int, column: int, text: str, look: str, *, runs_on: bool = False) -> None:
        """Writes one cell, as a number if it is one, and fits the row's height to it."""
        style, width = self.looks[look], sum(_WIDTHS[column:]) if runs_on else _WIDTHS[column]
        if runs_on:
            self.sheet.merge_range(row, column, row, _LAST, "", style)
            # Excel does not fit a row to a merged cell.
            self.sheet.set_row(row, _LINE_POINTS * max(1, len(textwrap.wrap(text, width))) + 4)
        if not text:
            self.sheet.write_blank(row, column, None, style)
        elif number := self.number(text):
            self.sheet.write_number(row, column, number, style)
        else:
            self.sheet.write_string(row, column, text, style)

    def number(self, text: str) -> float | None:
        """The text as a number, if it is one, so that it shows with Excel's own decimal mark."""
        mark = self.words.style.decimal_mark
        is_plain = re.fullmatch(rf"-?(0|[1-9][0-9]{{0,8}})({re.escape(mark)}[0-9]{{0,5}}[1-9])?", text)
        return float(text.replace(mark, ".")) if is_plain else None

    def lists(self, row: int, line: DraftRow) -> None:
        """Adds the drop-down lists of the row's cells, such as that of units."""
        if line.keyword in ("Given", "Find"):
            alike = units_like(line.cells[2]) if line.cells else ()
            self.offer((row, 3, row, 3), list(alike) or _ALL_UNITS)
        elif line.keyword == "Mesh":
            self.offer((row, 5, row, 5), [self.words["starter.external"], self.words["starter.internal"]])
        elif options := {
            "Method": ["rolling", "willis", "matrix"],
            "Language": list(LANGUAGES),
            "Paper": ["A4", "Letter"],
        }.get(line.keyword):
            self.offer((row, 1, row, 1), options)

    def offer(self, cells: tuple[int, int, int, int], source: str | list[str]) -> None:
        self.sheet.data_validation(*cells, {"validate": "list", "source": source, "show_error": False})

    def figure(self, row: int, png: bytes) -> None:
        """Places the picture at the row, and makes the row high enough for it."""
        with Image.open(io.BytesIO(png)) as image:
            height, dpi = image.height, image.info.get("dpi", (96,))[0]
        scale = min(1, 230 / (height * 96 / PPI))
        self.sheet.set_row_pixels(row, round(scale * height * 96 / PPI) + 16)
        options = {"x_scale": scale * dpi / PPI, "y_scale": scale * dpi / PPI, "x_offset": 8, "y_offset": 8}
        options |= {"image_data": io.BytesIO(png), "description": self.words["starter.figure"]}
        self.sheet.insert_image(row, 1, "figure.png", options | {"object_position": 2})
