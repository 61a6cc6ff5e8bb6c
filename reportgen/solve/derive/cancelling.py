"""Finds which unknowns may stay free when there are too few equations, and yet the answers are fixed.

The pattern of the equations cannot tell that g cancels from v²/(g l) = w²/(g L). Their Jacobian at a
solution can: its null space holds the directions in which the unknowns may move.
"""

from collections.abc import Callable, Sequence
from typing import Any

from reportgen.maths.algebra import subtract, terms
from reportgen.maths.arithmetic import vectorised
from reportgen.maths.calculus import has_numerical
from reportgen.maths.constructs.evaluation import needs_own_step
from reportgen.maths.tree import Sym, names
from reportgen.model.task import Task
from reportgen.solve.evaluate.givens import given_values

_STARTS, _STEPS = 12, 40
_MOST_UNKNOWNS = 30
_NUDGE, _NEGLIGIBLE = 1e-5, 1e-6


def free_unknowns_that_cancel(task: Task) -> tuple[str, ...] | None:
    """Unknowns that fix all the others, and on which no answer depends. None if there are none."""
    import numpy as np

    zeros = [subtract(row.left, row.right) for row in task.problem.equations]
    known = {name: np.float64(value) for name, value in given_values(task)[0].items()}
    unknowns = [name for name in names(*zeros) if name not in known]
    if len(unknowns) > _MOST_UNKNOWNS or needs_own_step(*zeros) or has_numerical(*zeros):
        return None
    rows = [list(map(vectorised, terms(zero))) for zero in zeros if not known.keys() >= set(names(zero))]

    def imbalance(point: Any) -> Any:
        """ln(positive terms / negative terms), which is nearly linear in the unknowns' logarithms."""
        values = known | dict(zip(unknowns, point, strict=True))
        found = [np.array([term(values) for term in row]) for row in rows]
        return np.log([row.clip(min=0).sum() / -row.clip(max=0).sum() for row in found])

    with np.errstate(all="ignore"):
        null_space = _null_space_at_a_solution(np, imbalance, len(unknowns))
    asked = {find.symbol for find in task.problem.finds}
    if null_space is None or any(
        abs(null_space[at]).max() > _NEGLIGIBLE for at, name in enumerate(unknowns) if name in asked
    ):
        return None
    defined = [row.left for row in task.problem.equations]
    order = sorted(range(len(unknowns)), key=lambda at: (Sym(unknowns[at]) in defined, -at))
    return tuple(unknowns[at] for at in _independent_rows(np, null_space, order))


def _null_space_at_a_solution(np: Any, imbalance: Callable[[Any], Any], count: int) -> Any | None:
    """The Jacobian's null space, with a row for each unknown. None if it is empty or no solution is found.

    The solution is sought by Newton's method, with least-squares steps.
    """
    generator = np.random.default_rng(0)
    for start in range(_STARTS):
        negative_share = 0.3 if start else 0.0
        point = generator.uniform(0.5, 2, count) * np.where(generator.random(count) < negative_share, -1, 1)
        for _ in range(_STEPS):
            nudges = np.exp(_NUDGE * np.eye(count))
            residual = imbalance(point)
            jacobian = np.array([imbalance(point * each) - imbalance(point / each) for each in nudges]).T / (
                2 * _NUDGE
            )
            if not np.isfinite(jacobian).all() or not np.isfinite(residual).all():
                break
            if abs(residual).max() < 1e-12:
                _, singular_values, directions = np.linalg.svd(jacobian)
                rank = int((singular_values > _NEGLIGIBLE).sum())
                return directions[rank:].T if rank < count else None
            point = point * np.exp(-np.linalg.lstsq(jacobian, residual, rcond=1e-8)[0].clip(-10, 10))
    return None


def _independent_rows(np: Any, matrix: Any, order: Sequence[int]) -> list[int]:
    """The indices of the first rows, in this order, that span all the rows."""
    chosen: list[int] = []
    for at in order:
        if np.linalg.matrix_rank(matrix[[*chosen, at]], tol=1e-4) > len(chosen):
            chosen.append(at)
    return chosen
