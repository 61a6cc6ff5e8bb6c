"""Workbooks from text: one row to a line, and cells split by `|`."""

import os
import re
import shutil
import subprocess
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import openpyxl
import pytest

import reportgen
from reportgen import api, pipeline
from reportgen.model.text import text_of
from reportgen.report.compose.document import compose
from reportgen.report.linebreaks import break_page

ROOT = Path(__file__).parent.parent.parent
NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?")


@dataclass
class Case:
    name: str
    rows: str
    answers: dict = field(default_factory=dict)
    warns: bool = False


def cells(text):
    for line in text.strip("\n").splitlines():
        yield [float(c) if NUMBER.fullmatch(c) else c or None for c in map(str.strip, line.split("|"))]


def write_book(path, text, **more_sheets):
    """A `Problem` row is put first unless the text has one."""
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in {
        "Sheet1": text if "Problem" in text else f"Problem | p\n{text.strip()}",
        **more_sheets,
    }.items():
        sheet = book.create_sheet(name)
        for row in cells(rows):
            sheet.append(row)
    book.save(path)
    return path


def solve(text, **options):
    """The result of a workbook's only problem. It must not depend on how busy the computer is."""
    options.setdefault("time_limit", 120)
    with tempfile.TemporaryDirectory() as folder:
        result = reportgen.solve(write_book(Path(folder) / "book.xlsx", text), **options)
    assert not result.errors, result.errors
    (problem,) = result.problems
    return problem


def values(problem):
    assert not problem.errors, problem.errors
    return {answer.symbol: answer.value for answer in problem.answers}


def compose_page(text, language=None):
    """The page of a workbook's only problem, as the writers print it."""
    with tempfile.TemporaryDirectory() as folder:
        path = write_book(Path(folder) / "book.xlsx", text)
        (page,) = compose(*pipeline.solve_workbook(path, language, api.started_deriver(), 60))[0].pages
    assert not page.errors, page.errors
    return break_page(page)


def maths_text(maths):
    return maths.text if maths else ""


def page_lines(page):
    """The page as plain text, one sentence with its equation to a line."""
    lines = [f"{maths_text(item.maths)} {text_of(item.description)}" for item in page.givens]
    passages = [passage for section in page.sections for passage in section.passages]
    lines += [f"{text_of(p.text)} {maths_text(p.maths)} {p.number}" for p in passages]
    lines += [maths_text(item.maths) for item in page.answers]
    lines += [f"{text_of(p.text)} {maths_text(p.maths)}" for p in page.conclusions]
    return [" ".join(line.split()) for line in lines]


def need(program):
    """Skip a test whose outside program is missing, except in CI, where that is a failure."""
    if not shutil.which(program):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{program} is not installed")


def pdf_text(path, *options):
    need("pdftotext")
    return subprocess.run(["pdftotext", *options, path, "-"], capture_output=True, check=True).stdout.decode(
        "utf-8"
    )
