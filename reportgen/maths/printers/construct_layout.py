"""Boxes for cases, rounding, tables and fluids."""

from collections.abc import Callable

from reportgen.maths.algebra import add, number, product
from reportgen.maths.boxes import Box, Fence, Glyphs, Grid, Script, Space, row
from reportgen.maths.constructs.cases import JOINTS, Case, cases_of
from reportgen.maths.constructs.columns import by_name, is_column, uses_table
from reportgen.maths.fluids.properties import PROPERTIES, is_fluid
from reportgen.maths.numbers import Style
from reportgen.maths.symbols import stem
from reportgen.maths.tree import ONE, ZERO, Call, Expr, Pow, Relation, Sym, Tagged, call, equality, names

Lay = Callable[[Expr | Relation], Box]

_FENCES = {"ceil": "⌈⌉", "floor": "⌊⌋"}
_GAP = Space(0.35)


def construct_box(node: Call, lay: Lay, style: Style) -> Box | None:
    """The box of a case, rounding, table or fluid. None if it is printed like any function."""
    if node.name in _FENCES and len(node.arguments) == 1:
        return Fence(lay(node.arguments[0]), *_FENCES[node.name])
    if node.name == "if":
        return Fence(Grid(tuple(_case(case, lay, style) for case in cases_of(node))), "{", "")
    if node.name in JOINTS:
        return _joined(node, lay, style)
    if isinstance(node, Tagged) and node.name == "compare":
        return lay(Relation(node.arguments, node.tags))
    if (is_column(node) or uses_table(node)) and (typed := by_name(node)) != node:
        return lay(typed)
    if node.name == "polymax":
        return _largest_of_polynomial(node, lay, style)
    if node.name == "sum":
        return row(Glyphs("text", "∑"), Fence(lay(node.arguments[0])))
    return _fluid(node, lay, style) if is_fluid(node) else None


def word(name: str, style: Style) -> Box:
    return Glyphs("text", style.functions.get(name, name))


def _case(case: Case, lay: Lay, style: Style) -> tuple[Box, Box]:
    when = row(word("if", style), _GAP, lay(case.condition)) if case.condition else word("otherwise", style)
    return lay(case.value), when


def _largest_of_polynomial(node: Call, lay: Lay, style: Style) -> Box:
    """The box of `polymax`, written out as the maximum of a polynomial's absolute value."""
    name = "xi"
    while name in names(node):
        name += "'"
    share = Sym(name)
    powers: list[Expr] = [ONE, share, *(Pow(share, number(power)) for power in range(2, len(node.arguments)))]
    terms = [product(pair) for pair in zip(node.arguments, powers, strict=True) if pair[0] != ZERO]
    bounds = lay(Relation((ZERO, share, ONE), ("<=", "<=")))
    return row(Script(word("max", style), bounds), _GAP, lay(call("abs", add(terms))))


def _joined(node: Call, lay: Lay, style: Style) -> Box:
    """The box of conditions joined by "and" or "or", or of one under "not"."""
    if node.name == "not":
        return row(word("not", style), _GAP, Fence(lay(node.arguments[0])))
    parts = [
        Fence(lay(part)) if isinstance(part, Call) and part.name in ("and", "or") else lay(part)
        for part in node.arguments
    ]
    return row(*[box for part in parts for box in (_GAP, word(node.name, style), _GAP, part)][3:])


def _fluid(node: Tagged, lay: Lay, style: Style) -> Box:
    """The box h(water, p₁, x = 1), with each argument named unless its letter says what it is."""
    fluid, *kinds = node.tags
    parts = [word(fluid, style)]
    for kind, argument in zip(kinds, node.arguments, strict=True):
        symbol = PROPERTIES[kind].symbol if kind else ""
        is_plain = not kind or (isinstance(argument, Sym) and stem(argument.name).lower() == symbol.lower())
        parts += [
            Glyphs("punctuation", style.separator),
            lay(argument if is_plain else equality(Sym(symbol), argument)),
        ]
    return row(lay(Sym(PROPERTIES[node.name].symbol)), Fence(row(*parts)))
