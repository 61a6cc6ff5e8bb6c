"""A train as the pieces that stand side by side in its scheme, and the members that join them."""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from itertools import chain, count
from typing import Literal, NamedTuple

from reportgen.describe.gears.mechanism import FRAME, Gear, Mesh
from reportgen.describe.gears.scheme.planes import Pairs, Placed, Plane, fixed_axis_planes, planet_planes
from reportgen.describe.gears.topology import Topology
from reportgen.describe.kit.groups import equivalence_classes

LEFT, RIGHT = -1, 1
Role = Literal[
    "sun", "planet", "ring", "wheel", "end", "support", "wall", "brake", "plate", "coupling", "arm", "pivot"
]


class Seat(NamedTuple):
    """Where a member takes part in a piece. Members are numbered; each gear of the frame is one."""

    role: Role
    axis: str
    member: int
    gear: Gear | None = None
    other: int = -1  # a planet's carrier, or the member on the right of a coupling
    is_cup: bool = False  # a ring that is drawn whole, round a gear on another axis
    is_held: bool = False  # a ring with the frame or a brake right on top of it

    @property
    def members(self) -> tuple[int, ...]:
        return (self.member,) if self.other < 0 else (self.member, self.other)


class Piece(NamedTuple):
    """What takes one column: a plane of gears, a brake, a clutch, a bearing, an arm or the end of a shaft."""

    seats: tuple[Seat, ...]  # from the bottom up
    meshes: tuple[int, ...] = ()  # between each seat and the next
    opening: int = 0  # the side on which a cup is open


class Train(NamedTuple):
    pieces: tuple[tuple[Piece, ...], ...]  # each in all the ways that it can be turned
    bodies: tuple[str, ...]  # of each member
    driver: int  # the member whose shaft should come in from the left, or -1
    plain_axes: frozenset[str]  # a single shaft with wheels; its bearings need no pieces

    @property
    def carrier_of(self) -> dict[int, int]:
        """Of each planet."""
        return {s.member: s.other for ways in self.pieces for s in ways[0].seats if s.role == "planet"}


def train_of(topology: Topology, outside: Sequence[str], stars: Mapping[str, str], longest: int) -> Train:
    """`stars` are idlers to be drawn as planets on a pin of the frame. No plane has over `longest` meshes."""
    return _Cutter(topology, stars).train(outside, longest)


def whole_planets(topology: Topology) -> dict[str, str]:
    """Planets that are locked together are drawn as the steps of one, which is named after the first."""
    carrier_of = topology.carrier_of
    locks = [(lock.first, lock.second) for lock in topology.mechanism.locks if lock.first in carrier_of]
    return equivalence_classes(carrier_of, ((a, b) for a, b in locks if carrier_of[a] == carrier_of.get(b)))


