"""Adds to a problem all that follows from its `Mesh` rows."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from functools import partial
from typing import TypeVar

from reportgen.describe.gears import methods
from reportgen.describe.gears.faults import check_inputs, check_jam, check_rows
from reportgen.describe.gears.freedom import constraints_of
from reportgen.describe.gears.kinematics import Kinematics, define_others, ratio_ends
from reportgen.describe.gears.motions import RATES, RATIOS, SPEEDS, Naming
from reportgen.describe.gears.narration import conclusions, description, motion_sentences
from reportgen.describe.gears.sections import Sections
from reportgen.describe.gears.sizes import geometry, radii_for_drawing, tooth_counts, with_named_counts
from reportgen.describe.gears.topology import Topology, topology_of
from reportgen.describe.gears.torques import torque_equations
from reportgen.faults import Findings, say
from reportgen.maths.tree import ZERO
from reportgen.maths.units.parser import parse_unit
from reportgen.model.drawing import Drawing
from reportgen.model.mechanism import FRAME, Link, Method
from reportgen.model.problem import Find, Given, Problem, Sketch
from reportgen.wording.lookup import wording

Row = TypeVar("Row", Given, Find)

_UNITS = {"omega": "rad/s", "n": "1/s", "alpha": "rad/s^2", "phi": "rad", "M": "N*m", "p": "", "i": ""}


def expand_train(problem: Problem, language: str, findings: Findings) -> Problem:
    check_rows(topology := topology_of(problem.mechanism), findings)
    if findings.errors:
        return problem
    naming = Naming(topology.bodies, problem.symbols())
    mechanism, counts = with_named_counts(problem.mechanism, naming)
    problem = replace(problem, givens=(*problem.givens, *counts))
    topology = topology_of(replace(mechanism, locks=(*mechanism.locks, *_held_by_zero(problem, naming))))
    constraints, kinds = constraints_of(topology), _kinds(naming)
    check_jam(problem, topology, naming, constraints, findings)
    if not findings.errors:
        check_inputs(problem, topology, naming, constraints, kinds[0], findings)
    if findings.errors:
        return problem
    freedom, teeth = len(topology.bodies) - len(constraints.rows), tooth_counts(problem, topology)
    sections = Sections(wording(language), mechanism.meshes[0].where)
    sections.section("train.motion_title", *motion_sentences(topology, naming, freedom))
    kinematics, matrix = _write_motions(problem, topology, naming, kinds, bool(teeth), freedom, sections)
    limits = geometry(problem, topology, teeth, sections)
    torque_equations(topology, naming, teeth, sections)
    if problem.equations and not (
        problem.headings and problem.headings[0].before == 0 and problem.headings[0].title
    ):
        sections.section("train.further_title")
    shift = len(sections.equations)

    def described(row: Row) -> Row:
        message = description(row.symbol, topology, naming, teeth)
        return replace(row, description=sections.prose(message)) if message and not row.description else row

    shafts: dict[str, str] = {}  # the givens come first, and with them the input
    for name, motion in naming.mentioned.items():
        if motion.kind in RATES and motion.base == FRAME and motion.body not in topology.carrier_of:
            shafts.setdefault(motion.body, name)
    caption = say("train.caption_half" if topology.carrier_of else "train.caption")
    scheme = Sketch(partial(_draw, topology, teeth, shafts), sections.prose(caption))
    return replace(
        problem,
        givens=tuple(map(described, problem.givens)),
        finds=tuple(map(described, problem.finds)),
        equations=(*sections.equations, *problem.equations),
        headings=(*sections.headings, *(replace(row, before=row.before + shift) for row in problem.headings)),
        conditions=(*limits.conditions, *problem.conditions),
        cautions=(*limits.cautions, *problem.cautions),
        sketches=(
            scheme,
            *(s if s.before is None else replace(s, before=s.before + shift) for s in problem.sketches),
        ),
        remarks=(*conclusions(problem, kinematics, freedom, sections), *problem.remarks),
        known_units={name: parse_unit(_UNITS[motion.kind]) for motion, name in naming.names.items()}
        | dict(problem.known_units),
        matrix=tuple(matrix),
    )


def _draw(
    topology: Topology, teeth: Collection[str], shafts: Mapping[str, str], values: Mapping[str, float]
) -> Drawing:
    from reportgen.describe.gears.scheme.draw import draw_scheme  # `solve` draws nothing

    return draw_scheme(topology, radii_for_drawing(topology, teeth, values), shafts)


def _held_by_zero(problem: Problem, naming: Naming) -> list[Link]:
    """With no other speed to go by, a ratio can use a speed of 0 only as a body that is held."""
    speeds = [
        (given, naming.mentioned[given.symbol])
        for given in problem.givens
        if given.symbol in naming.mentioned
    ]
    speeds = [(given, motion) for given, motion in speeds if motion.kind in SPEEDS]
    has_ratio = any(motion.kind in RATIOS for motion in naming.mentioned.values())
    if not has_ratio or any(given.value != ZERO or given.options for given, _ in speeds):
        return []
    return [Link(given.where, motion.body, motion.base) for given, motion in speeds]


def _kinds(naming: Naming) -> list[str]:
    """The kinds of motion to write equations for. The first is the one that is given, if any."""
    mentioned = [motion.kind for motion in naming.mentioned.values() if motion.kind in RATES]
    speed = [kind for kind in mentioned if kind in SPEEDS][:1]
    return speed + [kind for kind in ("alpha", "phi") if kind in mentioned] or ["omega"]


def _write_motions(
    problem: Problem,
    topology: Topology,
    naming: Naming,
    kinds: list[str],
    has_teeth: bool,
    freedom: int,
    sections: Sections,
) -> tuple[Kinematics, range]:
    method: Method = topology.mechanism.method or "rolling"
    givens = {given.symbol for given in problem.givens}
    first = Kinematics(
        topology, naming, kinds[0], givens, problem.mechanism.locks if method == "matrix" else ()
    )
    remarks = [say("train.teeth_for_radii")] * has_teeth + [say(f"train.written_in_{kinds[0]}")] * (
        kinds[0] != "omega"
    )
    matrix = range(0)
    if method == "matrix":
        inputs = sum(name in givens and motion.kind in RATES for name, motion in naming.mentioned.items())
        matrix = methods.matrix(first, sections, remarks, givens, max(0, freedom - inputs))
    else:
        (methods.willis if method == "willis" else methods.rolling)(first, sections, remarks)
    before = len(sections.equations)
    sections.section("train.definitions_title")
    first.tie_up(
        sections, 0, [first.leader[body] for body in ratio_ends(naming) if first.leader[body] != FRAME]
    )
    define_others(first, sections, sections.where)
    if len(sections.equations) == before:
        sections.headings.pop()
    for kind in kinds[1:]:
        start, other = len(sections.equations), Kinematics(topology, naming, kind, givens)
        sections.section(f"train.{kind}_title", say(f"train.{kind}_too"))
        if method == "willis":
            methods.willis(other, sections, [], explain=False)
        else:
            methods.scalar_equations(other, sections)
        other.tie_up(sections, start)
    return first, matrix
