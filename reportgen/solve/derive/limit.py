"""Runs sympy in another process, which can be stopped on every system when time runs out.

It is a plain subprocess, because `multiprocessing` would run an unguarded user script again.
"""

import os
import pickle
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass
from queue import Empty, SimpleQueue
from typing import IO, TYPE_CHECKING

from reportgen.faults import InputError

if TYPE_CHECKING:  # the process starts first, and imports sympy while the parent imports the rest
    from reportgen.model.derivation import Derivation
    from reportgen.model.task import Task

_START_SECONDS = 120


@dataclass(frozen=True)
class Attempt:
    """What came of the algebra within so many `seconds`."""

    seconds: float
    derivation: "Derivation | None" = None
    error: InputError | None = None
    timed_out: bool = False


class Deriver:
    """Owns one process, and serves one caller at a time."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: SimpleQueue[object] = SimpleQueue()
        self._is_ready = False
        self._lock = threading.Lock()

    def start(self) -> subprocess.Popen[bytes]:
        if self._process and self._process.poll() is not None:
            self.stop()
        if self._process is None:
            # -P keeps a stray sympy.py in the user's folder from being run.
            # A fixed hash seed makes sympy choose the same forms on every run.
            environment = os.environ | {
                "PYTHONHASHSEED": "0",
                "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
            }
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "reportgen.solve.derive.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=environment,
            )
            self._replies, self._is_ready = SimpleQueue(), False
            threading.Thread(target=_forward, args=(self._process.stdout, self._replies), daemon=True).start()
        return self._process

    def stop(self) -> None:
        process, self._process = self._process, None
        if process and process.stdin:
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin.close()

    def derive(self, task: "Task", seconds: float) -> Attempt:
        with self._lock:
            try:
                return self._derive(task, seconds)
            except BaseException:  # after Ctrl+C, its replies must not reach the next caller
                self.stop()
                raise

    def _derive(self, task: "Task", seconds: float) -> Attempt:
        pipe = self.start().stdin
        assert pipe
        replies: list[object] = []
        timed_out = False
        try:
            if not self._is_ready:
                self._is_ready = self._replies.get(timeout=_START_SECONDS) == "ready"
            pipe.write(pickle.dumps(task))
            pipe.flush()
            deadline = time.monotonic() + seconds
            while (reply := self._replies.get(timeout=max(0, deadline - time.monotonic()))) not in (
                "done",
                None,
            ):
                replies.append(reply)
        except (Empty, OSError) as error:
            timed_out = isinstance(error, Empty)
            self.stop()
        from reportgen.model.derivation import Derivation

        return Attempt(
            seconds,
            next((reply for reply in reversed(replies) if isinstance(reply, Derivation)), None),
            next((reply for reply in replies if isinstance(reply, InputError)), None),
            timed_out,
        )


def _forward(stream: IO[bytes], replies: "SimpleQueue[object]") -> None:
    with stream, suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            replies.put(pickle.load(stream))
    replies.put(None)
