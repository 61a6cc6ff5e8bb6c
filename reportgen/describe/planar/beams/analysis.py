"""All that the `Beam` rows add to the equations of the free bodies."""

from collections.abc import Sequence
from dataclasses import dataclass

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.beams.axis import Axis, axis_of
from reportgen.describe.planar.beams.beam import (
    Beam,
    define_answer,
    define_at_point,
    explain,
    named_at_points,
)
from reportgen.describe.planar.beams.book import Book
from reportgen.describe.planar.beams.deflection import elastic_line, obstacle
from reportgen.describe.planar.beams.extremes import Extreme, extreme_of, largest_deflection
from reportgen.describe.planar.beams.fields import fields_of
from reportgen.describe.planar.beams.questions import Question
from reportgen.describe.planar.forces import Forces
from reportgen.describe.planar.placement import Trials
from reportgen.faults import InputError, refuse, say
from reportgen.maths.tree import ZERO
from reportgen.model.problem import Problem


@dataclass(frozen=True)
class Beams:
    all: tuple[Beam, ...]
    book: Book
    extremes: tuple[Extreme, ...]
    questions: tuple[Question, ...]
    asks_deflection: bool


def beams_of(
    forces: Forces, problem: Problem, trials: Trials, questions: Sequence[Question], *, has_inertia: bool
) -> Beams:
    book, naming = Book(forces, trials), forces.naming
    axes = [axis_of(row, forces) for row in forces.structure.all(typed.Beam)]
    if not axes:
        return Beams((), book, (), (), False)
    for axis in axes:
        _check_loads(axis, forces, has_inertia)
    hindrance = say("beam.needs_one") if len(axes) > 1 else obstacle(axes[0], forces.geometry)
    line = None if hindrance else elastic_line(axes[0], book)
    beams = [Beam(axis, tuple(fields_of(axis, forces.geometry)), line) for axis in axes]
    at_points = list(named_at_points(beams[0], book, problem)) if len(beams) == 1 else []
    asks_largest = naming.is_mentioned("w", "max") or naming.is_mentioned("x", "w")
    asks_deflection = asks_largest or any(function == "w" for function, _ in at_points)
    asks_deflection |= any(question.function == "w" for question in questions)
    if len(beams) > 1 and (questions or naming.is_mentioned("x", "M")):
        raise refuse("beam.needs_one", beams[1].where)
    if hindrance and asks_deflection:
        raise InputError(hindrance, beams[0].where.at(2 if axes[0].row.stiffness else 3))
    named = {pair: define_at_point(beams[0], book, *pair) for pair in at_points}
    for question in questions:
        if question.is_placed or question.symbol.name not in naming.mentioned:  # else the solver must give it
            explain(question, book)
        if question.is_placed:
            define_answer(beams[0], book, question)
    extremes = [
        extreme_of(function, beams, book, named)
        for function in "VM"
        if naming.is_mentioned(function, "max") or naming.is_mentioned("x", function)
    ]
    extremes += [largest_deflection(beams[0], book)] if asks_largest else []
    return Beams(tuple(beams), book, tuple(extremes), tuple(questions), asks_deflection)


def _check_loads(axis: Axis, forces: Forces, has_inertia: bool) -> None:
    """What equilibrium may put anywhere on a body must have its true place on a beam."""
    structure = forces.structure
    for member in (structure.members[name] for name in axis.members):
        if has_inertia and (member.mass not in (None, ZERO) or member.inertia not in (None, ZERO)):
            raise refuse("beam.accelerates", axis.row.where, body=member.title)
    for row in structure.all(typed.Couple):
        if row.on in axis.members and row.on not in structure.points:
            raise refuse("beam.couple_where", row.where.at(3), point=axis.stations[-1].name)
