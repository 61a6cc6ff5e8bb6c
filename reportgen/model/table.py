"""A `Table` as it was typed."""

from dataclasses import dataclass

from reportgen.faults import Fault, Where
from reportgen.maths.tree import Expr
from reportgen.maths.units.unit import Unit


@dataclass(frozen=True)
class Entry:
    """A cell. One with no `value` is a name, and its `fault` counts only if its column is used."""

    where: Where
    text: str
    value: Expr | None = None  # a number with its unit, or an expression of symbols
    fault: Fault | None = None
    worked_from: Expr | None = None  # such as pi*20^2, if the number was typed like that


@dataclass(frozen=True)
class Column:
    where: Where
    name: str  # empty if its heading is no symbol
    heading: str
    unit: Unit
    entries: tuple[Entry, ...]
    is_used: bool = False  # by an equation; known once the problem is analysed

    @property
    def has_values(self) -> bool:
        return all(entry.value for entry in self.entries)


@dataclass(frozen=True)
class DataTable:
    where: Where
    columns: tuple[Column, ...]

    @property
    def length(self) -> int:
        return len(self.columns[0].entries)

    @property
    def labels(self) -> Column | None:
        """The column that names the rows. If it comes first, its names may be numbers, as bearings have."""
        spare = (column for column in self.columns if not column.is_used and not column.unit.parts)
        return next((column for column in spare if column is self.columns[0] or not column.has_values), None)

    def column(self, name: str) -> Column | None:
        return next((column for column in self.columns if column.name == name), None)
