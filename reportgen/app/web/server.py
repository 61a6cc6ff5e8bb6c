"""Listens on this computer only, for as long as the `with` block lasts."""

import socket
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from typing import cast

from flask import Flask
from werkzeug.serving import BaseWSGIServer, WSGIRequestHandler, make_server

from reportgen import api
from reportgen.app.web.app import create_app
from reportgen.app.web.scratch import scratch_folder
from reportgen.app.web.sets.stored import OWNER_ONLY
from reportgen.app.web.state import ServerState
from reportgen.faults import Where, refuse

HOST = "127.0.0.1"
USUAL_PORT = 8765
USUAL_SETS = Path("~/reportgen-class-sets")


class _Quiet(WSGIRequestHandler):
    def log(self, type: str, message: str, *args: object) -> None:
        """Log nothing: the user at the terminal has no use for a line for each request."""


def _listener(port: int | None) -> socket.socket:
    """A listening socket on the port. Without one, on the usual port or else on any that is free."""
    try:
        return socket.create_server((HOST, USUAL_PORT if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((HOST, 0))
        reason = (error.strerror or "").partition(" (")[0]
        raise refuse("web.port", Where("--port"), port=str(port), reason=reason) from None


@contextmanager
def serve(
    book: Path | None = None,
    port: int | None = None,
    language: api.Language | None = None,
    templates: Path | None = None,
    time_limit: float = api.TIME_LIMIT,
    sets: Path | None = None,
) -> Iterator[BaseWSGIServer]:
    """A running server, on `port`, the usual one, or any that is free. Deletes uploads at the end."""
    if book and not book.is_file():
        raise refuse("file.missing", Where(book.name), path=str(book), hint="")
    if templates and not templates.is_dir():
        raise refuse("output.no_templates", Where(str(templates)), path=str(templates))
    folder = (sets or USUAL_SETS).expanduser().resolve()
    if folder.is_file():
        raise refuse("web.sets_file", Where("--sets"), path=str(folder))
    if not sets:  # a folder that the user names may be shared on purpose
        with suppress(OSError):  # it is made only with the first set
            folder.chmod(OWNER_ONLY)
    with (
        _listener(port) as listener,
        scratch_folder() as scratch,
        closing(ServerState(scratch, folder, book, language, templates, time_limit)) as state,
    ):
        app = create_app(state)
        number = listener.getsockname()[1]
        with make_server(HOST, number, app, True, request_handler=_Quiet, fd=listener.fileno()) as server:
            yield server


def address_of(server: BaseWSGIServer, *, once: bool = False) -> str:
    """The server's address, with the secret or else with a ticket that leads to it `once`."""
    secret = cast(Flask, server.app).extensions["secret"]
    return f"http://{HOST}:{server.port}/{secret.ticket if once else secret.text}/"
