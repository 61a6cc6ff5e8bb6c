"""Assumes a case of an `if`, or writes out a `sum`, so that the algebra can reach an unknown inside it."""

from collections.abc import Collection, Iterator, Sequence
from itertools import islice

from reportgen.faults import refuse
from reportgen.maths.constructs.cases import cases_of, is_choice, is_condition, negated, premises
from reportgen.maths.constructs.columns import READINGS, rows_of, written_out
from reportgen.maths.constructs.rounding import is_rounding
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.tree import Call, Expr, Sym, children, names, walk
from reportgen.model.assuming import task_assuming
from reportgen.model.derivation import Assumption, Stage
from reportgen.model.task import Task
from reportgen.solve.derive.structure import structures

MOST_COMBINATIONS = 32  # beyond these, a search by numbers goes through all the cases at once
_MOST_ROWS = 12

Assumed = tuple[Assumption, ...]


def case_combinations(task: Task) -> list[Assumed]:
    """Each consistent combination of cases. Empty if no case need be assumed, or too many."""
    found = list(islice(_combinations(task, ()), MOST_COMBINATIONS + 1))
    return found if len(found) <= MOST_COMBINATIONS and found != [()] else []


def _combinations(task: Task, assumed: Assumed) -> Iterator[Assumed]:
    """Every way to extend `assumed` until no `if` or `sum` hides an unknown."""
    if not (found := _first_obstacle(task_assuming(task, assumed))):
        yield assumed
        return
    index, part = found
    if part.name == "sum":
        row = task_assuming(task, assumed).problem.equations[index]
        sums = dict.fromkeys([part, *filter(_is_short_sum, _outermost(row.left, row.right))])
        yield from _combinations(
            task, (*assumed, *(Assumption(index, each, written_out(each)) for each in sums))
        )
        return
    earlier = {premise for each in assumed for premise in each.premises}
    for case in cases_of(part):
        if earlier.isdisjoint(map(negated, needed := premises(part, case))):
            yield from _combinations(task, (*assumed, Assumption(index, part, case.value, needed)))


def _first_obstacle(task: Task) -> tuple[int, Call] | None:
    """The first `if` or `sum` that hides an unknown, with the index of its equation."""
    letters = {given.symbol for given in task.problem.givens if given.value is None}
    for block in next(structures(task)).blocks:
        for index in block.equations:
            row = task.problem.equations[index]
            for node in _outermost(row.left, row.right):
                holds_unknown = not set(block.unknowns).isdisjoint(names(node))
                if is_choice(node) and holds_unknown:
                    return index, node
                has_letters = node.name == "sum" and not letters.isdisjoint(names(node))
                if has_letters or (holds_unknown and _is_short_sum(node)):
                    return index, node
    return None


def _is_short_sum(node: Call) -> bool:
    return node.name == "sum" and len(rows_of(node.arguments[0])) <= _MOST_ROWS


def _outermost(*exprs: Expr) -> Iterator[Call]:
    """The outermost `if` and `sum` calls.

    A case within a sum or a table may differ from row to row, so it is not looked at.
    """
    for expr in exprs:
        if isinstance(expr, Call) and expr.name in ("if", "sum"):
            yield expr
        else:
            is_reading = isinstance(expr, Call) and expr.name in READINGS
            yield from _outermost(*children(expr)[: 1 if is_reading else None])


def refuse_unknowns_in_step_functions(task: Task) -> None:
    """Raises InputError for an unknown that is only rounded, looked up or compared.

    Such an unknown could have any value within a range.
    """
    for block in next(structures(task)).blocks:
        rows = [task.problem.equations[index] for index in block.equations]
        sides = [side for row in rows for side in (row.left, row.right)]
        for name in block.unknowns:
            if not any(_varies_continuously_with(side, name) for side in sides):
                row = next(row for row in rows if name in row.symbols)
                calls = (node for node in walk(row.left, row.right) if isinstance(node, Call))
                part = next(node for node in calls if name in names(node))
                raise refuse("cases.only_in_steps", row.where, name=Sym(name), part=part)


def _varies_continuously_with(expr: Expr, name: str) -> bool:
    """Whether the symbol occurs outside all roundings, conditions and lookup keys."""
    if is_rounding(expr) or is_condition(expr):
        return False
    parts = children(expr)
    if isinstance(expr, Call) and expr.name == "lookup":
        parts = parts[2:]
    return expr == Sym(name) or any(_varies_continuously_with(part, name) for part in parts)


def refuse_letters(task: Task, stages: Sequence[Stage], letters: Collection[str]) -> None:
    """Raises InputError if a table or a fluid is read at a symbol that has no value.

    No formula in letters says which row of a table is read, or what state a fluid is in.
    """
    for stage in stages:
        for node in walk(*stage.expressions()):
            if is_fluid(node) or (isinstance(node, Call) and node.name in READINGS):
                lacking = [name for name in names(node) if name in letters and name not in stage.symbols]
                if lacking:
                    where = task.problem.equations[stage.equations[0]].where
                    raise refuse("cases.needs_numbers", where, part=node, letters=tuple(lacking))
