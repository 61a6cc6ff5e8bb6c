"""What a reissue means for the sheets that are out, all of which stay markable."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from reportgen.classroom.key import PRESENT, Issue, IssuedSheet, Key, ProblemKey, Variant
from reportgen.classroom.sheets import some_of
from reportgen.classroom.variants.dealing import Dealer
from reportgen.classroom.variants.records import sheet_code
from reportgen.faults import Findings, Where

Change = Literal["new", "sheet", "answers"]


_SAME_ANSWER = 1e-6  # numerical results and fluid properties differ by less from one version to the next


def has_same_answers(then: ProblemKey, old: Variant, now: ProblemKey, new: Variant) -> bool:
    """Whether two variants, each with the key of its problem, ask for the same values."""
    before, after = _answers(then, old), _answers(now, new)
    return before.keys() == after.keys() and all(
        math.isclose(before[label], after[label], rel_tol=_SAME_ANSWER) for label in before
    )


def _answers(problem: ProblemKey, variant: Variant) -> dict[str, float]:
    """The answers by label. One in letters is known by its value at the letters' trial values."""
    return {
        question.label: variant.si.get(question.name, math.nan) if answer.value is None else answer.value
        for question, answer in zip(problem.questions, variant.answers, strict=True)
    }


def _has_same_givens(one: Variant, other: Variant) -> bool:
    """Whether answer sheets show the same givens, questions and units for both."""
    return sheet_code("", [replace(one, revision=0)]) == sheet_code("", [replace(other, revision=0)])


class Archive:
    """Sets the sheets of the `old` key against the `new` one, and keeps the problems that only they have."""

    def __init__(self, old: Key, new: Key, dealers: Sequence[Dealer]) -> None:
        self.old = old
        self.present = {problem.id: problem for problem in new.problems}
        self.dealers = {dealer.family.id: dealer for dealer in dealers}
        self.retired: list[ProblemKey] = []

    def revised(self, variant: Variant, issue: Issue) -> Variant:
        """The variant with the revision of the student's sheet that asks the same, or a new one."""
        alike = [
            (problem, issued)
            for sheet in reversed(issue.sheets)
            for problem, issued in zip(self.old.as_issued(sheet).problems, sheet.problems, strict=True)
            if _has_same_givens(issued, variant)
        ]
        same = (issued for problem, issued in alike if self._is_same_question(problem, issued, variant))
        unused = max((issued.revision + 1 for _, issued in alike), default=0)
        return replace(variant, revision=next((issued.revision for issued in same), unused))

    def carried(self, sheet: Issue | IssuedSheet) -> IssuedSheet:
        """The sheet with the edited workbook's answers for each problem that still asks the same question."""
        variants, editions = [], []
        for problem, variant in zip(self.old.as_issued(sheet).problems, sheet.problems, strict=True):
            present = self._worked_again(problem, variant)
            if not present and problem not in self.retired:
                self.retired.append(problem)
            variants.append(present or variant)
            editions.append(PRESENT if present else self.retired.index(problem))
        return IssuedSheet(sheet.code, tuple(variants), tuple(editions))

    def _worked_again(self, problem: ProblemKey, variant: Variant) -> Variant | None:
        """The issued variant solved by this version, or None if it is no longer the same question."""
        dealer = self.dealers.get(variant.id)
        picks = dealer.family.space.find(variant.drawn) if dealer else None
        present = dealer.variant(picks) if dealer and picks is not None else None
        if (
            present
            and _has_same_givens(present, variant)
            and self._is_same_question(problem, variant, present)
        ):
            return replace(present, revision=variant.revision)
        return None

    def _is_same_question(self, then: ProblemKey, issued: Variant, present: Variant) -> bool:
        """False if the answers have changed together with something that the handout shows."""
        now = self.present[present.id]
        if then.fingerprint == now.fingerprint or has_same_answers(then, issued, now, present):
            return True
        if then.handout_fingerprint:
            return then.handout_fingerprint == now.handout_fingerprint
        # An early key does not tell what was edited. Only tables and descriptions are both shown and solved.
        typed = self.dealers[present.id].family.typed
        return not any(part.tables or part.descriptions for part in typed.parts or [typed])


@dataclass(frozen=True)
class Affected:
    issue: Issue
    change: Change


def affected(old: Key | None, new: Key) -> Iterator[Affected]:
    """Who is new, who needs a new sheet, and whose sheet stays but is marked otherwise."""
    before = {issue.id: issue for issue in old.students} if old else {}
    has_same_rules = old is not None and _rules(old) == _rules(new)
    for issue in new.students:
        if not (was := before.get(issue.id)):
            yield Affected(issue, "new")
        elif was.code != issue.code:
            yield Affected(issue, "sheet")
        elif not (old and has_same_rules) or not all(
            map(has_same_answers, old.problems, was.problems, new.problems, issue.problems)
        ):
            yield Affected(issue, "answers")


def _rules(key: Key) -> list[object]:
    return [(q.points, q.tolerance, q.is_relative) for _, q in key.questions]


def warn_of(changes: Sequence[Affected], findings: Findings) -> None:
    for change, key in (("sheet", "reissue.sheet"), ("answers", "reissue.answers")):
        if names := [entry.issue.full_name for entry in changes if entry.change == change]:
            findings.warn(Where("--reissue"), key, count=len(names), names=some_of(names))
