"""The rows of a problem, and a record for each stage that it passes through before it is solved.

TypedProblem → DescribedProblem → ScalarProblem → AlgebraicProblem. All are a `Problem`, so a function asks
for a later stage only if it needs what that stage adds.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

from reportgen.faults import Fault, Message, Where
from reportgen.maths.boxes import Box
from reportgen.maths.tree import Expr, Relation, names
from reportgen.maths.units.unit import Unit
from reportgen.model.compound import ComplexRow, Compounds, CompoundValue
from reportgen.model.drawing import Drawing
from reportgen.model.extras import PageExtras, SolverHints
from reportgen.model.options import Options
from reportgen.model.plot import Plot
from reportgen.model.step import Step
from reportgen.model.table import DataTable
from reportgen.model.text import Prose, ValueOf

AnyProblem = TypeVar("AnyProblem", bound="Problem")


@dataclass(frozen=True)
class Tolerance:
    """A share of the answer if `unit` is None, else an amount in that unit."""

    amount: float = 0.01
    unit: Unit | None = None


@dataclass(frozen=True)
class Settings:
    title: str = ""
    course: str = ""
    author: str = ""
    date: str = ""
    language: str = "en"
    digits: int = 4
    paper: str = "A4"
    seed: str | None = None
    tolerance: Tolerance = field(default_factory=Tolerance)
    due: str = ""
    instructions: str = ""  # a line for each paragraph


@dataclass(frozen=True)
class Given:
    """`value` is None for a letter, and the first value of a range or a list."""

    where: Where
    symbol: str
    spelling: str
    value: Expr | None
    unit: Unit | None
    description: Prose = ()
    options: Options = ()  # of a range or a list
    is_implied: bool = False  # a plain number in a description, which we have named
    typical: float | None = None  # only a function's variable has this: a telling value, in SI units
    part: str = ""  # the label of the part whose own row it is
    whole: CompoundValue | None = None  # if it is a component of what was typed
    renames: str = ""  # the symbol that it has in its own part, if a later part has it under another

    @property
    def is_defined(self) -> bool:
        """Whether it is made of other givens, like `1.5*d`."""
        return self.value is not None and bool(names(self.value))


@dataclass(frozen=True)
class Find:
    where: Where
    symbol: str
    spelling: str
    unit: Unit | None
    description: Prose = ()
    own_answer: Expr | None = None
    own_unit: Unit | None = None
    points: float = 1
    tolerance: Tolerance | None = None
    whole: str = ""  # the spelling of what was asked for, if this is a component of it


@dataclass(frozen=True)
class Equation:
    where: Where
    left: Expr
    right: Expr
    statement: Prose = ()
    complaint: Message | None = (
        None  # for an equation that a describer wrote: what a contradiction in it means
    )
    shown: Step | None = field(
        default=None, hash=False
    )  # printed in place of the statement and the two sides
    is_as_typed: bool = False  # its author has confirmed each number and each 2π in it
    units: tuple[tuple[str, Unit], ...] | None = None  # of a formula between numbers; None for any other
    within: str = ""  # the label of the step that stands for it, if it is not printed itself

    @property
    def symbols(self) -> list[str]:
        return names(self.left, self.right)


@dataclass(frozen=True)
class Condition:
    where: Where
    relation: Relation
    message: Message | None = None  # for a condition that goes without saying: what breaking it means

    @property
    def symbols(self) -> list[str]:
        return names(*self.relation.sides)


@dataclass(frozen=True)
class Claim(Condition):
    """One comparison of a `Verify` row. It counts among the conditions until its units are checked."""

    spelling: str = ""
    text: Prose = ()
    points: float = 1


@dataclass(frozen=True)
class Verification:
    """A `Verify` row: a question whose answer is yes if all its relations hold."""

    where: Where
    spelling: str
    relations: tuple[Relation, ...]
    claim: Prose
    points: float

    @property
    def symbols(self) -> list[str]:
        return names(*(side for relation in self.relations for side in relation.sides))


@dataclass(frozen=True)
class Caution:
    """A describer's own condition, such as whole teeth. Breaking it warns, and rejects a variant."""

    where: Where
    relation: Relation
    message: Message
    rejects: bool = True  # false where no draw could mend it

    @property
    def symbols(self) -> list[str]:
        return names(*self.relation.sides)


