"""Puts a report on disk whole, and never over anything that the user has made or changed."""

import hashlib
import io
import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count
from pathlib import Path
from uuid import uuid4

from reportgen.faults import Where, refuse

MARK = "reportgen"
_SEALS = {".pdf": b"\n%% reportgen %s\n", ".html": b"\n<!-- reportgen %s -->\n"}


def _seal(content: bytes, suffix: str) -> bytes:
    """A closing comment with the content's hash. A workbook has no place for one."""
    return (
        _SEALS[suffix] % hashlib.sha256(content).hexdigest()[:16].encode("ascii") if suffix in _SEALS else b""
    )


def is_untouched(content: bytes, suffix: str) -> bool:
    """Whether it is a file of ours that nobody has changed."""
    if suffix in _SEALS:
        length = len(_seal(b"", suffix))
        return content[-length:] == _seal(content[:-length], suffix)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            properties = archive.read("docProps/core.xml").decode("utf-8")
            # XlsxWriter dates every member 1980-01-01, and gives the book one time of birth and of change.
            years = {member.date_time[0] for member in archive.infolist()}
    except (zipfile.BadZipFile, KeyError, UnicodeError):
        return False
    times = re.findall(r"<dcterms:(?:created|modified)[^>]*>([^<]+)", properties)
    return f">{MARK}<" in properties and len(times) == 2 and times[0] == times[1] and years == {1980}


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turns the system's refusal into one that says what to do."""
    try:
        yield
    except OSError as error:
        is_open = isinstance(error, PermissionError) and path.is_file()
        key = "output.in_use" if is_open else "output.unwritable"
        raise refuse(key, Where(path.name), path=str(path), reason=error.strerror or "") from None


@contextmanager
def draft_of(path: Path) -> Iterator[Path]:
    """A file to write, which takes the path's place only if the block ends well."""
    draft = path.with_name(f".{uuid4().hex}.tmp")
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield draft
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)


def set_aside(path: Path) -> Path:
    """Rename the file to `… (kept 1)` or the next free number, and return that name."""
    names = (path.with_stem(f"{path.stem} (kept {number})") for number in count(1))
    return path.rename(next(name for name in names if not name.exists()))


def save(path: Path, content: bytes) -> Path | None:
    """Returns the new name of a file that was in the way and is not just an earlier report."""
    with draft_of(path) as draft:
        draft.write_bytes(content + _seal(content, path.suffix))
        is_theirs = path.exists() and not is_untouched(path.read_bytes(), path.suffix)
        return set_aside(path) if is_theirs else None
