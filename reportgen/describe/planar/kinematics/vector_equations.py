"""The conditions of motion as vector equations. They are only shown: the solver gets their components."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.describe.kit.naming import subscripted
from reportgen.maths.boxes import Box, Glyphs, Script, Styled, row
from reportgen.maths.printers.layout import symbol_box

SignedTerm = tuple[str, Box]  # with its sign
_CROSS, _SQUARE = Glyphs("operator", "×"), Glyphs("number", "2")


def vector(name: str) -> Box:
    """The symbol with an arrow over it."""
    box = symbol_box(name)
    return replace(box, base=Styled("arrow", box.base)) if isinstance(box, Script) else Styled("arrow", box)


def turning_term(rate: str, start: str, end: str) -> SignedTerm:
    """The term ω × r, or α × r."""
    return "+", row(vector(rate), _CROSS, vector(subscripted("r", start + end)))


def normal_term(omega: str, start: str, end: str) -> SignedTerm:
    """The term −ω²r."""
    box = symbol_box(omega)
    square = (
        replace(box, above=_SQUARE)
        if isinstance(box, Script) and not box.above
        else Script(box, None, _SQUARE)
    )
    return "−", row(square, vector(subscripted("r", start + end)))


def coriolis_term(omega: str, sliding: str) -> SignedTerm:
    """The term 2ω × v."""
    return "+", row(_SQUARE, vector(omega), _CROSS, vector(sliding))


def vector_sum(terms: Sequence[SignedTerm]) -> Box:
    if not terms:
        return Styled("arrow", Glyphs("number", "0"))
    (sign, first), *others = terms
    opening = [first] if sign == "+" else [Glyphs("sign", sign), first]
    return row(*opening, *(part for sign, box in others for part in (Glyphs("operator", sign), box)))
