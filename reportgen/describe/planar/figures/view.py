"""A canvas that knows where the structure's points lie on it."""

import math
from collections.abc import Iterable, Sequence
from itertools import combinations
from typing import NamedTuple, TypeVar

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures.subject import Subject
from reportgen.describe.planar.numeric import Values, value
from reportgen.describe.planar.placement import spot
from reportgen.describe.planar.polynomial import Poly, Vector
from reportgen.describe.planar.structure import shown
from reportgen.drawing.canvas import Canvas, scaled
from reportgen.drawing.geometry import bounds, heading, polar
from reportgen.drawing.labels import Spot
from reportgen.drawing.room import Room
from reportgen.drawing.signs import HALF_WIDTH, Segment
from reportgen.maths.boxes import Box, Glyphs
from reportgen.maths.tree import Expr
from reportgen.model.drawing import Drawing, Point

T = TypeVar("T")
ORIGIN = (0.0, 0.0)
_WIDEST = 168.0
_LEAST_GAP, _LEAST_RADIUS, _MODEST_RADIUS, _BETWEEN_BLOCKS = 9.0, 6.0, 16.0, 12.0
_NAME_SIDES = (135, 45, 90, 180, 0, 225, 315, 270, 112, 68, 158, 22, 202, 338, 248, 292)


class Size(NamedTuple):
    """The room for the points alone, in millimetres: as a rule, and where they would crowd."""

    usual: Point
    largest: Point


class Block(NamedTuple):
    along: float
    length: float
    height: float


class View(Canvas):
    def __init__(self, subject: Subject, values: Values, scale: float) -> None:
        """`values` must be complete. `scale` is in millimetres to the metre."""
        super().__init__()
        self.subject, self.structure, self.values, self.scale = subject, subject.structure, values, scale
        self.room = Room(self.shapes)
        self.blocks: dict[str, Block] = {}  # drawn about these points
        self.segments: dict[str, list[Segment]] = {}  # the centre lines of the slender bodies
        self.marked: set[Poly] = set()  # the angles that have been labelled
        self._places: dict[str, Point] = {}

    def at(self, point: str) -> Point:
        if point not in self._places:
            self._places[point] = self.place(self.structure.points[point])
        return self._places[point]

    def place(self, position: Vector) -> Point:
        x, y = spot(position, self.values)
        return x * self.scale, y * self.scale

    def number(self, part: Expr | Poly) -> float:
        return value(part.expr if isinstance(part, Poly) else part, self.values)

    def radius(self, wheel: typed.Wheel) -> float:
        return abs(self.number(wheel.radius)) * self.scale

    def rim(self, point: str) -> float:
        """The radius of the largest wheel about the point, or 0."""
        return max((self.radius(w) for w in self.structure.wheels.values() if w.centre == point), default=0.0)

    def heading(self, way: Vector) -> float:
        return heading(ORIGIN, spot(way, self.values))

    def bearing(self, way: typed.Bearing) -> float:
        return math.degrees(self.number(way.angle)) if way.angle else heading(*map(self.at, way.points))

    def box(self, maths: Expr | Poly) -> Box:
        return self.subject.layout.box(maths.expr if isinstance(maths, Poly) else maths)

    def reach(self, point: str, angle: float) -> float:
        """How far a ray from the point runs inside what is drawn there."""
        if not (block := self.blocks.get(point)):
            return HALF_WIDTH + 0.1
        along, across = (max(abs(part), 1e-9) for part in polar(ORIGIN, 1, angle - block.along))
        return min(block.length / along, block.height / across) / 2

    def depth(self, point: str, angle: float) -> float:
        """How far from the point a surface lies that touches, on this side, what is drawn there."""
        if not (block := self.blocks.get(point)):
            return self.rim(point) or HALF_WIDTH + 0.2
        along, across = polar(ORIGIN, 1, angle - block.along)
        return (block.length * abs(along) + block.height * abs(across)) / 2

    def freest(self, options: Iterable[tuple[float, Sequence[Point], T]]) -> T:
        """Each option has a handicap in millimetres of crowding, the path that it takes, and a result."""
        return min(options, key=lambda option: option[0] + self.room.crowding(option[1]))[2]

    def name_points(self, points: Iterable[str]) -> None:
        for point in points:
            name, at = shown(point), self.at(point)
            spots = [
                Spot(at, side, gap + (self.reach(point, side) - 1 if point in self.blocks else 0))
                for gap in (1.0, 1.6, 2.3, 3.1, 4.0, 5.0)
                for side in _NAME_SIDES
            ]
            self.label(Glyphs("text", name) if isinstance(name, str) else self.box(name), spots)

    def finish(self) -> Drawing:
        drawing = super().finish()
        return drawing if drawing.width <= _WIDEST else scaled(drawing, _WIDEST / drawing.width)


def scale_for(
    subject: Subject,
    values: Values,
    points: Iterable[str],
    wheels: Iterable[typed.Wheel],
    size: Size,
    more: Iterable[Point] = (),
) -> float:
    """Modest, unless points or wheels would then be too small to tell apart. `more` places are in metres."""
    structure = subject.structure
    places = {name: spot(structure.points[name], values) for name in points}
    circles = [(places[wheel.centre], abs(value(wheel.radius, values))) for wheel in wheels]
    corners = [(x + side * r, y + side * r) for (x, y), r in circles for side in (1, -1)]
    left, bottom, right, top = bounds([*places.values(), *corners, *more])
    if not (span := max(right - left, top - bottom)):
        return 1.0

    def fitting(room: Point) -> float:
        return 1 / max((right - left) / room[0], (top - bottom) / room[1])

    gaps = [gap for pair in combinations(places.values(), 2) if (gap := math.dist(*pair)) > span / 60]
    radii = [radius for _, radius in circles if radius]
    is_extended = any(member.kind != "particle" for member in structure.members.values())
    if gaps and not (is_extended or subject.forces.stretches):
        return min(_BETWEEN_BLOCKS / min(gaps), fitting(size.usual))
    modest = min([fitting(size.usual), *(_MODEST_RADIUS / radius for radius in radii)])
    legible = max(
        [*(_LEAST_GAP / gap for gap in gaps), *(_LEAST_RADIUS / radius for radius in radii)], default=0
    )
    return min(max(modest, legible), fitting(size.largest))
