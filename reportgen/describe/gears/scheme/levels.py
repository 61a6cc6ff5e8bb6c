"""Which tracks of neighbouring columns lie on one straight line, and which lines lie above which."""

from collections.abc import Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import pairwise, product

from reportgen.describe.gears.scheme.passing import ANY, NOBODY, PIN, Track
from reportgen.describe.gears.scheme.pieces import LEFT, Piece, Seat, Train
from reportgen.describe.gears.scheme.search import SchemeColumn


@dataclass(eq=False)
class PlacedTrack:
    """A track in its place. It is shared by all drawings of the train, and never changed by one."""

    column: int
    axis: str
    seat: Seat | None
    left: int
    right: int
    level: int
    opening: int  # the side on which the cup in its column is open, or 0
    below: "PlacedTrack | None" = None
    above: "PlacedTrack | None" = None
    mesh_below: int | None = None
    mesh_above: int | None = None

    @property
    def role(self) -> str:
        return self.seat.role if self.seat else "track"

    @property
    def is_cup(self) -> bool:
        return bool(self.seat and self.seat.is_cup)

    @property
    def is_held(self) -> bool:
        return bool(self.seat and self.seat.is_held)

    def is_open_ended(self, side: int) -> bool:
        """Whether no member leaves it on this side."""
        return (self.left if side == LEFT else self.right) == NOBODY


@dataclass(frozen=True)
class Stand:
    """One column on one axis."""

    column: int
    axis: str
    items: tuple[PlacedTrack, ...]
    before: "Stand | None"

    @property
    def first(self) -> "Stand":
        return self.before.first if self.before else self


@dataclass(frozen=True)
class SchemeLayout:
    """All of a scheme that does not depend on the sizes."""

    train: Train
    columns: tuple[SchemeColumn, ...]
    stands: tuple[tuple[Stand, ...], ...]  # of each column, from the bottom up
    levels: tuple[tuple[PlacedTrack, ...], ...]  # each comes after all that lie under it
    last: dict[str, Stand]  # on each axis
    all_seated: tuple[PlacedTrack, ...]  # column by column

    def seated(self, column: int) -> list[PlacedTrack]:
        return [item for stand in self.stands[column] for item in stand.items if item.seat]


def layout_of(train: Train, columns: tuple[SchemeColumn, ...]) -> SchemeLayout:
    """The columns joined into one layout, in which each track has its level on its axis."""
    items: list[PlacedTrack] = []
    zones: list[int] = []
    last: dict[str, Stand] = {}
    stands = []
    for index, column in enumerate(columns):
        for axis, tracks in column.tracks:
            own = _items(index, axis, column.piece, tracks, len(items))
            items += own
            zones += [track.zone for track in tracks]
            last[axis] = Stand(index, axis, own, last.get(axis))
        stands.append(tuple(last[axis] for axis, _ in column.tracks))
    _straighten([stand for own in stands for stand in own], items, zones)
    under: dict[int, list[int]] = {item.level: [] for item in items}
    for item in items:
        if item.below:
            under[item.level].append(item.below.level)
    order = TopologicalSorter(under).static_order()
    levels = tuple(tuple(item for item in items if item.level == level) for level in order)
    return SchemeLayout(
        train, columns, tuple(stands), levels, last, tuple(item for item in items if item.seat)
    )


def _items(
    column: int, axis: str, piece: Piece, tracks: Sequence[Track], first: int
) -> tuple[PlacedTrack, ...]:
    """The tracks of one column on one axis, each linked to its neighbours below and above."""
    offset = [seat.axis for seat in piece.seats].index(axis)
    items = []
    for n, track in enumerate(tracks):
        item = PlacedTrack(column, axis, None, track.left, track.right, first + n, piece.opening)
        if track.seat is not None:
            at = offset + track.seat
            item.seat = piece.seats[at]
            if piece.meshes:
                item.mesh_below, item.mesh_above = (None, *piece.meshes, None)[at : at + 2]
        items.append(item)
    for lower, upper in pairwise(items):
        lower.above, upper.below = upper, lower
    return tuple(items)


def _straighten(stands: Sequence[Stand], items: Sequence[PlacedTrack], zones: list[int]) -> None:
    """Put the two ends of a member on one level wherever that leaves the levels in order."""

    def is_over(upper: int, lower: int) -> bool:
        seen, edge = set[int](), {upper}
        while edge:
            seen |= edge
            edge = {item.below.level for item in items if item.level in edge and item.below} - seen
        return lower in seen

    planets = {item.seat.member for item in items if item.seat and item.role == "planet"}
    ends = [
        (one, other)
        for stand in stands
        if stand.before
        for one, other in product(stand.before.items, stand.items)
        if one.right == other.left != NOBODY
    ]
    for one, other in sorted(ends, key=lambda pair: pair[0].right not in planets):
        kept, dropped = one.level, other.level
        pair = zones[kept], zones[dropped]
        agree = one.right in planets or ANY in pair or pair[0] == pair[1] != PIN
        if agree and not is_over(kept, dropped) and not is_over(dropped, kept):
            zones[kept] = PIN if one.right in planets else max(pair)
            for item in items:
                item.level = kept if item.level == dropped else item.level
