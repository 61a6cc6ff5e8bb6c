"""What a unit means depends on the symbol that it follows: rpm, Hz, °C and lb each have two readings."""

import re
from dataclasses import replace
from fractions import Fraction

from reportgen.maths.symbols import stem
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import NUMBER, RATE, Dimension, Unit

_POUND = re.compile(r"(?<![A-Za-z])(lbs?|pounds?)(?![A-Za-z])|(?<=ft|in)lb(?!f)|lb(?=ft|in)")


def is_omega(name: str) -> bool:
    return stem(name) in ("omega", "Omega")


def is_difference(name: str) -> bool:
    return name.startswith(("dT", "Delta"))


def counted_turns(name: str, dimension: Dimension | None, unit: Unit | None) -> int:
    """The power of counted revolutions in the symbol: 1 for `n` in rpm, -1 for a lead in mm/rev."""
    if stem(name) in ("n", "N", "f") and dimension == RATE:
        return 1
    if not unit or not unit.angle_power:
        return 0
    only_time = not any(unit.dimension[:2]) and not any(unit.dimension[3:])
    if only_time and (
        stem(name) == "N" or (stem(name) == "n" and (unit.dimension != NUMBER or unit.has("rev")))
    ):
        return unit.angle_power
    return int(unit.power_of("rev")) if unit.power_of("rev") < 0 or not only_time else 0


def as_read_by(name: str, unit: Unit) -> Unit:
    """The unit as it is meant after this symbol: °C after ΔT has no offset, and Hz after ω has 2π."""
    if unit.offset and is_difference(name):
        return replace(unit, offset=Fraction(0))
    turns = 0
    if unit.angle_power:
        turns = -counted_turns(name, unit.dimension, unit)
    elif is_omega(name) and unit.dimension == RATE and not unit.has("s", "ms"):
        turns = 1
    return replace(unit, scale=unit.scale * Fraction(2) ** turns, pi_power=unit.pi_power + turns)


def pounds_as(unit: Unit, *, force: bool) -> Unit:
    """The unit with its `lb` settled. The text stays as typed, and the page prints lbf or lbm."""
    return replace(parse_unit(_POUND.sub(" lbf " if force else " lbm ", unit.text)), text=unit.text)


def looks_like_mass(name: str, unit: Unit) -> bool:
    return stem(name) in ("m", "mdot", "rho") or unit.has("Btu", "lbf", "mol") or unit.power_of("lb") < 0
