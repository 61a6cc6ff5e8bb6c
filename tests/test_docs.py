"""Runs the examples of each page from top to bottom, in a folder with copies of inputs/ and templates/.

That is every `python` block, and every line of an `sh` or `console` block that starts with `reportgen`.
A comment on the line before a block changes this:

    <!-- not run: why -->
    <!-- exit 1 -->          its commands must end with that status
    <!-- file: name -->      it is written to that file
    <!-- output -->          it is the JSON that the last command printed
"""

import dataclasses
import inspect
import json
import re
import shlex
import shutil
from pathlib import Path

import pytest
import typer
from typer.testing import CliRunner

import reportgen
from reportgen.app.cli import app
from tests.support.books import ROOT, solve, values

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^(?:<!-- ([^\n]*) -->\n)?```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^(?:\$ )?(?:reportgen|python3? run\.py(?! test)) (.*)", re.MULTILINE)
API = (ROOT / "docs" / "api.md").read_text(encoding="utf-8")


def examples(page):
    return [
        (note, kind, text)
        for note, kind, text in BLOCK.findall(page.read_text(encoding="utf-8"))
        if not note.startswith("not run:")
        and (note or kind == "python" or (kind in ("sh", "console", "bash") and COMMAND.search(text)))
    ]


@pytest.mark.slow
@pytest.mark.parametrize("page", [page for page in PAGES if examples(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    for folder in ("inputs", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    names, done = {}, None
    for note, kind, text in examples(page):
        if note.startswith("file: "):
            path = Path(note.removeprefix("file: "))
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
        elif note == "output":
            assert json.loads(done.stdout) == json.loads(text)
        elif kind == "python":
            exec(compile(text, page.name, "exec"), names)
        else:
            for command in COMMAND.findall(text):
                arguments = shlex.split(command, comments=True)
                # `serve` would never end, so only its call is checked.
                done = CliRunner().invoke(
                    app, arguments + ["--help"] * (arguments[0] == "serve"), catch_exceptions=False
                )
                assert done.exit_code == int(note.removeprefix("exit ") or 0), f"{command}\n{done.output}"


def test_the_rows_in_the_readme_solve_the_crane_as_they_stand(tmp_path):
    (rows,) = [text for _, kind, text in BLOCK.findall(PAGES[0].read_text("utf-8")) if kind == "text"]
    assert rows.startswith("Problem")
    # The tie is the hypotenuse of a 3-4-5 triangle, and its vertical part carries 8 kN × 3/2.
    assert values(solve(rows)) == pytest.approx({"N_BD": 20, "R_Ax": 16, "R_Ay": -4})


def test_the_modules_that_the_architecture_names_exist():
    named = re.findall(r"`([\w/]+\.py)`", (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8"))
    assert len(named) > 30
    assert [
        name for name in named if not any((base / name).exists() for base in (ROOT, ROOT / "reportgen"))
    ] == []


def test_links_between_the_pages_lead_somewhere():
    links = [
        (page.parent / target if target else page, anchor)
        for page in PAGES
        for target, anchor in re.findall(
            r"\]\(([^):#]*)(?:#([^)]*))?\)", BLOCK.sub("", page.read_text("utf-8"))
        )
    ]
    assert links
    for target, anchor in links:
        assert target.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", target.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-") for text in headings]


def row_of(start):
    (row,) = re.findall(rf"^\| `{start}.*", API, re.MULTILINE)
    return row


def test_every_command_is_listed_with_its_options():
    for name, command in typer.main.get_command(app).commands.items():
        options = {
            text for one in command.params for text in (*one.opts, *one.secondary_opts) if "--" in text
        }
        assert set(re.findall(r"--[\w-]+", row_of(f"{name} "))) == options


@pytest.mark.parametrize("name", reportgen.__all__)
def test_every_public_name_is_listed_with_its_arguments_or_fields(name):
    item = getattr(reportgen, name)
    if dataclasses.is_dataclass(item):
        assert set(inspect.get_annotations(item)) <= set(re.findall(r"`(\w+)`", row_of(f"{name}`")))
    else:
        listed = re.findall(r"[(,] ?(\w+)", row_of(rf"{name}\("))
        assert listed == list(inspect.signature(item).parameters)
