"""Draws a body that is more than a block or a wheel: as a ball, a plate, or straight links."""

import math
from collections.abc import Sequence
from itertools import pairwise

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import Member
from reportgen.describe.planar.figures import outlines
from reportgen.describe.planar.figures.view import BlockOutline, View
from reportgen.describe.planar.mechanism import FRAME
from reportgen.drawing import parts, signs
from reportgen.drawing.geometry import between, heading, polar
from reportgen.drawing.signs import HALF_WIDTH, Segment
from reportgen.model.drawing import Point

BLOCK = (11.0, 7.5)
_OVERRUN = 9.0  # of a track, past the point that runs on it


def off_wheels(view: View, member: Member) -> list[str]:
    """The member's points that none of its wheels covers."""
    circles = [(view.at(wheel.centre), view.radius(wheel)) for wheel in view.subject.wheels_of(member.name)]
    return [p for p in member.points if all(math.dist(view.at(p), at) > 1.01 * size for at, size in circles)]


def tracks_of(view: View, member: Member) -> tuple[list[typed.Support], list[typed.Rolls]]:
    """What slides on it, and what rolls on it. A wheel's rim needs no track."""
    if view.subject.wheels_of(member.name) and not off_wheels(view, member):
        return [], []
    sliding = [row for row in view.subject.supports if row.on == member.name and row.surface]
    return sliding, [row for row in view.structure.all(typed.Rolls) if row.on == member.name]


def draw_body(view: View, member: Member) -> None:
    """Draws the member's outline, as its points and supports suggest it."""
    subject, colour = view.subject, view.subject.colours[member.name]
    centres = {wheel.centre for wheel in subject.wheels_of(member.name)}
    outer = off_wheels(view, member)
    names = [point for point in member.points if point in outer or point in centres]
    sliding, rolling = tracks_of(view, member)
    if len(names) < 2 and not (sliding or rolling):
        return
    own = [row for row in subject.supports if view.structure.held(row) == member.name]
    shoes = {row.point: row for row in own if view.subject.wheels_of(row.on) and row.on != FRAME}
    points = [view.at(point) for point in names if point not in shoes]
    points += [polar(view.at(point), HALF_WIDTH + 0.3, off_drum(view, row)) for point, row in shoes.items()]
    if radius := subject.ball_radius(member.name, view.values):
        view.circle(points[0], radius * view.scale, parts.outline(colour), parts.tint(colour))
    elif corners := _plate(view, member, points, own, sliding):
        parts.body(view, *corners, colour=colour)
    else:
        view.segments[member.name] = segments = _slender(view, member, points, sliding, rolling)
        signs.links(view, segments, colour)
        for point, row in shoes.items():
            side = off_drum(view, row)
            shoe = signs.block_corners(polar(view.at(point), 1.0, side), side + 90, 8, 2.0)
            view.polygon(*shoe, pen=parts.outline(colour), fill=parts.tint(colour, 0.35))


def off_drum(view: View, row: typed.Support) -> float:
    """The angle from the centre of the wheel that the support runs on to the support's point."""
    return heading(view.at(view.subject.wheels_of(row.on)[0].centre), view.at(row.point))


def _plate(
    view: View,
    member: Member,
    points: Sequence[Point],
    own: Sequence[typed.Support],
    sliding: Sequence[typed.Support],
) -> list[Point]:
    """The corners of a solid body: a wedge, a crate, or a link in the shape of a triangle."""
    if member.kind == "particle":
        return _wedge(view, member, own, [row for row in sliding if _carries_block(view, row)])
    if sliding or view.subject.has_beam_or_distributed_load or outlines.straight(points):
        return []
    slopes = [view.bearing(row.surface) for row in own if row.surface and row.on == FRAME]
    if own and len(slopes) == len(own) and any(abs(math.cos(math.radians(slope))) > 0.2 for slope in slopes):
        return _resting_solid(view, member, points, own, slopes[0])
    is_coupler = len(points) == 3 and not own and (view.subject.analysis.velocities or member.mass)
    return list(points) if is_coupler else []


