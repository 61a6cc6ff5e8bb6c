"""Running text with mathematics in it."""

from dataclasses import dataclass

from reportgen.maths.boxes import Box


@dataclass(frozen=True)
class ValueOf:
    """`{m_1}` in a statement: it becomes the value with its unit."""

    symbol: str


@dataclass(frozen=True)
class Quoted:
    """A `ValueOf` as printed. A spreadsheet can keep it up to date."""

    symbol: str
    box: Box


Prose = tuple[str | Box | ValueOf, ...]  # as typed
Rich = tuple[str | Box | Quoted, ...]  # as printed
