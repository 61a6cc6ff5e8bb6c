"""Where an expression jumps, has a kink, or may have a narrow peak, as its tree tells.

A rule that only samples a function steps over such places, so integrals, differential equations and the
search for roots are split there.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from reportgen.maths.algebra import degree_in
from reportgen.maths.arithmetic import vectorised
from reportgen.maths.calculus import has_numerical, own_switches
from reportgen.maths.constructs.cases import as_choice
from reportgen.maths.constructs.columns import READINGS, rows_of, written_out
from reportgen.maths.constructs.rounding import ROUNDINGS
from reportgen.maths.fluids.properties import has_fluid
from reportgen.maths.functions import TRIGONOMETRIC
from reportgen.maths.numerics.definitions import StateOfSystem
from reportgen.maths.tree import (
    Add,
    Call,
    Div,
    Expr,
    Neg,
    Numerical,
    Pow,
    Sym,
    children,
    map_children,
    names,
    replace,
)

MOST_BREAKPOINTS = 5000  # of one jump or wave that repeats; with more, it is not split at all
MIDDLE = "#middle"  # the symbol for a point inside the stretch between two breakpoints
_GRID_POINTS = 513
_ZOOM = np.linspace(0, 1, 33)  # each round narrows a bracket 16 or 32 times
_ROUNDS = 13
_MOST_EXTREMES = 200

Curve = Callable[[Any], Any]
compiled = lru_cache(maxsize=1024)(vectorised)


@dataclass(frozen=True)
class _Feature:
    """The places where `inner` reaches one of its `levels`, or a multiple of `period`, or else zero."""

    inner: Expr
    levels: tuple[Expr, ...] = ()
    period: float = 0
    is_switch: bool = False  # the formula changes there; otherwise it only may vary fast
    with_extremes: bool = False  # the places where `inner` turns count too


def curve_of(expr: Expr, variable: str, known: Mapping[str, Any]) -> Curve:
    """The expression as a function of the variable, on arrays."""
    function = compiled(expr)
    return lambda x: function({**known, variable: np.asarray(x)}) + np.zeros(np.shape(x))


def breakpoints(
    exprs: Iterable[Expr],
    variable: str,
    known: Mapping[str, Any],
    ends: tuple[float, float],
    *,
    only_switches: bool = False,
) -> Any:
    """The sorted places strictly between the ends. Only parts made of the variable and the `known` count.

    Between infinite ends, what repeats is left out.
    """
    low, high = ends
    grid, found = _grid(low, high), np.empty(0)
    switches = np.empty(0)
    for feature in _features(tuple(exprs), variable, frozenset(known)):
        if feature.period and math.isinf(high - low):
            continue
        # Inner places come first, since a narrow window such as |t - t_0| < b lies around one of them.
        beside = np.outer(found, [1 - 1e-8, 1, 1 + 1e-8]).ravel()
        points = np.union1d(grid, beside[(low < beside) & (beside < high)])
        places = _places(feature, curve_of(feature.inner, variable, known), points, variable, known)
        found = np.union1d(found, places)
        switches = np.union1d(switches, places) if feature.is_switch else switches
    return _distinct(switches if only_switches else found, low, high)


def _distinct(places: Any, low: float, high: float) -> Any:
    """Without those that differ from a neighbour or from an end by rounding alone."""
    places = places[(places - low > 1e-13 * abs(places)) & (high - places > 1e-13 * abs(places))]
    return places[np.diff(places, prepend=-math.inf) > 1e-13 * abs(places)]


def _grid(low: float, high: float) -> Any:
    """Even steps, and ever finer ones towards the ends and towards zero."""
    if math.isinf(high - low):
        offsets, even = np.logspace(-15, 15, 601), np.empty(0)
    else:
        offsets, even = (high - low) * np.logspace(-15, -1, 57), np.linspace(low, high, _GRID_POINTS)
    origins = np.array([x for x in (low, 0.0, high) if math.isfinite(x)])
    points = np.union1d(even, origins[:, None] + np.concatenate([-offsets, [0], offsets]))
    return points[(low <= points) & (points <= high)]


@lru_cache(maxsize=256)
def _features(exprs: tuple[Expr, ...], variable: str, known: frozenset[str]) -> tuple[_Feature, ...]:
    """Those that can be evaluated, the innermost first."""
    found = dict.fromkeys(feature for expr in exprs for feature in _features_in(expr, variable))
    return tuple(
        feature
        for feature in found
        if variable in names(feature.inner, *feature.levels)
        and known.union([variable]).issuperset(names(feature.inner, *feature.levels))
        and (feature.is_switch or not (has_numerical(feature.inner) or has_fluid(feature.inner)))
    )


def _features_in(node: Expr, variable: str) -> Iterator[_Feature]:
    """The parts of the expression that may jump, kink or peak as the variable changes."""
    if variable not in names(node):
        return
    if isinstance(node, Call) and node.name == "sum":
        node = written_out(node)
    for child in (*children(node), *_forcing_of(node)):
        yield from _features_in(child, variable)
    for left, right in own_switches(node):
        yield _Feature(Add((left, Neg(right))), is_switch=True)
    match node:
        case Call(name, (x, keys, _)) if name in READINGS:
            yield _Feature(x, rows_of(keys), is_switch=True)
        case Call(name, (x, *step)) if name in ROUNDINGS:
            steps = Div(x, step[0]) if step and not ROUNDINGS[name].counts_digits else x
            yield _Feature(steps, period=0.5 if name == "round" else 1, is_switch=True)
        case Call("atan2", (y, _)):
            yield _Feature(y, is_switch=True)
        case Call(name, (angle,)) if name in TRIGONOMETRIC:
            yield _Feature(angle, period=math.pi / 2)
        # The centre of a Gaussian or of a resonance, the step of a tanh, a pole, and the edge of a root.
        case Call(_, (inner,)) | Div(_, inner):
            yield _Feature(inner, with_extremes=True)
        case Pow(base, exponent):
            yield from (_Feature(part, with_extremes=True) for part in (base, exponent))


def _forcing_of(node: Expr) -> list[Expr]:
    """The slopes of a numerical solution, in the symbols of the expression that holds it."""
    if not isinstance(node, Numerical) or not isinstance(node.method, StateOfSystem):
        return []
    system = node.method.system
    outer = (node.arguments[0], *node.arguments[2 + len(system.states) :])
    renamed: dict[Expr, Expr] = dict(zip(map(Sym, (system.variable, *system.parameters)), outer, strict=True))
    return [replace(slope, renamed) for slope in system.slopes]


def _places(feature: _Feature, curve: Curve, points: Any, variable: str, known: Mapping[str, Any]) -> Any:
    """The values of the variable, within the points' range, at which the feature occurs."""
    is_linear = degree_in(feature.inner, [Sym(variable)]) == 1
    extremes = np.empty(0) if is_linear else turning_points(curve, points)
    points = np.union1d(points, extremes)
    heights = curve(points)
    if feature.period:
        finite = heights[np.isfinite(heights)] / feature.period
        if not finite.size or np.ptp(finite) > MOST_BREAKPOINTS:
            return np.empty(0)
        levels = feature.period * np.arange(np.floor(finite.min()), finite.max() + 1)
    elif variable in names(*feature.levels):
        return np.empty(0)
    else:
        levels = np.sort([float(compiled(level)(known)) for level in feature.levels] or [0.0])
    crossings = _crossings(curve, points, heights, levels, is_linear=is_linear)
    return np.union1d(crossings, extremes) if feature.with_extremes else crossings