class _Cutter:
    def __init__(self, topology: Topology, stars: Mapping[str, str]) -> None:
        self.topology = topology
        self.stars = stars
        self.numbers: dict[tuple[str, str, int], int] = {}
        self.serial = count(1)
        self.whole_planet = whole_planets(topology)
        # A planet that carries planets needs an axis of its own for them, on an arm of its carrier.
        carriers = set(topology.carrier_of.values())
        self.armed = {carrier for planet, carrier in topology.carrier_of.items() if planet in carriers}
        self.on_arms = {body: arm for body, arm in topology.carrier_of.items() if arm in self.armed}

    def member(self, body: str, axis: str, serial: int = 0) -> int:
        if body == FRAME and not serial:
            serial = next(self.serial)
        return self.numbers.setdefault((body, axis, serial), len(self.numbers))

    def train(self, outside: Sequence[str], longest: int) -> Train:
        pieces = sorted(self._gearing(1 if self.armed else longest), key=lambda ways: min(ways[0].meshes))
        arms = list(self._arms())
        pieces = [*map(self._outwards, pieces), *((arm,) for arm in arms)]
        seats = [seat for ways in pieces for seat in ways[0].seats]
        planets = {seat.gear.body for seat in seats if seat.role == "planet" and seat.gear}
        planets |= self.on_arms.keys()
        clutches, braked = self._locks(planets)
        ends = [self._shaft(body) for body in outside if body in self.topology.bodies and body not in planets]
        bodies = tuple(body for body, _, _ in self.numbers)
        axes = [axis for _, axis, _ in self.numbers]
        fixed = braked | {member for member, body in enumerate(bodies) if body == FRAME}

        # A fixed ring that is joined to nothing else is held where it stands, and needs no piece for that.
        uses = Counter(chain(ends, *clutches, *(seat.members for seat in seats)))
        held = {s.member for s in seats if s.role == "ring" and s.member in fixed and uses[s.member] == 1}
        pieces = [tuple(_holding(piece, held) for piece in ways) for ways in pieces]

        cups = Counter(seat.axis for ways in pieces if ways[0].opening for seat in ways[0].seats)
        plain = {a for m, a in enumerate(axes) if axes.count(a) == 1 and cups[a] < 2 and m not in fixed}
        plain &= {seat.axis for seat in seats} - {seat.axis for arm in arms for seat in arm.seats}
        carried = {m for m, axis in enumerate(axes) if any(arm.seats[1].axis == axis for arm in arms)}

        extras = [Seat("end", axes[m], m) for m in ends if axes[m] not in plain]
        extras += [Seat("wall" if bodies[m] == FRAME else "brake", axes[m], m) for m in sorted(fixed - held)]
        unsupported = _unsupported(len(bodies), clutches, {*fixed, *ends, *carried}, seats)
        extras += [Seat("support", axes[m], m) for m in unsupported if axes[m] not in plain]
        pieces += [_clutch(axes[one], one, other) for one, other in clutches]
        pieces += [(Piece((seat,)),) for seat in extras]
        return Train(tuple(pieces), bodies, ends[0] if ends else -1, frozenset(plain))

    def _arms(self) -> Iterator[Piece]:
        """Each ends in the carrier's own gear on that axis, if any, and else in the planet's bearing."""
        axis_of = self.topology.axis_of
        for axis, planet in {axis_of[body]: body for body in reversed(self.on_arms)}.items():
            carrier = self.on_arms[planet]
            borne = self.numbers.get((carrier, axis, 0), self._shaft(planet))
            yield Piece((Seat("arm", axis_of[carrier], self._shaft(carrier)), Seat("pivot", axis, borne)))

    def _outwards(self, ways: tuple[Piece, ...]) -> tuple[Piece, ...]:
        """Without the ways that have the axis at the end of an arm below the arm's own."""
        axis_of = self.topology.axis_of
        inwards = {(axis_of[planet], axis_of[carrier]) for planet, carrier in self.on_arms.items()}
        return tuple(way for way in ways if (way.seats[0].axis, way.seats[-1].axis) not in inwards)

    def _shaft(self, body: str) -> int:
        return self.member(body, self.topology.axis_of[body])

    def _locks(self, planets: set[str]) -> tuple[list[tuple[int, int]], set[int]]:
        """The pairs of members that a clutch joins, and the braked members. Neither can reach a planet."""
        locks = [(lock.first, lock.second) for lock in self.topology.mechanism.locks]
        locks = [(a, b) for a, b in locks if a != b and planets.isdisjoint((a, b))]
        clutches = [(self._shaft(a), self._shaft(b)) for a, b in locks if FRAME not in (a, b)]
        return clutches, {self._shaft(b if a == FRAME else a) for a, b in locks if FRAME in (a, b)}

    def _gearing(self, longest: int) -> Iterator[tuple[Piece, ...]]:
        topology = self.topology
        fixed_axis: Pairs = {}
        riding: dict[tuple[str, str], Pairs] = {}
        for index, mesh in enumerate(topology.meshes):
            first, second = (self._placed(gear, mesh) for gear in (mesh.first, mesh.second))
            star = next((gear.body for gear in (mesh.first, mesh.second) if gear.body in self.stars), None)
            if star:
                riding.setdefault((star, self.stars[star]), {})[index] = first, second
            elif (first.is_planet or second.is_planet) and first.axis != second.axis:
                riding.setdefault((mesh.carrier, topology.axis_of[mesh.carrier]), {})[index] = first, second
            else:
                apart = second.axis if second.axis != first.axis else f"#{index}"
                fixed_axis[index] = Placed(first.gear, first.axis), Placed(second.gear, apart)
        internal = {index for index, mesh in enumerate(topology.meshes) if mesh.is_internal}
        for plane in fixed_axis_planes(fixed_axis, internal, longest):
            seats = tuple(
                Seat("wheel", g.axis, self.member(g.gear.body, g.axis), g.gear) for g in plane.gears
            )
            ways = _openings(seats, plane)
            yield (*(Piece(p.seats[::-1], p.meshes[::-1], p.opening) for p in ways), *ways)
        for (body, axis), meshes in riding.items():
            carrier = self.member(FRAME if body in self.stars else body, axis)
            for plane in planet_planes(meshes, internal, longest):
                seats = tuple(self._riding(g, n > 0, axis, carrier) for n, g in enumerate(plane.gears))
                yield _openings(seats, plane)

    def _placed(self, gear: Gear, mesh: Mesh) -> Placed:
        if gear.body in self.stars:
            return Placed(gear, gear.body, True)
        if self.topology.carrier_of.get(gear.body) == mesh.carrier and mesh.carrier not in self.armed:
            return Placed(gear, self.whole_planet[gear.body], True)
        return Placed(gear, self.topology.axis(gear, mesh))

    def _riding(self, placed: Placed, is_outer: bool, axis: str, carrier: int) -> Seat:
        if placed.is_planet:
            return Seat("planet", axis, self.member(placed.axis, axis, -1 - carrier), placed.gear, carrier)
        return Seat("ring" if is_outer else "sun", axis, self.member(placed.gear.body, axis), placed.gear)


