"""Cuts through three bars of a truss, for the method of sections."""

from collections.abc import Collection, Iterator, Sequence

from reportgen.describe.planar.mechanism import Bar


def sides_of_cuts(bars: Sequence[Bar], through: Bar) -> Iterator[list[str]]:
    """The joints on each side of each such cut through this bar, where that is more than one joint."""
    for second in _path(bars, through, {through}):
        for third in _path(bars, through, {through, second}):
            cut = {through, second, third}
            sides = [list(_reached(bars, end, cut)) for end in (through.start, through.end)]
            if through.end not in sides[0]:
                yield from (side for side in sides if len(side) > 1)


def _reached(bars: Sequence[Bar], start: str, cut: Collection[Bar]) -> dict[str, list[Bar]]:
    """Each joint that can be reached, with the shortest way to it."""
    directions: dict[str, list[Bar]] = {start: []}
    queue, whole = [start], [bar for bar in bars if bar not in cut]
    for joint in queue:
        for bar in whole:
            if (
                joint in (bar.start, bar.end)
                and (other := bar.end if joint == bar.start else bar.start) not in directions
            ):
                directions[other] = [*directions[joint], bar]
                queue.append(other)
    return directions


def _path(bars: Sequence[Bar], between: Bar, cut: Collection[Bar]) -> list[Bar]:
    """The shortest chain of uncut bars that joins the ends of a bar."""
    return _reached(bars, between.start, cut).get(between.end, [])
