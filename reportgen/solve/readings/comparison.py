"""Solves a problem under each doubtful reading, and warns of those that change an answer."""

from collections.abc import Callable

from reportgen.faults import DOUBT, Findings, Where
from reportgen.maths.arithmetic import from_si
from reportgen.maths.tree import Relation, Sym, equality
from reportgen.model.problem import Problem
from reportgen.model.shown import reported_unit, statement_of_value
from reportgen.model.solution import Solution
from reportgen.solve.readings.numbers import doubts_of_numbers
from reportgen.solve.readings.temperatures import doubts_of_temperatures
from reportgen.solve.readings.turns import doubts_of_turns
from reportgen.solve.readings.units import doubts_of_gauges, doubts_of_pounds

_SOURCES = (doubts_of_numbers, doubts_of_turns, doubts_of_temperatures, doubts_of_gauges, doubts_of_pounds)
_MOST_TRIED, _MOST_SHOWN = 8, 3


def warn_of_readings(
    problem: Problem,
    solution: Solution,
    solve: Callable[[Problem], Solution | None],
    digits: int,
    findings: Findings,
) -> None:
    """`problem` is as typed. A reading that `solve` refuses is ruled out by the workbook itself."""
    tried: list[Problem] = []
    reported: set[Where] = set()
    for doubt in (doubt for source in _SOURCES for doubt in source(problem, solution)):
        if doubt.where in reported or doubt.problem in tried or len(tried) == _MOST_TRIED:
            continue
        tried.append(doubt.problem)
        if (other := solve(doubt.problem)) and (changed := _changed(solution, other)[:_MOST_SHOWN]):
            reported.add(doubt.where)
            mine, theirs = (
                tuple(_result(each, name, digits) for name in changed) for each in (solution, other)
            )
            findings.warn(
                doubt.where,
                DOUBT,
                question=doubt.question,
                mine=mine,
                theirs=theirs,
                change=doubt.change,
                keep=doubt.keep,
                advice=doubt.advice,
            )


def _changed(solution: Solution, other: Solution) -> list[str]:
    """The answers and the quoted values that would be printed otherwise."""

    def differs(name: str) -> bool:
        if name in solution.letters and _result(solution, name, 1) == _result(other, name, 1):
            return False
        one, two = (from_si(each.values[name], reported_unit(each.task, name)) for each in (solution, other))
        return abs(one - two) > 1e-9 * max(abs(one), abs(two))

    printed = dict.fromkeys([*(find.symbol for find in solution.task.problem.finds), *solution.task.quoted])
    return [name for name in printed if name in solution.values and name in other.values and differs(name)]


def _result(solution: Solution, name: str, digits: int) -> Relation:
    if name in solution.letters:
        return equality(Sym(name), solution.closed.get(name) or solution.reduced.get(name) or Sym(name))
    return statement_of_value(solution.task, name, solution.values[name], digits)
