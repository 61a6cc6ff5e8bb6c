"""The commands for getting started."""

import typer

commands = typer.Typer()
