"""Initial-value problems, by scipy's solvers, which start afresh at each breakpoint of the forcing.

Each is solved twice, by different methods. A value on which they do not agree is NaN.
"""

import threading
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np
from scipy import integrate

from reportgen.maths.algebra import uncancelled
from reportgen.maths.numerics.breakpoints import MIDDLE, breakpoints, compiled, with_cases_held
from reportgen.maths.numerics.definitions import Failure, OdeSystem
from reportgen.maths.numerics.panels import resolved
from reportgen.maths.tree import Expr, children, names
from reportgen.time_limit import check_time


class _Method(NamedTuple):
    explicit: Any
    stiff: Any
    tolerance: float
    most_steps: int  # besides a few for each breakpoint


_FINE = _Method(integrate.DOP853, integrate.Radau, 1e-10, 2000)
_CHECK = _Method(integrate.RK45, integrate.BDF, 1e-7, 8000)
_AGREEMENT = 1e-3  # between the two runs, of which the fine one is a thousand times closer
_NOISE = 1e-10  # of the largest value so far
_FIRST_STRETCH = 2.0**-20
_BESIDE_THE_START = 2.0**-60  # where a solution begins if its slope has no value at the start itself
_STEPS_FOR_A_BREAKPOINT, _MOST_BREAKPOINTS = 5, 4000
_LOCK = threading.RLock()  # runs are shared, and grow when they are asked for more


def state_values(system: OdeSystem, index: int, arguments: Sequence[Any]) -> Any:
    """The arguments are those of `State`, as numbers or arrays."""
    points, *others = np.broadcast_arrays(*(np.asarray(part, dtype=float) for part in arguments))
    shape, points = points.shape, points.ravel()
    directions = np.where(points < others[0].ravel(), -1.0, 1.0)
    columns = np.column_stack([directions, *map(np.ravel, others)])
    cases, members = np.unique(columns, axis=0, return_inverse=True)
    found = np.full(len(points), np.nan)
    with _LOCK, np.errstate(all="ignore"):
        for number, case in enumerate(cases):
            chosen = (members.ravel() == number) & np.isfinite(points)
            if np.isfinite(case).all() and chosen.any():
                distances = abs(points[chosen] - case[1])
                value, largest = _run(system, _FINE, *case.tolist()).at(distances, index)
                reached = np.where(np.isnan(value), 0, distances)
                second, _ = _run(system, _CHECK, *case.tolist()).at(reached, index)
                is_sure = abs(value - second) <= _AGREEMENT * largest
                found[chosen] = np.where(is_sure, np.where(abs(value) <= _NOISE * largest, 0, value), np.nan)
    return found.reshape(shape)


def failure_of(system: OdeSystem, index: int, point: float, start: float, *numbers: float) -> Failure:
    """Why `state_values` has no value at this point."""
    with _LOCK, np.errstate(all="ignore"):
        run = _run(system, _FINE, -1.0 if point < start else 1.0, start, *numbers)
        value, _ = run.at(np.array([abs(point - start)]), index)
    return "diverges" if np.isnan(value[0]) else "unconfirmed"


@lru_cache(maxsize=1024)
def _stops(system: OdeSystem, parameters: tuple[float, ...], low: float, high: float) -> Any:
    """The breakpoints between these, and as many more places as it takes to resolve the forcing."""
    known = dict(zip(system.parameters, map(np.float64, parameters), strict=True))
    edges = np.union1d(breakpoints(system.slopes, system.variable, known, (low, high)), [low, high])
    stops = edges
    for forcing in dict.fromkeys(part for slope in system.slopes for part in _forcing_in(slope, system)):
        function = compiled(with_cases_held(forcing, system.variable, system.parameters))

        def integrand(x: Any, middle: Any, function: Any = function) -> Any:
            return function({**known, system.variable: x, MIDDLE: middle}) + np.zeros(np.shape(x))

        stops = np.union1d(stops, resolved(integrand, edges, 1e-6).left)
    return stops


def _forcing_in(expr: Expr, system: OdeSystem) -> Iterator[Expr]:
    """Its largest parts that vary with the variable, and hold no state."""
    if not set(system.states).isdisjoint(names(expr)):
        for child in children(expr):
            yield from _forcing_in(child, system)
    elif system.variable in names(expr) and children(expr):
        yield expr


