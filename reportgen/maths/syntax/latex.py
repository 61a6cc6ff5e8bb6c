"""LaTeX from a statement to boxes, through MathML, so that none of it reaches Typst as code."""

import html
import re
import unicodedata
from typing import Literal
from xml.etree.ElementTree import Element

from reportgen.faults import refuse
from reportgen.maths.boxes import (
    Box,
    BoxRow,
    Fence,
    Glyphs,
    Grid,
    Radical,
    Role,
    Script,
    Space,
    Stack,
    Styled,
    row,
)
from reportgen.maths.syntax.parser import MAX_LENGTH
from reportgen.message_kinds import MessageKind

_ACCENTS: dict[str, Literal["dot", "ddot", "hat", "tilde", "arrow", "overline", "underline"]] = {
    "˙": "dot",
    "¨": "ddot",
    "^": "hat",
    "~": "tilde",
    "→": "arrow",
    "¯": "overline",
    "―": "overline",
}
_ROLES: dict[str, Role] = {
    **dict.fromkeys("=<>≤≥≠≈≡∼≃≅∝→⇒⇔↔←∈≪≫⟂⊥∥", "relation"),
    **dict.fromkeys("+−±∓×⋅÷∗", "operator"),
    **dict.fromkeys(",;", "punctuation"),
}
_FUNCTION = re.compile(r"(arc)?(sin|cos|tan|cot|sec|csc)h?|ln|log|exp|min|max|lim|det")
_MACRO = re.compile(r"\\((re)?new(command|environment)|def|DeclareMathOperator)(?![A-Za-z])")


def latex_box(source: str) -> Box:
    """The box of a piece of LaTeX mathematics. Refuses macros and unknown commands."""
    from latex2mathml.converter import convert_to_element

    if len(source) > MAX_LENGTH:
        raise refuse("syntax.too_long", None, MessageKind.SYNTAX, limit=MAX_LENGTH)
    if macro := _MACRO.search(source):  # a few lines of them can expand without end
        raise refuse("text.latex_command", command=macro[0])
    if source.count("{") - source.count("\\{") != source.count("}") - source.count("\\}"):
        raise refuse("text.latex", text=source)
    try:
        element = convert_to_element(source.replace("^\\circ", "°").replace("^{\\circ}", "°"))
    except Exception:  # the library's errors share no base class
        raise refuse("text.latex", text=source) from None
    try:
        return _box(element)
    except (IndexError, RecursionError):
        raise refuse("text.latex", text=source) from None


def _text(element: Element) -> str:
    return html.unescape(element.text or "")


def _box(element: Element) -> Box:
    """The box of a MathML element."""
    if element.tag in ("mi", "mn", "mo", "mtext"):
        return _token(element)
    if element.tag == "mtable":
        return Grid(tuple(tuple(map(_box, line)) for line in element))
    parts = [_box(child) for child in element]
    match element.tag:
        case "mfrac":
            return Stack(parts[0], parts[1])
        case "msqrt":
            return Radical(row(*parts))
        case "mroot":
            return Radical(parts[0], parts[1])
        case "mover" if _text(element[1]) in _ACCENTS:
            return Styled(_ACCENTS[_text(element[1])], parts[0])
        case "munder" if _text(element[1]) in _ACCENTS:
            return Styled("underline", parts[0])
        case "msub" | "munder":
            return Script(parts[0], below=parts[1])
        case "msup" | "mover":
            return Script(parts[0], above=parts[1])
        case "msubsup" | "munderover":
            return Script(parts[0], parts[1], parts[2])
        case "mspace":
            size = re.fullmatch(r"(\d*\.?\d+)em", element.get("width", ""))
            return Space(min(float(size[1]), 4.0)) if size else BoxRow()
    if len(parts) > 2 and element[0].get("fence") and element[-1].get("fence"):
        return Fence(_signed(parts[1:-1]), _text(element[0]), _text(element[-1]))
    for at in range(len(parts) - 2, 0, -1):
        match parts[at - 1 : at + 2]:
            case [Glyphs(_, "(" | "[" | "|" as opening), Grid() as grid, Glyphs(_, closing)]:
                parts[at - 1 : at + 2] = [Fence(grid, opening, closing)]
    return _signed(parts)


def _signed(parts: list[Box]) -> Box:
    """The parts as a row, in which an operator with nothing to its left is a sign."""
    for at, part in enumerate(parts):
        before = parts[at - 1] if at else None
        leads = before is None or (
            isinstance(before, Glyphs) and (before.role in ("relation", "punctuation") or before.text in "([")
        )
        if leads and isinstance(part, Glyphs) and part.role == "operator":
            parts[at] = Glyphs("sign", part.text)
    return row(*parts)


def _token(element: Element) -> Box:
    """The box of a MathML identifier, number, operator or text."""
    text = _text(element)
    if element.tag == "mtext":
        return Glyphs("text", text)
    if len(text) > 1 and text.startswith("\\"):
        raise refuse("text.latex_command", command=text)
    text = {"-": "−", "·": "⋅", "*": "∗"}.get(text, text)
    variant = element.get("mathvariant", "")
    if text[:1] and "MATHEMATICAL BOLD" in unicodedata.name(text[0], ""):
        text, variant = unicodedata.normalize("NFKC", text), "bold"
    role: Role = _ROLES.get(text, "number" if element.tag == "mn" else "text")
    if _FUNCTION.fullmatch(text) or (element.tag == "mo" and len(text) > 1 and text.isalpha()):
        role = "function"
    elif element.tag == "mi" and text.isalpha() and variant not in ("normal", "bold"):
        role = "variable"
    return Styled("bold", Glyphs(role, text)) if "bold" in variant else Glyphs(role, text)
