"""What can be wrong with a train, said in its own terms."""

from collections.abc import Collection

from reportgen.describe.gears.freedom import Constraints, Form, arbitrary, combined, relative
from reportgen.describe.gears.mechanism import FRAME
from reportgen.describe.gears.motions import RATES, RATIOS, SPEEDS, Motion, TrainNaming
from reportgen.describe.gears.topology import Topology
from reportgen.faults import Either, Findings, did_you_mean
from reportgen.maths.algebra import rational
from reportgen.model.problem import Problem


def check_rows(topology: Topology, findings: Findings) -> None:
    """Reports meshes that cannot be built, and links to bodies that the train does not have."""
    _check_meshes(topology, findings)
    _check_links(topology, findings)


def _check_meshes(topology: Topology, findings: Findings) -> None:
    """Reports each mesh that cannot exist, such as of a body with itself or with its carrier."""
    for mesh in topology.meshes:
        first, second = mesh.bodies
        if first == second:
            findings.error(mesh.where, "train.meshes_with_itself", body=first)
        elif mesh.carrier in (first, second):
            key = "train.needs_carrier" if mesh.carrier == FRAME else "train.own_carrier"
            findings.error(mesh.where.at(7), key, body=mesh.carrier)
        elif topology.axis(mesh.first, mesh) == topology.axis(mesh.second, mesh):
            findings.error(mesh.where, "train.same_axis", first=first, second=second)
        elif riders := [
            body for body in (first, second) if body in topology.carrier_of and mesh.carrier == FRAME
        ]:
            findings.error(
                mesh.where.at(7),
                "train.planet_on_frame",
                body=riders[0],
                carrier=topology.carrier_of[riders[0]],
            )


def _check_links(topology: Topology, findings: Findings) -> None:
    """Reports `Fixed`, `Lock` and `Coaxial` rows whose bodies do not fit the meshes."""
    meshed = {FRAME}.union(*((*mesh.bodies, mesh.carrier) for mesh in topology.meshes))
    geared = {topology.group_of[body] for body in meshed - {FRAME}}
    joined = {body for body, group in topology.group_of.items() if group in geared}
    for link in (*topology.mechanism.locks, *topology.mechanism.coaxial):
        # A Lock may bring in a plain shaft, such as a gearbox's input.
        strangers = [body for body in link.bodies if body not in meshed]
        is_shaft = link in topology.mechanism.locks and link.second != FRAME and set(strangers) <= joined
        is_held_shaft = link.second == FRAME and any(
            link.first in o.bodies for o in topology.mechanism.locks if o.second != FRAME
        )
        if strangers and not is_shaft and not is_held_shaft:
            findings.error(
                link.where, "train.unknown_body", body=strangers[0], hint=did_you_mean(strangers[0], meshed)
            )


def check_jam(
    problem: Problem, topology: Topology, naming: TrainNaming, constraints: Constraints, findings: Findings
) -> None:
    """Reports a train that cannot move, and a motion or a ratio of a body that cannot."""
    mechanism = topology.mechanism
    culprit = (mechanism.locks or mechanism.meshes)[-1].where
    if constraints.rank == len(topology.bodies):
        findings.error(culprit, "train.jammed" if mechanism.locks else "train.jammed_loop")
        return
    for row in problem.declarations:
        motion = naming.mentioned.get(row.symbol)
        value = getattr(row, "value", None)
        if motion and motion.kind in RATES and value and rational(value) != 0:
            if constraints.fixes(relative(motion.body, motion.base)):
                findings.error(
                    row.where, "train.cannot_turn", name=row.spelling, body=motion.body, row=str(culprit)
                )
        elif motion and motion.kind in RATIOS:
            divisor = motion.body if motion.kind == "p" else motion.base
            if constraints.fixes(relative(divisor, FRAME)):
                findings.error(row.where, "train.ratio_of_still", name=row.spelling, body=divisor)


def known_forms(naming: TrainNaming, known: Collection[str], kinds: Collection[str]) -> list[Form]:
    """The combinations of speeds that the known ratios, and known motions of these kinds, fix."""
    forms = []
    for name, motion in naming.mentioned.items():
        if name in known and motion.kind in kinds:
            forms.append(relative(motion.body, motion.base))
        elif name in known and motion.kind in RATIOS:
            forms.append(combined((arbitrary(name), {motion.body: 1}), (1, {motion.base: 1})))
    return forms


def check_inputs(
    problem: Problem,
    topology: Topology,
    naming: TrainNaming,
    constraints: Constraints,
    primary: str,
    findings: Findings,
) -> None:
    """Reports the first asked motion that the inputs do not fix.

    A motion that the user's own equations use counts as an input: the solver will tell if it is none.
    """
    known = {given.symbol for given in problem.givens}.union(*(row.symbols for row in problem.equations))
    motions = [(find, motion) for find in problem.finds if (motion := naming.mentioned.get(find.symbol))]
    asked = {motion.body for _, motion in motions if motion.kind in RATES}
    for find, motion in motions:
        if motion.kind == "M":
            continue
        kind = primary if motion.kind in RATIOS else motion.kind
        fixed = constraints.plus(known_forms(naming, known, SPEEDS if kind in SPEEDS else (kind,)))
        if _is_fixed(motion, fixed, constraints.plus(known_forms(naming, known, ()))):
            continue
        options = _possible_inputs(motion, asked, topology, fixed)
        freedom, inputs = len(topology.bodies) - constraints.rank, fixed.rank - constraints.rank
        findings.error(
            find.where,
            "train.no_input" if freedom == 1 and not inputs else "train.too_few_inputs",
            name=find.spelling,
            freedom=freedom,
            inputs=inputs,
            symbols=Either(tuple(naming.symbol(Motion(kind, body)).name for body in options)),
            bodies=Either(tuple(options)),
        )
        return


def _is_fixed(motion: Motion, with_inputs: Constraints, with_ratios: Constraints) -> bool:
    """Whether a motion or a ratio follows from the known speeds, or a ratio from the known ratios alone."""
    if motion.kind not in RATIOS:
        return with_inputs.fixes(relative(motion.body, motion.base))
    ends = [relative(body, FRAME) for body in (motion.body, motion.base)]
    return with_ratios.fixes_ratio(motion) or all(map(with_inputs.fixes, ends))


def _possible_inputs(motion: Motion, asked: set[str], topology: Topology, fixed: Constraints) -> list[str]:
    """The bodies whose speed the user could give, so that this motion is fixed."""
    shafts = [body for body in topology.bodies if body not in topology.carrier_of]
    loose = [body for body in shafts if not fixed.fixes(relative(body, FRAME))]
    wanted = asked | {motion.body, motion.base} if motion.kind in RATIOS else asked
    return [body for body in loose if body not in wanted] or loose or [motion.body]
