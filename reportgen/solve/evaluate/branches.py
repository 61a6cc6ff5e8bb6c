"""Follows every root of every stage, and keeps the branches that meet the equations and conditions."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from reportgen.faults import InputError, refuse
from reportgen.maths.algebra import terms
from reportgen.maths.arithmetic import Arithmetic, Undefined, Values
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Add, Measure, Neg, equality
from reportgen.maths.units.unit import PURE
from reportgen.model.derivation import Derivation
from reportgen.model.problem import Equation
from reportgen.model.shown import statement_of_value
from reportgen.model.task import Task
from reportgen.solve.evaluate.candidates import Candidate, candidates
from reportgen.solve.evaluate.givens import undefined

ROUNDED_DATA = 0.01
_MOST_VISITS = 4000


@dataclass(frozen=True)
class Branch:
    picks: tuple[Candidate, ...]
    values: Values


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
    gap = arithmetic.value(Add((equation.left, Neg(equation.right))), values)
    return float(abs(gap) / max(abs(measure(part, values)) for part in parts))


@dataclass
class Explorer:
    task: Task
    derivation: Derivation
    arithmetic: Arithmetic
    dead_ends: list[DeadEnd] = field(default_factory=list)
    visits: int = 0

    def explore(self, branch: Branch) -> Iterator[Branch]:
        self.visits += 1
        if self.visits > _MOST_VISITS:
            raise refuse("solve.too_many_roots", self.task.problem.where)
        if dead_end := self._fault(branch):
            self.dead_ends.append(dead_end)
            return
        if len(branch.picks) == len(self.derivation.stages):
            yield branch
            return
        stage = self.derivation.stages[len(branch.picks)]
        try:
            options = candidates(stage, self.task, branch.values, self.arithmetic)
        except InputError as error:
            self.dead_ends.append(DeadEnd(branch, "unreal", stage.equations[0], error))
            return
        survived = False
        # A root a whole turn further on is tried only where the nearer ones all fail.
        for pick in sorted(options, key=lambda option: abs(option.half_turns) > 1):
            if abs(pick.half_turns) > 1 and survived and not self._may_be_meant(pick):
                continue
            for found in self.explore(Branch((*branch.picks, pick), {**branch.values, **pick.values})):
                survived = True
                yield found

    def _may_be_meant(self, pick: Candidate) -> bool:
        """A condition such as -pi < x < pi may admit a root only as its negative copy."""
        limited = {name for condition in self.task.problem.conditions for name in condition.symbols}
        return any(
            name in limited and self.task.quantities[name].is_angular and -6.283 < value < 0
            for name, value in pick.values.items()
        )

    @cached_property
    def _tested_equations(self) -> dict[int, list[str]]:
        used = {index for stage in self.derivation.stages for index in stage.equations}
        used.update(self.derivation.surplus)
        return {index: self.task.problem.equations[index].symbols for index in sorted(used)}

    def _fault(self, branch: Branch) -> DeadEnd | None:
        """Test what the latest stage has made testable."""
        problem, values = self.task.problem, branch.values

        def is_due(symbols: list[str]) -> bool:
            is_new = not branch.picks or any(name in branch.picks[-1].values for name in symbols)
            return is_new and all(name in values for name in symbols)

        for index, symbols in self._tested_equations.items():
            if is_due(symbols) and (error := self._equation_fault(index, branch)):
                return DeadEnd(branch, "equation", index, error)
        for name in branch.picks[-1].values if branch.picks else ():
            unit = self.task.quantities[name].unit
            if unit and unit.offset and values[name] < 0:
                where = next(find.where for find in problem.finds if find.symbol == name)
                return DeadEnd(branch, "impossible", 0, refuse("heat.below_zero", where, name=name))
        for index, condition in enumerate(problem.conditions):
            try:
                if not is_due(condition.symbols) or self.arithmetic.holds(condition.relation, values):
                    continue
            except Undefined:
                pass
            found = tuple(statement_of_value(self.task, name, values[name]) for name in condition.symbols)
            error = refuse("solve.condition", condition.where, condition=condition.relation, values=found)
            return DeadEnd(branch, "condition", index, error)
        return None

    def _equation_fault(self, index: int, branch: Branch) -> InputError | None:
        equation = self.task.problem.equations[index]
        unknowns = tuple(branch.picks[-1].values) if branch.picks else tuple(equation.symbols)
        try:
            if index not in self.derivation.surplus:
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
