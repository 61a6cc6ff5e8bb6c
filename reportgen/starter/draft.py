"""What a sheet of a starter workbook says, apart from how it looks."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Line:
    """A row. Only an `entry` is read back; the other kinds are written as comments, or left empty.

    `keyword` is in English, and `cells` start in column B.
    """

    keyword: str = ""
    cells: tuple[str, ...] = ()
    kind: Literal["entry", "spare", "header", "remark", "figure", "gap"] = "entry"


@dataclass(frozen=True)
class Draft:
    name: str
    lines: tuple[Line, ...]
    figure: bytes | None = None  # a PNG, for the line of that kind


GAP = Line(kind="gap")


def entry(keyword: str, *cells: str) -> Line:
    return Line(keyword, cells)


def remark(text: str) -> Line:
    return Line("", (text,), "remark")


def header(labels: str) -> Line:
    """`labels` are split by `|`."""
    return Line("", tuple(label.strip() for label in labels.split("|")), "header")
