"""A problem as it stands once some of its cases are assumed."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.maths import tree
from reportgen.maths.constructs.cases import as_relation
from reportgen.model.derivation import Assumption
from reportgen.model.problem import AlgebraicProblem, Condition
from reportgen.model.task import Task


def problem_assuming(problem: AlgebraicProblem, assumptions: Sequence[Assumption]) -> AlgebraicProblem:
    """The problem with the assumed cases in its equations, and their premises as conditions."""
    equations, conditions = list(problem.equations), list(problem.conditions)
    for each in assumptions:
        row = equations[each.equation]
        left, right = (tree.replace(side, {each.part: each.value}) for side in (row.left, row.right))
        equations[each.equation] = replace(row, left=left, right=right)
        conditions += [Condition(row.where, as_relation(premise)) for premise in each.premises]
    return replace(problem, equations=tuple(equations), conditions=tuple(conditions))


def task_assuming(task: Task, assumptions: Sequence[Assumption]) -> Task:
    return replace(task, problem=problem_assuming(task.problem, assumptions)) if assumptions else task
