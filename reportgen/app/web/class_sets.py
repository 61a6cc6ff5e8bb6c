"""Routes for programs: make a class set as a zip, or mark against an uploaded key. They store nothing."""

import shutil
import zipfile
from dataclasses import asdict, replace
from pathlib import Path, PurePosixPath
from typing import Any

from flask import Blueprint, request

from reportgen import api
from reportgen.api.classes import Students
from reportgen.api.results import Notice
from reportgen.app.web.jobs import start
from reportgen.app.web.replies import book_named, listed, require_secret, stop, words
from reportgen.app.web.state import FOLLOWED, Job, ServerState, state
from reportgen.app.web.uploads import MOST_MEGABYTES, keep, uploads
from reportgen.classroom.key import key_path
from reportgen.wording.lookup import wording

routes = Blueprint("class_sets", __name__)

_SET = "set"  # the class set's folder, within its job's


def _zipped(folder: Path) -> Path:
    target = folder.with_suffix(".zip")
    with zipfile.ZipFile(target, "w") as archive:  # PDFs and workbooks are compressed already
        for path in sorted(folder.rglob("*")):
            if path.is_file() and not path.name.endswith(".lock"):
                archive.write(path, path.relative_to(folder))
    return target


def chosen_students(job: Job) -> Students | None:
    """The students chosen in the form, or None for the workbook's own."""
    if request.form.get("source") == "file":
        return keep((uploads("roster") or stop("web.no_roster"))[0], job.folder / "0")
    if request.form.get("source") != "count":
        return None
    count = request.form.get("count", 0, type=int)
    if not 1 <= count <= api.MOST_STUDENTS:
        stop("web.count_range", limit=api.MOST_STUDENTS)
    return {str(number): "" for number in range(1, count + 1)}


@routes.post("/class-sets")
def make() -> dict[str, str]:
    """Starts a job that makes a class set in the scratch folder, and returns the job's id."""
    book, job = book_named(request.form.get("book", "")), Job(state().new_folder())
    job.is_private = request.form["book"] == FOLLOWED
    students = chosen_students(job)
    name = words()["web.set_name"].format(book=book.path.stem)
    no_students = words()["web.no_students"]

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        folder = job.folder / _SET
        result = held.variants(book.path, folder, students, held.language, job)
        if result.ok:
            job.files = {f"{name}.zip": _zipped(folder)}
        # That message offers options of the command line, and here there are fields for them.
        offer = wording(result.language)["variants.no_students"]
        errors = [replace(e, message=no_students) if e.message == offer else e for e in result.errors]
        warnings = [notice for notice in result.warnings if notice not in result.doubts]
        if result.doubts:
            warnings += [Notice(where="", message=wording(result.language)["doubt.last"]), *result.doubts]
        notices = listed(held, error=errors, warning=warnings)
        return {"notices": notices, "count": len(result.students)}

    return start(job, work)


def _fetch_key(job: Job) -> None:
    """Put the key in the job's folder, from an upload or from a set made by the route above."""
    target = key_path(job.folder / _SET)
    target.parent.mkdir(parents=True)
    if not (sent := uploads("set")):
        made = state().jobs.get(request.form.get("made", "")) or stop("web.no_set")
        if made.is_private:
            require_secret()
            job.is_private = True
        source = key_path(made.folder / _SET)
        shutil.copy(source if source.is_file() else stop("web.no_set"), target)
    elif (sent[0].filename or "").lower().endswith(".json"):
        sent[0].save(target)
    else:
        target.write_bytes(_key_in(keep(sent[0], job.folder / "0")) or stop("web.not_a_set"))


def _key_in(path: Path) -> bytes | None:
    """The bytes of the one key.json in the zip, or None if it has no such file or cannot be read."""
    wanted = key_path(Path()).parts
    try:
        with zipfile.ZipFile(path) as archive:
            keys = [n for n in archive.namelist() if PurePosixPath(n).parts[-len(wanted) :] == wanted]
            if len(keys) != 1:
                return None
            with archive.open(keys[0]) as key:
                return key.read(MOST_MEGABYTES << 20)
    except Exception:  # a damaged or locked zip fails in many ways
        return None


@routes.post("/marks")
def mark() -> dict[str, str]:
    """Starts a job that marks the uploaded sheets against a key, and returns the job's id."""
    job = Job(state().new_folder())
    _fetch_key(job)
    sent = uploads("returned") or stop("web.no_returned")
    # Two students may well send files of one name.
    returned = [keep(file, job.folder / str(number)) for number, file in enumerate(sent, 1)]

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        folder = job.folder / _SET
        result = api.mark(folder, returned, progress=held.progress_of(job))
        made = (key_path(folder).with_name(name) for name in ("marks.xlsx", "marks.csv", "feedback.zip"))
        job.files = {path.name: path for path in made if path.is_file()}
        notices = listed(held, error=result.errors, warning=result.warnings, review=result.review)
        return {"notices": notices, "students": [asdict(student) for student in result.students]}

    return start(job, work)
