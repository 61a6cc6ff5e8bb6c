"""Boxes as Office Math, the markup of Word's own equations.

LibreOffice turns it into its formula language, in which only "normal text" is upright and safe from being
read as a command, every operator needs its operands, and what starts with normal text is set flush left.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby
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
)
from reportgen.report.word.elements import Element, element, flag, font_size, text_element

FONT = "Cambria Math"
Side = Literal["left", "center", "right"]

_ACCENTS = {"dot": "\u0307", "ddot": "\u0308", "hat": "\u0302", "tilde": "\u0303", "arrow": "\u20d7"}
_BARS = {"overline": "top", "underline": "bot"}
_BRACKETS = frozenset("()[]{}|‖⌈⌉⌊⌋⟨⟩")
_LIMITS = {"∫": "subSup", "∮": "subSup", "∑": "undOvr", "∏": "undOvr"}
_UPRIGHT_BY_ITSELF = re.compile(r"−?[0-9]+([.,][0-9]+)?|[∞{}]+")
_THIN, _QUARTER, _QUAD, _NO_WIDTH = "\u2009", "\u2005", "\u2003", "\u200b"
# The first two would end LibreOffice's quotation of a text.
_IN_TEXT = str.maketrans({'"': "”", "\\": "∖", "\n": " ", "\u202f": _THIN})
_NOTHING = Glyphs("text", "")


@dataclass(frozen=True)
class Printer:
    points: float | None = None  # in place of the paragraph's size
    is_bold: bool = False

    def equation(self, box: Box) -> Element:
        return element("m:oMath", *self._row(box))

    def aligned(self, lines: Sequence[tuple[Box, Box]]) -> Element:
        """One equation of several lines. It is a matrix, since LibreOffice prints an array's `&` marks."""
        if len(lines) == 1:
            return self.equation(BoxRow(lines[0]))
        if not any(_flat(left) for left, _ in lines):
            return element("m:oMath", self._matrix([[right] for _, right in lines], ["left"]))
        return element("m:oMath", self._matrix(lines, ["right", "left"], gap=3))

    def _row(self, box: Box) -> Iterator[Element]:
        """The elements of a row of boxes, in which sums and functions take in what follows them."""
        items = _with_texts_joined(_with_operands(_flat(box)))
        while items:
            item = items.pop(0)
            head = item.base if isinstance(item, Script) else item
            if isinstance(head, Glyphs) and head.text in _LIMITS:
                yield self._large_operator(head.text, item, _take_term(items))
            elif is_function(item) and items and not is_infix(items[0]):
                yield self._structure("func", [], fName=_as_name(item), e=_take_argument(items))
            else:
                yield from self._item(item)

    def _item(self, box: Box) -> list[Element]:
        """The elements of one box, by its kind."""
        match box:
            case Glyphs():
                return self._glyphs(box)
            case BoxRow() | Space():
                return list(self._row(box))
            case Stack(top, bottom):
                return [self._structure("f", [], num=_centred(top), den=_centred(bottom))]
            case Script(base, below, Glyphs(_, text) as primes) if set(text) == {"′"}:
                # In text a prime is already raised. As a script, LibreOffice makes it a speck.
                return self._item(Script(BoxRow((base, replace(primes, role="text"))), below))
            case Script(base, below, above):
                scripts = {name: part for name, part in (("sub", below), ("sup", above)) if part}
                name = "s" + "".join(map(str.title, scripts))
                if not scripts:
                    return self._item(base)
                # Word draws a dotted box for an empty base, as that of CO$_2$ is.
                has_base = any("".join(part.itertext()) for part in self._row(base))
                return [
                    self._structure(name, [], e=base if has_base else Glyphs("text", _NO_WIDTH), **scripts)
                ]
            case Radical(body, index):
                return [self._structure("rad", [_option("degHide", int(not index))], deg=index, e=body)]
            case Fence(body, opening, closing):
                ends = (("begChr", opening), ("endChr", closing))
                brackets = [_option(name, sign if sign in _BRACKETS else "") for name, sign in ends]
                if isinstance(body, Grid) and (opening, closing) == ("{", ""):
                    cases = self._structure("d", brackets)
                    cases.append(element("m:e", self._grid(body, "left")))
                    return [cases]
                return [self._structure("d", brackets, e=body)]
            case Styled("bold", body):
                return list(replace(self, is_bold=True)._row(body))
            case Styled(style, body):
                if style in _BARS:
                    return [self._structure("bar", [_option("pos", _BARS[style])], e=body)]
                return [self._structure("acc", [_option("chr", _ACCENTS[style])], e=body)]
            case Grid():
                return [self._grid(box, "center")]
        assert_never(box)

    def _glyphs(self, glyphs: Glyphs) -> list[Element]:
        if _is_text(glyphs):
            return [self._run(glyphs.text.translate(_IN_TEXT), element("m:nor"))]
        if glyphs.role == "variable":  # letter by letter, or LibreOffice would obey a name such as `size`
            return [self._run(letter, self._weight("bi")) for letter in glyphs.text]
        return [self._run(glyphs.text.replace("−", "-"), self._weight("b"))]  # Word stores a minus so

    def _weight(self, style: str) -> Element | None:
        return _option("sty", style) if self.is_bold else None

    def _run(self, text: str, kind: Element | None) -> Element:
        properties = None if kind is None else element("m:rPr", kind)
        return element("m:r", properties, self._font(), text_element("m:t", text))

    def _font(self) -> Element:
        font = element("w:rFonts", ascii=FONT, hAnsi=FONT)
        return element("w:rPr", font, flag("w:b", self.is_bold), font_size(self.points))

    def _structure(self, name: str, options: Sequence[Element], **arguments: Box | None) -> Element:
        """An OMML structure, such as a fraction. An argument that is None is hidden by the options."""
        properties = element(f"m:{name}Pr", *options, element("m:ctrlPr", self._font()))
        parts = (element(f"m:{tag}", *(self._row(box) if box else ())) for tag, box in arguments.items())
        return element(f"m:{name}", properties, *parts)

    def _large_operator(self, sign: str, item: Box, body: Box) -> Element:
        below, above = (item.below, item.above) if isinstance(item, Script) else (None, None)
        options = [_option("chr", sign), _option("limLoc", _LIMITS[sign])]
        options += [_option("subHide", int(not below)), _option("supHide", int(not above))]
        return self._structure("nary", options, sub=below, sup=above, e=body)

    def _grid(self, grid: Grid, side: Side) -> Element:
        return self._matrix(grid.rows or [[]], [side] * max([1, *map(len, grid.rows)]))

    def _matrix(self, rows: Sequence[Sequence[Box]], sides: Sequence[Side], gap: int = 0) -> Element:
        """An OMML matrix. `gap` is the space between its columns, in points."""
        columns = (element("m:mcPr", _option("count", 1), _option("mcJc", side)) for side in sides)
        options = [_option("plcHide", 1)]
        if gap:
            options += [_option("cGpRule", 3), _option("cGp", 20 * gap)]
        options.append(element("m:mcs", *(element("m:mc", column) for column in columns)))
        matrix = self._structure("m", options)
        for line in rows:
            padded = zip([*line, *[BoxRow()] * len(sides)], sides, strict=False)
            cells = (BoxRow((_NOTHING, cell)) if side == "left" else _centred(cell) for cell, side in padded)
            matrix.append(element("m:mr", *(element("m:e", *self._row(cell)) for cell in cells)))
        return matrix


