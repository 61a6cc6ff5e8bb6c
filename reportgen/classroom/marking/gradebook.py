"""Chains a run of marking: open the ledger, take in edits and returns, store it, and only then report."""

import secrets
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from reportgen.classroom.key import Key
from reportgen.classroom.marking.current_marks import Marking
from reportgen.classroom.marking.deciding import Change, Decider, Points
from reportgen.classroom.marking.earlier_marks import rebuild
from reportgen.classroom.marking.edits import BOOK, EditReader, MarksBook, Shown
from reportgen.classroom.marking.intake import Intake
from reportgen.classroom.marking.ledger import Ledger, ledger_bytes, ledger_path, read_ledger
from reportgen.classroom.marking.marker import Marker
from reportgen.classroom.marking.outputs.reports import write_reports
from reportgen.classroom.sheets import some_of
from reportgen.classroom.storage import replace_file, sweep
from reportgen.faults import Findings, InputError, Where, refuse
from reportgen.message_kinds import MessageKind
from reportgen.report.saving import is_untouched, writing


class Gradebook:
    """The marks of one class set. Nothing that it holds changes on disk before `save`."""

    def __init__(self, key: Key, private: Path, findings: Findings, *, fresh: bool = False) -> None:
        self.key = key
        self.private = private
        self.findings = findings
        self.is_fresh = fresh
        self.marker = Marker(key)
        self.rebuilt: dict[str, bytes] = {}
        stored = Ledger() if fresh else read_ledger(private)
        self.ledger = stored or Ledger()
        if book := self._book(is_first=stored is None):
            shown = book.shown
            if stored is None:
                self.ledger, shown = rebuild(book, self.marker, private, self.rebuilt.__setitem__)
            self._take_edits(book, shown)

    def _book(self, *, is_first: bool) -> MarksBook | None:
        """marks.xlsx, if it can tell anything that the ledger does not."""
        path = self.private / BOOK
        try:
            content = path.read_bytes()
        except FileNotFoundError:
            return None
        except OSError as error:
            raise refuse(
                "file.unreadable",
                Where(BOOK),
                MessageKind.UNREADABLE_FILE,
                path=str(path),
                reason=error.strerror or "",
            ) from None
        if not is_first and is_untouched(content, path.suffix):
            return None
        try:
            return MarksBook(content)
        except Exception:  # a damaged file can fail anywhere in zip or XML
            self.findings.warn(Where(BOOK), "decision.no_table")
            return None

    def _take_edits(self, book: MarksBook, shown: dict[str, Shown]) -> None:
        """Takes the lecturer's edits of marks.xlsx into the ledger, each only once."""
        if not shown:
            # It is still the book of the first release, or its hidden sheet was deleted.
            shown = rebuild(book, self.marker, self.private, lambda name, data: None)[1]
        questions = [(p.id, q.label) for p in (*self.key.problems, *self.key.retired) for q in p.questions]
        edits = EditReader(book, shown, questions, Findings() if self.is_fresh else self.findings).read()
        taken, self.ledger.taken = self.ledger.taken, {item: repr(edit) for item, edit in edits.items()}
        if book.edition != self.ledger.taken_from:
            taken, self.ledger.taken_from = {}, book.edition
        new = {item: edit for item, edit in edits.items() if taken.get(item) != repr(edit)}
        for item in (taken.keys() - edits.keys()) & shown.keys():  # typed back to what it was
            was = shown[item]
            points: Points = "automatic" if was.is_sum or was.points is None else was.points
            new[item] = Change(points, was.comment, was.basis)
        if new and not self.is_fresh:
            Decider(self.marking(), self.findings).take(new, Where(BOOK))

    def marking(self) -> Marking:
        return Marking(self.key, self.ledger)

    def _original(self, name: str) -> Path:
        return self.private / "returned" / name

    def _keep(self, name: str, data: bytes) -> None:
        with suppress(OSError):
            if self._original(name).read_bytes() == data:
                return
        replace_file(self._original(name), data)

    def score_again(self, progress: Callable[[int], None], *, everyone: bool = False) -> None:
        """Marks again the sheets whose answers in the key have changed, or those of `everyone`."""
        changed = []
        for number, (student, sheet) in enumerate(self.ledger.counted.items(), 1):
            if student not in self.marker.issues or not (everyone or self.marker.is_stale(sheet)):
                continue
            try:
                data = self.rebuilt.get(sheet.stored) or self._original(sheet.stored).read_bytes()
                owner, again = self.marker.marked((sheet.stored,), data)
            except (OSError, InputError):
                owner = ""
            if owner == student:
                if again.points != sheet.points:
                    changed.append(self.marker.issues[student].full_name)
                self.ledger.counted[student] = replace(
                    sheet, code=again.code, stamp=again.stamp, answers=again.answers, remarks=again.remarks
                )
            else:
                name = self.marker.issues[student].full_name
                self.findings.warn(Where(sheet.stored), "returns.gone", student=name)
            progress(number)
        if changed:
            self.findings.warn(Where(BOOK), "returns.changed", count=len(changed), names=some_of(changed))

    def take(self, paths: Sequence[Path], progress: Callable[[int], None]) -> None:
        Intake(self.ledger, self.marker, self._keep, self.findings).take(paths, self.private, progress)

    def settle(self, item: str, points: Points, comment: str | None) -> None:
        Decider(self.marking(), self.findings).settle(item, Change(points, comment))

    def save(self) -> tuple[Marking, list[Path]]:
        """Writes the ledger and then the reports. Returns the marking and the files written."""
        sweep(self.private, self.private / "returned")
        for name, data in self.rebuilt.items():
            self._keep(name, data)
        path = ledger_path(self.private)
        self.ledger.edition = secrets.token_hex(8)
        if self.is_fresh and path.exists():
            with writing(path):
                before = path.read_bytes()
            replace_file(path.with_stem("marking before fresh"), before)
        replace_file(path, ledger_bytes(self.ledger))
        marking = self.marking()
        return marking, write_reports(marking, self.private, self.findings)
