"""How the unknowns follow from the givens, in letters. Made once for a problem."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from reportgen.faults import Message
from reportgen.maths.tree import Expr, Relation, Sym, names
from reportgen.model.text import Prose


@dataclass(frozen=True)
class Cite:
    """An equation's number, to be filled in when the page is laid out.

    The typed equations have the keys 0, 1, …; derived lines follow on.
    """

    key: int


@dataclass(frozen=True)
class Line:
    """One derived line `sides[0] = sides[1] = …`, with the moves that lead to it."""

    key: int
    moves: tuple[Message, ...]
    sides: tuple[Expr, ...]
    source: tuple[Cite, ...] = ()  # what the first move is made on, unless that is the line before
    is_restated: bool = False  # its equation already gave the unknown, and only the numbers are new
    is_simplified: bool = False  # after the moves, the second side is simplified into a third
    coefficients: tuple[Expr, ...] = ()  # a, b and c, if it is the quadratic formula with both signs


@dataclass(frozen=True)
class Root:
    """One solution of an equation. Its last line reads `symbol = formula`."""

    lines: tuple[Line, ...]
    is_principal: bool = True
    # In a family of roots, `turns_of(symbol)` is this, give or take whole turns.
    half_turns: int | None = None

    @property
    def formula(self) -> Expr:
        return self.lines[-1].sides[-1]


def turns_of(name: str) -> Sym:
    """What stands for the multiple of π in a family of roots. Issued keys hold this name."""
    return Sym(f"halfTurns_{name}")


@dataclass(frozen=True)
class Stage:
    """The work that yields one or more unknowns."""

    symbols: tuple[str, ...]
    equations: tuple[int, ...]  # the typed equations that it uses up, or shares with its block
    lines: tuple[Line, ...]
    # The equation of its block that is just rearranged for it, and so could not check it.
    rearranged: int | None = field(default=None, kw_only=True)

    def inputs(self) -> list[str]:
        return [name for name in names(*self.expressions()) if name not in self.symbols]

    def expressions(self) -> list[Expr]:
        raise NotImplementedError


@dataclass(frozen=True)
class Explicit(Stage):
    """A stage that gives its one unknown by a formula for each root."""

    roots: tuple[Root, ...]
    families: tuple[Root, ...] = ()  # of a periodic equation: the same roots, any number of turns on
    shortcut: Line | None = None  # may stand in place of all its lines, where it gives the same value
    matrix: "Matrix | None" = None  # may stand in place of its whole block, whose formulas are long

    def expressions(self) -> list[Expr]:
        return [root.formula for root in self.roots]


@dataclass(frozen=True)
class Numeric(Stage):
    """A stage whose unknowns are searched for numerically, so that all the `zeros` vanish.

    The stages of the `companions` follow, but only serve the search: the page lists their values here.
    """

    zeros: tuple[Expr, ...]
    cites: tuple[Cite, ...]
    companions: tuple[str, ...] = ()
    remaining: tuple[Cite, ...] = ()  # the equations that are left once the companions are put in

    def expressions(self) -> list[Expr]:
        return list(self.zeros)


@dataclass(frozen=True)
class Matrix(Stage):
    """A stage that is the linear system coefficients · symbols = constants."""

    key: int
    coefficients: tuple[tuple[Expr, ...], ...]
    constants: tuple[Expr, ...]

    def expressions(self) -> list[Expr]:
        return [*(entry for row in self.coefficients for entry in row), *self.constants]


@dataclass(frozen=True)
class Check:
    """A typed equation, in the form in which the answers are put into it."""

    index: int
    relation: Relation
    label: Prose = ()  # for a `Crosscheck`, which has no number to be cited by

    @property
    def symbols(self) -> list[str]:
        return names(*self.relation.sides)


@dataclass(frozen=True)
class Proof:
    """A check in letters: each side of a typed equation, worked to the same end."""

    equation: int
    chains: tuple[Relation, ...]


@dataclass(frozen=True)
class Assumption:
    """The replacement of an `if` by one of its cases, or of a sum by its rows, in one equation."""

    equation: int
    part: Expr
    value: Expr
    premises: tuple[Expr, ...] = ()  # the conditions under which it may


@dataclass(frozen=True)
class Derivation:
    """All the stages that lead from a problem's givens to its answers, in letters."""

    stages: tuple[Stage, ...]
    surplus: tuple[int, ...] = ()  # typed equations that are left over, to be checked
    free: tuple[str, ...] = ()  # not given, and not needed because they cancel
    # These hold for the roots that the workbook's own values select, so they are verified before use.
    reduced: Mapping[str, Expr] = field(default_factory=dict)  # with the unknowns that have no value put in
    closed: Mapping[str, Expr] = field(default_factory=dict)  # in the givens alone
    general: Mapping[str, Expr] = field(default_factory=dict)  # short ones for the page, with angles kept
    checks: tuple[Check, ...] = ()  # equations that wrong answers would fail
    shown: tuple[Matrix, ...] = ()  # printed before the stages that solve their equations
    proof: Proof | None = None
    is_fallback: bool = False  # the algebra was given up, so a closed form may exist
    assumed: tuple[Assumption, ...] = ()
    alternatives: tuple["Derivation", ...] = ()  # one for each way to assume, this one's among them


def stages_for(stages: Sequence[Stage], targets: Iterable[str]) -> list[Stage]:
    """The stages that the targets rest on, in order."""
    wanted = set(targets)
    kept: list[Stage] = []
    for stage in reversed(stages):
        if wanted.intersection(stage.symbols) or any(
            stage.equations == later.equations and stage.lines for later in kept
        ):
            kept.insert(0, stage)
            wanted.update(stage.inputs())
    return kept
