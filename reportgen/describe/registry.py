"""The one list of describers, and what the other stages need of them all."""

from collections.abc import Collection, Sequence
from typing import Any

from reportgen.describe.describer import Describer
from reportgen.describe.gears.rows import GEARS
from reportgen.describe.planar.rows import PLANAR
from reportgen.describe.types.rows import TYPES
from reportgen.faults import Where
from reportgen.model.problem import DescriptionRow, TypedProblem
from reportgen.read.grid import Cell, Row
from reportgen.read.keywords import Context, Keywords

# One can hand rows to those below it. Issued keys depend on the order, so a new one goes last.
DESCRIBERS: tuple[Describer[Any], ...] = (
    TYPES,
    GEARS,
    PLANAR,
)


def keywords() -> Keywords:
    """All the words of column A."""
    return Keywords({name: kind for describer in DESCRIBERS for name, kind in describer.keywords.items()})


def form_parts(problem: TypedProblem) -> dict[str, object]:
    """The describers' share of the problem's fingerprint."""
    parts: dict[str, object] = {}
    for describer in DESCRIBERS:
        if rows := describer.rows_in(problem):
            parts = dict(**parts, **describer.form(rows))  # unlike `|`, this refuses a word that is taken
    return parts


def read_as_typed(
    lines: Sequence[Sequence[str]], where: Where, givens: Collection[str]
) -> list[DescriptionRow]:
    """Reads rows of cell texts, each led by its keyword, for handing on. Every cell blames `where`."""
    kinds = keywords().described
    rows: list[DescriptionRow] = []
    for line in lines:
        cells = {column: Cell(where, text or None) for column, text in enumerate(line, 1)}
        rows.append(kinds[line[0]].read(Row(where, cells), Context(str, givens, rows)))
    return rows
