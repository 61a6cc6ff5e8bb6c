"""Puts uploaded files on disk, under names that cannot leave their folder."""

import re
import unicodedata
from pathlib import Path, PurePosixPath

from flask import request
from werkzeug.datastructures import FileStorage

from reportgen.classroom.file_names import DEVICE_NAMES

MOST_MEGABYTES = 200
MOST_FILES = 10_000
PICTURES = (".png", ".jpg", ".jpeg", ".svg", ".gif", ".bmp", ".tif", ".tiff", ".webp")


def uploads(field: str) -> list[FileStorage]:
    return [file for file in request.files.getlist(field) if file.filename]


def safe_name(typed: str) -> str:
    """The name, safe for a file. Accents and spaces stay, since a `Figure` row may name it."""
    name = unicodedata.normalize("NFC", re.split(r"[/\\]", typed)[-1])
    path = PurePosixPath(re.sub(r'[<>:"|?*\x00-\x1f\ud800-\udfff]', "_", name).rstrip(". ") or "_")
    stem, suffix = (
        part.encode()[:most].decode(errors="ignore") for part, most in ((path.stem, 150), (path.suffix, 20))
    )
    return f"_{stem}{suffix}" if DEVICE_NAMES.fullmatch(stem + suffix) else stem + suffix


def keep(file: FileStorage, folder: Path) -> Path:
    """Save an upload in the folder."""
    folder.mkdir(exist_ok=True)
    path = folder / safe_name(file.filename or "")
    file.save(path)
    return path
