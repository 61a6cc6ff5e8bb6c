"""Vector art as plain data. Lengths are millimetres on the page; x points right and y up."""

from dataclasses import dataclass
from typing import Literal

from reportgen.maths.boxes import Box

Point = tuple[float, float]
Dash = Literal["solid", "dashed", "dotted", "centre"]

BLACK, WHITE = "#000000", "#ffffff"


@dataclass(frozen=True)
class Pen:
    colour: str = BLACK
    width: float = 0.35
    dash: Dash = "solid"


@dataclass(frozen=True)
class Path:
    """Straight segments. Later shapes cover earlier ones."""

    points: tuple[Point, ...]
    pen: Pen | None = Pen()
    fill: str | None = None
    closed: bool = False


@dataclass(frozen=True)
class Circle:
    centre: Point
    radius: float
    pen: Pen | None = Pen()
    fill: str | None = None


@dataclass(frozen=True)
class Label:
    """Mathematics or text in the page's font, centred on a point."""

    centre: Point
    box: Box
    colour: str = BLACK
    points: float = 9.5


@dataclass(frozen=True)
class Drawing:
    """Everything lies between (0, 0) and (width, height)."""

    width: float
    height: float
    shapes: tuple[Path | Circle, ...]
    labels: tuple[Label, ...] = ()

    def __hash__(self) -> int:
        """Hashing every shape is slow, and this tells nearly all drawings apart."""
        return hash((self.width, self.height, len(self.shapes)))

    @property
    def aspect(self) -> float:
        return self.width / self.height
