"""A result as the terminal shows it."""

import sys
from collections.abc import Iterator, Sequence

from reportgen.api.results import ProblemResult, Report, Result
from reportgen.maths.numbers import rounded
from reportgen.model.text import in_part
from reportgen.wording.lookup import Wording, wording


def number_text(value: float, digits: int, words: Wording) -> str:
    return rounded(value, digits).replace(".", words.style.decimal_mark)


def _components_text(parts: Sequence[float], is_complex: bool, digits: int, words: Wording) -> str:
    if not is_complex:
        return f"({'; '.join(number_text(part, digits, words) for part in parts)})"
    real, imaginary = (number_text(part, digits, words) for part in (parts[0], abs(parts[1])))
    return f"{real} {'-' if parts[1] < 0 else '+'} j{imaginary}"


def _lines(problem: ProblemResult, digits: int, words: Wording) -> Iterator[tuple[str, ...]]:
    """The cells of the table's rows for one problem: its answers, and then its verdicts."""
    for answer in problem.answers:
        value = "" if answer.value is None else number_text(answer.value, digits, words)
        if answer.components:
            value = _components_text(answer.components, answer.is_complex, digits, words)
        yield in_part(answer.part, answer.symbol), value, answer.unit, answer.formula or ""
    for verdict in problem.verdicts:
        yield in_part(verdict.part, verdict.condition), words.verdict(verdict.holds), "", ""


def print_answers(result: Result) -> None:
    """Prints the table of all answers."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    words = wording(result.language)
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column(words["terminal.problem"], overflow="fold")
    table.add_column(words["terminal.symbol"], overflow="fold")
    table.add_column(words["terminal.value"], overflow="fold", no_wrap=True, justify="right")
    table.add_column(words["terminal.unit"], overflow="fold", no_wrap=True)
    table.add_column(words["terminal.formula"], overflow="fold")
    for problem in result.problems:
        for position, cells in enumerate(_lines(problem, result.digits, words)):
            table.add_row(*map(Text, ("" if position else problem.id, *cells)))
    if table.rows:
        Console().print(table)


def print_files(result: Result | Report) -> None:
    for path in result.files:
        print(wording(result.language)["terminal.wrote"].format(path=path))


def print_notices(result: Result | Report) -> None:
    words = wording(result.language)
    sources: list[ProblemResult | Result | Report] = [*result.problems] if isinstance(result, Result) else []
    for source in (*sources, result):
        for key, notices in (("terminal.warning", source.warnings), ("terminal.error", source.errors)):
            for notice in notices:
                print(f"{words[key]} {notice.where}: {notice.message}", file=sys.stderr)


def print_report(result: Result | Report) -> None:
    """The files that were written, and then the warnings and errors."""
    print_files(result)
    print_notices(result)
