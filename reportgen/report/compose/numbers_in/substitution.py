"""Puts numbers into a formula so that a student with a calculator gets the printed result.

That takes two choices: units in which the bare numbers give the result, with as few conversions
as can be, and enough digits in the values that were themselves rounded.
"""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.maths.arithmetic import Undefined, from_si
from reportgen.maths.functions import PIECEWISE
from reportgen.maths.numbers import MAX_DIGITS, last_place, rounded
from reportgen.maths.numerics.floats import value as float_value
from reportgen.maths.tree import Call, Expr, Measure, Sym, names, walk
from reportgen.maths.units.unit import DEGREE, NUMBER, Unit
from reportgen.report.compose.numbers_in.calculator_input import (
    keyed_in,
    with_heat_factors,
    with_numbers,
    without_zero_terms,
)
from reportgen.report.compose.numbers_in.numbers import Numbers, UnitChoice
from reportgen.report.compose.numbers_in.stand_ins import with_stand_ins
from reportgen.report.compose.numbers_in.unit_choice import choose_units

_FLOAT_DIGITS = 8


@dataclass(frozen=True)
class Substitution:
    """A formula with its numbers put in."""

    numbers: Expr
    unit: Unit  # in which the bare numbers give the result
    used: tuple[tuple[str, Unit], ...]
    is_faithful: bool = True  # false if even 15 digits do not give the result


def result_of(numbers: Numbers, name: str, formula: Expr) -> Substitution:
    """A symbol's formula with numbers put in. A symbol without a unit keeps the one that comes out."""
    formula = without_zero_terms(numbers, with_stand_ins(numbers, formula))
    by_system = numbers.usual_units(name)
    wanted = [DEGREE, *numbers.units_for(name)] if numbers.is_open_angle(name) else numbers.units_for(name)
    found = _substitute(numbers, formula, wanted, by_system)
    # Tables give enthalpy in kJ/kg or Btu/lbm, whatever unit a formula with speeds in it has needed.
    is_tabled = numbers.task.quantities[name].kind == "specific_energy"
    tabled = (unit for unit in wanted if is_tabled and (unit in numbers.typed_units or unit.has("Btu")))
    numbers.settle(name, next(tabled, found.unit))
    return found


def gives(numbers: Numbers, formula: Expr, name: str) -> bool:
    """Whether a formula with a rounded part still gives the symbol's value."""
    value = numbers.solution.values[name]
    try:
        return bool(abs(numbers.value(formula) - value) <= 10.0**-numbers.digits * abs(value))
    except Undefined:
        return False


def value_of(
    numbers: Numbers, expr: Expr, wanted: Unit | None = None, *, insist: bool = False
) -> Substitution:
    """Any other expression, such as one side of an equation, with numbers put in."""
    dimension, expr = numbers.dimension_of(expr), with_stand_ins(numbers, expr)
    own = [
        numbers.unit_of(name)
        for name in names(expr)
        if numbers.dimension_of(Sym(name)) == dimension != NUMBER
    ]
    by_system = numbers.usual_units(expr)
    return _substitute(
        numbers, expr, [wanted] if wanted else [*own, *numbers.printable(by_system)], by_system, insist=insist
    )


def _substitute(
    numbers: Numbers,
    formula: Expr,
    wanted: Sequence[Unit],
    by_system: Sequence[Unit],
    *,
    insist: bool = False,
) -> Substitution:
    """The formula with numbers in well-chosen units. The choice is remembered for variants."""
    page = [
        (numbers.unit_of(name), *numbers.shown(name), not numbers.solution.values[name])
        for name in names(formula)
    ]
    key = (formula, tuple(wanted), tuple(by_system), insist, *page)
    known = numbers.memory.choices.get(key)
    if known and (found := _in_units(numbers, formula, known)).is_faithful:
        return found
    choice = choose_units(numbers, formula, wanted, by_system, insist=insist)
    # In min(a, b), mixed units may pass for the values at hand and fail for others.
    if not any(isinstance(node, Call) and node.name in PIECEWISE for node in walk(formula)):
        numbers.memory.choices[key] = choice
    return _in_units(numbers, formula, choice)


def _in_units(numbers: Numbers, formula: Expr, choice: UnitChoice) -> Substitution:
    """The formula with numbers in these units, with the fewest extra digits that give the result."""
    exact = from_si(numbers.value(formula).real, choice.result)
    for extra in range(MAX_DIGITS - numbers.digits + 1):
        if (found := _rounded(numbers, formula, choice, exact, extra)).is_faithful:
            return found
    return _rounded(numbers, formula, choice, exact, 0)


def _rounded(numbers: Numbers, formula: Expr, choice: UnitChoice, exact: float, extra: int) -> Substitution:
    """The formula with numbers of `extra` digits, and whether those give the printed result."""
    used: dict[tuple[str, Unit], None] = {}

    def measure(name: str, unit: Unit) -> Measure:
        used[name, unit] = None
        return numbers.measure(name, unit, extra)

    formula = with_heat_factors(numbers, formula, choice, extra)
    filled = with_numbers(numbers, formula, choice, measure, numbers.digits + extra)
    is_faithful = _gives_printed(numbers, keyed_in(filled, choice.result), exact)
    return Substitution(filled, choice.result, tuple(used), is_faithful)


def _gives_printed(numbers: Numbers, bare: Expr, exact: float) -> bool:
    """Whether the bare numbers give the printed result, to within 1 in its last digit."""
    digits, arithmetic = numbers.digits, numbers.arithmetic
    printed, allowed = float(rounded(exact, digits)), last_place(exact, digits)
    # Floats settle what is not a close call, which is nearly everything.
    if digits <= _FLOAT_DIGITS and abs(float_value(bare, {}) - printed) < 0.99 * allowed:
        return True
    try:
        allowed = allowed or 10.0**-digits * arithmetic.magnitude(bare, {})
        return bool(abs(arithmetic.value(bare, {}) - printed) <= allowed)
    except Undefined:
        return False
