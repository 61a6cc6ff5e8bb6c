"""Writes all that follows from a problem's `Mesh` rows."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial

from reportgen.describe.describer import Contribution
from reportgen.describe.gears import methods
from reportgen.describe.gears.convention_faults import check_rings, moving_frame
from reportgen.describe.gears.faults import check_inputs, check_jam, check_rows
from reportgen.describe.gears.freedom import constraints_of
from reportgen.describe.gears.kinematics import TrainKinematics, define_others, ratio_ends
from reportgen.describe.gears.mechanism import FRAME, Lock, Mechanism
from reportgen.describe.gears.motions import RATES, RATIOS, SPEEDS, TrainNaming
from reportgen.describe.gears.narration import conclusions, conventions, description, motion_sentences
from reportgen.describe.gears.shifts import Pair, Shifts, legend, particulars, shifts_of, write_engaged
from reportgen.describe.gears.sizes import geometry, radii_for_drawing, tooth_counts, with_named_counts
from reportgen.describe.gears.topology import Topology, topology_of
from reportgen.describe.gears.torques import torque_equations
from reportgen.describe.kit.sections import Sections
from reportgen.faults import Findings, say
from reportgen.maths.tree import ZERO
from reportgen.maths.units.parser import parse_unit
from reportgen.model.drawing import Drawing
from reportgen.model.extras import PageExtras, Sketch, SolverHints
from reportgen.model.problem import Problem
from reportgen.wording.lookup import wording

_MOST_KEPT = 200  # schemes of one train
_UNITS = {"omega": "rad/s", "n": "1/s", "alpha": "rad/s^2", "phi": "rad", "M": "N*m", "p": "", "i": ""}
# Wording keys, by the kind of motion.
_WRITTEN_IN = {"n": "train.written_in_n", "alpha": "train.written_in_alpha", "phi": "train.written_in_phi"}
_FURTHER_MOTION = {
    "alpha": ("train.alpha_title", "train.alpha_too"),
    "phi": ("train.phi_title", "train.phi_too"),
}


def expand_train(mechanism: Mechanism, problem: Problem, language: str, findings: Findings) -> Contribution:
    """The equations and figures of a train. One that cannot be built or driven is an error."""
    if not mechanism.meshes:
        if links := (*mechanism.locks, *mechanism.coaxial):
            findings.error(links[0].where, "train.no_meshes")
        return Contribution()
    shifts = shifts_of(mechanism, problem.part)
    topology = topology_of(shifts.as_drawn(mechanism))
    check_rings(problem, topology, findings)
    if not findings.errors:
        check_rows(topology, findings)
    written = (
        Contribution()
        if findings.errors
        else _written(mechanism, shifts, topology, problem, language, findings)
    )
    if findings.errors and (cause := moving_frame(problem, topology)):
        findings.errors[:] = [cause]
    return written


def _written(
    mechanism: Mechanism,
    shifts: Shifts,
    topology: Topology,
    problem: Problem,
    language: str,
    findings: Findings,
) -> Contribution:
    """The train's equations, explanations and scheme, by the chosen method."""
    naming = TrainNaming(topology.bodies, problem.symbols())
    mechanism, counts = with_named_counts(mechanism, naming)
    problem = replace(problem, givens=(*problem.givens, *counts))
    held = _held_by_zero(problem, naming)
    mechanism = replace(mechanism, locks=(*mechanism.locks, *held))
    topology = topology_of(shifts.in_gear(mechanism))
    constraints, kinds = constraints_of(topology), _kinds(naming)
    check_jam(problem, topology, naming, constraints, findings)
    if not findings.errors:
        check_inputs(problem, topology, naming, constraints, kinds[0], findings)
    if findings.errors:
        return Contribution()
    freedom, teeth = len(topology.bodies) - constraints.rank, tooth_counts(problem, topology)
    sections = Sections(wording(language), mechanism.meshes[0].where)
    # What a gearbox's parts share is written with its brakes and clutches released.
    shared = topology_of(shifts.released(mechanism)) if shifts.elements else topology
    loose = len(shared.bodies) - constraints_of(shared).rank if shifts.elements else freedom
    sentences = motion_sentences(shared, naming, loose)
    sections.section("train.motion_title", *([say("shift.released")] if shifts.elements else []), *sentences)
    givens = {given.symbol for given in problem.givens}
    apart = [row for row in mechanism.locks if mechanism.method == "matrix" and row not in held]
    kinematics = TrainKinematics(shared, naming, kinds[0], givens, apart, shifts.elements)
    matrix = _write_first_motion(kinematics, givens, bool(teeth), freedom, shifts, sections)
    for kind in kinds[1:]:
        further = TrainKinematics(shared, naming, kind, givens, shifts=shifts.elements)
        _write_further_motion(further, sections)
        write_engaged(shifts, further, sections)
    limits = geometry(problem, topology, teeth, sections)
    torque_equations(topology, naming, teeth, sections)
    if _needs_heading_for_own_equations(problem):
        sections.section("train.further_title")
    remarks = list(conclusions(problem, kinematics, freedom, sections))
    drawn = topology_of(shifts.as_drawn(mechanism)) if shifts.elements else topology
    symbols = givens.union(*(row.symbols for row in (*sections.equations, *problem.equations)))
    return Contribution(
        givens=counts,
        meanings={
            row.symbol: sections.prose(message)
            for row in problem.declarations
            if (message := description(row.symbol, topology, naming, teeth))
        },
        equations=sections.equations,
        headings=sections.headings,
        conditions=limits.conditions,
        cautions=limits.cautions,
        extras=PageExtras(
            sketches=(_scheme(drawn, problem, teeth, shifts, sections),),
            remarks=tuple(remarks),
            conventions=tuple(map(sections.prose, conventions(problem, naming))),
        ),
        known_units={name: parse_unit(_UNITS[motion.kind]) for motion, name in naming.names.items()},
        hints=SolverHints(
            matrix=tuple(matrix),
            torques=tuple(sorted(name for name in symbols if name.startswith("Q_"))),  # one for each tooth
            may_search=False,
        ),
        particulars=particulars(shifts, sections),
    )


