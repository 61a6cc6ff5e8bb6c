"""Draws the members, the bars and the ropes."""

import math
from collections.abc import Collection, Iterable, Sequence
from itertools import pairwise

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures import outlines
from reportgen.describe.planar.figures.view import Block, View
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.ropes import End, Stretch, bends
from reportgen.describe.planar.structure import Member
from reportgen.drawing import parts, signs
from reportgen.drawing.geometry import arc_points, between, heading, polar
from reportgen.drawing.signs import HALF_WIDTH, Segment
from reportgen.model.drawing import Point

BLOCK = (10.0, 7.0)
_OVERRUN = 9.0  # of a track, past the point that runs on it
_WOUND = 70.0  # degrees of rope that show on a drum


def draw_members(view: View, names: Collection[str], *, with_ropes: bool) -> None:
    """With the bars between them. Wheels lie at the back, and blocks in front."""
    structure = view.structure
    members = [structure.members[name] for name in names if name != FRAME]
    blocks = [member for member in members if _is_block(view, member)]
    for member in blocks:
        surfaces = [row.surface for row in view.subject.supports_at(member.centre) if row.surface]
        view.blocks[member.centre] = Block(view.bearing(surfaces[0]) if surfaces else 0.0, *BLOCK)
    _wheels(view, names)
    for member in members:
        if member.kind != "joint" and member not in blocks:
            _body(view, member)
    if with_ropes:
        for stretches in view.subject.forces.stretches.values():
            _rope(view, stretches)
    for member in blocks:
        for point in member.points[:: len(member.points) - 1 or 1]:
            if point != member.centre:
                view.line(
                    view.at(member.centre),
                    view.at(point),
                    pen=parts.outline(view.subject.colours[member.name]),
                )
        corners = signs.block_corners(view.at(member.centre), *view.blocks[member.centre])
        parts.body(view, *corners, colour=view.subject.colours[member.name])
    for bar in structure.all(typed.Bar):
        if structure.host(bar.start) in names and structure.host(bar.end) in names:
            view.line(view.at(bar.start), view.at(bar.end), pen=signs.BAR)


def draw_points(view: View, points: Iterable[str]) -> None:
    """A ring for a pin, the usual sign for a mass centre, and a dot for any other point."""
    structure = view.structure
    pinned = {point for bar in structure.all(typed.Bar) for point in (bar.start, bar.end)}
    clamped = {row.point for row in view.subject.supports if row.holds_rotation and not row.surface}
    pinned |= {row.point for row in view.subject.supports if not (row.surface or row.holds_rotation)}
    centres = {m.centre for m in structure.members.values() if m.mass and m.kind == "rigid"}
    for point in points:
        if point in pinned or len(structure.owners[point]) > 1:
            parts.hinge(view, view.at(point))
        elif point in centres and point not in view.blocks:
            signs.mass_centre(view, view.at(point))
        elif point not in clamped:
            view.dot(view.at(point), 0.5)


def off_wheels(view: View, member: Member) -> list[str]:
    """Its points that none of its wheels covers."""
    circles = [(view.at(wheel.centre), view.radius(wheel)) for wheel in view.subject.wheels_of(member.name)]
    return [p for p in member.points if all(math.dist(view.at(p), at) > 1.01 * size for at, size in circles)]


def _is_block(view: View, member: Member) -> bool:
    """A particle that is more than the end of a rope, or a weight that hangs by its other point."""
    subject = view.subject
    if member.kind == "particle":
        is_held = bool(member.mass or subject.supports_at(member.centre))
        return is_held and not any(_contacts(view, member))
    is_hung = len(member.points) == 2 and member.name in subject.forces.hanging and bool(member.mass)
    is_below = is_hung and all(abs(view.at(p)[0] - view.at(member.centre)[0]) < 0.1 for p in member.points)
    return is_below and not subject.wheels_of(member.name) and not view.rim(member.centre)


