"""A bitmap is encoded afresh, so that every renderer meets a plain, upright PNG or JPEG.

It holds only what the sheet shows: what was cropped off may be the answer.
"""

import hashlib
import io
import math
import warnings
from dataclasses import replace
from typing import TYPE_CHECKING

from reportgen.faults import InputError, refuse
from reportgen.model.problem import Picture
from reportgen.read import limits
from reportgen.read.images.pasted import Edits

if TYPE_CHECKING:
    from PIL.Image import Image

_FORMATS = ("PNG", "JPEG", "GIF", "BMP", "TIFF", "WEBP")
_MAX_SIDE = 2400  # pixels: enough for a page's width at 300 dpi
_SCREEN_DPI = 96  # for a picture that states none


def too_large() -> InputError:
    return refuse(
        "limit.picture",
        size=limits.PICTURE_BYTES // limits.MEGABYTE,
        pixels=limits.PICTURE_PIXELS // 1_000_000,
    )


def bitmap_picture(data: bytes, edits: Edits) -> Picture:
    """The bitmap as a picture for the page. Refuses one that is too large or cannot be read."""
    from PIL import Image

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            with Image.open(io.BytesIO(data), formats=_FORMATS) as source:
                return _picture(source, edits)
    except Image.DecompressionBombError:
        raise too_large() from None
    except Exception:  # each of Pillow's decoders fails in its own way
        raise refuse("figure.unreadable") from None


def _picture(source: "Image", edits: Edits) -> Picture:
    """The opened image as a picture, cropped and turned as the spreadsheet shows it."""
    from PIL.Image import DecompressionBombError

    mode = "RGB" if source.format in ("JPEG", "MPO") else "RGBA"
    crop = _crop_shares(source, edits)
    source.draft(None, (_MAX_SIDE, _MAX_SIDE))  # a large photo is decoded at a smaller scale
    if source.width * source.height > limits.PICTURE_PIXELS:
        raise DecompressionBombError
    whole = _encoded(source.convert(mode))
    is_deep = source.mode.startswith(("I", "F"))
    if not edits and not is_deep:
        return whole
    image = (_in_eight_bits(source) if is_deep else source).convert(mode)
    shown = _encoded(_edited(image, crop, edits) if edits else image)
    return replace(shown, unedited=(hashlib.sha256(whole.data).hexdigest(), whole.aspect))


def _encoded(image: "Image") -> Picture:
    """The image, shrunk to the largest size and upright, as a JPEG or a PNG."""
    from PIL import ImageOps

    is_photo, output = image.mode == "RGB", io.BytesIO()
    image.thumbnail((_MAX_SIDE, _MAX_SIDE))
    ImageOps.exif_transpose(image, in_place=True)
    image.save(output, "JPEG" if is_photo else "PNG", quality=92)
    return Picture(output.getvalue(), "jpg" if is_photo else "png", image.width / image.height)


def _in_eight_bits(source: "Image") -> "Image":
    """A deep grey image scaled to eight bits. Pillow's own conversion would clip it to white."""
    import numpy as np
    from PIL import Image

    levels = np.nan_to_num(np.asarray(source, np.float32), posinf=0, neginf=0).clip(0)
    lightest = float(levels.max())
    scales = (65535,) if source.mode.startswith("I;16") else (1, 255, 65535)
    white = next((scale for scale in scales if lightest <= scale), lightest)
    if "transparency" in source.info:
        levels[levels == source.info["transparency"]] = white
    return Image.fromarray((levels * (255 / white)).round().astype(np.uint8))


def _crop_shares(source: "Image", edits: Edits) -> list[float]:
    """The shares of the picture that are cut off at its left, top, right and bottom."""
    if not edits.crop_is_in_inches:
        return list(edits.crop)
    # Pillow makes up 72 dpi for a photo whose JFIF header states none.
    states_none = source.info.get("jfif_unit") == 0
    across, down = (0, 0) if states_none else source.info.get("dpi", (0, 0))
    width, height = source.width / (across or _SCREEN_DPI), source.height / (down or _SCREEN_DPI)
    return [side / whole for side, whole in zip(edits.crop, (width, height) * 2, strict=True)]


def _edited(image: "Image", crop: list[float], edits: Edits) -> "Image":
    """The image cropped, mirrored and turned."""
    from PIL import Image, ImageOps

    # Rounded inwards, beyond the error of the stored lengths.
    left, top, right, bottom = (
        math.ceil(share * whole - 0.25) for share, whole in zip(crop, image.size * 2, strict=True)
    )
    image = image.crop((left, top, image.width - right, image.height - bottom))
    # Metadata can hold a preview of the whole. A camera's orientation is already in the sheet's turn.
    image.info = {key: value for key, value in image.info.items() if key == "icc_profile"}
    image.thumbnail((_MAX_SIDE, _MAX_SIDE))
    if edits.is_mirrored:
        image = ImageOps.mirror(image)
    return image.rotate(-edits.turn, Image.Resampling.BICUBIC, expand=True, fillcolor="white")
