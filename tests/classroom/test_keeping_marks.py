"""Marks build up over the week, and no later run loses a sheet or a decision."""

import csv
import errno
import os
import shutil
import zipfile
from pathlib import Path

import openpyxl
import pytest
from typer.testing import CliRunner

from reportgen import api
from reportgen.app.cli import app
from tests.support.books import ROOT
from tests.support.classroom import fill, issue, messages, numbers, snapshot, table

BOOK = """
Problem | p
Given | m | 20..60 | kg
| a | 3 | m/s^2
Find | F | | N
| G | | kg | | 2
Equation | F = m*a
| G = 10*m
"""
IDS = ["s1", "s2", "s3"]


class Week:
    def __init__(self, folder):
        self.folder, self.set, self.private = folder, folder / "set", folder / "set/private"

    def sheet(self, student, name=None, **changes):
        mass = numbers(self.folder)[student]["m"]
        target = self.folder / "back" / (name or f"{student}.xlsx")
        return fill(self.set / f"handout/{student}.xlsx", target, {"F": 3 * mass, "G": 10 * mass} | changes)

    def mark(self, *returned, **options):
        result = api.mark(self.set, returned, **options)
        assert result.ok, result.errors
        assert points(result) == self.csv()
        return result

    def csv(self):
        with (self.private / "marks.csv").open(encoding="utf-8-sig") as file:
            return [float(row["points"]) if row["points"] else None for row in csv.DictReader(file)]

    def edit(self, sheet="Marks", **cells):
        book = openpyxl.load_workbook(self.private / "marks.xlsx")
        for cell, value in cells.items():
            book[sheet][cell] = value
        book.save(self.private / "marks.xlsx")

    def feedback(self):
        with zipfile.ZipFile(self.private / "feedback.zip") as archive:
            books = {name: openpyxl.load_workbook(archive.open(name)) for name in archive.namelist()}
        return {name: str(list(book.active.values)) for name, book in books.items()}


def points(result):
    return [student.points for student in result.students]


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    assert issue(folder, BOOK, IDS).ok
    return folder


@pytest.fixture
def week(issued, tmp_path):
    return Week(shutil.copytree(issued, tmp_path / "week"))


def test_a_late_sheet_adds_to_the_marks_and_rewrites_no_other_feedback(week):
    week.mark(week.sheet("s1"))
    copy = week.private / "feedback/s1.xlsx"
    written = copy.stat().st_mtime_ns
    shutil.rmtree(week.folder / "back")
    result = week.mark(week.sheet("s2", F=1))
    assert (points(result), result.warnings) == ([3, 2, None], ())
    assert (set(week.feedback()), copy.stat().st_mtime_ns) == ({"s1.xlsx", "s2.xlsx"}, written)
    again = week.mark()
    assert (again.students, again.items, again.warnings) == (result.students, result.items, ())
    assert points(week.mark(week.sheet("s3"), fresh=True)) == [None, None, 3]
    assert [path.name for path in (week.private / "feedback").iterdir()] == ["s3.xlsx"]


def test_a_new_sheet_replaces_the_earlier_and_says_so(week):
    first = week.sheet("s1", "first.xlsx", F=1)
    week.mark(first)
    second = week.sheet("s1", "second.xlsx")
    result = week.mark(week.folder / "back")
    assert points(result)[0] == 3
    assert "replaces the one that Student s1 (s1) returned before, first.xlsx" in messages(result.warnings)
    assert set(week.feedback()) == {"second.xlsx"}
    assert week.mark(week.folder / "back").warnings == ()
    second.unlink()
    for stale, said in (
        (week.folder / "back", "was replaced before"),
        (week.set / "handout/s1.xlsx", "empty"),
    ):
        result = week.mark(stale)
        assert (points(result)[0], said in messages(result.warnings)) == (3, True)
    assert points(week.mark(first))[0] == 2


