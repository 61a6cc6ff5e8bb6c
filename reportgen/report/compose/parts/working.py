"""The sections of all parts in one run of numbers. A line is printed once, and cited after that."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, cast

from reportgen.faults import say
from reportgen.maths.boxes import is_tall, row, width
from reportgen.maths.printers.layout import relation_sign
from reportgen.maths.tree import names
from reportgen.model.document import Maths, Passage, Section
from reportgen.model.text import Reference, Rich, ValueOf, text_of
from reportgen.report.compose.parts.scope import Composed
from reportgen.report.compose.parts.statement import renumbered
from reportgen.report.compose.writer import Writer

_LONGEST_HEADING = 90  # characters of a question that may be repeated as a heading
_LONGEST_INLINE = 12  # em


def joined_sections(parts: Sequence[Composed], writer: Writer) -> tuple[Section, ...]:
    """The equations of all parts, and then a section for each part."""
    printed = _Printed(writer)
    keyed = [[(section, list(_keyed(section))) for section in part.page.sections[:-1]] for part in parts]
    common = set.intersection(*({key for _, entries in own for key, _ in entries} for own in keyed))
    merges = [_Merge(part, printed) for part in parts]
    sections = []
    for section, entries in keyed[0]:
        if passages := [merges[0].new(key, passage) for key, passage in entries if key in common]:
            sections.append(Section(_title(section), tuple(passages)))
    taken = {section.heading for section in sections} | {(writer.words["page.equations"],)}
    is_brief = all(len(text_of(part.writer.prose(part.part.question))) <= _LONGEST_HEADING for part in parts)
    for merge, own in zip(merges, keyed, strict=True):
        part, passages = merge.part, []
        for section, entries in own:
            title = () if _title(section) in taken else _title(section)
            passages += merge.equations(title, entries, common)
        passages += [*merge.solution(), *merge.conclusions()]
        question = part.scoped(part.writer.prose(part.part.question)) if is_brief else ()
        sections.append(Section(part.tagged(question), tuple(passages)))
    return tuple(sections)


def _title(section: Section) -> Rich:
    return section.heading[1:]  # without its number


def _keyed(section: Section) -> Iterator[tuple[object, Passage]]:
    """Each passage with a key that is equal for equal passages of different parts."""
    for at, passage in enumerate(section.passages):
        if passage.figure:
            yield passage.figure.picture, passage
        elif passage.number:
            yield passage.maths, passage
        else:
            following = next((later.maths for later in section.passages[at:] if later.number), None)
            words = tuple(run for run in passage.text if not isinstance(run, Reference))
            yield (words, passage.maths, following), passage


def _inline(maths: Maths) -> Rich:
    """The equation as a piece of a sentence, or nothing if it is too long for that."""
    first, *rest = maths.chains[0]
    box = row(first, *(part for side in rest for part in (relation_sign("="), side)))
    return () if len(maths.chains) > 1 or is_tall(box) or width(box) > _LONGEST_INLINE else (box, "\xa0")


class _Printed:
    """What the page holds so far, each with its number if it has one."""

    def __init__(self, writer: Writer) -> None:
        self.writer = writer
        self.numbers: dict[object, str] = {}
        self.count = count(1)


class _Merge:
    """Adds one part to the page."""

    def __init__(self, part: Composed, printed: _Printed) -> None:
        self.part, self.printed, self.writer = part, printed, printed.writer
        self.known = printed.numbers
        self.renumbering: dict[str, str] = {}
        self.typed = {
            passage.maths: passage.number
            for section in part.page.sections[:-1]
            for passage in section.passages
            if passage.number
        }

    def new(self, key: object, passage: Passage) -> Passage:
        """The passage with the merged page's next number, which is remembered under `key`."""
        number = f"({next(self.printed.count)})" if passage.number else ""
        self.known.setdefault(key, number)
        self.renumbering[passage.number] = number
        figure = passage.figure and renumbered(passage.figure, self.writer)
        return self.part.scoped(
            replace(passage, text=self._cited(passage.text), number=number, figure=figure)
        )

    def _cited(self, text: Rich) -> Rich:
        return tuple(
            run for old in text for run in (self._moved(old) if isinstance(old, Reference) else [old])
        )

    def _moved(self, cited: Reference) -> Rich:
        low, high = (int(number.strip("()")) for number in (cited.number, cited.last or cited.number))
        found = sorted({int(self.renumbering[f"({old})"].strip("()")) for old in range(low, high + 1)})
        if len(found) > 3 and found[-1] - found[0] == len(found) - 1:
            return (Reference(f"({found[0]})", f"({found[-1]})"),)
        return self.writer.say(tuple(Reference(f"({number})") for number in found))

    def _reminder(self, key: str, entries: Sequence[Rich]) -> Iterator[Passage]:
        if entries:
            # A list is no tuple, so the wording hands it back whole.
            message = say(key, these=tuple(map(list, entries)))
            pieces = self.writer.words.expand(message, lambda entry: cast("list[Any]", entry))
            runs = (run for piece in pieces for run in (piece if isinstance(piece, list) else [piece]))
            yield Passage(tuple(run for run in runs if run != ""))

    def equations(
        self, title: Rich, entries: Sequence[tuple[object, Passage]], common: set[object]
    ) -> Iterator[Passage]:
        """The part's own equations under their title. Those of an earlier part are only cited."""
        part, passages, again = self.part, [], []
        rows = part.problem.equations
        own = {
            part.writer.numbers.get(at)
            for at, each in enumerate(rows)
            if not part.part.is_borrowed(each.where)
        }
        for key, passage in entries:
            if key not in self.known:
                passages.append(self.new(key, passage))
                continue
            self.renumbering[passage.number] = self.known[key]
            if key not in common and passage.number in own and passage.maths:
                again.append((*_inline(passage.maths), Reference(self.known[key])))
        if title and passages:
            first = passages[0]
            if first.figure or first.maths:
                passages.insert(0, Passage((*title, ".")))
            else:
                passages[0] = replace(first, text=(*title, ". ", *first.text))
        yield from passages
        yield from self._reminder("part.equations_again", again)

    def solution(self) -> Iterator[Passage]:
        """The lines that are new, with a reminder of each earlier result that goes into them."""
        part, reminders = self.part, []
        above, is_above_printed = "", False  # the line that the next one goes on from
        for passage in part.page.sections[-1].passages:
            text = self._cited(passage.text)
            formula = (text, passage.in_letters, above)
            results = tuple(map(part.name, passage.results))
            key = results or (formula if passage.number else text, passage.maths)
            if formula in self.known and passage.maths == passage.in_letters and key not in self.known:
                self.known[key] = self.known[formula]  # it takes no numbers here, so it would be a mere copy
            is_old = key in self.known and (passage.number or results or not is_above_printed)
            if is_old:
                self.renumbering[passage.number] = self.known[key]
                reminders += [self._value(name, self.known[key]) for name in self._wanted(passage.results)]
            else:
                yield from self._reminder("part.values_again", reminders)
                reminders = []
                line = self.new(key, passage)
                yield self._reworded(line, formula, "" if is_above_printed else above)
                if passage.number and passage.in_letters:
                    self.known.setdefault(formula, line.number)
            if passage.number:
                above = "" if results else self.renumbering[passage.number]
            is_above_printed = not is_old if passage.number or results else is_above_printed or not is_old
        yield from self._reminder("part.values_again", reminders)

    def _reworded(self, line: Passage, formula: object, skipped: str) -> Passage:
        """The line with a sentence that cites the earlier part's line from which it goes on."""
        if formula in self.known and line.in_letters not in self.typed:
            message = say("part.numbers_into", source=Reference(self.known[formula]))
            return replace(line, text=self.writer.sentence(message, ":"))
        if skipped and line.number and not any(isinstance(run, Reference) for run in line.text):
            start = self.writer.sentence(say("part.go_on", source=Reference(skipped)))
            return replace(line, text=(*start, " ", *line.text))
        return line

    def _wanted(self, results: Sequence[str]) -> list[str]:
        """The results that are asked for or tested, or that go into something new."""
        part, solution = self.part, self.part.solution
        wanted = {*(find.symbol for find in part.problem.finds), *solution.task.quoted}
        for stage in solution.derivation.stages:
            if not part.inherits(stage.symbols[0]):
                wanted.update(names(*stage.expressions()))
        return [name for name in results if name in wanted]

    def _value(self, name: str, number: str) -> Rich:
        part = self.part
        letter = Writer(self.writer.words).prose((ValueOf(name),))
        value = part.scoped(part.writer.prose((ValueOf(name),)))
        shown = letter if value == letter else (*letter, "\xa0=\xa0", *value)
        return (*shown, "\xa0", Reference(number)) if number else shown

    def conclusions(self) -> Iterator[Passage]:
        """The part's checks and remarks, which end its section."""
        for passage in self.part.page.conclusions:
            key = (self._cited(passage.text), passage.maths)
            if not passage.maths or key not in self.known:
                in_letters = None if passage.quotes_values else passage.maths
                yield self.new(key, replace(passage, in_letters=in_letters))
