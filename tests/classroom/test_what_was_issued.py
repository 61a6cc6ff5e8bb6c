"""A sheet is marked against the question that its student saw, and only as the student's own work."""

import shutil

import openpyxl
import pytest

from reportgen import api
from reportgen.classroom.variants.producer import Producer
from tests.support.books import write_book
from tests.support.classroom import fill, issue, read_key
from tests.support.gradebooks import moodle_feedback
from tests.support.spreadsheet import recalculate

FORCE = "Problem | p\nGiven | m | 20 | kg\n| a | 3 | m/s^2\nFind | F | | N\nEquation | F = m*a"
FIGURE = """
Problem | p
Given | F | 6 | kN\n| l | 2 | m
Find | R_Ay | | kN
Point | A | 0 | 0\n| B | l | 0
Body | 2 | A B\nClamp | A\nForce | F | B | up
"""
TABLE = """
Problem | p
Given | W | 100 | cm^3
Find | J | | cm^4
Table | Section | W_o | J_y\n| - | cm^3 | cm^4\n| I 140 | 81.9 | 573\n| I 160 | 117 | 953
Equation | J = lookup(W; W_o; J_y)
"""


def handed_in(folder, sheet, cells):
    return api.mark(folder / "set", fill(sheet, folder / "back.xlsx", cells))


def points(result):
    return result.students[0].points


@pytest.mark.slow
@pytest.mark.parametrize(
    ("rows", "old", "new", "symbol", "then", "now"),
    [(FIGURE, "| up", "| down", "R_Ay", "-6", "6"), (TABLE, "953", "935", "J", "953", "935")],
)
def test_a_mended_figure_or_table_is_a_new_question(tmp_path, rows, old, new, symbol, then, now):
    assert issue(tmp_path, rows, ["s1"]).ok
    sheet = tmp_path / "set/handout/s1.xlsx"
    first, code = shutil.copy(sheet, tmp_path / "first.xlsx"), read_key(tmp_path)["students"][0]["code"]
    made = issue(tmp_path, rows.replace(old, new), ["s1"], reissue=True)
    assert [student.change for student in made.affected] == ["sheet"]
    assert read_key(tmp_path)["students"][0]["code"] != code
    assert points(handed_in(tmp_path, first, {symbol: then})) == 1
    assert points(handed_in(tmp_path, first, {symbol: now})) == 0
    assert points(handed_in(tmp_path, sheet, {symbol: now})) == 1

    second = shutil.copy(sheet, tmp_path / "second.xlsx")
    assert issue(tmp_path, rows, ["s1"], reissue=True).ok  # the mend is taken back
    assert points(handed_in(tmp_path, first, {symbol: then})) == 1
    assert points(handed_in(tmp_path, second, {symbol: now})) == 1
    assert points(handed_in(tmp_path, sheet, {symbol: then})) == 1


def test_a_mended_equation_marks_the_old_sheet_against_the_right_value(tmp_path):
    """The student never saw the equation, so the question is the same."""
    assert issue(tmp_path, TABLE.replace("J = ", "J = 2*"), ["s1"]).ok
    first = shutil.copy(tmp_path / "set/handout/s1.xlsx", tmp_path / "first.xlsx")
    assert points(handed_in(tmp_path, first, {"J": "953"})) == 0
    assert [student.change for student in issue(tmp_path, TABLE, ["s1"], reissue=True).affected] == [
        "answers"
    ]
    assert points(api.mark(tmp_path / "set")) == 1


@pytest.mark.parametrize("language", ["en", "cs"])
def test_the_marked_copy_is_not_taken_as_a_new_sheet(tmp_path, language):
    assert issue(tmp_path, FORCE, ["s1"], language=language).ok
    sheet = tmp_path / "set/handout/s1.xlsx"
    assert points(handed_in(tmp_path, sheet, {"F": "1"})) == 0
    (copy,) = (tmp_path / "set/private/feedback").rglob("*.xlsx")
    result = handed_in(tmp_path, copy, {"F": "60"})
    assert points(result) == 0
    assert [item.student for item in result.items] == ["s1"]
    assert points(handed_in(tmp_path, sheet, {"F": "60"})) == 1


@pytest.mark.slow
def test_the_total_of_a_single_question_follows_its_mark(tmp_path):
    assert issue(tmp_path, FORCE, ["s1"]).ok
    assert points(handed_in(tmp_path, tmp_path / "set/handout/s1.xlsx", {"F": "60"})) == 1
    marks = tmp_path / "set/private/marks.xlsx"
    book = openpyxl.load_workbook(marks)
    book.worksheets[0]["F2"] = 0
    book.save(marks)
    shutil.copy(recalculate(marks.rename(tmp_path / "edited.xlsx")), marks)
    assert points(api.mark(tmp_path / "set")) == 0
    assert points(api.settle(tmp_path / "set", "s1/p/F", points=0.5)) == 0.5


def test_a_run_that_dies_among_the_handouts_has_kept_the_moodle_identifiers(tmp_path):
    roster = tmp_path / "worksheet.csv"
    roster.write_text("Identifier,Full name,ID number\nParticipant 77,Student One,s1\n", encoding="utf-8")
    book = write_book(tmp_path / "book.xlsx", FORCE)

    def die(*_):
        raise KeyboardInterrupt

    with pytest.MonkeyPatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(Producer, "handout", die)
        api.variants(book, tmp_path / "set", students=roster, jobs=1)
    assert api.variants(book, tmp_path / "set", jobs=1).ok  # finished without the roster
    (archive,) = (tmp_path / "set").rglob("*moodle.zip")
    assert list(moodle_feedback(archive)) == [77]


def test_check_says_that_draws_run_off_the_end_of_a_table(tmp_path):
    result = api.check(write_book(tmp_path / "book.xlsx", TABLE.replace("| 100 |", "| 90..130 |")))
    (rejected,) = result.problems[0].rejected
    assert (rejected.where, rejected.draws) == ("Sheet1!B8", 130 - 117)
    assert "table" in rejected.reason


def test_check_gives_one_reason_if_every_draw_is_beyond_the_table(tmp_path):
    (error,) = api.check(write_book(tmp_path / "book.xlsx", TABLE.replace("| 100 |", "| 120..130 |"))).errors
    assert error.message.count("in 11, ") == 1 and "in 1, " not in error.message