def _needs_heading_for_own_equations(problem: Problem) -> bool:
    has_own_heading = any(row.title and not row.before for row in problem.headings[:1])
    return bool(problem.equations) and not has_own_heading


def _scheme(
    topology: Topology, problem: Problem, teeth: Collection[str], shifts: Shifts, sections: Sections
) -> Sketch:
    """The train's figure. All parts of a problem get the same, with the shafts that any names."""
    naming = TrainNaming(
        topology.bodies, [*(problem.part.all_symbols if problem.part else ()), *problem.symbols()]
    )
    shafts: dict[str, str] = {}  # the givens come first, and with them the input
    for name, motion in naming.mentioned.items():
        if motion.kind in RATES and motion.base == FRAME and motion.body not in topology.carrier_of:
            shafts.setdefault(motion.body, name)
    caption = say("train.caption_half" if topology.carrier_of else "train.caption")
    names = shifts.names(sections.words)
    captions = [caption, say("shift.caption", these=tuple(legend(shifts, names)))] if names else [caption]
    return Sketch(partial(_draw, topology, teeth, shafts, names, {}), sections.prose(*captions))


def _draw(
    topology: Topology,
    teeth: Collection[str],
    shafts: Mapping[str, str],
    shifts: Mapping[Pair, str],
    drawn: dict[object, Drawing],
    values: Mapping[str, float],
) -> Drawing:
    """The scheme for these values. `drawn` caches schemes, since tooth counts recur in a class."""
    from reportgen.describe.gears.scheme.draw import draw_scheme  # `solve` draws nothing

    radii = radii_for_drawing(topology, teeth, values)
    sizes = tuple(radii.items())
    scheme = drawn.get(sizes) or draw_scheme(topology, radii, shafts, shifts)
    if len(drawn) < _MOST_KEPT:
        drawn[sizes] = scheme
    return scheme


def _held_by_zero(problem: Problem, naming: TrainNaming) -> list[Lock]:
    """A lock for each speed given as 0, if a ratio is asked and no other speed is given."""
    speeds = [
        (given, naming.mentioned[given.symbol])
        for given in problem.givens
        if given.symbol in naming.mentioned
    ]
    speeds = [(given, motion) for given, motion in speeds if motion.kind in SPEEDS]
    has_ratio = any(motion.kind in RATIOS for motion in naming.mentioned.values())
    if not has_ratio or any(given.value != ZERO or given.options for given, _ in speeds):
        return []
    return [Lock(given.where, motion.body, motion.base) for given, motion in speeds]


def _kinds(naming: TrainNaming) -> list[str]:
    """The kinds of motion to write equations for. The first is the one that is given, if any."""
    mentioned = [motion.kind for motion in naming.mentioned.values() if motion.kind in RATES]
    speed = [kind for kind in mentioned if kind in SPEEDS][:1]
    return speed + [kind for kind in ("alpha", "phi") if kind in mentioned] or ["omega"]


def _write_first_motion(
    first: TrainKinematics,
    givens: set[str],
    has_teeth: bool,
    freedom: int,
    shifts: Shifts,
    sections: Sections,
) -> range:
    """Writes the equations by the train's method. Returns those that form a matrix."""
    naming, method = first.naming, first.topology.mechanism.method
    remarks = [say("train.teeth_for_radii")] if has_teeth else []
    if first.kind != "omega":
        remarks.append(say(_WRITTEN_IN[first.kind]))
    matrix = range(0)
    if method == "matrix":
        inputs = sum(name in givens and motion.kind in RATES for name, motion in naming.mentioned.items())
        matrix = methods.matrix(first, sections, remarks, givens, max(0, freedom - inputs))
    else:
        (methods.willis if method == "willis" else methods.rolling)(first, sections, remarks)
    write_engaged(shifts, first, sections)
    if matrix:
        matrix = range(matrix.start, len(sections.equations))
    before = len(sections.equations)
    sections.section("train.definitions_title")
    first.define_remaining(
        sections, 0, [first.leader[body] for body in ratio_ends(naming) if first.leader[body] != FRAME]
    )
    define_others(first, sections, sections.where)
    if len(sections.equations) == before:
        sections.headings.pop()
    return matrix


def _write_further_motion(other: TrainKinematics, sections: Sections) -> None:
    """Writes the section that repeats the train's equations for accelerations or angles."""
    start = len(sections.equations)
    title, sentence = _FURTHER_MOTION[other.kind]
    sections.section(title, say(sentence))
    if other.topology.mechanism.method == "willis":
        methods.willis(other, sections, [], explain=False)
    else:
        methods.scalar_equations(other, sections)
    other.define_remaining(sections, start)
