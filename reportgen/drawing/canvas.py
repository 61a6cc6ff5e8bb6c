"""A sheet to draw on, with no edges until it is finished."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import count

from reportgen.drawing.geometry import Rect, arc_points, extent, heading, outline_meets, polar
from reportgen.drawing.labels import ALL_ROUND, Spot, along, centre_at, ink, label_rect, moved
from reportgen.maths.boxes import Box
from reportgen.maths.printers.layout import symbol_box
from reportgen.model.drawing import BLACK, Circle, Drawing, Label, Path, Pen, Point

COLOURS = ("#1f4e79", "#b8500f", "#2a7530", "#6f3a96", "#0b7078", "#a8203c", "#74561c")
BLUE, ORANGE, GREEN, PURPLE, TEAL, RED = COLOURS[:6]
THICK, MEDIUM, THIN = Pen(width=0.45), Pen(width=0.3), Pen(width=0.15)
CENTRE_LINE = Pen("#707070", 0.15, "centre")
CLEARANCE = 0.35  # between a label and anything else
_MARGIN = 0.5


class Canvas:
    """A sheet without edges. Labels are placed last, so that they avoid all the lines."""

    def __init__(self) -> None:
        self.shapes: list[Path | Circle] = []
        self.labels: list[Label] = []
        self._extents: list[tuple[float, float, float, float, Path | Circle]] = []
        self._label_rects: list[Rect] = []
        self._pending: list[tuple[Box, Iterable[Spot], str, float]] = []

    def add(self, shape: Path | Circle) -> None:
        self.shapes.append(shape)
        self._extents.append((*extent(shape), shape))

    def line(self, *points: Point, pen: Pen = THICK) -> None:
        self.add(Path(points, pen))

    def polygon(self, *points: Point, pen: Pen | None = THICK, fill: str | None = None) -> None:
        self.add(Path(points, pen, fill, closed=True))

    def rectangle(self, one: Point, other: Point, pen: Pen | None = THICK, fill: str | None = None) -> None:
        self.polygon(one, (other[0], one[1]), other, (one[0], other[1]), pen=pen, fill=fill)

    def circle(self, centre: Point, radius: float, pen: Pen | None = THICK, fill: str | None = None) -> None:
        self.add(Circle(centre, radius, pen, fill))

    def dot(self, centre: Point, radius: float = 0.55, colour: str = BLACK) -> None:
        self.circle(centre, radius, None, colour)

    def arc(self, centre: Point, radius: float, start: float, end: float, pen: Pen = THICK) -> None:
        self.line(*arc_points(centre, radius, start, end), pen=pen)

    def arrowhead(self, tip: Point, angle: float, colour: str = BLACK, length: float = 2.4) -> None:
        self.polygon(
            tip, polar(tip, -length, angle - 11), polar(tip, -length, angle + 11), pen=None, fill=colour
        )

    def arrow(self, start: Point, tip: Point, pen: Pen = MEDIUM, head: float = 2.6) -> None:
        angle = heading(start, tip)
        head = min(head, math.dist(start, tip))
        self.line(start, polar(tip, -0.8 * head, angle), pen=pen)
        self.arrowhead(tip, angle, pen.colour, head)

    def arc_arrow(
        self, centre: Point, radius: float, start: float, end: float, pen: Pen = MEDIUM, head: float = 2.4
    ) -> None:
        """Draws an arc with an arrowhead at `end`."""
        neck = end - math.copysign(min(math.degrees(0.9 * head / radius), abs(end - start)), end - start)
        tip = polar(centre, radius, end)
        self.arc(centre, radius, start, neck, pen)
        self.arrowhead(tip, heading(polar(centre, radius, neck), tip), pen.colour, head)

    def dimension(self, start: Point, end: Point, text: Box | str | None, offset: float = 0.0) -> None:
        """A double arrow, `offset` to the left of the way from start to end, with its extension lines."""
        angle = heading(start, end)
        one, other = polar(start, offset, angle + 90), polar(end, offset, angle + 90)
        if offset:
            for point in (start, end):
                self.line(point, polar(point, offset + math.copysign(1, offset), angle + 90), pen=THIN)
        head = min(2.0, math.dist(start, end) / 2.4)
        self.line(polar(one, head / 2, angle), polar(other, -head / 2, angle), pen=THIN)
        self.arrowhead(other, angle, length=head)
        self.arrowhead(one, angle + 180, length=head)
        if text is not None:
            self.label(text, along(one, other, 0.6, (1, -1) if offset > 0 else (-1, 1)))

    def ground(
        self, start: Point, end: Point, pen: Pen = THICK, depth: float = 1.4, pitch: float = 1.2
    ) -> None:
        """A line of the frame, hatched on the right of the way from start to end: below, if it runs to +x."""
        angle, length = heading(start, end), math.dist(start, end)
        strokes = max(2, round((length - depth) / pitch))
        for n in range(strokes + 1):
            foot = polar(start, depth + (length - depth) * n / strokes, angle)
            self.line(foot, polar(foot, depth * math.sqrt(2), angle - 135), pen=THIN)
        self.line(start, end, pen=pen)

    def label(
        self, text: Box | str, spots: Iterable[Spot] | Spot, colour: str = BLACK, points: float = 9.5
    ) -> None:
        """Asks for a label at the first free spot, or else at the free place nearest to the first.

        A string is a symbol.
        """
        box = symbol_box(text) if isinstance(text, str) else text
        self._pending.append((box, [spots] if isinstance(spots, Spot) else spots, colour, points))

    def put(self, label: Label) -> None:
        """A label exactly here, whatever lies under it."""
        self.labels.append(label)
        self._label_rects.append(label_rect(label))

    def is_free(self, rect: Rect) -> bool:
        """Whether no label and no line lies within the rectangle."""
        left, bottom, right, top = rect
        if self.is_lettered(rect):
            return False
        # Unpacking is several times faster from a plain tuple than from a `Rect`.
        near = (
            shape
            for x0, y0, x1, y1, shape in self._extents
            if x0 < right and left < x1 and y0 < top and bottom < y1
        )
        return not any(outline_meets(shape, rect) for shape in near)

    def free_centre(self, box: Box, spots: Iterable[Spot], points: float = 9.5) -> Point | None:
        """The centre for a label at the first spot that is free of all that is there so far."""
        covered = ink(box, points)
        padded = covered.grown(CLEARANCE)
        centres = (centre_at(spot, covered) for spot in spots)
        return next((centre for centre in centres if self.is_free(moved(padded, centre))), None)

    def is_clear_of_labels(self, start: Point, end: Point, clearance: float) -> bool:
        """Whether a leader line between the points would pass all labels at this distance."""
        leader = Path((start, end), THIN)
        return not any(outline_meets(leader, label_rect(label).grown(clearance)) for label in self.labels)

    def place_labels(self) -> None:
        """Places the labels asked for so far. Whatever is drawn later must keep off them itself."""
        for box, (first, *others), colour, points in self._pending:
            asked = self.free_centre(box, [first, *others], points)
            centre = asked or self.free_centre(box, _ever_farther(first), points)
            assert centre is not None
            self.put(label := Label(centre, box, colour, points))
            if not asked:
                self.strayed(label, first.point)
        self._pending.clear()

    def strayed(self, label: Label, home: Point) -> None:
        """Called for a label that found none of its spots free."""

    def is_lettered(self, rect: Rect) -> bool:
        return any(map(rect.meets, self._label_rects))

    def covered(self) -> Rect:
        """The bounds of the shapes, and of the labels that have their places."""
        lefts, bottoms, rights, tops = zip(
            *(row[:4] for row in self._extents), *self._label_rects, strict=True
        )
        return Rect(min(lefts), min(bottoms), max(rights), max(tops))

    def finish(self) -> Drawing:
        """Place the labels and crop the sheet to what is on it."""
        self.place_labels()
        left, bottom, right, top = self.covered().grown(_MARGIN)
        return scaled(Drawing(right, top, tuple(self.shapes), tuple(self.labels)), 1, (left, bottom))


def scaled(drawing: Drawing, factor: float, origin: Point = (0, 0)) -> Drawing:
    """The drawing scaled with its pens and its type, and with `origin` moved to (0, 0)."""
    left, bottom = origin

    def at(point: Point) -> Point:
        return (point[0] - left) * factor, (point[1] - bottom) * factor

    def shape(old: Path | Circle) -> Path | Circle:
        pen = old.pen and (old.pen if factor == 1 else replace(old.pen, width=old.pen.width * factor))
        if isinstance(old, Circle):
            return Circle(at(old.centre), old.radius * factor, pen, old.fill)
        points = [((x - left) * factor, (y - bottom) * factor) for x, y in old.points]
        return Path(tuple(points), pen, old.fill, old.closed)

    labels = (Label(at(old.centre), old.box, old.colour, old.points * factor) for old in drawing.labels)
    return Drawing(*at((drawing.width, drawing.height)), tuple(map(shape, drawing.shapes)), tuple(labels))


def _ever_farther(spot: Spot) -> Iterator[Spot]:
    return (Spot(spot.point, angle, gap) for gap in count(spot.gap, 0.7) for angle in ALL_ROUND)