def test_of_two_sheets_that_differ_the_one_marked_by_itself_counts(week):
    chosen, _ = week.sheet("s1", "a.xlsx", F=1), week.sheet("s1", "b.xlsx")
    result = week.mark(week.folder / "back")
    assert (points(result)[0], "Duplicate" in messages(week.mark().review)) == (None, True)
    week.mark(chosen)
    result = week.mark(week.folder / "back")
    assert (points(result)[0], "Duplicate" in messages(result.review)) == (2, False)


def test_feedback_on_a_mailed_correction_goes_to_the_place_in_the_lms(week):
    name = "Student s1_501_assignsubmission_file/work.xlsx"
    week.mark(week.sheet("s1", name, F=1))
    week.mark(week.sheet("s1", "mailed.xlsx"))
    assert "3 / 3" in week.feedback()[name]


def test_edits_in_the_workbook_reach_every_report_and_stay(week):
    week.mark(week.sheet("s1", F=1), week.sheet("s2"))
    week.edit(F2="0,5", C3=1, G4=2, H3="Handed in late.")
    week.edit("Answers", J2="Right method.")
    assert points(api.marks(week.set)) == [2.5, 1, 2]
    for returned in ([], [week.folder / "back"], []):
        assert points(week.mark(*returned)) == [2.5, 1, 2]
    feedback = week.feedback()
    assert all(text in feedback["s1.xlsx"] for text in ("2.5 / 3", "0.5 / 1", "Right method."))
    assert all(text in feedback["s2.xlsx"] for text in ("1 / 3", "Handed in late."))
    week.edit(F2=None, C3=None)
    assert points(week.mark()) == [2, 3, 2]
    week.edit(F2=1)
    assert points(week.mark(week.folder / "back", fresh=True)) == [2, 3, None]
    assert points(week.mark()) == [2, 3, None]


def test_edits_are_found_in_a_sorted_and_outdated_copy(week):
    week.mark(week.sheet("s1", F=1), week.sheet("s2", F=1))
    book = openpyxl.load_workbook(week.private / "marks.xlsx")
    week.mark(week.sheet("s2", "better.xlsx"), week.sheet("s3"))
    page = book["Marks"]
    page.move_range("A2:H2", rows=5, translate=True)
    page["F7"] = 0.25
    page.insert_cols(2)
    book.save(week.private / "marks.xlsx")
    assert points(week.mark()) == [2.25, 3, 3]


def test_odd_edits_are_reported(week):
    week.mark(week.sheet("s1"), week.sheet("s2"))
    week.edit(F2="half", F3=5)
    result = week.mark()
    assert points(result)[:2] == [3, 7]
    assert all(
        text in messages(result.warnings) for text in ("Marks!F2", "half is no number", "outside 0 to 1")
    )


def test_an_edit_in_a_book_that_stays_open_does_not_undo_a_later_decision(week, monkeypatch):
    week.mark(week.sheet("s1", F=1))
    week.edit(F2=0.5)
    rename = Path.rename

    def held_by_excel(path, target):
        if path.name == "marks.xlsx":
            raise PermissionError(errno.EACCES, "in use")
        return rename(path, target)

    with monkeypatch.context() as patch:
        patch.setattr(Path, "rename", held_by_excel)
        assert [error.where for error in api.mark(week.set).errors] == ["marks.xlsx"]
        assert week.csv()[0] == 2.5
        api.settle(week.set, "s1/p/F", points=0.75)
    assert points(week.mark())[0] == 2.75


