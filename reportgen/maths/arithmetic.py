"""The value of a tree: precisely for what is printed, and on numpy arrays for searching.

Precise values have 60 digits. A float would lose 1 - sqrt(1 - v^2/c^2) at everyday speeds, and
could not tell it from 0.3 - 0.1 - 0.2, which must print as 0.
"""

import operator
from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import lru_cache, partial, reduce
from typing import Any, assert_never

from reportgen.faults import InputError, Message, say
from reportgen.maths.constructs.evaluation import CONSTRUCTS, construct_on_arrays, construct_value
from reportgen.maths.fluids.properties import has_fluid
from reportgen.maths.functions import TABLE
from reportgen.maths.functions import Real as Real
from reportgen.maths.functions import mp as mp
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
    Scaled,
    Sym,
    children,
)
from reportgen.maths.units.unit import Unit

Values = Mapping[str, Real]

EXACT_NOISE = 1e-40
FLOAT_NOISE = 1e-13  # for givens that Excel has computed, such as =1/3
_FLUID_NOISE = 1e-6  # CoolProp finds a state by iteration
_LARGEST = mp.mpf(1e300)
_CONSTANTS = (Num, Measure, Pi)
_MODERATE_BITS = 900
_KEPT_BITS = 8  # a sum that has lost fewer than these to cancellation is no noise
_TIGHTEST = mp.mpf(1e-30)  # far below any tolerance, however much cancels in a sum


class Undefined(ArithmeticError):
    """An expression has no real value. `reason` is `zero`, `real` or `overflow`."""

    def __init__(self, reason: str, part: Expr) -> None:
        super().__init__(reason, part)
        self.reason = reason
        self.part = part


class OutOfRange(Undefined):
    """No case holds, a value is beyond a table or a fluid, or numerics fail. The message says which."""

    def __init__(self, part: Expr, message: Message | None = None) -> None:
        super().__init__("real", part)
        self.message = message


def real(number: Fraction | float | str) -> Real:
    """The number in 60 digits."""
    return mp.mpf(number.numerator) / number.denominator if isinstance(number, Fraction) else mp.mpf(number)


@lru_cache(maxsize=4096)
def _constant(node: Num | Measure | Pi) -> Real:
    if isinstance(node, Pi):
        return +mp.pi
    return to_si(mp.mpf(node.text), node.unit) if isinstance(node, Measure) else mp.mpf(node.text)


def _is_moderate(number: Real) -> bool:
    """Finite, not 0 and far from overflow, as read from its binary exponent."""
    _, mantissa, exponent, bits = number._mpf_
    return bool(mantissa) and exponent + bits < _MODERATE_BITS


@lru_cache(maxsize=1024)
def _conversion(unit: Unit) -> tuple[Real, Real]:
    """The unit's factor and offset to SI."""
    return real(unit.scale) * mp.pi**unit.pi_power, real(unit.offset)


def to_si(amount: Real, unit: Unit) -> Real:
    factor, offset = _conversion(unit)
    return amount * factor + offset if offset else amount * factor


def from_si(value: Real, unit: Unit) -> float:
    factor, offset = _conversion(unit)
    if offset and abs(value - offset) < FLOAT_NOISE * abs(value):
        return 0.0
    return float(value if unit.is_si else (value - offset) / factor if offset else value / factor)


