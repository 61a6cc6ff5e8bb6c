"""The signs for what holds the structure: pins, clamps, rollers, surfaces, sliders and the ties of ropes."""

import math
from dataclasses import replace
from typing import NamedTuple

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures.angles import mark_direction
from reportgen.describe.planar.figures.ropes import touching
from reportgen.describe.planar.figures.shapes import off_drum
from reportgen.describe.planar.figures.view import BlockOutline, View
from reportgen.describe.planar.geometry.vector import Vector, unit_vector
from reportgen.describe.planar.mechanism import FRAME
from reportgen.drawing import parts, signs
from reportgen.drawing.canvas import MEDIUM, THICK
from reportgen.drawing.geometry import distance_along, heading, polar
from reportgen.drawing.labels import ABOVE, BELOW, LEFT, RIGHT, Spot
from reportgen.maths.poly import angles_in, poly
from reportgen.maths.tree import ZERO, Sym
from reportgen.model.drawing import WHITE, Pen, Point

SLIP = Pen(width=0.25, dash="dotted")
_SLIDER = (7.0, 4.4)


class Contact(NamedTuple):
    """Where a roller or a guide has been drawn: the middle of its surface, and the way into that."""

    row: typed.Support
    at: Point
    side: float


def draw_supports(view: View, *, with_angles: bool) -> list[Contact]:
    """Draws all supports and ties, and returns where each roller and guide touches its surface."""
    contacts = [
        (_on_frame if row.on == FRAME else _on_body)(view, row, with_angles)
        for row in view.subject.supports
        if row.surface
    ]
    for rolls in view.structure.all(typed.Rolls):
        if rolls.on == FRAME:
            _track(view, rolls, with_angles)
    for row in view.subject.supports:
        if not row.surface:
            (_clamp if row.holds_rotation else _pin)(view, row.point)
    _ties(view)
    return contacts


def _footprint(at: Point, towards: float) -> list[Point]:
    """The path that a support's sign would take on this side."""
    foot = polar(at, 5, towards)
    return [polar(at, 2.6, towards), foot, polar(foot, 3, towards + 90), polar(foot, 3, towards - 90)]


def _pin(view: View, point: str) -> None:
    at, rim = view.at(point), view.rim(point)
    sides = ((0.0, BELOW), (1.6, LEFT), (1.6, RIGHT), (1.4, ABOVE))
    towards = (
        BELOW if rim > 5 else view.least_crowded((cost, _footprint(at, side), side) for cost, side in sides)
    )
    parts.pin(view, at, towards, 2.8 if 0 < rim < 9 else 4.0)


def _clamp(view: View, point: str) -> None:
    at, member = view.at(point), view.structure.members[view.structure.host(point)]
    segments = view.segments.get(member.name, [])
    sides = [heading(other, end) for pair in segments for end, other in (pair, pair[::-1]) if end == at]
    options = [*((0.0, side) for side in sides), *((1.0, side) for side in (BELOW, LEFT, RIGHT, ABOVE))]
    signs.clamp(view, at, view.least_crowded((cost, _footprint(at, side), side) for cost, side in options))


def _pressed_side(view: View, row: typed.Support) -> float | None:
    """The side on which the other surface lies, if the normal force is drawn as it acts."""
    forces, held = view.subject.forces, view.structure.held(row)
    for action in forces.actions:
        is_size = isinstance(action.magnitude, Sym) and action.magnitude.name in forces.magnitudes
        if action.row == row and action.kind == "normal" and action.direction and is_size:
            return view.heading(action.direction) + (180 if action.member == held else 0)
    return None


def _free_side(view: View, row: typed.Support, along: float) -> float:
    """The side on which to draw the surface: below, or else away from the body."""
    at, held = view.at(row.point), view.structure.held(row)
    places = [view.at(point) for point in view.structure.points if held in view.structure.owners[point]]
    places = places if len(places) > 1 else [view.at(point) for point in view.structure.points]
    middle = (sum(x for x, _ in places) / len(places), sum(y for _, y in places) / len(places))

    def handicap(side: float) -> float:
        is_inward = math.dist(polar(at, 1, side), middle) < math.dist(polar(at, -1, side), middle) - 0.01
        return 3 * math.sin(math.radians(side)) + 2 * is_inward

    sides = (along - 90, along + 90)
    return view.least_crowded(
        (handicap(side), _footprint(polar(at, view.depth(row.point, side) - 1.3, side), side), side)
        for side in sides
    )


def _is_solid(view: View, member: str) -> bool:
    return view.structure.members[member].kind == "rigid" and member not in view.segments


