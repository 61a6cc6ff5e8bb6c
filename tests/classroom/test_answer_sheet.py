"""A handout and its answer sheet state all that is marked."""

import datetime

import openpyxl
import pytest

from reportgen import api
from reportgen.describe.types.lookup import describe, type_names
from tests.support.books import pdf_text, write_book
from tests.support.classroom import fill, issue, messages, table
from tests.support.spreadsheet import convert

BOOK = """
Problem | train
Given | z_2 | 20
| z_3 | 60
| z_3' | 15
| z_4 | 45
| n_2 | 900 | rpm
Find | n_4 | | rpm | | 2
Mesh | 2 | z_2 | 3 | z_3 | external
Mesh | 3 | z_3' | 4 | z_4 | external

Problem | ramp
Text | A block slides down a smooth ramp inclined at {alpha}.
Given | alpha | 30 | deg
| g | 9.8 | m/s^2
Find | a | | m/s^2 | acceleration | 1.5
Equation | a = g*sin(alpha)
"""
NOTICES = "Seed | x\nDue | Friday noon\nInstructions | Work alone.\n| Hand in on time.\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    assert issue(folder, BOOK, ["s1"], seed=NOTICES).ok
    return folder


@pytest.fixture(scope="module")
def page(folder):
    return openpyxl.load_workbook(folder / "set/handout/s1.xlsx").active


def test_both_state_the_question_the_signs_the_total_and_the_notices(folder, page):
    sheet = " ".join(str(value) for row in page.values for value in row if value is not None)
    for text in (sheet, pdf_text(folder / "set/handout/s1.pdf")):
        text = " ".join(text.split())
        for said in ("Friday noon", "Work alone.", "Hand in on time.", "inclined at 30", "3.5"):
            assert said in text
        assert (text.count("Signs:"), "opposite signs" in text, "A ratio is" in text) == (1, True, False)


def test_only_answers_and_working_can_be_typed_in_and_they_stay_text(page):
    rows = {row[1].value: row for row in page.iter_rows()}
    assert (rows["a"][3].value, rows["alpha"][4].value.strip()) == ("m/s²", "α")
    assert page.protection.sheet
    assert not page.column_dimensions["H"].protection.locked
    assert rows["alpha"][2].protection.locked
    for symbol in ("a", "n_4"):
        assert (rows[symbol][2].protection.locked, rows[symbol][2].number_format) == (False, "@")
    working = [row[1] for row in page.iter_rows() if row[0].value == "Working"]
    assert [cell.protection.locked for cell in working] == [False, False]


def test_gears_on_one_shaft_are_told_apart(page):
    described = {row[1]: " ".join(str(row[4]).split()) for row in page.values}
    assert described["z_2"].endswith("teeth of gear 2")
    assert described["z_3"].endswith("teeth of gear 3, in mesh with 2")
    assert described["z_3'"].endswith("teeth of gear 3, in mesh with 4")


@pytest.mark.parametrize("language", ["en", "cs", "sk"])
def test_no_two_givens_of_a_type_have_one_description(language):
    for name in type_names():
        descriptions = [given.description for given in describe(name, language).givens]
        assert len(set(descriptions)) == len(descriptions), name


@pytest.mark.slow
def test_marks_edited_and_saved_in_libreoffice_are_taken(folder):
    back = fill(folder / "set/handout/s1.xlsx", folder / "back.xlsx", {"n_4": "100", "a": "I would say " * 9})
    api.mark(folder / "set", back)
    marks = folder / "set/private/marks.xlsx"
    book = openpyxl.load_workbook(marks)
    assert book["Review"].row_dimensions[2].height > 30  # or its lines would print over the next row
    book["Marks"]["G2"] = "=1/4"
    book.save(folder / "edited.xlsx")
    marks.write_bytes(convert(convert(folder / "edited.xlsx", "ods"), "xlsx").read_bytes())
    result = api.mark(folder / "set")
    assert (result.students[0].points, result.items, table(marks, "Marks")[0]["Points"]) == (2.25, (), 2.25)


@pytest.mark.parametrize(
    ("due", "printed"),
    [
        (datetime.datetime(2031, 5, 2), "2. května 2031"),
        (datetime.datetime(2031, 5, 2, 9, 5), "2. května 2031, 9:05"),
    ],
)
def test_a_due_date_keeps_its_hour(tmp_path, due, printed):
    path = write_book(
        tmp_path / "b.xlsx", "Termín | x\nJazyk | cs\nProblem | p\nGiven | x | 1\nFind | y\nEquation | y = x"
    )
    book = openpyxl.load_workbook(path)
    book.active["B1"] = due
    book.save(path)
    assert api.variants(path, tmp_path / "set", count=1, jobs=1).ok
    rows = openpyxl.load_workbook(tmp_path / "set/handout/1.xlsx").active.values
    assert [" ".join(row[1].split()) for row in rows if row[0] == "Termín"] == [printed]


def test_a_title_that_reads_instructions_is_still_no_error(tmp_path):
    text = "Instructions | Solve it.\nWeek three\nProblem | p\nGiven | x | 1\nFind | y\nEquation | y = x"
    assert api.solve(write_book(tmp_path / "b.xlsx", text)).ok


@pytest.mark.parametrize(
    ("equation", "is_shared"),
    [("y = p + q", True), ("y = p + 0*q", True), ("y = 100*p + q", False)],
)
def test_check_warns_of_different_givens_with_the_same_answers(tmp_path, equation, is_shared):
    text = f"Problem | p\nGiven | p | 10..30\n| q | 10..30\nFind | y\nEquation | {equation}"
    result = api.check(write_book(tmp_path / "b.xlsx", text))
    assert (result.ok, "same answers" in messages(result.warnings)) == (True, is_shared)


@pytest.mark.slow
def test_a_structure_and_a_type_state_the_signs_of_what_they_ask(tmp_path):
    text = """
    Problem | cantilever
    Given | L | 2 | m
    | F | 3 | kN
    Point | A | 0 | 0
    | B | L | 0
    Body | 2 | A B
    Clamp | A
    Force | F | B | down
    Find | M_A | | N*m
    Problem | brake
    Type | band-brake
    """
    text += "\n".join(
        f"Given | {s.symbol} | {s.value} | {s.unit}" for s in describe("band-brake", "en").givens
    )
    made = issue(tmp_path, text, ["s1"])
    assert made.ok, made.errors
    rows = openpyxl.load_workbook(tmp_path / "set/handout/s1.xlsx").active.values
    assert [row[0] for row in rows if str(row[0]).startswith("Signs:")] == [
        "Signs: Rotations and couples are positive anticlockwise.",
        "Signs: A reaction is the force of the pin on the body, positive to the right or upwards.",
    ]
