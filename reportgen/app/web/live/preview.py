"""Solves, composes and typesets one problem at a time, and remembers each."""

import hashlib
import re
import time
from dataclasses import dataclass, replace
from pathlib import Path

from reportgen.app.web.live.places import Fingerprint, Rows, fingerprint, moved
from reportgen.app.web.live.recent import Recent
from reportgen.faults import Fault, Findings, contained
from reportgen.message_kinds import MessageKind
from reportgen.model.document import Document
from reportgen.model.problem import Settings, TypedProblem, Workbook
from reportgen.model.solution import Outcome
from reportgen.pipeline import read_workbook, solve_problem
from reportgen.report.compose.page import compose_page
from reportgen.report.html import render_html
from reportgen.report.templating import Templates
from reportgen.solve.process.deriver import Deriver
from reportgen.wording.lookup import wording

_SPARE = 100  # problems remembered beyond those of the last workbook


@dataclass(frozen=True)
class Article:
    """One problem of the HTML report."""

    html: str
    digest: str
    figures: int


@dataclass(frozen=True)
class Preview:
    workbook: Workbook
    outcomes: tuple[Outcome, ...]
    articles: tuple[Article, ...]


class Previewer:
    """Makes the HTML preview of a workbook, for one caller at a time."""

    def __init__(self, deriver: Deriver, seconds: float) -> None:
        self._deriver = deriver
        self._seconds = seconds
        self._templates = Templates()
        self._outcomes: Recent[str, tuple[Rows, Outcome]] = Recent()
        self._articles: Recent[tuple[str, int, int, Rows], Article] = Recent()

    def preview(self, path: Path, language: str | None = None) -> Preview:
        """The workbook as it is now, with an article for each problem. Unchanged ones are reused."""
        workbook = _read_patiently(path, language)
        settings = workbook.settings
        outcomes: list[Outcome] = []
        articles: list[Article] = []
        for position, problem in enumerate(workbook.problems, 1):
            mark = fingerprint(problem, settings)
            outcome = self._outcome(problem, settings, mark)
            first_figure = 1 + sum(article.figures for article in articles)
            # The page of a faulty problem names cells, and that of a sound one does not.
            key = (mark.digest, position, first_figure, mark.rows if outcome.errors else ())
            if not (article := self._articles.get(key)):
                article, faults = _article(outcome, position, first_figure, settings, self._templates)
                if faults:
                    outcome = replace(outcome, solutions=(), errors=faults)
                else:
                    self._articles.put(key, article)
            outcomes.append(outcome)
            articles.append(article)
        self._outcomes.trim(len(outcomes) + _SPARE)
        self._articles.trim(len(outcomes) + _SPARE)
        return Preview(workbook, tuple(outcomes), tuple(articles))

    def _outcome(self, problem: TypedProblem, settings: Settings, mark: Fingerprint) -> Outcome:
        if (known := self._outcomes.get(mark.digest)) and (
            outcome := moved(known[1], known[0], problem, mark.rows)
        ):
            return outcome
        outcome = solve_problem(problem, settings, self._deriver, self._seconds)
        return self._outcomes.put(mark.digest, (mark.rows, outcome))[1]


def _read_patiently(path: Path, language: str | None) -> Workbook:
    """Read the workbook, with retries: on Windows, Excel or a virus scanner may still hold it."""
    for pause in (0, 0.1, 0.3, 1):
        time.sleep(pause)
        workbook = read_workbook(path, language)
        if not any(fault.message.kind == MessageKind.UNREADABLE_FILE for fault in workbook.errors):
            break
    return workbook


def _article(
    outcome: Outcome, position: int, first_figure: int, settings: Settings, templates: Templates
) -> tuple[Article, tuple[Fault, ...]]:
    """The problem's article, and the faults, if any, that left it empty."""
    words, findings, html, figures = wording(settings.language), Findings(), "", 0
    with contained(outcome.problem.where, findings):
        page = compose_page(outcome, position, first_figure, settings.digits, words)
        report = render_html(Document(settings, words.table("label"), (page,)), templates).decode("utf-8")
        html, figures = "".join(re.findall(r"(?s)<article>.*</article>", report)), len(page.all_figures)
    return Article(html, hashlib.sha256(html.encode()).hexdigest()[:20], figures), tuple(findings.errors)
