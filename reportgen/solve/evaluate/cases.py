"""Solves a problem under each of its assumptions, and keeps the solution that confirms its own."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import reduce
from typing import cast

from reportgen.faults import Fault, InputError, Message, refuse, say
from reportgen.maths.constructs.cases import as_relation
from reportgen.maths.tree import Expr, Relation, Sym, names
from reportgen.message_kinds import MessageKind
from reportgen.model.assuming import task_assuming
from reportgen.model.derivation import Derivation
from reportgen.model.shown import statement_of_value
from reportgen.model.solution import Solution
from reportgen.model.task import Task
from reportgen.solve.evaluate.preference import is_same_value

_MOST_LISTED = 4


def by_cases(task: Task, derivation: Derivation, solve: Callable[[Task, Derivation], Solution]) -> Solution:
    """The solution of the case that confirms its own assumption. Raises if none does.

    The solution has the task as it was typed, and the derivation of its own case.
    """
    confirmed: list[Solution] = []
    failures: list[tuple[Derivation, InputError]] = []
    for option in derivation.alternatives:
        try:
            confirmed.append(solve(task_assuming(task, option.assumed), option))
        except InputError as error:
            failures.append((option, error))
    if not confirmed:
        raise _no_case(task, failures)
    for solution in confirmed:
        _refuse_letters(solution)
    chosen, *others = sorted(confirmed, key=_count_not_positive)
    doubts = [_doubt(chosen, other) for other in others if _is_rival(chosen, other)]
    return replace(
        chosen,
        task=task,
        derivation=replace(chosen.derivation, alternatives=derivation.alternatives),
        warnings=(*chosen.warnings, *doubts[:1]),
        refuted=tuple(filter(None, (_refutation("cases.refuted", task, *failure) for failure in failures))),
    )


def _premises(derivation: Derivation) -> tuple[Expr, ...]:
    """The conditions that the derivation has assumed."""
    return tuple(dict.fromkeys(premise for each in derivation.assumed for premise in each.premises))


def _refuse_letters(solution: Solution) -> None:
    """Raises if the case's condition has a symbol without a value, since a trial value must not pick the
    case.
    """
    for each in solution.derivation.assumed:
        tested = names(*each.premises)
        if lacking := tuple(
            name for name in tested if name in solution.letters or name not in solution.values
        ):
            where = solution.task.problem.equations[each.equation].where
            if set(lacking) <= {find.symbol for find in solution.task.problem.finds}:
                raise refuse("cases.flat", where, part=each.premises, names=lacking)
            raise refuse("cases.needs_numbers", where, part=each.premises, letters=lacking)


def _count_not_positive(solution: Solution) -> int:
    """How many unknowns are not positive.

    Of two cases that hold, one often does so only by a negative root.
    """
    return sum(solution.values[name] <= 0 for stage in solution.derivation.stages for name in stage.symbols)


def _changed_answers(one: Solution, other: Solution) -> list[str]:
    """The answers that differ between two solutions."""
    asked = [find.symbol for find in one.task.problem.finds]
    return [name for name in asked if not is_same_value(one.values[name], other.values[name])]


def _is_rival(chosen: Solution, other: Solution) -> bool:
    """Whether the other case is as plausible as the chosen one, and gives other answers."""
    return _count_not_positive(other) == _count_not_positive(chosen) and bool(_changed_answers(chosen, other))


def _doubt(chosen: Solution, other: Solution) -> Fault:
    """The warning that another case holds too."""
    name = _changed_answers(chosen, other)[0]
    message = say(
        "cases.several",
        MessageKind.SEVERAL_CASES,
        taken=statement_of_value(chosen.task, name, chosen.values[name]),
        assumed=_premises(chosen.derivation),
        other=statement_of_value(other.task, name, other.values[name]),
        other_assumed=_premises(other.derivation),
    )
    return Fault(chosen.task.problem.equations[chosen.derivation.assumed[0].equation].where, message)


def _refutation(key: str, task: Task, derivation: Derivation, error: InputError) -> Message | None:
    """The message that a case contradicts its own assumption, or None if it failed in another way."""
    assumed, broken = _premises(derivation), error.message.values.get("condition")
    if not isinstance(broken, Relation) or broken not in map(as_relation, assumed):
        return None
    stated = cast("tuple[Relation, ...]", error.message.values["values"])
    givens = [Sym(given.symbol) for given in task.problem.givens]
    return say(
        key, assumed=assumed, values=tuple(each for each in stated if each.sides[0] not in givens) or stated
    )


def _no_case(task: Task, failures: Sequence[tuple[Derivation, InputError]]) -> InputError:
    """The error for a problem in which no case holds, with what became of each."""
    first, error = failures[0]
    is_common = len(failures) > 1 and all(other.message == error.message for _, other in failures)
    if is_common or not _premises(first):
        return error  # it has nothing to do with the cases
    attempts = [
        _refutation("cases.attempt", task, option, failure)
        or say("cases.attempt_fails", assumed=_premises(option), reason=failure.message)
        for option, failure in failures[:_MOST_LISTED]
    ]
    joined = reduce(lambda first, second: say("cases.then", first=first, second=second), attempts)
    return refuse(
        "cases.none_confirmed",
        task.problem.equations[first.assumed[0].equation].where,
        MessageKind.NO_CASE_HOLDS,
        attempts=joined,
    )
