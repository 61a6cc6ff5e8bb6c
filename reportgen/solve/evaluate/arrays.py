"""The walk for many points at once, in floats. A value is NaN wherever there is none."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from reportgen.maths.algebra import terms
from reportgen.maths.arithmetic import vectorised
from reportgen.maths.conditions import holds
from reportgen.maths.tree import Expr
from reportgen.model.derivation import Explicit, Matrix, Numeric, Root, Stage
from reportgen.model.problem import Problem
from reportgen.solve.evaluate.walk import ROUNDED_DATA, Branch, Candidate, Test, Walker

Arrays = Mapping[str, Any]

_ROUNDING = 1e-8
_compiled = lru_cache(maxsize=1024)(vectorised)


class ArrayArithmetic:
    """Arithmetic on arrays of one length. It notes where rounding may have decided a comparison."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.is_close_call = np.zeros(size, dtype=bool)

    def value(self, expr: Expr, values: Arrays) -> Any:
        found = _compiled(expr)(values)
        return found if np.shape(found) == (self.size,) else np.broadcast_to(found, self.size)

    def difference(self, left: Expr, right: Expr, values: Arrays) -> Any:
        """Left minus right, with 0 where the two differ only by rounding."""
        one, other = self.value(left, values), self.value(right, values)
        is_close = np.isclose(one, other, rtol=_ROUNDING, atol=0)
        self.is_close_call |= is_close
        return np.where(is_close, 0, one - other)

    def is_integer(self, number: Expr, values: Arrays) -> Any:
        found = self.value(number, values)
        return np.abs(found - np.round(found)) <= 1e-9 + _ROUNDING * np.abs(found)


class ArrayWalker(Walker):
    """A walk on arrays that takes every root with a formula.

    An equation's residual may be the `share` of its largest term, plus the `slack`.
    """

    share = 1e-6
    slack = 0.0

    def __init__(self, problem: Problem, stages: Sequence[Stage], tests: Sequence[Test], size: int) -> None:
        super().__init__(stages, tests)
        self.problem = problem
        self.floats = ArrayArithmetic(size)

    def options(self, stage: Stage, branch: Branch) -> Iterable[Candidate]:
        if isinstance(stage, Explicit):
            return (self.candidate_of(root, stage, branch) for root in stage.roots)
        if isinstance(stage, Matrix):
            return [Candidate(self._linear(stage, branch.values))]
        assert isinstance(stage, Numeric)
        return self.numeric(stage, branch)

    def candidate_of(self, root: Root, stage: Stage, branch: Branch) -> Candidate:
        """The values that one root's formula gives."""
        return Candidate({stage.symbols[0]: self.floats.value(root.formula, branch.values)}, root)

    def numeric(self, stage: Numeric, branch: Branch) -> Iterable[Candidate]:
        """The roots of a stage that has no formula."""
        raise NotImplementedError

    def tested(self, test: Test, branch: Branch) -> Branch | None:
        alive = branch.alive & self.passes(test, branch.values)
        return replace(branch, alive=alive) if alive.any() else None

    def passes(self, test: Test, values: Arrays) -> Any:
        """For each point, whether it passes the test."""
        if test.clause:
            return holds(test.clause, values, self.floats)
        if test.kind == "temperature":
            return values[test.symbols[0]] >= 0
        row = self.problem.equations[test.index]
        left, right = ([self.floats.value(t, values) for t in terms(side)] for side in (row.left, row.right))
        largest = np.max(np.abs([np.zeros(self.floats.size), *left, *right]), axis=0)
        share = ROUNDED_DATA if test.kind == "surplus" else self.share
        return np.abs(sum(left) - sum(right)) <= share * largest + self.slack

    def _linear(self, stage: Matrix, values: Arrays) -> Arrays:
        """The solution of a linear stage at each point, and NaN where its matrix is singular."""
        entries = [[self.floats.value(entry, values) for entry in row] for row in stage.coefficients]
        matrices = np.moveaxis(np.array(entries), 2, 0)
        constants = np.array([self.floats.value(entry, values) for entry in stage.constants]).T
        is_regular = np.abs(np.linalg.det(matrices)) > 0
        found = np.full(constants.shape, np.nan)
        found[is_regular] = np.linalg.solve(matrices[is_regular], constants[is_regular][..., None])[..., 0]
        return dict(zip(stage.symbols, found.T, strict=True))
