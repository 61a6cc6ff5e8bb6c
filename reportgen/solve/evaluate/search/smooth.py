"""Finds the real roots of equations with no closed form, with no guess and at any magnitude.

Floats only propose roots. Each one is then refined in 60 digits, which discards poles, and the
false roots that rounding makes where large terms cancel.
"""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, islice, product
from typing import Any

import numpy as np
from scipy import optimize

from reportgen.maths.algebra import terms
from reportgen.maths.arithmetic import Real, Values, vectorised
from reportgen.maths.calculus import calls
from reportgen.maths.functions import angles_in
from reportgen.maths.numerics.breakpoints import breakpoints
from reportgen.maths.tree import Expr, names
from reportgen.solve.evaluate.search.refining import refined_root
from reportgen.solve.evaluate.search.rough import rough_roots
from reportgen.solve.evaluate.search.sign_changes import Curve, nearest_to_zero, sign_changes
from reportgen.time_limit import check_time

_DECADES = 36
_MOST_ROOTS, _MOST_EDGES, _MOST_DIPS = 80, 8, 20
_SAME_GUESS, _SAME_ROOT = 1e-12, 1e-14  # relative gaps below which two floats, or two refined roots, are one
_WAVE_STEP, _WAVE_POINTS, _ROOTS_AT_A_BOUND = 0.1, 60_000, 8  # about a thousand waves
_STARTS = 160
_ENOUGH_STARTS = 50
_APPROACH = 10.0 ** -np.arange(0.5, 15, 0.25)


def find_roots(
    zeros: Sequence[Expr],
    unknowns: Sequence[str],
    values: Values,
    scales: Sequence[float],
    limits: Sequence[Expr] = (),
) -> list[tuple[Real, ...]]:
    """The real roots of the equations `zeros` = 0.

    `scales`, the unknowns' likely magnitudes, only save time.

    Of endless roots, those are found that lie next to zero, or to where one of the `limits` is zero.
    """
    if any(name in unknowns for name in names(*calls("numerical", *zeros))):
        return rough_roots(zeros, unknowns, values, scales)
    known = {name: np.float64(values[name]) for name in names(*zeros, *limits) if name not in unknowns}
    guesses: list[tuple[float, ...]]
    corners = np.empty(0)
    with np.errstate(all="ignore"):
        if len(unknowns) == 1:

            def along(expr: Expr) -> Callable[[Any], Any]:
                function = vectorised(expr)
                return lambda x: function(known | {unknowns[0]: np.asarray(x)})

            phases = [along(angle) for angle in angles_in(zeros[0]) if unknowns[0] in names(angle)]
            corners = breakpoints(zeros, unknowns[0], known, (-math.inf, math.inf), only_switches=True)
            found = _scan(along(zeros[0]), scales[0], corners)
            if phases:
                found = [*_waves(along(zeros[0]), phases, list(map(along, limits)), scales[0]), *found]
            guesses = [(x,) for x in found]
        else:
            guesses = _multistart(zeros, unknowns, known, np.array(scales))
    roots: list[tuple[Real, ...]] = []
    for guess in guesses:
        check_time()
        if any(_same(guess, other, _SAME_GUESS) for other in roots):
            continue
        root = refined_root(zeros, unknowns, values, guess, scales, is_corner=guess[0] in corners)
        if root and not any(_same(root, other, _SAME_ROOT) for other in roots):
            roots.append(root)
    return roots


def _same(first: Sequence[Any], second: Sequence[Any], tolerance: float) -> bool:
    return all(abs(a - b) <= tolerance * max(abs(a), abs(b)) for a, b in zip(first, second, strict=True))


def _grid(scale: float) -> Any:
    """Points of both signs over all decades, and dense ones near 1 and near the scale."""
    sizes = np.concatenate(
        [
            np.logspace(-_DECADES, _DECADES, 60 * _DECADES + 1) * 1.0123,
            np.linspace(0.0101, 100, 4000) * [[1], [scale]],
        ],
        axis=None,
    )
    return np.unique(np.concatenate([-sizes, [0.0], sizes]))


def _waves(
    function: Callable[[Any], Any],
    phases: Sequence[Callable[[Any], Any]],
    limits: Sequence[Callable[[Any], Any]],
    scale: float,
) -> Iterator[float]:
    """The first roots on each side of zero and of every bound, on a grid that skips no wave."""
    bounds = [0.0, *(x for limit in limits for x in islice(_crossings(limit, _grid(scale)), 4))]
    for bound, side in product(bounds, (1, -1)):
        # The distance in which the fastest angle has turned by the share of a wave that the grid steps by.
        distances = side * np.logspace(-_DECADES, _DECADES, 8 * _DECADES + 1)
        turned = [abs(phase(bound + distances) - phase(bound)) > _WAVE_STEP for phase in phases]
        if not (reached := np.flatnonzero(np.any(turned, axis=0))).size:
            continue
        offsets = np.sort(distances[reached[0]] * np.arange(_WAVE_POINTS))

        def shifted(offset: Any, bound: float = bound) -> Any:
            return function(bound + offset)

        near = chain(
            islice(_crossings(shifted, offsets), _ROOTS_AT_A_BOUND), islice(_dips(shifted, offsets), 2)
        )
        yield from (bound + offset for offset in near)


