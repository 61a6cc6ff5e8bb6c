"""What is joined to what. All the names in a `Structure` have been checked."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Literal, TypeVar

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.geometry.vector import Vector
from reportgen.describe.planar.mechanism import FRAME, Bearing, PlanarRow, Stop
from reportgen.faults import Message, Where, say
from reportgen.maths import tree
from reportgen.maths.algebra import number
from reportgen.maths.poly import poly
from reportgen.maths.symbols import canonical
from reportgen.maths.tree import Expr, Measure, Mul, Sym, walk
from reportgen.maths.units.unit import LENGTH, PURE

R = TypeVar("R", bound=PlanarRow)
_ADJECTIVES = (
    *("left", "right", "upper", "lower", "top", "bottom", "inner", "outer", "front", "rear", "middle"),
    *("first", "second", "third", "small", "large", "big", "heavy", "light", "fixed", "free", "movable"),
)


@dataclass(frozen=True)
class Member:
    """What can be cut free. A particle does not turn, and a joint is a pin that no body has."""

    where: Where
    name: str
    kind: Literal["rigid", "particle", "joint"]
    points: tuple[str, ...]
    centre: str
    mass: Expr | None = None
    inertia: Expr | None = None

    @property
    def title(self) -> Message:
        """How a sentence names it."""
        if self.kind == "joint":
            return say("planar.the_joint", name=point_name(self.centre))
        is_word = len(self.name) > 2 and self.name.isalpha() and self.name.islower()
        if self.name in _ADJECTIVES:
            return say("planar.the_adjective", name=self.name)
        return say("planar.the_word" if is_word else "planar.the_body", name=self.name)


def point_name(*points: str) -> Expr | str:
    """A point's name, or a bar's, for a sentence: in italics, as the figure has it."""
    if len(points) > 1:
        return ("" if all(len(name) == 1 and name.isalpha() for name in points) else "–").join(points)
    name = canonical(points[0])
    return Sym(name) if name else points[0]


def wheel_name(name: str) -> Message | str:
    """For a sentence: a word stands in quotes, and a number or a letter does not."""
    return say("planar.quoted", name=name) if len(name) > 2 and name[0].isalpha() else name


@dataclass(frozen=True)
class Structure:
    """The points, members and wheels of a description, and what is pinned to what."""

    rows: tuple[PlanarRow, ...]  # each `Bearing` in them has an angle or two points, never both
    points: Mapping[str, Vector]  # from the origin
    members: Mapping[str, Member]  # the bodies in the order of their rows, and then the joints
    wheels: Mapping[str, typed.Wheel]
    owners: Mapping[str, tuple[str, ...]]  # the members that each point pins together

    def all(self, kind: type[R]) -> list[R]:
        """Its rows of one kind."""
        return [row for row in self.rows if isinstance(row, kind)]

    def host(self, point: str) -> str:
        """The member that takes what acts at the point: the first that has it, or else the frame."""
        return next(iter(self.owners[point]), FRAME)

    def held(self, support: typed.Support) -> str:
        """The member that the support acts on."""
        rigid = [name for name in self.owners[support.point] if self.members[name].kind == "rigid"]
        return rigid[0] if support.holds_rotation and rigid else self.host(support.point)

    def turned_by(self, couple: typed.Couple) -> str | None:
        """The rigid body that the couple acts on."""
        body = self.body_of(couple.on)
        options = [body] if body in self.members else self.owners.get(couple.on, ())
        return next((name for name in options if self.members[name].kind == "rigid"), None)

    def body_of(self, name: str) -> str:
        """For a wheel's name, the body that it is part of. Any other name is a body's already."""
        return self.wheels[name].body if name in self.wheels else name

    def centre_of(self, stop: Stop) -> str:
        """The point of a rope's stop: the stop itself, or its wheel's centre."""
        return self.wheels[stop.name].centre if stop.sense else stop.name

    def member_at(self, stop: Stop) -> str:
        """The member that a rope's stop belongs to."""
        return self.wheels[stop.name].body if stop.sense else self.host(stop.name)

    def slip(self, rope: typed.Rope, stop: Stop) -> typed.Slips | None:
        """The `Slips` row for this rope on this wheel, if there is one."""
        found = (row for row in self.all(typed.Slips) if (row.rope, row.wheel) == (rope.name, stop.name))
        return next(found, None) if stop.sense else None

    @property
    def is_truss(self) -> bool:
        return bool(self.all(typed.Bar)) and all(member.kind == "joint" for member in self.members.values())


