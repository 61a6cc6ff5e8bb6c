"""The unit in which a symbol's value is reported."""

from reportgen.maths.arithmetic import Real, from_si
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Measure, Relation, Sym, equality
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.systems import SI, UnitSystem
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.task import Task


def unit_in(system: UnitSystem, task: Task, name: str) -> Unit:
    """The unit that the symbol has in this system of units."""
    quantity = task.quantities[name]
    if quantity.dimension is None:
        return PURE
    if suggests(name, Likely.FREQUENCY, measured=quantity.dimension) and not quantity.is_angular:
        return parse_unit("Hz")
    if quantity.unit and quantity.unit.is_si and system is SI:
        return quantity.unit
    return system.unit(quantity.dimension, angular=quantity.is_angular, kind=quantity.kind)


def reported_unit(task: Task, name: str) -> Unit:
    """The unit that was typed for it, or else a fitting SI unit."""
    return task.quantities[name].unit or unit_in(SI, task, name)


def statement_of_value(task: Task, name: str, value: Real, digits: int = 4) -> Relation:
    unit = reported_unit(task, name)
    return equality(Sym(name), Measure(rounded(from_si(value, unit), digits), unit))
