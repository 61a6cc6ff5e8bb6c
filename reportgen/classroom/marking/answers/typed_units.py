"""A unit that a student typed, read in the light of the unit that was asked for."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from reportgen.faults import InputError, refuse
from reportgen.maths.syntax.typography import normalise
from reportgen.maths.tree import Measure
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.registry import COMMON
from reportgen.maths.units.unit import TEMPERATURE, Unit
from reportgen.message_kinds import MessageKind
from reportgen.solve.analyse.unit_check import with_pounds_settled

_LONGEST = 24  # of a unit that is worth taking apart
_BY_SMALL_LETTERS = {unit.lower(): unit for unit in COMMON}
_SCALES = {"c": "°C", "oc": "°C", "f": "°F", "of": "°F"}


@lru_cache(maxsize=1024)
def fitting_unit(text: str, dimension: str, asked: str) -> Unit:
    """The typed unit, or its only respelling that has this `dimension`. Raises InputError if none."""
    wanted = parse_unit(dimension).dimension

    def settled(spelling: str) -> Unit:
        measure = with_pounds_settled(Measure("1", parse_unit(spelling)), wanted)
        assert isinstance(measure, Measure)
        return measure.unit

    try:
        if (unit := settled(text)).dimension == wanted:
            return unit
        fault = refuse("review.wrong_unit", unit=text, wanted=asked or "1")
    except InputError as error:
        # That message tells the author of a workbook how to type a unit.
        fault = (
            refuse("review.not_a_unit", text=text)
            if error.message.kind == MessageKind.UNREADABLE_UNIT
            else error
        )
    spellings = list(_other_spellings(normalise(text), asked))
    if wanted == TEMPERATURE:
        spellings += [asked] if text in ("°", "deg") and "°" in asked else [_SCALES.get(text.lower(), "")]
    readings = {}
    for spelling in filter(None, spellings):
        with suppress(InputError):
            if (unit := settled(spelling)).dimension == wanted:
                readings[f"{unit.factor:.9g}", unit.offset] = unit
    if len(readings) != 1:
        raise fault
    return readings.popitem()[1]


def _other_spellings(text: str, asked: str) -> Iterator[str]:
    """The units that the text may be a slip for: kN for `KN`, and m·s⁻² for `ms-2`."""
    if text.lower() == normalise(asked).lower():
        yield asked
        return
    if len(text) > _LONGEST:
        return
    yield re.sub(r"[^\W\d_]+", lambda word: _BY_SMALL_LETTERS.get(word[0].lower(), word[0]), text)
    cuts = [at for at in range(1, len(text)) if text[at - 1 : at + 1].isalpha()]
    for at in cuts:
        yield f"{text[:at]}*{text[at:]}"
        yield from (f"{text[:at]}*{text[at:on]}*{text[on:]}" for on in cuts if on > at)
