"""Finds roots where an unknown stands in a numerical integral or in the numerical solution of an equation.

Such a value has a float's digits and may take milliseconds, so the search looks at few points, outwards
from the unknown's likely size, and stops soon after the first root.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import optimize

from reportgen.maths.algebra import degree_in, terms
from reportgen.maths.arithmetic import Real, Values, real, vectorised
from reportgen.maths.numerics.nodes import OdeState
from reportgen.maths.tree import Expr, Numerical, Sym, names, walk
from reportgen.solve.evaluate.search.sign_changes import Curve, sign_changes

_DECADES = 4
_MOST_ROOTS = 12


def rough_roots(
    zeros: Sequence[Expr], unknowns: Sequence[str], values: Values, scales: Sequence[float]
) -> list[tuple[Real, ...]]:
    """The roots of the equations `zeros` = 0, to a float's digits.

    `scales` are the unknowns' likely magnitudes.
    """
    known = {name: np.float64(values[name]) for name in names(*zeros) if name not in unknowns}
    parts = [[vectorised(term) for term in terms(zero)] for zero in zeros]

    def term_values(*point: Any) -> list[list[Any]]:
        at = known | dict(zip(unknowns, map(np.asarray, point), strict=True))
        return [[term(at) for term in equation] for equation in parts]

    def residuals_at(*point: Any) -> list[Any]:
        return [sum(equation) for equation in term_values(*point)]

    def is_root(point: Sequence[float]) -> bool:
        """At a jump or a pole the sign changes too."""
        # An equation such as y(l) = 0 has one term, so its size is taken beside the point.
        beside = term_values(*(x * 1.1 for x in point))
        return all(
            abs(sum(row)) <= 1e-9 * max(map(abs, row)) or abs(sum(row)) <= 1e-8 * abs(sum(other))
            for row, other in zip(term_values(*point), beside, strict=True)
        )

    with np.errstate(all="ignore"):
        if len(unknowns) > 1:
            found = next(
                ([point] for point in _from_starts(residuals_at, np.array(scales)) if is_root(point)), []
            )
        else:
            search = _along_the_variable if _is_only_a_point(zeros[0], unknowns[0]) else _outwards
            found = [(x,) for x in _if_linear(zeros[0], unknowns[0], residuals_at, scales[0]) if is_root([x])]
            for side in (1, -1):
                found = found or [
                    (x,) for x in search(lambda x: residuals_at(x)[0], side * scales[0]) if is_root([x])
                ]
    return [tuple(real(float(x)) for x in point) for point in dict.fromkeys(found)]


def _is_only_a_point(zero: Expr, unknown: str) -> bool:
    """Whether the unknown is only the point at which a differential equation's solution is read."""
    nodes = [node for node in walk(zero) if isinstance(node, Numerical) and unknown in names(node)]
    return all(
        isinstance(node.method, OdeState) and unknown not in names(*node.arguments[1:]) for node in nodes
    )


def _if_linear(
    zero: Expr, unknown: str, residuals_at: Callable[[float], list[Any]], scale: float
) -> list[float]:
    """The only root, if the unknown is an initial value of linear differential equations. Else none."""
    nodes = [node for node in walk(zero) if isinstance(node, Numerical) and unknown in names(node)]
    if degree_in(zero, [*nodes, Sym(unknown)]) != 1 or not all(_is_linear(node, unknown) for node in nodes):
        return []
    root, (at_zero,), (at_scale,) = 0.0, residuals_at(0.0), residuals_at(scale)
    slope = (at_scale - at_zero) / scale
    for _ in range(3):  # the scale may be far from the root, which costs digits
        root -= float(residuals_at(root)[0] / slope)
    return [root]


def _is_linear(node: Numerical, unknown: str) -> bool:
    """Whether the node's differential equations are linear, with the unknown only in initial values."""
    if not isinstance(node.method, OdeState):
        return False
    system = node.method.system
    initial, others = node.arguments[2 : 2 + len(system.states)], node.arguments[2 + len(system.states) :]
    return (
        unknown not in names(*node.arguments[:2], *others)
        and all(degree_in(value, [Sym(unknown)]) is not None for value in initial)
        and all(degree_in(slope, list(map(Sym, system.states))) is not None for slope in system.slopes)
    )


def _between(curve: Curve, points: Any, heights: Any) -> Iterator[float]:
    """The roots among the points, which run outwards from zero, and between them."""
    points, heights = np.asarray(points), np.asarray(heights)
    reached = points[1:][(heights[1:] == 0) & (heights[:-1] != 0)]  # where a flat stretch of zeros begins
    crossed = (
        x
        for x in sign_changes(curve, points, heights, _MOST_ROOTS)
        if not np.isclose(x, reached, atol=0).any()
    )
    yield from sorted([*map(float, reached), *crossed], key=abs)


def _along_the_variable(curve: Curve, scale: float) -> list[float]:
    """The first roots along the variable of a differential equation, octave by octave."""
    found: list[float] = []
    for octave in range(-30, 24):
        points = scale * np.linspace(2.0**octave, 2.0 ** (octave + 1), 200)
        heights = curve(points)
        found += _between(curve, points, heights)
        has_ended = np.isnan(heights).all() or (found and abs(points[0]) > 8 * abs(found[0]))
        if has_ended or len(found) >= _MOST_ROOTS:
            break
    return found[:_MOST_ROOTS]


def _outwards(curve: Curve, scale: float) -> list[float]:
    """The roots near the scale, sought half a decade further each way at a time."""
    heights = {0.0: float(curve(0.0))}
    rings = 0
    for ring in range(2 * _DECADES + 1):
        shares = np.array([ring - 2 / 3, ring - 1 / 3, ring]) / 2
        heights |= {x: float(curve(x)) for x in scale * 10.0 ** np.concatenate([shares, -shares])}
        values = [heights[x] for x in sorted(heights, key=abs)]
        rings += any(first * second <= 0 for first, second in pairwise(values[1:]))
        if rings == 2:
            break
    points = sorted(heights, key=abs)
    at_zero = [0.0] if heights[0.0] == 0 else []
    return [*at_zero, *_between(curve, points, [heights[x] for x in points])][:_MOST_ROOTS]


def _from_starts(residuals_at: Callable[..., list[Any]], scales: Any) -> Iterator[tuple[float, ...]]:
    """Where scipy's hybrid method ends from each of a few starting points."""
    generator = np.random.default_rng(0)
    starts = [np.ones(len(scales)), np.full(len(scales), 1e-3)]
    starts += [10 ** generator.uniform(-2, 1, len(scales)) for _ in range(4)]
    for start in starts:
        weights = np.nan_to_num(np.abs(residuals_at(*(start * scales)))) + 1e-300

        def residuals(shares: Any, weights: Any = weights) -> Any:
            return np.nan_to_num(np.array(residuals_at(*(shares * scales)), dtype=float) / weights, nan=1e6)

        options = {"maxfev": 25 * len(scales), "eps": 1e-10, "xtol": 1e-13}
        yield tuple(optimize.root(residuals, start, options=options).x * scales)
