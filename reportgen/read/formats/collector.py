"""Gathers a file's cells into sheets, cleans their text, and keeps the file within the limits."""

import math
import re
import unicodedata
from collections import Counter, defaultdict
from dataclasses import replace

from reportgen.faults import Where, refuse
from reportgen.read import limits
from reportgen.read.formats.looks import GENERAL, NumberFormat
from reportgen.read.grid import Cell, Content, Merge, Row, Sheet
from reportgen.read.images.pasted import Pasted

_LIMITS = {  # the most that a file may hold, and the wording key for one that holds more
    "sheets": (limits.SHEETS, "limit.sheets"),
    "rows": (limits.ROWS, "limit.rows"),
    "cells": (limits.CELLS, "limit.cells"),
    "characters": (limits.CHARACTERS, "limit.characters"),
    "merges": (limits.MERGES, "limit.merges"),
}
# Control characters, which XML cannot hold, and the invisible marks that come along with pasted text.
_INVISIBLE = re.compile(
    "[\0-\x08\x0e-\x1f\x7f-\x9f\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069"
    "\ud800-\udfff\ufeff\ufffe\uffff]"
)


def clean(text: str) -> str:
    text = re.sub("\r\n?|[\v\f\u2028\u2029]", "\n", text)
    return unicodedata.normalize("NFC", _INVISIBLE.sub("", text)).strip()


class Collector:
    def __init__(self) -> None:
        self.used: Counter[str] = Counter()
        self.sheets: list[Sheet] = []
        self.start("")

    def start(self, name: str) -> None:
        self.name = clean(name)
        self.rows: dict[int, dict[int, Cell]] = defaultdict(dict)
        self.pictures: dict[int, list[Pasted]] = defaultdict(list)
        self.merges: list[Merge] = []

    def finish(self) -> None:
        self.spend("sheets")
        rows = tuple(
            Row(Where(self.name, number), dict(sorted(cells.items())))
            for number, cells in sorted(self.rows.items())
        )
        self.sheets.append(Sheet(self.name, rows, dict(self.pictures), tuple(self.merges)))

    def spend(self, what: str, amount: int = 1) -> None:
        self.used[what] += amount
        most, key = _LIMITS[what]
        if self.used[what] > most:
            raise refuse(key, limit=most)

    def put(
        self,
        row: int,
        column: int,
        content: Content,
        formula: str | None = None,
        look: NumberFormat = GENERAL,
    ) -> None:
        """Stores one cell, unless it is empty, and counts it against the limits of size."""
        if isinstance(content, str):
            self.spend("characters", len(content))
            content = clean(content) or None
            if content is None and not (formula or "").startswith(("=-", "=+")):
                return  # also a formula that shows nothing
        if content is None and formula is None:
            return
        if row < 1 or column < 1:
            raise ValueError("a cell outside the sheet")
        if isinstance(content, float) and not math.isfinite(content):
            content = "#NUM!"
        if formula:
            self.spend("characters", len(formula))
            formula = clean(formula)
        self.spend("cells")
        if row not in self.rows:
            self.spend("rows")
        self.rows[row][column] = Cell(
            Where(self.name, row, column),
            content,
            formula,
            look.is_percentage,
            look.width,
            look.suffix,
            look.price,
        )

    def merge(self, merge: Merge) -> None:
        self.spend("merges")
        self.merges.append(merge)

    def forget_placeholders(self) -> None:
        """Drops the stored values if all formulas have 0, as programs that do not compute write them."""
        tables = [row.cells for sheet in self.sheets for row in sheet.rows]
        formulas = [(cells, at) for cells in tables for at, cell in cells.items() if cell.formula]
        if all(not cells[at].content for cells, at in formulas):
            for cells, at in formulas:
                assert isinstance(cells, dict)
                cells[at] = replace(cells[at], content=None)
