"""Replaces a problem's descriptions by the rows that they stand for."""

from dataclasses import replace
from functools import partial
from typing import TypeVar

from reportgen.describe import registry
from reportgen.describe.describer import Contribution, Services
from reportgen.describe.numeric_view import CalculusStage, numeric_view
from reportgen.faults import Findings
from reportgen.model.problem import DescribedProblem, Find, Given, TypedProblem
from reportgen.model.rewriting import with_replaced

Declared = TypeVar("Declared", Given, Find)


def described(
    typed: TypedProblem, language: str, findings: Findings, calculus: CalculusStage | None = None
) -> DescribedProblem:
    """The problem with all that its describers write.

    Each describer sees the problem as those before it left it, and the first to find an error is the last.
    Without `calculus`, a describer gets no value for a symbol that follows from an integral or a derivative.
    """
    problem, descriptions = typed.at_stage(DescribedProblem), typed.descriptions
    for describer in registry.DESCRIBERS:
        so_far = problem.at_stage(TypedProblem, descriptions=descriptions)
        if (rows := describer.rows_in(so_far)) and not findings.errors:
            services = Services(partial(numeric_view, problem, language, calculus), registry.read_as_typed)
            contribution = describer.contribute(rows, so_far, services, language, findings)
            problem, descriptions = merged(problem, contribution), (*contribution.descriptions, *descriptions)
    # A describer's own limits may speak of symbols that this problem does without.
    present = {given.symbol for given in problem.givens}.union(*(row.symbols for row in problem.equations))
    return replace(
        problem,
        conditions=tuple(
            row for row in problem.conditions if not row.message or present.issuperset(row.symbols)
        ),
        cautions=tuple(row for row in problem.cautions if present.issuperset(row.symbols)),
    )


def merged(problem: DescribedProblem, new: Contribution) -> DescribedProblem:
    """The problem with the new rows before its own, but with new givens and finds after them."""
    problem = with_replaced(problem, new.replacements)

    def new_index(index: int) -> int:
        return index + len(new.equations)

    def explained(row: Declared) -> Declared:
        return replace(row, description=row.description or new.meanings.get(row.symbol, ()))

    part = problem.part
    if part and new.particulars:
        part = replace(part, particulars=new.particulars)
    return replace(
        problem,
        equations=(*new.equations, *problem.equations),
        headings=(*new.headings, *(replace(row, before=new_index(row.before)) for row in problem.headings)),
        givens=tuple(map(explained, (*problem.givens, *new.givens))),
        finds=tuple(map(explained, (*problem.finds, *new.finds))),
        conditions=(*new.conditions, *problem.conditions),
        cautions=(*new.cautions, *problem.cautions),
        notes=(*new.notes, *problem.notes),
        extras=new.extras.joined(problem.extras.renumbered(new_index)),
        hints=new.hints.joined(problem.hints.renumbered(new_index)),
        part=part,
        title=problem.title or new.title,
        statement=problem.statement or tuple(new.statement),
        plots=problem.plots or tuple(new.plots),
        known_units={**new.known_units, **problem.known_units},
    )
