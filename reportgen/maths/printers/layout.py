"""A tree to boxes. Every bracket, dot and fraction bar is decided here, once for all outputs."""

from collections.abc import Mapping
from fractions import Fraction
from functools import lru_cache
from typing import assert_never

from reportgen.maths import symbols
from reportgen.maths.algebra import rational
from reportgen.maths.boxes import THIN, Box, BoxRow, Fence, Glyphs, Radical, Script, Space, Stack, Styled, row
from reportgen.maths.calculus import NOTATION
from reportgen.maths.constructs.columns import Computed
from reportgen.maths.function_values import function_value
from reportgen.maths.functions import TABLE
from reportgen.maths.numbers import Style, written
from reportgen.maths.printers.calculus_layout import calculus_box
from reportgen.maths.printers.compound_layout import compound_box, is_bare_sum, needs_brackets
from reportgen.maths.printers.construct_layout import construct_box
from reportgen.maths.tree import (
    Add,
    Call,
    Div,
    Expr,
    Measure,
    Mul,
    Neg,
    Num,
    Numerical,
    Pi,
    PlusMinus,
    Pow,
    Relation,
    Scaled,
    Sym,
    leaves,
    walk,
)
from reportgen.maths.units.unit import DEGREE, Unit

DOT, MINUS, SLASH = Glyphs("operator", "⋅"), Glyphs("sign", "−"), Glyphs("text", "/")
_RELATIONS = {"<=": "≤", ">=": "≥", "!=": "≠"}


def relation_sign(sign: str) -> Glyphs:
    return Glyphs("relation", _RELATIONS.get(sign, sign))


@lru_cache(maxsize=1024)
def symbol_box(name: str) -> Box:
    """The box of a symbol, with its Greek letters, dots, subscript and primes."""
    if "(" in name:
        return Layout(Style()).box(Sym(name))
    shape = symbols.shape(name)
    base: Box = Glyphs("variable", shape.letters)
    if shape.dots:
        base = Styled("dot" if shape.dots == 1 else "ddot", base)
    is_letter = len(shape.subscript) == 1 and shape.subscript.isalpha()
    below = Glyphs("variable" if is_letter else "text", shape.subscript) if shape.subscript else None
    above = Glyphs("text", "′" * shape.primes) if shape.primes else None
    box = Script(base, below, above) if below or above else base
    return row(Glyphs("text", "Δ"), box) if shape.delta else box


