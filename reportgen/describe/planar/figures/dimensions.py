"""Dimensions in the user's symbols: as few as fix every point, and the simplest that do."""

import math
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from typing import NamedTuple, TypeVar

from reportgen.describe.planar.figures.subject import has_angles
from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.geometry.vector import Vector
from reportgen.drawing.canvas import THIN
from reportgen.drawing.geometry import Rect, between, heading, polar
from reportgen.drawing.labels import ABOVE, Spot, label_size
from reportgen.drawing.room import samples
from reportgen.maths.boxes import Box, Glyphs, row
from reportgen.maths.numbers import rounded
from reportgen.maths.poly import Poly, atom, poly
from reportgen.maths.printers.layout import SLASH
from reportgen.maths.tree import Call, Div, Measure, names
from reportgen.model.drawing import Point

K = TypeVar("K", bound=Hashable)
_TYPE_SIZES = (9.5, 8.5, 7.5)
_NEIGHBOURS = 3
_MOST_TERMS = 4
_SHORTEST_RUN = 6  # of equal dimensions, to be written as one


class DimensionSpan(NamedTuple):
    low: float
    high: float
    text: Box


def spanning_forest(edges: Iterable[tuple[K, K, Poly]]) -> Iterator[tuple[K, K, Poly]]:
    """Those of the edges, best first, that join what is not yet joined."""
    groups: dict[K, set[K]] = {}
    for one, other, size in edges:
        first, second = groups.setdefault(one, {one}), groups.setdefault(other, {other})
        if first is not second:
            first |= second
            groups.update(dict.fromkeys(second, first))
            yield one, other, size


def is_worth_dimensioning(view: View, size: Poly) -> bool:
    """Whether a length is short, gives no result away, and does not repeat a marked angle."""
    angles = {poly(f.arguments[0]) for f in size.factors if isinstance(f, Call) and has_angles(atom(f))}
    is_stated = view.subject.stated.issuperset(size.symbols)
    return len(size.terms) <= _MOST_TERMS and is_stated and view.marked.isdisjoint(angles)


def in_rows(spans: Iterable[DimensionSpan]) -> list[list[DimensionSpan]]:
    """The dimensions in rows in which none overlaps another, with the shortest first."""
    levels: list[list[DimensionSpan]] = []
    for span in sorted(spans, key=lambda span: span.high - span.low):
        under = [
            n
            for n, level in enumerate(levels)
            for low, high, _ in level
            if low < span.high - 0.1 and span.low < high - 0.1
        ]
        if (depth := max(under, default=-1) + 1) == len(levels):
            levels.append([])
        levels[depth].append(span)
    return levels


def _written(view: View, size: Poly) -> Box:
    """A length's label. A third of 4 m is 4/3 m, and a long decimal is rounded."""
    if isinstance(expr := size.expr, Div) and isinstance(top := expr.children[0], Measure):
        layout = view.subject.layout
        return row(
            layout.number(top.text), SLASH, layout.box(expr.children[1]), layout.after_number(top.unit)
        )
    return view.box(
        Measure(rounded(float(expr.text), 5), expr.unit)
        if isinstance(expr, Measure) and len(expr.text) > 7
        else expr
    )


def draw_upright(
    view: View, stations: Mapping[Vector, bool], for_heights: Mapping[Vector, bool] | None = None
) -> None:
    """Draws the dimensions along both axes, outside all else, whose labels it places first.

    A plain number or a radius is shown only between stations whose value is true.
    """
    view.place_labels()
    covered = view.covered()
    for axis, chosen in enumerate((stations, stations if for_heights is None else for_heights)):
        places = {station: view.place(station) for station in chosen}
        if spans := _spans(view, chosen, places, axis):
            _draw_stacked(view, spans, list(places.values()), axis, covered)


