"""The equations that could be written, each with the section of the page that it belongs to."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from reportgen.faults import Message, Where
from reportgen.maths.algebra import subtract
from reportgen.maths.boxes import Box
from reportgen.maths.tree import Expr, Relation, names
from reportgen.model.step import Step

Role = Literal["basic", "alternative", "check"]  # a check is never used to solve


@dataclass(frozen=True)
class Topic:
    """A kind of section, such as velocities or free bodies. Each describer has its own."""

    name: str
    urgency: int  # of statements that could be solved next, the planner takes those with the lowest
    has_figures: bool = False  # each of its sections costs a figure


@dataclass(frozen=True, eq=False)
class StatementGroup:
    """A section of the page. It is printed if one of its statements is."""

    topic: Topic
    title: Message | None = None
    text: tuple[Message, ...] = ()
    subject: object = None  # what a figure of it shows, such as a `FreeBody`
    under: "StatementGroup | None" = None  # printed before the first of those that share it
    lines: tuple[tuple[Box, ...], ...] = ()  # equations under the text that are only shown


TYPED = StatementGroup(
    Topic("typed", urgency=0)
)  # the user's own equations, which the page prints after ours


@dataclass(frozen=True, eq=False)
class Statement:
    """An equation that could be written.

    The basic ones are independent and say all. An `alternative` follows from them, but may be handier.
    """

    where: Where
    section: StatementGroup
    left: Expr
    right: Expr
    label: Message | None = None
    role: Role = "basic"
    effort: int = 0  # of two that would do, the lower is written
    is_law: bool = False  # it ties symbols together, and is no reason to turn to its section
    subject: object = None  # what it is about, for its author to recognise it by
    shown: Step | None = None  # printed in its place

    @cached_property
    def residual(self) -> Expr:
        """The left side minus the right side."""
        return subtract(self.left, self.right)

    @cached_property
    def symbols(self) -> list[str]:
        return names(self.left, self.right)


@dataclass(frozen=True)
class Premise:
    """A relation that the equations take for granted, because it holds for the workbook's own values."""

    where: Where
    relation: Relation
    message: Message
