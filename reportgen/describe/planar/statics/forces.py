"""Takes the constraints away, and puts forces in their place."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction

from reportgen.describe.kit.groups import equivalence_classes
from reportgen.describe.kit.naming import Meaning, PositiveSense, subscripted
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar import topics
from reportgen.describe.planar.description.structure import point_name, wheel_name
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.geometry.ropes import (
    Stretch,
    angle_of_wrap,
    bends,
    hanging_members,
    runs_freely,
    stretches_of,
)
from reportgen.describe.planar.geometry.vector import RIGHT, UP, Vector, unit_vector
from reportgen.describe.planar.mechanism import FRAME, PlanarRow
from reportgen.describe.planar.statics.actions import Action, Kind
from reportgen.describe.planar.statics.loads import distributed_loads_of, point_loads, resultants
from reportgen.faults import Message, Where, refuse, say
from reportgen.maths.algebra import product
from reportgen.maths.poly import poly
from reportgen.maths.tree import Expr, Relation, Sym, call

_OFF_RIM = Fraction(1, 500)  # of the radius squared, for coordinates that were rounded
AXES = {"x": RIGHT, "y": UP}
# The wording of a force's components and of its magnitude.
OF_A_SUPPORT = {"x": "planar.support_x", "y": "planar.support_y", "size": "planar.support_size"}
OF_A_PIN = {"x": "planar.pin_x", "y": "planar.pin_y", "size": "planar.pin_size"}


@dataclass(frozen=True)
class Law:
    """A law of friction. It is written with the equilibrium of its member."""

    where: Where
    member: str
    left: Expr
    right: Expr
    label: Message


class Forces:
    """All actions on the members: loads, reactions, and the forces of bars and ropes.

    Magnitudes such as N_A are drawn the way they really act. `flipped` turns the first guess round.
    """

    def __init__(self, geometry: Geometry, has_inertia: bool, flipped: Collection[str]) -> None:
        self.geometry, self.naming, self.structure = geometry, geometry.naming, geometry.structure
        self.flipped = flipped
        self.laws: list[Law] = []
        self.magnitudes: dict[str, PlanarRow] = {}  # the symbols that must not be negative
        self.one_sided: set[str] = set()  # those of them that can only press, and are never flipped
        self.bars: dict[typed.Bar, str] = {}
        self.tensions: dict[Stretch, str] = {}
        self.free_pulleys: list[str] = []  # their moments balance, since one tension is on both sides
        self.actions = list(point_loads(geometry))
        self.distributed_loads = [
            part for row in self.structure.all(typed.Load) for part in distributed_loads_of(row, geometry)
        ]
        replaced = list(resultants(self.distributed_loads, geometry))
        self.statements = [statement for _, statement in replaced]
        self.stretches = {rope: stretches_of(rope, geometry) for rope in self.structure.all(typed.Rope)}
        self.hanging = hanging_members(
            [part for parts in self.stretches.values() for part in parts], geometry
        )
        found = [action for row in self.structure.all(typed.Support) for action in self._support(row)]
        found += [action for row in self.structure.all(typed.Rolls) for action in self._contact(row)]
        found += [action for point in self.structure.points for action in self._pin(point)]
        found += [action for row in self.structure.all(typed.Bar) for action in self._bar(row)]
        found += [action for parts in self.stretches.values() for action in self._rope(parts, has_inertia)]
        reactions = [action for action in found if action.member != FRAME]
        self.actions = [*reactions, *(action for action, _ in replaced), *self.actions]

    def _reaction(
        self, stem: str, subscript: str, meaning: Message, sense: PositiveSense | None = None
    ) -> Sym:
        """A new symbol for a reaction force or couple."""
        unit = "N*m" if stem == "M" else "N"
        return Sym(self.naming.documented(stem, subscript, Meaning("reaction", unit, meaning, sense)))

    def _component(self, point: str, axis: str, keys: Mapping[str, str], of: str = "") -> Sym:
        """The symbol R for a component of the force at a point, on the member `of` if several meet."""
        meaning = say(keys[axis], point=point_name(point))
        return self._reaction("R", f"{point}{axis}_{of}".rstrip("_"), meaning, topics.ALONG_AXIS[axis])

    def _contact_force(
        self, stem: str, row: typed.Support | typed.Rolls, direction: Vector
    ) -> tuple[Sym, Vector]:
        """The symbol and the direction of a normal or tangential force that is drawn as it acts."""
        key = "planar.tangential" if stem == "T" else "planar.normal"
        magnitude = self._reaction(stem, row.point, say(key, point=point_name(row.point)))
        self.magnitudes[magnitude.name] = row
        return magnitude, direction * -1 if magnitude.name in self.flipped else direction

    def _support(self, row: typed.Support) -> Iterator[Action]:
        """The reactions of a pin, a clamp, a roller or a guide, on both bodies."""
        member = self.structure.held(row)
        if member == row.on:
            return

        def acting(kind: Kind, magnitude: Expr, direction: Vector | None) -> list[Action]:
            return Action(kind, magnitude, member, row.point, direction, row.on, row).with_reaction()

        if row.surface:
            along = unit_vector(self.geometry.bearing(row.surface, row.where.at(3)))
            normal, direction = self._normal(row, member, along)
            yield from acting("normal", normal, direction)
            if row.friction:
                friction = self._reaction("T", row.point, say("planar.friction", point=point_name(row.point)))
                yield from acting("friction", friction, along * -1)
                label, rubbed = (
                    say("planar.coulomb", point=point_name(row.point)),
                    row.on if member == FRAME else member,
                )
                self.laws.append(Law(row.where, rubbed, friction, product([row.friction, normal]), label))
        else:
            for axis, direction in AXES.items():
                yield from acting("support", self._component(row.point, axis, OF_A_SUPPORT), direction)
        if row.holds_rotation and (member == FRAME or self.structure.members[member].kind == "rigid"):
            meaning = say("planar.support_couple", point=point_name(row.point))
            yield from acting("support", self._reaction("M", row.point, meaning, topics.ANTICLOCKWISE), None)

    def _normal(self, row: typed.Support, member: str, along: Vector) -> tuple[Sym, Vector]:
        """The symbol and the direction of the normal force of a surface that runs `along`.

        A smooth support along an axis has a signed component, unless its magnitude is asked for.
        """
        as_n, as_r = (self.naming.is_mentioned(stem, row.point) for stem in "NR")
        may_reverse = self.geometry.is_plotted and not row.friction
        is_alone = sum(other.point == row.point for other in self.structure.all(typed.Support)) == 1
        axis = next((axis for axis, direction in AXES.items() if not direction.dot(along)), None)
        if axis and is_alone and (may_reverse or not (row.friction or as_n or as_r)):
            return self._component(row.point, axis, OF_A_SUPPORT), AXES[axis]
        if may_reverse and (as_n or as_r):
            meaning = say("planar.normal", point=point_name(row.point))
            return self._reaction("N", f"{row.point}n", meaning), along.turned
        is_size = as_r and is_alone and not (as_n or row.friction)
        return self._contact_force(
            "R" if is_size else "N", row, self._likely_normal(row.point, member, along.turned)
        )

    def _likely_normal(self, point: str, member: str, normal: Vector) -> Vector:
        """The normal in the sense that points upwards, or on a wall into the member."""
        number = self.geometry.number
        points = self.structure.members[member].points if member != FRAME else ()
        inward = sum(number(self.geometry.line(point, other).dot(normal)) for other in points)
        return normal * (-1 if (number(normal.y) or inward) < 0 else 1)

    def _contact(self, row: typed.Rolls) -> Iterator[Action]:
        """The normal and the tangential force of a rolling contact, on both bodies."""
        wheel, other = self.structure.wheels[row.wheel], self.structure.body_of(row.on)
        normal = unit_vector(self.geometry.angle(row.point, wheel.centre, row.where.at(4)))
        for name in (row.wheel, row.on):
            if name in self.structure.wheels:
                self._check_on_rim(row, self.structure.wheels[name])
        parts: tuple[tuple[Kind, str, Vector], ...] = (
            ("normal", "N", normal),
            ("friction", "T", normal.turned),
        )
        for kind, stem, usual in parts:
            magnitude, direction = self._contact_force(
                stem, row, usual * (-1 if stem == "N" and self._is_ring(row) else 1)
            )
            if stem == "N":
                self.one_sided.add(magnitude.name)
            yield from Action(kind, magnitude, wheel.body, row.point, direction, other, row).with_reaction()

    def _is_ring(self, row: typed.Rolls) -> bool:
        """Whether the wheel goes round what it rolls on, and so is pressed outwards."""
        wheel, other, number = (
            self.structure.wheels[row.wheel],
            self.structure.wheels.get(row.on),
            self.geometry.number,
        )
        if not other:
            return False
        lines = [self.geometry.line(row.point, each.centre) for each in (wheel, other)]
        return number(lines[0].dot(lines[1])) > 0 and number(poly(wheel.radius) - poly(other.radius)) > 0

    def _check_on_rim(self, row: typed.Rolls, wheel: typed.Wheel) -> None:
        """Raises if the contact point is off the wheel's rim."""
        line, radius = self.geometry.line(wheel.centre, row.point), poly(wheel.radius)
        gap, allowed = line.dot(line) - radius * radius, radius * radius * _OFF_RIM
        if abs(self.geometry.number(gap)) > self.geometry.number(allowed):
            raise refuse("planar.off_rim", row.where.at(4), point=row.point, wheel=wheel.name)
        if gap.symbols and not self.geometry.is_zero(gap):
            self.geometry.assume(Relation((call("abs", gap.expr), allowed.expr), ("<=",)), row.where.at(4))

    def _pin(self, point: str) -> Iterator[Action]:
        """The forces between the members that are pinned together at the point.

        The pin counts as part of the first body that has its point.
        """
        first, *others = self.structure.owners[point] or [FRAME]
        structure = self.structure
        ends = [row for row in structure.all(typed.Bar) if point in (row.start, row.end)]
        held = [
            row
            for row in structure.rows
            if isinstance(row, typed.Support | typed.Rolls) and row.point == point
        ]
        for other in others:
            for axis, direction in AXES.items():
                if len(others) == 1 and not (ends or held):
                    action = Action(
                        "pin", self._component(point, axis, OF_A_PIN), first, point, direction, other
                    )
                else:
                    action = Action(
                        "pin", self._component(point, axis, OF_A_PIN, other), other, point, direction, first
                    )
                yield from action.with_reaction()

    def _bar(self, row: typed.Bar) -> Iterator[Action]:
        """The bar's force on both its ends, drawn in tension."""
        ends = (
            (row.end, row.start)
            if self.naming.is_mentioned("N", row.end + row.start)
            else (row.start, row.end)
        )
        meaning = Meaning("reaction", "N", say("planar.bar_force", bar=point_name(*ends)), topics.TENSION)
        self.bars[row] = name = self.naming.documented("N", "".join(ends), meaning)
        direction = unit_vector(self.geometry.angle(row.start, row.end, row.where))
        first, second = self.structure.host(row.start), self.structure.host(row.end)
        yield Action("bar", Sym(name), first, row.start, direction, second, row, through=row.end)
        yield Action("bar", Sym(name), second, row.end, direction * -1, first, row, through=row.start)

    def _rope(self, stretches: list[Stretch], has_inertia: bool) -> Iterator[Action]:
        """The tension of each straight length on both its ends. Adds the laws of belt friction."""
        rope = stretches[0].rope
        free = [
            pair
            for pair in bends(stretches)
            if runs_freely(rope, pair[0].end.stop, self.structure, has_inertia)
        ]
        first = equivalence_classes(
            (str(part.number) for part in stretches), ((str(a.number), str(b.number)) for a, b in free)
        )
        ends = [before.end for before, _ in free]
        self.free_pulleys += [
            e.member for e in ends if e.stop.sense and not self.structure.slip(rope, e.stop)
        ]
        for part in stretches:
            number = first[str(part.number)]
            is_uniform = len(set(first.values())) == 1
            self.tensions[part] = name = rope.name if is_uniform else tension_name(rope, int(number))
            meaning = say("planar.tension") if is_uniform else say("planar.tension_of", number=number)
            self.naming.meanings[name] = Meaning("reaction", "N", meaning)
            for end, other, direction in (
                (part.start, part.end, part.direction),
                (part.end, part.start, part.direction * -1),
            ):
                yield Action(
                    "rope", Sym(name), end.member, end.point, direction, other.member, rope, end.shift
                )
        for before, after in bends(stretches):
            if (slip := self.structure.slip(rope, before.end.stop)) and (before, after) not in free:
                self.laws.append(self._belt_friction(slip, before, after))

    def _belt_friction(self, slip: typed.Slips, before: Stretch, after: Stretch) -> Law:
        """Euler's law for a rope that slips on a wheel.

        The wheel drags the rope along, and so tightens the side that it comes from.
        """
        tight, slack = (before, after) if slip.sense == before.end.stop.sense else (after, before)
        factor = call("exp", product([slip.friction, angle_of_wrap(before, after, self.geometry).expr]))
        left, right = Sym(self.tensions[tight]), product([Sym(self.tensions[slack]), factor])
        label = say(
            "planar.euler_ccw" if slip.sense > 0 else "planar.euler_cw",
            wheel=wheel_name(slip.wheel),
            tight=left,
        )
        members = (before.end.member, before.start.member, after.end.member, *self.structure.members)
        return Law(slip.where, next(name for name in members if name != FRAME), left, right, label)


def tension_name(rope: typed.Rope, number: int) -> str:
    """The symbol for the tension in one numbered length of the rope."""
    return subscripted(rope.name, str(number))
