"""Where each column stands, with room beside it for its labels, its bearings and the risers."""

from collections.abc import Mapping
from typing import NamedTuple

from reportgen.describe.gears.scheme.channels import Channel, channel
from reportgen.describe.gears.scheme.heights import Heights
from reportgen.describe.gears.scheme.levels import PlacedTrack, SchemeLayout, Stand
from reportgen.describe.gears.scheme.passing import NOBODY
from reportgen.describe.gears.scheme.pieces import LEFT, RIGHT
from reportgen.describe.gears.scheme.texts import Texts
from reportgen.drawing.labels import label_size
from reportgen.maths.boxes import Box

CUP_DEPTH = 4.5
TO_BEARING = 3.6
_HALF_WIDTH = {
    "end": 5.0,
    "support": 3.2,
    "arm": 3.6,
    "wall": 2.5,
    "brake": 2.8,
    "plate": 2.0,
    "coupling": 2.0,
}


class ColumnStyle(NamedTuple):
    """How generously the columns are spread."""

    has_dimensions: bool
    air: float  # added on each side of a column
    lane: float
    is_nested: bool = False  # the steps of a long fixed-axis train share the room between them


class Gap(NamedTuple):
    """A channel in its place: between two stands of an axis, or beyond the first or the last."""

    before: Stand | None
    after: Stand | None
    channel: Channel
    first_lane: float


class Stub(NamedTuple):
    """The end of a plain shaft, beyond its outermost wheel."""

    item: PlacedTrack
    side: int
    speed: Box | None


class Spacing:
    def __init__(self, layout: SchemeLayout, heights: Heights, texts: Texts) -> None:
        self.layout, self.heights, self.texts = layout, heights, texts
        self.stubs = _stubs(layout, texts.speeds)
        self._opening = [[(s, self._channel(s.before, s)) for s in stands] for stands in layout.stands]
        self._closing = {axis: self._channel(stand, None) for axis, stand in layout.last.items()}
        self._outermost = _ring_with_a_clear_view(layout)
        self._right_edge = 0.0
        self.style = ColumnStyle(False, 0.0, 0.0)
        self.x: list[float] = []
        self.gaps: list[Gap] = []
        self._margins: list[tuple[float, float]] = []

    def spread(self, style: ColumnStyle) -> float:
        """Place the columns, and return the width."""
        self.style, self.x, self.gaps = style, [], []
        self._margins = [(self._margin(n, LEFT), self._margin(n, RIGHT)) for n in range(len(self._opening))]
        edge = 0.0
        for index, opening in enumerate(self._opening):
            lanes = max(own.lanes for _, own in opening)
            for stand, own in opening:
                first = edge + (lanes - own.lanes + 0.5) * style.lane
                self.gaps.append(Gap(stand.before, stand, own, first))
            if style.is_nested and index and not lanes:
                edge -= self._shared_room(index)
            self.x.append(edge + lanes * style.lane + self._margins[index][0])
            edge = self.edge(index, RIGHT)
            ending = [stand for stand, _ in opening if self.layout.last[stand.axis] is stand]
            self.gaps += [Gap(s, None, self._closing[s.axis], edge + style.lane / 2) for s in ending]
            edge += style.lane * max((self._closing[stand.axis].lanes for stand in ending), default=0)
        self._right_edge = edge
        if self._outermost and self.has_dimension(self._outermost):
            return edge + label_size(self.texts.size(self._outermost, True))[0] + 2.5
        return edge

    def axis_end(self, stand: Stand) -> float:
        """The x at which the axis ends: beyond the scheme, if a dimension stands there."""
        if self._outermost and self._outermost.axis == stand.axis and self.has_dimension(self._outermost):
            return self._right_edge + 3.0
        return self.edge(stand.column, RIGHT)

    def _shared_room(self, column: int) -> float:
        """The width that this column and the one before can share, as their stubs pass each other."""
        pair = [self.layout.seated(n) for n in (column - 1, column)]
        if any(len(items) != 2 or items[0].role != "wheel" or items[0].opening for items in pair):
            return 0.0
        if any(self._closing[item.axis].lanes for item in pair[0]):
            return 0.0
        ending, starting = (
            [self.heights.of(stub.item) for stub in self.stubs if stub.item in items and stub.side == side]
            for items, side in zip(pair, (RIGHT, LEFT), strict=True)
        )
        if any(abs(one - other) < 9 for one in ending for other in starting):
            return 0.0
        return max(0.0, min(self._margins[column - 1][1], self._margins[column][0]) - 2.4)

    def edge(self, column: int, side: int) -> float:
        return self.x[column] + side * self._margins[column][0 if side == LEFT else 1]

    def hub(self, item: PlacedTrack) -> float:
        """Where the item meets its shaft. The web of a cup stands beside its teeth."""
        depth = CUP_DEPTH if item.is_cup else 0.0
        return self.x[item.column] - depth * item.opening

    def size_side(self, item: PlacedTrack) -> int:
        """The side on which the size of a gear is written."""
        return (-item.opening if item.is_cup else item.opening) or RIGHT

    def has_dimension(self, item: PlacedTrack) -> bool:
        return self.style.has_dimensions and self.texts.is_length(item)

    def to_dimension(self, item: PlacedTrack) -> float:
        """The distance from the gear to its dimension line. A ring's is beyond the others' labels."""
        if item.role != "ring":
            return 6.6 if item.role == "wheel" else 4.0
        if item is self._outermost:
            return self._right_edge + 1.0 - self.x[item.column]
        inner = [other for other in self.layout.seated(item.column) if other is not item]
        return max(map(self._size_reach, inner)) + 0.6

    def stub_length(self, stub: Stub) -> float:
        return TO_BEARING + (label_size(stub.speed)[0] + 3.0 if stub.speed else 2.2)

    def _size_reach(self, item: PlacedTrack) -> float:
        """How far the label of the gear's size reaches sideways."""
        if item is self._outermost and self.has_dimension(item):
            return 0.0
        start = 1.9 if item.role == "ring" else 0.0
        if self.has_dimension(item):
            start = self.to_dimension(item)
        reach = start + label_size(self.texts.size(item, self.has_dimension(item)))[0] + 1.4
        return max(reach, self._name_reach(item)) if item.role == "planet" else reach

    def _name_reach(self, item: PlacedTrack) -> float:
        return label_size(self.texts.name(self.texts.body(item)))[0] + 1.4

    def _margin(self, column: int, side: int) -> float:
        """The width that the column needs on this side, for its parts and labels."""
        piece, seated = self.layout.columns[column].piece, self.layout.seated(column)
        if not piece.meshes:
            item = seated[0]
            speed = self.texts.speeds.get(self.texts.body(item)) if item.role == "end" else None
            for_label = label_size(speed)[0] / 2 + 0.5 if speed else 0
            return max(_HALF_WIDTH[item.role], for_label) + self.style.air / 2
        needs = [4.2 if side == RIGHT and not piece.opening else 5.4]
        for item in seated:
            depth = CUP_DEPTH if item.is_cup and side != piece.opening else 0.0
            if side == self.size_side(item):
                for_name = self._name_reach(item) if piece.opening else 0.0
                needs.append(depth + max(self._size_reach(item), for_name))
            elif item.seat and item.role == "planet":
                needs.append(label_size(self.texts.name(self.layout.train.bodies[item.seat.other]))[0] + 1.4)
            elif not piece.opening:
                needs.append(self._name_reach(item))
            needs += [
                depth + self.stub_length(s) + 0.4 for s in self.stubs if s.item is item and s.side == side
            ]
        return max(needs) + self.style.air

    def _channel(self, before: Stand | None, after: Stand | None) -> Channel:
        lefts = [(i.right, self.heights.of(i)) for i in before.items if i.right != NOBODY] if before else []
        rights = [(i.left, self.heights.of(i)) for i in after.items if i.left != NOBODY] if after else []
        return channel(lefts, rights)


