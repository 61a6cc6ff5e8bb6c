"""What a value cell holds: a number, an expression, a range or a list, perhaps with a unit."""

import re
from collections.abc import Collection, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice

from reportgen.faults import InputError, refuse
from reportgen.maths.algebra import is_literal
from reportgen.maths.arithmetic import Arithmetic, Undefined
from reportgen.maths.calculus import free_names, has_calculus
from reportgen.maths.functions import FUNCTIONS
from reportgen.maths.printers.linear_text import calculator
from reportgen.maths.symbols import canonical
from reportgen.maths.syntax.parser import MAX_LENGTH, parse_expression, parse_relation
from reportgen.maths.tree import Add, Call, Expr, Measure, Relation, names
from reportgen.maths.units.parser import is_unreserved, parse_unit
from reportgen.maths.units.unit import CURRENCIES, PURE, Unit
from reportgen.message_kinds import MessageKind
from reportgen.model.options import Options, Range
from reportgen.model.problem import Tolerance
from reportgen.read import limits
from reportgen.read.cells.digits import tidy_digits
from reportgen.read.functions import applies_any

__all__ = [
    "constant",
    "read_condition",
    "read_options",
    "read_tolerance",
    "read_value",
    "tidy_digits",
]

_NUMBER = r"(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?"
_AMOUNT_AND_REST = re.compile(
    rf"([-+]? ?{_NUMBER}(?: ?\* ?10 ?\^ ?[-+]?\d+|/\d+)?) ?((?:1 ?/|/(?=[^\W\d])|[^\W\d]|[°%‰$€£¢]).*)"
)
_CURRENCY = "|".join(map(re.escape, ("US$", *CURRENCIES, *CURRENCIES.values())))
_PRICE = re.compile(rf"([-+]?) ?((?:{_CURRENCY})(?=[ +-])|US\$|[$€£]) ?([-+]?{_NUMBER})( ?/.+| per .+)?")
_WHOLE_PRICE = re.compile(rf"(?<=\d)[,.]-+(?= ?(?:{_CURRENCY}))")
_STEP = re.compile(r"[,;]? ?(?<![^\W\d])(?:step|krok|po)(?![^\W\d]):?", re.IGNORECASE)
_UP_TO = re.compile(r"\.\.\.?| (?:to|až) ")
_COMPARISON = re.compile(r"(<=|>=|!=|<>|<|>|=)")
_MIXED_NUMBER = re.compile(r"^([-+]?)(\d{1,9}) (\d{1,3})/(\d{1,3})(?![\d.,])")
_DEGREES_MINUTES = re.compile(r"^([-+]?)(\d{1,3}) ?° ?([0-5]?\d) ?'(?: ?([0-5]?\d) ?(?:''|\"))?$")
_DASHED = re.compile(rf"({_NUMBER}) ?- ?({_NUMBER})(/\d+)?(?: ?[^\W\d].*| ?[°%])?")
# What is left of 2.1·10⁵ when it is pasted from a PDF.
_FLAT_POWER = re.compile(rf"((-?{_NUMBER}) ?\* ?10(-\d\d?|[2-9]|1[0-2]))(?: ?[^\W\d].*)?")
# How a cell that became a date is saved in a CSV file: 1/2/2026, 2026-05-01, 01.05.2026, 2-Jan, 01.V, V.50.
_MONTH = (
    "(?:[IVX]{1,4}|(?i:jan|feb|mar|apr|ma[yj]|máj|j[uú][nl]|aug|sep|o[ck]t|nov|dec"
    "|led|úno|bře|dub|kvě|čvn|čvc|srp|zář|říj|lis|pro))"
)
_DATE = re.compile(
    r"(?:\d\d?/\d\d?/(?:19|20)?\d\d|"
    r"\d\d?([-.]) ?\d\d?\1 ?(?:19|20)?\d\d|\d{4}([-/.])\d\d?\2\d\d?)(?: [\d:]+)?"
    rf"|\d\d?(?:\.|-(?![IVX])){_MONTH}(?:[-.]\d{{2,4}})?|{_MONTH}(?:\.|(?<![IVX])-)\d\d"
)


def read_value(text: str, givens: Collection[str], has_unit: bool) -> tuple[Expr, Unit | None]:
    """The value, or the first of several, and the unit if it was typed in the same cell."""
    options, unit = read_options(text, givens, has_unit)
    return options[0], unit


def read_options(text: str, givens: Collection[str], has_unit: bool) -> tuple[Options, Unit | None]:
    """The values of a range or a list, or the one value, and the unit if it was typed in the same cell."""
    if len(text) > MAX_LENGTH:
        raise refuse("syntax.too_long", None, MessageKind.SYNTAX, limit=MAX_LENGTH)
    is_range = bool(_UP_TO.search(text))
    pieces = _range_pieces(text) if is_range else _list_pieces(text)
    values = [_single(_as_a_number(piece.strip()), givens, has_unit) for piece in pieces if piece.strip()]
    if not values:
        raise refuse("syntax.unfinished", None, MessageKind.SYNTAX, text=text)
    if is_range and values[-1][1] and not (values[0][1] or values[1][1]) and values[-1][1].has("%"):
        raise refuse("value.mixed_units", text=text)
    unit = _common_unit({unit for _, unit in values if unit}, text)
    amounts = tuple(amount for amount, _ in values)
    return _range(amounts, text) if is_range else amounts, unit


