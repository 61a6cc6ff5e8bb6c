"""The room that a label takes, and the spots that it may go to."""

from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

from reportgen.drawing.geometry import Rect, between, heading, polar
from reportgen.maths import boxes
from reportgen.maths.boxes import Box, BoxRow, Fence, Glyphs, Grid, Radical, Script, Stack, Styled
from reportgen.model.drawing import Label, Point

MM_PER_POINT = 25.4 / 72
GAP = 0.9
RIGHT, ABOVE, LEFT, BELOW = 0.0, 90.0, 180.0, 270.0
ALL_ROUND = (RIGHT, LEFT, ABOVE, BELOW, 45.0, 135.0, 315.0, 225.0)

_HALF_CAPITAL = 0.342  # em; Typst centres a line of text on half the height of a capital
_SHORT_LETTERS = frozenset("acegmnopqrsuvwxyzαγεηικμνοπρστυφχω")
_DESCENDERS = frozenset("fgjpqyQβγζημξρφχψ,;/()[]")


class Spot(NamedTuple):
    """A place for a label: `gap` from `point` towards `angle`, or centred on it if that is None."""

    point: Point
    angle: float | None = None
    gap: float = GAP


def around(point: Point, angles: Iterable[float] = ALL_ROUND, gap: float = GAP) -> Iterator[Spot]:
    """Spots close to the point on each side in turn, and then a little farther off."""
    sides = tuple(angles)
    return (Spot(point, angle, gap + more) for more in (0, 0.8, 1.8) for angle in sides)


def along(start: Point, end: Point, gap: float = GAP, sides: Iterable[int] = (1, -1)) -> Iterator[Spot]:
    """Spots beside a line, from its middle outwards. Side 1 is on the left, seen from `start`."""
    angles = [heading(start, end) + 90 * side for side in sides]
    shares = (0.5, 0.38, 0.62, 0.26, 0.74, 0.14, 0.86)
    return (Spot(between(start, end, share), angle, gap) for share in shares for angle in angles)


@lru_cache(maxsize=1024)
def ink(box: Box, points: float = 9.5) -> Rect:
    """What a label covers when its centre is at (0, 0)."""
    em = points * MM_PER_POINT
    above, below = _heights(box)
    half = (boxes.width(box) / 2 + 0.04) * em
    if boxes.is_tall(box):
        reach = max(above - _HALF_CAPITAL, below + _HALF_CAPITAL) * em
        return Rect(-half, -reach, half, reach)
    return Rect(-half, -(below + _HALF_CAPITAL) * em, half, (above - _HALF_CAPITAL) * em)


def label_size(box: Box, points: float = 9.5) -> tuple[float, float]:
    left, bottom, right, top = ink(box, points)
    return right - left, top - bottom


def label_rect(label: Label) -> Rect:
    return moved(ink(label.box, label.points), label.centre)


def moved(rect: Rect, by: Point) -> Rect:
    return Rect(rect.left + by[0], rect.bottom + by[1], rect.right + by[0], rect.top + by[1])


def centre_at(spot: Spot, covered: Rect) -> Point:
    """Where the centre of a label goes, given its `ink`."""
    if spot.angle is None:
        return spot.point
    dx, dy = polar((0, 0), 1, spot.angle)
    # The corner or the side that faces the point keeps the gap, even from a slanted line.
    reach = abs(dx) * covered.right + abs(dy) * (covered.top - covered.bottom) / 2 + spot.gap
    middle = (covered.top + covered.bottom) / 2
    return spot.point[0] + dx * reach, spot.point[1] + dy * reach - middle


def _heights(box: Box | None) -> tuple[float, float]:
    """How far the box reaches above and below the baseline, in em."""
    match box:
        case Glyphs(_, text):
            above = 0.46 if _SHORT_LETTERS.issuperset(text) else 0.72 if text.isascii() else 0.75
            has_accent = any(c.isupper() and not c.isascii() and ord(c) < 0x370 for c in text)
            return 0.95 if has_accent else above, 0.25 if _DESCENDERS.intersection(text) else 0.03
        case BoxRow(items) if items:
            aboves, belows = zip(*map(_heights, items), strict=True)
            return max(aboves), max(belows)
        case Script(base, lower, upper):
            above, below = _heights(base)
            if lower:
                below = max(below, (0.3 if upper else 0.25) + 0.7 * _heights(lower)[1])
            return max(above, 0.4 + 0.7 * _heights(upper)[0]) if upper else above, below
        case Stack(top, bottom):
            return 0.45 + 0.7 * sum(_heights(top)), 0.35 + 0.7 * _heights(bottom)[1]
        case Radical(body) | Fence(body):
            above, below = _heights(body)
            return max(above + 0.15, 0.8), max(below, 0.27)
        case Styled(style, body):
            above, below = _heights(body)
            if style == "underline":
                return above, below + 0.2
            return above if style == "bold" else above + 0.28, below
        case Grid(rows):
            return 0.25 + 0.75 * len(rows), 0.75 * len(rows) - 0.25
    return 0.0, 0.0
