"""What a student's cell says, in the unit that was asked for."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from decimal import Decimal

from reportgen.classroom.key import Question
from reportgen.classroom.marking.answers.meanings import meanings_of
from reportgen.classroom.marking.answers.typed_text import (
    TypedAnswer,
    is_function_of,
    sides_of,
    typed_in,
    with_direction_read,
)
from reportgen.classroom.marking.answers.typed_units import fitting_unit
from reportgen.classroom.marking.answers.yes_or_no import verdict_in
from reportgen.classroom.marking.credit.follow_through import Rework
from reportgen.classroom.marking.credit.tolerance import is_within
from reportgen.classroom.marking.sheet_reading import EARNED, AnswerRow
from reportgen.classroom.sheets import unit_text
from reportgen.faults import InputError, Message, refuse, say
from reportgen.maths.symbols import canonical
from reportgen.maths.syntax.parser import parse_expression
from reportgen.maths.tree import Expr
from reportgen.read.cells.values import tidy_digits
from reportgen.read.grid import Cell
from reportgen.wording.lookup import Wording

_NO_ANSWER = ("", "?", "-", "–", "—")
_LIKE_AN_ANSWER = re.compile(r"(?:[^=]{0,12}= ?)?[-+−]? ?[.,]?(?!1/[^\W\d])\d")

_SAID_TWICE = re.compile(r"(.*\d.*?) ?\( ?[=≈]? ?([^()]*\d[^()]*)\)")


@dataclass(frozen=True)
class Response:
    typed: str | float = ""  # for the marked copy
    value: float | None = None
    formula: Expr | None = None
    doubt: Message | None = None  # why a person must look at it
    precision: float = 0  # half of the last digit that was typed, as a share of the value
    verdict: bool | None = None


def _shown(cell: Cell) -> str:
    return (
        f"{cell.content:.12g}" if isinstance(cell.content, float) else str(cell.content or cell.formula or "")
    )


def _precision(number: float) -> float:
    digits = Decimal(f"{number or 1:.12g}").normalize().as_tuple().digits
    return 0.5 / int("".join(map(str, digits)))


@dataclass(frozen=True)
class AnswerReader:
    """Reads the answer to one question. `expected` is None if it is a formula."""

    question: Question
    expected: float | None
    rework: Rework
    words: Wording

    @property
    def decimal_comma(self) -> bool:
        return self.words.style.decimal_mark == ","

    def response_in(self, lines: Sequence[AnswerRow]) -> Response:
        """The answer in the rows that bear the question's symbol. If they disagree, it is doubtful."""
        if not lines:
            return Response(doubt=say("review.no_row"))
        found = list(map(self._response, lines))
        given = [response for response in found if response.typed != ""]
        if len({(r.value, r.formula, r.verdict, r.doubt is None) for r in given}) > 1:
            return Response(" | ".join(str(r.typed) for r in given), doubt=say("review.two_answers"))
        return (given or found)[0]

    def _response(self, line: AnswerRow) -> Response:
        """What the row holds: a verdict, a formula, a number, nothing, or a doubt for review."""
        shown: str | float = line.value.formula or str(line.value.content or "")
        try:
            shown = text = line.value.text()
            if text in _NO_ANSWER:
                return self._misplaced(line)
            if self.question.kind == "verdict":
                return Response(shown, verdict=verdict_in(text))
            if self.expected is None:
                formula = parse_expression(tidy_digits(self._formula_in(text), self.decimal_comma))
                return Response(shown, formula=formula)
            beside = "" if self._is_as_issued(line.unit) else line.unit.text()
            if beside:
                shown = f"{shown} {beside}"
            elif isinstance(line.value.content, float) and not line.value.is_percentage:
                shown = line.value.content
            return replace(self._number(text, beside, isinstance(line.value.content, str)), typed=shown)
        except InputError as error:
            return Response(shown, doubt=error.message)

    def _is_as_issued(self, unit: Cell) -> bool:
        """Whether the unit's cell is unchanged, but for letters that a text file has lost."""
        text, issued = str(unit.content or ""), unit_text(self.question.unit, self.words)
        lossy = re.sub(r"[^\0-\x7f]", lambda letter: f"[{letter[0]}?]", re.escape(issued))
        return text in ("", self.question.unit, issued) or bool(re.fullmatch(lossy, text))

    def _misplaced(self, line: AnswerRow) -> Response:
        """The response for an empty cell: doubtful if another cell of its row looks like an answer."""
        if any(EARNED.fullmatch(_shown(cell)) for cell in line.further):
            return Response()
        points = [cell for cell in line.further if cell.content == self.question.points][:1]
        tolerances = ("±", self.words["sheet.formula"])
        strays = [c for c in line.further if c not in points and not _shown(c).startswith(tolerances)]
        strays += [] if self._is_as_issued(line.unit) else [line.unit]
        description = _shown(line.description)
        is_overwritten = not self.question.description or not description.endswith(self.question.description)
        if is_overwritten and _LIKE_AN_ANSWER.match(description):
            strays.append(line.description)
        for cell in strays:
            if self.expected is None or cell.formula or _LIKE_AN_ANSWER.match(_shown(cell)):
                return Response(
                    _shown(cell), doubt=say("review.beside", text=_shown(cell), cell=str(cell.where))
                )
        return Response()

    def _formula_in(self, text: str) -> str:
        *before, last = sides_of(text)
        if len(before) > 1 or not all(map(canonical, before)):
            raise refuse("review.formula")
        return last

    def _number(self, text: str, beside: str, is_text: bool) -> Response:
        """The number that the text ends in, which may follow the student's working."""
        *working, last = sides_of(text)
        if twice := _SAID_TWICE.fullmatch(text if "(=" in text.replace("( ", "(") else last):
            with suppress(InputError):  # 2.5 kN (2500 N)
                first, second = (self._number(part, beside, is_text) for part in twice.groups())
                if self._agree(first, second) and not re.fullmatch(r"[-+]?[\d., ]+", twice[2]):
                    return first
        response = self._either_way(last, beside) if is_text else self._reading(last, beside)
        for side in working:
            if self._offers_another(side, beside, response):
                raise refuse("review.not_a_number", text=text)
            if is_function_of(side, self.question.symbol):
                raise refuse("review.other_side", side=side, name=self.question.symbol)
        return response

    def _agree(self, one: Response, other: Response) -> bool:
        if one.value is None or other.value is None:
            return False
        margin = min(0.05, max(one.precision, other.precision)) * abs(one.value)
        return abs(one.value - other.value) <= margin or is_within(one.value, other.value, self.question)

    def _offers_another(self, side: str, beside: str, last: Response) -> bool:
        """Whether an earlier side is a plain number that differs from the last one."""
        with suppress(InputError):
            if self._agree(self._reading(side, beside), last):
                return False
        return bool(
            re.fullmatch(r"[-+−]? ?[\d.,]+(?:[eE][-+]?\d+)?(?:\s*[^\W\d].*|\s*[°%]|\s+[\d.,]+)?", side)
        )

    def _either_way(self, text: str, beside: str) -> Response:
        """The response for a text such as 2,675 that has two readings: the right one, if either is."""
        mark = "." if self.decimal_comma else ","
        pattern = re.compile(rf"(?<![\w.,])([1-9]\d{{0,2}})[{mark}](\d{{3}})(?![\d.,])")
        for reading in self._readings_of(pattern, text):
            with suppress(InputError):
                response = self._reading(reading, beside)
                if self._is_right(response.value):
                    key = "review.point" if self.decimal_comma else "review.comma"
                    doubt = None if reading == text else say(key, text=text, reading=reading)
                    return replace(response, doubt=response.doubt or doubt)
        return self._reading(text, beside)

    @staticmethod
    def _readings_of(pattern: re.Pattern[str], text: str) -> Iterator[str]:
        if pattern.search(text):
            yield from (pattern.sub(r"\1.\2", text), pattern.sub(r"\1\2", text))

    def _is_right(self, value: float | None) -> bool:
        return (
            value is not None and self.expected is not None and is_within(value, self.expected, self.question)
        )

    def _reading(self, text: str, beside: str) -> Response:
        """The text as a value in the question's unit. Of several meanings, a right one is taken."""
        assert self.expected is not None
        typed = self._with_unit_beside(typed_in(text, self.question, self.decimal_comma), beside)
        typed = with_direction_read(typed, self.question.positive)
        meanings = meanings_of(typed.number, typed.unit, self.question, self.expected, self.rework)
        value, doubt = next((meaning for meaning in meanings if self._is_right(meaning.value)), meanings[0])
        if doubt:
            return Response(doubt=doubt)
        # "5 N to the left" may be the student's way to say −5 N.
        may_be_sign = (
            any(map(str.isalpha, typed.remark))
            and not typed.is_signed_by_words
            and not self._is_right(value)
            and self._is_right(-value)
        )
        if may_be_sign or not typed.is_sure:
            doubt = say("review.remark", text=typed.remark)
            if not self._is_right(value):
                return Response(doubt=doubt)
        return Response(value=value, doubt=doubt, precision=_precision(typed.number))

    def _with_unit_beside(self, typed: TypedAnswer, beside: str) -> TypedAnswer:
        if not beside:
            return typed
        changed = fitting_unit(beside, self.question.dimension, self.question.unit)
        if typed.unit and typed.unit.parts != changed.parts:
            raise refuse("value.two_units", first=typed.unit.text, second=beside)
        return replace(typed, unit=changed)
