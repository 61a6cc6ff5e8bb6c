"""Rosters, as instructors type them and as Moodle and Canvas export them."""

import openpyxl
import pytest

from reportgen.faults import Findings
from reportgen.read.roster import read_roster


def roster(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "class.csv"
    path.write_bytes(text.encode(encoding))
    findings = Findings()
    students = read_roster(path, findings)
    return students, [(str(fault.where), fault.message.key) for fault in findings.errors]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("ID,Name\n00731,Student A\n", ("00731", "Student A")),
        ('Class 2\n\nname ;id:\nStudent A;"=""007"""\n', ("007", "Student A")),
        ("First name,Last name,ID number,Email address\nStudent,A,12,a@example.org", ("12", "Student A")),
        ("Křestní jméno,Příjmení,E-mailová adresa\nStudent,Á,a@example.org", ("a@example.org", "Student Á")),
        ("Meno;Priezvisko;Osobné číslo\nŠtudent;A;5", ("5", "Študent A")),
        ("Celé meno,Číslo ID,Emailová adresa\nŠtudent A,00731,a@example.org", ("00731", "Študent A")),
        ("Identifier,Full name,Status\nParticipant 88,Student A,Submitted", ("88", "Student A")),
    ],
)
def test_headers(tmp_path, text, expected):
    students, errors = roster(tmp_path, text)
    assert ([(student.id, student.name) for student in students], errors) == ([expected], [])


def test_canvas_gradebook(tmp_path):
    students, errors = roster(
        tmp_path,
        "Student,ID,SIS User ID,SIS Login ID,Section,HW 1 (55)\n,,,,,Manual Posting\n"
        '    Points Possible,,,,,10\n"A, Student",4101,00731,sa,Monday,\n"Student, Test",4999,,9f3c,,\n',
        "utf-8-sig",
    )
    assert not errors
    assert [(s.id, s.name, s.lms_id, s.sis_id, s.login) for s in students] == [
        ("4101", "Student A", "4101", "00731", "sa")
    ]


def test_students_sheet_keeps_the_zeros_of_a_format(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Problem", "p"])
    sheet = book.create_sheet("Students")
    for row in (["ID", "Name"], [731, "Student A"], [20260001234, "Student B"]):
        sheet.append(row)
    sheet["A2"].number_format = "00000"
    book.save(tmp_path / "book.xlsx")
    students = read_roster(tmp_path / "book.xlsx", Findings())
    assert [student.id for student in students] == ["00731", "20260001234"]


def test_a_row_without_a_name_is_pointed_out(tmp_path):
    (path := tmp_path / "class.csv").write_text("ID,Name\n1,Student A\nTotal", encoding="utf-8")
    read_roster(path, findings := Findings())
    assert [(str(fault.where), fault.message.key) for fault in findings.warnings] == [
        ("class!A3", "roster.no_name")
    ]


def test_all_faults_are_reported(tmp_path):
    students, errors = roster(tmp_path, "ID,Name\nab,Student A\nAB,Student B\n,Student C\n1.2E+11,Student D")
    assert [student.id for student in students] == ["ab"]
    assert errors == [
        ("class!A3", "roster.same_id"),
        ("class!A4", "roster.no_id"),
        ("class!A5", "roster.rounded_id"),
    ]
    assert roster(tmp_path, "1,Student A")[1] == [("class", "roster.no_header")]
    assert roster(tmp_path, "ID,Name")[1] == [("class", "roster.empty")]
