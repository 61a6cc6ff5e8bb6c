"""Values and gradients of trees in floats, many times faster than in 60 digits.

They steer which equations a describer writes, scale and label figures, and confirm that a printed line can be
keyed into a calculator. No answer comes from here. Tables, fluids and the like are left to `Arithmetic`.
"""

import math
from collections.abc import Collection, Mapping
from contextlib import suppress
from functools import lru_cache
from typing import assert_never

from reportgen.faults import InputError
from reportgen.maths.arithmetic import Arithmetic, OutOfRange, Undefined, odd_root_sign
from reportgen.maths.calculus import has_numerical
from reportgen.maths.conditions import holds
from reportgen.maths.constructs.cases import case_taken, is_choice
from reportgen.maths.constructs.evaluation import is_construct
from reportgen.maths.fluids.properties import has_fluid
from reportgen.maths.functions import TABLE, mp
from reportgen.maths.functions import Real as Real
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
    names,
)

Values = Mapping[str, float]
Gradient = dict[str, float]  # the partial derivatives that are not zero, by symbol
_NOISE = 1e-12  # a sum this much smaller than its terms is 0
_EXACT_STEP, _ROUGH_STEP = 1e-12, 1e-6  # of a difference quotient, in 60 digits and where floats are inside
_CALCULATOR_KEYS = {name: getattr(math, name) for name in ("sqrt", "exp", "tan", "asin", "acos", "atan")}


def value(expr: Expr, values: Values) -> float:
    """The value, or NaN where the expression has no real one. Each of its symbols must be among `values`."""
    try:
        return _value(expr, values)
    except (ArithmeticError, ValueError):  # `math` raises the second outside a function's domain
        return math.nan


def value_and_gradient(expr: Expr, values: Values, unknowns: Collection[str]) -> tuple[float, Gradient]:
    """The value, as `value` gives it, and the partial derivatives by the unknowns."""
    try:
        return _with_gradient(expr, values, unknowns)
    except (ArithmeticError, ValueError):
        return math.nan, {}


def violates(condition: Relation, values: Values) -> bool:
    """Whether the values break the condition. False as long as one of its symbols has no value."""
    if not values.keys() >= set(names(*condition.sides)):
        return False
    try:
        return not holds(condition, _exact(values, *condition.sides), Arithmetic(_NOISE))
    except Undefined:
        return True


def _value(expr: Expr, values: Values) -> float:
    """The expression's value in SI units. Python's errors of arithmetic are left to the caller."""
    match expr:
        case Sym(name):
            return values[name]
        case Measure(text, unit):
            return float(text) * unit.factor + float(unit.offset) if not unit.is_si else float(text)
        case Num(text):
            return float(text)
        case Pi():
            return math.pi
        case Call() if is_choice(expr):
            return _value(_case_taken(expr, values), values)
        case Call() if _needs_arithmetic(expr):
            return float(Arithmetic(_NOISE).value(expr, _exact(values, expr)))
    return _result(expr, [_value(child, values) for child in expr.children])


def _result(expr: Neg | PlusMinus | Add | Mul | Div | Pow | Call, operands: list[float]) -> float:
    """The value of one node, from those of its operands."""
    match expr:
        case Mul():
            return math.prod(operands)
        case Div():
            return operands[0] / operands[1]
        case Add():
            total = math.fsum(operands)
            return 0.0 if abs(total) <= _NOISE * max(map(abs, operands)) else total
        case Neg():
            return -operands[0]
        case PlusMinus():
            return operands[0]
        case Pow(_, exponent):
            sign = odd_root_sign(exponent) if operands[0] < 0 else None
            return sign * math.pow(-operands[0], operands[1]) if sign else math.pow(*operands)
        case Call(name):
            return _function_value(name, tuple(operands))
    assert_never(expr)


@lru_cache(maxsize=4096)
def _function_value(name: str, arguments: tuple[float, ...]) -> float:
    """The function's value, or NaN if it has no real one. The cosine of 90° is exactly 0."""
    if name in ("sin", "cos"):
        result = math.sin(arguments[0]) if name == "sin" else math.cos(arguments[0])
        return 0.0 if abs(result) <= _NOISE else result
    if any(map(math.isnan, arguments)):
        return math.nan
    if (
        name in _CALCULATOR_KEYS and abs(arguments[0]) < 1
    ):  # beyond that, a rounding error may leave the domain
        return float(_CALCULATOR_KEYS[name](arguments[0]))
    result = TABLE[name].value([mp.mpf(argument) for argument in arguments], 1e-14)
    return math.nan if mp.im(result) else float(mp.re(result))


