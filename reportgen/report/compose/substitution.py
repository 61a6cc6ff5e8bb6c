"""Puts numbers into a formula so that a student with a calculator gets the printed result.

That takes two choices: units in which the bare numbers give the result, with as few conversions
as can be, and enough digits in the values that were themselves rounded.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache
from itertools import combinations

from reportgen.maths.algebra import factors, flip, rational, terms
from reportgen.maths.arithmetic import (
    Arithmetic,
    Real,
    Undefined,
    Values,
    from_si,
    real,
    to_si,
)
from reportgen.maths.functions import PIECEWISE, TRIGONOMETRIC
from reportgen.maths.numbers import MAX_DIGITS, last_place, rounded
from reportgen.maths.tree import (
    Add,
    Call,
    Expr,
    Measure,
    Neg,
    Num,
    Pow,
    Sym,
    count,
    map_children,
    names,
    walk,
)
from reportgen.maths.units.systems import SI, systems_for
from reportgen.maths.units.unit import DEGREE, NUMBER, PURE, RADIAN, TEMPERATURE, Dimension, Unit
from reportgen.model.shown import reported_unit, unit_in
from reportgen.model.solution import Solution
from reportgen.report.compose.unit_products import clashes, own_product
from reportgen.solve.analyse.dimensions import Dimensions

_EXACT_DIGITS = 7  # a converted given is printed in full if it is no longer than this
_MOST_KEPT = 7


@dataclass(frozen=True)
class Substitution:
    numbers: Expr
    unit: Unit  # in which the bare numbers give the result
    used: tuple[tuple[str, Unit], ...]
    is_faithful: bool = True  # false if even 15 digits do not give the result


@dataclass(frozen=True)
class _Choice:
    units: Mapping[str, Unit]
    degrees: Unit  # for an angle that is typed into the formula
    result: Unit


@dataclass(frozen=True)
class _Memory:
    """What the variants of one problem have in common."""

    choices: dict[object, _Choice] = field(default_factory=dict)
    dimensions: dict[object, Dimension] = field(default_factory=dict)


class _Identity:
    """Hashes what has no hash, and keeps it alive so that its id is not used again."""

    def __init__(self, thing: object) -> None:
        self.thing = thing

    def __hash__(self) -> int:
        return id(self.thing)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and other.thing is self.thing


@lru_cache(maxsize=32)
def _memory_of(quantities: _Identity) -> _Memory:
    return _Memory()


class Numbers:
    def __init__(self, solution: Solution, digits: int) -> None:
        self.solution = solution
        self.task = solution.task
        self.digits = digits
        problem = self.task.problem
        self.typed_units = [row.unit for row in problem.declarations if row.unit]
        self.systems = systems_for(self.typed_units)
        self.typed = {row.symbol: row.value for row in problem.givens if row.value and not row.is_defined}
        self.home = {row.symbol: reported_unit(self.task, row.symbol) for row in problem.declarations}
        for given in problem.givens:
            if given.is_defined and not given.unit:
                self.home[given.symbol] = self.likely_units(given.symbol)[0]
        angles = [unit for unit in self.typed_units if unit.dimension == NUMBER and unit.angle_power]
        self.likes_degrees = not angles or any(unit.has("°") for unit in angles)
        self.shown: dict[str, list[Unit]] = {
            name: [] for name in self.task.quantities
        }  # as on the page so far
        self.arithmetic = Arithmetic(solution.noise, allow_complex=True)
        self.memory = _memory_of(_Identity(self.task.quantities))
        self.amounts: dict[object, float] = {}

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
        return [unit for unit in units if not unit.has("blob", "kiloblob", "kiloslug")]

    def measure(self, name: str, unit: Unit | None = None, extra: int = 0) -> Measure:
        """The symbol's value. A given keeps all the digits that were typed."""
        unit = unit or self.unit_of(name)
        if (key := (name, unit)) not in self.amounts:
            self.amounts[key] = from_si(self.solution.values[name], unit)
        amount = self.amounts[key]
        typed = self.typed.get(name)
        size = typed.operand if isinstance(typed, Neg) else typed
        if isinstance(size, Num):
            is_own = unit.converts_like(self.home[name])
            if is_own and "e" not in size.text and len(size.text) <= 9:
                return Measure("-" * (amount < 0) + size.text, unit)
            if (exact := rounded(amount, 12 if is_own else _EXACT_DIGITS)) == rounded(amount, MAX_DIGITS - 1):
                return Measure(exact, unit)
        return Measure(rounded(amount, min(self.digits + extra, MAX_DIGITS)), unit)

    def amount(self, value: Real, unit: Unit, extra: int = 0) -> Measure:
        return Measure(rounded(from_si(value, unit), min(self.digits + extra, MAX_DIGITS)), unit)

    def result_of(self, name: str, formula: Expr) -> Substitution:
        wanted = [self.home[name]] if name in self.home else self.likely_units(name)
        found = self._substitute(
            formula, wanted, [unit_in(system, self.task, name) for system in self.systems]
        )
        self.home.setdefault(name, found.unit)
        return found

    def gives(self, formula: Expr, name: str) -> bool:
        """Whether a formula with a rounded part still gives the symbol's value."""
        value = self.solution.values[name]
        try:
            return bool(
                abs(self.arithmetic.value(formula, self.solution.values) - value)
                <= 10.0**-self.digits * abs(value)
            )
        except Undefined:
            return False

    def dimension_of(self, expr: Expr) -> Dimension:
        if isinstance(expr, Sym):
            return self.task.quantities[expr.name].dimension or NUMBER
        exponents = names(*(node.exponent for node in walk(expr) if isinstance(node, Pow)))
        key = (expr, *(float(self.solution.values[name]) for name in exponents))
        if key not in self.memory.dimensions:
            pure = {name: Fraction(float(self.solution.values[name])) for name in names(expr)}
            declared = {name: self.dimension_of(Sym(name)) for name in pure}
            self.memory.dimensions[key] = Dimensions(declared, pure).form(expr).known
        return self.memory.dimensions[key]

    def value_of(self, expr: Expr, wanted: Unit | None = None) -> Substitution:
        """For an expression that is no symbol's formula, such as one side of an equation."""
        dimension = self.dimension_of(expr)
        kinds = {name: self.dimension_of(Sym(name)) for name in names(expr)}
        has_energy = any(unit.has("J", "kJ", "MJ") for unit in self.typed_units)
        is_torque = not has_energy and not any(kind[2] == -1 for kind in kinds.values())
        own = [self.unit_of(name) for name, kind in kinds.items() if kind == dimension != NUMBER]
        by_system = [system.unit(dimension, torque=is_torque) for system in self.systems]
        return self._substitute(expr, [wanted] if wanted else [*own, *self._printable(by_system)], by_system)

    def _substitute(self, formula: Expr, wanted: Sequence[Unit], by_system: Sequence[Unit]) -> Substitution:
        """The choice of units rests on the page so far, not on the values, so variants can share it."""
        page = [
            (self.unit_of(name), *self.shown[name], not self.solution.values[name]) for name in names(formula)
        ]
        key = (formula, tuple(wanted), tuple(by_system), *page)
        if (known := self.memory.choices.get(key)) and (found := self._in_units(formula, known)).is_faithful:
            return found
        choice = self._choose(formula, wanted, by_system)
        # In min(a, b), mixed units may pass for the values at hand and fail for others.
        if not any(isinstance(node, Call) and node.name in PIECEWISE for node in walk(formula)):
            self.memory.choices[key] = choice
        return self._in_units(formula, choice)

    def _choose(self, formula: Expr, wanted: Sequence[Unit], by_system: Sequence[Unit]) -> _Choice:
        own = own_product(formula, self.unit_of, self.dimension_of(formula))
        targets = [
            ({name: unit_in(system, self.task, name) for name in names(formula)}, natural)
            for system, natural in zip(self.systems, by_system, strict=True)
        ]
        # A value may have been computed in another unit than the one that it is reported in.
        earlier = {name: (self.shown[name] or [self.unit_of(name)])[0] for name in names(formula)}
        if any(not unit.converts_like(self.unit_of(name)) for name, unit in earlier.items()):
            targets.append((earlier, by_system[0]))
        options = [
            option
            for at, (units, natural) in enumerate(targets)
            for option in self._options(formula, wanted, units, [natural, *own], at)
        ]
        in_si = _Choice(targets[self.systems.index(SI)][0], RADIAN, by_system[self.systems.index(SI)])
        ranked = [choice for _, choice in sorted(options, key=lambda option: option[0])]
        return next((choice for choice in ranked if self._is_coherent(formula, choice)), in_si)

    def _in_units(self, formula: Expr, choice: _Choice) -> Substitution:
        exact = from_si(self.arithmetic.value(formula, self.solution.values).real, choice.result)
        attempts = (
            self._rounded(formula, choice, exact, extra) for extra in range(MAX_DIGITS - self.digits + 1)
        )
        return next((found for found in attempts if found.is_faithful), None) or self._rounded(
            formula, choice, exact, 0
        )

    def _rounded(self, formula: Expr, choice: _Choice, exact: float, extra: int) -> Substitution:
        used: dict[tuple[str, Unit], None] = {}

        def measure(name: str, unit: Unit) -> Measure:
            used[name, unit] = None
            return self.measure(name, unit, extra)

        numbers = self._put(formula, choice, measure, self.digits + extra)
        bare = without_units(numbers)
        try:
            allowed = last_place(exact, self.digits) or 10.0**-self.digits * self.arithmetic.magnitude(
                bare, {}
            )
            is_faithful = abs(self.arithmetic.value(bare, {}) - float(rounded(exact, self.digits))) <= allowed
        except Undefined:
            is_faithful = False
        return Substitution(numbers, choice.result, tuple(used), bool(is_faithful))

    def _options(
        self,
        formula: Expr,
        wanted: Sequence[Unit],
        converted: Mapping[str, Unit],
        natural: Sequence[Unit],
        remoteness: int,
    ) -> Iterator[tuple[float, _Choice]]:
        own = {name: self.unit_of(name) for name in names(formula)}

        differing = [name for name in own if not own[name].converts_like(converted[name])]
        has_degrees = any(isinstance(node, Measure) and node.unit == DEGREE for node in walk(formula))
        # A temperature in °C may be added or subtracted. As a factor it would look false.
        summed = [
            flip(t) if isinstance(t, Neg) else t for n in walk(formula) if isinstance(n, Add) for t in n.terms
        ]
        factored = {
            own[name].parts
            for name in differing
            if own[name].offset
            and summed.count(Sym(name)) < count(Sym(name), formula)
            and formula != Sym(name)
        }
        groups = list(
            dict.fromkeys([*(own[name].parts for name in differing), *[DEGREE.parts] * has_degrees])
        )
        groups = [group for group in groups if group not in factored][:_MOST_KEPT]
        for number in range(len(groups) + 1):
            for kept in combinations(groups, number):
                changed = [name for name in differing if own[name].parts not in kept]
                units = own | {name: converted[name] for name in changed}
                degrees = DEGREE if DEGREE.parts in kept else RADIAN
                cost = sum(1 if self.is_new(name, units[name]) else 0.2 for name in changed)
                cost += 0.3 * remoteness * bool(changed) + 0.1 * (degrees == RADIAN)
                for at, result in enumerate([*wanted, *natural]):
                    if len(self._printable([*units.values(), result])) == len(units) + 1:
                        fine = (
                            0.8 * (at >= len(wanted)) + 0.001 * at + 1.5 * clashes([*units.values(), result])
                        )
                        yield cost + fine, _Choice(units, degrees, result)

    def is_new(self, name: str, unit: Unit) -> bool:
        """Whether the page has yet to show the symbol in this unit."""
        return not any(unit.converts_like(other) for other in (*self.shown[name], self.unit_of(name)))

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
                abs(to_si(self.arithmetic.value(without_units(numbers), {}), choice.result) - true)
                <= 1e-8 * abs(true)
            )
        except Undefined:
            return False

    def _put(
        self, formula: Expr, choice: _Choice, measure: Callable[[str, Unit], Measure], digits: int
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
            if isinstance(expr, Measure) and expr.unit == DEGREE and choice.degrees != DEGREE:
                return Measure(
                    rounded(float(self.arithmetic.value(expr, {})), min(digits, MAX_DIGITS)), RADIAN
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
            elif not (isinstance(angle, Measure) and angle.unit == DEGREE) and (
                angle == term or not self._is_sum_of_angles(angle)
            ):
                return False
        return True


def without_units(expr: Expr, in_sine: bool = False) -> Expr:
    """What a student keys in: the numbers without their units, but degrees in a sine as degrees."""
    if isinstance(expr, Measure):
        return expr if in_sine and expr.unit.parts == DEGREE.parts else Measure(expr.text, PURE)
    inner = expr.name in TRIGONOMETRIC if isinstance(expr, Call) else in_sine
    return map_children(expr, lambda child: without_units(child, inner))
