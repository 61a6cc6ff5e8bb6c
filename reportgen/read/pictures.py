"""Figures, from a file beside the workbook or from a picture pasted into it."""

import hashlib
import io
import warnings
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from reportgen.faults import InputError, did_you_mean, refuse
from reportgen.model.problem import Picture
from reportgen.read import limits
from reportgen.read.svg import svg_picture

_MAX_SIDE = 2400  # pixels: enough for a page's width at 300 dpi
_MAX_NAME = 255


def picture_from_file(folder: Path, name: str) -> Picture:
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
def picture_from_bytes(data: bytes) -> Picture:
    if len(data) > limits.PICTURE_BYTES:
        raise _too_large()
    is_xml = data[:100].lstrip(b"\xef\xbb\xbf\xff\xfe\0 \t\r\n").startswith(b"<")
    picture = svg_picture(data) if is_xml else _bitmap(data)
    return replace(picture, source_hash=hashlib.sha256(data).hexdigest())


def _too_large() -> InputError:
    return refuse(
        "limit.picture",
        size=limits.PICTURE_BYTES // limits.MEGABYTE,
        pixels=limits.PICTURE_PIXELS // 1_000_000,
    )


def _bitmap(data: bytes) -> Picture:
    """Encode it afresh, so that every renderer meets a plain, upright PNG or JPEG."""
    from PIL import Image, ImageOps

    output = io.BytesIO()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with Image.open(
                io.BytesIO(data), formats=("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
            ) as source:
                is_photo = source.format in ("JPEG", "MPO")
                source.draft(None, (_MAX_SIDE, _MAX_SIDE))  # a large photo is decoded at a smaller scale
                if source.width * source.height > limits.PICTURE_PIXELS:
                    raise Image.DecompressionBombError
                image = source.convert("RGB" if is_photo else "RGBA")
            image.thumbnail((_MAX_SIDE, _MAX_SIDE))
            ImageOps.exif_transpose(image, in_place=True)
        image.save(output, "JPEG" if is_photo else "PNG", quality=92)
    except Image.DecompressionBombError:
        raise _too_large() from None
    except Exception:  # each of Pillow's decoders fails in its own way
        raise refuse("figure.unreadable") from None
    return Picture(output.getvalue(), "jpg" if is_photo else "png", image.width / image.height)
