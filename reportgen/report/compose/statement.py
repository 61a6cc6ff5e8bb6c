"""A problem as it is set: made from the givens alone, so that it can give nothing away."""

from reportgen.maths.algebra import is_literal
from reportgen.maths.boxes import Fence, row
from reportgen.maths.tree import Add, Div, Measure, Sym
from reportgen.model.document import Item, Page
from reportgen.model.problem import Given
from reportgen.model.solution import Solution
from reportgen.report.compose.linebreaks import broken
from reportgen.report.compose.page import description_of, heading_of
from reportgen.report.compose.substitution import Numbers
from reportgen.report.compose.writer import Writer
from reportgen.wording.lookup import Wording

_LIST_WIDTH = 22.0  # em


def compose_statement(
    solution: Solution,
    position: int,
    first_figure: int,
    digits: int,
    words: Wording,
    *,
    generic: bool = False,
) -> Page:
    """With `generic`, the text has symbols in place of values, and so suits every student."""
    problem = solution.task.problem
    numbers = Numbers(solution, digits)
    known = {given.symbol for given in problem.givens} - solution.letters

    def value_of(name: str) -> Measure | None:
        return numbers.measure(name) if name in known and not generic else None

    writer = Writer(words, value_of, first_figure)

    def given_item(given: Given) -> Item:
        layout, unit = writer.inline, numbers.unit_of(given.symbol)
        sides = [layout.box(Sym(given.symbol))]
        if given.value and not is_literal(given.value):
            typed = layout.box(given.value)
            if unit.parts and not given.is_defined:
                typed = row(
                    Fence(typed) if isinstance(given.value, Add | Div) else typed, layout.after_number(unit)
                )
            sides.append(typed)
        if given.symbol in known:
            sides.append(layout.box(numbers.measure(given.symbol)))
        return Item(given.symbol, broken(sides, _LIST_WIDTH), description_of(given, solution.task, writer))

    values = {name: float(solution.values[name]) for name in sorted(known)}
    pictures = [
        *((figure.picture, figure.caption) for figure in problem.figures),
        *((sketch.draw(values), sketch.caption) for sketch in problem.sketches if sketch.before is None),
    ]
    return Page(
        problem.id,
        heading_of(problem, position, writer),
        statement=tuple(writer.prose(paragraph.text) for paragraph in problem.statement),
        figures=tuple(writer.figure(picture, writer.prose(caption)) for picture, caption in pictures),
        givens=tuple(map(given_item, problem.givens)),
        finds=tuple(
            Item(find.symbol, writer.maths([Sym(find.symbol)]), description_of(find, solution.task, writer))
            for find in problem.finds
        ),
    )
