import hashlib
import json
import math
import subprocess
import sys
import zipfile

import openpyxl
import pypdfium2
import pytest
from typer.testing import CliRunner

from reportgen import api
from reportgen.app.cli import app
from reportgen.classroom.file_names import safe_name
from reportgen.classroom.storage import alone_in
from reportgen.report.typesetting import can_print
from tests.support.books import ROOT, pdf_text, write_book
from tests.support.classroom import HOIST, hoist, issue, messages, numbers, read_key, roster, snapshot, table

SMALL = "Problem | p\nGiven | x | {} | m\nFind | y | | m\nEquation | y = 2*x\n"


@pytest.fixture(scope="module")
def issued(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    text = HOIST.replace("hang from a pulley.", "hang from a pulley, at {a}.\nNote | A private remark.")
    result = issue(folder, text, ["s1", "s2", "s3"], seed="Seed | secret-seed\n")
    assert result.ok
    return folder, result


def test_the_key_has_the_answers_for_the_printed_values(issued):
    folder, _ = issued
    for student, given in numbers(folder).items():
        assert given["m_1"] > given["m_2"]
        assert numbers(folder, "answers")[student] == pytest.approx(hoist(**given))
        assert f"Masses of {given['m_1']:g} kg and {given['m_2']:g} kg" in pdf_text(
            folder / f"set/handout/{student}.pdf"
        )
        assert f"{hoist(**given)['T']:#.4g}"[:4] in pdf_text(folder / f"set/private/solutions/{student}.pdf")
    rows = table(folder / "set/private/key.xlsx", "Key")
    assert {row["ID"]: row["hoist\nT [N]"] for row in rows} == pytest.approx(
        {student: hoist(**given)["T"] for student, given in numbers(folder).items()}
    )


def test_a_handout_gives_nothing_away(issued):
    folder, result = issued
    assert "a is not a given" in messages(result.warnings)
    for student, answers in numbers(folder, "answers").items():
        pdf, sheet = (folder / f"set/handout/{student}.{kind}" for kind in ("pdf", "xlsx"))
        with zipfile.ZipFile(sheet) as archive:
            parts = "".join(archive.read(name).decode() for name in archive.namelist() if "theme" not in name)
        for text in (pdf_text(pdf, "-htmlmeta"), parts):
            assert "Two masses" in text
            for secret in ("secret-seed", "private remark", *(f"{value:.4g}" for value in answers.values())):
                assert secret not in text
        assert b"secret-seed" not in pdf.read_bytes()
        assert len(openpyxl.load_workbook(sheet).sheetnames) == 1


def test_each_assignment_starts_a_sheet_of_paper(issued):
    pages = pdf_text(issued[0] / "set/private/print-all.pdf").split("\f")[:-1]
    assert [f"Student s{at // 2 + 1}" in page for at, page in enumerate(pages)] == [True, False] * 3


def test_a_draw_is_the_documented_hash(tmp_path):
    issue(tmp_path, SMALL.format("1..1000"), ["s1"])
    digest = hashlib.sha256(b'["fixed", "s1", "p", 0, "x"]').hexdigest()
    assert numbers(tmp_path) == {"s1": {"x": 1 + int(digest, 16) % 1000}}


@pytest.mark.slow
def test_a_draw_ignores_order_other_problems_and_processes(tmp_path):
    first, second = tmp_path / "a", tmp_path / "b"
    first.mkdir(), second.mkdir()
    assert issue(first, HOIST, ["s1", "s2", "s3"]).ok
    assert issue(second, SMALL.format("1..9") + HOIST, ["s3", "s9", "s1", "s2"], jobs=2).ok
    assert numbers(first).items() < numbers(second, problem=1).items()


@pytest.mark.slow
def test_an_unguarded_script_may_use_processes(tmp_path):
    book = write_book(tmp_path / "book.xlsx", SMALL.format("1..9"))
    script = tmp_path / "script.py"
    script.write_text(
        f"import sys; sys.path.insert(0, {str(ROOT)!r})\nfrom reportgen.api.classes import variants\n"
        f"print(variants({str(book)!r}, {str(tmp_path / 'set')!r}, count=2, jobs=2).written)\n"
    )
    run = subprocess.run([sys.executable, script], capture_output=True, text=True, check=True)
    assert (run.stdout.strip(), run.stderr) == ("('1', '2')", "")


def test_nobody_shares_until_the_ranges_run_out_and_the_issued_win(tmp_path):
    text = SMALL.format("1..8") + "Require | integer(x/(2*L))\nGiven | L | 1 | m"
    assert not issue(tmp_path, text, ["s7", "s8", "s9"]).warnings
    before, files = numbers(tmp_path), snapshot(tmp_path / "set/handout")
    result = issue(tmp_path, text, ["s1", "s7", "s8", "s9"])
    assert (result.written, result.warnings) == (("s1",), ())
    assert before.items() < numbers(tmp_path).items()
    assert files.items() < snapshot(tmp_path / "set/handout").items()
    assert sorted(given["x"] for given in numbers(tmp_path).values()) == [2, 4, 6, 8]
    result = issue(tmp_path, text, [f"s{n}" for n in range(1, 10) if n != 5])
    assert "8 students share 4 variants" in messages(result.warnings)
    assert sorted(given["x"] for given in numbers(tmp_path).values()) == [2, 2, 4, 4, 6, 6, 8, 8]


def test_a_fresh_seed_is_kept_and_a_redraw_changes_one_student(tmp_path):
    issue(tmp_path, HOIST, ["s1", "s2"], seed="")
    before, seed = numbers(tmp_path), read_key(tmp_path)["seed"]
    assert "nothing to redraw" in messages(
        issue(tmp_path, HOIST, ["s1", "s2"], seed="", redraw=["s7"]).errors
    )
    assert issue(tmp_path, HOIST, ["s1", "s2"], seed="", redraw=["s2"]).written == ("s2",)
    after = numbers(tmp_path)
    assert (after["s1"], read_key(tmp_path)["seed"]) == (before["s1"], seed)
    assert after["s2"] != before["s2"]
    assert f"{after['s2']['m_1']:g} kg and {after['s2']['m_2']:g} kg" in pdf_text(
        tmp_path / "set/handout/s2.pdf"
    )
    assert issue(tmp_path, HOIST, ["s1", "s2"], seed="").written == ()
    assert numbers(tmp_path) == after


def test_an_edit_changes_nothing_until_told_to(tmp_path):
    text = SMALL.format("1..99")
    issue(tmp_path, text, ["s1"])
    before, files = numbers(tmp_path), snapshot(tmp_path / "set")
    assert issue(tmp_path, "# moved down\n" + text, ["s1"]).ok
    for edited, complaint in [
        (text.replace("2*x", "3*x"), "Sheet1!A2: Problem p was edited"),
        (text + HOIST, "hoist was added"),
        ("Tolerance | 5 %\n" + text, "A setting"),
    ]:
        assert complaint in messages(issue(tmp_path, edited, ["s1", "s2"]).errors)
    assert "The Seed differs" in messages(issue(tmp_path, text, ["s1"], seed="Seed | other\n").errors)
    assert {
        p: c for p, c in snapshot(tmp_path / "set").items() if "print-all" not in p.name
    }.items() < files.items()
    assert issue(tmp_path, text.replace("2*x", "3*x"), ["s1"], reissue=True).written == ("s1",)
    assert numbers(tmp_path) == before
    assert numbers(tmp_path, "answers") == {"s1": {"y": 3 * before["s1"]["x"]}}
    assert "have changed: 1" in messages(
        issue(tmp_path, SMALL.format("200..300"), ["s1"], reissue=True).warnings
    )
    assert numbers(tmp_path)["s1"]["x"] >= 200


def test_an_interrupted_run_keeps_its_key_and_goes_on(tmp_path):
    def interrupt(done, total):
        if done == 1:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        issue(tmp_path, HOIST, seed="", count=3, progress=interrupt)
    before = numbers(tmp_path)
    assert sorted(path.name for path in (tmp_path / "set/handout").iterdir()) == ["1.pdf", "1.xlsx"]
    assert issue(tmp_path, HOIST, seed="", count=3).written == ("1", "2", "3")
    assert numbers(tmp_path) == before
    assert len(pypdfium2.PdfDocument((tmp_path / "set/private/print-all.pdf").read_bytes())) == 6


def test_a_lost_damaged_or_busy_key_stops_the_run(tmp_path):
    text, key = SMALL.format("1..9"), tmp_path / "set/private/key.json"
    issue(tmp_path, text, count=1)
    with alone_in(tmp_path / "set"):
        assert "Another run" in messages(issue(tmp_path, text, count=1).errors)
    content = json.loads(key.read_text())
    content["students"][0]["file"] = "../../outside"
    for damaged in (json.dumps(content), "{"):
        key.write_text(damaged)
        assert "is damaged" in messages(issue(tmp_path, text, count=1).errors)
    key.unlink()
    assert "is gone" in messages(issue(tmp_path, text, count=1).errors)


def test_ids_and_names_stay_text_and_inside_the_folder(tmp_path):
    people = {
        "00731": "=1+1",
        "../up": "Žofie Ďáblová",
        "CON": "Ольга #panic()",
        "a/b": "<r>x</r>",
        "a_b": "Σ",
    }
    listed = tmp_path / "students.csv"
    listed.write_text("ID,Name\n" + "".join(f"{i},{name}\n" for i, name in people.items()), encoding="utf-8")
    assert issue(tmp_path, SMALL.format("1..99"), students=listed).ok
    files = {student["id"]: student["file"] for student in read_key(tmp_path)["students"]}
    assert (files["00731"], files["a_b"]) == ("00731", "a_b")
    assert {path.stem for path in tmp_path.rglob("handout/*.pdf")} == set(files.values()) - {"CON"}
    for student, name in people.items():
        assert name in pdf_text(tmp_path / f"set/handout/{files[student]}.pdf")
        cells = openpyxl.load_workbook(tmp_path / f"set/handout/{files[student]}.xlsx").active["B"][:2]
        assert [(cell.value.strip(), cell.data_type) for cell in cells] == [(student, "s"), (name, "s")]


def test_file_names_differ_on_windows_too():
    taken = set()
    names = [
        safe_name(name, taken) for name in ("ab", "AB", "ab.", "é", "e\u0301", "nul.txt", "x" * 300, "..")
    ]
    assert len({name.lower().rstrip(". ") for name in names}) == 8
    assert not any(name.lower().startswith(("nul.", ".")) or len(name) > 150 for name in names)


def test_a_letter_that_no_font_has_is_noticed():
    assert can_print("Ольга ★")
    assert not can_print("\U0003fffd")


def test_a_first_value_that_is_special_or_impossible_does_no_harm(tmp_path):
    text = """
    Problem | p
    Given | v | 0..3 | m/s
    | a | -2..2 | m/s^2
    | s | 10 | m
    | k | 0.333333333333333
    Find | t | | s
    Equation | k*s = v*t + a*t^2/2
    Require | t > 0
    """
    assert issue(tmp_path, text, count=11).ok
    for student, given in numbers(tmp_path).items():
        v, a, s = given["v"], given["a"], 3.333
        assert a >= 0, "braking passes the point twice, or never"
        expected = (math.sqrt(v * v + 2 * a * s) - v) / a if a else s / v
        assert numbers(tmp_path, "answers")[student]["t"] == pytest.approx(expected, rel=1e-12)


def test_a_train_gets_whole_teeth(tmp_path):
    text = "Problem | p\nType | planetary-fixed-sun\nGiven | z_1 | 20..29\n| z_2 | 70..79\nFind | p_24"
    assert issue(tmp_path, text, count=6).ok
    for student, given in numbers(tmp_path).items():
        assert (given["z_2"] - given["z_1"]) % 2 == 0
        ratio = given["z_2"] / (given["z_1"] + given["z_2"])
        assert numbers(tmp_path, "answers")[student]["p_24"] == pytest.approx(ratio)


def test_the_command_line(tmp_path):
    book = str(write_book(tmp_path / "book.xlsx", SMALL.format("1..9")))
    run, folder = CliRunner().invoke, str(tmp_path / "set")
    assert "There are no students" in run(app, ["variants", book, "-o", folder]).output
    assert run(app, ["variants", book, "-o", folder, "--count", "2", "--students", book]).exit_code == 2
    assert "Students: 2" in run(app, ["variants", book, "-o", folder, "--count", "2"]).output
    assert "Marked: 2 of 2" in run(app, ["mark", folder, folder]).output
    assert run(app, ["mark", folder, str(tmp_path / "nowhere")]).exit_code == 1
    assert "9 distinct variants" in run(app, ["check", book]).output
    assert run(app, ["export", book, "--to", "qti", "-o", book]).exit_code == 1


def test_a_faulty_workbook_issues_nothing(tmp_path):
    book = write_book(tmp_path / "book.xlsx", HOIST + SMALL.format("9..1"), Students=roster("s1"))
    assert not api.variants(book, tmp_path / "set").ok
    assert not (tmp_path / "set").exists()
