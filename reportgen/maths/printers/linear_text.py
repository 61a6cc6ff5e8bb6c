"""A tree on one line: in calculator syntax, or as an Excel formula."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import assert_never

from reportgen.maths.arithmetic import odd_root_sign
from reportgen.maths.constructs.cases import JOINTS
from reportgen.maths.fluids.properties import PROPERTIES
from reportgen.maths.functions import TABLE
from reportgen.maths.tree import (
    ZERO,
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
    Tagged,
)
from reportgen.maths.units.unit import DEGREE, Unit

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_EXCEL_ROUNDING = "1E-9"  # what is left of a double's digits in a clearance such as 40.025 - 40, and to spare


class _Calculator:
    pi = "pi"
    minus_binds_tightly = False

    def __init__(self, spell: Callable[[str], str]) -> None:
        self.spell = spell

    def measure(self, text: str, unit: Unit) -> tuple[str, int]:
        return f"{text} {unit.text}".strip(), _SUM if unit.text or text[0] == "-" else _ATOM

    def function(self, name: str, arguments: list[str]) -> str:
        if name == "vector":
            return f"({'; '.join(arguments)})"
        return f"{name}({', '.join(arguments)})"

    def comparison(self, sides: list[str], signs: tuple[str, ...]) -> str:
        return sides[0] + "".join(f" {sign} {side}" for sign, side in zip(signs, sides[1:], strict=True))

    def tagged(self, node: Tagged) -> str:
        if node.name == "column":
            return node.tags[0]
        arguments = [self.write(argument) for argument in node.arguments]
        if node.name == "compare":
            return self.comparison(arguments, node.tags)
        return self.function(node.name, [node.tags[0], *arguments])

    def numerical(self, node: Numerical) -> Expr:
        return node.method.written(node.arguments)

    def scaled(self, node: Scaled) -> tuple[str, int]:
        inner = self.write(node.arguments[0], _ATOM)
        return (
            (f"{inner}[{node.unit.text}]", _ATOM) if node.is_number else (f"{inner} {node.unit.text}", _SUM)
        )

    def power(self, base: Expr, exponent: Expr) -> tuple[str, int]:
        return f"{self.write(base, _ATOM)}^{self.write(exponent, _ATOM)}", _POWER

    def write(self, expr: Expr, at_least: int = _SUM) -> str:
        text, rank = self._ranked(expr)
        return text if rank >= at_least else f"({text})"

    def _ranked(self, expr: Expr) -> tuple[str, int]:
        """The expression's text, and the precedence of its outermost operation."""
        match expr:
            case Num(text):
                return text, _ATOM
            case Measure(text, unit):
                return self.measure(text, unit)
            case Sym(name):
                return "inf" if name == "∞" else self.spell(name), _ATOM
            case Pi():
                return self.pi, _ATOM
            case Neg(operand) | PlusMinus(operand):
                sign = "-" if isinstance(expr, Neg) else "±"
                return sign + self.write(operand, _ATOM if self.minus_binds_tightly else _PRODUCT), _SUM
            case Add(terms):
                return self.write(terms[0]) + "".join(map(self._later_term, terms[1:])), _SUM
            case Mul(factors):
                return "*".join(self.write(factor, _PRODUCT) for factor in factors), _PRODUCT
            case Div(top, bottom):
                return f"{self.write(top, _PRODUCT)}/{self.write(bottom, _POWER)}", _PRODUCT
            case Pow(base, exponent):
                return self.power(base, exponent)
            case Numerical():
                return self._ranked(self.numerical(expr))
            case Scaled():
                return self.scaled(expr)
            case Tagged():
                return self.tagged(expr), _ATOM
            case Call("at", (head, point, *_)):
                return f"{self.write(head)}({self.write(point)})", _ATOM
            case Call(name, arguments):
                return self.function(name, [self.write(argument) for argument in arguments]), _ATOM
        assert_never(expr)

    def _later_term(self, term: Expr) -> str:
        if isinstance(term, Neg | PlusMinus):
            return f" {'-' if isinstance(term, Neg) else '±'} {self.write(term.operand, _PRODUCT)}"
        return f" + {self.write(term, _PRODUCT)}"


class _Portable(_Calculator):
    """Writes only the syntax that other programs read too."""

    def measure(self, text: str, unit: Unit) -> tuple[str, int]:
        if unit == DEGREE:
            return f"{text}*pi/180", _PRODUCT
        in_si = f"{float(text) * unit.factor + float(unit.offset):.15g}"
        return in_si, _SUM if in_si[0] == "-" else _ATOM

    def tagged(self, node: Tagged) -> str:
        """A column or a fluid, with all that it takes to read it back."""
        arguments = [self.write(argument) for argument in node.arguments]
        if node.name == "column":
            return self.function(node.name, arguments)
        if node.name in PROPERTIES:
            letters = (PROPERTIES[kind].symbol for kind in node.tags[1:])
            return self.function(node.name, [node.tags[0], *map("{} = {}".format, letters, arguments)])
        return super().tagged(node)

    def numerical(self, node: Numerical) -> Expr:
        return node.method.stored(node.arguments)

    def scaled(self, node: Scaled) -> tuple[str, int]:
        """A conversion to or from a unit, for symbols in SI units."""
        text, rank = _converted(self.write(node.arguments[0], _POWER), node)
        return text.replace("PI()", self.pi), rank


