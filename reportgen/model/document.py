"""What the page says, decided once. Writers and templates only lay it out."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from reportgen.maths.boxes import Box, row, width
from reportgen.maths.printers.unicode_text import plain
from reportgen.maths.tree import Expr, Relation
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.drawing import Drawing
from reportgen.model.page_sizes import EM, TEXT_WIDTHS, WIDEST_DRAWING_BESIDE_TEXT, WIDEST_PICTURE_BESIDE_TEXT
from reportgen.model.problem import Picture, Settings
from reportgen.model.text import Rich

# Where mathematics stands on the page, which says how much room it has.
Role = Literal["step", "matrix", "check", "given", "answer", "described_answer"]


@dataclass(frozen=True)
class Maths:
    """Displayed mathematics: chains `side = side = …`, each of which starts a line."""

    chains: tuple[tuple[Box, ...], ...]
    role: Role = "step"
    # Empty until `break_lines` has run. Each line has a part left of the `=` column, and the rest.
    lines: tuple[tuple[Box, Box], ...] = ()

    @cached_property
    def width(self) -> float:
        """The width in em, once the lines are broken."""
        return round(sum(max(map(width, column)) for column in zip(*self.lines, strict=True)), 1)

    @property
    def text(self) -> str:
        if self.lines:
            return " ".join(plain(row(*line)).strip() for line in self.lines)
        return " ".join(" = ".join(map(plain, chain)) for chain in self.chains)


@dataclass(frozen=True)
class Curve:
    label: Box | None
    ys: tuple[float | None, ...]


@dataclass(frozen=True)
class Chart:
    """A plot's numbers, in the units of its axes."""

    x_label: Box
    y_label: Box
    xs: tuple[float, ...]
    curves: tuple[Curve, ...]
    y_ticks: tuple[float, ...]
    point: tuple[float, float] | None  # the problem's own


@dataclass(frozen=True)
class Illustration:
    picture: Picture | Drawing
    caption: Rich
    chart: Chart | None = None  # what the picture shows, for an output that has charts of its own

    @property
    def fits_beside(self) -> bool:
        """Whether it can stand beside the statement. A drawing's labels must not shrink much."""
        is_drawing = isinstance(self.picture, Drawing)
        return self.picture.width <= (
            WIDEST_DRAWING_BESIDE_TEXT if is_drawing else WIDEST_PICTURE_BESIDE_TEXT
        )


@dataclass(frozen=True)
class TableCell:
    """Words and mathematics. A spreadsheet shows `amount` instead, and keeps it live if it has a formula."""

    text: Rich = ()
    amount: float | None = None  # in `unit`
    formula: Expr | None = None  # gives the SI value, from the symbols of the page's calculation
    unit: Unit = PURE
    row: int | None = None  # with it, `formula` is an expression of columns, taken in this row


@dataclass(frozen=True)
class Table:
    """A table whose lines all have as many cells as the header. `compose.tables` makes a passage of it."""

    header: tuple[TableCell, ...]
    rows: tuple[tuple[TableCell, ...], ...]
    totals: tuple[TableCell, ...] = ()

    @property
    def lines(self) -> tuple[tuple[TableCell, ...], ...]:
        return (self.header, *self.rows, self.totals) if self.totals else (self.header, *self.rows)


@dataclass(frozen=True)
class Passage:
    """A sentence, with or without an equation under it."""

    text: Rich = ()
    maths: Maths | None = None
    number: str = ""
    in_letters: Maths | None = None  # without the numbers, which go stale where givens can change
    results: tuple[str, ...] = ()  # the symbols that get their value here
    quotes_values: bool = False
    lasting_text: Rich = ()  # in place of a text whose values would go stale where givens can change
    is_label: bool = False  # the text names the equation, and may stand beside it
    figure: Illustration | None = None  # in place of all the above
    is_aside: bool = False  # the passages after this figure may stand beside it
    table: Table | None = None  # in place of `maths`, which then holds the same cells as a matrix


@dataclass(frozen=True)
class Section:
    heading: Rich
    passages: tuple[Passage, ...]

    @property
    def runs(self) -> list["Run"]:
        """The passages again, grouped by the figures that they stand beside."""
        runs = [Run(None, [])]
        for passage in self.passages:
            if passage.figure and passage.is_aside:
                runs.append(Run(passage.figure, []))
                continue
            if not runs[-1].has_room_for(passage):
                runs.append(Run(None, []))
            runs[-1].passages.append(passage)
        return [run for run in runs if run.figure or run.passages]


