"""What stands under the answers: the meaning of their signs, the table of bars, and the check."""

from collections.abc import Collection, Iterator

from reportgen.describe.kit.sections import Sections
from reportgen.describe.kit.statements import Statement
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar import topics
from reportgen.describe.planar.analysis import Analysis
from reportgen.describe.planar.description.structure import point_name
from reportgen.describe.planar.statics.balance import Balance
from reportgen.faults import Message, say
from reportgen.maths.algebra import add, flip, terms
from reportgen.maths.numerics.floats import value
from reportgen.maths.tree import ZERO, Expr, Neg, Relation, Sym, equality
from reportgen.model.extras import Crosscheck, Remark, SignTable

_TABLE_WORDS = (
    *("planar.table_bar", "planar.table_force", "planar.table_kind"),
    *("planar.table_compression", "planar.table_unloaded", "planar.table_tension"),
)
_CHECKS_OF_MOTION = {
    topics.VELOCITY: "planar.check_velocity",
    topics.ACCELERATION: "planar.check_acceleration",
}


def table_of_bars(analysis: Analysis, written: Collection[str], page: Sections) -> list[SignTable]:
    """The table of the bar forces that the page works out, if there are several and they have numbers."""
    rows = [
        ((str(point_name(bar.start, bar.end)),), name)
        for bar, name in analysis.forces.bars.items()
        if name in written and name not in analysis.free_unknowns
    ]
    if len(rows) < 2 or not all(row.value for row in analysis.problem.givens):
        return []
    bar, force, kind, compression, unloaded, tension = (page.prose(say(key)) for key in _TABLE_WORDS)
    return [SignTable((bar, force, kind), tuple(rows), (compression, unloaded, tension))]


def remarks_on_signs(analysis: Analysis, tabled: Collection[str], page: Sections) -> Iterator[Remark]:
    """What the sign of each answer means, for those that are not in a table."""
    meanings, structure = analysis.forces.naming.meanings, analysis.forces.structure
    loads = {row.magnitude for row in structure.rows if isinstance(row, typed.Force | typed.Couple)}
    for name in (Sym(find.symbol) for find in analysis.problem.finds if find.symbol not in tabled):
        sense = meanings[name.name].sense if name.name in meanings else None
        keys = {"<": sense.if_negative, ">": sense.if_positive} if sense else {}
        for sign, key in ({"<": "planar.reversed"} if name in loads else keys).items():
            if key:
                yield Remark(page.prose(say(key, name=name)), (Relation((name, ZERO), (sign,)),))


def crosscheck(row: Statement, analysis: Analysis, page: Sections) -> Crosscheck:
    """The statement as a check under the answers."""
    return Crosscheck(page.prose(_check_sentence(row, analysis)), _two_sided(row, analysis))


def _check_sentence(row: Statement, analysis: Analysis) -> Message:
    """The words for a check: the equation's label, and what it is written for."""
    if not isinstance(row.subject, Balance):
        return say(_CHECKS_OF_MOTION[row.section.topic], label=row.label)
    body, members = row.subject.body, analysis.forces.structure.members
    if body.kind != "member":
        return say("planar.check_whole" if body.kind == "whole" else "planar.check_cut", label=row.label)
    member = members[body.members[0]]
    if member.kind == "joint":
        return say("planar.check_joint", label=row.label, point=point_name(member.centre))
    return say("planar.check_body", label=row.label, body=member.title)


def _two_sided(row: Statement, analysis: Analysis) -> Relation:
    """The statement with its terms arranged so that neither side is zero.

    Two equal numbers convince more than a rounded zero.
    """
    if value(row.left, analysis.values) and value(row.right, analysis.values):
        return equality(row.left, row.right)
    parts = terms(row.residual)
    left: list[Expr] = [part for part in parts if not isinstance(part, Neg)]
    if not value(add(left), analysis.values):
        left = [part for part in parts if value(part, analysis.values) > 0]
    return equality(add(left), add(flip(part) for part in parts if part not in left))
