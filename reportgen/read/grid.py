"""Sheets of cells, whatever file they came from."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field

from reportgen.faults import Where, refuse

Content = str | float | datetime.date | datetime.time | datetime.timedelta | None


@dataclass(frozen=True)
class Cell:
    where: Where
    content: Content = None
    formula: str | None = None
    is_percentage: bool = False
    width: int = 0  # the digits that a format such as 00000 pads a whole number to

    @property
    def is_empty(self) -> bool:
        return self.content is None and self.formula is None

    def text(self) -> str:
        """What the cell shows."""
        content = self.content
        if content is None and self.formula:
            raise refuse("cell.no_stored_value", self.where, formula=self.formula)
        if isinstance(content, str) and content.startswith("#") and self.formula:
            raise refuse("cell.excel_error", self.where, error=content)
        if isinstance(content, datetime.date | datetime.time | datetime.timedelta):
            raise refuse("cell.date", self.where)
        if isinstance(content, float):
            return f"{content * 100:.15g} %" if self.is_percentage else f"{content:.15g}"
        return content or ""

    def label(self) -> str:
        """The cell as a name or an id: 731 in the format 00000 is 00731, and `="007"` in a CSV is 007."""
        text = self.text()
        if isinstance(self.content, float) and text.isdigit():
            return text.zfill(self.width)
        return text[2:-1] if text.startswith('="') and text.endswith('"') else text

    def typed(self) -> str:
        """What was typed, for a cell that Excel may have taken for a formula."""
        return (self.formula or self.text()).removeprefix("=")


@dataclass(frozen=True)
class Row:
    where: Where
    cells: Mapping[int, Cell]

    def __getitem__(self, letter: str) -> Cell:
        column = ord(letter) - ord("A") + 1
        return self.cells.get(column) or Cell(self.where.at(column))

    @property
    def is_comment(self) -> bool:
        first = self.cells[min(self.cells)]
        return first.formula is None and str(first.content).startswith("#")


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: tuple[Row, ...]
    pictures: Mapping[int, list[bytes]] = field(default_factory=dict)  # by the row of their top edge
