import csv
import io
import math
import zipfile

import openpyxl
import pytest
import xlsxwriter

from reportgen import api
from reportgen.classroom.marking import returns
from tests.support.classroom import HOIST, fill, hoist, issue, messages, numbers, table

FIXED = """
Problem | p
Given | L | 1 | m
| n_1 | 600 | rpm
| T_1 | 20 | °C
Find | x | | m
| u | | m
| z | | m
| w | | m | | 1 | 5 mm
| omega | | rad/s
| n_2 | | rpm
| phi | | deg
| i
| T_2 | | °C
| F | | N
Given | m | 250 | kg
| g | 10.7 | m/s^2
Equation | x = L
| u = -2*L
| z = x - L
| w = 3*L
| omega = 2*pi*n_1
| n_2 = n_1/4
| phi = pi/6
| i = 4
| T_2 = T_1
| F = m*g
"""


def class_set(tmp_path_factory, text, ids):
    folder = tmp_path_factory.mktemp("class")
    assert not issue(folder, text, ids).errors
    return folder


@pytest.fixture(scope="module")
def fixed(tmp_path_factory):
    return class_set(tmp_path_factory, FIXED, ["s1"])


@pytest.fixture(scope="module")
def hoists(tmp_path_factory):
    return class_set(tmp_path_factory, HOIST, ["s1", "s2", "s3"])


def sheet(folder, student="s1"):
    return folder / f"set/handout/{student}.xlsx"


def marked(folder, target, cells):
    """The result, and the row of marks.xlsx for each symbol."""
    result = api.mark(folder / "set", fill(sheet(folder), target / "any name.xlsx", cells), fresh=True)
    return result, {row["Symbol"]: row for row in table(folder / "set/private/marks.xlsx", "Answers")}


def right(folder, student):
    return hoist(**numbers(folder)[student])


def points(result):
    return {student.id: student.points for student in result.students}


@pytest.mark.slow
@pytest.mark.parametrize(
    "cells",
    [
        {"x": 1.01, "u": -2.02, "z": 0.01, "w": 3.005, "omega": 62.83, "n_2": 150, "phi": 30, "i": 4},
        {"x": 0.99, "u": -1.98, "z": 0, "w": 2.995, "T_2": 20, "F": "2,675"},
        {"x": "1010 mm", "u": "−2,0", "omega": "600 rpm", "n_2": "15.71 rad/s", "phi": "0.5236 rad"},
        {"x": (100, "cm"), "n_2": "2.5 1/s", "phi": "30°", "i": "400 %", "T_2": "68 °F", "F": "2,675 kN"},
        {"x": "x = 1 m", "w": "6/2", "T_2": "293.15 K", "F": "601.4 lb", "omega": "20*pi"},
    ],
)
def test_right_answers_in_any_form(fixed, tmp_path, cells):
    _, rows = marked(fixed, tmp_path, cells)
    assert {symbol for symbol, row in rows.items() if row["Points"]} == set(cells)


@pytest.mark.parametrize(
    "cases",
    [
        {"x": (1.0101, "Wrong."), "u": (-1.979, "Wrong."), "z": (0.5, "Wrong."), "w": (3.006, "Wrong.")},
        {
            "u": (2, "sign"),
            "F": (2.675, "1000 times too small"),
            "omega": (600, "rpm"),
            "i": (0.25, "inverted"),
        },
        {"phi": (0.5236, "radians"), "n_2": (15.71, "rpm"), "x": (10, "10 times too large")},
        {"omega": (10, "2π"), "n_2": (2.5, "60"), "T_2": (293.15, "absolute")},
    ],
)
def test_wrong_answers_and_their_slips(fixed, tmp_path, cases):
    result, rows = marked(fixed, tmp_path, {symbol: typed for symbol, (typed, _) in cases.items()})
    assert points(result) == {"s1": 0}
    for symbol, (_, comment) in cases.items():
        assert comment in rows[symbol]["Comment"]


def test_what_cannot_be_read_goes_to_review(fixed, tmp_path):
    cells = {"x": "1 kg", "u": "-2; 2", "w": "about three", "i": "=2+2", "F": "1,500", "z": ("0 mm", "cm")}
    result, rows = marked(fixed, tmp_path, cells)
    assert points(result) == {"s1": 0}
    for symbol in cells:
        assert f"Problem p, {symbol} (points given: 0)" in messages(result.review)
    assert rows["i"]["Answer"] == "=2+2"


