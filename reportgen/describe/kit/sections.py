"""Collects the sections that a describer writes."""

from collections.abc import Sequence

from reportgen.faults import Message, Where, say
from reportgen.maths.boxes import Box
from reportgen.maths.printers.layout import Layout
from reportgen.maths.tree import Expr, Relation
from reportgen.model.problem import Equation, Heading
from reportgen.model.step import Step
from reportgen.model.text import Prose
from reportgen.wording.lookup import Wording


class Sections:
    """The headings and equations that a describer has written so far."""

    def __init__(self, words: Wording, where: Where) -> None:
        self.words = words
        self.where = where
        self.layout = Layout(words.style, inline=True)
        self.headings: list[Heading] = []
        self.equations: list[Equation] = []

    def prose(self, *sentences: Message) -> Prose:
        """The sentences as running text, in the workbook's language."""

        def show(value: object) -> str | Box:
            if isinstance(value, Expr | Relation):
                return self.layout.box(value)
            return value if isinstance(value, Box) else str(value)

        return tuple(part for sentence in sentences for part in (" ", *self.words.expand(sentence, show)))[1:]

    def section(
        self, title: Message | str | None, *sentences: Message, lines: Sequence[tuple[Box, ...]] = ()
    ) -> None:
        """Starts a section with this title, these sentences, and unnumbered `lines` under them.

        Without a title, it is a further paragraph of the section before.
        """
        heading = self.prose(say(title) if isinstance(title, str) else title) if title else ()
        self.headings.append(
            Heading(self.where, len(self.equations), heading, self.prose(*sentences), tuple(lines))
        )

    def equation(
        self,
        where: Where,
        left: Expr,
        right: Expr,
        label: Message | None = None,
        complaint: str = "train.overdriven",
        by_way_of: Expr | None = None,
    ) -> None:
        """Adds the equation, unless it is trivial or already there. A contradiction in it means `complaint`.

        `by_way_of` is printed between the two sides.
        """
        if left != right and not any({left, right} == {row.left, row.right} for row in self.equations):
            statement = self.prose(label) if label else ()
            shown = Step(statement, ((left, by_way_of, right),)) if by_way_of else None
            self.equations.append(Equation(where, left, right, statement, say(complaint), shown=shown))
