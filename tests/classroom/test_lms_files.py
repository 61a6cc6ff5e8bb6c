"""Marks and handouts, read back as Moodle and Canvas would read them."""

import pytest
from typer.testing import CliRunner

from reportgen import api
from reportgen.app.cli import app
from reportgen.classroom.accounts import matched
from reportgen.classroom.key import Issue
from reportgen.faults import Where
from reportgen.model.student import Student
from tests.support.classroom import fill, issue, messages, numbers
from tests.support.gradebooks import canvas_grades, moodle_feedback, moodle_grades

BOOK = """
Title | Final Grade quiz (2)
Language | cs
Problem | p
Given | m | 20..60 | kg
Find | F | | kg | | 1.5
| G | | kg | | 2
Equation | F = 3*m
| G = 10*m
"""
WORKSHEET = """Identifier,Full name,ID number,Email address,Status,Grade
Participant 501,~Student_1 Žák,s1,one@example.org,No submission,
Participant 502,Student s2,,two@example.org,No submission,
Participant 503,Student s3,s3,three@example.org,No submission,
"""
MOODLE_USERS = [{"Email address": f"{name}@example.org"} for name in ("one", "two", "three")]
GRADEBOOK = """Student,ID,SIS User ID,SIS Login ID,Section
    Points Possible,,,,
"One, Student",71,s1,one,A
"Two, Student",72,,two,A
"""


def written(folder, text):
    (path := folder / "list.csv").write_text(text, encoding="utf-8")
    return path


def mark(folder, right, half):
    sheets = []
    for student, factor in ((right, 10), (half, 7)):
        mass = numbers(folder)[student]["m"]
        cells = {"F": 3 * mass, "G": factor * mass}
        sheets.append(fill(folder / f"set/handout/{student}.xlsx", folder / f"back/{student}.xlsx", cells))
    return api.mark(folder / "set", sheets, language="en")


def assert_each_gets_their_own(folder, students):
    assert moodle_feedback(folder / "set/private/handouts-moodle.zip") == {
        number: {path.name: path.read_bytes() for path in folder.glob(f"set/handout/{student}.*")}
        for number, student in students.items()
    }


def test_a_set_from_moodles_worksheet_goes_back_to_moodle(tmp_path):
    made = issue(tmp_path, BOOK, students=written(tmp_path, WORKSHEET))
    assert (made.errors, made.warnings) == ((), ())
    students = {501: "s1", 502: "two@example.org", 503: "s3"}
    assert_each_gets_their_own(tmp_path, students)
    assert not mark(tmp_path, "s1", "two@example.org").warnings
    marks = tmp_path / "set/private/marks-moodle.csv"
    assert moodle_grades(marks, MOODLE_USERS) == {0: 3.5, 1: 1.5}

    late = issue(tmp_path, BOOK, students=dict.fromkeys(students.values(), "A") | {"s4": "Student s4"})
    assert "Student s4 (s4)" in messages(late.warnings)
    assert_each_gets_their_own(tmp_path, students)
    assert "Student s4 (s4)" in messages(api.settle(tmp_path / "set", "s4", points=1).warnings)
    assert moodle_grades(marks, MOODLE_USERS) == {0: 3.5, 1: 1.5}


def test_a_set_from_canvas_goes_back_to_canvas(tmp_path):
    assert issue(tmp_path, BOOK, students=written(tmp_path, GRADEBOOK)).ok
    assert not mark(tmp_path, "72", "71").warnings
    read = canvas_grades(tmp_path / "set/private/marks-canvas.csv", [{"ID": "71"}, {"ID": "72"}])
    assert read == ("Final grade quiz [2]", 3.5, {0: 1.5, 1: 3.5})
    assert not (tmp_path / "set/private/handouts-moodle.zip").exists()


def test_a_set_from_ones_own_roster_goes_by_its_ids_until_it_is_linked(tmp_path):
    assert issue(tmp_path, BOOK, ["s2", "s3", "71"]).ok
    assert not mark(tmp_path, "71", "s2").warnings
    private = tmp_path / "set/private"
    users = [
        {"ID": "71"},
        {"ID number": "71", "SIS User ID": "71"},
        {"ID number": "s2", "Student": "Student s2"},
    ]
    assert moodle_grades(private / "marks-moodle.csv", users) == {1: 3.5, 2: 1.5}
    assert canvas_grades(private / "marks-canvas.csv", users)[2] == {1: 3.5, 2: 1.5}

    stranger = api.link(tmp_path / "set", written(tmp_path, GRADEBOOK), language="en")
    assert "None of the set's students" in messages(stranger.errors)
    worksheet = written(tmp_path, WORKSHEET.replace("~Student_1 Žák,s1", "Student 71,71"))
    done = CliRunner().invoke(app, ["link", str(tmp_path / "set"), str(worksheet)])
    assert done.exit_code == 0 and "handouts-moodle.zip" in done.output
    assert_each_gets_their_own(tmp_path, {501: "71", 502: "s2", 503: "s3"})
    assert moodle_grades(private / "marks-moodle.csv", MOODLE_USERS) == {0: 3.5, 1: 1.5}


@pytest.mark.parametrize(
    ("own", "listed", "found"),
    [
        ({"1": "Žák První"}, {"9": "Prvni, Zak"}, {"1": "9"}),
        ({"1": "Student One"}, {"1": "Bc. Student One"}, {"1": "1"}),
        ({"1": "Student One"}, {"1": "Student Two", "2": "Student One"}, {"1": "2"}),
        ({"1": "Student One"}, {"8": "Student One", "9": "Student One"}, {}),
        ({"1": "Student One", "2": "Student One"}, {"9": "Student One"}, {}),
        (
            {"1": "Student One", "2": "Student One"},
            {"2": "Student One", "1": "Student One"},
            {"1": "1", "2": "2"},
        ),
    ],
)
def test_students_are_linked_only_where_it_is_certain(own, listed, found):
    issues = [Issue(student, name, student, "", ()) for student, name in own.items()]
    rows = [Student(student, name, Where("list")) for student, name in listed.items()]
    assert {student: account.number for student, account in matched(issues, {}, rows).items()} == found
