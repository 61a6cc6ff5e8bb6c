"""The sections that set up the equations, with their explanations and figures."""

import re
from collections.abc import Iterator, Mapping

from reportgen.faults import say
from reportgen.model.document import Maths, Passage, Section
from reportgen.model.problem import Problem
from reportgen.model.text import Rich
from reportgen.report.compose.writer import Writer


def equation_sections(problem: Problem, values: Mapping[str, float], writer: Writer) -> Iterator[Section]:
    """One section for each heading that has a title. This gives the equations their numbers."""
    title: Rich | None = None
    passages: list[Passage] = []
    for index in range(len(problem.equations) + 1):
        if index == len(problem.equations) and (
            typed := [row for row in problem.conditions if not row.message]
        ):
            passages.append(
                Passage(
                    writer.sentence(say("page.conditions", conditions=tuple(row.relation for row in typed)))
                )
            )
        for heading in (row for row in problem.headings if row.before == index):
            if heading.title:
                if passages or title:
                    yield Section(title or (writer.words["page.equations"],), tuple(passages))
                title, passages = writer.prose(heading.title), []
            lines = Maths(tuple(map(tuple, heading.lines))) if heading.lines else None
            if heading.explanation or lines:
                passages.append(Passage(writer.prose(heading.explanation), lines, in_letters=lines))
        for sketch in (row for row in problem.sketches if row.before == index):
            passages.append(Passage(figure=writer.figure(sketch.draw(values), writer.prose(sketch.caption))))
        for equation in problem.equations[index : index + 1]:
            maths, text = (
                writer.maths([equation.left, equation.right]),
                _lead_in(writer.prose(equation.statement)),
            )
            passages.append(Passage(text, maths, writer.number(index), maths, is_label=True))
    yield Section(title or (writer.words["page.equations"],), tuple(passages))


def _lead_in(text: Rich) -> Rich:
    if not text:
        return ()
    first, *rest = text
    if isinstance(first, str) and re.match(r"[^\W\d_]{2}", first) and first[1].islower():
        first = first[0].upper() + first[1:]
    is_closed = isinstance(last := text[-1], str) and last[-1] in ".:,!?"
    return (first, *rest) if is_closed else (first, *rest, ":")
