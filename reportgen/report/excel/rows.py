"""The rows of a worksheet. They are planned first and written later, since one may quote a cell below it."""

import io
import math
import textwrap
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from PIL import Image

from reportgen.model.document import Maths
from reportgen.model.text import Rich, text_of
from reportgen.report.excel.cells import Styles
from reportgen.report.excel.workbook import reference_prefix
from reportgen.report.snippets import Snippet

PPI = 240
SYMBOL, AMOUNT, UNIT, REMARK, NUMBER = range(5)
LINE_POINTS = 15.5
_TALLEST_ROW = 400  # points; Excel allows 409


class SheetWriter:
    def __init__(self, sheet: Any, styles: Styles, pictures: Mapping[Snippet, bytes]) -> None:
        self.sheet = sheet
        self.styles = styles
        self.pictures = pictures
        self.widths: list[float] = styles.look["page"]["columns"]
        # How to write each row, its height, and whether it clings to the next.
        self.planned: list[tuple[Callable[[int], None], float, bool]] = []

    def write(self, printed: int) -> None:
        """Write the planned rows. Only the first `printed` go on paper."""
        self.styles.set_up(self.sheet, self.widths)
        for at, (write, height, _) in enumerate(self.planned):
            self.sheet.set_row(at, height)
            write(at)
        self.sheet.print_area(0, 0, printed - 1, NUMBER)
        area = self.sheet.print_area_range.rpartition("!")[2]  # XlsxWriter leaves some names unquoted
        self.sheet.print_area_range = reference_prefix(self.sheet) + area
        self.sheet.set_h_pagebreaks(list(self._page_breaks(printed)))

    def text(
        self, text: Rich, *styles: str, clings: bool = False, live: Callable[[Rich], str | None] | None = None
    ) -> None:
        """Plan a row of text. `live` may give a formula that keeps the text up to date."""

        def write(row: int) -> None:
            self.sheet.merge_range(row, SYMBOL, row, NUMBER, "", self.styles(*styles))
            if live and (formula := live(text)):
                self.sheet.write_formula(row, SYMBOL, formula, self.styles(*styles), text_of(text))
            else:
                self.styles.write(self.sheet, row, SYMBOL, text, *styles)

        self.add(
            write, self.height(text, sum(self.widths), self.styles.properties(*styles)["font_size"]), clings
        )

    def _page_breaks(self, printed: int) -> Iterator[int]:
        """The rows that start a page. A sentence stays with its equation, and that with its value."""
        used, start = 0.0, 0
        for at, (_, _, clings) in enumerate(self.planned[:printed]):
            if not clings:
                height = sum(row[1] for row in self.planned[start : at + 1])
                if used and used + height > self.styles.look["page"]["height"]:
                    yield start
                    used = 0
                used, start = used + height, at + 1

    def add(self, write: Callable[[int], None], height: float, clings: bool = False) -> None:
        """Plan a row. One that `clings` stays on the same page as the next."""
        self.planned.append((write, min(height, _TALLEST_ROW), clings))

    def blank(self) -> None:
        self.add(lambda row: None, 7)

    def heading(self, text: Rich) -> None:
        self.blank()
        self.text(text, "heading", clings=True)

    def height(self, text: Rich, characters: float, size: float = 11) -> float:
        """The height that the text needs, since Excel does not fit merged cells to their text."""
        lines = sum(
            len(textwrap.wrap(line, int(characters * 11 / size))) or 1 for line in text_of(text).split("\n")
        )
        return lines * LINE_POINTS * size / 11 + 2

    def picture(
        self,
        snippet: Snippet,
        description: str,
        number: str = "",
        styles: tuple[str, ...] = (),
        clings: bool = False,
    ) -> None:
        """Plans a row with the picture of an equation or a figure, shrunk to fit."""
        data = self.pictures[snippet]
        with Image.open(io.BytesIO(data)) as image:
            (width, height), density = image.size, image.info.get("dpi", (96,))[0]
        room = sum(7 * characters + 5 for characters in self.widths[:NUMBER])  # pixels
        scale = min(96 / PPI, (room - 8) / width, (_TALLEST_ROW - 6) * 4 / 3 / height)
        if isinstance(snippet, Maths):
            description = snippet.text
        options = {
            "image_data": io.BytesIO(data),
            "x_scale": scale * density / 96,
            "y_scale": scale * density / 96,
            "x_offset": int((room - width * scale) / 2),
            "y_offset": 3,
            "description": description,
            "object_position": 2,
        }

        def write(row: int) -> None:
            for column in range(NUMBER if styles else 0):
                self.sheet.write_blank(row, column, None, self.styles(*styles))
            self.sheet.insert_image(row, SYMBOL, "equation.png", options)
            self.sheet.write_string(row, NUMBER, number, self.styles("number", *styles))

        self.add(write, 0.75 * math.ceil(height * scale + 7), clings or not isinstance(snippet, Maths))
