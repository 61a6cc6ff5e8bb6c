"""Curves of a problem that has cases, rounding or tables: through every case, and with sharp jumps."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from reportgen.faults import InputError
from reportgen.maths.tree import Expr, Neg, Num, names
from reportgen.model.assuming import task_assuming
from reportgen.model.problem import Settings
from reportgen.model.solution import Solution
from reportgen.solve.evaluate.curves import curve
from reportgen.solve.evaluate.solution import Unverified, evaluate

Along = Callable[[Any], Any]

_TRIES = 9  # points at which the problem is solved afresh, to find its other cases
_HALVINGS = 12
_SMALLEST_JUMP = 2e-3  # of the curve's height


def curve_through_cases(
    solution: Solution, quantity: Expr, against: str, xs: Any, changed: Mapping[str, float]
) -> Along:
    """The curve at any points within `xs`. Each case is continued from a solution of its own."""
    known = [solution]

    def along(points: Any) -> Any:
        ys = np.full(len(points), np.nan)
        for each in known:
            if each.values.keys() >= set(names(quantity)):
                each = replace(each, task=task_assuming(each.task, each.derivation.assumed))
                ys = np.where(np.isnan(ys), curve(each, quantity, against, points, changed), ys)
        return ys

    untried = np.ones(len(xs), dtype=bool)
    for _ in range(_TRIES if solution.derivation.alternatives else 0):
        if not (gaps := np.flatnonzero(np.isnan(along(xs)) & untried)).size:
            break
        longest = max(np.split(gaps, np.flatnonzero(np.diff(gaps) > 1) + 1), key=len)
        untried[middle := longest[len(longest) // 2]] = False
        with suppress(InputError, Unverified):
            known.append(_solved_with(solution, {**changed, against: float(xs[middle])}))
    return along


def _solved_with(solution: Solution, values: Mapping[str, float]) -> Solution:
    """The problem solved afresh, with these values in SI units for some givens."""

    def typed(value: float) -> Expr:
        return Neg(Num(repr(-value))) if value < 0 else Num(repr(value))

    problem = solution.task.problem
    givens = tuple(
        replace(given, value=typed(values[given.symbol]), unit=None) if given.symbol in values else given
        for given in problem.givens
    )
    task = replace(solution.task, problem=replace(problem, givens=givens))
    return evaluate(task, solution.derivation, Settings())


def with_jumps(xs: Any, curves: Sequence[Along]) -> Any:
    """The points, and one more on either side of each jump and of each end of a curve."""
    return np.unique(np.concatenate([xs, *(points for along in curves for points in _jumps(xs, along))]))


def _jumps(xs: Any, along: Along) -> Iterator[Any]:
    """The points on either side of each jump.

    Each interval is halved again and again towards its steeper half, and only a jump keeps its height.
    """
    ys = along(xs)
    if np.isnan(ys).all():
        return
    left, right, before, after = xs[:-1], xs[1:], ys[:-1], ys[1:]
    for _ in range(_HALVINGS):
        heights = along(middle := (left + right) / 2)
        goes_left = _rise(before, heights) > _rise(heights, after)
        left, before = np.where(goes_left, left, middle), np.where(goes_left, before, heights)
        right, after = np.where(goes_left, middle, right), np.where(goes_left, heights, after)
    is_jump = _rise(before, after) > _SMALLEST_JUMP * (np.nanmax(ys) - np.nanmin(ys))
    yield from (left[is_jump], right[is_jump])


def _rise(one: Any, other: Any) -> Any:
    """The gap between two values: infinite where only one exists, and 0 where neither does."""
    return np.where(np.isnan(one) != np.isnan(other), np.inf, np.nan_to_num(abs(other - one)))
