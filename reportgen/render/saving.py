"""Puts a report on disk whole, and never over anything that the user has made or changed."""

import hashlib
import io
import re
import zipfile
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


def _is_untouched(content: bytes, suffix: str) -> bool:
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


def save(path: Path, content: bytes) -> Path | None:
    """Returns the new name of a file that was in the way and is not just an earlier report."""
    draft = path.with_name(f".{uuid4().hex}.tmp")
    kept = None
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            draft.write_bytes(content + _seal(content, path.suffix))
            if path.exists() and not _is_untouched(path.read_bytes(), path.suffix):
                names = (path.with_stem(f"{path.stem} (kept {number})") for number in count(1))
                kept = path.rename(next(name for name in names if not name.exists()))
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        key = (
            "output.in_use" if isinstance(error, PermissionError) and path.is_file() else "output.unwritable"
        )
        raise refuse(key, Where(path.name), path=str(path), reason=error.strerror or "") from None
    return kept
