"""Displayed equations, broken to the room that they have. Lengths are millimetres."""

from reportgen.maths.boxes import Box, Fence, Grid, Radical, Row, Script, Stack, Styled, width
from reportgen.model.document import Maths
from reportgen.report.linebreaks import lines_within
from reportgen.report.word.blocks import LINE, Paragraph
from reportgen.report.word.omml import Printer, Side, displayed
from reportgen.report.word.text import EM, POINTS

_SMALLEST_POINTS = 4
_LINES_TO_A_PARAGRAPH = 8  # a page cannot end inside an equation


def natural_width(maths: Maths) -> float:
    """With each chain on one line."""
    return _width(lines_within(maths, float("inf")))


def equation_paragraphs(maths: Maths, room: float, style: str = "Equation") -> list[Paragraph]:
    """What has no place to break, such as a matrix, is set smaller."""
    lines = lines_within(maths, room / EM)
    needed = _width(lines)
    printer = Printer(max(_SMALLEST_POINTS, POINTS * room / needed) if needed > room else None)
    groups = [lines[at : at + _LINES_TO_A_PARAGRAPH] for at in range(0, len(lines), _LINES_TO_A_PARAGRAPH)]
    side: Side = "center" if style == "Equation" and len(groups) == 1 else "left"
    return [
        Paragraph(
            style,
            [displayed(printer.aligned(group), side)],
            height=LINE * sum(_storeys(Row(line)) for line in group),
        )
        for group in groups
    ]


def _width(lines: tuple[tuple[Box, Box], ...]) -> float:
    return EM * sum(max(map(width, column)) for column in zip(*lines, strict=True))


def _storeys(box: Box) -> int:
    """Its height, in lines of text."""
    match box:
        case Row(items):
            return max(map(_storeys, items), default=1)
        case Stack(top, bottom):
            return _storeys(top) + _storeys(bottom)
        case Grid(rows):
            return sum(_storeys(Row(line)) for line in rows)
        case Script(body) | Radical(body) | Fence(body) | Styled(_, body):
            return _storeys(body)
    return 1
