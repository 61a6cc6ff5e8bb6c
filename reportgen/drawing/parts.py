"""The parts that figures of mechanisms are built from. A string is a symbol."""

import math
from collections.abc import Iterable
from dataclasses import replace

from reportgen.drawing.canvas import MEDIUM, RED, THICK, THIN, Canvas
from reportgen.drawing.geometry import between, heading, polar
from reportgen.drawing.labels import ALL_ROUND, BELOW, Spot, along, around
from reportgen.maths.boxes import Box, Glyphs, Styled
from reportgen.model.drawing import BLACK, WHITE, Pen, Point

ROPE = Pen(width=0.35)
FORCE = Pen(RED, 0.5)
CONSTRUCTION = Pen(width=0.15, dash="dashed")


def tint(colour: str, strength: float = 0.09) -> str:
    """A pale shade of the colour, for a fill."""
    channels = (int(colour[at : at + 2], 16) for at in (1, 3, 5))
    return "#" + "".join(f"{round(255 - strength * (255 - channel)):02x}" for channel in channels)


def outline(colour: str) -> Pen:
    return replace(THICK, colour=colour)


def member(canvas: Canvas, number: str, spots: Iterable[Spot] | Spot, colour: str = BLACK) -> None:
    """The number of a member, in bold."""
    canvas.label(Styled("bold", Glyphs("number", number)), spots, colour)


def beside(centre: Point, radius: float, angle: float) -> list[Spot]:
    """Spots outside a circle, near this angle."""
    return [
        Spot(polar(centre, radius, angle + turn), angle + turn) for turn in (0, 12, -12, 24, -24, 36, -36)
    ]


def body(canvas: Canvas, *corners: Point, colour: str) -> None:
    canvas.polygon(*corners, pen=outline(colour), fill=tint(colour))


def point(canvas: Canvas, at: Point, name: str, *angles: float) -> None:
    canvas.dot(at)
    canvas.label(name, around(at, angles or ALL_ROUND))


def instant_centre(canvas: Canvas, at: Point, name: Box | str, *angles: float) -> None:
    canvas.circle(at, 1.0, MEDIUM, WHITE)
    canvas.dot(at, 0.4)
    canvas.label(name, around(at, angles, 1.5))


def wheel(canvas: Canvas, centre: Point, *radii: float, colour: str) -> None:
    """Draws a wheel with one step for each radius. The smaller lie in front."""
    for depth, size in enumerate(sorted(radii, reverse=True), 1):
        canvas.circle(centre, size, outline(colour), tint(colour, 0.08 * depth))


def hinge(canvas: Canvas, at: Point) -> None:
    canvas.circle(at, 0.8, MEDIUM, WHITE)


def pin(canvas: Canvas, at: Point, towards: float = BELOW, height: float = 3.0) -> None:
    """A hinge on a bracket of the frame."""
    foot = polar(at, height, towards)
    canvas.polygon(at, polar(foot, 1.6, towards - 90), polar(foot, 1.6, towards + 90), pen=MEDIUM, fill=WHITE)
    canvas.ground(polar(foot, 2.4, towards - 90), polar(foot, 2.4, towards + 90), MEDIUM, 1.0, 0.95)
    hinge(canvas, at)


def bearing(canvas: Canvas, at: Point, axis: float) -> None:
    for side in (axis, axis + 180):
        middle = polar(at, 1.0, side - 90)
        canvas.ground(polar(middle, -2.2, side), polar(middle, 2.2, side), MEDIUM, 1.1, 1.1)


def rope(canvas: Canvas, *points: Point) -> None:
    canvas.line(*points, pen=ROPE)


def load(canvas: Canvas, top: Point, name: str, colour: str, width: float = 9.0, height: float = 7.0) -> None:
    """Draws a block that hangs from `top`, with a member's number or a symbol on it."""
    x, y = top
    canvas.rectangle((x - width / 2, y), (x + width / 2, y - height), outline(colour), tint(colour))
    middle = Spot((x, y - height / 2))
    if name.isdigit():
        member(canvas, name, middle, colour)
    else:
        canvas.label(name, middle)


def lever(canvas: Canvas, start: Point, end: Point, colour: str, thickness: float = 2.2) -> None:
    angle, half = heading(start, end), thickness / 2
    ends = polar(start, -1.5, angle), polar(end, 1.5, angle)
    corners = [polar(ends[at], side * half, angle + 90) for at, side in ((0, 1), (1, 1), (1, -1), (0, -1))]
    body(canvas, *corners, colour=colour)


