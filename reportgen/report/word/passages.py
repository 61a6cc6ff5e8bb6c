"""Sentences, equations and figures in a column of a given width. Lengths are millimetres."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.model.document import Illustration, Maths, Passage
from reportgen.report.arranging import PassageRow
from reportgen.report.word.blocks import Block, TableRow, WordCell, WordTable, kept_with_next
from reportgen.report.word.equations import equation_paragraphs, natural_width
from reportgen.report.word.pictures import Pictures
from reportgen.report.word.tables import data_tables
from reportgen.report.word.text import Text, length_of

_NUMBER, _GUTTER = 10.0, 2.0
_STEP = 5  # cells come in few widths, so that a table has few edges
_TWO_LINES = 0.6  # of a sentence's length, where it may wrap beside a fraction


@dataclass(frozen=True)
class TextColumn:
    width: float
    text: Text
    pictures: Pictures

    def narrowed(self, width: float) -> "TextColumn":
        return replace(self, width=width)

    def figure(self, figure: Illustration) -> list[Block]:
        return [self.pictures.paragraph(figure, self.width), self.text.caption(figure.caption)]

    def rows(self, rows: Sequence[PassageRow]) -> Iterator[Block]:
        for row in rows:
            blocks = self._row(row)
            if row.keeps_with_next and row.passages[0].maths and not row.passages[0].table:
                # LibreOffice moves the last rows of a table along with what follows, but never a whole table.
                blocks = [self._as_table(block) for block in blocks]
            yield from kept_with_next(blocks) if row.keeps_with_next else blocks

    def _as_table(self, block: Block) -> WordTable:
        if isinstance(block, WordTable):
            return block
        return WordTable("Equations", [TableRow([WordCell(self.width, [block])], block.keeps_with_next)])

    def _row(self, row: PassageRow) -> list[Block]:
        """The blocks of one row of passages, in the form that was planned for it."""
        passage = row.passages[0]
        if passage.figure:
            return self.figure(passage.figure)
        if row.form == "pair":
            half = self.width / 2 - _NUMBER
            return [_line([cell for each in row.passages for cell in self._numbered(each, half, _NUMBER)])]
        if row.form == "beside" and passage.maths and (margins := self._margins(row, passage.maths)):
            left, right = margins
            sentence_beside = self.text.paragraph("EquationLabel", passage.text)
            label = WordCell(left, [sentence_beside], "top" if row.is_labelled_at_top else "center")
            return [_line([label, *self._numbered(passage, self.width - left - right, right)])]
        sentence: list[Block] = [self.text.paragraph("BodyText", passage.text)] if passage.text else []
        if passage.table:
            return [*kept_with_next(sentence), *data_tables(passage.table, self.width, self.text)]
        return (
            [*kept_with_next(sentence), *self._alone(passage, passage.maths)] if passage.maths else sentence
        )

    def _alone(self, passage: Passage, maths: Maths) -> Sequence[Block]:
        if not passage.number:
            return equation_paragraphs(maths, self.width)
        if natural_width(maths) > self.width - 2 * _NUMBER:
            return [_line(self._numbered(passage, self.width - _NUMBER, _NUMBER))]
        return [_line([WordCell(_NUMBER), *self._numbered(passage, self.width - 2 * _NUMBER, _NUMBER)])]

    def _margins(self, row: PassageRow, maths: Maths) -> tuple[float, float] | None:
        """The room for the sentence and for the number, equal if it can be. None if there is too little."""
        free = self.width - natural_width(maths) - _GUTTER
        length = length_of(row.passages[0].text) + _GUTTER
        for need in [length] if row.is_flat else [length, _TWO_LINES * length + _GUTTER]:
            left = max(_NUMBER, -(-need // _STEP) * _STEP)
            if left + _NUMBER <= free:
                # Text may run wider than its estimate, so the sentence gets some of what is spare.
                left = max(free / 2, min(left + _STEP, free - _NUMBER)) // _STEP * _STEP
                return left, min(left, (free - left) // _STEP * _STEP)
        return None

    def _numbered(self, passage: Passage, room: float, after: float) -> list[WordCell]:
        """The cells of an equation and its number. In one paragraph, fractions would be small."""
        equation = equation_paragraphs(passage.maths, room) if passage.maths else []
        number = [self.text.equation_number(passage.number)] if passage.number else []
        return [WordCell(room, equation), WordCell(after, number)]


def _line(cells: Sequence[WordCell]) -> WordTable:
    return WordTable("Equations", [TableRow(cells)])
