"""Names each fluid as CoolProp does, and tells by their dimensions which values fix its state."""

from dataclasses import replace

from reportgen.faults import InputError, refuse
from reportgen.maths.algebra import terms
from reportgen.maths.fluids.properties import BY_SYMBOL, PROPERTIES, is_fluid
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.symbols import stem
from reportgen.maths.tree import Expr, Measure, Sym, Tagged, map_children, names, walk
from reportgen.maths.units.systems import SI
from reportgen.model.problem import ScalarProblem
from reportgen.solve.analyse.constructs.measures import unit_as_read_for
from reportgen.solve.analyse.dimensions import Dimensions, Mismatch
from reportgen.solve.analyse.unit_check import check_units, dimension_name


def with_known_states(problem: ScalarProblem) -> ScalarProblem:
    """The problem with a unit for each fluid's argument that only its letter explains, such as x_1."""
    sides = (side for row in problem.equations for side in (row.left, row.right))
    kinds = {
        value.name: named or BY_SYMBOL.get(stem(value.name))
        for node in walk(*sides)
        if is_fluid(node)
        for value, named in zip(node.arguments, node.tags[1:], strict=True)
        if isinstance(value, Sym)
    }
    inferred = check_units(problem)[1]
    implied = {
        name: SI.unit(PROPERTIES[kind].dimension)
        for name, kind in kinds.items()
        if kind and inferred.of(name) is None
    }
    return replace(problem, known_units={**implied, **problem.known_units})


def with_states_if_clear(dimensions: Dimensions, expr: Expr) -> Expr:
    """`with_states`, or the expression as it is if that fails.

    Calculus may compute with a fluid before the analysis is done. That will report what is unclear.
    """
    try:
        return with_states(dimensions, expr)
    except (InputError, Mismatch):
        return expr


def with_states(dimensions: Dimensions, expr: Expr) -> Expr:
    """The expression with each fluid tagged with its name and with the properties of its arguments."""
    expr = map_children(expr, lambda child: with_states(dimensions, child))
    if not is_fluid(expr):
        return expr
    from reportgen.maths.fluids.states import fluid_named

    fluid, *named = expr.tags
    values = tuple(
        Measure(value.text, unit_as_read_for("", value.unit)) if isinstance(value, Measure) else value
        for value in expr.arguments
    )
    first, second = (_property_of(value, kind, dimensions) for value, kind in zip(values, named, strict=True))
    if PROPERTIES[first].coolprop == PROPERTIES[second].coolprop:
        raise refuse("fluid.same_kind", first=values[0], second=values[1])
    return Tagged(expr.name, values, (fluid_named(fluid), first, second))


def _property_of(value: Expr, named: str, dimensions: Dimensions) -> str:
    """The property that a fluid's argument is, by its dimension or by the name typed for it."""
    form = dimensions.equate(value)
    if form.unknown:
        raise refuse("fluid.no_unit", part=value)
    kinds = [
        name for name, entry in PROPERTIES.items() if entry.fixes_state and entry.dimension == form.known
    ]
    if not kinds:
        raise refuse("fluid.not_a_state", part=value, unit=dimension_name(form.known))
    if named and named not in kinds:
        raise refuse(
            "fluid.misnamed", part=value, unit=dimension_name(form.known), name=PROPERTIES[named].symbol
        )
    # An internal energy has the dimension of an enthalpy, and only its letter tells it apart.
    is_looked_up = any(isinstance(term, Tagged) and term.name == "energy" for term in terms(value)[:1])
    is_energy = is_looked_up or any(suggests(name, Likely.INTERNAL_ENERGY) for name in names(value)[:1])
    return named or ("energy" if is_energy and "energy" in kinds else kinds[0])
