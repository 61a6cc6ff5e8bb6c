"""Parts and yes-or-no questions, from the draw to the marks and the question banks."""

import re
import zipfile
from xml.etree import ElementTree

import openpyxl
import pytest

from reportgen import api
from tests.support.books import pdf_text, write_book
from tests.support.classroom import fill, issue, messages, read_key

TROLLEY = """
Problem | trolley
Text | A force {F} pushes a trolley.
Given | m | 2..9 | kg
| F | 20..60 step 5 | N
Equation | F = m*a
Part | a | Find the acceleration.
Find | a | | m/s^2
Part | b | Find the speed after {t}.
Given | t | 2; 3 | s
Find | v | | m/s
Equation | v = a*t
Verify | v <= 19 m/s | It keeps to the limit | | | 2
Part | c | A heavier trolley has {m}.
Given | m | 1..20 | kg
Find | a | | m/s^2
Require | m > 10 kg
"""


def by_hand(student):
    given = {(row["part"], row["symbol"]): row["value"] for row in student["problems"][0]["given"]}
    a = given["", "F"] / given["", "m"]
    v = a * given["b", "t"]
    return given, [a, v, float(v <= 19), given["", "F"] / given["c", "m"]]


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    result = issue(folder, TROLLEY, count=4)
    assert (result.errors, result.warnings) == ((), ())
    return folder


def test_one_draw_suits_all_parts(folder):
    key = read_key(folder)
    asked = [(q["part"], q["symbol"], q["kind"], q["points"]) for q in key["problems"][0]["questions"]]
    assert asked == [
        ("a", "a", "number", 1),
        ("b", "v", "number", 1),
        ("b", "v <= 19 m/s", "verdict", 2),
        ("c", "a", "number", 1),
    ]
    for student in key["students"]:
        given, wanted = by_hand(student)
        assert given["c", "m"] > 10
        assert [answer["value"] for answer in student["problems"][0]["answers"]] == pytest.approx(wanted)


def test_each_blank_stands_with_its_question(folder):
    text = " ".join(pdf_text(folder / "set/handout/1.pdf", "-layout").split())
    assert re.search(
        r"\(a\) Find the acc.*𝑎 ?=.*\(b\) Find the speed.*𝑣 ?=.*yes / no.*\(c\) A heavier.*𝑎 ?=", text
    )


def statuses(folder, student, typed):
    book = openpyxl.load_workbook(folder / f"set/handout/{student}.xlsx")
    cells = [cell for cell in book.worksheets[0]["C"] if cell.fill.fgColor.rgb == "FFFFF9DB"]
    for cell, answer in zip(cells, typed, strict=True):
        cell.value = answer
    book.save(returned := folder / f"returned-{student}.xlsx")
    assert api.mark(folder / "set", returned).ok
    rows = openpyxl.load_workbook(folder / "set/private/marks.xlsx")["Answers"].iter_rows(values_only=True)
    verdicts = {"Right.": "right", "Follow": "follows", "Wrong.": "wrong", "Not ma": "review"}
    own = [row for row in rows if row[0] == student]
    return [verdicts[text[:6]] for row in own for text in map(str, row) if text[:6] in verdicts]


def test_right_answers_get_their_points_in_any_language(folder):
    a, v, holds, heavy = by_hand(read_key(folder)["students"][0])[1]
    assert statuses(folder, "1", [a, v, "Áno." if holds else "nie", heavy]) == ["right"] * 4


def test_a_mistake_is_followed_into_later_parts_and_the_verdict(folder):
    a, v, holds, heavy = by_hand(read_key(folder)["students"][1])[1]
    factor = 13 if holds else 1 / 13
    found = statuses(folder, "2", [factor * a, factor * v, "no" if holds else "yes", heavy])
    assert found == ["wrong", "follows", "follows", "right"]


def test_a_wrong_verdict_and_another_parts_answer_are_wrong(folder):
    a, v, holds, _ = by_hand(read_key(folder)["students"][2])[1]
    assert statuses(folder, "3", [a, v, "no" if holds else "yes", a]) == ["right", "right", "wrong", "wrong"]


def test_a_verdict_that_is_neither_goes_to_review(folder):
    a, v, _, heavy = by_hand(read_key(folder)["students"][3])[1]
    assert statuses(folder, "4", [a, v, "maybe", heavy])[2] == "review"


