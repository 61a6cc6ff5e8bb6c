"""One problem's page: statement, givens, equations, solution and answers."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from reportgen.faults import Fault
from reportgen.maths.tree import Expr, Measure, Relation, Sym
from reportgen.maths.units.unit import Unit
from reportgen.model.derivation import Check
from reportgen.model.document import Item, Maths, Page, Passage, Section
from reportgen.model.problem import Find, Problem
from reportgen.model.solution import Outcome
from reportgen.report.compose.calculation import calculation
from reportgen.report.compose.compounds.values import CompoundValues
from reportgen.report.compose.conclusions import check, choose_check, equations_for, verdicts
from reportgen.report.compose.constructs.tables import given_tables
from reportgen.report.compose.equations import equation_sections, result_figures
from reportgen.report.compose.numbers_in.formula_numbers import function_answer
from reportgen.report.compose.numbers_in.numbers import Numbers, UnitMemory
from reportgen.report.compose.parts.page import joined_page
from reportgen.report.compose.parts.scope import Composed
from reportgen.report.compose.plots import plot_passage
from reportgen.report.compose.remarks import remarks
from reportgen.report.compose.sign_tables import sign_tables, tabled_symbols
from reportgen.report.compose.statement import figures_of, find_items, given_item, heading_of
from reportgen.report.compose.verifying import question_items, with_verifications
from reportgen.report.compose.working.steps import Steps
from reportgen.report.compose.working.unused_equations import unused_equations
from reportgen.report.compose.writer import Writer
from reportgen.wording.lookup import Wording


def located(fault: Fault, words: Wording) -> str:
    """The fault as a line of text that starts with its place."""
    return f"{fault.where}: {words.plain(fault.message)}"


def compose_page(
    outcome: Outcome,
    position: int,
    first_figure: int,
    digits: int,
    words: Wording,
    memory: UnitMemory | None = None,
    *,
    is_live: bool = True,
) -> Page:
    """The worked solution, or else the statement and the errors. Only a live page has a `calculation`."""
    problem, writer = outcome.problem, Writer(words, first_figure=first_figure)
    memory = memory or UnitMemory()
    drafts = [
        _Draft(Numbers(each, digits, memory.of_part(each.task.problem.label)), first_figure, words)
        for each in outcome.solutions
    ]
    needed = {sides for draft in drafts for sides in draft.needed_equations()}
    checked: set[Relation] = set()
    parts = [draft.composed(position, needed, checked, is_live) for draft in drafts]
    if not parts:
        page = Page(problem.id, (), figures=figures_of(problem, {}, writer))
        page = _with_statement(page, problem, position, writer)
    else:
        page = joined_page(parts, writer) if parts[0].problem.part else parts[0].page
    return replace(
        page,
        errors=tuple(located(fault, words) for fault in outcome.errors),
        warnings=tuple(located(fault, words) for fault in outcome.warnings),
    )


class _Draft:
    """The page of a problem without parts, or of one part as if it stood alone."""

    def __init__(self, numbers: Numbers, first_figure: int, words: Wording) -> None:
        self.numbers, self.problem, solution = numbers, numbers.task.problem, numbers.solution
        known = solution.values.keys() - solution.letters
        self.values = {name: float(value) for name, value in solution.values.items() if name in known}

        def value_of(name: str) -> Measure | None:
            return numbers.measure(name) if name in known else None

        self.writer = Writer(words, value_of, first_figure, self.problem.compounds.faces)
        self.writer.wholes = CompoundValues(numbers).quotes(known, self.writer)
        self.steps = Steps(numbers, self.writer, tabled_symbols(solution))
        self.check = choose_check(self.steps)

    def needed_equations(self) -> list[tuple[Expr, Expr]]:
        """The sides of the equations that the working and the check use."""
        proof, rows = self.numbers.solution.derivation.proof, self.problem.equations
        used = {*self.steps.route.equations(), *equations_for(self.steps, self.check)}
        used.update([proof.equation] if proof else [])
        return [(row.left, row.right) for at, row in enumerate(rows) if at in used]

    def composed(
        self, position: int, needed: Collection[tuple[Expr, Expr]], checked: set[Relation], is_live: bool
    ) -> Composed:
        """The whole page of the problem, with what a page of several parts needs to merge it."""
        problem, writer, solution = self.problem, self.writer, self.numbers.solution
        figures = figures_of(problem, self.values, writer)
        page = self._solved(needed, checked)
        page = replace(page, calculation=calculation(self.numbers, writer.display)) if is_live else page
        page = with_verifications(page, self.numbers, writer)
        notes = tuple(writer.prose(note.text) for note in problem.notes)
        page = _with_statement(replace(page, figures=figures, notes=notes), problem, position, writer)
        return Composed(solution, page, writer)

    def _solved(self, needed: Collection[tuple[Expr, Expr]], checked: set[Relation]) -> Page:
        """The page without its statement: givens, finds, working, answers and conclusions."""
        numbers, problem, writer = self.numbers, self.problem, self.writer
        sections = self._sections(needed)
        conclusions = _conclusions(self.steps, self.check, checked)
        is_numbered = len(sections) > 1 or bool(problem.part)
        shown = {name: numbers.shown(name) for name in numbers.solution.task.quantities}
        return Page(
            problem.id,
            heading=(),
            givens=tuple(
                given_item(given, numbers, writer, shown[given.symbol]) for given in problem.listed_givens
            ),
            finds=(*find_items(numbers.task, writer, as_wholes=True), *question_items(problem, writer)),
            sections=tuple(
                Section(
                    (f"{at}. ", *section.heading) if is_numbered else section.heading,
                    tuple(map(self.steps.converted.joined, section.passages)),
                )
                for at, section in enumerate(sections, 1)
            ),
            answers=tuple(_answer(find, shown[find.symbol], numbers, writer) for find in problem.finds),
            conclusions=conclusions,
            tables=given_tables(problem, writer),
            plots=tuple(plot_passage(plot, numbers, writer) for plot in problem.plots),
        )

    def _sections(self, needed: Collection[tuple[Expr, Expr]]) -> list[Section]:
        """The equations, of which `needed` has the sides of those in use, and then any solution section."""
        problem, writer, steps = self.problem, self.writer, self.steps
        unused_rows = unused_equations(problem, needed)
        sections = [
            replace(section, passages=tuple(steps.in_place(section.passages)))
            for section in (
                equation_sections(problem, self.values, writer, unused_rows) if problem.equations else ()
            )
        ]
        passages = (*steps.passages(), *result_figures(problem, self.values, writer))
        working = Section((writer.words["page.solution"],), passages)
        if working.passages or not sections or problem.part:
            return [*sections, working]
        is_untitled = [section.heading for section in sections] == [(writer.words["page.equations"],)]
        return [replace(sections[0], heading=working.heading)] if is_untitled else sections


def _with_statement(page: Page, problem: Problem, position: int, writer: Writer) -> Page:
    statement = tuple(writer.prose(paragraph.text) for paragraph in problem.statement)
    return replace(page, heading=heading_of(problem, position, writer), statement=statement)


def _conclusions(steps: Steps, chosen: Check | None, checked: set[Relation]) -> tuple[Passage, ...]:
    """The passages under the answers. A check that is in `checked` is not printed again."""
    is_repeated = bool(chosen and chosen.relation in checked)
    checked.update([chosen.relation] if chosen else [])
    return (
        *steps.constructs.choices(),
        *sign_tables(steps),
        *remarks(steps.solution, steps.writer, steps.route.general),
        *verdicts(steps),
        *(() if is_repeated else check(steps, chosen)),
    )


def _answer(find: Find, shown: Sequence[Unit], numbers: Numbers, writer: Writer) -> Item:
    """The item of one answer, as a value or as a formula, with its description."""
    name, solution = find.symbol, numbers.solution
    if formula := function_answer(name, numbers, writer):
        sides_shown, words = formula
        described = writer.prose(find.description)
        maths = Maths(((writer.display.box(Sym(name)), *sides_shown),), "described_answer")
        return Item(name, maths, (*described, "; ", *words) if described and words else described or words)
    is_open_angle = not find.unit and solution.task.quantities[name].is_angular
    if name in solution.letters:
        sides: list[Expr] = [solution.closed.get(name) or solution.reduced.get(name) or Sym(name)]
    elif is_open_angle and len(shown) > 1 and any(unit.has("°") for unit in shown[-2:]):
        sides = [numbers.measure(name, unit) for unit in shown[-2:]]
    else:
        sides = [numbers.measure(name)]
    maths = writer.maths([Sym(name), *sides], role="described_answer" if find.description else "answer")
    whole = CompoundValues(numbers).answer(find, writer, maths.role) if find.whole else None
    return Item(name, maths, writer.prose(find.description), whole=whole)
