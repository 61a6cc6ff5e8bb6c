"""Initial-value problems, by scipy's solvers. A value that cannot be had to about six digits is NaN."""

import math
import threading
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import integrate

from reportgen.maths.arithmetic import vectorised
from reportgen.maths.numerical import System
from reportgen.maths.quadrature import jumps

MOST_STEPS = 2000
_FINE, _ROUGH = 1e-10, 1e-7
_AGREEMENT = 1e-3  # between the two runs, of which the fine one is a thousand times closer
_NOISE = 1e-10  # of the largest value so far
_compiled = lru_cache(maxsize=256)(vectorised)
_LOCK = threading.RLock()  # runs are shared, and grow when they are asked for more


def state_values(system: System, index: int, arguments: Sequence[Any]) -> Any:
    """The arguments are those of `State`, as numbers or arrays."""
    points, *others = np.broadcast_arrays(*(np.asarray(part, dtype=float) for part in arguments))
    shape, points = points.shape, points.ravel()
    ways = np.where(points < others[0].ravel(), -1.0, 1.0)
    cases, members = np.unique(np.column_stack([ways, *map(np.ravel, others)]), axis=0, return_inverse=True)
    found = np.full(len(points), np.nan)
    with _LOCK, np.errstate(all="ignore"):
        for number, case in enumerate(cases):
            chosen = (members.ravel() == number) & np.isfinite(points)
            if np.isfinite(case).all() and chosen.any():
                distances = abs(points[chosen] - case[1])
                value, largest = _run(system, _FINE, *case.tolist()).at(distances, index)
                rough, _ = _run(system, _ROUGH, *case.tolist()).at(distances, index)
                is_sure = abs(value - rough) <= _AGREEMENT * largest
                found[chosen] = np.where(is_sure, np.where(abs(value) <= _NOISE * largest, 0, value), np.nan)
    return found.reshape(shape)


class _Run:
    """The solution on one side of the start. Its steps do not depend on how far it is asked to go."""

    def __init__(self, system: System, tolerance: float, way: float, start: float, *numbers: float) -> None:
        self.system, self.tolerance, self.way, self.start = system, tolerance, way, start
        count = len(system.states)
        self.initial = np.array(numbers[:count])
        self.known = dict(zip(system.parameters, map(np.float64, numbers[count:]), strict=True))
        self.compiled = [_compiled(slope) for slope in system.slopes]
        self.ends = [0.0]  # of the steps, as distances from the start
        self.steps: list[Any] = []
        self.largest = [abs(self.initial)]
        self.solver: Any = None
        self.stretch = (0.0, math.inf)
        self.is_stiff = False
        self.has_failed = False

    def at(self, distances: Any, index: int) -> tuple[Any, Any]:
        """A state's values, and its largest size up to each."""
        while self.ends[-1] < distances.max() and not self.has_failed:
            self._advance()
        values, largest = np.full(len(distances), np.nan), np.zeros(len(distances))
        places = np.searchsorted(self.ends, distances)
        for place in np.unique(places[places < len(self.ends)]):
            here = places == place
            values[here] = self.steps[place - 1](distances[here])[index] if place else self.initial[index]
            largest[here] = self.largest[place][index]
        return values, largest

    def _slopes(self, distance: float, state: Any) -> Any:
        # At a jump, the slope is that of the stretch which is being crossed.
        low, high = self.stretch
        inside = min(max(distance, low * (1 + 1e-14)), high * (1 - 1e-14))
        values = {**self.known, **dict(zip(self.system.states, state, strict=True))}
        values[self.system.variable] = np.float64(self.start + self.way * inside)
        return self.way * np.array([slope(values) for slope in self.compiled], dtype=float)

    def _advance(self) -> None:
        try:
            if self.solver is None or self.solver.status == "finished":
                self._start_stretch()
            self.solver.step()
        except ValueError:  # a slope is not a number
            self.has_failed = True
            return
        self.has_failed = self.solver.status == "failed" or len(self.steps) >= MOST_STEPS
        if not self.has_failed:
            self.ends.append(self.solver.t)
            self.steps.append(self.solver.dense_output())
            self.largest.append(np.maximum(self.largest[-1], abs(self.solver.y)))

    def _start_stretch(self) -> None:
        """Stretches grow fourfold, so that the absolute tolerance can follow the size of the solution."""
        here = self.ends[-1]
        state = self.solver.y if self.solver else self.initial
        end = max(4 * here, 2.0**-20)
        reach = sorted(self.start + self.way * distance for distance in (here, end))
        breaks = [
            abs(place - self.start)
            for place in jumps(self.system.slopes, self.system.variable, self.known, *reach)
        ]
        end = min([end, *(place for place in breaks if place > here * (1 + 1e-12))])
        self.stretch = (here, end)
        if not np.isfinite(self._slopes(here, state)).all():
            raise ValueError
        step = max(np.diff(self.ends[-3:]), default=end)
        self.is_stiff = self.is_stiff or (
            len(self.steps) > 60 and step * self._fastest_decay(here, state) > 2
        )
        self.solver = (integrate.Radau if self.is_stiff else integrate.DOP853)(
            self._slopes,
            here,
            state,
            end,
            rtol=self.tolerance,
            atol=self.tolerance * self.largest[-1] / 100 + 1e-40,
            first_step=min(4 * step, end - here),
        )

    def _fastest_decay(self, here: float, state: Any) -> float:
        nudges = np.diag(1e-7 * self.largest[-1] + 1e-40)
        slopes = self._slopes(here, state)
        jacobian = np.array([(self._slopes(here, state + nudge) - slopes) / nudge.sum() for nudge in nudges])
        return float(-np.linalg.eigvals(np.nan_to_num(jacobian)).real.min())


_run = lru_cache(maxsize=64)(_Run)
