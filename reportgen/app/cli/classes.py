"""The commands for a class."""

import math
from pathlib import Path
from typing import Annotated

import typer

from reportgen import api
from reportgen.app.cli.options import Book, Language, TimeLimit, finish

commands = typer.Typer()

Students = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE", help="A roster, or an export from Moodle or Canvas. Default: the Students sheet."
    ),
]
SetFolder = Annotated[Path, typer.Argument(metavar="DIR", help="The class set's folder.")]
TemplateFolder = Annotated[Path | None, typer.Option(metavar="DIR", help="A folder of your own templates.")]


@commands.command()
def check(
    book: Book, students: Students = None, language: Language = None, time_limit: TimeLimit = api.TIME_LIMIT
) -> None:
    """Report every fault in a workbook, and stress-test its ranges."""
    result = api.check(book, students=students, language=language, time_limit=time_limit)
    from reportgen.app.cli import class_terminal

    class_terminal.print_check(result)
    finish(result.ok)


@commands.command()
def variants(
    book: Book,
    output: Annotated[Path, typer.Option("--output", "-o", metavar="DIR", help="The class set's folder.")],
    students: Students = None,
    count: Annotated[
        int | None,
        typer.Option(metavar="N", min=1, max=api.MOST_STUDENTS, help="Number the students 1 to N."),
    ] = None,
    redraw: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Give this student new numbers. May be repeated.")
    ] = None,
    reissue: Annotated[
        bool, typer.Option("--reissue", help="Accept edits made since the workbook was issued.")
    ] = False,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Write nothing, and name the students who would be affected.")
    ] = False,
    jobs: Annotated[
        int | None, typer.Option(metavar="N", min=1, max=61, help="Processes. Default: one for each core.")
    ] = None,
    templates: TemplateFolder = None,
    language: Language = None,
    time_limit: TimeLimit = api.TIME_LIMIT,
) -> None:
    """Write a handout, an answer sheet and a worked solution for each student."""
    if students and count:
        raise typer.BadParameter("give --students or --count, not both")
    from reportgen.app.cli import class_terminal

    with class_terminal.progress_bar() as progress:
        result = api.variants(
            book,
            output,
            students=students,
            count=count,
            redraw=redraw or (),
            reissue=reissue,
            dry_run=dry_run,
            jobs=jobs,
            templates=templates,
            language=language,
            time_limit=time_limit,
            progress=progress,
            handouts_ready=lambda so_far: class_terminal.print_ready(so_far, output),
        )
    if dry_run:
        class_terminal.print_affected(result)
    else:
        class_terminal.print_class(result, output)
    finish(result.ok)


@commands.command()
def mark(
    folder: SetFolder,
    returned: Annotated[
        list[Path] | None,
        typer.Argument(
            metavar="[RETURNED]...", help="Answer sheets: files, folders or zips. Default: mark again."
        ),
    ] = None,
    fresh: Annotated[
        bool, typer.Option("--fresh", help="Forget earlier returns and decisions first.")
    ] = False,
    language: Language = None,
) -> None:
    """Add returned answer sheets to the marks, with follow-through credit."""
    from reportgen.app.cli import class_terminal

    with class_terminal.progress_bar() as progress:
        result = api.mark(folder, returned or (), fresh=fresh, language=language, progress=progress)
    class_terminal.print_marks(result)
    finish(result.ok)


@commands.command()
def marks(folder: SetFolder, language: Language = None) -> None:
    """Print the marks as they stand, and the whole list for review."""
    from reportgen.app.cli import class_terminal

    result = api.marks(folder, language=language)
    class_terminal.print_standing(result)
    finish(result.ok)


@commands.command()
def settle(
    folder: SetFolder,
    item: Annotated[
        str,
        typer.Argument(
            metavar="ITEM", help="From the list for review, or ID/PROBLEM/SYMBOL, or ID for a total."
        ),
    ],
    points: Annotated[float | None, typer.Option(metavar="N", help="Default: they stay as they are.")] = None,
    comment: Annotated[str | None, typer.Option(metavar="TEXT", help="For the student.")] = None,
    language: Language = None,
) -> None:
    """Decide one mark, or take an item off the list for review."""
    if points is not None and not math.isfinite(points):
        raise typer.BadParameter("--points must be a number")
    from reportgen.app.cli import class_terminal

    result = api.settle(folder, item, points=points, comment=comment, language=language)
    class_terminal.print_marks(result, most=0)
    finish(result.ok)


@commands.command()
def link(
    folder: SetFolder,
    students: Annotated[
        Path,
        typer.Argument(
            metavar="FILE", help="Moodle's grading worksheet or participants, or Canvas's gradebook."
        ),
    ],
    language: Language = None,
) -> None:
    """Find the set's students in a list from Moodle or Canvas, and write the files for it again."""
    from reportgen.app.cli import terminal

    result = api.link(folder, students, language=language)
    terminal.print_report(result)
    finish(result.ok)


@commands.command()
def export(
    book: Book,
    to: Annotated[api.Lms, typer.Option(help="Moodle XML, or QTI 1.2 for Canvas.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="An .xml for Moodle, a .zip for QTI.")
    ],
    count: Annotated[
        int, typer.Option(metavar="N", min=1, max=api.MOST_VERSIONS, help="Variants of each problem.")
    ] = 20,
    templates: TemplateFolder = None,
    language: Language = None,
    time_limit: TimeLimit = api.TIME_LIMIT,
) -> None:
    """Write a question bank for Moodle or Canvas."""
    from reportgen.app.cli import class_terminal

    with class_terminal.progress_bar() as progress:
        result = api.export(
            book,
            output,
            to=to,
            count=count,
            templates=templates,
            language=language,
            time_limit=time_limit,
            progress=progress,
        )
    class_terminal.print_issued(result)
    finish(result.ok)