def _openings(seats: tuple[Seat, ...], plane: Plane) -> tuple[Piece, ...]:
    if not plane.is_cup:
        return (Piece(seats, plane.meshes),)
    pinion, ring = seats
    return tuple(Piece((pinion, ring._replace(is_cup=True)), plane.meshes, side) for side in (LEFT, RIGHT))


def _holding(piece: Piece, held: Collection[int]) -> Piece:
    return piece._replace(seats=tuple(seat._replace(is_held=seat.member in held) for seat in piece.seats))


def _unsupported(
    total: int, clutches: Sequence[tuple[int, int]], borne: set[int], seats: Sequence[Seat]
) -> Iterator[int]:
    """The first of each clutched group that needs a bearing. One that joins two planetary sets floats."""
    joined = equivalence_classes(map(str, range(total)), ((str(one), str(other)) for one, other in clutches))
    for group in dict.fromkeys(joined.values()):
        members = {int(member) for member, first in joined.items() if first == group}
        roles = [seat.role for seat in seats if seat.member in members and seat.role != "planet"]
        carried = {seat.other for seat in seats if seat.other in members}
        if members.isdisjoint(borne) and ("wheel" in roles or len(roles) + len(carried) == 1):
            yield int(group)


def _clutch(axis: str, one: int, other: int) -> tuple[Piece, ...]:
    """Two flanges in line, or the plates of one member within those of the other."""
    pairs = ((one, other), (other, one))
    return (
        *(Piece((Seat("coupling", axis, left, other=right),)) for left, right in pairs),
        *(Piece((Seat("plate", axis, inner), Seat("plate", axis, outer))) for inner, outer in pairs),
    )
