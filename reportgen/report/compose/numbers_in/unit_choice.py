"""Chooses units in which a formula's bare numbers give its result, with as few conversions as can be."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations

from reportgen.maths.algebra import flip
from reportgen.maths.arithmetic import Undefined, from_si, real, to_si
from reportgen.maths.numbers import MAX_DIGITS
from reportgen.maths.numerics.trial_values import nudged
from reportgen.maths.tree import Add, Expr, Measure, Neg, Scaled, Sym, count, names, walk
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import DEGREE, RADIAN, Unit
from reportgen.model.shown import unit_in
from reportgen.report.compose.numbers_in.calculator_input import keyed_in, with_numbers
from reportgen.report.compose.numbers_in.numbers import Numbers, UnitChoice
from reportgen.report.compose.numbers_in.unit_products import (
    clashes,
    has_mixed_prefixes,
    lengths_in,
    own_product,
)

_MOST_KEPT = 7  # kinds of unit, each of which may be kept or converted

# The cost of a choice of units, counted in conversions. The cheapest choice that gives the result is taken.
_NEW_CONVERSION = 1.0  # a value goes in in a unit that the page has not shown it in
_REPEATED_CONVERSION = 0.2  # in one that it has
_LATER_SYSTEM = 0.3  # for each system of units that suits the problem better than the one converted to
_TYPED_ANGLE_IN_RADIANS = 0.1
_MIXED_PREFIXES = 2.0  # m and mm do not cancel, and only other prefixes make up for them
_RESULT_IN_SYSTEM_UNIT = 0.8  # so that it must be converted to the wanted one
_RESULT_IN_PRODUCT_UNIT = 1.45  # rather than a speed in mm/s that must become m/s, one length goes in in m
_LATER_RESULT_UNIT = 0.001  # only breaks ties
_TWO_UNITS_OF_A_KIND = 1.5  # for each such pair in the line
_DETOUR = 2.5  # lengths leave the unit of the answers, only to come back to it

_COHERENCE_NUDGE, _COHERENCE_TOLERANCE = 1e-3, 1e-8


def choose_units(
    numbers: Numbers,
    formula: Expr,
    wanted: Sequence[Unit],
    by_system: Sequence[Unit],
    *,
    insist: bool = False,
) -> UnitChoice:
    """The cheapest units in which the formula's bare numbers give its result.

    `wanted` are the units that suit the result, and `by_system` is its unit in each of the systems.

    With `insist`, the result is in a wanted unit if any conversions can make it so.
    """
    if isinstance(formula, Scaled) and not formula.is_number:
        # Its numbers bring their own units, and what is left is pure: 0.02, and not 2 %.
        plain = {name: unit_in(SI, numbers.task, name) for name in names(formula)}
        return UnitChoice(plain, DEGREE, formula.unit)
    own = own_product(formula, numbers.unit_of, by_system)
    targets = [
        ({name: unit_in(system, numbers.task, name) for name in names(formula)}, natural)
        for system, natural in zip(numbers.systems, by_system, strict=True)
    ]
    # A value may have been computed in another unit than the one that it is reported in.
    earlier = {name: (numbers.shown(name) or [numbers.unit_of(name)])[0] for name in names(formula)}
    if any(not unit.converts_like(numbers.unit_of(name)) for name, unit in earlier.items()):
        targets.append((earlier, by_system[0]))
    options = [
        option
        for at, (units, natural) in enumerate(targets)
        for option in _options(numbers, formula, wanted, units, [natural, *own], at)
    ]
    in_si = UnitChoice(targets[numbers.systems.index(SI)][0], RADIAN, by_system[numbers.systems.index(SI)])
    options.sort(key=lambda option: (insist and option[1].result not in wanted, option[0]))
    return next((choice for _, choice in options if _is_coherent(numbers, formula, choice)), in_si)


def _options(
    numbers: Numbers,
    formula: Expr,
    wanted: Sequence[Unit],
    converted: Mapping[str, Unit],
    natural: Sequence[Unit],
    remoteness: int,
) -> Iterator[tuple[float, UnitChoice]]:
    """Each choice of which values to convert to `converted`, and of the result's unit, with its cost."""
    own = {name: numbers.unit_of(name) for name in names(formula)}
    differing = [name for name in own if not own[name].converts_like(converted[name])]
    groups = _units_that_may_stay(formula, {name: own[name] for name in differing})
    for number in range(len(groups) + 1):
        for kept in combinations(groups, number):
            changed = [name for name in differing if own[name].parts not in kept]
            units = own | {name: converted[name] for name in changed}
            degrees = DEGREE if DEGREE.parts in kept else RADIAN
            cost = _cost_of_inputs(numbers, formula, units, changed, remoteness)
            cost += _TYPED_ANGLE_IN_RADIANS if degrees == RADIAN else 0
            for at, result in enumerate([*wanted, *natural]):
                together = [*units.values(), result]
                if numbers.printable(together) == together:
                    is_detour = _is_a_detour(numbers, [own[name] for name in changed], result)
                    extra = _cost_of_result(at, len(wanted)) + _TWO_UNITS_OF_A_KIND * clashes(together)
                    yield cost + extra + (_DETOUR if is_detour else 0), UnitChoice(units, degrees, result)


