"""The solution in floats for other values than the workbook's own: variants, plots and letters."""

import random
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from reportgen.describe.kit.roots import newton
from reportgen.describe.planar.analysis import Analysis
from reportgen.faults import InputError
from reportgen.maths.numerics.floats import Values, violates
from reportgen.maths.tree import names

_TRIES, _ENOUGH = 120, 24


def solved(analysis: Analysis, known: Values) -> dict[str, float] | None:
    """The known values with all that follows from them, or None if a step has no root."""
    values = {**analysis.values, **known}
    for step in analysis.plan:
        if not known.keys() >= set(step.unknowns):
            if not (root := newton(step, values)):
                return None
            values = root[0]
    return values


def letters_of(analysis: Analysis) -> set[str]:
    """The symbols that have only a trial value, and all that rest on them."""
    givens = analysis.problem.givens
    letters = {row.symbol for row in givens if row.value is None}.union(analysis.free_unknowns)
    for _ in givens:
        letters.update(row.symbol for row in givens if row.value and letters.intersection(names(row.value)))
    return analysis.resting_on(letters)


def samples(analysis: Analysis) -> Iterator[Values]:
    """Solutions for the workbook's own values, and then for random ones from its ranges.

    They only choose the wording: conditions guard whatever it assumes.
    """
    yield analysis.values
    problem, view = analysis.problem, analysis.trials.view
    free = {row.symbol for row in problem.givens if row.value is None}
    free |= {plot.against for plot in problem.plots} | (
        set(analysis.free_unknowns) - analysis.forces.naming.meanings.keys()
    )
    free &= analysis.values.keys()
    if not analysis.is_solved or not (free or any(row.options for row in problem.givens)):
        return
    conditions = [*analysis.geometry.assumptions, *view.requirements]
    generator, found = random.Random(0), 0
    for _ in range(_TRIES):
        letters = {name: analysis.values[name] * 4 ** generator.uniform(-1, 1) for name in sorted(free)}
        givens = tuple(
            replace(row, value=row.options[generator.randrange(len(row.options))]) if row.options else row
            for row in view.givens
            if row.symbol not in free
        )
        values = None
        with suppress(InputError):  # a given that is defined by others may have no value for this draw
            values = solved(analysis, replace(view, givens=givens).given_values(letters))
        if values and not any(violates(condition, values) for condition in conditions):
            yield values
            if (found := found + 1) == _ENOUGH:
                return