def test_the_list_for_review_is_settled_item_by_item(week):
    (junk := week.folder / "notes.pdf").write_bytes(b"%PDF")
    week.mark(week.sheet("s1", F="see my notes"), junk)
    before = snapshot(week.set)
    file, answer, missing, _ = api.marks(week.set).items
    assert snapshot(week.set) == before
    assert (answer.name, answer.symbol, answer.typed, answer.maximum) == (
        "Student s1",
        "F",
        "see my notes",
        1,
    )
    assert "Neopraveno" in api.marks(week.set, language="cs").items[0].message
    for item, refused in ((answer.id, 1.5), (answer.id, -1), (file.id, 1), ("s9/p/F", 1)):
        assert not api.settle(week.set, item, points=refused).ok
    api.settle(week.set, file.id)
    api.settle(week.set, answer.id, points=1, comment="Found on page 2.")
    api.settle(week.set, missing.id, points=1.5)
    week.edit("Review", E2=0)
    result = week.mark(junk)
    assert (points(result), result.items) == ([3, 1.5, 0], ())
    assert "Found on page 2." in week.feedback()["s1.xlsx"]


def test_a_decision_holds_until_the_student_answers_otherwise(week):
    week.mark(week.sheet("s1", F=1, G=1))
    for symbol in "FG":
        api.settle(week.set, f"s1/p/{symbol}", points=0.5)
    result = week.mark(week.sheet("s1", "again.xlsx", F=1))
    assert points(result)[0] == 2.5
    assert [item.id for item in result.items if "no longer applies" in item.message] == ["s1/p/G"]


@pytest.mark.slow
def test_every_sheet_ever_issued_can_be_marked(week):
    first = week.sheet("s1")
    wider = BOOK.replace("20..60", "70..90")
    before = snapshot(week.set)
    planned = issue(week.folder, wider, [*IDS, "s4"], reissue=True, dry_run=True)
    assert snapshot(week.set) == before
    assert [(a.id, a.change) for a in planned.affected] == [*((s, "sheet") for s in IDS), ("s4", "new")]
    assert "Student s3 (s3)" in messages(issue(week.folder, wider, IDS, reissue=True).warnings)
    second = week.sheet("s2")
    assert issue(week.folder, wider.replace("| G | | kg | | 2\n", ""), IDS, reissue=True).ok
    result = week.mark(first, second, week.sheet("s3"))
    assert [(s.points, s.maximum) for s in result.students] == [(3, 3), (3, 3), (1, 1)]
    assert [row["p\nG"] for row in table(week.private / "marks.xlsx", "Marks")] == [2, 2, None]
    assert "3 / 3" in week.feedback()["s1.xlsx"]
    assert points(week.mark(fill(first, week.folder / "bare.xlsx", {"Sheet code": None})))[0] == 3


def test_a_mended_equation_reaches_sheets_that_are_marked_already(week):
    week.mark(week.sheet("s1", G=9 * numbers(week.folder)["s1"]["m"]), week.sheet("s2"))
    issue(week.folder, BOOK, IDS, redraw="s1")
    assert issue(week.folder, BOOK, IDS, reissue=True, dry_run=True).affected == ()
    made = issue(week.folder, BOOK.replace("10*m", "9*m"), IDS, reissue=True)
    assert {student.change for student in made.affected} == {"answers"}
    assert points(week.mark(week.sheet("s3"))) == [3, 1, 1]


@pytest.mark.slow
@pytest.mark.parametrize("failure", [OSError(errno.ENOSPC, "No space left on device"), KeyboardInterrupt()])
def test_a_run_that_fails_at_any_write_leaves_a_good_state(week, monkeypatch, failure):
    week.mark(week.sheet("s1", F=1))
    week.edit(F2=0.5)
    late, replace, good = week.sheet("s2"), os.replace, shutil.copytree(week.private, week.folder / "good")
    for allowed in range(100):
        writes = iter(range(allowed))

        def failing(source, target, writes=writes):
            if next(writes, None) is None:
                raise failure
            replace(source, target)

        with monkeypatch.context() as patch:
            patch.setattr(os, "replace", failing)
            try:
                if api.mark(week.set, late).ok:
                    break
            except KeyboardInterrupt:
                pass
        assert points(api.marks(week.set)) in ([2.5, None, None], [2.5, 3, None])
        assert week.csv() in ([2, None, None], [2.5, 3, None])
        assert points(week.mark(late)) == [2.5, 3, None]
        assert "2.5 / 3" in week.feedback()["s1.xlsx"]
        shutil.rmtree(week.private)
        shutil.copytree(good, week.private)
    assert 5 < allowed < 99


