"""Displayed equations, broken to the room that they have. Lengths are millimetres."""

from dataclasses import replace

from reportgen.maths.boxes import Box, Fence, Glyphs, Grid, Radical, Row, Script, Space, Stack, Styled, width
from reportgen.model.document import Maths
from reportgen.report import sizes
from reportgen.report.linebreaks import lines_within
from reportgen.report.word.blocks import LINE, Paragraph
from reportgen.report.word.omml import Printer, Side, displayed
from reportgen.report.word.text import EM, POINTS

Lines = tuple[tuple[Box, Box], ...]

_SMALLEST_POINTS = 4
_LINES_TO_A_PARAGRAPH = 8  # a page cannot end inside an equation
_SHARES_OF_ROOM = (1.0, 0.92, 0.85, 0.78, 0.7)
# LibreOffice sets equations in 12 points, at worst in DejaVu Serif, and cuts off what does not fit.
_WIDEST_LETTERS, _ITS_OPERATOR, _ITS_COLUMN_GAP = 1.38, 0.95, 1.0


def natural_width(maths: Maths) -> float:
    """With each chain on one line."""
    return _safe_width(lines_within(maths, float("inf")))


def equation_paragraphs(maths: Maths, room: float, style: str = "Equation") -> list[Paragraph]:
    """What has no place to break, such as a matrix, is set smaller."""
    lines = _broken(maths, room)
    needed = EM * _width(lines)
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


def _broken(maths: Maths, room: float) -> Lines:
    """The longest lines that fit, or else the narrowest. Chains too wide when aligned start flush left."""
    tried = []
    for share in _SHARES_OF_ROOM:
        aligned = lines_within(maths, share * room / EM)
        flush = tuple((Row(), Row(line)) for line in aligned)
        for lines in (aligned, flush) if len(maths.chains) > 1 else (aligned,):
            if _safe_width(lines) <= room:
                return lines
            tried.append(lines)
    return min(tried, key=_width)


def _width(lines: Lines) -> float:
    """In em."""
    return sum(max(map(width, column)) for column in zip(*lines, strict=True))


def _safe_width(lines: Lines) -> float:
    """In Word or in LibreOffice, whichever needs more."""
    widest = _width(tuple((_widened(left), _widened(right)) for left, right in lines))
    return max(EM * _width(lines), sizes.EM * (widest + _ITS_COLUMN_GAP * (len(lines) > 1)))


def _widened(box: Box) -> Box:
    """With a space for each glyph, as wide as LibreOffice may set it."""
    match box:
        case Glyphs(role, _):
            return Space(_ITS_OPERATOR if role in ("operator", "relation") else _WIDEST_LETTERS * width(box))
        case Row(items):
            return Row(tuple(map(_widened, items)))
        case Stack(top, bottom):
            return Stack(_widened(top), _widened(bottom))
        case Script(base, below, above):
            return Script(_widened(base), below, above)
        case Radical(body) | Fence(body) | Styled(_, body):
            return replace(box, body=_widened(body))
        case Grid(rows):
            return Grid(tuple(tuple(map(_widened, line)) for line in rows))
    return box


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
