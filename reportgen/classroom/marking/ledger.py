"""`marking.json`: what was returned, how it was scored, and what the lecturer decided.

Writing this one file is what changes a set's marks. The reports are made from it, and can be made again.
"""

import json
import zlib
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from reportgen.classroom.file_names import is_safe
from reportgen.classroom.marking.returns import Trail
from reportgen.classroom.stored_json import FORMAT, damaged_file, load


class Scored(NamedTuple):
    """One answer, as reportgen marked it."""

    problem: str
    symbol: str
    typed: str | float
    expected: str | float | None
    unit: str
    status: str
    points: float
    maximum: float
    note: str = ""  # packed, for the student
    doubt: str = ""  # packed, for the lecturer


@dataclass(frozen=True)
class Returned:
    """One answer sheet that came back."""

    digest: str  # of its bytes
    stored: str  # its name in `private/returned`
    file: str  # where it was found
    trails: tuple[Trail, ...]  # each gets a marked copy
    code: str
    stamp: str  # of all that its scores depend on
    answers: tuple[Scored, ...]
    remarks: tuple[str, ...]  # packed

    @property
    def points(self) -> float:
        return round(sum(answer.points for answer in self.answers), 9)

    @property
    def is_blank(self) -> bool:
        return all(answer.typed == "" for answer in self.answers)


class Note(NamedTuple):
    """Something for review that is about no counted sheet."""

    student: str
    where: str
    message: str  # packed
    owner: str = ""  # the student whose code is on a sheet that it holds back


class Decision(NamedTuple):
    """The lecturer's word on an item. It holds for as long as the student's answer is the same."""

    points: float | None  # None leaves them to reportgen
    comment: str
    basis: str


@dataclass
class Ledger:
    counted: dict[str, Returned] = field(default_factory=dict)  # by student, in the order of arrival
    replaced: dict[str, list[str]] = field(default_factory=dict)  # digests, by student
    disputed: dict[str, list[str]] = field(default_factory=dict)  # those that came together, and differ
    notes: list[Note] = field(default_factory=list)
    decisions: dict[str, Decision] = field(default_factory=dict)  # by item
    edition: str = ""  # tells the marks.xlsx that is made from this ledger from every other
    # The edits in one edition that are decisions already. They stay in the file while Excel has it open.
    taken_from: str = ""
    taken: dict[str, str] = field(default_factory=dict)


def answer_item(student: str, problem: str, symbol: str) -> str:
    """The id of one answer of a student. That of their total is the student's id alone."""
    return f"{student}/{problem}/{symbol}"


def basis_of(typed: Iterable[str | float]) -> str:
    """A short hash of these answers, in which blanks make no difference."""
    texts = (text if isinstance(text, str) else f"{text:.12g}" for text in typed if text != "")
    return f"{zlib.crc32('|'.join(texts).encode('utf-8', 'replace')):x}"


def ledger_path(private: Path) -> Path:
    return private / "marking.json"


def ledger_bytes(ledger: Ledger) -> bytes:
    return json.dumps({"format": FORMAT, **vars(ledger)}, default=vars).encode("ascii")


def read_ledger(private: Path) -> Ledger | None:
    """The set's ledger, or None if there is none."""
    path = ledger_path(private)
    ledger = load(path, Ledger, damaged="ledger.damaged", newer="ledger.newer")
    if ledger and not all(is_safe(sheet.stored) for sheet in ledger.counted.values()):
        raise damaged_file(path, "ledger.damaged")
    return ledger
