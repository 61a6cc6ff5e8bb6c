"""Draws the ropes, and where they lie on wheels."""

import math

from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.geometry.ropes import End, Stretch, bends
from reportgen.drawing import parts
from reportgen.drawing.geometry import arc_points, heading, polar
from reportgen.drawing.signs import Segment
from reportgen.model.drawing import Point

_WOUND = 70.0  # degrees of rope that show on a drum


def touching(view: View, end: End) -> Point:
    """Where the rope touches its wheel or its point, on the page."""
    return view.place(view.structure.points[end.point] + end.shift)


def visible(view: View, stretch: Stretch) -> Segment:
    """The part of a straight length that shows. It ends at the faces of blocks."""
    start, end = touching(view, stretch.start), touching(view, stretch.end)
    direction = heading(start, end)
    first, last = (
        view.reach(e.point, direction) if e.point in view.blocks and not e.shift else 0
        for e in (stretch.start, stretch.end)
    )
    return polar(start, first, direction), polar(end, -last, direction)


def draw_rope(view: View, stretches: list[Stretch]) -> None:
    """Draws the rope's straight stretches, and its arcs round the wheels."""
    for stretch in stretches:
        parts.rope(view, *visible(view, stretch))
    for before, after in bends(stretches):
        if before.end.stop.sense:
            parts.rope(view, *wrapped(view, before, after))
    if not stretches[0].rope.is_belt:
        for end, onward in ((stretches[0].start, -1), (stretches[-1].end, 1)):
            if end.stop.sense:
                centre, at = view.at(end.point), touching(view, end)
                start = heading(centre, at)
                parts.rope(
                    view,
                    *arc_points(
                        centre, math.dist(centre, at) or 1, start, start + _WOUND * onward * end.stop.sense
                    ),
                )


def wrap_of(view: View, before: Stretch, after: Stretch) -> tuple[float, float]:
    """Where the rope meets the wheel between two of its lengths, and how far it goes round anticlockwise."""
    centre, sense = view.at(before.end.point), before.end.stop.sense or 1
    start = heading(centre, touching(view, before.end))
    return start, (heading(centre, touching(view, after.start)) - start) * sense % 360 * sense


def wrapped(view: View, before: Stretch, after: Stretch) -> tuple[Point, ...]:
    """The points of the arc in which the rope lies on a wheel."""
    centre, (start, turn) = view.at(before.end.point), wrap_of(view, before, after)
    return arc_points(centre, math.dist(centre, touching(view, before.end)) or 1, start, start + turn)
