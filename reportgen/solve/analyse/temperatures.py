"""Refuses a temperature in °C or °F that the equations need as a difference, or the other way round.

Moving the zero of the scale moves an absolute temperature and leaves a difference alone. That
share, 1 or 0, is a term's weight, and the sides of a sum of temperatures must weigh the same.
"""

from collections.abc import Mapping
from fractions import Fraction

from reportgen.faults import Fault, Findings, say
from reportgen.maths.algebra import factors, rational
from reportgen.maths.letters import Likely, is_named_as_temperature, suggests
from reportgen.maths.symbols import stem
from reportgen.maths.tree import Add, Call, Expr, Neg, Sym, names, walk
from reportgen.maths.units.unit import NUMBER, TEMPERATURE, Dimension, Unit, power_in
from reportgen.message_kinds import MessageKind
from reportgen.model.problem import Equation, Problem

_SCALES = ("°C", "°F")
_Weights = dict[str, Fraction]


class Temperatures:
    def __init__(self, units: Mapping[str, Unit], dimensions: Mapping[str, Dimension | None]) -> None:
        self.units = units
        self.dimensions = dimensions
        self.temperatures = [name for name, kind in dimensions.items() if kind == TEMPERATURE]
        self.on_scale = [name for name in self.temperatures if name in units and units[name].has(*_SCALES)]

    def guard(self, problem: Problem, findings: Findings) -> None:
        """Reports the first equation that contradicts how a temperature in °C or °F is read."""
        if not self.on_scale:
            return
        weights = {name: Fraction(bool(self.units[name].offset)) for name in self.on_scale}
        weights |= {
            name: Fraction(0)
            for name in self.temperatures
            if suggests(name, Likely.TEMPERATURE_DIFFERENCE) and name not in self.on_scale
        }
        if clash := self._first_clash(problem, weights):
            culprits = [
                name
                for name in self.on_scale
                if not self._first_clash(problem, weights | {name: 1 - weights[name]})
            ]
            # T_2 = T_1 + x is mended by either; the one that is not called T is the likelier.
            culprits.sort(
                key=lambda name: (
                    is_named_as_temperature(name)
                    and len(stem(name)) == 1
                    and not name.partition("_")[2].isalpha(),
                    name not in clash.symbols,
                )
            )
            if culprits:
                key = "heat.is_difference" if weights[culprits[0]] else "heat.is_absolute"
                message = say(key, name=culprits[0], unit=self.units[culprits[0]].text)
                if self._first_clash(problem, self._without_letters(weights)):
                    findings.errors.append(Fault(clash.where, message))
                elif not clash.is_as_typed:
                    findings.warn(clash.where, "doubt.by_letter", MessageKind.DOUBT_BY_LETTER, doubt=message)
                return
        for equation in (row for row in problem.equations if not row.is_as_typed):
            self._lone_temperature(equation, weights, findings)

    def _without_letters(self, weights: _Weights) -> _Weights:
        """The weights, less those of the symbols that are differences only by their names."""
        stated = {name for name, unit in self.units.items() if unit.reading}
        return {name: weight for name, weight in weights.items() if weight or name in stated}

    def _first_clash(self, problem: Problem, fixed: _Weights) -> Equation | None:
        """The first equation whose sides cannot weigh the same, or None."""
        weights = dict(fixed)
        for _ in problem.equations:
            settled = len(weights)
            for equation in problem.equations:
                balance = Add((equation.left, Neg(equation.right)))
                open_names = [
                    name for name in names(balance) if name in self.temperatures and name not in weights
                ]
                if len(open_names) > 1:
                    continue
                options = [dict.fromkeys(open_names, Fraction(weight)) for weight in (0, 1)]
                results = [self._weight(balance, weights | option) for option in options]
                is_scaling = open_names and not any(
                    isinstance(n, Add) for n in walk(equation.left, equation.right)
                )
                if all(results) and not is_scaling:
                    return equation
                if results.count(Fraction(0)) == 1 and None not in results:
                    weights |= options[results.index(Fraction(0))]
            if len(weights) == settled:
                break
        return None

    def _weight(self, expr: Expr, weights: _Weights) -> Fraction | None:
        """The weight of the expression, or None unless it is a linear combination of temperatures."""
        match expr:
            case Sym(name):
                return weights.get(name)
            case Add(parts):
                found = [self._weight(part, weights) for part in parts]
                return None if None in found else sum(filter(None, found), Fraction(0))
            case Call("abs", (argument,)):
                return self._weight(argument, weights)
        sign, above, below = factors(expr)
        carriers = [part for part in above if not isinstance(part, Call) and set(names(part)) & set(weights)]
        if (
            len(carriers) != 1
            or carriers[0] == expr
            or (weight := self._weight(carriers[0], weights)) is None
        ):
            return Fraction(0) if rational(expr) == 0 else None
        above.remove(carriers[0])
        if not weight:
            return weight if all(map(self._is_pure_number, above + below)) else None
        coefficient = _rational_quotient(above, below)
        return None if coefficient is None else sign * coefficient * weight

    def _is_pure_number(self, expr: Expr) -> bool:
        return isinstance(expr, Call) or all(self.dimensions[name] == NUMBER for name in names(expr))

    def _lone_temperature(self, equation: Equation, weights: _Weights, findings: Findings) -> None:
        """Reports an absolute temperature that multiplies a coefficient typed per °C."""
        present = [name for name in equation.symbols if name in self.temperatures]
        if len(present) != 1 or not weights.get(present[0]) or self.units[present[0]].reading:
            return
        if any(
            isinstance(node, Call) and present[0] in names(node)
            for node in walk(equation.left, equation.right)
        ):
            return
        name, unit = present[0], self.units[present[0]].text
        for partner in equation.symbols:
            kind = self.dimensions[partner]
            degrees = power_in(kind, "K") if kind and partner != name else 0
            if abs(degrees) != 1 or (degrees < 0 and suggests(partner, Likely.GAS_CONSTANT)):
                continue
            if partner in self.units and self.units[partner].has(*_SCALES):
                findings.error(equation.where, "heat.is_difference", name=name, unit=unit)
            return


def _rational_quotient(above: list[Expr], below: list[Expr]) -> Fraction | None:
    """The product of the factors `above` over those `below`. None unless all are numbers other than 0."""
    result = Fraction(1)
    for part, power in [(part, 1) for part in above] + [(part, -1) for part in below]:
        if not (number := rational(part)):
            return None
        result *= number**power
    return result
