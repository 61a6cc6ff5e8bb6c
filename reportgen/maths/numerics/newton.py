"""The linear algebra of Newton's method, in 60 digits."""

from collections.abc import Callable, Sequence
from typing import Any

from reportgen.maths.functions import Real, mp

Residuals = Callable[[Sequence[Real]], Sequence[Real]]


class SingularMatrix(ArithmeticError):
    """A linear system has no single solution."""


def jacobian(residuals: Residuals, point: Sequence[Real], here: Sequence[Real], steps: Sequence[Real]) -> Any:
    """The matrix of derivatives by forward differences. `here` are the residuals at the point."""
    columns = []
    for index, step in enumerate(steps):
        moved = residuals([*point[:index], point[index] + step, *point[index + 1 :]])
        columns.append([(after - before) / step for before, after in zip(here, moved, strict=True)])
    return mp.matrix(columns).T


def linear_solution(matrix: Any, right_side: Sequence[Real]) -> list[Real]:
    """The x of matrix·x = right_side. Raises `SingularMatrix` if there is not just one."""
    if len(right_side) == 1 and matrix[0, 0]:  # mpmath would take a very small pivot for zero
        return [right_side[0] / matrix[0, 0]]
    try:
        return list(mp.lu_solve(matrix, list(right_side)))
    except (ZeroDivisionError, TypeError):  # mpmath's two ways to report it
        raise SingularMatrix from None


def inverse(matrix: Any) -> Any:
    """The inverse matrix. Raises `SingularMatrix` if there is none."""
    try:
        return matrix**-1
    except (ZeroDivisionError, TypeError):
        raise SingularMatrix from None
