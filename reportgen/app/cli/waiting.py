"""Tells which problem a slow command is on."""

import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from reportgen.activity import current_problem

_PATIENCE_SECONDS = 4.0  # before the first line, and between two


@contextmanager
def telling_of_slow_problems() -> Iterator[None]:
    """While the block runs, prints a line to standard error every few seconds, if the problem has changed."""
    has_ended = threading.Event()

    def watch() -> None:
        told = None
        while not has_ended.wait(_PATIENCE_SECONDS):
            if (problem := current_problem()) and problem != told:
                from reportgen.wording.lookup import wording

                told = problem
                print(wording(problem.language)["terminal.working"].format(id=problem.id), file=sys.stderr)

    thread = threading.Thread(target=watch, daemon=True)
    thread.start()
    try:
        yield
    finally:
        has_ended.set()
        thread.join()
