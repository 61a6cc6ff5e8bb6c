"""The commands that solve a workbook."""

import json
from pathlib import Path
from typing import Annotated, cast

import typer

from reportgen import api
from reportgen.app.cli.options import Book, Language, TimeLimit, finish
from reportgen.report.formats import FORMATS

commands = typer.Typer()


def _formats(text: str) -> list[api.Format]:
    kinds = [kind.strip().lower() for kind in text.split(",")]
    if not set(kinds) <= set(FORMATS):
        raise typer.BadParameter(f"choose from {', '.join(FORMATS)}", param_hint="--format")
    return cast(list[api.Format], kinds)


@commands.command()
def build(
    book: Book,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="DIR", help="Default: beside BOOK.")
    ] = None,
    formats: Annotated[
        str, typer.Option("--format", metavar="LIST", help=f"Any of {','.join(FORMATS)}.")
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
    from reportgen.app.cli import terminal

    terminal.print_files(result)
    terminal.print_notices(result)
    finish(result.ok)


@commands.command()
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
        from reportgen.app.cli import terminal

        terminal.print_answers(result)
        terminal.print_notices(result)
    finish(result.ok)
