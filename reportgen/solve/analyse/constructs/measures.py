"""Settles what the unit of a number inside a construct means: rpm, Hz, °C and lb each have two readings."""

from dataclasses import replace

from reportgen.faults import refuse
from reportgen.maths.constructs.cases import cases_of, is_choice
from reportgen.maths.constructs.columns import READINGS
from reportgen.maths.constructs.rounding import ROUNDINGS
from reportgen.maths.tree import Call, Expr, Measure, Neg, Sym, Tagged, map_children, names, walk
from reportgen.maths.units.unit import PURE, Unit
from reportgen.solve.analyse.unit_readings import as_read_by, looks_like_mass, pounds_as


def unit_as_read_for(name: str, unit: Unit) -> Unit:
    """The unit as it would be read in a `Given` row of this name."""
    if unit.has("lb"):
        unit = pounds_as(unit, force=not looks_like_mass(name, unit))
    return as_read_by(name, unit)


def settled_measures(sides: tuple[Expr, ...]) -> tuple[Expr, ...]:
    """The sides with the unit of each number inside a construct settled.

    A side that is a number stays as it is.
    """
    return tuple(side if isinstance(side, Measure) else _settled(side, sides) for side in sides)


def _settled(expr: Expr, alike: tuple[Expr, ...] = ()) -> Expr:
    """The expression with its numbers' units settled. `alike` are what it equals or is compared with."""
    match expr:
        case Measure():
            return _beside(expr, alike) if alike else expr
        case Tagged("compare", sides, signs):
            return Tagged("compare", tuple(_settled(side, sides) for side in sides), signs)
        case Call("if", parts):
            values = [case.value for case in cases_of(expr)]
            others = (*(other for other in alike if not is_choice(other)), *values)
            return Call("if", tuple(_settled(part, others if part in values else ()) for part in parts))
        case Call(name, (x, *rest)) if name in READINGS:
            return Call(name, (_settled(x, (rest[0],)), *map(_settled, rest)))
        case Call(name, (x, Measure() as step)) if name in ROUNDINGS:
            step = replace(step, unit=replace(step.unit, offset=PURE.offset))
            return Call(name, (_settled(x), _beside(step, (x,))))
    return map_children(expr, _settled)


def _beside(measure: Measure, alike: tuple[Expr, ...]) -> Measure:
    """The number with its unit read like those of the expressions that it is compared with."""
    unit = measure.unit
    if symbols := [other.name for other in alike if isinstance(other, Sym)]:
        return replace(measure, unit=unit_as_read_for(symbols[0], unit))
    named = names(*alike)
    if unit.offset and named:
        is_rise = any(isinstance(node, Neg) for node in walk(*alike))
        return replace(measure, unit=replace(unit, offset=PURE.offset)) if is_rise else measure
    if unit.has("lb"):
        return replace(measure, unit=unit_as_read_for("", unit))
    # Beside an expression, a symbol that gives the unit its other reading decides.
    readings = [as_read_by(name, unit) for name in named]
    if not named and (unit.offset or as_read_by("n", unit) != unit):
        raise refuse("cases.open_unit", value=measure)
    return replace(measure, unit=next((reading for reading in readings if reading != unit), unit))
