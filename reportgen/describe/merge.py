"""Adds to a problem the rows that its type or its train writes."""

from dataclasses import replace

from reportgen.faults import Findings
from reportgen.model.problem import Problem


def described(problem: Problem, language: str, findings: Findings) -> Problem:
    if problem.mechanism.type_where:
        from reportgen.describe.types.expand import expand

        problem = expand(problem, language, findings)
    mechanism = problem.mechanism
    if mechanism.meshes and not findings.errors:
        from reportgen.describe.gears.expand import expand_train

        problem = expand_train(problem, language, findings)
    elif not findings.errors and (links := (*mechanism.locks, *mechanism.coaxial)):
        findings.error(links[0].where, "train.no_meshes")
    present = {given.symbol for given in problem.givens} | {
        name for row in problem.equations for name in row.symbols
    }
    return replace(
        problem,
        conditions=tuple(
            row for row in problem.conditions if not row.message or present.issuperset(row.symbols)
        ),
        cautions=tuple(row for row in problem.cautions if present.issuperset(row.symbols)),
    )
