"""Sets two expressions for the motion of one point equal, component by component."""

from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.describe.planar.forces import AXES
from reportgen.describe.planar.geometry import Geometry
from reportgen.describe.planar.motions import Motion, Part, projected
from reportgen.describe.planar.polynomial import Vector, angles_in, unit_vector
from reportgen.describe.planar.statements import Role, Section, Statement
from reportgen.describe.planar.structure import shown
from reportgen.describe.planar.sums import both_sides
from reportgen.faults import Message, Where, say


@dataclass(frozen=True)
class _Axis:
    way: Vector
    label: Message
    role: Role
    effort: int


def matched(
    left: Motion, right: Motion, track: Vector | None, section: Section, where: Where, geometry: Geometry
) -> Iterator[Statement]:
    """Along x and y, and along whatever would drop one of the unknowns."""
    axes = [_Axis(way, say(f"planar.along_{axis}"), "basic", 1) for axis, way in AXES.items()]
    if track and track.x and track.y:
        axes.append(_Axis(track.turned, say("planar.across_track"), "alternative", 0))
        axes.append(_Axis(track, say("planar.along_track"), "alternative", 0))
    arms = [[part for part in side if part.kind == "tangential"] for side in (left, right)]
    for part in (side[-1] for side in arms if side and side[-1].vector.x and side[-1].vector.y):
        axes += _of_link(part, [other for side in arms for other in side], all(arms), where, geometry)
    for axis in axes:
        one, other = both_sides(*(projected(side, axis.way, geometry) for side in (left, right)))
        if one != other:
            yield Statement(where, section, one, other, axis.label, axis.role, axis.effort)


def _of_link(
    part: Part, arms: list[Part], is_loop: bool, where: Where, geometry: Geometry
) -> Iterator[_Axis]:
    """A link's own turning has no component along it. Without an angle for that, it gives only a check."""
    line = shown(part.start, part.end)
    if not (len(angles_in(part.vector.x, part.vector.y)) == 1 and geometry.is_polar(part.vector)):
        angle = geometry.evident_angle(part.vector.turned * -1)
        way, key = (part.vector.turned * -1, "dot") if angle is None else (unit_vector(angle), "along")
        yield _Axis(way, say(f"planar.{key}_link", line=line), "check", 2)
        return
    way = unit_vector(geometry.angle(part.start, part.end, where))
    yield _Axis(way, say("planar.along_link", line=line), "alternative", 0 if is_loop else 2)
    if is_loop and not any(arm.vector.dot(way) for arm in arms):
        yield _Axis(way.turned, say("planar.across_link", line=line), "alternative", 0)
