"""Routes that try a workbook, make a set from it, or take in one that was made elsewhere."""

import shutil
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from typing import Any

from flask import Blueprint, request

from reportgen import api
from reportgen.api.classes import Students
from reportgen.app.web.class_sets import chosen_students
from reportgen.app.web.jobs import new_job, start
from reportgen.app.web.replies import book_named, stop, words
from reportgen.app.web.sets.results import outcome, page_pictures, ranges
from reportgen.app.web.sets.stored import KeptBook, copy_book, keeping, new_folder
from reportgen.app.web.state import Job, ServerState, state
from reportgen.app.web.uploads import keep, uploads
from reportgen.classroom.file_names import is_safe
from reportgen.classroom.key import key_path, read_key
from reportgen.classroom.marking.returns import LARGEST_TOTAL
from reportgen.report.saving import writing

routes = Blueprint("making", __name__)


def _form(job: Job) -> tuple[KeptBook, Students | None]:
    """The form's workbook and students. The workbook is a copy, as it may be saved again meanwhile."""
    book = copy_book(book_named(request.form.get("book", "")).path, job.folder / "1")
    return KeptBook(book, state().language), chosen_students(job)


@contextmanager
def _removed_if_keyless(folder: Path) -> Iterator[None]:
    """Remove the new folder if the block leaves no key in it, so that its name stays free."""
    try:
        yield
    finally:
        if not key_path(folder).exists():
            shutil.rmtree(folder, ignore_errors=True)


@routes.post("/trial")
def trial() -> dict[str, str]:
    """Checks the ranges, and shows a handout. Nothing is issued."""
    job, spoken = new_job(), words()
    book, students = _form(job)

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        checked = api.check(book.path, students=students, language=book.language, time_limit=held.time_limit)
        pages: list[str] = []
        if checked.ok and held.variants(book.path, job.folder / "sample", {"1": ""}, book.language, job).ok:
            pages = page_pictures(job.folder / "sample" / "handout" / "1.pdf")
        return outcome(held, spoken, checked) | {"ranges": ranges(checked, spoken), "pages": pages}

    return start(job, work)


@routes.post("")
def make() -> dict[str, str]:
    """Starts a job that issues a new set into the folder of sets."""
    job, spoken = new_job(), words()
    book, students = _form(job)
    folder = new_folder(request.form.get("name", "").strip() or book.path.stem)

    def work(held: ServerState, job: Job) -> dict[str, Any]:
        with _removed_if_keyless(folder), keeping(folder, book):
            made = held.variants(book.path, folder, students, book.language, job)
        return outcome(held, spoken, made) | {"name": folder.name if folder.exists() else ""}

    return start(job, work)


@routes.post("/imported")
def take_in() -> dict[str, str]:
    """Import a set that was uploaded as a zip, or only its key.json."""
    scratch = state().new_folder()
    sent = keep((uploads("set") or stop("web.not_a_set"))[0], scratch / "0")
    unpacked = scratch / "1"
    if sent.suffix.lower() == ".json":
        key_path(unpacked).parent.mkdir(parents=True)
        sent.rename(key_path(unpacked))
    elif not _unpack(sent, unpacked):
        stop("web.not_a_set")
    key = read_key(unpacked) or stop("web.not_a_set")
    folder = new_folder(key.settings.title if sent.stem == "key" and key.settings.title else sent.stem)
    with _removed_if_keyless(folder), writing(folder):
        for part in unpacked.iterdir():
            shutil.move(part, folder)
    return {"name": folder.name}


def _unpack(path: Path, target: Path) -> bool:
    """Unpack the zip, and return whether it holds one set. Members with unsafe paths are left out."""
    wanted = key_path(Path()).parts
    try:
        with zipfile.ZipFile(path) as archive:
            members = {PurePosixPath(m.filename).parts: m for m in archive.infolist() if not m.is_dir()}
            (top,) = (parts[: -len(wanted)] for parts in members if parts[-len(wanted) :] == wanted)
            if sum(member.file_size for member in members.values()) > LARGEST_TOTAL:
                return False
            for parts, member in members.items():
                inner = parts[len(top) :]
                if inner and parts[: len(top)] == top and all(is_safe(p.removeprefix(".")) for p in inner):
                    (file := target.joinpath(*inner)).parent.mkdir(parents=True, exist_ok=True)
                    with archive.open(member) as source, file.open("wb") as output:
                        shutil.copyfileobj(source, output)
    except Exception:  # a damaged or locked zip fails in many ways
        return False
    return True
