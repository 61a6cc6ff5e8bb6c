"""The order of the pieces from left to right, and the way of each member past them.

A beam search adds one piece at a time. All that the rest of the scheme depends on is which pieces remain,
and the order in which axes and members reach the right edge, so only the cheapest way to each is kept.
"""

import math
from collections.abc import Iterable, Iterator
from functools import reduce
from heapq import nsmallest
from itertools import product
from operator import itemgetter, or_
from typing import NamedTuple

from reportgen.describe.gears.scheme.costs import Costs, stackings
from reportgen.describe.gears.scheme.passing import CROSSING, Cut, ShaftPassage, Track, crossings, passages
from reportgen.describe.gears.scheme.pieces import Piece, Train

_WORTH_REORDERING = 15.0  # so that a gearbox tends to look the same in each of its gears
_CROWDING = 60.0  # the handicap of the last of those rivals that could fill the beam
_EFFORT = 120_000  # steps tried, after which a crossing is accepted; a count keeps the result reproducible


class SchemeColumn(NamedTuple):
    piece: Piece
    axes: tuple[str, ...]  # all that reach this far, from the bottom up
    tracks: tuple[tuple[str, tuple[Track, ...]], ...]  # on each axis of the piece


class _State(NamedTuple):
    remaining: int  # a bit for each piece
    edge: tuple[tuple[str, Cut], ...]  # from the bottom up


class _Path(NamedTuple):
    """The columns so far, as a linked list with its total cost."""

    cost: float
    column: SchemeColumn | None = None
    before: "_Path | None" = None


class _Rules(NamedTuple):
    width: int  # of the beam
    in_order: bool = False  # the gears stand in the order of their rows
    is_thorough: bool = False
    may_cross: bool = False
    most: float = math.inf


def arrange(train: Train) -> tuple[SchemeColumn, ...] | None:
    """The columns from left to right, or None if the planes tie the axes into an impossible order."""
    search = _Search(train)
    width = max(6, min(60, 3000 // len(train.pieces) ** 2))
    best = search.run(_Rules(width, in_order=True))
    if search.costs.gearing.bit_count() > 1:
        best = search.run(_Rules(width, most=best.cost - _WORTH_REORDERING if best else math.inf)) or best
    wider = width
    while best is None and 2 * search.steps < _EFFORT:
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
        self.costs = Costs(train)

    def run(self, rules: _Rules) -> _Path | None:
        """The cheapest order of columns that a beam search finds under the rules, or None."""
        width, self.was_pruned = rules.width, False
        paths = {_State((1 << len(self.train.pieces)) - 1, ()): _Path(0.0)}
        for _ in self.train.pieces:
            following: dict[_State, _Path] = {}
            for state, path in paths.items():
                for cost, column, after in self._steps(state, rules, rules.most - path.cost):
                    known = following.get(after)
                    if known is None or path.cost + cost < known.cost:
                        following[after] = _Path(path.cost + cost, column, path)
            self.was_pruned |= len(following) > width
            paths = self._fittest(following, width) if len(following) > width else following
        return min(paths.values(), key=lambda path: path.cost, default=None)

    def _fittest(self, paths: dict[_State, _Path], width: int) -> dict[_State, _Path]:
        """The `width` most promising paths.

        They compete with those that have placed as many gears, since putting gears off is always cheap.
        """
        rivals: dict[int, list[tuple[_State, _Path]]] = {}
        for state, path in paths.items():
            rivals.setdefault((state.remaining & self.costs.gearing).bit_count(), []).append((state, path))
        ranked = []
        for entries in rivals.values():
            best = sorted(nsmallest(5 * width, entries, key=self._rough_cost), key=self._likely_cost)[:width]
            ranked += [
                (self._likely_cost(entry) + _CROWDING * n / width, entry) for n, entry in enumerate(best)
            ]
        return dict(entry for _, entry in nsmallest(width, ranked, key=itemgetter(0)))

    def _rough_cost(self, entry: tuple[_State, _Path]) -> float:
        state, path = entry
        loose_ends = sum(len(cut) for _, cut in state.edge)
        return path.cost + 3 * loose_ends + self.costs.certain_later(state.remaining)

    def _likely_cost(self, entry: tuple[_State, _Path]) -> float:
        remaining, edge = entry[0]
        members = tuple(member for _, cut in edge for member, _ in cut)
        return self._rough_cost(entry) + self.costs.likely_later(remaining, members)

    def _candidates(self, state: _State, rules: _Rules) -> int:
        """The pieces that may come next."""
        costs, gears = self.costs, state.remaining & self.costs.gearing
        arriving = [member for _, cut in state.edge for member, _ in cut]
        for member in arriving:
            if member in costs.carrier_of:  # nothing comes between the steps of a planet
                planets = [p for p, pin in costs.carrier_of.items() if pin == costs.carrier_of[member]]
                return gears & _union(costs.of_member[planet] for planet in planets)
        on_axes = _union(costs.on_axis[axis] for axis, _ in state.edge)
        if rules.in_order:
            first = gears & -gears
            piece = self.train.pieces[first.bit_length() - 1][0]
            on_axes |= _union(costs.on_axis[seat.axis] for seat in piece.seats)
            return first | state.remaining & ~costs.gearing & on_axes
        if not rules.is_thorough:
            on_axes &= ~costs.gearing
        near = on_axes | _union(costs.of_member[member] for member in arriving)
        return state.remaining & near or state.remaining

    def _steps(
        self, state: _State, rules: _Rules, room: float
    ) -> Iterator[tuple[float, SchemeColumn, _State]]:
        """Each column that could come next, with its cost and the state after it."""
        cuts = dict(state.edge)
        candidates = self._candidates(state, rules)
        room = room if rules.may_cross else min(room, CROSSING)
        detours = 2 if rules.is_thorough else 1
        for index, turns in enumerate(self.train.pieces):
            if not candidates >> index & 1:
                continue
            remaining = state.remaining & ~(1 << index)
            for turn, piece in enumerate(turns):
                base, obstacles = self.costs.obstacles(index, turn, remaining)
                options = [
                    passages(cuts.get(axis, ()), obstacle, needed, detours, rules.may_cross)
                    for axis, obstacle, needed in obstacles
                ]
                own = [axis for axis, _, _ in obstacles]
                for stacking, axes in stackings(cuts, own, piece):
                    going_on = [axis for axis in axes if self.costs.on_axis[axis] & remaining]
                    for chosen in product(*(options if len(own) == 1 else (o[:3] for o in options))):
                        self.steps += 1
                        cost, after = _joined(base + stacking, cuts, zip(own, chosen, strict=True), going_on)
                        if cost < room:
                            tracks = tuple(zip(own, [passage.tracks for passage in chosen], strict=True))
                            edge = tuple([(axis, after[axis]) for axis in going_on])
                            yield cost, SchemeColumn(piece, axes, tracks), _State(remaining, edge)


def _joined(
    cost: float, cuts: dict[str, Cut], chosen: Iterable[tuple[str, ShaftPassage]], going_on: list[str]
) -> tuple[float, dict[str, Cut]]:
    """The cost with that of the chosen passage on each axis added, and the cuts after them."""
    after = dict(cuts)
    for axis, passage in chosen:
        cost += passage.cost
        after[axis] = passage.cut
        if passage.cut and axis not in going_on:
            cost += CROSSING * crossings(tuple(member for member, _ in passage.cut), ())
    return cost, after


def _union(sets: Iterable[int]) -> int:
    return reduce(or_, sets, 0)
