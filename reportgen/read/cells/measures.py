"""Numbers with units among the arguments of a case, a rounding, a table or a fluid: `ceil(t; 0.5 mm)`.

So may the point of a function and the limits of an integral, as in `x(2 s)`, if a space parts the two.
"""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field

from reportgen.faults import InputError, Message
from reportgen.maths.syntax.construct_syntax import arity_before
from reportgen.maths.tree import Expr, Measure, Relation, Sym, replace
from reportgen.message_kinds import MessageKind
from reportgen.read.cells.values import constant, read_value
from reportgen.read.functions import first_point_in

_BREAK = re.compile(r"[()]|;|(?<!\d),|,(?!\d)|[<>!=]+| (?:and|or|nebo|alebo|&&?) ", re.IGNORECASE)
_NUMBER_AND_WORD = re.compile(
    r"[-+]? ?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?+ ?(?:[^\W\d]|[%‰$€£(]|° ?[CFR]| 1 ?/ ?[^\W\d]).*|[$€£] ?\d.*"
)
_NUMBER_SPACE_WORD = re.compile(r"[-+]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)? (?:[^\W\d]|\(|°[CF]).*")


@dataclass
class _Bracket:
    takes_measures: bool
    start: int  # of its latest piece
    first_point: int | None = None  # the position of the first argument that is a point or a limit
    pieces: list[tuple[int, int]] = field(default_factory=list)


def _pieces(text: str, functions: Collection[str]) -> Iterator[tuple[int, int]]:
    """The whole arguments, and the sides of comparisons, that start with a number and go on with a word."""
    opened = [_Bracket(False, 0)]
    for match in _BREAK.finditer(text):
        if match[0] == "(":
            before = text[: match.end()]
            opened.append(
                _Bracket(
                    bool(arity_before(text, match.end())), match.end(), first_point_in(before, functions)
                )
            )
            continue
        bracket = opened[-1]
        bracket.pieces.append((bracket.start, match.start()))
        bracket.start = match.end()
        bracket.takes_measures |= match[0][0] in "<>"
        if match[0] != ")" or len(opened) == 1:
            continue
        if opened.pop().first_point is not None:
            points = bracket.pieces[bracket.first_point :]
            yield from (span for span in points if _NUMBER_SPACE_WORD.fullmatch(text[slice(*span)].strip()))
        elif bracket.takes_measures and len(bracket.pieces) > 1:
            yield from (
                span for span in bracket.pieces if _NUMBER_AND_WORD.fullmatch(text[slice(*span)].strip())
            )


def _measures(
    text: str, symbols: Collection[str], functions: Collection[str]
) -> Iterator[tuple[int, int, Measure]]:
    """Each number with a unit and its span in the text, from the last to the first."""
    for start, end in sorted(_pieces(text, functions), reverse=True):
        try:
            piece = text[start:end].strip()
            amount, unit = read_value(piece, () if " (" in piece else symbols, has_unit=True)
        except InputError as error:
            if error.message.kind == MessageKind.UNIT_OR_SYMBOL:
                raise InputError(Message("cases.two_readings", error.message.values)) from None
            continue  # it is an expression, and the parser will say what is wrong with it
        if unit:
            yield start, end, Measure(f"{constant(amount):.15g}".replace("e+", "e"), unit)


def without_measures(text: str, functions: Collection[str]) -> str:
    """The text with 1 for each number with a unit, so that no unit is taken for a symbol."""
    for start, end, _ in list(_measures(text, (), functions)):
        text = f"{text[:start]}1{text[end:]}"
    return text


def with_measures(
    text: str, symbols: Collection[str], functions: Collection[str], parse: Callable[[str], Relation]
) -> Relation:
    """The text parsed, with its numbers with units taken out before and put back after."""
    measures: dict[Expr, Expr] = {}
    typed: dict[str, str] = {}
    for start, end, measure in list(_measures(text, symbols, functions)):
        name = f"measure_{len(measures)}x"
        measures[Sym(name)], typed[name] = measure, text[start:end].strip()
        text = f"{text[:start]} {name}{text[end:]}"
    try:
        relation = parse(text)
    except InputError as error:
        values = {key: _as_typed(value, typed) for key, value in error.message.values.items()}
        raise InputError(Message(error.message.key, values, error.kind), error.where) from None
    if not measures:
        return relation
    return Relation(tuple(replace(side, measures) for side in relation.sides), relation.signs)


def _as_typed(value: object, typed: dict[str, str]) -> object:
    if not isinstance(value, str):
        return value
    return re.sub(r"measure_\d+x", lambda match: typed.get(match[0], match[0]), value)
