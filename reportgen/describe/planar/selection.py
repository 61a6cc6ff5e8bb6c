"""Which statements go on the page, and why there may be none that give the answers."""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from reportgen.describe.kit.planning import Planner, PlanStep, cost, gradients_of, needed
from reportgen.describe.kit.roots import newton, relative_residual
from reportgen.describe.kit.statements import TYPED, Statement
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar import topics
from reportgen.describe.planar.analysis import Analysis
from reportgen.describe.planar.determinacy import check_determined
from reportgen.describe.planar.statics.balance import Balance
from reportgen.describe.planar.statics.freedom import unresisted_motion
from reportgen.faults import InputError, refuse
from reportgen.maths.algebra import terms
from reportgen.maths.numerics.elimination import RowSpace
from reportgen.maths.numerics.floats import Gradient, value, value_and_gradient
from reportgen.maths.tree import ZERO, names, size
from reportgen.solve.evaluate.walk import ROUNDED_DATA

# The later a topic is worked out, the more a check in it tests.
_CHECKED = (topics.FORCES, topics.ACCELERATION, topics.VELOCITY)
_COST_OF_A_JOINT = 3  # its two equations and its figure


@dataclass(frozen=True)
class Selection:
    statements: tuple[Statement, ...]  # in the order of solving; the user's own are not among them
    checks: tuple[Statement, ...]  # the best, and the best that takes no further equation


def selection_of(analysis: Analysis, also_wanted: Collection[str] = ()) -> Selection:
    """The statements that give the answers and `also_wanted`, and the checks.

    Raises if some answer is not fixed.
    """
    wanted = {name for name in (*analysis.problem.symbols(), *also_wanted) if name in analysis.unknowns}
    check_determined(analysis)
    spare = _surplus_statements(analysis, _statements_of(needed(analysis.plan, wanted)))
    wanted.update(name for row in spare for name in row.symbols if name in analysis.unknowns)
    varies = analysis.problem.plots or any(row.options for row in analysis.problem.givens)
    if varies and any(
        row.section.topic == topics.FORCES for row in _statements_of(needed(analysis.plan, wanted))
    ):
        wanted.update(
            set(names(*analysis.sliding_speeds.values())).intersection(analysis.unknowns)
        )  # it may reverse
    steps = _plan(analysis, wanted)
    checks = _checks(analysis, steps, wanted)
    wanted.update(name for check in checks for name in check.symbols)
    rows = [*_statements_of(needed(steps, wanted)), *spare]
    return Selection(tuple(row for row in dict.fromkeys(rows) if row.section is not TYPED), checks)


def _statements_of(steps: Sequence[PlanStep]) -> list[Statement]:
    return [row for step in steps for row in step.statements]


def _plan(analysis: Analysis, wanted: set[str]) -> Sequence[PlanStep]:
    """The steps that a person would take: by habit, unless another route is shorter.

    The free unknowns are kept out of it where that can be done.
    """
    if not analysis.is_solved:
        return analysis.plan
    meanings = analysis.forces.naming.meanings
    usable = [row for row in analysis.statements if row.role != "check"]
    gradients = gradients_of(usable, analysis.values, set(analysis.unknowns))
    solvable = {name for step in analysis.plan for name in step.unknowns}
    for unknowns in (solvable | set(analysis.free_unknowns).intersection(meanings), solvable):
        plans = [Planner(gradients, unknowns, shortest=shortest).steps() for shortest in (False, True)]
        plans = [
            plan for plan in plans if wanted & solvable <= {name for step in plan for name in step.unknowns}
        ]
        if plans:
            return min(plans, key=lambda plan: cost(_statements_of(needed(plan, wanted))))
    return analysis.plan


def _surplus_statements(analysis: Analysis, written: Sequence[Statement]) -> list[Statement]:
    """The statements that the plan does not use, and that the page must still test.

    The statements that are left over, and hold only because the givens happen to suit them.
    """
    used, tested = set(_statements_of(analysis.plan)), {topics.GEOMETRY, topics.VELOCITY, topics.ACCELERATION}
    if any(row.section.topic == topics.FORCES for row in written) or not (
        analysis.velocities or analysis.accelerations
    ):
        tested.add(topics.FORCES)
    left = [row for row in analysis.basic if row not in used and row.section.topic in tested]
    if not left or not analysis.is_solved:
        return []
    for row in left:
        if relative_residual(row, analysis.values) > ROUNDED_DATA:
            raise _contradiction(analysis, row)
    nearby = {
        **analysis.values,
        **{
            name: number for name, number in analysis.geometry.nearby.items() if name not in analysis.unknowns
        },
    }
    for step in analysis.plan:
        nearby = (newton(step, nearby) or (nearby, 0))[0]
    return [
        row
        for row in left
        if max(relative_residual(row, analysis.values), relative_residual(row, nearby)) > 1e-8
    ]


