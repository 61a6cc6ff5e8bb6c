"""The height of every axis, line and pitch point: true to the sizes, unless something needs more room."""

from collections.abc import Mapping
from itertools import pairwise

from reportgen.describe.gears.scheme.levels import PlacedTrack, SchemeLayout, Stand
from reportgen.describe.gears.scheme.passing import NOBODY
from reportgen.maths.tree import Expr

RIM = 3.0  # from the teeth of a ring to its drum
_BETWEEN_TRACKS = 2.2
LEAST_RADIUS = {"planet": 6.2, "wheel": 7.6, "sun": 7.0, "ring": 0.0}
# What a symbol takes above and below its line, beyond the usual gap.
_ROOM = {
    "end": (6.0, 0.0),
    "support": (1.6, 0.0),
    "wall": (3.0, 0.0),
    "brake": (5.4, 0.0),
    "coupling": (0.9, 0.9),
}


class Heights:
    def __init__(self, layout: SchemeLayout, radii: Mapping[Expr, float], scale: float) -> None:
        self.layout = layout
        self.radius = {
            item: max(LEAST_RADIUS[item.role], scale * radii[item.seat.gear.size])
            for item in layout.all_seated
            if item.seat and item.seat.gear
        }
        self._pins = self._true_pins()
        self._level: dict[int, float] = {}
        for items in layout.levels:
            self._level[items[0].level] = max(map(self._least_level, items))
        self.axis = self._stacked()
        self.pitch: dict[int, float] = {}
        for column in range(len(layout.columns)):
            self._find_pitch_points(column)

    def of(self, item: PlacedTrack) -> float:
        """The height of the line that leaves the item sideways."""
        return self.axis[item.axis] + self._level[item.level]

    def centre(self, item: PlacedTrack) -> float:
        return self.of(item) if item.role == "planet" else self.axis[item.axis]

    def span(self) -> float:
        """The height of the whole scheme."""
        ends = [self.of(item) + self._above(item) for items in self.layout.levels for item in items]
        ends += [
            self.centre(i) + direction * r
            for i, r in self.radius.items()
            if i.role == "wheel"
            for direction in (-1, 1)
        ]
        return max(ends) - min(*ends, min(self.axis.values()) - 3)

    def room(self, item: PlacedTrack, direction: int) -> float:
        """How far from its centre the idle half of a gear can reach, upwards (1) or downwards (-1)."""
        centre, lines = self.centre(item), self._lines_on_other_axes(item)
        beyond = item.above if direction > 0 else item.below
        if beyond and (item.role == "planet" or direction > 0) and not _is_shut(beyond):
            lines.append(self.of(beyond))
        return min(
            (direction * (y - centre) - 1.8 for y in lines if direction * (y - centre) > 0), default=1e9
        )

    def _lines_on_other_axes(self, item: PlacedTrack) -> list[float]:
        """The heights at which members of other axes pass through the item's column."""
        column = self.layout.columns[item.column]
        others = [axis for axis in column.axes if axis != item.axis]
        if item.is_cup:
            others = [axis for axis in others if all(seat.axis != axis for seat in column.piece.seats)]
        return [
            self.of(other)
            for axis in others
            for other in self._stand_at(axis, item.column).items
            if other.right != NOBODY or (other.column == item.column and other.left != NOBODY)
            if not (other.column == item.column and _is_shut(other))
        ]

    def _stand_at(self, axis: str, column: int) -> Stand:
        stand = self.layout.last[axis]
        while stand.before and stand.column > column:
            stand = stand.before
        return stand

    def _true_pins(self) -> dict[int, float]:
        """The distance of each planet from the central axis, as its sun or else its ring gives it."""
        pins: dict[int, float] = {}
        planets = [item for item in self.radius if item.role == "planet"]
        for item in planets:
            if item.mesh_below is not None and item.below and item.below.role == "sun":
                own = -self.radius[item] if item.is_cup else self.radius[item]
                pins[item.level] = max(pins.get(item.level, 0), abs(self.radius[item.below] + own))
        for item in planets:
            if item.above and item.above.role == "ring":
                pins.setdefault(item.level, self.radius[item.above] - self.radius[item])
        # Double planets do not stand on one radius. Laid out on one, the inner takes the room that is left.
        for item in planets:
            sun, outer = item.below, item.above
            if sun and outer and (sun.role, outer.role) == ("sun", "planet") and outer.level in pins:
                room = (pins[outer.level] - self.radius[outer] - self.radius[sun]) / 2
                least = max(0.6 * self.radius[item], LEAST_RADIUS["planet"])
                if sum(other.level == item.level for other in planets) == 1:
                    self.radius[item] = max(room, least)
                    pins[item.level] = self.radius[sun] + self.radius[item]
        return pins

    def _least_level(self, item: PlacedTrack) -> float:
        """The least distance from the axis at which the item clears the one below it."""
        least = max(self._pins.get(item.level, 0.0), 6.0) if item.role == "planet" else 0.0
        lower = item.below
        if lower is None:
            is_inner = item.role == "planet" and item.mesh_below is None and item.opening
            return max(least, self.radius[item] + RIM + 2) if is_inner else least
        if item.mesh_below is not None and lower.seat:
            if item.role == "ring":
                gap = self.radius[lower] + RIM
            elif item.opening:
                gap = max(self.radius[item] - self.radius[lower], 4.0)
            else:
                gap = self.radius[item] + (self.radius[lower] if lower.role == "planet" else 4.5)
        elif item.role == lower.role == "plate":
            gap = 4.6
        else:
            gap = self._above(lower) + _BETWEEN_TRACKS + self._below(item)
        return max(least, self._level[lower.level] + gap)

    def _above(self, item: PlacedTrack) -> float:
        if item.role == "planet":
            return self.radius[item] + (RIM if item.is_cup else 0.0)
        if item.is_held:
            return 5.0
        return _ROOM.get(item.role, (0.0, 0.0))[0]

    def _below(self, item: PlacedTrack) -> float:
        if item.role == "planet":
            return self.radius[item] + RIM if item.opening else 3.0
        return _ROOM.get(item.role, (0.0, 0.0))[1]

    def _stacked(self) -> dict[str, float]:
        """The height of each axis: in order, far enough apart, and as close as possible where in mesh."""
        least: dict[str, dict[str, float]] = {axis: {} for axis in self.layout.last}
        meshing: list[tuple[tuple[str, str], float]] = []
        for index, column in enumerate(self.layout.columns):
            wheels = [item for item in self.layout.seated(index) if item.role == "wheel"]
            for item in wheels:
                self.radius[item] = max(self.radius[item], self._level[item.level] + 4.5)
            apart = {(a.axis, b.axis): self._centre_distance(a, b) for a, b in pairwise(wheels)}
            meshing += apart.items()
            for lower, upper in pairwise(column.axes):
                if (lower, upper) not in apart:
                    apart[lower, upper] = self._reach(lower, index, 1) + self._reach(upper, index, -1) + 2.5
            for (lower, upper), distance in apart.items():
                least[lower][upper] = max(least[lower].get(upper, 0.0), distance)
        height = dict.fromkeys(least, 0.0)

        def lift(axis: str) -> None:
            for upper, distance in least[axis].items():
                if height[axis] + distance > height[upper] + 1e-6:
                    height[upper] = height[axis] + distance
                    lift(upper)

        for axis in least:
            lift(axis)
        for (lower, upper), distance in meshing:
            if height[upper] - height[lower] > distance + 1e-6:
                height[lower] = height[upper] - distance
                lift(lower)
            least[upper][lower] = height[lower] - height[upper]
        return height

    def _centre_distance(self, lower: PlacedTrack, upper: PlacedTrack) -> float:
        if lower.opening:
            ring, pinion = (lower, upper) if lower.is_cup else (upper, lower)
            return max(self.radius[ring] - self.radius[pinion], self._level[lower.level] + 4.0)
        return self.radius[lower] + self.radius[upper]

    def _reach(self, axis: str, column: int, direction: int) -> float:
        """How far from this axis the drawing reaches in this column, upwards or downwards."""
        stand = self._stand_at(axis, column)
        if stand.column != column:
            passing = [self._level[item.level] for item in stand.items if item.right != NOBODY]
            return max(passing, default=0.0) if direction > 0 else 0.0
        top = stand.items[-1]
        pinions = [i for i in stand.items if i.opening and i.role in ("wheel", "sun") and not i.is_cup]
        rims = [self.radius[i] + RIM for i in pinions]
        own = self._level[top.level] + self._above(top) if direction > 0 else 0.0
        return max(own, 3.0, *rims) + (4.0 if top.role == "wheel" else 0.0)

    def _find_pitch_points(self, column: int) -> None:
        """Finds the column's pitch points, and makes the radii reach them."""
        for lower, upper in pairwise(self.layout.seated(column)):
            if lower.mesh_above is None:
                continue
            low, high = self.centre(lower), self.centre(upper)
            if lower.opening:
                pitch = high + self.radius[upper] if lower.is_cup else low - self.radius[lower]
            elif upper.role == "ring":
                pitch = low + self.radius[lower]
            elif upper.role == "planet":
                pitch = high - self.radius[upper]
            else:
                pitch = low + (high - low) * self.radius[lower] / (self.radius[lower] + self.radius[upper])
            self.pitch[lower.mesh_above] = pitch
            for item in (lower, upper):
                if item.role != "planet" or item.opening:
                    self.radius[item] = abs(pitch - self.centre(item))


def _is_shut(item: PlacedTrack) -> bool:
    """Whether this is a cup whose shaft stays out of the plane of its teeth."""
    return item.is_cup and item.is_open_ended(item.opening)
