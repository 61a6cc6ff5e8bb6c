"""Sentences, equations, figures and lists in a column of a given width. Lengths are millimetres."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.maths.boxes import Row, is_tall
from reportgen.model.document import Illustration, Item, Maths, Passage
from reportgen.report.word.blocks import Block, Cell, Paragraph, Table, TableRow, kept_with_next
from reportgen.report.word.elements import Element
from reportgen.report.word.equations import equation_paragraphs, natural_width
from reportgen.report.word.omml import Printer
from reportgen.report.word.pictures import Pictures
from reportgen.report.word.tables import data_tables
from reportgen.report.word.text import Text, length_of, run

_NUMBER, _GUTTER, _LEAST_DESCRIPTION = 10.0, 4.0, 32.0
_LABEL_STEP = 10  # labels' columns come in few widths, so that a table has few edges


@dataclass(frozen=True)
class Column:
    width: float
    text: Text
    pictures: Pictures

    def narrowed(self, width: float) -> "Column":
        return replace(self, width=width)

    def figure(self, figure: Illustration) -> list[Block]:
        return [self.pictures.paragraph(figure, self.width), self.text.caption(figure.caption)]

    def passages(self, passages: Sequence[Passage], *, continues: bool = False) -> list[Block]:
        """`continues` says that the last of them leads to more."""
        blocks: list[Block] = []
        for passage, following in zip(passages, (*passages[1:], None), strict=False):
            leads = not passage.quotes_values and not following.figure if following else continues
            blocks += self._passage(passage, leads)
        return blocks

    def items(self, items: Sequence[Item]) -> list[Block]:
        """Givens or answers: a table with their descriptions, or else one after another."""
        if not items:
            return []
        widest = max(natural_width(item.maths) for item in items) + _GUTTER
        longest = max(length_of(item.description) for item in items)
        if not longest and widest < self.width and all(_is_one_low_line(item.maths) for item in items):
            length = sum(natural_width(item.maths) + 2 * _GUTTER for item in items)
            return [Paragraph("Values", list(_in_a_row(items)), length)]
        if not longest:
            return [line for item in items for line in equation_paragraphs(item.maths, self.width, "Item")]
        first = min(widest, self.width - min(longest + _GUTTER, _LEAST_DESCRIPTION))
        rows = [
            TableRow(
                [
                    Cell(first, equation_paragraphs(item.maths, first - _GUTTER / 2, "Item")),
                    Cell(self.width - first, [self.text.paragraph("Item", item.description)]),
                ]
            )
            for item in items
        ]
        return [Table("Layout", rows)]

    def _passage(self, passage: Passage, leads: bool) -> list[Block]:
        if passage.figure:
            return self.figure(passage.figure)
        if passage.maths and not passage.table and (labelled := self._labelled(passage, passage.maths)):
            return [labelled]
        sentence: list[Block] = [self.text.paragraph("BodyText", passage.text)] if passage.text else []
        if passage.table:
            return [*kept_with_next(sentence), *data_tables(passage.table, self.width, self.text)]
        if passage.maths:
            return [*kept_with_next(sentence), *self._equation(passage.maths, passage.number)]
        return kept_with_next(sentence) if leads else sentence

    def _equation(self, maths: Maths, number: str) -> Sequence[Block]:
        """The number has a cell of its own: in the equation's paragraph, it would make fractions small."""
        if not number:
            return equation_paragraphs(maths, self.width)
        is_centred = natural_width(maths) < self.width - 2 * _NUMBER
        return [self._numbered(maths, number, Cell(_NUMBER) if is_centred else None, _NUMBER)]

    def _labelled(self, passage: Passage, maths: Maths) -> Table | None:
        """The label on the equation's line, if both fit. The equation stays centred where it can."""
        if not passage.is_label or not passage.text:
            return None
        free, needed = self.width - natural_width(maths) - _GUTTER, length_of(passage.text) + _GUTTER
        left = right = free / 2 // _LABEL_STEP * _LABEL_STEP
        if needed > left:
            left, right = (needed // _LABEL_STEP + 1) * _LABEL_STEP, _NUMBER
        if left + right > free or (left != right and self.width > 130):
            return None
        label = Cell(left, [self.text.paragraph("EquationLabel", passage.text)])
        return self._numbered(maths, passage.number, label, right)

    def _numbered(self, maths: Maths, number: str, left: Cell | None, right: float) -> Table:
        room = self.width - right - (left.width if left else 0)
        cells = [
            Cell(room, equation_paragraphs(maths, room)),
            Cell(right, [self.text.equation_number(number)] if number else []),
        ]
        return Table("Equations", [TableRow([left, *cells] if left else cells)])


def _is_one_low_line(maths: Maths) -> bool:
    return len(maths.lines) == 1 and not is_tall(Row(maths.lines[0]))


def _in_a_row(items: Sequence[Item]) -> Iterator[Element]:
    for item in items:
        yield Printer().equation(Row(item.maths.lines[0]))
        yield run("\u2003\u2002 ")  # also after the last, or Word would centre a lone one
