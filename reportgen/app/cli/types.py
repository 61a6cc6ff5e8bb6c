"""The command that shows the catalogue."""

import sys
from typing import Annotated

import typer

from reportgen import api

commands = typer.Typer()


@commands.command()
def types(
    name: Annotated[str | None, typer.Argument(metavar="[TYPE]", help="The type to explain.")] = None,
    language: Annotated[api.Language, typer.Option(help="Of the titles and descriptions.")] = "en",
) -> None:
    """List the catalogue, or show one type's symbols and equations."""
    from reportgen.describe.types import listing
    from reportgen.faults import InputError
    from reportgen.wording.lookup import wording

    try:
        listing.print_types(language) if name is None else listing.print_type(name, language)
    except InputError as error:
        words = wording(language)
        print(words["terminal.error"], " ".join(words.plain(error.message).split()), file=sys.stderr)
        raise typer.Exit(2) from None
