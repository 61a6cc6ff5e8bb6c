"""What a sheet of a starter workbook says, apart from how it looks."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class DraftRow:
    """A row. Only an `entry` is read back; the other kinds are written as comments, or left empty.

    `keyword` is in English, and `cells` start in column B.
    """

    keyword: str = ""
    cells: tuple[str, ...] = ()
    kind: Literal["entry", "spare", "header", "remark", "figure", "gap"] = "entry"


@dataclass(frozen=True)
class Draft:
    name: str
    lines: tuple[DraftRow, ...]
    figure: bytes | None = None  # a PNG, for the line of that kind


GAP = DraftRow(kind="gap")


def entry(keyword: str, *cells: str) -> DraftRow:
    return DraftRow(keyword, cells)


def remark(text: str) -> DraftRow:
    return DraftRow("", (text,), "remark")


def header(labels: str) -> DraftRow:
    """A row of column headings, from `labels` that are split by `|`."""
    return DraftRow("", tuple(label.strip() for label in labels.split("|")), "header")
