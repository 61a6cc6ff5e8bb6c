"""CSV, with commas, semicolons or tabs."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice

from reportgen.faults import Where, refuse
from reportgen.read import limits
from reportgen.read.formats.collector import Collector
from reportgen.read.formats.encodings import decode
from reportgen.read.keywords import Keywords, is_heading

_DECLARED = re.compile(r'"?sep=([^\r\n"])"?[,;\t]*(?:\r\n?|\n)', re.IGNORECASE)
_END = "\uffff"  # a last line of our own: a quote that is never closed swallows it
_SAMPLE = 100_000
_MAX_FIELDS = 12_000_000


def read_delimited(data: bytes, name: str, collector: Collector, keywords: Keywords) -> None:
    """Reads CSV or tab-separated text as one sheet, and finds its encoding and delimiter."""
    try:
        text = decode(data, name).lstrip("\ufeff").rstrip("\x1a\0")
    except UnicodeError:
        raise refuse("file.encoding") from None
    if text.count("\0") > len(text) / 50:  # a few are padding, and are dropped
        raise refuse("file.kind")
    if declared := _DECLARED.match(text):
        delimiter, text = declared[1], text[declared.end() :]  # Excel does not count this line either
    else:
        delimiter = max(",;\t", key=lambda mark: _fitness(text[:_SAMPLE], mark, keywords))
    if text.count(delimiter) + max(text.count("\n"), text.count("\r")) > _MAX_FIELDS:
        raise refuse("limit.content")
    collector.start(name)
    number = 0
    try:
        for number, line in enumerate(_lines(f"{text}\n{_END}", delimiter), 1):
            if line != [_END] and any(line):
                _put(line, Where(collector.name, number), delimiter, collector, keywords)
    except csv.Error:  # a cell that is far too long
        raise refuse("file.quote", Where(collector.name, number + 1)) from None
    collector.finish()


def _lines(text: str, delimiter: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter != " ")


def _fitness(text: str, delimiter: str, keywords: Keywords) -> tuple[int, int]:
    """Sort key for a delimiter: how many keywords it sets apart, and how many lines it splits."""
    lines = [line for line in islice(_lines(text, delimiter), limits.PROBLEM_ROWS) if len(line) > 1]
    known = sum(
        bool(keywords.name_of(cell) or is_heading(cell)) for line in lines for cell in line[:12] if cell
    )
    return known, len(lines)


def _put(line: list[str], where: Where, delimiter: str, collector: Collector, keywords: Keywords) -> None:
    """Stores one line's cells. Refuses a cell whose quote was never closed."""
    for column, cell in enumerate(line, 1):
        if not cell:
            continue
        inner_lines = cell.splitlines()[1:]
        if cell.endswith(_END) or any(
            inner.count(delimiter) > 1 and keywords.name_of(inner.partition(delimiter)[0])
            for inner in inner_lines
        ):
            raise refuse("file.quote", where.at(column))
        # The apostrophe that keeps Excel from making a formula is no part of the text.
        collector.put(where.row, column, cell[1:] if re.match("'[-+=@]", cell) else cell)
