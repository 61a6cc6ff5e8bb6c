"""The solution along a range of one given, with numpy. It is NaN wherever there is none."""

from collections.abc import Mapping
from functools import reduce
from typing import Any

import numpy as np

from reportgen.maths.algebra import subtract, terms
from reportgen.maths.arithmetic import vectorised
from reportgen.maths.tree import Expr, Relation
from reportgen.model.derivation import Explicit, Matrix, Numeric
from reportgen.model.solution import Solution
from reportgen.solve.analyse.rows import in_order_of_definition
from reportgen.solve.evaluate.matrices import solve_many

Arrays = dict[str, Any]

_COMPARISONS = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "!=": np.not_equal,
}


def curve(solution: Solution, quantity: Expr, against: str, xs: Any, changed: Mapping[str, float]) -> Any:
    """All in SI units. It follows the roots that the problem itself has taken."""
    problem = solution.task.problem
    overrides = {against: xs} | {name: np.full(len(xs), value) for name, value in changed.items()}
    values: Arrays = {
        name: np.full(len(xs), float(value)) for name, value in solution.values.items()
    } | overrides

    def along(expr: Expr) -> Any:
        return np.broadcast_to(vectorised(expr)(values), len(xs))

    with np.errstate(all="ignore"):
        for given in in_order_of_definition(problem.givens):
            if given.value and given.is_defined and given.symbol not in overrides:
                values[given.symbol] = vectorised(given.value)(values)
        nearest = int(np.argmin(abs(xs - float(solution.values[against]))))
        for stage, choice in zip(solution.derivation.stages, solution.choices, strict=True):
            if isinstance(stage, Explicit):
                values[stage.symbols[0]] = along(stage.roots[choice.root].formula)
            elif isinstance(stage, Matrix):
                values |= solve_many(stage, along)
            elif isinstance(stage, Numeric):
                values |= _continued(stage, values, nearest)
        used = {index for stage in solution.derivation.stages for index in stage.equations}
        tests = [
            _satisfied(subtract(problem.equations[at].left, problem.equations[at].right), values)
            for at in used
        ]
        tests += [
            _met(row.relation, values) for row in problem.conditions if values.keys() >= set(row.symbols)
        ]
        ys = along(quantity)
        return np.where(reduce(np.logical_and, tests, np.isfinite(ys)), ys, np.nan)


def _satisfied(zero: Expr, values: Arrays) -> Any:
    """Loosely: it must only catch a false root. One term alone cannot be judged."""
    parts = [vectorised(term)(values) for term in terms(zero)]
    return len(parts) < 2 or abs(sum(parts)) <= 1e-5 * reduce(np.maximum, map(abs, parts)) + 1e-12


def _met(condition: Relation, values: Arrays) -> Any:
    """Whole numbers and equalities are not asked of a curve."""
    sides = [vectorised(side)(values) for side in condition.sides] if condition.signs else []
    tests = [
        _COMPARISONS[sign](a, b)
        for a, sign, b in zip(sides, condition.signs, sides[1:], strict=False)
        if sign != "="
    ]
    return reduce(np.logical_and, tests, np.True_)


def _continued(stage: Numeric, values: Arrays, start: int) -> Arrays:
    """Each point starts from its neighbour, going outwards from the problem's own."""
    from scipy import optimize

    zeros = [vectorised(zero) for zero in stage.zeros]
    own = np.array([values[name][start] for name in stage.symbols])
    length = len(values[stage.symbols[0]])
    found = np.full((length, len(own)), np.nan)

    def misses(shares: Any, at: int, sizes: Any) -> list[float]:
        point = {name: values[name][at] for name in stage.inputs()} | dict(
            zip(stage.symbols, shares * sizes, strict=True)
        )
        return [float(np.nan_to_num(zero(point), nan=1e100)) for zero in zeros]

    for direction in (range(start, length), range(start, -1, -1)):
        guess = own
        for at in direction:
            sizes = np.where(guess == 0, 1.0, abs(guess))
            result = optimize.root(misses, guess / sizes, args=(at, sizes), options={"factor": 0.3})
            found[at] = result.x * sizes
            guess = found[at] if result.success else guess
    return dict(zip(stage.symbols, found.T, strict=True))
