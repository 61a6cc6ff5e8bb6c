"""Trouble that a half-built layout has in store, so that the search can drop it early."""

from collections.abc import Sequence
from itertools import combinations

from reportgen.describe.gears.scheme.pieces import Piece


def tangles(edge: Sequence[int], remaining: Sequence[Piece]) -> tuple[int, int]:
    """The numbers of likely crossings, and of shaft ends or brakes likely to be shut in.

    `edge` has the members that reach the right edge, from the bottom up. The remaining pieces form clusters
    that hang on that edge, and two clusters cross if their holds on it alternate.
    """
    clusters = _clusters(set(edge), remaining)
    holds = [[at for at, member in enumerate(edge) if member in members] for members, _ in clusters]
    # A member that arrives twice is joined in the next gap, and can be held at either place.
    once = [[at for at in hold if edge.count(edge[at]) == 1] for hold in holds]
    crossing = sum(_alternate(one, other) for one, other in combinations(once, 2))
    shut_in = sum(
        any(len(other) > 1 and other[0] < hold[0] and hold[-1] < other[-1] for other in once)
        for hold, (_, needs_outside) in zip(holds, clusters, strict=True)
        if hold and needs_outside
    )
    return crossing, shut_in


def _clusters(on_edge: set[int], remaining: Sequence[Piece]) -> list[tuple[set[int], bool]]:
    """The members of each connected group of unplaced pieces, and whether it must reach the outside."""
    clusters: list[tuple[set[int], bool]] = []
    for piece in remaining:
        members = {member for seat in piece.seats for member in seat.members}
        needs_outside = piece.seats[-1].is_held or piece.seats[-1].role in ("end", "brake", "wheel")
        inner = members - on_edge
        apart = []
        for others, theirs in clusters:
            if inner.isdisjoint(others):
                apart.append((others, theirs))
            else:
                members |= others
                needs_outside |= theirs
        clusters = [*apart, (members, needs_outside)]
    return clusters


def _alternate(one: list[int], other: list[int]) -> bool:
    return any(
        a < c < b < d or c < a < d < b for a, b in combinations(one, 2) for c, d in combinations(other, 2)
    )
