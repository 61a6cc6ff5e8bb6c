"""Sets two expressions for the motion of one point equal, component by component."""

from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.describe.kit.statements import Role, Statement, StatementGroup
from reportgen.describe.planar.description.structure import point_name
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.geometry.sums import with_positive_terms
from reportgen.describe.planar.geometry.vector import Vector, unit_vector
from reportgen.describe.planar.kinematics.motions import Motion, MotionTerm, projected
from reportgen.describe.planar.statics.forces import AXES
from reportgen.faults import Message, Where, say
from reportgen.maths.poly import angles_in

_ALONG_AXIS = {"x": "planar.along_x", "y": "planar.along_y"}


@dataclass(frozen=True)
class _Axis:
    direction: Vector
    label: Message
    role: Role
    effort: int


def matched(
    left: Motion,
    right: Motion,
    track: Vector | None,
    section: StatementGroup,
    where: Where,
    geometry: Geometry,
) -> Iterator[Statement]:
    """The statements that equate two motions: along x and y, and along whatever drops an unknown."""
    axes = [_Axis(direction, say(_ALONG_AXIS[axis]), "basic", 1) for axis, direction in AXES.items()]
    if track and track.x and track.y:
        axes.append(_Axis(track.turned, say("planar.across_track"), "alternative", 0))
        axes.append(_Axis(track, say("planar.along_track"), "alternative", 0))
    arms = [[part for part in side if part.kind == "tangential"] for side in (left, right)]
    for part in (side[-1] for side in arms if side and side[-1].vector.x and side[-1].vector.y):
        axes += _of_link(part, [other for side in arms for other in side], all(arms), where, geometry)
    for axis in axes:
        one, other = with_positive_terms(
            *(projected(side, axis.direction, geometry) for side in (left, right))
        )
        if one != other:
            yield Statement(where, section, one, other, axis.label, axis.role, axis.effort)


def _of_link(
    part: MotionTerm, arms: list[MotionTerm], is_loop: bool, where: Where, geometry: Geometry
) -> Iterator[_Axis]:
    """The axes along and across a link. Its own turning has no component along it.

    Without an angle for the link, the axis gives only a check.
    """
    line = point_name(part.start, part.end)
    if not (len(angles_in(part.vector.x, part.vector.y)) == 1 and geometry.is_polar(part.vector)):
        angle = geometry.evident_angle(part.vector.turned * -1)
        direction = part.vector.turned * -1 if angle is None else unit_vector(angle)
        yield _Axis(
            direction, say("planar.dot_link" if angle is None else "planar.along_link", line=line), "check", 2
        )
        return
    direction = unit_vector(geometry.angle(part.start, part.end, where))
    yield _Axis(direction, say("planar.along_link", line=line), "alternative", 0 if is_loop else 2)
    if is_loop and not any(arm.vector.dot(direction) for arm in arms):
        yield _Axis(direction.turned, say("planar.across_link", line=line), "alternative", 0)