def test_a_formula_counts_by_its_stored_value(fixed, tmp_path):
    with xlsxwriter.Workbook(tmp_path / "own.xlsx") as book:
        page = book.add_worksheet()
        for at, row in enumerate(openpyxl.load_workbook(sheet(fixed)).active.iter_rows(values_only=True)):
            page.write_row(at + 2, 1, row)
            if row[1] == "i":
                page.write_formula(at + 2, 3, "=2+2", None, 4)
    assert points(api.mark(fixed / "set", tmp_path / "own.xlsx", fresh=True)) == {"s1": 1}


def test_follow_through(hoists, tmp_path):
    given, true = numbers(hoists)["s1"], right(hoists, "s1")
    a = 1.37 * true["a"]
    for tension in (given["m_2"] * (9.81 + a), given["m_1"] * (9.81 - a)):
        _, rows = marked(hoists, tmp_path, {"a": a, "T": tension, "v": a * given["t"]})
        assert sum(row["Comment"].startswith("Wrong") for row in rows.values()) == 1
        assert "your own wrong a" in rows["v"]["Comment"]
    for cells, earned in [
        ({"a": a, "T": true["T"], "v": a * given["t"]}, 2),
        ({"a": a, "v": 1.05 * a * given["t"]}, 0),
        ({"a": 0, "v": 0, "T": given["m_2"] * 9.81}, 0),
        ({"v": a * given["t"]}, 0),
        ({"a": true["a"], "v": a * given["t"]}, 2),
    ]:
        assert points(marked(hoists, tmp_path, cells)[0])["s1"] == earned


def test_follow_through_passes_unasked_steps_roots_and_numerical_solutions(tmp_path):
    text = """
    Problem | p
    Given | k | 3
    Find | y
    | r
    | s
    Equation | y = 2*k
    | h = y + 1
    | r^2 = h
    | s*exp(s) = h
    Require | r < 0
    """
    issue(tmp_path, text, ["s1"])
    y = 2 * math.exp(2) - 1
    result, rows = marked(tmp_path, tmp_path, {"y": y, "r": -math.sqrt(y + 1), "s": 2})
    assert (points(result), rows["y"]["Points"]) == ({"s1": 2}, 0)
    assert points(marked(tmp_path, tmp_path, {"y": y, "r": math.sqrt(y + 1)})[0]) == {"s1": 0}


def test_an_answer_in_letters_is_compared_as_a_formula(tmp_path):
    issue(tmp_path, "Problem | p\nGiven | b\n| c\nFind | y\nEquation | y/b = b + c", ["s1"])
    assert points(marked(tmp_path, tmp_path, {"y": "c*b + b^2"})[0]) == {"s1": 1}
    for typed in ("y", "b + c"):
        result, _ = marked(tmp_path, tmp_path, {"y": typed})
        assert points(result) == {"s1": 0}
        assert "could not be shown" in messages(result.review)


def test_edited_givens_do_not_count(hoists, tmp_path):
    given = {"m_1": 30, "m_2": 7, "t": 7, "g": 9.81}
    result, rows = marked(hoists, tmp_path, given | hoist(**given))
    assert not any(row["Points"] for row in rows.values())
    assert "changed the given m_1" in messages(result.review)


def test_copying_is_flagged_for_the_instructor_only(hoists, tmp_path):
    result, _ = marked(hoists, tmp_path, {name: float(f"{v:.4g}") for name, v in right(hoists, "s3").items()})
    assert "match the variant of another student: s3" in messages(result.review)
    copy = openpyxl.load_workbook(hoists / "set/private/feedback/any name.xlsx").active
    texts = " ".join(str(value) for row in copy.iter_rows(values_only=True) for value in row)
    assert "Wrong" in texts
    assert "s3" not in texts
    assert "another" not in messages(marked(hoists, tmp_path, right(hoists, "s1"))[0].review)


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def solved(folder, tmp_path, student, **changes):
    return fill(
        sheet(folder, student), tmp_path / "draft.xlsx", right(folder, student) | changes
    ).read_bytes()


