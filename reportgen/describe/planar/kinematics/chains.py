"""Velocities and accelerations, point by point: v_B = v_A + ω × r, and what closes the loops."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations

from reportgen.describe.kit.naming import subscripted
from reportgen.describe.kit.statements import Statement, StatementGroup
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar import topics
from reportgen.describe.planar.description.structure import point_name, wheel_name
from reportgen.describe.planar.geometry.vector import UP, Vector, unit_vector
from reportgen.describe.planar.kinematics import vector_equations as vectors
from reportgen.describe.planar.kinematics.matching import matched
from reportgen.describe.planar.kinematics.motions import Link, Motion, MotionSymbols, MotionTerm, links_of
from reportgen.describe.planar.kinematics.rope_constraints import RopeConstraints
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.statics.balance import Inertia
from reportgen.describe.planar.statics.forces import Forces
from reportgen.describe.planar.statics.freedom import is_upright
from reportgen.faults import Message, Where, say
from reportgen.maths.algebra import product, subtract
from reportgen.maths.boxes import Box
from reportgen.maths.poly import poly
from reportgen.maths.tree import TWO, ZERO, Expr, Pow, Sym

# How soon a link is taken, by the best point to start from.
_FIXED, _ROLLING, _REACHED, _GUIDED, _LOOSE = range(5)


@dataclass(frozen=True)
class Base:
    """The point from which the others of a link are reached."""

    point: str
    motion: Motion


class Kinematics:
    """The velocities or the accelerations of all links and points, and the statements between them.

    Accelerations are given the `velocities`, unless all starts from rest.
    """

    def __init__(
        self, forces: Forces, symbols: MotionSymbols, velocities: "Kinematics | None" = None
    ) -> None:
        self.forces, self.geometry, self.structure = forces, forces.geometry, forces.structure
        self.symbols, self.velocities, self.topic = symbols, velocities, symbols.topic
        self.links = links_of(self.structure, forces.naming)
        self.statements: list[Statement] = []
        self.turning: dict[str, Expr] = {FRAME: ZERO}  # of each link
        self.points: dict[str, Motion] = {}
        self.bases: dict[str, Base] = {}
        self.sliding: dict[typed.Support, Expr] = {}  # along the direction of its surface
        self._carriers: dict[str, str] = {}  # for a point without symbols of its own, the link that gives it
        self._on_frame = {
            self.structure.body_of(row.wheel): row
            for row in self.structure.all(typed.Rolls)
            if self.structure.body_of(row.on) == FRAME
        }
        self._constrain()
        title = say(symbols.order.title)
        self.opening = StatementGroup(self.topic, title, tuple(self._introduction()), subject=self)
        self._reach_all()
        self._close_loops()

    @property
    def has_arms(self) -> bool:
        """Whether any point moves by turning about another."""
        turning = [link for name, link in self.links.items() if self.turning[name] != ZERO]
        return any(len(link.points) > 1 or link.name in self._on_frame for link in turning)

    def of_mass_centres(self) -> StatementGroup:
        """The section that shows the accelerations of mass centres which have no symbols of their own."""
        heavy = [member.centre for member in self.structure.members.values() if member.mass]
        centres = [name for name in heavy if any(part.kind != "own" for part in self.points[name])]
        centres = [name for name in dict.fromkeys(centres) if name in self._carriers]
        terms = self.symbols.named_terms([part for name in centres for part in self.points[name]])
        sums = [(name, self._vector_terms(self._carriers[name], name)) for name in centres]
        text = (say("planar.mass_centres"), *terms) if centres else ()
        lines = tuple((self._vector(name), vectors.vector_sum(found)) for name, found in sums)
        return StatementGroup(self.topic, None, text, under=self.opening, lines=lines)

    def inertia(self) -> dict[str, Inertia]:
        """Each member's accelerations, for its equations of motion."""
        return {
            name: Inertia(
                tuple((p.magnitude, p.vector) for p in self.points[member.centre]), self.turning[name]
            )
            for name, member in self.structure.members.items()
        }

    def motion_at(self, link: str, point: str, where: Where) -> Motion:
        """The motion of the link's own point that is at this place now."""
        if link == FRAME:
            return ()
        base, turning = self.bases[link], self.turning[link]
        if turning == ZERO or not (offset := self.geometry.offset(base.point, point, where)):
            return base.motion
        parts = [*base.motion, MotionTerm(turning, offset.turned, "tangential", base.point, point)]
        if self.velocities:
            parts.append(
                MotionTerm(Pow(self.velocities.turning[link], TWO), offset * -1, "normal", base.point, point)
            )
        return tuple(parts)

    def _constrain(self) -> None:
        """Sets the motions that the supports on the frame decide by themselves."""
        still, supports = self._translating(), self.structure.all(typed.Support)
        for link in self.links.values():
            turns = link.turns and link.name not in still
            self.turning[link.name] = self.symbols.turning(link) if turns else ZERO
        contacts = {row.point for row in self.structure.all(typed.Rolls)}
        self.points = {row.point: () for row in supports if not row.surface}
        self.points |= {
            p: () for p, owners in self.structure.owners.items() if not owners and p not in contacts
        }
        for row in supports:
            if row.surface and row.on == FRAME and row.point not in self.points:
                motion, self.sliding[row] = self.symbols.along(row.point, self._surface(row))
                self.points[row.point] = (*motion, *self._skidding_acceleration(row))
        for name in sorted(self.forces.hanging, key=lambda name: self.turning[name] == ZERO):
            member = self.structure.members[name]
            if self.points.keys().isdisjoint(member.points if name in still else [member.centre]):
                self.points[member.centre] = (MotionTerm(self.symbols.component(member.centre, "y"), UP),)

    def _translating(self) -> set[str]:
        """The bodies that are clamped or guided, that hang, or that run on two parallel rollers."""
        structure, geometry = self.structure, self.geometry
        supports = [row for row in structure.all(typed.Support) if row.on == FRAME]
        found = {structure.held(row) for row in supports if row.holds_rotation}
        found.update(name for name in self.forces.hanging if is_upright(structure.members[name], self.forces))
        for one, other in combinations((row for row in supports if row.surface), 2):
            direction, line = self._surface(one), geometry.line(one.point, other.point)
            if geometry.is_zero(direction.cross(self._surface(other))) and geometry.number(
                direction.dot(line)
            ):
                found |= set(structure.owners[one.point]).intersection(structure.owners[other.point])
        return found

    def _surface(self, row: typed.Support) -> Vector:
        """The unit vector along the support's surface."""
        assert row.surface
        return unit_vector(self.geometry.bearing(row.surface, row.where.at(3)))

    def _skidding_acceleration(self, row: typed.Support) -> Motion:
        """The normal acceleration of a wheel's lowest point, if the roller is the ground that it skids on."""
        body, number = self.structure.held(row), self.geometry.number
        for wheel in self.structure.wheels.values():
            inward = self.geometry.line(row.point, wheel.centre)
            gap = inward.dot(inward) - poly(wheel.radius) * poly(wheel.radius)
            touches = wheel.body == body and not number(gap) and not number(inward.dot(self._surface(row)))
            if self.velocities and touches and self.turning[body] != ZERO:
                return (
                    MotionTerm(
                        Pow(self.velocities.turning[body], TWO), inward, "rolling", row.point, wheel.centre
                    ),
                )
        return ()

    def _introduction(self) -> Iterator[Message]:
        """The sentences that open the section."""
        is_from_rest = self.topic == topics.ACCELERATION and not self.velocities
        if is_from_rest or self.has_arms:
            yield say("planar.from_rest" if is_from_rest else self.symbols.order.introduction)
        yield say("planar.senses")
        for link in () if self.velocities else self.links.values():
            fixed = [point for point in self._pins(link) if self.points.get(point) == ()]
            if fixed and self.turning[link.name] != ZERO and len(link.points) > 1:
                yield say("planar.turns_about", body=link.title, point=point_name(fixed[0]))
            elif row := self._on_frame.get(link.name):
                yield say("planar.rolls_on_frame", wheel=wheel_name(row.wheel), point=point_name(row.point))

    def _reach_all(self) -> None:
        """Finds the motion of every point, going from the frame to link after link."""
        waiting, reached = list(self.links.values()), set[str]()

        def remoteness(point: str) -> int:
            if point not in self.points:
                return _LOOSE
            return _FIXED if not self.points[point] else _REACHED if point in reached else _GUIDED

        def urgency(link: Link) -> tuple[int, bool]:
            nearest = min(map(remoteness, self._pins(link)), default=_LOOSE)
            return min(
                nearest, _ROLLING if link.name in self._on_frame else _LOOSE
            ), not self.symbols.is_driven(link)

        while waiting:
            link = min(waiting, key=urgency)
            waiting.remove(link)
            if urgency(link)[0] == _ROLLING:
                contact = self._on_frame[link.name]
                self.bases[link.name], others = (
                    Base(contact.point, self._rolling_contact_acceleration(contact)),
                    self._pins(link),
                )
            else:
                self._on_frame.pop(link.name, None)
                point = min(self._pins(link) or link.points, key=remoteness)
                if point not in self.points:
                    self.points[point] = self.symbols.components(point)
                self.bases[link.name] = Base(point, self.points[point])
                others = [other for other in self._pins(link) if other != point]
            for point in others:
                self._reach(link, point)
            reached.update(link.points)

    def _pins(self, link: Link) -> list[str]:
        """The link's points, less those at which it only touches another."""
        return [p for p in link.points if link.is_bar or link.name in self.structure.owners[p]]

    def _reach(self, link: Link, point: str) -> None:
        """Gives the point its motion as part of the link, or equates that with the one that it has."""
        motion, base = self.motion_at(link.name, point, link.where), self.bases[link.name]
        is_short = (
            all(part.kind != "own" for part in base.motion) and len(motion) <= self.symbols.order.most_terms
        )
        if point not in self.points and (is_short or motion == base.motion):
            self.points[point], self._carriers[point] = motion, link.name
            return
        track = next((self._surface(row) for row in self.sliding if row.point == point), None)
        if point not in self.points:
            self.points[point], key = self.symbols.components(point), "planar.follows"
        else:
            key = "planar.guided" if track else "planar.shared" if self.points[point] else "planar.held"
        text = say(key, point=point_name(point), body=link.title, base=point_name(base.point))
        lines = self._lines(point, link.name, self._vector_terms(link.name, point))
        self._equate(link.where, self.points[point], motion, track, text, lines)

    def _close_loops(self) -> None:
        """Adds the statements of the contacts, guides and ropes that were not used on the way."""
        for row in self.structure.all(typed.Rolls):
            body = self.structure.body_of(row.wheel)
            self.points.setdefault(row.point, self.motion_at(body, row.point, row.where))
            if self._on_frame.get(body) != row:
                self._roll(row)
        for support in self.structure.all(typed.Support):
            if support.surface and support not in self.sliding:
                self._slide(support)
        hauling = RopeConstraints(
            self.geometry, self.points, self.turning, self.velocities.points if self.velocities else None
        )
        idle = [name for name in self.forces.free_pulleys if not self.symbols.is_driven(self.links[name])]
        for rope, stretches in self.forces.stretches.items():
            section = StatementGroup(
                self.topic, None, (say("planar.rope_text", rope=Sym(rope.name)),), under=self.opening
            )
            self.statements += hauling.statements(stretches, idle, section)
        self.statements += self.symbols.definitions(
            self.links, self.turning, self.points, self.sliding, self.opening
        )

    def _rolling_contact_acceleration(self, row: typed.Rolls) -> Motion:
        """The relative normal acceleration of the two points that touch at a rolling contact."""
        if not self.velocities:
            return ()
        wheel, other = self.structure.wheels[row.wheel], self.structure.wheels.get(row.on)
        turning = self.velocities.turning
        if (relative := subtract(turning[wheel.body], turning[self.structure.body_of(row.on)])) == ZERO:
            return ()
        inward = self.geometry.offset(row.point, wheel.centre, row.where)
        if other:
            is_inside = self.geometry.number(inward.dot(self.geometry.line(row.point, other.centre))) > 0
            track = poly(other.radius)
            inward *= track / (track + poly(wheel.radius) * (-1 if is_inside else 1))
        return (MotionTerm(Pow(relative, TWO), inward, "rolling", row.point, wheel.centre),)

    def _roll(self, row: typed.Rolls) -> None:
        """Adds the statements for rolling without slip."""
        wheel, other = self.structure.wheels[row.wheel], self.structure.body_of(row.on)
        mine, theirs = (
            self.motion_at(wheel.body, row.point, row.where),
            self.motion_at(other, row.point, row.where),
        )
        tangent = unit_vector(self.geometry.angle(row.point, wheel.centre, row.where)).turned
        text = say(self.symbols.order.rolling, point=point_name(row.point), wheel=wheel_name(row.wheel))
        self._equate(row.where, mine, (*theirs, *self._rolling_contact_acceleration(row)), tangent, text, [])

    def _slide(self, row: typed.Support) -> None:
        """Adds the statements for a point that slides on a moving body, with the Coriolis term."""
        along, sliding = self._surface(row), self.symbols.sliding(row.point)
        self.sliding[row] = sliding
        carried = [*self.motion_at(row.on, row.point, row.where), MotionTerm(sliding, along, "sliding")]
        terms = [*self._vector_terms(row.on, row.point), ("+", vectors.vector(sliding.name))]
        if self.velocities and isinstance(omega := self.velocities.turning[row.on], Sym):
            speed = self.velocities.sliding[row]
            carried.append(MotionTerm(product([TWO, omega, speed]), along.turned, "coriolis"))
            terms += [vectors.coriolis_term(omega.name, speed.name)] if isinstance(speed, Sym) else []
        track = self.links[row.on].title if row.on != FRAME else say("planar.the_frame")
        text = say(self.symbols.order.sliding, point=point_name(row.point), body=track)
        lines = self._lines(row.point, row.on, terms)
        section = self._equate(row.where, self.points[row.point], tuple(carried), along, text, lines)
        held = self.structure.held(row)
        if row.holds_rotation and row.on != FRAME and (held == FRAME or self.links[held].turns):
            sides = self.turning[held], self.turning[row.on]
            self.statements.append(Statement(row.where, section, *sides, say("planar.turns_with")))

    def _equate(
        self,
        where: Where,
        left: Motion,
        right: Motion,
        track: Vector | None,
        text: Message,
        lines: Sequence[tuple[Box, ...]],
    ) -> StatementGroup:
        """Adds a section that equates two motions in components, and returns it."""
        sentences = (text, *self.symbols.named_terms((*left, *right)))
        section = StatementGroup(self.topic, None, sentences, under=self.opening, lines=tuple(lines))
        self.statements += matched(left, right, track, section, where, self.geometry)
        return section

    def _vector(self, point: str) -> Box:
        """The symbol of the point's motion as a vector."""
        return vectors.vector(subscripted(self.symbols.linear, point))

    def _vector_terms(self, link: str, point: str) -> list[vectors.SignedTerm]:
        """The terms of `motion_at`, as they are printed in a vector equation."""
        if link == FRAME:
            return []
        base = self.bases[link]
        terms = [("+", self._vector(base.point))] if base.motion else []
        if isinstance(rate := self.turning[link], Sym) and point != base.point:
            terms.append(vectors.turning_term(rate.name, base.point, point))
            if self.velocities and isinstance(omega := self.velocities.turning[link], Sym):
                terms.append(vectors.normal_term(omega.name, base.point, point))
        return terms

    def _lines(self, point: str, link: str, terms: Sequence[vectors.SignedTerm]) -> list[tuple[Box, ...]]:
        """The point's vector equation, after those of the points in it that have no symbols of their own."""
        earlier = [
            name
            for name in (self.bases[link].point if link != FRAME else "", point)
            if name in self._carriers
        ]
        sums = [*((name, self._vector_terms(self._carriers[name], name)) for name in earlier), (point, terms)]
        return [(self._vector(name), vectors.vector_sum(found)) for name, found in sums]
