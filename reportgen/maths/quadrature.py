"""Integrals by adaptive quadrature. One that diverges, or that cannot be had to seven digits, is NaN."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

import numpy as np
from scipy import integrate, optimize

from reportgen.maths.arithmetic import vectorised
from reportgen.maths.calculus import switches
from reportgen.maths.numerical import Integral
from reportgen.maths.tree import Add, Expr, Neg, names

_AIM, _ENOUGH, _NOISE = 1e-11, 1e-7, 1e-12  # shares of ∫|f|
_MOST_INTERVALS = 400
_NOWHERE = (math.nan, math.nan)
_compiled = lru_cache(maxsize=256)(vectorised)
Curve = Callable[[Any], Any]


def integrals(integral: Integral, arguments: Sequence[Any]) -> tuple[Any, Any]:
    """∫f and ∫|f|, for each element of the arguments."""
    with np.errstate(all="ignore"):
        each = np.vectorize(lambda *point: _integral(integral, *map(float, point)), otypes=[float, float])
        value, size = each(*arguments)
    return value, size


@lru_cache(maxsize=4096)
def _integral(integral: Integral, *arguments: float) -> tuple[float, float]:
    if not all(map(math.isfinite, arguments)):
        return _NOWHERE
    known = dict(zip(integral.parameters, map(np.float64, arguments[2:]), strict=True))
    body = _compiled(integral.body)

    def curve(x: Any) -> Any:
        return body({**known, integral.variable: np.asarray(x)}) + np.zeros(np.shape(x))

    ends = [sign * math.inf if sign else end for sign, end in zip(integral.infinite, arguments, strict=False)]
    low, high = sorted(ends)
    if low == high:
        return 0.0, 0.0
    breaks = jumps([integral.body], integral.variable, known, low, high)
    breaks += [0.0] if math.isinf(low) and math.isinf(high) else []
    stops = sorted({low, high, *(place for place in breaks if low < place < high)})
    pieces = [_piece(curve, start, end) for start, end in pairwise(stops)]
    value, size = (math.fsum(column) for column in zip(*pieces, strict=True))
    if abs(value) <= _NOISE * size:
        return 0.0, size
    return (value if ends[0] < ends[1] else -value), size


def jumps(
    exprs: Iterable[Expr], variable: str, known: Mapping[str, Any], low: float, high: float
) -> list[float]:
    """Where a choice in them that rests on nothing but the variable and the `known` changes its case."""
    found: list[float] = []
    for gap in _gaps(exprs, {variable, *known}):
        if math.isfinite(high - low):
            grid = np.linspace(low, high, 257)
        else:
            sizes = np.logspace(-15, 15, 601)
            grid = np.unique(np.clip(np.concatenate([-sizes, sizes]), low, high))

        def curve(x: Any, gap: Expr = gap) -> Any:
            return _compiled(gap)({**known, variable: x}) + np.zeros(np.shape(x))

        signs = np.sign(curve(grid))
        changes = np.flatnonzero((signs[:-1] * signs[1:] <= 0) & (signs[:-1] != signs[1:]))
        found += [
            optimize.brentq(curve, grid[at], grid[at + 1], xtol=1e-300, rtol=1e-15, maxiter=2000)
            for at in changes
        ]
    return found


def _gaps(exprs: Iterable[Expr], symbols: Collection[str]) -> list[Expr]:
    gaps = [Add((left, Neg(right))) for expr in exprs for left, right in switches(expr)]
    return [gap for gap in gaps if all(name in symbols for name in names(gap))]


def _piece(curve: Curve, low: float, high: float) -> tuple[float, float]:
    if math.isinf(low):
        return _piece(lambda x: curve(-x), -high, math.inf)
    if math.isinf(high):
        # Quadrature to infinity looks at sizes near 1, so the variable is measured by where the area lies.
        reach = _reach(curve, low, np.logspace(-30, 30, 481))
        near = _piece(curve, low, low + 2 * reach)
        far = _checked(lambda u: reach * curve(low + reach * u), 2, math.inf, None, near[1])
        return near[0] + far[0], near[1] + far[1]
    span, points = high - low, []
    for end, way in ((low, 1), (high, -1)):  # a decay may be over long before the first node
        reach = _reach(curve, end, way * span * np.logspace(-12, -0.3, 48))
        points += [end + reach * 4**step for step in range(20) if abs(reach) * 4**step < span / 30]
    grid = low + span * (np.arange(997) + 0.5) / 997
    heights = abs(curve(grid))
    if np.isnan(heights).sum() > 1:
        return _NOWHERE
    if np.nanmax(heights) > 20 * np.nanmean(heights):  # and a narrow peak may lie between two nodes
        points += list(grid[np.nanargmax(heights)] + span * np.array([-0.011, -0.0013, 0.0017, 0.013]))
    # An odd point, so that no node falls on a gap in the middle, as that of sin(x)/x.
    points.append(low + 0.4142 * span)
    return _checked(curve, low, high, [point for point in points if low < point < high], 0.0)


def _reach(curve: Curve, start: float, distances: Any) -> float:
    """The distance around which most of the area lies."""
    areas = np.nan_to_num(abs(curve(start + distances) * distances), posinf=0)
    return float(distances[np.argmax(areas)] if areas.any() else distances[-1])


def _checked(
    curve: Curve, low: float, high: float, points: list[float] | None, beside: float
) -> tuple[float, float]:
    """∫|f| comes first: the two sides of a pole must not cancel. `beside` is the area found elsewhere."""

    def quad(function: Curve, absolute: float, relative: float) -> tuple[float, float, str]:
        value, error, _, *complaint = integrate.quad(
            function,
            low,
            high,
            points=points,
            epsabs=absolute,
            epsrel=relative,
            limit=_MOST_INTERVALS,
            full_output=True,
        )
        return value, error, "".join(complaint[:1])

    size, error, complaint = quad(lambda x: abs(curve(x)), 1e-6 * beside, 1e-4)
    if not (0 <= size < math.inf and error <= 1e-2 * (size + beside)) or "divergent" in complaint:
        return _NOWHERE
    value, error, complaint = quad(curve, _AIM * (size + beside), _AIM)
    is_sound = error <= _ENOUGH * (size + beside) and abs(value) <= 1.05 * size + _ENOUGH * beside
    return (value, size) if is_sound and "divergent" not in complaint else _NOWHERE
