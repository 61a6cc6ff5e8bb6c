"""What a typed number means for its question: 70 °C may be a difference, and 307° the direction −53°."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple, get_args

from reportgen.classroom.key import Question
from reportgen.classroom.marking.credit.follow_through import Rework
from reportgen.faults import Message, say
from reportgen.maths.letters import Likely, suggests
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import RATE, TEMPERATURE, Reading, Unit
from reportgen.solve.analyse.unit_readings import as_read_by, is_in_turns

_TURN = 2 * math.pi


class Interpretation(NamedTuple):
    value: float  # in the question's unit
    doubt: Message | None = None  # if so, it earns no points until a person has looked


def meanings_of(
    number: float, unit: Unit | None, question: Question, expected: float, rework: Rework
) -> list[Interpretation]:
    """What the typed number may mean, the likeliest first."""
    if unit is None or unit.text == question.unit:
        found = [Interpretation(number)]
    else:
        found = list(_converted(number, unit, question, rework))
    if question.dimension == "1" and _is_in_angles(question):
        found += _turned(found[0].value, question, expected, rework)
    return found


def _is_in_angles(question: Question) -> bool:
    return question.is_angular or bool(parse_unit(question.unit).angle_power)


def _converted(number: float, unit: Unit, question: Question, rework: Rework) -> Iterator[Interpretation]:
    """Each value, in the question's unit, that the number with this unit could mean."""

    def value(read: Unit, turns: int = 0) -> float:
        return (number * read.factor * _TURN**turns + float(read.offset) - question.offset) / question.scale

    asked = _as_stated(question)
    read = as_read_by(question.name, unit, _with_turns_settled(asked, question))
    if unit.offset and not question.offset:
        as_difference = value(replace(unit, offset=0 * unit.offset))
        kind = _kind_of_temperature(question, rework)
        yield Interpretation(as_difference if kind == "difference" else value(read))
        if kind == "unknown":
            yield Interpretation(as_difference, say("review.difference"))
        return
    yield Interpretation(value(read))
    if unit.dimension == RATE and asked.has("rpm", "rev") and not unit.angle_power:
        # Beside rpm, 1/min counts revolutions. After ω, 1/s counts radians.
        if not (suggests(question.name, Likely.ANGULAR_VELOCITY) and unit.has("s")):
            yield Interpretation(number * unit.factor * _TURN / asked.factor)
    elif unit.has("rpm", "rev") and not _is_in_angles(question):
        yield Interpretation(value(unit, -unit.angle_power))  # 12 turns of a spring are 12


def _with_turns_settled(asked: Unit, question: Question) -> Unit:
    """The unit asked for, with the word that says whether a rate counts turns, whatever its symbol is."""
    if asked.reading or asked.dimension != RATE:
        return asked
    if question.is_angular:
        return replace(asked, reading="angle")
    return replace(asked, reading="count") if is_in_turns(asked) else asked


def _as_stated(question: Question) -> Unit:
    """The question's unit, with the reading that its scale and offset show the workbook had."""
    asked = parse_unit(question.unit)
    for unit in (asked, *(replace(asked, reading=reading) for reading in get_args(Reading))):
        read = as_read_by(question.name, unit)
        if math.isclose(read.factor, question.scale) and math.isclose(read.offset, question.offset):
            return unit
    return asked


def _kind_of_temperature(question: Question, rework: Rework) -> str:
    """ "difference", "absolute" or "unknown", by how the answer follows the given temperatures."""
    if suggests(question.name, Likely.TEMPERATURE_DIFFERENCE) or parse_unit(question.unit).has("°C", "°F"):
        return "difference"
    units = {
        name: parse_unit(text)
        for name, text in rework.given_units.items()
        if not suggests(name, Likely.TEMPERATURE_DIFFERENCE)
    }
    scales = {name: unit for name, unit in units.items() if unit.dimension == TEMPERATURE}
    if not rework.is_changed_by(question.name, {name: 1.0 + at for at, name in enumerate(scales)}):
        return "unknown"
    if not rework.is_changed_by(question.name, dict.fromkeys(scales, 1.0)):
        return "difference"
    return "absolute" if any(unit.offset for unit in scales.values()) else "unknown"


def _turned(value: float, question: Question, expected: float, rework: Rework) -> Iterator[Interpretation]:
    """The angle a full turn on or back, if it is or may be a direction."""
    turn = _TURN / question.scale
    if abs(turns := round((value - expected) / turn)) != 1 or parse_unit(question.unit).has("rev"):
        return
    if rework.is_direction(question.name):
        yield Interpretation(value - turns * turn)
    elif max(abs(value), abs(expected)) <= turn:
        yield Interpretation(value - turns * turn, say("review.one_turn"))
