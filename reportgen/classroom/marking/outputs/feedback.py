"""The marked copies, of which only those are written that have changed."""

import hashlib
import json
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import IO

from reportgen.classroom.answer_sheet import MarkedCell, answer_sheet
from reportgen.classroom.marking.current_marks import Marking, Standing
from reportgen.classroom.marking.lms_names import feedback_name
from reportgen.classroom.storage import replace_file, store
from reportgen.faults import Findings
from reportgen.message_kinds import MessageKind
from reportgen.report.saving import is_untouched


def copies_of(marking: Marking) -> Iterator[tuple[str, Standing]]:
    """Each copy's path in `feedback`. They go by arrival, so that a late sheet takes nobody's name."""
    taken: set[str] = set()
    for name, sheet in marking.ledger.counted.items():
        student = marking.students.get(name)
        if student and any(numbers.code == sheet.code for numbers in student.issue.sheets):
            for trail in sheet.trails:
                yield feedback_name(trail, student.issue.file, taken), student


def _stamp(student: Standing) -> str:
    """A hash of all that the marked copy shows."""
    assert student.sheet
    decisions = [student.decision, *(answer.decision for answer in student.answers)]
    verdicts = [(answer.status, answer.note) for answer in student.sheet.answers]
    shown = (student.issue.name, student.sheet.digest, student.sheet.stamp, decisions, verdicts)
    return hashlib.sha256(ascii(shown).encode()).hexdigest()[:16]


def marked_copy(marking: Marking, student: Standing) -> bytes:
    """The student's answer sheet as a file, with the points and a comment beside each answer."""
    assert student.sheet
    numbers = next(sheet for sheet in student.issue.sheets if sheet.code == student.sheet.code)
    key = marking.key.as_issued(numbers)
    cells = {
        (a.scored.problem, a.scored.symbol): MarkedCell(
            a.scored.typed, a.status, a.points, f"{a.verdict(marking.words)} {a.comment}".strip()
        )
        for a in student.answers
    }
    unmarked = MarkedCell("", "blank", 0, "")
    marks = [[cells.get((p.id, q.label), unmarked) for q in p.questions] for p in key.problems]
    return answer_sheet(key, student.issue, numbers, marks, student.points, student.comment)


def write_copies(marking: Marking, private: Path, findings: Findings) -> list[str] | None:
    """The names of all the copies, or None if some could not be written."""
    folder, record = private / "feedback", private / ".feedback.json"
    copies = dict(copies_of(marking))
    stamps = {name: _stamp(student) for name, student in copies.items()}
    before = _recorded(record, private / "feedback.zip")
    due = [name for name in copies if before.get(name) != stamps[name] or not (folder / name).is_file()]
    # Should the run be killed, the record vouches for none of those that it was about to write.
    replace_file(record, json.dumps(before | dict.fromkeys(due, "")).encode("ascii"))
    for name in before.keys() - copies.keys():
        _remove(folder, name)
    is_complete = True
    for name in due:
        if not store(folder / name, marked_copy(marking, copies[name]), findings):
            if findings.errors[-1].message.kind != MessageKind.FILE_IN_USE:
                return None  # a full disk would fail them all
            stamps[name], is_complete = "", False
    replace_file(record, json.dumps(stamps).encode("ascii"))
    return list(copies) if is_complete else None


def _recorded(record: Path, archive: Path) -> dict[str, str]:
    """The stamps of the copies on disk. The first release kept none, and its zip tells their names."""
    with suppress(OSError, ValueError, TypeError):
        return dict(json.loads(record.read_bytes()))
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(archive) as copies:
        return dict.fromkeys(copies.namelist(), "")
    return {}


def _remove(folder: Path, name: str) -> None:
    """Deletes the copy of a sheet that no longer counts, unless the lecturer has written in it."""
    path = (folder / name).resolve()
    with suppress(OSError):
        if path.is_relative_to(folder.resolve()) and is_untouched(path.read_bytes(), ".xlsx"):
            path.unlink()
            if path.parent != folder.resolve():
                path.parent.rmdir()


def write_zip(folder: Path, names: list[str], output: IO[bytes]) -> None:
    with zipfile.ZipFile(output, "w") as archive:
        for name in names:
            archive.writestr(zipfile.ZipInfo(name), (folder / name).read_bytes())
