"""Rounding: the number of steps before it, and after."""

from reportgen.faults import say
from reportgen.maths.constructs.rounding import is_rounding
from reportgen.maths.tree import Call, Div, Expr, Measure, Mul, Num, Sym, call
from reportgen.maths.units.unit import PURE, Unit
from reportgen.report.compose.constructs.explanation import Explanation, amount_of, fewest_digits, stated
from reportgen.report.compose.numbers_in.calculator_input import without_units
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.substitution import value_of

_WORDS = {
    "ceil": "rounding.ceil",
    "floor": "rounding.floor",
    "round": "rounding.round",
    "roundup": "rounding.roundup",
    "rounddown": "rounding.rounddown",
}


def to_a_step(expr: Expr) -> tuple[Call, Expr] | None:
    """The rounding and the step, if the expression is just a whole number of steps times the step."""
    match expr:
        case Mul((Call(_, (Div(_, divisor),)) as steps, step)) if is_rounding(steps) and divisor == step:
            return steps, step
    return None


def explain_rounding(expr: Expr, numbers: Numbers) -> Explanation:
    """The step that rounds, with enough digits to show which way it goes."""
    steps, step = to_a_step(expr) or (expr, None)
    assert isinstance(steps, Call)
    (x,), whole = steps.arguments, numbers.value(steps)

    def gives_it(inside: Expr) -> bool:
        return bool(numbers.arithmetic.value(call(steps.name, without_units(inside)), {}) == whole)

    extra = fewest_digits(numbers, lambda extra: gives_it(amount_of(numbers, x, PURE, extra)))
    working: list[Expr] = [
        call(steps.name, link) for link in stated(numbers, x, PURE, extra).sides[1:] if gives_it(link)
    ]
    how = say(_WORDS[steps.name])
    if step is None:
        return Explanation(say("rounding.whole", how=how), PURE, tuple(working))
    unit = _unit_of_step(step, numbers)
    step_amount, count = amount_of(numbers, step, unit, extra=2), Measure(str(int(whole)), PURE)
    links = tuple(Mul((link, step_amount)) for link in (*working, count))
    return Explanation(say("rounding.multiple", how=how, step=step), unit, links)


def _unit_of_step(step: Expr, numbers: Numbers) -> Unit:
    if isinstance(step, Num | Measure):
        return step.unit if isinstance(step, Measure) else PURE
    return numbers.unit_of(step.name) if isinstance(step, Sym) else value_of(numbers, step).unit