class Layout:
    """Lays out trees in one language. With `inline`, fractions take a slash.

    `faces` are for symbols that print otherwise than their names say, such as a vector with its arrow.
    """

    def __init__(self, style: Style, *, inline: bool = False, faces: Mapping[str, Box] | None = None) -> None:
        self.style = style
        self.inline = inline
        self.faces = faces or {}

    def box(self, maths: Expr | Relation) -> Box:
        return self._laid_out(maths) if self.faces else _plain_box(maths, self.style, self.inline)

    def _laid_out(self, maths: Expr | Relation) -> Box:
        """The box of an expression or a relation, by the kind of its top node."""
        match maths:
            case Relation(sides, signs):
                later = (
                    row(relation_sign(s), self.box(side)) for s, side in zip(signs, sides[1:], strict=True)
                )
                return row(self.box(sides[0]), *later)
            case Num(text):
                return self.number(text)
            case Computed():
                return self.box(maths.shown)
            case Measure(text, unit):
                return row(self.number(text), self.after_number(unit))
            case Sym(name):
                return self._symbol(name)
            case Pi():
                return Glyphs("variable", "π")
            case Neg(Measure("0") as zero):
                return self.box(zero)
            case Neg(operand) | PlusMinus(operand):
                return row(MINUS if isinstance(maths, Neg) else Glyphs("sign", "±"), self._term(operand))
            case Add(terms):
                return self._sum(*terms)
            case Mul(factors):
                return self._product(factors)
            case Div(Div(top, first), second):
                return self.box(Div(top, Mul((*_flat(first), *_flat(second)))))
            case Div(top, bottom):
                return self._fraction(top, bottom)
            case Pow(base, exponent):
                return self._power(base, exponent)
            case Call():
                return self._call(maths)
        assert_never(maths)

    def _symbol(self, name: str) -> Box:
        return self.box(function_value(name)) if "(" in name else self.faces.get(name) or symbol_box(name)

    def _sum(self, first: Expr, *rest: Expr) -> Box:
        opening = self._term(first) if isinstance(first, Add | Measure) else self.box(first)
        return row(opening, *map(self._later_term, rest))

    def _call(self, node: Call) -> Box:
        """The box of a call: in the notation of calculus, of a construct, or of a plain function."""
        if isinstance(node, Scaled):
            return self._scaled(node)
        if isinstance(node, Numerical):
            return self.box(node.method.written(node.arguments))
        if node.name in NOTATION:
            return calculus_box(node, self.box, self._in_line)
        return construct_box(node, self.box, self.style) or self._function(node)

    def _in_line(self, maths: Expr | Relation) -> Box:
        return Layout(self.style, inline=True, faces=self.faces).box(maths)

    def number(self, text: str) -> Box:
        """The box of a number, with the language's decimal mark and any power of ten."""
        mantissa, exponent = written(text.lstrip("-"), self.style)
        parts: list[Box] = [MINUS] if text.startswith("-") else []
        parts.append(Glyphs("number", mantissa))
        if exponent:
            times = DOT if self.style.decimal_mark == "," else Glyphs("operator", "×")
            parts += [times, Script(Glyphs("number", "10"), above=Glyphs("number", exponent))]
        return BoxRow((BoxRow(tuple(parts)),))  # nested, so that no line breaks inside a number

    def after_number(self, unit: Unit) -> Box:
        """The unit with the space before it, which a degree sign does not take."""
        if not unit.parts:
            return BoxRow()
        return self.unit(unit) if unit.parts == DEGREE.parts else row(Space(0.22), self.unit(unit))

    def unit(self, unit: Unit) -> Box:
        return _unit_box(unit, self.style)

    def _unit(self, unit: Unit) -> Box:
        """The box of a unit, with a slash if it was typed with one."""
        above = [part for part in unit.parts if part[1] > 0]
        below = [(label, -power) for label, power in unit.parts if power < 0]
        if not above or not below or "/" not in unit.text:
            return self._unit_product(list(unit.parts))
        divisor = self._unit_product(below)
        if len(below) > 1:
            divisor = row(Glyphs("text", "("), divisor, Glyphs("text", ")"))
        return row(self._unit_product(above), SLASH, divisor)

    def _unit_product(self, parts: list[tuple[str, Fraction]]) -> Box:
        boxes: list[Box] = []
        for label, power in parts:
            name = Glyphs("text", self.style.units.get(label, label))
            raised = Script(name, above=Glyphs("number", str(power).replace("-", "−")))
            boxes += [Glyphs("text", "·"), name if power == 1 else raised]
        return row(*boxes[1:])

    def _scaled(self, node: Scaled) -> Box:
        """The box of a number with its unit in brackets below it, or of a quantity with it after."""
        inner = node.arguments[0]
        box = self.box(inner)
        if not node.is_number:
            is_bare = isinstance(inner, Num | Measure | Div) and not _is_signed(inner) and not self.inline
            return row(box if is_bare else Fence(box), self.after_number(node.unit))
        below = row(Glyphs("text", "["), self.unit(node.unit), Glyphs("text", "]"))
        *prefix, last = row(box).items if isinstance(inner, Sym) else [Fence(box)]
        if isinstance(last, Script):
            return row(
                *prefix, Script(last.base, row(last.below, below) if last.below else below, last.above)
            )
        return row(*prefix, Script(last, below))

    def _term(self, expr: Expr) -> Box:
        is_sum = isinstance(expr, Add) or is_bare_sum(expr)
        return Fence(self.box(expr)) if is_sum or _is_signed(expr) else self.box(expr)

    def _later_term(self, term: Expr) -> Box:
        if isinstance(term, Neg | PlusMinus):
            return row(Glyphs("operator", "−" if isinstance(term, Neg) else "±"), self._term(term.operand))
        return row(Glyphs("operator", "+"), self._term(term))

    def _product(self, factors: tuple[Expr, ...]) -> Box:
        """The box of a product, with the brackets and the signs that its factors need."""
        numeric = any(isinstance(node, Measure) for node in map(_base, walk(*factors)) if not _is_angle(node))
        numeric = numeric or not any(isinstance(node, Sym) for node in walk(*factors))
        boxes: list[Box] = []
        for before, factor in zip((None, *factors), factors, strict=False):
            if before is not None:
                boxes.append(self._between(before, factor, numeric))
            bracketed = isinstance(factor, Mul) or (self.inline and isinstance(factor, Div))
            bracketed |= needs_brackets(factor) or (isinstance(factor, Scaled) and not factor.is_number)
            boxes.append(Fence(self.box(factor)) if bracketed else self._term(factor))
        return row(*boxes)

    def _between(self, before: Expr, after: Expr, numeric: bool) -> Box:
        """What stands between two factors: a dot, a thin space or nothing."""
        if isinstance(before, Num) and "e" not in before.text and isinstance(_base(after), Pi):
            return BoxRow()
        if isinstance(after, Call) and after.name == "differential":
            return THIN
        if numeric or _needs_dot(before, after):
            return DOT
        if any(
            isinstance(s, Sym) and isinstance(self.faces.get(s.name), Styled | Script)
            for s in (before, after)
        ):
            return THIN  # or their arrows and lines would run together
        is_word = any(
            isinstance(s, Sym) and len(symbols.shape(s.name.partition("(")[0]).letters) > 1
            for s in map(_base, (before, after))
        )
        return (
            THIN
            if is_word or (isinstance(before, Call) and TABLE[before.name].layout is Radical)
            else BoxRow()
        )

    def _fraction(self, top: Expr, bottom: Expr) -> Box:
        if not self.inline:
            return Stack(self.box(top), self.box(bottom))
        has_unit = (isinstance(bottom, Measure) and bool(bottom.unit.parts)) or needs_brackets(bottom)
        divisor = Fence(self.box(bottom)) if isinstance(bottom, Mul | Div) or has_unit else self._term(bottom)
        has_unit = isinstance(top, Measure) and bool(top.unit.parts)
        return row(Fence(self.box(top)) if has_unit else self._term(top), SLASH, divisor)

    def _power(self, base: Expr, exponent: Expr) -> Box:
        """The box of a power or a root. A sine's exponent stands at its name."""
        if index := _root_index(exponent):
            return Radical(self.box(base), Glyphs("number", str(index)))
        above = self._in_line(exponent)
        if isinstance(base, Call) and TABLE[base.name].takes_angle and isinstance(exponent, Num):
            return self._function(base, above)
        box = self.box(base)
        if isinstance(base, Sym) or (isinstance(base, Scaled) and base.is_number):
            *prefix, letter = row(box).items
            if isinstance(letter, Script) and letter.above is None:
                return row(*prefix, Script(letter.base, letter.below, above))
            plain = not isinstance(letter, Script) and not prefix
        elif isinstance(base, Num | Measure):
            plain = not set("e-") & set(base.text) and not (isinstance(base, Measure) and base.unit.parts)
        else:
            plain = isinstance(base, Pi) or (
                isinstance(base, Call) and base.name in ("at", "ceil", "floor", "abs", "norm", "macaulay")
            )
        return Script(box if plain else Fence(box), above=above)

    def _function(self, call: Call, above: Box | None = None) -> Box:
        """The box of a function with its arguments. `above` is an exponent at its name."""
        function, first = TABLE[call.name], call.arguments[0]
        if function.is_compound:
            return compound_box(self, call)
        if callable(function.layout):
            return function.layout(self.box(first))
        if function.layout == "exponential" and len(leaves(first)) <= 7:
            return Script(Glyphs("text", "e"), above=self._in_line(first))
        name = function.label or Glyphs("function", self.style.functions.get(call.name, call.name))
        if above is not None:
            name = Script(name, above=above)
        if _is_bare_function(call):
            return row(name, self.box(first))
        comma = Glyphs("punctuation", self.style.separator)
        inside = [box for argument in call.arguments for box in (comma, self.box(argument))]
        return row(name, Fence(row(*inside[1:])))


