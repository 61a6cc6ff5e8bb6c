"""Whether an expression can be given a value on the page."""

from reportgen.maths.tree import Expr
from reportgen.report.compose.numbers import Numbers


def has_printable_unit(numbers: Numbers, expr: Expr) -> bool:
    """p*V^n has none."""
    return all(power.denominator <= 2 and abs(power) <= 12 for power in numbers.dimension_of(expr))
