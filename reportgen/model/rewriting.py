"""An equation as typed, the steps that rewrite it, and the equations that the solver gets.

A stage before the algebra gives `rewritten` a list of pieces for each equation that it changes. The page
prints the pieces in order. The solver, Excel, plots and marking see only the equations among them.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import accumulate
from typing import TypeVar

from reportgen.maths import tree
from reportgen.maths.tree import Expr, Relation
from reportgen.model.problem import AnyProblem, Equation, Heading, ScalarProblem
from reportgen.model.step import Step

Piece = Step | Equation
Rewritable = TypeVar("Rewritable", bound=ScalarProblem)


def as_typed(equation: Equation, label: str) -> Step:
    """The equation for the page alone, with the user's words and a number that `Mention(label)` cites."""
    shown = equation.shown or Step(equation.statement, ((equation.left, equation.right),))
    return replace(shown, label=label)


def with_replaced(problem: AnyProblem, parts: Mapping[Expr, Expr]) -> AnyProblem:
    """The problem with these parts of its equations, conditions and plots replaced."""

    def changed(expr: Expr) -> Expr:
        return tree.replace(expr, parts)

    if not parts:
        return problem
    return replace(
        problem,
        equations=tuple(
            replace(row, left=changed(row.left), right=changed(row.right)) for row in problem.equations
        ),
        conditions=tuple(
            replace(row, relation=Relation(tuple(map(changed, row.relation.sides)), row.relation.signs))
            for row in problem.conditions
        ),
        plots=tuple(replace(row, quantity=changed(row.quantity)) for row in problem.plots),
    )


def rewritten(problem: Rewritable, pieces: Mapping[int, Sequence[Piece]]) -> Rewritable:
    """The problem with some equations replaced by steps and other equations.

    Each equation whose index is a key gives way to its pieces, and all that stood before it still does.

    The key after the last index adds pieces at the end.
    """
    rows = [pieces.get(index, [row]) for index, row in enumerate(problem.equations)]
    rows.append(pieces.get(len(rows), []))
    starts = [0, *accumulate(sum(isinstance(piece, Equation) for piece in row) for row in rows)]
    equations: list[Equation] = []
    headings: list[Heading] = []
    for index, row in enumerate(rows):
        headings += [replace(old, before=len(equations)) for old in problem.headings if old.before == index]
        for piece in row:
            if isinstance(piece, Equation):
                equations.append(piece)
            else:
                headings.append(Heading(problem.where, len(equations), (), (), step=piece))
    return replace(
        problem,
        equations=tuple(equations),
        headings=tuple(headings),
        extras=problem.extras.renumbered(starts.__getitem__),
        hints=problem.hints.renumbered(starts.__getitem__),
    )
