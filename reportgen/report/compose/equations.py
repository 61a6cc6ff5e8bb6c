"""The sections that set up the equations, with their explanations and figures."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import pairwise

from reportgen.faults import Message, say
from reportgen.maths.boxes import Box
from reportgen.maths.tree import Expr, Sym
from reportgen.maths.units.unit import DEGREE
from reportgen.model.document import Maths, Passage, Section
from reportgen.model.extras import Sketch
from reportgen.model.problem import AlgebraicProblem, Equation, Heading
from reportgen.model.step import Mention, Step
from reportgen.model.text import Rich
from reportgen.report.compose.working.unused_equations import is_unused
from reportgen.report.compose.writer import Writer

_NARROW = 60  # millimetres; across the page, such a figure would leave most of its lines empty


def equation_sections(
    problem: AlgebraicProblem, values: Mapping[str, float], writer: Writer, unused_rows: Collection[int] = ()
) -> Iterator[Section]:
    """One section for each heading that has a title. The equations get their numbers here."""
    sections = _Sections(values, writer)
    for index in range(len(problem.equations) + 1):
        if index == len(problem.equations):
            sections.passages += _stated_conditions(problem, writer)
        sketches = [row for row in problem.extras.sketches if row.before == index and not row.is_result]
        for heading in problem.headings:
            if heading.before == index and not is_unused(heading, problem, unused_rows):
                sketches = sections.add_heading(heading, sketches)
        sections.passages += _figures(sketches, values, writer)
        for equation in () if index in unused_rows else problem.equations[index : index + 1]:
            if equation.within:
                writer.numbers[index] = _number_of_source(equation, problem, writer)
            else:
                step = equation.shown or Step(equation.statement, ((equation.left, equation.right),))
                sections.passages.append(step_passage(step, index, writer))
        yield from sections.take_finished()
    yield sections.current()


class _Sections:
    """Collects passages, and starts a new section at each heading that has a title."""

    def __init__(self, values: Mapping[str, float], writer: Writer) -> None:
        self.values, self.writer = values, writer
        self.title: Rich | None = None
        self.passages: list[Passage] = []
        self._finished: list[Section] = []

    def current(self) -> Section:
        return Section(self.title or (self.writer.words["page.equations"],), tuple(self.passages))

    def take_finished(self) -> list[Section]:
        finished, self._finished = self._finished, []
        return finished

    def add_heading(self, heading: Heading, sketches: list[Sketch]) -> list[Sketch]:
        """Adds the heading with the sketches that belong to it, and returns the other sketches."""
        values, writer = self.values, self.writer
        if heading.step:
            self.passages += [*_figures(sketches, values, writer), step_passage(heading.step, None, writer)]
            sketches = []
        if heading.title:
            if self.passages or self.title:
                self._finished.append(self.current())
            self.title, self.passages = writer.prose(heading.title), []
        lines = Maths(tuple(map(tuple, heading.lines))) if heading.lines else None
        if heading.explanation or lines:
            self.passages.append(Passage(writer.prose(heading.explanation), lines, in_letters=lines))
        opening = [row for row in sketches if heading.title and row.opens == heading.title]
        self.passages += _figures(opening, values, writer)
        return [row for row in sketches if row not in opening]


def _stated_conditions(problem: AlgebraicProblem, writer: Writer) -> list[Passage]:
    """The sentence that lists the typed `Require` rows, if there are any."""
    typed = tuple(row.relation for row in problem.conditions if not row.message)
    return [writer.passage(say("page.conditions", conditions=typed))] if typed else []


def _number_of_source(hidden: Equation, problem: AlgebraicProblem, writer: Writer) -> str:
    """The number of the line that stands for a hidden equation."""
    first = next(at for at, row in enumerate(problem.equations) if row.where == hidden.where)
    return writer.numbers.get(Mention(hidden.within)) or writer.numbers[first]


def result_figures(problem: AlgebraicProblem, values: Mapping[str, float], writer: Writer) -> list[Passage]:
    return _figures((row for row in problem.extras.sketches if row.is_result), values, writer)


def _figures(sketches: Iterable[Sketch], values: Mapping[str, float], writer: Writer) -> list[Passage]:
    def passage(sketch: Sketch) -> Passage:
        drawing = sketch.draw(values)
        is_aside = bool(sketch.opens) or (drawing.width <= _NARROW and not sketch.is_result)
        return Passage(figure=writer.figure(drawing, writer.prose(sketch.caption)), is_aside=is_aside)

    return list(map(passage, sketches))


def _without_repeats(sides: list[Box]) -> tuple[Box, ...]:
    """The sides without any simplification that prints just like the side before it."""
    return (*sides[:2], *(side for before, side in pairwise(sides[1:]) if side != before))


def step_passage(step: Step, index: int | None, writer: Writer) -> Passage:
    """The step as a passage. `index` is that of its equation, if the solver gets it."""
    if isinstance(step.text, Message):
        text = writer.sentence(step.text, ":" if step.chains else ".")
    else:
        text = _lead_in(writer.prose(step.text))
    if step.units:
        text = _with_units(text, step, writer)
    chains = tuple(
        _without_repeats([writer.display.box(side) if isinstance(side, Expr) else side for side in chain])
        for chain in step.chains
    )
    number = "" if index is None else writer.number(index)
    if step.label:
        number = number or writer.number(Mention(step.label))
        writer.numbers[Mention(step.label)] = number
    maths = Maths(chains) if chains else None
    return Passage(text, maths, number, maths, is_label=not isinstance(step.text, Message))


def _with_units(text: Rich, step: Step, writer: Writer) -> Rich:
    """The sentence of an `Empirical` row, with the units that its numbers are in."""
    units = tuple(
        say(
            "empirical.degrees" if unit.parts == DEGREE.parts else "empirical.unit", name=Sym(name), unit=unit
        )
        for name, unit in step.units
        if unit.parts
    )
    if not units:
        return text
    message = say("empirical.units", units=units)
    if not text:
        return writer.sentence(message, ":")
    return (*text[: -1 if text[-1] == ":" else None], " (", *writer.say(message), "):")


def _lead_in(text: Rich) -> Rich:
    """The text as a sentence that leads to an equation: with a capital, and ending in a colon."""
    if not text:
        return ()
    first, *rest = text
    if isinstance(first, str) and re.match(r"[^\W\d_]{2}", first) and first[1].islower():
        first = first[0].upper() + first[1:]
    is_closed = isinstance(last := text[-1], str) and last[-1] in ".:,!?"
    return (first, *rest) if is_closed else (first, *rest, ":")
