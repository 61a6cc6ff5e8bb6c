"""Solves a problem under each doubtful reading, and warns of those that change an answer."""

from collections.abc import Callable
from dataclasses import replace

from reportgen.faults import Findings, Message, OutOfTime, Where, say
from reportgen.maths.arithmetic import from_si
from reportgen.maths.tree import Relation, Sym, equality
from reportgen.message_kinds import MessageKind
from reportgen.model.problem import Equation, TypedProblem
from reportgen.model.shown import reported_unit, statement_of_value
from reportgen.model.solution import Solution
from reportgen.solve.readings.doubt import cell_of, entry
from reportgen.solve.readings.numbers import doubts_of_numbers
from reportgen.solve.readings.states import doubts_of_states
from reportgen.solve.readings.temperatures import doubts_of_temperatures
from reportgen.solve.readings.turns import doubts_of_turns
from reportgen.solve.readings.units import doubts_of_gauges, doubts_of_pounds, doubts_of_powers

_SOURCES = (
    doubts_of_numbers,
    doubts_of_turns,
    doubts_of_temperatures,
    doubts_of_gauges,
    doubts_of_pounds,
    doubts_of_powers,
    doubts_of_states,
)
_MOST_TRIED, _MOST_SHOWN = 8, 3
_ROUNDED_FACTOR = 1e-3


def warn_of_readings(
    problem: TypedProblem,
    solution: Solution,
    solve: Callable[[TypedProblem], Solution | None],
    digits: int,
    findings: Findings,
) -> None:
    """Warns of each other plausible reading of the rows that would change an answer.

    `problem` is as typed. A reading that `solve` refuses is ruled out by the workbook itself.
    """
    try:
        _compare(problem, solution, solve, digits, findings)
    except OutOfTime as error:
        findings.warn(problem.where, "doubt.out_of_time", seconds=f"{error.seconds:g}")


def _compare(
    problem: TypedProblem,
    solution: Solution,
    solve: Callable[[TypedProblem], Solution | None],
    digits: int,
    findings: Findings,
) -> None:
    """Solves the problem under each doubt's reading, and warns where an answer changes."""
    tried: list[TypedProblem] = []
    reported: set[Where] = set()
    for doubt in (doubt for source in _SOURCES for doubt in source(problem, solution)):
        if doubt.where in reported or doubt.problem in tried or len(tried) == _MOST_TRIED:
            continue
        tried.append(doubt.problem)
        if (other := solve(doubt.problem)) and (changed := _changed(solution, other)[:_MOST_SHOWN]):
            reported.add(doubt.where)
            # This warning gives both results, so it replaces one that only named the doubt.
            findings.warnings[:] = [
                w
                for w in findings.warnings
                if (w.where, w.kind) != (doubt.where, MessageKind.DOUBT_BY_LETTER)
            ]
            mine, theirs = (
                tuple(_result(each, name, digits) for name in changed) for each in (solution, other)
            )
            findings.warn(
                doubt.where,
                "doubt.warning",
                MessageKind.OTHER_READING,
                question=doubt.question,
                mine=mine,
                theirs=theirs,
                change=doubt.change,
                keep=doubt.keep,
                advice=_advice(problem, doubt.formula, other, solve),
            )


def _advice(
    problem: TypedProblem,
    formula: Equation | None,
    meant: Solution,
    solve: Callable[[TypedProblem], Solution | None],
) -> Message | str:
    """The advice to make the formula an `Empirical` row, if that gives the other reading's answers."""
    if not formula:
        return ""
    where = formula.where
    rows = [
        replace(row, units=(), is_as_typed=True) if row.where == where else row for row in problem.equations
    ]
    between_numbers = solve(replace(problem, equations=tuple(rows)))
    if not between_numbers or _changed(meant, between_numbers, _ROUNDED_FACTOR):
        return ""
    entries = [entry(say("keyword.empirical"), cell_of(formula, "A"))]
    # An empty column A would repeat the new keyword.
    following = [row for row in problem.equations if row.where.row > where.row and row.units is None]
    entries += [entry(say("keyword.equation"), cell_of(row, "A")) for row in following[:1]]
    return say("empirical.advice", entries=tuple(entries))


def _changed(solution: Solution, other: Solution, share: float = 1e-9) -> list[str]:
    """The answers and quoted values that differ by more than this share between the solutions."""

    def differs(name: str) -> bool:
        if name in solution.letters and _result(solution, name, 1) == _result(other, name, 1):
            return False
        one, two = (from_si(each.values[name], reported_unit(each.task, name)) for each in (solution, other))
        return abs(one - two) > share * max(abs(one), abs(two))

    printed = dict.fromkeys([*(find.symbol for find in solution.task.problem.finds), *solution.task.quoted])
    return [name for name in printed if name in solution.values and name in other.values and differs(name)]


def _result(solution: Solution, name: str, digits: int) -> Relation:
    if name in solution.letters:
        return equality(Sym(name), solution.closed.get(name) or solution.reduced.get(name) or Sym(name))
    return statement_of_value(solution.task, name, solution.values[name], digits)
