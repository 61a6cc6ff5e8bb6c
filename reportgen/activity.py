"""Which problem this process is working on, so that the terminal and the web page can say so."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple


class ProblemInWork(NamedTuple):
    id: str
    language: str  # of its workbook


_in_work: list[ProblemInWork] = []


@contextmanager
def working_on(problem_id: str, language: str) -> Iterator[None]:
    _in_work.append(entry := ProblemInWork(problem_id, language))
    try:
        yield
    finally:
        _in_work.remove(entry)


def current_problem() -> ProblemInWork | None:
    """The problem that is being worked on, or None between problems. Any thread may ask."""
    return next(iter(_in_work[-1:]), None)
