"""Takes returns into the ledger, and settles which sheet counts for each student."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from reportgen.classroom.marking.ledger import Ledger, Note, Returned
from reportgen.classroom.marking.lms_names import submitter
from reportgen.classroom.marking.marker import Marker, digest_of
from reportgen.classroom.marking.packed import pack
from reportgen.classroom.marking.returns import Trail, Unpacker, where_of
from reportgen.classroom.sheets import number_text
from reportgen.faults import Fault, Findings, InputError, Message, Where, say
from reportgen.message_kinds import MessageKind

REBUILT = "marks.xlsx"  # the `file` of a sheet that was put together from the marks of an earlier version


class Intake:
    """Takes returned files into the ledger. `keep` stores a file under a name."""

    def __init__(
        self, ledger: Ledger, marker: Marker, keep: Callable[[str, bytes], None], findings: Findings
    ) -> None:
        self.ledger = ledger
        self.marker = marker
        self.keep = keep
        self.findings = findings
        self.owners = {s.digest: student for student, s in ledger.counted.items() if student in marker.issues}

    def take(self, paths: Sequence[Path], private: Path, progress: Callable[[int], None]) -> None:
        """Marks every sheet in these files, folders and zips, and enters the results in the ledger."""
        unread: list[Fault] = []
        owners: dict[Where, str] = {}
        copies: set[Where] = set()  # marked ones, whose student is certain
        sheets: dict[str, list[Returned]] = defaultdict(list)
        seen = {path.name for path in paths}
        for number, (trail, data) in enumerate(Unpacker(unread).returns(paths, private), 1):
            seen.add(str(where_of(trail)))
            try:
                student, sheet = self._marked(trail, data)
            except InputError as error:
                unread.append(Fault(where_of(trail), say("review.not_marked", reason=_reason(error))))
                owners[where_of(trail)] = str(error.message.values.get("owner", ""))
                if error.message.kind == MessageKind.MARKED_COPY:
                    copies.add(where_of(trail))
            except Exception as error:  # one odd file must not cost the class its marks
                unread.append(Fault(where_of(trail), say("review.failed", reason=repr(error)[:200])))
            else:
                self.keep(sheet.stored, data)
                sheets[student].append(sheet)
            progress(number)
        self.ledger.notes = [note for note in self.ledger.notes if note.student or note.where not in seen]
        for fault in unread:
            owner = owners.get(fault.where, "")
            self._note(owner if fault.where in copies else "", str(fault.where), fault.message, owner)
        named = {path.name for path in paths if path.is_file()}
        for student, own in sheets.items():
            self._choose(student, own, named)
        self.ledger.notes = list(dict.fromkeys(self.ledger.notes))

    def _marked(self, trail: Trail, data: bytes) -> tuple[str, Returned]:
        """The file's student and scores. One that counts already is not read again."""
        if student := self.owners.get(digest_of(data)):
            sheet = replace(self.ledger.counted[student], file=str(where_of(trail)), trails=(trail,))
        else:
            student, sheet = self.marker.marked(trail, data, is_new=True)
        self.marker.check_sender(trail, student)
        return student, sheet

    def _note(self, student: str, where: str, message: Message, owner: str = "") -> None:
        self.ledger.notes.append(Note(student, where, pack(message, self.marker.words), owner))

    def _choose(self, student: str, sheets: list[Returned], named: set[str]) -> None:
        """Settles which of a student's sheets counts. A folder may come again with replaced ones."""
        counted = self.ledger.counted.get(student)
        same = [sheet for sheet in sheets if counted and sheet.digest == counted.digest]
        if new := self._new_sheets(student, sheets, same, named):
            self._count_one_of(student, new, sheets if not counted else new)
        elif counted and same:
            known = counted.trails if same[0].trails[0] in counted.trails else same[0].trails
            self.ledger.counted[student] = replace(counted, trails=_for_feedback(known, counted.trails))
            if student in self.ledger.disputed:
                self._pass_over(student, ())
        elif counted:
            key = "returns.blank" if sheets[0].is_blank else "returns.old"
            self.findings.warn(Where(sheets[0].file), key, student=self._name(student), counted=counted.file)

    def _new_sheets(
        self, student: str, sheets: list[Returned], same: list[Returned], named: set[str]
    ) -> list[Returned]:
        """The sheets that could take the place of the one that counts, of which `same` are copies.

        One that was replaced before comes back only if the lecturer has `named` its file.
        """
        counted, replaced = self.ledger.counted.get(student), self.ledger.replaced.get(student, [])
        new = [sheet for sheet in sheets if sheet.digest not in replaced and sheet not in same]
        if not new and not same:
            new = [sheet for sheet in sheets if sheet.file in named]
        return [sheet for sheet in new if not sheet.is_blank] if counted and not counted.is_blank else new

    def _count_one_of(self, student: str, new: list[Returned], listed: list[Returned]) -> None:
        """Counts one of the student's new sheets, unless they differ and a person must choose."""
        filled = [sheet for sheet in new if not sheet.is_blank] or new
        files = tuple(say("review.worth", file=s.file, points=self._points(s)) for s in listed)
        counted = self.ledger.counted.get(student)
        if len({self._substance(sheet) for sheet in filled}) > 1:
            self._forget_notes(student)
            self.ledger.disputed[student] = [sheet.digest for sheet in new]
            key = "review.twice_late" if counted and not counted.is_blank else "review.twice"
            self._note(student, student, say(key, files=files), owner=student)
            return
        trails = tuple(trail for sheet in filled for trail in sheet.trails)
        sheet = replace(filled[0], trails=_for_feedback(trails, counted.trails if counted else ()))
        self.ledger.counted[student] = sheet
        self._pass_over(student, (other.digest for other in (*new, *([counted] if counted else []))))
        if len(listed) > 1:
            self._note(student, student, say("review.twice_alike", files=files))
        if counted and (counted.file != REBUILT or counted.points != sheet.points):
            self.findings.warn(
                Where(sheet.file),
                "returns.replaces",
                student=self._name(student),
                earlier=counted.file,
                before=self._points(counted),
                now=self._points(sheet),
            )

    def _pass_over(self, student: str, digests: Iterable[str]) -> None:
        """Records that these sheets, and any that were in dispute, do not count."""
        others = {*digests, *self.ledger.disputed.pop(student, ()), *self.ledger.replaced.pop(student, ())}
        if others := others - {self.ledger.counted[student].digest}:
            self.ledger.replaced[student] = sorted(others)
        self._forget_notes(student)

    def _forget_notes(self, student: str) -> None:
        self.ledger.notes = [note for note in self.ledger.notes if note.student != student]

    @staticmethod
    def _substance(sheet: Returned) -> tuple[object, ...]:
        return (sheet.code, *((answer.status, answer.typed) for answer in sheet.answers))

    def _name(self, student: str) -> str:
        return self.marker.issues[student].full_name

    def _points(self, sheet: Returned) -> str:
        return number_text(sheet.points, self.marker.words)


def _reason(error: InputError) -> Message:
    """Why the file was not marked. For a photo or a PDF, it does not advise saving it again."""
    if error.message.kind == MessageKind.OTHER_FILE_TYPE:
        return say("review.other_kind", kind=error.message.values["kind"])
    return error.message


def _for_feedback(new: tuple[Trail, ...], old: tuple[Trail, ...]) -> tuple[Trail, ...]:
    """Where the marked copy goes: for a sheet that came by mail, where the LMS has the one before."""
    return old if any(map(submitter, old)) and not any(map(submitter, new)) else new
