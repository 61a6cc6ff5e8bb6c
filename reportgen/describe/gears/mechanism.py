"""The rows that describe a gear train, as they were typed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.maths.tree import Expr, names
from reportgen.model.problem import DescriptionRow

FRAME = "1"
Method = Literal["rolling", "willis", "matrix"]


@dataclass(frozen=True)
class Gear:
    body: str
    size: Expr  # a symbol, or a plain tooth count


class TrainRow(DescriptionRow):
    """Any row of a train."""


@dataclass(frozen=True)
class Mesh(TrainRow):
    """A `Mesh` row. In an internal mesh the second gear is the ring."""

    first: Gear
    second: Gear
    is_internal: bool = False
    carrier: str = FRAME

    @property
    def bodies(self) -> tuple[str, str]:
        """The bodies of its two gears."""
        return self.first.body, self.second.body

    @property
    def symbols(self) -> list[str]:
        return names(self.first.size, self.second.size)


@dataclass(frozen=True)
class Lock(TrainRow):
    """A `Lock` row. A `Fixed` row is a lock to the frame."""

    first: str
    second: str = FRAME

    @property
    def bodies(self) -> tuple[str, str]:
        return self.first, self.second


class Coaxial(Lock):
    """Two bodies that share an axis, and no more."""


@dataclass(frozen=True)
class MethodRow(TrainRow):
    method: Method


@dataclass(frozen=True)
class Mechanism:
    meshes: tuple[Mesh, ...] = ()
    locks: tuple[Lock, ...] = ()
    coaxial: tuple[Lock, ...] = ()
    method: Method | None = None


def mechanism_of(rows: Sequence[TrainRow]) -> Mechanism:
    """The rows sorted by kind. Of several methods the last counts."""
    return Mechanism(
        tuple(row for row in rows if isinstance(row, Mesh)),
        tuple(row for row in rows if type(row) is Lock),
        tuple(row for row in rows if isinstance(row, Coaxial)),
        next((row.method for row in reversed(rows) if isinstance(row, MethodRow)), None),
    )
