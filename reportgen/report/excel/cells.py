"""Writes styled text and numbers into a worksheet. The look comes from `solution.xlsx.toml.j2`."""

import json
import math
import tomllib
from collections.abc import Iterator
from typing import Any

import jinja2

from reportgen.faults import Where, refuse
from reportgen.maths.numbers import rounded
from reportgen.maths.printers.unicode_text import Piece, pieces
from reportgen.model.document import Document
from reportgen.model.text import Rich, printed, text_of
from reportgen.report.excel.workbook import ExcelBook
from reportgen.report.templating import Templates

TEMPLATE = "solution.xlsx.toml.j2"
_PAPERS = {"Letter": 1, "A4": 9}
_DECADES = range(-3, 6)


def _toml(value: object) -> str:
    return (
        str(value)
        if isinstance(value, jinja2.Undefined)
        else json.dumps(value, ensure_ascii=False).replace("\x7f", " ")
    )


class Styles:
    """Calling it gives the cell format that joins the template's named styles."""

    def __init__(self, book: ExcelBook, document: Document, templates: Templates) -> None:
        self.book = book
        self.settings = document.settings
        try:
            self.look: dict[str, Any] = tomllib.loads(
                templates.fill(TEMPLATE, {"document": document}, escape=_toml)
            )
        except tomllib.TOMLDecodeError as error:
            raise refuse("output.template", Where(TEMPLATE), reason=str(error)) from None

    def properties(self, *styles: str) -> dict[str, Any]:
        return {
            key: value for style in ("base", *styles) for key, value in self.look["styles"][style].items()
        }

    def __call__(self, *styles: str, **extra: Any) -> Any:
        return self.book.style(self.properties(*styles) | extra)

    def number_format(self, amount: float | None) -> str:
        """The pattern that shows this amount to the report's significant digits."""
        decade = math.floor(math.log10(abs(float(rounded(amount, self.settings.digits))))) if amount else None
        return "General" if decade is None else self._for_decade(decade)

    def _for_decade(self, decade: int) -> str:
        decimals = self.settings.digits - 1 - (decade if decade in _DECADES else 0)
        return ("0." + "0" * decimals if decimals > 0 else "0") + ("" if decade in _DECADES else "E+00")

    def keep_digits(self, sheet: Any, cells: list[str]) -> None:
        """Keep the significant digits when a live value changes its size."""
        if not cells:
            return
        rules = [(f"{cells[0]}=0", "0")] + [
            (f"ABS({cells[0]})<1E{decade + 1}", self._for_decade(decade)) for decade in (-4, *_DECADES)
        ]
        for test, pattern in [*rules, (f"ISNUMBER({cells[0]})", self._for_decade(_DECADES.stop))]:
            rule = {
                "type": "formula",
                "criteria": f"={test}",
                "format": self.book.style({"num_format": pattern}),
                "stop_if_true": True,
            }
            sheet.conditional_format(cells[0], rule | {"multi_range": " ".join(cells)})

    def set_up(self, sheet: Any, widths: list[float]) -> None:
        """Set the sheet's columns, paper, header and footer."""
        for column, characters in enumerate(widths):
            sheet.set_column(column, column, characters, self())
        sheet.hide_gridlines(2)
        sheet.set_paper(_PAPERS[self.settings.paper])
        sheet.fit_to_pages(1, 0)
        sheet.center_horizontally()
        left, right = (
            self.look["page"][side].replace("&", "&&")[:110].rstrip("&")
            for side in ("header_left", "header_right")
        )
        sheet.set_header(f"&L&9 {left}&R&9 {right}")
        sheet.set_footer("&C&9&P / &N")

    def write(self, sheet: Any, row: int, column: int, text: Rich, *styles: str, **extra: Any) -> None:
        """Write rich text to a cell: as text, whatever it starts with, and with real subscripts."""
        runs = list(_runs(text))
        if len(runs) < 2 and not any(level != "base" for _, level, _ in runs):
            sheet.write_string(
                row,
                column,
                text_of(text),
                self(*styles, italic=True, **extra) if runs and runs[0][2] else self(*styles, **extra),
            )
            return
        fragments = []
        for characters, level, italic in runs:
            script = {"base": 0, "above": 1, "below": 2}[level]
            fragments += [
                self(*styles, font_script=script, **({"italic": True} if italic else {})),
                characters,
            ]
        if len(runs) < 2:  # XlsxWriter refuses a single run
            fragments += [self(*styles), " "]
        sheet.write_rich_string(row, column, *fragments, self(*styles, **extra))


def _runs(text: Rich) -> Iterator[Piece]:
    for part in printed(text):
        if isinstance(part, str):
            yield part, "base", False
        else:
            yield from (piece for piece in pieces(part) if piece[0])
