"""Numbers as people write them: 2 530, 1.234,5, 2,1 x 10^5, 1 1/2."""

import re

from reportgen.faults import refuse
from reportgen.maths.syntax.construct_syntax import OPENING, arity_before
from reportgen.maths.syntax.parser import MAX_LENGTH
from reportgen.maths.syntax.typography import normalise
from reportgen.message_kinds import MessageKind

_START = r"(?<![\w.,'^])"
_SPACED = re.compile(rf"(?:{_START}|(?<=\.\.))[1-9]\d{{0,2}}([ '])\d{{3}}(?:\1\d{{3}})*(?![\d/])")
_SPACED_DECIMALS = re.compile(r"(?<=\d[.,])\d{3}(?: \d{3})*(?: \d{1,4})(?![\d/]|[.,]\d)")
_GROUPED = re.compile(
    rf"{_START}([1-9]\d{{0,2}}(?P<mark>[.,])\d{{3}}(?:(?P=mark)\d{{3}})*)(?:[.,](\d+))?(?![.,]?\d)"
)
_TIMES_TEN = re.compile(rf"{_START}(\d+(?:[.,]\d+)?) ?[xX] ?(?=10 ?\^)|(?<![\w.,])(\d+,\d+) ?\. ?(?=10 ?\^)")
_DOT_TEN = re.compile(rf"{_START}(\d+)\.10 ?\^ ?([-+]?\d+)")
_PRICE_IN_THOUSANDS = re.compile(r"(?<=[$£])([1-9]\d{0,2}),(\d{3})(?![.,]?\d)")
_ARGUMENTS = re.compile(r"(?i)(min|max|atan2) ?\(")
_ROUNDING = re.compile(r"(?i)(?<![^\W\d])(ceil|floor|round)\(")


def tidy_digits(text: str, decimal_comma: bool) -> str:
    """Join grouped thousands and, where the language says so, make `1,500` a decimal."""
    if len(text) > MAX_LENGTH:
        raise refuse("syntax.too_long", None, MessageKind.SYNTAX, limit=MAX_LENGTH)
    text = normalise(text)
    for pattern in (_SPACED_DECIMALS, _SPACED):  # the tail of 1.602 176 634 looks like thousands
        text = pattern.sub(lambda match: re.sub("[ ']", "", match[0]), text)
    text = _TIMES_TEN.sub(lambda match: f"{match[1] or match[2]}*", text)
    if match := _DOT_TEN.search(text):
        raise refuse(
            "syntax.dot_ten", None, MessageKind.SYNTAX, text=match[0], factor=match[1], power=match[2]
        )
    arities = [arity_before(text, match.end()) or (1, 1) for match in OPENING.finditer(text)]
    takes_several = _ARGUMENTS.search(text) or any(fewest > 1 for fewest, _ in arities)
    if decimal_comma and _ROUNDING.search(text) and not takes_several:
        text = re.sub(r"(?<![\w.,'])(\d+),(\d+)(?!,?\d)", r"\1.\2", text)  # ceil(1,2*x) has one argument
    if takes_several and ";" not in text:
        return text  # its commas may separate arguments
    text = _GROUPED.sub(_ungrouped, text)
    if decimal_comma:
        return re.sub(r"(?:(?<![\w.,'])|(?<=\.\.))(\d+),(\d{3})(?!,?\d)", r"\1.\2", text)
    return _PRICE_IN_THOUSANDS.sub(r"\1\2", text)


def _ungrouped(match: re.Match[str]) -> str:
    """The number without its marks of thousands, unless it has two readings, as 1,500 has."""
    groups, decimals = match[1].split(match["mark"]), match[3]
    if decimals:
        is_sure = match[0][len(match[1])] != match["mark"]
    else:
        is_sure = len(groups) > 2 and (match["mark"] == "." or len(groups[0]) < 3 or "000" in groups)
    return "".join(groups) + (f".{decimals}" if decimals else "") if is_sure else match[0]
