"""Follows every root of every stage, and keeps the branches that meet the equations and conditions."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Literal

from reportgen.faults import InputError, refuse
from reportgen.maths import tree
from reportgen.maths.algebra import subtract, terms
from reportgen.maths.arithmetic import Arithmetic, Undefined, Values
from reportgen.maths.conditions import Comparison, holds
from reportgen.maths.functions import angles_in
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Expr, Measure, Sym, equality, names, size
from reportgen.maths.units.unit import PURE
from reportgen.model.derivation import Derivation, Explicit, Numeric, Stage
from reportgen.model.problem import Equation
from reportgen.model.shown import statement_of_value
from reportgen.model.task import Task
from reportgen.solve.evaluate.candidates import candidates
from reportgen.solve.evaluate.givens import undefined
from reportgen.solve.evaluate.search.families import RootFamily, of_formula
from reportgen.solve.evaluate.search.members import FamilySearch
from reportgen.solve.evaluate.walk import ROUNDED_DATA, Branch, Candidate, Test, Walker, tests_of
from reportgen.time_limit import check_time

_MOST_VISITS = 20_000
_LONGEST_LIMIT = 500


@dataclass(frozen=True)
class DeadEnd:
    branch: Branch
    reason: Literal["condition", "equation", "unreal", "impossible"]
    index: int
    error: InputError
    test: Test | None = None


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

    def explore(self, branch: Branch) -> list[Branch]:
        """All the branches that have got through so far."""
        for found in self.walk(branch):
            self.survivors.append(found)
        return self.survivors

    def walk(self, branch: Branch) -> Iterator[Branch]:
        self.visits += 1
        check_time()
        if self.visits > _MOST_VISITS:
            raise refuse("solve.too_many_roots", self.task.problem.where)
        return super().walk(branch)

    def options(self, stage: Stage, branch: Branch) -> Iterator[Candidate]:
        families = [
            of_formula(general, stage.symbols[0], branch.values, self.arithmetic)
            for general in (stage.families if isinstance(stage, Explicit) else ())
        ]
        try:
            found = candidates(stage, self.task, branch.values, self.arithmetic, self._limits(stage, branch))
        except InputError as error:
            self.dead_ends.append(DeadEnd(branch, "unreal", stage.equations[0], error))
            found = []
        families += [pick.family for pick in found if isinstance(pick.family, RootFamily)]
        if families:
            FamilySearch(self, branch, found).try_all(families)
            return
        before = len(self.survivors)
        for pick in sorted(found, key=lambda pick: pick.turns):
            if not pick.turns or len(self.survivors) == before or self._is_bounded(stage):
                yield pick

    def _is_bounded(self, stage: Stage) -> bool:
        """A condition such as -pi < x < pi may admit a root only a turn further on."""
        return any(set(row.symbols) & set(stage.symbols) for row in self.task.problem.conditions)

    def _limits(self, stage: Stage, branch: Branch) -> list[Expr]:
        """For a search among endless roots: each condition as a function of the one unknown."""
        if not isinstance(stage, Numeric) or len(stage.symbols) > 1 or not angles_in(*stage.zeros):
            return []
        (name,), limits = stage.symbols, []
        later = [other for other in self.stages[len(branch.picks) :] if isinstance(other, Explicit)]
        for clause in (test.clause for test in self.tests if isinstance(test.clause, Comparison)):
            gap = subtract(clause.left, clause.right)
            for other in reversed(later):
                if size(gap) < _LONGEST_LIMIT:
                    gap = tree.replace(gap, {Sym(other.symbols[0]): other.roots[0].formula})
            if set(names(gap)) - branch.values.keys() == {name}:
                limits.append(gap)
        return limits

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
            return DeadEnd(branch, "condition", test.index, broken, test)
        if test.kind == "temperature":
            find = problem.finds[test.index]
            too_cold = refuse("heat.below_zero", find.where, name=find.symbol)
            return DeadEnd(branch, "impossible", 0, too_cold) if values[find.symbol] < 0 else None
        error = self._equation_fault(test, branch)
        return DeadEnd(branch, "equation", test.index, error, test) if error else None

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
