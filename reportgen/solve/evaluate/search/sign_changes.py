"""The roots of a function of one variable that a grid of points brackets."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np
from scipy import optimize

Curve = Callable[[Any], Any]  # takes and gives numbers or numpy arrays


def nearest_to_zero(points: Any, flags: Any, most: int) -> list[int]:
    """The indices of the flagged points, those nearest to zero first.

    A periodic function has no end of them.
    """
    indices = np.flatnonzero(flags)
    return [int(at) for at in indices[np.argsort(abs(points[indices]), kind="stable")][:most]]


def sign_changes(curve: Curve, points: Any, heights: Any, most: int) -> Iterator[float]:
    """The places between neighbouring points at which the curve changes its sign, by Brent's method.

    `heights` are its values at the points. A pole or a jump is such a place too.
    """
    # Long runs of exact zeros are underflow or cancellation, so signs are compared across them.
    points, signs = points[heights != 0], np.sign(heights[heights != 0])
    for at in nearest_to_zero(points, signs[:-1] * signs[1:] < 0, most):
        with suppress(ValueError, RuntimeError):  # the curve has no value inside, or does not converge
            yield optimize.brentq(
                lambda x: float(curve(x)), points[at], points[at + 1], xtol=1e-300, maxiter=300
            )
