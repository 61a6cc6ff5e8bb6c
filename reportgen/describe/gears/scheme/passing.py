"""The ways in which the members of one axis can get into, through, over and under one piece."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import combinations, groupby, product
from typing import Literal, NamedTuple

CROSSING = 1000.0
LOW, PIN, HIGH, ANY = 0, 1, 2, -1  # near the axis, at a planet's pin, outside the rings, or wherever it is
NOBODY = -1
_DETOUR, _CLIMB, _JOINT = 5.0, 1.5, 0.8

# A pin is `sleeved` on the side where its planet goes on to another plane.
Side = Literal["open", "shut", "sleeved"]
Cut = tuple[tuple[int, int], ...]  # the members that go on to the right, from the axis out, with their zones


class Tap(NamedTuple):
    """Where a member can reach a seat."""

    seat: int
    member: int
    left: Side = "open"
    right: Side = "open"
    left_cost: float = 0.0
    right_cost: float = 0.0
    planet: int = NOBODY


class Obstacle(NamedTuple):
    """The part of a piece that is on one axis."""

    taps: tuple[Tap, ...]
    zones: tuple[int, ...]  # of each seat
    under_cost: float
    over_cost: float | None  # None if nothing can pass over it
    is_gearing: bool


class Track(NamedTuple):
    """A seat, or a member that only passes by, with the members that leave it on each side."""

    seat: int | None
    left: int
    right: int
    zone: int


class ShaftPassage(NamedTuple):
    cost: float
    tracks: tuple[Track, ...]  # from the axis out
    cut: Cut


class _Wiring(NamedTuple):
    """Which taps of one member are joined on each side. It may also go round the piece."""

    left: tuple[int, ...]
    right: tuple[int, ...]
    goes_round: bool


@lru_cache(maxsize=50_000)
def crossings(left: tuple[int, ...], right: tuple[int, ...]) -> int:
    """How many pairs of members must cross to join these ends on the two sides of a gap."""
    round_the_gap = left + right[::-1]
    open_members: list[int] = []
    closed: set[int] = set()
    for member in round_the_gap:
        if member in closed:
            break
        if member in open_members:
            while open_members[-1] != member:
                closed.add(open_members.pop())
        else:
            open_members.append(member)
    else:
        return 0
    return sum(
        len(list(groupby(member for member in round_the_gap if member in pair))) >= 4
        for pair in combinations(set(round_the_gap), 2)
    )


@lru_cache(maxsize=20_000)
def passages(
    cut: Cut, obstacle: Obstacle, needed: frozenset[int], detours: int, may_cross: bool
) -> tuple[ShaftPassage, ...]:
    """The cheapest passage to each cut that can follow. `needed` are the members with seats still to come."""
    zone_of = dict(cut)
    taps: dict[int, list[Tap]] = {}
    for tap in obstacle.taps:
        taps.setdefault(tap.member, []).append(tap)
    choices = [
        _wirings(tuple((tap.left, tap.right) for tap in own), member in zone_of, member in needed)
        for member, own in taps.items()
    ]
    if not all(choices):
        return ()
    allowed = detours + sum(min(wiring.goes_round for wiring in choice) for choice in choices)
    seated = {*taps, *(tap.planet for tap in obstacle.taps)}
    bystanders = needed.difference(seated)
    best: dict[Cut, ShaftPassage] = {}
    for wirings in product(*choices):
        rounding = [member for member, wiring in zip(taps, wirings, strict=True) if wiring.goes_round]
        if len(rounding) > allowed:
            continue
        seats, base = _seats(obstacle, list(taps.values()), wirings)
        for cost, tracks in _routes(cut, obstacle, seats, bystanders, rounding, may_cross):
            passage = _passage(base + cost, tracks, zone_of)
            if passage.cut not in best or passage.cost < best[passage.cut].cost:
                best[passage.cut] = passage
    return tuple(sorted(best.values(), key=lambda passage: passage.cost))


def _routes(
    cut: Cut,
    obstacle: Obstacle,
    seats: list[Track],
    bystanders: frozenset[int],
    rounding: list[int],
    may_cross: bool,
) -> Iterator[tuple[float, tuple[Track, ...]]]:
    """Each way to lead the bystanders, and the members that go round, under and over the seats, with its
    cost.
    """
    arriving = tuple(member for member, _ in cut)
    hub = obstacle.taps[0].member if obstacle.zones[0] == LOW else NOBODY
    drum = obstacle.taps[-1].member if obstacle.zones[-1] == HIGH else NOBODY
    lefts = [seat.left for seat in seats if seat.left != NOBODY]
    starting = [member for member in rounding if member not in arriving]
    for passing in _orders(arriving, bystanders.union(rounding)):
        for under, over in _splits(passing, starting, obstacle.over_cost is not None):
            if under[-1:] == [hub] or over[:1] == [drum]:
                continue  # the same as going through the seat
            crossed = crossings(arriving, (*under, *lefts, *over))
            if may_cross or not crossed:
                cost = CROSSING * crossed + _DETOUR * len(rounding)
                cost += len(under) * obstacle.under_cost + len(over) * (obstacle.over_cost or 0)
                yield cost, _tracks(obstacle, under, seats, over)


def _orders(arriving: tuple[int, ...], passing: frozenset[int]) -> list[list[int]]:
    """The passing members from the axis out. One that arrives twice can go on from either place."""
    orders = dict.fromkeys([tuple(dict.fromkeys(arriving)), tuple(dict.fromkeys(arriving[::-1]))[::-1]])
    return [[member for member in order if member in passing] for order in orders]


def _tracks(obstacle: Obstacle, under: list[int], seats: list[Track], over: list[int]) -> tuple[Track, ...]:
    low = LOW if obstacle.is_gearing or obstacle.zones[0] == LOW else ANY
    high = HIGH if obstacle.is_gearing else ANY
    return (*(Track(None, m, m, low) for m in under), *seats, *(Track(None, m, m, high) for m in over))


def _passage(cost: float, tracks: tuple[Track, ...], zone_of: dict[int, int]) -> ShaftPassage:
    """The passage, with the cost of each member's climb from the zone in which it arrives."""
    cut = []
    for _, left, right, zone in tracks:
        before = zone_of.get(left, ANY)
        if zone != ANY != before:
            cost += _CLIMB * abs(zone - before)
        if right != NOBODY:
            cut.append((right, before if zone == ANY else zone))
    return ShaftPassage(cost, tracks, tuple(cut))