def _common_unit(units: set[Unit], text: str) -> Unit | None:
    """The one unit of the values in a range or a list, if they have any. Raises InputError for several."""
    if len(units) > 1 and (last := max(units, key=lambda unit: len(unit.parts))).currencies:
        # In `$0.10..$0.20/kWh`, what the price is for is said once.
        units = {unit for unit in units if unit.parts != last.parts[:1]} | {last}
    if len(units) > 1:
        raise refuse("value.mixed_units", text=text)
    return next(iter(units), None)


def _range_pieces(text: str) -> list[str]:
    span, *step = _STEP.split(text)
    pieces = _UP_TO.split(span)
    if len(pieces) != 2 or len(step) > 1 or not all(piece.strip() for piece in pieces + step):
        raise refuse("value.range", text=text)
    return pieces + step


def _list_pieces(text: str) -> list[str]:
    """The text split at the semicolons outside brackets. Refuses a list typed with commas."""
    pieces, depth = [""], 0
    for character in text:
        depth += (character == "(") - (character == ")")
        if character == ";" and not depth:
            pieces.append("")
        else:
            pieces[-1] += character
    if re.fullmatch(r"-?[\d.]+(, -?[\d.]+)+|-?[\d.]+(,-?[\d.]+){2,}", text):
        raise refuse("value.comma_list", text=text)
    return pieces


def _as_a_number(text: str) -> str:
    """Spells 1 1/2 and 30°15' as fractions, and refuses what only looks like arithmetic."""
    if _DATE.fullmatch(text):
        raise refuse("value.date", text=text)
    if dashed := _DASHED.fullmatch(text):
        low, high = (float(end.replace(",", ".")) for end in dashed.group(1, 2))
        if dashed[3] and low.is_integer() and high.is_integer():
            raise refuse("value.dashed_fraction", text=text, whole=dashed[1], part=dashed[2] + dashed[3])
        if low < high and not dashed[3]:
            raise refuse("value.dashed", text=text, low=dashed[1], high=dashed[2])
    if flat := _FLAT_POWER.fullmatch(text):
        raise refuse("value.flat_power", text=flat[1], factor=flat[2], power=flat[3])
    if angle := _DEGREES_MINUTES.match(text):
        seconds = f" + {angle[4]}/3600" if angle[4] else ""
        return f"{angle[1]}({angle[2]} + {angle[3]}/60{seconds})°"
    return _MIXED_NUMBER.sub(lambda m: f"{m[1]}{int(m[2]) * int(m[4]) + int(m[3])}/{m[4]}", text)


def _range(amounts: tuple[Expr, ...], text: str) -> Range:
    """The range of these ends and step. Without a step, it goes by the last typed decimal place."""
    start, stop, *steps = (
        Decimal(calculator(a) if is_literal(a) else f"{constant(a):.15g}") for a in amounts
    )
    step = (
        steps[0] if steps else Decimal(1).scaleb(min(int(end.as_tuple().exponent) for end in (start, stop)))
    )
    if step <= 0 or stop < start:
        raise refuse("value.range", text=text)
    if (stop - start) / step >= limits.RANGE_VALUES:
        raise refuse("limit.range", text=text, limit=limits.RANGE_VALUES)
    return Range(start, step, int((stop - start) / step + Decimal("1e-9")) + 1)


def _single(
    text: str, givens: Collection[str], has_unit: bool, *, is_bound: bool = False
) -> tuple[Expr, Unit | None]:
    """One value with its unit, if it has one: a number, or an expression of other givens."""
    text = _currency_last(text)
    with_unit = _amount_with_unit(text)
    try:
        expr = parse_expression(text)
    except InputError as error:
        if with_unit:
            return with_unit
        if error.kind == MessageKind.SYNTAX_OR_UNIT:
            _blame_unit(text, givens)
        raise
    if has_calculus(expr) and not is_bound:
        raise refuse("calculus.only_in_equations")
    strangers = [name for name in free_names(expr) if name not in givens]
    if with_unit and names(expr) and not strangers:
        return with_unit if _is_meant_as_unit(with_unit[1], text, is_bound) else (expr, None)
    if with_unit:
        return with_unit
    if strangers and not has_unit:
        _blame_unit(text, givens)
    return expr, None


