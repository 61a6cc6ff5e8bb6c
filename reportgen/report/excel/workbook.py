"""What every workbook that we write is made in."""

import io
from collections.abc import Mapping, Sequence
from typing import Any

import xlsxwriter

_LONGEST_TEXT = 2000


def reference_prefix(sheet: Any) -> str:
    """The sheet's name for a reference, always quoted: Excel misreads a bare TRUE or R1C1."""
    return "'" + str(sheet.name).replace("'", "''") + "'!"


class ExcelBook:
    """A workbook in memory, in which text always stays text."""

    def __init__(self, **properties: object) -> None:
        self._output = io.BytesIO()
        options = {"in_memory": True, "strings_to_formulas": False, "strings_to_urls": False}
        self.workbook = xlsxwriter.Workbook(self._output, options)
        self.workbook.set_properties(properties)
        self._formats: dict[str, Any] = {}

    def style(self, properties: Mapping[str, object]) -> Any:
        """The cell format with these properties, which is made only once."""
        name = repr(properties)
        if name not in self._formats:
            self._formats[name] = self.workbook.add_format(dict(properties))
        return self._formats[name]

    def sheet(self, name: str, widths: Sequence[float] = ()) -> Any:
        sheet = self.workbook.add_worksheet(name)
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        return sheet

    def put(
        self, sheet: Any, row: int, column: int, values: Sequence[str | float | None], **style: object
    ) -> None:
        """Write the values along a row."""
        look = self.style({"align": "left", **style})
        for at, value in enumerate(values, column):
            if value is None or value == "":
                sheet.write_blank(row, at, None, look)
            elif isinstance(value, str):
                sheet.write_string(row, at, _as_plain_text(value), look)
            else:
                sheet.write_number(row, at, value, look)

    def content(self) -> bytes:
        """Close the workbook, and return the file's bytes."""
        self.workbook.close()
        return self._output.getvalue()


def _as_plain_text(text: str) -> str:
    """The text, changed so that XlsxWriter does not take `<r>…</r>` for XML of its own."""
    return f"{text[:_LONGEST_TEXT]} " if text.startswith("<r>") else text[:_LONGEST_TEXT]