def _touches(view: View, row: typed.Support) -> bool:
    """Whether the body simply rests on the surface, as a ladder or a crate does."""
    subject, structure, held = view.subject, view.structure, view.structure.held(row)
    has_bar = any(row.point in (bar.start, bar.end) for bar in structure.all(typed.Bar))
    if has_bar or len(structure.owners[row.point]) > 1 or row.holds_rotation:
        return False
    own = [other for other in subject.supports if structure.held(other) == held]
    slopes = {round(view.bearing(other.surface)) % 180 for other in own if other.surface}
    leans = (
        len(slopes) > 1
        and all(other.surface for other in own)
        and not (subject.analysis.velocities or subject.has_beam_or_distributed_load)
    )
    return leans or any(other.friction for other in own) or _is_solid(view, held) or row.point in view.blocks


def _on_frame(view: View, row: typed.Support, with_angles: bool) -> Contact:
    """Draws a roller, a slider or a plain contact on the frame."""
    assert row.surface
    at, along, touches = view.at(row.point), view.bearing(row.surface), _touches(view, row)
    pressed = _pressed_side(view, row) if touches else None
    side = _free_side(view, row, along) if pressed is None else pressed
    if row.point in view.blocks or touches or _is_slider(view, row):
        middle, half = _sliding_contact(view, row, along, side, touches=touches)
    else:
        middle, half = signs.roller(view, at, side), 3.4
    direction = unit_vector(poly(row.surface.angle)) if with_angles and row.surface.angle else None
    first, *others = _on_one_floor(view, row) if touches else [row]
    if row == first:
        reaches = [distance_along(at, view.at(other.point), along) for other in (first, *others)]
        centre = polar(middle, (min(reaches) + max(reaches)) / 2, along)
        _surface(view, centre, side, half + (max(reaches) - min(reaches)) / 2, direction)
    return Contact(row, polar(middle, 1.6, side), side)


def _is_slider(view: View, row: typed.Support) -> bool:
    """Whether the support is drawn as a slider: a guide is, and so is a roller in a mechanism."""
    subject = view.subject
    is_linkage = len(view.structure.members) > 1 or bool(subject.analysis.velocities)
    return row.holds_rotation or (
        subject.is_mechanism and not subject.has_beam_or_distributed_load and is_linkage
    )


def _sliding_contact(
    view: View, row: typed.Support, along: float, side: float, *, touches: bool
) -> tuple[Point, float]:
    """Draws the slider, if one is needed, and returns the middle and the half length of its surface."""
    point, at = row.point, view.at(row.point)
    if point not in view.blocks and not touches:
        _slider(view, point, along)
    is_bare = not view.rim(point) and point not in view.blocks
    is_corner = touches and is_bare and _is_solid(view, view.structure.held(row))
    depth, half = 0.0 if is_corner else view.depth(point, side), 7.0
    if point in view.blocks:
        half = view.depth(point, along) + (4.5 if len(view.subject.supports_at(point)) == 1 else 0.5)
    if row.holds_rotation:
        signs.surface(view, polar(at, -depth, side), side + 180, half - 3)
    return polar(at, depth, side), half


def _is_same(side: float | None, other: float | None) -> bool:
    return side is None or other is None or round(side - other) % 360 == 0


def _on_one_floor(view: View, row: typed.Support) -> list[typed.Support]:
    """The contacts of its body that share its surface, itself among them."""
    assert row.surface
    along, held = view.bearing(row.surface), view.structure.held(row)
    return [
        other
        for other in view.subject.supports
        if other.surface
        and other.on == FRAME
        and view.structure.held(other) == held
        and _touches(view, other)
        if round(view.bearing(other.surface) - along) % 180 == 0
        if _is_same(_pressed_side(view, row), _pressed_side(view, other))
        if abs(distance_along(view.at(row.point), view.at(other.point), along + 90)) < 0.1
    ]


def _surface(view: View, middle: Point, side: float, half: float, direction: Vector | None) -> None:
    """Draws a hatched surface. A slope runs on downhill, to where its angle is marked."""
    pen = THICK if half > 4 else MEDIUM
    if direction is None or not angles_in(direction.x):
        signs.surface(view, middle, side, half, pen)
        return
    uphill = max(side + 90, side - 90, key=lambda angle: math.sin(math.radians(angle)))
    if half < 4:
        signs.surface(view, middle, side, half, pen)
        mark_direction(view, direction, [(middle, uphill, half), (middle, uphill + 180, half)])
        return
    signs.surface(view, polar(middle, -6, uphill), side, half + 9, pen)
    mark_direction(view, direction, [(polar(middle, -half - 15, uphill), uphill, 2 * half + 18)])


