"""What several commands share."""

from pathlib import Path
from typing import Annotated

import typer

from reportgen import api


def _seconds(value: float) -> float:
    if not 0 < value <= 86400:
        raise typer.BadParameter("give a number of seconds above 0")
    return value


Book = Annotated[Path, typer.Argument(metavar="BOOK", help="The workbook: an .xlsx or .csv file.")]
Language = Annotated[api.Language | None, typer.Option(help="Instead of the workbook's Language.")]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", callback=_seconds, help="Processor time for each problem.")
]


def finish(ok: bool) -> None:
    raise typer.Exit(0 if ok else 1)
