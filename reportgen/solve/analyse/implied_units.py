"""Checks typed units against those that a description implies."""

from reportgen.faults import Findings
from reportgen.maths.tree import ZERO
from reportgen.maths.units.unit import NUMBER
from reportgen.model.problem import ScalarProblem
from reportgen.solve.analyse.unit_check import dimension_name


def check_known_units(problem: ScalarProblem, findings: Findings) -> None:
    """Reports a unit of another dimension than the description implies, and a number without its unit."""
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
