"""Refines a guess of a root to 60 digits by Newton's method, or finds that it is no root."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from reportgen.maths.arithmetic import Arithmetic, Undefined, Values, real
from reportgen.maths.functions import Real, mp
from reportgen.maths.numerics.newton import SingularMatrix, jacobian, linear_solution
from reportgen.maths.tree import Expr

_MOST_ITERATIONS = 90
_DIFFERENCE_STEP = real("1e-27")  # this and the next three are shares of an unknown's magnitude
_FARTHEST_FROM_GUESS = 1e-2
_CONVERGED = 1e-45
_ZERO = 1e-20
_RESIDUAL = 1e-30  # of an equation's largest term, below which it holds
_BESIDE, _TOUCHING = 1e-9, 1e-24  # a share of the unknown's magnitude, and one of the residual there
_WORST_CONDITION = 1e11  # of a Jacobian whose rows and columns are scaled


class NotIsolated(Exception):
    """The equations hold along a whole curve, so they do not fix the unknowns."""


def refined_root(
    zeros: Sequence[Expr],
    unknowns: Sequence[str],
    values: Values,
    guess: Sequence[float],
    scales: Sequence[float],
    *,
    is_corner: bool,
) -> tuple[Real, ...] | None:
    """The root near the guess, or None if there is none. `scales` are the unknowns' likely magnitudes."""
    refinement = _Refinement(zeros, unknowns, values, guess, scales, is_corner=is_corner)
    try:
        is_root = refinement.converges() and refinement.holds() and (is_corner or not refinement.is_flat())
    except Undefined:
        # One step beyond a root at the very edge of the domain is undefined.
        with suppress(Undefined):
            if not any(refinement.residuals(refinement.point)):
                return tuple(refinement.point)
        return None
    except SingularMatrix:
        return None
    return tuple(refinement.point) if is_root else None


class _Refinement:
    """One run of Newton's method. `point` is where it has got to."""

    def __init__(
        self,
        zeros: Sequence[Expr],
        unknowns: Sequence[str],
        values: Values,
        guess: Sequence[float],
        scales: Sequence[float],
        *,
        is_corner: bool,
    ) -> None:
        self.zeros, self.unknowns, self.values, self.guess, self.scales = (
            zeros,
            unknowns,
            values,
            guess,
            scales,
        )
        self.arithmetic = Arithmetic(noise=1e-55)
        # A corner is mostly a typed decimal, and a float's last digit could put it on the flat side.
        self.point = [real(f"{x:.15g}" if is_corner else float(x)) for x in guess]
        self.is_system = len(guess) > 1
        least = 1e-6 if self.is_system else 0
        self.sizes = [
            max(abs(x), least * scale) or real(scale) for x, scale in zip(self.point, scales, strict=True)
        ]

    def residuals(self, point: Sequence[Real]) -> list[Real]:
        return [self.arithmetic.value(zero, self._values_at(point)) for zero in self.zeros]

    def converges(self) -> bool:
        """Iterates, and returns whether the point has stayed near the guess."""
        for iteration in range(_MOST_ITERATIONS):
            residuals = self.residuals(self.point)
            if not self.is_system and not residuals[0]:
                break
            matrix, residuals = self._scaled_system(residuals)
            if self.is_system and not iteration and _is_singular(matrix):
                self._raise_if_on_a_curve(residuals)
                return False
            change = linear_solution(matrix, residuals)
            self.point = [
                x - size * delta for x, size, delta in zip(self.point, self.sizes, change, strict=True)
            ]
            if self._has_strayed():
                return False
            if mp.norm(change) < _CONVERGED:
                break
        self.point = [
            x if abs(x) > _ZERO * size else mp.zero for x, size in zip(self.point, self.sizes, strict=True)
        ]
        return True

    def holds(self) -> bool:
        """Whether every equation holds at the point."""
        residuals = self.residuals(self.point)
        return all(map(self._is_negligible, residuals, self.zeros)) or self._touches_zero(residuals)

    def is_flat(self) -> bool:
        """Whether a single equation also holds nearby, as it does to all digits far out on an asymptote."""
        if self.is_system or not self.point[0]:
            return False
        return self._is_negligible(self.residuals([self.point[0] * real("1.001")])[0], self.zeros[0])

    def _touches_zero(self, residuals: Sequence[Real]) -> bool:
        """Whether a single equation's residual is nothing beside those just left and right of the point.

        That tells a double root of a square, which has no larger terms to compare the residual with.
        """
        if self.is_system:
            return False
        beside = (self.residuals([self.point[0] + side * _BESIDE * self.sizes[0]])[0] for side in (-1, 1))
        return all(abs(residuals[0]) <= _TOUCHING * abs(other) for other in beside)

    def _values_at(self, point: Sequence[Real]) -> dict[str, Real]:
        return {**self.values, **dict(zip(self.unknowns, point, strict=True))}

    def _is_negligible(self, residual: Real, zero: Expr) -> bool:
        return bool(abs(residual) <= _RESIDUAL * self.arithmetic.magnitude(zero, self._values_at(self.point)))

    def _scaled_system(self, residuals: Sequence[Real]) -> tuple[Any, list[Real]]:
        """The Jacobian by relative changes of the unknowns, and the residuals, with each row scaled to 1."""
        steps = [_DIFFERENCE_STEP * size for size in self.sizes]
        matrix = jacobian(self.residuals, self.point, residuals, steps) * mp.diag(self.sizes)
        weights = [mp.norm(matrix[row, :], 1) or 1 for row in range(len(residuals))]
        scaled = [residual / weight for residual, weight in zip(residuals, weights, strict=True)]
        return mp.diag([1 / real(weight) for weight in weights]) * matrix, scaled

    def _has_strayed(self) -> bool:
        moves = zip(self.point, self.guess, self.sizes, strict=True)
        return any(abs(x - start) > _FARTHEST_FROM_GUESS * size for x, start, size in moves)

    def _raise_if_on_a_curve(self, residuals: Sequence[Real]) -> None:
        """A singular point of a plausible size that meets the equations has others like it beside it."""
        is_plausible = all(
            1e-4 < abs(x) / scale < 1e4 for x, scale in zip(self.guess, self.scales, strict=True)
        )
        if is_plausible and mp.norm(residuals) < 1e-9:
            raise NotIsolated


def _is_singular(matrix: Any) -> bool:
    import numpy as np

    array = np.array(matrix.tolist(), dtype=float)
    columns = abs(array).max(axis=0)
    return not columns.all() or bool(np.linalg.cond(array / columns) > _WORST_CONDITION)
