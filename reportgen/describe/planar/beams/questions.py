"""What a problem's own rows ask of its beam: values at points, and whole functions."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import Structure
from reportgen.faults import Where
from reportgen.maths.calculus import calls, free_names, has_calculus, parts_of
from reportgen.maths.function_values import function_value, value_name
from reportgen.maths.tree import Call, Expr, Sym, names
from reportgen.model.problem import Problem

FUNCTIONS = ("N", "V", "M", "w")


@dataclass(frozen=True)
class BeamQuestion:
    """`M(a)`, `w'(0)` or `V(x)`, as typed."""

    where: Where
    node: Call
    is_placed: bool  # its point is known, and so is the field that it lies in

    @property
    def function(self) -> str:
        return parts_of(self.node)[0]

    @property
    def symbol(self) -> Sym:
        return Sym(value_name(self.node))


def questions_in(problem: Problem, structure: Structure) -> list[BeamQuestion]:
    """Each use of the beam's N, V, M or w in the problem's own rows.

    A function that the problem defines for itself is not the beam's.
    """
    if not structure.all(typed.Beam):
        return []
    givens = {row.symbol for row in problem.givens}
    cells = {name for row in structure.rows for name in row.symbols}
    points = structure.points.keys() - givens - cells - {row.symbol for row in problem.finds}
    known = (givens - {plot.against for plot in problem.plots}) | cells
    own = set(_defined_by_hand(problem, known | points))
    found: dict[Call, BeamQuestion] = {}
    for where, expr in _typed_expressions(problem):
        for node in calls("at", expr):
            function, _, point = parts_of(node)
            is_known = known.issuperset(names(point)) or (isinstance(point, Sym) and point.name in points)
            is_placed = is_known and not has_calculus(point) and set(names(point)) <= set(free_names(expr))
            if function in FUNCTIONS and function not in own:
                found.setdefault(node, BeamQuestion(where, node, is_placed))
    return list(found.values())


def symbols_for(questions: Iterable[BeamQuestion]) -> dict[Expr, Expr]:
    """A symbol for each value at a known point, which then has a statement like any other."""
    return {question.node: question.symbol for question in questions if question.is_placed}


def _typed_expressions(problem: Problem) -> Iterator[tuple[Where, Expr]]:
    yield from ((row.where, function_value(row.symbol)) for row in problem.finds if "(" in row.symbol)
    yield from ((row.where, side) for row in problem.equations for side in (row.left, row.right))
    yield from ((row.where, side) for row in problem.conditions for side in row.relation.sides)
    yield from ((plot.where, plot.quantity) for plot in problem.plots)


def _defined_by_hand(problem: Problem, known: Collection[str]) -> Iterator[str]:
    """The functions that the user's own equations define."""
    for row in problem.equations:
        if isinstance(row.left, Call) and row.left.name == "at":
            function, _, point = parts_of(row.left)
            is_variable = isinstance(point, Sym) and point.name not in known and "_" not in point.name
            if is_variable and names(point)[0] in free_names(row.right):
                yield function
