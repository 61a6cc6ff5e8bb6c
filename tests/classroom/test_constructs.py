"""Cases, tables and fluids in a class set."""

import pytest

from reportgen import api
from reportgen.classroom.variants.fingerprint import fingerprint
from reportgen.pipeline import read_workbook
from tests.solve.test_cases import PIPE, velocity
from tests.support.books import pdf_text, write_book
from tests.support.classroom import fill, issue, numbers
from tests.support.importers import read_moodle

SHAFT = """
Problem | shaft
Given | a | 31..58 | mm
Table | Size | D | m_t
| - | mm | kg/m
| small | 35 | 7.5
| medium | 40 | 9.9
| large | 50 | 15.4
Find | d_min | | mm
| d | | mm
| q | | kg/m
Equation | d_min = a
| d = lookup(d_min; D; D)
| q = if(d > 45 mm; 2; 1)*interp(d; D; m_t)
"""
STUDENTS = [f"s{number}" for number in range(8)]


def points(folder, student, answers):
    sheet = min(folder.glob(f"set/**/{student}*.xlsx"), key=lambda path: "private" in path.parts)
    result = api.mark(folder / "set", fill(sheet, folder / "return.xlsx", answers), fresh=True)
    return next(each.points for each in result.students if each.id == student)


@pytest.mark.slow
def test_each_student_has_their_own_case_and_is_followed_through_in_it(tmp_path):
    text = PIPE.format("2..20").replace("Equation", "| Re\n| f\nEquation", 1)
    assert issue(tmp_path, "Problem | pipe" + text, STUDENTS).ok
    given, answers = numbers(tmp_path), numbers(tmp_path, "answers")
    for student in STUDENTS:
        assert answers[student]["v"] == pytest.approx(velocity(given[student]["dp"]))
    by_case = {answers[student]["Re"] < 2300: student for student in STUDENTS}
    assert len(by_case) == 2
    for is_laminar, student in by_case.items():
        v = answers[student]["v"] * (0.8 if is_laminar else 1.2)
        reynolds = v * 0.025 / 12e-6
        friction = 64 / reynolds if is_laminar else 0.316 / reynolds**0.25
        assert points(tmp_path, student, {"v": v, "Re": reynolds, "f": friction}) == 2


def test_a_table_is_handed_out_and_read_again_for_a_wrong_answer(tmp_path):
    assert issue(tmp_path, SHAFT, STUDENTS).ok
    given, answers = numbers(tmp_path), numbers(tmp_path, "answers")
    for student in STUDENTS:
        assert answers[student]["d"] == pytest.approx(
            min(d for d in (35, 40, 50) if d >= given[student]["a"])
        )
    student = next(student for student in STUDENTS if given[student]["a"] > 41)
    assert points(tmp_path, student, {"d_min": 37.7, "d": 40, "q": 9.9}) == 2
    assert points(tmp_path, student, {"d_min": 37.7, "d": 35, "q": 9.9}) == 0
    handout = min(tmp_path.glob(f"set/**/{student}*.pdf"), key=lambda path: "private" in path.parts)
    assert all(word in pdf_text(handout) for word in ("small", "medium", "15.4"))


@pytest.mark.slow
def test_a_wrong_state_is_looked_up_again(tmp_path):
    text = """Problem | p
    Given | T_0 | 300..400 step 10 | K
    Find | T | | K
    | h | | kJ/kg
    Equation | T = T_0
    | h = enthalpy(water; 3 MPa; T)
    """
    assert issue(tmp_path, text, ["s0"]).ok
    assert points(tmp_path, "s0", {"T": 500, "h": 975.5}) == 1


def test_a_question_bank_has_the_table(tmp_path):
    assert api.export(
        write_book(tmp_path / "book.xlsx", SHAFT), tmp_path / "bank.xml", to="moodle", count=3
    ).ok
    questions = read_moodle(tmp_path / "bank.xml")
    assert len(questions) == 3
    assert all("<table" in question.text and "medium" in question.text for question in questions)


def test_every_cell_and_sign_is_in_the_fingerprint(tmp_path):
    edits = [
        ("", ""),
        ("9.9", "9.8"),
        ("medium", "middle"),
        ("| mm | kg/m", "| cm | kg/m"),
        ("d > 45", "d < 45"),
    ]
    books = (write_book(tmp_path / "book.xlsx", SHAFT.replace(*edit)) for edit in edits)
    assert len({fingerprint(read_workbook(book).problems[0]) for book in books}) == len(edits)


def test_a_template_that_knows_no_tables_still_hands_them_out(tmp_path):
    (folder := tmp_path / "own").mkdir()
    source = "{% for text in document.pages[0].statement %}#par({{ text }}){% endfor %}"
    (folder / "handout.typ.j2").write_text(source, encoding="utf-8")
    assert issue(tmp_path, SHAFT, ["s0"], templates=folder).ok
    assert "medium" in pdf_text(
        min(tmp_path.glob("set/**/s0*.pdf"), key=lambda path: "private" in path.parts)
    )
