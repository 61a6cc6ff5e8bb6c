"""Undoes what a spreadsheet does to mathematics that starts with a sign.

It puts `=` in front, takes `r2` for the cell R2 and writes it so, and may change the case of any name.
"""

import re
from collections.abc import Collection

from reportgen.faults import refuse
from reportgen.maths.symbols import canonical
from reportgen.read.formats.xlsx import position
from reportgen.read.grid import Cell, Sheet

_NAME = re.compile(r"(?<![\w.])[^\W\d_][\w']*+(?!\()")
_ADDRESS = re.compile(r"[A-Z]{1,3}[1-9]\d{0,6}")
_PLAIN_MATHEMATICS = re.compile(r"=[\w\s.,()*/^+-]+")


def symbols_in(text: str) -> set[str]:
    return {name for word in _NAME.findall(text) if (name := canonical(word))}


def as_typed(cell: Cell, symbols: Collection[str]) -> str:
    """The cell's text, with each symbol in the case that it has in the problem's other cells."""
    text = cell.typed()
    # With no stored value, no spreadsheet has touched it.
    if not cell.is_taken_for_formula or cell.content is None:
        return text
    own = symbols_in(text)

    def respell(match: re.Match[str]) -> str:
        name = canonical(match[0]) or ""
        alike = sorted(symbol for symbol in symbols if symbol.casefold() == name.casefold())
        if len(alike) > 1 and not own.issuperset(alike):
            raise refuse("cell.case_lost", cell.where, first=alike[0], second=alike[1])
        return alike[0] if len(alike) == 1 and name != alike[0] and alike[0] not in own else match[0]

    return _NAME.sub(respell, text)


def value_text(cell: Cell, givens: Collection[str], sheet: Sheet) -> str:
    """The cell's stored value as text, or its formula if that is made of givens, as `-2*g` is."""
    if not cell.formula or not _PLAIN_MATHEMATICS.fullmatch(cell.formula):
        return cell.text()
    known = {name.casefold() for name in (*givens, "pi")}
    words = _NAME.findall(cell.typed())
    if not words or any((canonical(word) or "").casefold() not in known for word in words):
        return cell.text()
    filled = [word for word in words if _ADDRESS.fullmatch(word) and sheet.has(*position(word))]
    if cell.is_error or cell.content is None:
        return as_typed(cell, givens)
    if filled and cell.formula[1] in "-+":
        raise refuse("cell.address_or_given", cell.where, name=filled[0])
    # A name that is no address and gave no error is one that the user has defined in Excel.
    return cell.text() if filled or not all(map(_ADDRESS.fullmatch, words)) else as_typed(cell, givens)
