"""The marks as they stand: the ledger's scores under the lecturer's decisions, and what is left to review."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from reportgen.classroom.key import Issue, Key
from reportgen.classroom.marking.ledger import Decision, Ledger, Note, Returned, Scored, answer_item, basis_of
from reportgen.classroom.marking.packed import in_words, unpack
from reportgen.classroom.sheets import STATUS_KEYS, number_text
from reportgen.faults import Message, say
from reportgen.wording.lookup import Wording, wording


class Graded(NamedTuple):
    item: str
    scored: Scored
    basis: str
    decision: Decision | None

    @property
    def points(self) -> float:
        return (
            self.scored.points if not self.decision or self.decision.points is None else self.decision.points
        )

    @property
    def comment(self) -> str:
        return self.decision.comment if self.decision else ""

    @property
    def is_overruled(self) -> bool:
        return bool(self.decision) and (self.points != self.scored.points or self.scored.status == "review")

    @property
    def status(self) -> str:
        if not self.is_overruled:
            return self.scored.status
        return "wrong" if self.points <= 0 else "right" if self.points >= self.scored.maximum else "follows"

    def verdict(self, words: Wording) -> str:
        if self.is_overruled:
            return words["mark.decided"]
        return (
            f"{words[STATUS_KEYS[self.scored.status]]} {in_words(self.scored.note, words.language)}".strip()
        )


@dataclass(frozen=True)
class Standing:
    """One student's marks. `points` is None if there is neither a sheet that counts nor a decision."""

    issue: Issue
    sheet: Returned | None
    answers: tuple[Graded, ...]
    basis: str
    decision: Decision | None  # on the total
    points: float | None
    maximum: float

    @property
    def comment(self) -> str:
        return self.decision.comment if self.decision else ""

    @property
    def is_fixed(self) -> bool:
        """Whether the total was set by the lecturer, and is not the sum."""
        return self.decision is not None and self.decision.points is not None


@dataclass(frozen=True)
class ReviewEntry:
    """Something for the lecturer to look at."""

    item: str
    student: Standing | None
    where: str
    message: Message
    answer: Graded | None = None


class Marking:
    def __init__(self, key: Key, ledger: Ledger) -> None:
        self.key = key
        self.ledger = ledger
        self.words = wording(key.settings.language)
        self.unanswered = tuple(
            Scored(problem, question.label, "", None, question.unit, "blank", 0, question.points)
            for problem, question in key.questions
        )
        self.students = {issue.id: self._standing(issue) for issue in key.students}
        self._withhold_zeros()
        self.review = list(self._review())

    def _withhold_zeros(self) -> None:
        """Leaves an empty sheet without a total while another with its code waits for review."""
        for note in self.ledger.notes:
            owner = self.students.get(note.owner)
            if not owner or not owner.sheet or not owner.sheet.is_blank:
                continue
            decisions = (owner.decision, *(answer.decision for answer in owner.answers))
            has_points = any(decision and decision.points is not None for decision in decisions)
            if not has_points and any(self._unsettled([note], self.students.get(note.student))):
                self.students[note.owner] = replace(owner, points=None)

    def _decision(self, item: str, basis: str) -> Decision | None:
        decision = self.ledger.decisions.get(item)
        return decision if decision and decision.basis == basis else None

    def _standing(self, issue: Issue) -> Standing:
        """One student's answers and total, with the lecturer's decisions applied."""
        sheet, answers = self.ledger.counted.get(issue.id), []
        scores = sheet.answers if sheet else self.unanswered
        for scored in scores:
            item, basis = answer_item(issue.id, scored.problem, scored.symbol), basis_of([scored.typed])
            answers.append(Graded(item, scored, basis, self._decision(item, basis)))
        basis = basis_of(scored.typed for scored in scores)
        decision, points = self._decision(issue.id, basis), None
        if decision and decision.points is not None:
            points = decision.points
        elif sheet or any(a.decision and a.decision.points is not None for a in answers):
            points = round(sum(answer.points for answer in answers), 9)
        maximum = sum(scored.maximum for scored in scores)
        return Standing(issue, sheet, tuple(answers), basis, decision, points, maximum)

    def _review(self) -> Iterator[ReviewEntry]:
        """All that a person must still look at: files first, and then student by student."""
        notes: dict[str, list[Note]] = {}
        for note in self.ledger.notes:
            notes.setdefault(note.student, []).append(note)
        yield from self._unsettled(notes.get("", []), None)
        for student in self.students.values():
            own, sheet = notes.get(student.issue.id, []), student.sheet
            remarks = [Note(student.issue.id, sheet.file, text) for text in sheet.remarks] if sheet else []
            yield from self._unsettled(own + remarks, student)
            yield from self._about_total(student, is_explained=bool(own or sheet))
            for answer in student.answers if sheet else ():
                if not answer.decision and (reason := self._doubt(answer)):
                    assert sheet
                    values = {
                        "problem": answer.scored.problem,
                        "name": answer.scored.symbol,
                        "reason": reason,
                    }
                    message = say("review.answer", points=number_text(answer.points, self.words), **values)
                    yield ReviewEntry(answer.item, student, sheet.file, message, answer)

    def _unsettled(self, notes: list[Note], student: Standing | None) -> Iterator[ReviewEntry]:
        for note in notes:
            about = (note.student or note.where, note.message, student.basis if student else "")
            item = f"note-{hashlib.sha256(ascii(about).encode()).hexdigest()[:8]}"
            if item not in self.ledger.decisions:
                yield ReviewEntry(item, student, note.where, unpack(note.message))

    def _about_total(self, student: Standing, *, is_explained: bool) -> Iterator[ReviewEntry]:
        """The entry, if any, for a total whose decision has lapsed or whose sheet is missing."""
        item = student.issue.id
        if student.decision:
            return
        if lapsed := self._lapsed(item):
            yield ReviewEntry(item, student, item, say("review.total", reason=lapsed))
        elif student.points is None and not is_explained:
            yield ReviewEntry(item, student, item, say("review.missing"))

    def _doubt(self, answer: Graded) -> Message | None:
        return self._lapsed(answer.item) or (unpack(answer.scored.doubt) if answer.scored.doubt else None)

    def _lapsed(self, item: str) -> Message | None:
        """The item's stored decision in words, if any. The caller knows that it no longer holds."""
        earlier = self.ledger.decisions.get(item)
        if earlier is None or (earlier.points is None and not earlier.comment):
            return None
        points = "" if earlier.points is None else number_text(earlier.points, self.words)
        return say("review.lapsed", decision="; ".join(filter(None, (points, earlier.comment))))
