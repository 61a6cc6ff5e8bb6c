"""The signs for what holds the structure: pins, clamps, rollers, surfaces, sliders and the ties of ropes."""

import math
from dataclasses import replace

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures.angles import mark_direction
from reportgen.describe.planar.figures.bodies import touching
from reportgen.describe.planar.figures.view import Block, View
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.polynomial import Vector, angles_in, poly, unit_vector
from reportgen.drawing import parts, signs
from reportgen.drawing.canvas import MEDIUM, THICK
from reportgen.drawing.geometry import heading, polar
from reportgen.drawing.labels import ABOVE, BELOW, LEFT, RIGHT, Spot
from reportgen.maths.tree import ZERO, Sym
from reportgen.model.drawing import WHITE, Pen, Point

SLIP = Pen(width=0.25, dash="dotted")
_SLIDER = (7.0, 4.4)


def draw_supports(view: View, *, with_data: bool) -> None:
    """`with_data` adds the angles of slopes, the coefficients of friction and the senses of slip."""
    for row in view.subject.supports:
        if row.surface and row.on != FRAME:
            _on_body(view, row, with_data)
        elif row.surface:
            _on_frame(view, row, with_data)
    for contact in view.structure.all(typed.Rolls):
        if contact.on == FRAME:
            _track(view, contact, with_data)
    for row in view.subject.supports:
        if not row.surface:
            (_clamp if row.holds_rotation else _pin)(view, row.point)
    _ties(view)


def _footprint(at: Point, towards: float) -> list[Point]:
    foot = polar(at, 5, towards)
    return [polar(at, 2.6, towards), foot, polar(foot, 3, towards + 90), polar(foot, 3, towards - 90)]


def _pin(view: View, point: str) -> None:
    at, rim = view.at(point), view.rim(point)
    sides = ((0.0, BELOW), (2.5, LEFT), (2.5, RIGHT), (2.0, ABOVE))
    towards = BELOW if rim > 5 else view.freest((cost, _footprint(at, side), side) for cost, side in sides)
    parts.pin(view, at, towards, 2.8 if 0 < rim < 9 else 4.0)


def _clamp(view: View, point: str) -> None:
    at, member = view.at(point), view.structure.members[view.structure.host(point)]
    segments = view.segments.get(member.name, [])
    sides = [heading(other, end) for pair in segments for end, other in (pair, pair[::-1]) if end == at]
    options = [*((0.0, side) for side in sides), *((1.0, side) for side in (BELOW, LEFT, RIGHT, ABOVE))]
    signs.clamp(view, at, view.freest((cost, _footprint(at, side), side) for cost, side in options))


def _pressed_side(view: View, row: typed.Support) -> float | None:
    """Where the other surface lies, if the normal force is taken as a size."""
    forces, held = view.subject.forces, view.structure.held(row)
    for action in forces.actions:
        is_size = isinstance(action.size, Sym) and action.size.name in forces.sizes
        if action.row == row and action.kind == "normal" and action.way and is_size:
            return view.heading(action.way) + (180 if action.member == held else 0)
    return None


def _free_side(view: View, row: typed.Support, along: float) -> float:
    """Below, or else away from the body."""
    at, held = view.at(row.point), view.structure.held(row)
    places = [view.at(point) for point in view.structure.points if held in view.structure.owners[point]]
    places = places if len(places) > 1 else [view.at(point) for point in view.structure.points]
    middle = (sum(x for x, _ in places) / len(places), sum(y for _, y in places) / len(places))

    def handicap(side: float) -> float:
        is_inward = math.dist(polar(at, 1, side), middle) < math.dist(polar(at, -1, side), middle) - 0.01
        return 3 * math.sin(math.radians(side)) + 2 * is_inward

    return view.freest((handicap(side), _footprint(at, side), side) for side in (along - 90, along + 90))


