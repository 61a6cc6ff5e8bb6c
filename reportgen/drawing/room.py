"""How crowded a sheet is, so that a part can go where there is room for it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from reportgen.drawing.geometry import arc_points
from reportgen.model.drawing import Circle, Path, Point


class Room:
    """The square millimetres that have ink in or beside them. It follows the list of shapes as that grows."""

    def __init__(self, shapes: Sequence[Path | Circle]) -> None:
        self._shapes = shapes
        self._seen = 0
        self._taken: set[tuple[int, int]] = set()

    def reserve(self, path: Sequence[Point], width: float = 0.0) -> None:
        reach = 0.5 + width / 2
        for x, y in samples(path):
            columns, rows = (range(math.floor(at - reach), math.floor(at + reach) + 1) for at in (x, y))
            self._taken.update([(column, row) for column in columns for row in rows])

    def is_taken(self, point: Point) -> bool:
        return self.crowding([point]) > 0

    def crowding(self, path: Sequence[Point]) -> int:
        """The millimetres of the path that lie on ink: about 2 for each line that it crosses."""
        for shape in self._shapes[self._seen :]:
            self.reserve(_outline(shape), shape.pen.width if shape.pen and shape.pen.width > 1 else 0.0)
        self._seen = len(self._shapes)
        return sum((math.floor(x), math.floor(y)) in self._taken for x, y in samples(path))


def samples(path: Sequence[Point], step: float = 1.0) -> Iterator[Point]:
    """Points along the path, with both its ends, at most `step` apart."""
    yield path[0]
    for (x0, y0), (x1, y1) in pairwise(path):
        count = math.ceil(math.hypot(x1 - x0, y1 - y0) / step)
        for n in range(1, count + 1):
            yield x0 + (x1 - x0) * n / count, y0 + (y1 - y0) * n / count


def _outline(shape: Path | Circle) -> Sequence[Point]:
    if isinstance(shape, Circle):
        return arc_points(shape.centre, shape.radius, 0, 360) if shape.radius > 1.5 else [shape.centre]
    return (*shape.points, shape.points[0]) if shape.closed else shape.points
