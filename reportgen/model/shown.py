"""The unit in which a symbol's value is reported."""

from reportgen.model.task import Task
from reportgen.notation.arithmetic import Real, from_si
from reportgen.notation.numbers import rounded
from reportgen.notation.symbols import stem
from reportgen.notation.tree import Measure, Relation, Sym, equality
from reportgen.notation.unit import PURE, RATE, Unit
from reportgen.units.parser import parse_unit
from reportgen.units.systems import SI, System


def unit_in(system: System, task: Task, name: str) -> Unit:
    quantity = task.quantities[name]
    if quantity.dimension is None:
        return PURE
    if stem(name) == "f" and quantity.dimension == RATE:
        return parse_unit("Hz")
    if quantity.unit and quantity.unit.is_si and system is SI:
        return quantity.unit
    return system.unit(quantity.dimension, angular=quantity.is_angular, torque=quantity.is_torque)


def reported_unit(task: Task, name: str) -> Unit:
    """The unit that was typed for it, or else a fitting SI unit."""
    return task.quantities[name].unit or unit_in(SI, task, name)


def statement_of_value(task: Task, name: str, value: Real, digits: int = 4) -> Relation:
    unit = reported_unit(task, name)
    return equality(Sym(name), Measure(rounded(from_si(value, unit), digits), unit))
