"""Dimensions in the user's symbols: as few as fix every point, and the simplest that do."""

import math
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, TypeVar

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures import outlines
from reportgen.describe.planar.figures.subject import has_angles
from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.polynomial import Poly, Vector, poly
from reportgen.drawing.canvas import THIN
from reportgen.drawing.geometry import Rect, between, heading, polar
from reportgen.drawing.labels import Spot, along, around, label_size
from reportgen.drawing.room import samples
from reportgen.maths.boxes import Box, Glyphs, row
from reportgen.maths.tree import names
from reportgen.model.drawing import Point

K = TypeVar("K", bound=Hashable)
_NEIGHBOURS = 3
_MOST_TERMS = 3
_SHORTEST_RUN = 6  # of equal dimensions, to be written as one


class Span(NamedTuple):
    low: float
    high: float
    text: Box


def _spanning(edges: Iterable[tuple[K, K, Poly]]) -> Iterator[tuple[K, K, Poly]]:
    """Those of the edges, best first, that join what is not yet joined."""
    groups: dict[K, set[K]] = {}
    for one, other, size in edges:
        first, second = groups.setdefault(one, {one}), groups.setdefault(other, {other})
        if first is not second:
            first |= second
            groups.update(dict.fromkeys(second, first))
            yield one, other, size


def _is_telling(view: View, size: Poly) -> bool:
    """Whether it is short, and speaks only of what is given or asked."""
    known = view.subject.givens | view.subject.asked | set(view.subject.geometry.placement.loose)
    return len(size.terms) <= _MOST_TERMS and known.issuperset(size.symbols) and not has_angles(size)


def draw_radii(view: View, members: Collection[str]) -> None:
    """Of the wheels, and of the points on their faces."""
    structure, done = view.structure, set()
    for wheel in sorted((w for w in structure.wheels.values() if w.body in members), key=view.radius):
        centre, radius, rim = view.at(wheel.centre), view.radius(wheel), view.rim(wheel.centre)
        _radius(view, centre, radius, rim, view.box(wheel.radius))
        for point in structure.members[wheel.body].points if wheel.body in structure.members else ():
            reach = math.dist(centre, view.at(point))
            size = view.subject.plain_length(view.subject.geometry.line(wheel.centre, point), view.values)
            is_new = all(size != poly(other.radius) for other in view.subject.wheels_of(wheel.body))
            if size and is_new and 1 < reach <= 1.01 * rim and point not in done:
                done.add(point)
                view.circle(centre, reach, THIN)
                _radius(view, centre, reach, rim, view.box(size))


def _radius(view: View, centre: Point, radius: float, rim: float, text: Box) -> None:
    """Its label stands beside it, or at the end of a leader that runs out of the wheel."""
    is_inside = radius > 11 and label_size(text)[0] < radius / 2
    end = radius if is_inside else rim + 1.5 if rim - radius < 7.5 else radius + 0.8
    angles = (35, 145, 215, 325, 60, 120, 15, 165, 195, 345, 240, 300)
    angle = view.freest(
        (order / 5, [polar(centre, 2, angle), polar(centre, end + 5 * (not is_inside), angle)], angle)
        for order, angle in enumerate(angles)
    )
    tip, last = polar(centre, radius, angle), polar(centre, end, angle)
    view.arrow(polar(centre, min(0.8, radius / 2), angle), tip, THIN, 1.8)
    if is_inside:
        spots = [
            Spot(between(centre, tip, at), angle + side, 0.5)
            for at in (0.62, 0.72, 0.5)
            for side in (90, -90)
        ]
        view.label(text, [*spots, *around(tip, (angle,))])
    else:
        view.line(tip, last, pen=THIN)
        view.label(text, around(last, (angle, angle + 45, angle - 45), 0.4))
        view.room.reserve([polar(last, 2.5, angle)], 3)


def draw_slanted(view: View, lines: Iterable[tuple[str, str]]) -> None:
    """The `Distance` rows, and the lengths of lines at typed angles. A whole link has only a label."""
    subject, lines = view.subject, list(lines)
    inside = {point for line in lines for point in line}
    rows = [row for row in view.structure.all(typed.Distance) if {row.start, row.end} <= inside]
    edges = [(row.start, row.end, poly(row.length)) for row in rows]
    for start, end in lines:
        line = subject.geometry.line(start, end)
        size = subject.plain_length(line, view.values) if subject.slant(line) else None
        is_radius = any(size == poly(wheel.radius) for wheel in view.structure.wheels.values())
        if size and not is_radius and _is_telling(view, size):
            edges.append((start, end, size))
    derived = sorted(edges[len(rows) :], key=lambda edge: (len(edge[2].terms), view.number(edge[2])))
    chosen = dict.fromkeys([*edges[: len(rows)], *_spanning([*edges[: len(rows)], *derived])])
    for start, end, size in sorted(chosen, key=lambda edge: view.number(edge[2])):
        ends = view.at(start), view.at(end)
        others = [view.at(point) for point in inside - {start, end}]
        is_joined = (start, end) in lines or (end, start) in lines
        is_part = any(outlines.straight([*ends, other]) for other in others if other not in ends)
        if is_joined and not is_part:
            view.label(view.box(size), along(*ends, 1.8))
        elif math.dist(*ends) > 1:
            _aligned(view, *ends, view.box(size))


