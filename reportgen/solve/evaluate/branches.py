"""Follows every root of every stage, and keeps the branches that meet the equations and conditions."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from reportgen.faults import InputError, refuse
from reportgen.maths.algebra import terms
from reportgen.maths.arithmetic import Arithmetic, Undefined, Values
from reportgen.maths.conditions import holds
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Measure, equality
from reportgen.maths.units.unit import PURE
from reportgen.model.derivation import Derivation, Stage
from reportgen.model.problem import Equation
from reportgen.model.shown import statement_of_value
from reportgen.model.task import Task
from reportgen.solve.evaluate.candidates import candidates
from reportgen.solve.evaluate.givens import undefined
from reportgen.solve.evaluate.walk import ROUNDED_DATA, Branch, Candidate, Test, Walker, tests_of

_MOST_VISITS = 4000


@dataclass(frozen=True)
class DeadEnd:
    branch: Branch
    reason: Literal["condition", "equation", "unreal", "impossible"]
    index: int
    error: InputError


def miss(equation: Equation, values: Values, arithmetic: Arithmetic) -> float:
    """By how much the sides differ, as a share of the largest term."""
    if arithmetic.agree(equation.left, equation.right, values, tolerance=1e-12):
        return 0.0
    parts = terms(equation.left) + terms(equation.right)
    measure = arithmetic.value if len(parts) > 1 else arithmetic.magnitude
    gap = arithmetic.difference(equation.left, equation.right, values)
    return float(abs(gap) / max(abs(measure(part, values)) for part in parts))


class Explorer(Walker):
    def __init__(self, task: Task, derivation: Derivation, arithmetic: Arithmetic) -> None:
        super().__init__(derivation.stages, tests_of(task.problem, derivation))
        self.task = task
        self.arithmetic = arithmetic
        self.survivors: list[Branch] = []
        self.dead_ends: list[DeadEnd] = []
        self.visits = 0

    def explore(self, values: Values) -> list[Branch]:
        for branch in self.walk(Branch(values)):
            self.survivors.append(branch)
        return self.survivors

    def options(self, stage: Stage, branch: Branch) -> Iterator[Candidate]:
        try:
            found = candidates(stage, self.task, branch.values, self.arithmetic)
        except InputError as error:
            self.dead_ends.append(DeadEnd(branch, "unreal", stage.equations[0], error))
            return
        before = len(self.survivors)
        # A root a whole turn further on is tried only where the nearer ones all fail.
        for pick in sorted(found, key=lambda option: abs(option.half_turns) > 1):
            if abs(pick.half_turns) <= 1 or len(self.survivors) == before or self._may_be_meant(pick):
                self.visits += 1
                if self.visits >= _MOST_VISITS:
                    raise refuse("solve.too_many_roots", self.task.problem.where)
                yield pick

    def _may_be_meant(self, pick: Candidate) -> bool:
        """A condition such as -pi < x < pi may admit a root only as its negative copy."""
        limited = {name for condition in self.task.problem.conditions for name in condition.symbols}
        return any(
            name in limited and self.task.quantities[name].is_angular and -6.283 < value < 0
            for name, value in pick.values.items()
        )

    def tested(self, test: Test, branch: Branch) -> Branch | None:
        if dead_end := self._dead_end(test, branch):
            self.dead_ends.append(dead_end)
        return None if dead_end else branch

    def _dead_end(self, test: Test, branch: Branch) -> DeadEnd | None:
        problem, values = self.task.problem, branch.values
        if test.clause:
            with suppress(Undefined):
                if holds(test.clause, values, self.arithmetic):
                    return None
            row = problem.conditions[test.index]
            found = tuple(statement_of_value(self.task, name, values[name]) for name in test.symbols)
            broken = refuse("solve.condition", row.where, condition=row.relation, values=found)
            return DeadEnd(branch, "condition", test.index, broken)
        if test.kind == "temperature":
            find = problem.finds[test.index]
            too_cold = refuse("heat.below_zero", find.where, name=find.symbol)
            return DeadEnd(branch, "impossible", 0, too_cold) if values[find.symbol] < 0 else None
        error = self._equation_fault(test, branch)
        return DeadEnd(branch, "equation", test.index, error) if error else None

    def _equation_fault(self, test: Test, branch: Branch) -> InputError | None:
        equation = self.task.problem.equations[test.index]
        unknowns = tuple(branch.picks[-1].values) if branch.picks else tuple(equation.symbols)
        try:
            if test.kind == "equation":
                if self.arithmetic.agree(equation.left, equation.right, branch.values):
                    return None
                return refuse("solve.no_root", equation.where, names=unknowns)
            share = miss(equation, branch.values, self.arithmetic)
        except Undefined as error:
            return undefined(error, equation.where, unknowns[0] if unknowns else "")
        if share <= ROUNDED_DATA * (1 + 1e-9):
            return None
        percent = Measure(rounded(100 * share, 3), PURE)
        return refuse(
            "solve.contradiction",
            equation.where,
            equation=equality(equation.left, equation.right),
            percent=percent,
        )
