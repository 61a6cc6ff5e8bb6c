"""Tells which symbols of a problem's parts are one and the same quantity."""

from collections.abc import Iterator, Sequence

from reportgen.maths.tree import names
from reportgen.model.problem import Given, Problem
from reportgen.model.solution import Solution
from reportgen.solve.analyse.rows import in_order_of_definition


def first_holders(solutions: Sequence[Solution]) -> list[dict[str, int]]:
    """For each symbol of each part, the position of the first part that has this very quantity.

    A quantity is the same if the same rows lead to it, and to the same root.
    """
    first: dict[object, int] = {}
    holders: list[dict[str, int]] = []
    for position, solution in enumerate(solutions):
        own: dict[str, int] = {}
        for name, origin, inputs in _origins(solution):
            value = None if name in solution.letters else f"{complex(solution.values[name]):.12g}"
            behind = frozenset((other, own.get(other, position)) for other in inputs)
            own[name] = first.setdefault((name, origin, behind, value), position)
        holders.append(own)
    return holders


def _origins(solution: Solution) -> Iterator[tuple[str, object, Sequence[str]]]:
    """Each symbol with the rows that give it and the symbols that go into it, which come before it."""
    problem = solution.task.problem
    for given in in_order_of_definition(problem.givens):
        yield given.symbol, given.where, names(given.value) if given.value else ()
    yield from ((name, None, ()) for name in solution.derivation.free)
    for stage in solution.derivation.stages:
        rows = frozenset((problem.equations[at].left, problem.equations[at].right) for at in stage.equations)
        yield from ((name, rows, stage.inputs()) for name in stage.symbols)


def common_givens(problem: Problem) -> dict[str, Given]:
    """The givens above the first part, except any that is made of this part's own."""
    rows: dict[str, Given] = {}
    for row in in_order_of_definition(problem.givens):
        is_above = problem.part is None or problem.part.is_common(row.where)
        if is_above and rows.keys() >= set(names(row.value) if row.value else ()):
            rows[row.symbol] = row
    return rows