class _Excel(_Calculator):
    pi = "PI()"
    minus_binds_tightly = True  # in Excel, -a^2 is (-a)^2

    def measure(self, text: str, unit: Unit) -> tuple[str, int]:
        return excel_to_si(text, unit), _SUM

    def scaled(self, node: Scaled) -> tuple[str, int]:
        return _converted(self.write(node.arguments[0], _POWER), node)

    def function(self, name: str, arguments: list[str]) -> str:
        if name == "if":
            *pairs, otherwise = arguments if len(arguments) % 2 else [*arguments, "NA()"]
            opened = (f"IF({test},{value}," for test, value in zip(pairs[::2], pairs[1::2], strict=True))
            return "".join(opened) + otherwise + ")" * (len(pairs) // 2)
        return TABLE[name].for_excel(arguments)

    def write(self, expr: Expr, at_least: int = _SUM) -> str:
        if isinstance(expr, Call) and expr.name in ("if", *JOINTS):
            # `integer(x)` is the distance from a whole number.
            expr = Call(expr.name, tuple(map(_as_comparison, expr.arguments)))
        return super().write(expr, at_least)

    def tagged(self, node: Tagged) -> str:
        if node.name != "compare":
            return super().tagged(node)
        tests = list(map(self._test, node.arguments, node.tags, node.arguments[1:]))
        return tests[0] if len(tests) == 1 else f"AND({','.join(tests)})"

    def _test(self, left: Expr, sign: str, right: Expr) -> str:
        """A comparison in which sides that differ only by rounding count as equal, as on the page."""
        gap = self.write(left if right == ZERO else Add((left, Neg(right))))
        # Where it matters, the sides are of one size. The terms of a sum may be far larger.
        magnitudes = [
            self.write(term) for side in (left, right) if isinstance(side, Add) for term in side.terms
        ]
        if not magnitudes and ZERO in (left, right):
            return f"{gap}{sign.replace('!=', '<>')}0"
        magnitudes = magnitudes or [min(self.write(left), self.write(right), key=len)]
        slack = f"{_EXCEL_ROUNDING}*({'+'.join(f'ABS({magnitude})' for magnitude in magnitudes)})"
        if sign in ("=", "!="):
            return f"ABS({gap}){'<=' if sign == '=' else '>'}{slack}"
        return f"{gap}{sign}{'-' if sign in ('<', '>=') else ''}{slack}"

    def power(self, base: Expr, exponent: Expr) -> tuple[str, int]:
        """A power, with an odd root of a negative base spelled out: Excel has no (-8)^(2/3)."""
        if not (sign := odd_root_sign(exponent)):
            return super().power(base, exponent)
        inside = self.write(base)
        magnitude = f"ABS({inside})^{self.write(exponent, _ATOM)}"
        return (magnitude, _POWER) if sign > 0 else (f"SIGN({inside})*{magnitude}", _PRODUCT)


def _converted(text: str, node: Scaled) -> tuple[str, int]:
    if node.unit.is_si:
        return text, _POWER
    return (
        (excel_from_si(text, node.unit), _PRODUCT) if node.is_number else (excel_to_si(text, node.unit), _SUM)
    )


def _as_comparison(part: Expr) -> Expr:
    is_whole = isinstance(part, Call) and part.name == "integer"
    return Tagged("compare", (part, Num("1e-9")), ("<",)) if is_whole else part


def calculator(
    maths: Expr | Relation, spellings: Mapping[str, str] | None = None, *, typed: bool = False
) -> str:
    """The tree in calculator syntax and SI units, or with its units if it is to be as `typed`."""
    writer = (_Calculator if typed else _Portable)(lambda name: (spellings or {}).get(name, name))
    if not isinstance(maths, Relation):
        return writer.write(maths)
    first, *rest = map(writer.write, maths.sides)
    return first + "".join(f" {sign} {side}" for sign, side in zip(maths.signs, rest, strict=True))


def excel(expr: Expr, cells: Mapping[str, str]) -> str:
    """A formula, without its `=`, over the cells that hold the symbols' SI values."""
    return _Excel(cells.__getitem__).write(expr)


def excel_to_si(cell: str, unit: Unit) -> str:
    text = cell + _scaling(unit.scale, unit.pi_power)
    return f"{text}+{float(unit.offset):.15g}" if unit.offset else text


def excel_from_si(cell: str, unit: Unit) -> str:
    text = f"({cell}-{float(unit.offset):.15g})" if unit.offset else cell
    return text + _scaling(1 / unit.scale, -unit.pi_power)


def _scaling(scale: Fraction, pi_power: int) -> str:
    if max(scale.numerator, scale.denominator) > 10**12:
        text = f"*{float(scale):.15g}"
    else:
        text = f"*{scale.numerator}" if scale.numerator != 1 else ""
        text += f"/{scale.denominator}" if scale.denominator != 1 else ""
    return ("*PI()" if pi_power > 0 else "/PI()") * abs(pi_power) + text
