"""The straight lengths of a rope, and the angles of wrap between them."""

import math
from dataclasses import dataclass
from itertools import pairwise

from reportgen.describe.kit.groups import equivalence_classes
from reportgen.describe.kit.naming import subscripted
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import Structure, point_name, wheel_name
from reportgen.describe.planar.geometry.lines import QUARTER_TURN, Geometry, Named
from reportgen.describe.planar.geometry.vector import Vector, unit_vector
from reportgen.describe.planar.mechanism import FRAME, Stop
from reportgen.faults import Where, refuse, say
from reportgen.maths.poly import POLY_ZERO, Poly, half_turns, poly
from reportgen.maths.tree import ZERO, call


@dataclass(frozen=True)
class End:
    """Where a straight length meets a point or a wheel."""

    stop: Stop
    member: str
    point: str  # the stop itself, or its wheel's centre
    radius: Poly  # positive where the path goes round anticlockwise
    shift: Vector  # from the point to where the rope touches


@dataclass(frozen=True)
class Stretch:
    """A straight length of rope. They are counted from 1 along the path."""

    rope: typed.Rope
    number: int
    start: End
    end: End
    angle: Poly  # of the path

    @property
    def direction(self) -> Vector:
        """The unit vector along the path."""
        return unit_vector(self.angle)


def stretches_of(rope: typed.Rope, geometry: Geometry) -> list[Stretch]:
    """The rope's straight lengths, each a tangent to the wheels at its ends."""
    structure, found = geometry.structure, []
    for number, stops in enumerate(pairwise(rope.stops), 1):
        radii = [
            poly(structure.wheels[stop.name].radius) * stop.sense if stop.sense else POLY_ZERO
            for stop in stops
        ]
        centres = [structure.centre_of(stop) for stop in stops]
        angle = _tangent(centres[0], centres[1], radii[1] - radii[0], rope.where.at(number + 3), geometry)
        start, end = (
            End(stop, structure.member_at(stop), centre, radius, unit_vector(angle).turned * -radius)
            for stop, centre, radius in zip(stops, centres, radii, strict=True)
        )
        found.append(Stretch(rope, number, start, end, angle))
    return found


def _tangent(start: str, end: str, step: Poly, where: Where, geometry: Geometry) -> Poly:
    """The angle of a path that has the second centre `step` further to its left than the first."""
    line = geometry.line(start, end)
    if geometry.is_zero(step):
        if geometry.number(line.y) and geometry.is_meant_zero(line.x, where):
            return QUARTER_TURN * geometry.sign(line.y, where)
        return geometry.angle(start, end, where)
    if math.hypot(geometry.number(line.x), geometry.number(line.y)) <= abs(geometry.number(step)):
        raise refuse("planar.no_tangent", where, first=start, second=end)
    for angle in (usual + half_turns(turn) for usual in geometry.usual_angles(line) for turn in (0, 1)):
        direction = unit_vector(angle)
        if geometry.number(direction.dot(line)) > 0 and geometry.is_meant_zero(
            direction.cross(line) - step, where
        ):
            geometry.sign(direction.dot(line), where)
            return angle
    sign = -1 if geometry.number(step) < 0 else 1
    formula = call("asin", (step * sign / geometry.length(start, end, where)).expr)
    label = say("planar.lean", line=point_name(start, end))
    lean = geometry.define(where, Named("", "lean", start, end), formula, label)
    return geometry.angle(start, end, where) - lean * sign


def bends(stretches: list[Stretch]) -> list[tuple[Stretch, Stretch]]:
    """The pairs of lengths before and after each stop on the way."""
    closing = [(stretches[-1], stretches[0])] if stretches[0].rope.is_belt else []
    return [*pairwise(stretches), *closing]


def angle_of_wrap(before: Stretch, after: Stretch, geometry: Geometry) -> Poly:
    """The angle by which the rope goes round the wheel between two of its lengths."""
    end = before.end
    turn = (after.angle - before.angle) * (end.stop.sense or 1)
    angle = turn - half_turns(2 * math.floor(geometry.number(turn) / math.tau - 1e-9))
    if not angle.symbols:
        return angle
    label = say("planar.wrap", wheel=wheel_name(end.stop.name))
    named = geometry.define(before.rope.where, Named("", "wrap", end.point, end.point), angle.expr, label)
    geometry.sign(named, before.rope.where)
    return named


def runs_freely(rope: typed.Rope, stop: Stop, structure: Structure, has_inertia: bool) -> bool:
    """Whether the tension is the same on both sides: at a point, or on a pulley that nothing else turns."""
    if slip := structure.slip(rope, stop):
        return slip.friction == ZERO
    if not stop.sense:
        return True
    member = structure.members.get(structure.member_at(stop))
    if not member or len(member.points) > 1 or (has_inertia and member.inertia not in (None, ZERO)):
        return False
    touches = [
        other
        for row in structure.all(typed.Rope)
        for other in row.stops[row.is_belt :]
        if other.sense and structure.member_at(other) == member.name
    ]
    turners = [structure.turned_by(row) for row in structure.all(typed.Couple)]
    turners += [structure.body_of(name) for row in structure.all(typed.Rolls) for name in (row.wheel, row.on)]
    for row in structure.all(typed.Support):
        turners += [row.on, structure.held(row) if row.holds_rotation else None]
    return len(touches) == 1 and member.name not in turners


def hanging_members(stretches: list[Stretch], geometry: Geometry) -> list[str]:
    """The members that, with all that is pinned to them, hang on vertical ropes alone."""
    structure = geometry.structure
    pairs = [(owners[0], other) for owners in structure.owners.values() for other in owners[1:]]
    pairs += [(structure.host(row.start), structure.host(row.end)) for row in structure.all(typed.Bar)]
    group = equivalence_classes([FRAME, *structure.members], pairs)
    held = {FRAME, *(name for row in structure.all(typed.Support) for name in (structure.held(row), row.on))}
    held.update(structure.body_of(name) for row in structure.all(typed.Rolls) for name in (row.wheel, row.on))
    for member in structure.members.values():  # a pendulum, at the bottom of its swing
        if any(
            subscripted(stem, f"{p}x") in geometry.naming.prescribed for stem in "va" for p in member.points
        ):
            held.add(member.name)
    roped = set()
    for stretch in stretches:
        ends = {stretch.start.member, stretch.end.member}
        roped |= ends
        if not geometry.is_zero(stretch.direction.x):
            held |= ends
    free = {group[name] for name in roped} - {group[name] for name in held}
    return [name for name in structure.members if group[name] in free]
