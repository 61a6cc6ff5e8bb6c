"""The gap between two columns, where members step from one height to another."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise, permutations
from typing import NamedTuple

_NEAR = 1.4  # lines closer than this would read as one
_RUN_TOGETHER = 100


class Riser(NamedTuple):
    """A vertical line, with the heights at which it leads to the left and to the right side of the gap."""

    member: int
    lefts: tuple[float, ...]
    rights: tuple[float, ...]
    step: tuple[float, ...] = ()  # the height at which it leads to the member's other riser

    @property
    def bottom(self) -> float:
        return min(self.lefts + self.rights + self.step)

    @property
    def top(self) -> float:
        return max(self.lefts + self.rights + self.step)


class Channel(NamedTuple):
    straight: tuple[tuple[int, float], ...]
    risers: tuple[tuple[Riser, int], ...]  # each with its lane, counted from the left
    lanes: int


def channel(lefts: Iterable[tuple[int, float]], rights: Iterable[tuple[int, float]]) -> Channel:
    """The lines across one gap that join all ends of each member. An end is a member and a height."""
    ends: dict[int, tuple[list[float], list[float]]] = {}
    for side, own in enumerate((lefts, rights)):
        for member, y in own:
            ends.setdefault(member, ([], []))[side].append(y)
    every = [Riser(member, tuple(left), tuple(right)) for member, (left, right) in ends.items()]
    straight = tuple((riser.member, riser.top) for riser in every if riser.top - riser.bottom < 1e-6)
    risers = _ordered([riser for riser in every if riser.top - riser.bottom >= 1e-6])
    # Two members that swap heights cannot do it with a riser each.
    while swap := next((pair for pair in combinations(risers, 2) if _clash(*pair) >= _RUN_TOGETHER), None):
        whole = next((riser for riser in swap if not riser.step), None)
        if whole is None:
            break
        step = (_free_height(whole, [*every, *risers]),)
        risers.remove(whole)
        risers = [whole._replace(rights=(), step=step), *risers, whole._replace(lefts=(), step=step)]
    lanes: list[int] = []
    for n, riser in enumerate(risers):
        beside = [
            lane
            for other, lane in zip(risers[:n], lanes, strict=True)
            if other.bottom - 2 * _NEAR < riser.top and riser.bottom - 2 * _NEAR < other.top
        ]
        lanes.append(max(beside, default=-1) + 1)
    return Channel(straight, tuple(zip(risers, lanes, strict=True)), max(lanes, default=-1) + 1)


def _clash(left: Riser, right: Riser) -> int:
    """The cost of having the two risers in this order."""
    if left.member == right.member:
        return 0
    together = sum(abs(a - b) < _NEAR for a in left.rights for b in right.lefts)
    crossing = sum(right.bottom - _NEAR < y < right.top + _NEAR for y in left.rights)
    crossing += sum(left.bottom - _NEAR < y < left.top + _NEAR for y in right.lefts)
    return _RUN_TOGETHER * together + crossing


def _ordered(risers: list[Riser]) -> list[Riser]:
    """The risers from left to right, in the order that makes the fewest crossings."""
    clash = {(a, b): _clash(risers[a], risers[b]) for a, b in permutations(range(len(risers)), 2)}
    waiting, order = list(range(len(risers))), []
    while waiting:
        first = min(waiting, key=lambda a: sum(max(0, clash[a, b] - clash[b, a]) for b in waiting if b != a))
        waiting.remove(first)
        order.append(risers[first])
    return order


def _free_height(riser: Riser, others: Sequence[Riser]) -> float:
    """The middle of the widest gap between the lines that the riser passes."""
    taken = {y for other in others for y in other.lefts + other.rights + other.step}
    heights = sorted(y for y in taken if riser.bottom <= y <= riser.top)
    low, high = max(pairwise(heights), key=lambda pair: pair[1] - pair[0])
    return (low + high) / 2
