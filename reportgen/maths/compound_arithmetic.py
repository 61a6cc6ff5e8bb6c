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
    """The norm of a vector, or the modulus of a number."""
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
    """Evaluates trees with whole vectors and complex numbers.

    May raise ArithmeticError, and KeyError for a symbol without a value.
    """

    def __init__(self, values: Mapping[str, Value], noise: float) -> None:
        self.values = values
        self.noise = noise

    def value(self, expr: Expr) -> Value:
        """The expression's value, with 0 for what is only noise beside the terms that it is made of."""
        found = self._raw(expr)
        least = self.noise * self.magnitude(expr) if children(expr) else 0

        def clean(part: Real) -> Real:
            return part if abs(part) > least else mp.zero

        if is_vector(found):
            return found.apply(clean)
        return mp.mpc(clean(found.real), clean(found.imag)) if isinstance(found, mp.mpc) else clean(found)

    def magnitude(self, expr: Expr) -> Real:
        """How large the expression would be if nothing in it cancelled: the scale of a residual."""
        match expr:
            case Add(parts) | Call("vector" | "complex" | "real" | "imag" | "conj" | "norm" | "abs", parts):
                return max(map(self.magnitude, parts))
            case Neg(operand):
                return self.magnitude(operand)
            case Mul(parts) | Call("dot" | "cross", parts):
                return mp.fprod(map(self.magnitude, parts))
            case Div(top, bottom):
                return self.magnitude(top) / abs(self._raw(bottom))
            case Call("arg"):
                return mp.one
        return length(self._raw(expr))

    def agree(self, left: Expr, right: Expr, tolerance: float) -> bool:
        """Whether the sides differ by no more than this share of their magnitude."""
        residual = length(self._raw(left) - self._raw(right))
        if any(isinstance(side, Call) and side.name == "arg" for side in (left, right)):
            residual = abs(
                residual - 2 * mp.pi * mp.nint(residual / (2 * mp.pi))
            )  # −180° is the phase of +180°
        return bool(residual <= tolerance * max(self.magnitude(left), self.magnitude(right)))

    def _raw(self, expr: Expr) -> Value:
        """The expression's value as a real number, a complex number or a vector."""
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
        """The value of an ordinary function whose arguments may have vectors in them."""
        values = dict(self.values)

        def plain(node: Expr) -> Expr:
            if not isinstance(node, Call) or node.name not in _FUNCTIONS:
                return map_children(node, plain)
            values[place := f"#{len(values)}"] = self.value(node)
            return Sym(place)

        expr = plain(expr)
        is_complex = any(isinstance(values.get(name), mp.mpc) for name in names(expr))
        return Arithmetic(self.noise, allow_complex=is_complex).value(expr, values)
