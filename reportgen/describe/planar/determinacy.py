"""Whether the description fixes each answer, and what is missing where it does not."""

from reportgen.describe.kit.planning import gradients_of
from reportgen.describe.planar.analysis import Analysis
from reportgen.faults import Either, InputError, did_you_mean, refuse
from reportgen.maths.numerics.elimination import RowSpace
from reportgen.maths.symbols import stem
from reportgen.maths.tree import names
from reportgen.model.problem import Find

_OUR_STEMS = ("R", "N", "T", "v", "omega", "n")
_MOTIONS = ("velocity", "acceleration")
_MOST_OFFERED = 3


def check_determined(analysis: Analysis) -> None:
    """Raises if an answer rests on a reaction or a motion that the equations do not fix.

    A symbol of the user's that stays open is left to the solver, which knows whether it cancels.
    """
    meanings, known = analysis.forces.naming.meanings, {*analysis.unknowns, *analysis.forces.naming.givens}
    span: RowSpace[str, float] = RowSpace(set(analysis.free_unknowns))
    for row in gradients_of(analysis.basic, analysis.values, set(analysis.unknowns)).values():
        span.add(row)
    for find in analysis.problem.finds:
        name = find.symbol
        if name not in known and "_" in name and stem(name) in _OUR_STEMS:
            raise refuse("planar.no_such", find.where, name=find.spelling, hint=did_you_mean(name, meanings))
        rests_on = [
            other
            for other in span.reduced({name: 1.0})
            if other in analysis.free_unknowns and other in meanings
        ]
        kinds = (
            {meanings[other].kind for other in (name, *rests_on) if other in meanings} if rests_on else set()
        )
        if kind := next((kind for kind in _MOTIONS if kind in kinds), None):
            raise _too_few_motions(find, kind, span, analysis)
        if rests_on:
            count = max(analysis.freedom.redundant, 1)
            raise refuse("planar.indeterminate", find.where, name=find.spelling, count=count)


def _too_few_motions(find: Find, kind: str, span: RowSpace[str, float], analysis: Analysis) -> InputError:
    """The error for an answer that lacks a given motion.

    It offers those that would settle it, a crank's first.
    """
    motion, meanings = (
        analysis.velocities if kind == "velocity" else analysis.accelerations,
        analysis.forces.naming.meanings,
    )
    asked = {row.symbol for row in analysis.problem.finds}

    def settles(name: str) -> bool:
        given: RowSpace[str, float] = RowSpace()
        given.add(span.reduced({name: 1.0}))
        return meanings.keys().isdisjoint(given.reduced(span.reduced({find.symbol: 1.0})))

    options = [name for name in analysis.unknowns if name in meanings and meanings[name].kind == kind]
    options = [name for name in options if name not in asked and settles(name)]
    cranks = (
        names(*(motion.turning[name] for name, base in motion.bases.items() if not base.motion))
        if motion
        else []
    )
    if not (offered := [name for name in cranks if name in options] or options):
        return refuse("planar.too_loose", find.where, name=find.spelling, count=analysis.freedom.left)
    return refuse(
        "planar.needs_velocity" if kind == "velocity" else "planar.needs_acceleration",
        find.where,
        name=find.spelling,
        inputs=Either(tuple(offered[:_MOST_OFFERED])),
    )
