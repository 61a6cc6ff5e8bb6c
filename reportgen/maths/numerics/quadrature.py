"""Numerical integrals, split at the integrand's breakpoints. A value counts only if two rules agree on it.

The first rule is adaptive Gauss–Legendre and the second tanh-sinh. Where they differ, a finer tanh-sinh may
side with the first, or QUADPACK, which extrapolates at a singularity.
"""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import integrate

from reportgen.maths.calculus import has_numerical
from reportgen.maths.fluids.properties import has_fluid
from reportgen.maths.numerics.breakpoints import (
    MIDDLE,
    Curve,
    breakpoints,
    compiled,
    curve_of,
    turning_points,
    with_cases_held,
)
from reportgen.maths.numerics.definitions import Failure, IntegralDefinition
from reportgen.maths.numerics.panels import Integrand, Panels, gauss, resolved
from reportgen.time_limit import check_time

_AIM, _AGREEMENT, _NOISE = 1e-10, 1e-6, 1e-12  # shares of ∫|f|
_AIM_IF_NOISY = 1e-7  # for an integrand that is itself computed by iteration
_DISTANCES = np.logspace(-30, 30, 241)  # at which an endless stretch is sampled
_GROWTH = 16  # from one part of an endless stretch to the next
_MOST_DISPUTED = 50  # stretches


class Area(NamedTuple):
    value: float
    absolute: float  # ∫|f|
    failure: Failure | None = None  # then both are NaN


class _Failed(Exception):
    def __init__(self, failure: Failure) -> None:
        self.failure = failure


def integrals(integral: IntegralDefinition, arguments: Sequence[Any]) -> tuple[Any, Any]:
    """∫f and ∫|f|, for each element of the arguments."""
    each = np.vectorize(lambda *point: area_of(integral, *map(float, point))[:2], otypes=[float, float])
    with np.errstate(all="ignore"):
        value, size = each(*arguments)
    return value, size


@lru_cache(maxsize=4096)
def area_of(integral: IntegralDefinition, *arguments: float) -> Area:
    """The arguments are those of `nodes.Integral`."""
    if not all(map(math.isfinite, arguments)):
        return Area(math.nan, math.nan, "diverges")
    known = dict(zip(integral.parameters, map(np.float64, arguments[2:]), strict=True))
    ends = [sign * math.inf if sign else end for sign, end in zip(integral.infinite, arguments, strict=False)]
    if ends[0] == ends[1]:
        return Area(0.0, 0.0)
    try:
        with np.errstate(all="ignore"):
            value, size = _Quadrature(integral, known).between(min(ends), max(ends))
    except _Failed as error:
        return Area(math.nan, math.nan, error.failure)
    return Area(0.0 if abs(value) <= _NOISE * size else value if ends[0] < ends[1] else -value, size)


