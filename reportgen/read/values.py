"""What a value cell holds: a number, an expression, a range or a list, perhaps with a unit."""

import re
from collections.abc import Collection
from dataclasses import replace
from decimal import Decimal

from reportgen.faults import InputError, refuse
from reportgen.model.options import Options, Range
from reportgen.model.problem import Tolerance
from reportgen.notation.algebra import is_literal
from reportgen.notation.arithmetic import Arithmetic, Undefined
from reportgen.notation.linear_text import calculator
from reportgen.notation.parser import normalise, parse_expression, parse_relation
from reportgen.notation.tree import Call, Expr, Measure, Relation, names, walk
from reportgen.notation.unit import PURE, Unit
from reportgen.units.parser import parse_unit

_NUMBER = r"(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?"
_AMOUNT_AND_REST = re.compile(
    rf"([-+]? ?{_NUMBER}(?: ?\* ?10 ?\^ ?[-+]?\d+|/\d+)?) ?((?:1 ?/|[^\W\d]|[°%‰]).*)"
)
_GROUPED = re.compile(r"(?<![\d.,])[1-9]\d{0,2}( \d{3})+(?!\d)")
_RANGE = re.compile(r"(.+?)\.\.\.?(.+?)(?:(?i:step|krok|po)(.+))?")
_COMPARISON = re.compile(r"(<=|>=|!=|<>|<|>|=)")


def tidy_digits(text: str, decimal_comma: bool) -> str:
    """Join grouped thousands and, where the language says so, make `1,500` a decimal."""
    text = _GROUPED.sub(lambda match: match[0].replace(" ", ""), normalise(text))
    return re.sub(r"(?<![\w.'])(\d+),(\d{3})(?!\d)", r"\1.\2", text) if decimal_comma else text


def read_value(text: str, givens: Collection[str], has_unit: bool) -> tuple[Expr, Unit | None]:
    """The value, or the first of several, and the unit if it was typed in the same cell."""
    options, unit = read_options(text, givens, has_unit)
    return options[0], unit


def read_options(text: str, givens: Collection[str], has_unit: bool) -> tuple[Options, Unit | None]:
    """The values of a range or a list, or the one value, and the unit if it was typed in the same cell."""
    if match := _RANGE.fullmatch(text):
        pieces = [part for part in match.groups() if part]
    else:
        pieces = [text] if "(" in text and ";" in text[text.find("(") : text.rfind(")")] else text.split(";")
    values = [_single(piece.strip(), givens, has_unit) for piece in pieces if piece.strip()]
    if not values:
        raise refuse("syntax.unfinished", text=text)
    units = {unit for _, unit in values if unit}
    if len(units) > 1:
        raise refuse("value.mixed_units", text=text)
    amounts = tuple(amount for amount, _ in values)
    return _range(amounts, text) if match else amounts, units.pop() if units else None


def _range(amounts: tuple[Expr, ...], text: str) -> Range:
    """Without a step, it goes by the last decimal place that was typed."""
    start, stop, *steps = (
        Decimal(calculator(a) if is_literal(a) else f"{constant(a):.15g}") for a in amounts
    )
    step = (
        steps[0] if steps else Decimal(1).scaleb(min(int(end.as_tuple().exponent) for end in (start, stop)))
    )
    if step <= 0 or stop < start:
        raise refuse("value.range", text=text)
    return Range(start, step, int((stop - start) / step + Decimal("1e-9")) + 1)


def _single(text: str, givens: Collection[str], has_unit: bool) -> tuple[Expr, Unit | None]:
    with_unit = _amount_with_unit(text)
    try:
        expr = parse_expression(text)
    except InputError:
        if with_unit:
            return with_unit
        raise
    strangers = [name for name in names(expr) if name not in givens]
    if with_unit and names(expr) and not strangers:
        amount, symbol = _AMOUNT_AND_REST.findall(text)[0]
        raise refuse("value.two_readings", text=text, amount=amount, symbol=symbol)
    if with_unit:
        return with_unit
    if strangers and (match := _AMOUNT_AND_REST.fullmatch(text)) and not has_unit and len(match[2]) > 1:
        parse_unit(match[2])  # most likely a misspelt unit, and this says so
    return expr, None


def _amount_with_unit(text: str) -> tuple[Expr, Unit] | None:
    if not (match := _AMOUNT_AND_REST.fullmatch(text)) or re.match(r"[eE][-+]?\d", match[2]):
        return None
    if match[2].startswith("1") and not text[match.start(2) - 1].isspace():
        return None
    try:
        unit = parse_unit(match[2])
    except InputError:
        return None
    return parse_expression(match[1]), unit


def constant(expr: Expr) -> float:
    if names(expr):
        raise refuse("value.not_a_number")
    try:
        return float(Arithmetic().value(expr, {}))
    except Undefined:
        raise refuse("value.not_a_number") from None


def read_tolerance(text: str) -> Tolerance:
    amount, unit = _single(text.lstrip("± "), (), has_unit=False)
    if unit is None or constant(amount) < 0:
        raise refuse("value.tolerance", text=text)
    if unit.has("%"):
        return Tolerance(constant(amount) / 100)
    return Tolerance(constant(amount), replace(unit, offset=PURE.offset))


def read_condition(text: str, symbols: Collection[str]) -> Relation:
    """A comparison, whose sides may be numbers with units, or `integer(…)`."""
    pieces = _COMPARISON.split(text)
    signs = tuple("!=" if sign == "<>" else sign for sign in pieces[1::2])
    if not signs:
        relation = parse_relation(text)
        side = relation.sides[0]
        if not isinstance(side, Call) or side.name != "integer":
            raise refuse("row.not_a_condition", text=text)
        refuse_integer(*side.arguments)
        return relation
    sides = []
    for piece in pieces[::2]:
        amount, unit = _single(piece.strip(), symbols, has_unit=False)
        sides.append(Measure(f"{constant(amount):.15g}".replace("e+", "e"), unit) if unit else amount)
    refuse_integer(*sides)
    return Relation(tuple(sides), signs)


def refuse_integer(*exprs: Expr) -> None:
    if any(isinstance(node, Call) and node.name == "integer" for node in walk(*exprs)):
        raise refuse("row.integer_misplaced")
