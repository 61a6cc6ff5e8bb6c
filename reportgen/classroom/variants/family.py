"""Derives a ranged problem once, at a draw that is fit and has nothing special about it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice

from reportgen.activity import working_on
from reportgen.classroom.variants.judge import Family, Judge, Rejection
from reportgen.classroom.variants.members import FamilyPart, Solved, members_of
from reportgen.classroom.variants.space import DrawSpace, Picks
from reportgen.faults import Findings, InputError, contained, refuse, say
from reportgen.maths.tree import ONE, ZERO
from reportgen.message_kinds import MessageKind
from reportgen.model.problem import Settings, TypedProblem, Workbook
from reportgen.model.task import Task
from reportgen.pipeline import derive_problem, prepare, solve_problem
from reportgen.solve.derive.fallback import numeric_derivation
from reportgen.solve.parts import Derived, gather
from reportgen.solve.process.deriver import Deriver
from reportgen.solve.solver import in_own_terms
from reportgen.solve.verifying import decided

SEARCHED = 20_000  # draws, before the ranges count as impossible
_FIRST_LOOK = 200
_DERIVATIONS = 3
_COMPARED = 12
_OTHER_KINDS = (MessageKind.OTHER_KIND_OF_SOLUTION, MessageKind.OTHER_CASE)


def families_of(workbook: Workbook, deriver: Deriver, seconds: float, findings: Findings) -> list[Family]:
    """A `Family` for each problem that can be issued. The faults of the others go to `findings`."""
    findings.errors += workbook.errors
    families = []
    for problem in workbook.problems:
        own = Findings(list(problem.errors), list(problem.warnings))
        if not own.errors:
            with contained(problem.where, own), working_on(problem.id, workbook.settings.language):
                space = DrawSpace.of(problem, workbook.settings.digits)
                if family := _Search(problem, space, workbook.settings, deriver, seconds, own).family():
                    families.append(family)
        findings.errors += own.errors
        findings.warnings += own.warnings
    return families


@dataclass(frozen=True)
class _Search:
    problem: TypedProblem
    space: DrawSpace
    settings: Settings
    deriver: Deriver
    seconds: float
    findings: Findings

    def family(self) -> Family | None:
        """The problem derived at a typical draw of its givens, or None if it has errors."""
        starts = sorted(islice(self.space.sample(), _FIRST_LOOK), key=self._coincidences)[:_DERIVATIONS]
        if not (members := self._provisional(starts)):
            return None
        judge = Judge(Family(self.problem, members, self.space, self.settings))
        try:
            picks = self._plainest(judge, starts[0])
        except InputError:
            if any(rejection and rejection.kind == "ambiguous" for rejection in judge.known.values()):
                judge = Judge(replace(judge.family, allows_choice=True))
            elif family := self._without_helpers(starts[0]):
                judge = Judge(family)
            else:
                raise
            picks = self._plainest(judge, starts[0])
        # The formulas in the givens alone hold for the roots that the values select, so derive again.
        drawn = self.space.put(self.problem, picks)
        outcome = solve_problem(drawn, self.settings, self.deriver, self.seconds)
        self.findings.errors[:] = outcome.errors
        self.findings.warnings[:] = [
            warning
            for warning in outcome.warnings
            if self.space.size == 1 or warning.kind != MessageKind.WRONG_OWN_ANSWER
        ]
        if not outcome.solutions:
            return None
        for solution in outcome.solutions:
            for row in solution.task.problem.verifications:
                if decided(row, solution) is None:
                    raise refuse("verify.not_askable", row.where)
        self._warn_of_other_kinds(judge)
        return replace(judge.family, members=members_of(outcome.solutions))

    def _warn_of_other_kinds(self, judge: Judge) -> None:
        """Warns if a formula of the calculus holds for only a part of the ranges."""
        rows = [row for member in judge.family.members for row in member.task.problem.conditions]
        limiting = [row for row in rows if row.message and row.message.kind in _OTHER_KINDS]
        for picks in islice(self.space.sample(), _COMPARED) if limiting else ():
            found = judge.solve(picks)
            for row in limiting:
                if isinstance(found, Rejection) and row.message and found.detail == row.message:
                    self.findings.warn(row.where, "calculus.other_kinds_skipped", **row.message.values)

    def _without_helpers(self, picks: Picks) -> Family | None:
        """The family with a helper unknown eliminated that has no finite value, or None."""
        outcome = solve_problem(
            self.space.put(self.problem, picks), self.settings, self.deriver, self.seconds
        )
        is_eliminated = any(fault.kind == MessageKind.HELPER_ELIMINATED for fault in outcome.warnings)
        if not outcome.solutions or not is_eliminated:
            return None
        members = tuple(FamilyPart(solution.task, solution.derivation) for solution in outcome.solutions)
        return Family(self.problem, members, self.space, self.settings)

    def _coincidences(self, picks: Picks) -> tuple[int, int]:
        """Sort key: how many zeros, ones and equal values the draw has, which make terms vanish."""
        values = list(self.space.values(picks).values())
        givens = (given for part in self.problem.parts or [self.problem] for given in part.givens)
        fixed = [given.value for given in givens if given.value and not given.options]
        return values.count(ZERO), values.count(ONE) + sum((values + fixed).count(v) > 1 for v in values)

    def _provisional(self, starts: list[Picks]) -> tuple[FamilyPart, ...]:
        """Derivations that are good enough to look for a fit draw. There are none if a part has errors."""
        drawn = self.space.put(self.problem, starts[0])
        parts, members = derive_problem(drawn, self.settings.language, self.deriver, self.seconds), []
        for part in parts:
            if part.task and part.attempt:
                with part.findings.at(part.typed.where):
                    members.append(self._member(self._tasks(part, starts[1:]), part))
        if len(members) < len(parts):
            gather(parts, self.findings)
            return ()
        return tuple(members)

    def _tasks(self, part: Derived, others: list[Picks]) -> list[Task]:
        """The part's task at its own draw and at the others, those of the commonest kind only."""
        drawn = (self.space.put(part.typed, picks) for picks in others)
        found = [
            part.task,
            *(
                prepare(each, self.settings.language, Findings(), self.deriver, self.seconds)
                for each in drawn
            ),
        ]
        tasks = [task for task in found if task]
        # Another kind of solution, such as an overdamped one, has other equations. The commoner is dealt.
        kinds = [task.problem.equations for task in tasks]
        tasks = [task for task in tasks if task.problem.equations == max(kinds, key=kinds.count)]
        if any(task.quantities != tasks[0].quantities for task in tasks):
            raise refuse("variants.changing_units")
        return tasks

    def _member(self, tasks: list[Task], part: Derived) -> FamilyPart:
        """The part with its derivation, from the first of the tasks that has one."""
        error: InputError | None = None
        for task in tasks:
            attempt = (task is part.task and part.attempt) or self.deriver.derive(task, self.seconds)
            if not attempt.error and (derivation := attempt.derivation or numeric_derivation(task)):
                return FamilyPart(task, derivation)
            error = error or attempt.error
            if attempt.timed_out:
                break
        raise in_own_terms(error, tasks[0].problem) if error else refuse("solve.gave_up")

    def _plainest(self, judge: Judge, start: Picks) -> Picks:
        """A usable draw with the fewest zeros and coincidences among its values."""

        def zeros(solved: Solved) -> int:
            return sum(not value for solution in solved for value in solution.values.values())

        first = judge.solve(start)
        if not isinstance(first, Rejection) and not zeros(first):
            return start
        found = [(zeros(solved), self._coincidences(picks), picks) for picks, solved in _fit(judge)]
        if not found:
            raise impossible(judge)
        return min(found)[-1]


