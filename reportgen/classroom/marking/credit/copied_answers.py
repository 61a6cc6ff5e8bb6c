"""Finds wrong answers that are right for another student's variant."""

from collections.abc import Iterator, Sequence
from itertools import compress

import numpy as np

from reportgen.classroom.key import Issue, Key, ProblemKey
from reportgen.classroom.marking.credit.scoring import Mark
from reportgen.faults import Message, say

_FINEST, _COARSEST = 6e-4, 5e-3  # of the value; at a marking tolerance, a large class would match anything
_MOST_NAMED = 3


class CopiedAnswers:
    def __init__(self, key: Key) -> None:
        self.key = key
        self.answers = {
            problem.id: np.array(
                [[a.value for a in issue.problems[at].answers] for issue in key.students], dtype=float
            )
            for at, problem in enumerate(key.problems)
        }

    def flags(
        self, issue: Issue, problems: Sequence[ProblemKey], marks: Sequence[Sequence[Mark]]
    ) -> Iterator[Message]:
        """A message for each problem whose wrong answers are right for another student."""
        for problem, own in zip(problems, marks, strict=True):
            if problem not in self.key.problems:
                continue
            answers = self.answers[problem.id]
            wrong = [at for at, m in enumerate(own) if m.status in ("wrong", "follows") and m.response.value]
            if wrong and (
                flag := self._flag(issue, problem.id, [own[at] for at in wrong], answers[:, wrong])
            ):
                yield flag

    def _flag(self, issue: Issue, problem: str, wrong: list[Mark], answers: np.ndarray) -> Message | None:
        """The message for one problem, or None. `answers` has a row for each student."""
        typed = np.array([mark.response.value for mark in wrong], dtype=float)
        margins = np.clip([mark.response.precision for mark in wrong], _FINEST, _COARSEST) * abs(typed)
        matches = abs(answers - typed) <= margins
        counts = matches.sum(axis=1)
        best = counts.max()
        # One match among other wrong answers, or one that a slip explains, is most likely chance.
        if best <= 1 and (best < len(wrong) or wrong[0].note):
            return None
        rows = [row for row in np.flatnonzero(counts == best) if self.key.students[row].id != issue.id]
        if not rows:
            return None
        names = tuple(mark.question.label for mark in compress(wrong, matches[rows[0]]))
        others = tuple(self.key.students[row].id for row in rows[:_MOST_NAMED])
        return say(
            "mark.alike" if best > 1 else "mark.alike_once", problem=problem, names=names, others=others
        )
