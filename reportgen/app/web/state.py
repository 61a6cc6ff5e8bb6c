"""What the server holds while it runs: the workbooks and the class sets of its one user."""

import re
import secrets
import shutil
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from flask import current_app

from reportgen import api
from reportgen.api.classes import Students
from reportgen.api.results import ClassResult, Report
from reportgen.app.readiness import ready_text
from reportgen.app.web.live.preview import Preview, Previewer

FOLLOWED = "followed"
_MOST_BOOKS = 50
_CLOSING_SECONDS = 20

Work = Callable[["ServerState", "Job"], dict[str, Any]]  # gives a job's result


class _Abandoned(BaseException):
    """Ends a job as Ctrl+C would end the command."""


@dataclass
class ShownWorkbook:
    path: Path
    preview: Preview | None = None  # what the page shows, and so what a download holds


@dataclass
class Job:
    """Work on a class set. `files` are all of it that can be downloaded."""

    folder: Path
    is_private: bool = False  # it was started with the secret, and answers only to that
    done: int = 0
    total: int = 0
    news: str = ""  # what the page says while it waits
    result: dict[str, Any] | None = None
    files: dict[str, Path] = field(default_factory=dict)
    if_confirmed: Work | None = None  # what it has only tried


@dataclass
class ServerState:
    scratch: Path
    sets: Path  # the folder of the class sets that are kept
    followed: Path | None = None
    language: api.Language | None = None
    templates: Path | None = None
    time_limit: float = api.TIME_LIMIT

    def __post_init__(self) -> None:
        self.books: dict[str, ShownWorkbook] = (
            {FOLLOWED: ShownWorkbook(self.followed)} if self.followed else {}
        )
        self.jobs: dict[str, Job] = {}
        # The stages share caches and a working precision, so they run for one request at a time.
        self.turn = threading.Lock()
        self._threads: list[threading.Thread] = []
        self._is_closing = False
        self._previewer = Previewer(api.started_deriver(self.language, self.time_limit), self.time_limit)

    def close(self) -> None:
        """Stop the jobs, which would else write into the scratch folder after it is deleted."""
        self._is_closing = True
        for thread in self._threads:
            thread.join(_CLOSING_SECONDS)

    def start(self, job: Job, work: Callable[[], None]) -> None:
        """Registers the job, and runs its work in a thread once no other work is running."""

        def run() -> None:
            with self.turn, suppress(_Abandoned):
                work()

        self.jobs[job.folder.name] = job
        thread = threading.Thread(target=run, daemon=True)
        thread.start()
        self._threads.append(thread)

    def new_folder(self) -> Path:
        """A new scratch folder, whose name is also the id of what it holds."""
        folder = self.scratch / secrets.token_hex(8)
        folder.mkdir()
        return folder

    def add_book(self, path: Path) -> str:
        self.books[path.parent.name] = ShownWorkbook(path)
        for old in [name for name in list(self.books) if name != FOLLOWED][:-_MOST_BOOKS]:
            self.books.pop(old, None)
            shutil.rmtree(self.scratch / old, ignore_errors=True)
        return path.parent.name

    def book(self, name: str) -> ShownWorkbook | None:
        """The workbook of this name, if any. Asking for it makes it the last to be forgotten."""
        if book := self.books.get(name):
            self.books[name] = self.books.pop(name, book)
        return book

    def refresh(self, book: ShownWorkbook) -> Preview:
        with self.turn:
            book.preview = self._previewer.preview(book.path, self.language)
            return book.preview

    def progress_of(self, job: Job) -> Callable[[int, int], None]:
        """The job's progress callback. Between two students it lets a waiting preview run."""

        def report(done: int, total: int) -> None:
            if self._is_closing:
                raise _Abandoned
            job.done, job.total = done, total
            self.turn.release()
            time.sleep(0.001)
            self.turn.acquire()

        return report

    def variants(
        self,
        book: Path,
        folder: Path,
        students: Students | None,
        language: api.Language | None,
        job: Job,
        *,
        reissue: bool = False,
        dry_run: bool = False,
    ) -> ClassResult:
        """`api.variants`, with the options of the server."""

        def tell(so_far: Report) -> None:
            job.news = ready_text(so_far, folder)

        return api.variants(
            book,
            folder,
            students=students,
            reissue=reissue,
            dry_run=dry_run,
            templates=self.templates,
            language=language,
            time_limit=self.time_limit,
            progress=self.progress_of(job),
            handouts_ready=None if folder.is_relative_to(self.scratch) else tell,
        )

    def without_scratch(self, text: str) -> str:
        """The text with uploaded files named as the user knows them, without their folder."""
        return re.sub(re.escape(str(self.scratch)) + r"[/\\]\w+[/\\]?(?:\d+[/\\])?", "", text)


def state() -> ServerState:
    found: ServerState = current_app.extensions["state"]
    return found
