"""Hands a problem's calculus to the watched process. This module alone runs in the parent."""

from dataclasses import replace

from reportgen.faults import Findings, refuse
from reportgen.maths.calculus import has_calculus
from reportgen.model.problem import Find, Problem
from reportgen.solve.derive.limit import Calculus, Deriver


def values_asked(problem: Problem) -> list[Find]:
    """Those such as `y(a)`, unless a description has given them an equation already."""
    present = {name for row in problem.equations for name in row.symbols}
    return [row for row in problem.finds if "(" in row.symbol and row.symbol not in present]


def with_calculus_done(problem: Problem, deriver: Deriver, seconds: float, findings: Findings) -> Problem:
    """If time runs out, only polynomials are integrated in letters, and the rest by numbers."""
    exprs = [side for row in problem.equations for side in (row.left, row.right)]
    exprs += [side for row in problem.conditions for side in row.relation.sides]
    exprs += [plot.quantity for plot in problem.plots]
    if not has_calculus(*exprs) and not values_asked(problem):
        return problem
    attempt = deriver.derive(Calculus(problem), seconds)
    if attempt.timed_out or attempt.crash:
        crash = attempt.crash
        attempt = deriver.derive(Calculus(problem, by_numbers=True), seconds)
        if attempt.problem and crash:
            findings.warn(problem.where, "solve.crashed", reason=crash.reason)
        elif attempt.problem:
            findings.warn(problem.where, "solve.out_of_time", seconds=f"{seconds:g}")
    if attempt.error:
        raise attempt.error
    if attempt.crash:
        raise refuse("solve.internal", reason=attempt.crash.reason)
    if not attempt.problem:
        raise refuse("calculus.time_limit", seconds=f"{seconds:g}")
    findings.errors += attempt.problem.errors
    return replace(attempt.problem, errors=())
