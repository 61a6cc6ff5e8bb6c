"""How vectors and complex numbers are typed: in a value cell, and in the equations of a complex problem."""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace
from itertools import accumulate

from reportgen.faults import InputError, refuse
from reportgen.maths.algebra import flip
from reportgen.maths.functions import has_compounds
from reportgen.maths.symbols import canonical
from reportgen.maths.syntax.parser import parse_symbol
from reportgen.maths.tree import ZERO, Add, Neg, names
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import DEGREE, RADIAN, Unit
from reportgen.message_kinds import MessageKind
from reportgen.model.compound import ComplexRow, CompoundValue, Form, J, component_names
from reportgen.model.options import Options, Range
from reportgen.model.problem import Given
from reportgen.read.cells.values import read_options
from reportgen.read.grid import Row

_NUMBER = r"(?:\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?"
_AMOUNT = rf"(?:{_NUMBER}|\([^()]*(?:\.\.|;)[^()]*\))"  # a range or a list stands in brackets
_UNIT = r" ?(?P<unit>(?:[^\W\d]|[°%]|1 ?/)[^;]*)?"
_BRACKETED = re.compile(rf"[({{](?P<body>.*?)[)}}]{_UNIT}")
_BASIS_TERM = re.compile(rf" ?([-+]|^) ?({_AMOUNT})? ?\*? ?([ijk])\b")
_RECTANGULAR = re.compile(
    rf"(?:(?P<real>[-+]? ?{_AMOUNT}) ?(?=[-+]))?(?P<sign>[-+]?) ?"
    rf"(?:j ?\*? ?(?P<after>{_AMOUNT})|(?P<before>{_AMOUNT}) ?\*? ?j\b|j\b){_UNIT}"
)
_POLAR = re.compile(rf"(?P<size>[^∠<]+)[∠<] ?(?P<angle>[^∠<°]+?) ?(?P<kind>°|deg|rad){_UNIT}")
_AFTER_J = re.compile(
    rf"(?P<bar>[/^] ?)?(?<![\w.'])j(?:(?P<number> ?{_NUMBER})|(?P<word>[^\W\d_][\w']*)|(?=\())"
)


@dataclass(frozen=True)
class Components:
    """The components that a value cell lists, each perhaps a range."""

    form: Form
    options: tuple[Options, ...]
    unit: Unit | None
    angle_unit: Unit = DEGREE

    def givens(self, whole: Given) -> list[Given]:
        """A `Given` row for each component, in place of the `whole`."""
        if self.unit and whole.unit and self.unit.parts != whole.unit.parts:
            raise refuse("value.two_units", whole.where.at(3), first=self.unit.text, second=whole.unit.text)
        symbols = component_names(whole.symbol, self.form, len(self.options))
        return [
            replace(
                whole,
                symbol=symbol,
                spelling=symbol,
                value=options[0],
                options=options if len(options) > 1 else (),
                unit=self.angle_unit if self.form == "polar" and at else whole.unit or self.unit,
                whole=CompoundValue(whole.symbol, self.form, is_fixed=len(options) == 1),
            )
            for at, (symbol, options) in enumerate(zip(symbols, self.options, strict=True))
        ]


def read_complex_row(row: Row) -> ComplexRow:
    words = re.split(r"[\s;]+|,(?:\s+|$)|(?<![_\w]\w),", row["B"].text())
    return ComplexRow(row["B"].where, tuple(parse_symbol(word) for word in words if word))


def respelled(text: str, symbols: Collection[str], declared: Collection[str]) -> str:
    """The text of a complex problem with `j4` and `jωL` as products, and `re` and `im` as functions."""

    def times(match: re.Match[str]) -> str:
        if canonical(match[0].lstrip("/^ ")) in declared:
            return match[0]
        factors = match["number"] or _factors(match["word"] or "", symbols)
        if not factors:
            return match[0] if match["word"] or match["bar"] else "j*"
        return f"{match['bar']}(j*{factors})" if match["bar"] else f"j*{factors}"

    text = re.sub(r"(?i)(?<![^\W\d])re(?=\()", "real", re.sub(r"(?i)(?<![^\W\d])im(?=\()", "imag", text))
    return _AFTER_J.sub(times, text)


def _factors(word: str, symbols: Collection[str]) -> str:
    """The word as one or two of the problem's symbols, or nothing."""
    if canonical(word) in symbols:
        return word
    cuts = ((word[:cut], word[cut:]) for cut in range(1, len(word)))
    return next(("*".join(two) for two in cuts if all(canonical(part) in symbols for part in two)), "")


def refuse_listed(options: Options, is_complex: bool) -> None:
    """Raises InputError for a list of whole vectors, since components are drawn one by one."""
    if isinstance(options, Range) or len(options) < 2:
        return
    if has_compounds(*options) or (is_complex and J.name in names(*options)):
        raise refuse("vector.listed")


