"""Numbers with units among the arguments of a case, a rounding, a table or a fluid: `ceil(t; 0.5 mm)`."""

import re
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field

from reportgen.faults import InputError, Message
from reportgen.maths.construct_syntax import arity_before
from reportgen.maths.tree import Expr, Measure, Relation, Sym, replace
from reportgen.read.values import constant, read_value

_BREAK = re.compile(r"[()]|;|(?<!\d),|,(?!\d)|[<>!=]+| (?:and|or|nebo|alebo|&&?) ", re.IGNORECASE)
_NUMBER_AND_WORD = re.compile(
    r"[-+]? ?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?+ ?(?:[^\W\d]|[%‰$€£(]|° ?[CFR]| 1 ?/ ?[^\W\d]).*|[$€£] ?\d.*"
)


@dataclass
class _Bracket:
    takes_measures: bool
    start: int  # of its latest piece
    pieces: list[tuple[int, int]] = field(default_factory=list)


def _pieces(text: str) -> Iterator[tuple[int, int]]:
    """The whole arguments, and the sides of comparisons, that start with a number and go on with a word."""
    opened = [_Bracket(False, 0)]
    for match in _BREAK.finditer(text):
        if match[0] == "(":
            opened.append(_Bracket(bool(arity_before(text[: match.end()])), match.end()))
            continue
        bracket = opened[-1]
        bracket.pieces.append((bracket.start, match.start()))
        bracket.start = match.end()
        bracket.takes_measures |= match[0][0] in "<>"
        if match[0] == ")" and len(opened) > 1 and opened.pop().takes_measures and len(bracket.pieces) > 1:
            yield from (
                span for span in bracket.pieces if _NUMBER_AND_WORD.fullmatch(text[slice(*span)].strip())
            )


def _measures(text: str, symbols: Collection[str]) -> Iterator[tuple[int, int, Measure]]:
    """From the last to the first."""
    for start, end in sorted(_pieces(text), reverse=True):
        try:
            piece = text[start:end].strip()
            amount, unit = read_value(piece, () if " (" in piece else symbols, has_unit=True)
        except InputError as error:
            if error.message.key == "value.two_readings":
                raise InputError(Message("cases.two_readings", error.message.values)) from None
            continue  # it is an expression, and the parser will say what is wrong with it
        if unit:
            yield start, end, Measure(f"{constant(amount):.15g}".replace("e+", "e"), unit)


def without_measures(text: str) -> str:
    """So that no unit is taken for a symbol of the problem."""
    for start, end, _ in list(_measures(text, ())):
        text = f"{text[:start]}1{text[end:]}"
    return text


def with_measures(text: str, symbols: Collection[str], parse: Callable[[str], Relation]) -> Relation:
    """Each goes through the parser under a name of its own."""
    measures: dict[Expr, Expr] = {}
    typed: dict[str, str] = {}
    for start, end, measure in list(_measures(text, symbols)):
        name = f"measure_{len(measures)}x"
        measures[Sym(name)], typed[name] = measure, text[start:end].strip()
        text = f"{text[:start]} {name}{text[end:]}"
    try:
        relation = parse(text)
    except InputError as error:
        values = {key: _as_typed(value, typed) for key, value in error.message.values.items()}
        raise InputError(Message(error.message.key, values), error.where) from None
    if not measures:
        return relation
    return Relation(tuple(replace(side, measures) for side in relation.sides), relation.signs)


def _as_typed(value: object, typed: dict[str, str]) -> object:
    if not isinstance(value, str):
        return value
    return re.sub(r"measure_\d+x", lambda match: typed.get(match[0], match[0]), value)
