"""An equation seen as a polynomial in its unknown, or in one function of it."""

from dataclasses import dataclass, replace
from fractions import Fraction

import sympy

from reportgen.maths.algebra import add, factors, flip, negate, power, product, terms
from reportgen.maths.tree import ONE, ZERO, Add, Expr, Mul, Neg, children, count, walk
from reportgen.solve.derive.bridge import small_integer_exponent
from reportgen.solve.derive.isolate import is_arithmetic
from reportgen.solve.derive.tidy import Tidier


def kernels(expr: Expr, unknown: Expr) -> list[Expr]:
    """The unknown and the functions of it, of which the expression is a rational function."""
    if not count(unknown, expr):
        return []
    if expr != unknown and (is_arithmetic(expr) or small_integer_exponent(expr) is not None):
        return list(dict.fromkeys(kernel for child in children(expr) for kernel in kernels(child, unknown)))
    return [expr]


@dataclass(frozen=True)
class Polynomial:
    kernel: Expr
    coefficients: dict[int, Expr]  # by degree, without the zeros
    multiplier: Expr | None  # what cleared the denominators
    dropped: tuple[Expr, ...]  # leading coefficients that are zero for these givens

    @property
    def degree(self) -> int:
        return max(self.coefficients)

    @property
    def is_binomial(self) -> bool:
        return set(self.coefficients) <= {self.degree, 0}

    @property
    def is_quadratic(self) -> bool:
        return set(self.coefficients) == {self.degree, self.degree / 2, 0}

    def term(self, degree: int, coefficient: Expr) -> Expr:
        """The coefficient times the power, with the unknown last and out of any fraction."""
        if isinstance(coefficient, Neg):
            return Neg(self.term(degree, coefficient.operand))
        raised = power(self.kernel, Fraction(degree))
        if coefficient == ONE:
            return raised
        return Mul((*(coefficient.factors if isinstance(coefficient, Mul) else (coefficient,)), raised))

    def without_fractions(self, tidy: Tidier) -> "Polynomial":
        """The polynomial multiplied by the denominators of its coefficients."""
        result = self
        for degree in self.coefficients:
            parts = terms(result.coefficients[degree])
            if below := list(dict.fromkeys(factor for part in parts for factor in factors(part)[2])):
                scaled = {
                    n: tidy(add(product([term, *below]) for term in terms(part)))
                    for n, part in result.coefficients.items()
                }
                result = replace(
                    result, coefficients=scaled, multiplier=product([result.multiplier or ONE, *below])
                )
        return result


def as_polynomial(zero: Expr, kernel: Expr, tidy: Tidier) -> Polynomial | None:
    """The equation zero = 0 as a polynomial in the kernel, or None if the kernel cancels."""
    # A bracket without the unknown is not multiplied out.
    bridge = tidy.bridge(
        zero, hold=lambda part: part == kernel or (isinstance(part, Add) and not count(kernel, part))
    )
    expr, variable = bridge.to_sympy(zero), bridge.to_sympy(kernel)
    multiplier = None
    if not expr.is_polynomial(variable):
        expr, bottom = sympy.fraction(sympy.together(expr))
        multiplier = bridge.to_tree(bottom)
    found = {
        n: tidy(bridge.to_tree(sympy.expand(part)), margin=0.3)
        for n, part in _by_degree(expr, variable).items()
    }
    coefficients = {n: part for n, part in found.items() if part != ZERO}
    dropped = []
    while max(coefficients, default=0) > 1 and tidy.probe.vanishes(coefficients[max(coefficients)]):
        dropped.append(coefficients.pop(max(coefficients)))
    if not max(coefficients, default=0):
        return None
    if _looks_negative(coefficients[max(coefficients)], tidy):
        coefficients = {
            n: tidy(add(map(flip, part.terms)) if isinstance(part, Add) else negate(part), margin=0.3)
            for n, part in coefficients.items()
        }
    coefficients = {n: _minus_in_front(part) if n else part for n, part in coefficients.items()}
    return Polynomial(kernel, coefficients, multiplier, tuple(dropped))


def _minus_in_front(expr: Expr) -> Expr:
    if isinstance(expr, Add) and all(isinstance(term, Neg) for term in expr.terms):
        return Neg(add(map(flip, expr.terms)))
    return expr


def _by_degree(expr: object, variable: object) -> dict[int, object]:
    parts = sympy.collect(sympy.expand(expr), variable, evaluate=False)
    return {int(sympy.degree(key, variable)): part for key, part in parts.items()}


def _looks_negative(coefficient: Expr, tidy: Tidier) -> bool:
    """Whether the coefficient is written with a minus sign and is negative."""
    if isinstance(_minus_in_front(coefficient), Neg):
        return True
    value = tidy.probe.value(coefficient)
    return bool(value and value < 0 and any(isinstance(node, Neg) for node in walk(coefficient)))
