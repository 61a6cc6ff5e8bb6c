"""`.xls`, the format of Excel 97 to 2003. xlrd gives neither its pictures nor the text of its formulas."""

import io
from itertools import pairwise
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc

from reportgen.faults import refuse
from reportgen.read.formats.collector import Collector
from reportgen.read.formats.looks import Font, built_in_format, number_format, plain_text
from reportgen.read.grid import Content, Merge

_MAX_AREA = 20_000_000  # a whole sheet of empty cells with a format, and some more


def read_xls(data: bytes, collector: Collector) -> None:
    """Reads every sheet of an .xls file into the collector."""
    _check_streams(CompDoc(data, logfile=io.StringIO()))
    try:
        book = xlrd.open_workbook(
            file_contents=data, logfile=io.StringIO(), formatting_info=True, on_demand=True, ragged_rows=True
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise refuse("file.password") from None
        raise
    area = 0
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        area += sum(map(sheet.row_len, range(sheet.nrows)))
        if area > _MAX_AREA:
            raise refuse("limit.content")
        collector.start(sheet.name)
        for row in range(sheet.nrows):
            if not set(kinds := sheet.row_types(row)) <= {xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK}:
                for column, kind in enumerate(kinds):
                    if kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                        _put(book, sheet, row, column, collector)
        for top, bottom, left, right in sheet.merged_cells:
            collector.merge(Merge(top + 1, left + 1, bottom, right))
        collector.finish()
        book.unload_sheet(index)


def _check_streams(container: Any) -> None:
    """Refuses a file with a password, without a workbook, or whose sectors form a loop."""
    streams = {entry.name.lower(): entry for entry in container.dirlist}
    if "encryptedpackage" in streams:  # an .xlsx file with a password is kept in this older container
        raise refuse("file.password")
    if streams.keys().isdisjoint(("workbook", "book")):
        raise refuse("file.kind")
    # xlrd would follow a circular chain of short sectors until the memory is full.
    for entry in container.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < container.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise ValueError("a circular chain of sectors")
                seen.add(sector)
                sector = container.SSAT[sector]


def _font(book: Any, index: int) -> Font:
    font = book.font_list[index]
    return Font({1: 1, 2: -1}.get(font.escapement, 0), font.name == "Symbol")


def _put(book: Any, sheet: Any, row: int, column: int, collector: Collector) -> None:
    """Hands one cell to the collector, with its number format."""
    cell = sheet.cell(row, column)
    style = book.xf_list[cell.xf_index]
    code = getattr(book.format_map.get(style.format_key), "format_str", None)
    look = number_format(code) if code else built_in_format(style.format_key)
    content: Content
    if cell.ctype == xlrd.XL_CELL_TEXT:
        changes = sheet.rich_text_runlist_map.get((row, column), [])
        edges = pairwise([(0, style.font_index), *changes, (len(cell.value), 0)])
        content = plain_text((cell.value[start:end], _font(book, font)) for (start, font), (end, _) in edges)
    elif cell.ctype == xlrd.XL_CELL_ERROR:
        content = xlrd.error_text_from_code.get(cell.value, "#VALUE!")
    elif cell.ctype == xlrd.XL_CELL_BOOLEAN:
        content = "TRUE" if cell.value else "FALSE"
    else:
        content = look.content(float(cell.value), bool(book.datemode))
    collector.put(row + 1, column + 1, content, look=look)
