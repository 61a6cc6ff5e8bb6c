"""Marks every return, and settles which one counts for each student."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

from reportgen.classes.key import Issue, Key, Sheet
from reportgen.faults import Fault, InputError, Message, Where, refuse, say
from reportgen.marking.likeness import Likeness
from reportgen.marking.lms_names import name_letters, submitter
from reportgen.marking.responses import response_in
from reportgen.marking.returns import Return, Unpacker, list_files
from reportgen.marking.scoring import Mark, score
from reportgen.marking.sheet_reading import Filled, Identifier
from reportgen.notation.symbols import canonical
from reportgen.read.files import read_bytes


@dataclass(frozen=True)
class Script:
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
    counted: dict[str, Script] = field(default_factory=dict)
    copies: list[Script] = field(default_factory=list)  # each gets a marked copy
    review: list[Entry] = field(default_factory=list)


def mark_returns(
    key: Key, paths: Iterable[Path], private: Path, progress: Callable[[int, int], None]
) -> Marking:
    marking, marker = Marking(key), _Marker(key)
    unread: list[Fault] = []
    unpacker = Unpacker(unread)
    scripts: dict[str, list[Script]] = defaultdict(list)
    returns = (
        found for path, trail in list_files(paths, private) for found in unpacker.returns_in(path, trail)
    )
    for number, found in enumerate(returns, 1):
        try:
            script = marker.script(found)
            scripts[script.issue.id].append(script)
        except InputError as error:
            unread.append(Fault(found.where, say("review.not_marked", reason=error.message)))
        except Exception as error:  # one odd file must not cost the class its marks
            unread.append(Fault(found.where, say("review.failed", reason=repr(error)[:200])))
        progress(number, max(number, len(key.students)) + 1)
    marking.review += [Entry(None, fault) for fault in unread]
    likeness = Likeness(key)
    for issue in key.students:
        marking.review += [
            Entry(issue, fault) for fault in _settle(marking, issue, scripts[issue.id], likeness)
        ]
    return marking


def _settle(marking: Marking, issue: Issue, scripts: list[Script], likeness: Likeness) -> Iterator[Fault]:
    if not scripts:
        yield Fault(Where(issue.id), say("review.missing"))
        return
    filled = [script for script in scripts if not script.is_blank] or scripts
    agree = len({(s.numbers.code, *((m.status, m.response.value) for m in s.flat)) for s in filled}) == 1
    if len(scripts) > 1:
        files = tuple(say("review.worth", file=str(s.where), points=f"{s.points:g}") for s in scripts)
        yield Fault(Where(issue.id), say("review.twice_alike" if agree else "review.twice", files=files))
    if not agree:
        return
    script = marking.counted[issue.id] = filled[0]
    marking.copies += filled
    doubts = [
        say(
            "review.answer",
            problem=scheme.id,
            name=mark.question.symbol,
            points=f"{mark.points:g}",
            reason=doubt,
        )
        for scheme, marks in zip(marking.key.problems, script.marks, strict=True)
        for mark in marks
        if (doubt := mark.response.doubt)
    ]
    blank = [say("review.blank")] * script.is_blank
    for message in (*script.remarks, *blank, *doubts, *likeness.flags(issue, script.marks)):
        yield Fault(script.where, message)


class _Marker:
    def __init__(self, key: Key) -> None:
        self.key = key
        self.identifier = Identifier(key)
        self.names = {name_letters(issue.name): issue for issue in key.students if issue.name}

    def script(self, found: Return) -> Script:
        filled = self.identifier.read(read_bytes(found.trail[-1], found.data))
        sender = submitter(found.trail)
        if sender in self.names and sender != name_letters(filled.issue.name):
            raise refuse("review.other_sender", sender=self.names[sender].name, owner=filled.issue.id)
        marks = tuple(
            score(
                scheme,
                variant,
                [
                    response_in(
                        filled.lines.get((scheme.id, question.name), ()),
                        question,
                        answer.value,
                        self.key.settings.decimal_comma,
                    )
                    for question, answer in zip(scheme.questions, variant.answers, strict=True)
                ],
            )
            for scheme, variant in zip(self.key.problems, filled.numbers.problems, strict=True)
        )
        return Script(filled.issue, filled.numbers, found.trail, found.where, marks, tuple(_remarks(filled)))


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
