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
class _Balance:
    """How fast the two sides part as each temperature moves."""

    formula: Formula
    slopes: Mapping[str, float]

    def survives(self, weights: _Weights) -> bool:
        drift = sum(slope * weights[name] for name, slope in self.slopes.items())
        return abs(drift) <= 1e-6 * max(map(abs, self.slopes.values()))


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
        self.balances = [balance for row in open_formulas(problem) if (balance := self._balance(row))]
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
        for balance in self.balances:
            self.fixed = dict.fromkeys(self._absolute_in(balance), 1) | self.fixed

    def doubts(self) -> Iterator[Doubt]:
        for balance in self.balances:
            if twice := self._shifted_by_hand(balance):
                yield self._doubt("doubt.zero_twice", balance, twice, "value")
        # An equation that no reading mends is a law of absolute temperatures.
        telling = [balance for balance in self.balances if any(self._mends([balance]))]
        yield from self._fewest_moved(telling)
        yield from self._unnamed(telling)

    def _fewest_moved(self, balances: Sequence[_Balance]) -> Iterator[Doubt]:
        mends = [self._moved(weights) for weights in islice(self._mends(balances), _MOST_MENDS)]
        moved = min(
            mends, key=lambda option: (len(option), sum(map(is_named_as_temperature, option))), default=[]
        )
        if not moved:
            return
        balance = min((row for row in balances if row.slopes.keys() & moved), key=self._is_sound)
        if all(map(is_named_as_temperature, moved)) and balance.slopes.keys() & self.scaled <= set(moved):
            yield self._doubt("doubt.own_zero", balance, moved, "value")
        else:
            yield self._doubt("doubt.difference", balance, moved, "difference")

    def _unnamed(self, balances: Sequence[_Balance]) -> Iterator[Doubt]:
        """What is not even called a temperature passes for one only in a sum with another on its scale."""
        summed = {name for row in balances if len(row.slopes.keys() & self.scaled) > 1 for name in row.slopes}
        for balance in self.balances:
            symbols = [
                name
                for name in balance.slopes
                if name in self.unstated and name not in (*summed, *self.fixed)
            ]
            if symbols := [name for name in symbols if not is_named_as_temperature(name)]:
                yield self._doubt("doubt.difference", balance, symbols, "difference")

    def _doubt(self, key: str, balance: _Balance, symbols: Sequence[str], reading: Reading) -> Doubt:
        meant = stating(self.problem, symbols, reading)
        keep = unit_entries(self.problem, stating(self.problem, symbols, "absolute"))
        unit = meant[symbols[0]].text
        question = say(key, name=tuple(symbols), unit=unit)
        return with_units(self.problem, balance.formula.where, question, meant, keep)

    def _balance(self, formula: Formula) -> _Balance | None:
        """None for a formula with no temperature, or with parts that only a later stage evaluates."""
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
        return _Balance(formula, {name: float((value - here) / step) for name, value in moved.items()})

    def _coefficients(self, balance: _Balance) -> list[str]:
        """Its symbols whose unit has a degree in it, such as a heat capacity."""
        kinds = {name: self.quantities[name].dimension for name in names(*balance.formula.sides)}
        return [name for name, kind in kinds.items() if kind and power_in(kind, "K") and kind != TEMPERATURE]

    def _is_of_absolute_law(self, name: str) -> bool:
        """A gas constant, an entropy or a constant of radiation. Heat capacities have like units."""
        kind = self.quantities[name].dimension
        assert kind
        is_known = any(abs(self.values[name] / size - 1) < 0.01 for size in (_BOLTZMANN, _MOLAR_GAS_CONSTANT))
        is_energy_per_kelvin = power_in(kind, "K") == -1 and power_in(kind, "m") == 2
        return (
            power_in(kind, "K") == -4
            or kind == _WIEN
            or (is_energy_per_kelvin and (is_known or suggests(name, Likely.GAS_CONSTANT, Likely.ENTROPY)))
        )

    def _absolute_in(self, balance: _Balance) -> list[str]:
        """The temperatures that the form of the equation shows to be absolute."""
        nodes, coefficients = list(walk(*balance.formula.sides)), self._coefficients(balance)
        if any(map(self._is_of_absolute_law, coefficients)):
            return [name for name in balance.slopes if suggests(name, Likely.TEMPERATURE)]
        found: list[str] = []
        for node in nodes:
            if isinstance(node, Pow) and (rational(node.exponent) or 0.5) % 1:  # as in a polytropic change
                found += balance.slopes
            elif isinstance(node, Call) and node.name not in ("abs", "min", "max"):
                found += names(node)
            elif isinstance(node, Div) and (len(balance.slopes) > 1 or not coefficients or node.top == ONE):
                found += [part.name for part in factors(node.bottom)[1] if isinstance(part, Sym)]
        means = self._in_logarithmic_mean(balance)
        return [
            name
            for name in found
            if name in balance.slopes and is_named_as_temperature(name) and name not in means
        ]

    def _in_logarithmic_mean(self, balance: _Balance) -> list[str]:
        divisors = [
            part
            for node in walk(*balance.formula.sides)
            if isinstance(node, Div)
            for part in factors(node)[2]
        ]
        return names(*(part for part in divisors if isinstance(part, Call) and part.name == "ln"))

    def _shifted_by_hand(self, balance: _Balance) -> list[str]:
        """Those to which 273 K is added, or which are found by taking it away."""
        zeros = [
            row.symbol
            for row in self.problem.givens
            if row.symbol in balance.slopes
            and row.symbol not in self.scaled
            and any(abs(self.values[row.symbol] - zero) < 0.25 for zero in (_ICE_POINT, _FAHRENHEIT_ZERO))
        ]
        sums = [node.terms for node in walk(*balance.formula.sides) if isinstance(node, Add)]
        return [
            name
            for name, slope in balance.slopes.items()
            if name in self.unstated
            and any(
                (slope and abs(balance.slopes[zero] / slope - 1) < 1e-6)
                or any({Sym(name), Sym(zero)} <= set(terms) for terms in sums)
                for zero in zeros
            )
        ]

    def _moved(self, weights: _Weights) -> list[str]:
        return [name for name in self.unstated if weights.get(name) == 0]

    def _is_sound(self, balance: _Balance) -> bool:
        return any(not self._moved(weights) for weights in self._mends([balance]))

    def _mends(self, balances: Sequence[_Balance]) -> Iterator[_Weights]:
        """The plausible weights under which all the equations survive, those with more ones first."""
        order = list(dict.fromkeys(name for balance in balances for name in balance.slopes))
        stack: list[dict[str, int]] = [{}]
        for _ in range(_MOST_TRIED):
            if not stack:
                return
            weights = stack.pop()
            due = [
                b
                for b in balances
                if weights and order[len(weights) - 1] in b.slopes and b.slopes.keys() <= weights.keys()
            ]
            if not all(b.survives(weights) and self._is_plausible(b, weights) for b in due):
                continue
            if len(weights) == len(order):
                yield weights
            else:
                name = order[len(weights)]
                stack += [
                    {**weights, name: weight}
                    for weight in ([self.fixed[name]] if name in self.fixed else (0, 1))
                ]

    def _is_plausible(self, balance: _Balance, weights: _Weights) -> bool:
        """Any proportion survives if nothing moves, as T_2/T_1 = p_2/p_1 does. That alone says nothing."""
        moved = [name for name in self._moved(weights) if name in balance.slopes]
        return bool(
            any(weights[name] for name in balance.slopes)
            or self._is_sound_as_typed(balance)
            or not any(map(is_named_as_temperature, moved))
            or self._coefficients(balance)
            or self._in_logarithmic_mean(balance)
        )

    def _is_sound_as_typed(self, balance: _Balance) -> bool:
        return balance.survives({name: self.fixed.get(name, 1) for name in balance.slopes})