def _units_that_may_stay(formula: Expr, own: Mapping[str, Unit]) -> list[tuple[tuple[str, Fraction], ...]]:
    """The parts of each of these units that could go into the formula unconverted, and of typed degrees."""
    # A temperature in °C may be added or subtracted. As a factor it would look false.
    sums = [node for node in walk(formula) if isinstance(node, Add)]
    summed = [flip(term) if isinstance(term, Neg) else term for node in sums for term in node.terms]
    as_factors = {
        unit.parts
        for name, unit in own.items()
        if unit.offset and summed.count(Sym(name)) < count(Sym(name), formula) and formula != Sym(name)
    }
    groups = [unit.parts for unit in own.values()]
    if any(isinstance(node, Measure) and node.unit == DEGREE for node in walk(formula)):
        groups.append(DEGREE.parts)
    return [group for group in dict.fromkeys(groups) if group not in as_factors][:_MOST_KEPT]


def _cost_of_inputs(
    numbers: Numbers, formula: Expr, units: Mapping[str, Unit], changed: Sequence[str], remoteness: int
) -> float:
    """The cost of putting the values in in these units, to which the `changed` ones are converted."""
    cost = sum(
        _NEW_CONVERSION if numbers.is_new(name, units[name]) else _REPEATED_CONVERSION for name in changed
    )
    cost += _LATER_SYSTEM * remoteness if changed else 0
    return cost + (_MIXED_PREFIXES if has_mixed_prefixes(formula, units) else 0)


def _cost_of_result(position: int, wanted: int) -> float:
    """The cost of the result's unit, from a list of so many wanted ones, the system's, and the products."""
    tie_break = _LATER_RESULT_UNIT * position
    if position < wanted:
        return tie_break
    return tie_break + (_RESULT_IN_SYSTEM_UNIT if position == wanted else _RESULT_IN_PRODUCT_UNIT)


def _is_a_detour(numbers: Numbers, abandoned: Sequence[Unit], result: Unit) -> bool:
    """Whether lengths leave the unit in which the answers are asked, only to come back to it."""
    asked = lengths_in(find.unit for find in numbers.task.problem.finds if find.unit)
    return bool(asked & lengths_in(abandoned) and lengths_in([result]) - asked)


def _is_coherent(numbers: Numbers, formula: Expr, choice: UnitChoice) -> bool:
    """Whether the bare numbers in these units give the result.

    It is tried beside the real values, where a zero or a coincidence cannot make it seem so.
    """
    not_zero = {name: numbers.solution.values[name] or real("0.001") for name in names(formula)}
    values = nudged(not_zero, _COHERENCE_NUDGE)

    def measure(name: str, unit: Unit) -> Measure:
        return Measure(repr(from_si(values[name], unit)), unit)

    bare = keyed_in(with_numbers(numbers, formula, choice, measure, MAX_DIGITS), choice.result)
    try:
        true = numbers.arithmetic.value(formula, values)
        keyed = to_si(numbers.arithmetic.value(bare, {}), choice.result)
        return bool(abs(keyed - true) <= _COHERENCE_TOLERANCE * abs(true))
    except Undefined:
        return False
