"""Picks the equations with which a page checks its answers."""

from collections.abc import Iterator, Sequence

from reportgen.maths.algebra import add, flip, terms
from reportgen.maths.calculus import has_numerical
from reportgen.maths.tree import ZERO, Neg, Relation, equality, size
from reportgen.model.derivation import Check, Explicit, Stage
from reportgen.model.problem import Equation
from reportgen.model.task import Task


def checks(task: Task, stages: Sequence[Stage], surplus: Sequence[int]) -> tuple[Check, ...]:
    """The equations that wrong answers would fail, the most telling first.

    They are those that were left over, or solved together or numerically. Any other would only repeat a step.
    """
    equations = task.problem.equations
    asked = {find.symbol for find in task.problem.finds}
    solved = [stage for stage in stages if len(stage.equations) > 1 or not isinstance(stage, Explicit)]
    rearranged = {stage.rearranged for stage in solved}
    indices = [*surplus, *(at for stage in solved for at in stage.equations if at not in rearranged)]

    def rank(index: int) -> tuple[int, ...]:
        row = equations[index]
        answers = asked.intersection(row.symbols)
        return not answers, index not in surplus, -len(answers), -size(row.left, row.right)

    return tuple(
        Check(index, form)
        for index in sorted(dict.fromkeys(indices), key=rank)
        if _can_be_checked_by_hand(equations[index])
        for form in _two_sided(equations[index])
    )


def _can_be_checked_by_hand(equation: Equation) -> bool:
    """Whether the equation has something to calculate, and a calculator can do it."""
    sides = equation.left, equation.right
    return not equation.within and not has_numerical(*sides) and size(*sides) > 2


def _two_sided(equation: Equation) -> Iterator[Relation]:
    """Forms of the equation to check, first with its negative terms on the other side.

    Two equal numbers convince more than a rounded zero.
    """
    if ZERO in (equation.left, equation.right):
        parts = terms(equation.left) + terms(equation.right)
        positive = [part for part in parts if not isinstance(part, Neg)]
        yield equality(add(positive), add(flip(part) for part in parts if part not in positive))
    yield equality(equation.left, equation.right)
