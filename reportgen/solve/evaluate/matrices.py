"""A linear stage at many points at once, in floats."""

from collections.abc import Callable
from typing import Any

import numpy as np

from reportgen.maths.tree import Expr
from reportgen.model.derivation import Matrix


def solve_many(stage: Matrix, value_of: Callable[[Expr], Any]) -> dict[str, Any]:
    """`value_of` gives an entry's value at every point. The unknowns are NaN where A is singular."""
    matrices = np.moveaxis(np.array([[value_of(entry) for entry in row] for row in stage.coefficients]), 2, 0)
    constants = np.array([value_of(entry) for entry in stage.constants]).T
    is_regular = np.abs(np.linalg.det(matrices)) > 0
    found = np.full(constants.shape, np.nan)
    found[is_regular] = np.linalg.solve(matrices[is_regular], constants[is_regular][..., None])[..., 0]
    return dict(zip(stage.symbols, found.T, strict=True))