def _resting_solid(
    view: View, member: Member, points: Sequence[Point], own: Sequence[typed.Support], slope: float
) -> list[Point]:
    """The corners of a body that rests on surfaces: a crate if it is heavy or rubs, and else its hull."""
    if not (member.mass or any(row.friction for row in own)):
        return outlines.hull(points)
    is_inside = member.mass and not view.subject.supports_at(member.centre)
    return outlines.crate(points, slope, view.at(member.centre) if is_inside else None)


def _carries_block(view: View, row: typed.Support) -> bool:
    held = view.structure.members.get(view.structure.held(row))
    return bool(held and held.kind == "particle")


def _wedge(
    view: View, member: Member, own: Sequence[typed.Support], carried: Sequence[typed.Support]
) -> list[Point]:
    """The corners of a wedge, from the faces on which blocks slide down to its own base."""
    if not carried:
        return []
    faces = [end for row in carried for end in _face(view, row)]
    centre = view.at(member.centre)
    along = next((view.bearing(row.surface) for row in own if row.surface), 0.0)
    side = max(
        along + 90,
        along - 90,
        key=lambda angle: math.dist(polar(centre, 1, angle), between(faces[0], faces[1])),
    )
    middle = polar(centre, BLOCK[1] / 2, side)
    view.blocks[member.centre] = BlockOutline(along, 2.6 * _OVERRUN, BLOCK[1])
    base = (polar(middle, -500, along), polar(middle, 500, along))
    beside = [polar(centre, step, along) for step in (-3, 3)]
    return outlines.hull([*faces, *(outlines.foot(end, base) for end in (*faces, *beside)), *beside])


def _face(view: View, row: typed.Support) -> Segment:
    """The surface under the block that slides at this support."""
    assert row.surface
    along, at = view.bearing(row.surface), view.at(row.point)
    centre = view.at(view.structure.members[row.on].centre)
    side = min((along + 90, along - 90), key=lambda angle: math.dist(polar(at, 1, angle), centre))
    middle = polar(at, view.depth(row.point, side) if row.point in view.blocks else 0, side)
    return polar(middle, -1.3 * _OVERRUN, along), polar(middle, 1.3 * _OVERRUN, along)


def _slender(
    view: View,
    member: Member,
    points: list[Point],
    sliding: Sequence[typed.Support],
    rolling: Sequence[typed.Rolls],
) -> list[Segment]:
    """The centre lines of a body that is drawn as straight links, with its tracks."""
    directions = [(view.at(row.point), view.bearing(row.surface)) for row in sliding if row.surface]
    normals = [
        heading(view.at(view.structure.wheels[row.wheel].centre), view.at(row.point)) for row in rolling
    ]
    directions += [(view.at(row.point), normal + 90) for row, normal in zip(rolling, normals, strict=True)]
    tracks = [(polar(at, -_OVERRUN, along), polar(at, _OVERRUN, along)) for at, along in directions]
    if line := outlines.straight([*points, *(end for track in tracks for end in track)]):
        if normals:
            return [(polar(line[0], HALF_WIDTH, normals[0]), polar(line[1], HALF_WIDTH, normals[0]))]
        end = view.subject.far_end(member.name)
        return [(points[0], view.place(end)) if end and not tracks else line]
    if member.kind == "particle":
        tracks = [_reaching(track, points[0]) for track in tracks]
        return [*tracks, *((points[0], outlines.foot(points[0], track)) for track in tracks)]
    segments = outlines.skeleton([*points, *(at for at, _ in directions)], _beam_segments(view, member))
    return [*segments, *tracks]


def _beam_segments(view: View, member: Member) -> list[Segment]:
    """The lines along which `Beam` rows say that the member runs."""
    pairs = [pair for row in view.structure.all(typed.Beam) for pair in pairwise(row.points)]
    own = [pair for pair in pairs if set(pair) <= set(member.points)]
    return [(view.at(start), view.at(end)) for start, end in own]


def _reaching(track: Segment, point: Point) -> Segment:
    """The track, made long enough for a stem from the point to meet it squarely."""
    meeting = outlines.foot(point, (between(*track, -50), between(*track, 50)))
    mirrored = between(between(*track), meeting, 2)
    return outlines.straight([*track, meeting, mirrored]) or track
