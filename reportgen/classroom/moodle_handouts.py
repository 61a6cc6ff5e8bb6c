"""The handouts as a zip for Moodle's upload of feedback files, which gives each student their own."""

import zipfile
from collections.abc import Mapping
from pathlib import Path
from typing import IO

from reportgen.classroom.accounts import Account
from reportgen.classroom.file_names import cleaned_name
from reportgen.classroom.key import Key
from reportgen.classroom.sheets import some_of
from reportgen.classroom.storage import store_unsealed
from reportgen.faults import Findings, Where

HANDOUTS = "handouts-moodle.zip"
_LONGEST_NAME = 60  # bytes


def write_moodle_handouts(
    folder: Path, key: Key, accounts: Mapping[str, Account], findings: Findings
) -> list[Path]:
    """Writes the zip, if a roster has told Moodle's participant numbers. Returns what was written."""
    numbers = {student: account.participant for student, account in accounts.items() if account.participant}
    if not numbers:
        return []
    if others := [issue.full_name for issue in key.students if issue.id not in numbers]:
        findings.warn(Where(HANDOUTS), "lms.no_participant", count=len(others), names=some_of(others))

    def write(output: IO[bytes]) -> None:
        with zipfile.ZipFile(output, "w") as archive:
            for issue in (issue for issue in key.students if issue.id in numbers):
                for name in (f"{issue.file}.pdf", f"{issue.file}.xlsx"):
                    member = zipfile.ZipInfo(_prefix(issue.name, numbers[issue.id]) + name)
                    archive.writestr(member, (folder / "handout" / name).read_bytes())

    path = folder / "private" / HANDOUTS
    return [path] if store_unsealed(path, write, findings) else []


def _prefix(name: str, participant: str) -> str:
    """The start of a file's name by which Moodle finds its student.

    Moodle takes the number from behind the first underscore, and skips a file that starts with . or ~.
    """
    plain = cleaned_name(name, _LONGEST_NAME).replace("_", " ").lstrip("~. ")
    return f"{plain or 'Participant'}_{participant}_assignsubmission_file_"
