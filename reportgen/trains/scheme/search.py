"""The order of the pieces from left to right, and the way of each member past them.

A beam search adds one piece at a time. All that the rest of the scheme depends on is which pieces remain,
and the order in which axes and members reach the right edge, so only the cheapest way to each is kept.
"""

import math
from collections.abc import Iterator
from functools import cache, reduce
from heapq import nsmallest
from itertools import product
from operator import or_
from typing import NamedTuple

from reportgen.trains.scheme.foresight import tangles
from reportgen.trains.scheme.passing import (
    ANY,
    CROSSING,
    HIGH,
    LOW,
    PIN,
    Cut,
    Obstacle,
    Tap,
    Track,
    crossings,
    passages,
)
from reportgen.trains.scheme.pieces import LEFT, RIGHT, Piece, Seat, Train

_ZONES = {"planet": PIN, "ring": HIGH, "brake": ANY, "plate": ANY, "coupling": ANY}
# What it costs for a member to pass under and over a piece, by the role of its top seat.
_PASSING = {
    "wheel": (6.0, None),
    "end": (4.0, None),
    "support": (0.5, 2.0),
    "wall": (2.0, 1.0),
    "brake": (1.0, 40.0),
    "plate": (1.0, 1.0),
    "coupling": (1.0, 1.0),
}
_SHUT_IN = 40.0  # a shaft end or a brake that the frame could hardly reach
_DRIVEN_FROM_THE_RIGHT = 18.0
_WORTH_REORDERING = 15.0  # so that a gearbox tends to look the same in each of its gears
_AXES_IN_A_FLIGHT = 5  # a long train goes down and up again like stairs, to fit the page
_EFFORT = 80_000  # steps tried, after which a crossing is accepted; a count keeps the result reproducible


class Column(NamedTuple):
    piece: Piece
    axes: tuple[str, ...]  # all that reach this far, from the bottom up
    tracks: tuple[tuple[str, tuple[Track, ...]], ...]  # on each axis of the piece


class _State(NamedTuple):
    remaining: int  # a bit for each piece
    edge: tuple[tuple[str, Cut], ...]  # from the bottom up


class _Way(NamedTuple):
    cost: float
    column: Column | None = None
    before: "_Way | None" = None


class _Rules(NamedTuple):
    width: int  # of the beam
    in_order: bool = False  # the gears stand in the order of their rows
    is_thorough: bool = False
    may_cross: bool = False
    most: float = math.inf