def _with_gradient(expr: Expr, values: Values, unknowns: Collection[str]) -> tuple[float, Gradient]:
    """Forward-mode differentiation: the chain rule, applied node by node."""
    match expr:
        case Sym(name):
            return values[name], {name: 1.0} if name in unknowns else {}
        case Num() | Measure() | Pi():
            return _value(expr, values), {}
        case Call() if is_choice(expr):
            return _with_gradient(_case_taken(expr, values), values, unknowns)
        case Call() if _needs_arithmetic(expr):
            quotients = {
                name: _difference_quotient(expr, values, name) for name in names(expr) if name in unknowns
            }
            return _value(expr, values), {name: slope for name, slope in quotients.items() if slope}
    parts = [_with_gradient(child, values, unknowns) for child in expr.children]
    operands = [number for number, _ in parts]
    result, gradient = _result(expr, operands), Gradient()
    if math.isnan(result) or not any(inner for _, inner in parts):
        return result, gradient
    for factor, (_, inner) in zip(_partial_derivatives(expr, operands, result), parts, strict=True):
        for name, slope in inner.items():
            before = gradient.get(name, 0.0)
            after = before + factor * slope
            gradient[name] = 0.0 if abs(after) <= _NOISE * abs(before) else after
    return result, {name: slope for name, slope in gradient.items() if slope}


def _partial_derivatives(
    expr: Neg | PlusMinus | Add | Mul | Div | Pow | Call, operands: list[float], result: float
) -> list[float]:
    """The derivative of one node by each of its operands."""
    match expr:
        case Add() | PlusMinus():
            return [1.0] * len(operands)
        case Neg():
            return [-1.0]
        case Mul():
            return [math.prod(operands[:at] + operands[at + 1 :]) for at in range(len(operands))]
        case Div():
            return [1 / operands[1], -operands[0] / operands[1] ** 2]
        case Pow():
            base, exponent = operands
            by_base = exponent * result / base if base else float(exponent == 1)
            return [by_base, result * math.log(base) if base > 0 else 0.0]
        case Call(name):
            return _function_derivatives(name, tuple(operands))
    assert_never(expr)


@lru_cache(maxsize=4096)
def _function_derivatives(name: str, arguments: tuple[float, ...]) -> list[float]:
    """The function's partial derivatives by each of its arguments."""
    if name in ("sin", "cos"):
        return [_function_value("cos", arguments) if name == "sin" else -_function_value("sin", arguments)]
    function, exact = TABLE[name], [mp.mpf(argument) for argument in arguments]
    result, slopes = function.value(exact, 1e-14), []
    for at, argument in enumerate(exact):
        step = (abs(argument) or 1) * mp.mpf(_EXACT_STEP) * (-1 if argument > 0 else 1)
        moved = function.value([*exact[:at], argument + step, *exact[at + 1 :]], 0)
        slopes.append(float(mp.re((moved - result) / step)))
    return slopes


def _needs_arithmetic(node: Call) -> bool:
    """Whether it is more than a function of its arguments' values."""
    return is_construct(node) or isinstance(node, Scaled | Numerical)


def _difference_quotient(node: Call, values: Values, name: str) -> float:
    """The derivative by one symbol, forwards, or backwards at the upper end of a table or a range."""
    arithmetic, exact = Arithmetic(), _exact(values, node)
    share = _ROUGH_STEP if has_fluid(node) or has_numerical(node) else _EXACT_STEP
    step, result = (abs(exact[name]) or 1) * mp.mpf(share), arithmetic.value(node, exact)
    with suppress(Undefined):
        return float((arithmetic.value(node, exact | {name: exact[name] + step}) - result) / step)
    return float((result - arithmetic.value(node, exact | {name: exact[name] - step})) / step)


def _case_taken(choice: Call, values: Values) -> Expr:
    """The value of the case that holds. Raises `Undefined` if none does."""
    try:
        return case_taken(choice, _exact(values, choice), Arithmetic(_NOISE)).value
    except InputError as error:
        raise OutOfRange(choice, error.message) from None


def _exact(values: Values, *exprs: Expr) -> dict[str, Real]:
    return {name: mp.mpf(values[name]) for name in names(*exprs)}
