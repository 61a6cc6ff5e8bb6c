"""Torques in a lossless train, from the balance of each body under its tooth forces."""

from collections.abc import Collection, Iterator, Sequence

from reportgen.describe.gears.mechanism import FRAME
from reportgen.describe.gears.motions import Motion, TrainNaming, shown
from reportgen.describe.gears.topology import Topology
from reportgen.describe.kit.groups import equivalence_classes
from reportgen.describe.kit.sections import Sections
from reportgen.faults import Message, say
from reportgen.maths.algebra import add, flip
from reportgen.maths.tree import Add, Expr, Mul, Neg, Sym, names


def torque_equations(
    topology: Topology, naming: TrainNaming, teeth: Collection[str], sections: Sections
) -> None:
    """Writes the balance of torques on each body, if the problem names a torque."""
    loaded = {motion.body for motion in naming.mentioned.values() if motion.kind == "M"}
    if not loaded:
        return
    locks = topology.mechanism.locks
    held = {FRAME}.union(*(link.bodies for link in locks if FRAME in link.bodies))
    group_of = equivalence_classes(
        (*topology.bodies, FRAME), (link.bodies for link in locks if FRAME not in link.bodies)
    )
    moments: dict[str, list[Expr]] = {group: [] for group in group_of.values()}
    forces = []
    for index, mesh in enumerate(topology.meshes):
        first, second = mesh.first.size, mesh.second.size
        letter = "Q" if names(first)[0] in teeth else "F"
        force = naming.fresh(f"{letter}_{topology.pitch_letter(index)}")
        forces.append(force)
        on_second: Expr = Mul((force, second))
        on_carrier: Expr = Neg(Mul((force, Add((first, second)))))
        if mesh.is_internal:
            on_second, on_carrier = flip(on_second), Mul((force, Add((second, Neg(first)))))
        moments[group_of[mesh.first.body]].append(Mul((force, first)))
        moments[group_of[mesh.second.body]].append(on_second)
        moments[group_of[mesh.carrier]].append(on_carrier)
    sections.section("train.torque_title", *_introduction(topology, forces))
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


def _introduction(topology: Topology, forces: Sequence[Sym]) -> Iterator[Message]:
    """The sentences that introduce the tooth forces."""
    yield say("train.torque", forces=tuple(forces))
    if any(mesh.carrier != FRAME for mesh in topology.meshes):
        yield say("train.torque_carrier")
    if per_tooth := tuple(force for force in forces if force.name.startswith("Q")):
        yield say("train.torque_teeth_many" if per_tooth[1:] else "train.torque_teeth", forces=per_tooth)
