"""Vectors and complex numbers as boxes."""

from collections.abc import Iterable, Sequence
from typing import Protocol

from reportgen.maths.boxes import THIN, Box, BoxRow, Fence, Glyphs, Grid, Script, Stack, row
from reportgen.maths.numbers import Style
from reportgen.maths.tree import Add, Call, Div, Expr, Measure, Mul, Neg
from reportgen.maths.units.unit import PURE, Unit

IMAGINARY_UNIT = Glyphs("text", "j")
_SIGNS = {"dot": Glyphs("operator", "⋅"), "cross": Glyphs("operator", "×")}
_WORDS = {"real": "Re", "imag": "Im", "arg": "arg"}


def needs_brackets(expr: Expr) -> bool:
    """Whether, as a factor, it would run into its neighbours."""
    return isinstance(expr, Call) and (expr.name in (*_SIGNS, "polar") or is_bare_sum(expr))


def is_bare_sum(expr: Expr) -> bool:
    """Whether it prints as a + jb, without the brackets that a unit brings."""
    if not isinstance(expr, Call) or expr.name != "complex" or _is_nought(expr.arguments[0]):
        return False
    return not all(isinstance(part, Measure) and part.unit.parts for part in expr.arguments)


def _is_nought(part: Expr) -> bool:
    """Whether it is a real part that a page leaves out, as in j4 Ω."""
    return isinstance(part, Measure) and part.text == "0"


def determinant(rows: Iterable[Iterable[Box]]) -> Box:
    return Fence(Grid(tuple(map(tuple, rows))), "|", "|")


class ExpressionLayout(Protocol):
    """What lays out the parts of a vector or a complex number: `layout.Layout`."""

    style: Style
    inline: bool

    def box(self, maths: Expr, /) -> Box: ...

    def after_number(self, unit: Unit, /) -> Box: ...


def compound_box(layout: ExpressionLayout, call: Call) -> Box:
    """The box of a function of vectors or complex numbers."""
    name, arguments, first = call.name, call.arguments, call.arguments[0]
    if name in _SIGNS:
        return row(_operand(layout, first), _SIGNS[name], _operand(layout, arguments[1]))
    if name in _WORDS:
        return row(Glyphs("function", _WORDS[name]), Fence(layout.box(first)))
    if name == "norm":
        return Fence(layout.box(first), "|", "|")
    if name == "unit":
        length = Fence(layout.box(first), "|", "|")
        if layout.inline:
            return row(_operand(layout, first), Glyphs("text", "/"), length)
        return Stack(layout.box(first), length)
    if name == "conj":
        base = Fence(layout.box(first)) if first.children else layout.box(first)
        return Script(base, above=Glyphs("text", "∗"))
    if name == "polar":
        return _polar(layout, *arguments)
    bare, unit = _without_common_unit(layout, arguments)
    if name == "complex":
        number = _rectangular(layout, *bare)
        return row(Fence(number) if unit != BoxRow() and not _is_nought(first) else number, unit)
    if layout.inline:
        comma = Glyphs("punctuation", layout.style.separator)
        return row(Fence(row(*[box for part in bare for box in (comma, layout.box(part))][1:])), unit)
    return row(Fence(Grid(tuple((layout.box(part),) for part in bare))), unit)


def _operand(layout: ExpressionLayout, expr: Expr) -> Box:
    is_open = isinstance(expr, Add | Neg | Mul) or (layout.inline and isinstance(expr, Div))
    return Fence(layout.box(expr)) if is_open or needs_brackets(expr) else layout.box(expr)


def _without_common_unit(layout: ExpressionLayout, parts: Sequence[Expr]) -> tuple[Sequence[Expr], Box]:
    measures = [part for part in parts if isinstance(part, Measure)]
    if len(measures) < len(parts) or len({part.unit for part in measures}) > 1:
        return parts, BoxRow()
    return [Measure(part.text, PURE) for part in measures], layout.after_number(measures[0].unit)


def _polar(layout: ExpressionLayout, magnitude: Expr, angle: Expr) -> Box:
    (bare,), unit = _without_common_unit(layout, [magnitude])
    turned = Fence(layout.box(angle)) if isinstance(angle, Add | Mul | Div) else layout.box(angle)
    # Nested, so that no line breaks inside the number.
    return BoxRow((row(_operand(layout, bare), Glyphs("text", "∠"), turned, unit),))


def _rectangular(layout: ExpressionLayout, real: Expr, imaginary: Expr) -> Box:
    """The box of a complex number as a + jb."""
    sign = "+"
    if isinstance(imaginary, Neg):
        sign, imaginary = "−", imaginary.operand
    elif isinstance(imaginary, Measure) and imaginary.text.startswith("-"):
        sign, imaginary = "−", Measure(imaginary.text[1:], imaginary.unit)
    magnitude = Fence(layout.box(imaginary)) if isinstance(imaginary, Add) else layout.box(imaginary)
    if _is_nought(real) and sign == "+":
        return row(IMAGINARY_UNIT, THIN, magnitude)
    return row(layout.box(real), Glyphs("operator", sign), IMAGINARY_UNIT, THIN, magnitude)
