"""Forces and couples, and the free bodies that they act on."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from reportgen.describe.planar.geometry.vector import ZERO_VECTOR, Vector
from reportgen.describe.planar.mechanism import PlanarRow
from reportgen.maths.tree import Expr

Kind = Literal["load", "weight", "resultant", "support", "pin", "bar", "rope", "normal", "friction"]


@dataclass(frozen=True)
class Action:
    """A force or a couple on one member, as it is drawn: its magnitude may come out negative."""

    kind: Kind
    magnitude: Expr
    member: str
    point: str
    direction: Vector | None  # the force's unit vector; None for a couple
    source: str | None = None  # the member or the frame that exerts it; None for a load
    row: PlanarRow | None = None  # the one that it comes from; a pin between bodies and a weight have none
    shift: Vector = ZERO_VECTOR  # from the point to where it acts: a wheel's rim, or a load's centroid
    sense: int = 1  # of a couple; 1 is anticlockwise
    through: str | None = None  # another point on its line

    def with_reaction(self) -> list["Action"]:
        """The action itself, and the opposite one on its source."""
        assert self.source
        direction = None if self.direction is None else self.direction * -1
        return [
            self,
            replace(self, member=self.source, source=self.member, direction=direction, sense=-self.sense),
        ]


@dataclass(frozen=True)
class FreeBody:
    """One member, the whole structure, or the part of a truss on one side of a cut."""

    kind: Literal["member", "whole", "cut"]
    members: tuple[str, ...]
    actions: tuple[Action, ...]  # all that act on it from outside


def cut_free(
    kind: Literal["member", "whole", "cut"], members: Sequence[str], actions: Sequence[Action]
) -> FreeBody:
    """The free body of these members, with all actions on it from outside."""
    inside = set(members)
    found = (a for a in actions if a.member in inside and (a.source not in inside or kind == "member"))
    return FreeBody(kind, tuple(members), tuple(found))
