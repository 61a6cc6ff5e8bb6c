"""Numbers alone, worked out in floats as a pocket calculator would: many times faster than in 60 digits."""

import math

from reportgen.maths.tree import Add, Call, Div, Expr, Measure, Mul, Neg, Num, Pi, Pow

_KEYS = {"sqrt": math.sqrt, "exp": math.exp, "sin": math.sin, "cos": math.cos, "tan": math.tan}
_KEYS |= {"asin": math.asin, "acos": math.acos, "atan": math.atan}


def as_float(expr: Expr) -> float:
    """NaN where there is no real value, or where it takes more than the commonest keys."""
    try:
        return _value(expr)
    except (ArithmeticError, ValueError):
        return math.nan


def _value(expr: Expr) -> float:
    match expr:
        case Measure(text, unit) if not unit.offset:
            return float(text) if unit.is_si else float(text) * unit.factor
        case Mul(factors):
            return math.prod(map(_value, factors))
        case Div(top, bottom):
            return _value(top) / _value(bottom)
        case Add(terms):
            return math.fsum(map(_value, terms))
        case Neg(operand):
            return -_value(operand)
        case Num(text):
            return float(text)
        case Pi():
            return math.pi
        case Pow(base, exponent):
            return math.pow(_value(base), _value(exponent))
        case Call(name, (argument,)) if name in _KEYS:
            return _KEYS[name](_value(argument))
    return math.nan
