"""What the equations cannot see: a rope that pushes, friction that drives, a mass without a weight."""

from collections.abc import Collection, Iterator

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.numeric import breaks, value
from reportgen.describe.planar.study import Study
from reportgen.faults import Findings, Message, Where, refuse, say
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import ZERO, Expr, Measure, Relation, Sym, equality, names
from reportgen.maths.units.parser import parse_unit
from reportgen.model.problem import Caution, Condition


def cautions_of(
    study: Study, written: Collection[str], has_forces: bool, findings: Findings
) -> list[Caution]:
    """`written` are the symbols on the page. For any other, only the workbook's own values can be judged."""
    if study.geometry.placement.ambiguous:
        _warn_of_assembly(study, findings)
    if not has_forces:
        return []
    _check_ropes(study)
    _warn_of_masses(study, findings)
    cautions = []
    for where, size, message in _signs(study):
        relation = Relation((size, ZERO), (">=",))
        if all(name in written or name in study.forces.naming.givens for name in names(size)):
            cautions.append(Caution(where, relation, message))
        elif study.has_numbers and breaks(relation, study.values):
            findings.warn(where, message.key, **message.values)
    return cautions


def pressing(study: Study) -> Iterator[Condition]:
    """Friction is written for one side of its surface and one way of sliding. A curve ends with either."""
    for support, rate in study.rubbing.items():
        if study.problem.plots and study.is_solved and value(rate, study.values) >= 0:
            message = say("planar.slides_back", point=support.point)
            yield Condition(support.where.at(3), Relation((rate, ZERO), (">=",)), message)
    for name, row in study.forces.sizes.items():
        if isinstance(row, typed.Support) and row.friction and study.has_numbers and study.values[name] > 0:
            yield Condition(
                row.where, Relation((Sym(name), ZERO), (">=",)), say("planar.size_negative", name=name)
            )


def _signs(study: Study) -> Iterator[tuple[Where, Expr, Message]]:
    """All that must not be negative."""
    forces = study.forces
    for name, rope in {name: stretch.rope for stretch, name in forces.tensions.items()}.items():
        yield rope.where, Sym(name), say("planar.rope_pushes", name=name)
    for name, contact in forces.sizes.items():
        rubs = isinstance(contact, typed.Support) and contact.friction
        if rubs or name in forces.one_sided or name in forces.naming.mentioned:
            yield contact.where, Sym(name), say("planar.size_negative", name=name)
    for support, rate in study.rubbing.items():
        yield support.where.at(3), rate, say("planar.slides_back", point=support.point)
    for row in forces.structure.rows:
        if isinstance(row, typed.Support | typed.Slips) and row.friction and names(row.friction):
            yield row.where.at(4), row.friction, say("planar.friction_negative", name=row.friction)


def _check_ropes(study: Study) -> None:
    """The rope's own symbol stands for all its tensions."""
    for rope, stretches in study.forces.stretches.items():
        tensions = list(dict.fromkeys(study.forces.tensions[part] for part in stretches))
        sizes = [study.values[name] for name in tensions]
        if rope.name in study.forces.naming.mentioned and max(sizes) - min(sizes) > 1e-9 * max(
            map(abs, sizes)
        ):
            raise refuse("planar.tensions_differ", rope.where, name=rope.name, tensions=tuple(tensions))


def _warn_of_masses(study: Study, findings: Findings) -> None:
    structure, motion = study.forces.structure, study.accelerations
    for member in structure.members.values():
        if member.mass in (None, ZERO):
            continue
        if not motion and "g" not in study.forces.naming.mentioned:
            findings.warn(member.where.at(4), "planar.no_gravity", body=member.title)
        is_wheel = any(wheel.body == member.name for wheel in structure.wheels.values())
        if (
            motion
            and is_wheel
            and member.inertia is None
            and value(motion.turning[member.name], study.values)
        ):
            findings.warn(member.where.at(5), "planar.no_inertia", body=member.title)


def _warn_of_assembly(study: Study, findings: Findings) -> None:
    """Where the solver gets the quadratic, it warns of the other root itself."""
    placement = study.geometry.placement
    for move in placement.moves:
        if set(move.unknowns) & set(placement.ambiguous) & set(study.geometry.assembled):
            lengths = [Measure(rounded(study.values[name], 4), parse_unit("m")) for name in move.unknowns]
            taken = tuple(
                equality(Sym(name), size) for name, size in zip(move.unknowns, lengths, strict=True)
            )
            findings.warn(
                move.statements[0].where, "planar.two_assemblies", taken=taken, name=move.unknowns[-1]
            )
            return