@dataclass(frozen=True)
class Heading:
    """A `Step` row. It stands before the equation with the index `before`."""

    where: Where
    before: int
    title: Prose
    explanation: Prose
    lines: tuple[tuple[Box, ...], ...] = ()  # shown under it, unnumbered: each holds the sides of an equality
    step: Step | None = None  # in place of all the above, from `rewriting`


@dataclass(frozen=True)
class Paragraph:
    where: Where
    text: Prose


@dataclass(frozen=True)
class Picture:
    data: bytes
    format: str  # png, jpg or svg
    aspect: float  # width over height
    source_hash: str = ""  # of the file as the user made it, and of how the sheet shows it
    unedited: tuple[str, float] | None = None  # if `data` is not the plain whole: that one's hash and aspect

    @property
    def width(self) -> float:
        """On the page, in millimetres."""
        return min(140, 65 * self.aspect)


@dataclass(frozen=True)
class Figure:
    where: Where
    picture: Picture | Drawing
    caption: Prose = ()


@dataclass(frozen=True)
class DescriptionRow:
    """A row that only its describer understands. Each describer derives its own records from this."""

    where: Where

    @property
    def symbols(self) -> list[str]:
        """Those that its cells name."""
        return []


@dataclass(frozen=True)
class Particulars:
    """What sets a part apart in its describer's terms, such as the clutches that are engaged."""

    sentence: Prose  # for the statement
    heading: Prose  # of a column in the table of answers
    text: Prose


@dataclass(frozen=True)
class Part:
    """A `Part` row, and how the part stands to the others."""

    where: Where
    label: str
    question: Prose
    common_until: Where  # the first `Part` row
    borrowed: tuple[tuple[str, str], ...] = ()  # earlier answers that it uses, each with its part's label
    # Of all the parts together, so that a describer can draw one figure for them:
    all_descriptions: tuple[DescriptionRow, ...] = ()
    all_symbols: tuple[str, ...] = ()
    particulars: Particulars | None = None

    def is_common(self, where: Where) -> bool:
        return where.row < self.common_until.row

    def is_borrowed(self, where: Where) -> bool:
        return self.common_until.row <= where.row < self.where.row


