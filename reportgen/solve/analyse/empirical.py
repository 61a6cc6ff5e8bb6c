"""Turns a formula between numbers into an equation between quantities, which every later stage can take.

Each symbol gives way to its number in its unit. The page shows the formula as typed, and names the units.
"""

from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction

from reportgen.faults import Findings, refuse
from reportgen.maths.calculus import calls, parts_of
from reportgen.maths.constructs.columns import TABLE_FUNCTIONS
from reportgen.maths.constructs.scaled import number_in, with_unit
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.functions import TABLE
from reportgen.maths.tree import PI, Call, Expr, Measure, Num, Scaled, Sym, map_children, names, walk
from reportgen.maths.units.systems import unit_from
from reportgen.maths.units.unit import DEGREE, NUMBER, PURE, Unit
from reportgen.model.problem import AnyProblem, Equation, ScalarProblem
from reportgen.model.step import Step
from reportgen.model.task import Quantity
from reportgen.solve.analyse.products import products
from reportgen.solve.analyse.unit_check import dimension_name, typed_units
from reportgen.solve.analyse.unit_readings import as_read_by, is_in_turns, looks_like_mass, pounds_as

_FULL_TURN = 6.3


def between_quantities(problem: ScalarProblem, findings: Findings) -> ScalarProblem:
    """The problem with each `Empirical` row as an equation between quantities.

    A symbol with no unit in its own row takes its dimension from column D.
    """
    if all(row.units is None for row in problem.equations):
        return problem
    own, known = typed_units(problem), dict(problem.known_units)
    equations = list(problem.equations)
    for at, row in enumerate(equations):
        if row.units is not None:
            with findings.at(row.where):
                units = _units_of(row, own, known)
                equations[at] = _Formula(row, units).equation()
                known |= {name: unit for name, unit in units.items() if name not in {**own, **known}}
    return replace(problem, equations=tuple(equations), known_units=known)


def _units_of(row: Equation, own: Mapping[str, Unit], known: Mapping[str, Unit]) -> dict[str, Unit]:
    """The unit in which each of the formula's symbols is counted. Raises if one has the wrong dimension."""
    stated, units = dict(row.units or ()), {}
    for name in (*row.symbols, *(parts_of(node)[0] for node in calls("at", row.left, row.right))):
        if not (unit := stated.get(name) or own.get(name)):
            continue
        home = own.get(name) or known.get(name)
        units[name] = unit = _with_pounds_settled(name, unit, home)
        if home and home.dimension != unit.dimension and not home.has("lb"):
            wanted = dimension_name(home.dimension)
            raise refuse("empirical.wrong_unit", row.where.at(4), name=name, unit=unit.text, wanted=wanted)
    return units


def _with_pounds_settled(name: str, unit: Unit, home: Unit | None) -> Unit:
    """The unit with its lb as a force or a mass, to fit the symbol's `home` unit if it has one."""
    if not unit.has("lb"):
        return unit
    if home and not home.has("lb"):
        return pounds_as(unit, force=pounds_as(unit, force=True).dimension == home.dimension)
    return pounds_as(unit, force=not looks_like_mass(name, unit))


