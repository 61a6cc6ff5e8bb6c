"""Settles rpm, Hz, °C and lb, which each have two readings: by a word after the unit, or by the symbol."""

import re
from dataclasses import replace
from fractions import Fraction

from reportgen.maths.letters import Likely, suggests
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.stated import is_gauge
from reportgen.maths.units.unit import NUMBER, RATE, Dimension, Unit, is_of_time_alone

_POUND = re.compile(r"(?<![A-Za-z])(lbs?|pounds?)(?![A-Za-z])|(?<=ft|in)lb(?!f)|lb(?=ft|in)")

_ATMOSPHERE = Fraction(101325)


def is_in_turns(unit: Unit) -> bool:
    """Whether its number counts turns or cycles, as that of rpm, 1/min and Hz does."""
    is_frequency = (
        unit.dimension == RATE and not unit.angle_power and unit.has("min", "Hz", "kHz", "MHz", "GHz")
    )
    return is_frequency or unit.has("rpm", "rev")


def counted_turns(name: str, dimension: Dimension | None, unit: Unit | None) -> int:
    """The power of counted revolutions in the symbol: 1 for `n` in rpm, -1 for a lead in mm/rev."""
    if unit and unit.reading in ("count", "angle"):
        return (unit.angle_power or 1) if unit.reading == "count" else 0
    if dimension and suggests(name, Likely.TURNS_PER_TIME, measured=dimension):
        return 1
    if not unit or not unit.angle_power:
        return 0
    only_time = is_of_time_alone(unit.dimension)
    if only_time and (
        suggests(name, Likely.TURNS)
        or (suggests(name, Likely.SPEED_IN_TURNS) and (unit.dimension != NUMBER or unit.has("rev")))
    ):
        return unit.angle_power
    return int(unit.power_of("rev")) if unit.power_of("rev") < 0 or not only_time else 0


def as_read_by(name: str, unit: Unit, own: Unit | None = None) -> Unit:
    """The unit as it is meant after this symbol: °C after ΔT has no offset, and Hz after ω has 2π.

    A word after the symbol's `own` unit holds for each number that is compared with it.
    """
    if own and own.reading and not unit.reading:
        unit = replace(unit, reading=own.reading)
    if is_gauge(unit):
        return replace(unit, offset=_ATMOSPHERE) if unit.reading == "absolute" else unit
    if unit.offset and (
        unit.reading != "absolute" if unit.reading else suggests(name, Likely.TEMPERATURE_DIFFERENCE)
    ):
        return replace(unit, offset=Fraction(0))
    turns = 0
    if unit.angle_power:
        turns = -counted_turns(name, unit.dimension, unit)
    elif unit.dimension == RATE and not unit.has("s", "ms"):
        turns = int(unit.reading == "angle" if unit.reading else suggests(name, Likely.ANGULAR_VELOCITY))
    return replace(unit, scale=unit.scale * Fraction(2) ** turns, pi_power=unit.pi_power + turns)


def pounds_spelled(text: str, *, force: bool) -> str:
    """The unit's text with lbf or lbm for each lb."""
    return " ".join(_POUND.sub(" lbf " if force else " lbm ", text).split())


def pounds_as(unit: Unit, *, force: bool) -> Unit:
    """The unit with its `lb` settled. The text stays as typed, and the page prints lbf or lbm."""
    return replace(parse_unit(pounds_spelled(unit.text, force=force)), text=unit.text)


def looks_like_mass(name: str, unit: Unit) -> bool:
    """Whether the lb in this symbol's unit is more likely a mass than a force."""
    return suggests(name, Likely.MADE_OF_MASS) or unit.has("Btu", "lbf", "mol") or unit.power_of("lb") < 0
