"""The Excel report: a summary, and a sheet for each problem."""

import re
import textwrap
from collections.abc import Sequence
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from reportgen.maths.printers.unicode_text import plain
from reportgen.model.document import Document
from reportgen.model.text import text_of
from reportgen.report.excel.cells import Styles
from reportgen.report.excel.page import PageSheet, snippets_of
from reportgen.report.excel.rows import PPI
from reportgen.report.excel.verdicts import stored_word
from reportgen.report.excel.workbook import ExcelBook, reference_prefix
from reportgen.report.linebreaks import break_lines
from reportgen.report.saving import MARK
from reportgen.report.snippets import pictures_of
from reportgen.report.templating import Templates

_LONGEST_NAME = 31


def render_excel(document: Document, templates: Templates) -> bytes:
    """The bytes of the Excel report: a summary, and a sheet for each problem."""
    document, settings = break_lines(document, as_wholes=False), document.settings
    book = ExcelBook(title=settings.title, subject=settings.course, author=settings.author, keywords=MARK)
    styles = Styles(book, document, templates)
    pictures = pictures_of(
        (item for page in document.pages for item in snippets_of(page)), templates, "png", PPI
    )
    taken = ["history"]  # Excel keeps this name for itself
    summary = book.sheet(_sheet_name(document.words["summary"], taken))
    sheets = [
        PageSheet(book.sheet(_sheet_name(page.id, taken)), page, styles, document.words, pictures)
        for page in document.pages
    ]
    for sheet in sheets:
        sheet.write()
    _write_summary(summary, document, sheets, styles)
    return book.content()


def _sheet_name(wanted: str, taken: list[str]) -> str:
    """A name like the wanted one that Excel allows and that is free. It is added to `taken`."""
    stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "_", wanted)[:_LONGEST_NAME].strip("' ") or "_"
    name, copy = stem, 1
    while name.casefold() in taken:
        copy += 1
        name = f"{stem[: _LONGEST_NAME - 6]} ({copy})"
    taken.append(name.casefold())
    return name


def _write_summary(sheet: Any, document: Document, sheets: Sequence[PageSheet], styles: Styles) -> None:
    """Writes the first sheet, whose answers follow the problems' own sheets."""
    settings, words = document.settings, document.words
    widths = styles.look["page"]["summary_columns"]
    styles.set_up(sheet, widths)
    row, live = 0, []

    def line(text: str, *style: str, points: float = 15.5) -> None:
        nonlocal row
        sheet.merge_range(row, 0, row, len(widths) - 1, "", styles(*style))
        sheet.write_string(row, 0, text, styles(*style))
        sheet.set_row(row, 2 + points * max(1, len(textwrap.wrap(text, int(sum(widths) * 15.5 / points)))))
        row += 1

    line(settings.title or words["worked_solution"], "title", points=22)
    if byline := " · ".join(filter(None, (settings.course, settings.author, settings.date))):
        line(byline, "text", "remark")
    for error in document.errors:
        line(error, "text", "error")
    for source in sheets:
        page, prefix = source.page, reference_prefix(source.sheet)
        row += 1
        line(text_of(page.heading), "heading", points=18)
        sheet.write_url(row - 1, 0, f"internal:{prefix}A1", styles("heading"), text_of(page.heading)[:250])
        for answer in page.answers:
            if ruling := answer.ruling:
                cell, word = prefix + source.cells.verdicts[answer.symbol], stored_word(ruling, source.cells)
                sheet.write_formula(row, 1, f"={cell}", styles("result", "answer"), word)
                sheet.write_string(row, 3, text_of(ruling.claim), styles("text"))
                row += 1
                continue
            value = source.values[answer.symbol]
            styles.write(sheet, row, 0, (value.symbol, " ="), "symbol")
            style = styles("result", "answer", num_format=styles.number_format(value.amount))
            sheet.write_formula(
                row,
                1,
                f"={prefix}{source.cells.places[answer.symbol]}",
                style,
                "" if value.amount is None else value.amount,
            )
            live.append(xl_rowcol_to_cell(row, 1))
            sheet.write_string(row, 2, plain(value.unit_label), styles("unit"))
            in_letters = answer.maths.text if value.amount is None else ""
            remarks = (in_letters, text_of(answer.description), text_of(source.cells.mark(value)))
            sheet.write_string(row, 3, "; ".join(filter(None, remarks)), styles("text"))
            row += 1
        if source.cells.status:
            status = prefix + source.cells.status
            alarm = f'=IF({status}="{words["does_not_hold"]}",{status},"")'
            sheet.write_formula(row, 0, alarm, styles("error", font_size=9), "")
            sheet.set_row(row, 12)
            if page.warnings:
                row += 1
        for error in page.errors:
            line(error, "text", "error")
        for warning in page.warnings:
            line(f"{words['warning']} {warning}", "text", "remark")
    styles.keep_digits(sheet, live)
