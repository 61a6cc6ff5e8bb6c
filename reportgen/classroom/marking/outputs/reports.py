"""What marking leaves on disk: marks.xlsx, marks.csv, the marked copies, and the marks for an LMS."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path

from reportgen.classroom.accounts import read_accounts
from reportgen.classroom.marking.current_marks import Marking
from reportgen.classroom.marking.outputs.feedback import write_copies, write_zip
from reportgen.classroom.marking.outputs.lms_marks import CANVAS_MARKS, MOODLE_MARKS, LmsMarks
from reportgen.classroom.marking.outputs.marks_book import marks_workbook
from reportgen.classroom.storage import store, store_unsealed
from reportgen.faults import Findings, Where


def write_reports(marking: Marking, private: Path, findings: Findings) -> list[Path]:
    """Writes marks.xlsx, marks.csv, the feedback and the LMS's files. Returns those written."""
    written = []
    if store(path := private / "marks.xlsx", marks_workbook(marking), findings):
        written.append(path)
    if store_unsealed(path := private / "marks.csv", _csv(_plain_marks(marking)), findings):
        written.append(path)
    with findings.at(Where("feedback")):
        names, path = write_copies(marking, private, findings), private / "feedback.zip"
        if names is not None and store_unsealed(
            path, partial(write_zip, private / "feedback", names), findings
        ):
            written.append(path)
    with findings.at(Where(MOODLE_MARKS)):
        title = marking.key.settings.title or private.resolve().parent.name
        marks = LmsMarks(marking, read_accounts(private), title)
        marks.warn(findings)
        for name, rows in ((MOODLE_MARKS, marks.moodle()), (CANVAS_MARKS, marks.canvas())):
            if store_unsealed(path := private / name, _csv(rows), findings):
                written.append(path)
    return written


def _inert(text: str) -> str:
    """The text with an apostrophe in front if a spreadsheet would run it as a formula."""
    is_formula = text.lstrip().startswith(("=", "+", "-", "@")) and not re.fullmatch(r"-[\d.]+", text)
    return f"'{text}" if is_formula else text


def _csv(rows: Iterable[list[str]]) -> bytes:
    output = io.StringIO()
    csv.writer(output).writerows(map(_inert, row) for row in rows)
    return output.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents


def _plain_marks(marking: Marking) -> Iterator[list[str]]:
    yield ["id", "name", "points", "max"]
    for student in marking.students.values():
        points = "" if student.points is None else f"{student.points:.10g}"
        yield [student.issue.id, student.issue.name, points, f"{student.maximum:.10g}"]
