"""The whole document."""

from collections.abc import Sequence
from dataclasses import replace

from reportgen.activity import working_on
from reportgen.faults import Findings, contained
from reportgen.model.document import Document, Page
from reportgen.model.problem import Workbook
from reportgen.model.solution import Outcome
from reportgen.report.compose.numbers_in.numbers import UnitMemory
from reportgen.report.compose.page import compose_page, located
from reportgen.wording.lookup import wording


def compose(
    workbook: Workbook,
    outcomes: Sequence[Outcome],
    memories: Sequence[UnitMemory] = (),
    *,
    is_live: bool = True,
) -> tuple[Document, list[Outcome]]:
    """The document, and the outcomes, of which one that could not be worded has become an error.

    Whoever composes the same problems again with other numbers saves time by keeping a memory for each.
    Without `is_live` the pages have no formulas for a spreadsheet.
    """
    settings, words = workbook.settings, wording(workbook.settings.language)
    pages: list[Page] = []
    final = []
    for position, outcome in enumerate(outcomes, 1):
        first_figure = 1 + sum(len(page.all_figures) for page in pages)
        findings, memory = Findings(), memories[position - 1] if memories else None
        with contained(outcome.problem.where, findings), working_on(outcome.problem.id, settings.language):
            pages.append(
                compose_page(outcome, position, first_figure, settings.digits, words, memory, is_live=is_live)
            )
        if findings.errors:
            outcome = replace(outcome, solutions=(), errors=tuple(findings.errors))
            pages.append(compose_page(outcome, position, first_figure, settings.digits, words))
        final.append(outcome)
    errors = tuple(located(fault, words) for fault in workbook.errors)
    return Document(settings, words.table("label"), tuple(pages), errors), final
