"""One problem's page: statement, givens, equations, solution and answers."""

import re
from collections.abc import Mapping
from dataclasses import replace

from reportgen.faults import Fault, say
from reportgen.maths.algebra import is_literal
from reportgen.maths.boxes import Fence, row
from reportgen.maths.tree import Add, Div, Expr, Measure, Sym
from reportgen.maths.units.unit import PURE
from reportgen.model.document import Item, Page, Section
from reportgen.model.problem import Find, Given, Problem
from reportgen.model.solution import Outcome, Solution
from reportgen.model.task import Task
from reportgen.model.text import Rich
from reportgen.report.compose.calculation import calculation
from reportgen.report.compose.conclusions import check, choose_check, verdicts
from reportgen.report.compose.equations import equation_sections
from reportgen.report.compose.linebreaks import LINE_WIDTH, broken
from reportgen.report.compose.plots import plot_passage
from reportgen.report.compose.remarks import remarks
from reportgen.report.compose.steps import Steps
from reportgen.report.compose.substitution import Numbers
from reportgen.report.compose.writer import Writer
from reportgen.wording.lookup import Wording

_LIST_WIDTH = 22.0  # em


def located(fault: Fault, words: Wording) -> str:
    return f"{fault.where}: {words.plain(fault.message)}"


def compose_page(outcome: Outcome, position: int, first_figure: int, digits: int, words: Wording) -> Page:
    solution = outcome.solution
    problem = solution.task.problem if solution else outcome.problem
    numbers = Numbers(solution, digits) if solution else None

    def value_of(name: str) -> Measure | None:
        has_value = solution and name in solution.values and name not in solution.letters
        return numbers.measure(name) if numbers and has_value else None

    writer = Writer(words, value_of, first_figure)
    values = (
        {name: float(value) for name, value in solution.values.items() if name not in solution.letters}
        if solution
        else {}
    )
    figures = [writer.figure(figure.picture, writer.prose(figure.caption)) for figure in problem.figures]
    figures += [
        writer.figure(s.draw(values), writer.prose(s.caption)) for s in problem.sketches if s.before is None
    ]
    page = Page(problem.id, ())
    if solution and numbers:
        page = _solved(page, solution, values, numbers, writer)
    return replace(
        page,
        heading=heading_of(problem, position, writer),
        statement=tuple(writer.prose(paragraph.text) for paragraph in problem.statement),
        figures=tuple(figures),
        notes=tuple(writer.prose(note.text) for note in problem.notes) if solution else (),
        errors=tuple(located(fault, words) for fault in outcome.errors),
        warnings=tuple(located(fault, words) for fault in outcome.warnings),
    )


def heading_of(problem: Problem, position: int, writer: Writer) -> Rich:
    """An id such as 3.2 or B4 is the problem's number. Any other id is a name."""
    is_number = re.fullmatch(r"[A-Za-z]{0,2}[-.]?\d[\w.\-–]{0,7}", problem.id)
    title = writer.prose(problem.title)
    if not title and not is_number:
        title = (problem.id[:1].upper() + problem.id[1:],)
    number = problem.id.rstrip(".") if is_number else position
    return (*writer.say(say("page.problem", number=number)), *((". ", *title) if title else ()))


def _solved(
    page: Page, solution: Solution, values: Mapping[str, float], numbers: Numbers, writer: Writer
) -> Page:
    problem = solution.task.problem
    sections = list(equation_sections(problem, values, writer))
    steps = Steps(numbers, writer)
    chosen = choose_check(steps)
    for_check = [name for name in (chosen.symbols if chosen else ()) if name not in solution.letters]
    sections.append(Section((writer.words["page.solution"],), tuple(steps.passages(for_check))))
    conclusions = (*remarks(solution, writer), *verdicts(steps), *check(steps, chosen))
    return replace(
        page,
        givens=tuple(_given(given, steps) for given in problem.givens),
        finds=tuple(
            Item(
                find.symbol,
                writer.maths([Sym(find.symbol)]),
                description_of(find, steps.solution.task, steps.writer),
            )
            for find in problem.finds
        ),
        sections=tuple(
            replace(section, heading=(f"{at}. ", *section.heading)) for at, section in enumerate(sections, 1)
        ),
        answers=tuple(_answer(find, steps) for find in problem.finds),
        conclusions=conclusions,
        calculation=calculation(numbers, writer.display),
        plots=tuple(plot_passage(plot, numbers, writer) for plot in problem.plots),
    )


def _given(given: Given, steps: Steps) -> Item:
    name, numbers = given.symbol, steps.numbers
    layout, home = steps.writer.inline, numbers.unit_of(name)
    sides = [layout.box(Sym(name))]
    if given.value and not is_literal(given.value):
        typed = layout.box(given.value)
        if home.parts and not given.is_defined:
            typed = row(
                Fence(typed) if isinstance(given.value, Add | Div) else typed, layout.after_number(home)
            )
        sides.append(typed)
    if name not in steps.solution.letters:
        sides += [layout.box(numbers.measure(name, unit)) for unit in (home, *steps.numbers.shown[name])]
    return Item(name, broken(sides, _LIST_WIDTH), description_of(given, steps.solution.task, steps.writer))


def description_of(entry: Given | Find, task: Task, writer: Writer) -> Rich:
    """With the reading that was taken, where the unit has two."""
    text, unit = writer.prose(entry.description), entry.unit or PURE
    readings = []
    if unit.has("°C", "°F"):
        readings.append("absolute" if unit.offset else "difference" if len(unit.parts) == 1 else "per_degree")
    if entry.symbol in task.rereadings:
        readings.append("pound_force" if unit.has("lbf") else "pound_mass")
    reading = ", ".join(writer.words[f"reading.{key}"] for key in readings)
    return (*text, f" ({reading})") if readings else text


def _answer(find: Find, steps: Steps) -> Item:
    name, solution = find.symbol, steps.solution
    if name in solution.letters:
        sides: list[Expr] = [solution.closed.get(name) or solution.reduced.get(name) or Sym(name)]
    else:
        units = steps.numbers.shown[name]
        is_open_angle = (
            not find.unit
            and len(units) > 1
            and solution.task.quantities[name].is_angular
            and units[-1].has("°")
        )
        sides = [
            steps.numbers.measure(name, unit)
            for unit in (units[-2:] if is_open_angle else [steps.numbers.unit_of(name)])
        ]
    limit = LINE_WIDTH - (12 if find.description else 2)
    return Item(
        name, steps.writer.maths([Sym(name), *sides], limit=limit), steps.writer.prose(find.description)
    )
