"""A bug in the algebra is told to the user, and its traceback is logged."""

import pytest

from reportgen import pipeline
from reportgen.solve.process.deriver import Deriver
from reportgen.wording.lookup import wording
from tests.support.books import write_book

BROKEN_ALGEBRA = """
from reportgen.solve.derive import plan
def derive(task):
    {}
plan.derive = derive
"""


@pytest.fixture
def solve_with(tmp_path, monkeypatch, caplog):
    """Solves with a worker that first runs the code, and returns the outcome and the log."""

    def solve(code, given="3"):
        (tmp_path / "sitecustomize.py").write_text(code, encoding="utf-8")
        monkeypatch.syspath_prepend(tmp_path)
        book = write_book(tmp_path / "book.xlsx", f"Given | a | {given}\nFind | x\nEquation | 2*x = a")
        deriver = Deriver()
        try:
            _, (outcome,) = pipeline.solve_workbook(book, None, deriver, 60)
        finally:
            deriver.stop()
        log = caplog.text
        caplog.clear()
        return outcome, log

    return solve


def said(faults):
    return " ".join(wording("en").plain(fault.message) for fault in faults)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("code", "reason"),
    [
        (BROKEN_ALGEBRA.format("return {}['slip']"), "KeyError: 'slip'"),
        (BROKEN_ALGEBRA.format("import os; os._exit(7)"), "exit status 7"),
        ("import sys; sys.modules['sympy'] = None", "ModuleNotFoundError"),
    ],
    ids=["raises", "dies", "cannot start"],
)
def test_a_crash_is_named_and_the_answer_still_found(solve_with, code, reason):
    outcome, log = solve_with(code)
    assert outcome.solutions[0].values["x"] == 1.5
    assert reason in said(outcome.warnings)
    assert reason in log


@pytest.mark.slow
def test_in_letters_a_crash_is_an_error_and_its_traceback_is_only_logged(solve_with):
    outcome, log = solve_with(BROKEN_ALGEBRA.format("return {}['slip']"), given="")
    assert "fault of its own (KeyError: 'slip')" in said(outcome.errors)
    assert "Traceback" in log
    assert "Traceback" not in said(outcome.errors)
