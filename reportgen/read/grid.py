"""Sheets of cells, whatever file they came from."""

import datetime
import re
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field

from reportgen.faults import InputError, Where, refuse
from reportgen.maths.units.parser import parse_unit
from reportgen.read.images.pasted import Pasted

Content = str | float | datetime.date | datetime.time | datetime.timedelta | None

# As spreadsheets show them, in any language: #NAME?, #DĚLENÍ_NULOU!, #N/A, Err:509.
_ERROR = re.compile(r"#[A-ZÀ-Ž][A-ZÀ-Ž_/0 ]{1,20}[!?]|#N/A|#NENÍ_K_DISPOZICI|#NEDOSTUPNÝ|Err:\d{3}")


@dataclass(frozen=True, slots=True)
class Cell:
    where: Where
    content: Content = None
    formula: str | None = None
    is_percentage: bool = False
    width: int = 0  # the digits that a format such as 00000 pads a whole number to
    suffix: str = ""  # what a format such as 0.0 "mm" shows after the number
    price: str = ""  # the currency that its format shows, such as € or Kč/kWh

    @property
    def is_empty(self) -> bool:
        return self.content is None and self.formula is None

    @property
    def is_error(self) -> bool:
        return isinstance(self.content, str) and bool(_ERROR.fullmatch(self.content))

    @property
    def is_taken_for_formula(self) -> bool:
        """Whether it is a formula that yields no text, as one that Excel made of typed text never does."""
        has_text = (
            isinstance(self.content, str) and self.content not in ("TRUE", "FALSE") and not self.is_error
        )
        return bool(self.formula) and not has_text

    def text(self) -> str:
        """What the cell shows, with all the digits that it holds."""
        content = self.content
        if content is None and self.formula:
            raise refuse("cell.no_stored_value", self.where, formula=self.formula)
        if self.is_error:
            raise refuse("cell.excel_error", self.where, error=content)
        if isinstance(content, datetime.time | datetime.timedelta):
            raise refuse("cell.time", self.where)
        if isinstance(content, datetime.date):
            raise refuse("cell.date", self.where)
        if isinstance(content, float):
            if self.is_percentage:
                return f"{content * 100:.15g} %"
            return f"{content:.15g} {self.suffix}" if _is_unit(self.suffix) else f"{content:.15g}"
        return content or ""

    def label(self) -> str:
        """The cell as a name or an id: 731 in the format 00000 is 00731, and `="007"` in a CSV is 007."""
        text = self.text()
        if isinstance(self.content, float) and text.isdigit():
            return text.zfill(self.width)
        return text[2:-1] if text.startswith('="') and text.endswith('"') else text

    def typed(self) -> str:
        """What was typed, for a cell that Excel may have taken for a formula."""
        if not self.formula or not self.is_taken_for_formula:
            return self.text().removeprefix("=")
        # A stored formula has decimal points in every language, so its commas separate arguments.
        return re.sub(r"_xl[a-z]+\.(SINGLE)?|@", "", self.formula.removeprefix("=")).replace(",", ";")

    def words(self) -> str:
        """Running text, also if it starts with a dash and Excel has made it a formula for that."""
        if self.formula and (self.content is None or self.is_error) and self.formula[1:2] in ("-", "+"):
            return self.formula[1:]
        return self.text()


@contextmanager
def blaming(cell: Cell) -> Iterator[None]:
    """Makes an `InputError` from the block name this cell, unless it names one already."""
    try:
        yield
    except InputError as error:
        raise InputError(error.message, error.where or cell.where) from None


def _is_unit(text: str) -> bool:
    """Whether the text is a unit other than a currency."""
    try:
        return bool(text and (unit := parse_unit(text)).parts and not unit.currencies)
    except InputError:
        return False


@dataclass(frozen=True)
class Row:
    """A row of cells, numbered from the column of the keywords, wherever the table starts."""

    where: Where
    cells: Mapping[int, Cell]

    def __getitem__(self, letter: str) -> Cell:
        column = ord(letter) - ord("A") + 1
        return self.cells.get(column) or Cell(self.where.at(column))

    @property
    def is_comment(self) -> bool:
        first = self.cells[min(self.cells)]
        return first.formula is None and str(first.content).startswith("#") and not first.is_error


@dataclass(frozen=True)
class Merge:
    """Merged cells, from the first row and column to the last."""

    top: int
    left: int
    bottom: int
    right: int


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: tuple[Row, ...]
    pictures: Mapping[int, list[Pasted]] = field(default_factory=dict)  # by the row of their top edge
    merges: tuple[Merge, ...] = ()

    def has(self, row: int, column: int) -> bool:
        at = bisect_left(self.rows, row, key=lambda found: found.where.row)
        return any(found.where.row == row and column in found.cells for found in self.rows[at : at + 1])
