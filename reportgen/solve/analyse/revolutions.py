"""Guards against results that are off by 60, 2π or 180/π.

Angles have no dimension, so the dimension check cannot see these slips. Instead each term is
reduced to the powers of what it is made of, and terms that are added or equated are compared.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from reportgen.faults import Findings, Where
from reportgen.maths.algebra import rational, terms
from reportgen.maths.functions import INVERSE_TRIGONOMETRIC, PIECEWISE, TRIGONOMETRIC
from reportgen.maths.symbols import stem
from reportgen.maths.tree import ZERO, Add, Call, Div, Expr, Measure, Mul, Neg, Num, Pi, Pow, Sym, walk
from reportgen.maths.units.unit import ENERGY, LENGTH, NUMBER, RATE, Dimension, Unit, dimension
from reportgen.model.problem import Problem
from reportgen.solve.analyse.readings import counted_turns, is_omega

_PER_MINUTE_FACTORS = (60, 30, 120, 9550, 9549, 9.55, 5252, 63025, 63000, 33000, 60000, 30000, 19100, 0.1047)
_DEGREE_FACTORS = (180, 360, 57.3, 0.01745)
_OTHER_CONVERSIONS = (1000, 0.001, 3600, 3.6, 1e6, 1e-6)
_ANGLE_LETTERS = ("alpha", "beta", "gamma", "delta", "epsilon", "theta", "phi", "psi", "Theta", "Phi", "Psi")
_PI, _ANGLE = "π", "∠"  # no symbol can have these names


@dataclass(frozen=True)
class _Term:
    """The powers of the symbols and the numbers in a product."""

    powers: Mapping[str | float, float] = field(default_factory=dict)

    def times(self, other: "_Term", power: float = 1) -> "_Term":
        keys = {**self.powers, **other.powers}
        powers = {key: self.powers.get(key, 0) + power * other.powers.get(key, 0) for key in keys}
        return _Term({key: value for key, value in powers.items() if value})

    @property
    def symbols(self) -> list[str]:
        return [key for key in self.powers if isinstance(key, str) and key not in (_PI, _ANGLE)]

    def number_among(self, suspects: tuple[float, ...]) -> str | None:
        numbers = [key for key in self.powers if isinstance(key, float)]
        found = (n for n in numbers if any(math.isclose(n, suspect, rel_tol=5e-4) for suspect in suspects))
        return next((f"{number:g}" for number in found), None)

    def net(self, weights: Mapping[str, float]) -> float:
        return sum(weight * self.powers.get(name, 0) for name, weight in weights.items())


def _term(expr: Expr) -> _Term:
    match expr:
        case Sym(name):
            return _Term({name: 1})
        case Pi():
            return _Term({_PI: 1})
        case Measure(_, unit):
            return _Term({_ANGLE: unit.angle_power} if unit.angle_power else {})
        case Num():
            value = float(expr.value)
            if math.isclose(value, 2 * math.pi, rel_tol=1e-3):
                return _Term({_PI: 1, 2.0: 1})
            return _Term(
                {_PI if math.isclose(value, math.pi, rel_tol=1e-3) else value: 1} if value != 1 else {}
            )
        case Neg(first) | Add((first, *_)):
            return _term(first)
        case Mul(factors):
            result = _Term()
            for factor in factors:
                result = result.times(_term(factor))
            return result
        case Div(top, bottom):
            return _term(top).times(_term(bottom), -1)
        case Pow(base, exponent) if (power := rational(exponent)) is not None:
            return _Term().times(_term(base), float(power))
        case Call(name, (first, *_)) if name == "sqrt" or name in PIECEWISE:
            return _Term().times(_term(first), 0.5 if name == "sqrt" else 1)
        case Call(name, _) if name in INVERSE_TRIGONOMETRIC:
            return _Term({_ANGLE: 1})
    return _Term()


def _comparisons(sides: tuple[Expr, ...]) -> Iterator[tuple[_Term, _Term]]:
    """Pairs of terms that must be of one kind. The argument of a sine is compared with an angle."""
    sums = [[term for side in sides for term in terms(side)]]
    for node in walk(*sides):
        if isinstance(node, Add) and node not in sides:
            sums.append(list(node.terms))
        elif isinstance(node, Call) and node.name in TRIGONOMETRIC:
            yield from (
                (_term(term), _Term({_ANGLE: 1})) for term in terms(node.arguments[0]) if _term(term).symbols
            )
    for parts in sums:
        found = [_term(part) for part in parts if part != ZERO]
        found.sort(key=lambda term: not term.symbols)
        yield from ((found[0], other) for other in found[1:])


class Revolutions:
    """Which symbols count revolutions and which are in radians, and the guards that follow."""

    def __init__(
        self, problem: Problem, units: Mapping[str, Unit], dimensions: Mapping[str, Dimension | None]
    ) -> None:
        self.units = units
        self.dimensions = dimensions
        self.givens = {given.symbol for given in problem.givens}
        rows: list[tuple[Where, tuple[Expr, ...]]] = [
            *(
                (row.where.at(3), (Sym(row.symbol), row.value))
                for row in problem.givens
                if row.value and row.is_defined
            ),
            *((row.where, (row.left, row.right)) for row in problem.equations),
        ]
        self.pairs = [(where, *pair) for where, sides in rows for pair in _comparisons(sides)]
        # A train's own equations are right by construction, and its tooth counts may well be 30 or 60.
        self.trusted = {row.where for row in problem.equations if row.complaint}
        self.limits = [
            (row.where, *pair) for row in problem.conditions for pair in _comparisons(row.relation.sides)
        ]
        self.turns: dict[str, float] = {}
        self.radians: dict[str, float] = {_ANGLE: 1}
        self.pis: dict[str, float] = {_PI: 1}
        for name, kind in dimensions.items():
            unit = units.get(name) or problem.known_units.get(name)
            if turns := counted_turns(name, kind, unit):
                self.turns[name] = turns
            elif unit and unit.angle_power:
                self.radians[name] = unit.angle_power
            elif (is_omega(name) and kind == RATE) or (
                stem(name) in ("alpha", "epsilon") and kind == dimension(s=-2)
            ):
                self.radians[name] = 1
        for given in problem.givens:
            if given.value and not given.is_defined and not given.unit:
                self.pis[given.symbol] = _term(given.value).powers.get(_PI, 0)
        self._inherit()

    def _inherit(self) -> None:
        """A symbol with no unit of its own is of the kind that its equation makes it: w = 2*pi*n."""
        open_names = {
            name
            for name in self.dimensions
            if name not in {**self.units, **self.turns, **self.radians, **self.pis}
        }
        progress = True
        while progress:
            progress = False
            for _, first, second in self.pairs:
                ratio = first.times(second, -1)
                unsettled = [name for name in ratio.symbols if name in open_names]
                if len(unsettled) != 1:
                    continue
                name, kind = unsettled[0], self.dimensions[unsettled[0]]
                turns, radians, pis = (
                    -ratio.net(w) / ratio.powers[name] for w in (self.turns, self.radians, self.pis)
                )
                is_rate = kind is not None and kind[2] < 0 and not any(kind[:2] + kind[3:])
                is_angle = kind == NUMBER and (stem(name) in _ANGLE_LETTERS or _ANGLE in ratio.powers)
                if (is_rate or is_angle) and 1 in (radians, turns * pis) and pis != -1:
                    self.radians[name] = 1
                elif is_rate and (turns == 1 or radians == 1):
                    self.turns[name] = 1
                elif (
                    pis and not turns and not radians and kind in (LENGTH, NUMBER)
                ):  # such as a circumference
                    self.pis[name] = pis
                else:
                    continue
                open_names.remove(name)
                progress = True

    def is_torque(self, name: str) -> bool:
        if self.dimensions.get(name) != ENERGY:
            return False
        unit = self.units.get(name)
        if unit and unit.has("J", "kJ", "MJ"):
            return False
        return stem(name) in ("M", "T", "tau") or bool(
            unit and len(unit.parts) > 1 and stem(name) not in "WEUQKA"
        )

    def guard(self, findings: Findings) -> None:
        reported = set(self.trusted)
        for where, first, second in self.pairs + self.limits:
            if where not in reported and self._is_slip(where, first, second, findings):
                reported.add(where)

    def _in(self, name: str, *labels: str) -> bool:
        return name in self.units and self.units[name].has(*labels)

    def _per_minute(self, name: str) -> bool:
        return self.dimensions.get(name) == RATE and self._in(name, "rpm", "min")

    def _is_slip(self, where: Where, first: _Term, second: _Term, findings: Findings) -> bool:
        before = len(findings.errors)
        ratio = first.times(second, -1)
        if first.symbols and not second.symbols and self._bare_degrees(where, first, second, findings):
            return True
        if second.symbols or _ANGLE in second.powers:
            self._conversion_factors(where, ratio, findings)
        for term in (first, second):
            if len(findings.errors) == before:
                self._extra_two_pi(where, term, ratio, findings)
        if len(findings.errors) == before and not any(self.pis.get(str(key)) for key in ratio.powers):
            self._missing_two_pi(where, ratio, findings)
        return len(findings.errors) > before

    def _bare_degrees(self, where: Where, first: _Term, second: _Term, findings: Findings) -> bool:
        """`90 - alpha` would be 90 radians less alpha."""
        match first.symbols, list(second.powers.items()):
            case [name], [(float(number), 1)] if number > 2 * math.pi and first.powers[
                name
            ] == self.radians.get(name):
                is_degrees = self._in(name, "°") or (name not in self.units and number % 15 == 0)
                if self.dimensions[name] == NUMBER and is_degrees:
                    findings.error(where, "turns.bare_degrees", number=f"{number:g}", name=name)
                    return True
        return False

    def _conversion_factors(self, where: Where, ratio: _Term, findings: Findings) -> None:
        any_rpm = any(map(self._per_minute, self.units))
        stated = {name: 1.0 for name in ratio.symbols if self._per_minute(name)}
        unstated = {
            name: 1.0
            for name in ratio.symbols
            if name not in self.units
            and self.dimensions[name] == RATE
            and (any_rpm or stem(name) in ("n", "N"))
        }
        if (number := ratio.number_among(_PER_MINUTE_FACTORS)) and (speeds := stated | unstated):
            # n_2 = n_1/30 is a gear ratio, since both sides are speeds of one kind.
            alike = not ratio.net(stated if number == "60" and stated else speeds) and not ratio.net(
                self.turns
            )
            if not alike:
                findings.error(where, "turns.sixty", number=number, name=next(iter(speeds)))
            return
        angles = {name: 1.0 for name in ratio.symbols if self._in(name, "°")}
        if (
            (number := ratio.number_among(_DEGREE_FACTORS))
            and angles
            and (ratio.net(angles) or _PI in ratio.powers)
        ):
            findings.error(where, "turns.degree_factor", number=number, name=next(iter(angles)))
            return
        scaled = [name for name in ratio.symbols if name in self.units and not self.units[name].is_si]
        if (number := ratio.number_among(_OTHER_CONVERSIONS)) and scaled:
            findings.warn(where, "turns.conversion", number=number)

    def _extra_two_pi(self, where: Where, term: _Term, ratio: _Term, findings: Findings) -> None:
        for name in term.symbols:
            in_turns = self._per_minute(name) or self._in(name, "Hz", "kHz", "rev")
            power = term.powers[name]
            if name not in self.radians or self.dimensions[name] != RATE or not in_turns:
                continue
            if term.powers.get(_PI) != power or not ratio.powers.get(_PI):
                continue
            lengths = term.net({other: 1 for other in term.symbols if self.dimensions[other] == LENGTH})
            if lengths / power <= 1:
                findings.error(where, "turns.extra_two_pi", name=name, unit=self.units[name].text)
            elif term.powers.get(2.0) == power:  # the π may well be a circle's, as in 2π μ R³ L ω
                findings.warn(where, "turns.perhaps_extra_two_pi", name=name, unit=self.units[name].text)
            return

    def _missing_two_pi(self, where: Where, ratio: _Term, findings: Findings) -> None:
        turns, radians = ratio.net(self.turns), ratio.net(self.radians)
        counts = [name for name in ratio.symbols if name in self.turns]
        if not counts and all(
            self.dimensions[name] != RATE or name in self.radians for name in ratio.symbols
        ):
            counts = [
                n
                for n in ratio.symbols
                if stem(n) == "N" and self.dimensions[n] == NUMBER and n not in self.givens
            ]
            turns = ratio.net(dict.fromkeys(counts, 1)) if radians else 0
        if not turns:
            return
        alongside = [name for name in ratio.symbols if ratio.powers[name] * turns > 0]
        angles = [name for name in ratio.symbols if name in self.radians]
        torques = [name for name in alongside if self.is_torque(name)]
        lengths = [name for name in alongside if self.dimensions[name] == LENGTH and stem(name) != "lambda"]
        if radians == -turns:
            key = "turns.count_as_angle" if angles else "turns.count_in_sine"
            findings.error(where, key, count=counts[0], angle=angles[0] if angles else "")
        elif counts[0] not in self.turns:
            return
        elif torques:
            findings.error(where, "turns.count_times_torque", count=counts[0], torque=torques[0])
        elif lengths:
            findings.warn(where, "turns.count_times_length", count=counts[0], length=lengths[0])
        elif abs(turns) == 2:
            findings.warn(where, "turns.count_squared", count=counts[0])
