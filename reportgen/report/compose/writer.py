"""Writes messages, prose and equations for one page, and numbers the equations as they appear."""

from collections.abc import Callable, Mapping, Sequence
from itertools import count

from reportgen.faults import Message, say
from reportgen.maths.boxes import Box, Styled, row
from reportgen.maths.printers.layout import Layout
from reportgen.maths.tree import Expr, Measure, Relation, Sym
from reportgen.maths.units.unit import Unit
from reportgen.model.derivation import Cite
from reportgen.model.document import Chart, Illustration, Maths, Passage, Role
from reportgen.model.drawing import Drawing
from reportgen.model.problem import Picture
from reportgen.model.step import Mention
from reportgen.model.text import Prose, Quoted, Reference, Rich, ValueOf
from reportgen.wording.lookup import Wording


class Writer:
    def __init__(
        self,
        words: Wording,
        value_of: Callable[[str], Measure | None] = lambda name: None,
        first_figure: int = 1,
        faces: Mapping[str, Box] | None = None,
    ) -> None:
        self.words = words
        self.value_of = value_of
        self.display = Layout(words.style, faces=faces)
        self.inline = Layout(words.style, inline=True, faces=faces)
        self.wholes: dict[str, Quoted] = {}  # the vectors and complex numbers that a text may quote
        self.numbers: dict[int | Mention, str] = {}
        self.figure_numbers = count(first_figure)

    def number(self, key: int | Mention) -> str:
        """The line's number on the page. A new line gets the next."""
        return self.numbers.setdefault(key, f"({len(set(self.numbers.values())) + 1})")

    def figure(self, picture: Picture | Drawing, caption: Rich, chart: Chart | None = None) -> Illustration:
        """The picture with the next figure number before its caption."""
        return Illustration(
            picture, (*self.say(say("page.figure", number=next(self.figure_numbers))), *caption), chart
        )

    def say(self, message: object) -> Rich:
        """The message as it is worded, with no capital or full stop added."""
        return tuple(filter(None, self.words.expand(self._cites_in_order(message), self._show)))

    def sentence(self, message: object, end: str = ".") -> Rich:
        first, *rest = self.say(message)
        return (first[:1].upper() + first[1:] if isinstance(first, str) else first, *rest, end)

    def passage(self, message: Message, *, quotes_values: bool = False) -> Passage:
        """A sentence with no equation under it."""
        return Passage(self.sentence(message), quotes_values=quotes_values)

    def _cites_in_order(self, value: object) -> object:
        """The value with its citations by rising number, and a run of four or more as a range."""
        if isinstance(value, Message):
            return Message(
                value.key, {name: self._cites_in_order(part) for name, part in value.values.items()}
            )
        if not isinstance(value, tuple):
            return value
        if not all(isinstance(item, Cite) for item in value):
            return tuple(map(self._cites_in_order, value))
        found = sorted({int(self.numbers[cite.key].strip("()")) for cite in value})
        if len(found) > 3 and found[-1] - found[0] == len(found) - 1:
            return Reference(f"({found[0]})", f"({found[-1]})")
        return tuple(Reference(f"({number})") for number in found)

    def _show(self, value: object) -> str | Box | Reference:
        """A message's value as a piece of text: a line's number, mathematics, or a plain word."""
        if isinstance(value, Cite):
            return Reference(self.numbers[value.key])
        if isinstance(value, Mention):
            return Reference(self.numbers[value])
        if isinstance(value, Unit):
            return self.inline.unit(value)
        if isinstance(value, Reference):
            return value
        return self.inline.box(value) if isinstance(value, Expr | Relation) else str(value)

    def prose(self, text: Prose) -> Rich:
        """The user's text, with the values that it quotes put in."""
        return tuple(self._quoted(part.symbol) if isinstance(part, ValueOf) else part for part in text)

    def _quoted(self, name: str) -> Quoted | Box:
        value = self.value_of(name)
        return (
            Quoted(name, self.inline.box(value))
            if value
            else self.wholes.get(name) or self.inline.box(Sym(name))
        )

    def maths(self, *chains: Sequence[Expr], role: Role = "step") -> Maths:
        return Maths(tuple(map(self.chain, chains)), role)

    def chain(self, sides: Sequence[Expr], *, bold: bool = False) -> tuple[Box, ...]:
        """The sides laid out. `bold` is for the number that ends them."""
        layout = self.display
        boxes = [layout.box(side) for side in sides]
        if bold and isinstance(last := sides[-1], Measure):
            boxes[-1] = row(Styled("bold", layout.number(last.text)), layout.after_number(last.unit))
        return tuple(boxes)
