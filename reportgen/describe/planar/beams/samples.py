"""The solution in floats for other values than the workbook's own: variants, plots and letters."""

import random
from collections.abc import Iterator
from dataclasses import replace

from reportgen.describe.planar.numeric import Values, breaks
from reportgen.describe.planar.placement import Trials
from reportgen.describe.planar.roots import newton
from reportgen.describe.planar.study import Study
from reportgen.maths.tree import names

_TRIES, _ENOUGH = 120, 24


def solved(study: Study, known: Values) -> dict[str, float] | None:
    """The known values, with all that follows from them."""
    values = {**study.values, **known}
    for move in study.moves:
        if not known.keys() >= set(move.unknowns):
            if not (root := newton(move, values)):
                return None
            values = root[0]
    return values


def letters_of(study: Study) -> set[str]:
    """The symbols that have only a trial value, and all that rest on them."""
    givens = study.problem.givens
    letters = {row.symbol for row in givens if row.value is None}.union(study.open)
    for _ in givens:
        letters.update(row.symbol for row in givens if row.value and letters.intersection(names(row.value)))
    return study.resting_on(letters)


def samples(study: Study) -> Iterator[Values]:
    """The workbook's own first. They only choose the wording: conditions guard whatever it assumes."""
    yield study.values
    problem, structure = study.problem, study.forces.structure
    free = {row.symbol for row in problem.givens if row.value is None}
    free |= {plot.against for plot in problem.plots} | (set(study.open) - study.forces.naming.meanings.keys())
    free &= study.values.keys()
    if not study.is_solved or not (free or any(row.options for row in problem.givens)):
        return
    conditions = [*study.geometry.assumptions, *(row.relation for row in problem.requirements)]
    generator, found = random.Random(0), 0
    for _ in range(_TRIES):
        letters = {name: study.values[name] * 4 ** generator.uniform(-1, 1) for name in sorted(free)}
        givens = tuple(
            replace(row, value=row.options[generator.randrange(len(row.options))]) if row.options else row
            for row in problem.givens
            if row.symbol not in free
        )
        values = solved(study, Trials(structure, replace(problem, givens=givens)).givens(letters))
        if values and not any(breaks(condition, values) for condition in conditions):
            yield values
            if (found := found + 1) == _ENOUGH:
                return
