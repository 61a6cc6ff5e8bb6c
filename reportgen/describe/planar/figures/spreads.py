"""Draws distributed loads."""

import math
from collections.abc import Sequence

from reportgen.describe.planar.figures import outlines
from reportgen.describe.planar.figures.angles import mark_direction
from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.statics.loads import DistributedLoad
from reportgen.drawing import signs
from reportgen.drawing.canvas import RED
from reportgen.drawing.geometry import between, heading, polar
from reportgen.drawing.labels import along, around
from reportgen.maths.tree import ZERO
from reportgen.model.drawing import Pen

_HIGHEST_LOAD = 7.0
_REPLACED = Pen("#707070", 0.15, "dashed")


def draw_distributed_loads(
    view: View, loads: Sequence[DistributedLoad], *, are_replaced: bool = False
) -> None:
    """Draws the loads as rows of arrows.

    Loads on one stretch stand on each other. Of those that resultants replace, only the outline shows.
    """
    sizes = [abs(view.number(part)) for load in loads for part in (load.first, load.last)]
    drawn: list[tuple[signs.Segment, DistributedLoad, float]] = []
    for load in loads:
        line, angle = (view.at(load.start), view.at(load.end)), view.heading(load.direction)
        ends = [view.number(part) for part in (load.first, load.last)]
        largest = max(ends, key=abs)
        height = _HIGHEST_LOAD * max(abs(largest) / (max(sizes) or 1), 0.5)
        across = math.sin(math.radians(angle - heading(*line)))
        under = [
            top
            for other, earlier, top in drawn
            if earlier.direction == load.direction and _overlap(line, other)
        ]
        lift = max(under, default=(signs.HALF_WIDTH + 0.25) / max(abs(across), 0.3))
        if abs(across) < 0.15:
            _axial(view, load, line, angle, are_replaced)
            continue
        if len({row.row for row in loads}) == 1:
            largest, height = math.copysign(max(sizes), largest), _HIGHEST_LOAD
        feet = (polar(line[0], -lift, angle), polar(line[1], -lift, angle))
        first, last = (
            polar(foot, -height * end / (largest or 1), angle) for foot, end in zip(feet, ends, strict=True)
        )
        drawn.append((line, load, lift + height + 0.6))
        if are_replaced:
            view.line(feet[0], first, last, feet[1], pen=_REPLACED)
        else:
            signs.spread(view, feet, (first, last))
            _letter(view, load, (first, last), angle + 180)
            if load.start == load.row.start and abs(across) < 0.9999:
                mark_direction(view, load.direction, [(foot, angle + 180, height) for foot in feet])


def _overlap(one: signs.Segment, other: signs.Segment) -> bool:
    inner = [(between(*a, share), b) for a, b in ((one, other), (other, one)) for share in (0.03, 0.5, 0.97)]
    return any(outlines.lies_on(point, [segment]) for point, segment in inner)


def _axial(view: View, load: DistributedLoad, line: signs.Segment, angle: float, is_replaced: bool) -> None:
    """Draws a load that acts along its line."""
    if not is_replaced:
        start, end = sorted(
            (polar(at, 2.6, angle + 90) for at in line),
            key=lambda at: math.dist(at, polar(line[0], -1e4, angle)),
        )
        signs.axial_spread(view, start, end)
        _letter(view, load, (polar(line[0], 3, angle + 90), polar(line[1], 3, angle + 90)), angle + 90)


def _letter(view: View, load: DistributedLoad, tops: signs.Segment, outward: float) -> None:
    """Labels the load with its intensity: once if it is uniform, and else at each end."""
    row = load.row
    if row.first == row.last:
        if load.start == row.start:
            spots = [spot._replace(angle=outward) for spot in along(*tops, 0.7, (1,))]
            view.label(view.box(row.first), spots, RED)
            view.room.reserve([polar(between(*tops), 2, outward)], 3)
        return
    for size, top, is_end in (
        (row.first, tops[0], load.start == row.start),
        (row.last, tops[1], load.end == row.end),
    ):
        if is_end and size != ZERO:
            view.label(
                view.box(size),
                around(top, (outward, outward + 45, outward - 45, outward + 90, outward - 90)),
                RED,
            )
