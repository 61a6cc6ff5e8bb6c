"""The variants of a question bank. They are those that `variants --count` would give with the same seed."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from reportgen.classroom.key import ProblemKey, Question
from reportgen.classroom.sheets import wanted_text
from reportgen.classroom.variants.dealing import in_order, settle
from reportgen.classroom.variants.issuing import blank_key, warn_of_quoted_unknowns
from reportgen.classroom.variants.judge import Family
from reportgen.classroom.variants.members import asked_in
from reportgen.classroom.variants.producer import Producer
from reportgen.faults import Fault, Findings, Message
from reportgen.model.document import Item, Page
from reportgen.model.text import Rich
from reportgen.report.compose.statement import compose_statement
from reportgen.report.linebreaks import break_page
from reportgen.report.templating import Templates
from reportgen.wording.lookup import Wording


@dataclass(frozen=True)
class AnswerField:
    """One number to type, or a choice between yes, which is 1, and no."""

    question: Question
    item: Item
    unit: Rich
    value: float
    tolerance: str

    @property
    def margin(self) -> float:
        """The tolerance in the answer's own unit."""
        question = self.question
        return question.tolerance * (abs(self.value) or 1) if question.is_relative else question.tolerance


@dataclass(frozen=True)
class Version:
    number: int
    statement: Page
    worked: Page
    fields: tuple[AnswerField, ...]


@dataclass(frozen=True)
class Bank:
    title: str
    words: Wording
    templates: Templates
    problems: Iterator[tuple[ProblemKey, list[Version]]]  # made as they are needed
    warn: Callable[[str, Message], None]  # of the problem with this id

    @property
    def labels(self) -> dict[str, str]:
        return self.words.table("label") | self.words.table("sheet")


def bank_of(
    families: Sequence[Family],
    count: int,
    fallback_title: str,
    templates: Path | None,
    findings: Findings,
    progress: Callable[[int, int], None],
) -> Bank:
    """A bank with up to `count` distinct versions of each problem."""
    producer = Producer(families, blank_key(families), templates)
    warn_of_quoted_unknowns(families, findings)

    def problems() -> Iterator[tuple[ProblemKey, list[Version]]]:
        for position, problem_key in enumerate(producer.key.problems):
            versions = []
            for version in _versions(producer, position, count, findings):
                versions.append(version)
                progress(position * count + version.number, len(families) * count)
            if versions:
                yield problem_key, versions

    def warn(problem_id: str, message: Message) -> None:
        where = next(family.typed.where for family in families if family.id == problem_id)
        findings.warnings.append(Fault(where, message))

    title = producer.settings.title or fallback_title
    return Bank(title, producer.words, producer.templates, problems(), warn)


def _versions(producer: Producer, position: int, count: int, findings: Findings) -> Iterator[Version]:
    """Up to `count` different variants of the problem at this position, composed for a bank."""
    dealer, problem_key, words = producer.dealers[position], producer.key.problems[position], producer.words
    family = dealer.family
    numbers = [str(number) for number in range(1, count + 1)]
    dealt = settle(dealer, dict(zip(numbers, dealer.first_choices(numbers), strict=True)), Counter(), {})
    variants = dict(dealt[number] for number in in_order(numbers))
    if len(variants) < count and family.space.symbols:
        findings.warn(family.typed.where, "export.fewer", id=family.id, distinct=len(variants))
    for number, variant in enumerate(variants.values(), 1):
        solved = producer.solved(position, variant)
        statement = break_page(compose_statement(solved, position + 1, 1, producer.settings.digits, words))
        asked = [(solution, row) for solution in solved for row in asked_in(solution.task.problem)]
        fields = []
        rows = zip(asked, problem_key.questions, statement.finds, variant.answers, strict=True)
        judged = {question.name: question for question in problem_key.questions_of(variant)}
        for (solution, row), question, item, answer in rows:
            if answer.value is None or question.points <= 0:
                key = "export.formula" if answer.value is None else "export.no_points"
                findings.warn(row.where, key, name=question.label)
                continue
            unit, wanted = producer.unit_label(solution, row), wanted_text(question, answer.value, words)
            fields.append(AnswerField(judged[question.name], item, unit, answer.value, wanted))
        if fields:
            yield Version(
                number, statement, break_page(producer.worked({position: solved}).pages[0]), tuple(fields)
            )