def _spans(
    view: View, stations: Mapping[Vector, bool], places: Mapping[Vector, Point], axis: int
) -> list[DimensionSpan]:
    """The fewest and simplest dimensions that fix all stations along one axis."""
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
            if is_needed and is_worth_dimensioning(view, size):
                edges.append((low, high, size))

    def rank(edge: tuple[Poly, Poly, Poly]) -> tuple[bool, int, bool, float]:
        length = at[edge[1]] - at[edge[0]]
        is_cramped = 0.3 < length < 0.7 * label_size(_written(view, edge[2]))[axis]
        return has_angles(edge[2]), len(edge[2].terms), is_cramped, length

    edges.sort(key=rank)
    chosen = sorted(
        ((at[low], at[high], size) for low, high, size in spanning_forest(edges)), key=lambda edge: edge[:2]
    )
    spans = []
    for size, group in groupby(
        (edge for edge in chosen if edge[1] - edge[0] > 0.3), key=lambda edge: edge[2]
    ):
        run = list(group)
        is_chain = all(math.isclose(a[1], b[0]) for a, b in pairwise(run))
        if len(run) >= _SHORTEST_RUN and is_chain and len(size.terms) == 1:
            text = row(Glyphs("number", str(len(run))), Glyphs("operator", "×"), view.box(size))
            spans.append(DimensionSpan(run[0][0], run[-1][1], text))
        else:
            spans += [DimensionSpan(low, high, _written(view, size)) for low, high, _ in run]
    return spans


def _draw_stacked(
    view: View, spans: Sequence[DimensionSpan], places: Sequence[Point], axis: int, covered: Rect
) -> None:
    """Draws the dimensions in rows, the shortest nearest, on the side with the shortest extension lines."""

    def point(on: float, across: float) -> Point:
        return (on, across) if axis == 0 else (across, on)

    def source(on: float, side: int) -> float:
        return side * max(side * place[1 - axis] for place in places if abs(place[axis] - on) < 0.05)

    ends = {end for span in spans for end in span[:2]}
    edges = {-1: covered[1 - axis], 1: covered[3 - axis]}
    side = min((-1, 1), key=lambda side: sum(abs(edges[side] - source(end, side)) + 4 * side for end in ends))
    across = edges[side]
    reach: dict[float, float] = {}
    outward = 90.0 * side if axis == 0 else 90.0 - 90 * side
    for level in in_rows(spans):
        room = max(label_size(span.text)[1 - axis] for span in level) + 2
        stands_inside = axis == 0 and side < 0  # a label stands above its line, if it fits between the ends
        across += side * (room + 0.8 * bool(reach) if stands_inside else 2.5)
        are_fitting = [
            _letter(view, point(low, across), point(high, across), text, outward) for low, high, text in level
        ]
        reach |= {end: across for span in level for end in span[:2]}
        across += 0 if stands_inside and all(are_fitting) else side * (room - 2 + (not all(are_fitting)))
    for on, last in reach.items():
        start = point(on, source(on, side))
        outward = heading(start, point(on, last))
        clear = max(
            (view.reach(name, outward) for name in view.blocks if math.dist(view.at(name), start) < 0.1),
            default=1.0,
        )
        _extension(view, polar(start, clear + 0.8, outward), point(on, last + side))


def _letter(view: View, start: Point, end: Point, text: Box, outward: float) -> bool:
    """Draws one dimension, in smaller type if need be. Returns whether its label fits between its ends."""
    view.dimension(start, end, None)
    is_level, length = start[1] == end[1], math.dist(start, end)
    points = next((size for size in _TYPE_SIZES if label_size(text, size)[not is_level] + 0.9 < length), None)
    middles = [between(start, end, share) for share in (0.5, 0.35, 0.65, 0.2, 0.8)]
    spots = [Spot(middle, ABOVE if is_level else outward, 0.6) for middle in middles if points]
    past = [Spot(end, heading(start, end)), Spot(start, heading(end, start))]
    view.label(text, [*spots, Spot(middles[0], outward, 1.5), *past], points=points or _TYPE_SIZES[-1])
    return points is not None


def _extension(view: View, start: Point, end: Point) -> None:
    """Draws an extension line that starts clear of what is at its point, with gaps for labels."""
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
