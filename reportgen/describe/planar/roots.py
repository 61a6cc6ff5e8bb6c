"""Follows a plan in floats, by Newton's method."""

import math
import random
from collections.abc import Collection, Iterator, Sequence

from reportgen.describe.planar.numeric import Span, Values, breaks, sloped, value
from reportgen.describe.planar.planning import Move
from reportgen.describe.planar.statements import Statement
from reportgen.maths.algebra import terms
from reportgen.maths.tree import Relation, Sym, names

_STEPS, _HALVINGS, _STARTS, _MOST_VISITS = 60, 12, 14, 2000
_SIDE = ""  # no symbol has this name
_CLOSE = 1e-9
_FAR_OFF = (1e-4, 1e-8, 1e-12, 1e4, 1e8)
_ASTRAY = 1e10  # times its first guess, a root has run off to infinity


def miss(row: Statement, values: Values) -> float:
    """By how much the sides differ, as a share of the largest term."""
    gap = abs(value(row.zero, values))
    return gap and gap / max(abs(value(term, values)) for term in terms(row.zero))


def newton(move: Move, start: Values) -> tuple[dict[str, float], int] | None:
    """The root near the start, and the number of steps that it took."""
    values = dict(start)
    for count in range(_STEPS):
        rows = [sloped(row.zero, values, move.unknowns) for row in move.statements]
        if any(math.isnan(gap) for gap, _ in rows):
            return None
        if not any(gap for gap, _ in rows):
            return values, count
        span = Span([_SIDE])
        for gap, slopes in rows:
            span.add({**slopes, _SIDE: gap})
        step = span.solution(_SIDE)
        largest = max(abs(values[name]) for name in move.unknowns)
        if all(abs(change) <= 1e-13 * largest for change in step.values()):
            is_root = len(step) == len(rows) or all(miss(row, values) < _CLOSE for row in move.statements)
            return (values, count) if is_root else None
        values = _stepped(move, values, step)
    return (values, _STEPS) if all(miss(row, values) < _CLOSE for row in move.statements) else None


def _stepped(move: Move, values: Values, step: Values) -> dict[str, float]:
    """As far as the equations keep a value. What is left of a cancellation is 0."""
    for halving in range(_HALVINGS):
        moved = dict(values)
        for name, change in step.items():
            new = values[name] + change / 2**halving
            moved[name] = new if abs(new) > 1e-11 * abs(values[name]) else 0.0
        if all(math.isfinite(value(row.zero, moved)) for row in move.statements):
            break
    return moved


class Search:
    """Takes the roots in the solver's order of preference, the smallest positive one first."""

    def __init__(
        self, conditions: Sequence[Relation], angles: Collection[str], ours: Collection[str] = ()
    ) -> None:
        """`ours` are the symbols that the description brings. The user's own choose the root before them."""
        self.ours = ours
        self.conditions = conditions
        self.angles = angles
        self.visits = 0

    def solutions(self, moves: Sequence[Move], start: Values) -> Iterator[dict[str, float]]:
        """`start` has a first guess for each unknown."""
        pending = [(0, dict(start))]
        while pending and self.visits < _MOST_VISITS:
            depth, values = pending.pop()
            if depth == len(moves):
                yield values
                continue
            self.visits += 1
            later = {name for move in moves[depth + 1 :] for name in move.unknowns}
            due = [
                condition
                for condition in self.conditions
                if later.isdisjoint(symbols := names(*condition.sides))
                and set(symbols).intersection(moves[depth].unknowns)
            ]
            for root in reversed(self._roots(moves[depth], values)):
                if not any(breaks(condition, root) for condition in due):
                    pending.append((depth + 1, root))

    def _roots(self, move: Move, values: Values) -> list[dict[str, float]]:
        first = newton(move, values)
        if first and (_is_explicit(move) or self._is_linear(move, values, first[0])):
            return [first[0]]
        generator = random.Random(0)
        found = [first, *(newton(move, self._start(move, values, generator)) for _ in range(_STARTS))]
        if not any(found):  # a section modulus or a stiffness is many decades from any first guess
            starts = ({name: values[name] * factor for name in move.unknowns} for factor in _FAR_OFF)
            found = [newton(move, {**values, **start}) for start in starts]
        roots: dict[tuple[str, ...], dict[str, float]] = {}
        for root, _ in filter(None, found):
            if any(abs(root[name]) > _ASTRAY * max(abs(values[name]), 1) for name in move.unknowns):
                continue
            for copy in self._copies(move, root):
                roots.setdefault(tuple(f"{copy[name]:.5g}" for name in move.unknowns), copy)

        def rank(root: Values) -> list[float]:
            own = sorted(move.unknowns, key=lambda name: (name not in self.angles, name in self.ours))
            return [part for name in own for part in (root[name] <= 0, abs(root[name]))]

        return sorted(roots.values(), key=rank)

    def _copies(self, move: Move, root: dict[str, float]) -> list[dict[str, float]]:
        """An angle within one turn, and, if a condition may want that, the same angle counted backwards."""
        angles = [name for name in move.unknowns if name in self.angles]
        copies = [
            root | {name: root[name] % math.tau - turns * math.tau for name in angles}
            for turns in ((0, 1) if angles and self.conditions else (0,))
        ]
        return [c for c in copies if all(miss(row, c) < 1e-6 for row in move.statements)] or [root]

    @staticmethod
    def _is_linear(move: Move, start: Values, root: Values) -> bool:
        elsewhere = {**start, **{name: 1.37 * start[name] - 2.1 * root[name] - 0.3 for name in move.unknowns}}
        for row in move.statements:
            here, there = (sloped(row.zero, point, move.unknowns)[1] for point in (root, elsewhere))
            if any(not math.isclose(slope, there.get(name, 0)) for name, slope in here.items()):
                return False
        return True

    def _start(self, move: Move, values: Values, generator: random.Random) -> dict[str, float]:
        start = dict(values)
        for name in move.unknowns:
            size = (abs(values[name]) or 1) * 10 ** generator.uniform(-0.7, 0.7)
            is_angle = name in self.angles
            start[name] = generator.uniform(0, math.tau) if is_angle else size * generator.choice((1, -1))
        return start


def _is_explicit(move: Move) -> bool:
    row = move.statements[0]
    return (
        len(move.unknowns) == 1
        and row.left == Sym(move.unknowns[0])
        and row.left.name not in names(row.right)
    )
