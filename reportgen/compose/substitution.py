"""Puts numbers into a formula so that a student with a calculator gets the printed result.

That takes two choices: units in which the bare numbers give the result, with as few conversions
as can be, and enough digits in the values that were themselves rounded.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

from reportgen.analyse.dimensions import Dimensions
from reportgen.model.shown import reported_unit, unit_in
from reportgen.model.solution import Solution
from reportgen.notation.algebra import factors, rational, terms
from reportgen.notation.arithmetic import (
    FLOAT_NOISE,
    Arithmetic,
    Real,
    Undefined,
    Values,
    from_si,
    real,
    to_si,
)
from reportgen.notation.numbers import MAX_DIGITS, last_place, rounded
from reportgen.notation.tree import (
    TRIGONOMETRIC,
    Call,
    Expr,
    Measure,
    Neg,
    Num,
    Sym,
    map_children,
    names,
    walk,
)
from reportgen.notation.unit import DEGREE, NUMBER, PURE, RADIAN, TEMPERATURE, Unit
from reportgen.units.systems import System, systems_for

_EXACT_DIGITS = 7  # a converted given is printed in full if it is no longer than this
_MOST_KEPT = 7


@dataclass(frozen=True)
class Substitution:
    numbers: Expr
    unit: Unit  # in which the bare numbers give the result
    used: tuple[tuple[str, Unit], ...]


@dataclass(frozen=True)
class _Choice:
    units: Mapping[str, Unit]
    degrees: Unit  # for an angle that is typed into the formula
    result: Unit


class Numbers:
    def __init__(self, solution: Solution, digits: int) -> None:
        self.solution = solution
        self.task = solution.task
        self.digits = digits
        problem = self.task.problem
        self.typed_units = [row.unit for row in (*problem.finds, *problem.givens) if row.unit]
        self.systems = systems_for(self.typed_units)
        self.typed = {row.symbol: row.value for row in problem.givens if row.value and not row.is_defined}
        self.home = {
            row.symbol: reported_unit(self.task, row.symbol) for row in (*problem.givens, *problem.finds)
        }
        for given in problem.givens:
            if given.is_defined and not given.unit:
                self.home[given.symbol] = self.likely_units(given.symbol)[0]
        angles = [unit for unit in self.typed_units if unit.dimension == NUMBER and unit.angle_power]
        self.likes_degrees = not angles or any(unit.has("°") for unit in angles)
        self.arithmetic = Arithmetic(FLOAT_NOISE, allow_complex=True)

    def unit_of(self, name: str) -> Unit:
        return self.home.get(name) or self.likely_units(name)[0]

    def likely_units(self, name: str) -> list[Unit]:
        """For a symbol with no unit of its own: those of its kind in the problem, then the systems'."""
        mine = self.task.quantities[name]
        alike = [
            other.unit
            for other in self.task.quantities.values()
            if other.unit
            and (other.dimension, other.is_angular, other.is_count)
            == (mine.dimension, mine.is_angular, mine.is_count)
            and other.is_torque == mine.is_torque
            and (mine.dimension != NUMBER or mine.is_angular)
            # Whether an unnamed temperature is absolute is not known, and kelvins suit both.
            and mine.dimension != TEMPERATURE
        ]
        return [*alike, *self._printable([unit_in(system, self.task, name) for system in self.systems])]

    @staticmethod
    def _printable(units: Sequence[Unit]) -> list[Unit]:
        return [unit for unit in units if not unit.has("blob", "kiloblob")]

    def measure(self, name: str, unit: Unit | None = None, extra: int = 0) -> Measure:
        """The symbol's value. A given keeps all the digits that were typed."""
        unit = unit or self.unit_of(name)
        amount = from_si(self.solution.values[name], unit)
        typed = self.typed.get(name)
        size = typed.operand if isinstance(typed, Neg) else typed
        if isinstance(size, Num):
            is_own = unit.converts_like(self.home[name])
            if is_own and "e" not in size.text and len(size.text) <= 9:
                return Measure("-" * (amount < 0) + size.text, unit)
            if (exact := rounded(amount, 12 if is_own else _EXACT_DIGITS)) == rounded(amount, MAX_DIGITS - 1):
                return Measure(exact, unit)
        return self.amount(self.solution.values[name], unit, extra)

    def amount(self, value: Real, unit: Unit, extra: int = 0) -> Measure:
        return Measure(rounded(from_si(value, unit), min(self.digits + extra, MAX_DIGITS)), unit)

    def result_of(self, name: str, formula: Expr) -> Substitution:
        wanted = [self.home[name]] if name in self.home else self.likely_units(name)
        found = self._substitute(
            formula, wanted, [unit_in(system, self.task, name) for system in self.systems]
        )
        self.home.setdefault(name, found.unit)
        return found

    def value_of(self, expr: Expr, wanted: Unit | None = None) -> Substitution:
        """For an expression that is no symbol's formula, such as one side of an equation."""
        quantities = self.task.quantities
        pure = {name: Fraction(float(self.solution.values[name])) for name in names(expr)}
        declared = {name: quantities[name].dimension or NUMBER for name in names(expr)}
        dimension = Dimensions(declared, pure).form(expr).known
        is_torque = not any(unit.has("J", "kJ", "MJ") for unit in self.typed_units) and not any(
            (quantities[name].dimension or NUMBER)[2] == -1 for name in names(expr)
        )
        own = [
            self.unit_of(name) for name in names(expr) if declared[name] == dimension and dimension != NUMBER
        ]
        by_system = [system.unit(dimension, torque=is_torque) for system in self.systems]
        return self._substitute(expr, [wanted] if wanted else [*own, *self._printable(by_system)], by_system)

    def _substitute(self, formula: Expr, wanted: Sequence[Unit], by_system: Sequence[Unit]) -> Substitution:
        options = [
            option
            for pair in zip(self.systems, by_system, strict=True)
            for option in self._options(formula, wanted, *pair)
        ]
        ranked = [choice for _, choice in sorted(options, key=lambda option: option[0])]
        choice = next((choice for choice in ranked if self._is_coherent(formula, choice)), ranked[-1])
        exact = from_si(self.arithmetic.value(formula, self.solution.values).real, choice.result)
        printed = float(rounded(exact, self.digits))
        for extra in range(MAX_DIGITS):
            used: list[tuple[str, Unit]] = []

            def measure(
                name: str, unit: Unit, extra: int = extra, used: list[tuple[str, Unit]] = used
            ) -> Measure:
                used.append((name, unit))
                return self.measure(name, unit, extra)

            numbers = self._put(formula, choice, measure)
            try:
                bare = _bare(numbers)
                allowed = last_place(exact, self.digits) or 10.0**-self.digits * self.arithmetic.magnitude(
                    bare, {}
                )
                if abs(self.arithmetic.value(bare, {}) - printed) <= allowed:
                    break
            except Undefined:
                continue
        return Substitution(numbers, choice.result, tuple(dict.fromkeys(used)))

    def _options(
        self, formula: Expr, wanted: Sequence[Unit], system: System, natural: Unit
    ) -> Iterator[tuple[float, _Choice]]:
        own = {name: self.unit_of(name) for name in names(formula)}
        converted = {name: unit_in(system, self.task, name) for name in own}
        differing = [name for name in own if not own[name].converts_like(converted[name])]
        has_degrees = any(isinstance(node, Measure) for node in walk(formula))
        groups = list(
            dict.fromkeys([*(own[name].parts for name in differing), *[DEGREE.parts] * has_degrees])
        )[:_MOST_KEPT]
        for number in range(len(groups) + 1):
            for kept in combinations(groups, number):
                changed = [name for name in differing if own[name].parts not in kept]
                units = own | {name: converted[name] for name in changed}
                degrees = DEGREE if DEGREE.parts in kept else RADIAN
                cost = (
                    len(changed)
                    + 0.4 * self.systems.index(system) * bool(changed)
                    + 0.1 * (degrees == RADIAN)
                )
                for at, result in enumerate([*wanted, natural]):
                    if len(self._printable([*units.values(), result])) == len(units) + 1:
                        yield (
                            cost + (0.8 if at == len(wanted) else 0.001 * at),
                            _Choice(units, degrees, result),
                        )

    def _is_coherent(self, formula: Expr, choice: _Choice) -> bool:
        """Tried beside the real values, where a zero or a coincidence cannot make it seem so."""
        values: Values = {
            name: (self.solution.values[name] or real("0.001")) * (1 + real(at + 2) ** 0.5 / 1000)
            for at, name in enumerate(names(formula))
        }
        numbers = self._put(
            formula, choice, lambda name, unit: Measure(repr(from_si(values[name], unit)), unit), MAX_DIGITS
        )
        try:
            true = self.arithmetic.value(formula, values)
            return bool(
                abs(to_si(self.arithmetic.value(_bare(numbers), {}), choice.result) - true)
                <= 1e-8 * abs(true)
            )
        except Undefined:
            return False

    def _put(
        self, formula: Expr, choice: _Choice, measure: Callable[[str, Unit], Measure], digits: int = 0
    ) -> Expr:
        is_angle = bool(choice.result.angle_power)

        def visit(expr: Expr, keeps_radians: bool) -> Expr:
            if isinstance(expr, Sym):
                found = measure(expr.name, choice.units[expr.name])
                return (
                    Measure(found.text, PURE)
                    if found.unit.parts == RADIAN.parts and not keeps_radians
                    else found
                )
            if isinstance(expr, Measure) and choice.degrees != DEGREE:
                return Measure(
                    rounded(float(self.arithmetic.value(expr, {})), digits or self.digits + 2), RADIAN
                )
            if (
                isinstance(expr, Call)
                and expr.name in TRIGONOMETRIC
                and self._is_sum_of_angles(expr.arguments[0])
            ):
                return map_children(expr, in_own_angles)
            inner = expr.name in TRIGONOMETRIC if isinstance(expr, Call) else keeps_radians
            return map_children(expr, lambda child: visit(child, inner))

        def in_own_angles(expr: Expr) -> Expr:
            if not isinstance(expr, Sym):
                return map_children(expr, in_own_angles)
            unit = self.unit_of(expr.name)
            is_free = self.task.quantities[expr.name].unit is None and expr.name not in self.typed
            return measure(
                expr.name,
                DEGREE if is_free and self.likes_degrees else unit if unit.has("°", "rad") else RADIAN,
            )

        return visit(formula, is_angle)

    def _is_sum_of_angles(self, expr: Expr) -> bool:
        """Such an argument can stay in degrees: a calculator takes sin(30° + 2·10°)."""
        for term in terms(expr):
            _, above, below = factors(term)
            angles = [part for part in above if rational(part) is None]
            if len(angles) != 1 or any(rational(part) is None for part in below):
                return False
            angle = angles[0]
            if isinstance(angle, Sym):
                if not self.task.quantities[angle.name].is_angular:
                    return False
            elif not isinstance(angle, Measure) and (angle == term or not self._is_sum_of_angles(angle)):
                return False
        return True


def _bare(expr: Expr, in_sine: bool = False) -> Expr:
    """What a student keys in: the numbers without their units, but degrees in a sine as degrees."""
    if isinstance(expr, Measure):
        return expr if in_sine and expr.unit.parts == DEGREE.parts else Measure(expr.text, PURE)
    inner = expr.name in TRIGONOMETRIC if isinstance(expr, Call) else in_sine
    return map_children(expr, lambda child: _bare(child, inner))
