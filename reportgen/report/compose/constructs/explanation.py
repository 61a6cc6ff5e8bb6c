"""What each kind of construct hands back, and what they share in making it."""

from collections.abc import Callable
from dataclasses import dataclass

from reportgen.faults import Message
from reportgen.maths.arithmetic import from_si
from reportgen.maths.constructs.columns import Computed
from reportgen.maths.numbers import MAX_DIGITS, last_place, rounded
from reportgen.maths.tree import Expr, Measure, Num, Relation, Sym, equality
from reportgen.maths.units.unit import Unit
from reportgen.model.document import Passage
from reportgen.report.compose.numbers_in.calculator_input import without_units
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.substitution import value_of


@dataclass(frozen=True)
class Explanation:
    """The step of one construct: the `lead`, then under `move` the line construct = `working` = value."""

    move: Message
    unit: Unit
    working: tuple[Expr, ...] = ()
    lead: tuple[Passage, ...] = ()
    lasting: Message | None = None  # says the move without naming a row or a value


def fewest_digits(numbers: Numbers, suffice: Callable[[int], bool]) -> int:
    """The fewest digits, beyond the page's own, that suffice."""
    return next(filter(suffice, range(MAX_DIGITS - numbers.digits + 1)), 0)


def faithful(numbers: Numbers, with_extra: Callable[[int], Expr], node: Expr, unit: Unit) -> Expr:
    """The numbers with enough digits for a calculator to give the node's printed value."""
    exact = from_si(numbers.value(node), unit)

    def suffice(extra: int) -> bool:
        found = numbers.arithmetic.value(without_units(with_extra(extra)), {})
        return bool(abs(found - float(rounded(exact, numbers.digits))) <= last_place(exact, numbers.digits))

    return with_extra(fewest_digits(numbers, suffice))


def amount_of(numbers: Numbers, expr: Expr, unit: Unit, extra: int = 0) -> Measure:
    """The expression's value in the unit. What was typed keeps all its digits."""
    if isinstance(expr, Measure) and expr.unit.converts_like(unit) and not isinstance(expr, Computed):
        return expr
    if isinstance(expr, Sym):
        return numbers.measure(expr.name, unit, extra)
    return numbers.amount(numbers.value(expr), unit, extra)


def stated(numbers: Numbers, expr: Expr, unit: Unit, extra: int = 0) -> Relation:
    """The chain `expr = its numbers = its value`, without a link that says nothing new."""
    amount = amount_of(numbers, expr, unit, extra)
    if isinstance(expr, Num | Measure):
        return equality(expr) if isinstance(expr, Num) or amount == expr else equality(expr, amount)
    if isinstance(expr, Sym):
        own = numbers.measure(expr.name, extra=extra)
        return equality(expr, amount) if own.unit.converts_like(unit) else equality(expr, own, amount)
    found = value_of(numbers, expr, unit)
    is_telling = found.is_faithful and found.numbers != expr and not isinstance(found.numbers, Measure)
    return equality(expr, found.numbers, amount) if is_telling else equality(expr, amount)
