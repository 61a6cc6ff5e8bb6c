"""The value of a tree: precisely for what is printed, and on numpy arrays for searching.

Precise values have 60 digits. A float would lose 1 - sqrt(1 - v^2/c^2) at everyday speeds, and
could not tell it from 0.3 - 0.1 - 0.2, which must print as 0.
"""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from typing import Any

import mpmath

from reportgen.maths.tree import (
    TRIGONOMETRIC,
    Add,
    Call,
    Div,
    Expr,
    Measure,
    Mul,
    Neg,
    Num,
    Pi,
    PlusMinus,
    Pow,
    Relation,
    Sym,
    children,
)
from reportgen.maths.units.unit import Unit

Real = Any  # an mpmath number, which has no type stubs
Values = Mapping[str, Real]

mp = mpmath.MPContext()
mp.dps = 60
EXACT_NOISE = 1e-40
FLOAT_NOISE = 1e-13  # for givens that Excel has computed, such as =1/3
_LARGEST = mp.mpf(1e300)


class Undefined(ArithmeticError):
    """An expression has no real value. `reason` is `zero`, `real` or `overflow`."""

    def __init__(self, reason: str, part: Expr) -> None:
        super().__init__(reason, part)
        self.reason = reason
        self.part = part


def real(number: Fraction | float | str) -> Real:
    return mp.mpf(number.numerator) / number.denominator if isinstance(number, Fraction) else mp.mpf(number)


@lru_cache(maxsize=4096)
def _decimal(text: str) -> Real:
    return mp.mpf(text)


@lru_cache(maxsize=1024)
def _conversion(unit: Unit) -> tuple[Real, Real]:
    return real(unit.scale) * mp.pi**unit.pi_power, real(unit.offset)


def to_si(amount: Real, unit: Unit) -> Real:
    factor, offset = _conversion(unit)
    return amount * factor + offset


def from_si(value: Real, unit: Unit) -> float:
    factor, offset = _conversion(unit)
    if offset and abs(value - offset) < FLOAT_NOISE * abs(value):
        return 0.0
    return float((value - offset) / factor)


