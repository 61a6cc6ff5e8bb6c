"""Displayed equations, broken to the room that they have. Lengths are millimetres."""

from dataclasses import replace

from reportgen.maths.boxes import (
    Box,
    BoxRow,
    Fence,
    Glyphs,
    Grid,
    Radical,
    Script,
    Space,
    Stack,
    Styled,
    row,
    width,
)
from reportgen.model import page_sizes
from reportgen.model.document import Maths
from reportgen.report.linebreaks import lines_within
from reportgen.report.word.blocks import LINE, WordParagraph
from reportgen.report.word.omml import Printer, Side, displayed
from reportgen.report.word.text import EM, POINTS

Lines = tuple[tuple[Box, Box], ...]

_SEMICOLON = Glyphs("punctuation", ";")
_GOES_ON, _RESUMES = Glyphs("text", "⋯"), Glyphs("operator", "⋯")  # a line may break before an operator
_BESIDE_A_SLICE = 25  # for an indent, a bracket and the dots
_SMALLEST_POINTS = 4
_LINES_TO_A_PARAGRAPH = 8  # a page cannot end inside an equation
_SHARES_OF_ROOM = (1.0, 0.92, 0.85, 0.78, 0.7)
# LibreOffice sets equations in 12 points, at worst in DejaVu Serif, and cuts off what does not fit.
_WIDEST_LETTERS, _ITS_OPERATOR, _ITS_COLUMN_GAP = 1.38, 0.95, 1.0


def natural_width(maths: Maths) -> float:
    """The width of the mathematics with each chain of equalities on one line."""
    return _safe_width(lines_within(maths, float("inf")))


def equation_paragraphs(maths: Maths, room: float, style: str = "Equation") -> list[WordParagraph]:
    """The paragraphs of an equation. What has no place to break is set smaller."""
    lines = _broken(maths, room)
    starts = sum(left != BoxRow() for left, _ in lines)
    if len(maths.chains) > 1 and (starts < len(maths.chains) or _safe_width(lines) > room):
        # A chain that starts right of the `=` column would be read as the rest of the one above it.
        ended = [(*chain[:-1], row(chain[-1], _SEMICOLON)) for chain in maths.chains[:-1]]
        apart = (replace(maths, chains=(chain,)) for chain in (*ended, maths.chains[-1]))
        return [paragraph for one in apart for paragraph in equation_paragraphs(one, room, style)]
    needed = EM * _width(lines)
    printer = Printer(max(_SMALLEST_POINTS, POINTS * room / needed) if needed > room else None)
    groups = [lines[at : at + _LINES_TO_A_PARAGRAPH] for at in range(0, len(lines), _LINES_TO_A_PARAGRAPH)]
    side: Side = "center" if style == "Equation" and len(groups) == 1 else "left"
    return [
        WordParagraph(
            style,
            [displayed(printer.aligned(group), side)],
            height=LINE * sum(_height_in_lines(BoxRow(line)) for line in group),
        )
        for group in groups
    ]


def _broken(maths: Maths, room: float) -> Lines:
    """The longest lines that fit, or else the narrowest."""
    maths = replace(
        maths, chains=tuple(tuple(_sliced(side, room) for side in chain) for chain in maths.chains)
    )
    tried = []
    for share in _SHARES_OF_ROOM:
        tried.append(lines_within(maths, share * room / EM))
        if _safe_width(tried[-1]) <= room:
            return tried[-1]
    return min(tried, key=_width)


def _sliced(side: Box, room: float) -> Box:
    return BoxRow(tuple(part for item in row(side).items for part in _slices(item, room)))


def _slices(box: Box, room: float) -> list[Box]:
    """A matrix cut into groups of columns that each fit the room."""

    def fits(part: Box, space: float) -> bool:
        return _safe_width(((BoxRow(), part),)) <= space

    if not (isinstance(box, Fence) and isinstance(box.body, Grid) and box.closing) or fits(box, room):
        return [box]
    rows, parts, start = box.body.rows, list[Box](), 0

    def columns(end: int | None) -> Grid:
        return Grid(tuple(line[start:end] for line in rows))

    for end in range(1, max(map(len, rows), default=0)):
        if not fits(columns(end + 1), room - _BESIDE_A_SLICE):
            parts += [Fence(columns(end), "" if start else box.opening, ""), _GOES_ON, _RESUMES]
            start = end
    return [*parts, Fence(columns(None), "" if start else box.opening, box.closing)]


def _width(lines: Lines) -> float:
    """The width of the longest line, in em."""
    return sum(max(map(width, column)) for column in zip(*lines, strict=True))


def _safe_width(lines: Lines) -> float:
    """The width of the lines in Word or in LibreOffice, whichever needs more."""
    widest = _width(tuple((_widened(left), _widened(right)) for left, right in lines))
    return max(EM * _width(lines), page_sizes.EM * (widest + _ITS_COLUMN_GAP if lines[1:] else widest))


def _widened(box: Box) -> Box:
    """The box with a space for each glyph, as wide as LibreOffice may set it."""
    match box:
        case Glyphs(role, _):
            return Space(_ITS_OPERATOR if role in ("operator", "relation") else _WIDEST_LETTERS * width(box))
        case BoxRow(items):
            return BoxRow(tuple(map(_widened, items)))
        case Stack(top, bottom):
            return Stack(_widened(top), _widened(bottom))
        case Script(base, below, above):
            return Script(_widened(base), below, above)
        case Radical(body) | Fence(body) | Styled(_, body):
            return replace(box, body=_widened(body))
        case Grid(rows):
            return Grid(tuple(tuple(map(_widened, line)) for line in rows))
    return box


def _height_in_lines(box: Box) -> int:
    """The box's height, in lines of text."""
    match box:
        case BoxRow(items):
            return max(map(_height_in_lines, items), default=1)
        case Stack(top, bottom):
            return _height_in_lines(top) + _height_in_lines(bottom)
        case Grid(rows):
            return sum(_height_in_lines(BoxRow(line)) for line in rows)
        case Script(body) | Radical(body) | Fence(body) | Styled(_, body):
            return _height_in_lines(body)
    return 1
