"""What a describer is, and what it returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from reportgen.faults import Findings
from reportgen.maths.tree import Expr
from reportgen.maths.units.unit import Unit
from reportgen.model.closing import Crosscheck, SignTable
from reportgen.model.plot import Plot
from reportgen.model.problem import (
    Caution,
    Condition,
    DescriptionRow,
    Direction,
    Equation,
    Find,
    Given,
    Heading,
    Paragraph,
    Particulars,
    Problem,
    Remark,
    Sketch,
)
from reportgen.model.text import Prose
from reportgen.read.keywords import Keyword

R = TypeVar("R", bound=DescriptionRow)


@dataclass(frozen=True)
class Contribution:
    """What a description stands for, named as in `Problem`. Positions count its own equations only."""

    equations: Sequence[Equation] = ()
    headings: Sequence[Heading] = ()
    sketches: Sequence[Sketch] = ()
    matrix: Sequence[int] = ()
    givens: Sequence[Given] = ()
    finds: Sequence[Find] = ()
    conditions: Sequence[Condition] = ()
    cautions: Sequence[Caution] = ()
    remarks: Sequence[Remark] = ()
    crosschecks: Sequence[Crosscheck] = ()
    sign_tables: Sequence[SignTable] = ()
    conventions: Sequence[Prose] = ()
    directions: Mapping[str, Direction] = field(default_factory=dict)
    notes: Sequence[Paragraph] = ()
    spelled_out: Sequence[str] = ()
    torques: Sequence[str] = ()
    is_in_components: bool = False
    may_search: bool = True
    particulars: Particulars | None = None
    descriptions: Sequence[DescriptionRow] = ()  # handed to describers further down the table
    replacements: Mapping[Expr, Expr] = field(default_factory=dict)  # for parts of the problem's own rows
    # These count only where the problem has none of its own.
    title: Prose = ()
    statement: Sequence[Paragraph] = ()
    plots: Sequence[Plot] = ()
    known_units: Mapping[str, Unit] = field(default_factory=dict)
    meanings: Mapping[str, Prose] = field(default_factory=dict)  # of givens and finds, by symbol


@dataclass(frozen=True)
class Describer(Generic[R]):
    """Every workbook imports every describer, so `contribute` imports the heavy parts only when called.

    `form` gives the typed rows for the fingerprint, under words of its own that never change.
    `contribute` takes the rows, the problem and the language, and reports its faults to the findings.
    Neither is called for a problem that has none of its rows.
    """

    row_class: type[R]  # of all that its keywords read
    keywords: Mapping[str, Keyword]
    form: Callable[[Sequence[R]], Mapping[str, object]]
    contribute: Callable[[Sequence[R], Problem, str, Findings], Contribution]

    def rows_in(self, problem: Problem) -> list[R]:
        return [row for row in problem.descriptions if isinstance(row, self.row_class)]
