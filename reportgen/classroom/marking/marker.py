"""Marks every return, and settles which one counts for each student."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.classroom.key import Issue, Key, Sheet
from reportgen.classroom.marking.likeness import Likeness
from reportgen.classroom.marking.lms_names import name_letters, submitter
from reportgen.classroom.marking.responses import response_in
from reportgen.classroom.marking.returns import Return, Unpacker, list_files
from reportgen.classroom.marking.scoring import Mark, score
from reportgen.classroom.marking.sheet_reading import Filled, Identifier
from reportgen.faults import Fault, InputError, Message, Where, refuse, say
from reportgen.maths.symbols import canonical
from reportgen.read.files import read_bytes


@dataclass(frozen=True)
class MarkedSheet:
    """One returned sheet, marked."""

    issue: Issue
    numbers: Issue | Sheet
    trail: tuple[str, ...]
    where: Where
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
class Entry:
    """Something for the instructor to look at."""

    student: Issue | None
    fault: Fault


@dataclass
class Marking:
    key: Key
    counted: dict[str, MarkedSheet] = field(default_factory=dict)
    copies: list[MarkedSheet] = field(default_factory=list)  # each gets a marked copy
    review: list[Entry] = field(default_factory=list)


def mark_returns(
    key: Key, paths: Iterable[Path], private: Path, progress: Callable[[int, int], None]
) -> Marking:
    marking, marker = Marking(key), _Marker(key)
    unread: list[Fault] = []
    unpacker = Unpacker(unread)
    marked_sheets: dict[str, list[MarkedSheet]] = defaultdict(list)
    returns = (
        found for path, trail in list_files(paths, private) for found in unpacker.returns_in(path, trail)
    )
    for number, found in enumerate(returns, 1):
        try:
            marked = marker.marked(found)
            marked_sheets[marked.issue.id].append(marked)
        except InputError as error:
            unread.append(Fault(found.where, say("review.not_marked", reason=error.message)))
        except Exception as error:  # one odd file must not cost the class its marks
            unread.append(Fault(found.where, say("review.failed", reason=repr(error)[:200])))
        progress(number, max(number, len(key.students)) + 1)
    marking.review += [Entry(None, fault) for fault in unread]
    likeness = Likeness(key)
    for issue in key.students:
        marking.review += [
            Entry(issue, fault) for fault in _settle(marking, issue, marked_sheets[issue.id], likeness)
        ]
    return marking


def _settle(
    marking: Marking, issue: Issue, marked_sheets: list[MarkedSheet], likeness: Likeness
) -> Iterator[Fault]:
    if not marked_sheets:
        yield Fault(Where(issue.id), say("review.missing"))
        return
    filled = [marked for marked in marked_sheets if not marked.is_blank] or marked_sheets
    agree = len({(s.numbers.code, *((m.status, m.response.value) for m in s.flat)) for s in filled}) == 1
    if len(marked_sheets) > 1:
        files = tuple(say("review.worth", file=str(s.where), points=f"{s.points:g}") for s in marked_sheets)
        yield Fault(Where(issue.id), say("review.twice_alike" if agree else "review.twice", files=files))
    if not agree:
        return
    marked = marking.counted[issue.id] = filled[0]
    marking.copies += filled
    doubts = [
        say(
            "review.answer",
            problem=problem_key.id,
            name=mark.question.symbol,
            points=f"{mark.points:g}",
            reason=doubt,
        )
        for problem_key, marks in zip(marking.key.problems, marked.marks, strict=True)
        for mark in marks
        if (doubt := mark.response.doubt)
    ]
    blank = [say("review.blank")] * marked.is_blank
    for message in (*marked.remarks, *blank, *doubts, *likeness.flags(issue, marked.marks)):
        yield Fault(marked.where, message)


class _Marker:
    def __init__(self, key: Key) -> None:
        self.key = key
        self.identifier = Identifier(key)
        self.names = {name_letters(issue.name): issue for issue in key.students if issue.name}

    def marked(self, found: Return) -> MarkedSheet:
        filled = self.identifier.read(read_bytes(found.trail[-1], found.data))
        sender = submitter(found.trail)
        if sender in self.names and sender != name_letters(filled.issue.name):
            raise refuse("review.other_sender", sender=self.names[sender].name, owner=filled.issue.id)
        marks = tuple(
            score(
                problem_key,
                variant,
                [
                    response_in(
                        filled.lines.get((problem_key.id, question.name), ()),
                        question,
                        answer.value,
                        self.key.settings.decimal_comma,
                    )
                    for question, answer in zip(problem_key.questions, variant.answers, strict=True)
                ],
            )
            for problem_key, variant in zip(self.key.problems, filled.numbers.problems, strict=True)
        )
        return MarkedSheet(
            filled.issue, filled.numbers, found.trail, found.where, marks, tuple(_remarks(filled))
        )


def _remarks(filled: Filled) -> Iterator[Message]:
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
