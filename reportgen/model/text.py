"""Running text with mathematics in it, and the label of a part in plain text."""

from dataclasses import dataclass

from reportgen.maths.boxes import Box
from reportgen.maths.printers.unicode_text import plain


@dataclass(frozen=True)
class ValueOf:
    """`{m_1}` in a statement: it becomes the value with its unit."""

    symbol: str


@dataclass(frozen=True)
class Quoted:
    """A `ValueOf` as printed. A spreadsheet can keep it up to date."""

    symbol: str
    box: Box
    live: "Rich" = ()  # what a spreadsheet has in its place, if it is more than one number


@dataclass(frozen=True)
class Reference:
    """Cites the passage of the same page that has this `number`, or all from it to `last`."""

    number: str
    last: str = ""

    def __str__(self) -> str:
        return f"{self.number}–{self.last}" if self.last else self.number


Prose = tuple[str | Box | ValueOf, ...]  # as typed
Rich = tuple[str | Box | Quoted | Reference, ...]  # as composed


def printed(text: Rich) -> list[str | Box]:
    """Runs of words and mathematics, for a writer that keeps neither values nor references live."""
    runs: list[str | Box] = []
    for part in text:
        if not isinstance(part, str | Reference):
            runs.append(part.box if isinstance(part, Quoted) else part)
        elif runs and isinstance(before := runs[-1], str):
            runs[-1] = before + str(part)
        elif part:
            runs.append(str(part))
    return runs


def text_of(text: Rich) -> str:
    """As plain text."""
    return "".join(run if isinstance(run, str) else plain(run) for run in printed(text))


def bare_label(label: str) -> str:
    """The a of `a)` or `(a)`."""
    return label.strip("().: ") or label


def in_part(label: str | None, text: str) -> str:
    """`(a) v`, or just `v` in a problem without parts."""
    return f"({bare_label(label)}) {text}" if label else text