def _contacts(view: View, member: Member) -> tuple[list[typed.Support], list[typed.Rolls]]:
    """What slides on it, and what rolls on it. A wheel's rim needs no track."""
    if view.subject.wheels_of(member.name) and not off_wheels(view, member):
        return [], []
    sliding = [row for row in view.subject.supports if row.on == member.name and row.surface]
    return sliding, [row for row in view.structure.all(typed.Rolls) if row.on == member.name]


def _wheels(view: View, names: Collection[str]) -> None:
    wheels = [wheel for wheel in view.structure.wheels.values() if wheel.body in names]
    steps: dict[str, int] = {}
    for wheel in sorted(wheels, key=view.radius, reverse=True):
        centre, radius = view.at(wheel.centre), view.radius(wheel)
        if wheel.body == FRAME:
            signs.fixed_drum(view, centre, radius)
        else:
            colour = view.subject.colours[wheel.body]
            steps[wheel.centre] = step = steps.get(wheel.centre, 0) + 1
            view.circle(centre, radius, parts.outline(colour), parts.tint(colour, 0.08 * min(step, 3)))


def _body(view: View, member: Member) -> None:
    subject, colour = view.subject, view.subject.colours[member.name]
    centres = {wheel.centre for wheel in subject.wheels_of(member.name)}
    outer = off_wheels(view, member)
    names = [point for point in member.points if point in outer or point in centres]
    sliding, rolling = _contacts(view, member)
    if len(names) < 2 and not (sliding or rolling):
        return
    own = [row for row in subject.supports if view.structure.held(row) == member.name]
    shoes = {row.point for row in own if row.on != FRAME}
    points = [view.at(point) for point in sorted(names, key=shoes.__contains__)]
    if radius := _ball(view, names, own):
        view.circle(points[0], radius, parts.outline(colour), parts.tint(colour))
    elif corners := _plate(view, member, points, own, sliding):
        parts.body(view, *corners, colour=colour)
    else:
        view.segments[member.name] = segments = _slender(view, member, points, sliding, rolling)
        signs.links(view, segments, colour)


def _ball(view: View, names: Sequence[str], own: Sequence[typed.Support]) -> float:
    """The radius of a body whose other points all touch surfaces square to the line from its first."""
    centre, touching = view.at(names[0]), {row.point: row.surface for row in own}
    radii = []
    for point in names[1:]:
        surface = touching.get(point)
        if not surface or abs((view.bearing(surface) - heading(centre, view.at(point))) % 180 - 90) > 1:
            return 0.0
        radii.append(math.dist(centre, view.at(point)))
    return radii[0] if len(radii) > 1 and max(radii) < 1.02 * min(radii) else 0.0


def _plate(
    view: View,
    member: Member,
    points: Sequence[Point],
    own: Sequence[typed.Support],
    sliding: Sequence[typed.Support],
) -> list[Point]:
    """The corners of a solid body: a wedge, a crate, or a link in the shape of a triangle."""
    if member.kind == "particle":
        faces = [end for row in sliding if row.point in view.blocks for end in _face(view, row)]
        if not faces:
            return []
        along = next((view.bearing(row.surface) for row in own if row.surface), 0.0)
        view.blocks[member.centre] = block = Block(along, 2.6 * _OVERRUN, BLOCK[1])
        return outlines.hull([*faces, *signs.block_corners(points[0], *block)])
    if sliding or view.subject.is_bent or outlines.straight(points):
        return []
    rests = bool(own) and all(row.surface and row.on == FRAME for row in own)
    others = [view.at(point) for point in member.points if point != member.centre]
    if rests and (member.mass or any(row.friction for row in own)):
        centre, corners = view.at(member.centre), outlines.hull(points)
        surface = view.bearing(own[0].surface) if own[0].surface else 0.0
        is_loose = bool(member.mass) and not view.subject.supports_at(member.centre)
        if not is_loose:
            centre = (sum(x for x, _ in corners) / len(corners), sum(y for _, y in corners) / len(corners))
        return outlines.crate(points, (others[0], polar(others[0], 1, surface)), centre)
    is_coupler = len(points) == 3 and not own and (view.subject.study.velocities or member.mass)
    return list(points) if is_coupler else []


