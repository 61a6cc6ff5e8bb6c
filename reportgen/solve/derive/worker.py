"""The watched process: it reads pickled tasks on its input, and writes pickled replies on its output."""

import os
import pickle
import sys
import threading
import traceback
from collections.abc import Callable, Iterable
from pathlib import Path
from queue import SimpleQueue
from typing import BinaryIO

from reportgen.faults import InputError
from reportgen.garbage import collect_rarely
from reportgen.model.task import Task
from reportgen.solve.derive.limit import Calculus, Crash


def _own_input() -> BinaryIO:
    """The parent's pipe, moved off standard input.

    On Windows, loading a DLL such as numpy's blocks while another thread waits to read standard input.
    """
    pipe = os.fdopen(os.dup(0), "rb")
    with Path(os.devnull).open("rb") as nothing:
        os.dup2(nothing.fileno(), 0)
    return pipe


def _listen(pipe: BinaryIO, tasks: "SimpleQueue[Task | Calculus]") -> None:
    """Ends the process when the parent goes, even in the middle of a stuck derivation."""
    try:
        while True:
            tasks.put(pickle.load(pipe))
    finally:
        os._exit(0)


def _results(task: Task | Calculus, derive: Callable[[Task], Iterable[object]]) -> Iterable[object]:
    if isinstance(task, Task):
        return derive(task)
    from reportgen.solve.calculus.rewrite import in_plain_algebra  # sympy's integrators are slow to import

    return [Calculus(in_plain_algebra(task.problem, task.by_numbers))]


def main() -> None:
    collect_rarely()
    from reportgen.solve.derive.plan import derive  # only now, so that sympy loads faster

    output, sys.stdout = sys.stdout.buffer, sys.stderr

    def reply(content: object) -> None:
        output.write(pickle.dumps(content))
        output.flush()

    tasks: SimpleQueue[Task | Calculus] = SimpleQueue()
    threading.Thread(target=_listen, args=(_own_input(), tasks), daemon=True).start()
    reply("ready")
    while True:
        try:
            for result in _results(tasks.get(), derive):
                reply(result)
        except InputError as error:
            reply(error)
        except Exception:
            reply(Crash(traceback.format_exc()))
        reply("done")


if __name__ == "__main__":
    main()
