"""What describers add to a problem beside its rows: extras for the page, and hints for the solver."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from reportgen.maths.tree import Relation, names
from reportgen.model.drawing import Drawing
from reportgen.model.text import Prose

Direction = Literal[
    "right", "left", "up", "down", "anticlockwise", "clockwise",
    "tension", "compression", "sagging", "hogging",
]  # fmt: skip


@dataclass(frozen=True)
class Crosscheck:
    """An equation that the solver never sees, for the answers to be put into."""

    label: Prose
    relation: Relation

    @property
    def symbols(self) -> list[str]:
        return names(*self.relation.sides)


@dataclass(frozen=True)
class SignTable:
    """Quantities of one kind, each with its value and the word for its sign."""

    header: tuple[Prose, Prose, Prose]
    rows: tuple[tuple[Prose, str], ...]  # a name, and the symbol
    words: tuple[Prose, Prose, Prose]  # for negative, zero and positive

    @property
    def symbols(self) -> list[str]:
        return [symbol for _, symbol in self.rows]


@dataclass(frozen=True)
class Sketch:
    """A figure that is drawn from the values, in SI units, of the symbols that have one.

    It belongs to the statement if `before` is None, and else to the solution, before that equation.
    `draw` must be picklable.
    """

    draw: Callable[[Mapping[str, float]], Drawing]
    caption: Prose = ()
    before: int | None = None
    opens: Prose = ()  # the title of a section there, whose first equations may then stand beside it
    is_result: bool = False  # it ends the solution, wherever `before` points


@dataclass(frozen=True)
class Remark:
    """A sentence under the answers, printed if all its conditions hold and its symbols have values."""

    text: Prose
    when: tuple[Relation, ...] = ()


@dataclass(frozen=True)
class PageExtras:
    """What the page and the handout show beside the equations."""

    sketches: tuple[Sketch, ...] = ()
    remarks: tuple[Remark, ...] = ()
    crosschecks: tuple[Crosscheck, ...] = ()
    sign_tables: tuple[SignTable, ...] = ()
    conventions: tuple[Prose, ...] = ()  # sentences that tell a student which sign an answer takes
    directions: Mapping[str, Direction] = field(default_factory=dict)  # in which answers are positive
    spelled_out: tuple[str, ...] = ()  # answers that the page also gives as a formula in the givens alone

    def renumbered(self, new_index: Callable[[int], int]) -> "PageExtras":
        """The same extras, for equations that have moved to new indices."""
        moved = (
            row if row.before is None else replace(row, before=new_index(row.before)) for row in self.sketches
        )
        return replace(self, sketches=tuple(moved))

    def joined(self, earlier: "PageExtras") -> "PageExtras":
        """These extras together with those of an earlier describer, whose equations follow on the page."""
        return PageExtras(
            (*self.sketches, *earlier.sketches),
            (*self.remarks, *earlier.remarks),
            (*self.crosschecks, *earlier.crosschecks),
            (*self.sign_tables, *earlier.sign_tables),
            tuple(dict.fromkeys((*earlier.conventions, *self.conventions))),
            {**self.directions, **earlier.directions},
            (*self.spelled_out, *earlier.spelled_out),
        )


@dataclass(frozen=True)
class SolverHints:
    """What a describer knows of its equations that the solver cannot see."""

    matrix: tuple[int, ...] = ()  # equations that are to be solved together, as a matrix
    torques: tuple[str, ...] = ()  # symbols that are torques, whatever their names suggest
    avoid_expanding_formulas: bool = False  # they are in components, and grow long when multiplied out
    may_search: bool = True  # whether a root is worth seeking by numbers where the formulas find none

    def renumbered(self, new_index: Callable[[int], int]) -> "SolverHints":
        """The same hints, for equations that have moved to new indices or have become several."""
        moved = (new for old in self.matrix for new in range(new_index(old), new_index(old + 1)))
        return replace(self, matrix=tuple(moved))

    def joined(self, earlier: "SolverHints") -> "SolverHints":
        """These hints together with those of an earlier describer."""
        return SolverHints(
            (*self.matrix, *earlier.matrix),
            (*self.torques, *earlier.torques),
            self.avoid_expanding_formulas or earlier.avoid_expanding_formulas,
            self.may_search and earlier.may_search,
        )
