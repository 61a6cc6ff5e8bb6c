"""Boxes as LaTeX, in the subset that MathJax knows. Nothing that a user typed becomes a command."""

import re
from typing import assert_never

from reportgen.maths.boxes import Box, BoxRow, Fence, Glyphs, Grid, Radical, Script, Space, Stack, Styled
from reportgen.maths.symbols import GREEK

_COMMANDS = {letter: f"\\{name} " for name, letter in GREEK.items()} | {
    "φ": r"\varphi ",
    "ε": r"\varepsilon ",
    "ο": "o",
    "−": "-",
    "⋅": r"\cdot ",
    "·": r"{\cdot}",
    "×": r"\times ",
    "±": r"\pm ",
    "≤": r"\le ",
    "≥": r"\ge ",
    "≠": r"\ne ",
    "∧": r"\wedge ",
    "∈": r"\in ",
    "∉": r"\notin ",
    "≈": r"\approx ",
    "<": r"\lt ",
    ">": r"\gt ",
    "′": r"\prime ",
    "∞": r"\infty ",
    "∑": r"\sum ",
    "∫": r"\int ",
    "∏": r"\prod ",
    "∮": r"\oint ",
    "‖": r"\| ",
    "⟨": r"\langle ",
    "⟩": r"\rangle ",
    "⌈": r"\lceil ",
    "⌉": r"\rceil ",
    "⌊": r"\lfloor ",
    "⌋": r"\rfloor ",
    "∠": r"\angle ",
    "∗": r"\ast ",
    "°": r"{}^{\circ}",
    "\u202f": r"\,",
    " ": r"\ ",
    "\\": r"\backslash ",
    "^": r"\hat{}",
    "~": r"\sim ",
    "'": r"{}^{\prime}",
    **{character: f"\\{character}" for character in "{}$&#%_"},
}
_STYLES = {"bold": "boldsymbol", "arrow": "vec"}


def latex(box: Box, *, display: bool = False) -> str:
    """The box as LaTeX. With `display`, a fraction within a fraction keeps its full size."""

    def inner(part: Box) -> str:
        return latex(part, display=display)

    match box:
        case Glyphs():
            return _glyphs(box)
        case BoxRow(items):
            return "".join(map(inner, items))
        case Stack(top, bottom):
            return f"\\{'dfrac' if display else 'frac'}{{{inner(top)}}}{{{inner(bottom)}}}"
        case Script(base, below, above):
            is_operator = isinstance(base, Glyphs) and (base.role == "function" or base.text in "∑∫∏∮")
            scripts = [f"{sign}{{{latex(part)}}}" for sign, part in (("_", below), ("^", above)) if part]
            return (inner(base) if is_operator else f"{{{inner(base)}}}") + "".join(scripts)
        case Radical(body, index):
            return "\\sqrt" + (f"[{{{latex(index)}}}]" if index else "") + f"{{{inner(body)}}}"
        case Fence(body, opening, closing):
            return f"\\left{_bracket(opening)}{inner(body)}\\right{_bracket(closing)}"
        case Styled(style, body):
            return f"\\{_STYLES.get(style, style)}{{{inner(body)}}}"
        case Space(em):
            return f"\\hspace{{{em:g}em}}"
        case Grid(rows):
            lines = r"\\ ".join("&".join(f"{{{inner(cell)}}}" for cell in line) for line in rows)
            return f"\\begin{{matrix}}{lines}\\end{{matrix}}"
    assert_never(box)


def _bracket(sign: str) -> str:
    return _COMMANDS.get(sign, sign) if len(sign) == 1 and sign in "()[]{}|‖⌈⌉⌊⌋⟨⟩" else "."


def _glyphs(glyphs: Glyphs) -> str:
    """The LaTeX for a run of characters, in the font of its role."""
    role, text = glyphs.role, glyphs.text
    # Letters with accents have no place in the fonts of mathematics.
    pieces = re.findall(r"[\u00c0-\u00d6\u00d8-\u00f6\u00f8-\u024f\u0400-\u052f]+|.", text, re.DOTALL)
    body = "".join(
        _COMMANDS.get(piece) or (f"\\text{{{piece}}}" if piece.isalpha() and not piece.isascii() else piece)
        for piece in pieces
    )
    if role == "number":
        return re.sub(r"(?<!\\),", "{,}", body)
    if role == "function":
        return f"\\operatorname{{{body}}}"
    if role == "sign":
        return f"{{{body}}}"
    if role == "text" and any(map(str.isalnum, text)):
        return f"\\mathrm{{{body}}}"
    return f"\\mathit{{{body}}}" if role == "variable" and len(text) > 1 else body
