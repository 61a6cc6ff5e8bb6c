"""What a release stored must open in every later one. Its files in `released/` are never rewritten."""

import json
import shutil

import openpyxl
import pytest

import reportgen
from tests.support.books import ROOT, pdf_text
from tests.support.classroom import numbers, read_key, snapshot

RELEASED = ROOT / "tests/released/format-1"
ROSTER = "ID,Name\ns1,Student One\ns2,Student Two\ns3,Student Three\n"


@pytest.fixture
def issued(tmp_path):
    """The workbook, and the class set as far as a backup of its key holds it."""
    (tmp_path / "set/private").mkdir(parents=True)
    shutil.copy(RELEASED / "key.json", tmp_path / "set/private")
    for name in ("class.xlsx", "block.svg"):
        shutil.copy(RELEASED / name, tmp_path)
    return tmp_path


def draws(key):
    return {s["id"]: (s["code"], [problem["drawn"] for problem in s["problems"]]) for s in key["students"]}


def released_key():
    return json.loads((RELEASED / "key.json").read_text(encoding="utf-8"))


def test_a_released_answer_sheet_is_marked_against_its_key(issued):
    result = reportgen.mark(issued / "set", RELEASED / "returned.xlsx")
    assert result.ok and not result.warnings
    # All is right but the normal force, which is worth half a point.
    first = result.students[0]
    assert (first.id, first.points, first.maximum) == ("s1", 5, 5.5)


@pytest.mark.slow
def test_a_released_set_takes_a_late_student_without_reissue(issued):
    (issued / "roster.csv").write_text(ROSTER + "s4,Student Four\n", encoding="utf-8")
    for _ in ("against the released key", "against the key as it was written again"):
        result = reportgen.variants(
            issued / "class.xlsx", issued / "set", students=issued / "roster.csv", jobs=1
        )
        assert (result.errors, result.warnings) == ((), ())
    now = draws(read_key(issued))
    assert now.pop("s4")[1] == [  # as the release dealt them
        {"z_2": "21", "z_3": "70", "n_2": "1000"},
        {"z_s": "30", "z_p": "27", "n_sun": "1150"},
        {"m_1": "3", "alpha": "37", "f": "0.2"},
    ]
    assert now == draws(released_key())
    assert numbers(issued, "answers")["s4"] == pytest.approx({"n_3": -1000 * 21 / 70})
    assert reportgen.mark(issued / "set", RELEASED / "returned.xlsx").students[0].points == 5


def test_the_same_workbook_seed_and_roster_draw_the_same_variants(tmp_path):
    assert reportgen.variants(RELEASED / "class.xlsx", tmp_path / "set", jobs=1).ok
    assert draws(read_key(tmp_path)) == draws(released_key())
    for now, then in zip(read_key(tmp_path)["students"], released_key()["students"], strict=True):
        for mine, theirs in zip(now["problems"], then["problems"], strict=True):
            assert [a["value"] for a in mine["answers"]] == pytest.approx(
                [a["value"] for a in theirs["answers"]]
            )


@pytest.mark.slow
@pytest.mark.parametrize(
    ("old", "new", "cell"),
    [
        ("17..25", "17..26", "Sheet1!A9"),
        ("willis", "rolling", "Sheet1!A15"),
        ("m_1*a = m_1*g*sin(alpha) - f*N", "m_1*a = m_1*g*sin(alpha) - f*N/2", "Sheet1!A25"),
        ("2 %", "3 %", "class.xlsx"),
    ],
)
def test_an_edit_to_a_released_workbook_is_still_noticed(issued, old, new, cell):
    book = openpyxl.load_workbook(issued / "class.xlsx")
    (edited,) = (c for row in book["Sheet1"].iter_rows() for c in row if c.value == old)
    edited.value = new
    book.save(issued / "class.xlsx")
    before = snapshot(issued / "set")
    result = reportgen.variants(issued / "class.xlsx", issued / "set", jobs=1)
    assert [error.where for error in result.errors] == [cell]
    assert before.items() <= snapshot(issued / "set").items()


@pytest.mark.slow
def test_a_released_starter_workbook_is_solved_and_issued(tmp_path):
    result = reportgen.solve(RELEASED / "starter.xlsx")
    assert result.ok
    assert [problem.id for problem in result.problems] == ["gear-pair", "band-brake"]
    assert result.problems[0].answers[0].value == pytest.approx(-24 / 70)
    assert reportgen.variants(RELEASED / "starter.xlsx", tmp_path, count=1, jobs=1).ok


@pytest.mark.slow
def test_a_copy_of_the_released_templates_lays_out_every_output(tmp_path):
    book, templates = RELEASED / "class.xlsx", RELEASED / "templates"
    built = reportgen.build(book, tmp_path, formats=["pdf", "xlsx", "html"], templates=templates)
    assert built.ok
    assert len(built.files) == 3
    assert f"{700 * 17 / 40} rpm" in pdf_text(built.files[0])
    assert reportgen.variants(book, tmp_path / "set", count=1, jobs=1, templates=templates).ok
    assert "A block on a ramp" in pdf_text(tmp_path / "set/handout/1.pdf")
    for lms, name in (("moodle", "bank.xml"), ("qti", "bank.zip")):
        assert reportgen.export(book, tmp_path / name, to=lms, count=1, templates=templates).ok