@pytest.mark.parametrize(("old", "new"), [("<= 19", "<= 18"), ("A heavier", "Another"), ("1..20", "1..21")])
def test_an_edit_to_a_part_is_noticed(folder, tmp_path, old, new):
    book = write_book(tmp_path / "book.xlsx", "Seed | fixed\n" + TROLLEY.strip().replace(old, new))
    assert "--reissue" in messages(api.variants(book, folder / "set", count=4).errors)


def test_the_banks_have_the_same_questions(folder):
    wanted = [by_hand(student)[1] for student in read_key(folder)["students"]]
    assert api.export(folder / "book.xlsx", folder / "bank.xml", to="moodle", count=4).ok
    texts = [text.text for text in ElementTree.parse(folder / "bank.xml").iterfind(".//questiontext/text")]
    for text, (a, v, holds, heavy) in zip(texts, wanted, strict=True):
        assert list(map(float, re.findall("NUMERICAL:=(.*?):", text))) == pytest.approx([a, v, heavy])
        choice = "{2:MULTICHOICE:=yes~no}" if holds else "{2:MULTICHOICE:yes~=no}"
        assert text.index("Find the speed") < text.index(choice) < text.index("A heavier")
    assert api.export(folder / "book.xlsx", folder / "bank.zip", to="qti", count=4).ok
    with zipfile.ZipFile(folder / "bank.zip") as archive:
        quiz = ElementTree.fromstring(archive.read(archive.namelist()[1]))
    chosen = [
        item.findtext(f".//{{*}}response_label[@ident='{item.findtext('.//{*}varequal')}']//{{*}}mattext")
        for item in quiz.iterfind(".//{*}item")
        if item.findtext(".//{*}fieldentry") == "multiple_choice_question"
    ]
    assert chosen == ["yes" if answers[2] else "no" for answers in wanted]


@pytest.mark.slow
def test_check_warns_only_of_a_verdict_that_never_changes(tmp_path):
    def check(text):
        return api.check(write_book(tmp_path / "book.xlsx", text))

    sound = check(TROLLEY)
    assert "v <=" not in messages(sound.warnings)
    assert [(spread.part, spread.highest) for spread in sound.problems[0].answers] == [
        ("a", 30),
        ("b", 90),
        ("c", pytest.approx(60 / 11)),
    ]
    assert "(b) v <= 190 m/s is “yes”" in messages(check(TROLLEY.replace("<= 19", "<= 190")).warnings)


def test_a_formula_is_read_with_its_own_parts_symbols(tmp_path):
    rows = (
        "Problem | p\nGiven | F\n| m | 2 | kg\nFind | a\nEquation | F = m*a\nPart\nPart\nGiven | m | 5 | kg"
    )
    assert issue(tmp_path, rows, count=2).ok
    assert statuses(tmp_path, "1", ["F/m", "F/m"]) == ["right", "right"]
    assert statuses(tmp_path, "2", ["F/2", "F/2"]) == ["right", "review"]


def test_a_verdict_on_letters_cannot_be_issued(tmp_path):
    result = issue(tmp_path, "Problem | p\nGiven | q\nVerify | q > 2", count=1)
    assert [error.where for error in result.errors] == ["Sheet1!B4"]


def test_parts_that_are_compared_are_dealt_and_marked(tmp_path):
    book = """
    Problem | p
    Given | k | 2..9
    Part | a\nGiven | u | 1..4\nFind | x\nEquation | x = k*u
    Part | b\nGiven | u | 5..9\nFind | y\nEquation | y = k*u^2
    Part | c\nFind | d\nEquation | d = y - x
    """
    assert issue(tmp_path, book, [f"s{n}" for n in range(6)]).ok
    for student in read_key(tmp_path)["students"]:
        (variant,) = student["problems"]
        k, first, second = (given["value"] for given in variant["given"])
        x, y = k * first, k * second**2
        assert [answer["value"] for answer in variant["answers"]] == pytest.approx([x, y, y - x])
    sheet = tmp_path / f"set/handout/{student['id']}.xlsx"
    returned = fill(sheet, tmp_path / "back.xlsx", {"x": x, "y": y, "d": y - x})
    assert api.mark(tmp_path / "set", returned).students[-1].points == 3
