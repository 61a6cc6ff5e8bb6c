"""Runs the dimension check over a problem, and words what it finds."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from itertools import combinations, islice

from reportgen.faults import Either, Fault, Message, Where, say
from reportgen.maths.arithmetic import Arithmetic, Undefined
from reportgen.maths.tree import ZERO, Expr, Measure, Num, Sym, map_children, names, walk
from reportgen.maths.units.systems import SI, base_text
from reportgen.maths.units.unit import FORCE, MASS, NUMBER, PURE, Dimension, Unit
from reportgen.model.problem import Equation, ScalarProblem
from reportgen.solve.analyse.dimensions import Dimensions, Mismatch
from reportgen.solve.analyse.unit_readings import looks_like_mass, pounds_as

_MAX_POUND_READINGS = 256


def typed_units(problem: ScalarProblem) -> dict[str, Unit]:
    return {row.symbol: row.unit for row in problem.declarations if row.unit}


def check_units(problem: ScalarProblem) -> tuple[dict[str, Unit], Dimensions, list[Fault]]:
    """The units with `lb` settled, the dimensions of all symbols, and the faults.

    US textbooks write lb for a force and for a mass. Each symbol starts with the likelier reading, and as few
    as possible are changed until the equations agree.
    """
    first = None
    for units in islice(_pound_readings(typed_units(problem)), _MAX_POUND_READINGS):
        dimensions, faults = _check(problem, units)
        if not faults:
            return units, dimensions, faults
        first = first or (units, dimensions, faults)
    assert first
    return first


def _pound_readings(units: Mapping[str, Unit]) -> Iterator[dict[str, Unit]]:
    """The units under each reading of their pounds, the likeliest first."""
    pounds = [name for name, unit in units.items() if unit.has("lb")]
    pounds.sort(key=lambda name: looks_like_mass(name, units[name]))  # a force is only the default
    for number in range(len(pounds) + 1):
        for changed in combinations(pounds, number):
            yield {**units} | {
                name: pounds_as(units[name], force=looks_like_mass(name, units[name]) == (name in changed))
                for name in pounds
            }


def _declared_dimensions(problem: ScalarProblem, units: Mapping[str, Unit]) -> Dimensions:
    """The dimensions that the units state. A number that is given without a unit has none."""
    declared = {name: unit.dimension for name, unit in {**problem.known_units, **units}.items()}
    numbers = {}

    for given in problem.givens:
        if given.value == ZERO and given.whole:
            continue  # it has the dimension of the other components
        if given.value and not given.is_defined and declared.setdefault(given.symbol, NUMBER) == NUMBER:
            with suppress(Undefined):
                value = float(Arithmetic().value(given.value, {})) * (given.unit.factor if given.unit else 1)
                numbers[given.symbol] = Fraction(value)
    return Dimensions(declared, numbers)


def _components(problem: ScalarProblem) -> Iterator[tuple[Where, tuple[Expr, ...]]]:
    """The Cartesian components of each vector and complex number, with the row that declares it."""
    places = {row.symbol: row.where for row in problem.declarations}
    for whole in problem.compounds.wholes.values():
        if whole.symbols and not whole.is_polar:
            where = next((places[name] for name in whole.symbols if name in places), problem.where)
            yield where, tuple(map(Sym, whole.symbols))


def _check(problem: ScalarProblem, units: Mapping[str, Unit]) -> tuple[Dimensions, list[Fault]]:
    """The dimensions of all symbols under these units, and a fault for each row that contradicts them."""
    dimensions = _declared_dimensions(problem, units)
    faults = []

    def demand(where: Where, sides: tuple[Expr, ...], *, is_condition: bool = False) -> None:
        try:
            dimensions.equate(*sides)
        except Mismatch as mismatch:
            faults.append(Fault(where, mismatch_message(mismatch, problem, units, is_condition)))

    for where, components in _components(problem):
        demand(where, components)
    for given in problem.givens:
        if given.value and given.is_defined:
            demand(given.where.at(3), (Sym(given.symbol), given.value))
    for equation in problem.equations:
        if equation.units is None:
            demand(equation.where, (equation.left, equation.right))
    for equation in problem.equations:
        if equation.units is not None:
            faults += _between_numbers(equation, dimensions)
    for condition in problem.conditions:
        sides = condition.relation.sides
        if not any(isinstance(node, Measure) and node.unit.has("lb") for node in walk(*sides)):
            demand(condition.where, sides, is_condition=True)
    return dimensions, faults


def _between_numbers(formula: Equation, dimensions: Dimensions) -> Iterator[Fault]:
    """The faults in the units of an `Empirical` row. A symbol whose unit is not named is a pure number."""
    stated = dict(formula.units or ())
    for name in formula.symbols:
        unit = stated.get(name, PURE)
        try:
            dimensions.equate(Sym(name), Measure("1", unit))
        except Mismatch as mismatch:
            own = mismatch.dimensions[0]
            wrong = say("empirical.wrong_unit", name=name, unit=unit.text, wanted=dimension_name(own))
            missing = say("empirical.needs_unit", name=name, unit=SI.unit(own).text)
            yield Fault(formula.where.at(4), wrong if name in stated else missing)


def with_pounds_settled(expr: Expr, other: Dimension | None) -> Expr:
    """A number in lb, read so that it can be compared with something of the `other` dimension."""
    if isinstance(expr, Measure) and expr.unit.has("lb"):
        as_force = pounds_as(expr.unit, force=True)
        return replace(
            expr, unit=as_force if as_force.dimension == other else pounds_as(expr.unit, force=False)
        )
    return map_children(expr, lambda child: with_pounds_settled(child, other))


def dimension_name(dimension: Dimension) -> Message:
    if dimension == NUMBER:
        return say("unit.pure")
    short, base = SI.unit(dimension).text, base_text(dimension)
    return say("unit.in", unit=base if short == base else f"{short} = {base}")


def mismatch_message(
    mismatch: Mismatch, problem: ScalarProblem, units: Mapping[str, Unit], is_condition: bool = False
) -> Message:
    """The mismatch in words, with its likeliest mend."""
    first, second = mismatch.first, mismatch.second
    one, other = mismatch.dimensions
    if second is None:
        return say("unit.must_be_pure", part=first, unit=dimension_name(one))
    mend = _likeliest_mend(first, second, mismatch, problem, units, is_condition)
    unit, other_unit = dimension_name(one), dimension_name(other)
    return say("unit.mismatch", first=first, one=unit, second=second, other=other_unit, mend=mend)


def _numbers_without_unit(problem: ScalarProblem, symbols: Collection[str]) -> list[str]:
    givens = (row for row in problem.givens if row.symbol in symbols)
    return [row.symbol for row in givens if row.value and not row.is_defined and not row.unit]


def _is_off_by_gravity(one: Dimension, other: Dimension) -> bool:
    """Whether the two differ as a force does from a mass."""
    gap = [abs(a - b) for a, b in zip(one, other, strict=True)]
    return gap == [abs(a - b) for a, b in zip(FORCE, MASS, strict=True)]


def _likeliest_mend(
    first: Expr,
    second: Expr,
    mismatch: Mismatch,
    problem: ScalarProblem,
    units: Mapping[str, Unit],
    is_condition: bool,
) -> Message:
    """The advice for two parts whose dimensions differ."""
    symbols = names(first, second)
    with_unit = tuple(name for name in symbols if name in units)
    masses = tuple(name for name in with_unit if units[name].dimension == MASS)
    bare = _numbers_without_unit(problem, symbols)
    is_number = not names(first) or not names(second)
    has_decimal = any(isinstance(node, Num) and not node.text.isdigit() for node in walk(first, second))
    if masses and _is_off_by_gravity(*mismatch.dimensions):
        return say("hint.kgf", names=Either(masses))
    if is_number and is_condition:
        return say("hint.number_needs_unit")
    if is_number or (has_decimal and not bare):
        return say("hint.constant_has_unit")
    if bare:
        return say("hint.bare_givens", names=tuple(bare))
    return say("hint.check_units", names=with_unit or tuple(symbols))
