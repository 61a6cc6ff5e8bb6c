"""Rounding, and the way that numbers are written in each language."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

MAX_DIGITS = 15
THIN_SPACE = "\u202f"


@dataclass(frozen=True)
class Style:
    """A language's habits in mathematics."""

    decimal_mark: str = "."
    functions: Mapping[str, str] = field(default_factory=dict)
    units: Mapping[str, str] = field(default_factory=dict)

    def __hash__(self) -> int:
        return hash(self.decimal_mark)

    @property
    def separator(self) -> str:
        return ";" if self.decimal_mark == "," else ","


@lru_cache(maxsize=4096)
def rounded(value: float, digits: int) -> str:
    """Round half up to significant digits. Very large and very small values get an exponent.

    Trailing zeros stay only where they are digits of a rounded value: 141.0, but an exact 0.72.
    """
    if value == 0:
        return "0"
    # Going through 15 digits makes 2.675 the tie that it looks like, whatever its binary form.
    full = Decimal(f"{value:.{MAX_DIGITS}g}")
    number = Context(prec=digits, rounding=ROUND_HALF_UP).create_decimal(full)
    if abs(number - full) <= abs(full).scaleb(-13):
        number = number.normalize()
    decade = number.adjusted()
    if -4 < decade < max(6, len(number.as_tuple().digits)):
        return f"{number:f}"
    return f"{number.scaleb(-decade):f}e{decade}"


@lru_cache(maxsize=256)
def last_place(value: float, digits: int) -> float:
    """The size of one unit in the last printed digit."""
    return float(10.0 ** (Decimal(rounded(value, digits)).adjusted() + 1 - digits)) if value else 0.0


def written(text: str, style: Style) -> tuple[str, str]:
    """The mantissa of an unsigned number, grouped and marked, and its power of ten, if any."""
    mantissa, _, exponent = text.partition("e")
    whole, _, decimals = mantissa.partition(".")
    if len(whole) > 4:
        whole = f"{int(whole):,}".replace(",", THIN_SPACE)
    return whole + (style.decimal_mark + decimals if decimals else ""), exponent.replace("-", "−")
