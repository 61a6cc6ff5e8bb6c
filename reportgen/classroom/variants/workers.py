"""Spreads the work of a `Producer` over processes, each of which has its own copy of it."""

import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from multiprocessing.connection import Connection, Pipe
from typing import Any, TypeVar

from reportgen.classroom.variants.producer import Producer
from reportgen.faults import refuse
from reportgen.gc_settings import collect_rarely

Job = TypeVar("Job")
Product = TypeVar("Product")

_WORTH_A_PROCESS = 12  # students; a process takes about a second to start
_own_copy: Any = None


def _open(make: Callable[[], object], lifeline: Connection) -> None:
    global _own_copy
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle
    threading.Thread(target=_end_with_parent, args=(lifeline,), daemon=True).start()
    collect_rarely()
    _own_copy = make()


def _end_with_parent(lifeline: Connection) -> None:
    try:
        lifeline.recv()
    finally:
        os._exit(0)


def _work(method: Callable[[Any, Job], Product], job: Job) -> Product:
    return method(_own_copy, job)


@dataclass(frozen=True)
class Workers:
    producer: Producer  # that of this process
    processes: int = 1
    pool: Any = None

    def map(self, method: Callable[[Producer, Job], Product], jobs: Iterable[Job]) -> Iterator[Product]:
        """The results of the jobs in order. Only a few wait at a time, so memory does not grow."""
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


@contextmanager
def started_workers(make: Callable[[], Producer], jobs: int | None, students: int) -> Iterator[Workers]:
    """The workers, with as many processes as are worth starting.

    `make` must be picklable. Unlike `multiprocessing`, loky does not rerun the user's script.
    """
    import loky

    processes = min(jobs, students) if jobs else min(loky.cpu_count(), students // _WORTH_A_PROCESS)
    producer = make()
    if processes <= 1:
        yield Workers(producer)
        return
    lifeline, held_end = Pipe(duplex=False)
    with lifeline, held_end:
        pool = loky.ProcessPoolExecutor(processes, initializer=_open, initargs=(make, lifeline))
        is_finished = False
        try:
            yield Workers(producer, processes, pool)
            is_finished = True
        except BrokenExecutor:
            raise refuse("variants.worker_died") from None
        finally:
            pool.shutdown(kill_workers=not is_finished)