class _Run:
    """The solution on one side of the start. Its steps do not depend on how far it is asked to go."""

    def __init__(
        self, system: OdeSystem, method: _Method, direction: float, start: float, *numbers: float
    ) -> None:
        self.system, self.method, self.direction, self.start = system, method, direction, start
        count = len(system.states)
        self.initial, self.parameters = np.array(numbers[:count]), numbers[count:]
        self.known = dict(zip(system.parameters, map(np.float64, self.parameters), strict=True))
        held = [with_cases_held(slope, system.variable, system.parameters) for slope in system.slopes]
        self.held = list(map(compiled, held))
        self.sizes = [compiled(uncancelled(slope)) for slope in held]
        self.typed = [] if tuple(held) == system.slopes else list(map(compiled, system.slopes))
        self.ends = [0.0]  # of the steps, as distances from the start
        self.steps: list[Any] = []
        self.largest = [abs(self.initial)]
        self.solver: Any = None
        self.middle = 0.0  # of the stretch that is being crossed
        self.stops: list[float] = []  # the ends of the stretches to come, the nearest last
        self.stretches = 0
        self.is_stiff = False
        self.has_failed = False

    def at(self, distances: Any, index: int) -> tuple[Any, Any]:
        """A state's values, and its largest size up to each."""
        while self.ends[-1] < distances.max() and not self.has_failed:
            check_time()
            self._advance()
        values, largest = np.full(len(distances), np.nan), np.zeros(len(distances))
        places = np.searchsorted(self.ends, distances)
        for place in np.unique(places[places < len(self.ends)]):
            here = places == place
            values[here] = self.steps[place - 1](distances[here])[index] if place else self.initial[index]
            largest[here] = self.largest[place][index]
        return values, largest

    def _slopes(self, distance: float, state: Any, functions: Sequence[Any] = ()) -> Any:
        values = {**self.known, **dict(zip(self.system.states, state, strict=True))}
        values[self.system.variable] = np.float64(self.start + self.direction * distance)
        values[MIDDLE] = np.float64(self.start + self.direction * self.middle)
        return self.direction * np.array([slope(values) for slope in functions or self.held], dtype=float)

    def _advance(self) -> None:
        """Integrates one step further, or notes that the run has failed."""
        try:
            if self.solver is None or self.solver.status == "finished":
                self._start_stretch()
            self.solver.step()
        except ValueError:  # a slope is not a number
            self.has_failed = True
            return
        allowed = self.method.most_steps + _STEPS_FOR_A_BREAKPOINT * min(self.stretches, _MOST_BREAKPOINTS)
        self.has_failed = (
            self.solver.status == "failed" or len(self.steps) >= allowed or self._missed_a_jump()
        )
        if not self.has_failed:
            self.ends.append(self.solver.t)
            self.steps.append(self.solver.dense_output())
            self.largest.append(np.maximum(self.largest[-1], abs(self.solver.y)))

    def _missed_a_jump(self) -> bool:
        """Whether, within the last step, the typed equations take another case than the one that is held."""
        inside = (self.solver.t_old + self.solver.t) / 2
        if not self.typed or self.solver.step_size < 1e-8 * (abs(self.start) + inside):
            return False
        held, typed = (self._slopes(inside, self.solver.y, each) for each in (self.held, self.typed))
        return not np.allclose(held, typed, rtol=1e-9, atol=0, equal_nan=True)

    def _start_stretch(self) -> None:
        """Starts the integrator anew, for the stretch up to the next breakpoint."""
        here, state = (self.solver.t, self.solver.y) if self.solver else self._beginning()
        if not self.stops:
            # The reach grows fourfold, so that the absolute tolerance can follow the size of the solution.
            reach = 4 * here or _FIRST_STRETCH
            low, high = sorted(self.start + self.direction * distance for distance in (here, reach))
            places = abs(_stops(self.system, self.parameters, low, high) - self.start) if low < high else []
            rounding = 1e-13 * (abs(self.start) + reach)
            self.stops = [
                reach,
                *sorted((x for x in places if here + rounding < x < reach - rounding), reverse=True),
            ]
        end = self.stops.pop()
        self.middle, self.stretches = (here + end) / 2, self.stretches + 1
        if not np.isfinite(self._slopes(here, state)).all():
            raise ValueError
        step = max(np.diff(self.ends[-3:]), default=end)
        self.is_stiff = self.is_stiff or (
            len(self.steps) > 60 and step * self._fastest_decay(here, state) > 2
        )
        # No step can beat the rounding in the slopes themselves, as in 1 + tanh(t) long before its rise.
        rounding = (
            1e-15 * (end - here) * np.nan_to_num(abs(self._slopes(self.middle, state, self.sizes)), posinf=0)
        )
        self.solver = (self.method.stiff if self.is_stiff else self.method.explicit)(
            self._slopes,
            here,
            state,
            end,
            rtol=self.method.tolerance,
            atol=self.method.tolerance * self._scale(here, end, state) / 100 + rounding + 1e-40,
            first_step=min(8 * step, end - here),
        )

    def _scale(self, here: float, end: float, state: Any) -> Any:
        """The size of each state so far. For one that has been at rest, how far this stretch may move it."""
        moved = np.zeros(len(state))
        for _ in state if not self.largest[-1].all() else ():
            moved = np.nan_to_num(self._slopes(self.middle, state + moved), posinf=0, neginf=0) * (end - here)
        return np.where(self.largest[-1] > 0, self.largest[-1], 1e-4 * abs(moved))

    def _beginning(self) -> tuple[float, Any]:
        """The first distance and state. On an axis, as in u'/r at r = 0, that is just beside the start."""
        self.middle = near = max(_BESIDE_THE_START, 1e-14 * abs(self.start))
        slopes = self._slopes(0.0, self.initial)
        if np.isfinite(slopes).all():
            return 0.0, self.initial
        regular = np.where(np.isfinite(slopes), slopes, 0)
        close, further = (abs(x * self._slopes(x, self.initial + x * regular)) for x in (near, 1e4 * near))
        if not ((close <= further / 10) | (close <= 1e-9 * abs(self.initial).max())).all():
            raise ValueError  # the conditions do not keep the solution finite there
        return near, self.initial + near * regular

    def _fastest_decay(self, here: float, state: Any) -> float:
        nudges = np.diag(1e-7 * self.largest[-1] + 1e-40)
        slopes = self._slopes(here, state)
        jacobian = np.array([(self._slopes(here, state + nudge) - slopes) / nudge.sum() for nudge in nudges])
        return float(-np.linalg.eigvals(np.nan_to_num(jacobian)).real.min())


_run = lru_cache(maxsize=64)(_Run)