def _seats(
    obstacle: Obstacle, taps: Sequence[Sequence[Tap]], wirings: Sequence[_Wiring]
) -> tuple[list[Track], float]:
    """The tracks through the obstacle's seats for these wirings, and their cost."""
    lefts, rights = [NOBODY] * len(obstacle.zones), [NOBODY] * len(obstacle.zones)
    cost = 0.0
    for own, wiring in zip(taps, wirings, strict=True):
        for n, tap in enumerate(own):
            if n in wiring.left:
                lefts[tap.seat] = tap.member
                cost += tap.left_cost + _JOINT
            elif tap.left == "sleeved":
                lefts[tap.seat] = tap.planet
            if n in wiring.right:
                rights[tap.seat] = tap.member
                cost += tap.right_cost + _JOINT
            elif tap.right == "sleeved":
                rights[tap.seat] = tap.planet
    return [Track(n, lefts[n], rights[n], zone) for n, zone in enumerate(obstacle.zones)], cost


def _splits(
    passing: list[int], starting: list[int], may_go_over: bool
) -> Iterator[tuple[list[int], list[int]]]:
    """Each split of the members into those that pass under and over. New ones keep near the piece."""
    for split in range(len(passing) + 1) if may_go_over else [len(passing)]:
        for below in range(len(starting) + 1) if may_go_over else [len(starting)]:
            yield passing[:split] + starting[:below], starting[below:] + passing[split:]


@lru_cache(maxsize=512)
def _wirings(sides: tuple[tuple[Side, Side], ...], arrives: bool, is_needed: bool) -> tuple[_Wiring, ...]:
    """Each wiring that leaves no part of the member loose. All its ends in one gap get joined."""
    found = []
    open_left = [n for n, (left, _) in enumerate(sides) if left == "open"]
    for goes_round, size in product((False, True), range(len(open_left) + 1)):
        ends = size + 1 if goes_round else size  # on the left
        if ends == (0 if arrives else 1):
            continue
        for joined in combinations(open_left, size):
            parts: list[tuple[int, ...]] = [(n,) for n in range(len(sides)) if n not in joined]
            if not is_needed and len(parts) == (0 if ends else 1):
                if not goes_round:
                    found.append(_Wiring(joined, (), False))
                continue
            if joined and not goes_round:
                parts.append(joined)
            found += [_Wiring(joined, right, goes_round) for right in _exits(parts, sides)]
    return tuple(found)


def _exits(parts: list[tuple[int, ...]], sides: tuple[tuple[Side, Side], ...]) -> Iterator[tuple[int, ...]]:
    """Each choice of one tap, open to the right, for every part of a member that no sleeve leads on."""
    loose = [part for part in parts if all(sides[n][1] != "sleeved" for n in part)]
    return product(*([n for n in part if sides[n][1] == "open"] for part in loose))
