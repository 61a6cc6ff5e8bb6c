"""The arguments that the public functions share, and the process that does their algebra."""

import atexit
import math
import os
from collections.abc import Callable, Collection
from functools import cache
from typing import Literal, get_args

from reportgen.solve.process.deriver import Deriver

Format = Literal["pdf", "xlsx", "html", "docx"]  # for type checkers; the table is `report.formats.FORMATS`
Engine = Literal["typst", "weasyprint"]
Language = Literal["en", "cs", "sk"]
Lms = Literal["moodle", "qti"]
Progress = Callable[[int, int], None]  # gets how much is done, and how much there is
PathLike = str | os.PathLike[str]

TIME_LIMIT = 30.0  # seconds of processor time for a problem


@cache
def _deriver() -> Deriver:
    deriver = Deriver()
    atexit.register(deriver.stop)
    return deriver


def started_deriver(language: Language | None = None, time_limit: float = TIME_LIMIT) -> Deriver:
    """A deriver that loads sympy while the caller reads the workbook. Checks both arguments."""
    require_option("language", language or "en", Language)
    if not 0 < time_limit < math.inf:
        raise ValueError("time_limit must be a positive number of seconds")
    _deriver().start()
    return _deriver()


def require_option(name: str, value: str, options: object) -> None:
    """Raise an error unless the value is one of `options`, which is a `Literal` type."""
    require_choice(name, value, get_args(options))


def require_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise ValueError(f"{name} must be one of {', '.join(choices)}, not {value!r}")
