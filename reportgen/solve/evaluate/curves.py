"""The solution along a range of one given, with numpy. It is NaN wherever there is none."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from reportgen.maths.algebra import terms
from reportgen.maths.arithmetic import vectorised
from reportgen.maths.calculus import has_numerical
from reportgen.maths.conditions import Comparison
from reportgen.maths.tree import Expr, names
from reportgen.model.derivation import Numeric, Stage
from reportgen.model.problem import Problem
from reportgen.model.solution import Solution
from reportgen.solve.evaluate.arrays import Arrays, ArrayWalker
from reportgen.solve.evaluate.givens import with_defined_givens
from reportgen.solve.evaluate.walk import Branch, Candidate, Test, tests_of


def curve(solution: Solution, quantity: Expr, against: str, xs: Any, changed: Mapping[str, float]) -> Any:
    """The quantity's values at the `xs` of the given `against`, with other givens `changed`.

    All is in SI units. It follows the roots that the problem itself has taken.
    """
    walker = _CurveWalker(solution, len(xs), int(np.argmin(abs(xs - float(solution.values[against])))))
    overrides = {against: xs} | {name: np.full(len(xs), value) for name, value in changed.items()}
    solved = {name for stage in walker.stages for name in stage.symbols}
    varying = solved | {given.symbol for given in walker.problem.givens if given.is_defined}
    fixed = {
        name: np.full(len(xs), float(value)) for name, value in solution.values.items() if name not in varying
    }
    with np.errstate(all="ignore"):
        values = with_defined_givens(walker.problem.givens, fixed | overrides, walker.floats.value)
        if has_numerical(quantity) and solved.isdisjoint(names(quantity)):
            return walker.floats.value(quantity, values)  # it holds where the page's formulas do not
        if not (end := next(walker.walk(Branch(values)), None)):
            return np.full(len(xs), np.nan)
        ys = walker.floats.value(quantity, end.values)
    return np.where(end.alive & np.isfinite(ys), ys, np.nan)


def _binds_a_curve(test: Test, problem: Problem) -> bool:
    """Whether the test must hold all along a curve.

    Whole numbers and equalities hold at single points only, and one term alone cannot be judged.
    """
    if test.kind == "equation":
        row = problem.equations[test.index]
        return len(terms(row.left) + terms(row.right)) > 1
    return isinstance(test.clause, Comparison) and test.clause.sign != "="


class _CurveWalker(ArrayWalker):
    share, slack = 1e-5, 1e-12  # it must only catch a false root

    def __init__(self, solution: Solution, size: int, own_point: int) -> None:
        problem, derivation = solution.task.problem, solution.derivation
        tests = [test for test in tests_of(problem, derivation) if _binds_a_curve(test, problem)]
        super().__init__(problem, derivation.stages, tests, size)
        self.solution = solution
        self.own_point = own_point

    def options(self, stage: Stage, branch: Branch) -> Iterable[Candidate]:
        taken = self.solution.choices[len(branch.picks)].root
        return [self.candidate_of(taken, stage, branch)] if taken else super().options(stage, branch)

    def numeric(self, stage: Numeric, branch: Branch) -> Iterable[Candidate]:
        own = np.array([float(self.solution.values[name]) for name in stage.symbols])
        return [Candidate(_continued(stage, branch.values, own, self.own_point, self.floats.size))]


def _continued(stage: Numeric, values: Arrays, own: Any, start: int, length: int) -> Arrays:
    """A numerical stage's roots along the curve, by continuation outwards from the problem's own point."""
    from scipy import optimize

    zeros = [vectorised(zero) for zero in stage.zeros]
    found = np.full((length, len(own)), np.nan)

    def residuals(shares: Any, at: int, magnitudes: Any) -> list[float]:
        point = {name: values[name][at] for name in stage.inputs()} | dict(
            zip(stage.symbols, shares * magnitudes, strict=True)
        )
        return [float(np.nan_to_num(zero(point), nan=1e100)) for zero in zeros]

    for direction in (range(start, length), range(start, -1, -1)):
        guess = own
        for at in direction:
            magnitudes = np.where(guess == 0, 1.0, abs(guess))
            result = optimize.root(
                residuals, guess / magnitudes, args=(at, magnitudes), options={"factor": 0.3}
            )
            found[at] = result.x * magnitudes
            guess = found[at] if result.success else guess
    return dict(zip(stage.symbols, found.T, strict=True))