def structure_of(rows: Sequence[PlanarRow]) -> Structure:
    """The structure that the rows describe.

    `faults.check_names` must have passed the rows.
    """
    points = _points(row for row in rows if isinstance(row, typed.Point))
    rows = [_with_bearing_settled(row, points) for row in rows]
    wheels = {row.name: row for row in rows if isinstance(row, typed.Wheel)}
    rows = [
        replace(row, on=wheels[row.on].body) if isinstance(row, typed.Support) and row.on in wheels else row
        for row in rows
    ]
    members = {member.name: member for member in _bodies(rows, wheels)}
    owners = {point: _pinned_at(point, members.values(), rows, wheels) for point in points}
    for where, point in _loose_joints(rows):
        if not owners[point]:
            joint = Member(where, f"joint {point}", "joint", (point,), point)
            members[joint.name], owners[point] = joint, (joint.name,)
    return Structure(tuple(rows), points, members, wheels, owners)


def _points(rows: Iterable[typed.Point]) -> dict[str, Vector]:
    """Each point's position from the origin, with all lengths in one unit."""
    by_name = {row.name: row for row in rows}
    nodes = walk(*(part for row in by_name.values() for part in (row.x, row.y)))
    lengths = [node for node in nodes if isinstance(node, Measure) and node.unit.dimension == LENGTH]
    finest = min((node.unit for node in lengths), key=lambda unit: unit.scale, default=PURE)
    alike: dict[Expr, Expr] = {  # 1 m and 500 mm can then be added
        node: Mul((number(Fraction(node.text) * node.unit.scale / finest.scale), Measure("1", finest)))
        for node in lengths
    }

    def position(name: str | None) -> Vector:
        found = Vector()
        while name:
            row = by_name[name]
            found, name = (
                Vector(*(poly(tree.replace(part, alike)) for part in (row.x, row.y))) + found,
                row.origin,
            )
        return found

    return {name: position(name) for name in by_name}


def _with_bearing_settled(row: PlanarRow, points: Mapping[str, Vector]) -> PlanarRow:
    """The row with a direction such as `2 beta` read as two points if both exist, and else as an angle."""

    def settled(direction: Bearing) -> Bearing:
        has_points = direction.points and all(name in points for name in direction.points)
        return Bearing(None, direction.points) if has_points else Bearing(direction.angle)

    if isinstance(row, typed.Force | typed.Load):
        return replace(row, direction=settled(row.direction))
    if isinstance(row, typed.Support) and row.surface:
        return replace(row, surface=settled(row.surface))
    return row


def _bodies(rows: Sequence[PlanarRow], wheels: Mapping[str, typed.Wheel]) -> Iterable[Member]:
    """The members of the `Body` rows, and of the wheels that have no such row."""
    bodies = {row.name: row for row in rows if isinstance(row, typed.Body)}
    for wheel in wheels.values():
        bodies.setdefault(wheel.body, typed.Body(wheel.where, wheel.body, (), None, None, None))
    for body in bodies.values():
        centres = [wheel.centre for wheel in wheels.values() if wheel.body == body.name]
        points = tuple(dict.fromkeys([*body.points, *centres, *filter(None, [body.centre])]))
        if body.name != FRAME:
            kind: Literal["rigid", "particle"] = "rigid" if centres or len(points) > 1 else "particle"
            yield Member(
                body.where, body.name, kind, points, body.centre or points[0], body.mass, body.inertia
            )


def _pinned_at(
    point: str, members: Iterable[Member], rows: Sequence[PlanarRow], wheels: Mapping[str, typed.Wheel]
) -> tuple[str, ...]:
    """The members that are pinned together at the point.

    A body that lists the point at which another slides or rolls on it is not pinned there.
    """
    owners = [member.name for member in members if point in member.points]
    for row in rows:
        if isinstance(row, typed.Support | typed.Rolls) and row.point == point:
            track = wheels[row.on].body if row.on in wheels else row.on
            if isinstance(row, typed.Support) or len(owners) > 1:
                owners = [name for name in owners if name != track]
    return tuple(owners)


def _loose_joints(rows: Sequence[PlanarRow]) -> Iterable[tuple[Where, str]]:
    """The points that need a joint if no body has them: ends of bars, and ends of ropes at a support."""
    held = {row.point for row in rows if isinstance(row, typed.Support)}
    for row in rows:
        if isinstance(row, typed.Bar):
            yield from ((row.where, row.start), (row.where, row.end))
        elif isinstance(row, typed.Rope):
            yield from ((row.where, stop.name) for stop in row.stops if not stop.sense and stop.name in held)
