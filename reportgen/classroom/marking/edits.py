"""What the lecturer has changed in marks.xlsx.

The book carries what it showed when it was written, on a hidden sheet. So an edit is told from a mark that
has changed since, however old the copy, and however its rows were sorted.
"""

import io
import json
import math
import re
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from reportgen.classroom.marking.deciding import Change, Points
from reportgen.classroom.marking.ledger import answer_item
from reportgen.faults import Findings, Where
from reportgen.wording.lookup import LANGUAGES, wording

BOOK = "marks.xlsx"
SHOWN_SHEET = "reportgen"
_PLAIN_SUM = re.compile(r"=SUM\(\$?[A-Z]+\$?\d+(?::\$?[A-Z]+\$?\d+)?\)")  # of one cell, for one question


@dataclass(frozen=True)
class Shown:
    """What the book showed of an item."""

    points: float | None
    comment: str
    basis: str | None
    is_sum: bool = False


@dataclass
class MarksTable:
    name: str = ""
    headings: list[str] = field(default_factory=list)
    rows: list[tuple[int, Sequence[Any]]] = field(default_factory=list)  # each with its number

    def column(self, label: str) -> int | None:
        labels = {wording(language)[label] for language in LANGUAGES}
        return next((at for at, heading in enumerate(self.headings) if heading in labels), None)

    def records(self, *labels: str) -> Iterator[tuple[Where, list[Any]]]:
        """The cells of each row in these columns, and the place of the last."""
        columns = list(map(self.column, labels))
        for number, row in self.rows:
            yield Where(self.name, number, (columns[-1] or 0) + 1), [cell_at(row, at) for at in columns]


def cell_at(row: Sequence[Any], at: int | None) -> Any:
    return row[at] if at is not None and at < len(row) else None


def text_of(value: object) -> str:
    return "" if value is None else " ".join(str(value).split())


class MarksBook:
    """The contents of a marks.xlsx. It is read as a stream, since that of a large class is huge."""

    def __init__(self, content: bytes) -> None:
        import openpyxl

        with warnings.catch_warnings(action="ignore"):  # of features that it would drop on saving
            values, formulas = (
                openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=stored)
                for stored in (True, False)
            )
            self.marks = _table(values, "marks.marks", or_first=True)
            self.review = _table(values, "marks.review")
            self.answers = _table(values, "marks.answers")
            self.formulas = dict(_table(formulas, "marks.marks", or_first=True).rows)
            hidden = _rows(values[SHOWN_SHEET]) if SHOWN_SHEET in values else []
        self.edition = text_of(cell_at(hidden[0], 0)) if hidden else ""
        self.shown = {
            item: Shown(*shown)
            for row in hidden
            if (text := "".join(filter(None, row))).startswith("{")
            for item, shown in json.loads(text).items()
        }


def _rows(sheet: Any) -> list[Sequence[Any]]:
    sheet.reset_dimensions()
    return list(sheet.iter_rows(values_only=True))


def _table(book: Any, label: str, *, or_first: bool = False) -> MarksTable:
    """The sheet with this wording key for its name, from the row of its headings on."""
    names = {wording(language)[label] for language in LANGUAGES}
    sheets = [sheet for sheet in book.worksheets if sheet.title in names]
    for sheet in sheets or (book.worksheets[:1] if or_first else []):
        rows = list(enumerate(_rows(sheet), 1))
        for number, row in rows:
            table = MarksTable(sheet.title, list(map(text_of, row)), rows[number:])
            if table.column("marks.id") is not None:
                return table
    return MarksTable()


