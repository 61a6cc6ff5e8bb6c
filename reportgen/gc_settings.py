"""How often Python's garbage collector runs, in the processes that are ours alone."""

import atexit
import gc

_ALLOCATIONS = 50_000  # between two collections; Python's own figure is some hundreds or thousands


def is_own_process() -> bool:
    """Whether this is the command or one of its workers, and not a program that calls the API."""
    return gc.get_threshold()[0] == _ALLOCATIONS


def collect_rarely() -> None:
    """Run the garbage collector less often: we make many objects and few cycles.

    The API never calls this in its caller's process.
    """
    gc.set_threshold(_ALLOCATIONS)
    atexit.register(gc.freeze)  # the system frees what is left
