"""The two passes over a problem's constructs: before its dimensions are known, and after."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from reportgen.faults import Findings, Where, refuse
from reportgen.maths.constructs.columns import uses_table
from reportgen.maths.constructs.evaluation import needs_own_step
from reportgen.maths.fluids.properties import has_fluid, is_fluid
from reportgen.maths.tree import Expr, Relation, walk
from reportgen.model.problem import AlgebraicProblem, AnyProblem, ScalarProblem
from reportgen.model.task import Task
from reportgen.solve.analyse.constructs.angles import Angles, converts_angles
from reportgen.solve.analyse.constructs.fluids import with_known_states, with_states, with_states_if_clear
from reportgen.solve.analyse.constructs.measures import settled_measures
from reportgen.solve.analyse.constructs.steps import with_steps
from reportgen.solve.analyse.constructs.tables import Tables
from reportgen.solve.analyse.dimensions import Dimensions
from reportgen.solve.analyse.unit_check import check_units

Sides = tuple[Expr, ...]


def with_columns_and_measures(problem: ScalarProblem, findings: Findings) -> ScalarProblem:
    """The problem with cells in its columns, its numbers' units settled, and no RADIANS or DEGREES."""
    if any(map(converts_angles, walk(*_all_sides(problem)))):
        problem = _changed(problem, Angles(problem).converted, findings)
    if not problem.tables and not has_constructs(problem):
        return problem
    for given in problem.givens:
        if given.value and any(uses_table(node) or is_fluid(node) for node in walk(given.value)):
            findings.errors.append(refuse("cases.only_in_equations").fault(given.where.at(3)))
    tables = Tables(problem, findings)
    if findings.errors:
        return problem
    problem = _changed(problem, settled_measures, findings)
    problem = _changed(problem, lambda sides: tuple(map(tables.bound, sides)), findings)
    problem = replace(problem, tables=tables.settled())
    if findings.errors or not has_fluid(*_all_sides(problem)):
        return problem
    problem = with_known_states(problem)
    return _changed(problem, partial(_each, partial(with_states_if_clear, check_units(problem)[1])), findings)


def with_steps_and_states(task: Task, dimensions: Dimensions, findings: Findings) -> Task:
    """The task with rounding in whole steps, and with each fluid knowing what its arguments are."""
    problem = task.problem
    if not has_constructs(problem):
        return task
    for change in (partial(with_steps, task=task, dimensions=dimensions), partial(with_states, dimensions)):
        problem = _changed(problem, partial(_each, change), findings)
    return replace(task, problem=problem)


def has_constructs(problem: ScalarProblem) -> bool:
    return needs_own_step(*_all_sides(problem))


def _each(change: Callable[[Expr], Expr], sides: Sides) -> Sides:
    return tuple(map(change, sides))


def _all_sides(problem: ScalarProblem) -> Iterator[Expr]:
    yield from (given.value for given in problem.givens if given.value)
    yield from (side for row in problem.equations for side in (row.left, row.right))
    yield from (side for row in problem.conditions for side in row.relation.sides)
    verifications = problem.verifications if isinstance(problem, AlgebraicProblem) else ()
    yield from (side for row in verifications for each in row.relations for side in each.sides)
    yield from (plot.quantity for plot in problem.plots)


def _changed(problem: AnyProblem, change: Callable[[Sides], Sides], findings: Findings) -> AnyProblem:
    """The problem with `change` applied to all its mathematics, row by row. A fault is reported only once."""

    def at(where: Where, *sides: Expr) -> Sides:
        own = Findings()
        with own.at(where):
            return change(sides)
        findings.errors += [fault for fault in own.errors if fault not in findings.errors]
        return sides

    equations = [(row, at(row.where, row.left, row.right)) for row in problem.equations]
    return replace(
        problem,
        givens=tuple(
            replace(row, value=at(row.where.at(3), row.value)[0]) if row.value else row
            for row in problem.givens
        ),
        equations=tuple(replace(row, left=left, right=right) for row, (left, right) in equations),
        conditions=tuple(
            replace(row, relation=Relation(at(row.where, *row.relation.sides), row.relation.signs))
            for row in problem.conditions
        ),
        plots=tuple(replace(plot, quantity=at(plot.where, plot.quantity)[0]) for plot in problem.plots),
    )
