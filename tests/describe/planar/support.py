import tomllib
from pathlib import Path

from reportgen.describe.merge import described
from reportgen.faults import Findings
from reportgen.pipeline import read_workbook
from tests.support.books import write_book

PROBLEMS = tomllib.loads((Path(__file__).parent / "problems.toml").read_text(encoding="utf-8"))


def rows_of(name, *changes):
    """The problem's rows, with each pair of texts swapped."""
    rows = PROBLEMS[name]["rows"]
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in rows
        rows = rows.replace(old, new)
    return rows


def read(tmp_path, rows):
    (problem,) = read_workbook(write_book(tmp_path / "book.xlsx", rows)).problems
    return problem


def expanded(tmp_path, rows):
    """The problem with the equations that its description stands for, and the faults."""
    problem = read(tmp_path, rows)
    findings = Findings(list(problem.errors), list(problem.warnings))
    return described(problem, "en", findings), findings
