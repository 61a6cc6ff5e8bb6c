"""`.xlsx` and `.xlsm`.

openpyxl would have to load a file twice to give both formulas and their values, and makes an object
for each cell of a merged or formatted area, however large.
"""

import datetime
import posixpath
import re
from collections.abc import Iterator
from urllib.parse import unquote
from xml.etree.ElementTree import Element

from reportgen.read.formats.collector import Collector
from reportgen.read.formats.looks import (
    GENERAL,
    Font,
    NumberFormat,
    built_in_format,
    number_format,
    plain_text,
)
from reportgen.read.formats.package import Package, attributes, tag
from reportgen.read.formats.xlsx_drawing import pictures_in
from reportgen.read.grid import Content, Merge
from reportgen.read.images.pasted import Pasted

Runs = list[tuple[str, Font | None]]  # None stands for the cell's own font

_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?(\d{1,7})")
_LEVELS = {"superscript": 1, "subscript": -1}


def position(address: str) -> tuple[int, int]:
    """The row and the column of a cell such as C4."""
    match = _ADDRESS.fullmatch(address.upper())
    if not match:
        raise ValueError(address)
    column = 0
    for letter in match[1]:
        column = 26 * column + ord(letter) - ord("A") + 1
    return int(match[2]), column


def _links(package: Package, part: str) -> dict[str, tuple[str, str]]:
    """The kind and the name of each part that this one refers to. Links out of the file are left out."""
    folder, name = posixpath.split(part)
    listing = posixpath.join(folder, "_rels", f"{name}.rels")
    links = {}
    for link in package.xml(listing) if listing in package else ():
        target = posixpath.normpath(posixpath.join("/", folder, unquote(link.get("Target", "")))).lstrip("/")
        if link.get("TargetMode") != "External":
            links[link.get("Id", "")] = (link.get("Type", "").rpartition("/")[2], target)
    return links


def main_part(package: Package) -> str:
    return dict(_links(package, "").values()).get("officeDocument", "")


def _font(properties: Element) -> Font:
    values = {tag(child): child.get("val", "") for child in properties}
    name = values.get("rFont") or values.get("name")
    return Font(_LEVELS.get(values.get("vertAlign", ""), 0), name == "Symbol")


def _unescaped(text: str | None) -> str:
    return re.sub(r"_x([0-9A-Fa-f]{4})_", lambda match: chr(int(match[1], 16)), text or "")


def _runs(string: Element) -> Runs:
    """The pieces of a string, each with its own font if it has one."""
    runs: Runs = []
    for child in string:
        if tag(child) == "t":
            runs.append((_unescaped(child.text), None))
        elif tag(child) == "r":
            properties = child.find("{*}rPr")
            runs.append(
                (_unescaped(child.findtext("{*}t")), None if properties is None else _font(properties))
            )
    return runs


def _styles(root: Element) -> Iterator[tuple[NumberFormat, Font]]:
    codes = {entry.get("numFmtId"): entry.get("formatCode", "") for entry in root.iterfind("{*}numFmts/*")}
    fonts = dict(enumerate(map(_font, root.iterfind("{*}fonts/*"))))
    for style in root.iterfind("{*}cellXfs/{*}xf"):
        number = style.get("numFmtId", "0")
        look = number_format(codes[number]) if number in codes else built_in_format(int(number))
        yield look, fonts.get(int(style.get("fontId", "0")), Font())


class XlsxReader:
    def __init__(self, package: Package, collector: Collector) -> None:
        self.package = package
        self.collector = collector
        part = main_part(package)
        self.book = package.xml(part)
        self.links = _links(package, part)
        parts = dict(self.links.values())
        strings, styles = (parts.get(kind, "") for kind in ("sharedStrings", "styles"))
        self.strings = list(map(_runs, package.xml(strings))) if strings in package else []
        self.styles = dict(enumerate(_styles(package.xml(styles)))) if styles in package else {}
        self.texts: dict[tuple[int, Font], str] = {}
        self.from_1904 = self.is_on("workbookPr", "date1904")

    def is_on(self, element: str, option: str) -> bool:
        return any(found.get(option) in ("1", "true") for found in self.book.iterfind("{*}" + element))

    def read(self) -> None:
        """Reads every worksheet into the collector."""
        for entry in self.book.iterfind("{*}sheets/*"):
            kind, part = self.links.get(attributes(entry).get("id", ""), ("", ""))
            if kind == "worksheet":
                self.collector.start(_unescaped(entry.get("name")))
                self.sheet(part)
                self.collector.finish()
        if self.is_on("calcPr", "fullCalcOnLoad"):
            self.collector.forget_placeholders()

    def sheet(self, part: str) -> None:
        """Reads one worksheet's cells, merged ranges and pictures."""
        root, row = self.package.xml(part), 0
        for line in root.iterfind("{*}sheetData/{*}row"):
            row, column = int(line.get("r") or row + 1), 0
            for cell in line:
                column = position(address)[1] if (address := cell.get("r")) else column + 1
                if len(cell):
                    self.cell(row, column, cell)
        for merged in root.iterfind("{*}mergeCells/*"):
            corners = _ADDRESS.findall(merged.get("ref", ""))
            if len(corners) == 2:
                self.collector.merge(Merge(*position("".join(corners[0])), *position("".join(corners[1]))))
        for kind, drawing in _links(self.package, part).values():
            if kind == "drawing" and drawing in self.package:
                self.pictures(drawing)

    def cell(self, row: int, column: int, cell: Element) -> None:
        """Hands one cell to the collector, with its formula and its number format."""
        parts = {tag(child): child for child in cell}
        look, font = self.styles.get(int(cell.get("s") or 0), (GENERAL, Font()))
        kind, stored = cell.get("t", "n"), parts["v"].text if "v" in parts else None
        content: Content
        if "is" in parts:
            content = plain_text((text, own or font) for text, own in _runs(parts["is"]))
        elif kind == "str" and "v" in parts:
            content = _unescaped(stored)
        elif not stored:
            content = None
        elif kind == "s":
            content = self.shared_text(int(stored), font)
        elif kind == "b":
            content = "FALSE" if stored == "0" else "TRUE"
        elif kind == "d":
            content = datetime.date.fromisoformat(stored[:10]) if "-" in stored else datetime.time()
        else:
            content = look.content(float(stored), self.from_1904) if kind == "n" else stored
        self.collector.put(row, column, content, self.formula(parts["f"]) if "f" in parts else None, look)

    def shared_text(self, index: int, font: Font) -> str:
        if (index, font) not in self.texts:
            self.texts[index, font] = plain_text((text, own or font) for text, own in self.strings[index])
        return self.texts[index, font]

    def formula(self, element: Element) -> str | None:
        """The cell's formula, or "=…" for one that it shares with another cell."""
        return f"={element.text}" if element.text else "=…"

    def pictures(self, drawing: str) -> None:
        links = _links(self.package, drawing)
        for top, link, edits, is_covered in pictures_in(self.package.xml(drawing)):
            _, part = links.get(link, ("", ""))
            if part in self.package:
                self.collector.pictures[top].append(Pasted(self.package.picture(part), edits, is_covered))