class EditReader:
    """Finds the edits in a marks.xlsx. `questions` are the (problem, symbol) pairs of its columns."""

    def __init__(
        self,
        book: MarksBook,
        shown: Mapping[str, Shown],
        questions: Sequence[tuple[str, str]],
        findings: Findings,
    ) -> None:
        self.book = book
        self.shown = shown
        self.questions = {text_of(f"{problem} {symbol}"): (problem, symbol) for problem, symbol in questions}
        self.findings = findings
        self.changes: dict[str, Change] = {}
        self.items = {text_of(item): item for item in shown}

    def read(self) -> dict[str, Change]:
        """The lecturer's changes in marks.xlsx, by item."""
        if not self.book.marks.headings:
            self.findings.warn(Where(BOOK), "decision.no_table")
        self._marks()
        answers = self.book.answers
        for where, (*parts, comment, points) in answers.records(
            "marks.id", "marks.problem", "marks.symbol", "marks.own_comment", "marks.points"
        ):
            if item := self.items.get(answer_item(*map(text_of, parts))):
                if answers.column("marks.points") is not None:
                    self._points(item, points, where)
                if answers.column("marks.own_comment") is not None:
                    self._comment(item, comment)
        for where, (item, comment, points) in self.book.review.records(
            "marks.item", "marks.own_comment", "marks.own_points"
        ):
            if item is not None and (text_of(points) or text_of(comment)):
                self._settled(str(item), points, text_of(comment), where)
        return self.changes

    def _marks(self) -> None:
        """Notes the changes on the sheet that has a row for each student."""
        table = self.book.marks
        columns = {
            at: self.questions[name] for at, name in enumerate(table.headings) if name in self.questions
        }
        ids, totals, comments = map(table.column, ("marks.id", "marks.points", "marks.own_comment"))
        for number, row in table.rows:
            if not (student := self.items.get(text_of(cell_at(row, ids)))):
                continue
            formulas, added = self.book.formulas.get(number, ()), 0.0
            for at, question in columns.items():
                if (item := answer_item(student, *question)) in self.shown:
                    # A formula that was never computed has no value, and is reported as no number.
                    value = cell_at(row, at) if cell_at(row, at) is not None else cell_at(formulas, at)
                    self._points(item, value, Where(table.name, number, at + 1))
                    added += _number(value) or 0
            if totals is not None:
                where = Where(table.name, number, totals + 1)
                self._total(student, cell_at(row, totals), cell_at(formulas, totals), added, where)
            if comments is not None:
                self._comment(student, cell_at(row, comments))

    def _total(self, student: str, value: object, typed: object, added: float, where: Where) -> None:
        shown, number = self.shown[student], _number(value)
        is_sum = typed is None or bool(_PLAIN_SUM.fullmatch(str(typed)))
        if not shown.is_sum and is_sum:
            self._change(student, "automatic", where)
        elif not is_sum and not (shown.is_sum and number and abs(number - added) < 1e-9):
            self._points(student, typed if value is None else value, where)

    def _points(self, item: str, value: object, where: Where) -> None:
        """Notes the cell's points if they differ from those shown. An emptied cell means automatic."""
        before, number = self.shown[item].points, _number(value)
        if not text_of(value):
            if before is not None:
                self._change(item, "automatic", where)
        elif number is None:
            self.findings.warn(where, "decision.no_number", text=text_of(value))
        elif before is None or abs(number - before) > 1e-9:
            self._change(item, number, where)

    def _settled(self, item: str, points: object, comment: str, where: Where) -> None:
        if (number := _number(points)) is not None:
            self._change(item, number, where)
        elif text_of(points):
            self.findings.warn(where, "decision.no_number", text=text_of(points))
        if comment:
            self.changes[item] = replace(self._so_far(item), comment=comment)

    def _so_far(self, item: str) -> Change:
        return self.changes.get(item) or Change(basis=self.shown[item].basis if item in self.shown else None)

    def _change(self, item: str, points: Points, where: Where) -> None:
        change = self._so_far(item)
        if change.points in ("unchanged", points):
            self.changes[item] = replace(change, points=points)
        else:
            self.findings.warn(where, "decision.two_places", item=item)

    def _comment(self, item: str, value: object) -> None:
        if text_of(value) != text_of(self.shown[item].comment):
            self.changes[item] = replace(self._so_far(item), comment=str(value or "").strip())


def _number(value: object) -> float | None:
    with suppress(ValueError):
        if math.isfinite(number := float(str(value).replace(",", ".").replace("−", "-"))):
            return number
    return None