_LEAST_COLUMN, _LEAST_FIGURE, _PASSAGE_HEIGHT = 66.0, 50.0, 8.0  # millimetres


@dataclass(frozen=True)
class Run:
    """Passages across the page, or in a column beside a figure."""

    figure: Illustration | None
    passages: list[Passage]

    @property
    def width(self) -> float:
        """The width of the figure's column, which also holds its caption."""
        return max(self.figure.picture.width, _LEAST_FIGURE) if self.figure else 0.0

    def has_room_for(self, passage: Passage) -> bool:
        """Whether the passage still fits in the column beside the figure.

        The column ends soon after the figure does, but never between a sentence and its equation.
        """
        if not self.figure:
            return True
        column = min(TEXT_WIDTHS.values()) - self.width - 1.5 * EM
        chains = passage.maths.chains if passage.maths else ()
        needed = max((sum(width(side) + 1.3 for side in chain) + 1.5 for chain in chains), default=0.0) * EM
        height = self.figure.picture.width / self.figure.picture.aspect
        is_full = (len(self.passages) - 3) * _PASSAGE_HEIGHT > height and self.passages[-1].maths
        return max(needed, _LEAST_COLUMN) <= column and not (is_full or passage.figure or passage.table)


@dataclass(frozen=True)
class Ruling:
    """What makes an item a yes-or-no question. `holds` is None in a question, or if undecided."""

    relations: tuple[Relation, ...]
    holds: bool | None = None
    # For a spreadsheet, with nothing that a changed given makes false:
    claim: Rich = ()
    sides: Rich = ()


@dataclass(frozen=True)
class Item:
    """A given, a thing to find, or an answer."""

    symbol: str
    maths: Maths
    description: Rich
    ruling: Ruling | None = None
    whole: Maths | None = None  # a page prints this once, in place of all the items that are its components
    is_tabled: bool = False  # an answer that also stands in the table of the parts


@dataclass(frozen=True)
class Value:
    """A symbol as a spreadsheet needs it. `formula` gives its SI value, or an input's own number."""

    kind: Literal["input", "formula", "matrix", "fixed"]
    symbol: Box
    unit: Unit
    unit_label: Box
    amount: float | None
    formula: Expr | None = None
    rests_on_fixed: bool = False
    zero_decade: int | None = None  # for a zero, the size of what cancels in it


@dataclass(frozen=True)
class LinearSystem:
    unknowns: tuple[str, ...]
    rows: tuple[tuple[tuple[Expr, float], ...], ...]  # A and then b, each entry with its SI value


@dataclass(frozen=True)
class Calculation:
    values: Mapping[str, Value]
    systems: tuple[LinearSystem, ...]
    # What must stay true for the formulas to remain the solution when a given changes:
    equations: tuple[tuple[Relation, float], ...]  # each with the share by which it may miss
    conditions: tuple[Relation, ...]
    rivals: tuple[tuple[str, Expr], ...]  # roots that must not become the smallest positive one


@dataclass(frozen=True)
class Page:
    """All that is printed for one problem."""

    id: str
    heading: Rich
    statement: tuple[Rich, ...] = ()
    figures: tuple[Illustration, ...] = ()
    givens: tuple[Item, ...] = ()
    finds: tuple[Item, ...] = ()
    sections: tuple[Section, ...] = ()
    answers: tuple[Item, ...] = ()
    conclusions: tuple[Passage, ...] = ()
    notes: tuple[Rich, ...] = ()
    errors: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    calculation: Calculation | None = None
    plots: tuple[Passage, ...] = ()
    tables: tuple[Passage, ...] = ()  # they follow the givens
    pieces: tuple["Page", ...] = ()  # with parts, the statement again: what is common, and then each part

    @property
    def all_figures(self) -> list[Illustration]:
        passages = [*(passage for section in self.sections for passage in section.passages), *self.plots]
        return [*self.figures, *(passage.figure for passage in passages if passage.figure)]


@dataclass(frozen=True)
class Document:
    settings: Settings
    words: Mapping[str, str]  # the fixed words of the page, in its language
    pages: tuple[Page, ...]
    errors: tuple[str, ...] = ()
