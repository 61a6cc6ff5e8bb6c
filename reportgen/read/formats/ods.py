"""`.ods`, as LibreOffice saves it."""

import datetime
import re
from collections.abc import Iterator
from itertools import accumulate
from xml.etree.ElementTree import Element

from reportgen.faults import refuse
from reportgen.read.formats.collector import Collector
from reportgen.read.formats.looks import GENERAL, Font, NumberFormat, plain_text, price_unit
from reportgen.read.formats.ods_drawing import Shapes, edits_of, inches, is_drawn, style_properties
from reportgen.read.formats.package import Package, attributes, tag
from reportgen.read.grid import Content, Merge
from reportgen.read.images.pasted import Pasted

_LAST_COLUMN = 16_384


def _number_format(style: Element) -> NumberFormat:
    """What a number style shows beside the digits: leading zeros, a unit or a currency."""
    kinds = [tag(child) for child in style]
    if "number" not in kinds:
        return GENERAL
    at = kinds.index("number")
    width = int(attributes(style[at]).get("min-integer-digits", "0"))
    suffix = "".join(child.text or "" for child in style[at + 1 :] if tag(child) == "text")
    shown = "".join(child.text or "" for child in style if tag(child) in ("text", "currency-symbol"))
    price = price_unit(shown.lstrip("-"))  # the style that a cell names is the one for negative amounts
    return NumberFormat(width=min(width, 255), suffix=suffix.strip(), price=price)


def _font(style: Element | None, outer: Font) -> Font:
    """The `outer` font as this style changes it: raised, lowered, or in Symbol."""
    found = None if style is None else style.find("{*}text-properties")
    properties = {} if found is None else attributes(found)
    level, is_symbol = outer.level, outer.is_symbol
    if height := properties.get("text-position"):
        level = -1 if height.startswith(("sub", "-")) else 0 if height.startswith("0") else 1
    if name := properties.get("font-name"):
        is_symbol = name.rstrip("0123456789") == "Symbol"
    return Font(level, is_symbol)


def _within(parent: Element, name: str) -> Iterator[Element]:
    """Rows or columns, also those that are grouped or repeated as print titles."""
    for child in parent:
        if tag(child) == name:
            yield child
        elif tag(child).startswith(("table-row", "table-column", "table-header")):
            yield from _within(child, name)


def _times(properties: dict[str, str], what: str) -> int:
    return max(1, int(properties.get(f"number-{what}", "1")))