def _face(view: View, row: typed.Support) -> Segment:
    """Under the block that slides there."""
    assert row.surface
    along, at = view.bearing(row.surface), view.at(row.point)
    centre = view.at(view.structure.members[row.on].centre)
    side = min((along + 90, along - 90), key=lambda angle: math.dist(polar(at, 1, angle), centre))
    middle = polar(at, view.depth(row.point, side), side)
    return polar(middle, -1.3 * _OVERRUN, along), polar(middle, 1.3 * _OVERRUN, along)


def _slender(
    view: View,
    member: Member,
    points: list[Point],
    sliding: Sequence[typed.Support],
    rolling: Sequence[typed.Rolls],
) -> list[Segment]:
    ways = [(view.at(row.point), view.bearing(row.surface)) for row in sliding if row.surface]
    normals = [
        heading(view.at(view.structure.wheels[row.wheel].centre), view.at(row.point)) for row in rolling
    ]
    ways += [(view.at(row.point), normal + 90) for row, normal in zip(rolling, normals, strict=True)]
    tracks = [(polar(at, -_OVERRUN, along), polar(at, _OVERRUN, along)) for at, along in ways]
    if line := outlines.straight([*points, *(end for track in tracks for end in track)]):
        if normals:
            return [(polar(line[0], HALF_WIDTH, normals[0]), polar(line[1], HALF_WIDTH, normals[0]))]
        return [_past_centre(view, member, line)]
    if member.kind == "particle":
        tracks = [_reaching(track, points[0]) for track in tracks]
        return [*tracks, *((points[0], outlines.foot(points[0], track)) for track in tracks)]
    segments = outlines.skeleton([*points, *(at for at, _ in ways)], _loaded(view, member))
    return [*segments, *tracks]


def _loaded(view: View, member: Member) -> list[Segment]:
    """The lines that the rows say it runs along."""
    pairs = [pair for row in view.structure.all(typed.Beam) for pair in pairwise(row.points)]
    own = [pair for pair in pairs if set(pair) <= set(member.points)]
    return [(view.at(start), view.at(end)) for start, end in own]


def _reaching(track: Segment, point: Point) -> Segment:
    """Long enough for a stem from the point to meet it squarely."""
    meeting = outlines.foot(point, (between(*track, -50), between(*track, 50)))
    mirrored = between(between(*track), meeting, 2)
    return outlines.straight([*track, meeting, mirrored]) or track


def _past_centre(view: View, member: Member, line: Segment) -> Segment:
    """A rod does not end at its mass centre, unless something is joined to it there."""
    centre, structure = view.at(member.centre), view.structure
    is_bare = member.mass and member.centre != member.points[0] and len(structure.owners[member.centre]) == 1
    is_used = any(a.point == member.centre and a.kind != "weight" for a in view.subject.forces.actions)
    if centre not in line or not is_bare or is_used or not member.inertia:
        return line
    start = line[1] if line[0] == centre else line[0]
    return start, between(start, centre, 2)


def touching(view: View, end: End) -> Point:
    return view.place(view.structure.points[end.point] + end.shift)


def _rope(view: View, stretches: list[Stretch]) -> None:
    for stretch in stretches:
        parts.rope(view, touching(view, stretch.start), touching(view, stretch.end))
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


def wrapped(view: View, before: Stretch, after: Stretch) -> tuple[Point, ...]:
    """The rope on the wheel between two of its straight lengths."""
    centre, sense = view.at(before.end.point), before.end.stop.sense or 1
    first, last = touching(view, before.end), touching(view, after.start)
    start = heading(centre, first)
    turn = (heading(centre, last) - start) * sense % 360
    return arc_points(centre, math.dist(centre, first) or 1, start, start + turn * sense)
