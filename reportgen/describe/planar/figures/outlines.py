"""A plausible shape for a body of which only some points are known. All is in millimetres on the page."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations

from reportgen.drawing.geometry import between, heading, polar
from reportgen.drawing.signs import Segment
from reportgen.model.drawing import Point

_NEAR = 0.3


def foot(point: Point, segment: Segment) -> Point:
    """The point of the segment that is nearest."""
    (x0, y0), (x1, y1) = segment
    square = (x1 - x0) ** 2 + (y1 - y0) ** 2
    share = ((point[0] - x0) * (x1 - x0) + (point[1] - y0) * (y1 - y0)) / square if square else 0.0
    return between(*segment, min(max(share, 0.0), 1.0))


def lies_on(point: Point, segments: Iterable[Segment]) -> bool:
    """Whether the point is on one of the segments."""
    return any(math.dist(point, foot(point, segment)) < _NEAR for segment in segments)


def straight(points: Sequence[Point]) -> Segment | None:
    """The segment that holds them all, if there is one."""
    longest = max(combinations(points, 2), key=lambda pair: math.dist(*pair), default=(points[0], points[0]))
    return longest if all(lies_on(point, [longest]) for point in points) else None


def is_upright(angle: float) -> bool:
    """Whether it is along one of the axes."""
    return abs((angle + 45) % 90 - 45) < 0.01


def skeleton(points: Sequence[Point], given: Sequence[Segment] = ()) -> list[Segment]:
    """Segments from point to point as they are listed, with a branch where that is more natural."""
    if line := straight([*points, *(end for segment in given for end in segment)]):
        return [line]
    segments, reached = list(given), [end for segment in given for end in segment] or [points[0]]
    for point in points:
        if not lies_on(point, segments) and point not in reached:
            starts = [(1.0, start) for start in reached] + [(1.2, foot(point, part)) for part in segments]
            is_onward = is_upright(heading(reached[-1], point)) and not _doubles_back(
                reached[-1], point, reached
            )
            starts.append((0.0 if is_onward else 0.7, reached[-1]))
            segments.append((_cheapest(starts, point), point))
        reached.append(point)
    return segments


def _doubles_back(start: Point, end: Point, reached: Sequence[Point]) -> bool:
    """Whether the segment would run over a point that is already reached."""
    return any(point != start and lies_on(point, [(start, end)]) for point in reached)


def _cheapest(starts: Iterable[tuple[float, Point]], end: Point) -> Point:
    """The start from which the end is reached best: by a short line, and along an axis."""

    def cost(option: tuple[float, Point]) -> float:
        weight, start = option
        return weight * math.dist(start, end) * (1 if is_upright(heading(start, end)) else 1.6)

    return min(starts, key=cost)[1]


def hull(points: Iterable[Point]) -> list[Point]:
    """The corners of the convex outline."""
    ordered, corners = sorted(set(points)), []
    for sweep in (ordered, ordered[::-1]):
        side: list[Point] = []
        for x, y in sweep:
            while len(side) > 1:
                (x0, y0), (x1, y1) = side[-2:]
                if (x1 - x0) * (y - y0) - (y1 - y0) * (x - x0) > 1e-9:
                    break
                side.pop()
            side.append((x, y))
        corners += side[:-1]
    return corners


def crate(points: Sequence[Point], along: float, centre: Point | None) -> list[Point]:
    """The rectangle at this angle that holds the points, and has the centre, if any, near its middle."""
    turn = complex(*polar((0, 0), 1, -along))
    turned = [complex(*point) * turn for point in points]
    middle = centre and complex(*centre) * turn
    left, right = _about([z.real for z in turned], None if middle is None else middle.real)
    bottom, top = _about([z.imag for z in turned], None if middle is None else middle.imag)
    corners = (
        complex(*corner) / turn for corner in ((left, bottom), (right, bottom), (right, top), (left, top))
    )
    return [(corner.real, corner.imag) for corner in corners]


def _about(places: Sequence[float], middle: float | None) -> tuple[float, float]:
    """The range that holds the places, widened so that `middle` lies near its middle."""
    low, high = min(places), max(places)
    if middle is None:
        return low, high
    half = max(middle - low, high - middle)
    return (low, high) if min(middle - low, high - middle) > 0.7 * half else (middle - half, middle + half)
