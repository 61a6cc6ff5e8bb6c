"""The commands for getting started."""

import re
import signal
import sys
import threading
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from reportgen import api
from reportgen.app.cli.options import Language, TimeLimit, finish
from reportgen.faults import InputError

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
    result = api.new(book, types or (), for_class=for_class, language=language)
    from reportgen.app.cli import terminal
    from reportgen.wording.lookup import wording

    terminal.print_report(result)
    for path in result.files:
        name = str(path) if re.fullmatch(r"[\w./\\:-]+", str(path)) else f'"{path}"'
        command = f"reportgen variants {name} -o class" if for_class else f"reportgen build {name}"
        print(wording(language)["starter.next"].format(command=command))
    if any(error.where in (types or ()) for error in result.errors):
        raise typer.Exit(2)  # an unknown type is a wrong call
    finish(result.ok)


@commands.command()
def serve(
    book: Annotated[
        Path | None, typer.Argument(metavar="[BOOK]", help="A workbook to follow as you save it.")
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="Default: 8765, or any free one.")
    ] = None,
    sets: Annotated[
        Path | None,
        typer.Option(
            metavar="DIR", help="Keeps the class sets. Default: reportgen-class-sets in your home folder."
        ),
    ] = None,
    browser: Annotated[bool, typer.Option(help="Open the page in your browser.")] = True,
    templates: Annotated[
        Path | None, typer.Option(metavar="DIR", help="Your own templates, for the downloads.")
    ] = None,
    language: Language = None,
    time_limit: TimeLimit = api.TIME_LIMIT,
) -> None:
    """Open a web page on this computer: solutions, the catalogue, class sets and marks."""
    import webbrowser

    from reportgen.app.web import server
    from reportgen.wording.lookup import wording

    words = wording(language or "en")
    try:
        with (
            server.serve(book, port, language, templates, time_limit, sets) as running,
            suppress(KeyboardInterrupt),
        ):
            _stop_as_on_ctrl_c()
            print(words["web.running"].format(address=server.address_of(running)), flush=True)
            if browser:
                address = server.address_of(running, once=True)
                threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
            running.serve_forever()
    except InputError as error:
        print(f"{words['terminal.error']} {error.where}: {words.plain(error.message)}", file=sys.stderr)
        finish(False)


def _stop_as_on_ctrl_c() -> None:
    """Treat a closed terminal like Ctrl+C, so that the uploads are deleted then, too."""
    for number in signal.Signals:
        if number.name in ("SIGTERM", "SIGHUP", "SIGBREAK") and signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
