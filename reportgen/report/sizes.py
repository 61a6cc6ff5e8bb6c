"""Estimates of how much room things take on the page, in em of the text."""

from reportgen.maths.boxes import is_tall, width
from reportgen.model.document import Illustration, Maths, Table
from reportgen.model.page_sizes import EM
from reportgen.model.text import Rich, printed

LINE, SPACING = 1.3, 0.85  # from one line of text to the next, and between two blocks
BOLD = 1.25  # how much wider a title in bold type is, with its capital
_LETTER_WIDTH = 0.46  # on average
_FRACTION = 2.3


def width_of(item: Maths | Rich | None) -> float:
    """The width of an equation whose lines are broken, or of a text on one line."""
    if isinstance(item, Maths):
        return item.width
    runs = printed(item or ())
    return round(sum(_LETTER_WIDTH * len(run) if isinstance(run, str) else width(run) for run in runs), 1)


def is_high(maths: Maths) -> bool:
    """Whether it is as high as two lines of text."""
    return len(maths.lines) > 1 or any(is_tall(side) for line in maths.lines for side in line)


def maths_height(maths: Maths | None) -> float:
    lines = maths.lines if maths else ()
    return sum((_FRACTION if any(map(is_tall, line)) else 0.8) + SPACING for line in lines)


def text_height(text: Rich, room: float) -> float:
    return (1 + width_of(text) // room) * LINE + 0.25 if text else 0.0


def table_height(table: Table) -> float:
    return 1.6 * len(table.lines) + 2


def figure_height(figure: Illustration, room: float) -> float:
    """The height of a figure with its caption. One wider than the room is shrunk."""
    picture = figure.picture
    return (
        min(picture.width / EM, room) / picture.aspect + 0.86 * text_height(figure.caption, room / 0.86) + 0.6
    )
