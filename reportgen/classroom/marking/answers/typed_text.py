"""Takes apart what a student typed: working before the answer, the number, its unit, and a remark."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache

from reportgen.classroom.key import Question
from reportgen.classroom.marking.answers.directions import (
    OPPOSITE,
    is_arrow,
    split_directions,
    with_arrows_as_words,
)
from reportgen.classroom.marking.answers.typed_units import fitting_unit
from reportgen.faults import InputError, refuse
from reportgen.maths.symbols import SUPERSCRIPTS, canonical
from reportgen.maths.syntax.parser import parse_expression
from reportgen.maths.tree import Measure, Neg, Num, names
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import DEGREE, Unit
from reportgen.model.extras import Direction
from reportgen.read.cells.values import constant, read_options, tidy_digits
from reportgen.read.keywords import folded
from reportgen.wording.lookup import LANGUAGES, wording

_NUMBER = r"[-+]? ?(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?"
_AMOUNT = re.compile(rf"({_NUMBER}(?: ?\* ?10 ?\^ ?(?:[-+]?\d+|\([-+]?\d+\))|/\d+)?) ?(\D.*|(?<= )1 ?/.*)")
_RATIO = re.compile(rf"({_NUMBER}) ?: ?({_NUMBER})")
_WORD = re.compile(r"[^\W\d_]+")
_REMARK_STARTS = re.compile(r" |[,;](?!\d)|[(!?]|\.(?= |$)")
_MOST_CUTS = 12


@dataclass(frozen=True)
class TypedAnswer:
    number: float
    unit: Unit | None
    remark: str = ""
    is_sure: bool = True  # false if the remark may be a unit, or may turn the number round
    is_signed_by_words: bool = False  # the remark names a direction, which is in the number's sign now


@cache
def _words(key: str) -> frozenset[str]:
    """The words listed under this wording key, in all languages."""
    return frozenset(folded(word) for language in LANGUAGES for word in wording(language)[key].split())


def _has(key: str, text: str) -> bool:
    """Whether the text has a word of that list. An entry that ends in a hyphen starts a word."""
    stems = tuple(word[:-1] for word in _words(key) if word.endswith("-"))
    return any(word in _words(key) or word.startswith(stems) for word in _WORD.findall(folded(text)))


def sides_of(text: str) -> list[str]:
    """The text split at its equals signs. Raises InputError if an earlier side hedges."""
    sides = [side.strip() for side in re.split(r"[=≈≐≅~]|^[^\W\d][^\d=:]{0,20}:", text)]
    for side in sides[:-1]:
        if _has("typed.hedges", side) or re.search(r"[<>!]$|^[^(]*(;|, )", side):
            raise refuse("review.not_a_number", text=text)
    first = _WORD.match(sides[-1])
    if first and folded(first[0]) in _words("typed.roughly"):
        sides[-1] = sides[-1][first.end() :].lstrip(". ")
    return [side for side in sides[:-1] if side] + sides[-1:]


def is_function_of(side: str, symbol: str) -> bool:
    """Whether this side is something made from the symbol, as `-y`, `2*y` and `y^2` are from y."""
    bare = re.sub(r"\[[^\]]*\]$|(?<= )\([^)]*\)$", "", side).strip()  # without a unit after it
    own = canonical(symbol)
    words = re.findall(r"[^\W\d][\w']*", SUPERSCRIPTS.sub(" ", bare))
    if not own or canonical(bare.partition("(")[0]) == own or own not in map(canonical, words):
        return False
    return bool(re.search(r"[-+−–*·×/^|√(]|^\d", bare) or SUPERSCRIPTS.search(bare))


def with_direction_read(typed: TypedAnswer, positive: Direction | None) -> TypedAnswer:
    """The answer with the sign that its remark gives it: 6 kN down is −6 kN if up is `positive`.

    It is left unsure where words and sign may contradict each other, or the convention is not known.
    """
    named, other_words = split_directions(typed.remark, is_axial_force=positive == "tension")
    if not named or not typed.number:
        return typed
    if positive is None or len(named) > 1 or not named <= {positive, OPPOSITE[positive]}:
        # Nearly everyone counts tension as positive. Up and down have no such custom.
        agrees = named == {"tension" if typed.number > 0 else "compression"}
        return replace(typed, is_sure=typed.is_sure and agrees and positive is None)
    if typed.number < 0:
        return replace(typed, is_sure=typed.is_sure and positive not in named)
    if positive not in named and re.search(r"\w{4}", other_words):
        return replace(typed, is_sure=False)  # "at the left support" names no direction
    number = typed.number if positive in named else -typed.number
    return replace(typed, number=number, is_signed_by_words=True)


def typed_in(text: str, question: Question, decimal_comma: bool) -> TypedAnswer:
    """The number, unit and remark in the text. Raises InputError if it is anything else."""
    tidy = re.sub(r"\[([^\]]*)\]$", r"(\1)", tidy_digits(with_arrows_as_words(text), decimal_comma))
    try:
        return TypedAnswer(*_amount(tidy, question))
    except InputError:
        for head, remark in _cuts(tidy):
            with suppress(InputError):
                number, unit = _amount(head, question)
                if _is_harmless(remark, question) and (unit or not _is_like_a_unit(remark, question)):
                    return TypedAnswer(number, unit, remark, _is_harmless_remark(remark, unit, question))
        raise


def _amount(text: str, question: Question) -> tuple[float, Unit | None]:
    """The number and the unit, if any, of a typed amount. A ratio may be typed as 3:1."""
    if _is_count(question) and (ratio := _RATIO.fullmatch(text)):
        return constant(parse_expression(f"({ratio[1]})/({ratio[2]})")), None
    try:
        number, unit = _as_in_a_workbook(text)
    except InputError:
        if not (parts := _AMOUNT.fullmatch(text)) or not re.match(r"[^\W\d]|[°(]|1 ?/", parts[2]):
            raise
        unit = fitting_unit(parts[2], question.dimension, question.unit)
        return _as_in_a_workbook(parts[1])[0], unit
    if unit is None or unit.text == question.unit:
        return number, unit
    return number, fitting_unit(unit.text, question.dimension, question.unit)


def _as_in_a_workbook(text: str) -> tuple[float, Unit | None]:
    """The number and the unit, read by the rules of a `Given` cell."""
    options, unit = read_options(text, (), has_unit=False)
    amount = options[0]
    if len(options) > 1 or names(amount):
        raise refuse("review.not_a_number", text=text)
    match amount:
        case Measure(number, _):
            amount, unit = Num(number), DEGREE
        case Neg(Measure(number, _)):
            amount, unit = Neg(Num(number)), DEGREE
    return constant(amount), unit


def _cuts(text: str) -> Iterator[tuple[str, str]]:
    """Each split of the text into an amount and a remark, the longest amount first."""
    places = [start.start() for start in _REMARK_STARTS.finditer(text)][:_MOST_CUTS]
    places += [len(text) - 1] if re.search(r"\d[x*]$", text) else []  # 4× for a ratio
    for at in sorted(places, reverse=True):
        if head := text[:at].strip():
            yield head, text[at:].strip()


def _unit_named(word: str) -> Unit | None:
    with suppress(InputError):
        return parse_unit(word)
    return None


def _is_harmless(remark: str, question: Question) -> bool:
    """Whether it holds no second number, no hedge, and no unit that would change the answer."""
    words = _WORD.findall(remark)
    if (
        re.search(r"[\d°%/^<>+]|\*.", remark)
        or _has("typed.hedges", remark)
        or _has("typed.multiples", remark)
    ):
        return False
    if (
        words
        and remark.startswith(words[0])
        and (len(words) == 1 or words[0] != "in")
        and _unit_named(words[0])
    ):
        return False
    wanted = parse_unit(question.dimension).dimension
    units = (_unit_named(word) for word in words if word != "in")
    return not any(unit and unit.dimension == wanted and unit.text != question.unit for unit in units)


def _is_count(question: Question) -> bool:
    return question.dimension == "1" and not question.is_angular


def _is_like_a_unit(remark: str, question: Question) -> bool:
    """Whether the remark is so short that it may be a unit, as the k of 12 k is."""
    is_short = remark.isalpha() and len(remark) <= (1 if _is_count(question) else 3)
    return is_short and remark != "x" and not split_directions(remark)[0]


def _is_harmless_remark(remark: str, unit: Unit | None, question: Question) -> bool:
    """Whether the remark, its words of direction aside, is no unknown unit and reverses no sign."""
    _, other_words = split_directions(remark)
    has_lone_minus = not _is_count(question) and re.fullmatch(r"\( ?[-−–] ?\)", remark)  # else it is the unit
    if _has("typed.reversals", other_words) or has_lone_minus or any(map(is_arrow, remark)):
        return False
    if not _WORD.search(other_words):
        return True
    return bool(unit) or not remark[:1].isalpha() or _is_count(question)
