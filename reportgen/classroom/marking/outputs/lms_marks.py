"""The marks as the gradebooks of Moodle and Canvas import them.

A student without a mark has no row, since in both an empty cell erases the grade that is there.
"""

import re
from collections.abc import Iterator, Mapping

from reportgen.classroom.accounts import Account
from reportgen.classroom.marking.current_marks import Marking, Standing
from reportgen.classroom.sheets import some_of
from reportgen.faults import Findings, Where

MOODLE_MARKS, CANVAS_MARKS = "marks-moodle.csv", "marks-canvas.csv"
_MOODLE_FIELDS = {"email": "Email address", "login": "Username", "number": "ID number"}  # the surest first


class LmsMarks:
    def __init__(self, marking: Marking, accounts: Mapping[str, Account], title: str) -> None:
        self.title = " ".join(title.split())
        self.maximum = marking.key.maximum
        self.accounts = accounts
        self.marked = [student for student in marking.students.values() if student.points is not None]
        self.field = max(_MOODLE_FIELDS, key=self._covered)

    def _account(self, student: Standing) -> Account:
        return self.accounts.get(student.issue.id) or Account(number=student.issue.id)

    def _identifier(self, student: Standing, field: str) -> str:
        """The student's value in this field, or "" if it is "0".

        Moodle takes "0" for empty, and gives the grade of such a row to the student of the row above.
        """
        identifier: str = getattr(self._account(student), field)
        return "" if identifier == "0" else identifier

    def _covered(self, field: str) -> int:
        return sum(bool(self._identifier(student, field)) for student in self.marked)

    def moodle(self) -> Iterator[list[str]]:
        """The rows for Moodle. The first column is headed by what to choose under "Map to"."""
        yield [_MOODLE_FIELDS[self.field], "Full name", self.title]
        for student in self.marked:
            if identifier := self._identifier(student, self.field):
                # PHP reads a backslash as an escape.
                yield [identifier, student.issue.name.replace("\\", "/"), _number(student.points)]

    def canvas(self) -> Iterator[list[str]]:
        """The rows for Canvas, which tries the columns from ID on. ID takes only its own numbers."""
        yield ["Student", "ID", "SIS User ID", "SIS Login ID", "Section", _canvas_title(self.title)]
        yield ["Points Possible", "", "", "", "", _number(self.maximum)]
        for student in self.marked:
            account, name = self._account(student), student.issue.name or student.issue.id
            login = account.login or account.email
            yield [name, account.canvas_id, account.number, login, "", _number(student.points)]

    def warn(self, findings: Findings) -> None:
        """Warns of students whom the LMS will not find, if the roster came from one."""
        if not self.accounts:
            return
        is_canvas = any(account.canvas_id for account in self.accounts.values())
        left_out = [s.issue.full_name for s in self.marked if not self._identifier(s, self.field)]
        if left_out and not is_canvas:
            findings.warn(Where(MOODLE_MARKS), "lms.left_out", count=len(left_out), names=some_of(left_out))
        if others := [s.issue.full_name for s in self.marked if abs(s.maximum - self.maximum) > 1e-6]:
            where = Where(CANVAS_MARKS if is_canvas else MOODLE_MARKS)
            findings.warn(where, "lms.other_maximum", count=len(others), names=some_of(others))


def _number(points: float | None) -> str:
    return f"{points:.5f}".rstrip("0").rstrip(".")


def _canvas_title(title: str) -> str:
    """The title in a form that Canvas keeps.

    Canvas takes a last "(2)" for an assignment's id, and drops a column named like one of its totals.
    """
    title = re.sub(r"\((\d+)\)$", r"[\1]", title)
    return re.sub(r"(?:Current|Final|Override) (?:Score|Points|Grade)", lambda m: m[0].capitalize(), title)
