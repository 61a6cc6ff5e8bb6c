"""What is drawn on a sheet of an `.ods` file: how its pictures are edited, and where its shapes lie."""

import math
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from reportgen.read import limits
from reportgen.read.formats.package import attributes, tag
from reportgen.read.images.pasted import Edits, SheetArea, area_of, corners, turned

_DRAWN = "{urn:oasis:names:tc:opendocument:xmlns:drawing:1.0}"
_PER_INCH = {"in": 1, "cm": 2.54, "mm": 25.4, "pt": 72, "pc": 6, "px": 96}
_LENGTH = re.compile(r"(-?\d*\.?\d+)(in|cm|mm|pt|pc|px)")
_STEP = re.compile(r"(rotate|translate) *\(([^)]*)\)")


def inches(length: str) -> float:
    match = _LENGTH.match(length)
    return float(match[1]) / _PER_INCH[match[2]] if match else 0.0


def style_properties(styles: Mapping[str | None, Element], element: Element, kind: str) -> dict[str, str]:
    style = styles.get(attributes(element).get("style-name", ""))
    found = None if style is None else style.find(f"{{*}}{kind}-properties")
    return {} if found is None else attributes(found)


def is_drawn(element: Element) -> bool:
    return element.tag.startswith(_DRAWN)


def edits_of(frame: Element, graphic: Mapping[str, str]) -> Edits:
    """How the picture is cropped, mirrored and turned. `graphic` is its frame's style."""
    sides = re.split(r"[, ]+", graphic.get("clip", "").removeprefix("rect(").strip())
    top, right, bottom, left = (max(0.0, inches(side)) for side in (sides if len(sides) == 4 else [""] * 4))
    mirror = graphic.get("mirror", "").split()
    turn = sum(_clockwise(amount) for name, amount in _steps(frame) if name == "rotate")
    cropped = Edits((left, top, right, bottom), crop_is_in_inches=True)
    return cropped.then("horizontal" in mirror, "vertical" in mirror, turn)


def _steps(element: Element) -> list[tuple[str, str]]:
    return _STEP.findall(attributes(element).get("transform", ""))


def _clockwise(radians: str) -> float:
    return -math.degrees(float(radians))


def _area(element: Element, origin: complex) -> SheetArea:
    """The part of the sheet that a shape covers, once it is turned and moved."""
    properties = attributes(element)

    def point(x: str, y: str) -> complex:
        return complex(inches(properties.get(x, "")), inches(properties.get(y, "")))

    points = [point("x", "y") + corner for corner in corners(point("width", "height"))]
    if "x1" in properties:
        points = [point("x1", "y1"), point("x2", "y2")]
    for name, amount in _steps(element):
        if name == "rotate":
            points = [turned(corner, _clockwise(amount)) for corner in points]
        else:
            shift = complex(*map(inches, re.split(r"[, ]+", amount.strip())[:2]))
            points = [corner + shift for corner in points]
    return area_of(origin + corner for corner in points)


def _level(element: Element) -> int:
    return int(attributes(element).get("z-index", "0"))


def _shapes(element: Element) -> Iterator[Element]:
    """The element or its members, without pictures and charts."""
    if tag(element) in ("g", "a"):
        for member in filter(is_drawn, element):
            yield from _shapes(member)
    elif element.find("{*}image") is None:
        yield element


class Shapes:
    """The shapes of one sheet. An `origin` is the corner of the element's cell, in inches."""

    def __init__(self) -> None:
        self.areas: list[tuple[int, SheetArea]] = []

    def add(self, element: Element, origin: complex) -> None:
        for shape in _shapes(element):
            if len(self.areas) < limits.SHAPES:
                self.areas.append((max(_level(element), _level(shape)), _area(shape, origin)))

    def cover(self, frame: Element, origin: complex) -> bool:
        """Whether any of the shapes lies over the picture's frame."""
        area, own_level = _area(frame, origin), _level(frame)
        return any(level >= own_level and area.overlaps(shape) for level, shape in self.areas)
