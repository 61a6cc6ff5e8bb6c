"""Chains the stages: read, analyse, derive, evaluate, compose, render."""

from collections.abc import Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from functools import partial
from pathlib import Path

from reportgen.derive.limit import Deriver
from reportgen.derive.solver import solve_problem
from reportgen.faults import Findings, Where, contained
from reportgen.model.problem import Find, Workbook
from reportgen.model.shown import reported_unit
from reportgen.model.solution import Outcome, Solution
from reportgen.notation.arithmetic import from_si
from reportgen.notation.linear_text import calculator
from reportgen.read.workbook import read_workbook
from reportgen.results import Answer, Notice, ProblemResult, Result, notices


def solve_workbook(
    path: Path, language: str | None, deriver: Deriver, seconds: float
) -> tuple[Workbook, list[Outcome]]:
    workbook = read_workbook(path, language)
    return workbook, [
        solve_problem(problem, workbook.settings, deriver, seconds) for problem in workbook.problems
    ]


def write_reports(
    workbook: Workbook,
    outcomes: Sequence[Outcome],
    targets: Iterable[Path],
    engine: str,
    templates: Path | None,
) -> Result:
    from reportgen.compose.document import compose
    from reportgen.render.excel import render_excel
    from reportgen.render.html import render_html
    from reportgen.render.pdf import render_pdf, render_pdf_from_html
    from reportgen.render.saving import save
    from reportgen.render.templating import Templates

    document, outcomes = compose(workbook, outcomes)
    result = summarise(workbook, outcomes)
    if not any(outcome.solution for outcome in outcomes):
        return result  # an earlier, good report is worth more than a page of errors
    renderers = {
        ".pdf": render_pdf if engine == "typst" else render_pdf_from_html,
        ".xlsx": render_excel,
        ".html": render_html,
    }
    findings, written = Findings(), []
    # Typst runs outside Python's lock, so the formats are made side by side.
    with ThreadPoolExecutor() as pool:
        renderings = {
            target: pool.submit(lambda kind: renderers[kind](document, Templates(templates)), target.suffix)
            for target in targets
        }
    for target, rendering in renderings.items():
        with contained(Where(target.name), findings):
            if kept := save(target, rendering.result()):
                findings.warn(Where(target.name), "output.kept", name=kept.name)
            written.append(target)
    errors, warnings = (notices(faults, result.language) for faults in (findings.errors, findings.warnings))
    return replace(result, errors=result.errors + errors, warnings=warnings, files=tuple(written))


def displayable(result: Result, workbook: Workbook, outcomes: Sequence[Outcome]) -> Result:
    """Nothing is typeset until a notebook asks."""
    html = partial(_notebook_html, workbook, outcomes)
    for position, problem in enumerate(result.problems):
        problem._displaying(partial(html, slice(position, position + 1), ()))
    return result._displaying(partial(html, slice(None), result.errors))


def _notebook_html(
    workbook: Workbook, outcomes: Sequence[Outcome], shown: slice, errors: Sequence[Notice]
) -> str:
    from reportgen.compose.document import compose
    from reportgen.render.notebook import render_notebook

    document, _ = compose(workbook, outcomes[: shown.stop])
    lines = tuple(f"{error.where}: {error.message}" for error in errors)
    return render_notebook(replace(document, pages=document.pages[shown], errors=lines))


def summarise(workbook: Workbook, outcomes: Sequence[Outcome]) -> Result:
    language = workbook.settings.language
    problems = tuple(
        ProblemResult(
            id=outcome.problem.id,
            answers=tuple(_answer(find, outcome.solution) for find in outcome.solution.task.problem.finds)
            if outcome.solution
            else (),
            warnings=notices(outcome.warnings, language),
            errors=notices(outcome.errors, language),
        )
        for outcome in outcomes
    )
    return Result(
        problems=problems,
        errors=notices(workbook.errors, language),
        language=language,
        digits=workbook.settings.digits,
    )


def _answer(find: Find, solution: Solution) -> Answer:
    name, task = find.symbol, solution.task
    unit = reported_unit(task, name)
    is_letter = name in solution.letters
    formula = solution.closed.get(name) or (solution.reduced.get(name) if is_letter else None)
    spellings = {given.symbol: given.spelling.replace("′", "'") for given in task.problem.givens}
    return Answer(
        symbol=find.spelling,
        value=None if is_letter else from_si(solution.values[name], unit),
        unit=unit.text,
        formula=calculator(formula, spellings) if formula else None,
    )
