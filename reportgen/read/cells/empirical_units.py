"""Column D of an `Empirical` row: `d in in; n in rpm`."""

import re
from collections.abc import Collection

from reportgen.faults import did_you_mean, refuse
from reportgen.maths.symbols import canonical
from reportgen.maths.syntax.parser import MAX_LENGTH
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import Unit
from reportgen.message_kinds import MessageKind

_AND = r",\s+|\s+and\s+"
# One or more symbols, and their unit after `in`, a colon or an equals sign, or in square brackets.
_CLAUSE = re.compile(
    r"(?P<symbols>[^\s:=\[]+(?:(?:(?<=,)\s+|\s+(?:and|a)\s+)[^\s:=\[]+)*)"
    r"(?:\s*\[(?P<bracketed>[^\]]*)\]|(?:\s+(?:in|v|ve|vo)\s+|\s*[:=]\s*)(?P<unit>.+?))"
    rf"\s*(?:$|{_AND}|,)"
)


def read_units(text: str, symbols: Collection[str]) -> tuple[tuple[str, Unit], ...]:
    """The unit that the text states for each of the formula's `symbols`."""
    if len(text) > MAX_LENGTH:
        raise refuse("syntax.too_long", None, MessageKind.SYNTAX, limit=MAX_LENGTH)
    units: dict[str, Unit] = {}
    for line in re.split(r"[;\n]", text):
        rest = line.strip()
        while rest:
            if not (clause := _CLAUSE.match(rest)):
                raise refuse("empirical.unreadable", text=line.strip())
            unit, rest = parse_unit(clause["unit"] or clause["bracketed"]), rest[clause.end() :].strip()
            for spelling in re.split(rf"{_AND}|\s+a\s+", clause["symbols"]):
                if (name := canonical(spelling)) is None or name not in symbols:
                    raise refuse("empirical.stranger", name=spelling, hint=did_you_mean(spelling, symbols))
                if name in units:
                    raise refuse("empirical.twice", name=spelling)
                units[name] = unit
    return tuple(units.items())
