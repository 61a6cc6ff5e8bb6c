"""The straight lines of the members, joined up, with a dot at a junction and a bridge at a crossing."""

from collections.abc import Callable
from typing import NamedTuple

from reportgen.drawing.canvas import THICK, Canvas
from reportgen.drawing.geometry import arc_points
from reportgen.model.drawing import Pen, Point

_BRIDGE = 0.95
_CAP = THICK.width / 2  # lines run this much past their ends, to fill the corners


class Stroke(NamedTuple):
    member: int
    at: float  # the height of a level line, or the x of an upright one
    start: float
    end: float


class Strokes:
    def __init__(self) -> None:
        self.levels: list[Stroke] = []
        self.uprights: list[Stroke] = []

    def level(self, member: int, y: float, one: float, other: float) -> None:
        self.levels.append(Stroke(member, round(y, 5), min(one, other), max(one, other)))

    def upright(self, member: int, x: float, one: float, other: float) -> None:
        self.uprights.append(Stroke(member, round(x, 5), min(one, other), max(one, other)))

    def draw(self, canvas: Canvas, colour_of: Callable[[int], str]) -> None:
        """Draws the strokes, with a hop where a horizontal one crosses a vertical one."""
        self.levels, self.uprights = _merged(self.levels), _merged(self.uprights)
        for member, x, bottom, top in self.uprights:
            canvas.line((x, bottom - _CAP), (x, top + _CAP), pen=Pen(colour_of(member), THICK.width))
        for member, y, left, right in self.levels:
            crossed = [u for u in self.uprights if left + 0.1 < u.at < right - 0.1 and u.start < y < u.end]
            points: list[Point] = [(left - _CAP, y)]
            for other in sorted(crossed, key=lambda upright: upright.at):
                if other.member != member:
                    points += arc_points((other.at, y), _BRIDGE, 180, 0)
                elif other.start + 0.1 < y < other.end - 0.1:
                    canvas.dot((other.at, y), 0.6, colour_of(member))
            canvas.line(*points, (right + _CAP, y), pen=Pen(colour_of(member), THICK.width))


def _merged(strokes: list[Stroke]) -> list[Stroke]:
    """The strokes, with those of one member that touch along one line joined."""
    merged: list[Stroke] = []
    for stroke in sorted(strokes):
        if merged and merged[-1][:2] == stroke[:2] and stroke.start <= merged[-1].end + 1e-4:
            merged[-1] = Stroke(*merged[-1][:3], max(merged[-1].end, stroke.end))
        elif stroke.end > stroke.start:
            merged.append(stroke)
    return merged
