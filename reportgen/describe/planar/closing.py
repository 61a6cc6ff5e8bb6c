"""What stands under the answers: the meaning of their signs, the table of bars, and the check."""

from collections.abc import Collection, Iterator

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.balance import Balance
from reportgen.describe.planar.numeric import value
from reportgen.describe.planar.statements import Statement
from reportgen.describe.planar.structure import shown
from reportgen.describe.planar.study import Study
from reportgen.describe.sections import Sections
from reportgen.faults import Message, say
from reportgen.maths.algebra import add, flip, terms
from reportgen.maths.tree import ZERO, Expr, Neg, Relation, Sym, equality
from reportgen.model.closing import Crosscheck, SignTable
from reportgen.model.problem import Remark


def table_of_bars(study: Study, written: Collection[str], page: Sections) -> list[SignTable]:
    """Of the bars that the page works out, if there are several and they have numbers."""
    rows = [
        ((str(shown(bar.start, bar.end)),), name)
        for bar, name in study.forces.bars.items()
        if name in written and name not in study.open
    ]
    if len(rows) < 2 or not all(row.value for row in study.problem.givens):
        return []
    bar, force, kind, *words = (
        page.prose(say(f"planar.table_{key}"))
        for key in ("bar", "force", "kind", "compression", "unloaded", "tension")
    )
    return [SignTable((bar, force, kind), tuple(rows), (words[0], words[1], words[2]))]


def remarks_on_signs(study: Study, tabled: Collection[str], page: Sections) -> Iterator[Remark]:
    meanings, structure = study.forces.naming.meanings, study.forces.structure
    loads = {row.size for row in structure.rows if isinstance(row, typed.Force | typed.Couple)}
    for name in (Sym(find.symbol) for find in study.problem.finds if find.symbol not in tabled):
        meaning = meanings.get(name.name)
        keys = {"<": meaning.if_negative, ">": meaning.if_positive} if meaning else {}
        for sign, key in ({"<": "planar.reversed"} if name in loads else keys).items():
            if key:
                yield Remark(page.prose(say(key, name=name)), (Relation((name, ZERO), (sign,)),))


def crosscheck(row: Statement, study: Study, page: Sections) -> Crosscheck:
    return Crosscheck(page.prose(_subject(row, study)), _two_sided(row, study))


def _subject(row: Statement, study: Study) -> Message:
    """The equation's label, and what it is written for."""
    if not isinstance(row.subject, Balance):
        return say(f"planar.check_{row.section.topic}", label=row.label)
    body, members = row.subject.body, study.forces.structure.members
    if body.kind != "member":
        return say(f"planar.check_{body.kind}", label=row.label)
    member = members[body.members[0]]
    if member.kind == "joint":
        return say("planar.check_joint", label=row.label, point=shown(member.centre))
    return say("planar.check_body", label=row.label, body=member.title)


def _two_sided(row: Statement, study: Study) -> Relation:
    """Two equal numbers convince more than a rounded zero."""
    if value(row.left, study.values) and value(row.right, study.values):
        return equality(row.left, row.right)
    parts = terms(row.zero)
    left: list[Expr] = [part for part in parts if not isinstance(part, Neg)]
    if not value(add(left), study.values):
        left = [part for part in parts if value(part, study.values) > 0]
    return equality(add(left), add(flip(part) for part in parts if part not in left))
