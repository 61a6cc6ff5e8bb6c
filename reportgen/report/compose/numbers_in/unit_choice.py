"""Chooses units in which a formula's bare numbers give its result, with as few conversions as can be."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations

from reportgen.maths.algebra import flip
from reportgen.maths.arithmetic import Undefined, Values, from_si, real, to_si
from reportgen.maths.numbers import MAX_DIGITS
from reportgen.maths.tree import Add, Expr, Measure, Neg, Scaled, Sym, count, names, walk
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import DEGREE, RADIAN, Unit
from reportgen.model.shown import unit_in
from reportgen.report.compose.numbers_in.calculator_input import keyed_in, put_in
from reportgen.report.compose.numbers_in.numbers import Numbers, UnitChoice
from reportgen.report.compose.numbers_in.unit_products import clashes, is_lucky, lengths_in, own_product

_MOST_KEPT = 7


def choose_units(
    numbers: Numbers,
    formula: Expr,
    wanted: Sequence[Unit],
    by_system: Sequence[Unit],
    *,
    insist: bool = False,
) -> UnitChoice:
    """`wanted` are the units that suit the result, and `by_system` is its unit in each of the systems.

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
    own = {name: numbers.unit_of(name) for name in names(formula)}
    differing = [name for name in own if not own[name].converts_like(converted[name])]
    has_degrees = any(isinstance(node, Measure) and node.unit == DEGREE for node in walk(formula))
    # A temperature in °C may be added or subtracted. As a factor it would look false.
    summed = [
        flip(t) if isinstance(t, Neg) else t for n in walk(formula) if isinstance(n, Add) for t in n.terms
    ]
    factored = {
        own[name].parts
        for name in differing
        if own[name].offset and summed.count(Sym(name)) < count(Sym(name), formula) and formula != Sym(name)
    }
    groups = list(dict.fromkeys(own[name].parts for name in differing))
    if has_degrees and DEGREE.parts not in groups:
        groups.append(DEGREE.parts)
    groups = [group for group in groups if group not in factored][:_MOST_KEPT]
    for number in range(len(groups) + 1):
        for kept in combinations(groups, number):
            changed = [name for name in differing if own[name].parts not in kept]
            units = own | {name: converted[name] for name in changed}
            degrees = DEGREE if DEGREE.parts in kept else RADIAN
            cost = sum(1 if numbers.is_new(name, units[name]) else 0.2 for name in changed)
            cost += (0.3 * remoteness if changed else 0) + (0.1 if degrees == RADIAN else 0)
            cost += 2 * is_lucky(formula, units)
            for at, result in enumerate([*wanted, *natural]):
                together = [*units.values(), result]
                if numbers.printable(together) == together:
                    # Rather than a speed in mm/s that has to become m/s, one length is put in in metres.
                    fine = 0 if at < len(wanted) else 0.8 if at == len(wanted) else 1.45
                    fine += 0.001 * at + 1.5 * clashes(together)
                    fine += 2.5 * _is_a_detour(numbers, [own[name] for name in changed], result)
                    yield cost + fine, UnitChoice(units, degrees, result)


def _is_a_detour(numbers: Numbers, abandoned: Sequence[Unit], result: Unit) -> bool:
    """Whether lengths leave the unit in which the answers are asked, only to come back to it."""
    asked = lengths_in(find.unit for find in numbers.task.problem.finds if find.unit)
    return bool(asked & lengths_in(abandoned) and lengths_in([result]) - asked)


def _is_coherent(numbers: Numbers, formula: Expr, choice: UnitChoice) -> bool:
    """Tried beside the real values, where a zero or a coincidence cannot make it seem so."""
    values: Values = {
        name: (numbers.solution.values[name] or real("0.001")) * (1 + real(at + 2) ** 0.5 / 1000)
        for at, name in enumerate(names(formula))
    }

    def measure(name: str, unit: Unit) -> Measure:
        return Measure(repr(from_si(values[name], unit)), unit)

    bare = keyed_in(put_in(numbers, formula, choice, measure, MAX_DIGITS), choice.result)
    try:
        true = numbers.arithmetic.value(formula, values)
        return bool(abs(to_si(numbers.arithmetic.value(bare, {}), choice.result) - true) <= 1e-8 * abs(true))
    except Undefined:
        return False
