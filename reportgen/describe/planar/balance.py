"""The equations of equilibrium, or of motion, of each free body."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.actions import Action, FreeBody, cut_free
from reportgen.describe.planar.cuts import sides_of_cuts
from reportgen.describe.planar.forces import AXES, Forces
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.polynomial import UNIT, Poly, Vector
from reportgen.describe.planar.statements import Role, Section, Statement
from reportgen.describe.planar.structure import shown
from reportgen.describe.planar.sums import Term, written
from reportgen.faults import Message, Where, say
from reportgen.maths.algebra import add, product
from reportgen.maths.tree import ZERO, Expr

_MOST_BARS_BY_SECTIONS = 4
_PIVOTS_FOR_CHECKS = 3
_PER_UNKNOWN = 10  # of effort, against 1 for each term


@dataclass(frozen=True)
class Inertia:
    """A member's accelerations: of its mass centre, as sizes times vectors, and of its turning."""

    parts: tuple[tuple[Expr, Vector], ...]
    angular: Expr


@dataclass(frozen=True)
class Balance:
    """A statement's subject: the forces along `axis`, or the moments about the point of that name."""

    body: FreeBody
    axis: str
    is_moment: bool


class Balances:
    def __init__(self, forces: Forces, inertia: Mapping[str, Inertia] | None) -> None:
        """Without `inertia`, the bodies are in equilibrium."""
        self.forces, self.geometry, self.structure = forces, forces.geometry, forces.structure
        self.inertia = inertia
        self.sections: dict[str, Section] = {}

    def of_members(self) -> Iterator[Statement]:
        for member in self.structure.members.values():
            body = cut_free("member", [member.name], self.forces.actions)
            kind = "joint" if member.kind == "joint" else "balance" if self.inertia is None else "motion"
            title = say(
                f"planar.{kind}_title", body=shown(member.centre) if kind == "joint" else member.title
            )
            self.sections[member.name] = section = Section("forces", title, subject=body)
            yield from self._forces(body, section, member.where, "basic")
            yield from self._askew(body, section, member.where)
            if member.kind == "rigid":
                touched = [action.point for action in body.actions if action.kind in ("normal", "friction")]
                for at, pivot in enumerate(dict.fromkeys([member.centre, *member.points, *touched])):
                    yield from self._moments(
                        body, section, member.where, pivot, "alternative" if at else "basic"
                    )
        for law in self.forces.laws:
            yield Statement(law.where, self.sections[law.member], law.left, law.right, law.label, is_law=True)

    def of_whole(self, is_rigid: bool) -> Iterator[Statement]:
        """It gives the reactions of a structure with few enough of them. For any other, it is a check."""
        members = list(self.structure.members.values())
        body = cut_free("whole", list(self.structure.members), self.forces.actions)
        outer = [action for action in body.actions if action.source == FRAME]
        if len(members) < 2 or self._slides_on_particles():
            return
        is_handy = (
            is_rigid and self.inertia is None and len({a.size for a in outer if a.kind != "friction"}) <= 4
        )
        role: Role = "alternative" if is_handy else "check"
        section, where = Section("forces", say("planar.whole_title"), subject=body), members[0].where
        yield from self._forces(body, section, where, role)
        pivots = list(dict.fromkeys(action.point for action in outer))
        for pivot in pivots:
            yield from self._moments(body, section, where, pivot, role)
        others = [point for member in members for point in member.points if point not in pivots]
        for pivot in list(dict.fromkeys(others))[:_PIVOTS_FOR_CHECKS]:
            yield from self._moments(body, section, where, pivot, "check")

    def _slides_on_particles(self) -> bool:
        """What keeps such a particle from turning is not among the forces, so moments would not add up."""
        members = self.structure.members
        return any(
            members[a.member].kind != "rigid" and a.point not in members[a.member].points
            for a in self.forces.actions
        )

    def of_cuts(self) -> Iterator[Statement]:
        """A few bars in the middle of a truss are found sooner by cutting through them."""
        bars = self.forces.bars
        asked = [bar for bar, name in bars.items() if name in self.forces.naming.mentioned]
        if not self.structure.is_truss or len(asked) > _MOST_BARS_BY_SECTIONS:
            return
        sides = {frozenset(side): bar for bar in asked for side in sides_of_cuts(list(bars), bar)}
        for side, bar in sorted(sides.items(), key=lambda entry: len(entry[0])):
            members = [name for name, member in self.structure.members.items() if member.centre in side]
            body = cut_free("cut", members, self.forces.actions)
            cut = [action.row for action in body.actions if isinstance(action.row, typed.Bar)]
            title = say("planar.cut_title", bars=tuple(shown(row.start, row.end) for row in cut))
            text = say("planar.cut_text", joint=shown(bar.start if bar.start in side else bar.end))
            section = Section("forces", title, (text,), body)
            yield from self._forces(body, section, bar.where, "alternative")
            for pivot in dict.fromkeys(point for row in cut for point in (row.start, row.end)):
                yield from self._moments(body, section, bar.where, pivot, "alternative")

    def _forces(self, body: FreeBody, section: Section, where: Where, role: Role) -> Iterator[Statement]:
        for axis, way in AXES.items():
            label = say(f"planar.forces_{axis}")
            yield from self._along(Balance(body, axis, False), way, section, where, label, role, 0)

    def _askew(self, body: FreeBody, section: Section, where: Where) -> Iterator[Statement]:
        """On a slope, a person takes the axes along it and across it. A slanting force gives a check."""
        slanting = [
            (action, action.way) for action in body.actions if action.way and action.way.x and action.way.y
        ]
        slopes = [(action, way) for action, way in slanting if action.kind == "normal"]
        normals = [action.way for action in body.actions if action.kind == "normal" and action.way]
        is_on_slope = slopes and not any(way.cross(slopes[0][1]) for way in normals)
        if is_on_slope and not any(action.kind in ("support", "pin") for action in body.actions):
            action, way = slopes[0]
            for key, axis in (("across", way), ("along", way.turned)):
                axis *= -1 if key == "along" and self.geometry.number(axis.x) < 0 else 1
                label = say(f"planar.forces_{key}", point=shown(action.point))
                yield from self._along(
                    Balance(body, key, False), axis, section, where, label, "alternative", -1
                )
        elif slanting and (not self.structure.is_truss or len(self.forces.bars) <= len(AXES)):
            action, way = slanting[0]
            label = say("planar.forces_towards", force=action.size)
            is_one_line = not any(other.way and other.way.cross(way) for other in body.actions)
            role: Role = "alternative" if is_one_line else "check"
            yield from self._along(Balance(body, "", False), way, section, where, label, role, -1)

    def _along(
        self,
        balance: Balance,
        way: Vector,
        section: Section,
        where: Where,
        label: Message,
        role: Role,
        effort: int,
    ) -> Iterator[Statement]:
        left = self._sum(
            [(action.size, action.way.dot(way)) for action in balance.body.actions if action.way]
        )
        right = self._sum([(size, vector.dot(way)) for size, vector in self._momenta(balance.body)])
        if (left, right) != (ZERO, ZERO):
            yield Statement(where, section, left, right, label, role, effort, subject=balance)

    def _moments(
        self, body: FreeBody, section: Section, where: Where, pivot: str, role: Role
    ) -> Iterator[Statement]:
        terms = [(action.size, self._arm(action, pivot, where)) for action in body.actions]
        left, right = self._sum(terms), self._sum(list(self._turning(body, pivot)))
        # A person takes moments where the most unknown forces meet.
        passing = sum(bool(a.source and a.way) and pivot in (a.point, a.through) for a in body.actions)
        effort = (
            1 + _PER_UNKNOWN * max(0, 2 - passing) + min(sum(bool(arm) for _, arm in terms), _PER_UNKNOWN - 1)
        )
        if (left, right) != (ZERO, ZERO):
            label, balance = say("planar.moments", point=shown(pivot)), Balance(body, pivot, True)
            yield Statement(where, section, left, right, label, role, effort, subject=balance)

    def _turning(self, body: FreeBody, pivot: str) -> Iterator[Term]:
        """The rate of angular momentum. About another point than the mass centre, Steiner's term appears."""
        for member in (self.structure.members[name] for name in body.members):
            if not self.inertia:
                return
            rates, line = self.inertia[member.name], self.geometry.line(pivot, member.centre)
            inertias = [member.inertia] if member.inertia else []
            for size, vector in rates.parts if member.mass else ():
                assert member.mass
                if size != rates.angular:
                    yield product([member.mass, size]), line.cross(vector)
                elif not self.geometry.is_zero(arm := line.cross(vector)):
                    inertias.append(self._sum([(member.mass, arm)]))
            yield product([add(inertias), rates.angular]), UNIT

    def _momenta(self, body: FreeBody) -> Iterator[tuple[Expr, Vector]]:
        """Mass times each part of the acceleration."""
        for member in (self.structure.members[name] for name in body.members):
            if self.inertia and member.mass:
                for size, vector in self.inertia[member.name].parts:
                    yield product([member.mass, size]), vector

    def _arm(self, action: Action, pivot: str, where: Where) -> Poly:
        if action.way is None:
            return UNIT * action.sense
        points = filter(None, (action.point, action.through))
        arms = [self.geometry.arm(pivot, point, action.way, where) for point in points]
        return min(arms, key=lambda arm: len(arm.terms)) + action.shift.cross(action.way)

    def _sum(self, terms: Sequence[Term]) -> Expr:
        return written(terms, self.geometry)
