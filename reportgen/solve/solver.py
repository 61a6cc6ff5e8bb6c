"""From a task to its solution, by algebra where that works and by numbers where it does not."""

from contextlib import suppress

from reportgen.faults import Findings, InputError, refuse
from reportgen.maths.tree import equality
from reportgen.message_kinds import MessageKind
from reportgen.model.derivation import Derivation
from reportgen.model.problem import AlgebraicProblem, Settings
from reportgen.model.solution import Solution
from reportgen.model.task import Task
from reportgen.solve.derive.fallback import numeric_derivation
from reportgen.solve.evaluate.indefinite import warn_if_indefinite
from reportgen.solve.evaluate.solution import Unverified, evaluate
from reportgen.solve.process.deriver import Attempt, Deriver
from reportgen.solve.singular_helpers import without_helper, without_question
from reportgen.solve.verifying import warn_of_undecided

# A rearrangement may divide by something that is zero for these givens, or miss a distant root.
_WORTH_A_SEARCH = (
    MessageKind.DIVISION_BY_ZERO,
    MessageKind.NO_ROOT,
    MessageKind.BROKEN_CONDITION,
    MessageKind.CONTRADICTION,
)


def solved(
    task: Task, attempt: Attempt, deriver: Deriver, settings: Settings, findings: Findings
) -> Solution:
    """Like `solution_of`, but where only a helper unknown fails, derive again without it."""
    try:
        return solution_of(task, attempt, settings, findings)
    except InputError as error:
        if found := without_helper(task, error):
            with suppress(InputError):
                simpler, name = found
                solution = solved(
                    simpler, deriver.derive(simpler, attempt.seconds), deriver, settings, findings
                )
                findings.warn(
                    error.where or task.problem.where,
                    "needless.eliminated",
                    MessageKind.HELPER_ELIMINATED,
                    name=name,
                )
                return solution
        elif (rest := without_question(task, error)) and _is_solvable(
            rest, attempt.seconds, deriver, settings
        ):
            others = tuple(find.spelling for find in rest.problem.finds)
            raise refuse("needless.others_exist", error.where, cause=error.message, others=others) from None
        raise


def _is_solvable(task: Task, seconds: float, deriver: Deriver, settings: Settings) -> bool:
    """Whether the task has a solution."""
    try:
        solved(task, deriver.derive(task, seconds), deriver, settings, Findings())
    except InputError:
        return False
    return True


def solution_of(task: Task, attempt: Attempt, settings: Settings, findings: Findings) -> Solution:
    """Evaluate what the algebra came back with. Warnings go to `findings`, and an error is raised."""
    try:
        solution = _solve(task, attempt, settings, findings)
    except InputError as error:
        raise in_own_terms(error, task.problem) from None
    if attempt.crash:
        findings.warn(task.problem.where, "solve.crashed", reason=attempt.crash.reason)
    elif attempt.timed_out and attempt.derivation:
        findings.warn(task.problem.where, "solve.formulas_cut_short", seconds=f"{attempt.seconds:g}")
    findings.warnings += solution.warnings
    warn_of_undecided(solution, findings)
    warn_if_indefinite(solution, settings.digits, findings)
    return solution


def in_own_terms(error: InputError, problem: AlgebraicProblem) -> InputError:
    """The error, reworded if it is about a condition or an equation that the user did not type.

    A condition or an equation that the user did not type is better explained than quoted.
    """
    values = error.message.values
    if error.kind == MessageKind.TOO_FEW_GIVENS and problem.shortages:
        return InputError(problem.shortages[0].message, problem.shortages[0].where)
    found = [row.message for row in problem.conditions if row.relation == values.get("condition")]
    if error.kind in (MessageKind.CONTRADICTION, MessageKind.CONTRADICTS_OTHERS):
        found += [
            row.complaint for row in problem.equations if equality(row.left, row.right) == values["equation"]
        ]
    return InputError(found[0], error.where) if found and found[0] else error


def _may_have_lost_a_root(error: InputError, derivation: Derivation) -> bool:
    """In a system, a division by a factor with another unknown in it loses the roots of that factor."""
    has_system = any(len(stage.equations) > 1 for stage in derivation.stages)
    return error.kind in _WORTH_A_SEARCH or (error.kind == MessageKind.NO_REAL_VALUE and has_system)


def _solve(task: Task, attempt: Attempt, settings: Settings, findings: Findings) -> Solution:
    """The solution from the derivation, or by a numerical search where there is none or it fails."""
    if attempt.error:
        raise attempt.error
    if attempt.derivation:
        try:
            return evaluate(task, attempt.derivation, settings)
        except Unverified:
            pass
        except InputError as error:
            if (
                _may_have_lost_a_root(error, attempt.derivation)
                and task.problem.hints.may_search
                and (searched := numeric_derivation(task, rearrange=False))
            ):
                with suppress(InputError, Unverified):
                    return evaluate(task, searched, settings)
            raise
    limit = f"{attempt.seconds:g}"
    derivation = numeric_derivation(task)
    if derivation is None or any(given.value is None for given in task.problem.givens):
        if attempt.crash:
            raise refuse("solve.internal", reason=attempt.crash.reason)
        raise refuse("solve.time_limit", seconds=limit) if attempt.timed_out else refuse("solve.gave_up")
    try:
        solution = evaluate(task, derivation, settings)
    except Unverified:
        raise refuse("solve.gave_up") from None
    findings.warn(
        task.problem.where, "solve.out_of_time" if attempt.timed_out else "solve.by_numbers", seconds=limit
    )
    return solution
