"""Draws the members, the bars and the ropes."""

import math
from collections.abc import Collection, Iterable

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import Member
from reportgen.describe.planar.figures.ropes import draw_rope
from reportgen.describe.planar.figures.shapes import BLOCK, draw_body, tracks_of
from reportgen.describe.planar.figures.view import BlockOutline, View
from reportgen.describe.planar.mechanism import FRAME
from reportgen.drawing import parts, signs
from reportgen.drawing.geometry import heading, polar


def draw_members(view: View, names: Collection[str], *, with_ropes: bool) -> None:
    """Draws the members and the bars between them. Wheels lie at the back, and blocks in front."""
    structure = view.structure
    members = [structure.members[name] for name in names if name != FRAME]
    blocks = [member for member in members if is_block(view, member)]
    for member in blocks:
        surfaces = [row.surface for row in view.subject.supports_at(member.centre) if row.surface]
        view.blocks[member.centre] = BlockOutline(view.bearing(surfaces[0]) if surfaces else 0.0, *BLOCK)
    _draw_wheels(view, names)
    for member in members:
        if member.kind != "joint" and member not in blocks:
            draw_body(view, member)
    if with_ropes:
        for stretches in view.subject.forces.stretches.values():
            draw_rope(view, stretches)
    for member in blocks:
        _draw_block(view, member)
    for bar in structure.all(typed.Bar):
        if structure.host(bar.start) in names and structure.host(bar.end) in names:
            view.line(view.at(bar.start), view.at(bar.end), pen=signs.BAR)


def _draw_block(view: View, member: Member) -> None:
    """Draws the member as a block round its centre, with a link to each of its other points."""
    centre, colour = view.at(member.centre), view.subject.colours[member.name]
    for hook in (view.at(point) for point in member.points if point != member.centre):
        direction = heading(centre, hook)
        view.line(
            polar(centre, view.reach(member.centre, direction), direction), hook, pen=parts.outline(colour)
        )
    parts.body(view, *signs.block_corners(centre, *view.blocks[member.centre]), colour=colour)


def draw_points(view: View, points: Iterable[str]) -> None:
    """Draws a ring for a pin, the usual sign for a mass centre, and a dot for any other point."""
    structure, pinned = view.structure, _pinned_points(view)
    clamped = {row.point for row in view.subject.supports if row.holds_rotation and not row.surface}
    centres = {m.centre for m in structure.members.values() if m.mass and m.kind == "rigid"}
    for point in points:
        if point in pinned or len(structure.owners[point]) > 1:
            parts.hinge(view, view.at(point))
        elif point in centres and point not in view.blocks:
            signs.mass_centre(view, view.at(point))
        elif point not in clamped and point not in view.lettered:
            view.dot(view.at(point), 0.5)


def _pinned_points(view: View) -> set[str]:
    """The ends of bars, the pin supports, and the pins that join a link to its slider."""
    structure = view.structure
    pinned = {point for bar in structure.all(typed.Bar) for point in (bar.start, bar.end)}
    for row in (row for row in view.subject.supports if not row.holds_rotation):
        held = structure.held(row)
        is_link = held in view.segments and structure.members[held].kind == "rigid"
        if not row.surface or (row.point in view.blocks and is_link):
            pinned.add(row.point)
    return pinned


def is_block(view: View, member: Member) -> bool:
    """Whether the member is drawn as a block: a heavy or supported particle, or a weight on a hook."""
    subject = view.subject
    if member.kind == "particle":
        is_held = bool(member.mass or subject.supports_at(member.centre))
        return is_held and not any(tracks_of(view, member))
    is_hung = len(member.points) == 2 and member.name in subject.forces.hanging and bool(member.mass)
    is_below = is_hung and all(abs(view.at(p)[0] - view.at(member.centre)[0]) < 0.1 for p in member.points)
    return is_below and not subject.wheels_of(member.name) and not view.rim(member.centre)


def _draw_wheels(view: View, names: Collection[str]) -> None:
    """Draws the wheels of these bodies, the largest first."""
    wheels = [wheel for wheel in view.structure.wheels.values() if wheel.body in names]
    steps: dict[str, int] = {}
    for wheel in sorted(wheels, key=view.radius, reverse=True):
        centre, radius = view.at(wheel.centre), view.radius(wheel)
        if wheel.body == FRAME:
            rolling = [
                view.structure.wheels[row.wheel]
                for row in view.structure.all(typed.Rolls)
                if row.on == wheel.name
            ]
            is_hollow = any(
                math.dist(centre, view.at(other.centre)) < radius > view.radius(other) for other in rolling
            )
            signs.fixed_drum(view, centre, radius, is_hollow=is_hollow)
        else:
            colour = view.subject.colours[wheel.body]
            steps[wheel.centre] = step = steps.get(wheel.centre, 0) + 1
            view.circle(centre, radius, parts.outline(colour), parts.tint(colour, 0.08 * min(step, 3)))
