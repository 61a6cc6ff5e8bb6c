"""The values of a solution as a page prints them, and the units in which it has shown them so far."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache

from reportgen.maths.arithmetic import Arithmetic, Real, from_si
from reportgen.maths.numbers import MAX_DIGITS, rounded
from reportgen.maths.tree import Expr, Measure, Neg, Num, Pow, Sym, names, walk
from reportgen.maths.units.stated import is_gauge
from reportgen.maths.units.systems import systems_for
from reportgen.maths.units.unit import DEGREE, NUMBER, RADIAN, TEMPERATURE, Dimension, Kind, Unit
from reportgen.model.problem import Problem
from reportgen.model.shown import reported_unit, unit_in
from reportgen.model.solution import Solution
from reportgen.model.table import Column
from reportgen.model.task import Quantity
from reportgen.solve.analyse.constructs.stages import has_constructs
from reportgen.solve.analyse.dimensions import Dimensions
from reportgen.solve.analyse.kinds import kind_of
from reportgen.solve.analyse.products import sums_in
from reportgen.solve.evaluate.cached import CachedArithmetic

_EXACT_DIGITS = 7  # a converted given is printed in full if it is no longer than this


@dataclass(frozen=True)
class UnitChoice:
    """The units in which numbers go into a formula, and in which they then give its value."""

    units: Mapping[str, Unit]
    degrees: Unit  # for an angle that is typed into the formula
    result: Unit


@dataclass(frozen=True)
class UnitMemory:
    """What is slow to find and the same for all variants of one problem. Each problem needs its own."""

    choices: dict[object, UnitChoice] = field(default_factory=dict)
    dimensions: dict[object, Dimension] = field(default_factory=dict)
    usual: dict[object, list[Unit]] = field(default_factory=dict)
    parts: dict[str, "UnitMemory"] = field(default_factory=dict)

    def of_part(self, label: str) -> "UnitMemory":
        return self.parts.setdefault(label, UnitMemory())


@lru_cache(maxsize=1024)
def _exponents_in(expr: Expr) -> list[str]:
    return names(*(node.exponent for node in walk(expr) if isinstance(node, Pow)))


def _used_columns(problem: Problem) -> list[Column]:
    return [column for table in problem.tables for column in table.columns if column.is_used]


def _works_in_degrees(units: Sequence[Unit]) -> bool:
    """True unless the problem has angles, and none of them is typed in degrees."""
    angles = [unit for unit in units if unit.dimension == NUMBER and unit.angle_power]
    return not angles or any(unit.has("°") for unit in angles)


class Numbers:
    """Gives the values of a solution as a page prints them, and tracks the units shown so far."""

    def __init__(self, solution: Solution, digits: int, memory: UnitMemory | None = None) -> None:
        self.solution = solution
        self.task = solution.task
        self.digits = digits
        self.memory = memory or UnitMemory()
        problem = self.task.problem
        self.typed_units = [row.unit for row in problem.declarations if row.unit]
        self.has_constructs = has_constructs(problem)
        self.stands_for: dict[str, Expr] = {}
        self._favoured: list[Unit] = []
        for column in _used_columns(problem):
            self.typed_units.append(column.unit)
            self.favour(column.unit)
        self.systems = systems_for(tuple(self.typed_units))
        self.typed = {row.symbol: row.value for row in problem.givens if row.value and not row.is_defined}
        open_units = [row.symbol for row in problem.givens if row.is_defined and not row.unit]
        self._home = {
            row.symbol: reported_unit(self.task, row.symbol)
            for row in problem.declarations
            if row.symbol not in open_units
        }
        self.likes_degrees = _works_in_degrees(self.typed_units)
        for name in open_units:
            self.settle(name, self.unit_of(name))
        self._shown: dict[str, tuple[Unit, ...]] = {}
        self.results: set[str] = set()  # the symbols whose value ends a line of the working
        self.arithmetic = Arithmetic(solution.noise, allow_complex=True)
        # For `value` alone: it would forget all whenever it was handed other values.
        self._at_solution = CachedArithmetic(solution.noise, allow_complex=True)
        self._measures: dict[object, Measure] = {}

    def unit_of(self, name: str) -> Unit:
        """The unit in which the symbol is reported."""
        return self.units_for(name)[0]

    def units_for(self, name: str) -> list[Unit]:
        """The units that suit the symbol: its own, or those of its kind and then the systems'."""
        if name in self._home:
            return [self._home[name]]
        mine = self.task.quantities[name]
        alike = [
            other.unit
            for other in self.task.quantities.values()
            if other.unit
            and (other.dimension, other.is_angular, other.is_count)
            == (mine.dimension, mine.is_angular, mine.is_count)
            and other.kind == mine.kind
            and (mine.dimension != NUMBER or mine.is_angular)
            # Whether an unnamed temperature is absolute is not known, and kelvins suit both.
            and mine.dimension != TEMPERATURE
            and not is_gauge(other.unit)
        ]
        alike += [unit for unit in self._favoured if unit.dimension == mine.dimension]
        if self.is_open_angle(name):
            alike.append(DEGREE)
        return [*alike, *self.printable(self.usual_units(name))]

    def usual_units(self, what: str | Expr) -> list[Unit]:
        """The unit of a symbol or an expression in each of the systems."""
        if isinstance(what, str):
            if what not in self.memory.usual:
                self.memory.usual[what] = [unit_in(system, self.task, what) for system in self.systems]
            return self.memory.usual[what]
        if (key := self._with_exponents(what)) not in self.memory.usual:
            dimension = self.dimension_of(what)
            kind = kind_of(what, dimension, self.task.quantities)
            self.memory.usual[key] = [system.unit(dimension, kind=kind) for system in self.systems]
        return self.memory.usual[key]

    def is_open_angle(self, name: str) -> bool:
        """Whether it is an angle with no unit of its own, on a page that works in degrees."""
        quantity = self.task.quantities[name]
        return (
            quantity.is_angular and quantity.dimension == NUMBER and not quantity.unit and self.likes_degrees
        )

    def printable(self, units: Sequence[Unit]) -> list[Unit]:
        """The units without those, such as the blob, that only make a system coherent."""
        has_tonnes = any(unit.has("t") for unit in self.typed_units)
        return [
            unit
            for unit in units
            if not unit.has("blob", "kiloblob", "kiloslug", "t")
            or unit in self.typed_units
            or (has_tonnes and unit.has("t") and not unit.has("mm", "s", "kJ"))
        ]

    def favour(self, unit: Unit) -> None:
        """Prefers this unit, which a table or a fluid has brought, for results of its kind."""
        if unit.dimension not in (NUMBER, TEMPERATURE) and not unit.angle_power:
            self._favoured.append(unit)

    def stand_in(self, expr: Expr, unit: Unit, typed: str | None = None) -> Sym:
        """A symbol that no user can type, with the expression's value. It keeps the digits of `typed`."""
        if (name := f"#{hash((expr, unit))}") not in self.stands_for:
            is_angular = unit.angle_power == 1 and bool(unit.pi_power or unit.has("rad"))
            kind: Kind = "moment" if unit.has("N", "kN", "lbf") else "specific_energy"
            self._add(name, Quantity(unit.dimension, None, is_angular, kind=kind), expr)
            self.stands_for[name], self._home[name] = expr, unit
            self.favour(unit)
            if typed:
                self.keep_digits(name, typed, unit)
        return Sym(name)

    def define(self, name: str, expr: Expr, unit: Unit) -> None:
        """Adds a symbol for the expression, which then goes into formulas in this unit."""
        dimension = self.dimension_of(expr)
        self._add(name, Quantity(dimension, None, kind=kind_of(expr, dimension, self.task.quantities)), expr)
        self._home[name] = unit
        self.memory.usual.pop(name, None)  # another variant may have used the letter otherwise

    def _add(self, name: str, quantity: Quantity, expr: Expr) -> None:
        self.task = replace(self.task, quantities={**self.task.quantities, name: quantity})
        self.solution = replace(self.solution, values={**self.solution.values, name: self.value(expr)})

    def keep_digits(self, name: str, typed: str, unit: Unit) -> None:
        """Makes the symbol print with all the digits of `typed`, as a given does."""
        if self.unit_of(name).converts_like(unit):
            self.typed[name] = Num(typed.lstrip("-"))
            self._measures.clear()

    def measure(self, name: str, unit: Unit | None = None, extra: int = 0) -> Measure:
        """The symbol's value. A given keeps all the digits that were typed."""
        unit = unit or self.unit_of(name)
        if (found := self._measures.get((name, unit, extra))) is None:
            found = self._measures[name, unit, extra] = self._measure(name, unit, extra)
        return found

    def _measure(self, name: str, unit: Unit, extra: int) -> Measure:
        """The symbol's value in this unit: as it was typed, or rounded with `extra` digits."""
        amount = from_si(self.solution.values[name], unit)
        typed = self.typed.get(name)
        magnitude = typed.operand if isinstance(typed, Neg) else typed
        if isinstance(magnitude, Num):
            is_own = unit.converts_like(self._home[name])
            if is_own and "e" not in magnitude.text and len(magnitude.text) <= 9:
                return Measure(f"-{magnitude.text}" if amount < 0 else magnitude.text, unit)
            if (exact := rounded(amount, 12 if is_own else _EXACT_DIGITS)) == rounded(amount, MAX_DIGITS - 1):
                return Measure(exact, unit)
        return Measure(rounded(amount, min(self.digits + extra, MAX_DIGITS)), unit)

    def value(self, expr: Expr) -> Real:
        """The expression's value at the solution, in SI units."""
        return self._at_solution.value(expr, self.solution.values)

    def amount(self, value: Real, unit: Unit, extra: int = 0) -> Measure:
        """An SI value in the unit, rounded to the page's digits and `extra` more."""
        return Measure(rounded(from_si(value, unit), min(self.digits + extra, MAX_DIGITS)), unit)

    def dimension_of(self, expr: Expr) -> Dimension:
        """The expression's dimension, with exponents at their values in this solution."""
        if isinstance(expr, Sym):
            return self.task.quantities[expr.name].dimension or NUMBER
        if (key := self._with_exponents(expr)) not in self.memory.dimensions:
            pure = {name: Fraction(float(self.solution.values[name])) for name in names(expr)}
            declared = {name: self.dimension_of(Sym(name)) for name in pure}
            self.memory.dimensions[key] = Dimensions(declared, pure).form(expr).known
        return self.memory.dimensions[key]

    def _with_exponents(self, expr: Expr) -> tuple[object, ...]:
        """A cache key with all that the expression's dimension depends on."""
        return (expr, *(float(self.solution.values[name]) for name in _exponents_in(expr)))

    def shown(self, name: str) -> tuple[Unit, ...]:
        """The units in which the working has shown the symbol so far."""
        return self._shown.get(name, ())

    def is_new(self, name: str, unit: Unit) -> bool:
        """Whether the page has yet to show the symbol in this unit."""
        return not any(unit.converts_like(other) for other in (*self.shown(name), self.unit_of(name)))

    def settle(self, name: str, unit: Unit) -> None:
        """Sets the unit in which the symbol is reported, unless it has one."""
        self._home.setdefault(name, unit)

    def show_result(self, name: str, first: Unit) -> list[Measure]:
        """The value in the unit that the calculation gave, and then in the one that it is reported in."""
        home = self._home.setdefault(name, self.unit_of(name))
        units = [home] if first.converts_like(home) else [first, home]
        if self.is_open_angle(name) and self.solution.values[name]:
            if not any(unit.has("°") for unit in units):
                units.append(DEGREE)
            elif not any(unit.has("rad") for unit in units) and self._is_a_factor(name):
                units.append(RADIAN)
        self._shown[name] = tuple(units)
        self.results.add(name)
        return [self.measure(name, unit) for unit in units]

    def _is_a_factor(self, name: str) -> bool:
        """Whether the angle is a factor somewhere, as in rφ or e^(fα), and so is needed in radians."""
        return any(
            name in term.powers and (len(term.powers) > 1 or terms.function)
            for row in self.task.problem.equations
            if name in row.symbols
            for terms in sums_in(row.left, row.right)
            if not terms.is_angle
            for term in terms.terms
        )

    def show_conversions(self, used: Iterable[tuple[str, Unit]]) -> list[tuple[str, Unit]]:
        """The (symbol, unit) pairs that are new to the page. They then count as shown."""
        new = []
        for name, unit in used:
            if self.is_new(name, unit):
                self._shown[name] = (*self.shown(name), unit)
                new.append((name, unit))
        return new
