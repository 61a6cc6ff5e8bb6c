"""The terminal and the web page say when the handouts are ready."""

from pathlib import Path

from reportgen import Notice, Report
from reportgen.app.readiness import ready_text
from reportgen.app.web.state import Job, ServerState


def test_the_web_page_is_told_of_a_kept_set_but_not_of_a_trial(tmp_path):
    book, state = tmp_path / "book.csv", ServerState(tmp_path / "scratch", tmp_path)
    book.write_text("Problem,1\nGiven,x,1..9\nFind,y\nEquation,y = 2*x\n", encoding="utf-8")
    kept, tried = Job(tmp_path / "set"), Job(state.scratch / "sample")
    with state.turn:
        assert all(state.variants(book, job.folder, {"1": ""}, None, job).ok for job in (kept, tried))
    assert f"ready in {tmp_path / 'set' / 'handout'}." in kept.news
    assert not tried.news


def test_warnings_are_to_be_read_before_handing_out():
    def text(*warnings):
        return ready_text(Report(errors=(), warnings=warnings, files=(), language="en"), Path("set"))

    assert "read the warnings" in text(Notice(where="A1", message="Doubtful."))
    assert "warnings" not in text()
