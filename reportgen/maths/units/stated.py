"""The word after a unit that says how it is meant, as in `°C difference` or `rpm count`."""

import re
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from reportgen.faults import refuse
from reportgen.maths.units.unit import PRESSURE, RATE, TEMPERATURE, Reading, Unit

_WORDS: dict[Reading, str] = {
    "absolute": "absolute abs absolutní absolutni absolútna absolútny absolutna",
    "difference": "difference diff rozdíl rozdil rozdiel",
    "value": "value hodnota",
    "count": "count počet pocet",
    "angle": "angle angular úhel uhel úhlová uhol uhlová",
}
_READINGS = {word: reading for reading, words in _WORDS.items() for word in words.split()}
_LAST_WORD = re.compile(r"(.+?)(?:,? +| *\()([^\W\d_]{3,})\.?\)?")
_DELTA = re.compile(r"(?:Δ|∆|delta[ _]) ?(.+)")
_PRESSURE_MARK = re.compile(r"(m?bar|psi|[hkM]?Pa|atm) ?(?:\((g|a)\)|(g|a)|(g)auge|\((g)auge\))")
_GAUGE = "(g)"


def with_stated_reading(text: str, parse: Callable[[str], Unit]) -> Unit | None:
    """The unit with its reading, if the text states one; else None. `parse` reads the bare unit."""
    if (match := _LAST_WORD.fullmatch(text)) and (reading := _READINGS.get(match[2].lower())):
        unit = parse(match[1])
        if unit.reading or not _suits(reading, unit):
            raise refuse("stated.unfit", word=match[2], unit=match[1])
        return replace(unit, reading=reading)
    if (match := _DELTA.fullmatch(text)) and (unit := parse(match[1])).dimension == TEMPERATURE:
        return replace(unit, reading="difference")
    if (match := _PRESSURE_MARK.fullmatch(text)) and text != "psia":
        label = match[1] + (_GAUGE if "g" in match.groups() else "")
        return replace(parse(match[1]), text=text, parts=((label, Fraction(1)),))
    return None


def is_gauge(unit: Unit) -> bool:
    return any(label.endswith(_GAUGE) for label, _ in unit.parts)


def without_gauge(unit: Unit) -> str:
    return unit.parts[0][0].removesuffix(_GAUGE)


def _suits(reading: Reading, unit: Unit) -> bool:
    if reading in ("count", "angle"):
        return bool(unit.angle_power) or unit.dimension == RATE
    return unit.dimension == TEMPERATURE or (reading == "absolute" and unit.dimension == PRESSURE)
