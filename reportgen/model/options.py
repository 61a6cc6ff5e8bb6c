"""The values that a given may take in a class set."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from reportgen.maths.tree import Expr, Neg, Num


@dataclass(frozen=True)
class Range:
    """`0.4..0.6 step 0.05`. Its values are exact decimals, so they are computed as they are printed."""

    start: Decimal
    step: Decimal
    length: int

    def __len__(self) -> int:
        return self.length

    def __getitem__(self, index: int) -> Expr:
        if not 0 <= index < self.length:
            raise IndexError(index)
        value = (self.start + index * self.step).normalize()
        magnitude = Num(
            f"{abs(value):f}" if -7 < value.adjusted() < 15 else f"{abs(value):e}".replace("+", "")
        )
        return Neg(magnitude) if value < 0 else magnitude


Options = Range | Sequence[Expr]
