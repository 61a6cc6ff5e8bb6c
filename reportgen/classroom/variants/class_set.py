"""Chains the making of a class set: draw, write the key, then all handouts, and last the worked solutions."""

from collections.abc import Callable, Collection, Sequence
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from reportgen.classroom.accounts import accounts_of, update_accounts
from reportgen.classroom.key import Issue, Key, key_bytes, key_path, read_key
from reportgen.classroom.moodle_handouts import write_moodle_handouts
from reportgen.classroom.sheets import key_workbook
from reportgen.classroom.storage import (
    alone_in,
    replace_file,
    store,
    store_unsealed,
    sweep,
    withdraw,
    write_print_file,
)
from reportgen.classroom.variants.issuing import Issuer, blank_key, edits, warn_of_quoted_unknowns
from reportgen.classroom.variants.judge import Family
from reportgen.classroom.variants.producer import Producer
from reportgen.classroom.variants.rechecking import rechecked
from reportgen.classroom.variants.reissuing import Affected, affected, warn_of
from reportgen.classroom.variants.workers import Workers, started_workers
from reportgen.faults import Findings, Where, did_you_mean, refuse
from reportgen.model.student import Student
from reportgen.report.typesetting import can_print

_SOLUTION_STEPS = 2  # of progress, where a handout is one
_CHECKS_FOR_A_STUDENT = 8  # so many students' answers are checked again in the time of one student's files


@dataclass
class ClassSet:
    """One run that makes or continues a class set. `make` fills in `students`, `written` and `files`."""

    folder: Path
    findings: Findings
    progress: Callable[[int, int], None]
    is_dry_run: bool = False
    handouts_ready: Callable[[], None] = lambda: None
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
        """Issues variants to the roster's students, keeps those already issued, and writes the files."""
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
            load = expected + len(done) // _CHECKS_FOR_A_STUDENT
            with started_workers(partial(Producer, families, key, templates), jobs, load) as workers:
                self.progress(0, (1 + _SOLUTION_STEPS) * expected + 1)
                stored = old
                if old and not reissue and not (old := rechecked(old, workers, self.findings)):
                    return
                key = Issuer(workers, old, self.findings).issue(names, redraw, afresh=reissue)
                self.students = tuple(issue.id for issue in key.students)
                self.affected = tuple(affected(old, key))
                if self.is_dry_run:
                    return
                self._write(key, stored, workers, roster)
            if reissue:
                warn_of(self.affected, self.findings)

    def _check(self, old: Key | None, names: dict[str, str], redraw: Collection[str]) -> None:
        """Refuses a run whose key is lost, or whose students do not fit the set."""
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
        """The paths of the handout, the answer sheet and the solution."""
        handout = self.folder / "handout" / f"{issue.file}.pdf"
        return handout, handout.with_suffix(".xlsx"), self.folder / "private" / "solutions" / handout.name

    def _has_handout(self, issue: Issue) -> bool:
        return issue.written and all(path.is_file() for path in self._paths(issue)[:-1])

    def _is_done(self, issue: Issue) -> bool:
        return self._has_handout(issue) and self._paths(issue)[-1].is_file()

    def _write(self, key: Key, old: Key | None, workers: Workers, roster: Sequence[Student]) -> None:
        """Writes the files that are missing or out of date, the handouts first."""
        private = self.folder / "private"
        sweep(private, private / "solutions", self.folder / "handout")
        due = [issue for issue in key.students if not self._is_done(issue)]
        unset = [issue for issue in due if not self._has_handout(issue)]
        for issue in due:
            if not can_print(issue.name + issue.id):
                self.findings.warn(Where(f"{issue.file}.pdf"), "variants.no_font", name=issue.name)
        # Before the key, since a set that has a key can be finished without the roster.
        accounts = update_accounts(private, accounts_of(roster))
        if key != old:
            replace_file(key_path(self.folder), key_bytes(key))
        self.files.append(key_path(self.folder))
        steps, done = len(unset) + _SOLUTION_STEPS * len(due) + 1, len(unset)
        failed = self._write_handouts(key, unset, workers, lambda count: self.progress(count, steps))
        if store(private / "key.xlsx", key_workbook(key), self.findings):
            self.files.append(private / "key.xlsx")
        if not failed:
            self._write_print_file(key, {student.id for student in roster})
            self.files += write_moodle_handouts(self.folder, key, accounts, self.findings)
        if due and not self.findings.errors:
            self.handouts_ready()
        solutions = workers.map(Producer.solution, map(workers.producer.order, due))
        for issue, solution in zip(due, solutions, strict=True):
            if store(self._paths(issue)[-1], solution, self.findings) and issue.id not in failed:
                self.written.append(issue.id)
            done += _SOLUTION_STEPS
            self.progress(done, steps)
        self.progress(steps, steps)

    def _write_handouts(
        self, key: Key, due: Sequence[Issue], workers: Workers, progress: Callable[[int], None]
    ) -> set[str]:
        """Writes the handouts and answer sheets. Returns the students for whom that failed."""
        made = workers.map(Producer.handout, map(workers.producer.order, due))
        fresh: set[str] = set()
        try:
            for done, (issue, contents) in enumerate(zip(due, made, strict=True), 1):
                *paths, solution = self._paths(issue)
                # If the run is stopped, no solution for other numbers must lie beside the new handout.
                results = [withdraw(solution, self.findings)]
                results += [store(*file, self.findings) for file in zip(paths, contents, strict=True)]
                if all(results):
                    fresh.add(issue.id)
                progress(done)
        finally:
            # So that a run that was stopped goes on from here.
            if fresh:
                students = tuple(replace(i, written=True) if i.id in fresh else i for i in key.students)
                replace_file(key_path(self.folder), key_bytes(replace(key, students=students)))
        return {issue.id for issue in due} - fresh

    def _write_print_file(self, key: Key, listed: Collection[str]) -> None:
        handouts = [self._paths(issue)[0] for issue in key.students if not listed or issue.id in listed]
        path = self.folder / "private" / "print-all.pdf"
        if store_unsealed(path, partial(write_print_file, handouts), self.findings):
            self.files.append(path)
