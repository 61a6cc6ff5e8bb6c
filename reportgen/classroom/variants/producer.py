"""The work that is done for each student, in whichever process."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import count
from pathlib import Path

from reportgen.classroom.answer_sheet import answer_sheet
from reportgen.classroom.key import Issue, Key, ProblemKey, Variant
from reportgen.classroom.sheets import number_text, wanted_text
from reportgen.classroom.variants.dealing import Dealer, Dealt
from reportgen.classroom.variants.judge import Family, Rejection
from reportgen.classroom.variants.members import Solved, asked_in
from reportgen.classroom.variants.records import with_texts
from reportgen.classroom.variants.space import Picks
from reportgen.faults import InputError, refuse
from reportgen.maths.printers.layout import Layout
from reportgen.model.document import Document, Page
from reportgen.model.problem import Find, Verification, Workbook
from reportgen.model.shown import reported_unit
from reportgen.model.solution import Outcome, Solution
from reportgen.model.text import Rich
from reportgen.report.compose.document import compose
from reportgen.report.compose.numbers_in.numbers import UnitMemory
from reportgen.report.compose.statement import compose_statement
from reportgen.report.linebreaks import break_page
from reportgen.report.pdf import render_pdf
from reportgen.report.templating import Templates
from reportgen.report.typesetting import typeset
from reportgen.wording.lookup import wording


@dataclass(frozen=True)
class PrintJob:
    """A student, with the packed solution of each problem that this run has solved already."""

    issue: Issue
    packed: tuple[bytes | None, ...]


class Producer:
    def __init__(self, families: Sequence[Family], key: Key, templates: Path | None) -> None:
        self.key = key
        self.settings = families[0].settings
        self.words = wording(self.settings.language)
        self.dealers = [Dealer(family, key.seed) for family in families]
        self.memories = [UnitMemory() for _ in families]
        self.templates = Templates(templates)

    def first_choices(self, job: tuple[int, Sequence[str]]) -> tuple[list[Dealt], dict[Picks, bytes]]:
        """The draw that each student would get of the problem at this position, were there no others.

        Their packed solutions come with them.
        """
        position, students = job
        dealer = self.dealers[position]
        choices = dealer.first_choices(students)
        return choices, {picks: dealer.packed[picks] for picks, _ in choices}

    def variants(self, job: tuple[int, Sequence[Picks]]) -> list[Variant | None]:
        """The variant of each draw of the problem at this position, or None for a draw that is not fit."""
        position, draws = job
        return list(map(self.dealers[position].variant, draws))

    def order(self, issue: Issue) -> PrintJob:
        return PrintJob(issue, tuple(map(_packed, self.dealers, issue.problems)))

    def solved(self, position: int, variant: Variant, packed: bytes | None = None) -> Solved:
        """The variant's solution, unpacked or solved again. It must give the key's answers."""
        dealer = self.dealers[position]
        solved: Solved | Rejection | None = None
        if packed := packed or _packed(dealer, variant):
            solved = dealer.packer.unpacked(packed)
        elif (picks := dealer.family.space.find(variant.drawn)) is not None:
            solved = dealer.judge.solve(picks)
        if not isinstance(solved, tuple) or not _gives(variant, dealer.family, solved):
            raise refuse("solve.internal", dealer.family.typed.where, reason="the answers are not the key's")
        return solved

    def worked(self, solutions: Mapping[int, Solved], owner: str = "") -> Document:
        """The worked solutions, each of which is given under its problem's position."""
        title = "  ·  ".join(filter(None, (self.settings.title, owner)))
        outcomes = [
            Outcome(solved[0].task.problem, tuple(map(_without_own_answers, solved)), (), ())
            for solved in solutions.values()
        ]
        workbook = Workbook(replace(self.settings, title=title, seed=None))
        memories = [self.memories[position] for position in solutions]
        document, composed = compose(workbook, outcomes, memories, is_live=False)
        for outcome in composed:
            for fault in outcome.errors:
                raise InputError(fault.message, fault.where)
        return document

    def _statements(self, solutions: Sequence[Solved]) -> list[Page]:
        pages: list[Page] = []
        for position, solved in enumerate(solutions, 1):
            figure = 1 + sum(len(page.figures) for page in pages)
            pages.append(compose_statement(solved, position, figure, self.settings.digits, self.words))
        return pages

    def _solutions(self, order: PrintJob) -> list[Solved]:
        return list(map(self.solved, count(), order.issue.problems, order.packed))

    def handout(self, order: PrintJob) -> tuple[bytes, bytes]:
        """The assignment and its answer sheet."""
        issue, solutions = order.issue, self._solutions(order)
        statements = self._statements(solutions)
        with_own_values = (
            with_texts(problem, page, self.settings.language)
            for problem, page in zip(self.key.problems, statements, strict=True)
        )
        return (
            self._handout(issue, solutions, statements),
            answer_sheet(replace(self.key, problems=tuple(with_own_values)), issue, issue),
        )

    def solution(self, order: PrintJob) -> bytes:
        document = self.worked(dict(enumerate(self._solutions(order))), order.issue.full_name)
        return render_pdf(document, self.templates)

    def unit_label(self, solution: Solution, row: Find | Verification) -> Rich:
        """What stands after the blank."""
        if isinstance(row, Verification) or row.symbol in solution.letters:
            return ()
        unit = reported_unit(solution.task, row.symbol)
        return (Layout(self.words.style).unit(unit),) if unit.parts else ()

    def _blanks(self, solved: Solved, problem_key: ProblemKey, variant: Variant) -> list[dict[str, object]]:
        """The unit, points and tolerance that the handout prints for each of a problem's questions."""
        units = [self.unit_label(each, row) for each in solved for row in asked_in(each.task.problem)]
        return [
            {
                "unit": unit,
                "points": number_text(question.points, self.words),
                "tolerance": wanted_text(question, answer.value, self.words),
            }
            for unit, question, answer in zip(units, problem_key.questions, variant.answers, strict=True)
        ]

    def _handout(self, issue: Issue, solutions: Sequence[Solved], statements: Sequence[Page]) -> bytes:
        """The PDF of the student's handout."""
        values = {
            "document": Document(
                replace(self.settings, seed=None),
                self.words.table("label") | self.words.table("sheet"),
                tuple(map(break_page, statements)),
            ),
            "student": {"id": issue.id, "name": issue.name, "code": issue.code},
            "total": number_text(self.key.maximum, self.words),
            "blanks": list(map(self._blanks, solutions, self.key.problems, issue.problems)),
        }
        return typeset(self.templates, "handout.typ.j2", values, "pdf")[0]


def _packed(dealer: Dealer, variant: Variant) -> bytes | None:
    picks = dealer.family.space.find(variant.drawn)
    return None if picks is None else dealer.packed.get(picks)


def _gives(variant: Variant, family: Family, solved: Solved) -> bool:
    for member, solution in zip(family.members, solved, strict=True):
        for find in solution.task.problem.finds:
            stored = variant.si.get(member.name(find.symbol))
            if stored is None or abs(float(solution.values[find.symbol]) - stored) > 1e-9 * abs(stored):
                return False
    return True


def _without_own_answers(solution: Solution) -> Solution:
    """The solution without the author's own answers, which hold for one set of values only."""
    problem = solution.task.problem
    finds = tuple(replace(find, own_answer=None) for find in problem.finds)
    return replace(solution, task=replace(solution.task, problem=replace(problem, finds=finds)), verdicts={})
