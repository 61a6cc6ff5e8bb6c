"""Records the lecturer's decisions, whether they come one by one or as edits to marks.xlsx."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from reportgen.classroom.marking.current_marks import Marking
from reportgen.classroom.marking.ledger import Decision, Ledger
from reportgen.classroom.sheets import number_text
from reportgen.faults import Findings, Where, did_you_mean, refuse

Points = float | Literal["unchanged", "automatic"]


@dataclass(frozen=True)
class Change:
    """A change of an item's points or comment. `basis` identifies the answer that the lecturer saw."""

    points: Points = "unchanged"
    comment: str | None = None
    basis: str | None = None


@dataclass(frozen=True)
class _Target:
    item: str  # that of the answer or of the total
    basis: str
    maximum: float


class Decider:
    def __init__(self, marking: Marking, findings: Findings) -> None:
        self.marking = marking
        self.ledger: Ledger = marking.ledger
        self.findings = findings
        self.notes = {entry.item: entry for entry in marking.review if not entry.answer}
        self.owners = {a.item: student for student in marking.students.values() for a in student.answers}

    def _target(self, item: str) -> _Target | None:
        """The answer or total that the item's points go to. For a note, it is its student's total."""
        if owner := self.owners.get(item):
            answer = next(answer for answer in owner.answers if answer.item == item)
            return _Target(item, answer.basis, answer.scored.maximum)
        student = self.notes[item].student if item in self.notes else self.marking.students.get(item)
        return _Target(student.issue.id, student.basis, student.maximum) if student else None

    def _is_in_range(self, points: Points, target: _Target) -> bool:
        return isinstance(points, str) or 0 <= points <= target.maximum + 1e-9

    def _texts(self, item: str, points: Points, target: _Target) -> dict[str, str]:
        """The item, its points and its maximum as the placeholders of a message."""
        assert not isinstance(points, str)
        words = self.marking.words
        return {
            "item": item,
            "points": number_text(points, words),
            "most": number_text(target.maximum, words),
        }

    def settle(self, item: str, change: Change) -> None:
        """Records one decision. Raises InputError unless the item is known and the points suit it."""
        where, target = Where(item), self._target(item)
        if not target and item not in self.notes:
            hint = did_you_mean(item, [*self.notes, *(entry.item for entry in self.marking.review)], 0.85)
            raise refuse("decision.unknown", where, item=item, hint=hint)
        if not target and change.points != "unchanged":
            raise refuse("decision.nobody", where)
        if target and not self._is_in_range(change.points, target):
            raise refuse("decision.range", where, **self._texts(item, change.points, target))
        self._record(item, change, where)

    def take(self, changes: Mapping[str, Change], where: Where) -> None:
        """Records the edits to marks.xlsx. Points out of range may be a bonus, and only get a warning."""
        for item, change in changes.items():
            target = self._target(item)
            if target and not self._is_in_range(change.points, target):
                self.findings.warn(where, "decision.unusual", **self._texts(item, change.points, target))
            elif not target and item in self.notes and change.points != "unchanged":
                self.findings.warn(where, "decision.nobody")
            self._record(item, change, where)

    def _record(self, item: str, change: Change, where: Where) -> None:
        """Stores the lecturer's points or comment for the item in the ledger."""
        target, decisions = self._target(item), self.ledger.decisions
        if not target or target.item != item:
            decisions[item] = Decision(None, change.comment or "", "")
            if not target or (change.points == "unchanged" and not change.comment):
                return
        basis = change.basis or target.basis
        before = decisions.get(target.item)
        if before is None or before.basis != basis:
            before = Decision(None, "", basis)
        points = before.points if change.points == "unchanged" else change.points
        number = None if isinstance(points, str) else points
        comment = before.comment if change.comment is None else change.comment
        decisions[target.item] = Decision(number, comment, basis)
        if points == "automatic" and not comment:
            del decisions[target.item]
        if number != before.points:
            self._warn_of_fixed_total(item, where)

    def _warn_of_fixed_total(self, item: str, where: Where) -> None:
        """Warns if the item is an answer of a student whose total the lecturer has set, and so will not
        change.
        """
        owner = self.owners.get(item)
        total = self.ledger.decisions.get(owner.issue.id) if owner else None
        if owner and total and total.points is not None and total.basis == owner.basis:
            self.findings.warn(where, "decision.fixed_total", student=owner.issue.full_name)
