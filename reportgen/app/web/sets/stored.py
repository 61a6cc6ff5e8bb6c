"""The folder of class sets. Each is a folder as `variants` writes it, with a copy of its workbook added."""

import json
import shutil
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import cast

from reportgen import api
from reportgen.app.web.replies import stop
from reportgen.app.web.state import state
from reportgen.app.web.uploads import PICTURES
from reportgen.classroom.file_names import cleaned_name, is_safe
from reportgen.classroom.key import Key, key_path, read_key
from reportgen.classroom.storage import replace_file
from reportgen.classroom.variants.fingerprint import fingerprint
from reportgen.faults import InputError
from reportgen.pipeline import read_workbook
from reportgen.read.files import read_sheets
from reportgen.read.images.pictures import picture_from_file
from reportgen.report.saving import set_aside, writing
from reportgen.wording.lookup import LANGUAGES

OWNER_ONLY = 0o700
_KEPT, _IN_WORK = "workbook", "workbook-in-work"  # in `private`, each a folder with a record beside it
_LONGEST_NAME = 80  # bytes; Windows limits the length of a whole path


@dataclass(frozen=True)
class KeptBook:
    path: Path
    language: api.Language | None  # that was put in place of the workbook's own


def set_folders() -> list[Path]:
    """The folders of all class sets, the last changed first."""
    keys = state().sets.glob(key_path(Path("*")).as_posix())
    folders = [key.parent.parent for key in keys if not key.parent.parent.name.startswith(".")]
    return sorted(folders, key=lambda folder: -(folder / "private").stat().st_mtime)


def folder_named(name: str) -> Path:
    return next((folder for folder in set_folders() if folder.name == name), None) or stop(
        "web.no_such_set", 404
    )


def key_of(folder: Path) -> Key:
    return read_key(folder) or stop("web.no_such_set", 404)


def new_folder(name: str) -> Path:
    """Make a folder for a set, never one that is there already."""
    root = state().sets
    folder = root / cleaned_name(name, _LONGEST_NAME)
    with writing(root):
        root.mkdir(OWNER_ONLY, parents=True, exist_ok=True)
        try:
            folder.mkdir(OWNER_ONLY)
        except FileExistsError:
            stop("web.name_taken", name=folder.name)
    return folder


def _edition(key: Key) -> list[str]:
    return [key.seed, key.settings.fingerprint, *(problem.fingerprint for problem in key.problems)]


def kept_book(folder: Path, key: Key) -> KeptBook | None:
    """The set's copy of its workbook. None if it has none, or was since issued from another."""
    for place in (_KEPT, _IN_WORK):
        with suppress(OSError, ValueError, LookupError, TypeError):
            record = json.loads((folder / "private" / f"{place}.json").read_bytes())
            path = folder / "private" / place / record["name"]
            seed, *fingerprints = record["edition"]
            if (
                is_safe(record["name"])
                and [seed or key.seed, *fingerprints] == _edition(key)
                and path.is_file()
            ):
                language = record["language"] if record["language"] in LANGUAGES else None
                return KeptBook(path, cast(api.Language | None, language))
    return None


def needed_book(folder: Path, key: Key) -> KeptBook:
    return kept_book(folder, key) or stop("web.no_kept_book")


@contextmanager
def keeping(folder: Path, book: KeptBook) -> Iterator[None]:
    """Keep a copy of the book while the block issues it, so that even a killed run leaves one."""
    private, workbook = folder / "private", read_workbook(book.path, book.language)
    edition = [workbook.settings.seed, fingerprint(workbook.settings), *map(fingerprint, workbook.problems)]
    if not book.path.is_relative_to(private):
        _store(private, _IN_WORK, book, edition)
    try:
        yield
    finally:
        key = read_key(folder)
        if key and [edition[0] or key.seed, *edition[1:]] == _edition(key):
            if not book.path.is_relative_to(private / _KEPT):
                _store(private, _KEPT, book, _edition(key))
            (private / f"{_IN_WORK}.json").unlink(missing_ok=True)
            shutil.rmtree(private / _IN_WORK, ignore_errors=True)


def _store(private: Path, place: str, book: KeptBook, edition: Sequence[str | None]) -> None:
    copy = copy_book(book.path, private / place)
    record = {"name": copy.name, "language": book.language, "edition": edition}
    replace_file(private / f"{place}.json", json.dumps(record).encode("ascii"))


def copy_book(book: Path, target: Path) -> Path:
    """Copy the workbook with its pictures. A different file that is in the way is renamed."""
    copy = target / cleaned_name(book.name)
    for source, path in ((book, copy), *((book.parent / name, target / name) for name in _pictures(book))):
        with writing(path):
            if path.exists() and path.read_bytes() != source.read_bytes():
                set_aside(path)
            path.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, path)
    return copy


def _pictures(book: Path) -> set[str]:
    """The pictures that the workbook names. What cannot be read is left for the reader to report."""
    names = set()
    with suppress(InputError):
        rows = (row for sheet in read_sheets(book) for row in sheet.rows)
        for text in (cell.content for row in rows for cell in row.cells.values()):
            if isinstance(text, str) and (name := text.strip('" ')).lower().endswith(PICTURES):
                with suppress(InputError):
                    picture_from_file(book.parent, name)
                    names.add(name.replace("\\", "/"))
    return names
