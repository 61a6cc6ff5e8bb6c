"""Routes for a set that is out: more students, an edited workbook, the ranges, and the LMS."""

import shutil
from dataclasses import asdict
from pathlib import Path
from typing import Any, cast, get_args

from flask import Blueprint, abort, request

from reportgen import api
from reportgen.api.classes import Students
from reportgen.api.marking import renew
from reportgen.api.results import ClassResult
from reportgen.app.changes import CHANGE_KEYS
from reportgen.app.web.jobs import job_named, new_job, start
from reportgen.app.web.replies import stop, words
from reportgen.app.web.sets.results import outcome, ranges
from reportgen.app.web.sets.stored import (
    KeptBook,
    folder_named,
    keeping,
    kept_book,
    key_of,
    needed_book,
)
from reportgen.app.web.solutions import uploaded_book
from reportgen.app.web.state import Job, ServerState, Work
from reportgen.app.web.uploads import keep, uploads
from reportgen.classroom.corrections import problems_to_recheck
from reportgen.classroom.key import Key
from reportgen.read import limits
from reportgen.wording.lookup import Wording

routes = Blueprint("changing", __name__)


def _names(key: Key) -> dict[str, str]:
    return {issue.id: issue.name for issue in key.students}


def _issuing(folder: Path, book: KeptBook, students: Students, *, reissue: bool, spoken: Wording) -> Work:
    """The work that issues the book into the set, and then brings the marks up to date."""

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        with keeping(folder, book):
            made = held.variants(book.path, folder, students, book.language, job, reissue=reissue)
        if not made.students:
            return outcome(held, spoken, made)
        return outcome(held, spoken, made, renew(folder)) | _affected(made, spoken)

    return work


def _affected(result: ClassResult, spoken: Wording) -> dict[str, Any]:
    changes = [asdict(student) | {"text": spoken[CHANGE_KEYS[student.change]]} for student in result.affected]
    return {"affected": changes}


@routes.post("/<name>/students")
def add_student(name: str) -> dict[str, str]:
    """Add a student to the set. With no fields, only write the files that are missing."""
    folder = folder_named(name)
    key = key_of(folder)
    book, names = needed_book(folder, key), _names(key)
    if "id" in request.form:
        student, full_name = (" ".join(request.form.get(field, "").split()) for field in ("id", "name"))
        if not student:
            stop("web.no_id")
        if max(len(student), len(full_name)) > limits.NAME:
            stop("web.too_long", limit=limits.NAME)
        for issue in key.students:
            if issue.id.casefold() == student.casefold():
                stop("web.id_taken", student=issue.full_name)
        names[student] = full_name
    return start(new_job(), _issuing(folder, book, names, reissue=False, spoken=words()))


@routes.post("/<name>/roster")
def propose_roster(name: str) -> dict[str, str]:
    """Starts a dry run with the uploaded roster, which `confirm` can then carry out."""
    folder, job, spoken = folder_named(name), new_job(), words()
    book = needed_book(folder, key_of(folder))
    roster = keep((uploads("roster") or stop("web.no_roster"))[0], job.folder / "0")

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        tried = held.variants(book.path, folder, roster, book.language, job, dry_run=True)
        if tried.ok:
            job.if_confirmed = _issuing(folder, book, roster, reissue=False, spoken=spoken)
        return outcome(held, spoken, tried) | _affected(tried, spoken)

    return start(job, work)


@routes.post("/<name>/workbook")
def propose_workbook(name: str) -> dict[str, str]:
    """Tells whom a reissue would affect. A workbook that is as it was issued is just kept.

    With no file, the set's own copy is worked out again.
    """
    folder, job, spoken = folder_named(name), new_job(), words()
    key = key_of(folder)
    before, names = kept_book(folder, key), _names(key)
    if before:  # its pictures need not be dropped again
        shutil.copytree(before.path.parent, job.folder / "0")
    if uploads("files"):
        book = KeptBook(uploaded_book(job.folder / "0"), before.language if before else None)
    else:
        book = needed_book(folder, key)

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        if held.variants(book.path, folder, names, book.language, job, dry_run=True).ok:
            with keeping(folder, book):
                if problems_to_recheck(key):  # a real run records that this version confirms the answers
                    held.variants(book.path, folder, names, book.language, job)
            return {"notices": [], "ok": True, "isUnchanged": True}
        tried = held.variants(book.path, folder, names, book.language, job, reissue=True, dry_run=True)
        if tried.ok:
            job.if_confirmed = _issuing(folder, book, names, reissue=True, spoken=spoken)
        return outcome(held, spoken, tried) | _affected(tried, spoken)

    return start(job, work)


@routes.post("/confirmed")
def confirm() -> dict[str, str]:
    """Does what a job has proposed, with the very files that it tried."""
    proposal = job_named(request.form.get("job", ""))
    work, proposal.if_confirmed = proposal.if_confirmed or stop("web.expired", 404), None
    return start(new_job(), work)


@routes.post("/<name>/check")
def check(name: str) -> dict[str, str]:
    """Starts a job that tries the ranges of the set's workbook."""
    folder, spoken = folder_named(name), words()
    key = key_of(folder)
    book = needed_book(folder, key)

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        checked = api.check(
            book.path, students=_names(key), language=book.language, time_limit=held.time_limit
        )
        return outcome(held, spoken, checked) | {"ranges": ranges(checked, spoken)}

    return start(new_job(), work)


@routes.post("/<name>/bank")
def export(name: str) -> dict[str, str]:
    """Starts a job that writes a question bank from the set's workbook."""
    folder, spoken = folder_named(name), words()
    book, count = needed_book(folder, key_of(folder)), request.form.get("count", 0, type=int)
    if request.form.get("to") not in get_args(api.Lms):
        abort(404)
    to = cast(api.Lms, request.form["to"])
    if not 1 <= count <= api.MOST_VERSIONS:
        stop("web.versions_range", limit=api.MOST_VERSIONS)

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        report = api.export(
            book.path,
            job.folder / f"{folder.name}-{to}.{'xml' if to == 'moodle' else 'zip'}",
            to=to,
            count=count,
            templates=held.templates,
            language=book.language,
            time_limit=held.time_limit,
            progress=held.progress_of(job),
        )
        job.files = {path.name: path for path in report.files}
        return outcome(held, spoken, report)

    return start(new_job(), work)


@routes.post("/<name>/link")
def link(name: str) -> dict[str, str]:
    folder, job, spoken = folder_named(name), new_job(), words()
    roster = keep((uploads("roster") or stop("web.no_roster"))[0], job.folder / "0")
    return start(job, lambda held, job: outcome(held, spoken, api.link(folder, roster)))
