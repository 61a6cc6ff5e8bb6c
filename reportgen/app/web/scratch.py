"""The temporary folder of a server's uploads, which must not outlive it for long."""

import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock

_PREFIX = "reportgen-uploads-"
_LOCK = ".lock"
_IN_USE = ".locked"  # made once the lock is held, so that a server which is just starting is left alone


@contextmanager
def scratch_folder() -> Iterator[Path]:
    """A new folder, deleted at the end. What killed servers have left is deleted at the start.

    Closing the window on Windows kills the process, and the system then lifts its lock.
    """
    for folder in Path(tempfile.gettempdir()).glob(f"{_PREFIX}*"):
        if _is_abandoned(folder):
            shutil.rmtree(folder, ignore_errors=True)
    with (
        tempfile.TemporaryDirectory(prefix=_PREFIX, ignore_cleanup_errors=True) as name,
        filelock.FileLock(Path(name, _LOCK)),
    ):
        Path(name, _IN_USE).touch()
        yield Path(name)


def _is_abandoned(folder: Path) -> bool:
    with suppress(OSError):  # it is locked, or another user's
        if not folder.is_symlink() and (folder / _IN_USE).exists():
            with filelock.FileLock(folder / _LOCK, blocking=False):
                return True
    return False
