"""Temperatures in °C or °F that may be differences, or be counted from the scale's own zero.

Moving the zero of the scale moves each absolute temperature and leaves each difference alone. An equation
that survives this is right under every reading. One that does not is either a law of absolute
temperatures, which shows in its form, or has a symbol that is meant otherwise.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from reportgen.faults import say
from reportgen.maths.algebra import factors, rational
from reportgen.maths.arithmetic import Arithmetic, Undefined, mp
from reportgen.maths.letters import Likely, is_named_as_temperature, suggests
from reportgen.maths.tree import ONE, Add, Call, Div, Neg, Pow, Sym, names, walk
from reportgen.maths.units.unit import TEMPERATURE, Reading, dimension, power_in
from reportgen.model.problem import TypedProblem
from reportgen.model.solution import Solution
from reportgen.solve.readings.doubt import Doubt, Formula, open_formulas, stating, unit_entries, with_units

_Weights = Mapping[str, int]  # 1 for a temperature that moves with the zero, and 0 for one that does not
_WIEN = dimension(m=1, K=1)
_BOLTZMANN, _MOLAR_GAS_CONSTANT, _ICE_POINT, _FAHRENHEIT_ZERO = 1.380649e-23, 8.314, 273.15, 255.37
_MOST_TRIED, _MOST_MENDS = 4096, 64


@dataclass(frozen=True)
class _Sensitivity:
    """The gradient of an equation's residual with respect to its temperatures."""

    formula: Formula
    gradient: Mapping[str, float]

    def is_invariant(self, weights: _Weights) -> bool:
        """Whether the equation still holds when the zero of the scale is moved."""
        drift = sum(derivative * weights[name] for name, derivative in self.gradient.items())
        return abs(drift) <= 1e-6 * max(map(abs, self.gradient.values()))


def doubts_of_temperatures(problem: TypedProblem, solution: Solution) -> Iterator[Doubt]:
    units = {name: quantity.unit for name, quantity in solution.task.quantities.items()}
    scaled = [name for name, unit in units.items() if unit and unit.offset and unit.dimension == TEMPERATURE]
    if scaled:
        yield from _Temperatures(problem, solution, scaled).doubts()


