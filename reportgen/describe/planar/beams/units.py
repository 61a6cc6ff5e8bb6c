"""The units of the diagrams: the problem's own, as far as it has any."""

import re
from collections.abc import Iterator
from contextlib import suppress

from reportgen.describe.planar.analysis import Analysis
from reportgen.faults import InputError
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.tree import Expr, Measure, walk
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import ENERGY, FORCE, LENGTH, Dimension, Unit
from reportgen.model.problem import Find, Given

_KILO_FROM = 5e3


def diagram_unit(function: str, analysis: Analysis, largest: float) -> Unit:
    """The unit in which to label N, V, M, w or x. `largest` is the magnitude to be shown, in SI units."""
    units, of_deflections = _typed_units(analysis)
    length = _first(units, LENGTH) or parse_unit("m")
    is_imperial = length.text in ("ft", "in")
    if function == "x":
        return length
    if function == "w":
        return _first(of_deflections, LENGTH) or parse_unit("in" if is_imperial else "mm")
    usual = "lbf" if is_imperial else "kN" if largest >= _KILO_FROM else "N"
    force = _first([*units, *(part for unit in units for part in _parts(unit))], FORCE) or parse_unit(usual)
    if function != "M":
        return force
    moments = [unit for unit in units if len(unit.parts) > 1]
    return _first(moments, ENERGY) or parse_unit(f"{force.text}*{length.text if is_imperial else 'm'}")


def _typed_units(analysis: Analysis) -> tuple[list[Unit], list[Unit]]:
    """The units that the problem types for all but deflections, and those for deflections."""
    declared: list[Find | Given] = [*analysis.problem.finds, *analysis.problem.givens]
    units: list[Unit] = []
    of_deflections: list[Unit] = []
    for row in declared:
        if row.unit:
            (of_deflections if suggests(row.symbol, Likely.DEFLECTION) else units).append(row.unit)
    rows = analysis.forces.structure.rows
    cells = (cell for row in rows for cell in vars(row).values() if isinstance(cell, Expr))
    return units + [node.unit for node in walk(*cells) if isinstance(node, Measure)], of_deflections


def _first(units: list[Unit], dimension: Dimension) -> Unit | None:
    return next((unit for unit in units if unit.dimension == dimension), None)


def _parts(unit: Unit) -> Iterator[Unit]:
    """kN, of kN/m."""
    for name in re.findall(r"[A-Za-z]+", unit.text):
        with suppress(InputError):
            yield parse_unit(name)
