"""Spreads calls on one object over processes, each of which has its own copy of it."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from multiprocessing.connection import Connection, Pipe
from types import TracebackType
from typing import Any, Generic, TypeVar

from reportgen.faults import refuse

Shop = TypeVar("Shop")
Job = TypeVar("Job")
Product = TypeVar("Product")

_WORTH_A_PROCESS = 12  # students; a process takes about a second to start
_own_copy: Any = None


def _open(make: Callable[[], object], lifeline: Connection) -> None:
    global _own_copy
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle
    threading.Thread(target=_end_with_parent, args=(lifeline,), daemon=True).start()
    _own_copy = make()


def _end_with_parent(lifeline: Connection) -> None:
    try:
        lifeline.recv()
    finally:
        os._exit(0)


def _work(method: Callable[[Any, Job], Product], job: Job) -> Product:
    return method(_own_copy, job)


def process_count(jobs: int | None, students: int) -> int:
    import loky

    return (
        min(jobs, max(1, students)) if jobs else max(1, min(loky.cpu_count(), students // _WORTH_A_PROCESS))
    )


class Workers(Generic[Shop]):
    """`make` must be picklable. Unlike `multiprocessing`, loky does not rerun the user's script."""

    def __init__(self, make: Callable[[], Shop], processes: int) -> None:
        self.producer = make()
        self.processes = processes
        self.pool = None
        if processes > 1:
            import loky

            self.lifeline = Pipe(duplex=False)
            self.pool = loky.ProcessPoolExecutor(
                processes, initializer=_open, initargs=(make, self.lifeline[0])
            )

    def __enter__(self) -> "Workers[Shop]":
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        if self.pool:
            self.pool.shutdown(kill_workers=error is not None)
            for end in self.lifeline:
                end.close()
        if isinstance(error, BrokenExecutor):
            raise refuse("variants.worker_died") from None

    def map(self, method: Callable[[Shop, Job], Product], jobs: Iterable[Job]) -> Iterator[Product]:
        """The products in order. Only a few wait at a time, so memory does not grow with the class."""
        if not self.pool:
            yield from (method(self.producer, job) for job in jobs)
            return
        waiting: deque[Any] = deque()
        for job in jobs:
            waiting.append(self.pool.submit(_work, method, job))
            if len(waiting) > 4 * self.processes:
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()
