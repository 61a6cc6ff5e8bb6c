"""The public functions for a class. Faults in the user's files are returned in the result, not raised."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from reportgen.activity import working_on
from reportgen.api.options import (
    TIME_LIMIT,
    Language,
    Lms,
    PathLike,
    Progress,
    require_option,
    started_deriver,
)
from reportgen.api.results import (
    AffectedStudent,
    AnswerSpread,
    CheckResult,
    ClassResult,
    RangeCheck,
    Rejected,
    Report,
    notices,
    with_source,
)
from reportgen.faults import Findings, Where, contained, refuse
from reportgen.message_kinds import MessageKind
from reportgen.read.limits import STUDENTS

if TYPE_CHECKING:
    from reportgen.classroom.variants.judge import Family
    from reportgen.model.problem import Settings
    from reportgen.model.student import Student


MOST_STUDENTS = STUDENTS
MOST_VERSIONS = 1000
Students = PathLike | Mapping[str, str]  # a roster file, or names by id


def _report(findings: Findings, language: str, files: Iterable[Path] = ()) -> Report:
    """The findings in words, with doubts about the input after the other warnings."""
    kinds = (MessageKind.OTHER_READING, MessageKind.DOUBT_BY_LETTER)
    doubts = notices((fault for fault in findings.warnings if fault.kind in kinds), language)
    others = notices((fault for fault in findings.warnings if fault.kind not in kinds), language)
    errors = notices(findings.errors, language)
    return Report(
        errors=errors, warnings=others + doubts, files=tuple(files), language=language, doubts=doubts
    )


def _families(
    book: Path, language: Language | None, time_limit: float, findings: Findings
) -> tuple["Settings", list["Family"]]:
    deriver = started_deriver(language, time_limit)
    from reportgen.classroom.variants.family import families_of
    from reportgen.pipeline import read_workbook

    workbook = read_workbook(book, language)
    return workbook.settings, families_of(workbook, deriver, time_limit, findings)


def _roster(book: Path, students: Students | None, findings: Findings) -> tuple["Student", ...]:
    """The students of the roster file, or else of the workbook, which may have none."""
    from reportgen.model.student import Student
    from reportgen.read.files import read_sheets
    from reportgen.read.keywords import is_roster
    from reportgen.read.roster import read_roster

    if isinstance(students, Mapping):
        return tuple(Student(student, name, Where(book.name)) for student, name in students.items())
    has_roster = students is not None
    with Findings().at(Where(book.name)):  # an unreadable workbook is reported already
        has_roster = has_roster or any(is_roster(sheet.name) for sheet in read_sheets(book))
    return read_roster(Path(students or book), findings) if has_roster else ()


def _within(name: str, value: int | None, most: int) -> None:
    if value is not None and not 1 <= value <= most:
        raise ValueError(f"{name} must be from 1 to {most}, not {value}")


def _silent(done: int, total: int) -> None:
    """Stands in for a `progress` that was not given."""


def variants(
    book: PathLike,
    output: PathLike,
    *,
    students: Students | None = None,
    count: int | None = None,
    redraw: Iterable[str] = (),
    reissue: bool = False,
    dry_run: bool = False,
    jobs: int | None = None,
    templates: PathLike | None = None,
    language: Language | None = None,
    time_limit: float = TIME_LIMIT,
    progress: Progress | None = None,
    handouts_ready: Callable[[Report], None] | None = None,
) -> ClassResult:
    """Write a class set into the folder `output`, or bring the one that is there up to date.

    The students are those of `students`, or 1 to `count`, or else those of the `Students` sheet.
    The ids in `redraw` get new numbers. `reissue` accepts edits made since the workbook was issued.
    A workbook with any error issues nothing. With `dry_run`, nothing is written, and `affected` tells whom
    the run would concern. `handouts_ready` is called once all handouts are written and the worked solutions
    are yet to come, with the warnings and files so far.
    """
    if students is not None and count is not None:
        raise ValueError("give students or count, not both")
    if isinstance(students, Mapping) and len({s.casefold() for s in students if s.strip()}) < len(students):
        raise ValueError("each student needs an id, and no two may differ in case alone")
    _within("count", count, MOST_STUDENTS)
    _within("jobs", jobs, 61)  # as many as Windows can wait for
    path, findings = Path(book), Findings()
    settings, families = _families(path, language, time_limit, findings)
    from reportgen.classroom.variants.class_set import ClassSet

    roster = _roster(path, {str(n): "" for n in range(1, count + 1)} if count else students, findings)
    class_set = ClassSet(Path(output), findings, progress or _silent, dry_run)
    if handouts_ready:
        class_set.handouts_ready = lambda: handouts_ready(
            _report(findings, settings.language, class_set.files)
        )
    if not findings.errors:
        with contained(Where(path.name), findings):
            again = [redraw] if isinstance(redraw, str) else list(redraw)
            folder = Path(templates) if templates else None
            class_set.make(Where(path.name), families, roster, again, reissue, jobs, folder)
    report = _report(findings, settings.language, class_set.files)
    affected = tuple(
        AffectedStudent(id=a.issue.id, name=a.issue.name, change=a.change) for a in class_set.affected
    )
    return ClassResult(
        **vars(report), students=class_set.students, written=tuple(class_set.written), affected=affected
    )


def check(
    book: PathLike,
    *,
    students: Students | None = None,
    language: Language | None = None,
    time_limit: float = TIME_LIMIT,
) -> CheckResult:
    """Find every fault in a workbook and its roster, and try its ranges."""
    path, findings = Path(book), Findings()
    settings, families = _families(path, language, time_limit, findings)
    from reportgen.classroom.variants.issuing import warn_of_quoted_unknowns
    from reportgen.model.problem import Workbook
    from reportgen.model.solution import Outcome
    from reportgen.report.compose.document import compose

    class_size = len(_roster(path, students, findings))
    problems = []
    for family in families:
        with contained(family.typed.where, findings), working_on(family.id, settings.language):
            _, (outcome,) = compose(Workbook(settings), [Outcome(family.typed, family.example, (), ())])
            findings.errors += outcome.errors
            problems.append(_range_check(family, class_size, findings))
    warn_of_quoted_unknowns([family for family in families if family.space.symbols], findings)
    return CheckResult(**vars(_report(findings, settings.language)), problems=tuple(problems))


def _range_check(family: "Family", class_size: int, findings: Findings) -> RangeCheck:
    """Tries the problem's ranges, and returns how many variants they give and why draws fail."""
    from reportgen.classroom.variants.stress import stress
    from reportgen.wording.lookup import wording

    result, words = stress(family, class_size, findings), wording(family.settings.language)
    return RangeCheck(
        id=family.id,
        combinations=family.space.size,
        tried=result.tried,
        variants=result.variants,
        rejected=tuple(
            with_source(
                Rejected(where=str(kind.where), reason=words.plain(kind.message), draws=draws), kind.message
            )
            for kind, draws in result.rejections.most_common()
        ),
        answers=tuple(
            AnswerSpread(
                symbol=s.question.symbol,
                unit=s.question.unit,
                lowest=s.lowest,
                median=s.median,
                highest=s.highest,
                part=s.question.part or None,
            )
            for s in result.spreads
        ),
    )


