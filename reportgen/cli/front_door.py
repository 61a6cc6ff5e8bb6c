"""The commands for getting started."""

import re
from pathlib import Path
from typing import Annotated

import typer

from reportgen import api, starter_api
from reportgen.cli.options import finish

commands = typer.Typer()


@commands.command()
def new(
    book: Annotated[Path, typer.Argument(metavar="BOOK", help="The .xlsx file to make.")],
    types: Annotated[
        list[str] | None,
        typer.Argument(metavar="[TYPE]...", help="From `reportgen types`. Default: two examples."),
    ] = None,
    for_class: Annotated[bool, typer.Option("--class", help="Add ranges and a Students sheet.")] = False,
    language: Annotated[api.Language, typer.Option(help="Of the workbook and its solutions.")] = "en",
) -> None:
    """Write a workbook to fill in. It never overwrites a file."""
    result = starter_api.new(book, types or (), for_class=for_class, language=language)
    from reportgen.cli import terminal
    from reportgen.wording.catalogue import catalogue

    terminal.print_files(result)
    terminal.print_notices(result)
    for path in result.files:
        name = str(path) if re.fullmatch(r"[\w./\\:-]+", str(path)) else f'"{path}"'
        command = f"reportgen variants {name} -o class" if for_class else f"reportgen build {name}"
        print(catalogue(language)["starter.next"].format(command=command))
    finish(result.ok)
