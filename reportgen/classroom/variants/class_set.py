"""Chains the making of a class set: draw, write the key, and only then write what students see."""

from collections.abc import Callable, Collection, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from reportgen.classroom.accounts import accounts_of, update_accounts
from reportgen.classroom.key import Issue, Key, key_bytes, key_path, read_key
from reportgen.classroom.moodle_handouts import write_moodle_handouts
from reportgen.classroom.sheets import key_workbook
from reportgen.classroom.storage import alone_in, replace_file, store, store_unsealed, sweep, write_print_file
from reportgen.classroom.variants.issuing import Issuer, blank_key, edits, warn_of_quoted_unknowns
from reportgen.classroom.variants.judge import Family
from reportgen.classroom.variants.producer import Producer
from reportgen.classroom.variants.reissuing import Affected, affected, warn_of
from reportgen.classroom.variants.workers import Workers, started_workers
from reportgen.faults import Findings, Where, did_you_mean, refuse
from reportgen.model.student import Student
from reportgen.report.typesetting import can_print


@dataclass
class ClassSet:
    """`make` fills in the `students` of the set, those whose papers were `written`, and the other `files`."""

    folder: Path
    findings: Findings
    progress: Callable[[int, int], None]
    is_dry_run: bool = False
    students: tuple[str, ...] = ()
    affected: tuple[Affected, ...] = ()
    written: list[str] = field(default_factory=list)
    files: list[Path] = field(default_factory=list)

    def make(
        self,
        book: Where,
        families: Sequence[Family],
        roster: Sequence[Student],
        redraw: Collection[str],
        reissue: bool,
        jobs: int | None,
        templates: Path | None,
    ) -> None:
        names = {student.id: student.name for student in roster}
        with nullcontext() if self.is_dry_run else alone_in(self.folder):
            old = read_key(self.folder)
            key = blank_key(families, old)
            self._check(old, names, redraw)
            if old and not reissue and (edited := edits(old, key, families, book).errors):
                self.findings.errors += edited
                return
            warn_of_quoted_unknowns(families, self.findings)
            issued = old.students if old else ()
            done = {issue.id for issue in issued if not reissue and self._is_done(issue)}
            expected = len({*names, *(issue.id for issue in issued)} - done) + len(redraw)
            with started_workers(partial(Producer, families, key, templates), jobs, expected) as workers:
                self.progress(0, expected + 1)
                key = Issuer(workers, old, self.findings).issue(names, redraw, afresh=reissue)
                self.students = tuple(issue.id for issue in key.students)
                self.affected = tuple(affected(old, key))
                if self.is_dry_run:
                    return
                self._write(key, old, workers, roster)
            if reissue:
                warn_of(self.affected, self.findings)

    def _check(self, old: Key | None, names: dict[str, str], redraw: Collection[str]) -> None:
        handouts = self.folder / "handout"
        if old is None and any(handouts.glob("*.pdf")):
            raise refuse("key.lost", Where(self.folder.name), path=str(key_path(self.folder)))
        issued = [issue.id for issue in old.students] if old else []
        for student in redraw:
            if student not in issued:
                hint = did_you_mean(student, issued)
                raise refuse("variants.not_issued", Where("--redraw"), id=student, hint=hint)
        if names and (absent := [student for student in issued if student not in names]):
            self.findings.warn(Where("key.json"), "variants.absent", count=len(absent), ids=tuple(absent[:8]))
        if not names and not issued:
            raise refuse("variants.no_students")

    def _paths(self, issue: Issue) -> tuple[Path, Path, Path]:
        """Of the handout, the answer sheet and the solution."""
        handout = self.folder / "handout" / f"{issue.file}.pdf"
        return handout, handout.with_suffix(".xlsx"), self.folder / "private" / "solutions" / handout.name

    def _is_done(self, issue: Issue) -> bool:
        return issue.written and all(path.is_file() for path in self._paths(issue))

    def _write(self, key: Key, old: Key | None, workers: Workers, roster: Sequence[Student]) -> None:
        private, listed = self.folder / "private", {student.id for student in roster}
        sweep(private, private / "solutions", self.folder / "handout")
        due = [issue for issue in key.students if not self._is_done(issue)]
        for issue in due:
            if not can_print(issue.name + issue.id):
                self.findings.warn(Where(f"{issue.file}.pdf"), "variants.no_font", name=issue.name)
        if key != old:
            replace_file(key_path(self.folder), key_bytes(key))
        self.files.append(key_path(self.folder))
        self._write_papers(key, due, workers)
        if store(private / "key.xlsx", key_workbook(key), self.findings):
            self.files.append(private / "key.xlsx")
        handouts = [self._paths(issue)[0] for issue in key.students if not listed or issue.id in listed]
        print_all = private / "print-all.pdf"
        is_complete = len(self.written) == len(due)
        if is_complete and store_unsealed(print_all, partial(write_print_file, handouts), self.findings):
            self.files.append(print_all)
        accounts = update_accounts(private, accounts_of(roster))
        if is_complete:
            self.files += write_moodle_handouts(self.folder, key, accounts, self.findings)
        self.progress(len(due) + 1, len(due) + 1)

    def _write_papers(self, key: Key, due: list[Issue], workers: Workers) -> None:
        made = workers.map(Producer.papers, due)
        try:
            for done, (issue, papers) in enumerate(zip(due, made, strict=True), 1):
                contents = (papers.handout, papers.answer_sheet, papers.solution)
                files = zip(self._paths(issue), contents, strict=True)
                stored = [store(path, content, self.findings) for path, content in files]
                if all(stored):
                    self.written.append(issue.id)
                self.progress(done, len(due) + 1)
        finally:
            # So that a run that was stopped goes on from here.
            if fresh := set(self.written):
                students = tuple(replace(i, written=True) if i.id in fresh else i for i in key.students)
                replace_file(key_path(self.folder), key_bytes(replace(key, students=students)))