def _contradiction(analysis: Analysis, row: Statement) -> InputError:
    """The error for a surplus statement that does not hold, in the structure's own terms."""
    if isinstance(row.subject, typed.Distance):
        return refuse(
            "planar.wrong_distance", row.where.at(4), first=row.subject.start, second=row.subject.end
        )
    if row.section.topic != topics.FORCES:
        return refuse("planar.cannot_move", row.where)
    rows = [other for other in analysis.basic if other.section.topic == topics.FORCES]
    if found := unresisted_motion(analysis.forces, rows, analysis.values):
        member, how = found
        key = "planar.needs_drive" if analysis.accelerations else "planar.can_move"
        return refuse(key, member.where, body=member.title, how=how)
    return refuse("planar.overdetermined", row.where)


def _checks(analysis: Analysis, steps: Sequence[PlanStep], wanted: set[str]) -> tuple[Statement, ...]:
    """Unused equations to put the answers into: the best, and the best that takes no further equation."""
    if not analysis.is_solved:
        return ()
    used = gradients_of(_statements_of(needed(steps, wanted)), analysis.values, analysis.values).values()
    found: list[Statement] = []
    for option in sorted(_check_options(analysis, steps, wanted), key=lambda option: option.rank):
        if found and not option.is_ready:
            continue
        gradient = value_and_gradient(option.row.residual, analysis.values, analysis.values)[1]
        if _has_two_sides(option.row, analysis) and not any(_is_multiple(gradient, other) for other in used):
            found.append(option.row)
            if option.is_ready:
                break
    return tuple(found)


class _CheckOption(NamedTuple):
    row: Statement
    rank: tuple[int, ...]  # the lowest is the best
    is_ready: bool  # it has an answer in it, and takes no further equation


def _check_options(analysis: Analysis, steps: Sequence[PlanStep], wanted: set[str]) -> Iterator[_CheckOption]:
    """The statements that could be a check without much more work. Moments with answers in them rank best."""
    written = _statements_of(needed(steps, wanted))
    checked = set(_CHECKED).intersection(row.section.topic for row in written if not row.is_law)
    solved, answers = {name for step in steps for name in step.unknowns}, _answer_symbols(analysis, written)
    for at, row in enumerate(analysis.statements):
        unknowns = set(row.symbols).intersection(analysis.unknowns)
        if row.is_law or row.section.topic not in checked or not unknowns or not unknowns <= solved:
            continue
        further, count = _statements_of(needed(steps, wanted | unknowns)), min(len(unknowns & answers), 2)
        if row not in further and cost(further) - cost(written) <= _max_extra_cost(row, count > 0, analysis):
            is_moment = isinstance(row.subject, Balance) and row.subject.is_moment
            stage = _CHECKED.index(row.section.topic)
            rank = (not count, stage, len(further), not is_moment, -count, size(row.residual), at)
            yield _CheckOption(row, rank, count > 0 and len(further) == len(written))


def _answer_symbols(analysis: Analysis, written: Sequence[Statement]) -> set[str]:
    """The unknowns that are asked for, or that a definition or a law ties to one that is."""
    asked = {find.symbol for find in analysis.problem.finds}
    laws = [row for row in written if row.is_law and asked.intersection(row.symbols)]
    return asked.union(*(row.symbols for row in laws)).intersection(analysis.unknowns)


def _max_extra_cost(check: Statement, has_answers: bool, analysis: Analysis) -> int:
    """How many more equations and figures the check is worth.

    In a truss, a person goes on to the next joint.
    """
    if not has_answers:
        return 0
    is_of_member = isinstance(check.subject, Balance) and check.subject.body.kind == "member"
    return _COST_OF_A_JOINT if is_of_member and analysis.forces.structure.is_truss else 1


def _is_multiple(one: Gradient, other: Gradient) -> bool:
    """Whether one gradient is a multiple of the other, so that the two are the same equation."""
    span: RowSpace[str, float] = RowSpace()
    return one.keys() == other.keys() and span.add(other) and not span.add(one)


def _has_two_sides(row: Statement, analysis: Analysis) -> bool:
    """Whether at least two of its terms are not zero. 0 = 0 convinces nobody."""
    numbers = [value(term, analysis.values) for term in terms(row.residual) if term != ZERO]
    return sum(number != 0 for number in numbers) > 1 and all(map(math.isfinite, numbers))
