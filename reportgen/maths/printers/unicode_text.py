"""Boxes as plain text, for cells, messages and screen readers."""

from collections.abc import Iterator, Sequence
from typing import Literal, assert_never

from reportgen.maths.boxes import (
    Box,
    BoxRow,
    Fence,
    Glyphs,
    Grid,
    Radical,
    Script,
    Space,
    Stack,
    Styled,
    is_function,
    is_infix,
    remembered,
)

Level = Literal["base", "below", "above"]
Piece = tuple[str, Level, bool]  # the text, its level, and whether it is italic

_SMALL = {
    "below": dict(zip("0123456789+−()aehiklmnoprstuvx", "₀₁₂₃₄₅₆₇₈₉₊₋₍₎ₐₑₕᵢₖₗₘₙₒₚᵣₛₜᵤᵥₓ", strict=True)),
    "above": dict(zip("0123456789+−()′", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾′", strict=True)),
}
_MARKS = {"dot": "\u0307", "ddot": "\u0308", "hat": "\u0302", "tilde": "\u0303", "overline": "\u0305"}


def pieces(box: Box) -> Iterator[Piece]:
    """Runs of text for a medium that has subscripts and italics but no fraction bars."""
    match box:
        case Glyphs(role, text):
            spaced = (
                f" {text} " if role in ("operator", "relation") and text != "⋅" else text.replace("⋅", "·")
            )
            yield f"{spaced} " if role == "punctuation" else spaced, "base", role == "variable"
        case BoxRow(items):
            yield from _row_pieces(items)
        case Stack(top, bottom):
            yield from pieces(BoxRow((_grouped(top), Glyphs("text", "/"), _grouped(bottom))))
        case Script(base, below, above):
            yield from pieces(base)
            if below is not None:
                yield plain(below), "below", False
            if above is not None:
                yield plain(above), "base" if set(plain(above)) == {"′"} else "above", False
        case Radical(body, index):
            yield from pieces(BoxRow((Script(BoxRow(), above=index), Glyphs("text", "√"), _grouped(body))))
        case Fence(body, opening, closing):
            yield from ((opening, "base", False), *pieces(body), (closing, "base", False))
        case Styled(style, body):
            *head, (text, level, italic) = [*pieces(body)] or [("", "base", False)]
            yield from (*head, (text + _MARKS.get(style, ""), level, italic))
        case Space():
            yield " ", "base", False
        case Grid(rows):
            yield "; ".join(", ".join(map(plain, line)) for line in rows), "base", False
        case _:
            assert_never(box)


def _row_pieces(items: Sequence[Box]) -> Iterator[Piece]:
    """The pieces of a row, with spaces round a function's name, and brackets round a leading fraction."""
    for before, item, after in zip((None, *items), items, (*items[1:], None), strict=False):
        if before and (is_function(item) or (is_function(before) and not isinstance(item, Fence))):
            yield " ", "base", False
        runs_on = isinstance(item, Stack) and after is not None and not is_infix(after)
        yield from pieces(Fence(item) if runs_on else item)


@remembered
def plain(box: Box) -> str:
    """One string, with Unicode subscripts and superscripts where they exist."""
    return "".join(_lowered(text, level) for text, level, _ in pieces(box)).replace("  ", " ")


def _lowered(text: str, level: Level) -> str:
    if level == "base":
        return text
    if all(character in _SMALL[level] for character in text):
        return "".join(_SMALL[level][character] for character in text)
    return f"_{text}" if level == "below" else f"^({text})"


def _grouped(box: Box) -> Box:
    while isinstance(box, BoxRow) and len(box.items) == 1:
        box = box.items[0]
    return Fence(box) if isinstance(box, BoxRow | Stack) else box
