"""The symbols that a description brings, with their units and meanings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count

from reportgen.describe.numeric_view import NumericView
from reportgen.faults import Message
from reportgen.maths.symbols import canonical
from reportgen.model.extras import Direction
from reportgen.model.problem import Problem


@dataclass(frozen=True)
class PositiveSense:
    """Which way a signed quantity counts as positive, with the keys of the sentences that say so."""

    convention: str  # for the handout
    direction: Direction | None  # None if a student has no word for it
    if_negative: str  # a remark on the answer {name}
    if_positive: str = ""


@dataclass(frozen=True)
class Meaning:
    """What a symbol stands for."""

    kind: str  # in its describer's own terms, such as "reaction"
    unit: str
    text: Message | None = None
    sense: PositiveSense | None = None  # None for a magnitude
    function: str = ""  # the function whose value it is, as M_C is a value of M(x)


def subscripted(stem: str, subscript: str) -> str:
    """The symbol's name in its one spelling."""
    return canonical(f"{stem}_{subscript}") or f"{stem}_{subscript}"


def primed(name: str) -> Iterator[str]:
    """The name with no prime, then with one, then with two, and so on."""
    return (name + "'" * number for number in count())


class Naming:
    """Hands out symbols that clash with none of the user's, and keeps the meaning of each."""

    def __init__(self, in_cells: Iterable[str], problem: Problem, view: NumericView) -> None:
        self.in_cells = set(in_cells)  # the user's symbols in the description's own rows
        self.mentioned = {*problem.symbols(), *view.symbols()}  # those in all other rows
        self.givens = {row.symbol for row in (*problem.givens, *view.givens)}
        self.prescribed = self.givens | view.determined()  # all that is known without the description
        self.meanings: dict[str, Meaning] = {}

    def is_mentioned(self, stem: str, *subscripts: str) -> bool:
        """Whether the problem speaks of one of these symbols.

        A radius `R_A` is not the reaction of that name.
        """
        found = (subscripted(stem, subscript) for subscript in subscripts)
        return any(name in self.mentioned and name not in self.in_cells for name in found)

    def is_taken(self, stem: str, subscript: str) -> bool:
        """Whether the symbol has been handed out."""
        return subscripted(stem, subscript) in self.meanings

    def documented(self, stem: str, subscript: str, meaning: Meaning) -> str:
        """The manual's symbol for this meaning, with a prime if it already means something else."""
        name = subscripted(stem, subscript)
        while name in self.in_cells or name in self.meanings:
            name += "'"
        self.meanings[name] = meaning
        return name

    def helper(self, options: Iterable[str], meaning: Meaning) -> str:
        """A symbol for an intermediate quantity: the first of the options that the problem does not use."""
        name = next(n for n in options if n not in self.in_cells | self.mentioned and n not in self.meanings)
        self.meanings[name] = meaning
        return name
