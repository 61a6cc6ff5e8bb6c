"""Marks angles, in the symbols that the sines and cosines of the equations have."""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations, product

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.geometry.vector import Vector, unit_vector
from reportgen.drawing.canvas import THIN
from reportgen.drawing.geometry import arc_points, heading, polar
from reportgen.drawing.labels import Spot, label_size
from reportgen.maths.boxes import Box
from reportgen.maths.poly import Poly, angle_expr, angles_in, poly, symbol
from reportgen.maths.tree import Call
from reportgen.model.drawing import Point

Ray = tuple[Point, float, float]  # the corner, the heading of the line from it, and how far that is drawn
_LEAST = 2.0  # degrees


def mark_direction(view: View, direction: Vector, rays: Iterable[Ray], slope: Poly | None = None) -> None:
    """Marks the angle between one of the rays, which lie along the unit vector, and an axis or the slope."""
    if not (angles := angles_in(direction.x)):
        return
    is_level = any(isinstance(factor, Call) and factor.name == "cos" for factor in direction.x.factors)
    angle, base = angles[0], 0.0 if is_level else 90.0
    signs = [next(iter(part.terms.values())) for part in (direction.x, direction.y)]
    sense = 1 if (math.prod(signs) > 0) == is_level else -1
    if slope and sense > 0 and len((angle - slope).terms) < len(angle.terms):
        angle, base = angle - slope, math.degrees(view.number(slope))
    mark(view, angle, rays, (base, base + 180), (sense,))


def mark(
    view: View, angle: Poly, rays: Iterable[Ray], bases: Iterable[float], senses: Iterable[int] = (1, -1)
) -> None:
    """Marks the angle from whichever of the bases lies that far from a ray, in one of the senses."""
    size = math.degrees(view.number(angle))
    if not _LEAST < abs(size) < 360:
        view.marked.add(angle)  # there is nothing to see
        return
    box = view.box(angle_expr(angle if size > 0 else -angle))
    width, height = label_size(box)
    wanted = min(max(6.0, (height + 2.6) / math.radians(abs(size)) - 2), 17.0)
    options = []
    for (order, (corner, ray, length)), base, sense in product(enumerate(rays), bases, senses):
        if abs((base + (turn := size * sense) - ray + 180) % 360 - 180) < 0.5:
            for more in (0.0, 2.5, 5.0, 8.0, 12.0, 16.0) if corner in view.arcs else (0.0, 2.5, 5.0):
                radius, middle = min(wanted, max(length - 3, 6.0)) + more, base + turn / 2
                arc = arc_points(corner, radius, base + 0.2 * turn, base + 0.8 * turn)
                path = [*arc, polar(corner, radius + 1, middle), polar(corner, radius + 2 + width, middle)]
                options.append(
                    (
                        2 * order
                        + more / 2
                        + 6 * (radius > length - 2 > 6)
                        + 12 * _clashes(view, corner, radius, base, base + turn),
                        path,
                        (corner, radius, base, turn, length),
                    )
                )
    if options:
        view.marked.add(angle)
        _arc(view, box, *view.least_crowded(options))


def _clashes(view: View, corner: Point, radius: float, start: float, end: float) -> int:
    """The number of earlier arcs that this one could be taken for."""
    low, high = sorted((start, end))
    return sum(
        abs(radius - other) < 6 and low < last - 1 and first < high - 1
        for other, first, last in view.arcs.get(corner, ())
    )


def _arc(
    view: View, text: Box, corner: Point, radius: float, base: float, turn: float, length: float
) -> None:
    """Draws an angle's arc and label, with thin lines for the legs that are not there yet."""
    if not all(view.room.is_taken(polar(corner, radius + step, base)) for step in (-2, -1, 0, 1)):
        inner = max((view.reach(name, base) for name in view.blocks if view.at(name) == corner), default=1.3)
        view.line(polar(corner, inner, base), polar(corner, radius + 2, base), pen=THIN)
    if radius > length - 1:
        view.line(polar(corner, length, base + turn), polar(corner, radius + 1.5, base + turn), pen=THIN)
    view.arc(corner, radius, base, base + turn, THIN)
    view.arcs.setdefault(corner, []).append((radius, min(base, base + turn), max(base, base + turn)))
    directions = [base + share * turn for share in (0.5, 0.36, 0.64, 0.22, 0.78)]
    inside = [
        Spot(polar(corner, radius, direction), direction, gap)
        for gap in (0.5, 1.3, 2.2, 3.2)
        for direction in directions
    ]
    aside = [
        Spot(polar(corner, radius, edge), edge + math.copysign(90, edge - directions[0]), gap)
        for gap in (0.7, 1.9)
        for edge in (base, base + turn)
    ]
    view.label(text, [*inside, *aside])
    view.keep_free(text, [*inside, *aside])


def slope_at(view: View, point: str) -> Poly | None:
    """The typed angle of the surface that the point rests on."""
    directions = [
        row.surface.angle for row in view.subject.supports_at(point) if row.surface and row.surface.angle
    ]
    return next(
        (angle for direction in directions for angle in angles_in(unit_vector(poly(direction)).x)), None
    )


def mark_lines(view: View, lines: Iterable[tuple[str, str]]) -> None:
    """Marks each typed angle once, on the first of the lines that has it."""
    for start, end in lines:
        if slant := view.subject.slant(view.subject.geometry.line(start, end)):
            direction = unit_vector(slant[0])
            if view.marked.isdisjoint(angles_in(direction.x)):
                mark_direction(view, direction, _both_ends(view, start, end))


def mark_named(view: View, points: Iterable[str]) -> None:
    """Marks the angles that the page has named for itself, between these points."""
    shown = set(points)
    for named in sorted(
        view.subject.geometry.named, key=lambda named: -abs(view.number(symbol(named.symbol)))
    ):
        angle = symbol(named.symbol)
        if (
            named.symbol in view.subject.written
            and {named.start, named.end} <= shown
            and angle not in view.marked
        ):
            rays = _both_ends(view, named.start, named.end)
            if named.kind == "slope":
                mark(view, angle, rays, (0.0, 180.0))
            elif named.kind == "heading":
                mark(view, angle, rays[:1], (0.0,), (1,))
            elif named.kind == "corner":
                rows = [{row.start, row.end} for row in view.structure.all(typed.Distance)]
                thirds = [
                    point for ends in rows if named.end in ends for point in ends - {named.start, named.end}
                ]
                mark(view, angle, rays[:1], [heading(rays[0][0], view.at(point)) for point in thirds])


def _both_ends(view: View, start: str, end: str) -> list[Ray]:
    """The rays along a line from each of its ends."""
    one, other = view.at(start), view.at(end)
    length = math.dist(one, other)
    return [(one, heading(one, other), length), (other, heading(other, one), length)]


def lines_of(view: View, members: Iterable[str]) -> Iterator[tuple[str, str]]:
    """The pairs of points that a body or a bar joins."""
    structure, inside = view.structure, list(members)
    for name in inside:
        if member := structure.members.get(name):
            tracks = [row.point for row in view.subject.supports if row.on == name]
            yield from combinations(dict.fromkeys([*member.points, *tracks]), 2)
    for bar in structure.all(typed.Bar):
        if structure.host(bar.start) in inside and structure.host(bar.end) in inside:
            yield bar.start, bar.end
