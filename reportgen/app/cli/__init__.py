"""The command line: a thin skin over the Python API. A command imports heavy modules only when it runs."""

import io
import sys
from contextlib import nullcontext
from typing import Annotated

import typer

from reportgen import __version__
from reportgen.app.cli import classes, getting_started, solutions, types
from reportgen.app.cli.waiting import telling_of_slow_problems
from reportgen.gc_settings import collect_rarely

app = typer.Typer(
    help="Worked solutions of engineering homework, derived from an Excel workbook.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for module in (getting_started, solutions, types, classes):
    app.add_typer(module.commands)


def _print_version(is_asked: bool) -> None:
    if is_asked:
        print(f"reportgen {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def main() -> None:
    """Runs the command line."""
    collect_rarely()
    # A redirected stream on Windows has a code page without ω.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    with nullcontext() if "serve" in sys.argv[1:2] else telling_of_slow_problems():
        app(prog_name="reportgen")