class Arithmetic:
    """Precise evaluation. A sum smaller than `noise` times its largest term is 0."""

    def __init__(self, noise: float = EXACT_NOISE, *, allow_complex: bool = False) -> None:
        self.noise = noise
        self.allow_complex = allow_complex

    def value(self, expr: Expr, values: Values) -> Real:
        """The expression's value. Raises `Undefined` if it has none."""
        if isinstance(expr, Sym):
            return values[expr.name]
        if isinstance(expr, _CONSTANTS):
            return _constant(expr)
        if isinstance(expr, Call) and expr.name in CONSTRUCTS:
            return self._construct(expr, values)
        try:
            result = self._apply(expr, [self.value(child, values) for child in expr.children])
        except ZeroDivisionError:
            raise Undefined("zero", expr) from None
        except OverflowError:
            raise Undefined("overflow", expr) from None
        if type(result) is mp.mpf and _is_moderate(result):
            return result  # nearly always, and it takes a fraction of the time of the tests below
        if (isinstance(result, mp.mpc) and not self.allow_complex) or not mp.isfinite(result):
            raise Undefined("real", expr)
        if abs(result) > _LARGEST:
            raise Undefined("overflow", expr)
        return result

    def _construct(self, node: Call, values: Values) -> Real:
        try:
            return construct_value(node, values, self)
        except InputError as error:
            raise OutOfRange(node, error.message) from None

    def _apply(self, expr: Neg | PlusMinus | Add | Mul | Div | Pow | Call, operands: list[Real]) -> Real:
        """The value of one node, from those of its operands."""
        match expr:
            case Mul():
                return reduce(operator.mul, operands) if operands else mp.one
            case Div():
                return operands[0] / operands[1]
            case Add():
                return self._sum(operands)
            case Neg():
                return -operands[0]
            case PlusMinus():
                return operands[0]
            case Pow(_, exponent):
                if not self.allow_complex and operands[0] < 0 and (sign := odd_root_sign(exponent)):
                    return sign * self._power(-operands[0], operands[1])
                return self._power(*operands)
            case Scaled():
                return self._scaled(expr, operands[0])
            case Numerical():
                return mp.nan if any(map(mp.im, operands)) else _numerical_value(expr, operands)
            case Call(name):
                return TABLE[name].value(operands, self.noise)
        assert_never(expr)

    def _sum(self, terms: list[Real]) -> Real:
        total = mp.fsum(terms)
        if self.noise and mp.mag(total) < max(map(mp.mag, terms)) - _KEPT_BITS:
            return mp.zero if abs(total) <= self.noise * max(map(abs, terms)) else total
        return total

    def _scaled(self, node: Scaled, value: Real) -> Real:
        """A quantity as its number in a unit, or the other way round."""
        factor, offset = _conversion(node.unit)
        if not node.is_number:
            return value * factor + offset
        return mp.zero if abs(value - offset) <= self.noise * offset else (value - offset) / factor

    def _power(self, base: Real, exponent: Real) -> Real:
        """The power, with the real odd root of a negative base. Raises if it is undefined or vast."""
        if base and exponent == 2:  # the commonest power needs no logarithm
            return base * base
        if not base and mp.re(exponent) < 0:
            raise ZeroDivisionError
        if base and abs(exponent * mp.log(abs(base))) > 1e5:
            if mp.re(exponent * mp.log(abs(base))) > 0:
                raise OverflowError
            return mp.zero
        if abs(exponent - mp.nint(exponent)) < EXACT_NOISE:
            exponent = mp.nint(exponent)
        elif not self.allow_complex and base < 0 and _is_odd(1 / exponent):
            return -((-base) ** exponent)  # the real cube root, as Excel has it
        return base**exponent

    def magnitude(self, expr: Expr, values: Values) -> Real:
        """The size of the largest term once brackets are multiplied out: the scale of a residual."""
        match expr:
            case Add() | Neg() | PlusMinus():
                return max(self.magnitude(child, values) for child in children(expr))
            case Mul(factors):
                return mp.fprod(self.magnitude(factor, values) for factor in factors)
            case Div(top, bottom) if divisor := self.value(bottom, values):
                return self.magnitude(top, values) / abs(divisor)
        return abs(self.value(expr, values))

    def agree(self, left: Expr, right: Expr, values: Values, tolerance: float = 1e-9) -> bool:
        """Whether the sides differ by no more than this share of their largest term."""
        one = self.value(left, values)
        residual = abs(one - self.value(right, values))
        if residual <= _TIGHTEST * abs(one):
            return True  # nearly always, and it spares working out the terms
        largest = max(self.magnitude(left, values), self.magnitude(right, values))
        return bool(
            residual <= tolerance * largest or (residual <= _FLUID_NOISE * largest and has_fluid(left, right))
        )

    def difference(self, left: Expr, right: Expr, values: Values) -> Real:
        return self.value(_difference(left, right), values)

    def is_integer(self, number: Expr, values: Values) -> bool:
        return bool(self.value(Call("integer", (number,)), values) <= 1e-9)