@dataclass(frozen=True)
class Problem:
    """The rows that a problem has at every stage."""

    where: Where
    id: str
    title: Prose = ()
    statement: tuple[Paragraph, ...] = ()
    figures: tuple[Figure, ...] = ()
    givens: tuple[Given, ...] = ()
    finds: tuple[Find, ...] = ()
    headings: tuple[Heading, ...] = ()
    equations: tuple[Equation, ...] = ()
    conditions: tuple[Condition, ...] = ()
    notes: tuple[Paragraph, ...] = ()
    plots: tuple[Plot, ...] = ()
    tables: tuple[DataTable, ...] = ()
    complex: tuple[ComplexRow, ...] = ()
    part: Part | None = None

    def at_stage(self, stage: type[AnyProblem], **changes: Any) -> AnyProblem:
        """The same problem as a record of another stage, with the fields that both have and the changes."""
        shared = {each.name for each in fields(self)} & {each.name for each in fields(stage)}
        return stage(**{name: getattr(self, name) for name in shared} | changes)

    @property
    def label(self) -> str:
        """Of the part that it is, if any."""
        return self.part.label if self.part else ""

    @property
    def claims(self) -> tuple[Claim, ...]:
        return tuple(row for row in self.conditions if isinstance(row, Claim))

    @property
    def requirements(self) -> tuple[Condition, ...]:
        """The conditions that a solution must meet."""
        return tuple(row for row in self.conditions if not isinstance(row, Claim))

    @property
    def listed_givens(self) -> tuple[Given, ...]:
        """Without the variable of `Find i(t)`, which is a letter to the solver alone."""
        return tuple(row for row in self.givens if row.typical is None)

    @property
    def declarations(self) -> tuple[Given | Find, ...]:
        return (*self.givens, *self.finds)

    def expressions(self) -> list[Expr]:
        exprs = [given.value for given in self.givens if given.value]
        exprs += [side for row in self.equations for side in (row.left, row.right)]
        exprs += [side for row in self.conditions for side in row.relation.sides]
        return exprs + [plot.quantity for plot in self.plots]

    def symbols(self) -> list[str]:
        """All that the rows name, the givens first."""
        exprs = self.expressions()
        quoted = [part.symbol for text in self.passages() for part in text.text if isinstance(part, ValueOf)]
        return list(dict.fromkeys([*(row.symbol for row in self.declarations), *names(*exprs), *quoted]))

    def passages(self) -> list[Paragraph]:
        """All its running text, each piece with its cell."""
        return [
            Paragraph(self.where.at(3), self.title),
            *self.statement,
            *([Paragraph(self.part.where.at(3), self.part.question)] if self.part else []),
            *(Paragraph(row.where.at(3), row.text) for row in self.claims),
            *(Paragraph(figure.where.at(3), figure.caption) for figure in self.figures),
            *(Paragraph(row.where.at(5), row.description) for row in self.declarations),
            *(Paragraph(heading.where, heading.title) for heading in self.headings),
            *(Paragraph(heading.where.at(3), heading.explanation) for heading in self.headings),
            *(Paragraph(equation.where.at(3), equation.statement) for equation in self.equations),
            *self.notes,
        ]


@dataclass(frozen=True)
class TypedProblem(Problem):
    """As it was read from the workbook.

    One with `parts` has little else. Each of them is a whole problem, with the common rows in it.
    """

    descriptions: tuple[DescriptionRow, ...] = ()
    parts: tuple["TypedProblem", ...] = ()
    errors: tuple[Fault, ...] = ()
    warnings: tuple[Fault, ...] = ()


@dataclass(frozen=True)
class DescribedProblem(Problem):
    """With equations in place of its description rows, and with all else that the describers add."""

    cautions: tuple[Caution, ...] = ()
    known_units: Mapping[str, Unit] = field(default_factory=dict)  # SI units that a description implies
    extras: PageExtras = field(default_factory=PageExtras)
    hints: SolverHints = field(default_factory=SolverHints)


@dataclass(frozen=True)
class ScalarProblem(DescribedProblem):
    """In real quantities: tables hold their cells, `Empirical` rows have units, and vectors are split."""

    compounds: Compounds = field(default_factory=Compounds)

    @property
    def function_values_to_find(self) -> list[Find]:
        """The `Find` rows such as `y(a)` that have no equation yet."""
        present = {name for row in self.equations for name in row.symbols}
        return [row for row in self.finds if "(" in row.symbol and row.symbol not in present]


@dataclass(frozen=True)
class AlgebraicProblem(ScalarProblem):
    """With its calculus worked out, so that only algebra is left."""

    shortages: tuple[Fault, ...] = ()  # why the equations may be too few, where the calculus knows that
    verifications: tuple[Verification, ...] = ()  # once the analysis takes the claims out of the conditions

    def passages(self) -> list[Paragraph]:
        claims = (Paragraph(row.where.at(3), row.claim) for row in self.verifications)
        return [*super().passages(), *claims]


@dataclass(frozen=True)
class Workbook:
    settings: Settings
    problems: tuple[TypedProblem, ...] = ()
    errors: tuple[Fault, ...] = ()
