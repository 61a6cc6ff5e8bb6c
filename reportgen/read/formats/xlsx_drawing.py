"""The pictures in a drawing part of an `.xlsx` file (DrawingML, ECMA-376 part 1, 20.1 and 20.5)."""

from collections.abc import Iterator
from dataclasses import dataclass
from xml.etree.ElementTree import Element

from reportgen.read import limits
from reportgen.read.formats.package import attributes, tag
from reportgen.read.images.pasted import Edits, SheetArea, area_of, corners, turned

_SHAPES = ("sp", "cxnSp", "contentPart")  # the last is ink
_PER_DEGREE = 60_000


@dataclass(frozen=True)
class _Placed:
    element: Element
    top_row: str | None
    frames: tuple[Element, ...]  # the `xfrm` of itself, and of each group round it


def pictures_in(drawing: Element) -> Iterator[tuple[int, str, Edits, bool]]:
    """For each picture: the row of its top edge, the link to its file, its edits, and if it is covered."""
    placed = [
        item for anchor in drawing for item in _placed(anchor, anchor.findtext(".//{*}from/{*}row"), ())
    ]
    above: list[SheetArea] = []
    found = []
    for item in reversed(placed):  # the last is drawn on top
        area = _area(item.frames)
        if tag(item.element) != "pic":
            if area and _is_visible(item.element) and len(above) < limits.SHAPES:
                above.append(area)
        elif item.top_row and (image := item.element.find("{*}blipFill/{*}blip")) is not None:
            is_covered = _has_outline(item.element) or bool(area and any(map(area.overlaps, above)))
            found.append(
                (int(item.top_row) + 1, attributes(image).get("embed", ""), _edits(item), is_covered)
            )
    return reversed(found)


def _placed(element: Element, top_row: str | None, groups: tuple[Element, ...]) -> Iterator[_Placed]:
    if tag(element) == "pic" or tag(element) in _SHAPES:
        yield _Placed(element, top_row, (*element.findall(".//{*}xfrm")[:1], *groups))
        return
    groups = (*element.findall("{*}grpSpPr/{*}xfrm"), *groups)
    for child in element:
        yield from _placed(child, top_row, groups)


def _is_on(element: Element, option: str) -> bool:
    return element.get(option) in ("1", "true")


def _is_visible(shape: Element) -> bool:
    return not any(_is_on(properties, "hidden") for properties in shape.iterfind("*/{*}cNvPr"))


def _has_outline(picture: Element) -> bool:
    """Whether it is cropped to a shape, such as an oval. Rounded corners hide nothing that matters."""
    outline = picture.find("{*}spPr/{*}prstGeom")
    if outline is None:
        return picture.find("{*}spPr/{*}custGeom") is not None
    return not outline.get("prst", "rect").lower().endswith("rect")


def _turn(frame: Element) -> float:
    return int(frame.get("rot", "0")) / _PER_DEGREE


def _share(text: str) -> float:
    """A crop as a share of the picture. A negative one only adds a margin, and counts as 0."""
    return max(0.0, float(text[:-1]) / 100 if text.endswith("%") else int(text) / 100_000)


def _edits(item: _Placed) -> Edits:
    crop = item.element.find("{*}blipFill/{*}srcRect")
    edits = Edits() if crop is None else Edits(tuple(_share(crop.get(side, "0")) for side in "ltrb"))
    for frame in item.frames:
        edits = edits.then(_is_on(frame, "flipH"), _is_on(frame, "flipV"), _turn(frame))
    return edits


def _point(frame: Element, name: str) -> complex:
    found = frame.find("{*}" + name)
    pair = {} if found is None else {key[-1]: value for key, value in found.items()}  # x, y or cx, cy
    return complex(float(pair.get("x", 0)), float(pair.get("y", 0)))


def _on_parent(point: complex, frame: Element) -> complex:
    """The point, given from the frame's own corner, in the coordinates of the frame's parent."""
    size, inner = _point(frame, "ext"), _point(frame, "chExt")
    if inner.real and inner.imag:
        point -= _point(frame, "chOff")
        point = complex(point.real * size.real / inner.real, point.imag * size.imag / inner.imag)
    point -= size / 2
    across, down = (-1 if _is_on(frame, flip) else 1 for flip in ("flipH", "flipV"))
    return (
        _point(frame, "off")
        + size / 2
        + turned(complex(across * point.real, down * point.imag), _turn(frame))
    )


def _area(frames: tuple[Element, ...]) -> SheetArea | None:
    if not frames:
        return None
    points = corners(_point(frames[0], "ext"))
    for frame in frames:
        points = tuple(_on_parent(point, frame) for point in points)
    return area_of(points)