def displayed(equation: Element, side: Side) -> Element:
    """The element for an equation that has its paragraph to itself."""
    return element("m:oMathPara", element("m:oMathParaPr", _option("jc", side)), equation)


def _option(name: str, value: object) -> Element:
    return element(f"m:{name}", val=value)


def _flat(box: Box) -> list[Box]:
    """The boxes of nested rows as one list, with spaces as characters."""
    match box:
        case BoxRow(items):
            return [part for item in items for part in _flat(item)]
        case Space(em):
            rest = em % 1
            spaces = _QUAD * int(em) + (_QUARTER * round(4 * rest) or _THIN * (rest > 0))
            return [Glyphs("text", _THIN if 0 < em < 0.25 else spaces)]
        case Glyphs("punctuation", text):  # as text, or Word would take 1,2 for one number
            return [Glyphs("text", text + _THIN)]
    return [box]


def _is_text(box: Box) -> bool:
    """Whether it is written as normal text."""
    if not isinstance(box, Glyphs) or box.text in _LIMITS or box.text == _NO_WIDTH:
        return False
    if box.role == "variable":
        return not box.text.isalpha()
    return box.role in ("text", "number", "function") and not _UPRIGHT_BY_ITSELF.fullmatch(box.text)


def _as_name(function: Box) -> Box:
    if isinstance(function, Script):
        return replace(function, base=_as_name(function.base))
    return replace(function, role="text") if isinstance(function, Glyphs) else function


def _with_operands(items: Sequence[Box]) -> list[Box]:
    """The items with an empty text for each missing operand, as before a leading `=`."""
    whole: list[Box] = []
    wants_operand = True
    for item in items:
        is_sign = isinstance(item, Glyphs) and item.role == "sign"
        whole += [_NOTHING, item] if wants_operand and is_infix(item) else [item]
        wants_operand = is_sign or is_infix(item)
    return [*whole, _NOTHING] if wants_operand else whole


def _with_texts_joined(items: Sequence[Box]) -> list[Box]:
    joined: list[Box] = []
    for is_text, group in groupby(items, lambda item: _is_text(item) and not is_function(item)):
        parts = list(group)
        text = "".join(part.text for part in parts if isinstance(part, Glyphs))
        joined += [Glyphs("text", text)] if is_text else parts
    return joined


def _take_term(items: list[Box]) -> Box:
    """Removes and returns what a sum or an integral applies to."""
    ends = (isinstance(item, Glyphs) and is_infix(item) and item.text not in "⋅×/" for item in items)
    length = next((at for at, is_end in enumerate(ends) if is_end), len(items))
    return BoxRow(tuple(items.pop(0) for _ in range(length)))


def _take_argument(items: list[Box]) -> Box:
    """Removes and returns a function's argument: one item, with its sign, its Δ or its degrees."""
    taken = [items.pop(0)]
    while items and not is_infix(items[0]):
        last = taken[-1]
        leads = is_function(last) or (isinstance(last, Glyphs) and (last.role == "sign" or last.text == "Δ"))
        if not leads and items[0] != Glyphs("text", "°"):
            break
        taken.append(items.pop(0))
    return BoxRow(tuple(taken))


def _centred(box: Box) -> Box:
    """The box, so that LibreOffice centres it even if it starts with normal text."""
    first = next(iter(_flat(box)), BoxRow())
    while isinstance(first, Script | Styled | Stack):
        inner = (
            first.base if isinstance(first, Script) else first.body if isinstance(first, Styled) else BoxRow()
        )
        first = next(iter(_flat(inner)), BoxRow())
    return BoxRow((Glyphs("text", _NO_WIDTH), box)) if _is_text(first) else box
