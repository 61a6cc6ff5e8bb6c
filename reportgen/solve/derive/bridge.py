"""Converts expression trees to sympy and back.

sympy sees only rational functions. A function, a root or an awkward decimal goes in as one atom,
which keeps sympy fast, and brings e^(f α) and 0.316 back as they were typed.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from typing import Any, assert_never

import sympy

from reportgen.maths.algebra import add, decimal, flip, number, power, product, rational, terms
from reportgen.maths.constructs.evaluation import is_construct
from reportgen.maths.tree import (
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
    Sym,
    children,
)
from reportgen.solve.derive.ordering import Order
from reportgen.solve.derive.probe import Probe

Sympy = Any

_LARGEST_POWER = 12


def small_integer_exponent(expr: Expr) -> int | None:
    """The exponent of a power that is small enough to multiply out, or None."""
    exponent = rational(expr.exponent) if isinstance(expr, Pow) else None
    if exponent is None or exponent.denominator != 1 or abs(exponent) > _LARGEST_POWER:
        return None
    return int(exponent)


class Bridge:
    """Converts one expression to sympy and back, and remembers the subtrees that went in as atoms."""

    def __init__(self, order: Order, probe: Probe, hold: Callable[[Expr], bool] = lambda expr: False) -> None:
        """`hold` picks further subtrees that are to stay as they are."""
        self.order = order
        self.probe = probe
        self.hold = hold
        self.atoms: dict[object, Sympy] = {}
        self.trees: dict[Sympy, Expr] = {}

    def to_sympy(self, expr: Expr) -> Sympy:
        """The tree as a rational function in sympy. Any other part becomes one symbol."""
        if self.hold(expr):
            return self._atom(expr)
        match expr:
            case Num() if expr.text.isdigit() or (expr.value.denominator in (1, 2, 4) and expr.value < 4):
                return sympy.Rational(expr.value.numerator, expr.value.denominator)
            case Neg(operand):
                return -self.to_sympy(operand)
            case Add(parts):
                return sympy.Add(*map(self.to_sympy, parts))
            case Mul(parts):
                return sympy.Mul(*map(self.to_sympy, parts))
            case Div(top, bottom) if (divisor := self.to_sympy(bottom)) != 0:
                return self.to_sympy(top) / divisor
            case Pow(base, _) if (exponent := small_integer_exponent(expr)) is not None:
                inner = self.to_sympy(base)
                return inner**exponent if inner != 0 or exponent > 0 else self._atom(expr)
            case Sym() | Num() | Measure() | Pi() | PlusMinus() | Div() | Pow() | Call():
                return self._atom(expr)
        assert_never(expr)

    def _atom(self, expr: Expr) -> Sympy:
        """The sympy symbol that stands for this part. Equal parts share one."""
        key: object = expr
        if children(expr) and not is_construct(expr):  # sin(a + b) and sin(b + a) are one atom
            key = (
                type(expr),
                getattr(expr, "method", getattr(expr, "name", "")),
                getattr(expr, "unit", None),
                *map(self.to_sympy, children(expr)),
            )
        if key not in self.atoms:
            self.atoms[key] = sympy.Symbol(expr.name if isinstance(expr, Sym) else f"#{len(self.atoms)}")
            self.trees[self.atoms[key]] = expr
        return self.atoms[key]

    def to_tree(self, expr: Sympy) -> Expr:
        """The rational function as a tree, with its symbols turned back into their parts."""
        if expr.is_Symbol:
            return self.trees[expr]
        if expr.is_Rational:
            return number(Fraction(expr.p, expr.q))
        if expr.is_Add:
            return self.sum_of(map(self.to_tree, expr.args))
        if expr.is_Mul:
            return self.product_of(map(self._as_power, expr.args))
        return self.product_of([self._as_power(expr)])

    def _as_power(self, factor: Sympy) -> tuple[Expr, int]:
        if factor.is_Pow and factor.exp.is_Integer:
            return self.to_tree(factor.base), int(factor.exp)
        if factor.is_Symbol or factor.is_Rational or factor.is_Add:
            return self.to_tree(factor), 1
        raise ArithmeticError(factor)  # such as a division by an identical zero

    def sum_of(self, parts: Iterable[Expr]) -> Expr:
        """The sum of the parts, in the user's order and with the plain numbers added up."""
        ordered = self.order.of_terms([term for part in parts for term in terms(part)])
        numbers = [part for part in ordered if rational(part) is not None]
        if len(numbers) > 1:
            total = sum(map(_value, numbers), Fraction(0))
            ordered = [*(part for part in ordered if part not in numbers), decimal(total)]
        return add(ordered)

    def product_of(self, powers: Iterable[tuple[Expr, int]]) -> Expr:
        """The product of the (base, exponent) pairs, in the user's order."""
        sign = 1
        above: list[Expr] = []
        below: list[Expr] = []
        for base, exponent in powers:
            if isinstance(base, Add) and self._reads_better_negated(base):
                base, sign = self.sum_of(map(flip, base.terms)), sign * (-1) ** (exponent % 2)
            (below if exponent < 0 else above).append(power(base, Fraction(abs(exponent))))
        return product(self.order.of_factors(above), self.order.of_factors(below), sign=sign)

    def _reads_better_negated(self, total: Add) -> bool:
        """Whether -(a - b) is better written b - a, so that the bracket is positive."""
        negative = [isinstance(term, Neg) for term in total.terms]
        if all(negative) or not any(negative):
            return all(negative)
        value = self.probe.value(total)
        return bool(value < 0) if value else isinstance(self.order.of_terms(total.terms)[0], Neg)


def _value(expr: Expr) -> Fraction:
    return rational(expr) or Fraction(0)
