"""Whether an expression can be given a value on the page."""

from reportgen.maths.calculus import has_numerical
from reportgen.maths.constructs.evaluation import needs_own_step
from reportgen.maths.tree import Expr
from reportgen.report.compose.numbers_in.numbers import Numbers


def has_printable_unit(numbers: Numbers, expr: Expr) -> bool:
    """Whether the expression's unit has small powers, whole or half. That of p*V^n has not."""
    return all(power.denominator <= 2 and abs(power) <= 12 for power in numbers.dimension_of(expr))


def takes_plain_numbers(*exprs: Expr) -> bool:
    """Whether putting numbers in is all that it takes: no table, case, rounding or numerical method."""
    return not needs_own_step(*exprs) and not has_numerical(*exprs)
