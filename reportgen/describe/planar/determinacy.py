"""Whether the description fixes each answer, and what is missing where it does not."""

from reportgen.describe.planar.numeric import Span
from reportgen.describe.planar.planning import slopes_of
from reportgen.describe.planar.study import Study
from reportgen.faults import Either, InputError, did_you_mean, refuse
from reportgen.maths.symbols import stem
from reportgen.maths.tree import names
from reportgen.model.problem import Find

_OUR_STEMS = ("R", "N", "T", "v", "omega", "n")
_MOTIONS = ("velocity", "acceleration")
_MOST_OFFERED = 3


def check_determined(study: Study) -> None:
    """A symbol of the user's that stays open is left to the solver, which knows whether it cancels."""
    meanings, known = study.forces.naming.meanings, {*study.unknowns, *study.forces.naming.givens}
    span = Span(set(study.open))
    for row in slopes_of(study.basic, study.values, set(study.unknowns)).values():
        span.add(row)
    for find in study.problem.finds:
        name = find.symbol
        if name not in known and "_" in name and stem(name) in _OUR_STEMS:
            raise refuse("planar.no_such", find.where, name=find.spelling, hint=did_you_mean(name, meanings))
        rests_on = [other for other in span.reduced({name: 1.0}) if other in study.open and other in meanings]
        kinds = (
            {meanings[other].kind for other in (name, *rests_on) if other in meanings} if rests_on else set()
        )
        if kind := next((kind for kind in _MOTIONS if kind in kinds), None):
            raise _too_few_motions(find, kind, span, study)
        if rests_on:
            count = max(study.freedom.redundant, 1)
            raise refuse("planar.indeterminate", find.where, name=find.spelling, count=count)


def _too_few_motions(find: Find, kind: str, span: Span[str], study: Study) -> InputError:
    """Offers what would settle it: the turning of a body on a pin, if that will do."""
    motion, meanings = (
        study.velocities if kind == "velocity" else study.accelerations,
        study.forces.naming.meanings,
    )
    asked = {row.symbol for row in study.problem.finds}

    def settles(name: str) -> bool:
        given: Span[str] = Span()
        given.add(span.reduced({name: 1.0}))
        return meanings.keys().isdisjoint(given.reduced(span.reduced({find.symbol: 1.0})))

    options = [name for name in study.unknowns if name in meanings and meanings[name].kind == kind]
    options = [name for name in options if name not in asked and settles(name)]
    cranks = (
        names(*(motion.turning[name] for name, base in motion.bases.items() if not base.motion))
        if motion
        else []
    )
    if not (offered := [name for name in cranks if name in options] or options):
        return refuse("planar.too_loose", find.where, name=find.spelling, count=study.freedom.left)
    return refuse(
        f"planar.needs_{kind}", find.where, name=find.spelling, inputs=Either(tuple(offered[:_MOST_OFFERED]))
    )
