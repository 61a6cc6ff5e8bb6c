"""Marks one returned file."""

import hashlib
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import PurePath

from reportgen.classroom.file_names import cleaned_name
from reportgen.classroom.key import Issue, IssuedSheet, Key
from reportgen.classroom.marking.answers.responses import AnswerReader
from reportgen.classroom.marking.credit.copied_answers import CopiedAnswers
from reportgen.classroom.marking.credit.follow_through import Rework
from reportgen.classroom.marking.credit.scoring import Mark, score
from reportgen.classroom.marking.ledger import Returned, Scored
from reportgen.classroom.marking.lms_names import name_letters, submitter
from reportgen.classroom.marking.packed import pack
from reportgen.classroom.marking.returns import Trail, where_of
from reportgen.classroom.marking.sheet_reading import FilledSheet, SheetReader, changed_givens, place_of
from reportgen.classroom.sheets import shown_answer
from reportgen.faults import Message, refuse, say
from reportgen.message_kinds import MessageKind
from reportgen.read.files import SUFFIXES, read_bytes
from reportgen.wording.lookup import wording


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


class Marker:
    def __init__(self, key: Key) -> None:
        self.key = key
        self.words = wording(key.settings.language)
        self.reader = SheetReader(key)
        self.issues = {issue.id: issue for issue in key.students}
        typed = [
            key.settings.fingerprint,
            *(problem.fingerprint for problem in (*key.problems, *key.retired)),
        ]
        self._rules = digest_of(ascii(typed).encode())

    @cached_property
    def _names(self) -> dict[str, Issue]:
        return {name_letters(issue.name): issue for issue in self.key.students if issue.name}

    @cached_property
    def _likeness(self) -> CopiedAnswers:
        return CopiedAnswers(self.key)

    def _stamp(self, numbers: Issue | IssuedSheet) -> str:
        """A hash of the rules and the right answers, which tells when a sheet must be marked again."""
        problems = self.key.as_issued(numbers).problems
        answers = [
            variant.si.get(question.name) if answer.value is None else answer.value
            for problem, variant in zip(problems, numbers.problems, strict=True)
            for question, answer in zip(problem.questions, variant.answers, strict=True)
        ]
        return digest_of(ascii((self._rules, isinstance(numbers, IssuedSheet), answers)).encode())

    def is_stale(self, sheet: Returned) -> bool:
        """Whether the key has changed since it was marked."""
        found = self.reader.by_code.get(sheet.code)
        return found is None or self._stamp(found[1]) != sheet.stamp

    def check_sender(self, trail: Trail, student: str) -> None:
        sender = submitter(trail)
        if sender and sender in self._names and sender != name_letters(self.issues[student].name):
            raise refuse("review.other_sender", sender=self._names[sender].name, owner=student)

    def marked(self, trail: Trail, data: bytes, *, is_new: bool = False) -> tuple[str, Returned]:
        """The file's student and scores. A new return is refused if it shows the correct values."""
        filled = self.reader.read(read_bytes(trail[-1], data))
        if is_new and filled.is_marked_copy:
            raise refuse(
                "review.marked_copy",
                None,
                MessageKind.MARKED_COPY,
                student=filled.issue.full_name,
                owner=filled.issue.id,
            )
        marks = self._marks(filled)
        answers = tuple(
            self._scored(variant.id, mark)
            for variant, own in zip(filled.numbers.problems, marks, strict=True)
            for mark in own
        )
        remarks = tuple(pack(remark, self.words) for remark in self._remarks(filled, marks))
        digest, suffix = digest_of(data), PurePath(trail[-1]).suffix.lower()
        stored = (
            f"{cleaned_name(filled.issue.file, 60)}-{digest[:10]}{suffix if suffix in SUFFIXES else '.xlsx'}"
        )
        code, stamp = filled.numbers.code, self._stamp(filled.numbers)
        return filled.issue.id, Returned(
            digest, cleaned_name(stored), str(where_of(trail)), (trail,), code, stamp, answers, remarks
        )

    def _marks(self, filled: FilledSheet) -> list[tuple[Mark, ...]]:
        """The marks of the sheet's answers, problem by problem."""
        marks = []
        problems = self.key.as_issued(filled.numbers).problems
        for problem, variant in zip(problems, filled.numbers.problems, strict=True):
            rework, responses = Rework(problem, variant), []
            for question, answer in zip(problem.questions, variant.answers, strict=True):
                rows = filled.lines.get(place_of(problem.id, question.part, question.symbol), ())
                responses.append(AnswerReader(question, answer.value, rework, self.words).response_in(rows))
            marks.append(score(rework, responses))
        return marks

    def _scored(self, problem: str, mark: Mark) -> Scored:
        """The mark as the ledger stores it."""
        question = mark.question
        return Scored(
            problem,
            question.label,
            mark.response.typed,
            shown_answer(question, mark.expected, self.words),
            question.unit,
            mark.status,
            mark.points,
            question.points,
            pack(mark.note, self.words),
            pack(mark.response.doubt, self.words),
        )

    def _remarks(self, filled: FilledSheet, marks: Sequence[Sequence[Mark]]) -> Iterator[Message]:
        """What a person should know about the whole sheet, such as a lost code or changed givens."""
        numbers = filled.numbers
        if not filled.has_code:
            yield say("review.no_code")
        if isinstance(numbers, IssuedSheet):
            yield say("review.before_reissue" if numbers.editions else "review.earlier_sheet")
        for variant in numbers.problems:
            if changed := changed_givens(variant, filled.lines):
                yield say("review.changed_givens", problem=variant.id, names=changed)
        if all(mark.response.typed == "" for own in marks for mark in own):
            yield say("review.blank")
        problems = self.key.as_issued(numbers).problems
        yield from self._likeness.flags(filled.issue, problems, marks)
