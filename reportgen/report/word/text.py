"""Running text, and the fields that number equations and figures and refer to them."""

from collections.abc import Iterable, Iterator
from itertools import count

from reportgen.maths.boxes import Box
from reportgen.model import page_sizes
from reportgen.model.text import Quoted, Reference, Rich, printed
from reportgen.report import sizes
from reportgen.report.word.blocks import LINE, WordParagraph
from reportgen.report.word.elements import Element, element, font_size, text_element
from reportgen.report.word.omml import Printer, Side, displayed

POINTS = 11
# Millimetres to an em of the estimates. Cambria Math runs wider than the PDF's font, which they measure.
EM = 1.07 * page_sizes.EM
_FIRST_BOOKMARK = 100_000_000  # Word's own are `_Ref` and nine digits


def length_of(text: Rich) -> float:
    """An estimate of the text's length, in millimetres."""
    return EM * sizes.width_of(text)


def run(text: str, *, style: str = "", points: float | None = None) -> Element:
    """The XML element of a run of text, with its line breaks."""
    made = element("w:r")
    if style or points:
        made.append(element("w:rPr", element("w:rStyle", val=style) if style else None, font_size(points)))
    for at, line in enumerate(text.split("\n")):
        made.extend([element("w:br")] if at else [])
        made.append(text_element("w:t", line))
    return made


def tab() -> Element:
    return element("w:r", element("w:tab"))


def field(code: str, shown: str) -> list[Element]:
    """A Word field, which reads `shown` until it is updated. No user's text belongs in `code`."""

    def mark(kind: str) -> Element:
        return element("w:r", element("w:fldChar", fldCharType=kind))

    instruction = element("w:r", text_element("w:instrText", f" {code} "))
    return [mark("begin"), instruction, mark("separate"), run(shown), mark("end")]


class Counter:
    """One of Word's sequences, which is made to give the numbers that the page was composed with."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.last = 0

    def field(self, number: int) -> list[Element]:
        restart = "" if number == self.last + 1 else rf" \r {number}"
        self.last = number
        return field(rf"SEQ {self.name} \* ARABIC{restart}", str(number))


class Text:
    """Writes the text of one document. The words name the sequences as Word does in that language."""

    def __init__(self, equation_word: str, figure_word: str) -> None:
        self._equations, self._figures = Counter(equation_word), Counter(figure_word)
        self._ids = count(_FIRST_BOOKMARK)
        self._bookmarks: dict[str, int] = {}
        self._placed: set[str] = set()

    def start_problem(self, numbers: Iterable[str]) -> None:
        """Restart the numbers of the equations, which each problem counts from (1)."""
        self._bookmarks = {number: next(self._ids) for number in numbers if number}
        self._placed = set()

    def paragraph(
        self, style: str, text: Rich, side: Side = "left", points: float | None = None
    ) -> WordParagraph:
        content = list(self.runs(text, points))
        if len(content) == 1 and not isinstance(printed(text)[0], str):
            content = [displayed(content[0], side)]  # Word displays a lone equation, and would centre it
        breaks = sum(part.count("\n") for part in text if isinstance(part, str))
        return WordParagraph(style, content, length_of(text), LINE * (1 + breaks))

    def runs(self, text: Rich, points: float | None = None) -> Iterator[Element]:
        """The elements of rich text: words, references to equations, and mathematics."""
        for part in text:
            if isinstance(part, Reference):
                yield from self._reference(part.number)
                if part.last:
                    yield from (run("–"), *self._reference(part.last))
            elif not isinstance(part, str):
                box: Box = part.box if isinstance(part, Quoted) else part
                yield Printer(points).equation(box)
            elif part:
                yield run(part, points=points)

    def equation_number(self, number: str) -> WordParagraph:
        """The paragraph of an equation's number: a counted field, or a reference if it is a repeat."""
        digits = number.strip("()")
        if number in self._placed or not digits.isdecimal():
            return WordParagraph("EquationNumber", self._reference(number))
        self._placed.add(number)
        mark = self._bookmarks[number]
        start = element("w:bookmarkStart", id=mark, name=f"_Ref{mark}")
        counted = [run("("), *self._equations.field(int(digits)), run(")")]
        return WordParagraph("EquationNumber", [start, *counted, element("w:bookmarkEnd", id=mark)])

    def caption(self, text: Rich) -> WordParagraph:
        """The paragraph of a caption, whose first number becomes Word's figure number."""
        for at, part in enumerate(text):
            if isinstance(part, str) and part.isdecimal():
                content = [*self.runs(text[:at]), *self._figures.field(int(part)), *self.runs(text[at + 1 :])]
                return WordParagraph("Caption", content, length_of(text))
        return self.paragraph("Caption", text)

    def _reference(self, number: str) -> list[Element]:
        if number not in self._bookmarks or not number.strip("()").isdecimal():
            return [run(number)]
        return field(rf"REF _Ref{self._bookmarks[number]} \h", number)