def _aligned(view: View, start: Point, end: Point, text: Box) -> None:
    normal = heading(start, end) + 90
    options = []
    for order, offset in enumerate(side * far for far in (6.5, 12.5, 18.5) for side in (1, -1)):
        line = [polar(between(start, end, share), offset, normal) for share in (0.1, 0.9)]
        label = polar(between(start, end), offset + math.copysign(3, offset), normal)
        options.append((1.5 * order, [*line, between(line[0], line[1]), label], offset))
    offset = view.freest(options)
    for at in (start, end):
        view.line(
            polar(at, math.copysign(1.8, offset), normal),
            polar(at, offset + math.copysign(1, offset), normal),
            pen=THIN,
        )
    one, other = polar(start, offset, normal), polar(end, offset, normal)
    view.dimension(one, other, None)
    view.label(text, along(one, other, 0.5, (1, -1) if offset > 0 else (-1, 1)))
    view.room.reserve([polar(between(one, other), math.copysign(2.5, offset), normal)], 3)


def draw_upright(view: View, stations: Mapping[Vector, bool]) -> None:
    """Along the axes, outside all else, whose labels it places. Plain numbers show between true stations."""
    view.place_labels()
    covered = view.covered()
    places = {station: view.place(station) for station in stations}
    for axis in (0, 1):
        if spans := _spans(view, stations, places, axis):
            _stacked(view, spans, list(places.values()), axis, covered)


def _spans(
    view: View, stations: Mapping[Vector, bool], places: Mapping[Vector, Point], axis: int
) -> list[Span]:
    at: dict[Poly, float] = {}
    firm = set()
    for station, is_firm in stations.items():
        at[part := (station.x, station.y)[axis]] = places[station][axis]
        firm |= {part} if is_firm else set()
    parts = sorted(at, key=at.__getitem__)
    radii = set(names(*(wheel.radius for wheel in view.structure.wheels.values())))
    edges = []
    for index, high in enumerate(parts):
        origins = [part for part in parts[:index] if not part] + parts[:index][:1]
        for low in dict.fromkeys([*parts[max(index - _NEIGHBOURS, 0) : index], *origins]):
            size = high - low
            is_needed = not radii.issuperset(size.symbols) or {low, high} <= firm
            if is_needed and _is_telling(view, size):
                edges.append((low, high, size))
    edges.sort(key=lambda edge: (len(edge[2].terms), at[edge[1]] - at[edge[0]]))
    chosen = sorted(
        ((at[low], at[high], size) for low, high, size in _spanning(edges)), key=lambda edge: edge[:2]
    )
    spans = []
    for size, group in groupby(
        (edge for edge in chosen if edge[1] - edge[0] > 0.3), key=lambda edge: edge[2]
    ):
        run = list(group)
        is_chain = all(math.isclose(a[1], b[0]) for a, b in pairwise(run))
        if len(run) >= _SHORTEST_RUN and is_chain and len(size.terms) == 1:
            text = row(Glyphs("number", str(len(run))), Glyphs("operator", "×"), view.box(size))
            spans.append(Span(run[0][0], run[-1][1], text))
        else:
            spans += [Span(low, high, view.box(size)) for low, high, _ in run]
    return spans


def _stacked(view: View, spans: Sequence[Span], places: Sequence[Point], axis: int, covered: Rect) -> None:
    """In rows, the shortest nearest, on the side where the extension lines are shortest."""

    def point(on: float, across: float) -> Point:
        return (on, across) if axis == 0 else (across, on)

    def source(on: float, side: int) -> float:
        return side * max(side * place[1 - axis] for place in places if abs(place[axis] - on) < 0.05)

    ends = {end for span in spans for end in span[:2]}
    edges = {-1: covered[1 - axis], 1: covered[3 - axis]}
    side = min((-1, 1), key=lambda side: sum(abs(edges[side] - source(end, side)) + 4 * side for end in ends))
    levels: list[list[Span]] = []
    for span in sorted(spans, key=lambda span: span.high - span.low):
        under = [
            n
            for n, level in enumerate(levels)
            if any(s.low < span.high - 0.1 and span.low < s.high - 0.1 for s in level)
        ]
        depth = max(under, default=-1) + 1
        levels += [[]] * (depth == len(levels))
        levels[depth].append(span)
    across = edges[side]
    reach: dict[float, float] = {}
    towards = 90.0 if axis == 0 else 90.0 - 90 * side  # where labels stand: above a line, or outside it
    for level in levels:
        room = max(label_size(span.text)[1 - axis] for span in level) + 2
        is_label_first = axis == 0 and side < 0
        across += side * (room if is_label_first else 2.5)
        for low, high, text in level:
            one, other = point(low, across), point(high, across)
            view.dimension(one, other, None)
            middles = [between(one, other, share) for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
            spots = [Spot(middle, towards + turn, 0.6) for turn in (0, 180) for middle in middles]
            view.label(text, [*spots, Spot(middles[0], towards + 180, 1.6)])
            reach |= {low: across, high: across}
        across += 0 if is_label_first else side * (room - 2)
    for on, last in reach.items():
        _extension(view, point(on, source(on, side) + 1.8 * side), point(on, last + side))


def _extension(view: View, start: Point, end: Point) -> None:
    """It starts clear of what is drawn at the point, and has gaps for labels."""
    points = list(samples([start, end], 0.5))
    first = next(
        (n for n, at in enumerate(points[:-6]) if not view.room.is_taken(at)), max(len(points) - 6, 0)
    )
    for is_hidden, group in groupby(
        points[first:], key=lambda at: view.is_lettered(Rect(*at, *at).grown(0.7))
    ):
        run = list(group)
        if not is_hidden and len(run) > 3:
            view.line(run[0], run[-1], pen=THIN)
