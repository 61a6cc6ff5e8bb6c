"""The units of the diagrams: the problem's own, as far as it has any."""

import re
from collections.abc import Iterator
from contextlib import suppress

from reportgen.describe.planar.study import Study
from reportgen.faults import InputError
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.tree import Expr, Measure, walk
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import ENERGY, FORCE, LENGTH, Dimension, Unit
from reportgen.model.problem import Find, Given

_KILO_FROM = 5e3


def diagram_unit(function: str, study: Study, largest: float) -> Unit:
    """`function` is N, V, M, w or x, and `largest` is the size to be shown, in SI units."""
    declared: list[Find | Given] = [*study.problem.finds, *study.problem.givens]
    cells = [
        cell for row in study.forces.structure.rows for cell in vars(row).values() if isinstance(cell, Expr)
    ]
    units = [row.unit for row in declared if row.unit and not suggests(row.symbol, Likely.DEFLECTION)]
    units += [node.unit for node in walk(*cells) if isinstance(node, Measure)]
    length = _first(units, LENGTH) or parse_unit("m")
    is_imperial = length.text in ("ft", "in")
    if function == "x":
        return length
    if function == "w":
        own = [row.unit for row in declared if row.unit and suggests(row.symbol, Likely.DEFLECTION)]
        return _first(own, LENGTH) or parse_unit("in" if is_imperial else "mm")
    usual = "lbf" if is_imperial else "kN" if largest >= _KILO_FROM else "N"
    force = _first([*units, *(part for unit in units for part in _parts(unit))], FORCE) or parse_unit(usual)
    if function != "M":
        return force
    moments = [unit for unit in units if len(unit.parts) > 1]
    return _first(moments, ENERGY) or parse_unit(f"{force.text}*{length.text if is_imperial else 'm'}")


def _first(units: list[Unit], dimension: Dimension) -> Unit | None:
    return next((unit for unit in units if unit.dimension == dimension), None)


def _parts(unit: Unit) -> Iterator[Unit]:
    """kN, of kN/m."""
    for name in re.findall(r"[A-Za-z]+", unit.text):
        with suppress(InputError):
            yield parse_unit(name)
