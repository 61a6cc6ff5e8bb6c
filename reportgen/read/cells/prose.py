"""Statements and explanations: text with `{symbol}` for a value and `$…$` for mathematics."""

import re
from collections.abc import Collection

from reportgen.faults import refuse
from reportgen.maths.boxes import Box
from reportgen.maths.printers.layout import symbol_box
from reportgen.maths.symbols import GREEK, canonical, stem
from reportgen.maths.syntax.latex import latex_box
from reportgen.model.text import Prose, ValueOf
from reportgen.read import limits

# As in pandoc, mathematics hugs its dollars, so "costs $5 or $6" stays text.
_MARKUP = re.compile(
    r"\\(?P<escaped>[${}])"
    r"|\$\$(?P<display>.+?)\$\$"
    r"|\$(?P<maths>[^\s$](?:[^$]*[^\s$])?)\$(?!\d)"
    r"|\$ (?P<spaced>(?=[^$]*[\\_^=])[^$]*) \$"
    r"|\{(?P<symbol>[^{}]{1,40}(?:_\{[^{}]{1,40}\}'*)?)\}"
    # Lowered and raised text, as the readers of rich text spell it.
    r"|(?P<scripted>(?<!\w)\w{1,20}?(?:[_^]\{[^{}$\\]{1,40}\}){1,2})",
    re.DOTALL,
)


def read_prose(text: str, symbols: Collection[str] = ()) -> Prose:
    """The text as words, mathematics and quoted values. `{x_1,y}` is a value only among `symbols`."""
    if len(text) > limits.PARAGRAPH:
        raise refuse("limit.paragraph", limit=limits.PARAGRAPH)
    parts: list[str | Box | ValueOf] = []
    position = 0
    for match in _MARKUP.finditer(text):
        parts.append(text[position : match.start()])
        position = match.end()
        if match["escaped"]:
            parts.append(match["escaped"])
        elif match["symbol"]:
            name = canonical(match["symbol"])
            is_sure = name in symbols or not _has_mark(match["symbol"])
            parts.append(ValueOf(name) if name and is_sure else match[0])
        else:
            parts.append(_maths(match["display"] or match["maths"] or match["spaced"] or match["scripted"]))
    parts.append(text[position:])
    return tuple(part for part in parts if part != "")


def _has_mark(text: str) -> bool:
    """Whether it holds a point, or a comma outside braces."""
    return "." in text or "," in re.sub(r"_\{[^{}]*\}", "", text)


def _maths(source: str) -> Box:
    """The box of what stands between dollars. `$omega_21$` is the symbol, and not LaTeX."""
    name = None if _has_mark(source) else canonical(source.removeprefix("\\"))
    if name and (stem(name) in GREEK or (len(stem(name)) == 1 and not source.startswith("\\"))):
        return symbol_box(name)
    return latex_box(source)