def export(
    book: PathLike,
    output: PathLike,
    *,
    to: Lms,
    count: int = 20,
    templates: PathLike | None = None,
    language: Language | None = None,
    time_limit: float = TIME_LIMIT,
    progress: Progress | None = None,
) -> Report:
    """Write a question bank with `count` variants of each problem: Moodle XML, or a QTI zip for Canvas."""
    require_option("to", to, Lms)
    _within("count", count, MOST_VERSIONS)
    path, target, findings = Path(book), Path(output), Findings()
    settings, families = _families(path, language, time_limit, findings)
    from reportgen.classroom.lms.bank import bank_of
    from reportgen.classroom.lms.moodle import moodle_xml
    from reportgen.classroom.lms.qti import qti_zip
    from reportgen.classroom.storage import store

    files = []
    with contained(Where(path.name), findings):
        suffix = ".xml" if to == "moodle" else ".zip"
        if target.suffix.lower() != suffix or target.is_dir():
            raise refuse("export.suffix", Where(target.name), suffix=suffix)
        if families:
            folder = Path(templates) if templates else None
            bank = bank_of(families, count, path.stem, folder, findings, progress or _silent)
            if store(target, (moodle_xml if to == "moodle" else qti_zip)(bank), findings):
                files.append(target)
    return _report(findings, settings.language, files)