class _Formula:
    def __init__(self, row: Equation, units: Mapping[str, Unit]) -> None:
        self.row = row
        self.units = units
        self.in_degrees = {name for name, unit in units.items() if unit.parts == DEGREE.parts}

    def equation(self) -> Equation:
        """The row as an equation between quantities, each divided by its stated unit."""
        row = self.row
        in_degrees = bool(self.in_degrees.intersection(_outside_sines(row.left, row.right)))
        left, right = (self._number(side, in_degrees) for side in (row.left, row.right))
        if isinstance(left, Scaled) and isinstance(row.left, Sym) and row.left.name not in names(right):
            right = with_unit(right, left.unit)
            left = row.left
        units = tuple(self.units.items())
        shown = Step(row.statement, ((row.left, row.right),), units=units)
        return replace(row, left=left, right=right, units=units, shown=shown)

    def _number(self, expr: Expr, in_degrees: bool) -> Expr:
        """The expression as a pure number.

        `in_degrees` says how an angle that is no symbol counts here, such as an arctangent.
        """
        if isinstance(expr, Sym):
            return number_in(expr, self.units.get(expr.name, PURE))
        if isinstance(expr, Measure):
            if expr.unit.parts != DEGREE.parts:
                raise refuse("empirical.has_unit", part=expr)
            return Num(expr.text) if in_degrees and expr.text[0] != "-" else expr
        if not isinstance(expr, Call):
            return map_children(expr, lambda child: self._number(child, in_degrees))
        function = TABLE[expr.name]
        if expr.name == "at" and isinstance(parts_of(expr)[2], Sym):
            return number_in(expr, self._unit_of_value(expr))
        is_calculus = expr.name in ("at", "diff", "integral")
        if is_calculus or function.is_compound or expr.name in TABLE_FUNCTIONS or is_fluid(expr):
            raise refuse("empirical.not_numbers", part=expr)
        if function.takes_angle:
            return map_children(expr, self._angle)
        inner = map_children(expr, lambda child: self._number(child, in_degrees and not function.gives_angle))
        return number_in(inner, DEGREE) if function.gives_angle and in_degrees else inner

    def _unit_of_value(self, application: Call) -> Unit:
        """The unit of a function's value.

        A derivative's is that per its variable's, unless it has its own.
        """
        function, order, variable = parts_of(application)
        if not order or function + "'" * order in self.units:
            return self.units.get(function + "'" * order, PURE)
        powers = dict(self.units.get(function, PURE).parts)
        for label, power in self.units.get(names(variable)[0], PURE).parts:
            powers[label] = powers.get(label, Fraction(0)) - order * power
        return (
            unit_from((label, power) for label, power in powers.items() if power)
            if any(powers.values())
            else PURE
        )

    def _angle(self, argument: Expr) -> Expr:
        """A sine's argument as an angle: in degrees if a symbol in it is, unless π/180 converts it."""
        in_degrees = bool(self.in_degrees.intersection(_outside_sines(argument)))
        nodes = list(walk(argument))
        if in_degrees and PI in nodes:
            if Num("180") not in nodes:
                raise refuse("empirical.degrees_and_pi", part=argument)
            in_degrees = False
        elif not in_degrees and PI not in nodes and not self.units.keys() & names(argument):
            for number, size, power in (entry for term in products(argument) for entry in term.numbers):
                if size > _FULL_TURN and power == 1:
                    raise refuse("empirical.bare_angle", part=argument, number=number)
        number = self._number(argument, in_degrees)
        return with_unit(number, DEGREE) if in_degrees else number


def _outside_sines(*exprs: Expr) -> list[str]:
    """The symbols that stand outside all trigonometric functions."""

    def blanked(expr: Expr) -> Expr:
        is_sine = isinstance(expr, Call) and TABLE[expr.name].takes_angle
        return PI if is_sine else map_children(expr, blanked)

    return names(*map(blanked, exprs))


def with_units_as_read(
    problem: AnyProblem, quantities: Mapping[str, Quantity], findings: Findings
) -> AnyProblem:
    """The problem with each `Empirical` unit as its symbol reads it, so that n in rpm is 1800 either way."""
    if all(row.units is None for row in problem.equations):
        return problem
    return replace(
        problem,
        equations=tuple(
            row if row.units is None else _as_read(row, quantities, findings) for row in problem.equations
        ),
    )


def _as_read(row: Equation, quantities: Mapping[str, Quantity], findings: Findings) -> Equation:
    """The row with its units read as those of its symbols are. Reports an angle that has none."""
    stated = dict(row.units or ())
    for name in _outside_sines(row.left, row.right):
        if name not in stated and quantities[name].is_angular and quantities[name].dimension == NUMBER:
            findings.error(row.where.at(4), "empirical.needs_unit", name=name, unit="deg")

    def settled(node: Scaled, name: str) -> Scaled:
        unit, own = node.unit, quantities[name].unit
        if own and is_in_turns(own) and not quantities[name].is_angular and not own.angle_power:
            own = replace(own, reading="count")  # a frequency in Hz counts, whatever its name
        return replace(node, unit=as_read_by(name, unit, own))

    right = _each_number(row.right, settled)
    if isinstance(row.left, Sym) and row.left.name in stated and isinstance(right, Scaled):
        right = settled(right, row.left.name)
    return replace(row, left=_each_number(row.left, settled), right=right)


def _each_number(expr: Expr, change: Callable[[Scaled, str], Scaled]) -> Expr:
    """The expression with `change` applied to each symbol's number in a unit."""
    if isinstance(expr, Scaled) and expr.is_number and isinstance(symbol := expr.arguments[0], Sym):
        return change(expr, symbol.name)
    return map_children(expr, lambda child: _each_number(child, change))
