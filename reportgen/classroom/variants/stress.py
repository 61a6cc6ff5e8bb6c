"""Tries a problem's ranges: how many draws fail and why, and how the answers spread."""

from collections import Counter
from dataclasses import dataclass, field
from itertools import islice

import numpy as np

from reportgen.classroom.key import Question
from reportgen.classroom.variants.family import SEARCHED
from reportgen.classroom.variants.judge import Family, Judge, Rejection
from reportgen.classroom.variants.members import Solved
from reportgen.classroom.variants.records import question_of
from reportgen.classroom.variants.screen import UNSURE
from reportgen.classroom.variants.sharing import warn_of_shared_answers
from reportgen.classroom.variants.space import Picks
from reportgen.faults import Findings, say
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Measure
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.problem import Find
from reportgen.model.text import in_part
from reportgen.solve.verifying import decided

_ALL_UP_TO = 50_000  # combinations
_FEW_FIT = 0.1  # of the draws
_ONE_ANSWER_SUITS = 0.5  # of the variants
_VERDICTS_TRIED = 40  # variants
_CAUSES_SOUGHT = 40  # draws
_NEAR_ZERO = 0.02  # of the typical size


@dataclass(frozen=True)
class Spread:
    question: Question
    lowest: float
    median: float
    highest: float


@dataclass
class Stress:
    family: Family
    tried: int = 0
    rejections: Counter[Rejection] = field(default_factory=Counter)
    spreads: list[Spread] = field(default_factory=list)

    @property
    def fit(self) -> int:
        return self.tried - self.rejections.total()

    @property
    def variants(self) -> int:
        return max(1, self.fit * self.family.space.size // self.tried)


class _Causes:
    """Why draws have no solution, which the screen does not tell. The first few stand for the others."""

    def __init__(self, judge: Judge) -> None:
        self.judge = judge
        self.solved: list[Rejection] = []
        self.count = 0

    def of(self, picks: Picks, screened: Rejection) -> Rejection:
        self.count += 1
        if len(self.solved) < _CAUSES_SOUGHT:
            found = self.judge.solve(picks)
            self.solved.append(found if isinstance(found, Rejection) else screened)
        return self.solved[(self.count - 1) % _CAUSES_SOUGHT]


def stress(family: Family, class_size: int, findings: Findings) -> Stress:
    """The result of trying the problem's ranges. What would spoil a class set goes to `findings`."""
    judge, result = Judge(family), Stress(family)
    usable, answers = _try_draws(judge, result)
    for (part, find), values in answers.items() if result.fit else ():
        question = question_of(family, family.members[part], find)
        result.spreads.append(_spread(question, find, values, findings))
    has_numbers = len(answers) == sum(len(member.task.problem.finds) for member in family.members)
    if answers and has_numbers and result.variants >= class_size:
        warn_of_shared_answers(family, usable, list(answers.values()), class_size, findings)
    _warn_of_one_sided(judge, usable, findings)
    if result.fit < _FEW_FIT * result.tried:
        worst = result.rejections.most_common(1)[0][0]
        findings.warn(
            worst.where, "stress.few_fit", percent=_percent(result.fit / result.tried), reason=worst.message
        )
    if result.variants < class_size:
        key = "stress.too_few" if family.space.symbols else "variants.no_ranges"
        findings.warn(family.typed.where, key, id=family.id, distinct=result.variants, students=class_size)
    return result


def _try_draws(judge: Judge, result: Stress) -> tuple[list[Picks], dict[tuple[int, Find], list[float]]]:
    """The draws that are fit, and each part's answers at those.

    Counts the tries and rejections in `result`.
    """
    family = judge.family
    draws = list(islice(family.space.sample(), SEARCHED if family.space.size > _ALL_UP_TO else None))
    screened = [screen.run(draws) for screen in judge.screens]
    answers: dict[tuple[int, Find], list[float]] = {
        (part, find): []
        for part, solution in enumerate(family.example)
        for find in solution.task.problem.finds
        if find.symbol not in solution.letters
    }
    most_solved, usable, unreal_causes = 2 * family.most_solved, [], _Causes(judge)
    for at, (picks, *verdicts) in enumerate(
        zip(draws, *(s.verdicts.tolist() for s in screened), strict=True)
    ):
        found: Solved | Rejection | None = judge.screened_out(verdicts)
        if isinstance(found, Rejection) and found.kind == "unreal":
            found = unreal_causes.of(picks, found)
        elif not found and UNSURE in verdicts:
            if (most_solved := most_solved - 1) < 0:
                break  # the draws so far are a fair sample too
            found = judge.solve(picks)
        result.tried += 1
        if isinstance(found, Rejection):
            result.rejections[found] += 1
            continue
        usable.append(picks)
        for (part, find), values in answers.items():
            value = found[part].values[find.symbol] if found else screened[part].answers[find.symbol][at]
            values.append(float(value))
    return usable, answers


def _warn_of_one_sided(judge: Judge, fit: list[Picks], findings: Findings) -> None:
    """Warns of a `Verify` row whose answer is the same for everyone."""
    members = judge.family.members
    rows = [(at, row) for at, member in enumerate(members) for row in member.task.problem.verifications]
    if not any(row.points for _, row in rows):
        return
    tried = [solved for picks in fit[:_VERDICTS_TRIED] if isinstance(solved := judge.solve(picks), tuple)]
    for at, row in rows if len(tried) > 1 else ():
        verdicts = {decided(row, solved[at]) for solved in tried}
        if row.points and len(verdicts) == 1:
            answer = say("label.yes" if verdicts.pop() else "label.no")
            name = in_part(members[at].task.problem.label, row.spelling)
            findings.warn(row.where, "verify.one_sided", name=name, answer=answer, tried=len(tried))


def _percent(share: float) -> Measure:
    return Measure(rounded(100 * share, 2), PURE)


def _spread(question: Question, find: Find, in_si: list[float], findings: Findings) -> Spread:
    """The lowest, median and highest answer. Warns if the variants' answers hardly differ."""
    values = np.sort((np.array(in_si) - question.offset) / question.scale)
    spread = Spread(question, *(float(f"{x:.10g}") for x in (values[0], np.median(values), values[-1])))
    if len(values) == 1:
        return spread
    margins = question.tolerance * (np.where(values == 0, 1, abs(values)) if question.is_relative else 1)
    lows, highs = np.sort(values - margins), np.sort(values + margins)
    # The most bands that one number can lie in: the share of the class that could copy one answer.
    overlap = np.searchsorted(lows, lows, "right") - np.searchsorted(highs, lows, "left")
    if (share := overlap.max() / len(values)) > _ONE_ANSWER_SUITS:
        findings.warn(find.where, "stress.hardly_varies", name=question.label, percent=_percent(share))
    small = abs(values) <= _NEAR_ZERO * np.median(abs(values))
    if question.is_relative and (small.any() or values[0] < 0 < values[-1]):
        nearest = Measure(rounded(float(abs(values).min()), 2), Unit(question.unit))
        findings.warn(find.where, "stress.near_zero", name=question.label, nearest=nearest)
    return spread
