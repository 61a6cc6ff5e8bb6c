"""Chains the stages: read, describe, analyse, derive, evaluate, compose, write."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from reportgen.activity import working_on
from reportgen.describe.merge import described
from reportgen.describe.registry import keywords
from reportgen.faults import Findings, InputError, Where, contained
from reportgen.model.problem import AlgebraicProblem, ScalarProblem, Settings, TypedProblem, Workbook
from reportgen.model.solution import Outcome, Solution
from reportgen.model.task import Task
from reportgen.read.workbook import workbook_at
from reportgen.solve.algebraic import with_calculus_done
from reportgen.solve.analyse.task import analyse
from reportgen.solve.parts import Derived, check_borrowed, derived_parts, gather
from reportgen.solve.process.deriver import Attempt, Deriver
from reportgen.solve.readings.comparison import warn_of_readings
from reportgen.solve.scalars import in_scalars
from reportgen.solve.solver import solved
from reportgen.time_limit import limited_to


@dataclass
class Written:
    """The reports that reached the disk, and what went wrong with the others."""

    files: list[Path] = field(default_factory=list)
    findings: Findings = field(default_factory=Findings)


def read_workbook(path: Path, language: str | None = None) -> Workbook:
    """Read a workbook, with the describers' keywords beside the reader's own."""
    return workbook_at(path, language, keywords())


def solve_workbook(
    path: Path, language: str | None, deriver: Deriver, seconds: float
) -> tuple[Workbook, list[Outcome]]:
    """Read a workbook, and solve each problem within `seconds` of processor time."""
    workbook = read_workbook(path, language)
    return workbook, [
        solve_problem(problem, workbook.settings, deriver, seconds) for problem in workbook.problems
    ]


def prepare(
    typed: TypedProblem, language: str, findings: Findings, deriver: Deriver, seconds: float
) -> Task | None:
    """The problem described, rewritten as plain algebra, and analysed. None if `findings` has errors."""

    def calculus(problem: ScalarProblem, own: Findings) -> AlgebraicProblem:
        return with_calculus_done(problem, deriver, seconds, own)

    if findings.errors:
        return None
    scalar = in_scalars(described(typed, language, findings, calculus), language, findings)
    if findings.errors:
        return None
    algebraic = calculus(scalar, findings)
    return None if findings.errors else analyse(algebraic, findings)


def solve_problem(problem: TypedProblem, settings: Settings, deriver: Deriver, seconds: float) -> Outcome:
    """Prepare, derive and evaluate. No fault escapes: it ends in the outcome."""
    findings = Findings(list(problem.errors), list(problem.warnings))
    solutions: list[Solution] = []
    if not findings.errors:
        with working_on(problem.id, settings.language), limited_to(seconds):
            parts = derive_problem(problem, settings.language, deriver, seconds)
            for part in parts:
                if part.task and part.attempt:
                    with contained(part.typed.where, part.findings):
                        solutions.append(solved(part.task, part.attempt, deriver, settings, part.findings))
                        check_borrowed(solutions, part.findings)
                        reread = partial(_reread, solutions[-1], settings, deriver, seconds)
                        warn_of_readings(part.typed, solutions[-1], reread, settings.digits, part.findings)
        gather(parts, findings)
    kept = () if findings.errors else tuple(solutions)
    return Outcome(problem, kept, tuple(findings.errors), tuple(findings.warnings))


def derive_problem(problem: TypedProblem, language: str, deriver: Deriver, seconds: float) -> list[Derived]:
    """Each of its parts, or else the problem itself, within `seconds` of processor time for them all."""

    def derive(part: TypedProblem) -> Derived:
        findings = Findings()
        with contained(part.where, findings):
            if task := prepare(part, language, findings, deriver, seconds):
                return Derived(part, findings, task, deriver.derive(task, seconds))
        return Derived(part, findings)

    with limited_to(seconds):
        return derived_parts(problem, derive)


def _reread(
    first: Solution, settings: Settings, deriver: Deriver, seconds: float, problem: TypedProblem
) -> Solution | None:
    """The solution under another reading, if any. The algebra is done again only for other equations."""
    findings = Findings()
    with suppress(InputError):
        if task := prepare(problem, settings.language, findings, deriver, seconds):
            is_same = task.problem.equations == first.task.problem.equations
            attempt = Attempt(seconds, first.derivation) if is_same else deriver.derive(task, seconds)
            return solved(task, attempt, deriver, settings, findings)
    return None


def write_reports(
    workbook: Workbook,
    outcomes: Sequence[Outcome],
    targets: Iterable[Path],
    engine: str,
    templates: Path | None,
) -> tuple[list[Outcome], Written]:
    """Compose the document, and write it to each target. A problem that cannot be worded becomes an error."""
    from reportgen.report.compose.document import compose
    from reportgen.report.formats import writer_of
    from reportgen.report.saving import save
    from reportgen.report.templating import Templates

    document, outcomes = compose(workbook, outcomes)
    written = Written()
    if not any(outcome.solutions for outcome in outcomes):
        return outcomes, written  # an earlier, good report is worth more than a page of errors
    writers = {target: writer_of(target.suffix.removeprefix("."), engine) for target in targets}
    # Typst runs outside Python's lock, so the formats are made side by side.
    with ThreadPoolExecutor() as pool:
        renderings = {
            target: pool.submit(lambda write: write(document, Templates(templates)), writer)
            for target, writer in writers.items()
        }
    for target, rendering in renderings.items():
        with contained(Where(target.name), written.findings):
            if kept := save(target, rendering.result()):
                written.findings.warn(Where(target.name), "output.kept", name=kept.name)
            written.files.append(target)
    return outcomes, written
