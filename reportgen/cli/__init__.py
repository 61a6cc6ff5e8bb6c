"""The command line: a thin skin over the Python API. A command imports heavy modules only when it runs."""

import io
import sys

import typer

from reportgen.cli import classes, front_door, solutions

app = typer.Typer(
    help="Worked solutions of engineering homework, derived from an Excel workbook.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)
for module in (solutions, front_door, classes):
    app.add_typer(module.commands)


def main() -> None:
    # A redirected stream on Windows has a code page without ω.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    app(prog_name="reportgen")
