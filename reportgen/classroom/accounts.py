"""`accounts.json`: how Moodle or Canvas knows each student, as far as the rosters have told."""

import json
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen.classroom.key import Issue
from reportgen.classroom.storage import replace_file
from reportgen.classroom.stored_json import load
from reportgen.model.student import Student
from reportgen.read.keywords import folded


@dataclass(frozen=True)
class Account:
    number: str = ""  # Moodle's ID number, or Canvas's SIS User ID
    email: str = ""
    login: str = ""
    canvas_id: str = ""
    participant: str = ""  # Moodle's number for the student in one assignment


def accounts_of(students: Iterable[Student]) -> dict[str, Account]:
    """The accounts of the students of whom the roster tells more than an id and a name."""
    return {s.id: account_of(s) for s in students if s.email or s.login or s.sis_id or s.lms_id}


def account_of(student: Student) -> Account:
    if student.is_from_canvas:
        return Account(student.sis_id, student.email, student.login, canvas_id=student.lms_id)
    # A roster with no ID of its own falls back on another column, which is then no ID number.
    number = "" if student.id in (student.email, student.login, student.lms_id) else student.id
    participant = student.lms_id if student.lms_id.isdecimal() else ""
    return Account(number, student.email, student.login, participant=participant)


def read_accounts(private: Path) -> dict[str, Account]:
    return load(private / "accounts.json", dict[str, Account], damaged="lms.damaged") or {}


def update_accounts(private: Path, new: Mapping[str, Account]) -> dict[str, Account]:
    """Stores the new details, keeps those that the roster leaves out, and returns all accounts."""
    before = read_accounts(private)
    accounts = dict(before)
    for student, account in new.items():
        told = {field: value for field, value in vars(account).items() if value}
        accounts[student] = Account(**vars(before.get(student, Account())) | told)
    if accounts != before:
        replace_file(private / "accounts.json", json.dumps(accounts, default=vars, indent=1).encode("ascii"))
    return accounts


def matched(
    issues: Sequence[Issue], known: Mapping[str, Account], listed: Sequence[Student]
) -> dict[str, Account]:
    """The account of each student who is found in an LMS's list, by an identifier or a unique name."""
    by_identifier: dict[str, set[Student]] = defaultdict(set)
    for row in listed:
        for identifier in filter(None, (row.id, row.email, row.login, row.sis_id)):
            by_identifier[identifier.casefold()].add(row)
    found: dict[str, Student] = {}
    for issue in issues:
        account = known.get(issue.id, Account())
        identifiers = filter(None, (issue.id, account.number, account.email, account.login))
        rows = {row for identifier in identifiers for row in by_identifier.get(identifier.casefold(), ())}
        # Numbers of two systems can coincide, so the names must not rule it out.
        if len(rows := {row for row in rows if _may_be_one(issue.name, row.name)}) == 1:
            found[issue.id] = rows.pop()
    own_names, their_names = defaultdict(list), defaultdict(list)
    for issue in issues:
        own_names[_words(issue.name)].append(issue.id)
    for row in listed:
        their_names[_words(row.name)].append(row)
    for name, ids in own_names.items():
        if name and len(ids) == len(their_names[name]) == 1:
            found.setdefault(ids[0], their_names[name][0])
    claims: dict[Student, list[str]] = defaultdict(list)
    for student, row in found.items():
        claims[row].append(student)
    return {ids[0]: account_of(row) for row, ids in claims.items() if len(ids) == 1}


def _words(name: str) -> frozenset[str]:
    return frozenset(folded(name).replace(",", " ").split())


def _may_be_one(name: str, other: str) -> bool:
    """Whether two names can be one person's. A title or a middle name may be in only one."""
    return _words(name) <= _words(other) or _words(other) <= _words(name)
