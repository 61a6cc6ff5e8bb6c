"""The Python API. It imports the stages only when called, so that `--help` stays quick."""

import atexit
import math
import os
from collections.abc import Iterable
from functools import cache
from pathlib import Path
from typing import Literal, get_args

from reportgen.derive.limit import Deriver
from reportgen.results import Result

Format = Literal["pdf", "xlsx", "html"]
Engine = Literal["typst", "weasyprint"]
Language = Literal["en", "cs", "sk"]
PathLike = str | os.PathLike[str]

TIME_LIMIT = 10.0


@cache
def _deriver() -> Deriver:
    deriver = Deriver()
    atexit.register(deriver.stop)
    return deriver


def started_deriver(language: Language | None, time_limit: float) -> Deriver:
    require_option("language", language or "en", Language)
    if not 0 < time_limit < math.inf:
        raise ValueError("time_limit must be a positive number of seconds")
    _deriver().start()
    return _deriver()


def require_option(name: str, value: str, options: object) -> None:
    if value not in get_args(options):
        raise ValueError(f"{name} must be one of {', '.join(get_args(options))}, not {value!r}")


def solve(book: PathLike, *, language: Language | None = None, time_limit: float = TIME_LIMIT) -> Result:
    """Solve every problem of a workbook. Faults in it are returned in the result, not raised.

    `language` overrides the workbook's own. `time_limit` is in seconds, for each problem's algebra.
    """
    deriver = started_deriver(language, time_limit)
    from reportgen import pipeline

    workbook, outcomes = pipeline.solve_workbook(Path(book), language, deriver, time_limit)
    return pipeline.displayable(pipeline.summarise(workbook, outcomes), workbook, outcomes)


def build(
    book: PathLike,
    output: PathLike | None = None,
    *,
    formats: Iterable[Format] = ("pdf", "xlsx"),
    engine: Engine = "typst",
    templates: PathLike | None = None,
    language: Language | None = None,
    time_limit: float = TIME_LIMIT,
) -> Result:
    """Solve a workbook, and write `<stem>-solution.pdf` and so on into `output`, or else beside it.

    `templates` is a folder whose files replace the built-in templates of the same name.
    """
    kinds = list(dict.fromkeys([formats] if isinstance(formats, str) else formats))
    for kind in kinds:
        require_option("a format", kind, Format)
    require_option("engine", engine, Engine)
    deriver = started_deriver(language, time_limit)
    from reportgen import pipeline

    path = Path(book)
    targets = [Path(output or path.parent) / f"{path.stem}-solution.{kind}" for kind in kinds]
    workbook, outcomes = pipeline.solve_workbook(path, language, deriver, time_limit)
    result = pipeline.write_reports(
        workbook, outcomes, targets, engine, Path(templates) if templates else None
    )
    return pipeline.displayable(result, workbook, outcomes)
