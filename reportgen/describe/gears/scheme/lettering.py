"""The pitch letters, sizes, speeds and names of a scheme, each beside what it names."""

from collections.abc import Iterable, Iterator
from itertools import chain, count, product

from reportgen.describe.gears.mechanism import FRAME
from reportgen.describe.gears.scheme.levels import PlacedTrack
from reportgen.describe.gears.scheme.members import HUB, TEETH
from reportgen.describe.gears.scheme.pieces import LEFT
from reportgen.describe.gears.scheme.spacing import TO_BEARING, Spacing
from reportgen.describe.gears.scheme.strokes import Strokes
from reportgen.describe.gears.scheme.texts import symbol
from reportgen.drawing.canvas import THIN, Canvas
from reportgen.drawing.geometry import polar
from reportgen.drawing.labels import ABOVE, BELOW, Spot, along
from reportgen.maths.boxes import Box
from reportgen.model.drawing import BLACK, Label, Path, Point

_GAP, _PAST_TEETH, _ARROW = 0.7, 0.9, 0.1
_SHARES = (0.5, 0.56, 0.44, 0.62, 0.38, 0.72, 0.3, 0.82, 0.2, 0.92, 0.1)


def _beside(
    x: float, start: float, end: float, side: int, shares: Iterable[float] = _SHARES
) -> Iterator[Spot]:
    return (Spot((x, start + share * (end - start)), 90 - 90 * side, _GAP) for share in shares)