def _crossings(curve: Curve, points: Any, heights: Any, levels: Any, *, is_linear: bool) -> Any:
    """Where the curve, which is monotonic between two points, passes one of the sorted levels."""
    first, second = heights[:-1], heights[1:]
    is_sound = ~np.isnan(first) & ~np.isnan(second) & (first != second)
    starts = np.searchsorted(levels, np.minimum(first, second), "left")
    counts = np.where(is_sound, np.searchsorted(levels, np.maximum(first, second), "right") - starts, 0)
    if not 0 < counts.sum() <= 4 * MOST_BREAKPOINTS:
        return np.empty(0)
    at = np.repeat(np.arange(len(counts)), counts)
    targets = levels[starts[at] + np.arange(len(at)) - np.repeat(np.cumsum(counts) - counts, counts)]
    left, right, rises = points[at], points[at + 1], np.sign(second - first)[at]
    if is_linear:
        return left + (targets - first[at]) / (second - first)[at] * (right - left)
    for _ in range(_ROUNDS):
        inside = left[:, None] + (right - left)[:, None] * _ZOOM
        is_past = (curve(inside) - targets[:, None]) * rises[:, None] >= 0
        is_past[:, -1] = True
        past, rows = is_past.argmax(axis=1), np.arange(len(at))
        left, right = inside[rows, np.maximum(past - 1, 0)], inside[rows, past]
    return right


def turning_points(curve: Curve, points: Any) -> Any:
    """The curve's local maxima and minima that show among these sorted points."""
    heights = curve(points)
    rises = np.diff(heights)
    rises[abs(rises) <= 1e-12 * abs(heights[1:])] = 0  # rounding is no turn
    moving = np.flatnonzero(rises)
    turns = np.flatnonzero(np.sign(rises[moving[:-1]]) * np.sign(rises[moving[1:]]) < 0)
    if not 0 < len(turns) <= _MOST_EXTREMES:
        return np.empty(0)
    left, right = points[moving[turns]], points[moving[turns + 1] + 1]
    sense, rows = np.sign(rises[moving[turns]])[:, None], np.arange(len(turns))
    for _ in range(_ROUNDS):
        inside = left[:, None] + (right - left)[:, None] * _ZOOM
        best = np.nan_to_num(sense * curve(inside), nan=-np.inf).argmax(axis=1)
        left, right = (inside[rows, np.clip(best + step, 0, len(_ZOOM) - 1)] for step in (-1, 1))
    return (left + right) / 2


def with_cases_held(expr: Expr, variable: str, known: Sequence[str]) -> Expr:
    """The expression with each case decided at `MIDDLE`, so that it is smooth up to a stretch's very ends."""
    if isinstance(expr, Call) and variable in names(expr) and {variable, *known}.issuperset(names(expr)):
        if expr.name in ("compare", "lookup", *ROUNDINGS):
            return replace(expr, {Sym(variable): Sym(MIDDLE)})
        if expr.name in ("abs", "min", "max"):
            expr = as_choice(expr)
    return map_children(expr, lambda child: with_cases_held(child, variable, known))
