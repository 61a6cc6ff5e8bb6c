"""The equations of equilibrium, or of motion, of each free body."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from reportgen.describe.kit.statements import Role, Statement, StatementGroup
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar import topics
from reportgen.describe.planar.description.structure import point_name
from reportgen.describe.planar.geometry.sums import WeightedTerm, linear_combination
from reportgen.describe.planar.geometry.vector import Vector
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.statics.actions import Action, FreeBody, cut_free
from reportgen.describe.planar.statics.cuts import sides_of_cuts
from reportgen.describe.planar.statics.forces import AXES, Forces
from reportgen.faults import Message, Where, say
from reportgen.maths.algebra import add, product
from reportgen.maths.poly import POLY_ONE, Poly
from reportgen.maths.tree import ZERO, Expr

_MOST_BARS_BY_SECTIONS = 4
_PIVOTS_FOR_CHECKS = 3
_PER_UNKNOWN = 10  # of effort, against 1 for each term


@dataclass(frozen=True)
class Inertia:
    """A member's accelerations: that of its mass centre, as magnitudes times vectors, and its angular one."""

    parts: tuple[tuple[Expr, Vector], ...]
    angular: Expr


@dataclass(frozen=True)
class Balance:
    """A statement's subject: the forces along `axis`, or the moments about the point of that name."""

    body: FreeBody
    axis: str
    is_moment: bool


