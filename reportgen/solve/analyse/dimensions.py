"""Checks each equation's dimensions, and infers those of the symbols that have no unit.

A dimension in the making is linear in the unknown ones, so each demand that two be equal is one
row of a Gaussian elimination.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import assert_never

from reportgen.maths.arithmetic import Arithmetic, Undefined, real
from reportgen.maths.calculus import INFINITY, parts_of
from reportgen.maths.functions import TABLE
from reportgen.maths.tree import (
    ONE,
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
    Scaled,
    Sym,
    call,
    names,
)
from reportgen.maths.units.unit import NUMBER, Dimension


@dataclass(frozen=True)
class _Form:
    """A dimension that is a known one times powers of the unknown dimensions of symbols."""

    known: Dimension = NUMBER
    unknown: Mapping[str, Fraction] = field(default_factory=dict)

    def times(self, other: "_Form", power: Fraction | int = 1) -> "_Form":
        """This dimension times the other to the power."""
        unknown = {
            name: self.unknown.get(name, 0) + power * other.unknown.get(name, 0)
            for name in {**self.unknown, **other.unknown}
        }
        known = tuple(a + power * b for a, b in zip(self.known, other.known, strict=True))
        return _Form(known, {name: Fraction(exponent) for name, exponent in unknown.items() if exponent})


class Mismatch(Exception):
    """Two parts that must agree do not. `second` is None where `first` must be a pure number."""

    def __init__(self, first: Expr, second: Expr | None, dimensions: tuple[Dimension, Dimension]) -> None:
        super().__init__(first, second, dimensions)
        self.first = first
        self.second = second
        self.dimensions = dimensions


_ZEROS = (ZERO, call("abs", ZERO))  # the second is the extreme of an unloaded field of a beam


def values_of(function: str) -> str:
    """The name under which a function's own dimension is kept."""
    return f"{function}(…)"


class Dimensions:
    """Infers the dimensions of symbols from the expressions that it is shown."""

    def __init__(self, declared: Mapping[str, Dimension], numbers: Mapping[str, Fraction]) -> None:
        """`numbers` are the values of pure givens, which matter where one is an exponent."""
        self.forms = {name: _Form(dimension) for name, dimension in declared.items()}
        self.numbers = dict(numbers)
        self._bound: dict[str, str] = {}  # a variable of integration is no symbol outside its integral
        self._integrals = 0

    def of(self, name: str) -> Dimension | None:
        """The symbol's dimension, or None while it is not determined."""
        form = self.forms.get(name)
        return form.known if form and not form.unknown else None

    def equate(self, *exprs: Expr) -> _Form:
        """Demands that all have one dimension, and returns it. A plain 0 has any."""
        parts = [expr for expr in exprs if expr not in _ZEROS] or [ZERO]
        forms = [self.form(part) for part in parts]
        for part, form in zip(parts[1:], forms[1:], strict=True):
            self._demand(parts[0], forms[0], part, form)
        return self._current(forms[0])

    def pure(self, *exprs: Expr) -> _Form:
        """Demands that each be a pure number, and returns the dimension of one."""
        for expr in exprs:
            self._demand(expr, self.form(expr), None, _Form())
        return _Form()

    def form(self, expr: Expr) -> _Form:
        """The dimension of the expression. Raises Mismatch where its own parts disagree."""
        match expr:
            case Sym(name):
                return self._named(self._bound.get(name, name))
            case Measure(_, unit):
                return _Form(unit.dimension)
            case Num() | Pi():
                return _Form()
            case Neg(operand) | PlusMinus(operand):
                return self.form(operand)
            case Add(terms):
                return self.equate(*terms)
            case Mul(factors):
                result = _Form()
                for factor in factors:
                    result = result.times(self.form(factor))
                return result
            case Div(top, bottom):
                return self.form(top).times(self.form(bottom), -1)
            case Pow(base, exponent):
                self.pure(exponent)
                return _Form().times(self.form(base), self._exponent(exponent))
            case Scaled(unit=unit):
                return _Form(NUMBER if expr.is_number else unit.dimension)
            case Numerical(method=method):
                return _Form(method.dimension)
            case Call("at", (_, *points)):  # the function's variable follows the point, once it is known
                function, order, _ = parts_of(expr)
                return self._named(values_of(function)).times(self.equate(*points), -order)
            case Call("diff", (body, variable, *times)):
                return self.form(body).times(self.form(variable), -self._exponent((*times, ONE)[0]))
            case Call("integral", (body, Sym(name), *limits)):
                return self._integral(body, name, limits)
            case Call(name, arguments):
                found: _Form = TABLE[name].dimension(self, *arguments)
                return found
        assert_never(expr)

    def _named(self, name: str) -> _Form:
        return self.forms.get(name) or _Form(unknown={name: Fraction(1)})

    def _integral(self, body: Expr, variable: str, limits: list[Expr]) -> _Form:
        """The dimension of an integral, whose limits must have that of its variable."""
        self._integrals += 1
        outer, own = self._bound, f"{variable} {self._integrals}"
        ends = [(end, self.form(end)) for end in limits if end not in (ZERO, INFINITY, Neg(INFINITY))]
        self._bound = {**outer, variable: own}
        try:
            # A plain number is the likelier slip, so it is compared last.
            for end, form in (pair for pair in ends if names(pair[0])):
                self._demand(Sym(variable), self._named(own), end, form)
            integrand = self.form(body)
            for end, form in ends:
                self._demand(Sym(variable), self._named(own), end, form)
            return integrand.times(self._named(own))
        finally:
            self._bound = outer

    def _exponent(self, exponent: Expr) -> Fraction:
        """The value of an exponent.

        A symbol without a value gets an arbitrary one, so that p*V^n agrees only with its like.
        """
        for name in names(exponent):
            self.numbers.setdefault(name, Fraction(127 + 4 * len(self.numbers), 97))
        try:
            value = Arithmetic().value(exponent, {name: real(self.numbers[name]) for name in names(exponent)})
        except Undefined:
            return Fraction(1)
        return Fraction(float(value)).limit_denominator(10**6)

    def _current(self, form: _Form) -> _Form:
        """The dimension with all that has been inferred so far substituted."""
        result = _Form(form.known)
        for name, exponent in form.unknown.items():
            result = result.times(self._named(name), exponent)
        return result

    def _demand(self, first: Expr, first_form: _Form, second: Expr | None, second_form: _Form) -> None:
        """Makes two dimensions equal by solving for an unknown one, or raises Mismatch."""
        first_form, second_form = self._current(first_form), self._current(second_form)
        gap = first_form.times(second_form, -1)
        if not gap.unknown:
            if any(gap.known):
                raise Mismatch(first, second, (first_form.known, second_form.known))
            return
        name, exponent = next(iter(gap.unknown.items()))
        self.forms[name] = _Form(unknown={name: Fraction(1)}).times(gap, -1 / exponent)
        self.forms = {
            other: self._current(form) if name in form.unknown else form for other, form in self.forms.items()
        }
