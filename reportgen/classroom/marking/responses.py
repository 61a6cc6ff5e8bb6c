"""What a student's cell says, in the unit that was asked for."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from reportgen.classroom.key import Question
from reportgen.classroom.marking.sheet_reading import AnswerRow
from reportgen.faults import InputError, Message, refuse, say
from reportgen.maths.parser import parse_expression
from reportgen.maths.tree import Expr, Measure, Neg, Num, names
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.systems import base_text
from reportgen.maths.units.unit import DEGREE, Unit
from reportgen.read.values import constant, read_options, tidy_digits
from reportgen.solve.analyse.readings import as_read_by
from reportgen.solve.analyse.unit_check import with_pounds_settled

_NO_ANSWER = ("", "?", "-", "–", "—")
_TWO_READINGS = re.compile(r"(?<![\w.,])([1-9]\d{0,2}),(\d{3})(?![\d.,])")


@dataclass(frozen=True)
class Response:
    typed: str | float = ""  # for the marked copy
    value: float | None = None
    formula: Expr | None = None
    doubt: Message | None = None  # why a person must look at it

    @property
    def precision(self) -> float:
        """Half of the last digit that was typed, as a share of the value."""
        digits = Decimal(f"{self.value or 1:.12g}").normalize().as_tuple().digits
        return 0.5 / int("".join(map(str, digits)))


def is_within(value: float, target: float, question: Question) -> bool:
    return abs(value - target) <= allowance(target, question) * (1 + 1e-9) + 1e-12 * abs(target)


def allowance(target: float, question: Question) -> float:
    """A share of zero is nothing, so there it is taken of 1."""
    return question.tolerance * (abs(target) or 1) if question.is_relative else question.tolerance


def response_in(
    lines: Sequence[AnswerRow], question: Question, expected: float | None, decimal_comma: bool
) -> Response:
    """From all the rows that bear the question's symbol. If they disagree, a person decides."""
    if not lines:
        return Response(doubt=say("review.no_row"))
    found = [_response(line, question, expected, decimal_comma) for line in lines]
    given = [response for response in found if response.typed != ""]
    if len({(r.value, r.formula, r.doubt is None) for r in given}) > 1:
        return Response(" | ".join(str(r.typed) for r in given), doubt=say("review.two_answers"))
    return (given or found)[0]


def _response(line: AnswerRow, question: Question, expected: float | None, decimal_comma: bool) -> Response:
    shown: str | float = line.value.formula or str(line.value.content or "")
    try:
        shown = text = line.value.text()
        if text in _NO_ANSWER:
            return Response()
        text = re.sub(r"^[^=≈]{0,12}[=≈]\s*", "", text)  # "a = 1.96"
        if expected is None:
            return Response(shown, formula=parse_expression(tidy_digits(text, decimal_comma)))
        beside = line.unit.text()
        if beside not in ("", question.unit):
            shown = f"{shown} {beside}"
        elif isinstance(line.value.content, float) and not line.value.is_percentage:
            shown = line.value.content
        if not decimal_comma and _TWO_READINGS.search(text):
            # 2,675 is two numbers. If one of them is right, the student meant that one.
            for reading in (_TWO_READINGS.sub(r"\1.\2", text), _TWO_READINGS.sub(r"\1\2", text)):
                with suppress(InputError):
                    if is_within(value := _amount(reading, beside, question, False), expected, question):
                        return Response(shown, value, doubt=say("review.comma", text=text, reading=reading))
        return Response(shown, _amount(text, beside, question, decimal_comma))
    except InputError as error:
        return Response(shown, doubt=error.message)


def _amount(text: str, beside: str, question: Question, decimal_comma: bool) -> float:
    options, unit = read_options(tidy_digits(text, decimal_comma), (), has_unit=False)
    amount = options[0]
    if len(options) > 1 or names(amount):
        raise refuse("review.not_a_number", text=text)
    match amount:
        case Measure(number, _):
            amount, unit = Num(number), DEGREE
        case Neg(Measure(number, _)):
            amount, unit = Neg(Num(number)), DEGREE
    if beside not in ("", question.unit):
        changed = parse_unit(beside)
        if unit and unit.parts != changed.parts:
            raise refuse("value.two_units", first=unit.text, second=beside)
        unit = changed
    if unit is None or unit.text == question.unit:
        return constant(amount)
    unit = _settled(unit, question)
    return (constant(amount) * unit.factor + float(unit.offset) - question.offset) / question.scale


def _settled(unit: Unit, question: Question) -> Unit:
    wanted = parse_unit(question.dimension).dimension
    measure = with_pounds_settled(Measure("1", unit), wanted)
    assert isinstance(measure, Measure)
    unit = as_read_by(question.name, measure.unit)
    if base_text(unit.dimension) != question.dimension:
        raise refuse("review.wrong_unit", unit=unit.text, wanted=question.unit or "1")
    # Asked as a difference in °C, it is one in °F too.
    is_difference = not question.offset and "°" in question.unit
    return replace(unit, offset=0 * unit.offset) if is_difference else unit
