"""A type's figure, drawn for its sample values. Nothing is solved for it."""

from functools import cache
from typing import Literal

from reportgen.describe.merge import described
from reportgen.describe.types.lookup import describe
from reportgen.describe.types.rows import TypeRow
from reportgen.faults import Findings, Where
from reportgen.maths.syntax.parser import parse_expression, parse_symbol
from reportgen.maths.units.parser import parse_unit
from reportgen.model.drawing import Drawing
from reportgen.model.problem import AlgebraicProblem, Given, TypedProblem
from reportgen.report.snippets import pictures_of
from reportgen.report.templating import Templates
from reportgen.solve.analyse.task import analyse
from reportgen.solve.evaluate.givens import given_values

PPI = 192


@cache
def figure_of(name: str, kind: Literal["svg", "png"]) -> bytes | None:
    drawing = _drawing(name)
    return pictures_of([drawing], Templates(), kind, PPI)[drawing] if drawing else None


def _drawing(name: str) -> Drawing | None:
    """The type's figure for its usual values, or None if it has none."""
    where = Where(name)
    givens = tuple(
        Given(
            where,
            parse_symbol(row.symbol),
            row.symbol,
            parse_expression(row.value) if row.value else None,
            parse_unit(row.unit) if row.unit else None,
        )
        for row in describe(name).givens
    )
    typed = TypedProblem(where, name, givens=givens, descriptions=(TypeRow(where, name),))
    task = analyse(described(typed, "en", Findings()).at_stage(AlgebraicProblem), Findings())
    if not task or not task.problem.extras.sketches:
        return None
    values, letters = given_values(task)
    sketch = min(task.problem.extras.sketches, key=lambda sketch: sketch.before is not None)
    return sketch.draw({symbol: float(value) for symbol, value in values.items() if symbol not in letters})
