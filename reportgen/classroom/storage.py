"""Writing the files of a class set: whole or not at all, and never over the user's own work."""

import hashlib
import os
import re
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from reportgen.faults import Findings, Where, refuse
from reportgen.report.saving import draft_of, is_untouched, save, set_aside, writing

Content = bytes | Callable[[IO[bytes]], None]


@contextmanager
def _drafted(path: Path, content: Content) -> Iterator[Path]:
    """Writes the content to a draft and flushes it to disk, and gives it the name after the block."""
    with draft_of(path) as draft:
        with draft.open("wb") as file:
            if isinstance(content, bytes):
                file.write(content)
            else:
                content(file)
            file.flush()
            os.fsync(file.fileno())
        yield draft


def replace_file(path: Path, content: bytes) -> None:
    """Writes the file whole or not at all, over whatever is there."""
    with _drafted(path, content):
        pass


def store(path: Path, content: bytes, findings: Findings) -> bool:
    """Writes the file, and returns whether that worked. One in the way that is not ours is kept."""
    with findings.at(Where(path.name)):
        with suppress(OSError):
            if path.read_bytes() == content:
                return True
        if kept := save(path, content):
            findings.warn(Where(path.name), "output.kept", name=kept.name)
        return True
    return False


def withdraw(path: Path, findings: Findings) -> bool:
    """Removes the file, and returns whether that worked. One that is not ours is renamed instead."""
    with findings.at(Where(path.name)), writing(path):
        if path.exists() and not is_untouched(path.read_bytes(), path.suffix):
            findings.warn(Where(path.name), "output.kept", name=set_aside(path).name)
        path.unlink(missing_ok=True)
        return True
    return False


def store_unsealed(path: Path, content: Content, findings: Findings) -> bool:
    """Like `store`, for a file that cannot hold our seal. Its hash is kept beside it."""
    record = path.with_name(f".{path.name}.sha256")
    with findings.at(Where(path.name)):
        with _drafted(path, content) as draft:
            ours = [_digest(draft), *(record.read_bytes().split() if record.is_file() else ())]
            if path.exists() and _digest(path) not in ours:
                findings.warn(Where(path.name), "output.kept", name=set_aside(path).name)
        replace_file(record, ours[0])
        return True
    return False


def _digest(path: Path) -> bytes:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest().encode("ascii")


def sweep(*folders: Path) -> None:
    """Remove the drafts that a killed run left behind."""
    for folder in folders:
        with suppress(OSError):
            for path in folder.glob(".*.tmp"):
                if re.fullmatch(r"\.[0-9a-f]{32}\.tmp", path.name):
                    path.unlink()


@contextmanager
def alone_in(folder: Path) -> Iterator[None]:
    """Locks the class set for the block, or raises InputError if another run has it."""
    import filelock

    path = folder / "private" / ".lock"
    lock = filelock.FileLock(path, blocking=False)
    with writing(folder):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            lock.acquire()
        except filelock.Timeout:
            raise refuse("variants.busy", Where(folder.name), path=str(folder)) from None
    try:
        yield
    finally:
        lock.release()


def write_print_file(handouts: Iterable[Path], output: IO[bytes]) -> None:
    """Writes the handouts as one PDF, each with an even number of pages for printing on both sides."""
    import pypdfium2

    joined = pypdfium2.PdfDocument.new()
    try:
        for path in handouts:
            try:
                handout = pypdfium2.PdfDocument(path.read_bytes())
            except (OSError, pypdfium2.PdfiumError):
                raise refuse("variants.bad_handout", Where(path.name), path=str(path)) from None
            joined.import_pages(handout)
            if len(handout) % 2:
                joined.new_page(*handout.get_page_size(0)).close()
            handout.close()
        joined.save(output)
    finally:
        joined.close()
