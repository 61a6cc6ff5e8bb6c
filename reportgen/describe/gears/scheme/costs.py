"""What makes one layout better than another. A crossing outweighs all the rest."""

from collections.abc import Iterator
from functools import cache

from reportgen.describe.gears.scheme.lookahead import tangles
from reportgen.describe.gears.scheme.passing import (
    ANY,
    CROSSING,
    HIGH,
    LOW,
    PIN,
    Cut,
    Obstacle,
    Tap,
)
from reportgen.describe.gears.scheme.pieces import LEFT, RIGHT, Piece, Seat, Train

_ZONES = {"planet": PIN, "ring": HIGH, "brake": ANY, "plate": ANY, "coupling": ANY}
# What it costs for a member to pass under and over a piece, by the role of its top seat.
_PASSING = {
    "wheel": (6.0, None),
    "end": (4.0, None),
    "support": (0.5, 2.0),
    "wall": (2.0, 1.0),
    "brake": (1.0, 40.0),
    "plate": (1.0, 1.0),
    "coupling": (1.0, 1.0),
}
_SHUT_IN = 40.0  # a shaft end or a brake that the frame could hardly reach
_DRIVEN_FROM_THE_RIGHT = 18.0
_AXES_IN_A_FLIGHT = 5  # a long train goes down and up again like stairs, to fit the page


