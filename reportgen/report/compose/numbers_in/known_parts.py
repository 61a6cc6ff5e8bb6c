"""An answer in letters, with the givens that have values put in and multiplied out."""

from reportgen.maths.algebra import add, factors, product
from reportgen.maths.tree import Add, Div, Expr, Measure, Mul, Neg, Scaled, Sym, map_children, names, walk
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import PURE
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.printable import has_printable_unit, takes_plain_numbers
from reportgen.report.compose.numbers_in.substitution import value_of


class _NoUnit(Exception):
    pass


def with_known_values(formula: Expr, numbers: Numbers) -> Expr | None:
    """The formula with its known parts as numbers. None if it has none, or is a function's."""
    letters = numbers.solution.letters
    variables = {given.symbol for given in numbers.task.problem.givens if given.typical}
    is_plain = takes_plain_numbers(formula) and not any(isinstance(node, Scaled) for node in walk(formula))
    if letters.issuperset(names(formula)) or variables.intersection(names(formula)) or not is_plain:
        return None
    try:
        return _folded(formula, numbers)
    except _NoUnit:
        return None


def _folded(expr: Expr, numbers: Numbers) -> Expr:
    """The expression with each part that has no letter worked out to one number."""

    def is_known(part: Expr) -> bool:
        return numbers.solution.letters.isdisjoint(names(part))

    def open_parts(parts: list[Expr]) -> list[Expr]:
        return [_folded(part, numbers) for part in parts if not is_known(part)]

    if numbers.solution.letters.issuperset(names(expr)):
        return expr
    if is_known(expr):
        is_degrees = isinstance(expr, Sym) and numbers.unit_of(expr.name).has("°")
        return numbers.measure(expr.name) if isinstance(expr, Sym) and is_degrees else _amount(expr, numbers)
    if isinstance(expr, Add):
        known = [term for term in expr.terms if is_known(term)]
        return add([*([_folded(add(known), numbers)] if known else []), *open_parts(list(expr.terms))])
    sign, above, below = factors(expr)
    constant = product(filter(is_known, above), filter(is_known, below), sign=sign)
    if not isinstance(expr, Mul | Div | Neg) or not names(constant):
        return map_children(expr, lambda child: _folded(child, numbers))
    amount, divisors = _amount(constant, numbers), open_parts(below)
    top = [amount.operand if isinstance(amount, Neg) else amount, *open_parts(above)]
    whole: Expr = Mul(tuple(top)) if len(top) > 1 else top[0]
    whole = Div(whole, product(divisors)) if divisors else whole
    return Neg(whole) if isinstance(amount, Neg) else whole


def _amount(expr: Expr, numbers: Numbers) -> Expr:
    """The expression's value, in a unit that can be multiplied by any other."""
    if not has_printable_unit(numbers, expr):
        raise _NoUnit
    unit, value = value_of(numbers, expr).unit, numbers.value(expr).real
    if unit.offset or unit.angle_power or unit.has("rpm", "%"):
        unit = SI.unit(unit.dimension) if any(unit.dimension) else PURE
    magnitude: Measure = numbers.amount(abs(value), unit)
    return Neg(magnitude) if value < 0 else magnitude
