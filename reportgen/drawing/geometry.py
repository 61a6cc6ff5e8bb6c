"""Points, rectangles and the tests of whether they meet."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from reportgen.model.drawing import Circle, Path, Point


class Rect(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    def grown(self, by: float) -> "Rect":
        return Rect(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def meets(self, other: "Rect") -> bool:
        left, bottom, right, top = other
        return self.left < right and left < self.right and self.bottom < top and bottom < self.top


def bounds(points: Iterable[Point]) -> Rect:
    xs, ys = zip(*points, strict=True)
    return Rect(min(xs), min(ys), max(xs), max(ys))


def polar(origin: Point, distance: float, angle: float) -> Point:
    """The point at this distance and angle from `origin`."""
    turn = math.radians(angle)
    return origin[0] + distance * math.cos(turn), origin[1] + distance * math.sin(turn)


def heading(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def distance_along(origin: Point, point: Point, angle: float) -> float:
    """The signed distance of the point from `origin`, measured in the direction of the angle."""
    return math.dist(origin, point) * math.cos(math.radians(heading(origin, point) - angle))


def between(start: Point, end: Point, share: float = 0.5) -> Point:
    return start[0] + share * (end[0] - start[0]), start[1] + share * (end[1] - start[1])


def arc_points(centre: Point, radius: float, start: float, end: float) -> tuple[Point, ...]:
    """Points along an arc, anticlockwise if `end` is the greater, within 0.02 mm of it."""
    steps = max(2, math.ceil(math.radians(abs(end - start)) * math.sqrt(radius / 0.16)))
    return tuple(polar(centre, radius, start + (end - start) * n / steps) for n in range(steps + 1))


def extent(shape: Path | Circle) -> Rect:
    """What the shape covers, with the width of its pen."""
    half = shape.pen.width / 2 if shape.pen else 0.0
    if isinstance(shape, Circle):
        return Rect(*shape.centre, *shape.centre).grown(shape.radius + half)
    xs, ys = zip(*shape.points, strict=True)
    return Rect(min(xs) - half, min(ys) - half, max(xs) + half, max(ys) + half)


def outline_meets(shape: Path | Circle, rect: Rect) -> bool:
    """Whether a line of the shape runs through the rectangle. A label may lie wholly on a fill."""
    if shape.pen is None and shape.fill is None:
        return False
    rect = rect.grown(shape.pen.width / 2 if shape.pen else 0.0)
    if isinstance(shape, Circle):
        x, y = shape.centre
        nearest = math.hypot(max(rect.left - x, 0, x - rect.right), max(rect.bottom - y, 0, y - rect.top))
        farthest = math.hypot(max(x - rect.left, rect.right - x), max(y - rect.bottom, rect.top - y))
        return nearest < shape.radius < farthest
    points = (*shape.points, shape.points[0]) if shape.closed else shape.points
    return any(_segment_meets(start, end, rect) for start, end in pairwise(points))


def _segment_meets(start: Point, end: Point, rect: Rect) -> bool:
    """Whether the straight line from `start` to `end` enters the rectangle."""
    (x0, y0), (x1, y1) = start, end
    left, bottom, right, top = rect
    if (x0 <= left and x1 <= left) or (x0 >= right and x1 >= right):
        return False
    if (y0 <= bottom and y1 <= bottom) or (y0 >= top and y1 >= top):
        return False
    sides = [(x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) for x in (left, right) for y in (bottom, top)]
    return min(sides) <= 0 <= max(sides)
