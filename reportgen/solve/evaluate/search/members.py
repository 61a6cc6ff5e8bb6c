"""Finds the members of a periodic family of roots that get through the later stages and conditions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Protocol

from reportgen.maths.algebra import subtract
from reportgen.maths.arithmetic import Arithmetic, Undefined, mp
from reportgen.maths.conditions import Comparison
from reportgen.maths.functions import angles_in
from reportgen.maths.tree import Expr, Sym, children, count
from reportgen.maths.units.unit import NUMBER
from reportgen.model.derivation import Stage
from reportgen.model.task import Task
from reportgen.solve.evaluate.candidates import is_same_root
from reportgen.solve.evaluate.search.families import RootFamily, first_change, is_bound_on
from reportgen.solve.evaluate.walk import Branch, Candidate, DeadEnd, Test

_ONE_BY_ONE = 200  # members of a family that are tried singly, where failing may come and go


class Exploration(Protocol):
    """The walk that a search runs within, and that keeps the branches which it finds."""

    stages: Sequence[Stage]
    tests: Sequence[Test]
    task: Task
    arithmetic: Arithmetic
    survivors: list[Branch]
    dead_ends: list[DeadEnd]

    def explore(self, branch: Branch) -> list[Branch]: ...


class FamilySearch:
    """Tries the near roots of one periodic stage, and the first member of each family that gets through."""

    def __init__(self, explorer: Exploration, branch: Branch, near: Sequence[Candidate]) -> None:
        self.explorer = explorer
        self.branch = branch
        self.near = near
        self.name = explorer.stages[len(branch.picks)].symbols[0]
        self.tried: dict[str, list[DeadEnd] | None] = {}

    def try_all(self, families: Sequence[RootFamily]) -> None:
        """Walks on from the near roots, and searches each family that needs it."""
        nearest = [(family, family.value(0)) for family in families]
        fitting = []
        for pick in self.near:
            value = pick.values[self.name]
            family = next((family for family, v in nearest if v is not None and is_same_root(value, v)), None)
            if self._failures(replace(pick, family=family)) is None:
                fitting.append(family)
        for family in families:
            if family not in fitting or self._turns_matter():
                first, second = family.outwards()
                if not self._search(family, *first) or (family.value(second[0]) or 0) > 0:
                    self._search(family, *second)

    def _turns_matter(self) -> bool:
        """Whether whole turns change the result. They do not for a helper angle that stands only in sines."""
        task, angle = self.explorer.task, Sym(self.name)
        sides = [side for row in task.problem.equations for side in (row.left, row.right)]
        is_helper = all(find.symbol != self.name for find in task.problem.finds)
        is_pure = task.quantities[self.name].dimension == NUMBER
        return not (is_helper and is_pure and count(angle, *angles_in(*sides)) == count(angle, *sides))

    def _failures(self, pick: Candidate) -> list[DeadEnd] | None:
        """The dead ends that follow from this root, or None if some branch from it gets through."""
        explorer = self.explorer
        key = mp.nstr(pick.values[self.name], 25)
        if key not in self.tried:
            survivors, dead_ends = len(explorer.survivors), len(explorer.dead_ends)
            has_survived = len(explorer.explore(self.branch.then(pick))) > survivors
            self.tried[key] = None if has_survived else explorer.dead_ends[dead_ends:]
        return self.tried[key]

    def _search(self, family: RootFamily, turns: int, step: int) -> bool:
        """Goes on from a member until one gets through, and returns whether one did.

        A run of members that fail alike is leapt over.
        """

        @cache
        def failures(at: int) -> list[DeadEnd] | None:
            return self._failures(pick) if (pick := family.member(at)) else []

        def fate(at: int) -> object:
            ends = failures(at)
            return None if ends is None else [(end.reason, end.index, end.test) for end in ends]

        for attempt in range(_ONE_BY_ONE + len(self.explorer.tests) + 2):
            if (ends := failures(turns)) is None:
                return True
            if attempt < _ONE_BY_ONE and not all(map(self._is_past_a_bound, ends)):
                if attempt and self._residuals(ends) == self._residuals(failures(turns - step) or []):
                    return False  # it misses by the same amount at every turn
                turns += step
            elif (change := first_change(fate, turns, step)) is None:
                return False
            else:
                turns = change
        return False

    def _is_past_a_bound(self, end: DeadEnd) -> bool:
        """Whether the branch has failed a linear bound on this very unknown."""
        is_own = len(end.branch.picks) == len(self.branch.picks) + 1
        return is_own and end.test is not None and is_bound_on(self.name, end.test.clause)

    def _residuals(self, ends: Sequence[DeadEnd]) -> list[object]:
        """By how much each branch fails. What cannot be measured is unlike any other."""
        explorer = self.explorer

        def measured(end: DeadEnd) -> list[Expr]:
            if end.test and isinstance(clause := end.test.clause, Comparison):
                return [subtract(clause.left, clause.right)]
            if end.reason == "equation":
                row = explorer.task.problem.equations[end.index]
                return [subtract(row.left, row.right)]
            part = end.error.message.values.get("part")  # that which has no real value
            return list(children(part)) if isinstance(part, Expr) else []

        try:
            return [
                [mp.nstr(explorer.arithmetic.value(expr, end.branch.values), 20) for expr in measured(end)]
                or object()
                for end in ends
            ]
        except Undefined:
            return [object()]
