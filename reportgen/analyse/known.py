"""Applies what a type or a train knows: its rows, and the units of its symbols."""

from dataclasses import replace

from reportgen.analyse.unit_check import dimension_name
from reportgen.faults import Findings
from reportgen.model.problem import Problem
from reportgen.notation.tree import ZERO
from reportgen.notation.unit import NUMBER


def with_mechanism(problem: Problem, language: str, findings: Findings) -> Problem:
    if problem.mechanism.type_where:
        from reportgen.catalogue.expand import expand

        problem = expand(problem, language, findings)
    mechanism = problem.mechanism
    if mechanism.meshes and not findings.errors:
        from reportgen.trains.expand import expand_train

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


def check_known_units(problem: Problem, findings: Findings) -> None:
    numbers = {
        given.symbol
        for given in problem.givens
        if given.value and not given.is_defined and (given.value != ZERO or given.options)
    }
    for row in problem.declarations:
        known = problem.known_units.get(row.symbol)
        if known and row.unit and row.unit.dimension != known.dimension and not row.unit.has("lb"):
            wanted = dimension_name(known.dimension)
            findings.error(
                row.where.at(4), "type.wrong_unit", name=row.spelling, wanted=wanted, unit=row.unit.text
            )
        elif known and not row.unit and known.dimension != NUMBER and row.symbol in numbers:
            findings.error(
                row.where.at(4), "type.needs_unit", name=row.spelling, unit=known.text.replace("1/s", "rpm")
            )
