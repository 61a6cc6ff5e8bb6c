"""The results of the class commands, as the terminal shows them."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from rich import box, progress
from rich.console import Console
from rich.table import Table
from rich.text import Text

from reportgen.api.options import Progress
from reportgen.api.results import CheckResult, ClassResult, MarkResult, RangeCheck, Report
from reportgen.app.changes import CHANGE_KEYS
from reportgen.app.cli.terminal import number_text, print_notices, print_report
from reportgen.app.readiness import ready_text
from reportgen.model.text import in_part
from reportgen.wording.lookup import Wording, wording

_MOST_LISTED = 30


@contextmanager
def progress_bar() -> Iterator[Progress]:
    console = Console(stderr=True)
    columns = (progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeRemainingColumn())
    with progress.Progress(*columns, console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)


def print_ready(so_far: Report, folder: Path) -> None:
    """Say that the handouts are ready, while the progress bar still runs."""
    print(ready_text(so_far, folder), file=sys.stderr, flush=True)


def print_class(result: ClassResult, folder: Path) -> None:
    if result.students:
        summary = wording(result.language)["summary.class"]
        handouts = folder / "handout"
        print(summary.format(students=len(result.students), written=len(result.written), path=handouts))
    print_issued(result)


def print_issued(result: Report) -> None:
    """Print what was issued. Doubts about the input come last, as a whole class gets this key."""
    others = tuple(notice for notice in result.warnings if notice not in result.doubts)
    print_report(replace(result, warnings=others))
    if result.doubts:
        sys.stdout.flush()
        print(f"\n{wording(result.language)['doubt.last']}", file=sys.stderr)
        print_notices(Report(warnings=result.doubts, language=result.language))


def print_affected(result: ClassResult) -> None:
    words = wording(result.language)
    for student in result.affected:
        print(f"{student.id} {student.name}".strip() + f": {words[CHANGE_KEYS[student.change]]}")
    if result.students:
        print(words["summary.dry_run"].format(students=len(result.students), affected=len(result.affected)))
    print_report(result)


def print_standing(result: MarkResult) -> None:
    """Prints the table of every student's points."""
    words = wording(result.language)
    headings = ("marks.id", "marks.name", "marks.points", "marks.max")
    table = Table(*(words[key] for key in headings), box=box.SIMPLE_HEAD)
    for student in result.students:
        points = ("" if n is None else f"{n:g}" for n in (student.points, student.maximum))
        texts = (text.replace(".", words.style.decimal_mark) for text in points)
        table.add_row(*map(Text, (student.id, student.name, *texts)))
    if table.rows:
        Console().print(table)
    print_marks(result, len(result.items))


def print_marks(result: MarkResult, most: int = _MOST_LISTED) -> None:
    """Prints at most `most` items for review, and a summary of the marking."""
    words = wording(result.language)
    for item in result.items[:most]:
        who = f" ({item.name})" if item.name else ""
        print(f"{words['summary.review']} {item.where}: {item.message}{who} [{item.id}]")
    if result.students:
        marked = sum(student.points is not None for student in result.students)
        summary = words["summary.marked"]
        print(summary.format(marked=marked, students=len(result.students), review=len(result.review)))
    print_report(result)


def print_check(result: CheckResult) -> None:
    words = wording(result.language)
    for problem in result.problems:
        _print_ranges(problem, words)
    print_report(result)
    print(words["summary.checked"].format(errors=len(result.errors), warnings=len(result.warnings)))


def _print_ranges(problem: RangeCheck, words: Wording) -> None:
    """Prints how many variants the problem has, why draws are rejected, and the answers' spread."""
    if problem.combinations == 1:
        print(words["summary.fixed"].format(id=problem.id))
        return
    summary, variants = words["summary.ranges"], problem.variants
    if problem.tried != problem.combinations:
        # An estimate, to two digits. Rounded up, it could exceed the combinations.
        summary = words["summary.ranges_sampled"]
        variants -= variants % 10 ** max(0, len(str(variants)) - 2)
    rejected = sum(entry.draws for entry in problem.rejected)
    print(summary.format_map(vars(problem) | {"rejected": rejected, "variants": variants}))
    for entry in problem.rejected:
        percent = number_text(100 * entry.draws / problem.tried, 2, words)
        print(f"  {entry.draws} ({percent} %)  {entry.where}: {entry.reason}")
    table = Table(box=box.SIMPLE_HEAD)
    for key in ("terminal.symbol", "summary.lowest", "summary.median", "summary.highest", "terminal.unit"):
        table.add_column(words[key], justify="right" if key.startswith("summary") else "left")
    for answer in problem.answers:
        spread = (number_text(value, 4, words) for value in (answer.lowest, answer.median, answer.highest))
        table.add_row(*map(Text, (in_part(answer.part, answer.symbol), *spread, answer.unit)))
    if table.rows:
        Console().print(table)