def _ring_with_a_clear_view(layout: SchemeLayout) -> PlacedTrack | None:
    """The last ring, if only shaft ends follow it. Its dimension can stand outside the scheme."""
    for stands in reversed(layout.stands):
        top = stands[-1].items[-1]
        if layout.seated(top.column)[0].role not in ("end", "support", "wall"):
            return top if top.role == "ring" and top.right == NOBODY else None
    return None


def _stubs(layout: SchemeLayout, speeds: Mapping[str, Box]) -> list[Stub]:
    """The short ends of the shafts that stand out to a bearing."""
    stubs = []
    moving = {item.axis for item in layout.all_seated if item.role == "pivot"}
    for axis, last in layout.last.items():
        if axis in moving:
            continue  # the frame has no bearing there
        first = last.first
        ends = [
            Stub(item, side, None)
            for (item, *others), side in ((first.items, LEFT), (last.items, RIGHT))
            if item.role == "wheel" and not others and item.is_open_ended(side)
            if item.opening != (side if item.is_cup else -side)
        ]
        seat = first.items[0].seat
        body = layout.train.bodies[seat.member] if seat else ""
        if ends and axis in layout.train.plain_axes and body in speeds:
            # The shaft leaves by the nearer edge of the scheme; the first of the speeds prefers the left.
            bias = 0.5 if body == next(iter(speeds)) else 1.5
            at = 0 if first.column + last.column + bias < len(layout.columns) else -1
            ends[at] = ends[at]._replace(speed=speeds[body])
        stubs += ends
    return stubs
