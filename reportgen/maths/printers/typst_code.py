"""Boxes as Typst code. Anything that a user may have typed goes in as a string."""

import re
import unicodedata
from functools import lru_cache
from typing import assert_never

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
    is_tall,
    remembered,
)
from reportgen.maths.symbols import GREEK

_LETTERS = frozenset("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ") | frozenset(GREEK.values())
_CLASSES = {"operator": "binary", "relation": "relation", "punctuation": "punctuation", "sign": "unary"}
_SIGNS = frozenset("+−±⋅×=≠≈<>≤≥")
_NUMBER = re.compile("[0-9.]+")
_STYLES = {"ddot": "dot.double"}
_BRACKETS = {
    "(": "paren.l",
    ")": "paren.r",
    "[": "bracket.l",
    "]": "bracket.r",
    "{": "brace.l",
    "}": "brace.r",
    "⟨": "⟨",
    "⟩": "⟩",
    "⌈": "ceil.l",
    "⌉": "ceil.r",
    "⌊": "floor.l",
    "⌋": "floor.r",
    "|": "bar.v",
    "‖": "bar.v.double",
}
_LARGE = {"∑": "sum", "∫": "integral", "∏": "product", "∮": "integral.cont"}


@lru_cache(maxsize=4096)
def string(text: str) -> str:
    """A Typst string literal."""
    printable = "".join(" " if unicodedata.category(c) in ("Cc", "Cs") and c != "\n" else c for c in text)
    return '"' + re.sub(r'["\\]', r"\\\g<0>", printable).replace("\n", "\\n") + '"'


def maths(box: Box, *, display: bool = False) -> str:
    """The inside of `$…$`. With `display`, a fraction within a fraction keeps its full size."""
    return _displayed(box) if display else _in_text(box)


@remembered
def _displayed(box: Box) -> str:
    return _code(box, display=True)


@remembered
def _in_text(box: Box) -> str:
    return _code(box, display=False)


def _code(box: Box, *, display: bool) -> str:
    """The box as Typst mathematics."""
    inner = _displayed if display else _in_text
    match box:
        case Glyphs():
            return _glyphs(box)
        case BoxRow(items):
            # An empty comment parts the items: Typst would print a space that stands beside a string.
            return (
                "/**/".join([inner(item) for item in items if not isinstance(item, BoxRow) or item.items])
                or '""'
            )
        case Stack(top, bottom):
            return _fraction(top, bottom, display=display)
        case Script(base, below, above):
            return f"attach({', '.join([inner(base), *_scripts(below, above)])})"
        case Radical(body, index):
            return f"root({maths(index)}, {inner(body)})" if index else f"sqrt({inner(body)})"
        case Fence(body, opening, closing):
            return f"lr({_BRACKETS.get(opening, '')}/**/{inner(body)}/**/{_BRACKETS.get(closing, '')})"
        case Styled(style, body):
            return f"{_STYLES.get(style, style)}({inner(body)})"
        case Space(em):
            return f"#h({em}em)"
        case Grid(rows):
            cells = "; ".join(", ".join(map(inner, line)) for line in rows)
            return f"mat(delim: #none, column-gap: #0.9em, row-gap: #0.5em, {cells})"
    assert_never(box)


def _fraction(top: Box, bottom: Box, *, display: bool) -> str:
    if is_tall(top) or is_tall(bottom):  # the main bar must be the longest
        top, bottom = (BoxRow((Space(0.3), part, Space(0.3))) for part in (top, bottom))
    fraction = f"frac({maths(top, display=display)}, {maths(bottom, display=display)})"
    return f"display({fraction})" if display else fraction


def _scripts(below: Box | None, above: Box | None) -> list[str]:
    """The arguments of Typst's `attach` for a subscript and a superscript."""
    scripts = [f"br: {maths(below)}"] if below else []
    if isinstance(above, Glyphs) and set(above.text) == {"′"}:
        return [*scripts, f"tr: primes(#{len(above.text)})"]
    return [*scripts, f"tr: {maths(above)}"] if above else scripts


@lru_cache(maxsize=4096)
def _glyphs(glyphs: Glyphs) -> str:
    """The Typst code for a run of characters. A user's text goes in only as a string."""
    role, text = glyphs.role, glyphs.text
    if role == "variable" and text in _LETTERS:
        return text
    if role == "function":
        return f"op({string(text)})"
    if text in _LARGE:
        return _LARGE[text]
    if text in _BRACKETS:
        kind = "opening" if text in "([{" else "closing" if text in ")]}" else "normal"
        return f'class("{kind}", {string(text)})'
    # Typst sets a string as a paragraph of its own, which takes several times as long as a bare sign.
    if role in _CLASSES and text in _SIGNS:
        body = text
    elif role != "variable" and _NUMBER.fullmatch(text):
        body = string(text)
    else:
        body = f"{'italic' if role == 'variable' else 'upright'}({string(text)})"
    return f'class("{_CLASSES[role]}", {body})' if role in _CLASSES else body