def _numerical_value(node: Numerical, operands: list[Real]) -> Real:
    arguments = [float(x.real) for x in operands]
    if not mp.isfinite(value := mp.mpf(float(node.method.values(*arguments)))):
        raise OutOfRange(node, say(node.method.fault(*arguments), part=node))
    return value


@lru_cache(maxsize=1024)
def _difference(left: Expr, right: Expr) -> Expr:
    return Add((left, Neg(right)))


def odd_root_sign(exponent: Expr) -> int | None:
    """The value of (-1)^exponent, for a fraction such as 2/3, whose root is an odd one.

    A decimal exponent such as 1.4 is a measured number and no fraction, so its base must be positive.
    """
    match exponent:
        case Neg(operand):
            return odd_root_sign(operand)
        case Div(Neg(top), bottom):
            return odd_root_sign(Div(top, bottom))
        case Div(Num() as top, Num() as bottom) if (
            top.text.isdigit() and bottom.text.isdigit() and bottom.value
        ):
            fraction = top.value / bottom.value
            if fraction.denominator % 2:
                return -1 if fraction.numerator % 2 else 1
    return None


def _is_odd(number: Real) -> bool:
    return bool(abs(number - mp.nint(number)) < 1e-12 and int(mp.nint(number)) % 2)


def vectorised(expr: Expr) -> Callable[[Mapping[str, Any]], Any]:
    """Compile a tree to a function of numpy values, which gives NaN where there is no real value."""
    import numpy as np

    function: Callable[..., Any]
    match expr:
        case Sym(name):
            return operator.itemgetter(name)
        case Num() | Measure() | Pi():
            constant = np.float64(Arithmetic().value(expr, {}))
            return lambda values: constant
        case Add() | Mul():
            join = operator.add if isinstance(expr, Add) else operator.mul
            operands = [vectorised(child) for child in children(expr)]
            return lambda values: reduce(join, [operand(values) for operand in operands])
        case Neg():
            function = operator.neg
        case PlusMinus():
            function = operator.pos
        case Div():
            function = operator.truediv
        case Pow(_, exponent) if sign := odd_root_sign(exponent):
            function = partial(_odd_root, np, sign)
        case Pow(_, exponent):
            is_whole = isinstance(exponent, Num) and exponent.value.denominator == 1
            function = operator.pow if is_whole else partial(_real_power, np)
        case Scaled():
            function = partial(_scaled_array, expr)
        case Numerical(method=method):
            function = method.values
        case Call(name) if name in CONSTRUCTS:
            return construct_on_arrays(expr, vectorised)
        case Call(name):
            function = TABLE[name].on_arrays()
        case _:
            assert_never(expr)
    parts = [vectorised(child) for child in children(expr)]
    return lambda values: function(*[part(values) for part in parts])


def _scaled_array(node: Scaled, values: Any) -> Any:
    factor, offset = node.unit.factor, float(node.unit.offset)
    return (values - offset) / factor if node.is_number else values * factor + offset


def _odd_root(np: Any, sign: int, base: Any, exponent: Any) -> Any:
    return np.where(base < 0, sign, 1) * np.abs(base) ** exponent


def _real_power(np: Any, base: Any, exponent: Any) -> Any:
    """The power, with the real odd root of a negative base."""
    odd_root = (base < 0) & (np.abs(np.mod(1 / exponent, 2) - 1) < 1e-12)
    return np.where(odd_root, -(np.abs(base) ** exponent), base**exponent)
