"""A picture as it lies on a sheet. The file holds it whole, and notes beside it how it is shown."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

_NO_CROP = (0.0, 0.0, 0.0, 0.0)


@dataclass(frozen=True)
class Edits:
    """How a picture is shown: first cropped, then mirrored from left to right, then turned."""

    crop: tuple[float, ...] = _NO_CROP  # left, top, right and bottom, as shares of the picture
    crop_is_in_inches: bool = False  # of the picture at its own resolution
    is_mirrored: bool = False
    turn: float = 0  # degrees, clockwise

    def __bool__(self) -> bool:
        return any(self.crop) or self.is_mirrored or bool(self.turn)

    def then(self, flips_across: bool, flips_down: bool, turn: float) -> "Edits":
        """The edits with these flips, and then this turn, added."""
        mirrors = flips_across != flips_down  # a flip downwards is one across and half a turn
        total = (-self.turn if mirrors else self.turn) + (180 if flips_down else 0) + turn
        return replace(self, is_mirrored=self.is_mirrored != mirrors, turn=round(total, 3) % 360)


UNEDITED = Edits()


@dataclass(frozen=True)
class Pasted:
    data: bytes
    edits: Edits
    is_covered: bool  # the sheet shows something other than the picture alone


@dataclass(frozen=True)
class SheetArea:
    """An upright rectangle on a sheet."""

    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "SheetArea") -> bool:
        """Whether the two overlap by more than rounding."""
        slack = 0.005 * min(self.right - self.left, self.bottom - self.top)
        across = other.left < self.right - slack and self.left + slack < other.right
        return across and other.top < self.bottom - slack and self.top + slack < other.bottom


def area_of(points: Iterable[complex]) -> SheetArea:
    """The bounding rectangle of the points, each of which is x + iy, with y downwards."""
    xs, ys = zip(*((point.real, point.imag) for point in points), strict=True)
    return SheetArea(min(xs), min(ys), max(xs), max(ys))


def corners(size: complex) -> tuple[complex, ...]:
    return 0, size.real, size, 1j * size.imag


def turned(point: complex, degrees: float) -> complex:
    """The point turned clockwise about the origin."""
    return point * complex(math.cos(math.radians(degrees)), math.sin(math.radians(degrees)))
