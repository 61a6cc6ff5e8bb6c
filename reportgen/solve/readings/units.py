"""Units that have two readings: a gauge pressure, a pound that no equation settles, and W mK-1."""

import re
from collections.abc import Iterator
from contextlib import suppress

from reportgen.faults import InputError, say
from reportgen.maths.algebra import factors
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.tree import Add, Div, Sym, names, walk
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.stated import is_gauge, without_gauge
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import TEMPERATURE, Dimension, dimension, power_in
from reportgen.model.problem import TypedProblem
from reportgen.model.solution import Solution
from reportgen.solve.analyse.unit_readings import pounds_spelled
from reportgen.solve.readings.doubt import Doubt, cell_of, open_formulas, stating, unit_entries, with_units

_STATES = (TEMPERATURE, dimension(m=3), dimension(kg=-1, m=3))  # these make an equation a gas law
_OF_MASS = ("kg", "kg/s", "kg/m", "kg/m^2", "kg/m^3", "kg*m", "kg*m/s", "kg*m^2", "kg*m^2/s", "m^3/kg")


_BEFORE_A_DEGREE = re.compile(r"(?<![A-Za-z])([A-Za-z]+\d?)(K|°C)(?:\^?-1|⁻¹)")


def doubts_of_powers(problem: TypedProblem, solution: Solution) -> Iterator[Doubt]:
    """Doubts of `W mK-1` and `J kgK-1`, whose −1 is read for the kelvin alone."""
    for row in problem.declarations:
        if row.unit and (match := _BEFORE_A_DEGREE.search(row.unit.text)):
            before, after = row.unit.text[: match.start()], row.unit.text[match.end() :]
            with suppress(InputError):
                meant = parse_unit(f"{before}({match[1]}*{match[2]})^-1{after}")
                as_read = "(mK)" if match[1] + match[2] == "mK" else f"{match[1]}*{match[2]}"  # millikelvins
                kept = parse_unit(f"{before}{as_read}^-1{after}")
                question = say("doubt.power", unit=row.unit.text, meant=meant.text)
                keep = unit_entries(problem, {row.symbol: kept})
                yield with_units(problem, cell_of(row, "D"), question, {row.symbol: meant}, keep)


def doubts_of_gauges(problem: TypedProblem, solution: Solution) -> Iterator[Doubt]:
    """Doubts of a gauge pressure in a gas law or a ratio. On a piston or in a sum it is right."""
    quantities = solution.task.quantities
    gauges = {
        row.symbol: row.unit
        for row in problem.declarations
        if row.unit and is_gauge(row.unit) and not row.unit.reading
    }
    for formula in open_formulas(problem) if gauges else ():
        nodes = list(walk(*formula.sides))
        summed = {
            term.name
            for node in nodes
            if isinstance(node, Add)
            for term in node.terms
            if isinstance(term, Sym)
        }
        if not (alone := (gauges.keys() & names(*formula.sides)) - summed):
            continue
        divisors = names(*(part for node in nodes if isinstance(node, Div) for part in factors(node)[2]))
        is_ratio = len(alone) > 1 and bool(alone.intersection(divisors))
        if is_ratio or any(
            quantities[name].dimension in _STATES for name in quantities.keys() & names(*formula.sides)
        ):
            keep = unit_entries(
                problem, {name: parse_unit(without_gauge(unit)) for name, unit in gauges.items()}
            )
            question = say("doubt.gauge", name=tuple(gauges))
            yield with_units(problem, formula.where, question, stating(problem, gauges, "absolute"), keep)


def doubts_of_pounds(problem: TypedProblem, solution: Solution) -> Iterator[Doubt]:
    """Doubts of a pound that fits both as force and as mass, if an answer gets an odd unit."""
    task = solution.task
    open_answers = [task.quantities[row.symbol].dimension for row in task.problem.finds if not row.unit]
    rows = [row for row in problem.declarations if row.symbol in task.rereadings] if open_answers else []
    for row in rows:
        settled = task.quantities[row.symbol].unit
        if not row.unit or not settled:
            continue
        is_force = settled.has("lbf")
        if (is_force and suggests(row.symbol, Likely.MASS)) or not all(map(_is_usual, open_answers)):
            kept, other = (
                parse_unit(pounds_spelled(row.unit.text, force=force)) for force in (is_force, not is_force)
            )
            question = say("doubt.pound_force" if is_force else "doubt.pound_mass", name=row.symbol)
            keep = unit_entries(problem, {row.symbol: kept})
            yield with_units(problem, cell_of(row, "D"), question, {row.symbol: other}, keep)


def _is_usual(kind: Dimension | None) -> bool:
    """Whether quantities of this dimension are common in engineering."""
    return (
        not kind
        or not power_in(kind, "kg")
        or any(parse_unit(text).dimension == kind for text in (*SI.named, *_OF_MASS))
    )
