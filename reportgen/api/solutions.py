"""The public functions that solve a workbook."""

from collections.abc import Iterable
from pathlib import Path

from reportgen.api.options import (
    TIME_LIMIT,
    Engine,
    Format,
    Language,
    PathLike,
    require_choice,
    require_option,
    started_deriver,
)
from reportgen.api.results import Result
from reportgen.report.formats import FORMATS


def solve(book: PathLike, *, language: Language | None = None, time_limit: float = TIME_LIMIT) -> Result:
    """Solve every problem of a workbook. Faults in it are returned in the result, not raised.

    `language` overrides the workbook's own. `time_limit` is in seconds of processor time, for each problem.
    """
    deriver = started_deriver(language, time_limit)
    from reportgen import pipeline
    from reportgen.api.summary import displayable, summarise

    workbook, outcomes = pipeline.solve_workbook(Path(book), language, deriver, time_limit)
    return displayable(summarise(workbook, outcomes), workbook, outcomes)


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
        require_choice("a format", kind, FORMATS)
    require_option("engine", engine, Engine)
    deriver = started_deriver(language, time_limit)
    from reportgen import pipeline
    from reportgen.api.summary import displayable, summarise

    path = Path(book)
    targets = [Path(output or path.parent) / f"{path.stem}-solution.{kind}" for kind in kinds]
    workbook, outcomes = pipeline.solve_workbook(path, language, deriver, time_limit)
    outcomes, written = pipeline.write_reports(
        workbook, outcomes, targets, engine, Path(templates) if templates else None
    )
    return displayable(summarise(workbook, outcomes, written), workbook, outcomes)