def _slider(view: View, point: str, along: float) -> None:
    view.blocks[point] = block = BlockOutline(along, *_SLIDER)
    view.polygon(*signs.block_corners(view.at(point), *block), pen=replace(THICK, width=0.4), fill=WHITE)


def _on_body(view: View, row: typed.Support, with_angles: bool) -> Contact:
    """Draws a fixed peg, a collar on a rod, or a plain contact such as a shoe's."""
    assert row.surface
    at, along, held = view.at(row.point), view.bearing(row.surface), view.structure.held(row)
    if row.on not in view.segments and held != FRAME:
        centre = view.at(view.structure.members[row.on].centre)
        side = min(along + 90, along - 90, key=lambda angle: math.dist(polar(at, 1, angle), centre))
        middle = polar(at, view.depth(row.point, side) if row.point in view.blocks else 0, side)
    else:
        pressed = _pressed_side(view, row)
        side = _free_side(view, row, along) if pressed is None else pressed + 180
        if held == FRAME and not row.holds_rotation:
            parts.pin(view, polar(at, 1 + signs.HALF_WIDTH * (row.on in view.segments), side), side)
        else:
            _slider(view, row.point, along)
        if held == FRAME and row.holds_rotation:
            signs.surface(view, polar(at, _SLIDER[1] / 2, side), side, _SLIDER[0] / 2)
        middle = polar(at, view.depth(row.point, side), side)
    if with_angles and row.surface.angle and row.point in view.blocks and row.on not in view.segments:
        ends = [(polar(middle, -11.7, direction), direction, 23.0) for direction in (along, along + 180)]
        mark_direction(view, unit_vector(poly(row.surface.angle)), ends)
    return Contact(row, middle, side)


def mark_friction(view: View, contact: Contact) -> None:
    """Draws the coefficient of friction, and the direction of sliding. Under a shoe, the drum moves."""
    row, at, side = contact
    if not row.surface or not row.friction or row.friction == ZERO:
        return
    along, point = view.bearing(row.surface), view.at(row.point)
    if row.on != FRAME and view.subject.wheels_of(row.on):
        along, starts = along + 180, [polar(polar(point, -3, off_drum(view, row)), 4, along)]
        at = polar(at, 3, side)
    else:
        lift = view.depth(row.point, side + 180) + 1.5
        starts = [
            polar(polar(point, -up, side), on, along) for up in (lift, lift + 2.5) for on in (-4, 3, -11, 7)
        ]
    start = view.least_crowded(
        (n / 4, [start, polar(start, 8, along)], start) for n, start in enumerate(starts)
    )
    view.arrow(start, polar(start, 8, along), SLIP, 1.8)
    uphill = max(along, along + 180, key=lambda angle: math.sin(math.radians(angle)))
    shifts = (4, 7, 0, -4) if math.sin(math.radians(uphill)) > 0.05 else (0, 3, -3, 6, -6)
    view.label(
        view.box(row.friction),
        [Spot(polar(at, on, uphill), side, gap) for gap in (0.7, 1.6) for on in shifts],
    )
    view.room.reserve([polar(polar(at, shifts[0], uphill), 2, side)], 3)


def _track(view: View, row: typed.Rolls, with_angles: bool) -> None:
    """Draws the ground that a wheel rolls on."""
    wheel, at = view.structure.wheels[row.wheel], view.at(row.point)
    slant = view.subject.slant(view.subject.geometry.line(row.point, wheel.centre))
    direction = unit_vector(slant[0]).turned if slant and with_angles else None
    _surface(view, at, heading(view.at(wheel.centre), at), max(view.rim(wheel.centre), 9.0) + 2, direction)


def _ties(view: View) -> None:
    """Draws where a rope ends on the frame, or runs through an eye on it."""
    held = {row.point for row in view.subject.supports}
    for stretches in view.subject.forces.stretches.values():
        for stretch in stretches:
            for end, other in ((stretch.start, stretch.end), (stretch.end, stretch.start)):
                if end.member != FRAME or end.stop.sense or end.point in held:
                    continue
                held.add(end.point)
                if end in (stretches[0].start, stretches[-1].end):
                    away = heading(touching(view, other), view.at(end.point))
                    side = ABOVE if math.sin(math.radians(away)) > 0.4 else 90 * round(away / 90)
                    signs.surface(view, view.at(end.point), side, 4)
                else:
                    _pin(view, end.point)
