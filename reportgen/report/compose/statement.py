"""A problem as it is set. A handout has this alone, and a worked solution starts with it."""

import re
from collections.abc import Mapping, Sequence

from reportgen.faults import say
from reportgen.maths.algebra import is_literal
from reportgen.maths.boxes import Fence, row
from reportgen.maths.syntax.parser import parse_symbol
from reportgen.maths.tree import Add, Div, Measure, Sym
from reportgen.maths.units.stated import is_gauge
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.document import Illustration, Item, Maths, Page
from reportgen.model.problem import AlgebraicProblem, DescribedProblem, Find, Given, Problem
from reportgen.model.solution import Solution
from reportgen.model.task import Task
from reportgen.model.text import Rich
from reportgen.report.compose.compounds.values import CompoundValues
from reportgen.report.compose.constructs.tables import given_tables
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.parts.page import joined_question
from reportgen.report.compose.parts.scope import Composed
from reportgen.report.compose.verifying import question_items
from reportgen.report.compose.writer import Writer
from reportgen.wording.lookup import Wording

_STATED_READINGS = {"value": "reading.value", "count": "reading.count", "angle": "reading.angle"}


def compose_statement(
    solutions: Sequence[Solution],
    position: int,
    first_figure: int,
    digits: int,
    words: Wording,
    *,
    generic: bool = False,
) -> Page:
    """The problem as it is set, made from the givens alone so that it can give nothing away.

    With `generic`, the text has symbols in place of values, and so suits every student.
    """
    parts = [_stated(solution, position, first_figure, digits, words, generic) for solution in solutions]
    if not parts[0].problem.part:
        return parts[0].page
    return joined_question(parts, Writer(words, first_figure=first_figure))


def _stated(
    solution: Solution, position: int, first_figure: int, digits: int, words: Wording, generic: bool
) -> Composed:
    """The problem as a handout sets it, without a solution. A `generic` one quotes no values."""
    problem = solution.task.problem
    numbers = Numbers(solution, digits)
    known = {given.symbol for given in problem.givens} - solution.letters

    def value_of(name: str) -> Measure | None:
        return numbers.measure(name) if name in known and not generic else None

    writer = Writer(words, value_of, first_figure, problem.compounds.faces)
    writer.wholes = {} if generic else CompoundValues(numbers).quotes(known, writer)
    page = Page(
        problem.id,
        heading_of(problem, position, writer),
        statement=(
            *(writer.prose(paragraph.text) for paragraph in problem.statement),
            *conventions_of(problem, writer),
        ),
        figures=figures_of(problem, {name: float(solution.values[name]) for name in sorted(known)}, writer),
        givens=tuple(given_item(given, numbers, writer) for given in problem.listed_givens),
        tables=given_tables(problem, writer),
        finds=(*find_items(solution.task, writer), *question_items(problem, writer)),
    )
    return Composed(solution, page, writer)


def conventions_of(problem: AlgebraicProblem, writer: Writer) -> tuple[Rich, ...]:
    """The paragraph of sign conventions, if the problem has any."""
    sentences = [part for sentence in problem.extras.conventions for part in (" ", *writer.prose(sentence))]
    return ((writer.words["sign.lead"], *sentences),) if sentences else ()


def heading_of(problem: Problem, position: int, writer: Writer) -> Rich:
    """The heading "Problem n. Title". An id such as 3.2 or B4 is the number, and any other a name."""
    is_number = re.fullmatch(r"[A-Za-z]{0,2}[-.]?\d[\w.\-–]{0,7}", problem.id)
    title = writer.prose(problem.title)
    if not title and not is_number:
        title = (problem.id[:1].upper() + problem.id[1:],)
    number = problem.id.rstrip(".") if is_number else position
    return (*writer.say(say("page.problem", number=number)), *((". ", *title) if title else ()))


def figures_of(problem: Problem, values: Mapping[str, float], writer: Writer) -> tuple[Illustration, ...]:
    """The user's pictures, and the drawings that belong to the statement."""
    sketches = problem.extras.sketches if isinstance(problem, DescribedProblem) else ()
    pictures = [
        *((figure.picture, figure.caption) for figure in problem.figures),
        *((sketch.draw(values), sketch.caption) for sketch in sketches if sketch.before is None),
    ]
    return tuple(writer.figure(picture, writer.prose(caption)) for picture, caption in pictures)


def given_item(
    given: Given, numbers: Numbers, writer: Writer, converted: Sequence[Unit] | None = None
) -> Item:
    """The given as it was typed, its value, and its value in each unit that it is `converted` to.

    That is None in a question, where a complex number also stays in the form in which it was typed.
    """
    name, layout, home = given.symbol, writer.inline, numbers.unit_of(given.symbol)
    sides = [layout.box(Sym(name))]
    if given.value and not is_literal(given.value):
        typed = layout.box(given.value)
        if home.parts and not given.is_defined:
            typed = row(
                Fence(typed) if isinstance(given.value, Add | Div) else typed, layout.after_number(home)
            )
        sides.append(typed)
    if name not in numbers.solution.letters:
        sides += [layout.box(numbers.measure(name, unit)) for unit in (home, *(converted or ()))]
    whole = None
    if numbers.task.problem.compounds.wholes:
        whole = CompoundValues(numbers).given(given, writer, both_forms=converted is not None)
    return Item(
        name,
        Maths((tuple(sides),), "given"),
        _description(given, numbers.task, writer, converted or ()),
        whole=whole,
    )


def find_items(task: Task, writer: Writer, *, as_wholes: bool = False) -> tuple[Item, ...]:
    """The things to find: each component for a student, or `as_wholes` for a worked solution."""

    def item(find: Find) -> Item:
        text, maths = _description(find, task, writer), writer.maths([Sym(find.symbol)])
        if not find.whole:
            return Item(find.symbol, maths, text)
        name = parse_symbol(find.whole)
        if as_wholes:
            return Item(find.symbol, maths, text, whole=writer.maths([Sym(name)]))
        if (whole := task.problem.compounds.wholes[name]).is_complex:
            part = writer.words[
                "complex.real_part" if find.symbol == whole.symbols[0] else "complex.imaginary_part"
            ]
            text = (*text, f" ({part})") if text else (part,)
        return Item(find.symbol, maths, text)

    return tuple(map(item, task.problem.finds))


def _description(entry: Given | Find, task: Task, writer: Writer, converted: Sequence[Unit] = ()) -> Rich:
    """The row's description, with the reading that was taken where its unit has two.

    A temperature in °C is just that, so only a value that goes on to kelvins is called absolute.
    """
    text, unit = writer.prose(entry.description), entry.unit or PURE
    readings = []
    if is_gauge(unit):
        readings += ["reading.gauge"] if unit.offset else []
    elif unit.reading in _STATED_READINGS:
        readings.append(_STATED_READINGS[unit.reading])
    elif unit.offset:
        is_absolute = unit.reading or any(not other.offset for other in converted)
        readings += ["reading.absolute"] if is_absolute else []
    elif unit.has("°C", "°F"):
        readings.append("reading.difference" if len(unit.parts) == 1 else "reading.per_degree")
    if entry.symbol in task.rereadings:
        readings.append("reading.pound_force" if unit.has("lbf") else "reading.pound_mass")
    reading = ", ".join(writer.words[key] for key in readings)
    return (*text, f" ({reading})") if readings else text
