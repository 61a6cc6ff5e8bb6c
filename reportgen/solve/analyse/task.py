"""Chains the analyses."""

from collections.abc import Mapping
from dataclasses import replace

from reportgen.faults import Findings
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.tree import Expr, Measure, Relation, Sym
from reportgen.maths.units.unit import PURE, Dimension, Unit
from reportgen.model.problem import AlgebraicProblem, Condition, Find
from reportgen.model.task import Task
from reportgen.solve.analyse.claims import with_verifications
from reportgen.solve.analyse.constructs.outline import Outline
from reportgen.solve.analyse.constructs.stages import with_steps_and_states
from reportgen.solve.analyse.empirical import with_units_as_read
from reportgen.solve.analyse.implied_units import check_known_units
from reportgen.solve.analyse.kinds import with_angles, with_kinds
from reportgen.solve.analyse.plots import settled_plot
from reportgen.solve.analyse.revolutions import Revolutions
from reportgen.solve.analyse.rows import check_symbols, with_eulers_number
from reportgen.solve.analyse.temperatures import Temperatures
from reportgen.solve.analyse.unit_check import check_units, dimension_name, typed_units, with_pounds_settled
from reportgen.solve.analyse.unit_readings import as_read_by, is_in_turns


def analyse(problem: AlgebraicProblem, findings: Findings) -> Task | None:
    """The task for the solver, with symbols and units checked. None if that puts errors into `findings`."""
    problem = with_eulers_number(problem)
    check_known_units(problem, findings)
    quoted = check_symbols(problem, findings)
    task = None if findings.errors else with_quantities(problem, findings)
    return with_verifications(replace(task, quoted=quoted)) if task else None


def with_quantities(problem: AlgebraicProblem, findings: Findings) -> Task | None:
    """The task with each unit's reading and each symbol's dimension settled. None if the units disagree."""
    units, inferred, faults = check_units(problem)
    findings.errors += faults
    symbols = [row.symbol for row in problem.givens] + [
        name for row in problem.equations for name in row.symbols
    ]
    dimensions = {name: inferred.of(name) for name in symbols}
    units = _as_read(problem, units, dimensions)
    pounds = tuple(name for name, unit in typed_units(problem).items() if unit.has("lb"))
    problem = replace(
        problem,
        givens=tuple(replace(row, unit=units.get(row.symbol)) for row in problem.givens),
        finds=tuple(_settled_find(row, units, dimensions, findings) for row in problem.finds),
        conditions=tuple(_settled_condition(row, units, dimensions) for row in problem.conditions),
        plots=tuple(settled_plot(plot, problem, units, inferred, findings) for plot in problem.plots),
    )
    if findings.errors:
        return None
    outline = Outline(problem, units, dimensions)
    revolutions = Revolutions(outline.problem, outline.units, outline.dimensions)
    revolutions.guard(findings)
    Temperatures(outline.units, outline.dimensions).guard(outline.problem, findings)
    quantities = {name: each for name, each in revolutions.quantities().items() if name in dimensions}
    steps = quantities.keys() - {row.symbol for row in problem.declarations}
    quantities = with_kinds(with_angles(quantities, revolutions.ratios, steps), revolutions.ratios)
    problem = with_units_as_read(problem, quantities, findings)
    task = with_steps_and_states(Task(problem, quantities, rereadings=pounds), inferred, findings)
    return None if findings.errors else task


def _as_read(
    problem: AlgebraicProblem, typed: Mapping[str, Unit], dimensions: Mapping[str, Dimension | None]
) -> dict[str, Unit]:
    """Each typed unit as its symbol reads it.

    What is typed in turns counts them, whatever its name, if the equations set it equal to a count.
    """
    units = {name: as_read_by(name, unit) for name, unit in typed.items()}
    counted = {
        name: as_read_by(name, replace(unit, reading="count"))
        for name, unit in typed.items()
        if is_in_turns(unit)
        and units[name].pi_power > 0
        and not unit.reading
        and not suggests(name, Likely.ANGULAR_VELOCITY)
    }
    clashing: dict[str, Unit] = {}
    while counted:
        faults = Revolutions(problem, units | clashing, dimensions).contradictions()
        angles = counted.keys() & {str(fault.message.values.get("angle")) for fault in faults}
        if not angles:
            return units if faults else units | clashing
        clashing |= {name: counted.pop(name) for name in angles}
    is_mended = clashing and not Revolutions(problem, units | clashing, dimensions).contradictions()
    return units | clashing if is_mended else units


def _beside(name: str, unit: Unit, units: Mapping[str, Unit], dimension: Dimension | None) -> Unit:
    """The unit of a number that is compared with this symbol."""
    measure = with_pounds_settled(Measure("1", unit), dimension)
    assert isinstance(measure, Measure)
    return as_read_by(name, measure.unit, units.get(name))


def _settled_find(
    find: Find, units: Mapping[str, Unit], dimensions: Mapping[str, Dimension | None], findings: Findings
) -> Find:
    """The row with its units settled. Reports an own answer or a tolerance of another dimension."""
    dimension = dimensions[find.symbol]
    own_unit = find.own_unit and _beside(find.symbol, find.own_unit, units, dimension)
    if own_unit and dimension and own_unit.dimension != dimension:
        findings.error(
            find.where.at(3), "unit.own_answer", name=find.spelling, unit=dimension_name(dimension)
        )
    tolerance = find.tolerance
    if tolerance and tolerance.unit:
        tolerance = replace(tolerance, unit=_beside(find.symbol, tolerance.unit, units, dimension))
        if tolerance.unit and dimension and tolerance.unit.dimension != dimension:
            findings.error(
                find.where.at(7), "unit.own_answer", name=find.spelling, unit=dimension_name(dimension)
            )
    return replace(find, unit=units.get(find.symbol), own_unit=own_unit, tolerance=tolerance)


def _settled_condition(
    condition: Condition, units: Mapping[str, Unit], dimensions: Mapping[str, Dimension | None]
) -> Condition:
    """The condition with each number's unit read like the symbol that it is compared with."""

    def settle(side: Expr) -> Expr:
        if not isinstance(side, Measure) or not condition.symbols:
            return side
        alike = [name for name in condition.symbols if dimensions[name] == side.unit.dimension]
        name = (alike or condition.symbols)[0]
        unit = _beside(name, side.unit, units, dimensions[name])
        is_rise = (
            unit.offset and len(alike) == 2 and not any(isinstance(s, Sym) for s in condition.relation.sides)
        )
        return replace(side, unit=replace(unit, offset=PURE.offset) if is_rise else unit)

    return replace(
        condition, relation=Relation(tuple(map(settle, condition.relation.sides)), condition.relation.signs)
    )
