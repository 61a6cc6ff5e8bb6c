"""The command line: a thin skin over the Python API."""

import io
import json
import sys
from pathlib import Path
from typing import Annotated, cast, get_args

import typer

from reportgen import api
from reportgen.results import Result

app = typer.Typer(
    help="Worked solutions of engineering homework, derived from an Excel workbook.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def _seconds(value: float) -> float:
    if not 0 < value <= 86400:
        raise typer.BadParameter("give a number of seconds above 0")
    return value


def _formats(text: str) -> list[api.Format]:
    kinds = [kind.strip().lower() for kind in text.split(",")]
    if not set(kinds) <= set(get_args(api.Format)):
        raise typer.BadParameter(f"choose from {', '.join(get_args(api.Format))}", param_hint="--format")
    return cast(list[api.Format], kinds)


Book = Annotated[Path, typer.Argument(metavar="BOOK", help="The workbook: an .xlsx or .csv file.")]
Language = Annotated[api.Language | None, typer.Option(help="Instead of the workbook's Language.")]
TimeLimit = Annotated[
    float, typer.Option(metavar="SECONDS", callback=_seconds, help="For the algebra of each problem.")
]


@app.command()
def build(
    book: Book,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: beside BOOK.")
    ] = None,
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help="Any of pdf,xlsx,html.")
    ] = "pdf,xlsx",
    engine: Annotated[api.Engine, typer.Option(help="What makes the PDF.")] = "typst",
    templates: Annotated[
        Path | None, typer.Option(metavar="DIR", help="A folder of your own templates.")
    ] = None,
    language: Language = None,
    time_limit: TimeLimit = api.TIME_LIMIT,
) -> None:
    """Write the worked solution as a PDF and an Excel report."""
    result = api.build(
        book,
        output,
        formats=_formats(formats),
        engine=engine,
        templates=templates,
        language=language,
        time_limit=time_limit,
    )
    from reportgen import terminal

    terminal.print_files(result)
    terminal.print_notices(result)
    _finish(result)


@app.command()
def solve(
    book: Book,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON for other programs.")] = False,
    language: Language = None,
    time_limit: TimeLimit = api.TIME_LIMIT,
) -> None:
    """Print the answers."""
    result = api.solve(book, language=language, time_limit=time_limit)
    if as_json:
        print(json.dumps(result.to_dict(), indent=2))
    else:
        from reportgen import terminal

        terminal.print_answers(result)
        terminal.print_notices(result)
    _finish(result)


def _finish(result: Result) -> None:
    raise typer.Exit(0 if result.ok else 1)


def main() -> None:
    # A redirected stream on Windows has a code page without ω.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    app(prog_name="reportgen")
