"""What a reissue means for the sheets that are out, all of which stay markable."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.classroom.key import PRESENT, Issue, Key, ProblemKey, Sheet, Variant
from reportgen.classroom.sheets import some_of
from reportgen.classroom.variants.dealing import Dealer
from reportgen.classroom.variants.records import sheet_code
from reportgen.faults import Findings, Where

Change = Literal["new", "sheet", "answers"]


class Archive:
    """Gathers the problems as they were for sheets that the edited workbook no longer gives."""

    def __init__(self, old: Key, dealers: Sequence[Dealer]) -> None:
        self.old = old
        self.dealers = {dealer.family.id: dealer for dealer in dealers}
        self.retired: list[ProblemKey] = []

    def carried(self, sheet: Issue | Sheet) -> Sheet:
        """A problem that still has the same givens and questions gets the answers of the edited workbook."""
        variants, editions = [], []
        for problem, variant in zip(self.old.as_issued(sheet).problems, sheet.problems, strict=True):
            present = self._worked_again(variant)
            if not present and problem not in self.retired:
                self.retired.append(problem)
            variants.append(present or variant)
            editions.append(PRESENT if present else self.retired.index(problem))
        return Sheet(sheet.code, tuple(variants), tuple(editions))

    def _worked_again(self, variant: Variant) -> Variant | None:
        dealer = self.dealers.get(variant.id)
        picks = dealer.family.space.find(variant.drawn) if dealer else None
        present = dealer.variant(picks) if dealer and picks is not None else None
        return present if present and sheet_code("", [present]) == sheet_code("", [variant]) else None


@dataclass(frozen=True)
class Affected:
    issue: Issue
    change: Change


def affected(old: Key | None, new: Key) -> Iterator[Affected]:
    """Who is new, who needs a new sheet, and whose sheet stays but is marked otherwise."""
    before = {issue.id: issue for issue in old.students} if old else {}
    has_same_rules = old is not None and _rules(old) == _rules(new)
    for issue in new.students:
        if not (was := before.get(issue.id)):
            yield Affected(issue, "new")
        elif was.code != issue.code:
            yield Affected(issue, "sheet")
        elif not has_same_rules or _answers(was) != _answers(issue):
            yield Affected(issue, "answers")


def _rules(key: Key) -> list[object]:
    return [(q.points, q.tolerance, q.is_relative) for _, q in key.questions]


def _answers(issue: Issue) -> list[str]:
    """An answer in letters is known by its value at the letters' trial values."""
    return [f"{value:.9g}" for variant in issue.problems for value in _values(variant)]


def _values(variant: Variant) -> list[float]:
    values = [answer.value for answer in variant.answers if answer.value is not None]
    return values if len(values) == len(variant.answers) else sorted(variant.si.values())


def warn_of(changes: Sequence[Affected], findings: Findings) -> None:
    for change in ("sheet", "answers"):
        if names := [entry.issue.full_name for entry in changes if entry.change == change]:
            findings.warn(Where("--reissue"), f"reissue.{change}", count=len(names), names=some_of(names))
