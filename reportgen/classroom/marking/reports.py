"""What marking leaves on disk: marks.xlsx, marks.csv, and the marked copies."""

import csv
import io
from functools import partial
from pathlib import Path

from reportgen.classroom.marking.feedback import write_copies, write_zip
from reportgen.classroom.marking.marks_book import marks_workbook
from reportgen.classroom.marking.standing import Marking
from reportgen.classroom.storage import store, store_unsealed
from reportgen.faults import Findings, Where


def write_reports(marking: Marking, private: Path, findings: Findings) -> list[Path]:
    written = []
    if store(path := private / "marks.xlsx", marks_workbook(marking), findings):
        written.append(path)
    if store_unsealed(path := private / "marks.csv", marks_csv(marking), findings):
        written.append(path)
    with findings.at(Where("feedback")):
        names, path = write_copies(marking, private, findings), private / "feedback.zip"
        if names is not None and store_unsealed(
            path, partial(write_zip, private / "feedback", names), findings
        ):
            written.append(path)
    return written


def _inert(text: str) -> str:
    """A spreadsheet would run a field that starts like a formula."""
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def marks_csv(marking: Marking) -> bytes:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(["id", "name", "points", "max"])
    for student in marking.students.values():
        points = "" if student.points is None else f"{student.points:.10g}"
        writer.writerow(
            [_inert(student.issue.id), _inert(student.issue.name), points, f"{student.maximum:.10g}"]
        )
    return output.getvalue().encode("utf-8-sig")  # without the mark, Excel garbles accents