def read_components(text: str, givens: Collection[str], is_complex: bool) -> Components | None:
    """The components in the text, or None for any other value."""
    bracketed = _BRACKETED.fullmatch(text)
    if bracketed and not _is_balanced(bracketed["body"]):
        bracketed = None
    body, unit = (bracketed["body"].strip(), bracketed["unit"]) if bracketed else (text, None)
    found = _basis(body, givens, bool(bracketed)) if not is_complex else None
    found = found or (_vector(body) if bracketed else None)
    names_given = any(canonical(word) in givens for word in re.findall(r"(?<![^\W\d])j\w+", text))
    if not found and not names_given and (is_complex or J.name not in givens):
        found = _rectangular(body) or _polar(body, givens)
        if found and not is_complex:
            raise refuse("complex.no_row", text=text)
    if not found:
        return None
    form, pieces, inner_unit = found
    return _read(form, pieces, unit or inner_unit, givens, text)


_Found = tuple[Form, list[str], str | None]


def _depths(text: str) -> list[int]:
    """How many brackets are open before each character, and at the end."""
    return [0, *accumulate((sign == "(") - (sign == ")") for sign in text)]


def _is_balanced(text: str) -> bool:
    depths = _depths(text)
    return min(depths) == depths[-1] == 0


def _vector(body: str) -> _Found | None:
    depths, marks = _depths(body), re.finditer(";" if ";" in body else ", ", body)
    cuts = [mark.start() for mark in marks if not depths[mark.start()]]
    pieces = [body[start + 1 : end] for start, end in zip([-1, *cuts], [*cuts, len(body)], strict=True)]
    if len(pieces) > 3:
        raise refuse("vector.too_long", text=f"({body})")
    return ("vector", pieces, None) if cuts else None


def _basis(body: str, givens: Collection[str], is_bracketed: bool) -> _Found | None:
    """The components of `3i - 4k`, or None. One term alone needs brackets: 4.7k is likely 4700."""
    terms: dict[str, str] = {}
    end = 0
    while (match := _BASIS_TERM.match(body, end)) and match[3] not in (*terms, *givens):
        terms[match[3]], end = match[1] + (match[2] or "1"), match.end()
    rest = re.fullmatch(_UNIT, body[end:])
    if not rest or len(terms) < (1 if is_bracketed else 2):
        return None
    return "basis", [terms.get(axis, "0") for axis in ("ijk" if "k" in terms else "ij")], rest["unit"]


def _rectangular(body: str) -> _Found | None:
    if not (match := _RECTANGULAR.fullmatch(body)):
        return None
    imaginary = match["sign"] + (match["after"] or match["before"] or "1")
    return "complex", [match["real"] or "0", imaginary], match["unit"]


def _polar(body: str, givens: Collection[str]) -> _Found | None:
    """The magnitude and the angle of `10∠30°`, or None unless the magnitude is a positive number."""
    if not (match := _POLAR.fullmatch(body)) or not _is_balanced(match["size"]):
        return None
    magnitude = _piece(match["size"], givens)[0][0]
    if isinstance(magnitude, Add | Neg) or names(magnitude):
        return None
    return "polar", [match["size"], match["angle"], match["kind"]], match["unit"]


def _piece(text: str, givens: Collection[str]) -> tuple[Options, Unit | None]:
    """The values and the unit of one component, which may be a range or a list in brackets."""
    if not (several := re.fullmatch(r"([-+]?) ?\(([^()]*(?:\.\.|;)[^()]*)\)", text.strip())):
        return read_options(text.strip(), givens, has_unit=True)
    options, unit = read_options(several[2].strip(), givens, has_unit=True)
    if several[1] != "-":
        return options, unit
    if isinstance(options, Range):
        return replace(options, start=-options.start - (options.length - 1) * options.step), unit
    return tuple(option if option == ZERO else flip(option) for option in options), unit


def _read(
    form: Form, pieces: list[str], unit_text: str | None, givens: Collection[str], text: str
) -> Components | None:
    """The components with their common unit, or None if the text is rather an expression."""
    units = set()
    if unit_text:
        if canonical(unit_text) in givens:
            amount = text.removesuffix(unit_text).strip()
            if form == "complex":
                return None  # as in j2*omega
            raise refuse(
                "value.two_readings",
                None,
                MessageKind.UNIT_OR_SYMBOL,
                text=text,
                amount=amount,
                symbol=unit_text,
            )
        try:
            units.add(parse_unit(unit_text))
        except InputError:
            if _may_be_expression(unit_text, givens):
                return None
            raise
    angle_unit = RADIAN if form == "polar" and pieces.pop() == "rad" else DEGREE
    read = [_piece(piece, givens) for piece in pieces]
    units.update(unit for _, unit in read if unit)
    if len(units) > 1:
        raise refuse("value.mixed_units", text=text)
    values = [value for options, _ in read if not isinstance(options, Range) for value in options]
    if has_compounds(*values) or (form == "vector" and J.name in names(*values)):
        return None
    return Components(form, tuple(options for options, _ in read), units.pop() if units else None, angle_unit)


def _may_be_expression(text: str, givens: Collection[str]) -> bool:
    return "(" in text or any(canonical(word) in givens for word in re.findall(r"[^\W\d]\w*", text))
