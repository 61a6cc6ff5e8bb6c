"""A line of the work that turns typed equations into those that the solver gets."""

from dataclasses import dataclass

from reportgen.faults import Message
from reportgen.maths.boxes import Box
from reportgen.maths.tree import Expr
from reportgen.maths.units.unit import Unit
from reportgen.model.text import Prose


@dataclass(frozen=True)
class Mention:
    """In a step's message, the number of the earlier step that has this label."""

    label: str


@dataclass(frozen=True)
class Step:
    """A sentence, and under it chains `side = side = …`. It is printed, and never evaluated."""

    text: Prose | Message
    chains: tuple[tuple[Expr | Box, ...], ...] = ()
    label: str = ""  # unique in its problem; a step that has one is numbered
    units: tuple[tuple[str, Unit], ...] = ()  # to be named beside a formula between numbers
    # Words that lead to the result in place of the equation's formula: one for each case, if it has cases.
    outcomes: tuple[Message, ...] = ()
