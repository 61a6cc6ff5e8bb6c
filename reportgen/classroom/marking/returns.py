"""Finds the returns in folders and zips. Nothing is unpacked to disk, and no stated size is trusted."""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import IO

from reportgen.faults import Fault, Where, say
from reportgen.read.limits import FILE_BYTES, MEGABYTE

LARGEST_FILE = FILE_BYTES
LARGEST_TOTAL = 4000 * MEGABYTE  # unpacked, in one run
MOST_FILES = 50_000
_DEEPEST = 2  # an LMS zip may hold a student's own zip
_MOST_IN_OWN_ZIP = 100
_LITTER = re.compile(r"__MACOSX|\..*[^.].*|~\$.*|Thumbs\.db|desktop\.ini", re.IGNORECASE)
_DOCUMENT_PARTS = ("[Content_Types].xml", "content.xml")

Trail = tuple[str, ...]  # the folders and zips that a file lies in, and its own name
Return = tuple[Trail, bytes]


def where_of(trail: Trail) -> Where:
    return Where("".join(c if c.isprintable() else "?" for c in "/".join(trail)))


def _files(paths: Iterable[Path], private: Path) -> dict[Path, Trail]:
    """Each file once, with its trail. Our own marked copies and keys are no returns."""
    found: dict[Path, Trail] = {}
    for path in paths:
        top = path.resolve()
        if not top.is_dir():
            is_moodle_folder = "_assignsubmission_" in top.parent.name
            found.setdefault(top, (top.parent.name, path.name) if is_moodle_folder else (path.name,))
            continue
        for file in sorted(top.rglob("*")):
            parts = file.relative_to(top).parts
            is_ours = file.is_relative_to(private.resolve()) and not top.is_relative_to(private.resolve())
            if file.is_file() and not is_ours and not any(map(_LITTER.fullmatch, parts)):
                found.setdefault(file, (top.name, *parts))
    return found


class Unpacker:
    def __init__(self, review: list[Fault]) -> None:
        self.review = review
        self.bytes_left = LARGEST_TOTAL
        self.files_left = MOST_FILES

    def returns(self, paths: Iterable[Path], private: Path) -> Iterator[Return]:
        """Each returned file with its trail. What cannot be unpacked goes to `review`."""
        for path, trail in _files(paths, private).items():
            try:
                with path.open("rb") as file:
                    if archive := _archive(file):
                        yield from self._members(archive, trail, 1)
                    else:
                        file.seek(0)
                        yield from self._file(file.read(LARGEST_FILE + 1), trail, 0)
            except OSError as error:
                self._note(trail, "review.unopened", reason=error.strerror or "")

    def _note(self, trail: Trail, key: str, **values: object) -> None:
        self.review.append(Fault(where_of(trail), say(key, **values)))

    def _file(self, data: bytes, trail: Trail, depth: int) -> Iterator[Return]:
        if len(data) > LARGEST_FILE:
            self._note(trail, "review.too_large", limit=LARGEST_FILE // MEGABYTE)
        elif depth < _DEEPEST and (archive := _archive(io.BytesIO(data))):
            yield from self._members(archive, trail, depth + 1)
        else:
            yield trail, data

    def _members(self, archive: zipfile.ZipFile, trail: Trail, depth: int) -> Iterator[Return]:
        """The returned files inside the zip, also within inner zips, up to the limits of size."""
        members = [(tuple(filter(None, re.split(r"[\\/]", m.filename))), m) for m in archive.infolist()]
        members = [(parts, m) for parts, m in members if parts and not m.filename.endswith(("/", "\\"))]
        if not members:
            self._note(trail, "review.empty_zip")
        # One student's zip must not use up what the others need.
        share = LARGEST_TOTAL if depth == 1 else 4 * LARGEST_FILE
        for number, (parts, member) in enumerate(sorted(members, key=lambda entry: entry[0])):
            if any(map(_LITTER.fullmatch, parts)):
                continue
            is_crowded = depth > 1 and number >= _MOST_IN_OWN_ZIP
            if is_crowded or min(share, self.bytes_left, self.files_left) <= 0:
                self._note(trail, "review.too_many")
                return
            try:
                # The other methods unpack without a bound on memory, and no LMS or desktop uses them.
                if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
                    raise NotImplementedError
                with archive.open(member) as file:
                    data = file.read(LARGEST_FILE + 1)
            except Exception:  # encrypted or damaged, which can fail anywhere in zipfile or zlib
                self._note((*trail, *parts), "review.bad_member")
                continue
            share, self.bytes_left = share - len(data), self.bytes_left - len(data)
            self.files_left -= 1
            yield from self._file(data, (*trail, *parts), depth)


def _archive(file: IO[bytes]) -> zipfile.ZipFile | None:
    """The file as a zip, or None if it is none or is a workbook."""
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        return None
    return archive if set(archive.namelist()).isdisjoint(_DOCUMENT_PARTS) else None
