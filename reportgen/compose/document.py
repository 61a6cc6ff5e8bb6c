"""The whole document."""

from collections.abc import Sequence

from reportgen.compose.page import compose_page, located
from reportgen.model.document import Document, Page
from reportgen.model.problem import Workbook
from reportgen.model.solution import Outcome
from reportgen.wording.catalogue import catalogue


def compose(workbook: Workbook, outcomes: Sequence[Outcome]) -> Document:
    words = catalogue(workbook.settings.language)
    pages: list[Page] = []
    figures = 0
    for position, outcome in enumerate(outcomes, 1):
        pages.append(compose_page(outcome, position, figures + 1, workbook.settings.digits, words))
        figures += len(pages[-1].figures)
    labels = {
        key.removeprefix("label."): text for key, text in words.entries.items() if key.startswith("label.")
    }
    return Document(
        workbook.settings, labels, tuple(pages), tuple(located(fault, words) for fault in workbook.errors)
    )
