"""Whose a returned workbook is, and which of its rows hold the answers."""

import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from reportgen.classroom.key import Issue, IssuedSheet, Key, Variant
from reportgen.faults import InputError, refuse
from reportgen.maths.symbols import canonical
from reportgen.model.text import bare_label
from reportgen.read import grid
from reportgen.read.keywords import OWN_KEYWORDS, folded
from reportgen.wording.lookup import LANGUAGES, wording

_CODE = re.compile(r"[B-Z]{4}-[B-Z]{4}")
EARNED = re.compile(r"[\d.,]+ / [\d.,]+")  # the points on a marked copy


@dataclass(frozen=True)
class AnswerRow:
    """The cells beside a symbol."""

    value: grid.Cell
    unit: grid.Cell
    description: grid.Cell
    further: tuple[grid.Cell, ...]


Place = tuple[str, str, str]  # a problem, a part, and a symbol or a condition
Lines = dict[Place, list[AnswerRow]]


def place_of(problem: str, part: str, spelling: str) -> Place:
    return problem, folded(bare_label(part)), canonical(spelling) or "".join(spelling.split())


@dataclass(frozen=True)
class FilledSheet:
    issue: Issue
    numbers: Issue | IssuedSheet  # those that this sheet was issued with
    has_code: bool
    lines: Lines
    is_marked_copy: bool


@cache
def _labels(key: str) -> set[str]:
    return {folded(wording(language)[key]) for language in LANGUAGES}


def _text(cell: grid.Cell) -> str:
    with suppress(InputError):
        return " ".join(cell.label().split())
    return ""


def _is_label(cell: grid.Cell) -> bool:
    text = cell.content
    return (
        isinstance(text, str)
        and len(text) < 30
        and folded(text) in _labels("sheet.code") | _labels("sheet.student")
    )


def _shows_marks(row: grid.Row) -> bool:
    """Whether it is a marked copy's row of headings, or its row of the total."""
    texts = [_text(cell) for cell in row.cells.values() if isinstance(cell.content, str)]
    words = set(map(folded, texts))
    is_heading = words & _labels("sheet.problem") and words & _labels("sheet.expected")
    return bool(is_heading or (words & _labels("sheet.total") and any(map(EARNED.fullmatch, texts))))


def _same_id(typed: grid.Cell, student: str) -> bool:
    """Whether the cell holds the id, which a trip through CSV may have turned from 00731 into 731."""
    text = _text(typed)
    return text.casefold() == student.casefold() or (text.isdecimal() and text == student.lstrip("0"))


def _cell(row: grid.Row, column: int) -> grid.Cell:
    return row.cells.get(column) or grid.Cell(row.where.at(column))


def changed_givens(variant: Variant, lines: Lines) -> tuple[str, ...]:
    """The labels of the givens whose values on the returned sheet are not those issued."""
    return tuple(
        given.label
        for given in variant.given
        for line in lines.get(place_of(variant.id, given.part, given.symbol), ())[:1]
        if isinstance(typed := line.value.content, float)
        and given.value is not None
        and abs(typed - given.value) > 1e-9 * abs(given.value)
    )


class SheetReader:
    """Finds cells by their labels, since a student may have moved them."""

    def __init__(self, key: Key) -> None:
        self.key = key
        self.by_code = {sheet.code: (issue, sheet) for issue in key.students for sheet in issue.sheets}

    def read(self, sheets: Sequence[grid.Sheet]) -> FilledSheet:
        """The returned workbook's answers, with the student and the variant that they belong to."""
        codes: set[str] = set()
        ids: list[grid.Cell] = []
        tables: list[tuple[grid.Sheet, int]] = []
        for sheet in sheets:
            labels = [(row, at) for row in sheet.rows for at, cell in row.cells.items() if _is_label(cell)]
            for row, at in labels:
                beside = _cell(row, at + 1)
                if folded(_text(row.cells[at])) in _labels("sheet.code"):
                    codes.update(_CODE.findall(_text(beside).upper()))
                elif _text(beside):
                    ids.append(beside)
            if labels:
                tables.append((sheet, labels[0][1]))
        issue, options = self._owner(codes, ids)
        is_marked = any(_shows_marks(row) for sheet, _ in tables for row in sheet.rows)
        readings = [
            FilledSheet(issue, numbers, bool(codes), self._lines(tables, numbers), is_marked)
            for numbers in options
        ]
        return min(readings, key=lambda r: sum(len(changed_givens(v, r.lines)) for v in r.numbers.problems))

    def _owner(self, codes: set[str], ids: list[grid.Cell]) -> tuple[Issue, Sequence[Issue | IssuedSheet]]:
        """The student, and the sheets of theirs that it may be, the latest first."""
        if not codes and not ids:
            raise refuse("review.not_a_sheet")
        typed = _text(ids[0]) if ids else "?"
        if len(codes) > 1:
            raise refuse("review.several_students")
        if codes:
            (code,) = codes
            if code not in self.by_code:
                raise refuse("review.unknown_code", code=code, id=typed)
            issue, sheet = self.by_code[code]
            if stranger := next((cell for cell in ids if not _same_id(cell, issue.id)), None):
                raise refuse("review.other_id", id=_text(stranger), owner=issue.id)
            return issue, [sheet]
        owners = [issue for issue in self.key.students if all(_same_id(cell, issue.id) for cell in ids)]
        if len(owners) != 1:
            raise refuse("review.unknown_id", id=typed)
        return owners[0], owners[0].sheets[::-1]

    def _lines(self, tables: Sequence[tuple[grid.Sheet, int]], numbers: Issue | IssuedSheet) -> Lines:
        lines: Lines = defaultdict(list)
        for sheet, first in tables:
            self._collect(sheet, first, self.key.as_issued(numbers), lines)
        return lines

    @staticmethod
    def _collect(sheet: grid.Sheet, first: int, key: Key, lines: Lines) -> None:
        """Adds the sheet's rows to `lines`. `first` is the column of the keywords."""
        problems = [problem.id for problem in key.problems]
        problem = problems[0] if len(problems) == 1 else ""
        part = ""
        for row in sheet.rows:
            label, symbol, value, unit, description = (_cell(row, first + at) for at in range(5))
            if OWN_KEYWORDS.name_of(_text(label)) == "Problem":
                exact = [name for name in problems if " ".join(name.split()) == _text(symbol)]
                problem = next(iter(exact or [name for name in problems if _same_id(symbol, name)]), "")
                part = ""
            elif folded(_text(label)) in _labels("sheet.part") and any(each.parts for each in key.problems):
                part = _text(symbol)
            elif not _is_label(label) and _text(symbol):
                further = tuple(cell for at, cell in row.cells.items() if at >= first + 5)
                lines[place_of(problem, part, _text(symbol))].append(
                    AnswerRow(value, unit, description, further)
                )
