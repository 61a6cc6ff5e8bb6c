"""Formatting that changes what a cell means: number formats, raised and lowered text, the Symbol font."""

import datetime
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache
from itertools import groupby

from reportgen.maths.units.unit import CURRENCIES
from reportgen.read.grid import Content


@dataclass(frozen=True)
class NumberFormat:
    is_date: bool = False
    is_percentage: bool = False
    width: int = 0
    suffix: str = ""
    price: str = ""

    def content(self, number: float, from_1904: bool) -> Content:
        if not self.is_date:
            return number
        epoch = datetime.datetime(1904, 1, 1) if from_1904 else datetime.datetime(1899, 12, 30)
        moment = epoch + datetime.timedelta(days=number if 0 <= number < 2_900_000 else 0)
        return moment if number >= 1 else moment.time()


GENERAL = NumberFormat()
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_PIECE = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)|[eE][-+]|.')


def built_in_format(number: int) -> NumberFormat:
    return NumberFormat(is_date=number in _DATE_FORMATS, is_percentage=number in (9, 10))


@lru_cache(maxsize=256)
def number_format(code: str) -> NumberFormat:
    """What an Excel format code does to a positive number."""
    pieces = _PIECE.findall(code[:255])
    pieces = pieces[: pieces.index(";")] if ";" in pieces else pieces
    digits = [at for at, piece in enumerate(pieces) if piece.lower() in ("0", "#", "?", "general")]
    after = pieces[digits[-1] + 1 :] if digits else []
    return NumberFormat(
        is_date=any(re.fullmatch(r"[dmyhs]|\[(h+|m+|s+)\]", piece.lower()) for piece in pieces),
        is_percentage="%" in pieces,
        width=len(pieces) if set(pieces) == {"0"} else 0,
        suffix="".join(piece.strip('"\\') for piece in after if piece[0] not in "_*[").strip(),
        price=price_unit("".join(map(_shown, pieces))),
    )


def _shown(piece: str) -> str:
    """The text that a piece of a format code adds to the number. `[$€-2]` is a sign and its locale."""
    if piece.startswith("[$"):
        return piece[2:-1].partition("-")[0]
    return "" if piece[0] in "_*[0#?,." or piece.lower() == "general" else piece.strip('"\\')


def price_unit(shown: str) -> str:
    """The text that a format shows beside the number, if it is a currency or a price for something."""
    currency = shown.partition("/")[0].strip()
    return shown.strip() if currency in (*CURRENCIES, *CURRENCIES.values()) else ""


@dataclass(frozen=True)
class Font:
    level: int = 0  # 1 is raised, -1 lowered
    is_symbol: bool = False


_SYMBOL_FONT = str.maketrans(
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ£³´×¹",
    "αβχδεφγηιφκλμνοπθρστυϖωξψζABXΔEΦΓHIθKΛMNOΠΘPΣTYςΩΞΨZ≤≥×·≠",
)
_PRIVATE_AREA = {0xF000 + code: code for code in range(0x20, 0x100)}
_SMALL = {
    1: dict(zip("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺", strict=True)),
    -1: dict(zip("0123456789", "₀₁₂₃₄₅₆₇₈₉", strict=True)),
}


def plain_text(runs: Iterable[tuple[str, Font]]) -> str:
    """Rich text as it could have been typed: ω₂₁, T_{max}, mm², e^{fα}."""
    letters = [
        (text.translate(_PRIVATE_AREA).translate(_SYMBOL_FONT) if font.is_symbol else text, font.level)
        for text, font in runs
        if text
    ]
    groups = [("".join(text for text, _ in run), level) for level, run in groupby(letters, lambda x: x[1])]
    if len(groups) == 1:
        return groups[0][0]
    following = [text[0] for text, _ in groups[1:]]
    return "".join(map(_shifted, groups, [*following, ""]))


def _shifted(group: tuple[str, int], following: str) -> str:
    """A run of raised or lowered text in plain characters, such as ² or _1."""
    text, level = group
    core = text.strip()
    if not level or not core or (level > 0 and core in ("st", "nd", "rd", "th", "°", "'", "′")):
        return text
    if level > 0 and core in ("o", "O"):
        return text.replace(core, "°")
    # The braces show where a subscript ends, if a letter comes straight after it.
    if set(core) <= _SMALL[level].keys() and not (level < 0 and following.isalnum()):
        return text.replace(core, "".join(_SMALL[level][character] for character in core))
    return f"{'^' if level > 0 else '_'}{{{core}}}{text[len(text.rstrip()) :]}"
