"""The gears, shafts, bearings, brakes and clutches of a scheme, in their textbook symbols."""

from reportgen.describe.gears.mechanism import FRAME
from reportgen.describe.gears.scheme.heights import RIM
from reportgen.describe.gears.scheme.levels import PlacedTrack
from reportgen.describe.gears.scheme.pieces import LEFT, RIGHT, Seat
from reportgen.describe.gears.scheme.spacing import TO_BEARING, Gap, Spacing
from reportgen.describe.gears.scheme.strokes import Strokes
from reportgen.drawing.canvas import CENTRE_LINE, MEDIUM, THICK, Canvas
from reportgen.model.drawing import Pen

TEETH = 1.6  # half the width of the mark at a pitch circle
HUB = 0.9  # from a pin to the planet's sleeve round it
_PLAY = 0.38  # from a pitch point to the teeth on each side of it
_HUB_LENGTH, _PIN_LENGTH, _BEARING, _FLANGE = 1.7, 2.8, 1.6, 0.45
_BREAK_LINE = ((-1.2, -0.2), (-0.4, 0.4), (0.4, -0.4), (1.2, 0.2))


class MemberPainter:
    def __init__(self, canvas: Canvas, spacing: Spacing) -> None:
        self.canvas, self.spacing = canvas, spacing
        self.layout, self.heights, self.texts = spacing.layout, spacing.heights, spacing.texts
        self.strokes = Strokes()
        self.carrier_of = self.layout.train.carrier_of

    def draw(self) -> Strokes:
        """Draws all gears, arms, shafts and bearings, and returns the members' strokes."""
        self._centre_lines()
        for gap in self.spacing.gaps:
            self._gap(gap)
        for item in self.layout.all_seated:
            assert item.seat
            self._seat(item, item.seat, self.spacing.hub(item), self.heights.of(item))
        for stub in self.spacing.stubs:
            assert stub.item.seat
            x, y = self.spacing.hub(stub.item), self.heights.of(stub.item)
            self.strokes.level(stub.item.seat.member, y, x, x + stub.side * self.spacing.stub_length(stub))
            self._bearing(x + stub.side * TO_BEARING, y, stub.item)
        self.strokes.draw(self.canvas, self._colour)
        return self.strokes

    def _colour(self, member: int) -> str:
        return self.texts.colours[self.layout.train.bodies[member]]

    def _centre_lines(self) -> None:
        for axis, last in self.layout.last.items():
            if axis not in self.layout.train.plain_axes:
                y = self.heights.axis[axis]
                left, right = self.spacing.edge(last.first.column, LEFT), self.spacing.axis_end(last)
                self.canvas.line((left, y), (right, y), pen=CENTRE_LINE)

    def _gap(self, gap: Gap) -> None:
        """Draws the lines that carry the members from one column to the next."""
        starts, stops = (
            {self.heights.of(item): self._port(item, side) for item in stand.items} if stand else {}
            for stand, side in ((gap.before, RIGHT), (gap.after, LEFT))
        )
        for member, y in gap.channel.straight:
            if member in self.carrier_of:
                self._sleeve(member, y, starts[y], stops[y])
            elif y in starts and y in stops:
                self.strokes.level(member, y, starts[y], stops[y])
        steps: dict[int, float] = {}
        for riser, lane in gap.channel.risers:
            x = gap.first_lane + lane * self.spacing.style.lane
            self.strokes.upright(riser.member, x, riser.bottom, riser.top)
            for y in riser.lefts:
                self.strokes.level(riser.member, y, starts[y], x)
            for y in riser.rights:
                self.strokes.level(riser.member, y, x, stops[y])
            for y in riser.step:
                self.strokes.level(riser.member, y, steps.setdefault(riser.member, x), x)

    def _port(self, item: PlacedTrack, side: int) -> float:
        return self.spacing.hub(item) + (side * _FLANGE if item.role == "coupling" else 0.0)

    def _sleeve(self, planet: int, y: float, left: float, right: float, pin: float = 0.0) -> None:
        self.strokes.level(self.carrier_of[planet], y, left - pin, right + pin)
        for direction in (-1, 1):
            self.strokes.level(planet, y + direction * HUB, left, right)

    def _seat(self, item: PlacedTrack, seat: Seat, x: float, y: float) -> None:
        """Draws what sits at this place, by its role."""
        member, outward = seat.member, LEFT if item.is_open_ended(LEFT) else RIGHT
        match seat.role:
            case "sun" | "planet" | "wheel":
                self._gear(item, seat, x, y)
            case "ring":
                self._ring(item, seat, x, y)
            case "end" | "support":
                reach = 4.6 if seat.role == "end" else 2.6
                self.strokes.level(member, y, x - 2.0 * outward, x + reach * outward)
                if not (item.above and item.below):
                    self._bearing(x, y, item)
            case "arm":
                self._arm(member, x, y, self.layout.seated(item.column)[-1])
            case "wall":
                low, high = (y - 0.8, y + 3.6) if item.below else (y - 2.8, y + 2.8)
                start, end = (low, high) if outward == RIGHT else (high, low)
                self.canvas.ground((x, start), (x, end), depth=1.2)
            case "brake":
                self._brake(member, x, y)
            case "coupling":
                for own, side in ((member, LEFT), (seat.other, RIGHT)):
                    self.strokes.upright(own, x + side * _FLANGE, y - 1.7, y + 1.7)
            case "plate" if item.above and item.above.role == "plate":
                self.strokes.upright(member, x, y, self.heights.of(item.above) - 1.1)
            case "plate":
                assert item.below
                self._fork(member, x, y, max(self.heights.of(item.below) + 1.2, y - 3.6))

    def _gear(self, item: PlacedTrack, seat: Seat, x: float, y: float) -> None:
        """Draws a gear with external teeth, in section."""
        heights, member = self.heights, seat.member
        centre, radius = heights.centre(item), heights.radius[item]
        pitches = [heights.pitch[mesh] for mesh in (item.mesh_below, item.mesh_above) if mesh is not None]
        hub = HUB if seat.role == "planet" else y - centre
        if seat.role == "planet":
            self._sleeve(member, y, x - _HUB_LENGTH, x + _HUB_LENGTH, _PIN_LENGTH - _HUB_LENGTH)
        is_whole = seat.role != "sun" or item.opening
        if is_whole and seat.role != "planet" and hub:  # the lower half of a hollow shaft
            self.strokes.level(member, centre - hub, x - _HUB_LENGTH, x + _HUB_LENGTH)
        rim, teeth = RIM if seat.is_cup else 0.0, self.spacing.x[item.column]
        for direction in (1, -1) if is_whole else (1,):
            pitch = next((p for p in pitches if direction * (p - centre) > 0), None)
            if pitch is None and (room := heights.room(item, direction)) < radius + rim:
                self._broken_off(
                    member,
                    x,
                    centre + direction * hub,
                    centre + direction * min(room, 0.7 * radius),
                    direction,
                )
                continue
            tip = (
                centre + direction * radius
                if pitch is None
                else pitch + direction * (_PLAY if rim else -_PLAY)
            )
            drum = tip + direction * (rim - _PLAY) if rim else tip
            self.strokes.upright(member, x, centre + direction * hub, drum)
            self.strokes.level(member, tip, teeth - TEETH, teeth + TEETH)
            if rim:
                self.strokes.level(member, drum, x, teeth)
                self.strokes.upright(member, teeth, tip, drum)

    def _arm(self, carrier: int, x: float, y: float, pivot: PlacedTrack) -> None:
        """Draws a carrier's arm, with the pin or the bearing of its planet."""
        assert pivot.seat
        borne, top = pivot.seat.member, self.heights.of(pivot)
        if self.layout.train.bodies[borne] == self.layout.train.bodies[carrier]:
            self.strokes.upright(carrier, x, y, top)
            return
        self.strokes.upright(carrier, x, y, top - HUB)
        self.strokes.level(borne, top, x - _PIN_LENGTH, x + _PIN_LENGTH)
        for direction in (-1, 1):
            self.strokes.level(carrier, top + direction * HUB, x - _HUB_LENGTH, x + _HUB_LENGTH)

    def _broken_off(self, member: int, x: float, start: float, end: float, direction: int) -> None:
        """Draws the idle half of a gear up to a break line, short of another member."""
        if direction * (end - start) > 1.5:
            self.strokes.upright(member, x, start, end - direction * 0.4)
            zigzag = [(x + dx, end - direction * 0.4 + dy) for dx, dy in _BREAK_LINE]
            self.canvas.line(*zigzag, pen=Pen(self._colour(member), 0.2))

    def _ring(self, item: PlacedTrack, seat: Seat, x: float, y: float) -> None:
        """Draws a ring gear, with the ground or the brake that holds it."""
        assert item.mesh_below is not None
        tip = self.heights.pitch[item.mesh_below] + _PLAY
        self.strokes.level(seat.member, tip, x - TEETH, x + TEETH)
        self.strokes.upright(seat.member, x, tip, y)
        if seat.is_held and self.texts.body(item) == FRAME:
            self.canvas.ground((x + 3, y), (x - 3, y))
        elif seat.is_held:
            self._brake(seat.member, x, y - 1.2)

    def _bearing(self, x: float, y: float, item: PlacedTrack) -> None:
        for direction in (1,) if item.below or y > self.heights.axis[item.axis] else (1, -1):
            line = y + direction * 0.8
            self.canvas.ground(
                (x + direction * _BEARING, line), (x - direction * _BEARING, line), MEDIUM, 1.0, 0.8
            )

    def _brake(self, member: int, x: float, y: float) -> None:
        """Draws a plate of the member between two of the frame."""
        self.strokes.upright(member, x, y, y + 3.8)
        for side in (LEFT, RIGHT):
            self.canvas.line((x + side * 0.85, y + 1.5), (x + side * 0.85, y + 4.8), pen=THICK)
        self.canvas.ground((x + 2.4, y + 4.8), (x - 2.4, y + 4.8), depth=1.2, pitch=1.0)

    def _fork(self, member: int, x: float, y: float, bottom: float) -> None:
        self.strokes.level(member, y, x - 0.85, x + 0.85)
        for side in (LEFT, RIGHT):
            self.strokes.upright(member, x + side * 0.85, bottom, y)
