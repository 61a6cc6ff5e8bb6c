"""The students of a class: a `Students` sheet, a list of one's own, or an export from Moodle or Canvas."""

import re
from collections.abc import Mapping
from pathlib import Path

from reportgen.faults import Findings, Where, refuse
from reportgen.model.student import Student
from reportgen.read import limits
from reportgen.read.files import read_sheets
from reportgen.read.grid import Cell, Row, Sheet
from reportgen.read.keywords import ROSTER_HEADINGS, is_roster, squeezed

MAX_STUDENTS = limits.STUDENTS

_IDENTIFYING = ("id", "login", "email", "participant")


def read_roster(path: Path, findings: Findings) -> tuple[Student, ...]:
    """The students in the roster's order. Faults go to `findings`, and the sound rows are still returned."""
    with findings.at(Where(path.name)):
        sheets = read_sheets(path)
        named = [sheet for sheet in sheets if is_roster(sheet.name)]
        for sheet in named or sheets:
            for position, row in enumerate(sheet.rows):
                if columns := _columns(row):
                    return _students(sheet, position + 1, columns, _is_canvas(row, columns), findings)
        if named or len(sheets) == 1:
            raise refuse("roster.no_header", Where((named or sheets)[0].name))
        raise refuse("roster.no_sheet", path=path.name)
    return ()


_SPELLINGS = {role: [squeezed(word) for word in words.split(",")] for role, words in ROSTER_HEADINGS.items()}


def _columns(row: Row) -> dict[str, int]:
    """What each column holds, if this is the header row."""
    found = {squeezed(str(cell.content)): column for column, cell in reversed(list(row.cells.items()))}
    columns = {
        role: next(found[word] for word in words if word in found)
        for role, words in _SPELLINGS.items()
        if not found.keys().isdisjoint(words)
    }
    has_name = not columns.keys().isdisjoint(("name", "last"))
    return columns if has_name and not columns.keys().isdisjoint(_IDENTIFYING) else {}


def _is_canvas(header: Row, columns: Mapping[str, int]) -> bool:
    """Whether the header is that of a Canvas export."""
    headings = {squeezed(str(cell.content)) for cell in header.cells.values()}
    if "sis_id" in columns or squeezed("SIS Login ID") in headings:
        return "id" in columns
    return "group" in columns and "login" in columns and "last" not in columns


def _students(
    sheet: Sheet, start: int, columns: Mapping[str, int], is_canvas: bool, findings: Findings
) -> tuple[Student, ...]:
    """The students in the rows from `start` on. Reports an id that occurs twice."""
    students: dict[str, Student] = {}
    errors = len(findings.errors)
    for row in sheet.rows[start:]:
        if row.is_comment or _columns(row):
            continue
        with findings.at(row.where):
            if student := _student(row, columns, is_canvas):
                first = students.setdefault(student.id.casefold(), student)
                if first is not student:
                    raise refuse("roster.same_id", student.where, id=student.id, first=str(first.where))
                if not student.name:
                    findings.warn(student.where, "roster.no_name", id=student.id)
        if len(students) > MAX_STUDENTS:
            raise refuse("roster.too_many", Where(sheet.name), limit=MAX_STUDENTS)
    if not students and len(findings.errors) == errors:
        raise refuse("roster.empty", Where(sheet.name))
    return tuple(students.values())


def _student(row: Row, columns: Mapping[str, int], is_canvas: bool) -> Student | None:
    """The row's student, or None for a row of Canvas that is no student."""
    cells = {role: row.cells[column] for role, column in columns.items() if column in row.cells}
    texts = dict.fromkeys(ROSTER_HEADINGS, "") | {role: _text(cell, role) for role, cell in cells.items()}
    name = _name(texts, columns)
    if is_canvas:
        # Canvas adds rows for its posting policy and its points, and a student of its own.
        if not texts["id"] or name in ("Student, Test", "Test Student"):
            return None
        if not columns.keys() >= {"first", "last"}:
            family, _, given = name.partition(", ")
            name = f"{given} {family}".strip()
    participant = "".join(re.findall(r"\d+$", texts["participant"]))
    texts["participant"] = participant or texts["participant"]
    role = next((role for role in _IDENTIFYING if texts[role]), None)
    if role is None:
        if not name:
            return None
        column = next(columns[role] for role in _IDENTIFYING if role in columns)
        raise refuse("roster.no_id", row.where.at(column), name=name)
    return Student(
        texts[role],
        name,
        cells[role].where,
        texts["email"],
        texts["login"],
        texts["sis_id"],
        texts["id"] if is_canvas else participant,
        texts["group"],
        is_canvas,
    )


def _name(texts: Mapping[str, str], columns: Mapping[str, int]) -> str:
    """The student's name: from its two columns if the roster has both, and else from the full name's."""
    if "last" not in columns:
        return texts["name"]
    joined = f"{texts['first']} {texts['last']}".strip()
    return joined if "first" in columns else texts["name"] or joined


def _text(cell: Cell, role: str) -> str:
    """The text of a roster's cell. Refuses one that is too long, and an id that Excel has rounded."""
    if role == "group" and not isinstance(cell.content, str | float):
        return ""
    text = " ".join(cell.label().split())
    if len(text) > limits.NAME and role != "group":
        raise refuse("roster.too_long", cell.where, limit=limits.NAME)
    if role == "id" and re.fullmatch(r"\d([.,]\d+)?[eE]\+\d+", text):  # also any number past 15 digits
        raise refuse("roster.rounded_id", cell.where, id=text)
    return text
