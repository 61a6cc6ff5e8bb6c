"""The signs of structures: members, supports and loads. `towards` is the way from a point to the frame."""

import math
from collections.abc import Sequence
from dataclasses import replace

from reportgen.drawing import parts
from reportgen.drawing.canvas import MEDIUM, RED, THICK, THIN, Canvas
from reportgen.drawing.geometry import arc_points, between, heading, polar
from reportgen.drawing.labels import ABOVE, RIGHT, Spot
from reportgen.maths.boxes import Glyphs
from reportgen.model.drawing import BLACK, WHITE, Pen, Point

HALF_WIDTH = 1.1  # of a link
BAR = Pen(width=0.6)
SPREAD = Pen(RED, 0.25)
Segment = tuple[Point, Point]


def links(canvas: Canvas, segments: Sequence[Segment], colour: str) -> None:
    """Straight pieces with round ends, which merge into one body where they meet."""
    ends = dict.fromkeys(end for segment in segments for end in segment)
    for paint, half in (
        (colour, HALF_WIDTH + THICK.width / 2),
        (parts.tint(colour), HALF_WIDTH - THICK.width / 2),
    ):
        for end in ends:
            canvas.dot(end, half, paint)
        for segment in segments:
            canvas.line(*segment, pen=Pen(paint, 2 * half))


def block_corners(centre: Point, along: float, length: float, height: float) -> list[Point]:
    signs = ((1, 1), (-1, 1), (-1, -1), (1, -1))
    return [polar(polar(centre, x * length / 2, along), y * height / 2, along + 90) for x, y in signs]


def surface(canvas: Canvas, middle: Point, towards: float, half: float, pen: Pen = THICK) -> None:
    canvas.ground(polar(middle, half, towards - 90), polar(middle, half, towards + 90), pen)


def roller(canvas: Canvas, at: Point, towards: float, height: float = 3.6) -> Point:
    """A bracket on two wheels. Returns the middle of the surface that they run on."""
    foot = polar(at, height, towards)
    canvas.polygon(at, polar(foot, 2, towards - 90), polar(foot, 2, towards + 90), pen=MEDIUM, fill=WHITE)
    for side in (-1.15, 1.15):
        canvas.circle(
            polar(polar(foot, side, towards + 90), 0.7, towards), 0.6, replace(THIN, width=0.2), WHITE
        )
    parts.hinge(canvas, at)
    return polar(foot, 1.4, towards)


def clamp(canvas: Canvas, at: Point, towards: float) -> None:
    """Draws a fixed support, whose wall hides the end of the member."""
    canvas.polygon(*block_corners(polar(at, 0.9, towards), towards, 1.8, 4), pen=None, fill=WHITE)
    surface(canvas, at, towards, 5)


def fixed_drum(canvas: Canvas, centre: Point, radius: float, *, is_hollow: bool) -> None:
    canvas.circle(centre, radius)
    depth, count = min(1.6, radius / 2), max(8, round(radius * 4.2))
    for angle in (360 * n / count for n in range(count)):
        foot = polar(centre, radius, angle)
        canvas.line(foot, polar(foot, depth, angle + (40 if is_hollow else 140)), pen=THIN)


def mass_centre(canvas: Canvas, at: Point) -> None:
    canvas.circle(at, 1.0, replace(THIN, width=0.2), WHITE)
    for start in (0, 180):
        canvas.polygon(at, *arc_points(at, 1.0, start, start + 90), pen=None, fill=BLACK)


def spread(canvas: Canvas, feet: Segment, tops: Segment) -> None:
    """A distributed load: arrows from the line through the tops to that through the feet."""
    count = max(2, round(math.dist(*feet) / 3.4))
    canvas.line(*tops, pen=SPREAD)
    for n in range(count + 1):
        top, foot = between(*tops, n / count), between(*feet, n / count)
        if math.dist(top, foot) > 1.4:
            canvas.arrow(top, foot, SPREAD, 1.8)


def axial_spread(canvas: Canvas, start: Point, end: Point) -> None:
    """A load along a member: arrows head to tail."""
    count = max(2, round(math.dist(start, end) / 5))
    for n in range(count):
        tip = between(start, end, (n + 1) / count)
        canvas.arrow(polar(between(start, end, n / count), 0.8, heading(start, end)), tip, SPREAD, 1.8)


def senses(canvas: Canvas, corner: Point, *, with_rotation: bool) -> None:
    """The axes, and the positive sense of rotation between them. It takes a square of 11 mm."""
    for angle, name in ((RIGHT, "x"), (ABOVE, "y")):
        canvas.arrow(corner, polar(corner, 8, angle), THIN, 1.8)
        canvas.label(name, Spot(polar(corner, 8, angle), angle, 0.6), points=8.5)
    if with_rotation:
        canvas.arc_arrow(corner, 4.6, 10, 82, THIN, 1.6)
        canvas.label(Glyphs("text", "+"), Spot(polar(corner, 4.6, 45), 45, 0.3), points=7.5)
