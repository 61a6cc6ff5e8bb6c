"""Runs sympy in another process, which can be stopped on every system when time runs out.

It is a plain subprocess, because `multiprocessing` would run an unguarded user script again.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, replace
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Any

from reportgen.faults import Fault, InputError, log_fault
from reportgen.time_limit import allow_fallback, charge, limited_to, seconds_left

if TYPE_CHECKING:  # the process starts first, and imports sympy while the parent imports the rest
    from reportgen.model.derivation import Derivation
    from reportgen.model.problem import AlgebraicProblem, ScalarProblem
    from reportgen.model.task import Task

_START_SECONDS = 600
_CLOCK_MARGIN = 30  # times the processor time: the process is given up if it has said nothing by then


@dataclass(frozen=True)
class Done:
    """The last reply to a task. A process that has run out of time ends after it."""

    seconds: float = 0  # of processor time
    timed_out: bool = False


@dataclass(frozen=True)
class Crash:
    """A fault of our own in the algebra."""

    traceback: str

    @property
    def reason(self) -> str:
        return self.traceback.strip().rpartition("\n")[2][:200]


@dataclass(frozen=True)
class CalculusRequest:
    """A problem that is to be turned into plain algebra."""

    problem: "ScalarProblem"
    by_numbers: bool = False


@dataclass(frozen=True)
class CalculusResult:
    """The reply to a `CalculusRequest`. With `errors`, the problem is as it came."""

    problem: "AlgebraicProblem"
    errors: tuple[Fault, ...] = ()


@dataclass(frozen=True)
class Attempt:
    """What came of the algebra within so many `seconds`."""

    seconds: float
    derivation: "Derivation | None" = None
    error: InputError | None = None
    timed_out: bool = False
    crash: Crash | None = None
    calculus: CalculusResult | None = None  # in place of a derivation


class Deriver:
    """Owns one worker process, and serves one caller at a time."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: SimpleQueue[object] = SimpleQueue()
        self._is_ready = False
        self._lock = threading.Lock()

    def start(self) -> subprocess.Popen[bytes]:
        """The worker process, started if it is not running."""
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
                [sys.executable, "-P", "-m", "reportgen.solve.process.worker"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env=environment,
            )
            self._replies, self._is_ready = SimpleQueue(), False
            threading.Thread(target=_forward, args=(self._process, self._replies), daemon=True).start()
        return self._process

    def stop(self) -> None:
        process, self._process = self._process, None
        if process and process.stdin:
            process.kill()
            process.wait()
            with suppress(OSError):
                process.stdin.close()

    def derive(self, task: "Task | CalculusRequest", seconds: float) -> Attempt:
        """The result of the task, within what is left of its problem's `seconds` of processor time."""
        with self._lock, limited_to(seconds):
            left = seconds_left(in_fallback=isinstance(task, CalculusRequest) and task.by_numbers)
            try:
                attempt = self._derive(task, seconds, left) if left > 0 else Attempt(seconds, timed_out=True)
            except BaseException:  # after Ctrl+C, its replies must not reach the next caller
                self.stop()
                raise
            if attempt.timed_out:
                allow_fallback()
            return attempt

    def _derive(self, task: "Task | CalculusRequest", seconds: float, left: float) -> Attempt:
        """Sends the task to the worker, and returns the best result that it gives in the time left."""
        pipe = self.start().stdin
        assert pipe
        attempt = Attempt(seconds)
        try:
            if not self._is_ready:
                if isinstance(greeting := self._replies.get(timeout=_START_SECONDS), Crash):
                    return _with(attempt, greeting)
                self._is_ready = True
            with suppress(OSError):  # if it has died, its last words follow
                pipe.write(pickle.dumps((_without_figures(task), left)))
                pipe.flush()
            timeout = min(_START_SECONDS + _CLOCK_MARGIN * left, threading.TIMEOUT_MAX)
            while not isinstance(reply := self._replies.get(timeout=timeout), Done):
                attempt = _with(attempt, reply)
        except Empty:
            reply = Done(left, timed_out=True)
        charge(reply.seconds)
        if reply.timed_out:
            self.stop()
        return replace(attempt, timed_out=reply.timed_out)


def _without_figures(task: "Task | CalculusRequest") -> "Task | CalculusRequest":
    """A task without its sketches, to spare the worker their imports; any other request as it is."""
    if isinstance(task, CalculusRequest):  # its problem comes back, and must stay whole
        return task
    return replace(task, problem=replace(task.problem, extras=replace(task.problem.extras, sketches=())))


def _with(attempt: Attempt, reply: Any) -> Attempt:
    """The attempt with one more reply of the worker taken in."""
    if isinstance(reply, Crash):
        log_fault(reply.traceback)
        return replace(attempt, crash=reply)
    if isinstance(reply, InputError):
        return replace(attempt, error=reply)
    if isinstance(reply, CalculusResult):
        return replace(attempt, calculus=reply)
    return replace(attempt, derivation=reply)


def _forward(process: "subprocess.Popen[bytes]", replies: "SimpleQueue[object]") -> None:
    """Puts the worker's replies on the queue, and a `Crash` with its error output when it ends."""
    assert process.stdout and process.stderr
    error_output: deque[bytes] = deque(maxlen=50)
    # A pipe that nobody reads would fill up, and block the process.
    listener = threading.Thread(target=error_output.extend, args=(process.stderr,), daemon=True)
    listener.start()
    with process.stdout, suppress(EOFError, OSError, pickle.UnpicklingError):
        while True:
            replies.put(pickle.load(process.stdout))
    process.kill()
    status = process.wait()
    listener.join()
    process.stderr.close()
    replies.put(Crash(b"".join(error_output).decode("utf-8", "replace") or f"exit status {status}"))
    replies.put(Done())
