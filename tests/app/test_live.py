"""A preview that remembers must equal one made afresh, and must derive only what changed."""

import pytest

from reportgen import api
from reportgen.api.summary import summarise
from reportgen.app.web.live.preview import Previewer
from reportgen.app.web.live.watch import MISSING, stamp, wait_for_change
from reportgen.faults import refuse
from reportgen.message_kinds import MessageKind
from reportgen.read import workbook
from tests.support.books import write_book

FIRST = "Problem | first\nGiven | a | {} | m\nFind | b\nEquation | b = 2*a\n"
REST = """Problem | roots
Given | c | 4
Find | x
Equation | x^2 + c = 5*x
Problem | pair
Type | gear-pair
Problem | twice
Given | y | 1
Find | y
Equation | y = 1
Problem | unit
Given | d | 1 | metter
"""


class Counting:
    def __init__(self):
        self.derived = []

    def derive(self, task, seconds):
        self.derived.append(task.problem.id)
        return api.started_deriver().derive(task, seconds)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("edited", "derived"),
    [
        (FIRST.format(3) + REST, []),
        (FIRST.format(4) + REST, ["first"]),
        ("# a comment\nAuthor | Teacher 1\n" + FIRST.format(3) + REST, []),
        (FIRST.format(3) + "Note | One more row.\n" + REST, ["first"]),
        (FIRST.format(3) + REST.replace("Find | x", "\n\nFind | x"), []),
        (REST + FIRST.format(3), []),
        ("Problem | new\nType | rack-and-pinion\n" + FIRST.format(3) + REST, ["new"]),
        ("Language | cs\n" + FIRST.format(3) + REST, ["first", "roots", "pair"]),
        ("Digits | 2\n" + FIRST.format(3) + REST, ["first", "roots", "pair"]),
    ],
    ids=["same", "value", "rows above", "row within", "gap", "order", "problem above", "language", "digits"],
)
def test_only_changed_problems_are_derived_again(tmp_path, edited, derived):
    counting = Counting()
    previewer = Previewer(counting, 60)
    before = previewer.preview(write_book(tmp_path / "book.xlsx", FIRST.format(3) + REST))
    assert before.outcomes[1].warnings
    counting.derived.clear()
    after = previewer.preview(write_book(tmp_path / "book.xlsx", edited))
    assert counting.derived == derived
    afresh = Previewer(Counting(), 60).preview(tmp_path / "book.xlsx")
    assert after.articles == afresh.articles
    assert summarise(after.workbook, after.outcomes) == api.solve(tmp_path / "book.xlsx")


@pytest.mark.slow
def test_a_change_is_noticed_and_so_is_a_file_that_stays_away(tmp_path):
    path = tmp_path / "book.csv"
    path.write_bytes(b"1")
    seen = stamp(path)
    assert wait_for_change(path, seen, 0.1) is None
    path.write_bytes(b"22")
    assert wait_for_change(path, seen, 30) == stamp(path) != seen
    path.unlink()
    assert wait_for_change(path, seen, 0.1) is None
    assert wait_for_change(path, seen, 30) == MISSING


def test_a_file_that_is_locked_for_a_moment_is_read_again(tmp_path, monkeypatch):
    def locked(path, keywords):
        monkeypatch.undo()
        raise refuse("file.unreadable", None, MessageKind.UNREADABLE_FILE, path=str(path), reason="in use")

    monkeypatch.setattr(workbook, "read_sheets", locked)
    preview = Previewer(Counting(), 60).preview(write_book(tmp_path / "book.xlsx", FIRST.format(3)))
    assert (preview.workbook.errors, len(preview.articles)) == ((), 1)
