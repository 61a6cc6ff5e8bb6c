"""The rows of a planar description, as they were typed. Each `where` is the row's cell in column B."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from typing import Literal

from reportgen.maths.tree import Expr, names
from reportgen.model.problem import DescriptionRow
from reportgen.read.keywords import folded

FRAME = "frame"
Sense = Literal[1, -1]  # 1 is anticlockwise


@dataclass(frozen=True)
class Bearing:
    """A direction: an angle, or from one point to another. `2 beta` has both until the points are known."""

    angle: Expr | None = None
    points: tuple[str, ...] = ()


@dataclass(frozen=True)
class PlanarRow(DescriptionRow):
    @property
    def symbols(self) -> list[str]:
        cells = [getattr(self, field.name) for field in fields(self)]
        cells += [cell.angle for cell in cells if isinstance(cell, Bearing)]
        return names(*(cell for cell in cells if isinstance(cell, Expr)))


@dataclass(frozen=True)
class Point(PlanarRow):
    name: str
    x: Expr
    y: Expr
    origin: str | None


@dataclass(frozen=True)
class Distance(PlanarRow):
    start: str
    end: str
    length: Expr


@dataclass(frozen=True)
class Body(PlanarRow):
    name: str
    points: tuple[str, ...]
    mass: Expr | None
    inertia: Expr | None
    centre: str | None


@dataclass(frozen=True)
class Wheel(PlanarRow):
    name: str
    centre: str
    radius: Expr
    body: str


@dataclass(frozen=True)
class Bar(PlanarRow):
    start: str
    end: str


@dataclass(frozen=True)
class Support(PlanarRow):
    """A pin, or with `holds_rotation` a clamp. With a `surface`, it is a roller or a guide."""

    point: str
    holds_rotation: bool
    surface: Bearing | None = None
    friction: Expr | None = None
    on: str = FRAME


@dataclass(frozen=True)
class Rolls(PlanarRow):
    wheel: str
    on: str  # a wheel, a body or the frame
    point: str


@dataclass(frozen=True)
class Stop:
    """A point, or a wheel with the sense in which the rope's path goes round it."""

    name: str
    sense: Sense | None = None


@dataclass(frozen=True)
class Rope(PlanarRow):
    name: str
    stops: tuple[Stop, ...]

    @property
    def is_belt(self) -> bool:
        return self.stops[0].sense is not None and self.stops[0].name == self.stops[-1].name


@dataclass(frozen=True)
class Slips(PlanarRow):
    rope: str
    wheel: str
    friction: Expr
    sense: Sense


@dataclass(frozen=True)
class Force(PlanarRow):
    magnitude: Expr
    point: str
    direction: Bearing
    body: str | None


@dataclass(frozen=True)
class Couple(PlanarRow):
    magnitude: Expr
    on: str  # a body, or a point of one
    sense: Sense


@dataclass(frozen=True)
class Load(PlanarRow):
    first: Expr  # force per length, at the start
    start: str
    end: str
    last: Expr
    direction: Bearing


@dataclass(frozen=True)
class Beam(PlanarRow):
    points: tuple[str, ...]
    stiffness: Expr | None


def with_frame_named(rows: Sequence[PlanarRow]) -> list[PlanarRow]:
    """The rows with `FRAME` for the Czech and Slovak “rám”, unless a `Body` row has that name."""
    bodies = {row.name for row in rows if isinstance(row, Body)}

    def settled(name: str) -> str:
        return FRAME if folded(name) == "ram" and name not in bodies else name

    def with_frame(row: PlanarRow) -> PlanarRow:
        if isinstance(row, Wheel):
            return replace(row, body=settled(row.body))
        return replace(row, on=settled(row.on)) if isinstance(row, Support | Rolls) else row

    return list(map(with_frame, rows))
