"""A result as the terminal shows it."""

import sys

from reportgen.api.results import ProblemResult, Result
from reportgen.maths.numbers import rounded
from reportgen.wording.lookup import wording


def print_answers(result: Result) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    words = wording(result.language)
    table = Table(box=box.SIMPLE_HEAD)
    for key in ("problem", "symbol", "value", "unit", "formula"):
        table.add_column(
            words[f"terminal.{key}"],
            justify="right" if key == "value" else "left",
            overflow="fold",
            no_wrap=key in ("value", "unit"),
        )
    for problem in result.problems:
        for position, answer in enumerate(problem.answers):
            value = (
                ""
                if answer.value is None
                else rounded(answer.value, result.digits).replace(".", words.style.decimal_mark)
            )
            table.add_row(
                *map(
                    Text,
                    ("" if position else problem.id, answer.symbol, value, answer.unit, answer.formula or ""),
                )
            )
    if table.rows:
        Console().print(table)


def print_files(result: Result) -> None:
    for path in result.files:
        print(wording(result.language)["terminal.wrote"].format(path=path))


def print_notices(result: Result) -> None:
    words = wording(result.language)
    sources: list[ProblemResult | Result] = [*result.problems, result]
    for source in sources:
        for kind, notices in (("warning", source.warnings), ("error", source.errors)):
            for notice in notices:
                print(f"{words[f'terminal.{kind}']} {notice.where}: {notice.message}", file=sys.stderr)
