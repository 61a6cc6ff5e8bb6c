import json
import os
import re
import subprocess
import sys

import pytest

from tests.support.books import write_book

HOIST = """
Problem  | hoist
Given    | m₁ | 3 | kg
         | m_2 | 2 | kg
         | g | 9.81 | m/s^2
Find     | α | | m/s^2
Equation | m_1*g - T = m_1*alpha
         | T - m_2*g = m_2*alpha
"""


def run(*arguments, **options):
    command = [sys.executable, "-m", "reportgen", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, errors="replace", **options)


@pytest.mark.slow
def test_json_follows_the_contract_also_with_a_fault(tmp_path):
    done = run("solve", write_book(tmp_path / "book.xlsx", f"{HOIST}Problem | bad\nFind | y"), "--json")
    assert done.returncode == 1
    output = json.loads(done.stdout)
    (error,) = output["problems"][1].pop("errors")
    assert (error["where"], list(error)) == ("Sheet1!B9", ["where", "message"])
    answer = {"symbol": "α", "value": 1.962, "unit": "m/s^2", "formula": "g*(m₁ - m_2)/(m₁ + m_2)"}
    answer |= {"part": None, "components": None, "is_complex": False}
    assert output == {
        "format": 1,
        "errors": [],
        "problems": [
            {"id": "hoist", "answers": [answer], "warnings": [], "errors": [], "verdicts": []},
            {"id": "bad", "answers": [], "warnings": [], "verdicts": []},
        ],
    }


@pytest.mark.slow
def test_the_table_survives_a_windows_code_page(tmp_path):
    book = write_book(tmp_path / "book.xlsx", HOIST)
    done = run("solve", book, "--language", "cs", env=os.environ | {"PYTHONIOENCODING": "cp1252"})
    assert done.returncode == 0
    assert "1,962" in done.stdout


@pytest.mark.slow
def test_build_writes_beside_the_workbook_or_where_it_is_told(tmp_path):
    book = write_book(tmp_path / "úloha 1.xlsx", HOIST)
    assert run("build", book).returncode == 0
    assert run("build", book, "-o", tmp_path / "new" / "folder", "--format", "html").returncode == 0
    written = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.*")} - {book.name}
    assert written == {"úloha 1-solution.pdf", "úloha 1-solution.xlsx", "new/folder/úloha 1-solution.html"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["build", "none.xlsx"], 1),
        (["build"], 2),
        (["build", "a.xlsx", "--format", "doc"], 2),
        (["frobnicate"], 2),
        (["new", "none.xlsx", "no-such-type"], 2),
    ],
)
def test_exit_status(arguments, status):
    done = run(*arguments)
    assert done.returncode == status
    assert done.stderr
    assert "Traceback" not in done.stderr


def test_help_imports_nothing_heavy():
    done = run("--help", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    imported = {line.rpartition("|")[2].strip() for line in done.stderr.splitlines()}
    assert "typer" in imported
    assert not imported & {"sympy", "openpyxl", "typst", "pint", "numpy", "flask", "xlsxwriter"}


@pytest.mark.slow
def test_a_script_needs_no_main_guard(tmp_path):
    book = write_book(tmp_path / "book.xlsx", HOIST)
    script = tmp_path / "script.py"
    script.write_text(f"import reportgen\nprint(reportgen.solve({str(book)!r}).ok)", encoding="utf-8")
    assert (
        subprocess.run([sys.executable, "-W", "error", script], capture_output=True, text=True).stdout
        == "True\n"
    )


def test_version():
    assert re.fullmatch(r"reportgen \d+\.\d+\.\d+\n", run("--version").stdout)


@pytest.mark.slow
def test_new_says_what_to_run_next_and_overwrites_nothing(tmp_path):
    book = tmp_path / "my book.xlsx"
    assert f'reportgen build "{book}"' in run("new", book).stdout
    before = book.read_bytes()
    assert run("new", book, "gear-pair").returncode == 1
    assert book.read_bytes() == before