def test_lms_zips_come_back_under_their_own_names(hoists, tmp_path):
    names = [
        "Student s1_501_assignsubmission_file/homework.xlsx",
        "s2student_LATE_77_9001_homework.xlsx",
        "Student s3_503_assignsubmission_file_homework.xlsx",
    ]
    members = {
        names[0]: solved(hoists, tmp_path, "s1"),
        names[1]: solved(hoists, tmp_path, "s2", a=77),
        names[2]: solved(hoists, tmp_path, "s3"),
        "__MACOSX/._homework.xlsx": b"",
    }
    result = api.mark(hoists / "set", [zipped(tmp_path / "all.zip", members)], fresh=True)
    assert (points(result), result.review) == ({"s1": 4, "s2": 2, "s3": 4}, ())
    private = hoists / "set/private"
    with zipfile.ZipFile(private / "feedback.zip") as archive:
        assert sorted(archive.namelist()) == sorted(names)
    assert all((private / "feedback" / name).is_file() for name in names)
    rows = list(csv.reader(io.StringIO((private / "marks.csv").read_text(encoding="utf-8-sig"))))
    assert rows[:3] == [
        ["id", "name", "points", "max"],
        ["s1", "Student s1", "4", "4"],
        ["s2", "Student s2", "2", "4"],
    ]
    assert [row["Success rate"] for row in table(private / "marks.xlsx", "Questions")] == pytest.approx(
        [2 / 3, 1, 1]
    )
    assert [row["Points"] for row in table(private / "marks.xlsx", "Marks")] == [4, 2, 4]
    assert not list(private.glob("*kept*"))


def test_bad_returns_are_listed_and_never_scored(hoists, tmp_path, monkeypatch):
    monkeypatch.setattr(returns, "LARGEST_FILE", 1 << 20)
    own = zipped(tmp_path / "own.zip", {"work.dat": solved(hoists, tmp_path, "s1")})
    members = {
        "../../../escape.zip": own.read_bytes(),
        "a.xlsx": solved(hoists, tmp_path, "s2"),
        "b.xlsx": solved(hoists, tmp_path, "s2", a=77),
        "renamed.xlsx": solved(hoists, tmp_path, "s1", Student="s3"),
        "foreign.xlsx": solved(hoists, tmp_path, "s3", **{"Sheet code": "BBBB-BBBB"}),
        "Student s3_9_assignsubmission_file/x.xlsx": solved(hoists, tmp_path, "s1"),
        "cut.xlsx": solved(hoists, tmp_path, "s3")[:900],
        "book.xlsx": (hoists / "book.xlsx").read_bytes(),
        "huge.xlsx": bytes(2 << 20),
    }
    result = api.mark(hoists / "set", [zipped(tmp_path / "all.zip", members)], fresh=True)
    assert result.ok
    assert points(result) == {"s1": 4, "s2": None, "s3": None}
    said = {notice.where.rpartition("/")[2]: notice.message for notice in result.review}
    for where, complaint in {
        "s2": "Duplicate",
        "s3": "Missing",
        "renamed.xlsx": "bears the id s3",
        "foreign.xlsx": "not in this set",
        "x.xlsx": "Student s3 handed it in",
        "cut.xlsx": "Not marked",
        "book.xlsx": "not an answer sheet",
        "huge.xlsx": "larger than 1 MB",
    }.items():
        assert complaint in said[where]
    assert (hoists / "set/private/feedback/work.xlsx").is_file()
    assert "s2,Student s2,,4" in (hoists / "set/private/marks.csv").read_text(encoding="utf-8-sig")


def test_a_sheet_from_before_a_redraw_is_marked_against_its_own_numbers(tmp_path):
    listed = tmp_path / "students.csv"
    listed.write_text("ID,Name\ns1,=1+1\n", encoding="utf-8")
    issue(tmp_path, HOIST, students=listed)
    old = fill(sheet(tmp_path), tmp_path / "old.xlsx", right(tmp_path, "s1"))
    issue(tmp_path, HOIST, students=listed, redraw="s1")
    marks = tmp_path / "set/private/marks.csv"
    marks.write_text("my own")
    result = api.mark(tmp_path / "set", old)
    assert points(result) == {"s1": 4}
    assert "before a redraw" in messages(result.review)
    assert "s1,'=1+1,4,4" in marks.read_text(encoding="utf-8-sig")
    assert marks.with_stem("marks (kept 1)").read_text() == "my own"
