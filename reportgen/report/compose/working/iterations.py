"""Newton's method from round values near a numerical root, as a student could repeat it."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import groupby

from reportgen.faults import Message, say
from reportgen.maths.arithmetic import Arithmetic, Real, Undefined, from_si, real, to_si
from reportgen.maths.calculus import has_numerical
from reportgen.maths.numbers import rounded
from reportgen.maths.numerics.newton import SingularMatrix, jacobian, linear_solution
from reportgen.maths.tree import Measure, Sym, equality
from reportgen.maths.units.unit import Unit
from reportgen.model.derivation import Numeric
from reportgen.report.compose.numbers_in.numbers import Numbers

_MOST_STEPS = 5
_MOST_UNKNOWNS = 3
# A share of the root, and the digits to round that to.
_STARTS = ((1.0, 1), (1.0, 2), (1.3, 1), (0.7, 1), (1.1, 2), (1.0, 3))
_NUDGE = real("1e-7")  # for slopes; a fluid's property has only a float's digits

Point = Mapping[str, Real]


def iterations(stage: Numeric, numbers: Numbers) -> list[Message]:
    """Sentences with the start and each iterate. Empty if the method does not soon reach the root."""
    if len(stage.symbols) > _MOST_UNKNOWNS or has_numerical(*stage.zeros):
        return []
    units = {name: numbers.unit_of(name) for name in stage.symbols}
    settled_at_once: list[Message] = []
    for share, digits in _STARTS:
        start = {
            name: _round(share * from_si(numbers.value(Sym(name)), unit), digits, unit)
            for name, unit in units.items()
        }
        with suppress(Undefined, SingularMatrix):
            steps = _steps(stage, start, numbers)
            if len(steps) > 1:
                return _worded(stage, start, steps)
            settled_at_once = settled_at_once or (_worded(stage, start, steps) if steps else [])
    return settled_at_once


def _steps(stage: Numeric, start: Mapping[str, Measure], numbers: Numbers) -> list[dict[str, Measure]]:
    """The iterates, until two in a row agree with the root to the page's digits. Empty if they do not."""

    def shown(point: Point, extra: int = 0) -> dict[str, Measure]:
        return {name: numbers.amount(point[name], each.unit, extra) for name, each in start.items()}

    def amounts(point: Point) -> list[float]:
        return [float(each.text) for each in shown(point).values()]

    root = amounts(numbers.solution.values)
    points: list[Point] = [{name: to_si(real(each.text), each.unit) for name, each in start.items()}]
    while len(points) <= _MOST_STEPS and amounts(points[0]) != root:
        points.append(_next(stage, points[-1], numbers.solution.values))
        if amounts(points[-2]) == amounts(points[-1]) == root:
            return [step for step, _ in groupby(shown(point, extra=1) for point in points[1:])]
    return []


def _next(stage: Numeric, point: Point, values: Point) -> Point:
    """The point after one step of Newton's method."""

    def residuals(at: Sequence[Real]) -> list[Real]:
        return [
            Arithmetic(0).value(zero, {**values, **dict(zip(point, at, strict=True))}) for zero in stage.zeros
        ]

    start = list(point.values())
    here, steps = residuals(start), [_NUDGE * (abs(value) or 1) for value in start]
    changes = linear_solution(jacobian(residuals, start, here, steps), here)
    return {name: value - change for (name, value), change in zip(point.items(), changes, strict=True)}


def _worded(
    stage: Numeric, start: Mapping[str, Measure], steps: Sequence[Mapping[str, Measure]]
) -> list[Message]:
    """The sentences that give the start and the iterates of Newton's method."""
    runs = {name: tuple(step[name] for step in steps) for name in start}
    named = tuple(say("step.iterates_of", name=Sym(name), values=run) for name, run in runs.items())
    newton = say(
        "step.newton" if steps[1:] else "step.newton_once",
        start=tuple(equality(Sym(name), value) for name, value in start.items()),
        iterates=named if len(named) > 1 else runs[stage.symbols[0]],
    )
    if not stage.companions:
        return [newton]
    return [say("step.trial_values", names=tuple(map(Sym, start)), equations=stage.remaining), newton]


def _round(amount: float, digits: int, unit: Unit) -> Measure:
    """The amount rounded to an exact starting value, without trailing zeros."""
    return Measure(rounded(float(rounded(amount, digits)), digits + 1), unit)
