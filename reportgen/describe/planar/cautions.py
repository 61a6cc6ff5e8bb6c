"""What the equations cannot see: a rope that pushes, friction that drives, a mass without a weight."""

from collections.abc import Collection, Iterator

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.numeric import breaks, value
from reportgen.describe.planar.study import Study
from reportgen.faults import Findings, Message, Where, refuse, say
from reportgen.maths.tree import ZERO, Expr, Relation, Sym, names
from reportgen.model.problem import Caution


def cautions_of(
    study: Study, written: Collection[str], has_forces: bool, findings: Findings
) -> list[Caution]:
    """`written` are the symbols on the page. For any other, only the workbook's own values can be judged."""
    if study.geometry.placement.is_ambiguous and any(
        named.kind == "corner" for named in study.geometry.named
    ):
        _warn_of_assembly(study, findings)
    if not has_forces:
        return []
    _check_ropes(study)
    _warn_of_masses(study, findings)
    has_numbers = study.is_solved and not study.open and all(row.value for row in study.problem.givens)
    cautions = []
    for where, size, message in _signs(study):
        relation = Relation((size, ZERO), (">=",))
        if all(name in written or name in study.forces.naming.givens for name in names(size)):
            cautions.append(Caution(where, relation, message))
        elif has_numbers and breaks(relation, study.values):
            findings.warn(where, message.key, **message.values)
    return cautions


def _signs(study: Study) -> Iterator[tuple[Where, Expr, Message]]:
    """All that must not be negative."""
    forces = study.forces
    for name, rope in {name: stretch.rope for stretch, name in forces.tensions.items()}.items():
        yield rope.where, Sym(name), say("planar.rope_pushes", name=name)
    for name, contact in forces.sizes.items():
        yield contact.where, Sym(name), say("planar.size_negative", name=name)
    motion = study.velocities or study.accelerations
    for row in forces.structure.rows:
        if isinstance(row, typed.Support | typed.Slips) and row.friction and names(row.friction):
            yield row.where.at(4), row.friction, say("planar.friction_negative", name=row.friction)
        if isinstance(row, typed.Support) and row.friction and motion and row in motion.sliding:
            yield row.where.at(3), motion.sliding[row], say("planar.slides_back", point=row.point)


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
    move = next(move for move in study.geometry.placement.moves if len(move.unknowns) > 1)
    taken = tuple(f"{name} = {study.values[name]:.4g} m" for name in move.unknowns)
    findings.warn(move.statements[0].where, "planar.two_assemblies", taken=taken, name=move.unknowns[-1])
