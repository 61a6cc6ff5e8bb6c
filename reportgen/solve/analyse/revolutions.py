"""Which symbols count revolutions and which are in radians, and the equations that contradict this."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from reportgen.faults import Fault, Findings, Message, Where, say
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.tree import Expr, Relation, Sym
from reportgen.maths.units.unit import (
    ENERGY,
    INERTIA,
    LENGTH,
    MASS,
    NUMBER,
    RATE,
    SPEED,
    Dimension,
    Unit,
    is_of_time_alone,
    power_in,
)
from reportgen.message_kinds import MessageKind
from reportgen.model.problem import ScalarProblem
from reportgen.model.task import Quantity
from reportgen.solve.analyse.conversions import conversions_in, without_conversions
from reportgen.solve.analyse.products import Product, Sum, products, sums_in
from reportgen.solve.analyse.unit_readings import counted_turns, is_in_turns

# The dimensions of the factors of a kinetic energy, with their powers.
_KINETIC = [sorted([(MASS, 1), (SPEED, 2)]), sorted([(INERTIA, 1), (RATE, 2)])]


@dataclass(frozen=True)
class _Row:
    where: Where
    relation: Relation
    sums: list[Sum]
    is_trusted: bool = False

    def pairs(self) -> Iterator[tuple[Product, Product]]:
        return (pair for terms in self.sums if terms.is_angle or not terms.function for pair in terms.pairs())


def _row(where: Where, left: Expr, right: Expr, *, is_trusted: bool = False) -> _Row:
    return _Row(where, Relation((left, right), ("=",)), sums_in(left, right), is_trusted)


class Revolutions:
    """Tells which symbols count turns and which are in radians.

    `turns`, `radians` and `pis` hold the power of each in the symbols that have one.
    """

    def __init__(
        self,
        problem: ScalarProblem,
        units: Mapping[str, Unit],
        dimensions: Mapping[str, Dimension | None],
        *,
        by_letters: bool = True,
    ) -> None:
        """Without `by_letters`, a symbol is of a kind only if its unit, or an equation, says so."""
        self.by_letters = by_letters
        self.problem = problem
        self.units = units
        self.dimensions = dimensions
        self.givens = {given.symbol for given in problem.givens}
        defined = [(row, row.value) for row in problem.givens if row.value and row.is_defined]
        self.rows = [_row(row.where.at(3), Sym(row.symbol), value) for row, value in defined]
        # A train's own equations are right by construction, and its tooth counts may well be 30 or 60.
        self.rows += [
            _row(row.where, row.left, row.right, is_trusted=bool(row.complaint) or row.is_as_typed)
            for row in problem.equations
        ]
        self.ratios = [first.times(second, -1) for row in self.rows for first, second in row.pairs()]
        self.turns: dict[str, float] = {}
        self.radians: dict[str, float] = {}
        self.pis: dict[str, float] = {}
        for name, kind in dimensions.items():
            self._classify(name, kind, units.get(name) or problem.known_units.get(name))
        for given in problem.givens:
            if given.value and not given.is_defined and not given.unit:
                self.pis[given.symbol] = next((term.pis for term in products(given.value)), 0)
        self._inherit()

    def _classify(self, name: str, kind: Dimension | None, unit: Unit | None) -> None:
        """Enters the symbol in `turns` or `radians`, if its unit or its letter says so."""
        if not self.by_letters and not (unit and (unit.angle_power or unit.reading or is_in_turns(unit))):
            return
        if turns := counted_turns(name, kind, unit):
            self.turns[name] = turns
        elif unit and (unit.angle_power or unit.reading == "angle"):
            self.radians[name] = unit.angle_power or 1
        elif kind and suggests(name, Likely.ANGULAR_VELOCITY, Likely.ANGULAR_ACCELERATION, measured=kind):
            self.radians[name] = 1

    def balance(self, ratio: Product) -> tuple[float, float, float]:
        """The net powers of counted turns, of radians and of π in the ratio."""
        return ratio.net(self.turns), ratio.net(self.radians) + ratio.angles, ratio.net(self.pis) + ratio.pis

    def _inherit(self) -> None:
        """Classifies the symbols without a unit by their equations: w = 2*pi*n puts w in radians."""
        open_names = self.dimensions.keys() - {*self.units, *self.turns, *self.radians, *self.pis}
        progress = True
        while progress:
            progress = False
            for ratio in self.ratios:
                unsettled = [name for name in ratio.powers if name in open_names]
                if len(unsettled) == 1 and self._inherits(unsettled[0], ratio):
                    open_names.remove(unsettled[0])
                    progress = True

    def _inherits(self, name: str, ratio: Product) -> bool:
        """Classifies the symbol by this ratio of terms, and returns whether that was possible."""
        kind = self.dimensions[name]
        turns, radians, pis = (-power / ratio.powers[name] for power in self.balance(ratio))
        is_rate = kind is not None and power_in(kind, "s") < 0 and is_of_time_alone(kind)
        is_angle = kind == NUMBER and (
            (self.by_letters and suggests(name, Likely.ANGLE)) or bool(ratio.angles)
        )
        if (is_rate or is_angle) and 1 in (radians, turns * pis) and pis != -1:
            self.radians[name] = 1
        elif is_rate and (turns == 1 or radians == 1):
            self.turns[name] = 1
        elif pis and not turns and not radians and kind in (LENGTH, NUMBER):  # such as a circumference
            self.pis[name] = pis
        else:
            return False
        return True

    def is_torque(self, name: str) -> bool:
        """Whether a symbol with the dimension of an energy is a torque."""
        if self.dimensions.get(name) != ENERGY:
            return False
        unit = self.units.get(name)
        if unit and unit.has("J", "kJ", "MJ"):
            return False
        if self._is_kinetic_energy(name):
            return False
        if unit and len(unit.parts) > 1:
            return not suggests(name, Likely.ENERGY, Likely.ENERGY_OR_MOMENT)
        return self.by_letters and suggests(name, Likely.TORQUE)

    def _is_kinetic_energy(self, name: str) -> bool:
        """Whether an equation makes it half of a mass or an inertia times the square of a speed."""
        return any(
            ratio.powers.get(name)
            and ratio.numbers
            and sorted(
                (self.dimensions.get(other) or NUMBER, -power / ratio.powers[name])
                for other, power in ratio.powers.items()
                if other != name
            )
            in _KINETIC
            for ratio in self.ratios
        )

    def quantities(self) -> dict[str, Quantity]:
        """Each symbol's quantity: its dimension and unit, and if it is angular, a count or a torque."""
        return {
            name: Quantity(
                kind,
                self.units.get(name),
                is_angular=self.radians.get(name) == 1,
                is_count=name in self.turns,
                is_torque=self.is_torque(name) or name in self.problem.hints.torques,
            )
            for name, kind in self.dimensions.items()
        }

    def guard(self, findings: Findings) -> None:
        """Refuses what the units contradict. Where only a letter speaks against a row, it warns."""
        if not (faults := self.contradictions()):
            return
        by_units = Revolutions(self.problem, self.units, self.dimensions, by_letters=False).contradictions()
        for fault in faults:
            if any(certain.where == fault.where for certain in by_units):
                findings.errors.append(fault)
            else:
                findings.warn(
                    fault.where, "doubt.by_letter", MessageKind.DOUBT_BY_LETTER, doubt=fault.message
                )

    def contradictions(self) -> list[Fault]:
        """A fault for each row that mixes up turns, radians and degrees."""
        limits = [
            _Row(row.where, row.relation, sums_in(*row.relation.sides)) for row in self.problem.conditions
        ]
        quantities, found = self.quantities(), dict[Where, Fault]()
        for row in self.rows + limits:
            if not row.is_trusted and (message := next(filter(None, self._mistakes(row, quantities)), None)):
                found.setdefault(row.where, Fault(row.where, message))
        return list(found.values())

    def _mistakes(self, row: _Row, quantities: Mapping[str, Quantity]) -> Iterator[Message | None]:
        """A message, or None, for each test of the row for a mistake of turns, radians or degrees."""
        yield from (self._bare_degrees(first, second) for first, second in row.pairs())
        conversions = conversions_in(row.sums, quantities)
        if turning := next((conversion for conversion in conversions if conversion.turning), None):
            sides = tuple(without_conversions(side, conversions) for side in row.relation.sides)
            mended = Relation(sides, row.relation.signs)
            yield say("turns.converted", number=turning.numbers, name=turning.turning, mended=mended)
        for first, second in row.pairs():
            ratio = first.times(second, -1)
            yield from (self._extra_two_pi(term, ratio) for term in (first, second))
            yield self._missing_two_pi(ratio)

    def _bare_degrees(self, first: Product, second: Product) -> Message | None:
        """The message for degrees without their sign, as in `90 - alpha`; or None."""
        match list(first.powers.items()), second.factors, second.numbers:
            case [(name, power)], [_], [(_, number, 1)] if number > math.tau and not first.numbers:
                unit = self.units.get(name)
                is_degrees = unit.has("°") if unit else number % 15 == 0
                if self.dimensions[name] == NUMBER and is_degrees and power == self.radians.get(name):
                    return say("turns.bare_degrees", number=f"{number:g}", name=name)
        return None

    def _extra_two_pi(self, term: Product, ratio: Product) -> Message | None:
        """The message for a 2π beside a speed that is read in radians already; or None.

        With more than one length, the π may well be a circle's, as in 2π μ R³ L ω.
        """
        lengths = term.net({name: 1 for name in term.powers if self.dimensions[name] == LENGTH})
        for name, power in term.powers.items():
            unit = self.units.get(name)
            if not unit or unit.reading or unit.dimension != RATE or not is_in_turns(unit):
                continue
            if name in self.radians and term.pis == power and ratio.pis and lengths / power <= 1:
                return say("turns.extra_two_pi", name=name, unit=unit.text)
        return None

    def _is_named_as_count(self, name: str) -> bool:
        return self.by_letters and suggests(name, Likely.TURNS) and self.dimensions[name] == NUMBER

    def _missing_two_pi(self, ratio: Product) -> Message | None:
        """The message for a count of turns that stands where radians are needed; or None."""
        if ratio.pis or any(self.pis.get(name) for name in ratio.powers):
            return None
        turns, radians, _ = self.balance(ratio)
        counts = [name for name in ratio.powers if name in self.turns]
        if not counts:
            counts = self._unknowns_named_as_counts(ratio)
            turns = ratio.net(dict.fromkeys(counts, 1)) if radians else 0
        if not turns:
            return None
        if radians == -turns:
            angles = [name for name in ratio.powers if name in self.radians]
            key = "turns.count_as_angle" if angles else "turns.count_in_sine"
            return say(key, count=counts[0], angle=angles[0] if angles else "")
        torques = [name for name, power in ratio.powers.items() if power * turns > 0 and self.is_torque(name)]
        is_stated = counts[0] in self.units and self.units[counts[0]].reading
        if torques and counts[0] in self.turns and not is_stated:
            return say("turns.count_times_torque", count=counts[0], torque=torques[0])
        return None

    def _unknowns_named_as_counts(self, ratio: Product) -> list[str]:
        """The unknowns whose letter suggests a number of turns, if every rate beside them is in radians."""
        if any(self.dimensions[name] == RATE and name not in self.radians for name in ratio.powers):
            return []
        unknowns = [name for name in ratio.powers if name not in self.givens and name not in self.radians]
        return [name for name in unknowns if self._is_named_as_count(name)]
