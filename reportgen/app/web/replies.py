"""What the routes share: the page's language, refusals, notices and downloads."""

import io
from collections.abc import Iterable
from pathlib import Path, PurePath
from typing import IO, NoReturn

from flask import Response, abort, make_response, request, send_file

from reportgen.api.results import Notice
from reportgen.app.web.secret import has_secret
from reportgen.app.web.state import FOLLOWED, ServerState, ShownWorkbook, state
from reportgen.wording.lookup import LANGUAGES, Wording, wording

# Not left to `mimetypes`, which on Windows believes the registry.
MEDIA_TYPES = {
    ".css": "text/css",
    ".csv": "text/csv",
    ".docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    ".html": "text/html",
    ".js": "text/javascript",
    ".pdf": "application/pdf",
    ".svg": "image/svg+xml",
    ".xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    ".zip": "application/zip",
}


def words() -> Wording:
    """The wording in the language of the page, or else of the command line, or else of the browser."""
    if (chosen := request.args.get("language", "")) in LANGUAGES:
        return wording(chosen)
    liked = (tag.partition("-")[0].lower() for tag in request.accept_languages.values())
    return wording(state().language or next((code for code in liked if code in LANGUAGES), "en"))


def refusal(status: int, message: str) -> Response:
    return make_response({"message": message}, status)


def stop(key: str, status: int = 400, **values: object) -> NoReturn:
    """End the request with this message."""
    abort(refusal(status, words()[key].format(**values)))


def require_secret() -> None:
    if not has_secret():
        stop("web.no_secret", 403)


def book_named(name: str) -> ShownWorkbook:
    """The workbook of this name. That of the command can be guessed, so it needs the secret."""
    if name == FOLLOWED:
        require_secret()
    return state().book(name) or stop("web.expired", 404)


def listed(held: ServerState, **kinds: Iterable[Notice]) -> list[dict[str, str]]:
    """The notices of each kind, as the page takes them."""
    clean = held.without_scratch
    return [
        {"kind": kind, "where": clean(notice.where), "message": clean(notice.message)}
        for kind, notices in kinds.items()
        for notice in notices
    ]


def download(content: bytes | Path | IO[bytes], name: str) -> Response:
    source = io.BytesIO(content) if isinstance(content, bytes) else content
    kind = MEDIA_TYPES.get(PurePath(name).suffix, "application/octet-stream")
    return send_file(source, kind, as_attachment=True, download_name=name)
