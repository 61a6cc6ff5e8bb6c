"""Values, slopes and ranks in floats. They only steer which equations are written, and are never printed."""

import math
from collections.abc import Collection, Hashable, Mapping
from functools import lru_cache
from typing import Generic, TypeVar

from reportgen.faults import InputError
from reportgen.maths.arithmetic import Arithmetic, Undefined, mp
from reportgen.maths.cases import case_taken, is_choice
from reportgen.maths.conditions import holds
from reportgen.maths.functions import TABLE
from reportgen.maths.tree import Add, Call, Div, Expr, Mul, Neg, Pow, Relation, Sym, names

Values = Mapping[str, float]
Slopes = dict[str, float]
K = TypeVar("K", bound=Hashable)

_NOISE = 1e-12  # a sum this much smaller than its terms is 0
_RANK_NOISE = 1e-8


def value(expr: Expr, values: Values) -> float:
    """NaN where it has none."""
    return sloped(expr, values, ())[0]


def sloped(expr: Expr, values: Values, unknowns: Collection[str]) -> tuple[float, Slopes]:
    """The value, and the partial derivatives that are not zero."""
    try:
        return _sloped(expr, values, unknowns)
    except (ArithmeticError, InputError, KeyError, TypeError, Undefined, ValueError):
        return math.nan, {}


def _sloped(expr: Expr, values: Values, unknowns: Collection[str]) -> tuple[float, Slopes]:
    if isinstance(expr, Sym):
        return values[expr.name], {expr.name: 1.0} if expr.name in unknowns else {}
    if not isinstance(expr, Add | Neg | Mul | Div | Pow | Call):
        return _constant(expr), {}
    if isinstance(expr, Call) and is_choice(expr):
        exact = {name: mp.mpf(values[name]) for name in names(expr)}
        return _sloped(case_taken(expr, exact, Arithmetic(_NOISE)).value, values, unknowns)
    if isinstance(expr, Call) and TABLE[expr.name].is_notation:
        return math.nan, {}
    parts = [_sloped(child, values, unknowns) for child in expr.children]
    result, factors = _applied(expr, [number for number, _ in parts])
    slopes: Slopes = {}
    for factor, (_, inner) in zip(factors, parts, strict=True):
        for name, slope in inner.items():
            slopes[name] = _sum(slopes.get(name, 0.0), factor * slope, _NOISE)
    return result, {name: slope for name, slope in slopes.items() if slope}


@lru_cache(maxsize=1024)
def _constant(expr: Expr) -> float:
    return float(Arithmetic().value(expr, {}))


def _applied(expr: Add | Neg | Mul | Div | Pow | Call, xs: list[float]) -> tuple[float, list[float]]:
    """The node's value, and its derivative by each operand."""
    match expr:
        case Add():
            result = math.fsum(xs)
            return result if abs(result) > _NOISE * max(map(abs, xs)) or result != result else 0.0, [
                1.0
            ] * len(xs)
        case Neg():
            return -xs[0], [-1.0]
        case Mul():
            return math.prod(xs), [math.prod(xs[:at] + xs[at + 1 :]) for at in range(len(xs))]
        case Div():
            return xs[0] / xs[1], [1 / xs[1], -xs[0] / xs[1] ** 2]
        case Pow():
            result = math.pow(*xs)
            by_base = xs[1] * math.pow(xs[0], xs[1] - 1) if xs[0] or xs[1] >= 1 else 0.0
            return result, [by_base, result * math.log(xs[0]) if xs[0] > 0 else 0.0]
    return _called(expr.name, tuple(xs))


@lru_cache(maxsize=4096)
def _called(name: str, xs: tuple[float, ...]) -> tuple[float, list[float]]:
    if name in ("sin", "cos"):
        sine, cosine = (y if abs(y) > _NOISE else 0.0 for y in (math.sin(xs[0]), math.cos(xs[0])))
        return (sine, [cosine]) if name == "sin" else (cosine, [-sine])
    function, exact = TABLE[name], [mp.mpf(x) for x in xs]
    result, slopes = function.value(exact, 1e-14), []
    for at, x in enumerate(exact):
        step = (abs(x) or 1) * mp.mpf("1e-12") * (-1 if x > 0 else 1)
        moved = function.value([*exact[:at], x + step, *exact[at + 1 :]], 0)
        slopes.append(float(mp.re((moved - result) / step)))
    return float(result), slopes


def _sum(one: float, other: float, noise: float) -> float:
    result = one + other
    return 0.0 if abs(result) <= noise * abs(one) else result


def breaks(condition: Relation, values: Values) -> bool:
    """False as long as one of its symbols has no value."""
    try:
        exact = {name: mp.mpf(values[name]) for name in names(*condition.sides)}
        return not holds(condition, exact, Arithmetic(_NOISE))
    except KeyError:
        return False
    except Undefined:
        return True


class Span(Generic[K]):
    """Gaussian elimination on sparse rows. What cancels is judged entry by entry, so units do not matter."""

    def __init__(self, carried: Collection[K] = ()) -> None:
        """The `carried` columns are never pivots: they are right-hand sides."""
        self.carried = carried
        self.rows: dict[K, dict[K, float]] = {}  # by their pivots

    def reduced(self, row: Mapping[K, float]) -> dict[K, float]:
        rest = {key: entry for key, entry in row.items() if entry}
        for pivot, known in self.rows.items():
            if factor := rest.pop(pivot, 0.0):
                for key, entry in known.items():
                    rest[key] = _sum(rest.get(key, 0.0), -factor * entry, _RANK_NOISE)
        return {key: entry for key, entry in rest.items() if entry}

    def add(self, row: Mapping[K, float]) -> bool:
        """Whether the row was independent of the earlier ones."""
        rest = self.reduced(row)
        if not (options := [key for key in rest if key not in self.carried]):
            return False
        pivot = max(options, key=lambda key: abs(rest[key]))
        self.rows[pivot] = {key: entry / rest[pivot] for key, entry in rest.items() if key != pivot}
        return True

    def solution(self, side: K) -> dict[K, float]:
        """What makes each row, with 1 in the column `side`, sum to zero. Other columns count as 0."""
        found = {side: 1.0}
        for pivot, row in reversed(self.rows.items()):
            found[pivot] = -sum(entry * found.get(key, 0.0) for key, entry in row.items())
        del found[side]
        return found
