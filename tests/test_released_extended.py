"""A class set of commit 0d2fad5, half way through its marking. Its files in `released/` are never rewritten.

That release took the deflection under a couple wrongly, so its key has w_B = 0. Both students who handed in a
sheet have the right w_B, and all else right but the second student's J. The lecturer has given that half a
point in marks.xlsx, and the third student 2 points for work on paper.
"""

import json
import shutil

import openpyxl
import pytest

import reportgen
from tests.support.books import ROOT, pdf_text
from tests.support.classroom import messages, numbers, read_key, snapshot
from tests.support.gradebooks import moodle_feedback
from tests.test_released import draws

RELEASED = ROOT / "tests/released/format-1-extended"
BOOK, ROSTER = RELEASED / "class.xlsx", RELEASED / "worksheet.csv"


@pytest.fixture
def issued(tmp_path):
    shutil.copytree(RELEASED / "private", tmp_path / "set/private")
    return tmp_path / "set"


def released_key():
    return json.loads((RELEASED / "private/key.json").read_text(encoding="utf-8"))


def points(result):
    return {student.id: student.points for student in result.students}


def test_marks_and_edits_open_whole_with_a_warning_of_the_corrected_beam(issued):
    result = reportgen.mark(issued)
    assert result.ok
    assert points(result) == {"s1": 5, "s2": 4.5, "s3": 2}
    assert "Right table, wrong column." in [answer.comment for answer in result.answers]
    (warning,) = (warning for warning in result.warnings if warning.where == "key.json")
    assert "problem beam " in warning.message and "reportgen variants" in warning.message


def test_variants_names_the_problem_and_the_students_and_changes_nothing(issued):
    before = snapshot(issued)
    (error,) = reportgen.variants(BOOK, issued, students=ROSTER, jobs=1).errors
    for word in ("beam", "Student One", "Student Two", "Student Three", "--reissue"):
        assert word in error.message
    assert before.items() <= snapshot(issued).items()


def test_after_a_reissue_the_same_sheets_are_marked_against_the_right_values(issued):
    made = reportgen.variants(BOOK, issued, students=ROSTER, jobs=1, reissue=True)
    assert made.ok
    assert {student.change for student in made.affected} == {"answers"}
    key = read_key(issued.parent)
    assert key["version"] == reportgen.__version__
    assert draws(key) == draws(released_key())
    for student, given in numbers(issued.parent, problem=2).items():
        expected = given["K"] * given["a"] * (4 - given["a"] / 2) / 8400 * 1000
        assert numbers(issued.parent, "answers", 2)[student]["w_B"] == pytest.approx(expected)
    result = reportgen.mark(issued)
    assert points(result) == {"s1": 6, "s2": 5.5, "s3": 2}
    assert "corrected since" not in messages(result.warnings)
    assert "Right table, wrong column." in [answer.comment for answer in result.answers]


def test_the_moodle_identifiers_open_without_the_roster(issued):
    assert reportgen.variants(BOOK, issued, jobs=1, reissue=True).ok
    (archive,) = issued.rglob("handouts-moodle.zip")
    assert moodle_feedback(archive).keys() == {101, 102, 103}


def test_a_set_whose_answers_are_confirmed_stops_warning(issued):
    """Here the key is mended by hand, so that only its version gives cause for doubt."""
    key = released_key()
    for student in key["students"]:
        beam = student["problems"][2]
        given = {entry["symbol"]: entry["value"] for entry in beam["given"]}
        beam["answers"][1]["value"] = given["K"] * given["a"] * (4 - given["a"] / 2) / 8.4
    (issued / "private/key.json").write_text(json.dumps(key), encoding="utf-8")
    assert "corrected since" in messages(reportgen.mark(issued).warnings)
    assert reportgen.variants(BOOK, issued, students=ROSTER, jobs=1).ok
    result = reportgen.mark(issued)
    assert "corrected since" not in messages(result.warnings)
    assert points(result)["s1"] == 6


def test_the_same_workbook_seed_and_roster_draw_the_same_variants(tmp_path):
    templates = RELEASED / "templates"
    assert reportgen.variants(BOOK, tmp_path / "set", students=ROSTER, jobs=1, templates=templates).ok
    assert draws(read_key(tmp_path)) == draws(released_key())
    assert "A cantilever with a couple" in pdf_text(tmp_path / "set/handout/s1.pdf")


@pytest.mark.slow
def test_a_copy_of_the_released_templates_lays_out_every_output(tmp_path):
    templates = RELEASED / "templates"
    built = reportgen.build(BOOK, tmp_path, formats=["pdf", "xlsx", "html", "docx"], templates=templates)
    assert built.ok and len(built.files) == 4
    assert "A rolled section" in pdf_text(built.files[0])
    assert openpyxl.load_workbook(built.files[1]).sheetnames[1:] == ["cart", "section", "beam"]
    for lms, name in (("moodle", "bank.xml"), ("qti", "bank.zip")):
        assert reportgen.export(BOOK, tmp_path / name, to=lms, count=1, templates=templates).ok


@pytest.mark.parametrize(
    ("name", "path", "value"),
    [
        ("key.json", ("students", 0, "problems", 0, "answers", 0, "value"), "3,5"),
        ("key.json", ("students", 1, "id"), 2),
        ("key.json", ("problems", 0, "questions", 0, "points"), None),
        ("marking.json", ("counted", "s1", "answers"), "none"),
        ("marking.json", ("notes",), {}),
    ],
)
def test_a_field_of_the_wrong_type_is_named(issued, name, path, value):
    file = issued / "private" / name
    data = holder = json.loads(file.read_text(encoding="utf-8"))
    for step in path[:-1]:
        holder = holder[step]
    assert path[-1] in holder
    holder[path[-1]] = value
    file.write_text(json.dumps(data), encoding="utf-8")
    before = snapshot(issued)
    (error,) = reportgen.mark(issued).errors
    assert error.where == name and "/".join(map(str, path)) in error.message
    assert before.items() <= snapshot(issued).items()
