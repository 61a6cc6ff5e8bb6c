"""What makes one layout better than another. A crossing outweighs all the rest."""

from collections.abc import Iterator
from functools import cache
from itertools import pairwise

from reportgen.describe.gears.scheme.lookahead import tangles
from reportgen.describe.gears.scheme.passing import ANY, CROSSING, HIGH, LOW, PIN, Cut, Obstacle, Tap
from reportgen.describe.gears.scheme.pieces import LEFT, Piece, Seat, Train

_ZONES = {"planet": PIN, "ring": HIGH, "brake": ANY, "plate": ANY, "coupling": ANY}
# What it costs for a member to pass under and over a piece, by the role of its top seat.
_PASSING = {
    "wheel": (6.0, None),
    "arm": (1.0, None),
    "pivot": (CROSSING, 1.0),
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
    """The costs of placing pieces. Sets of pieces are integers, with a bit for each piece."""

    def __init__(self, train: Train) -> None:
        self.train = train
        self.of_member = [0] * len(train.bodies)
        self.on_axis: dict[str, int] = {}
        self.members_on: dict[str, set[int]] = {}
        self.carrier_of = train.carrier_of
        self.gearing = 0
        for index, (piece, *_) in enumerate(train.pieces):
            if piece.meshes:
                self.gearing |= 1 << index
            for seat in piece.seats:
                self.on_axis[seat.axis] = self.on_axis.get(seat.axis, 0) | 1 << index
                for member in seat.members:
                    self.of_member[member] |= 1 << index
                    self.members_on.setdefault(seat.axis, set()).add(member)
        self.driver_end = self.driver_gears = 0
        for index, (piece, *_) in enumerate(train.pieces):
            if (seat := piece.seats[0]).role == "end" and seat.member == train.driver:
                self.driver_end, self.driver_gears = 1 << index, self.gearing & self.on_axis[seat.axis]
        self.obstacles, self.likely_later = cache(self._obstacles), cache(self._likely_later)

    def certain_later(self, remaining: int) -> float:
        """The least that the remaining pieces will cost."""
        cost = 8.0 * (remaining & self.gearing).bit_count()
        if remaining & self.driver_end and ~remaining & self.driver_gears:
            cost += _DRIVEN_FROM_THE_RIGHT
        return cost

    def _likely_later(self, remaining: int, edge: tuple[int, ...]) -> float:
        pieces = [turns[0] for index, turns in enumerate(self.train.pieces) if remaining >> index & 1]
        crossing, shut_in = tangles(edge, pieces)
        return 2 * _SHUT_IN * crossing + 0.7 * _SHUT_IN * shut_in

    def _obstacles(
        self, index: int, turn: int, remaining: int
    ) -> tuple[float, list[tuple[str, Obstacle, frozenset[int]]]]:
        """The cost of placing the piece this way round, and the obstacle that it is on each axis."""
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
        """Where the members of this seat can be joined from the left and the right, with the costs."""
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
            tap = tap._replace(left_cost=cost) if side == LEFT else tap._replace(right_cost=cost)
        return [tap]

    def _preference(self, index: int, piece: Piece, placed: int, remaining: int) -> float:
        """The cost of breaking a habit: power flows from the left, pitch points come in order."""
        seat = piece.seats[0]
        if piece.meshes:
            cost = 2.0 * (remaining & self.gearing & (1 << index) - 1).bit_count()
            return cost + 0.5 if seat.role == "wheel" and self._breaks_stairs(index, piece, placed) else cost
        if seat.role not in ("end", "wall", "support"):
            return 5.0 if seat.role == "plate" else 0.0
        own, cost = self.of_member[seat.member], 0.0
        if own & placed and own & remaining:
            cost += 2.0 if seat.role == "support" else _SHUT_IN
        if seat.role == "end":
            if beyond := self.on_axis[seat.axis] & (remaining if own & placed else placed):
                cost += _SHUT_IN + 2.0 if beyond & self.gearing else 2.0
            if seat.member == self.train.driver and own & placed:
                cost += _DRIVEN_FROM_THE_RIGHT
            elif seat.member != self.train.driver and not own & placed:
                cost += 6.0
        return cost

    def _breaks_stairs(self, index: int, piece: Piece, placed: int) -> bool:
        """Whether a plane of wheels leads up where the train goes down, or down where it goes up."""
        begun = sum(bool(pieces & placed & self.gearing) for pieces in self.on_axis.values())
        goes_down = max(begun - 1, 0) // _AXES_IN_A_FLIGHT % 2 == 0
        known = [bool(self.on_axis[seat.axis] & placed & self.gearing) for seat in piece.seats]
        turns = self.train.pieces[index]  # the first half have the first gear on top
        is_down = known[-1] if known[0] != known[-1] else piece in turns[: len(turns) // 2]
        return is_down != goes_down


def stackings(cuts: dict[str, Cut], own: list[str], piece: Piece) -> Iterator[tuple[float, tuple[str, ...]]]:
    """Each order of the axes once those of the piece are among them, with its cost."""
    present = list(cuts)
    known = [axis for axis in own if axis in cuts]
    if known != [axis for axis in present if axis in own]:
        return
    if known:
        at, first = present.index(known[0]), own.index(known[0])
        order = present[:at] + own[:first] + present[at:]
        for lower, axis in pairwise(own[first:]):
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