class _Temperatures:
    def __init__(self, problem: TypedProblem, solution: Solution, scaled: Sequence[str]) -> None:
        self.problem = problem
        self.values = solution.values
        self.quantities = solution.task.quantities
        self.scaled = scaled
        self.temperatures = [name for name, q in self.quantities.items() if q.dimension == TEMPERATURE]
        self.balances = [equation for row in open_formulas(problem) if (equation := self._sensitivity(row))]
        self.fixed: dict[str, int] = {}
        for name in self.temperatures:
            if (unit := self.quantities[name].unit) and unit.reading:
                self.fixed[name] = int(unit.reading == "absolute")
            elif suggests(name, Likely.TEMPERATURE_DIFFERENCE):
                self.fixed[name] = 0
        self.unstated = [
            row.symbol
            for row in problem.declarations
            if row.symbol in scaled and row.symbol not in self.fixed
        ]
        for equation in self.balances:
            self.fixed = dict.fromkeys(self._absolute_in(equation), 1) | self.fixed

    def doubts(self) -> Iterator[Doubt]:
        """The doubts whether a temperature is absolute or a difference."""
        for equation in self.balances:
            if twice := self._shifted_by_hand(equation):
                yield self._doubt("doubt.zero_twice", equation, twice, "value")
        # An equation that no reading mends is a law of absolute temperatures.
        telling = [equation for equation in self.balances if any(self._invariant_weights([equation]))]
        yield from self._fewest_differences(telling)
        yield from self._unnamed(telling)

    def _fewest_differences(self, equations: Sequence[_Sensitivity]) -> Iterator[Doubt]:
        """The doubt that makes the equations invariant with the fewest symbols read as differences."""
        options = [
            self._read_as_differences(weights)
            for weights in islice(self._invariant_weights(equations), _MOST_MENDS)
        ]
        moved = min(
            options, key=lambda option: (len(option), sum(map(is_named_as_temperature, option))), default=[]
        )
        if not moved:
            return
        equation = min(
            (row for row in equations if row.gradient.keys() & moved), key=self._needs_no_difference
        )
        if all(map(is_named_as_temperature, moved)) and equation.gradient.keys() & self.scaled <= set(moved):
            yield self._doubt("doubt.own_zero", equation, moved, "value")
        else:
            yield self._doubt("doubt.difference", equation, moved, "difference")

    def _unnamed(self, equations: Sequence[_Sensitivity]) -> Iterator[Doubt]:
        """Doubts of symbols in °C that are not named as temperatures, nor summed with one."""
        summed = {
            name for row in equations if len(row.gradient.keys() & self.scaled) > 1 for name in row.gradient
        }
        for equation in self.balances:
            symbols = [
                name
                for name in equation.gradient
                if name in self.unstated and name not in (*summed, *self.fixed)
            ]
            if symbols := [name for name in symbols if not is_named_as_temperature(name)]:
                yield self._doubt("doubt.difference", equation, symbols, "difference")

    def _doubt(self, key: str, equation: _Sensitivity, symbols: Sequence[str], reading: Reading) -> Doubt:
        meant = stating(self.problem, symbols, reading)
        keep = unit_entries(self.problem, stating(self.problem, symbols, "absolute"))
        unit = meant[symbols[0]].text
        question = say(key, name=tuple(symbols), unit=unit)
        return with_units(self.problem, equation.formula.where, question, meant, keep)

    def _sensitivity(self, formula: Formula) -> _Sensitivity | None:
        """The formula's gradient. None if it has no temperature, or cannot be evaluated here."""
        symbols = names(*formula.sides)
        present = [name for name in symbols if name in self.temperatures]
        if (
            not present
            or not self.values.keys() >= set(symbols)
            or not self.quantities.keys() >= set(symbols)
        ):
            return None
        gap, step, arithmetic = Add((formula.sides[0], Neg(formula.sides[1]))), mp.mpf("1e-15"), Arithmetic(0)
        try:
            here = arithmetic.value(gap, self.values)
            moved = {
                name: arithmetic.value(gap, {**self.values, name: self.values[name] + step})
                for name in present
            }
        except Undefined:
            return None
        return _Sensitivity(formula, {name: float((value - here) / step) for name, value in moved.items()})

    def _coefficients(self, equation: _Sensitivity) -> list[str]:
        """The formula's symbols whose unit has a degree in it, such as a heat capacity."""
        kinds = {name: self.quantities[name].dimension for name in names(*equation.formula.sides)}
        return [name for name, kind in kinds.items() if kind and power_in(kind, "K") and kind != TEMPERATURE]

    def _is_of_absolute_law(self, name: str) -> bool:
        """Whether the symbol is a gas constant, an entropy or a constant of radiation."""
        kind = self.quantities[name].dimension
        assert kind
        is_known = any(
            abs(self.values[name] / constant - 1) < 0.01 for constant in (_BOLTZMANN, _MOLAR_GAS_CONSTANT)
        )
        is_energy_per_kelvin = power_in(kind, "K") == -1 and power_in(kind, "m") == 2
        return (
            power_in(kind, "K") == -4
            or kind == _WIEN
            or (is_energy_per_kelvin and (is_known or suggests(name, Likely.GAS_CONSTANT, Likely.ENTROPY)))
        )

    def _absolute_in(self, equation: _Sensitivity) -> list[str]:
        """The temperatures that the form of the equation shows to be absolute."""
        nodes, coefficients = list(walk(*equation.formula.sides)), self._coefficients(equation)
        if any(map(self._is_of_absolute_law, coefficients)):
            return [name for name in equation.gradient if suggests(name, Likely.TEMPERATURE)]
        found: list[str] = []
        for node in nodes:
            if isinstance(node, Pow) and (rational(node.exponent) or 0.5) % 1:  # as in a polytropic change
                found += equation.gradient
            elif isinstance(node, Call) and node.name not in ("abs", "min", "max"):
                found += names(node)
            elif isinstance(node, Div) and (
                len(equation.gradient) > 1 or not coefficients or node.top == ONE
            ):
                found += [part.name for part in factors(node.bottom)[1] if isinstance(part, Sym)]
        means = self._in_logarithmic_mean(equation)
        return [
            name
            for name in found
            if name in equation.gradient and is_named_as_temperature(name) and name not in means
        ]

    def _in_logarithmic_mean(self, equation: _Sensitivity) -> list[str]:
        """The symbols in a logarithm that divides, as in a mean temperature difference."""
        divisors = [
            part
            for node in walk(*equation.formula.sides)
            if isinstance(node, Div)
            for part in factors(node)[2]
        ]
        return names(*(part for part in divisors if isinstance(part, Call) and part.name == "ln"))

    def _shifted_by_hand(self, equation: _Sensitivity) -> list[str]:
        """The temperatures to which the formula adds 273 K, or from which it takes it."""
        zeros = [
            row.symbol
            for row in self.problem.givens
            if row.symbol in equation.gradient
            and row.symbol not in self.scaled
            and any(abs(self.values[row.symbol] - zero) < 0.25 for zero in (_ICE_POINT, _FAHRENHEIT_ZERO))
        ]
        sums = [node.terms for node in walk(*equation.formula.sides) if isinstance(node, Add)]
        return [
            name
            for name, derivative in equation.gradient.items()
            if name in self.unstated
            and any(
                (derivative and abs(equation.gradient[zero] / derivative - 1) < 1e-6)
                or any({Sym(name), Sym(zero)} <= set(terms) for terms in sums)
                for zero in zeros
            )
        ]

    def _read_as_differences(self, weights: _Weights) -> list[str]:
        """The typed temperatures that these weights would turn into differences."""
        return [name for name in self.unstated if weights.get(name) == 0]

    def _needs_no_difference(self, equation: _Sensitivity) -> bool:
        """Whether the equation can be invariant with each typed temperature absolute."""
        return any(not self._read_as_differences(weights) for weights in self._invariant_weights([equation]))

    def _invariant_weights(self, equations: Sequence[_Sensitivity]) -> Iterator[_Weights]:
        """The plausible weights under which all the equations are invariant, those with more ones first."""
        order = list(dict.fromkeys(name for equation in equations for name in equation.gradient))
        stack: list[dict[str, int]] = [{}]
        for _ in range(_MOST_TRIED):
            if not stack:
                return
            weights = stack.pop()
            due = [
                b
                for b in equations
                if weights and order[len(weights) - 1] in b.gradient and b.gradient.keys() <= weights.keys()
            ]
            if not all(b.is_invariant(weights) and self._is_plausible(b, weights) for b in due):
                continue
            if len(weights) == len(order):
                yield weights
            else:
                name = order[len(weights)]
                stack += [
                    {**weights, name: weight}
                    for weight in ([self.fixed[name]] if name in self.fixed else (0, 1))
                ]

    def _is_plausible(self, equation: _Sensitivity, weights: _Weights) -> bool:
        """False for the trivial reading in which every temperature is a difference.

        Any proportion is invariant under it, as T_2/T_1 = p_2/p_1 is.
        """
        moved = [name for name in self._read_as_differences(weights) if name in equation.gradient]
        return bool(
            any(weights[name] for name in equation.gradient)
            or self._is_invariant_as_typed(equation)
            or not any(map(is_named_as_temperature, moved))
            or self._coefficients(equation)
            or self._in_logarithmic_mean(equation)
        )

    def _is_invariant_as_typed(self, equation: _Sensitivity) -> bool:
        return equation.is_invariant({name: self.fixed.get(name, 1) for name in equation.gradient})
