"""The answer to `Find i(t)`: its formula with the givens' numbers in it, and only the variable left."""

from dataclasses import replace
from fractions import Fraction

from reportgen.faults import say
from reportgen.maths.algebra import factors, power, product, rational
from reportgen.maths.arithmetic import Real, mp, to_si
from reportgen.maths.boxes import Box, Fence, row
from reportgen.maths.constructs.cases import is_choice, is_condition
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import (
    ONE,
    ZERO,
    Add,
    Call,
    Div,
    Expr,
    Mul,
    Neg,
    Num,
    Pow,
    Sym,
    children,
    count,
    map_children,
    names,
)
from reportgen.model.text import Rich
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.writer import Writer


def function_answer(name: str, numbers: Numbers, writer: Writer) -> tuple[list[Box], Rich] | None:
    """The sides of a function's answer, and the words for its variable's unit; or None."""
    solution = numbers.solution
    formula = solution.reduced.get(name)
    variables = {given.symbol for given in solution.task.problem.givens if given.typical}
    letters = solution.letters.intersection(names(formula)) if formula else set()
    if not formula or len(letters) != 1 or not letters <= variables:
        return None
    variable, unit = Sym(*letters), numbers.unit_of(name)
    own_unit = numbers.unit_of(variable.name)
    folder = _Folder(numbers, variable, mp.mpf(own_unit.factor))
    folded = folder.folded(formula, 1 / mp.mpf(unit.factor), -to_si(mp.zero, unit) / unit.factor)
    box = writer.display.box(folded)
    if unit.parts:
        box = row(Fence(box) if isinstance(folded, Add) else box, writer.display.after_number(unit))
    words = writer.say(say("calculus.variable_in", variable=variable)) if own_unit.parts else ()
    return [writer.display.box(formula), box], (*words, writer.inline.unit(own_unit)) if words else ()


class _Folder:
    """Gathers all that does not vary into few numbers. The variable counts in units of `scale`."""

    def __init__(self, numbers: Numbers, variable: Sym, scale: Real) -> None:
        self.numbers = numbers
        self.variable = variable
        self.scale = scale

    def folded(self, expr: Expr, factor: Real = 1, constant: Real = 0) -> Expr:
        """The expression factor × expr + constant, with all constants gathered into numbers."""
        if isinstance(expr, Call) and is_choice(expr):
            parts = [
                self._test(part) if is_condition(part) else self.folded(part, factor, constant)
                for part in expr.arguments
            ]
            return replace(expr, arguments=tuple(parts))
        shapes: dict[Expr, list[Real]] = {}
        for value, shape in (*self._terms(expr, factor), (constant, ONE)):
            shapes.setdefault(shape, []).append(value)
        sums = {shape: mp.fsum(values) for shape, values in shapes.items()}
        found = [
            self._term(x, shape) for shape, x in sums.items() if abs(x) > 1e-12 * max(map(abs, shapes[shape]))
        ]
        return Add(tuple(found)) if len(found) > 1 else found[0] if found else ZERO

    def _term(self, value: Real, shape: Expr) -> Expr:
        magnitude = Num(rounded(abs(float(value)), self.numbers.digits))
        _, above, below = factors(shape)
        above = above if magnitude == ONE and above else [magnitude, *above]
        top = Mul(tuple(above)) if len(above) > 1 else above[0]
        term = Div(top, product(below)) if below else top
        return Neg(term) if value < 0 else term

    def _terms(self, expr: Expr, factor: Real) -> list[tuple[Real, Expr]]:
        """The terms of factor × expr, each as a number and a function of the variable."""
        if (powers := self._polynomial(expr)) is not None:
            return [(factor * value, power(self.variable, Fraction(n))) for n, value in powers]
        if isinstance(expr, Add):
            return [pair for term in expr.terms for pair in self._terms(term, factor)]
        sign, above, below = factors(expr)
        factor *= sign * self._constant(above) / self._constant(below)
        above, below = ([part for part in side if count(self.variable, part)] for side in (above, below))
        if len(above) == 1 and not below and isinstance(above[0], Add):
            return self._terms(above[0], factor)
        # The number goes into a bracket if there is one, where it gives the amplitudes.
        bracket = next((part for part in above if isinstance(part, Add)), None)
        top = [self.folded(part, factor) if part is bracket else self._factor(part) for part in above]
        return [(1 if bracket else factor, Div(Mul(tuple(top)), Mul(tuple(map(self._factor, below)))))]

    def _constant(self, parts: list[Expr]) -> Real:
        """The product of the constant factors, and of the scale of the variable's own powers."""
        found = mp.one
        for part in parts:
            if not count(self.variable, part):
                found *= self.numbers.value(part).real
            elif self._is_own_power(part):
                found *= self.scale ** (
                    self.numbers.value(part.exponent).real if isinstance(part, Pow) else 1
                )
        return found

    def _is_own_power(self, part: Expr) -> bool:
        base = part.base if isinstance(part, Pow) and not count(self.variable, part.exponent) else part
        return base == self.variable

    def _factor(self, part: Expr) -> Expr:
        if isinstance(part, Pow):
            base = part.base if self._is_own_power(part) else self.folded(part.base)
            return Pow(base, self.folded(part.exponent) if names(part.exponent) else part.exponent)
        if isinstance(part, Call) and not is_choice(part):
            return map_children(part, self.folded)
        return part if part == self.variable else self.folded(part)

    def _test(self, condition: Expr) -> Expr:
        if self.variable in children(condition):
            return map_children(condition, lambda side: self.folded(side, 1 / self.scale))
        return map_children(
            condition, lambda part: self._test(part) if is_condition(part) else self.folded(part)
        )

    def _polynomial(self, expr: Expr) -> list[tuple[int, Real]] | None:
        """The (degree, coefficient) pairs of the expression, or None unless it is a polynomial."""
        if not count(self.variable, expr):
            return [(0, self.numbers.value(expr).real)]
        if self._is_own_power(expr):
            degree = rational(expr.exponent) if isinstance(expr, Pow) else Fraction(1)
            is_natural = degree and degree > 0 and degree.denominator == 1
            return [(int(degree), self.scale ** int(degree))] if degree and is_natural else None
        if not isinstance(expr, Add | Mul | Div | Neg):
            return None
        sign, above, below = factors(expr)
        operands = [self._polynomial(part) for part in (expr.terms if isinstance(expr, Add) else above)]
        if None in operands or count(self.variable, *below):
            return None
        parts = list(filter(None, operands))
        if isinstance(expr, Add):
            return [pair for part in parts for pair in part]
        found = [(0, sign / self._constant(below))]
        for part in parts:
            found = [(n + m, x * y) for n, x in found for m, y in part]
        return found