class _Quadrature:
    def __init__(self, integral: IntegralDefinition, known: Mapping[str, Any]) -> None:
        self.body, self.variable, self.known = integral.body, integral.variable, known
        self.curve = curve_of(self.body, self.variable, known)
        self.is_noisy = has_numerical(self.body) or has_fluid(self.body)
        self.held = compiled(with_cases_held(self.body, self.variable, integral.parameters))

    def integrand(self, x: Any, middle: Any) -> Any:
        return self.held({**self.known, self.variable: x, MIDDLE: middle}) + np.zeros(np.shape(x))

    def between(self, low: float, high: float) -> tuple[float, float]:
        """∫f and ∫|f|."""
        edges, endless = self._edges(low, high)
        panels = resolved(self.integrand, edges, _AIM_IF_NOISY if self.is_noisy else _AIM)
        if not np.isfinite(panels.area).all():
            raise _Failed("diverges")
        size = float(panels.absolute_area.sum())
        areas = np.bincount(panels.stretch, _with_singular_ends(self.integrand, panels, edges, size))
        self._confirm(edges, areas, size)
        rest = sum(_rest_of(self.curve, *tail, size) for tail in endless)
        return math.fsum(areas) + rest, size

    def _edges(self, low: float, high: float) -> tuple[Any, list[tuple[float, float]]]:
        """The finite stretches. For an infinite end, also the last breakpoint and how far they go on."""
        inner = breakpoints([self.body], self.variable, self.known, (low, high))
        edges = np.union1d(inner, [end for end in (low, high) if math.isfinite(end)])
        edges, endless = (edges if edges.size else np.zeros(1)), []
        for end, start in ((low, edges[0]), (high, edges[-1])):
            if math.isinf(end):
                distances = _outwards(self.curve, start, math.copysign(1, end))
                edges = np.union1d(edges, start + distances)
                endless.append((start, distances[-1]))
        ends = (edges[0], edges[-1])
        if endless:  # now for what repeats
            edges = np.union1d(edges, breakpoints([self.body], self.variable, self.known, ends))
        if not self.is_noisy and len(edges) < 10:  # a peak of the whole, which no part of it has
            peaks = turning_points(self.curve, np.linspace(*ends, 1001)[1:-1])
            edges = np.union1d(edges, peaks[abs(peaks[:, None] - edges).min(axis=1) > 1e-4 * np.ptp(edges)])
        return edges, endless

    def _confirm(self, edges: Any, areas: Any, size: float) -> None:
        """Raises unless another rule gives the same areas, from the integrand just as it was typed."""
        check_time()
        # A comparison counts nearly equal sides as equal, so as typed, each jump lies a hair from its edge.
        slivers = 1e-9 * np.nan_to_num(abs(edges * self.curve(edges)), posinf=0)
        allowed = _AGREEMENT * size + min(slivers[1:-1].sum(), 100 * _AGREEMENT * size)

        def by_tanh_sinh(low: Any, high: Any, levels: tuple[int, int]) -> Any:
            options = {"minlevel": levels[0], "maxlevel": levels[1], "atol": allowed / 100 / len(areas)}
            return integrate.tanhsinh(self.curve, low, high, rtol=1e-9, **options).integral

        gaps = np.nan_to_num(abs(by_tanh_sinh(edges[:-1], edges[1:], (3, 7)) - areas), nan=math.inf)
        for at in np.argsort(-gaps)[:_MOST_DISPUTED]:
            if gaps.sum() <= allowed:
                return
            check_time()
            ends = edges[at], edges[at + 1]
            finer = by_tanh_sinh(*ends, (8, 10))
            quadpack, *_ = integrate.quad(
                self.curve, *ends, epsabs=allowed / 100, limit=200, full_output=True
            )
            gaps[at] = np.nanmin([gaps[at], abs(finer - areas[at]), abs(quadpack - areas[at])])
        if not gaps.sum() <= allowed:
            raise _Failed("unconfirmed")


def _outwards(curve: Curve, start: float, direction: float) -> Any:
    """Signed distances that grow, from where most of an endless stretch's area lies to where none is left."""
    distances = _DISTANCES[1e-13 * abs(start) < _DISTANCES]
    areas = abs(curve(start + direction * distances)) * distances
    if np.isnan(areas).all() or np.isinf(areas[-1]):
        raise _Failed("diverges")
    areas = np.nan_to_num(areas, posinf=0)  # as where e^x − 1 rounds to zero
    notable = np.flatnonzero(areas > 1e-15 * areas.max())
    last = distances[min(notable[-1] + 2, len(distances) - 1)] if notable.size else distances[0]
    parts = min(25, max(0, math.ceil(math.log(last / distances[areas.argmax()], _GROWTH))))
    return direction * last / float(_GROWTH) ** np.arange(parts, -1, -1)


def _rest_of(curve: Curve, start: float, distance: float, size: float) -> float:
    """The area from this signed distance on, where the integrand is negligible or falls like a power."""
    marks = start + distance * np.array([0.25, 0.5, 1])
    (nearer, further), _, _ = gauss(lambda x, _: curve(x), marks[:-1], marks[1:], marks[1:])
    if abs(curve(marks[-1]) * distance) <= _NOISE * size:
        return 0.0
    return math.copysign(1, distance) * _geometric_rest(nearer, further)


def _with_singular_ends(integrand: Integrand, panels: Panels, edges: Any, size: float) -> Any:
    """The panels' areas. That of an unresolved one at an edge is extrapolated from the two beside it."""
    areas = panels.area.copy()
    for at in np.flatnonzero(~panels.is_resolved & (panels.absolute_area > _NOISE * size))[:_MOST_DISPUTED]:
        start, end = edges[panels.stretch[at]], edges[panels.stretch[at] + 1]
        left, right = panels.left[at], panels.right[at]
        if (left == start) == (right == end) or 8 * (right - left) > end - start:
            continue  # the second rule will judge it
        edge, direction = (start, 1) if left == start else (end, -1)
        marks = edge + direction * (right - left) * np.array([1, 2, 4])
        (nearer, further), _, _ = gauss(integrand, marks[:-1], marks[1:], np.full(2, (start + end) / 2))
        areas[at] = direction * _geometric_rest(further, nearer)
    return areas


def _geometric_rest(earlier: float, later: float) -> float:
    """The sum of the terms that follow these two in a geometric series. Raises if it diverges."""
    ratio = later / earlier if later else 0.0
    if not abs(ratio) < 1 - 1e-4:
        raise _Failed("diverges")
    return float(later * ratio / (1 - ratio))
