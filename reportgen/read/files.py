"""`.xlsx` and `.csv` files as sheets of cells."""

import codecs
import csv
import io
import warnings
from collections import defaultdict
from pathlib import Path, PurePath
from typing import Any

from reportgen.faults import Where, refuse
from reportgen.read.grid import Cell, Content, Row, Sheet
from reportgen.read.keywords import keyword


def read_sheets(path: Path) -> list[Sheet]:
    try:
        data = path.read_bytes()
    except FileNotFoundError:
        raise refuse("file.missing", path=str(path)) from None
    except OSError as error:
        raise refuse("file.unreadable", path=str(path), reason=error.strerror or "") from None
    return read_bytes(path.name, data)


def read_bytes(name: str, data: bytes) -> list[Sheet]:
    """The sheets of a file that is held in memory. `name` is for messages, and names a CSV's one sheet."""
    path = PurePath(name)
    if path.suffix.lower() == ".csv":
        return [_csv_sheet(path.stem, data)]
    if path.suffix.lower() not in (".xlsx", ".xlsm"):
        raise refuse("file.kind", path=path.name)
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about Excel features that openpyxl would drop on saving
            return _excel_sheets(data)
    except Exception:  # a damaged file can fail anywhere in zip, XML or openpyxl
        raise refuse("file.damaged", path=path.name) from None


def _content(value: Any) -> Content:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float):
        return float(value)
    if isinstance(value, str):
        return value.strip() or None
    content: Content = value
    return content


def _excel_sheets(data: bytes) -> list[Sheet]:
    import openpyxl

    book = openpyxl.load_workbook(io.BytesIO(data))
    stored = None
    sheets = []
    for sheet in book.worksheets:
        rows: dict[int, dict[int, Cell]] = defaultdict(dict)
        # `iter_rows` would make up every cell down to the last one that has a format.
        for (row, column), source in sorted(sheet._cells.items()):
            value, formula = source.value, None
            if source.data_type == "f":
                stored = stored or openpyxl.load_workbook(io.BytesIO(data), data_only=True)
                formula = str(getattr(value, "text", value))
                value = stored[sheet.title].cell(row, column).value
            is_percentage = "%" in source.number_format.replace('"%"', "").replace("\\%", "")
            width = len(source.number_format) if set(source.number_format) == {"0"} else 0
            cell = Cell(Where(sheet.title, row, column), _content(value), formula, is_percentage, width)
            if not cell.is_empty:
                rows[row][column] = cell
        pictures: dict[int, list[bytes]] = defaultdict(list)
        for image in sheet._images:
            if corner := getattr(image.anchor, "_from", None):
                pictures[corner.row + 1].append(image._data())
        filled = tuple(Row(Where(sheet.title, row), cells) for row, cells in rows.items())
        sheets.append(Sheet(sheet.title, filled, dict(pictures)))
    return sheets


def _csv_sheet(name: str, data: bytes) -> Sheet:
    try:
        is_utf16 = data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        text = data.decode("utf-16" if is_utf16 else "utf-8-sig")
        tables = [list(csv.reader(io.StringIO(text, newline=""), delimiter=mark)) for mark in ",;\t"]
    except UnicodeDecodeError:
        raise refuse("file.encoding", path=f"{name}.csv") from None
    except csv.Error:
        raise refuse("file.damaged", path=f"{name}.csv") from None
    # The right delimiter is the one that leaves keywords in column A.
    table = max(
        tables,
        key=lambda lines: (
            sum(len(line) > 1 and bool(keyword(line[0])) for line in lines),
            sum(len(line) > 1 for line in lines),
            sum(map(len, lines[:1])),
        ),
    )
    rows = []
    for number, line in enumerate(table, 1):
        cells = {at: Cell(Where(name, number, at), _content(value)) for at, value in enumerate(line, 1)}
        if filled := {at: cell for at, cell in cells.items() if not cell.is_empty}:
            rows.append(Row(Where(name, number), filled))
    return Sheet(name, tuple(rows))
