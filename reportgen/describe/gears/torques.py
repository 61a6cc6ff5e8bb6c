"""Torques in a lossless train, from the balance of each body under its tooth forces."""

from collections.abc import Collection

from reportgen.describe.gears.motions import Motion, Naming, shown
from reportgen.describe.gears.sections import Sections
from reportgen.describe.gears.topology import Topology, classes, pitch_letter
from reportgen.faults import say
from reportgen.maths.algebra import add, flip
from reportgen.maths.tree import Add, Expr, Mul, Neg, names
from reportgen.model.mechanism import FRAME


def torque_equations(topology: Topology, naming: Naming, teeth: Collection[str], sections: Sections) -> None:
    loaded = {motion.body for motion in naming.mentioned.values() if motion.kind == "M"}
    if not loaded:
        return
    locks = topology.mechanism.locks
    held = {
        body for link in locks if FRAME in (link.first, link.second) for body in (link.first, link.second)
    } | {FRAME}
    joined = ((link.first, link.second) for link in locks if FRAME not in (link.first, link.second))
    group_of = classes((*topology.bodies, FRAME), joined)
    moments: dict[str, list[Expr]] = {group: [] for group in group_of.values()}
    forces = []
    for index, mesh in enumerate(topology.meshes):
        first, second = mesh.first.size, mesh.second.size
        forces.append(
            force := naming.fresh(f"{'Q' if names(first)[0] in teeth else 'F'}_{pitch_letter(index)}")
        )
        moments[group_of[mesh.first.body]].append(Mul((force, first)))
        moments[group_of[mesh.second.body]].append(
            flip(Mul((force, second))) if mesh.is_internal else Mul((force, second))
        )
        on_carrier = (
            Mul((force, Add((second, Neg(first)))))
            if mesh.is_internal
            else Neg(Mul((force, Add((first, second)))))
        )
        moments[group_of[mesh.carrier]].append(on_carrier)
    per_tooth = tuple(force for force in forces if force.name.startswith("Q"))
    sections.section(
        "train.torque_title",
        say("train.torque", forces=tuple(forces)),
        *[say("train.torque_teeth", forces=per_tooth)] * bool(per_tooth),
    )
    for group, parts in moments.items():
        members = [body for body in group_of if group_of[body] == group]
        # A brake takes whatever torque is left, so a held body's balance is of use only for finding it.
        if not held.intersection(members) - loaded:
            outside = add(naming.symbol(Motion("M", body)) for body in members if body in loaded)
            sections.equation(
                sections.where,
                outside,
                add(parts),
                say("train.body", bodies=tuple(map(shown, members))),
                "train.unbalanced",
            )
