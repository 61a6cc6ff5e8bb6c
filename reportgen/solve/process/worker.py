"""The worker process: it reads pickled tasks on its input, and writes pickled replies on its output."""

import os
import pickle
import threading
import time
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO

from reportgen.faults import InputError
from reportgen.gc_settings import collect_rarely
from reportgen.model.task import Task
from reportgen.solve.process.deriver import CalculusRequest, CalculusResult, Crash, Done
from reportgen.time_limit import Stopwatch, timed, uncounted

_WATCH_SECONDS = 0.05


def _own_input() -> BinaryIO:
    """The parent's pipe, moved off standard input.

    On Windows, loading a DLL such as numpy's blocks while another thread waits to read standard input.
    """
    pipe = os.fdopen(os.dup(0), "rb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def _own_output() -> BinaryIO:
    """The pipe to the parent, moved off standard output, where a library may print."""
    pipe = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    return pipe


def _listen(pipe: BinaryIO, tasks: "SimpleQueue[tuple[Task | CalculusRequest, float]]") -> None:
    """Queues the parent's tasks. Ends the process when the parent goes, even during a derivation."""
    try:
        while True:
            tasks.put(pickle.load(pipe))
    finally:
        os._exit(0)


def _results(task: Task | CalculusRequest, derive: Callable[[Task], Iterable[object]]) -> Iterable[object]:
    if isinstance(task, Task):
        return derive(task)
    with uncounted():  # sympy's integrators are slow to import
        from reportgen.solve.calculus.rewrite import in_plain_algebra

    return [CalculusResult(*in_plain_algebra(task.problem, task.by_numbers))]


@contextmanager
def _watched(seconds: float, reply: Callable[[object], None]) -> Iterator[None]:
    """Replies `Done` after the block, or ends the process once the block has used its processor time."""
    has_ended = threading.Event()

    def watch(stopwatch: Stopwatch) -> None:
        while not has_ended.wait(_WATCH_SECONDS):
            if stopwatch.spent > seconds:
                reply(Done(stopwatch.spent, timed_out=True))
                os._exit(0)

    with timed(time.process_time) as stopwatch:
        watchdog = threading.Thread(target=watch, args=(stopwatch,), daemon=True)
        watchdog.start()
        yield
        has_ended.set()
        watchdog.join()
        reply(Done(stopwatch.spent))


def main() -> None:
    """Derives each task that arrives, and replies with every result, until the input ends."""
    collect_rarely()
    from reportgen.solve.derive.plan import derive  # only now, so that sympy loads faster

    output, lock = _own_output(), threading.Lock()

    def reply(content: object) -> None:
        data = pickle.dumps(content)
        with lock:
            output.write(data)
            output.flush()

    tasks: SimpleQueue[tuple[Task | CalculusRequest, float]] = SimpleQueue()
    threading.Thread(target=_listen, args=(_own_input(), tasks), daemon=True).start()
    reply("ready")
    while True:
        task, seconds = tasks.get()
        with _watched(seconds, reply):
            try:
                for result in _results(task, derive):
                    reply(result)
            except InputError as error:
                reply(error)
            except Exception:
                reply(Crash(traceback.format_exc()))


if __name__ == "__main__":
    main()
