"""Writes messages, prose and equations for one page, and numbers the equations as they appear."""

from collections.abc import Callable, Iterable, Sequence
from itertools import count

from reportgen.faults import Message, say
from reportgen.maths.boxes import Box, Styled, row
from reportgen.maths.printers.layout import Layout, symbol_box
from reportgen.maths.tree import Expr, Measure, Relation
from reportgen.model.derivation import Cite
from reportgen.model.document import Chart, Illustration, Maths
from reportgen.model.drawing import Drawing
from reportgen.model.problem import Picture
from reportgen.model.text import Prose, Quoted, Rich, ValueOf
from reportgen.report.compose.linebreaks import LINE_WIDTH, broken
from reportgen.wording.lookup import Wording


class Writer:
    def __init__(
        self,
        words: Wording,
        value_of: Callable[[str], Measure | None] = lambda name: None,
        first_figure: int = 1,
    ) -> None:
        self.words = words
        self.value_of = value_of
        self.display = Layout(words.style)
        self.inline = Layout(words.style, inline=True)
        self.numbers: dict[int, str] = {}
        self.figure_numbers = count(first_figure)

    def number(self, key: int) -> str:
        return self.numbers.setdefault(key, f"({len(set(self.numbers.values())) + 1})")

    def figure(self, picture: Picture | Drawing, caption: Rich, chart: Chart | None = None) -> Illustration:
        return Illustration(
            picture, (*self.say(say("page.figure", number=next(self.figure_numbers))), *caption), chart
        )

    def say(self, message: object) -> Rich:
        return _joined(self.words.expand(self._cites_in_order(message), self._show))

    def sentence(self, message: object, end: str = ".") -> Rich:
        first, *rest = self.say(message)
        return _joined([first[:1].upper() + first[1:] if isinstance(first, str) else first, *rest, end])

    def _cites_in_order(self, value: object) -> object:
        """Equations are cited by rising number, and a run of four or more as a range."""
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
            return f"({found[0]})–({found[-1]})"
        return tuple(f"({number})" for number in found)

    def _show(self, value: object) -> str | Box:
        if isinstance(value, Cite):
            return self.numbers[value.key]
        return self.inline.box(value) if isinstance(value, Expr | Relation) else str(value)

    def prose(self, text: Prose) -> Rich:
        return tuple(self._quoted(part.symbol) if isinstance(part, ValueOf) else part for part in text)

    def _quoted(self, name: str) -> Quoted | Box:
        value = self.value_of(name)
        return Quoted(name, self.inline.box(value)) if value else symbol_box(name)

    def maths(self, sides: Sequence[Expr], *, bold: bool = False, limit: float = LINE_WIDTH) -> Maths:
        layout = self.display
        boxes = [layout.box(side) for side in sides]
        if bold and isinstance(last := sides[-1], Measure):
            boxes[-1] = row(Styled("bold", layout.number(last.text)), layout.after_number(last.unit))
        return broken(boxes, limit)


def _joined(parts: Iterable[str | Box | Quoted]) -> Rich:
    merged: list[str | Box | Quoted] = []
    for part in parts:
        if merged and isinstance(part, str) and isinstance(before := merged[-1], str):
            merged[-1] = before + part
        elif part != "":
            merged.append(part)
    return tuple(merged)
