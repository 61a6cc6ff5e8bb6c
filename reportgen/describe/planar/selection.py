"""Which statements go on the page, and why there may be none that give the answers."""

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.balance import Balance
from reportgen.describe.planar.determinacy import check_determined
from reportgen.describe.planar.freedom import unresisted
from reportgen.describe.planar.numeric import Slopes, Span, sloped, value
from reportgen.describe.planar.planning import Move, Planner, cost, needed, slopes_of
from reportgen.describe.planar.roots import miss, newton
from reportgen.describe.planar.statements import TYPED, Statement
from reportgen.describe.planar.study import Study
from reportgen.faults import InputError, refuse
from reportgen.maths.algebra import terms
from reportgen.maths.tree import ZERO, names, size
from reportgen.solve.evaluate.walk import ROUNDED_DATA

_CHECKED = ("forces", "acceleration", "velocity")  # the later it is worked out, the more a check tests


@dataclass(frozen=True)
class Selection:
    statements: tuple[Statement, ...]  # in the order of solving; the user's own are not among them
    checks: tuple[Statement, ...]  # the best, and the best that takes no further equation


def selection_of(study: Study, also_wanted: Collection[str] = ()) -> Selection:
    wanted = {name for name in (*study.problem.symbols(), *also_wanted) if name in study.unknowns}
    check_determined(study)
    spare = _spare(study, _rows(needed(study.moves, wanted)))
    wanted.update(name for row in spare for name in row.symbols if name in study.unknowns)
    varies = study.problem.plots or any(row.options for row in study.problem.givens)
    if varies and any(row.section.topic == "forces" for row in _rows(needed(study.moves, wanted))):
        wanted.update(set(names(*study.rubbing.values())).intersection(study.unknowns))  # it may reverse
    moves = _plan(study, wanted)
    checks = _checks(study, moves, wanted)
    wanted.update(name for check in checks for name in check.symbols)
    rows = [*_rows(needed(moves, wanted)), *spare]
    return Selection(tuple(row for row in dict.fromkeys(rows) if row.section is not TYPED), checks)


def _rows(moves: Sequence[Move]) -> list[Statement]:
    return [row for move in moves for row in move.statements]


def _plan(study: Study, wanted: set[str]) -> Sequence[Move]:
    """By habit, unless there is a shorter way. What stays open is kept out of it if that can be done."""
    if not study.is_solved:
        return study.moves
    meanings = study.forces.naming.meanings
    usable = [row for row in study.statements if row.role != "check"]
    slopes = slopes_of(usable, study.values, set(study.unknowns))
    solvable = {name for move in study.moves for name in move.unknowns}
    for unknowns in (solvable | set(study.open).intersection(meanings), solvable):
        plans = [Planner(slopes, unknowns, shortest=shortest).moves() for shortest in (False, True)]
        plans = [
            plan for plan in plans if wanted & solvable <= {name for move in plan for name in move.unknowns}
        ]
        if plans:
            return min(plans, key=lambda plan: cost(_rows(needed(plan, wanted))))
    return study.moves


def _spare(study: Study, written: Sequence[Statement]) -> list[Statement]:
    """The statements that are left over, and hold only because the givens happen to suit them."""
    used, topics = set(_rows(study.moves)), {"geometry", "velocity", "acceleration"}
    if any(row.section.topic == "forces" for row in written) or not (study.velocities or study.accelerations):
        topics.add("forces")
    left = [row for row in study.basic if row not in used and row.section.topic in topics]
    if not left or not study.is_solved:
        return []
    for row in left:
        if miss(row, study.values) > ROUNDED_DATA:
            raise _contradiction(study, row)
    nearby = {
        **study.values,
        **{name: number for name, number in study.geometry.nearby.items() if name not in study.unknowns},
    }
    for move in study.moves:
        nearby = (newton(move, nearby) or (nearby, 0))[0]
    return [row for row in left if max(miss(row, study.values), miss(row, nearby)) > 1e-8]


def _contradiction(study: Study, row: Statement) -> InputError:
    if isinstance(row.subject, typed.Distance):
        return refuse(
            "planar.wrong_distance", row.where.at(4), first=row.subject.start, second=row.subject.end
        )
    if row.section.topic != "forces":
        return refuse("planar.cannot_move", row.where)
    rows = [other for other in study.basic if other.section.topic == "forces"]
    if found := unresisted(study.forces, rows, study.values):
        member, how = found
        key = "planar.needs_drive" if study.accelerations else "planar.can_move"
        return refuse(key, member.where, body=member.title, how=how)
    return refuse("planar.overdetermined", row.where)


def _checks(study: Study, moves: Sequence[Move], wanted: set[str]) -> tuple[Statement, ...]:
    """Unused equations that have answers in them: moments, if that is no more work."""
    written = _rows(needed(moves, wanted))
    topics = set(_CHECKED).intersection(row.section.topic for row in written if not row.is_law)
    asked = {find.symbol for find in study.problem.finds}
    solved = {name for move in moves for name in move.unknowns}
    laws = [row for row in written if row.is_law and asked.intersection(row.symbols)]
    telling = asked.union(*(row.symbols for row in laws)).intersection(study.unknowns)
    used = slopes_of(written, study.values, study.values).values()
    options = []
    for at, row in enumerate(study.statements):
        unknowns = set(row.symbols).intersection(study.unknowns)
        if row.is_law or row.section.topic not in topics or not unknowns or not unknowns <= solved:
            continue
        further = _rows(needed(moves, wanted | unknowns))
        if row not in further and cost(further) - cost(written) <= _worth(
            row, bool(unknowns & telling), study
        ):
            is_moment = isinstance(row.subject, Balance) and row.subject.is_moment
            tells = min(len(unknowns & telling), 2)
            stage = _CHECKED.index(row.section.topic)
            rank = (not tells, stage, len(further), not is_moment, -tells, size(row.zero), at)
            options.append((rank, row, bool(tells) and len(further) == len(written)))
    found: list[Statement] = []
    for _, row, is_ready in sorted(options, key=lambda option: option[0]) if study.is_solved else ():
        if found and not is_ready:
            continue
        slopes = sloped(row.zero, study.values, study.values)[1]
        if _has_two_sides(row, study) and not any(_is_multiple(slopes, other) for other in used):
            found.append(row)
            if is_ready:
                break
    return tuple(found)


def _worth(check: Statement, has_answers: bool, study: Study) -> int:
    """The further cost that is not too much for its sake. In a truss, a person goes on to the next joint."""
    is_of_member = isinstance(check.subject, Balance) and check.subject.body.kind == "member"
    return 0 if not has_answers else 3 if is_of_member and study.forces.structure.is_truss else 1


def _is_multiple(one: Slopes, other: Slopes) -> bool:
    """Then the two are the same equation."""
    span: Span[str] = Span()
    return one.keys() == other.keys() and span.add(other) and not span.add(one)


def _has_two_sides(row: Statement, study: Study) -> bool:
    """0 = 0 convinces nobody."""
    numbers = [value(term, study.values) for term in terms(row.zero) if term != ZERO]
    return sum(number != 0 for number in numbers) > 1 and all(map(math.isfinite, numbers))
