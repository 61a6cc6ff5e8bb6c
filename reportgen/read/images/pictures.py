"""Figures, from a file beside the workbook or from a picture pasted into it."""

import hashlib
import json
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from reportgen.faults import did_you_mean, refuse
from reportgen.model.problem import Picture
from reportgen.read import limits
from reportgen.read.images.bitmaps import bitmap_picture, too_large
from reportgen.read.images.pasted import UNEDITED, Edits
from reportgen.read.images.svg import svg_picture

_MAX_NAME = 255


def picture_from_file(folder: Path, name: str) -> Picture:
    """The picture of this name, which must lie within the workbook's folder."""
    relative = name.strip('"').replace("\\", "/")
    # Checked before the disk is touched: on Windows, merely resolving //host/share reaches the network.
    if relative.startswith("/") or ":" in relative or "\0" in relative or ".." in relative.split("/"):
        raise refuse("figure.outside", name=name)
    try:
        path = (folder / relative).resolve()
        if not path.is_relative_to(folder.resolve()):
            raise refuse("figure.outside", name=name)
        if not path.is_file():  # a device or a pipe would never end
            raise FileNotFoundError
        with path.open("rb") as file:
            data = file.read(limits.PICTURE_BYTES + 1)
    except (OSError, RuntimeError):  # the latter for a loop of links
        hint = did_you_mean(name[:_MAX_NAME], (entry.name for entry in folder.glob("*.*")))
        raise refuse("figure.missing", name=name[:_MAX_NAME], hint=hint) from None
    return picture_from_bytes(data)


@lru_cache(maxsize=4)
def picture_from_bytes(data: bytes, edits: Edits = UNEDITED) -> Picture:
    """The SVG or bitmap as a picture, with a hash of its source for the fingerprint."""
    if len(data) > limits.PICTURE_BYTES:
        raise too_large()
    is_xml = data[:100].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    if is_xml and edits:
        raise refuse("figure.edited_drawing")
    picture = svg_picture(data) if is_xml else bitmap_picture(data, edits)
    shown_as = json.dumps([edits.crop, edits.is_mirrored, edits.turn]) if edits else ""
    return replace(picture, source_hash=hashlib.sha256(data + shown_as.encode("ascii")).hexdigest())
