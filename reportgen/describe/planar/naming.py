"""The symbols that a description brings, with their units and meanings."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Literal

from reportgen.describe.planar.mechanism import Slips
from reportgen.describe.planar.structure import Structure
from reportgen.faults import Message
from reportgen.maths.symbols import canonical
from reportgen.model.problem import Problem

Kind = Literal["geometry", "load", "reaction", "velocity", "acceleration", "derived"]
_GREEK = ("alpha", "beta", "gamma", "delta", "psi")


@dataclass(frozen=True)
class Meaning:
    kind: Kind
    unit: str
    text: Message | None = None
    if_negative: str = ""  # the key of a sentence about {name}
    if_positive: str = ""
    function: str = ""  # V, M or w, for its value at a point of a beam


def spelled(stem: str, subscript: str) -> str:
    return canonical(f"{stem}_{subscript}") or f"{stem}_{subscript}"


class Naming:
    def __init__(self, structure: Structure, problem: Problem) -> None:
        self.own = {name for row in structure.rows for name in row.symbols}  # sizes in the user's cells
        self.mentioned = set(problem.symbols())
        self.givens = {row.symbol for row in problem.givens}
        self._has_wrap = bool(structure.all(Slips))
        self.meanings: dict[str, Meaning] = {}

    def is_mentioned(self, stem: str, *subscripts: str) -> bool:
        """Whether the problem speaks of it. A radius `R_A` is not the reaction of that name."""
        found = (spelled(stem, subscript) for subscript in subscripts)
        return any(name in self.mentioned and name not in self.own for name in found)

    def is_taken(self, stem: str, subscript: str) -> bool:
        return spelled(stem, subscript) in self.meanings

    def new(self, stem: str, subscript: str, meaning: Meaning) -> str:
        """The symbol that the manual promises, with a prime if it already means something else."""
        name = spelled(stem, subscript)
        while name in self.own or name in self.meanings:
            name += "'"
        self.meanings[name] = meaning
        return name

    def helper(self, options: Iterable[str], meaning: Meaning) -> str:
        """The first of the options that the problem does not use."""
        name = next(n for n in options if n not in self.own | self.mentioned and n not in self.meanings)
        self.meanings[name] = meaning
        return name

    def greek(self, is_wrap: bool) -> Iterator[str]:
        """Letters for angles. α is kept for an angle of wrap or an angular acceleration, if there is one."""
        has_accelerations = any(name.startswith(("alpha_", "a_")) for name in self.mentioned - self.own)
        yield from _GREEK[has_accelerations or (self._has_wrap and not is_wrap) :]
        yield from (f"gamma_{number}" for number in count(1))


def primed(name: str) -> Iterator[str]:
    return (name + "'" * number for number in count())
