"""Notices that a file was saved. It polls, which works alike on every system and on network drives."""

import time
from pathlib import Path

_TICK = 0.04
_MISSING_SECONDS = 1.0  # Excel saves by renaming, so for a moment there is no file
MISSING = "missing"


def stamp(path: Path) -> str:
    """A text that changes whenever the file does."""
    try:
        status = path.stat()
    except OSError:
        return MISSING
    return f"{status.st_mtime_ns}-{status.st_ctime_ns}-{status.st_size}"


def wait_for_change(path: Path, seen: str, seconds: float) -> str | None:
    """The file's stamp, once it differs from `seen` and the writing has stopped. None if time runs out."""
    since = time.monotonic()
    deadline, last = since + seconds, stamp(path)
    while time.monotonic() < deadline:
        time.sleep(_TICK)
        if (current := stamp(path)) != last:
            last, since = current, time.monotonic()
        elif current != seen and (current != MISSING or time.monotonic() - since > _MISSING_SECONDS):
            return current
    return None
