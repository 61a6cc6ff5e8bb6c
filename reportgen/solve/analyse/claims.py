"""Sets `Verify` rows apart from the conditions, once they have been checked like them."""

from dataclasses import replace
from itertools import groupby

from reportgen.model.problem import Verification
from reportgen.model.task import Task


def with_verifications(task: Task) -> Task:
    """The task with its `Verify` rows moved from the conditions to `verifications`.

    Their symbols are worked out like those that a text quotes, but they choose no root.
    """
    problem = task.problem
    if not (claims := problem.claims):
        return task
    verifications = []
    for _, group in groupby(claims, key=lambda row: row.where):
        first, *rest = group
        relations = tuple(row.relation for row in (first, *rest))
        verifications.append(Verification(first.where, first.spelling, relations, first.text, first.points))
    givens = {given.symbol for given in problem.givens}
    tested = [name for row in claims for name in row.symbols if name not in givens]
    return replace(
        task,
        problem=replace(problem, conditions=problem.requirements, verifications=tuple(verifications)),
        quoted=tuple(dict.fromkeys([*task.quoted, *tested])),
    )
