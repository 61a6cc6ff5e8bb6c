"""Routes for a workbook: its preview, following it, and its reports."""

import tempfile
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, abort, request

from reportgen import pipeline
from reportgen.api.results import notices
from reportgen.api.summary import summarise
from reportgen.app.web.live.watch import wait_for_change
from reportgen.app.web.replies import book_named, download, listed, refusal, stop, words
from reportgen.app.web.state import FOLLOWED, state
from reportgen.app.web.uploads import PICTURES, keep, uploads
from reportgen.report.formats import FORMATS
from reportgen.wording.lookup import wording

routes = Blueprint("solutions", __name__)

_WAIT_SECONDS = 20


def shown(name: str) -> dict[str, Any]:
    """The workbook as it is now. The page asks for an article only if it does not have that digest."""
    book, language = book_named(name), words().language
    preview = state().refresh(book)
    settings, outcomes = preview.workbook.settings, preview.outcomes
    errors = [*preview.workbook.errors, *(fault for outcome in outcomes for fault in outcome.errors)]
    warnings = [fault for outcome in outcomes for fault in outcome.warnings]
    return {
        "id": name,
        "name": book.path.name,
        "language": settings.language,
        "header": [
            " · ".join(filter(None, (settings.course, settings.title))),
            wording(settings.language)["label.worked_solution"],
            settings.author,
            settings.date,
        ],
        "articles": [article.digest for article in preview.articles],
        "solved": sum(bool(outcome.solutions) for outcome in outcomes),
        "notices": listed(state(), error=notices(errors, language), warning=notices(warnings, language)),
    }


def uploaded_book(folder: Path) -> Path:
    """One workbook, with any pictures that its `Figure` rows name."""
    files = uploads("files")
    books = [file for file in files if not (file.filename or "").lower().endswith(PICTURES)]
    if len(books) != 1:
        stop("web.one_workbook")
    paths = [keep(file, folder) for file in files]
    return paths[files.index(books[0])]


@routes.post("/books")
def upload() -> dict[str, Any]:
    return shown(state().add_book(uploaded_book(state().new_folder())))


@routes.get("/follow")
def follow() -> dict[str, Any] | Response:
    """Answers when the file has been saved. A browser slows the timers of a hidden page, but not this."""
    stamp = wait_for_change(book_named(FOLLOWED).path, request.args.get("seen", ""), _WAIT_SECONDS)
    return shown(FOLLOWED) | {"stamp": stamp} if stamp else Response(status=204)


@routes.get("/books/<name>/articles/<digest>")
def article(name: str, digest: str) -> dict[str, str]:
    preview = book_named(name).preview
    found = [article for article in (preview.articles if preview else ()) if article.digest == digest]
    return {"html": found[0].html} if found else abort(404)


@routes.get(f"/books/<name>/solution.<any({', '.join(FORMATS)}):kind>")
def report(name: str, kind: str) -> Response:
    """The worked solution, as a file to download."""
    book = book_named(name)
    preview = book.preview or abort(404)
    with state().turn, tempfile.TemporaryDirectory(dir=state().scratch) as folder:
        target = Path(folder) / f"solution.{kind}"
        outcomes, written = pipeline.write_reports(
            preview.workbook, preview.outcomes, [target], "typst", state().templates
        )
        if written.files:
            return download(target.read_bytes(), f"{book.path.stem}-solution.{kind}")
    result = summarise(preview.workbook, outcomes, written)
    reasons = [f"{entry['where']}: {entry['message']}" for entry in listed(state(), error=result.errors)]
    return refusal(422, " ".join(reasons) or words()["web.nothing_solved"])


@routes.get("/books/<name>/workbook")
def workbook(name: str) -> Response:
    if name == FOLLOWED:  # the user's own files are never served
        abort(404)
    path = book_named(name).path
    return download(path, path.name)
