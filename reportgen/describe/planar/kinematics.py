"""Velocities and accelerations, point by point: v_B = v_A + ω × r, and what closes the loops."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.balance import Inertia
from reportgen.describe.planar.forces import AXES, Forces
from reportgen.describe.planar.freedom import is_upright
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.motions import Link, Part, Rates, links_of
from reportgen.describe.planar.polynomial import UNIT, UP, Vector, angles_in, poly, unit_vector
from reportgen.describe.planar.ropes import End, Stretch
from reportgen.describe.planar.statements import Role, Section, Statement
from reportgen.describe.planar.structure import shown
from reportgen.describe.planar.sums import Term, written
from reportgen.faults import Message, Where, say
from reportgen.maths.algebra import add, product, subtract
from reportgen.maths.tree import TWO, ZERO, Expr, Pow, Sym

Motion = tuple[Part, ...]


@dataclass(frozen=True)
class Base:
    """The point from which the others of a link are reached."""

    point: str
    motion: Motion


class Kinematics:
    """Velocities, or accelerations. These are given the `velocities`, unless all starts from rest."""

    def __init__(self, forces: Forces, rates: Rates, velocities: "Kinematics | None" = None) -> None:
        self.forces, self.geometry, self.structure = forces, forces.geometry, forces.structure
        self.rates, self.velocities = rates, velocities
        self.opening = Section(
            rates.topic,
            say(f"planar.{rates.topic}_title"),
            (
                say(
                    "planar.from_rest"
                    if rates.topic == "acceleration" and not velocities
                    else f"planar.{rates.topic}_text"
                ),
            ),
            subject=self,
        )
        self.links = links_of(self.structure, forces.naming)
        self.statements: list[Statement] = []
        self.turning: dict[str, Expr] = {FRAME: ZERO}  # of each link
        self.points: dict[str, Motion] = {}
        self.bases: dict[str, Base] = {}
        self.sliding: dict[typed.Support, Expr] = {}  # along the direction of its surface
        self._constrain()
        rolled = self._reach_all()
        for row in self.structure.rows:
            if isinstance(row, typed.Rolls) and row not in rolled:
                self._roll(row)
            elif isinstance(row, typed.Support) and row.surface and row not in self.sliding:
                self._slide(row)
        for stretches in forces.stretches.values():
            self._pull(stretches)
        self.statements += rates.definitions(
            self.links, self.turning, self.points, self.sliding, self.opening
        )

    def inertia(self) -> dict[str, Inertia]:
        return {
            name: Inertia(tuple((p.size, p.vector) for p in self.points[member.centre]), self.turning[name])
            for name, member in self.structure.members.items()
        }

    def at(self, link: str, point: str, where: Where) -> Motion:
        """Of the link's own point that is at this place now."""
        if link == FRAME:
            return ()
        base, turning = self.bases[link], self.turning[link]
        offset = self.geometry.offset(base.point, point, where)
        parts = list(base.motion)
        if offset and turning != ZERO:
            parts.append(Part(turning, offset.turned, "tangential", base.point, point))
        if offset and self.velocities and (omega := self.velocities.turning[link]) != ZERO:
            parts.append(Part(Pow(omega, TWO), offset * -1, "normal", base.point, point))
        return tuple(parts)

    def _constrain(self) -> None:
        """What the frame alone decides."""
        structure, supports = self.structure, self.structure.all(typed.Support)
        still = {structure.held(row) for row in supports if row.holds_rotation and row.on == FRAME}
        still.update(name for name in self.forces.hanging if is_upright(structure.members[name], self.forces))
        for link in self.links.values():
            self.turning[link.name] = (
                self.rates.turning(link) if link.turns and link.name not in still else ZERO
            )
        self.points = {row.point: () for row in supports if not row.surface}
        self.points |= {point: () for point in structure.points if self._is_on_frame(point)}
        for row in supports:
            if row.surface and row.on == FRAME and row.point not in self.points:
                self.points[row.point], self.sliding[row] = self.rates.along(row.point, self._surface(row))
        for name in self.forces.hanging:
            member = structure.members[name]
            for point in member.points if name in still else [member.centre]:
                if point not in self.points:
                    self.points[point] = (Part(self.rates.component(point, "y"), UP),)

    def _is_on_frame(self, point: str) -> bool:
        is_contact = any(row.point == point for row in self.structure.all(typed.Rolls))
        return not self.structure.owners[point] and not is_contact

    def _surface(self, row: typed.Support) -> Vector:
        assert row.surface
        return unit_vector(self.geometry.bearing(row.surface, row.where.at(3)))

    def _reach_all(self) -> list[typed.Rolls]:
        """Goes from the frame to link after link. Returns the contacts that it has used for that."""
        on_frame = {
            self.structure.body_of(row.wheel): row
            for row in self.structure.all(typed.Rolls)
            if self.structure.body_of(row.on) == FRAME
        }
        waiting, rolled, reached = list(self.links.values()), [], set[str]()

        def remoteness(point: str) -> int:
            return (
                4
                if point not in self.points
                else 0
                if not self.points[point]
                else 2
                if point in reached
                else 3
            )

        def urgency(link: Link) -> tuple[int, bool]:
            nearest = min(map(remoteness, self._pins(link)), default=4)
            return min(nearest, 1 if link.name in on_frame else 4), not self.rates.is_driven(link)

        while waiting:
            link = min(waiting, key=urgency)
            waiting.remove(link)
            if urgency(link)[0] == 1:
                rolled.append(row := on_frame[link.name])
                self.bases[link.name] = Base(row.point, self._lift(row))
            else:
                point = min(self._pins(link) or link.points, key=remoteness)
                if point not in self.points:
                    self.points[point] = self.rates.components(point)
                self.bases[link.name] = Base(point, self.points[point])
            for point in self._pins(link):
                if point != self.bases[link.name].point or point not in self.points:
                    self._reach(link, point)
            reached.update(link.points)
        for row in self.structure.all(typed.Rolls):
            self.points.setdefault(
                row.point, self.at(self.structure.body_of(row.wheel), row.point, row.where)
            )
        return rolled

    def _pins(self, link: Link) -> list[str]:
        """Its points, less those at which it only touches another."""
        return [p for p in link.points if link.is_bar or link.name in self.structure.owners[p]]

    def _reach(self, link: Link, point: str) -> None:
        motion, base = self.at(link.name, point, link.where), self.bases[link.name]
        if point in self.points:
            text = say(
                f"planar.closes_{self.rates.topic}",
                point=shown(point),
                body=link.title,
                base=shown(base.point),
            )
            tracks = [self._surface(row) for row in self.sliding if row.point == point]
            self._equate(link.where, self.points[point], motion, text, tracks[:1])
        elif all(part.kind != "own" for part in base.motion) and len(motion) <= self.rates.longest:
            self.points[point] = motion
        else:
            self.points[point] = self.rates.components(point)
            text = say(
                f"planar.follows_{self.rates.topic}",
                point=shown(point),
                body=link.title,
                base=shown(base.point),
            )
            self._equate(link.where, self.points[point], motion, text, [])

    def _lift(self, row: typed.Rolls) -> Motion:
        """The points in contact have one velocity, but they accelerate apart."""
        if not self.velocities:
            return ()
        wheel, other = self.structure.wheels[row.wheel], self.structure.wheels.get(row.on)
        turning = self.velocities.turning
        relative = subtract(turning[wheel.body], turning[self.structure.body_of(row.on)])
        inward = self.geometry.offset(row.point, wheel.centre, row.where)
        if other:
            is_inside = self.geometry.number(inward.dot(self.geometry.line(row.point, other.centre))) > 0
            track = poly(other.radius)
            inward *= track / (track + poly(wheel.radius) * (-1 if is_inside else 1))
        return (
            (Part(Pow(relative, TWO), inward, "rolling", row.point, wheel.centre),)
            if relative != ZERO
            else ()
        )

    def _roll(self, row: typed.Rolls) -> None:
        wheel, other = self.structure.wheels[row.wheel], self.structure.body_of(row.on)
        mine, theirs = self.at(wheel.body, row.point, row.where), self.at(other, row.point, row.where)
        tangent = unit_vector(self.geometry.angle(row.point, wheel.centre, row.where)).turned
        text = say(f"planar.rolls_{self.rates.topic}", point=shown(row.point), wheel=row.wheel)
        self._equate(row.where, mine, (*theirs, *self._lift(row)), text, [tangent])

    def _slide(self, row: typed.Support) -> None:
        along, self.sliding[row] = self._surface(row), self.rates.sliding(row.point)
        carried = [*self.at(row.on, row.point, row.where), Part(self.sliding[row], along, "sliding")]
        if self.velocities and (omega := self.velocities.turning[row.on]) != ZERO:
            carried.append(
                Part(product([TWO, omega, self.velocities.sliding[row]]), along.turned, "coriolis")
            )
        track = self.links[row.on].title if row.on != FRAME else say("planar.the_frame")
        text = say(f"planar.slides_{self.rates.topic}", point=shown(row.point), body=track)
        section = self._equate(row.where, self.points[row.point], tuple(carried), text, [along])
        held = self.structure.held(row)
        if row.holds_rotation and row.on != FRAME and (held == FRAME or self.links[held].turns):
            label = say("planar.turns_with")
            self.statements.append(
                Statement(row.where, section, self.turning[held], self.turning[row.on], label)
            )

    def _equate(
        self, where: Where, left: Motion, right: Motion, text: Message, tracks: list[Vector]
    ) -> Section:
        """Along x and y, and along whatever would drop one of the unknowns."""
        section = Section(
            self.rates.topic, None, (text, *self.rates.named_terms((*left, *right))), under=self.opening
        )
        axes: list[tuple[Vector, Message, Role, int]] = [
            (way, say(f"planar.along_{axis}"), "basic", 1) for axis, way in AXES.items()
        ]
        for track in (track for track in tracks if track.x and track.y):
            axes += [(track.turned, say("planar.across_track"), "alternative", 0)]
            axes += [(track, say("planar.along_track"), "alternative", 0)]
        for part in (*left, *right):
            if part.kind == "tangential" and part.vector.x and part.vector.y:
                axes += self._along_link(part, where)
        for way, label, role, effort in axes:
            one, other = (self._projected(side, way) for side in (left, right))
            if one != other:
                self.statements.append(Statement(where, section, one, other, label, role, effort))
        return section

    def _along_link(self, part: Part, where: Where) -> list[tuple[Vector, Message, Role, int]]:
        """The link's own turning has no component along it. Without an angle for that, it is only a check."""
        is_polar = len(part.vector.x.terms) == len(part.vector.y.terms) == 1 and angles_in(part.vector.x)
        label = say("planar.along_link", line=shown(part.start, part.end))
        if is_polar:
            return [(unit_vector(self.geometry.angle(part.start, part.end, where)), label, "alternative", 2)]
        return [(part.vector.turned * -1, label, "check", 2)]

    def _projected(self, motion: Motion, way: Vector) -> Expr:
        return written(self._terms(motion, way))

    def _terms(self, motion: Motion, way: Vector) -> Iterator[Term]:
        found = ((part.size, part.vector.dot(way)) for part in motion)
        return ((size, share) for size, share in found if not self.geometry.is_zero(share))

    def _pull(self, stretches: list[Stretch]) -> None:
        """Between two places where it is held, a rope keeps its length."""
        rope = stretches[0].rope
        section = Section(
            self.rates.topic, None, (say("planar.rope_text", rope=Sym(rope.name)),), under=self.opening
        )
        grips = [at for at, part in enumerate(stretches) if self._grips(part, part.start)]
        for first, after in zip(grips, [*grips[1:], grips[0] + len(stretches)] if grips else [], strict=True):
            run = (stretches + stretches)[first:after]
            left = [term for part in run for term in self._paid_out(part, part.start)]
            right = [term for part in run for term in self._paid_out(part, part.end)]
            one, other = written(left), add([written(right), *map(self._swing, run)])
            if one != other:
                ends = (self._stop_name(run[0].start), self._stop_name(run[-1].end))
                label = say("planar.rope_between", start=ends[0], end=ends[1])
                self.statements.append(Statement(rope.where, section, one, other, label))

    def _stop_name(self, end: End) -> object:
        return say("planar.the_wheel", name=end.stop.name) if end.stop.sense else shown(end.point)

    def _grips(self, stretch: Stretch, end: End) -> bool:
        rope = stretch.rope
        is_tied = (stretch.number, end) in ((1, stretch.start), (len(rope.stops) - 1, stretch.end))
        return not self.structure.slip(rope, end.stop) if end.stop.sense else is_tied

    def _centre(self, end: End) -> Motion:
        return () if end.member == FRAME else self.points[end.point]

    def _paid_out(self, stretch: Stretch, end: End) -> Sequence[Term]:
        """The rope's own motion at this end, along its path."""
        turning = self.turning[end.member] if self._grips(stretch, end) else ZERO
        return [
            *self._terms(self._centre(end), stretch.way),
            *([(turning, end.radius)] if turning != ZERO else []),
        ]

    def _swing(self, stretch: Stretch) -> Expr:
        """The normal term of a length of rope that is turning."""
        if not self.velocities:
            return ZERO
        start, end = (self.velocities._centre(end) for end in (stretch.start, stretch.end))
        relative = (*end, *(replace(part, vector=part.vector * -UNIT) for part in start))
        across = self._projected(relative, stretch.way.turned)
        length = self.geometry.line(stretch.start.point, stretch.end.point).dot(stretch.way)
        return ZERO if across == ZERO else product([Pow(across, TWO)], [length.expr])