def _scan(function: Callable[[Any], Any], scale: float, corners: Any) -> list[float]:
    """Guesses of the roots. A flat stretch of them ends at one of the `corners`, where a formula changes."""
    points = np.union1d(_grid(scale), corners)
    # A root can hide right beside a pole or the edge of the domain, so look closely at those.
    landmarks = np.array([*_edges(function, points), *_crossings(function, points)])
    beside = np.outer(landmarks, np.concatenate([1 - _APPROACH, [1], 1 + _APPROACH]))
    dips = list(_dips(function, points))
    points = np.unique(np.concatenate([points, beside, dips], axis=None))
    # At a pole the sign changes too, but the function is larger there than just beside it.
    roots = [
        x
        for x in _crossings(function, points)
        if not abs(function(x)) > 1e3 * abs(function(x * (1 + 1e-9))) > 0
    ]
    heights = abs(function(np.outer(corners, [1, 1 - 1e-3, 1 + 1e-3])))
    at_corners = corners[heights[:, 0] <= 1e-6 * np.nan_to_num(heights[:, 1:]).max(axis=1)]
    # A table counts as reaching a hair past its last row, which is no second root.
    others = [
        x for x in (*roots, *_edges(function, points), *dips) if not np.isclose(x, at_corners, 1e-8, 0).any()
    ]
    return sorted([*at_corners[:_MOST_ROOTS], *others], key=abs)


def _crossings(function: Curve, points: Any) -> Iterator[float]:
    """Zero if it is a root, and then the changes of sign."""
    heights = function(points)
    if 0.0 in points[heights == 0]:
        yield 0.0
    yield from sign_changes(function, points, heights, _MOST_ROOTS)


def _edges(function: Callable[[Any], Any], points: Any) -> Iterator[float]:
    """The places at which the function's domain ends."""
    defined = ~np.isnan(function(points))
    for at in nearest_to_zero(points, defined[:-1] != defined[1:], _MOST_EDGES):
        inside, outside = (points[at], points[at + 1]) if defined[at] else (points[at + 1], points[at])
        for _ in range(56):
            middle = (inside + outside) / 2
            inside, outside = (inside, middle) if np.isnan(function(middle)) else (middle, outside)
        yield float(inside)


def _dips(function: Callable[[Any], Any], points: Any) -> Iterator[float]:
    """Where the curve nears zero between two points: a double root, or two close ones."""
    heights = function(points)
    before, here, after = heights[:-2], heights[1:-1], heights[2:]
    is_dip = (before * here > 0) & (here * after > 0) & (abs(here) <= abs(before)) & (abs(here) <= abs(after))
    for at in nearest_to_zero(
        points, is_dip & (abs(here) < 0.9 * np.maximum(abs(before), abs(after))), _MOST_DIPS
    ):
        low, high, sign = points[at], points[at + 2], np.sign(here[at])
        found = optimize.minimize_scalar(
            lambda x, sign=sign: sign * float(function(x)),
            bounds=(low, high),
            method="bounded",
            options={"xatol": 1e-12 * (high - low)},
        )
        if found.fun < 1e-6 * max(abs(before[at]), abs(after[at])):
            yield float(found.x)


def _multistart(
    zeros: Sequence[Expr], unknowns: Sequence[str], known: Mapping[str, Any], scales: Any
) -> list[tuple[float, ...]]:
    """Guesses of a system's roots, by Levenberg–Marquardt from random starting points."""
    parts = [[vectorised(term) for term in terms(zero)] for zero in zeros]

    def term_values(point: Any) -> list[list[float]]:
        values = {**known, **dict(zip(unknowns, point, strict=True))}
        return [[float(term(values)) for term in equation] for equation in parts]

    def imbalance(point: Any) -> list[float]:
        """ln(positive terms / negative terms), which is nearly linear in the logarithms of the unknowns."""
        sides = [
            (sum(t for t in row if t > 0), -sum(t for t in row if t < 0), sum(row))
            for row in term_values(point)
        ]
        return [
            math.log(up / down)
            if math.isfinite(total) and up and down and 0 < up / down < math.inf
            else 800.0
            for up, down, total in sides
        ]

    def in_logarithms(start: Any) -> Any:
        signs = np.sign(start)
        found = optimize.root(
            lambda u: imbalance(signs * np.exp(u)), np.log(abs(start)), method="lm", options={"maxiter": 150}
        )
        return signs * np.exp(found.x)

    def directly(start: Any) -> Any:
        weights = np.array([max(map(abs, row)) or 1.0 for row in term_values(start)])

        def residuals(x: Any) -> Any:
            return np.nan_to_num(
                np.array([sum(row) for row in term_values(x * start)]) / weights,
                nan=1e6,
                posinf=1e6,
                neginf=-1e6,
            )

        return start * optimize.root(residuals, np.ones(len(start)), method="lm", options={"maxiter": 150}).x

    generator = np.random.default_rng(0)
    found: list[tuple[float, ...]] = []
    for attempt in range(_STARTS):
        check_time()
        if attempt >= _ENOUGH_STARTS and found:
            break
        spread = (0.7, 0.7, 1.5, 4.0, 12.0 if attempt > _ENOUGH_STARTS else 2.0)[attempt % 5]
        signs = np.where(generator.random(len(scales)) < (0.4 if attempt % 4 > 1 else 0), -1, 1)
        start = signs * scales * 10 ** generator.uniform(-spread, spread, len(scales))
        point = (directly if attempt % 2 else in_logarithms)(start)
        rows, nearby = term_values(point), term_values(point + 1e-3 * scales)
        is_root = all(
            abs(sum(row)) <= 1e-7 * max(map(abs, row)) + 1e-12 * abs(sum(other))
            for row, other in zip(rows, nearby, strict=True)
        )
        if is_root and np.isfinite(point).all() and not any(_same(point, other, 1e-6) for other in found):
            found.append(tuple(point))
    return found