class Lettering:
    def __init__(self, canvas: Canvas, spacing: Spacing, strokes: Strokes) -> None:
        self.canvas, self.spacing, self.strokes = canvas, spacing, strokes
        self.layout, self.heights, self.texts = spacing.layout, spacing.heights, spacing.texts
        self.gears = list(self.heights.radius)
        self.unplaced: list[tuple[Box, Point, str]] = []

    def draw(self) -> None:
        """Adds all dimensions and labels, those with the least choice of place first."""
        for item in self.gears:
            if self.spacing.has_dimension(item):
                self._dimension(item)
        for item in self.gears:
            if item.mesh_above is not None:
                self._pitch_letter(item, item.mesh_above)
        self._speeds()
        self._shifts()
        for item in self.gears:
            self._put(self.texts.size(item, self.spacing.has_dimension(item)), self._size_spots(item))
        for body in dict.fromkeys([*map(self.texts.body, self.gears), *self.layout.train.bodies]):
            self._name(body)
        self._notes_on_planets()
        for box, target, colour in self.unplaced:
            self._lead_to(box, target, colour)

    def _put(self, box: Box, spots: Iterable[Spot], colour: str = BLACK) -> None:
        rest = iter(spots)
        first = next(rest)
        if centre := self.canvas.free_centre(box, chain([first], rest)):
            self.canvas.put(Label(centre, box, colour))
        else:
            self.unplaced.append((box, first.point, colour))

    def _lead_to(self, box: Box, target: Point, colour: str) -> None:
        """A label that has no room beside its part goes farther off, at the end of a leader line."""

        for distance in count(3.0, 1.5):
            for angle in (135, 45, 225, 315, 160, 20, 200, 340, 110, 70, 250, 290):
                end = polar(target, distance, angle)
                if centre := self.canvas.free_centre(box, [Spot(end, angle, 0.5)]):
                    is_clear = self.canvas.is_clear_of_labels(target, end, 0.2)
                    if is_clear or distance > 40:
                        self.canvas.put(Label(centre, box, colour))
                        if is_clear:
                            self.canvas.add(Path((target, end), THIN))
                        return

    def _pitch(self, item: PlacedTrack) -> float:
        mesh = item.mesh_below if item.mesh_above is None else item.mesh_above
        assert mesh is not None
        return self.heights.pitch[mesh]

    def _dimension(self, item: PlacedTrack) -> None:
        """Draws the dimension line of the gear's pitch radius."""
        side, centre, pitch = self.spacing.size_side(item), self.heights.centre(item), self._pitch(item)
        hub = self.spacing.hub(item)
        x = hub + side * self.spacing.to_dimension(item)
        self.canvas.dimension((x, centre), (x, pitch), None)
        beyond = x + side * 0.9
        self.canvas.line((self.spacing.x[item.column] + side * TEETH, pitch), (beyond, pitch), pen=THIN)
        if item.is_open_ended(side) and item.role in ("planet", "wheel"):
            start = hub + side * 2.9 if item.role == "planet" else hub
            self.canvas.line((start, centre), (beyond, centre), pen=THIN)

    def _pitch_letter(self, item: PlacedTrack, mesh: int) -> None:
        """Labels the mesh's pitch point with its letter."""
        x, y = self.spacing.x[item.column], self.heights.pitch[mesh]
        side = item.opening or LEFT
        spots = (
            Spot((x + direction * TEETH, y + shift), 90 - 90 * direction, _PAST_TEETH)
            for direction in (side, -side)
            for shift in (0, -1, 1, -1.9, 1.9)
        )
        self._put(symbol(self.texts.topology.pitch_letter(mesh)), spots)

    def _speeds(self) -> None:
        """Labels the shafts with the speeds that are given or asked."""
        for stub in self.spacing.stubs:
            if stub.speed:
                start = TO_BEARING + 2.2
                x = self.spacing.hub(stub.item) + stub.side * (start + self.spacing.stub_length(stub)) / 2
                y = self.heights.of(stub.item)
                directions = (BELOW, ABOVE) if self._pitch(stub.item) > y else (ABOVE, BELOW)
                self._put(
                    stub.speed,
                    (Spot((x, y), direction, gap) for gap in (0.9, 2.5) for direction in directions),
                )
        shown = {self.texts.body(stub.item) for stub in self.spacing.stubs if stub.speed}
        shown |= {self.texts.body(item) for item in self.layout.all_seated if item.role == "end"}
        for body, speed in self.texts.speeds.items():
            # A planet has no free end of a shaft to write at, and nor has a shaft between two rings.
            gear = next((item for item in self.gears if self.texts.body(item) == body), None)
            if gear and body not in shown:
                self._point_at_hub(gear, speed)
        for item in self.layout.all_seated:
            if item.role == "end":
                x, y = self.spacing.hub(item), self.heights.of(item)
                spots = (Spot((x + shift, y), ABOVE, gap) for gap in (2.5, 3.3) for shift in (0, -1.5, 1.5))
                self._put(self.texts.speeds[self.texts.body(item)], spots)

    def _shifts(self) -> None:
        """Writes the name of each brake and clutch on top of it."""
        bodies = self.layout.train.bodies
        for item in self.layout.all_seated:
            assert item.seat
            if item.role == "brake" or item.seat.is_held:
                other, height = FRAME, 6.0 if item.role == "brake" else 4.8
            elif item.role == "coupling":
                other, height = bodies[item.seat.other], 1.7
            elif item.role == "plate" and item.below and item.below.role == "plate":
                other, height = self.texts.body(item.below), 0.0
            else:
                continue
            if name := self.texts.shifts.get(frozenset((self.texts.body(item), other))):
                x, y = self.spacing.hub(item), self.heights.of(item)
                beside = (Spot((x, y + height - 2.2), angle, gap) for gap in (1.6, 2.8) for angle in (0, 180))
                self._put(name, chain([Spot((x, y + height), ABOVE, _GAP)], beside))

    def _size_spots(self, item: PlacedTrack) -> Iterator[Spot]:
        """The places for the label of the gear's size, the best first."""
        side, x = self.spacing.size_side(item), self.spacing.hub(item)
        centre, pitch = self.heights.centre(item), self._pitch(item)
        if self.spacing.has_dimension(item):
            line = x + side * self.spacing.to_dimension(item)
            shares = (0.8, 0.86, 0.9, *_SHARES) if item.role == "ring" else _SHARES
            yield from _beside(line + side * _ARROW, centre, pitch, side, shares)
            yield from _beside(line - side * _ARROW, centre, pitch, -side)
        elif item.role == "ring":
            for direction, up in product((side, -side), (0.6, 0.1, -0.5)):
                yield Spot((x + direction * TEETH, pitch + up), 90 - 90 * direction, _PAST_TEETH)
            yield Spot((x, self.heights.of(item)), ABOVE, _GAP)
        else:
            yield from self._gear_spots(item, side)

    def _gear_spots(self, item: PlacedTrack, side: int, far_first: bool = False) -> Iterator[Spot]:
        """The places for a label on one side of the gear, the best first."""
        x, centre, pitch = self.spacing.hub(item), self.heights.centre(item), self._pitch(item)
        if item.role == "sun":
            halves = [(self.heights.of(item), pitch)]
        else:
            direction = 1 if pitch > centre else -1
            halves = [(centre + direction * HUB, pitch)]
            radius = self.heights.radius[item]
            if item.mesh_below is not None and item.mesh_above is not None:
                halves.insert(0 if far_first else 1, (centre - HUB, self.heights.pitch[item.mesh_below]))
            elif self.heights.room(item, -direction) > radius:
                halves.insert(0 if far_first else 1, (centre - direction * HUB, centre - direction * radius))
        for direction in (side, -side):
            for start, end in halves:
                yield from _beside(x, start, end, direction)

    def _name(self, body: str) -> None:
        """Labels the body with its number or name."""
        box, colour = self.texts.name(body), self.texts.colours[body]
        own = [item for item in self.gears if self.texts.body(item) == body]
        members = {member for member, its in enumerate(self.layout.train.bodies) if its == body}
        if body == FRAME:
            for item in own:
                beside = self._held_spots(item) if item.role == "ring" else self._gear_spots(item, LEFT)
                self._put(box, beside)
            return
        spots: list[Iterable[Spot]] = []
        for item in own:
            if item.role != "ring":
                side = self.spacing.size_side(item)
                is_shared = item.role == "planet" or bool(item.opening)
                spots.append(self._gear_spots(item, side if is_shared else -side, is_shared))
            elif item.is_held:
                spots.append(self._held_spots(item))
        # Where two lines run close together, a name between them could be that of either.
        apart = (s for s in self._line_spots(members) if self.canvas.free_centre(box, [s._replace(gap=1.9)]))
        self._put(box, chain(*spots, apart, self._line_spots(members)), colour)

    def _held_spots(self, item: PlacedTrack) -> Iterator[Spot]:
        x, y = self.spacing.hub(item), self.heights.of(item)
        for gap, up in ((1.5, 0.6), (3.6, 0.6), (3.6, 2.0)):
            yield from (Spot((x, y + up), angle, gap) for angle in (180, 0))
        yield Spot((x, y), ABOVE, 2.0)

    def _line_spots(self, members: set[int]) -> Iterator[Spot]:
        """The places for a label along the members' lines, the longest line first."""
        lines = [
            (s.end - s.start, (s.at, s.start), (s.at, s.end))
            for s in self.strokes.uprights
            if s.member in members
        ]
        lines += [
            (0.4 * (s.end - s.start), (s.start, s.at), (s.end, s.at))
            for s in self.strokes.levels
            if s.member in members
        ]
        for _, start, end in sorted(lines, reverse=True):
            yield from along(start, end, _GAP)

    def _notes_on_planets(self) -> None:
        """Writes the equation of each lock on a planet, which no brake or clutch could reach."""
        riding = self.texts.topology.carrier_of
        planets = {
            self.texts.body(item): item
            for item in self.gears
            if item.role == "planet" or self.texts.body(item) in riding
        }
        for lock in self.texts.topology.mechanism.locks:
            body, other = (lock.first, lock.second) if lock.first in planets else (lock.second, lock.first)
            if body in planets and not (other in planets and planets[other].level == planets[body].level):
                self._point_at_hub(planets[body], self.texts.tie(body, other))

    def _point_at_hub(self, item: PlacedTrack, box: Box) -> None:
        self.unplaced.append((box, (self.spacing.hub(item), self.heights.of(item) + HUB), BLACK))
