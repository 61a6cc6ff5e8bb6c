"""Solves a plan's steps in floats, by Newton's method."""

import math
import random
from collections.abc import Collection, Iterator, Sequence

from reportgen.describe.kit.planning import PlanStep
from reportgen.describe.kit.statements import Statement
from reportgen.maths.algebra import terms
from reportgen.maths.numerics.elimination import RowSpace
from reportgen.maths.numerics.floats import Values, value, value_and_gradient, violates
from reportgen.maths.tree import Relation, Sym, names

_STEPS, _HALVINGS, _STARTS, _MOST_VISITS = 60, 12, 14, 2000
_SIDE = ""  # no symbol has this name
_CLOSE = 1e-9
_FAR_OFF = (1e-4, 1e-8, 1e-12, 1e4, 1e8)
_ASTRAY = 1e10  # times its first guess, a root has run off to infinity


def relative_residual(row: Statement, values: Values) -> float:
    """By how much the statement's sides differ, as a share of its largest term."""
    residual = abs(value(row.residual, values))
    return residual and residual / max(abs(value(term, values)) for term in terms(row.residual))


def newton(step: PlanStep, start: Values) -> tuple[dict[str, float], int] | None:
    """The values with the step's root near the start, and the number of iterations. None if it finds none."""
    values = dict(start)
    for count in range(_STEPS):
        rows = [value_and_gradient(row.residual, values, step.unknowns) for row in step.statements]
        if any(math.isnan(residual) for residual, _ in rows):
            return None
        if not any(residual for residual, _ in rows):
            return values, count
        span = RowSpace([_SIDE])
        for residual, gradient in rows:
            span.add({**gradient, _SIDE: residual})
        increment = span.solution(_SIDE)
        largest = max(abs(values[name]) for name in step.unknowns)
        if all(abs(change) <= 1e-13 * largest for change in increment.values()):
            is_root = len(increment) == len(rows) or all(
                relative_residual(row, values) < _CLOSE for row in step.statements
            )
            return (values, count) if is_root else None
        values = _after_increment(step, values, increment)
    return (
        (values, _STEPS) if all(relative_residual(row, values) < _CLOSE for row in step.statements) else None
    )


def _after_increment(step: PlanStep, values: Values, increment: Values) -> dict[str, float]:
    """The values after a Newton increment, which is halved until the equations stay defined."""
    for halving in range(_HALVINGS):
        moved = dict(values)
        for name, change in increment.items():
            new = values[name] + change / 2**halving
            moved[name] = new if abs(new) > 1e-11 * abs(values[name]) else 0.0
        if all(math.isfinite(value(row.residual, moved)) for row in step.statements):
            break
    return moved


class RootSearch:
    """Finds the solutions of a plan depth first, and tries the smallest positive root of each move first.

    That is the solver's commonest choice, but only one of its rules. A describer therefore adds a condition
    for whatever its equations assume of the root.
    """

    def __init__(
        self, conditions: Sequence[Relation], angles: Collection[str], ours: Collection[str] = ()
    ) -> None:
        """`ours` are the symbols that the description brings. The user's own choose the root before them."""
        self.ours = ours
        self.conditions = conditions
        self.angles = angles
        self.visits = 0

    def solutions(self, steps: Sequence[PlanStep], start: Values) -> Iterator[dict[str, float]]:
        """Each solution of the steps that meets the conditions.

        `start` has a first guess for each unknown.
        """
        pending = [(0, dict(start))]
        while pending and self.visits < _MOST_VISITS:
            depth, values = pending.pop()
            if depth == len(steps):
                yield values
                continue
            self.visits += 1
            later = {name for step in steps[depth + 1 :] for name in step.unknowns}
            due = [
                condition
                for condition in self.conditions
                if later.isdisjoint(symbols := names(*condition.sides))
                and set(symbols).intersection(steps[depth].unknowns)
            ]
            for root in reversed(self._roots(steps[depth], values)):
                if not any(violates(condition, root) for condition in due):
                    pending.append((depth + 1, root))

    def _roots(self, step: PlanStep, values: Values) -> list[dict[str, float]]:
        """The step's roots from several starting points, the smallest positive one first."""
        first = newton(step, values)
        if first and (_is_explicit(step) or self._is_linear(step, values, first[0])):
            return [first[0]]
        generator = random.Random(0)
        found = [first, *(newton(step, self._start(step, values, generator)) for _ in range(_STARTS))]
        if not any(found):  # a section modulus or a stiffness is many decades from any first guess
            starts = ({name: values[name] * factor for name in step.unknowns} for factor in _FAR_OFF)
            found = [newton(step, {**values, **start}) for start in starts]
        roots: dict[tuple[str, ...], dict[str, float]] = {}
        for root, _ in filter(None, found):
            if any(abs(root[name]) > _ASTRAY * max(abs(values[name]), 1) for name in step.unknowns):
                continue
            for copy in self._copies(step, root):
                roots.setdefault(tuple(f"{copy[name]:.5g}" for name in step.unknowns), copy)

        def rank(root: Values) -> list[float]:
            own = sorted(step.unknowns, key=lambda name: (name not in self.angles, name in self.ours))
            return [part for name in own for part in (root[name] <= 0, abs(root[name]))]

        return sorted(roots.values(), key=rank)

    def _copies(self, step: PlanStep, root: dict[str, float]) -> list[dict[str, float]]:
        """The root with its angles within one turn, and, if a condition may want that, a turn earlier too."""
        angles = [name for name in step.unknowns if name in self.angles]
        copies = [
            root | {name: root[name] % math.tau - turns * math.tau for name in angles}
            for turns in ((0, 1) if angles and self.conditions else (0,))
        ]
        return [c for c in copies if all(relative_residual(row, c) < 1e-6 for row in step.statements)] or [
            root
        ]

    @staticmethod
    def _is_linear(step: PlanStep, start: Values, root: Values) -> bool:
        """Whether the gradients at the root are the same as at another point."""
        elsewhere = {**start, **{name: 1.37 * start[name] - 2.1 * root[name] - 0.3 for name in step.unknowns}}
        for row in step.statements:
            here, there = (
                value_and_gradient(row.residual, point, step.unknowns)[1] for point in (root, elsewhere)
            )
            if any(not math.isclose(slope, there.get(name, 0)) for name, slope in here.items()):
                return False
        return True

    def _start(self, step: PlanStep, values: Values, generator: random.Random) -> dict[str, float]:
        """A random starting point around the values."""
        start = dict(values)
        for name in step.unknowns:
            size = (abs(values[name]) or 1) * 10 ** generator.uniform(-0.7, 0.7)
            is_angle = name in self.angles
            start[name] = generator.uniform(0, math.tau) if is_angle else size * generator.choice((1, -1))
        return start


def _is_explicit(step: PlanStep) -> bool:
    """Whether the step is one statement with its unknown alone on the left."""
    row = step.statements[0]
    return (
        len(step.unknowns) == 1
        and row.left == Sym(step.unknowns[0])
        and row.left.name not in names(row.right)
    )
