"""Rows that break a convention of trains, and would otherwise draw advice about something else."""

from reportgen.describe.gears.mechanism import FRAME, Gear, Mesh
from reportgen.describe.gears.motions import RATES, RATIOS, TrainNaming
from reportgen.describe.gears.topology import Topology
from reportgen.faults import Fault, Findings, say
from reportgen.maths.algebra import rational
from reportgen.maths.tree import Sym
from reportgen.model.problem import Given, Problem


def moving_frame(problem: Problem, topology: Topology) -> Fault | None:
    """The fault for a symbol that takes body 1 for a shaft, as many textbooks do; or None."""
    naming = TrainNaming(topology.bodies, ())
    for row in problem.declarations:
        motion = naming.read(row.symbol)
        if not motion or (isinstance(row, Given) and row.value and rational(row.value) == 0):
            continue
        ends = (motion.body, motion.base)
        if (motion.kind in RATES and ends == (FRAME, FRAME)) or (motion.kind in RATIOS and FRAME in ends):
            return Fault(row.where, say("train.frame_moves", name=row.spelling))
    return None


def check_rings(problem: Problem, topology: Topology, findings: Findings) -> None:
    """Reports internal meshes whose ring is named first. It would be taken for a planet."""
    for mesh in topology.meshes:
        if not mesh.is_internal:
            continue
        inner, ring = _size(mesh.first, problem), _size(mesh.second, problem)
        bodies = {"first": mesh.first.body, "second": mesh.second.body}
        if inner and ring:
            if inner > ring > 0:
                findings.error(mesh.where, "train.ring_first", **bodies)
        elif _is_planet_taken_for_ring(mesh, topology):
            is_held = topology.group_of[mesh.first.body] == FRAME
            (findings.error if is_held else findings.warn)(mesh.where, "train.perhaps_ring_first", **bodies)


def _size(gear: Gear, problem: Problem) -> float | None:
    """The gear's size in SI units or teeth, or None unless it is one plain number."""
    if not isinstance(gear.size, Sym):
        return float(rational(gear.size) or 0)
    for given in problem.givens:
        if given.symbol == gear.size.name and given.value and not given.options:
            return float(rational(given.value) or 0) * (given.unit.factor if given.unit else 1)
    return None


def _is_planet_taken_for_ring(mesh: Mesh, topology: Topology) -> bool:
    """Whether the supposed ring has outside teeth too, and the supposed planet drives nothing."""
    others = [other for other in topology.meshes if other is not mesh and other.carrier == mesh.carrier]
    return (
        mesh.carrier != FRAME
        and not any(mesh.first.body in other.bodies for other in others)
        and any(mesh.second.body in other.bodies and not other.is_internal for other in others)
    )
