"""Follows every root of every stage, and keeps the branches that meet the equations and conditions."""

from collections.abc import Iterator
from contextlib import suppress

from reportgen.faults import InputError, refuse
from reportgen.maths import tree
from reportgen.maths.algebra import subtract, terms
from reportgen.maths.arithmetic import Arithmetic, Undefined, Values
from reportgen.maths.conditions import Comparison, holds
from reportgen.maths.functions import angles_in
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Expr, Measure, Sym, equality, names, size
from reportgen.maths.units.unit import PURE
from reportgen.message_kinds import MessageKind
from reportgen.model.derivation import Derivation, Explicit, Numeric, Stage
from reportgen.model.problem import Equation
from reportgen.model.shown import statement_of_value
from reportgen.model.task import Task
from reportgen.solve.evaluate.candidates import candidates
from reportgen.solve.evaluate.givens import undefined
from reportgen.solve.evaluate.search.families import RootFamily, family_of_formula
from reportgen.solve.evaluate.search.members import FamilySearch
from reportgen.solve.evaluate.walk import ROUNDED_DATA, Branch, Candidate, DeadEnd, Test, Walker, tests_of
from reportgen.time_limit import check_time

_MOST_VISITS = 20_000
_LONGEST_LIMIT = 500
_EXACT = 1e-12  # an equation whose relative residual is below this holds


def relative_residual(equation: Equation, values: Values, arithmetic: Arithmetic) -> float:
    """By how much the equation's sides differ, as a share of its largest term."""
    if arithmetic.agree(equation.left, equation.right, values, tolerance=_EXACT):
        return 0.0
    parts = terms(equation.left) + terms(equation.right)
    measure = arithmetic.value if len(parts) > 1 else arithmetic.magnitude
    gap = arithmetic.difference(equation.left, equation.right, values)
    return float(abs(gap) / max(abs(measure(part, values)) for part in parts))


class Explorer(Walker):
    """The walk that takes every root in 60 digits, and keeps the branches that fail as well."""

    def __init__(self, task: Task, derivation: Derivation, arithmetic: Arithmetic) -> None:
        super().__init__(derivation.stages, tests_of(task.problem, derivation))
        self.task = task
        self.arithmetic = arithmetic
        self.survivors: list[Branch] = []
        self.dead_ends: list[DeadEnd] = []
        self.visits = 0

    def explore(self, branch: Branch) -> list[Branch]:
        """Walks on from the branch, and returns all branches that have got through so far."""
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
        """All the stage's roots, with those of a periodic equation that are worth trying."""
        families = [
            family_of_formula(general, stage.symbols[0], branch.values, self.arithmetic)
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
        """Whether a condition speaks of the stage's unknown, so that a root a turn further on may fit."""
        return any(set(row.symbols) & set(stage.symbols) for row in self.task.problem.conditions)

    def _limits(self, stage: Stage, branch: Branch) -> list[Expr]:
        """Each condition as a function of the one unknown, for a search among endless roots."""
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
        """Why the branch fails the test, or None if it passes."""
        problem, values = self.task.problem, branch.values
        if test.clause:
            with suppress(Undefined):
                if holds(test.clause, values, self.arithmetic):
                    return None
            row = problem.conditions[test.index]
            found = tuple(statement_of_value(self.task, name, values[name]) for name in test.symbols)
            broken = refuse(
                "solve.condition",
                row.where,
                MessageKind.BROKEN_CONDITION,
                condition=row.relation,
                values=found,
            )
            return DeadEnd(branch, "condition", test.index, broken, test)
        if test.kind == "temperature":
            find = problem.finds[test.index]
            too_cold = refuse("heat.below_zero", find.where, name=find.symbol)
            return DeadEnd(branch, "impossible", 0, too_cold) if values[find.symbol] < 0 else None
        error = self._equation_fault(test, branch)
        return DeadEnd(branch, "equation", test.index, error, test) if error else None

    def _equation_fault(self, test: Test, branch: Branch) -> InputError | None:
        """The error for an equation that the branch's values do not meet, or None."""
        equation = self.task.problem.equations[test.index]
        unknowns = tuple(branch.picks[-1].values) if branch.picks else tuple(equation.symbols)
        try:
            if test.kind == "equation":
                if self.arithmetic.agree(equation.left, equation.right, branch.values):
                    return None
                return refuse("solve.no_root", equation.where, MessageKind.NO_ROOT, names=unknowns)
            share = relative_residual(equation, branch.values, self.arithmetic)
        except Undefined as error:
            return undefined(error, equation.where, unknowns[0] if unknowns else "")
        if share <= ROUNDED_DATA * (1 + 1e-9):
            return None
        percent = Measure(rounded(100 * share, 3), PURE)
        return refuse(
            "solve.contradiction",
            equation.where,
            MessageKind.CONTRADICTION,
            equation=equality(equation.left, equation.right),
            percent=percent,
        )
