"""A train as the pieces that stand side by side in its scheme, and the members that join them."""

from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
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
        """The carrier of each planet, as members."""
        return {
            s.member: s.other
            for orientations in self.pieces
            for s in orientations[0].seats
            if s.role == "planet"
        }


def train_of(topology: Topology, outside: Sequence[str], stars: Mapping[str, str], longest: int) -> Train:
    """The train cut into pieces, of which no plane has over `longest` meshes.

    `stars` are idlers to be drawn as planets on a pin of the frame.
    """
    return _Cutter(topology, stars).train(outside, longest)


def whole_planets(topology: Topology) -> dict[str, str]:
    """For each planet, the first of those that are locked to it. They are drawn as one."""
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
        """The train cut into pieces: planes of gears, arms, clutches, brakes and shaft ends."""
        pieces = sorted(
            self._gearing(1 if self.armed else longest), key=lambda orientations: min(orientations[0].meshes)
        )
        arms = list(self._arms())
        pieces = [*map(self._outwards, pieces), *((arm,) for arm in arms)]
        seats = [seat for orientations in pieces for seat in orientations[0].seats]
        planets = self._planets(seats)
        clutches, braked = self._locks(planets)
        ends = [self._shaft(body) for body in outside if body in self.topology.bodies and body not in planets]
        fixed = braked | {member for member, body in enumerate(self.bodies) if body == FRAME}
        held = _held_in_place(seats, fixed, chain(ends, *clutches))
        pieces = [tuple(_holding(piece, held) for piece in orientations) for orientations in pieces]
        plain = self._plain_axes(pieces, arms, fixed)
        carried = self._carried_by(arms)
        unsupported = _unsupported(len(self.numbers), clutches, {*fixed, *ends, *carried}, seats)
        pieces += [_clutch(self.axes[one], one, other) for one, other in clutches]
        pieces += [(Piece((seat,)),) for seat in self._frame_seats(ends, fixed - held, unsupported, plain)]
        return Train(tuple(pieces), self.bodies, ends[0] if ends else -1, frozenset(plain))

    @property
    def bodies(self) -> tuple[str, ...]:
        """The body of each member so far."""
        return tuple(body for body, _, _ in self.numbers)

    @property
    def axes(self) -> list[str]:
        """The axis of each member so far."""
        return [axis for _, axis, _ in self.numbers]

    def _planets(self, seats: Sequence[Seat]) -> set[str]:
        return {seat.gear.body for seat in seats if seat.role == "planet" and seat.gear} | self.on_arms.keys()

    def _carried_by(self, arms: Sequence[Piece]) -> set[int]:
        """The members on the axes at the ends of the arms."""
        moving = {arm.seats[1].axis for arm in arms}
        return {member for member, axis in enumerate(self.axes) if axis in moving}

    def _plain_axes(
        self, pieces: Sequence[tuple[Piece, ...]], arms: Sequence[Piece], fixed: set[int]
    ) -> set[str]:
        """The axes that have just one turning shaft with wheels."""
        axes = self.axes
        cups = Counter(
            seat.axis for orientations in pieces if orientations[0].opening for seat in orientations[0].seats
        )
        single = {a for m, a in enumerate(axes) if axes.count(a) == 1 and cups[a] < 2 and m not in fixed}
        seated = {seat.axis for orientations in pieces for seat in orientations[0].seats}
        return (single & seated) - {seat.axis for arm in arms for seat in arm.seats}

    def _frame_seats(
        self, ends: Sequence[int], fixed: set[int], unsupported: Iterable[int], plain: set[str]
    ) -> list[Seat]:
        """The seats at which members meet the frame: shaft ends, walls and brakes, and bearings."""
        axes, bodies = self.axes, self.bodies
        return [
            *(Seat("end", axes[m], m) for m in ends if axes[m] not in plain),
            *(Seat("wall" if bodies[m] == FRAME else "brake", axes[m], m) for m in sorted(fixed)),
            *(Seat("support", axes[m], m) for m in unsupported if axes[m] not in plain),
        ]

    def _arms(self) -> Iterator[Piece]:
        """A piece for each arm, which ends in the carrier's own gear or in the planet's bearing."""
        axis_of = self.topology.axis_of
        for axis, planet in {axis_of[body]: body for body in reversed(self.on_arms)}.items():
            carrier = self.on_arms[planet]
            borne = self.numbers.get((carrier, axis, 0), self._shaft(planet))
            yield Piece((Seat("arm", axis_of[carrier], self._shaft(carrier)), Seat("pivot", axis, borne)))

    def _outwards(self, orientations: tuple[Piece, ...]) -> tuple[Piece, ...]:
        """The piece's orientations, except those with the arm's end below the arm's own axis."""
        axis_of = self.topology.axis_of
        inwards = {(axis_of[planet], axis_of[carrier]) for planet, carrier in self.on_arms.items()}
        return tuple(
            piece for piece in orientations if (piece.seats[0].axis, piece.seats[-1].axis) not in inwards
        )

    def _shaft(self, body: str) -> int:
        return self.member(body, self.topology.axis_of[body])

    def _locks(self, planets: set[str]) -> tuple[list[tuple[int, int]], set[int]]:
        """The pairs of members that a clutch joins, and the braked members. Neither can reach a planet."""
        locks = [(lock.first, lock.second) for lock in self.topology.mechanism.locks]
        locks = [(a, b) for a, b in locks if a != b and planets.isdisjoint((a, b))]
        clutches = [(self._shaft(a), self._shaft(b)) for a, b in locks if FRAME not in (a, b)]
        return clutches, {self._shaft(b if a == FRAME else a) for a, b in locks if FRAME in (a, b)}

    def _gearing(self, longest: int) -> Iterator[tuple[Piece, ...]]:
        """The pieces that are planes of meshing gears, each in all its orientations."""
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
            orientations = _openings(seats, plane)
            yield (*(Piece(p.seats[::-1], p.meshes[::-1], p.opening) for p in orientations), *orientations)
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


def _held_in_place(seats: Sequence[Seat], fixed: set[int], linked: Iterable[int]) -> set[int]:
    """The fixed rings that are joined to nothing else. They need no piece of their own to be held."""
    uses = Counter(chain(linked, *(seat.members for seat in seats)))
    return {
        seat.member
        for seat in seats
        if seat.role == "ring" and seat.member in fixed and uses[seat.member] == 1
    }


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
    """The ways to draw a clutch: two flanges in line, or one member's plates within the other's."""
    pairs = ((one, other), (other, one))
    return (
        *(Piece((Seat("coupling", axis, left, other=right),)) for left, right in pairs),
        *(Piece((Seat("plate", axis, inner), Seat("plate", axis, outer))) for inner, outer in pairs),
    )
