"""The stage that makes an `AlgebraicProblem`: it hands the problem's calculus to the worker process."""

from reportgen.faults import Findings, InputError, refuse
from reportgen.maths.calculus import has_calculus
from reportgen.model.problem import AlgebraicProblem, ScalarProblem
from reportgen.solve.process.deriver import Attempt, CalculusRequest, Deriver


def with_calculus_done(
    problem: ScalarProblem, deriver: Deriver, seconds: float, findings: Findings
) -> AlgebraicProblem:
    """The problem in plain algebra, or with its calculus still in it if that puts errors into `findings`.

    If time runs out, only polynomials are integrated in letters, and the rest by numbers.
    """
    exprs = [side for row in problem.equations for side in (row.left, row.right)]
    exprs += [side for row in problem.conditions for side in row.relation.sides]
    exprs += [plot.quantity for plot in problem.plots]
    if not has_calculus(*exprs) and not problem.function_values_to_find:
        return problem.at_stage(AlgebraicProblem)
    attempt = deriver.derive(CalculusRequest(problem), seconds)
    if attempt.timed_out or attempt.crash:
        crash = attempt.crash
        attempt = deriver.derive(CalculusRequest(problem, by_numbers=True), seconds)
        if attempt.calculus and crash:
            findings.warn(problem.where, "solve.crashed", reason=crash.reason)
        elif attempt.calculus:
            findings.warn(problem.where, "solve.out_of_time", seconds=f"{seconds:g}")
    if attempt.calculus:
        findings.errors += attempt.calculus.errors
        return attempt.calculus.problem
    findings.errors.append(_failure(attempt).fault(problem.where))
    return problem.at_stage(AlgebraicProblem)


def _failure(attempt: Attempt) -> InputError:
    """Why the attempt has brought no result."""
    if attempt.error:
        return attempt.error
    if attempt.crash:
        return refuse("solve.internal", reason=attempt.crash.reason)
    return refuse("calculus.time_limit", seconds=f"{attempt.seconds:g}")
