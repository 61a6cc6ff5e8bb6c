"""Routes that only read: the list of sets, one set, and one student."""

from dataclasses import asdict
from pathlib import Path
from typing import Any, cast

from flask import Blueprint, abort, request

from reportgen import api
from reportgen.api.results import MarkItem, MarkResult, source_of
from reportgen.app.web.replies import words
from reportgen.app.web.sets.results import outcome, page_pictures, symbol_pieces
from reportgen.app.web.sets.stored import folder_named, kept_book, key_of, set_folders
from reportgen.app.web.state import state
from reportgen.classroom.key import Issue, Key
from reportgen.classroom.moodle_handouts import HANDOUTS
from reportgen.classroom.sheets import unit_text
from reportgen.faults import Message, say

routes = Blueprint("overview", __name__)


def _marks(folder: Path) -> MarkResult:
    with state().turn:
        return api.marks(folder, language=cast(api.Language, words().language))


def _to_review(marks: MarkResult) -> list[MarkItem]:
    """The items for review, without missing sheets, which the table of marks shows already."""
    return [item for item in marks.items if source_of(item) != say("review.missing")]


def _summary(folder: Path, marks: MarkResult) -> dict[str, Any]:
    """The set's line in the list of sets: its name, and how far its marking has got."""
    return outcome(state(), words(), marks) | {
        "name": folder.name,
        "count": len(marks.students),
        "marked": sum(student.points is not None for student in marks.students),
        "open": len(_to_review(marks)),
        "changed": (folder / "private").stat().st_mtime,
    }


def _remark(item: MarkItem) -> str:
    """The item's remark, addressed to the lecturer and without what the page shows beside it."""
    spoken, source = words(), source_of(item)
    if source and isinstance(source.values.get("reason"), Message):
        return spoken.plain(cast(Message, source.values["reason"]))
    own = {spoken["mark.decided"]: spoken["web.decided"], spoken["mark.review"]: spoken["web.waiting"]}
    return own.get(item.message, item.message)


def _described(items: list[MarkItem], key: Key) -> list[dict[str, Any]]:
    """The items as the page takes them, each with its question's symbol, unit and description."""
    problems = (*key.retired, *key.problems)
    descriptions = {(problem.id, q.label): q.description for problem in problems for q in problem.questions}
    return [
        asdict(item)
        | {
            "message": _remark(item),
            "pieces": symbol_pieces(item.symbol, words()),
            "unit": unit_text(item.unit, words()),
            "description": descriptions.get((item.problem, item.symbol), ""),
        }
        for item in items
    ]


def chosen_student(key: Key) -> Issue:
    return next((issue for issue in key.students if issue.id == request.args.get("id")), None) or abort(404)


@routes.get("")
def every_set() -> dict[str, Any]:
    return {
        "folder": str(state().sets),
        "sets": [_summary(folder, _marks(folder)) for folder in set_folders()],
    }


@routes.get("/<name>")
def one_set(name: str) -> dict[str, Any]:
    """All that the page shows of one set: its students, their marks, and the list for review."""
    folder = folder_named(name)
    key, marks = key_of(folder), _marks(folder)
    book, points = kept_book(folder, key), {student.id: asdict(student) for student in marks.students}
    return _summary(folder, marks) | {
        "count": len(key.students),
        "folder": str(folder),
        "title": " · ".join(filter(None, (key.settings.course, key.settings.title))),
        "maximum": key.maximum,
        "book": book.path.name if book else "",
        "unwritten": sum(
            not (i.written and (folder / "handout" / f"{i.file}.pdf").is_file()) for i in key.students
        ),
        "hasMoodleZip": (folder / "private" / HANDOUTS).is_file(),
        "students": [points.get(i.id) or {"id": i.id, "name": i.name, "points": None} for i in key.students],
        "items": _described(_to_review(marks), key),
    }


@routes.get("/<name>/handout")
def handout(name: str) -> dict[str, Any]:
    folder = folder_named(name)
    issue = chosen_student(key_of(folder))
    with state().turn:
        return {"pages": page_pictures(folder / "handout" / f"{issue.file}.pdf")}


@routes.get("/<name>/answers")
def answers(name: str) -> dict[str, Any]:
    folder = folder_named(name)
    key, marks = key_of(folder), _marks(folder)
    student = chosen_student(key).id
    total = next((each for each in marks.students if each.id == student), None) or abort(404)
    own = [answer for answer in marks.answers if answer.student == student]
    return {"total": asdict(total), "answers": _described(own, key)}
