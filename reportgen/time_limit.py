"""The limit on the processor time of one problem, which its algebra and its numerics share.

Time on the clock would make a result depend on how busy the computer is.
"""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from contextvars import ContextVar

from reportgen.faults import OutOfTime

FALLBACK_SECONDS = 10  # more, for solving by numbers once the algebra has used up the limit


class Stopwatch:
    """Processor time that has been spent, without the imports, against a `limit`."""

    def __init__(self, clock: Callable[[], float], limit: float) -> None:
        self.clock = clock
        self.limit = limit
        self.deadline = limit  # for the numerics
        self.origin = clock()
        self.paused_at: float | None = None

    @property
    def spent(self) -> float:
        paused_at = self.paused_at  # another thread may ask
        return (self.clock() if paused_at is None else paused_at) - self.origin


_running: ContextVar[Stopwatch | None] = ContextVar("stopwatch", default=None)


@contextmanager
def timed(clock: Callable[[], float], limit: float = math.inf) -> Iterator[Stopwatch]:
    """Time the block. Yields its stopwatch, which is that of an outer block if there is one."""
    stopwatch = _running.get() or Stopwatch(clock, limit)
    token = _running.set(stopwatch)
    try:
        yield stopwatch
    finally:
        _running.reset(token)


def limited_to(seconds: float) -> AbstractContextManager[Stopwatch]:
    """Limit the block to this much processor time, unless an outer block has set a limit."""
    return timed(time.thread_time, seconds)


def seconds_left(*, in_fallback: bool = False) -> float:
    """What is left for the algebra, or else for the fallback. Without a limit it is infinite."""
    stopwatch = _running.get()
    return (
        (stopwatch.deadline if in_fallback else stopwatch.limit) - stopwatch.spent if stopwatch else math.inf
    )


def charge(seconds: float) -> None:
    """Count time that another process has spent on the problem."""
    if stopwatch := _running.get():
        stopwatch.origin -= seconds


def allow_fallback() -> None:
    """Give the numerics their own time, once, after the algebra has run out of it."""
    if (stopwatch := _running.get()) and stopwatch.deadline == stopwatch.limit:
        stopwatch.deadline = max(stopwatch.limit, stopwatch.spent) + FALLBACK_SECONDS


def check_time() -> None:
    """Raises OutOfTime if the limit is used up. Every long numerical loop calls it."""
    if (stopwatch := _running.get()) and stopwatch.spent > stopwatch.deadline:
        raise OutOfTime(stopwatch.limit)


@contextmanager
def uncounted() -> Iterator[None]:
    """Leave the block's time uncounted: a slow import, which only the first problem would pay for."""
    stopwatch = _running.get()
    if not stopwatch or stopwatch.paused_at is not None:
        yield
        return
    stopwatch.paused_at = paused_at = stopwatch.clock()
    try:
        yield
    finally:
        stopwatch.origin += stopwatch.clock() - paused_at
        stopwatch.paused_at = None
