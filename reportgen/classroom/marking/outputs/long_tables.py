"""Tables of many rows in a workbook.

XlsxWriter lays out the book, and the rows are put into its sheets as text. That is ten times as quick as
writing cell by cell, which matters when one late sheet changes the marks of a class of thousands.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, NamedTuple
from xml.sax.saxutils import escape

from xlsxwriter.utility import xl_col_to_name

from reportgen.classroom.sheets import HEADER, LINE_HEIGHT, lines_needed
from reportgen.report.excel.workbook import ExcelBook

LONGEST_CELL = 32_000  # characters
_NOT_IN_XML = re.compile("[\0-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")


class CellFormula(NamedTuple):
    text: str
    value: float


Value = str | float | CellFormula | None
Row = Sequence[tuple[Value, str]]  # each value with the name of its style


@dataclass
class LongTables:
    book: ExcelBook
    styles: Mapping[str, Mapping[str, object]]
    _tables: dict[str, tuple[Sequence[float], Iterable[Row]]] = field(default_factory=dict)

    def add(self, name: str, columns: Sequence[tuple[str, float]], rows: Iterable[Row]) -> Any:
        """A sheet with these headings and widths. A width of 0 takes any text in one line."""
        widths = [width for _, width in columns]
        sheet = self.book.sheet(name, [width or 10 for width in widths])
        self.book.put(sheet, 0, 0, [heading for heading, _ in columns], **HEADER)
        lines = max(lines_needed(heading, 0.85 * (width or 10)) for heading, width in columns)
        sheet.set_row(0, 4 + LINE_HEIGHT * lines)
        for at, style in enumerate(self.styles.values()):  # a sample row, which tells each style's number
            self.book.put(sheet, 1, at, [None], **style)
        self._tables[f"xl/worksheets/sheet{sheet.index + 1}.xml"] = widths, rows
        return sheet

    def content(self) -> bytes:
        """The workbook's bytes, with the rows of its long tables written straight into its XML."""
        output = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(self.book.content())) as old, zipfile.ZipFile(output, "w") as new:
            for member in old.infolist():
                data = old.read(member)
                if table := self._tables.get(member.filename):
                    data = self._filled(data.decode("utf-8"), *table).encode("utf-8")
                new.writestr(member, data, zipfile.ZIP_DEFLATED, 1)
        return output.getvalue()

    def _filled(self, xml: str, widths: Sequence[float], rows: Iterable[Row]) -> str:
        """The sheet's XML with these rows in place of its sample row."""
        sample = re.search(r'<row r="2".*?</row>', xml, re.DOTALL)
        assert sample
        numbers = dict(zip(self.styles, re.findall(r' s="(\d+)"', sample[0]), strict=True))
        letters = list(map(xl_col_to_name, range(len(widths))))
        parts = []
        for number, row in enumerate(rows, 2):
            cells, lines = [], 1
            for letter, width, (value, style) in zip(letters, widths, row, strict=False):
                cells.append(f'<c r="{letter}{number}" s="{numbers[style]}"{_content(value)}</c>')
                if isinstance(value, str) and width and (len(value) > width / 2 or "\n" in value):
                    lines = max(lines, lines_needed(value, width))
            height = f' ht="{min(400, LINE_HEIGHT * lines + 2)}" customHeight="1"' if lines > 1 else ""
            parts.append(f'<row r="{number}"{height}>{"".join(cells)}</row>')
        extent = f'<dimension ref="A1:{letters[-1]}{len(parts) + 1}"/>'
        return "".join(
            [re.sub(r"<dimension [^>]*>", extent, xml[: sample.start()]), *parts, xml[sample.end() :]]
        )


@lru_cache(maxsize=1024)
def _content(value: Value) -> str:
    """The rest of a cell's XML, from the end of its attributes to the end of its value."""
    if isinstance(value, CellFormula):
        return f"><f>{value.text}</f><v>{value.value:.15g}</v>"
    if value is None or value == "":
        return ">"
    if isinstance(value, str) or not math.isfinite(value):
        text = escape(_NOT_IN_XML.sub("", str(value)[:LONGEST_CELL]))
        return f' t="inlineStr"><is><t xml:space="preserve">{text}</t></is>'
    return f"><v>{value:.16g}</v>"
