"""Dimensions that do not run along the axes: radii, and lengths at an angle."""

import math
from collections.abc import Collection, Iterable, Sequence

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures import outlines
from reportgen.describe.planar.figures.dimensions import (
    DimensionSpan,
    in_rows,
    is_worth_dimensioning,
    spanning_forest,
)
from reportgen.describe.planar.figures.view import View, close_to
from reportgen.drawing.canvas import THIN
from reportgen.drawing.geometry import between, distance_along, heading, polar
from reportgen.drawing.labels import Spot, around, label_size
from reportgen.maths.boxes import Box
from reportgen.maths.poly import Poly, poly
from reportgen.model.drawing import Point


def draw_radii(view: View, members: Collection[str]) -> None:
    """Dimensions the radii of the wheels, and of the points on their faces."""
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
    """Draws one radius, with its label beside it or at the end of a leader."""
    is_inside = radius > 11 and label_size(text)[0] < radius / 2
    end = radius if is_inside else rim + 1.5 if rim - radius < 7.5 else radius + 0.8
    angles = (35, 145, 215, 325, 60, 120, 15, 165, 195, 345, 240, 300)
    angle = view.least_crowded(
        (order / 5, [polar(centre, 2, angle), polar(centre, end + 5 * (not is_inside), angle)], angle)
        for order, angle in enumerate(angles)
    )
    tip, last = polar(centre, radius, angle), polar(centre, end, angle)
    view.arrow(polar(centre, min(0.8, radius / 2), angle), tip, THIN, 1.8)
    if is_inside:
        spots = [
            Spot(between(centre, tip, at), angle + side, 0.7)
            for at in (0.62, 0.72, 0.5)
            for side in (90, -90)
        ]
        view.label(text, [*spots, *around(tip, (angle,))])
    else:
        view.line(tip, last, pen=THIN)
        view.label(text, around(last, (angle, angle + 45, angle - 45), 0.4))
        view.room.reserve([polar(last, 2.5, angle)], 3)


def draw_slanted(view: View, lines: Iterable[tuple[str, str]]) -> None:
    """Dimensions the `Distance` rows, and the lines at typed angles. A whole link gets only a label."""
    joined = list(lines)
    inside = {point for line in joined for point in line}
    rows: list[list[tuple[Point, Point, Box]]] = []  # each along one line
    for start, end, size in _slanted(view, joined, inside):
        ends = view.at(start), view.at(end)
        is_part = any(
            outlines.straight([*ends, other]) for other in map(view.at, inside) if other not in ends
        )
        if not is_part and ((start, end) in joined or (end, start) in joined):
            view.label(view.box(size), spots := close_to(*ends, 1.8))
            view.keep_free(view.box(size), spots)
        elif math.dist(*ends) > 1:
            shared = next((row for row in rows if outlines.straight([*ends, *row[0][:2]])), None)
            if shared is None:
                rows.append(shared := [])
            shared.append((*ends, view.box(size)))
    for shared in rows:
        _aligned(view, shared)


def _slanted(
    view: View, lines: Iterable[tuple[str, str]], inside: Collection[str]
) -> list[tuple[str, str, Poly]]:
    """The lines to be dimensioned at an angle, each with its ends and its length."""
    subject, structure = view.subject, view.structure
    rows = [row for row in structure.all(typed.Distance) if row.start in inside and row.end in inside]
    stated, derived = [(row.start, row.end, poly(row.length)) for row in rows], []
    for start, end in lines:
        line = subject.geometry.line(start, end)
        size = subject.plain_length(line, view.values) if subject.slant(line) else None
        is_radius = any(size == poly(wheel.radius) for wheel in structure.wheels.values())
        if size and not is_radius and is_worth_dimensioning(view, size):
            derived.append((start, end, size))
    derived.sort(key=lambda edge: (len(edge[2].terms), view.number(edge[2])))
    return list(dict.fromkeys([*stated, *spanning_forest([*stated, *derived])]))


def _aligned(view: View, dimensions: Sequence[tuple[Point, Point, Box]]) -> None:
    """Draws dimensions along one line, in rows on its less crowded side."""
    origin, angle = dimensions[0][0], heading(*dimensions[0][:2])

    def reach(point: Point) -> float:
        return distance_along(origin, point, angle)

    def point(on: float, across: float) -> Point:
        return polar(polar(origin, on, angle), across, angle + 90)

    spans = [DimensionSpan(min(map(reach, ends)), max(map(reach, ends)), text) for *ends, text in dimensions]
    low, high = min(span.low for span in spans), max(span.high for span in spans)
    offset = view.least_crowded(
        (1.5 * order, [point(low, off), point(high, off), point(high, 1.4 * off), point(low, 1.4 * off)], off)
        for order, off in enumerate(side * far for far in (6.5, 10.0, 14.0) for side in (-1, 1))
    )
    side = math.copysign(1, offset)
    last: dict[float, float] = {}
    for level in in_rows(spans):
        for span in level:
            one, other = point(span.low, offset), point(span.high, offset)
            view.dimension(one, other, None)
            view.label(span.text, spots := close_to(one, other, 0.55, (int(side), -int(side))))
            view.keep_free(span.text, spots)
            last |= {round(span.low, 3): offset, round(span.high, 3): offset}
        sizes = [label_size(span.text) for span in level]
        across = polar((0, 0), 1, angle + 90)
        offset += side * (
            1.8 + max(abs(across[0]) * width + abs(across[1]) * height for width, height in sizes)
        )
    for on, far in last.items():
        view.line(point(on, 1.8 * side), point(on, far + side), pen=THIN)
