"""Marks for which there is a marks.xlsx and no ledger, as the first release left them."""

import math
import zipfile
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.classroom.answer_sheet import MarkedCell, answer_sheet
from reportgen.classroom.key import Issue, IssuedSheet, Key
from reportgen.classroom.marking.edits import MarksBook, Shown, text_of
from reportgen.classroom.marking.intake import REBUILT
from reportgen.classroom.marking.ledger import Decision, Ledger, Note, Scored, answer_item, basis_of
from reportgen.classroom.marking.marker import Marker
from reportgen.classroom.marking.packed import pack
from reportgen.classroom.marking.returns import Trail
from reportgen.classroom.sheets import FILLS, STATUS_KEYS
from reportgen.faults import InputError, say
from reportgen.read.files import read_bytes
from reportgen.wording.lookup import Wording

Question = tuple[str, str]  # a problem and a symbol


@dataclass(frozen=True)
class _Row:
    """One row of the sheet Answers."""

    typed: str | float
    expected: object
    comment: str


def rebuild(
    book: MarksBook, marker: Marker, private: Path, keep: Callable[[str, bytes], None]
) -> tuple[Ledger, dict[str, Shown]]:
    """The ledger, with each sheet put together again from its answers, and what the book showed unedited."""
    ledger, shown = Ledger(), {}
    answers, trails = _answers(book), _feedback_trails(private, marker)
    for issue in marker.key.students:
        shown[issue.id] = Shown(None, "", None, is_sum=True)
        for problem, question in marker.key.questions:
            shown[answer_item(issue.id, problem, question.label)] = Shown(None, "", None)
        if not (rows := answers.get(text_of(issue.id))):
            continue
        numbers = next((s for s in reversed(issue.sheets) if _has_answers(s, rows)), None)
        data = _filled_sheet(marker.key, issue, numbers or issue, rows)
        trail = trails.get(issue.id, (f"{issue.file}.xlsx",))
        _, sheet = marker.marked(trail, data)
        keep(sheet.stored, data)
        scores = tuple(_as_marked_then(answer, rows, marker.words) for answer in sheet.answers)
        sheet = ledger.counted[issue.id] = replace(sheet, file=REBUILT, answers=scores)
        shown[issue.id] = Shown(sheet.points, "", None, is_sum=True)
        for answer in scores:
            item = answer_item(issue.id, answer.problem, answer.symbol)
            shown[item] = Shown(answer.points, "", None)
            if numbers is None:  # its answers are no longer in the key, so it cannot be marked again
                ledger.decisions[item] = Decision(answer.points, "", basis_of([answer.typed]))
    for _, (student, file, matter) in book.review.records("marks.id", "marks.file", "marks.matter"):
        if matter and not student:
            ledger.notes.append(
                Note("", text_of(file), pack(say("mark.text", text=str(matter)), marker.words))
            )
    return ledger, shown


def _answers(book: MarksBook) -> dict[str, dict[Question, _Row]]:
    """The rows of the sheet of answers, by student and then by question."""
    found: dict[str, dict[Question, _Row]] = defaultdict(dict)
    labels = ("marks.id", "marks.problem", "marks.symbol", "marks.typed", "marks.expected", "marks.comment")
    for _, (student, problem, symbol, typed, expected, comment) in book.answers.records(*labels):
        typed = float(typed) if isinstance(typed, int | float) else str(typed or "")
        row = _Row(typed, expected, text_of(comment))
        found[text_of(student)][text_of(problem), text_of(symbol)] = row
    return found


def _has_answers(sheet: Issue | IssuedSheet, rows: dict[Question, _Row]) -> bool:
    def agrees(value: float | None, row: _Row | None) -> bool:
        if row is None or value is None or not isinstance(row.expected, int | float):
            return row is not None
        return math.isclose(value, row.expected, rel_tol=1e-5)

    return all(agrees(a.value, rows.get((text_of(v.id), a.label))) for v in sheet.problems for a in v.answers)


def _filled_sheet(key: Key, issue: Issue, numbers: Issue | IssuedSheet, rows: dict[Question, _Row]) -> bytes:
    """An answer sheet rebuilt from these rows, as the student would have returned it."""

    def cell(problem: str, symbol: str) -> MarkedCell:
        row = rows.get((text_of(problem), symbol))
        return MarkedCell(row.typed if row else "", "blank", 0, "")

    key = key.as_issued(numbers)
    cells = [[cell(problem.id, q.label) for q in problem.questions] for problem in key.problems]
    return answer_sheet(key, issue, numbers, cells)


def _as_marked_then(answer: Scored, rows: dict[Question, _Row], words: Wording) -> Scored:
    """The answer with the verdict that marks.xlsx gave it, which today's rules must not change."""
    row = rows.get((text_of(answer.problem), answer.symbol))
    status = next((name for name in FILLS if row and row.comment.startswith(words[STATUS_KEYS[name]])), None)
    if status is None or status == answer.status:
        return answer
    return answer._replace(
        status=status,
        points=answer.maximum if status in ("right", "follows") else 0,
        note="",
        doubt=pack(say("review.as_before"), words) if status == "review" else "",
    )


def _feedback_trails(private: Path, marker: Marker) -> dict[str, Trail]:
    """The names under which the LMS has each student's sheet."""
    trails: dict[str, Trail] = {}
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(private / "feedback.zip") as archive:
        for name in archive.namelist():
            with suppress(InputError):
                filled = marker.reader.read(read_bytes(name, archive.read(name)))
                trails.setdefault(filled.issue.id, tuple(name.split("/")))
    return trails
