"""Routes that give a set's files, each by a fixed name."""

import tempfile
import zipfile
from pathlib import Path

from flask import Blueprint, Response, abort

from reportgen.api.marking import renew
from reportgen.app.web.replies import download, refusal, stop, words
from reportgen.app.web.sets.overview import chosen_student
from reportgen.app.web.sets.results import outcome
from reportgen.app.web.sets.stored import folder_named, key_of, needed_book
from reportgen.app.web.state import state
from reportgen.classroom.marking.outputs.lms_marks import CANVAS_MARKS, MOODLE_MARKS
from reportgen.classroom.moodle_handouts import HANDOUTS

routes = Blueprint("files", __name__)

_ISSUED = ("print-all.pdf", "key.xlsx", HANDOUTS)
_MARKS = ("marks.xlsx", "marks.csv", "feedback.zip", MOODLE_MARKS, CANVAS_MARKS)
_ZIPPED = {"handouts.zip": "handout", "solutions.zip": "private/solutions", "class-set.zip": "."}
_OF_A_STUDENT = {
    "handout": ("handout", "{}.pdf"),
    "sheet": ("handout", "{}.xlsx"),
    "solution": ("private/solutions", "{}-solution.pdf"),
}


def _existing(path: Path, name: str) -> Response:
    return download(path if path.is_file() else stop("web.no_file", 404), name)


def _zipped(folder: Path, name: str) -> Response:
    """All the folder's files as one zip to download."""
    paths = sorted(path for path in folder.rglob("*") if path.is_file() and path.name != ".lock")
    if not paths:
        stop("web.no_file", 404)
    output = tempfile.TemporaryFile(dir=state().scratch)  # noqa: SIM115 (the response closes it)
    with zipfile.ZipFile(output, "w", strict_timestamps=False) as archive:
        for path in paths:
            archive.write(path, path.relative_to(folder))
    output.seek(0)
    return download(output, name)


@routes.get("/<name>/files/<file>")
def of_the_set(name: str, file: str) -> Response:
    """One file of the whole set to download. Files of marks are brought up to date first."""
    folder = folder_named(name)
    path, saved_as = folder / "private" / file, f"{name}-{file}"
    if file == "workbook":
        book = needed_book(folder, key_of(folder)).path
        return download(book, book.name)
    if file in _ZIPPED:
        return _zipped(folder / _ZIPPED[file], saved_as)
    if file in _MARKS:
        # The command line may have reissued the set since, or marks.xlsx may have been edited.
        with state().turn:
            renewed = renew(folder)
        if path not in renewed.files and renewed.errors:
            return refusal(409, outcome(state(), words(), renewed)["notices"][0]["message"])
    elif file not in _ISSUED:
        abort(404)
    return _existing(path, saved_as)


@routes.get("/<name>/student/<kind>")
def of_a_student(name: str, kind: str) -> Response:
    folder = folder_named(name)
    place, pattern = _OF_A_STUDENT.get(kind) or abort(404)
    stem = chosen_student(key_of(folder)).file
    return _existing(folder / place / (stem + Path(pattern).suffix), pattern.format(stem))