def _is_meant_as_unit(unit: Unit, text: str, is_bound: bool) -> bool:
    """Whether the end of a text is this unit, where it could be a given too. Raises InputError if unclear."""
    symbol = unit.text
    if unit.has("°C", "°F"):
        return True  # nobody means an angle times a symbol C or F
    if is_bound and text.endswith(f" {symbol}") and symbol.startswith("("):
        return True  # a bound has no column for its unit, so brackets mark it
    if text.endswith(symbol) and not is_unreserved(unit):
        key, kind = (
            ("value.two_bounds", None) if is_bound else ("value.two_readings", MessageKind.UNIT_OR_SYMBOL)
        )
        raise refuse(key, None, kind, text=text, amount=text.removesuffix(symbol).strip(), symbol=symbol)
    return False


def _currency_last(text: str) -> str:
    """The price with its currency after it: `$0.12/kWh` as `0.12 $/kWh`, `100,- Kč` as `100 Kč`."""
    if price := _PRICE.fullmatch(text):
        sign, currency, amount, per = price.groups("")
        if not (currency.isalpha() and amount[0] in "+-"):  # EUR -5 subtracts from a symbol
            return f"{sign}{amount} {currency}{per}"
    return _WHOLE_PRICE.sub("", text)


def _blame_unit(text: str, givens: Collection[str]) -> None:
    """Raises the unit parser's error if the text is a number and then an unknown word."""
    match = _AMOUNT_AND_REST.fullmatch(text)
    word = re.match(r"[^\W\d_]+", match[2]) if match and len(match[2]) > 1 and "_" not in text else None
    if match and word and canonical(word[0]) not in (*givens, "pi", *FUNCTIONS):
        parse_unit(match[2])


def _splits(text: str) -> Iterator[tuple[str, str]]:
    """The ways to cut it into an amount and a unit: after a number, or at a space, as in `pi/6 rad`."""
    match = _AMOUNT_AND_REST.fullmatch(text)
    if match and not re.match(r"[eE][-+]?\d|1", text[match.end(1) :]):  # not the tail of 2e3 or 21/s
        yield match[1], match[2]
    for cut in islice(re.finditer(r"(?<=[\w)]) (?=[^\W\d]|[°%‰($€£]|1 ?/)|(?<=\))(?=[^\W\d]|[°%])", text), 6):
        yield text[: cut.start()], text[cut.end() :]


def _amount_with_unit(text: str) -> tuple[Expr, Unit] | None:
    """The text split into a number and a unit, or None if it is not of that form."""
    for amount_text, unit_text in _splits(text):
        try:
            unit = parse_unit(unit_text)
        except InputError:
            continue
        try:
            amount = parse_expression(amount_text)
        except InputError:
            if re.fullmatch(rf"[-+]? ?{_NUMBER}", amount_text):
                raise
            continue
        # In `20 + 5 mm`, the unit may be that of the last term only.
        if unit.parts and not names(amount) and (not isinstance(amount, Add) or amount_text.endswith(")")):
            return amount, unit
    return None


def constant(expr: Expr) -> float:
    if names(expr):
        raise refuse("value.not_a_number")
    try:
        return float(Arithmetic().value(expr, {}))
    except Undefined:
        raise refuse("value.not_a_number") from None


def read_tolerance(text: str) -> Tolerance:
    amount, unit = _single(text.removeprefix("+/-").removeprefix("+-").lstrip("± "), (), has_unit=False)
    if unit is None or constant(amount) < 0:
        raise refuse("value.tolerance", text=text)
    if unit.has("%"):
        return Tolerance(constant(amount) / 100)
    return Tolerance(constant(amount), replace(unit, offset=PURE.offset))


def split_outside_brackets(pattern: re.Pattern[str], text: str) -> list[str]:
    """The text split at the pattern outside brackets, with the separators kept between the pieces."""
    pieces, start = [], 0
    for match in pattern.finditer(text):
        if text.count("(", 0, match.start()) <= text.count(")", 0, match.start()):
            pieces += [text[start : match.start()], match[0]]
            start = match.end()
    return [*pieces, text[start:]]


def read_condition(text: str, symbols: Collection[str], functions: Collection[str] = ()) -> Relation:
    """A comparison, whose sides may be numbers with units, or `integer(…)`."""
    pieces = split_outside_brackets(_COMPARISON, text)
    signs = tuple("!=" if sign == "<>" else sign for sign in pieces[1::2])
    if not signs:
        relation = parse_relation(text, functions)
        side = relation.sides[0]
        if not isinstance(side, Call) or side.name != "integer":
            raise refuse("row.not_a_condition", text=text)
        return relation
    sides = []
    for piece in pieces[::2]:
        if applies_any(piece, functions):
            sides.append(parse_expression(piece, functions))
            continue
        amount, unit = _single(piece.strip(), symbols, has_unit=False, is_bound=True)
        sides.append(Measure(f"{constant(amount):.15g}".replace("e+", "e"), unit) if unit else amount)
    if any(isinstance(side, Measure) for side in sides):
        for side in sides:
            if is_literal(side) and not isinstance(side, Measure) and constant(side):
                raise refuse("value.bare_bound", number=side)
    return Relation(tuple(sides), signs)
