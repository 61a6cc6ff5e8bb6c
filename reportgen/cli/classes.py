"""The commands for a class."""

import typer

commands = typer.Typer()
