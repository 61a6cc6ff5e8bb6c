"""Amounts in cells that are formatted as a currency."""

from collections.abc import Iterable
from contextlib import suppress

from reportgen.faults import InputError, refuse
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import Unit
from reportgen.read.cells.digits import tidy_digits
from reportgen.read.cells.values import read_options
from reportgen.read.grid import Cell, Row


def names_money(rows: Iterable[Row]) -> bool:
    """Whether a currency is typed as a unit in these `Given` and `Find` rows.

    Where none is, prices are pure numbers, whatever their cells look like.
    """
    texts = (row[column].content for row in rows for column in "CD")
    return any(unit.currencies for text in texts if isinstance(text, str) and (unit := _unit_in(text)))


def _unit_in(text: str) -> Unit | None:
    with suppress(InputError):
        return parse_unit(text)
    with suppress(InputError):
        return read_options(tidy_digits(text, decimal_comma=True), (), has_unit=True)[1]
    return None


def formatted_price(cell: Cell, typed: Unit | None) -> Unit | None:
    """The unit that the cell's format gives its number. A `typed` one, such as €/kWh, says more and wins."""
    if not cell.price or not isinstance(cell.content, float):
        return None
    shown = parse_unit(cell.price)
    if typed and typed.currencies and not shown.currencies <= typed.currencies:
        raise refuse("value.two_units", first=shown.text, second=typed.text)
    return None if typed else shown
