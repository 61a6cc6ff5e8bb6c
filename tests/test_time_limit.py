"""The limit counts a problem's own processor time, and whatever it stops says so."""

import time

import pytest

from reportgen import activity
from reportgen.app.cli import waiting
from reportgen.faults import OutOfTime
from reportgen.time_limit import charge, check_time, limited_to, timed, uncounted
from tests.support.books import solve
from tests.support.classroom import messages


class Clock:
    now = 0.0

    def __call__(self):
        return self.now


def test_an_import_is_not_counted_and_another_process_is():
    clock = Clock()
    with timed(clock, 5):
        with uncounted():
            clock.now += 100
        clock.now += 3
        check_time()
        charge(3)
        with pytest.raises(OutOfTime):
            check_time()


def test_waiting_for_the_processor_is_not_counted():
    with limited_to(0.2):
        time.sleep(0.4)
        check_time()


def test_numerics_that_use_up_the_limit_name_it(monkeypatch):
    monkeypatch.setattr("reportgen.time_limit.FALLBACK_SECONDS", 0)
    rows = "Given | k | 9\nFind | y(4000)\nEquation | y''(t) + k*sin(y(t)) = 0\n| y(0) = 1\n| y'(0) = 0"
    assert "--time-limit" in messages(solve(rows, time_limit=0.3).errors)


def test_an_integral_in_letters_gets_its_formula():
    rows = "Given | P\n| D\n| L\nFind | u\nEquation | u = integral(P/(D + x)^2; x; 0; L)"
    (answer,) = solve(rows).answers
    givens = "Given | P | 7\n| D | 2\n| L | 3\nFind | u\nEquation | u = "
    assert solve(givens + answer.formula).answers[0].value == pytest.approx(7 / 2 - 7 / 5)


def test_a_slow_command_says_once_which_problem_it_is_on(monkeypatch, capsys):
    monkeypatch.setattr(waiting, "_PATIENCE_SECONDS", 0.01)
    said = ""
    with waiting.telling_of_slow_problems():
        time.sleep(0.05)
        assert not capsys.readouterr().err
        with activity.working_on("shaft", "en"):
            for _ in range(2000):
                time.sleep(0.01)
                if said := said + capsys.readouterr().err:
                    break
            time.sleep(0.05)
    assert (said + capsys.readouterr().err).count("shaft") == 1
