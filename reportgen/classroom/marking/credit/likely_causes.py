"""Names the likely cause of a wrong answer."""

import math

from reportgen.classroom.key import Question
from reportgen.classroom.marking.credit.tolerance import is_within
from reportgen.faults import Message, say

_RPM_IN_RADIANS_A_SECOND = math.pi / 30
_COARSEST_ROUNDING = 0.15  # of the value; further off, one digit would excuse anything


def slip_in(value: float, precision: float, expected: float, question: Question) -> Message | None:
    """The likely cause of a wrong value, or None.

    `precision` is half of the last digit that was typed, as a share of the value.
    """
    if not value or not expected:
        return None

    is_ratio = question.dimension == "1" and not question.is_angular
    if abs(value - expected) <= min(precision * (1 + 1e-9), _COARSEST_ROUNDING) * abs(value):
        return say("slip.rounding")
    if is_within(-value, expected, question):
        return say("slip.sign")
    if is_ratio and is_within(1 / (value * question.scale**2), expected, question):
        return say("slip.inverted")
    if question.offset and is_within(value - question.offset / question.scale, expected, question):
        return say("slip.absolute")
    return _wrong_factor(value, expected, question)


def _wrong_factor(value: float, expected: float, question: Question) -> Message | None:
    """The message for an answer that is off by a power of ten or by a forgotten conversion, or None."""

    def off_by(factor: float) -> bool:
        return any(is_within(value * each, expected, question) for each in (factor, 1 / factor))

    is_rate = question.dimension == "1/s"
    decades = round(math.log10(abs(value)) - math.log10(abs(expected)))
    if 0 < abs(decades) <= 15 and off_by(10.0**decades):
        return say("slip.too_large" if decades > 0 else "slip.too_small", factor=10 ** abs(decades))
    # A speed in rpm also spoils whatever is proportional to it, such as a velocity or a power.
    if "s" in question.dimension and off_by(_RPM_IN_RADIANS_A_SECOND):
        return say("slip.rpm")
    if off_by(math.pi / 180):
        return say("slip.degrees")
    if (is_rate or question.is_angular) and off_by(2 * math.pi):
        return say("slip.two_pi")
    return say("slip.sixty") if is_rate and off_by(60) else None