class Balances:
    """Writes the sums of forces and moments for members, the whole structure, and cuts of a truss."""

    def __init__(self, forces: Forces, inertia: Mapping[str, Inertia] | None) -> None:
        """Without `inertia`, the bodies are in equilibrium."""
        self.forces, self.geometry, self.structure = forces, forces.geometry, forces.structure
        self.inertia = inertia
        self.sections: dict[str, StatementGroup] = {}

    def of_members(self) -> Iterator[Statement]:
        """The equations of each member by itself, and the laws of friction."""
        for member in self.structure.members.values():
            body = cut_free("member", [member.name], self.forces.actions)
            if member.kind == "joint":
                title = say("planar.joint_title", body=point_name(member.centre))
            else:
                key = "planar.balance_title" if self.inertia is None else "planar.motion_title"
                title = say(key, body=member.title)
            self.sections[member.name] = section = StatementGroup(topics.FORCES, title, subject=body)
            yield from self._forces(body, section, member.where, "basic")
            yield from self._along_other_axes(body, section, member.where)
            if member.kind == "rigid":
                touched = [action.point for action in body.actions if action.kind in ("normal", "friction")]
                for at, pivot in enumerate(dict.fromkeys([member.centre, *member.points, *touched])):
                    yield from self._moments(
                        body, section, member.where, pivot, "alternative" if at else "basic"
                    )
        for law in self.forces.laws:
            yield Statement(law.where, self.sections[law.member], law.left, law.right, law.label, is_law=True)

    def of_whole(self, is_rigid: bool) -> Iterator[Statement]:
        """The equations of the whole structure as one free body.

        It gives the reactions of a structure with few enough of them. For any other, it is a check.
        """
        members = list(self.structure.members.values())
        body = cut_free("whole", list(self.structure.members), self.forces.actions)
        outer = [action for action in body.actions if action.source == FRAME]
        if len(members) < 2 or self._slides_on_particles():
            return
        is_handy = (
            is_rigid
            and self.inertia is None
            and len({a.magnitude for a in outer if a.kind != "friction"}) <= 4
        )
        role: Role = "alternative" if is_handy else "check"
        section, where = (
            StatementGroup(topics.FORCES, say("planar.whole_title"), subject=body),
            members[0].where,
        )
        yield from self._forces(body, section, where, role)
        pivots = list(dict.fromkeys(action.point for action in outer))
        for pivot in pivots:
            yield from self._moments(body, section, where, pivot, role)
        others = [point for member in members for point in member.points if point not in pivots]
        for pivot in list(dict.fromkeys(others))[:_PIVOTS_FOR_CHECKS]:
            yield from self._moments(body, section, where, pivot, "check")

    def _slides_on_particles(self) -> bool:
        """Whether a force acts on a particle away from its point.

        What keeps such a particle from turning is not among the forces, so moments would not add up.
        """
        members = self.structure.members
        return any(
            members[a.member].kind != "rigid" and a.point not in members[a.member].points
            for a in self.forces.actions
        )

    def of_cuts(self) -> Iterator[Statement]:
        """The equations of the method of sections, if only a few bars of a truss are asked for."""
        bars = self.forces.bars
        asked = [bar for bar, name in bars.items() if name in self.forces.naming.mentioned]
        if not self.structure.is_truss or len(asked) > _MOST_BARS_BY_SECTIONS:
            return
        sides = {frozenset(side): bar for bar in asked for side in sides_of_cuts(list(bars), bar)}
        for side, bar in sorted(sides.items(), key=lambda entry: len(entry[0])):
            members = [name for name, member in self.structure.members.items() if member.centre in side]
            body = cut_free("cut", members, self.forces.actions)
            cut = [action.row for action in body.actions if isinstance(action.row, typed.Bar)]
            title = say("planar.cut_title", bars=tuple(point_name(row.start, row.end) for row in cut))
            text = say("planar.cut_text", joint=point_name(bar.start if bar.start in side else bar.end))
            section = StatementGroup(topics.FORCES, title, (text,), body)
            yield from self._forces(body, section, bar.where, "alternative")
            for pivot in dict.fromkeys(point for row in cut for point in (row.start, row.end)):
                yield from self._moments(body, section, bar.where, pivot, "alternative")

    def _forces(
        self, body: FreeBody, section: StatementGroup, where: Where, role: Role
    ) -> Iterator[Statement]:
        """The sums of forces along x and along y."""
        for axis, direction in AXES.items():
            label = say("planar.forces_x" if axis == "x" else "planar.forces_y")
            yield from self._along(Balance(body, axis, False), direction, section, where, label, role, 0)

    def _along_other_axes(self, body: FreeBody, section: StatementGroup, where: Where) -> Iterator[Statement]:
        """Sums of forces along other axes than x and y: those of a slope, or that of a slanting force."""
        slanting = [
            (action, action.direction)
            for action in body.actions
            if action.direction and action.direction.is_slanted
        ]
        if contact := _contact_with_a_slope(body):
            yield from self._on_slope(body, section, where, *contact)
        elif slanting and (not self.structure.is_truss or len(self.forces.bars) <= len(AXES)):
            action, direction = slanting[0]
            label = say("planar.forces_towards", force=action.magnitude)
            is_one_line = not any(
                other.direction and other.direction.cross(direction) for other in body.actions
            )
            role: Role = "alternative" if is_one_line else "check"
            yield from self._along(Balance(body, "", False), direction, section, where, label, role, -1)

    def _on_slope(
        self, body: FreeBody, section: StatementGroup, where: Where, point: str, normal: Vector
    ) -> Iterator[Statement]:
        """The sums of forces across the slope and along it."""
        tangent = normal.turned * (-1 if self.geometry.number(normal.turned.x) < 0 else 1)
        for name, key, axis in (
            ("across", "planar.forces_across", normal),
            ("along", "planar.forces_along", tangent),
        ):
            label = say(key, point=point_name(point))
            yield from self._along(Balance(body, name, False), axis, section, where, label, "alternative", -1)

    def _along(
        self,
        balance: Balance,
        direction: Vector,
        section: StatementGroup,
        where: Where,
        label: Message,
        role: Role,
        effort: int,
    ) -> Iterator[Statement]:
        """The sum of forces along a direction, unless it is empty.

        `effort` ranks it among its alternatives.
        """
        left = self._sum(
            [
                (action.magnitude, action.direction.dot(direction))
                for action in balance.body.actions
                if action.direction
            ]
        )
        right = self._sum(
            [
                (magnitude, vector.dot(direction))
                for magnitude, vector in self._mass_times_acceleration(balance.body)
            ]
        )
        if (left, right) != (ZERO, ZERO):
            yield Statement(where, section, left, right, label, role, effort, subject=balance)

    def _moments(
        self, body: FreeBody, section: StatementGroup, where: Where, pivot: str, role: Role
    ) -> Iterator[Statement]:
        """The sum of moments about the pivot, unless it is empty."""
        terms = [(action.magnitude, self._arm(action, pivot, where)) for action in body.actions]
        left, right = self._sum(terms), self._sum(list(self._angular_momentum_rate(body, pivot)))
        # A person takes moments where the most unknown forces meet.
        passing = sum(bool(a.source and a.direction) and pivot in (a.point, a.through) for a in body.actions)
        effort = (
            1 + _PER_UNKNOWN * max(0, 2 - passing) + min(sum(bool(arm) for _, arm in terms), _PER_UNKNOWN - 1)
        )
        if (left, right) != (ZERO, ZERO):
            label, balance = say("planar.moments", point=point_name(pivot)), Balance(body, pivot, True)
            yield Statement(where, section, left, right, label, role, effort, subject=balance)

    def _angular_momentum_rate(self, body: FreeBody, pivot: str) -> Iterator[WeightedTerm]:
        """The terms of the rate of angular momentum about the pivot, with Steiner's term."""
        for member in (self.structure.members[name] for name in body.members):
            if not self.inertia:
                return
            rates, line = self.inertia[member.name], self.geometry.line(pivot, member.centre)
            inertias = [member.inertia] if member.inertia else []
            for magnitude, vector in rates.parts if member.mass else ():
                assert member.mass
                if magnitude != rates.angular:
                    yield product([member.mass, magnitude]), line.cross(vector)
                elif not self.geometry.is_zero(arm := line.cross(vector)):
                    inertias.append(self._sum([(member.mass, arm)]))
            yield product([add(inertias), rates.angular]), POLY_ONE

    def _mass_times_acceleration(self, body: FreeBody) -> Iterator[tuple[Expr, Vector]]:
        """Each term of mass times acceleration, as a magnitude and a vector."""
        for member in (self.structure.members[name] for name in body.members):
            if self.inertia and member.mass:
                for magnitude, vector in self.inertia[member.name].parts:
                    yield product([member.mass, magnitude]), vector

    def _arm(self, action: Action, pivot: str, where: Where) -> Poly:
        """The action's signed moment arm about the pivot, in its shortest form."""
        if action.direction is None:
            return POLY_ONE * action.sense
        points = filter(None, (action.point, action.through))
        arms = [self.geometry.arm(pivot, point, action.direction, where) for point in points]
        return min(arms, key=lambda arm: len(arm.terms)) + action.shift.cross(action.direction)

    def _sum(self, terms: Sequence[WeightedTerm]) -> Expr:
        return linear_combination(terms, self.geometry)


def _contact_with_a_slope(body: FreeBody) -> tuple[str, Vector] | None:
    """The point and the normal, if the body rests on one slope and on nothing else."""
    normals = [
        (action.point, action.direction)
        for action in body.actions
        if action.kind == "normal" and action.direction
    ]
    if not normals or any(action.kind in ("support", "pin") for action in body.actions):
        return None
    _, first = normals[0]
    return normals[0] if first.is_slanted and not any(normal.cross(first) for _, normal in normals) else None
