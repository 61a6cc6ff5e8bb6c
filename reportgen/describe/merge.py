"""Replaces a problem's descriptions by the rows that they stand for."""

from dataclasses import replace
from typing import TypeVar

from reportgen.describe import table
from reportgen.describe.describer import Contribution
from reportgen.faults import Findings
from reportgen.model.problem import Find, Given, Heading, Problem, Sketch
from reportgen.model.rewriting import with_replaced

Declared = TypeVar("Declared", Given, Find)
Placed = TypeVar("Placed", Heading, Sketch)


def described(problem: Problem, language: str, findings: Findings) -> Problem:
    """Each describer sees the problem as those before it left it. The first to find an error is the last."""
    for describer in table.DESCRIBERS:
        if (rows := describer.rows_in(problem)) and not findings.errors:
            problem = merged(problem, describer.contribute(rows, problem, language, findings))
    # A describer's own limits may speak of symbols that this problem does without.
    present = {given.symbol for given in problem.givens}.union(*(row.symbols for row in problem.equations))
    return replace(
        problem,
        descriptions=(),
        conditions=tuple(
            row for row in problem.conditions if not row.message or present.issuperset(row.symbols)
        ),
        cautions=tuple(row for row in problem.cautions if present.issuperset(row.symbols)),
    )


def merged(problem: Problem, new: Contribution) -> Problem:
    """The new rows go before the problem's own, but givens and finds after them."""
    problem, shift = with_replaced(problem, new.replacements), len(new.equations)

    def shifted(row: Placed) -> Placed:
        return row if row.before is None else replace(row, before=row.before + shift)

    def explained(row: Declared) -> Declared:
        return replace(row, description=row.description or new.meanings.get(row.symbol, ()))

    part = problem.part
    if part and new.particulars:
        part = replace(part, particulars=new.particulars)
    return replace(
        problem,
        equations=(*new.equations, *problem.equations),
        headings=(*new.headings, *map(shifted, problem.headings)),
        sketches=(*new.sketches, *map(shifted, problem.sketches)),
        matrix=(*new.matrix, *(index + shift for index in problem.matrix)),
        givens=tuple(map(explained, (*problem.givens, *new.givens))),
        finds=tuple(map(explained, (*problem.finds, *new.finds))),
        conditions=(*new.conditions, *problem.conditions),
        cautions=(*new.cautions, *problem.cautions),
        remarks=(*new.remarks, *problem.remarks),
        crosschecks=(*new.crosschecks, *problem.crosschecks),
        sign_tables=(*new.sign_tables, *problem.sign_tables),
        is_in_components=new.is_in_components or problem.is_in_components,
        conventions=tuple(dict.fromkeys((*problem.conventions, *new.conventions))),
        directions={**new.directions, **problem.directions},
        notes=(*new.notes, *problem.notes),
        spelled_out=(*new.spelled_out, *problem.spelled_out),
        torques=(*new.torques, *problem.torques),
        may_search=new.may_search and problem.may_search,
        descriptions=(*new.descriptions, *problem.descriptions),
        part=part,
        title=problem.title or new.title,
        statement=problem.statement or tuple(new.statement),
        plots=problem.plots or tuple(new.plots),
        known_units={**new.known_units, **problem.known_units},
    )