def arrange(train: Train) -> tuple[Column, ...] | None:
    """None if planes of several gears tie the axes into an order that cannot be."""
    search = _Search(train)
    width = max(6, min(60, 3000 // len(train.pieces) ** 2))
    best = search.run(_Rules(width, in_order=True))
    if search.gearing.bit_count() > 1:
        best = search.run(_Rules(width, most=best.cost - _WORTH_REORDERING if best else math.inf)) or best
    wider = width
    while best is None and search.steps < _EFFORT:
        best = search.run(_Rules(wider, is_thorough=True))
        if not search.was_pruned:
            break
        wider *= 3
    best = best or search.run(_Rules(width, may_cross=True))
    columns = []
    while best and best.column:
        columns.append(best.column)
        best = best.before
    return tuple(columns[::-1]) or None


class _Search:
    def __init__(self, train: Train) -> None:
        self.train = train
        self.steps = 0
        self.was_pruned = False
        self.of_member = [0] * len(train.bodies)
        self.on_axis: dict[str, int] = {}
        self.members_on: dict[str, set[int]] = {}
        self.carrier_of: dict[int, int] = {}
        self.gearing = 0
        for index, (piece, *_) in enumerate(train.pieces):
            self.gearing |= bool(piece.meshes) << index
            for seat in piece.seats:
                self.on_axis[seat.axis] = self.on_axis.get(seat.axis, 0) | 1 << index
                for member in {seat.member, seat.other} - {-1}:
                    self.of_member[member] |= 1 << index
                    self.members_on.setdefault(seat.axis, set()).add(member)
                if seat.role == "planet":
                    self.carrier_of[seat.member] = seat.other
        self.driver_end = self.driver_gears = 0
        for index, (piece, *_) in enumerate(train.pieces):
            if (seat := piece.seats[0]).role == "end" and seat.member == train.driver:
                self.driver_end, self.driver_gears = 1 << index, self.gearing & self.on_axis[seat.axis]
        self.obstacles, self.trouble = cache(self._obstacles), cache(self._trouble)

    def run(self, rules: _Rules) -> _Way | None:
        width, self.was_pruned = rules.width, False
        ways = {_State((1 << len(self.train.pieces)) - 1, ()): _Way(0.0)}
        for _ in self.train.pieces:
            following: dict[_State, _Way] = {}
            for state, way in ways.items():
                for cost, column, after in self._steps(state, rules, rules.most - way.cost):
                    known = following.get(after)
                    if known is None or way.cost + cost < known.cost:
                        following[after] = _Way(way.cost + cost, column, way)
            self.was_pruned |= len(following) > width
            shortlist = nsmallest(8 * width, following.items(), key=self._promise)
            ways = dict(
                nsmallest(width, shortlist, key=self._outlook) if len(shortlist) > width else shortlist
            )
        return min(ways.values(), key=lambda way: way.cost, default=None)

    def _promise(self, entry: tuple[_State, _Way]) -> float:
        """Putting off the gears is cheap, but gains nothing."""
        state, way = entry
        loose_ends = sum(len(cut) for _, cut in state.edge)
        owed = 5.0 * (state.remaining & self.gearing).bit_count()
        if state.remaining & self.driver_end and ~state.remaining & self.driver_gears:
            owed += _DRIVEN_FROM_THE_RIGHT
        return way.cost + 2 * loose_ends + owed

    def _outlook(self, entry: tuple[_State, _Way]) -> float:
        remaining, edge = entry[0]
        return self._promise(entry) + self.trouble(remaining, tuple(m for _, cut in edge for m, _ in cut))

    def _trouble(self, remaining: int, edge: tuple[int, ...]) -> float:
        pieces = [turns[0] for index, turns in enumerate(self.train.pieces) if remaining >> index & 1]
        crossing, shut_in = tangles(edge, pieces)
        return 2 * _SHUT_IN * crossing + 0.7 * _SHUT_IN * shut_in

    def _candidates(self, state: _State, rules: _Rules) -> int:
        arriving = [member for _, cut in state.edge for member, _ in cut]
        for member in arriving:
            if member in self.carrier_of:  # nothing comes between the steps of a planet
                return state.remaining & self.gearing & self._planes_of(self.carrier_of[member])
        if rules.in_order:
            gears = state.remaining & self.gearing
            first = gears & -gears
            piece = self.train.pieces[first.bit_length() - 1][0]
            axes = {axis for axis, _ in state.edge} | {seat.axis for seat in piece.seats}
            return first | state.remaining & ~self.gearing & reduce(or_, (self.on_axis[a] for a in axes))
        near = 0
        for member in arriving:
            near |= self.of_member[member]
        for axis, _ in state.edge:
            near |= self.on_axis[axis] & (-1 if rules.is_thorough else ~self.gearing)
        return state.remaining & near or state.remaining

    def _planes_of(self, carrier: int) -> int:
        planes = 0
        for planet, its_carrier in self.carrier_of.items():
            planes |= self.of_member[planet] if its_carrier == carrier else 0
        return planes

    def _steps(self, state: _State, rules: _Rules, room: float) -> Iterator[tuple[float, Column, _State]]:
        cuts = dict(state.edge)
        candidates = self._candidates(state, rules)
        room = room if rules.may_cross else min(room, CROSSING)
        for index, turns in enumerate(self.train.pieces):
            if not candidates >> index & 1:
                continue
            remaining = state.remaining & ~(1 << index)
            for turn, piece in enumerate(turns):
                base, obstacles = self.obstacles(index, turn, remaining)
                options = [
                    passages(cuts.get(axis, ()), obstacle, needed, 1 + rules.is_thorough, rules.may_cross)
                    for axis, obstacle, needed in obstacles
                ]
                own = [axis for axis, _, _ in obstacles]
                for stacking, axes in _stackings(cuts, own, piece):
                    going_on = [axis for axis in axes if self.on_axis[axis] & remaining]
                    for chosen in product(*(options if len(own) == 1 else (o[:3] for o in options))):
                        self.steps += 1
                        cost, after = base + stacking, dict(cuts)
                        for axis, passage in zip(own, chosen, strict=True):
                            cost += passage.cost
                            after[axis] = passage.cut
                            if passage.cut and axis not in going_on:
                                cost += CROSSING * crossings(tuple(m for m, _ in passage.cut), ())
                        if cost < room:
                            tracks = tuple(zip(own, [passage.tracks for passage in chosen], strict=True))
                            edge = tuple([(axis, after[axis]) for axis in going_on])
                            yield cost, Column(piece, axes, tracks), _State(remaining, edge)

    def _obstacles(
        self, index: int, turn: int, remaining: int
    ) -> tuple[float, list[tuple[str, Obstacle, frozenset[int]]]]:
        piece = self.train.pieces[index][turn]
        placed = ~(remaining | 1 << index)
        found = []
        for axis in dict.fromkeys(seat.axis for seat in piece.seats):
            seats = [seat for seat in piece.seats if seat.axis == axis]
            taps = [tap for n, s in enumerate(seats) for tap in self._taps(n, s, piece, placed, remaining)]
            under, over = _PASSING.get(seats[-1].role, (3.0, _SHUT_IN if seats[-1].is_held else 3.0))
            if piece.opening and not seats[0].is_cup and seats[0].role != "planet":
                under = CROSSING
            zones = tuple(_ZONES.get(seat.role, LOW) for seat in seats)
            needed = frozenset(m for m in self.members_on[axis] if self.of_member[m] & remaining)
            found.append((axis, Obstacle(tuple(taps), zones, under, over, bool(piece.meshes)), needed))
        return self._preference(index, piece, placed, remaining), found

    def _taps(self, n: int, seat: Seat, piece: Piece, placed: int, remaining: int) -> list[Tap]:
        if seat.role == "coupling":
            return [Tap(n, seat.member, right="shut"), Tap(n, seat.other, left="shut")]
        tap = Tap(n, seat.member)
        if seat.role == "planet":
            planes = self.of_member[seat.member]
            left, right = bool(planes & placed), bool(planes & remaining)
            tap = Tap(n, seat.other, "sleeved" if left else "open", "sleeved" if right else "open")
            tap = tap._replace(planet=seat.member)
        if piece.opening:
            side, cost = (piece.opening, _SHUT_IN) if seat.is_cup else (-piece.opening, CROSSING)
            tap = tap._replace(left_cost=cost * (side == LEFT), right_cost=cost * (side == RIGHT))
        return [tap]

    def _preference(self, index: int, piece: Piece, placed: int, remaining: int) -> float:
        """Power flows from the left, the pitch points come in the order of their letters, and so on."""
        seat = piece.seats[0]
        if piece.meshes:
            cost = 2.0 * (remaining & self.gearing & (1 << index) - 1).bit_count()
            if seat.role == "wheel":
                begun = sum(bool(pieces & placed & self.gearing) for pieces in self.on_axis.values())
                goes_down = max(begun - 1, 0) // _AXES_IN_A_FLIGHT % 2 == 0
                known = [bool(self.on_axis[s.axis] & placed & self.gearing) for s in piece.seats]
                is_down = known[-1] if known[0] != known[-1] else piece in self._downward(index)
                cost += 0.5 * (is_down != goes_down)
            return cost
        if seat.role == "plate":
            return 5.0
        if seat.role not in ("end", "wall", "support"):
            return 0.0
        own, gears = self.of_member[seat.member], self.on_axis[seat.axis] & self.gearing
        cost = (2.0 if seat.role == "support" else _SHUT_IN) * bool(own & placed and own & remaining)
        if seat.role == "end":
            others = self.on_axis[seat.axis] & (remaining if own & placed else placed)
            cost += _SHUT_IN * bool(others & gears) + 2.0 * bool(others)
            cost += (
                _DRIVEN_FROM_THE_RIGHT * bool(own & placed)
                if seat.member == self.train.driver
                else 6.0 * (not own & placed)
            )
        return cost

    def _downward(self, index: int) -> tuple[Piece, ...]:
        """The turns of a plane in which its first gear is on top."""
        turns = self.train.pieces[index]
        return turns[: len(turns) // 2]


def _stackings(cuts: dict[str, Cut], own: list[str], piece: Piece) -> Iterator[tuple[float, tuple[str, ...]]]:
    """Each order of the axes once those of the piece are among them, with its cost."""
    present = list(cuts)
    known = [axis for axis in own if axis in cuts]
    if known != [axis for axis in present if axis in own]:
        return
    if known:
        order = present.copy()
        first = own.index(known[0])
        order[order.index(known[0]) : order.index(known[0])] = own[:first]
        for lower, axis in zip(own[first:], own[first + 1 :], strict=False):
            if axis not in cuts:
                order.insert(order.index(lower) + 1, axis)
        orders = [order]
    else:
        orders = [present[:at] + own + present[at:] for at in range(len(present) + 1)]
    for order in orders:
        bottom, top = order.index(own[0]), order.index(own[-1])
        cost = 3.0 * (len(order) - len(own))
        cost += sum(CROSSING * len(cuts[axis]) + _SHUT_IN for axis in order[bottom:top] if axis not in own)
        if piece.meshes and len(own) == 1 and top + 1 < len(order):
            cost += 20.0  # the shaft above would have to make room for the rings
        yield cost, tuple(order)