def cone(
    canvas: Canvas, apex: Point, axis: float, height: float, size: float, colour: str, face: float
) -> None:
    """A bevel gear from the side. `face` is the share of its pitch cone that it takes up."""
    base = polar(apex, height, axis)
    one, other = polar(base, size, axis + 90), polar(base, size, axis - 90)
    body(canvas, one, other, between(other, apex, face), between(one, apex, face), colour=colour)


def radius(canvas: Canvas, centre: Point, size: float, angle: float, name: str, out: float = 0.0) -> None:
    """An arrow to the rim. Its label stands beside it, or at the end of a leader that runs on by `out`."""
    start, tip = polar(centre, 0.8, angle), polar(centre, size, angle)
    canvas.arrow(start, tip, THIN, 2.0)
    if out or size < 10:
        end = polar(tip, out or 2.0, angle)
        canvas.line(tip, end, pen=THIN)
        canvas.label(name, around(end, (angle, angle + 45, angle - 45), 0.5))
    else:
        shares = (0.62, 0.7, 0.54, 0.76, 0.46)
        spots = [
            Spot(between(centre, tip, share), angle + side, 0.5) for share in shares for side in (90, -90)
        ]
        canvas.label(name, [*spots, *around(tip, (angle,))])


def turning(canvas: Canvas, centre: Point, size: float, middle: float, sense: int, name: Box | str) -> None:
    """A curved arrow outside a wheel. Sense 1 is anticlockwise."""
    reach = size + 2.4
    half = sense * min(32.0, math.degrees(5.5 / reach))
    canvas.arc_arrow(centre, reach, middle - half, middle + half)
    canvas.label(name, beside(centre, reach, middle))


def spin(canvas: Canvas, at: Point, near_side: float, name: Box | str, *angles: float) -> None:
    """An arrow across a shaft that lies in the page. It points the way that the near side moves."""
    centre = polar(at, 6.0, near_side - 90)
    canvas.arc_arrow(centre, 6.0, near_side + 90 + 34, near_side + 90 - 42, head=2.1)
    canvas.label(name, [spot for angle in angles for spot in around(polar(at, 3.8, angle), (angle,))])


def motion(canvas: Canvas, start: Point, angle: float, name: Box | str, side: int, length: float = 9) -> None:
    """A straight arrow beside a member, with its label on the left (1) or on the right (-1)."""
    tip = polar(start, length, angle)
    canvas.arrow(start, tip)
    canvas.label(name, along(start, tip, sides=(side, -side)))


def force(
    canvas: Canvas, start: Point, tip: Point, name: str, *, pushes: bool = False, side: int = 0
) -> None:
    """Draws a force that acts at `start`, or at `tip` if it pushes, with its label at the free end."""
    canvas.arrow(start, tip, FORCE, 3.0)
    end, angle = (start, heading(tip, start)) if pushes else (tip, heading(start, tip))
    aside = list(around(polar(end, -1.5, angle), (angle + 90 * side,), 1.1)) if side else []
    canvas.label(name, [*aside, *around(end, (angle, angle + 90, angle - 90))], RED)


def angle_mark(canvas: Canvas, corner: Point, size: float, start: float, end: float, name: str) -> None:
    middle = (start + end) / 2
    canvas.arc_arrow(corner, size, middle, start, THIN, 1.7)
    canvas.arc_arrow(corner, size, middle, end, THIN, 1.7)
    canvas.label(name, beside(corner, size, middle))


def velocities(canvas: Canvas, towards: float, *arrows: tuple[Point, float, str | None]) -> None:
    """Velocities of points on one line of a body, each a foot, a signed length and a label.

    A thin line joins the first tip to the last, so the instant centre is given as a length of 0.
    """
    tips = [polar(foot, length, towards) for foot, length, _ in arrows]
    canvas.line(arrows[0][0], arrows[-1][0], pen=THIN)
    canvas.line(tips[0], tips[-1], pen=replace(THIN, colour=RED, width=0.2))
    for (foot, length, name), tip in zip(arrows, tips, strict=True):
        if abs(length) > 0.5:
            canvas.arrow(foot, tip, replace(FORCE, width=0.4))
        if name:
            angle = towards if length >= 0 else towards + 180
            canvas.label(name, around(tip, (angle, angle + 40, angle - 40, angle + 90, angle - 90)), RED)