def _fit(judge: Judge) -> Iterator[tuple[Picks, Solved]]:
    hopeful = islice(
        judge.not_rejected(islice(judge.family.space.sample(), SEARCHED)), judge.family.most_solved
    )
    solved = ((picks, judge.solve(picks)) for picks in hopeful)
    return islice(((picks, found) for picks, found in solved if not isinstance(found, Rejection)), _COMPARED)


def impossible(judge: Judge) -> InputError:
    """The error that names what rejected the draws that were tried."""
    rejected = {picks: rejection for picks, rejection in judge.known.items() if rejection}
    counts = Counter(rejected.values())
    worst = counts.most_common(1)[0][0]
    example = judge.solve(next(picks for picks, rejection in rejected.items() if rejection == worst))
    if worst.kind == "unreal" and isinstance(example, Rejection):  # the screen does not tell why
        counts.update({example: counts.pop(worst)})
        worst = example
    reasons = tuple(
        say("variants.reason", count=number, reason=kind.message) for kind, number in counts.most_common(4)
    )
    size = judge.family.space.size
    return refuse(
        "variants.unfit" if size == 1 else "variants.impossible",
        worst.where,
        id=judge.family.id,
        tried=len(rejected),
        reason=worst.message,
        reasons=reasons,
        detail=example.detail if isinstance(example, Rejection) else "",
    )
