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
    meshed = {FRAME}.union(*((*mesh.bodies, mesh.carrier) for mesh in topology.meshes))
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
    if len(constraints.rows) == len(topology.bodies):
        findings.error(culprit, "train.jammed" if mechanism.locks else "train.jammed_loop")
        return
    for row in problem.declarations:
        motion = naming.mentioned.get(row.symbol)
        value = getattr(row, "value", None)
        if motion and motion.kind in RATES and value and rational(value) != 0:
            if not constraints.rest(relative(motion.body, motion.base)):
                findings.error(
                    row.where, "train.cannot_turn", name=row.spelling, body=motion.body, row=str(culprit)
                )
        elif motion and motion.kind in RATIOS:
            divisor = motion.body if motion.kind == "p" else motion.base
            if not constraints.rest(relative(divisor, FRAME)):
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
    """A motion that the user's own equations use counts as an input: the solver will tell if it is none."""
    known = {given.symbol for given in problem.givens} | {
        name for row in problem.equations for name in row.symbols
    }
    asked = {
        motion.body
        for find in problem.finds
        if (motion := naming.mentioned.get(find.symbol)) and motion.kind in RATES
    }
    freedom = len(topology.bodies) - len(constraints.rows)
    for find in problem.finds:
        motion = naming.mentioned.get(find.symbol)
        if not motion or motion.kind == "M":
            continue
        kind = primary if motion.kind in RATIOS else motion.kind
        fixed = constraints.plus(known_forms(naming, known, SPEEDS if kind in SPEEDS else (kind,)))
        if motion.kind in RATIOS:
            ends = [relative(body, FRAME) for body in (motion.body, motion.base)]
            is_fixed = constraints.plus(known_forms(naming, known, ())).fixes_ratio(motion) or not any(
                map(fixed.rest, ends)
            )
        else:
            is_fixed = not fixed.rest(relative(motion.body, motion.base))
        if is_fixed:
            continue
        loose = [
            body
            for body in topology.bodies
            if fixed.rest(relative(body, FRAME)) and body not in topology.carrier_of
        ]
        ends_of_ratio = {motion.body, motion.base} if motion.kind in RATIOS else set()
        options = [body for body in loose if body not in asked | ends_of_ratio] or loose or [motion.body]
        inputs = len(fixed.rows) - len(constraints.rows)
        symbols = Either(tuple(naming.symbol(Motion(kind, body)).name for body in options))
        key = "train.no_input" if freedom - inputs == 1 and not inputs else "train.too_few_inputs"
        findings.error(
            find.where,
            key,
            name=find.spelling,
            freedom=freedom,
            inputs=inputs,
            symbols=symbols,
            bodies=Either(tuple(options)),
        )
        return