class Costs:
    """Sets of pieces are integers, with a bit for each piece."""

    def __init__(self, train: Train) -> None:
        self.train = train
        self.of_member = [0] * len(train.bodies)
        self.on_axis: dict[str, int] = {}
        self.members_on: dict[str, set[int]] = {}
        self.carrier_of: dict[int, int] = {}
        self.gearing = 0
        for index, (piece, *_) in enumerate(train.pieces):
            self.gearing |= bool(piece.meshes) << index
            for seat in piece.seats:
                self.on_axis[seat.axis] = self.on_axis.get(seat.axis, 0) | 1 << index
                for member in {seat.member, seat.other} - {-1}:
                    self.of_member[member] |= 1 << index
                    self.members_on.setdefault(seat.axis, set()).add(member)
                if seat.role == "planet":
                    self.carrier_of[seat.member] = seat.other
        self.driver_end = self.driver_gears = 0
        for index, (piece, *_) in enumerate(train.pieces):
            if (seat := piece.seats[0]).role == "end" and seat.member == train.driver:
                self.driver_end, self.driver_gears = 1 << index, self.gearing & self.on_axis[seat.axis]
        self.obstacles, self.trouble = cache(self._obstacles), cache(self._trouble)

    def owed(self, remaining: int) -> float:
        """What is sure to be paid later."""
        owed = 8.0 * (remaining & self.gearing).bit_count()
        if remaining & self.driver_end and ~remaining & self.driver_gears:
            owed += _DRIVEN_FROM_THE_RIGHT
        return owed

    def planes_of(self, carrier: int) -> int:
        planes = 0
        for planet, its_carrier in self.carrier_of.items():
            planes |= self.of_member[planet] if its_carrier == carrier else 0
        return planes

    def _trouble(self, remaining: int, edge: tuple[int, ...]) -> float:
        pieces = [turns[0] for index, turns in enumerate(self.train.pieces) if remaining >> index & 1]
        crossing, shut_in = tangles(edge, pieces)
        return 2 * _SHUT_IN * crossing + 0.7 * _SHUT_IN * shut_in

    def _obstacles(
        self, index: int, turn: int, remaining: int
    ) -> tuple[float, list[tuple[str, Obstacle, frozenset[int]]]]:
        piece = self.train.pieces[index][turn]
        placed = ~(remaining | 1 << index)
        found = []
        for axis in dict.fromkeys(seat.axis for seat in piece.seats):
            seats = [seat for seat in piece.seats if seat.axis == axis]
            taps = [tap for n, s in enumerate(seats) for tap in self._taps(n, s, piece, placed, remaining)]
            under, over = _PASSING.get(seats[-1].role, (3.0, _SHUT_IN if seats[-1].is_held else 3.0))
            if piece.opening and not seats[0].is_cup and seats[0].role != "planet":
                under = CROSSING
            zones = tuple(_ZONES.get(seat.role, LOW) for seat in seats)
            needed = frozenset(m for m in self.members_on[axis] if self.of_member[m] & remaining)
            found.append((axis, Obstacle(tuple(taps), zones, under, over, bool(piece.meshes)), needed))
        return self._preference(index, piece, placed, remaining), found

    def _taps(self, n: int, seat: Seat, piece: Piece, placed: int, remaining: int) -> list[Tap]:
        if seat.role == "coupling":
            return [Tap(n, seat.member, right="shut"), Tap(n, seat.other, left="shut")]
        tap = Tap(n, seat.member)
        if seat.role == "planet":
            planes = self.of_member[seat.member]
            left, right = bool(planes & placed), bool(planes & remaining)
            tap = Tap(n, seat.other, "sleeved" if left else "open", "sleeved" if right else "open")
            tap = tap._replace(planet=seat.member)
        if piece.opening:
            side, cost = (piece.opening, _SHUT_IN) if seat.is_cup else (-piece.opening, CROSSING)
            tap = tap._replace(left_cost=cost * (side == LEFT), right_cost=cost * (side == RIGHT))
        return [tap]

    def _preference(self, index: int, piece: Piece, placed: int, remaining: int) -> float:
        """Power flows from the left, the pitch points come in the order of their letters, and so on."""
        seat = piece.seats[0]
        if piece.meshes:
            cost = 2.0 * (remaining & self.gearing & (1 << index) - 1).bit_count()
            if seat.role == "wheel":
                begun = sum(bool(pieces & placed & self.gearing) for pieces in self.on_axis.values())
                goes_down = max(begun - 1, 0) // _AXES_IN_A_FLIGHT % 2 == 0
                known = [bool(self.on_axis[s.axis] & placed & self.gearing) for s in piece.seats]
                is_down = known[-1] if known[0] != known[-1] else piece in self._downward(index)
                cost += 0.5 * (is_down != goes_down)
            return cost
        if seat.role == "plate":
            return 5.0
        if seat.role not in ("end", "wall", "support"):
            return 0.0
        own, gears = self.of_member[seat.member], self.on_axis[seat.axis] & self.gearing
        cost = (2.0 if seat.role == "support" else _SHUT_IN) * bool(own & placed and own & remaining)
        if seat.role == "end":
            others = self.on_axis[seat.axis] & (remaining if own & placed else placed)
            cost += _SHUT_IN * bool(others & gears) + 2.0 * bool(others)
            cost += (
                _DRIVEN_FROM_THE_RIGHT * bool(own & placed)
                if seat.member == self.train.driver
                else 6.0 * (not own & placed)
            )
        return cost

    def _downward(self, index: int) -> tuple[Piece, ...]:
        """The turns of a plane in which its first gear is on top."""
        turns = self.train.pieces[index]
        return turns[: len(turns) // 2]


def stackings(cuts: dict[str, Cut], own: list[str], piece: Piece) -> Iterator[tuple[float, tuple[str, ...]]]:
    """Each order of the axes once those of the piece are among them, with its cost."""
    present = list(cuts)
    known = [axis for axis in own if axis in cuts]
    if known != [axis for axis in present if axis in own]:
        return
    if known:
        order = present.copy()
        first = own.index(known[0])
        order[order.index(known[0]) : order.index(known[0])] = own[:first]
        for lower, axis in zip(own[first:], own[first + 1 :], strict=False):
            if axis not in cuts:
                order.insert(order.index(lower) + 1, axis)
        orders = [order]
    else:
        orders = [present[:at] + own + present[at:] for at in range(len(present) + 1)]
    for order in orders:
        bottom, top = order.index(own[0]), order.index(own[-1])
        cost = 3.0 * (len(order) - len(own))
        cost += sum(CROSSING * len(cuts[axis]) + _SHUT_IN for axis in order[bottom:top] if axis not in own)
        if piece.meshes and len(own) == 1 and top + 1 < len(order):
            cost += 20.0  # the shaft above would have to make room for the rings
        yield cost, tuple(order)
