"""What the equations cannot see: a rope that pushes, friction that drives, a mass without a weight."""

from collections.abc import Collection, Iterator

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.analysis import Analysis
from reportgen.faults import Findings, Message, Where, refuse, say
from reportgen.maths.numbers import rounded
from reportgen.maths.numerics.floats import value, violates
from reportgen.maths.tree import ZERO, Expr, Measure, Relation, Sym, equality, names
from reportgen.maths.units.parser import parse_unit
from reportgen.model.problem import Caution, Condition


def cautions_of(
    analysis: Analysis, written: Collection[str], has_forces: bool, findings: Findings
) -> list[Caution]:
    """The conditions on signs that warn, or reject a variant, when they are broken.

    `written` are the symbols on the page. For any other, only the workbook's own values can be judged.
    """
    if analysis.geometry.placement.ambiguous:
        _warn_of_assembly(analysis, findings)
    if not has_forces:
        return []
    _check_ropes(analysis)
    _warn_of_masses(analysis, findings)
    cautions = []
    for where, magnitude, message in _non_negative_quantities(analysis):
        relation = Relation((magnitude, ZERO), (">=",))
        if all(name in written or name in analysis.forces.naming.givens for name in names(magnitude)):
            cautions.append(Caution(where, relation, message))
        elif analysis.has_numbers and violates(relation, analysis.values):
            findings.warn(where, message.key, **message.values)
    return cautions


def friction_conditions(analysis: Analysis) -> Iterator[Condition]:
    """The conditions on the senses of sliding and of the normal force that friction rests on."""
    for support, rate in analysis.sliding_speeds.items():
        if analysis.problem.plots and analysis.is_solved and value(rate, analysis.values) >= 0:
            message = say("planar.slides_back", point=support.point)
            yield Condition(support.where.at(3), Relation((rate, ZERO), (">=",)), message)
    for name, row in analysis.forces.magnitudes.items():
        if (
            isinstance(row, typed.Support)
            and row.friction
            and analysis.has_numbers
            and analysis.values[name] > 0
        ):
            yield Condition(
                row.where, Relation((Sym(name), ZERO), (">=",)), say("planar.size_negative", name=name)
            )


def _non_negative_quantities(analysis: Analysis) -> Iterator[tuple[Where, Expr, Message]]:
    """All that must not be negative, each with its cell and the warning."""
    forces = analysis.forces
    for name, rope in {name: stretch.rope for stretch, name in forces.tensions.items()}.items():
        yield rope.where, Sym(name), say("planar.rope_pushes", name=name)
    for name, contact in forces.magnitudes.items():
        rubs = isinstance(contact, typed.Support) and contact.friction
        if rubs or name in forces.one_sided or name in forces.naming.mentioned:
            yield contact.where, Sym(name), say("planar.size_negative", name=name)
    for support, rate in analysis.sliding_speeds.items():
        yield support.where.at(3), rate, say("planar.slides_back", point=support.point)
    for row in forces.structure.rows:
        if isinstance(row, typed.Support | typed.Slips) and row.friction and names(row.friction):
            yield row.where.at(4), row.friction, say("planar.friction_negative", name=row.friction)


def _check_ropes(analysis: Analysis) -> None:
    """Raises if the problem uses a rope's own symbol, though its tensions differ."""
    for rope, stretches in analysis.forces.stretches.items():
        tensions = list(dict.fromkeys(analysis.forces.tensions[part] for part in stretches))
        magnitudes = [analysis.values[name] for name in tensions]
        if rope.name in analysis.forces.naming.mentioned and max(magnitudes) - min(magnitudes) > 1e-9 * max(
            map(abs, magnitudes)
        ):
            raise refuse("planar.tensions_differ", rope.where, name=rope.name, tensions=tuple(tensions))


def _warn_of_masses(analysis: Analysis, findings: Findings) -> None:
    """Warns of a mass without gravity, and of a wheel that accelerates without a moment of inertia."""
    structure, motion = analysis.forces.structure, analysis.accelerations
    for member in structure.members.values():
        if member.mass in (None, ZERO):
            continue
        if not motion and "g" not in analysis.forces.naming.mentioned:
            findings.warn(member.where.at(4), "planar.no_gravity", body=member.title)
        is_wheel = any(wheel.body == member.name for wheel in structure.wheels.values())
        if (
            motion
            and is_wheel
            and member.inertia is None
            and value(motion.turning[member.name], analysis.values)
        ):
            findings.warn(member.where.at(5), "planar.no_inertia", body=member.title)


def _warn_of_assembly(analysis: Analysis, findings: Findings) -> None:
    """Warns that the linkage can be put together in another way too.

    Where the solver gets the quadratic, it warns of the other root itself.
    """
    placement = analysis.geometry.placement
    for step in placement.steps:
        if set(step.unknowns) & set(placement.ambiguous) & set(analysis.geometry.assembled):
            lengths = [Measure(rounded(analysis.values[name], 4), parse_unit("m")) for name in step.unknowns]
            taken = tuple(
                equality(Sym(name), magnitude) for name, magnitude in zip(step.unknowns, lengths, strict=True)
            )
            findings.warn(
                step.statements[0].where, "planar.two_assemblies", taken=taken, name=step.unknowns[-1]
            )
            return
