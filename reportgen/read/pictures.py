"""Figures, from a file beside the workbook or from a picture pasted into it."""

import io
import re
import warnings
from pathlib import Path
from xml.etree import ElementTree

from reportgen.faults import did_you_mean, refuse
from reportgen.model.problem import Picture

_MAX_SIDE = 2400  # pixels: enough for a page's width at 300 dpi


def picture_from_file(folder: Path, name: str) -> Picture:
    relative = name.replace("\\", "/")
    # Checked before the disk is touched: on Windows, merely resolving //host/share reaches the network.
    if relative.startswith("/") or ":" in relative or "\0" in relative:
        raise refuse("figure.outside", name=name)
    try:
        path = (folder / relative).resolve()
        if not path.is_relative_to(folder.resolve()):
            raise refuse("figure.outside", name=name)
        data = path.read_bytes()
    except OSError:
        hint = did_you_mean(name, (entry.name for entry in folder.iterdir()))
        raise refuse("figure.missing", name=name, hint=hint) from None
    return _svg(data) if path.suffix.lower() == ".svg" else picture_from_bytes(data)


def picture_from_bytes(data: bytes) -> Picture:
    """Encode it afresh, so that every renderer meets a plain, upright PNG or JPEG."""
    from PIL import Image, ImageOps

    output = io.BytesIO()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error", Image.DecompressionBombWarning)
            with Image.open(
                io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
            ) as source:
                is_photo = source.format in ("JPEG", "MPO")
                image = ImageOps.exif_transpose(source).convert("RGB" if is_photo else "RGBA")
        image.thumbnail((_MAX_SIDE, _MAX_SIDE))
        image.save(output, "JPEG" if is_photo else "PNG", quality=92)
    except Exception:  # each of Pillow's decoders fails in its own way
        raise refuse("figure.unreadable") from None
    return Picture(output.getvalue(), "jpg" if is_photo else "png", image.width / image.height)


def _svg(data: bytes) -> Picture:
    try:
        root = ElementTree.fromstring(data)
    except (ElementTree.ParseError, LookupError, ValueError):
        raise refuse("figure.unreadable") from None
    for element in root.iter():
        for name, link in element.attrib.items():
            if (
                name.endswith("href")
                and not element.tag.endswith("}a")
                and not link.startswith(("#", "data:"))
            ):
                raise refuse("figure.linked", name=link)
    size = re.findall(r"\d*\.?\d+", root.get("viewBox") or f"{root.get('width')} {root.get('height')}")[-2:]
    if root.tag != "{http://www.w3.org/2000/svg}svg" or len(size) != 2 or not all(map(float, size)):
        raise refuse("figure.unreadable")
    return Picture(ElementTree.tostring(root, encoding="utf-8"), "svg", float(size[0]) / float(size[1]))
