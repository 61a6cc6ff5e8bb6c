"""All that the `BeamFunctions` rows add to the equations of the free bodies."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reportgen.describe.kit.naming import Naming
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.beams.axis import Axis, axis_of
from reportgen.describe.planar.beams.beam import (
    BeamFunctions,
    define_answer,
    define_at_point,
    explain,
    named_at_points,
)
from reportgen.describe.planar.beams.deflection import elastic_line, obstacle
from reportgen.describe.planar.beams.equations import BeamEquations
from reportgen.describe.planar.beams.extremes import Extreme, extreme_of, largest_deflection
from reportgen.describe.planar.beams.fields import fields_of
from reportgen.describe.planar.beams.questions import BeamQuestion
from reportgen.describe.planar.geometry.placement import Trials
from reportgen.describe.planar.statics.forces import Forces
from reportgen.faults import InputError, refuse, say
from reportgen.maths.tree import ZERO, Sym
from reportgen.model.problem import Problem


@dataclass(frozen=True)
class Beams:
    """The problem's beams, their statements, and what is asked of them."""

    all: tuple[BeamFunctions, ...]
    equations: BeamEquations
    extremes: tuple[Extreme, ...]
    questions: tuple[BeamQuestion, ...]
    asks_deflection: bool


def beams_of(
    forces: Forces, problem: Problem, trials: Trials, questions: Sequence[BeamQuestion], *, has_inertia: bool
) -> Beams:
    """The functions of each `Beam` row, with statements for all that the problem asks of them."""
    equations, naming = BeamEquations(forces, trials), forces.naming
    axes = [axis_of(row, forces) for row in forces.structure.all(typed.Beam)]
    if not axes:
        return Beams((), equations, (), (), False)
    for axis in axes:
        _check_loads(axis, forces, has_inertia)
    hindrance = say("beam.needs_one") if len(axes) > 1 else obstacle(axes[0], forces.geometry)
    line = None if hindrance else elastic_line(axes[0], equations)
    beams = [BeamFunctions(axis, tuple(fields_of(axis, forces.geometry)), line) for axis in axes]
    at_points = list(named_at_points(beams[0], equations, problem)) if len(beams) == 1 else []
    asked = {*(function for function, _ in at_points), *(question.function for question in questions)}
    asks_deflection = "w" in asked or _asks_extreme("w", naming)
    if len(beams) > 1 and (questions or naming.is_mentioned("x", "M")):
        raise refuse("beam.needs_one", beams[1].where)
    if hindrance and asks_deflection:
        raise InputError(hindrance, beams[0].where.at(2 if axes[0].row.stiffness else 3))
    named = {pair: define_at_point(beams[0], equations, *pair) for pair in at_points}
    for question in questions:
        _define_question(question, beams[0], equations)
    return Beams(
        tuple(beams), equations, _extremes(beams, equations, named), tuple(questions), asks_deflection
    )


def _asks_extreme(function: str, naming: Naming) -> bool:
    """Whether the problem speaks of the function's largest value, or of its place."""
    return naming.is_mentioned(function, "max") or naming.is_mentioned("x", function)


def _define_question(question: BeamQuestion, beam: BeamFunctions, equations: BeamEquations) -> None:
    if (
        question.is_placed or question.symbol.name not in equations.naming.mentioned
    ):  # else the solver must give it
        explain(question, equations)
    if question.is_placed:
        define_answer(beam, equations, question)


def _extremes(
    beams: Sequence[BeamFunctions], equations: BeamEquations, named: Mapping[tuple[str, str], Sym]
) -> tuple[Extreme, ...]:
    """Those that are asked for. `named` has the values at points that already have a symbol."""
    found = [
        extreme_of(function, beams, equations, named)
        for function in "VM"
        if _asks_extreme(function, equations.naming)
    ]
    return (
        (*found, largest_deflection(beams[0], equations))
        if _asks_extreme("w", equations.naming)
        else tuple(found)
    )


def _check_loads(axis: Axis, forces: Forces, has_inertia: bool) -> None:
    """Raises for an inertia force or a couple that has no definite place on the beam."""
    structure = forces.structure
    for member in (structure.members[name] for name in axis.members):
        if has_inertia and (member.mass not in (None, ZERO) or member.inertia not in (None, ZERO)):
            raise refuse("beam.accelerates", axis.row.where, body=member.title)
    for row in structure.all(typed.Couple):
        if row.on in axis.members and row.on not in structure.points:
            raise refuse("beam.couple_where", row.where.at(3), point=axis.stations[-1].name)
