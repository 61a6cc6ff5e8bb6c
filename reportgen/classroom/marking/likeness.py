"""Finds wrong answers that are right for another student's variant."""

from collections.abc import Iterator, Sequence

import numpy as np

from reportgen.classroom.key import Issue, Key
from reportgen.classroom.marking.scoring import Mark
from reportgen.faults import Message, say

_FINEST, _COARSEST = 6e-4, 5e-3  # of the value; at a marking tolerance, a large class would match anything
_MOST_NAMED = 3


class Likeness:
    def __init__(self, key: Key) -> None:
        self.key = key
        self.answers = [
            np.array([[a.value for a in issue.problems[at].answers] for issue in key.students], dtype=float)
            for at in range(len(key.problems))
        ]

    def flags(self, issue: Issue, marks: Sequence[Sequence[Mark]]) -> Iterator[Message]:
        for problem_key, answers, own in zip(self.key.problems, self.answers, marks, strict=True):
            wrong = [
                at
                for at, mark in enumerate(own)
                if mark.status in ("wrong", "follows") and mark.response.value
            ]
            if not wrong:
                continue
            typed = np.array([own[at].response.value for at in wrong], dtype=float)
            margins = np.clip([own[at].response.precision for at in wrong], _FINEST, _COARSEST) * abs(typed)
            matches = abs(answers[:, wrong] - typed) <= margins
            counts = matches.sum(axis=1)
            best = int(counts.max())
            # One match among other wrong answers, or one that a slip explains, is most likely chance.
            if best > 1 or (best == len(wrong) and own[wrong[0]].note is None):
                rows = [
                    row for row in np.flatnonzero(counts == best) if self.key.students[row].id != issue.id
                ]
                if rows:
                    yield say(
                        "mark.alike" if best > 1 else "mark.alike_once",
                        problem=problem_key.id,
                        names=tuple(
                            own[at].question.symbol
                            for at, hit in zip(wrong, matches[rows[0]], strict=True)
                            if hit
                        ),
                        others=tuple(self.key.students[row].id for row in rows[:_MOST_NAMED]),
                    )
