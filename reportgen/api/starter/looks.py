"""The cell formats of a starter workbook. All are Text, which Excel never makes a formula or a date."""

from typing import Any

from reportgen.report.excel.workbook import ExcelBook

_BLUE, _GREY = "#1f4e79", "#666666"
_BOXED = {"border": 1, "border_color": "#d9d9d9", "text_wrap": True}
_INPUT = _BOXED | {"bg_color": "#fff8dc"}
_LOOKS: dict[str, dict[str, object]] = {
    "plain": {},
    "keyword": {"bold": True, "font_color": _BLUE},
    "heading": {"bold": True, "font_color": _BLUE, "font_size": 14},
    "header": {"bold": True, "font_color": "#ffffff", "bg_color": _BLUE},
    "remark": {"italic": True, "font_color": _GREY, "text_wrap": True},
    "quiet": {"font_color": _GREY, "text_wrap": True},
    "faint": {"font_color": "#d9d9d9"},
    "prose": {"text_wrap": True},
    "cell": _BOXED,
    "input": _INPUT,
    "title": _INPUT | {"bold": True, "font_size": 12},
}


Looks = dict[str, Any]  # the cell formats, by name


def looks_in(book: ExcelBook) -> Looks:
    common = {"num_format": "@", "align": "left", "valign": "vcenter"}
    return {name: book.style(common | look) for name, look in _LOOKS.items()}


def set_up(sheet: Any) -> None:
    """Set the sheet to one landscape page, with no warnings about numbers stored as text."""
    sheet.ignore_errors({"number_stored_as_text": "A1:XFD1048576"})
    sheet.set_landscape()
    sheet.fit_to_pages(1, 1)