class OdsReader:
    def __init__(self, package: Package, collector: Collector) -> None:
        self.package = package
        self.collector = collector
        if package.xml("META-INF/manifest.xml").find(".//{*}encryption-data") is not None:
            raise refuse("file.password")
        self.root = package.xml("content.xml")
        roots = [package.xml("styles.xml"), self.root] if "styles.xml" in package else [self.root]
        self.styles = {
            attributes(style).get("name"): style
            for root in roots
            for group in root
            if tag(group).endswith("styles")
            for style in group
        }
        self.looks: dict[str, tuple[NumberFormat, Font]] = {}

    def read(self) -> None:
        """Reads every sheet into the collector."""
        for table in self.root.iterfind("{*}body/{*}spreadsheet/{*}table"):
            self.collector.start(attributes(table).get("name", ""))
            defaults: list[str] = []
            for properties in map(attributes, _within(table, "table-column")):
                times = min(_times(properties, "columns-repeated"), _LAST_COLUMN - len(defaults))
                defaults += [properties.get("default-cell-style-name", "")] * times
            row = 1
            for line in _within(table, "table-row"):
                times = _times(attributes(line), "rows-repeated")
                self.row(range(row, row + times), line, defaults)
                row += times
            if any(map(is_drawn, table.iter())):
                self.pictures(table)
            self.collector.finish()

    def pictures(self, table: Element) -> None:
        """Hands the sheet's pasted pictures to the collector, each with its row."""
        anchored, shapes = list(self.anchored(table)), Shapes()
        for element in table.iterfind("{*}shapes/*"):  # anchored to the page
            shapes.add(element, 0)
        for _, element, origin in anchored:
            shapes.add(element, origin)
        for row, frame, origin in anchored:
            # A drawing is followed by its stand-in, a bitmap.
            parts = [attributes(image).get("href", "") for image in frame.iterfind("{*}image")]
            if parts and parts[-1] in self.package:
                edits = edits_of(frame, style_properties(self.styles, frame, "graphic"))
                pasted = Pasted(self.package.picture(parts[-1]), edits, shapes.cover(frame, origin))
                self.collector.pictures[row].append(pasted)

    def anchored(self, table: Element) -> Iterator[tuple[int, Element, complex]]:
        """What is drawn at a cell, with the cell's row, and its corner in inches."""
        widths: list[float] = []
        for column in _within(table, "table-column"):
            times = min(_times(attributes(column), "columns-repeated"), _LAST_COLUMN - len(widths))
            widths += [self.extent(column, "column-width")] * times
        lefts = list(accumulate(widths, initial=0.0))
        row, top = 1, 0.0
        for line in _within(table, "table-row"):
            before = 0
            for cell in line:
                for element in filter(is_drawn, cell):
                    yield row, element, complex(lefts[min(before, len(widths))], top)
                before += _times(attributes(cell), "columns-repeated")
            times = _times(attributes(line), "rows-repeated")
            row, top = row + times, top + times * self.extent(line, "row-height")

    def extent(self, line: Element, name: str) -> float:
        """The height of a row or the width of a column, in inches."""
        if attributes(line).get("visibility", "visible") != "visible":
            return 0
        return inches(style_properties(self.styles, line, tag(line)).get(name, ""))

    def row(self, rows: range, line: Element, defaults: list[str]) -> None:
        """Reads the cells of a row, which may be repeated over several `rows`."""
        end = 1
        for cell in line:
            properties = attributes(cell)
            start, end = end, end + _times(properties, "columns-repeated")
            height, width = _times(properties, "rows-spanned"), _times(properties, "columns-spanned")
            if height * width > 1:
                self.collector.merge(Merge(rows[0], start, rows[0] + height - 1, start + width - 1))
            if tag(cell) != "table-cell":
                continue  # hidden under a merged cell
            look, font = self.look(properties.get("style-name") or "".join(defaults[start - 1 : start]))
            if properties.get("value-type") == "percentage":
                look = NumberFormat(is_percentage=True)
            content = self.content(cell, properties, font)
            if formula := properties.get("formula"):
                formula = re.sub(r"\[\$?\.([$\w]+)\]", r"\1", re.sub(r"^\w+:", "", formula))
            filled = self.collector.used["cells"]
            for row, column in ((row, column) for row in rows for column in range(start, end)):
                self.collector.put(row, column, content, formula, look)
                if self.collector.used["cells"] == filled:
                    break  # empty, and so are its repeats

    def look(self, name: str) -> tuple[NumberFormat, Font]:
        """The number format and the font of the cell style of this name."""
        if name not in self.looks:
            self.looks[name] = look, font = GENERAL, Font()
            if (style := self.styles.get(name)) is not None:
                properties = attributes(style)
                look, font = self.look(properties.get("parent-style-name", ""))
                if (numbers := self.styles.get(properties.get("data-style-name", ""))) is not None:
                    look = _number_format(numbers)
            self.looks[name] = look, _font(style, font)
        return self.looks[name]

    def content(self, cell: Element, properties: dict[str, str], font: Font) -> Content:
        """The cell's value: a number, a date, an error or its text."""
        paragraphs = [plain_text(self.runs(child, font)) for child in cell if tag(child) == "p"]
        kinds = [value for name, value in cell.items() if name.endswith("}value-type")]
        match "error" if "error" in kinds else properties.get("value-type"):
            case "error":
                return "".join(paragraphs) or "#VALUE!"
            case "float" | "percentage" | "currency":
                return float(properties["value"])
            case "date":
                return datetime.datetime.fromisoformat(properties["date-value"][:19])
            case "time":
                return datetime.time()
            case "boolean":
                return properties["boolean-value"].upper()
        return "\n".join(paragraphs) if paragraphs else properties.get("string-value")

    def runs(self, element: Element, font: Font) -> Iterator[tuple[str, Font]]:
        """The pieces of a paragraph's text, each with its font."""
        yield element.text or "", font
        for child in element:
            if tag(child) in ("s", "tab", "line-break"):
                yield "\n" if tag(child) == "line-break" else " ", font
            else:
                yield from self.runs(
                    child, _font(self.styles.get(attributes(child).get("style-name", "")), font)
                )
            yield child.tail or "", font
