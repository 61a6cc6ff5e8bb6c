"""Marks every return, and settles which one counts for each student."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.classroom.key import Issue, Key, Sheet
from reportgen.classroom.marking.likeness import Likeness
from reportgen.classroom.marking.lms_names import name_letters, submitter
from reportgen.classroom.marking.responses import response_in
from reportgen.classroom.marking.returns import Trail, Unpacker, where_of
from reportgen.classroom.marking.scoring import Mark, score
from reportgen.classroom.marking.sheet_reading import FilledSheet, SheetReader
from reportgen.faults import Fault, InputError, Message, Where, refuse, say
from reportgen.maths.symbols import canonical
from reportgen.read.files import read_bytes


@dataclass(frozen=True)
class MarkedSheet:
    """One returned sheet, marked."""

    issue: Issue
    numbers: Issue | Sheet
    trail: Trail
    marks: tuple[tuple[Mark, ...], ...]
    remarks: tuple[Message, ...]

    @property
    def flat(self) -> list[Mark]:
        return [mark for marks in self.marks for mark in marks]

    @property
    def points(self) -> float:
        return round(sum(mark.points for mark in self.flat), 9)

    @property
    def is_blank(self) -> bool:
        return all(mark.response.typed == "" for mark in self.flat)


@dataclass(frozen=True)
class ReviewEntry:
    """Something for the instructor to look at."""

    student: Issue | None
    fault: Fault


@dataclass
class Marking:
    key: Key
    counted: dict[str, MarkedSheet] = field(default_factory=dict)
    copies: list[MarkedSheet] = field(default_factory=list)  # each gets a marked copy
    review: list[ReviewEntry] = field(default_factory=list)


def mark_returns(
    key: Key, paths: Iterable[Path], private: Path, progress: Callable[[int, int], None]
) -> Marking:
    marking, marker = Marking(key), _Marker(key)
    unread: list[Fault] = []
    sheets: dict[str, list[MarkedSheet]] = defaultdict(list)
    for number, (trail, data) in enumerate(Unpacker(unread).returns(paths, private), 1):
        try:
            marked = marker.marked(trail, data)
            sheets[marked.issue.id].append(marked)
        except InputError as error:
            unread.append(Fault(where_of(trail), say("review.not_marked", reason=error.message)))
        except Exception as error:  # one odd file must not cost the class its marks
            unread.append(Fault(where_of(trail), say("review.failed", reason=repr(error)[:200])))
        progress(number, max(number, len(key.students)) + 1)
    marking.review += [ReviewEntry(None, fault) for fault in unread]
    likeness = Likeness(key)
    for issue in key.students:
        faults = _settle(marking, issue, sheets[issue.id], likeness)
        marking.review += [ReviewEntry(issue, fault) for fault in faults]
    return marking


def _settle(marking: Marking, issue: Issue, sheets: list[MarkedSheet], likeness: Likeness) -> Iterator[Fault]:
    """Count one of a student's sheets, unless they disagree. Yields what needs review."""
    if not sheets:
        yield Fault(Where(issue.id), say("review.missing"))
        return
    filled = [marked for marked in sheets if not marked.is_blank] or sheets
    agree = len({(s.numbers.code, *((m.status, m.response.value) for m in s.flat)) for s in filled}) == 1
    if len(sheets) > 1:
        files = tuple(
            say("review.worth", file=str(where_of(s.trail)), points=f"{s.points:g}") for s in sheets
        )
        yield Fault(Where(issue.id), say("review.twice_alike" if agree else "review.twice", files=files))
    if not agree:
        return
    marked = marking.counted[issue.id] = filled[0]
    marking.copies += filled
    for message in (*marked.remarks, *_doubts(marking.key, marked), *likeness.flags(issue, marked.marks)):
        yield Fault(where_of(marked.trail), message)


def _doubts(key: Key, marked: MarkedSheet) -> Iterator[Message]:
    if marked.is_blank:
        yield say("review.blank")
    for (problem, question), mark in zip(key.questions, marked.flat, strict=True):
        if doubt := mark.response.doubt:
            points = f"{mark.points:g}"
            yield say("review.answer", problem=problem, name=question.symbol, points=points, reason=doubt)


class _Marker:
    def __init__(self, key: Key) -> None:
        self.key = key
        self.reader = SheetReader(key)
        self.names = {name_letters(issue.name): issue for issue in key.students if issue.name}

    def marked(self, trail: Trail, data: bytes) -> MarkedSheet:
        filled = self.reader.read(read_bytes(trail[-1], data))
        sender = submitter(trail)
        if sender in self.names and sender != name_letters(filled.issue.name):
            raise refuse("review.other_sender", sender=self.names[sender].name, owner=filled.issue.id)
        marks, decimal_comma = [], self.key.settings.decimal_comma
        for problem, variant in zip(self.key.problems, filled.numbers.problems, strict=True):
            responses = []
            for question, answer in zip(problem.questions, variant.answers, strict=True):
                rows = filled.lines.get((problem.id, question.name), ())
                responses.append(response_in(rows, question, answer.value, decimal_comma))
            marks.append(score(problem, variant, responses))
        return MarkedSheet(filled.issue, filled.numbers, trail, tuple(marks), tuple(_remarks(filled)))


def _remarks(filled: FilledSheet) -> Iterator[Message]:
    if not filled.has_code:
        yield say("review.no_code")
    if filled.numbers.code != filled.issue.code:
        yield say("review.earlier_sheet")
    for variant in filled.numbers.problems:
        changed = tuple(
            given.symbol
            for given in variant.given
            for line in filled.lines.get((variant.id, canonical(given.symbol) or ""), ())[:1]
            if isinstance(typed := line.value.content, float)
            and given.value is not None
            and abs(typed - given.value) > 1e-9 * abs(given.value)
        )
        if changed:
            yield say("review.changed_givens", problem=variant.id, names=changed)
