"""The outcomes of a workbook's problems as a `Result`."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import groupby

from reportgen.api.results import Answer, Notice, ProblemResult, Result, Verdict, notices
from reportgen.maths.arithmetic import from_si
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.syntax.parser import parse_symbol
from reportgen.model.problem import Find, Workbook
from reportgen.model.shown import reported_unit
from reportgen.model.solution import Outcome, Solution
from reportgen.pipeline import Written
from reportgen.solve.verifying import decided


def displayable(result: Result, workbook: Workbook, outcomes: Sequence[Outcome]) -> Result:
    """The result, able to show its pages in a notebook. Nothing is typeset until then."""
    html = partial(_notebook_html, workbook, outcomes)
    for position, problem in enumerate(result.problems):
        problem._displaying(partial(html, slice(position, position + 1), ()))
    return result._displaying(partial(html, slice(None), result.errors))


def _notebook_html(
    workbook: Workbook, outcomes: Sequence[Outcome], shown: slice, errors: Sequence[Notice]
) -> str:
    from reportgen.report.compose.document import compose
    from reportgen.report.notebook import render_notebook

    document, _ = compose(workbook, outcomes[: shown.stop])
    lines = tuple(f"{error.where}: {error.message}" for error in errors)
    return render_notebook(replace(document, pages=document.pages[shown], errors=lines))


def summarise(workbook: Workbook, outcomes: Sequence[Outcome], written: Written | None = None) -> Result:
    """The API's result, with the files and the faults of writing the reports, if that was done."""
    written = written or Written()
    language = workbook.settings.language
    problems = tuple(
        ProblemResult(
            id=outcome.problem.id,
            answers=tuple(answer for each in outcome.solutions for answer in _answers(each)),
            verdicts=tuple(verdict for each in outcome.solutions for verdict in _verdicts(each)),
            warnings=notices(outcome.warnings, language),
            errors=notices(outcome.errors, language),
        )
        for outcome in outcomes
    )
    return Result(
        problems=problems,
        errors=notices((*workbook.errors, *written.findings.errors), language),
        warnings=notices(written.findings.warnings, language),
        files=tuple(written.files),
        language=language,
        digits=workbook.settings.digits,
    )


def _verdicts(solution: Solution) -> Iterator[Verdict]:
    problem = solution.task.problem
    for row in problem.verifications:
        holds = decided(row, solution)
        yield Verdict(where=str(row.where), condition=row.spelling, holds=holds, part=problem.label or None)


def _answers(solution: Solution) -> Iterator[Answer]:
    """The solution's answers. The components of a vector or a complex number make one."""
    for (whole, _), finds in groupby(solution.task.problem.finds, key=lambda find: (find.whole, find.where)):
        parts = [_answer(find, solution) for find in finds]
        if not whole:
            yield from parts
            continue
        values = [part.value for part in parts if part.value is not None]
        formulas = [part.formula for part in parts if part.formula]
        is_complex = solution.task.problem.compounds.wholes[parse_symbol(whole)].is_complex
        formula = f"({') + j*('.join(formulas)})" if is_complex else f"({'; '.join(formulas)})"
        yield replace(
            parts[0],
            symbol=whole,
            value=None,
            formula=formula if len(formulas) == len(parts) else None,
            components=tuple(values) if len(values) == len(parts) else None,
            is_complex=is_complex,
        )


def _answer(find: Find, solution: Solution) -> Answer:
    """The answer to one `Find` row, in the unit that it is reported in."""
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
        part=task.problem.label or None,
    )
