"""A chart as vector art. Curves differ in their dashes too, so that it reads in black and white."""

import math
from collections.abc import Iterator, Sequence
from itertools import cycle, groupby

from reportgen.drawing.canvas import Canvas
from reportgen.drawing.labels import label_size
from reportgen.maths.boxes import Box
from reportgen.maths.numbers import rounded
from reportgen.maths.printers.layout import Layout
from reportgen.model.document import Chart, Curve
from reportgen.model.drawing import BLACK, WHITE, Dash, Drawing, Label, Pen, Point

_WIDTH, _HEIGHT = 96.0, 46.0
COLOURS = ("#1f4e79", "#b5541c", "#2e7d32", "#6a3d9a", "#000000")
DASHES: tuple[Dash, ...] = ("solid", "dashed", "centre", "dotted")
_GRID, _FRAME = Pen("#d9d9d9", 0.15), Pen(BLACK, 0.2)


def ticks(low: float, high: float, *, inside: bool = False) -> list[float]:
    """About five round steps that cover the range, or that lie within it."""
    if high - low <= 1e-9 * max(abs(low), abs(high)):
        low, high = low - (abs(low) or 1) / 2, high + (abs(high) or 1) / 2
    decade = 10.0 ** math.floor(math.log10((high - low) / 6))
    step = next(decade * n for n in (1, 2, 5, 10) if (high - low) / (decade * n) <= 7.01)
    first, last = (math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9))
    if not inside:
        first, last = math.floor(low / step + 1e-9), math.ceil(high / step - 1e-9)
    return [n * step for n in range(first, last + 1)]


def y_ticks(curves: Sequence[Curve], point: Point | None) -> list[float]:
    """The ticks of the vertical axis, which leave out a pole so that it does not flatten the rest."""
    ys = sorted(y for curve in curves for y in curve.ys if y is not None)
    lower, upper = ys[len(ys) // 10], ys[-1 - len(ys) // 10]
    reach = 2 * (upper - lower) or math.inf
    low, high = max(ys[0], lower - reach), min(ys[-1], upper + reach)
    if point:
        low, high = min(low, point[1]), max(high, point[1])
    return ticks(0 if 0 < low < high / 3 else low, 0 if low / 3 < high < 0 else high)


def draw_chart(chart: Chart, layout: Layout) -> Drawing:
    """The chart as a drawing, with its axes, ticks, curves and labels."""
    (left, right), (bottom, top) = (chart.xs[0], chart.xs[-1]), (chart.y_ticks[0], chart.y_ticks[-1])

    def at(x: float, y: float) -> Point:
        return _WIDTH * (x - left) / (right - left), _HEIGHT * (y - bottom) / (top - bottom)

    canvas = Canvas()

    def write(box: Box, x: float, y: float, across: int, up: int, points: float = 9.5) -> None:
        """With its edge at the point, on the side that `across` and `up` say."""
        width, height = label_size(box, points)
        canvas.put(Label((x + across * width / 2, y + up * height / 2), box, points=points))

    for x in ticks(left, right, inside=True):
        canvas.line(at(x, bottom), at(x, top), pen=_GRID)
        write(layout.number(rounded(x, 9)), at(x, bottom)[0], -1.8, 0, -1, points=8.5)
    for y in chart.y_ticks:
        canvas.line(at(left, y), at(right, y), pen=_GRID if y else _FRAME)
        write(layout.number(rounded(y, 9)), -1.5, at(left, y)[1], -1, 0, points=8.5)
    canvas.rectangle((0, 0), (_WIDTH, _HEIGHT), pen=_FRAME)
    write(chart.x_label, _WIDTH / 2, -6.5, 0, -1)
    write(chart.y_label, -6, _HEIGHT + 2.8, 1, 1)
    for row, (curve, colour, dash) in enumerate(zip(chart.curves, cycle(COLOURS), cycle(DASHES))):
        pen = Pen(colour, 0.45, dash)
        points = [None if y is None else at(x, y) for x, y in zip(chart.xs, curve.ys, strict=True)]
        for piece in _visible(points):
            canvas.line(*piece, pen=pen)
        if curve.label:
            height = _HEIGHT - 3 - 6 * row
            canvas.line((_WIDTH + 4, height), (_WIDTH + 13, height), pen=pen)
            write(curve.label, _WIDTH + 14.5, height, 1, 0)
    if chart.point:
        canvas.circle(at(*chart.point), 1.1, Pen(WHITE, 0.3), BLACK)
    return canvas.finish()


def _visible(points: Sequence[Point | None]) -> Iterator[list[Point]]:
    """The runs inside the frame, each cut where it leaves it."""

    def is_inside(index: int) -> bool:
        return (point := points[index]) is not None and -1e-6 <= point[1] <= _HEIGHT + 1e-6

    def cut(inner: int, outer: int) -> list[Point]:
        one, other = points[inner], points[outer] if 0 <= outer < len(points) else None
        if one is None or other is None:
            return []
        edge = min(max(other[1], 0), _HEIGHT)
        return [(one[0] + (other[0] - one[0]) * (edge - one[1]) / (other[1] - one[1]), edge)]

    for inside, group in groupby(range(len(points)), key=is_inside):
        run = list(group)
        if inside:
            first, last = run[0], run[-1]
            piece = [*cut(first, first - 1), *filter(None, points[first : last + 1]), *cut(last, last + 1)]
            if len(piece) > 1:
                yield piece
