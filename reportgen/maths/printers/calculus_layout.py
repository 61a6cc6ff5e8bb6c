"""Functions, derivatives and integrals as boxes."""

from collections.abc import Callable

from reportgen.maths.boxes import THIN, Box, BoxRow, Fence, Glyphs, Script, Stack, row
from reportgen.maths.calculus import INFINITY
from reportgen.maths.tree import ONE, Add, Call, Div, Expr, Neg, Sym

_D = Glyphs("text", "d")
_ENDLESS: dict[Expr, Box] = {INFINITY: Glyphs("text", "∞"), Neg(INFINITY): Glyphs("text", "−∞")}
Draw = Callable[[Expr], Box]


def calculus_box(node: Call, draw: Draw, small: Draw) -> Box:
    """The box of a function value, derivative or integral. `small` lays out limits and arguments."""
    first, *rest = node.arguments
    if node.name == "at":
        return BoxRow((row(draw(first), Fence(small(rest[0]))),))  # nested, so that no line breaks inside
    if node.name == "differential":
        return row(_D, draw(first))
    if node.name == "diff":
        return _derivative(first, rest[0], draw(rest[1]) if rest[1:] else None, draw)
    variable, *ends = rest
    limits = [_ENDLESS.get(end) or small(end) for end in ends]
    if node.name == "between":
        return Script(Fence(draw(first), "[", "]"), *limits)
    sign = Script(Glyphs("text", "∫"), *limits) if limits else Glyphs("text", "∫")
    differential = row(_D, draw(variable))
    if isinstance(first, Div) and first.top == ONE:
        return row(sign, Stack(differential, draw(first.bottom)))
    body = Fence(draw(first)) if isinstance(first, Add | Neg) else draw(first)
    return row(sign, differential) if first == ONE else row(sign, body, THIN, differential)


def _derivative(body: Expr, variable: Expr, order: Box | None, draw: Draw) -> Box:
    top = Script(_D, above=order) if order else _D
    bottom = row(_D, Script(draw(variable), above=order) if order else draw(variable))
    if isinstance(body, Sym) or (isinstance(body, Call) and body.name == "at"):
        return Stack(row(top, draw(body)), bottom)
    return row(Stack(top, bottom), Fence(draw(body)))