@lru_cache(maxsize=8192)
def _plain_box(maths: Expr | Relation, style: Style, inline: bool) -> Box:
    """The box of a tree, cached, since variants share most of their formulas."""
    return Layout(style, inline=inline)._laid_out(maths)


@lru_cache(maxsize=512)
def _unit_box(unit: Unit, style: Style) -> Box:
    return Layout(style)._unit(unit)


def _needs_dot(before: Expr, after: Expr) -> bool:
    """Whether two factors would be misread if they stood side by side."""
    opens_with_digit = isinstance(_base(after), Num | Measure)
    # A root's index would read as the power of what stands before it.
    opens_with_digit |= isinstance(after, Pow) and _root_index(after.exponent) is not None
    mixed_number = isinstance(after, Div) and isinstance(before, Num | Div)
    open_ended = _is_bare_function(before) and not _is_word_function(after)
    has_exponent = isinstance(before, Num) and "e" in before.text
    return opens_with_digit or mixed_number or open_ended or has_exponent


def _flat(expr: Expr) -> tuple[Expr, ...]:
    return expr.factors if isinstance(expr, Mul) else (expr,)


def _root_index(exponent: Expr) -> int | None:
    root = rational(exponent)
    is_root = isinstance(exponent, Div) and root and root.numerator == 1 and 2 < root.denominator < 10
    return root.denominator if root and is_root else None


def _base(expr: Expr) -> Expr:
    return expr.base if isinstance(expr, Pow) else expr


def _is_angle(expr: Expr) -> bool:
    return isinstance(expr, Measure) and expr.unit.parts == DEGREE.parts


def _is_signed(expr: Expr) -> bool:
    return isinstance(expr, Neg | PlusMinus) or (isinstance(expr, Measure) and expr.text.startswith("-"))


def _is_word_function(expr: Expr) -> bool:
    return isinstance(base := _base(expr), Call) and TABLE[base.name].layout == "bare"


def _is_bare_function(expr: Expr) -> bool:
    """Whether it prints as `sin x`, without brackets."""
    call = _base(expr)
    if not isinstance(call, Call) or not _is_word_function(call) or len(call.arguments) > 1:
        return False
    argument = call.arguments[0]
    return isinstance(argument, Sym) or (_is_angle(argument) and not _is_signed(argument))