def _on_frame(view: View, row: typed.Support, with_data: bool) -> None:
    assert row.surface
    subject, structure, point = view.subject, view.structure, row.point
    at, along, held = view.at(point), view.bearing(row.surface), structure.held(row)
    own = [other for other in subject.supports if structure.held(other) == held]
    is_solid = structure.members[held].kind == "rigid" and held not in view.segments
    is_alone = len(structure.owners[point]) == 1 and not any(
        a.point == point and a.kind == "bar" for a in subject.forces.actions
    )
    rubs = any(other.friction for other in own)
    leans = (
        all(other.surface for other in own) and not subject.study.velocities and not structure.all(typed.Beam)
    )
    leans = leans and any(
        other.surface and abs(view.bearing(other.surface) - along) % 180 > 1 for other in own
    )
    touches = is_alone and not row.holds_rotation and (rubs or is_solid or leans or point in view.blocks)
    pressed = _pressed_side(view, row) if touches else None
    side = _free_side(view, row, along) if pressed is None else pressed
    slides = row.holds_rotation or (subject.is_mechanism and not subject.is_bent)
    if point not in view.blocks and not touches and not slides:
        middle, half = signs.roller(view, at, side), 3.4
    else:
        if point not in view.blocks and not touches:
            slider(view, point, along)
        depth = 0.0 if is_solid and touches and not view.rim(point) else view.depth(point, side)
        middle = polar(at, depth, side)
        half = view.blocks[point].length / 2 + 5 if point in view.blocks else 7.0
        if row.holds_rotation:
            signs.surface(view, polar(at, -depth, side), side + 180, half - 3)
    way = unit_vector(poly(row.surface.angle)) if with_data and row.surface.angle else None
    _surface(view, middle, side, half, way)
    if with_data:
        _friction(view, row, polar(middle, 1.6, side), side)


def _surface(view: View, middle: Point, side: float, half: float, way: Vector | None) -> None:
    """A slope runs on downhill, to where its angle is marked."""
    pen = THICK if half > 4 else MEDIUM
    if way is None or not angles_in(way.x):
        signs.surface(view, middle, side, half, pen)
        return
    uphill = max(side + 90, side - 90, key=lambda angle: math.sin(math.radians(angle)))
    if half < 4:
        signs.surface(view, middle, side, half, pen)
        mark_direction(view, way, [(middle, uphill, half), (middle, uphill + 180, half)])
        return
    signs.surface(view, polar(middle, -5, uphill), side, half + 9, pen)
    mark_direction(view, way, [(polar(middle, -half - 14, uphill), uphill, 2 * half + 18)])


def slider(view: View, point: str, along: float) -> None:
    view.blocks[point] = block = Block(along, *_SLIDER)
    view.polygon(*signs.block_corners(view.at(point), *block), pen=replace(THICK, width=0.4), fill=WHITE)


def _on_body(view: View, row: typed.Support, with_data: bool) -> None:
    """A fixed peg, a shoe on a drum, or a collar on a rod."""
    assert row.surface
    at, along, held = view.at(row.point), view.bearing(row.surface), view.structure.held(row)
    pressed = _pressed_side(view, row)
    side = _free_side(view, row, along) if pressed is None else pressed + 180
    if held == FRAME and not row.holds_rotation:
        parts.pin(view, polar(at, signs.HALF_WIDTH + 1, side), side)
    elif row.on not in view.segments and row.point not in view.blocks:
        centre = view.at(view.structure.members[row.on].centre)
        side = max(along + 90, along - 90, key=lambda angle: math.dist(polar(at, 1, angle), centre))
        if held in view.segments:
            corners = signs.block_corners(polar(at, 1.1, side), along, 8, 2.2)
            view.polygon(
                *corners,
                pen=parts.outline(view.subject.colours[held]),
                fill=parts.tint(view.subject.colours[held], 0.35),
            )
        side += 180
    elif row.point not in view.blocks:
        slider(view, row.point, along)
        if held == FRAME:
            signs.surface(view, polar(at, _SLIDER[1] / 2, side), side, _SLIDER[0] / 2)
    elif row.on not in view.segments:
        side += 180
    if with_data:
        _friction(view, row, polar(at, view.depth(row.point, side), side), side)


def _friction(view: View, row: typed.Support, at: Point, side: float) -> None:
    if row.surface and row.friction and row.friction != ZERO:
        along = view.bearing(row.surface)
        spots = [
            Spot(polar(at, shift, along), side, gap) for gap in (0.7, 1.6) for shift in (0, 3, -3, 6, -6)
        ]
        view.label(view.box(row.friction), spots)
        view.room.reserve([polar(at, 2, side)], 3)
        lift = view.depth(row.point, side + 180) + 1.5
        starts = [
            polar(polar(view.at(row.point), -up, side), on, along)
            for up in (lift, lift + 2.5)
            for on in (-4, 3, -11)
        ]
        start = view.freest(
            (at / 4, [start, polar(start, 8, along)], start) for at, start in enumerate(starts)
        )
        view.arrow(start, polar(start, 8, along), SLIP, 1.8)


def _track(view: View, row: typed.Rolls, with_data: bool) -> None:
    wheel, at = view.structure.wheels[row.wheel], view.at(row.point)
    slant = view.subject.slant(view.subject.geometry.line(row.point, wheel.centre))
    way = unit_vector(slant[0]).turned if slant and with_data else None
    _surface(view, at, heading(view.at(wheel.centre), at), max(view.rim(wheel.centre), 9.0) + 2, way)


def _ties(view: View) -> None:
    """Where a rope ends on the frame, or runs through an eye on it."""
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
