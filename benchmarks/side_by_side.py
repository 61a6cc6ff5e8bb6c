"""Runs the commands of this checkout and of the first release, and times them."""

import io
import os
import resource
import subprocess
import sys
import tarfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

CHECKOUT = Path(__file__).parent.parent.resolve()
RELEASE = "2a9e19c"


class Times(NamedTuple):
    """Seconds. Those of the processors include child processes."""

    clock: float
    processor: float


def timed(work: Callable[[], object]) -> Times:
    def used() -> float:
        usages = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        return sum(usage.ru_utime + usage.ru_stime for usage in usages)

    clock, processor = time.perf_counter(), used()
    work()
    return Times(time.perf_counter() - clock, used() - processor)


def release_in(folder: Path) -> Path:
    """The release's files, taken from git."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=CHECKOUT, check=True, capture_output=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder / "release", filter="data")
    return folder / "release"


def python_in(tree: Path, *arguments: object) -> Times:
    """A fresh Python, which imports the reportgen of that tree and keeps its bytecode."""
    environment = os.environ | {"PYTHONPATH": str(tree), "PYTHONDONTWRITEBYTECODE": ""}
    command = [sys.executable, *map(str, arguments)]
    return timed(lambda: subprocess.run(command, cwd=tree, env=environment, check=True, capture_output=True))
