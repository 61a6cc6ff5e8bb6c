"""What a describer is, and what it returns."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Generic, TypeVar

from reportgen.describe.numeric_view import ViewMaker
from reportgen.faults import Findings, Where
from reportgen.maths.tree import Expr
from reportgen.maths.units.unit import Unit
from reportgen.model.extras import PageExtras, SolverHints
from reportgen.model.plot import Plot
from reportgen.model.problem import (
    Caution,
    Condition,
    DescriptionRow,
    Equation,
    Find,
    Given,
    Heading,
    Paragraph,
    Particulars,
    TypedProblem,
)
from reportgen.model.text import Prose
from reportgen.read.keywords import Keyword

R = TypeVar("R", bound=DescriptionRow)


@dataclass(frozen=True)
class Contribution:
    """What a description stands for, named as in `DescribedProblem`. Indices count its own equations only."""

    equations: Sequence[Equation] = ()
    headings: Sequence[Heading] = ()
    givens: Sequence[Given] = ()
    finds: Sequence[Find] = ()
    conditions: Sequence[Condition] = ()
    cautions: Sequence[Caution] = ()
    notes: Sequence[Paragraph] = ()
    extras: PageExtras = field(default_factory=PageExtras)
    hints: SolverHints = field(default_factory=SolverHints)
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
class Services:
    """What a describer may ask of the rest of the program while it writes."""

    numeric_view: ViewMaker
    # Reads rows of cell texts for a later describer. It takes the cell to blame, and the givens' symbols.
    read_rows: Callable[[Sequence[Sequence[str]], Where, Collection[str]], list[DescriptionRow]]


@dataclass(frozen=True)
class Describer(Generic[R]):
    """Every workbook imports every describer, so `contribute` imports the heavy parts only when called.

    `form` gives the typed rows for the fingerprint, under words of its own that never change.
    `contribute` takes the rows, the problem, the services and the language, and reports its faults to the
    findings.
    Neither is called for a problem that has none of its rows.
    """

    row_class: type[R]  # of all that its keywords read
    keywords: Mapping[str, Keyword]
    form: Callable[[Sequence[R]], Mapping[str, object]]
    contribute: Callable[[Sequence[R], TypedProblem, Services, str, Findings], Contribution]

    def rows_in(self, problem: TypedProblem) -> list[R]:
        return [row for row in problem.descriptions if isinstance(row, self.row_class)]
