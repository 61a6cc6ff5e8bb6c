"""Puts a report on disk whole, and never over anything that the user has made or changed."""

import hashlib
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from copy import copy
from itertools import count
from pathlib import Path
from uuid import uuid4

from reportgen.faults import Where, refuse
from reportgen.message_kinds import MessageKind

MARK = "reportgen"
_SEALS = {".pdf": b"\n%% reportgen %s\n", ".html": b"\n<!-- reportgen %s -->\n"}
_PROPERTIES = "docProps/core.xml"
_PROPERTIES_END = b"</cp:coreProperties>"
_MOST_PROPERTY_BYTES = 100_000


def _seal(content: bytes, suffix: str) -> bytes:
    """A closing comment with the content's hash. A workbook has no place for one."""
    return (
        _SEALS[suffix] % hashlib.sha256(content).hexdigest()[:16].encode("ascii") if suffix in _SEALS else b""
    )


def _identifier(archive: zipfile.ZipFile, properties: bytes) -> bytes:
    """The seal of a Word file: a hash of its other properties and of all other members."""
    members = [(item.filename, item.file_size, item.CRC) for item in archive.infolist()]
    listing = ascii(sorted(member for member in members if member[0] != _PROPERTIES)).encode("ascii")
    digest = hashlib.sha256(listing + properties).hexdigest()[:16]
    return f"<dc:identifier>{MARK} {digest}</dc:identifier>".encode("ascii")


def _sealed(content: bytes, suffix: str) -> bytes:
    """The content with its seal: a hash by which an untouched file is recognised later."""
    if suffix != ".docx":
        return content + _seal(content, suffix)
    output = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(output, "w") as target:
        for member in source.infolist():
            data = source.read(member)
            if member.filename == _PROPERTIES:
                data = data.replace(_PROPERTIES_END, _identifier(source, data) + _PROPERTIES_END)
            target.writestr(copy(member), data)
    return output.getvalue()


def _is_untouched_word_file(content: bytes) -> bool:
    """Whether the Word file has our seal, and still matches it."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive, archive.open(_PROPERTIES) as member:
            properties = member.read(_MOST_PROPERTY_BYTES)
    except (zipfile.BadZipFile, zlib.error, KeyError, EOFError, RuntimeError, ValueError):
        return False
    return (
        _identifier(archive, re.sub(rb"<dc:identifier>[^<]*</dc:identifier>", b"", properties)) in properties
    )


def is_untouched(content: bytes, suffix: str) -> bool:
    """Whether it is a file of ours that nobody has changed."""
    if suffix == ".docx":
        return _is_untouched_word_file(content)
    if suffix in _SEALS:
        length = len(_seal(b"", suffix))
        return content[-length:] == _seal(content[:-length], suffix)
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            properties = archive.read(_PROPERTIES).decode("utf-8")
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
        key, kind = ("output.in_use", MessageKind.FILE_IN_USE) if is_open else ("output.unwritable", None)
        raise refuse(key, Where(path.name), kind, path=str(path), reason=error.strerror or "") from None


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
    """Write the file. Returns the new name of a file that was in the way, unless that was our own."""
    with draft_of(path) as draft:
        draft.write_bytes(_sealed(content, path.suffix))
        is_theirs = path.exists() and not is_untouched(path.read_bytes(), path.suffix)
        return set_aside(path) if is_theirs else None
