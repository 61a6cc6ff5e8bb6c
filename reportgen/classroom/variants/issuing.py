"""Decides who gets which numbers. Variants that were issued stay unchanged."""

import secrets
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from reportgen.classroom.file_names import folded_name, safe_name
from reportgen.classroom.key import Issue, IssuedSheet, Key, Variant
from reportgen.classroom.variants.dealing import Dealer, Dealt, in_order, settle
from reportgen.classroom.variants.fingerprint import is_unchanged
from reportgen.classroom.variants.judge import Family
from reportgen.classroom.variants.producer import Producer
from reportgen.classroom.variants.records import cover_of, problem_key_of, sheet_code
from reportgen.classroom.variants.reissuing import Archive
from reportgen.classroom.variants.space import Picks
from reportgen.classroom.variants.workers import Workers
from reportgen.faults import Findings, Where
from reportgen.model.text import ValueOf
from reportgen.version import __version__

_JOB_SIZE = 50  # students


def blank_key(families: Sequence[Family], old: Key | None = None) -> Key:
    """A key with no students yet."""
    settings = families[0].settings
    problems = [problem_key_of(family, position) for position, family in enumerate(families, 1)]
    seed = settings.seed or (old.seed if old else secrets.token_hex(16))
    return Key(seed, cover_of(settings), tuple(problems), version=__version__)


def warn_of_quoted_unknowns(families: Sequence[Family], findings: Findings) -> None:
    """Warns of a text that quotes an unknown's value, which would give it away on the handout."""
    for task in (member.task for family in families for member in family.members):
        problem = task.problem
        private = {row.where for rows in (problem.notes, problem.headings, problem.equations) for row in rows}
        for text in problem.passages():
            for symbol in (part.symbol for part in text.text if isinstance(part, ValueOf)):
                if symbol in task.quoted and text.where.at(2) not in private:
                    findings.warn(text.where, "variants.quoted_unknown", name=symbol)


def edits(old: Key, new: Key, families: Sequence[Family], book: Where) -> Findings:
    """An error for each change to the workbook since it was issued."""
    found = Findings()
    issued = {problem.id: problem.fingerprint for problem in old.problems}
    ids = [problem.id for problem in new.problems]
    for family in families:
        if family.id not in issued:
            found.error(family.typed.where, "edited.added", id=family.id)
        elif not is_unchanged(family.typed, issued[family.id]):
            found.error(family.typed.where, "edited.problem", id=family.id)
    for gone in issued.keys() - set(ids):
        found.error(book, "edited.removed", id=gone)
    if not found.errors and list(issued) != ids:
        found.error(book, "edited.order")
    if not is_unchanged(families[0].settings, old.settings.fingerprint):
        found.error(book, "edited.settings")
    if old.seed != new.seed:
        found.error(book, "edited.seed")
    return found


class Issuer:
    """Deals the variants of every problem. `old` is the key of the run before."""

    def __init__(self, workers: Workers, old: Key | None, findings: Findings) -> None:
        self.workers = workers
        self.key = workers.producer.key
        self.findings = findings
        self.before = {issue.id: issue for issue in old.students} if old else {}
        self.old = old
        self.keeps_numbers = bool(old and old.seed == self.key.seed)

    def issue(self, names: Mapping[str, str], redraw: Collection[str] = (), *, afresh: bool = False) -> Key:
        """The key with a variant of each problem for each student.

        With `afresh`, the workbook may have changed: numbers stay where they still fit, and answers do not.
        """
        everyone = in_order(names.keys() | self.before.keys())
        by_problem = [self._deal(at, everyone, redraw, afresh) for at in range(len(self.key.problems))]
        files = {folded_name(issue.file) for issue in self.before.values()}
        archive = Archive(self.old, self.key, self.workers.producer.dealers) if self.old else None
        students = []
        for student in everyone:
            variants = tuple(dealt[student] for dealt in by_problem)
            if old := self.before.get(student):
                assert archive
                name = names.get(student, old.name)
                students.append(self._again(old, name, variants, archive, student in redraw, afresh))
            else:
                code = sheet_code(student, variants)
                students.append(Issue(student, names[student], safe_name(student, files), code, variants))
        retired = archive.retired if archive and afresh else self.old.retired if self.old else ()
        return replace(self.key, students=tuple(students), retired=tuple(retired))

    def _again(
        self,
        old: Issue,
        name: str,
        variants: tuple[Variant, ...],
        archive: Archive,
        is_redrawn: bool,
        afresh: bool,
    ) -> Issue:
        """The record of a student who has had a sheet before. That sheet stays markable."""
        if afresh or is_redrawn:
            variants = tuple(archive.revised(variant, old) for variant in variants)
        code = sheet_code(old.id, variants)
        sheets = (*old.earlier, IssuedSheet(old.code, old.problems))
        earlier = tuple(archive.carried(sheet) if afresh else sheet for sheet in sheets if sheet.code != code)
        written = old.written and not afresh and (name, code) == (old.name, old.code)
        if is_redrawn and code == old.code:
            self.findings.warn(Where("--redraw"), "variants.same_again", id=old.id)
        return Issue(old.id, name, old.file, code, variants, written, earlier)

    def _issued(
        self, dealer: Dealer, redraw: Collection[str], afresh: bool
    ) -> tuple[dict[str, Dealt], dict[str, Picks], Counter[Picks]]:
        """The variants that students keep, the draws of those to be redrawn, and how many hold each draw."""
        family = dealer.family
        kept: dict[str, Dealt] = {}
        own: dict[str, Picks] = {}
        holders: Counter[Picks] = Counter()
        for student, issue in self.before.items() if self.keeps_numbers else ():
            # Those from before a reissue hold nothing back, so that it leaves later draws as they would be.
            for sheet in (s for s in issue.sheets if isinstance(s, Issue) or not s.editions):
                variant = next((v for v in sheet.problems if v.id == family.id), None)
                if variant is None or (picks := family.space.find(variant.drawn)) is None:
                    continue
                if sheet is not issue:
                    holders.setdefault(picks, 0)  # a replaced variant is taken, but the first to be shared
                    continue
                holders[picks] += 1
                if student in redraw:
                    own[student] = picks
                elif current := dealer.variant(picks) if afresh else variant:
                    kept[student] = picks, current
        return kept, own, holders

    def _deal(
        self, position: int, everyone: Sequence[str], redraw: Collection[str], afresh: bool
    ) -> dict[str, Variant]:
        """Each student's variant of the problem at this position."""
        dealer = self.workers.producer.dealers[position]
        family = dealer.family
        kept, own, holders = self._issued(dealer, redraw, afresh)
        new = [student for student in everyone if student not in kept]
        jobs = [(position, new[at : at + _JOB_SIZE]) for at in range(0, len(new), _JOB_SIZE)]
        choices: list[Dealt] = []
        for part, packed in self.workers.map(Producer.first_choices, jobs):
            choices += part
            dealer.packed |= packed
        dealer.variants |= dict(choices)
        dealt = kept | settle(dealer, dict(zip(new, choices, strict=True)), holders, own)
        distinct = len({picks for picks, _ in dealt.values()})
        if distinct < len(everyone):
            key = "variants.too_few" if family.space.symbols else "variants.no_ranges"
            self.findings.warn(
                family.typed.where, key, id=family.id, distinct=distinct, students=len(everyone)
            )
        return {student: variant for student, (_, variant) in dealt.items()}