def test_a_damaged_record_changes_nothing_and_is_rebuilt_from_the_workbook(week):
    week.mark(week.sheet("s1", F=1))
    api.settle(week.set, "s1/p/F", points=0.5, comment="Nearly.")
    (week.private / "marking.json").write_text("{")
    assert "damaged" in messages(api.mark(week.set).errors)
    (week.private / "marking.json").unlink()
    assert points(week.mark()) == [2.5, None, None]
    assert "Nearly." in week.feedback()["s1.xlsx"]


@pytest.mark.parametrize(("cells", "total"), [({}, 5), ({"F2": 0.25}, 4.25)])
def test_the_marks_of_the_release_are_taken_over(tmp_path, cells, total):
    week, released = Week(tmp_path), ROOT / "tests/released/format-1"
    week.private.mkdir(parents=True)
    for name in ("key.json", "marks.xlsx", "feedback.zip"):
        shutil.copy(released / name, week.private)
    if cells:
        week.edit(openpyxl.load_workbook(released / "marks.xlsx").sheetnames[0], **cells)
    assert points(api.marks(week.set)) == [total, None, None]
    for returned in ([], [released / "returned.xlsx"]):
        result = week.mark(*returned)
        assert (points(result), "replaces" in messages(result.warnings)) == ([total, None, None], False)
        assert set(week.feedback()) == {"Student One_501_assignsubmission_file/returned.xlsx"}


def test_the_week_on_the_command_line(week):
    def run(*words):
        done = CliRunner().invoke(app, list(map(str, words)), catch_exceptions=False)
        assert done.exit_code == 0, done.output
        return done.output

    assert "[s1/p/F]" in run("mark", week.set, week.sheet("s1", F="no idea"))
    run("settle", week.set, "s1/p/F", "--points", "0.5", "--comment", "Honest.")
    assert "2.5" in run("marks", week.set)
    said = run(
        "variants", week.folder / "book.xlsx", "-o", week.set, "--redraw", "s2", "--dry-run", "--jobs", 1
    )
    assert ("Student s2: needs a new sheet" in said, "s1" in said) == (True, False)
    run("mark", week.set, "--fresh")
    assert week.csv() == [None] * 3


@pytest.mark.parametrize("doubt", ["sender", "id", "twice"])
def test_an_empty_sheet_is_no_zero_while_another_of_the_students_is_held(week, doubt):
    empty = [week.set / f"handout/{student}.xlsx" for student in ("s1", "s3")]
    assert points(week.mark(*empty)) == [0, None, 0]
    if doubt == "sender":
        held = [week.sheet("s1", "Student s2_502_assignsubmission_file/s1.xlsx")]
    elif doubt == "id":
        held = [week.sheet("s1", Student="s2")]
    else:
        held = [week.sheet("s1", "one.xlsx"), week.sheet("s1", "other.xlsx", F=1)]
    result = week.mark(*held)
    assert points(result) == points(week.mark()) == [None, None, 0]
    assert [item.student for item in result.items if item.message.startswith("Missing")] == ["s2"]
    (item,) = (item for item in result.items if item.message.startswith(("Not marked", "Duplicate")))
    assert points(api.settle(week.set, item.id)) == week.csv() == [0, None, 0]


def test_a_held_sheet_takes_away_neither_a_filled_one_nor_the_lecturers_points(week):
    week.mark(week.sheet("s1"), week.set / "handout/s2.xlsx")
    held = [week.sheet(student, f"held-{student}.xlsx", Student="s3") for student in ("s1", "s2")]
    assert points(week.mark(*held)) == [3, None, None]
    assert points(api.settle(week.set, "s2/p/G", points=2)) == [3, 2, None]
