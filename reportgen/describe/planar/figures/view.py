"""A canvas that knows where the structure's points lie on it."""

import math
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple, TypeVar

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import point_name
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.geometry.placement import components_of
from reportgen.describe.planar.geometry.vector import Vector
from reportgen.drawing.canvas import Canvas, scaled
from reportgen.drawing.geometry import Rect, heading, polar
from reportgen.drawing.labels import Spot, along, centre_at, ink, label_rect, moved
from reportgen.drawing.room import Room, samples
from reportgen.drawing.signs import HALF_WIDTH, Segment
from reportgen.maths.boxes import Box, Glyphs
from reportgen.maths.numerics.floats import Values, value
from reportgen.maths.poly import Poly
from reportgen.maths.tree import Expr
from reportgen.model.drawing import Drawing, Label, Pen, Point

T = TypeVar("T")
ORIGIN = (0.0, 0.0)
_WIDEST = 168.0
_MANY_POINTS = 14
_SHORTEST_LEADER = 4.0
_SHORTENED = 15.0  # a long vertical rope
_NAME_SIDES = (135, 45, 90, 180, 0, 225, 315, 270, 112, 68, 158, 22, 202, 338, 248, 292)


class BlockOutline(NamedTuple):
    """A rectangle about a point: the angle that it lies along, and its sides in millimetres."""

    along: float
    length: float
    height: float


class View(Canvas):
    def __init__(
        self, subject: FigureSubject, values: Values, scale: float, gaps: Sequence[tuple[float, float]] = ()
    ) -> None:
        """`values` must be complete, and `scale` is in millimetres to the metre.

        `gaps` are ranges of height that hold only vertical ropes, and are drawn shorter.
        """
        super().__init__()
        self.subject, self.structure, self.values, self.scale = subject, subject.structure, values, scale
        self.gaps = gaps
        self.room = Room(self.shapes)
        self.blocks: dict[str, BlockOutline] = {}  # drawn about these points
        self.segments: dict[str, list[Segment]] = {}  # the centre lines of the slender bodies
        self.lettered: set[str] = set()  # the points whose blocks have a label in the middle
        self.arcs: dict[Point, list[tuple[float, float, float]]] = {}  # the radius and the ends, by corner
        self.marked: set[Poly] = set()  # the angles that have been labelled
        self._places: dict[str, Point] = {}

    def at(self, point: str) -> Point:
        """The named point's place on the page."""
        if point not in self._places:
            self._places[point] = self.place(self.structure.points[point])
        return self._places[point]

    def place(self, position: Vector) -> Point:
        """A position's place on the page."""
        return self.on_page(components_of(position, self.values))

    def on_page(self, place: Point) -> Point:
        """The place on the page for one in metres."""
        x, y = place
        left_out = sum(
            max(self.scale - _SHORTENED / (high - low), 0) * (min(max(y, low), high) - low)
            for low, high in self.gaps
        )
        return x * self.scale, y * self.scale - left_out

    def number(self, part: Expr | Poly) -> float:
        return value(part.expr if isinstance(part, Poly) else part, self.values)

    def radius(self, wheel: typed.Wheel) -> float:
        """The wheel's radius on the page."""
        return abs(self.number(wheel.radius)) * self.scale

    def rim(self, point: str) -> float:
        """The radius of the largest wheel about the point, or 0."""
        return max((self.radius(w) for w in self.structure.wheels.values() if w.centre == point), default=0.0)

    def heading(self, direction: Vector) -> float:
        """The vector's angle, in degrees."""
        return heading(ORIGIN, components_of(direction, self.values))

    def bearing(self, direction: typed.Bearing) -> float:
        """The angle of a typed direction, in degrees."""
        return (
            math.degrees(self.number(direction.angle))
            if direction.angle
            else heading(*map(self.at, direction.points))
        )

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

    def least_crowded(self, options: Iterable[tuple[float, Sequence[Point], T]]) -> T:
        """The result of the option whose path has most room.

        Each option has a handicap in millimetres of crowding, the path that it takes, and a result.
        """
        ordered = sorted(options, key=lambda option: option[0])
        least, best = math.inf, ordered[0][2]
        for handicap, path, result in ordered:
            if handicap < least and (cost := handicap + self.room.crowding(path)) < least:
                least, best = cost, result
        return best

    def name_of(self, point: str) -> Box:
        name = point_name(point)
        return Glyphs("text", name) if isinstance(name, str) else self.box(name)

    def name_points(self, points: Collection[str]) -> None:
        """Labels the points, in smaller type where there are so many that their names would stray."""
        places = [self.at(point) for point in points]
        gaps = sorted(
            min((math.dist(at, to) for to in places if to != at), default=math.inf) for at in places
        )
        size = 9.5 if len(gaps) < _MANY_POINTS else min(max(1.15 * gaps[len(gaps) // 2], 5.5), 9.5)
        for point in points:
            box, at = self.name_of(point), self.at(point)
            spots = [
                Spot(at, side, gap + (self.reach(point, side) - 1 if point in self.lettered else 0))
                for gap in (1.0, 1.6, 2.3, 3.1, 4.0, 5.0)
                for side in (_NAME_SIDES if size == 9.5 else (90, 270, *_NAME_SIDES))
            ]
            self.label(box, spots, points=size)
            if size == 9.5:
                self.keep_free(box, spots)

    def label_crowding(self, text: Box, spot: Spot) -> int:
        """How much is already drawn where a label would stand."""
        left, bottom, right, top = moved(ink(text), centre_at(spot, ink(text))).grown(-0.6)
        return self.room.crowding([(left, bottom), (right, bottom), (left, top), (right, top)])

    def keep_free(self, text: Box, spots: Iterable[Spot]) -> None:
        """Steers what is drawn later away from where this label is likely to go."""
        if likely := self.free_centre(text, spots):
            reach = max(ink(text).right - 1.5, 0)
            self.room.reserve([(likely[0] - reach, likely[1]), (likely[0] + reach, likely[1])], 2.5)

    def strayed(self, label: Label, home: Point) -> None:
        """Draws a thin line from a distant label to what it names, unless another label is in the way."""
        own = label_rect(label).grown(0.5)
        outside = [at for at in samples([home, label.centre], 0.3) if not own.meets(Rect(*at, *at))]
        if len(outside) > _SHORTEST_LEADER / 0.3 and self.is_clear_of_labels(outside[0], outside[-1], 0.4):
            self.line(outside[3], outside[-1], pen=Pen(label.colour, 0.1))

    def finish(self) -> Drawing:
        drawing = super().finish()
        return drawing if drawing.width <= _WIDEST else scaled(drawing, _WIDEST / drawing.width)


def close_to(start: Point, end: Point, gap: float, sides: Iterable[int] = (1, -1)) -> list[Spot]:
    """Spots beside a line. One that slants needs a wider gap to keep the corner of a label clear."""
    return [
        spot._replace(gap=gap * wider) for spot in along(start, end, gap, sides) for wider in (1, 1.2, 1.4)
    ]
