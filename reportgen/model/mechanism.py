"""The rows that describe a mechanism or a plot, as they were typed."""

from dataclasses import dataclass
from typing import Literal

from reportgen.faults import Where
from reportgen.maths.tree import Expr
from reportgen.maths.units.unit import Unit
from reportgen.model.options import Options

FRAME = "1"
Method = Literal["rolling", "willis", "matrix"]


@dataclass(frozen=True)
class Gear:
    body: str
    size: Expr  # a symbol, or a plain tooth count


@dataclass(frozen=True)
class Mesh:
    """In an internal mesh the second gear is the ring."""

    where: Where
    first: Gear
    second: Gear
    is_internal: bool = False
    carrier: str = FRAME


@dataclass(frozen=True)
class Link:
    """A `Lock` or a `Coaxial` row. A `Fixed` row is a lock to the frame."""

    where: Where
    first: str
    second: str = FRAME


@dataclass(frozen=True)
class Mechanism:
    type_name: str | None = None
    type_where: Where | None = None
    meshes: tuple[Mesh, ...] = ()
    locks: tuple[Link, ...] = ()
    coaxial: tuple[Link, ...] = ()
    method: Method | None = None


@dataclass(frozen=True)
class Plot:
    where: Where
    quantity: Expr
    against: str
    span: tuple[float, float] | None = None  # None leaves it to the given's own value
    span_unit: Unit | None = None
    family: Expr | None = None
    family_values: Options = ()
    family_unit: Unit | None = None
