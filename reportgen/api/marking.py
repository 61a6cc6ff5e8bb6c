"""The public functions for what comes back. Faults in the user's files are returned in the result."""

import math
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.api.options import Language, PathLike, Progress, require_option
from reportgen.api.results import MarkItem, MarkResult, Notice, StudentMarks, notices, with_source
from reportgen.faults import Findings, Where, contained, refuse

if TYPE_CHECKING:
    from reportgen.classroom.marking.current_marks import Graded, Marking, ReviewEntry, Standing
    from reportgen.classroom.marking.gradebook import Gradebook
    from reportgen.wording.lookup import Wording


def mark(
    folder: PathLike,
    returned: PathLike | Iterable[PathLike] = (),
    *,
    fresh: bool = False,
    language: Language | None = None,
    progress: Progress | None = None,
) -> MarkResult:
    """Add the answer sheets in `returned` (files, folders or zips) to the marks of the set in `folder`.

    With none, all that the set holds are marked again. `fresh` forgets earlier sheets and decisions first.
    """
    if isinstance(returned, str) or not isinstance(returned, Iterable):
        returned = [returned]
    paths = list(map(Path, returned))

    def work(book: "Gradebook") -> None:
        def report(done: int) -> None:
            if progress:
                progress(done, max(done, len(book.key.students)) + 1)

        book.score_again(report, everyone=not paths)
        book.take(paths, report)

    result = _run(Path(folder), language, work, paths=paths, fresh=fresh)
    if progress and result.students:
        progress(len(result.students) + 1, len(result.students) + 1)
    return result


def marks(folder: PathLike, *, language: Language | None = None) -> MarkResult:
    """The marks of the set in `folder` as they stand, and what is left to review. Nothing is written."""
    return _run(Path(folder), language, None)


def settle(
    folder: PathLike,
    item: str,
    *,
    points: float | None = None,
    comment: str | None = None,
    language: Language | None = None,
) -> MarkResult:
    """Decide one item, which leaves the list for review. Without `points`, they stay as they are.

    `item` is the id of a `MarkItem`, or a student's id for their total. The student sees the `comment`.
    """
    if points is not None and not math.isfinite(points):
        raise ValueError(f"points must be a finite number, not {points}")

    def work(book: "Gradebook") -> None:
        book.score_again(lambda done: None)
        book.settle(item, "unchanged" if points is None else points, comment)

    return _run(Path(folder), language, work)


def withdraw(folder: Path, item: str, comment: str | None) -> MarkResult:
    """Take back the lecturer's own points for an item."""

    def work(book: "Gradebook") -> None:
        book.score_again(lambda done: None)
        book.settle(item, "automatic", comment)

    return _run(folder, None, work)


def renew(folder: Path, *, language: Language | None = None) -> MarkResult:
    """Bring the files of the marks up to date with the key and with edits, if marking has begun."""
    from reportgen.classroom.key import key_path
    from reportgen.classroom.marking.edits import BOOK
    from reportgen.classroom.marking.ledger import ledger_path

    private = key_path(folder).parent
    if not ledger_path(private).exists() and not (private / BOOK).exists():
        return MarkResult()
    return _run(folder, language, lambda book: book.score_again(lambda done: None))


def _run(
    folder: Path,
    language: str | None,
    work: Callable[["Gradebook"], None] | None,
    *,
    paths: Iterable[Path] = (),
    fresh: bool = False,
) -> MarkResult:
    """Open the set's marks, apply `work` to them, and save them. Without `work`, they are only read."""
    require_option("language", language or "en", Language)
    from reportgen.classroom.corrections import warn_of_corrections
    from reportgen.classroom.key import key_path, read_key
    from reportgen.classroom.marking.gradebook import Gradebook
    from reportgen.classroom.storage import alone_in

    findings, marking, private = Findings(), None, key_path(folder).parent
    files: list[Path] = []
    with contained(Where(folder.name), findings):
        if not (key := read_key(folder)):
            raise refuse("key.missing", path=str(key_path(folder)))
        language = language or key.settings.language
        warn_of_corrections(key, findings)
        for path in paths:
            if not path.exists():
                findings.error(Where(path.name), "file.missing", path=str(path), hint="")
        if work is None:
            book = Gradebook(key, private, findings)
            book.score_again(lambda done: None)
            marking = book.marking()
        elif not findings.errors:
            with alone_in(folder):
                work(book := Gradebook(key, private, findings, fresh=fresh))
                marking, files = book.save()
    return _result(marking, findings, language or "en", files)


def _result(marking: "Marking | None", findings: Findings, language: str, files: list[Path]) -> MarkResult:
    """The marks, the list for review and the findings as the API's result."""
    from reportgen.wording.lookup import wording

    words = wording(language)
    students = list(marking.students.values()) if marking else []
    review = marking.review if marking else []
    items = tuple(with_source(_review_item(entry, words), entry.message) for entry in review)
    return MarkResult(
        errors=notices(findings.errors, language),
        warnings=notices(findings.warnings, language),
        files=tuple(files),
        language=language,
        students=tuple(
            StudentMarks(id=s.issue.id, name=s.issue.name, points=s.points, maximum=s.maximum)
            for s in students
        ),
        review=tuple(Notice(where=item.where, message=item.message) for item in items),
        items=items,
        answers=tuple(
            _answer_item(student, answer, answer.verdict(words))
            for student in students
            if student.points is not None
            for answer in student.answers
        ),
    )


def _review_item(entry: "ReviewEntry", words: "Wording") -> MarkItem:
    """The entry for review as an item: about a file, about one answer, or about a student's total."""
    student, message = entry.student, words.plain(entry.message)
    if student is None:
        return MarkItem(id=entry.item, where=entry.where, message=message)
    if entry.answer:
        return _answer_item(student, entry.answer, message)
    return MarkItem(
        id=entry.item,
        where=entry.where,
        message=message,
        student=student.issue.id,
        name=student.issue.name,
        points=student.points,
        maximum=student.maximum,
        comment=student.comment,
    )


def _answer_item(student: "Standing", answer: "Graded", message: str) -> MarkItem:
    """One marked answer as an item of the API."""
    scored = answer.scored
    return MarkItem(
        id=answer.item,
        where=student.sheet.file if student.sheet else student.issue.id,
        message=message,
        student=student.issue.id,
        name=student.issue.name,
        problem=scored.problem,
        symbol=scored.symbol,
        typed=scored.typed,
        expected=scored.expected,
        unit=scored.unit,
        points=answer.points,
        maximum=scored.maximum,
        comment=answer.comment,
    )
