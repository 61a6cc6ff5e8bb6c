"""What a describer has to say under the answers, beyond a sentence."""

from dataclasses import dataclass

from reportgen.maths.tree import Relation, names
from reportgen.model.text import Prose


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
