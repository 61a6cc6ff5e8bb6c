"""The names and the limits of Moodle and Canvas."""

import re
import zipfile
from dataclasses import replace
from xml.etree import ElementTree

import pytest

import reportgen
from reportgen.app.cli.class_terminal import print_check
from reportgen.classroom.marking.lms_names import feedback_name, name_letters, submitter
from reportgen.faults import Findings
from reportgen.read.roster import read_roster
from tests.support.books import write_book

ROWS = "Given | m | 2..9 step 1 | kg\nFind | M | | kg\nEquation | M = 2*m\n"
MOODLE, CANVAS = "Jana Nová_501_assignsubmission_file", "novajana_LATE_123456_98765432_"


@pytest.mark.parametrize("download", ["MECH_101_2026_ZS-HW 1-47.zip", "mech_101_2026_zs.zip", "mech_1_2_a"])
@pytest.mark.parametrize(
    ("inside", "wanted"),
    [
        ((MOODLE, "hw_1_2_final.xlsx"), f"{MOODLE}/hw_1_2_final.xlsx"),
        ((f"{MOODLE}_", "a.ods"), f"{MOODLE}_/a.xlsx"),
        ((f"{MOODLE}_Nová J..xlsx",), f"{MOODLE}_Nová J.xlsx"),
        ((f"{CANVAS}homework .xlsx",), f"{CANVAS}homework.xlsx"),
        ((f"{CANVAS}own.zip", "hw_1_2_final.xlsx"), f"{CANVAS}own.xlsx"),
        ((f"{CANVAS}{'ř' * 200}.xlsx",), f"{CANVAS}{'ř' * 40}.xlsx"),
    ],
)
def test_feedback_keeps_its_ids(download, inside, wanted):
    trail, taken = (download, *inside), set()
    assert submitter(trail) == name_letters("Jana Nová")
    first, second, third = (feedback_name(trail, "7", taken) for _ in range(3))
    assert first == wanted
    assert len({first, second, third}) == 3
    assert third.startswith((MOODLE, CANVAS))


def test_a_course_is_no_sender():
    assert submitter(("MECH_101_2026_ZS.zip", "1.xlsx")) == ""
    assert feedback_name(("MECH_101_2026_ZS.zip", "1.xlsx"), "1", set()) == "1.xlsx"


def test_canvas_roster_with_split_names(tmp_path):
    (path := tmp_path / "r.csv").write_text(
        "LastName,FirstName,ID,SIS Login ID,Section\n    Points Possible,,,,\n"
        '"King, Jr.",Al,101,ak,Mech\nStudent,Test,999,ab12,Mech\n'
    )
    students = read_roster(path, findings := Findings())
    assert [(student.id, student.name) for student in students] == [("101", "Al King, Jr.")]
    assert not findings.errors


@pytest.mark.slow
@pytest.mark.parametrize(("words", "warnings"), [(1, 0), (300, 1)])
def test_feedback_that_canvas_cannot_save_gets_a_warning(tmp_path, words, warnings):
    book = write_book(tmp_path / "b.xlsx", ROWS + f"Note | {'word ' * words}\n" * 4)
    report = reportgen.export(book, to="qti", output=tmp_path / "b.zip", count=2)
    assert ["5120" in warning.message for warning in report.warnings] == [True] * warnings
    with zipfile.ZipFile(tmp_path / "b.zip") as archive:
        assert sum(archive.read(name).count(b"word") for name in archive.namelist()) == 2 * 4 * words


def test_a_lone_brace_takes_in_no_html(tmp_path):
    book = write_book(tmp_path / "b.xlsx", ROWS + r"Text | See $\left\{ x \right.$ and $\{$ here")
    reportgen.export(book, to="moodle", output=tmp_path / "b.xml", count=1)
    text = ElementTree.parse(tmp_path / "b.xml").findtext(".//questiontext/text")
    assert text.count(r"\&#123;") == 2
    assert not re.search(r"\{[^}]*<", text)


def test_check_promises_no_more_variants_than_combinations(tmp_path, capsys):
    result = reportgen.check(write_book(tmp_path / "b.xlsx", ROWS))
    sampled = replace(result.problems[0], combinations=59_976, variants=59_976, tried=20_000)
    print_check(replace(result, problems=(sampled,)))
    assert "about 59000 distinct variants in 59976" in capsys.readouterr().out
