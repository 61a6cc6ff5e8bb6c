"""Speeds and angles that may be meant in turns where they are read in radians, or the other way round.

A term that has turns or radians left over, and no π, says which it needs by what else is in it.
Torque, inertia, a radius, an oscillator and a reactance go with radians, and all else with turns.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.tree import PI, TWO, Div, Expr, Mul, Num, Sym, names
from reportgen.maths.units.unit import INERTIA, LENGTH, NUMBER, RATE, SPEED, TIME, Reading, dimension
from reportgen.model.problem import Given, TypedProblem
from reportgen.model.solution import Solution
from reportgen.model.task import Task
from reportgen.solve.analyse.products import Product, sums_in, with_nodes_replaced
from reportgen.solve.analyse.revolutions import Revolutions
from reportgen.solve.analyse.unit_readings import is_in_turns
from reportgen.solve.readings.doubt import (
    Doubt,
    Formula,
    open_formulas,
    stating,
    unit_entries,
    with_units,
    with_wholes,
)

_VOLUME = dimension(m=3)
_FLUX, _FLUX_DENSITY = dimension(kg=1, m=2, s=-2, A=-1), dimension(kg=1, s=-2, A=-1)
_DAMPING = dimension(kg=1, m=2, s=-1)  # a torque for each speed
_CIRCUIT = {  # ohms, henries and farads
    dimension(kg=1, m=2, s=-3, A=-2),
    dimension(kg=1, m=2, s=-2, A=-2),
    dimension(kg=-1, m=-2, s=4, A=2),
}


def doubts_of_turns(problem: TypedProblem, solution: Solution) -> Iterator[Doubt]:
    """The doubts whether a quantity counts turns or radians."""
    task = with_wholes(solution.task)
    quantities = task.quantities
    if not any(q.is_count or q.is_angular or (q.unit and is_in_turns(q.unit)) for q in quantities.values()):
        return
    if formulas := [row for row in open_formulas(problem) if quantities.keys() >= set(names(*row.sides))]:
        turns = _Turns(problem, task)
        for formula in formulas:
            yield from turns.doubts(formula)


class _Turns:
    def __init__(self, problem: TypedProblem, task: Task) -> None:
        self.problem = problem
        self.quantities = task.quantities
        self.kinds = {name: quantity.dimension for name, quantity in task.quantities.items()}
        units = {name: quantity.unit for name, quantity in task.quantities.items() if quantity.unit}
        self.revolutions = Revolutions(task.problem, units, self.kinds)
        self.stated = {name for name, unit in units.items() if unit.reading}
        in_turns = {name for name, unit in units.items() if is_in_turns(unit)}
        radians = self.revolutions.radians.keys()
        self.frequencies = {name for name in in_turns if name not in radians and not units[name].angle_power}
        self.counts = dict.fromkeys(self.frequencies, 1.0) | self.revolutions.turns
        # These were typed in turns and are read in radians, or have no unit and may follow from such a one.
        self.converted = (in_turns & radians) - self.stated
        if any(not _is_named_as_angle(name) for name in self.converted):
            self.converted |= {name for name in radians if name not in units and not _is_named_as_angle(name)}

    def doubts(self, formula: Formula) -> Iterator[Doubt]:
        """The doubts that one formula raises, by adding or equating counts and angles."""
        as_angles: list[Sym] = []
        as_counts: list[Sym] = []
        for terms in sums_in(*formula.sides):
            for first, second in terms.pairs():
                ratio = first.times(second, -1)
                as_angles += self._counts_for_angles(ratio, terms.function)
                as_counts += self._angles_for_counts(ratio, terms.function)
        if isinstance(formula.row, Given):  # the symbol that it defines is no part of its cell
            as_angles, as_counts = (
                [n for n in nodes if n is not formula.sides[0]] for nodes in (as_angles, as_counts)
            )
        if as_angles:
            yield self._rewritten(
                formula, "doubt.count", as_angles, [Mul((TWO, PI, n)) for n in as_angles], "count"
            )
        if as_counts:
            yield self._counted(formula, as_counts)

    def _counts_for_angles(self, ratio: Product, function: str) -> list[Sym]:
        """The symbols of the term that count turns where radians seem to be needed."""
        _, radians, pis = self.revolutions.balance(ratio)
        turns = ratio.net(self.counts)
        if not turns and not pis and radians:
            return _nodes(ratio, self._bare_counts(ratio, radians))
        if not turns or pis:
            return []
        counts = [
            name for name, power in ratio.powers.items() if power * self.counts.get(name, 0) * turns > 0
        ]
        is_exponent = function == "exp" and all(self.kinds[name] == NUMBER for name in counts)
        if (
            radians == -turns
            or is_exponent
            or self._needs_radians(ratio, turns)
            or self._may_be_radius(ratio, turns)
        ):
            return _nodes(
                ratio, [name for name in counts if name not in self.stated and self.counts[name] > 0]
            )
        return []

    def _bare_counts(self, ratio: Product, radians: float) -> list[str]:
        """The givens without a unit that make an angular velocity over a time, as N in ω = N/t."""
        others = [name for name in ratio.powers if name not in self.revolutions.radians]
        if sorted(self.kinds[name] or NUMBER for name in others) != sorted([NUMBER, TIME]) or ratio.numbers:
            return []
        return [
            row.symbol
            for row in self.problem.givens
            if row.symbol in others
            and not row.unit
            and self.kinds[row.symbol] == NUMBER
            and ratio.powers[row.symbol] == -radians
            and not suggests(row.symbol, Likely.ANGLE)
            and isinstance(row.value, Num)
            and (row.value.value > math.tau or suggests(row.symbol, Likely.TURNS, Likely.SPEED_IN_TURNS))
        ]

    def _angles_for_counts(self, ratio: Product, function: str) -> list[Sym]:
        """The symbols of the term that are read in radians where turns seem to be needed."""
        _, radians, pis = self.revolutions.balance(ratio)
        suspects = [
            name for name, power in ratio.powers.items() if name in self.converted and power * radians > 0
        ]
        if not suspects or ratio.net(self.counts) or pis * radians < 0 or function:
            return []

        if not all(map(_is_named_as_angle, suspects)):
            is_doubtful = bool(pis) or not self._needs_radians(ratio, radians)
        elif pis:  # with more than one length, the π is a circle's
            lengths = ratio.net({name: 1 for name in ratio.powers if self.kinds[name] == LENGTH})
            is_doubtful = pis == radians and lengths / radians <= 1
        else:
            is_per_turn = self._has_quantity_per_turn(ratio, radians, suspects)
            is_doubtful = is_per_turn and not self._needs_radians(ratio, radians)
        return _nodes(ratio, suspects) if is_doubtful else []

    def _has_quantity_per_turn(self, ratio: Product, radians: float, speeds: list[str]) -> bool:
        """Whether the speeds multiply a displaced volume or a lead, or stand with nothing but a time."""
        factors = [name for name, power in ratio.powers.items() if power * radians > 0]
        return [self.kinds[name] for name in ratio.powers if name not in speeds] == [TIME] or any(
            self.kinds[name] == _VOLUME or self._is_length(name, Likely.ADVANCE_PER_TURN) for name in factors
        )

    def _is_length(self, name: str, *kinds: Likely) -> bool:
        """Whether the symbol is a length whose letter suggests one of these kinds."""
        return self.kinds[name] == LENGTH and suggests(name, *kinds)

    def _is_per_radian(self, name: str, ratio: Product) -> bool:
        """Whether it is a motor's constant, a flux or a rotary damper, with no factor to hold the 2π."""
        unit = self.quantities[name].unit
        if not unit or unit.has("min", "rpm", "rev", "Hz") or ratio.numbers:
            return False
        has_factor = any(self.kinds[other] == NUMBER for other in ratio.powers)
        if self.kinds[name] == _DAMPING:
            return not unit.has("J", "eV")  # Planck's constant goes with cycles
        return self.kinds[name] == _FLUX_DENSITY or (self.kinds[name] == _FLUX and not has_factor)

    def _needs_radians(self, ratio: Product, turns: float) -> bool:
        """Whether the other quantities of the term are defined per radian."""
        powers = {name: power / turns for name, power in ratio.powers.items() if self.kinds[name] != NUMBER}
        others = {name: power for name, power in powers.items() if self.kinds[name] != RATE}
        # A diameter goes with a frequency in Strouhal's number.
        radii = [Likely.RADIUS] if self.frequencies & powers.keys() else [Likely.RADIUS, Likely.DIAMETER]
        if any(
            self.kinds[name] == INERTIA
            or (power > 0 and self.quantities[name].is_torque)
            or (power == 1 and (self._is_length(name, *radii) or self._is_per_radian(name, ratio)))
            for name, power in others.items()
        ):
            return True
        # A formula in turns has a number of its own, as that of a string has.
        if any((power / turns).is_integer() for _, _, power in ratio.numbers):
            return False
        return self._is_reactance_or_oscillator(others, turns)

    def _is_reactance_or_oscillator(self, others: Mapping[str, float], turns: float) -> bool:
        """Whether these quantities, with their powers, make an angular frequency, as X/L and sqrt(k/m) do."""
        is_reactance = len(others) == 2 and all(self.kinds[name] in _CIRCUIT for name in others)
        # A wavelength goes with turns, and so does a diameter in a law of similarity, as in ρ n² D⁴.
        is_per_turn = any(
            self._is_length(name, Likely.ADVANCE_PER_TURN)
            or (self._is_length(name, Likely.DIAMETER) and abs(turns) == 2 <= 2 * power)
            for name, power in others.items()
        )
        return is_reactance or (any(power % 1 == 0.5 for power in others.values()) and not is_per_turn)

    def _may_be_radius(self, ratio: Product, turns: float) -> bool:
        """Whether the term is like v = l*n, where l may be a crank's radius or a screw's lead."""
        others = [name for name in ratio.powers if self.kinds[name] not in (NUMBER, RATE)]
        return (
            {self.kinds[name] for name in others} == {LENGTH, SPEED}
            and len(others) == 2
            and not ratio.numbers
            and not self.frequencies & ratio.powers.keys()
            and not any(
                self._is_length(name, Likely.ADVANCE_PER_TURN) or name in self.counts for name in others
            )
        )

    def _counted(self, formula: Formula, nodes: list[Sym]) -> Doubt:
        """The doubt that these symbols count turns.

        It changes the unit's cell, or the formula if another row needs the symbol as it is.
        """
        symbols = list(dict.fromkeys(node.name for node in nodes))
        counted = stating(self.problem, symbols, "count")
        elsewhere = names(
            *(side for row in open_formulas(self.problem) if row != formula for side in row.sides)
        )
        if len(counted) < len(symbols) or counted.keys() & elsewhere or self.problem.descriptions:
            changed: list[Expr] = [Div(node, Mul((TWO, PI))) for node in nodes]
            return self._rewritten(formula, "doubt.angle", nodes, changed, "angle")
        keep = unit_entries(self.problem, stating(self.problem, symbols, "angle"))
        return with_units(self.problem, formula.where, say("doubt.angle", name=tuple(symbols)), counted, keep)

    def _rewritten(
        self, formula: Formula, key: str, old: list[Sym], new: list[Expr], reading: Reading
    ) -> Doubt:
        """The doubt that the formula was meant with the `new` nodes for the `old` ones."""
        symbols = tuple(dict.fromkeys(node.name for node in old))
        sides = (with_nodes_replaced(side, list(zip(old, new, strict=True))) for side in formula.sides)
        doubt = formula.rewritten(self.problem, say(key, name=symbols), sides)
        stated = stating(self.problem, symbols, reading)
        if isinstance(formula.row, Given) and stated:
            return replace(doubt, keep=unit_entries(self.problem, stated))
        return doubt


def _is_named_as_angle(name: str) -> bool:
    return suggests(name, Likely.ANGULAR_VELOCITY, Likely.ANGLE)


def _nodes(ratio: Product, symbols: list[str]) -> list[Sym]:
    return [node for node, _ in ratio.factors if isinstance(node, Sym) and node.name in symbols]