class Arithmetic:
    """Precise evaluation. A sum smaller than `noise` times its largest term is 0."""

    def __init__(self, noise: float = EXACT_NOISE, *, allow_complex: bool = False) -> None:
        self.noise = noise
        self.allow_complex = allow_complex

    def value(self, expr: Expr, values: Values) -> Real:
        match expr:
            case Sym(name):
                return values[name]
            case Num(text):
                return _decimal(text)
            case Measure(text, unit):
                return to_si(_decimal(text), unit)
            case Pi():
                return +mp.pi
        try:
            result = self._apply(expr, [self.value(child, values) for child in children(expr)])
        except ZeroDivisionError:
            raise Undefined("zero", expr) from None
        if isinstance(result, mp.mpc) and not self.allow_complex:
            raise Undefined("real", expr)
        if not mp.isfinite(result):
            raise Undefined("real", expr)
        if abs(result) > _LARGEST:
            raise Undefined("overflow", expr)
        return result

    def _apply(self, expr: Expr, operands: list[Real]) -> Real:
        match expr:
            case Add():
                total = mp.fsum(operands)
                return mp.zero if abs(total) <= self.noise * max(map(abs, operands)) else total
            case Neg():
                return -operands[0]
            case Mul():
                return mp.fprod(operands)
            case Div():
                return operands[0] / operands[1]
            case Pow():
                return self._power(expr, *operands)
            case Call():
                return self._function(expr, operands)
        return operands[0]

    def _power(self, expr: Expr, base: Real, exponent: Real) -> Real:
        if base and exponent == 2:  # the commonest power needs no logarithm
            return base * base
        if not base and mp.re(exponent) < 0:
            raise ZeroDivisionError
        if base and abs(exponent * mp.log(abs(base))) > 1e5:
            if mp.re(exponent * mp.log(abs(base))) > 0:
                raise Undefined("overflow", expr)
            return mp.zero
        if abs(exponent - mp.nint(exponent)) < EXACT_NOISE:
            exponent = mp.nint(exponent)
        elif not self.allow_complex and base < 0 and _is_odd(1 / exponent):
            return -((-base) ** exponent)  # the real cube root, as Excel has it
        return base**exponent

    def _function(self, expr: Call, operands: list[Real]) -> Real:
        name, x = expr.name, operands[0]
        if name in ("min", "max"):
            return (min if name == "min" else max)(operands, key=mp.re)
        if name in TRIGONOMETRIC:
            sine, cosine = (mp.zero if abs(y) <= self.noise * abs(x) else y for y in (mp.sin(x), mp.cos(x)))
            top = {"sin": sine, "cos": cosine, "tan": sine, "cot": cosine}.get(name, mp.one)
            return top / {"tan": cosine, "sec": cosine, "cot": sine, "csc": sine}.get(name, 1)
        if name in ("asin", "acos", "acosh", "ln", "log10") and abs(abs(x) - 1) <= self.noise:
            x = mp.sign(x)
        if name in ("exp", "sinh", "cosh") and abs(x) > 1e5:
            if name == "exp" and mp.re(x) < 0:
                return mp.zero
            raise Undefined("overflow", expr)
        if name == "atan2":
            return mp.atan2(mp.re(x), mp.re(operands[1]))
        if name == "acot":
            return mp.pi / 2 - mp.atan(x)
        return abs(x) if name == "abs" else getattr(mp, name)(x)

    def magnitude(self, expr: Expr, values: Values) -> Real:
        """The size of the largest term once brackets are multiplied out: the yardstick for a miss."""
        match expr:
            case Add() | Neg() | PlusMinus():
                return max(self.magnitude(child, values) for child in children(expr))
            case Mul(factors):
                return mp.fprod(self.magnitude(factor, values) for factor in factors)
            case Div(top, bottom) if divisor := self.value(bottom, values):
                return self.magnitude(top, values) / abs(divisor)
        return abs(self.value(expr, values))

    def agree(self, left: Expr, right: Expr, values: Values, tolerance: float = 1e-9) -> bool:
        miss = abs(self.value(left, values) - self.value(right, values))
        return bool(miss <= tolerance * max(self.magnitude(left, values), self.magnitude(right, values)))

    def holds(self, condition: Relation, values: Values) -> bool:
        first = condition.sides[0]
        if isinstance(first, Call) and first.name == "integer":
            number = self.value(first.arguments[0], values)
            return bool(abs(number - mp.nint(number)) <= 1e-9)
        sides = condition.sides
        return all(
            _COMPARISONS[sign](self.value(Add((left, Neg(right))), values), 0)
            for left, sign, right in zip(sides, condition.signs, sides[1:], strict=False)
        )


_COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "!=": operator.ne,
}


def _is_odd(number: Real) -> bool:
    return bool(abs(number - mp.nint(number)) < 1e-12 and int(mp.nint(number)) % 2)


def vectorised(expr: Expr) -> Callable[[Mapping[str, Any]], Any]:
    """Compile a tree to a function of numpy values, which gives NaN where there is no real value."""
    import numpy as np

    if isinstance(expr, Sym):
        return operator.itemgetter(expr.name)
    parts = [vectorised(child) for child in children(expr)]
    if not parts:
        constant = np.float64(Arithmetic().value(expr, {}))
        return lambda values: constant

    def power(base: Any, exponent: Any) -> Any:
        odd_root = (base < 0) & (np.abs(np.mod(1 / exponent, 2) - 1) < 1e-12)
        return np.where(odd_root, -(np.abs(base) ** exponent), base**exponent)

    functions: dict[object, Callable[..., Any]] = {
        Add: lambda *terms: reduce(operator.add, terms),
        Mul: lambda *factors: reduce(operator.mul, factors),
        Neg: operator.neg,
        Div: operator.truediv,
        Pow: operator.pow if isinstance(expr, Pow) and _is_whole(expr.exponent) else power,
        "ln": np.log,
        "cot": lambda x: 1 / np.tan(x),
        "sec": lambda x: 1 / np.cos(x),
        "csc": lambda x: 1 / np.sin(x),
        "coth": lambda x: 1 / np.tanh(x),
        "acot": lambda x: np.pi / 2 - np.arctan(x),
        "min": lambda *xs: reduce(np.minimum, xs),
        "max": lambda *xs: reduce(np.maximum, xs),
    }
    kind = expr.name if isinstance(expr, Call) else type(expr)
    function = functions.get(kind) or getattr(np, str(kind))
    return lambda values: function(*[part(values) for part in parts])


def _is_whole(expr: Expr) -> bool:
    return isinstance(expr, Num) and expr.value.denominator == 1
