"""The precise value of a tree with vectors or complex numbers in it.

It shares nothing with the splitting into components, so each is a check on the other.
"""

from collections.abc import Mapping
from functools import reduce
from operator import add, mul
from typing import Any

from reportgen.maths.arithmetic import Arithmetic, Real, mp
from reportgen.maths.tree import Add, Call, Div, Expr, Mul, Neg, Pow, Sym, children, map_children, names

Value = Any  # an mpmath number, real or complex, or a column matrix


def is_vector(value: Value) -> bool:
    return isinstance(value, mp.matrix)


def length(value: Value) -> Real:
    return mp.norm(value) if is_vector(value) else abs(value)


def _cross(a: Value, b: Value) -> Value:
    if len(a) == 2:
        return a[0] * b[1] - a[1] * b[0]
    return mp.matrix([a[n - 2] * b[n - 1] - a[n - 1] * b[n - 2] for n in (0, 1, 2)])


_FUNCTIONS = {
    "vector": lambda *parts: mp.matrix(parts),
    "dot": lambda a, b: mp.fdot(a, b),
    "cross": lambda a, b: _cross(list(a), list(b)),
    "norm": length,
    "abs": length,
    "unit": lambda a: a / length(a),
    "complex": lambda real, imaginary: mp.mpc(real, imaginary),
    "polar": lambda size, angle: size * mp.expj(angle),
    "real": mp.re,
    "imag": mp.im,
    "arg": mp.arg,
    "conj": mp.conj,
}


class CompoundArithmetic:
    """May raise ArithmeticError, and KeyError for a symbol without a value."""

    def __init__(self, values: Mapping[str, Value], noise: float) -> None:
        self.values = values
        self.noise = noise

    def value(self, expr: Expr) -> Value:
        """What is only noise beside the terms that it is made of is 0."""
        found = self._raw(expr)
        least = self.noise * self.size(expr) if children(expr) else 0

        def clean(part: Real) -> Real:
            return part if abs(part) > least else mp.zero

        if is_vector(found):
            return found.apply(clean)
        return mp.mpc(clean(found.real), clean(found.imag)) if isinstance(found, mp.mpc) else clean(found)

    def size(self, expr: Expr) -> Real:
        """How large it would be if nothing in it cancelled: the yardstick for a miss."""
        match expr:
            case Add(parts) | Call("vector" | "complex" | "real" | "imag" | "conj" | "norm" | "abs", parts):
                return max(map(self.size, parts))
            case Neg(operand):
                return self.size(operand)
            case Mul(parts) | Call("dot" | "cross", parts):
                return mp.fprod(map(self.size, parts))
            case Div(top, bottom):
                return self.size(top) / abs(self._raw(bottom))
            case Call("arg"):
                return mp.one
        return length(self._raw(expr))

    def agree(self, left: Expr, right: Expr, tolerance: float) -> bool:
        miss = length(self._raw(left) - self._raw(right))
        if any(isinstance(side, Call) and side.name == "arg" for side in (left, right)):
            miss = abs(miss - 2 * mp.pi * mp.nint(miss / (2 * mp.pi)))  # −180° is the phase of +180°
        return bool(miss <= tolerance * max(self.size(left), self.size(right)))

    def _raw(self, expr: Expr) -> Value:
        match expr:
            case Sym(name):
                return self.values[name]
            case Add(terms):
                return reduce(add, map(self._raw, terms))
            case Neg(operand):
                return -self._raw(operand)
            case Mul(factors):
                return reduce(mul, map(self._raw, factors))
            case Div(top, bottom):
                return self._raw(top) / self._raw(bottom)
            case Call(name, arguments) if name in _FUNCTIONS:
                # An angle is not continuous, so noise must not decide on which side of a cut it lies.
                return _FUNCTIONS[name](*map(self.value if name == "arg" else self._raw, arguments))
            case Pow() | Call():
                return self._of_numbers(expr)
        return Arithmetic().value(expr, {})

    def _of_numbers(self, expr: Expr) -> Value:
        """An ordinary function, with values in place of what the ordinary arithmetic does not know."""
        values = dict(self.values)

        def plain(node: Expr) -> Expr:
            if not isinstance(node, Call) or node.name not in _FUNCTIONS:
                return map_children(node, plain)
            values[place := f"#{len(values)}"] = self.value(node)
            return Sym(place)

        expr = plain(expr)
        is_complex = any(isinstance(values.get(name), mp.mpc) for name in names(expr))
        return Arithmetic(self.noise, allow_complex=is_complex).value(expr, values)
