"""Turns rounding to a step into a whole number of steps, and refuses a rounding that depends on the unit."""

from reportgen.faults import refuse
from reportgen.maths.algebra import rational
from reportgen.maths.constructs.rounding import ROUNDINGS, in_steps, step_of_digits
from reportgen.maths.tree import ONE, PI, Call, Expr, Measure, Sym, map_children, names, walk
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import NUMBER, Unit
from reportgen.model.task import Task
from reportgen.solve.analyse.constructs.angles import is_angle
from reportgen.solve.analyse.dimensions import Dimensions

_WITH_A_STEP = {"roundup": "ceil", "rounddown": "floor"}


def with_steps(expr: Expr, task: Task, dimensions: Dimensions) -> Expr:
    """The expression with each rounding rewritten to count whole steps, in the right unit."""
    expr = map_children(expr, lambda child: with_steps(child, task, dimensions))
    if not isinstance(expr, Call) or expr.name not in ROUNDINGS:
        return expr
    x, step = (*expr.arguments, ONE)[:2]
    if ROUNDINGS[expr.name].counts_digits and len(expr.arguments) > 1:
        step = step_of_digits(int(rational(step) or 0))
    name = _WITH_A_STEP.get(expr.name, expr.name)
    own = task.quantities[x.name].unit if isinstance(x, Sym) else None
    if own and own.offset:
        raise refuse("rounding.temperature", name=name, part=x, unit=own.text)
    if not names(step) and not isinstance(step, Measure) and (unit := _unit_of(x, step, task, dimensions)):
        raise refuse("rounding.needs_step", name=name, part=x, unit=unit)
    return in_steps(expr.name, x, step)


def _unit_of(x: Expr, step: Expr, task: Task, dimensions: Dimensions) -> str | None:
    """None for a pure number."""
    units: list[Unit] = [unit for name in names(x) if (unit := task.quantities[name].unit)]
    form = dimensions.equate(x)
    if not form.unknown and form.known != NUMBER:
        typed = [*units, *(each.unit for each in task.quantities.values() if each.unit)]
        return next((unit for unit in typed if unit.dimension == form.known), SI.unit(form.known)).text
    angles = [name for name in names(x) if task.quantities[name].is_angular]
    if is_angle(x, angles) and PI not in walk(x, step):
        return "deg"
    is_share = isinstance(x, Sym) and units and not units[0].is_si and step == ONE
    return units[0].text if is_share else None
