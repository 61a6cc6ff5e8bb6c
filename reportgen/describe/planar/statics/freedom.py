"""Counts the degrees of freedom, and finds the motion that unbalanced loads would start."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from reportgen.describe.kit.statements import Statement
from reportgen.describe.planar.description.structure import Member
from reportgen.describe.planar.statics.balance import Balance
from reportgen.describe.planar.statics.forces import Forces
from reportgen.faults import Message, say
from reportgen.maths.algebra import terms
from reportgen.maths.numerics.elimination import RowSpace
from reportgen.maths.numerics.floats import Values, value, value_and_gradient
from reportgen.maths.tree import Add, Expr, Mul, Neg, Num, Sym, equality

Regime = Literal["statics", "kinematics", "dynamics"]
_CAN_MOVE: dict[Regime, str] = {
    "statics": "planar.mobile_statics",
    "kinematics": "planar.mobile_kinematics",
    "dynamics": "planar.mobile_dynamics",
}
_SLIDING = {"x": "planar.sliding_x", "y": "planar.sliding_y"}


@dataclass(frozen=True)
class Freedom:
    """The count of a structure's degrees of freedom."""

    rigid: int  # bodies
    points: int  # particles and joints
    left: int  # degrees of freedom
    redundant: int  # constraints that only repeat others

    def sentences(self, regime: Regime) -> list[Message]:
        """The count as the page states it, and what follows from it."""
        counts = [(each, count) for each, count in ((3, self.rigid), (2, self.points)) if count]
        # Where something can still move, to count the constraints that repeat others would hide that.
        excess = self.redundant if not self.left and regime != "kinematics" else 0
        taken = sum(each * count for each, count in counts) - self.left + excess
        result = Neg(Num(str(excess))) if excess else Num(str(self.left))
        parts: list[Expr] = [Mul((Num(str(each)), Num(str(count)))) for each, count in counts]
        formula = equality(Sym("i"), Add((*parts, Neg(Num(str(taken))))), result)
        of_one_kind = "planar.count_bodies" if self.rigid else "planar.count_points"
        found = [
            say("planar.count_both" if len(counts) > 1 else of_one_kind),
            say("planar.count", taken=taken, formula=formula),
        ]
        if self.left:
            found.append(say(_CAN_MOVE[regime], count=self.left))
        elif not self.redundant:
            found.append(say("planar.determinate"))
        if excess:
            found.append(say("planar.overconstrained", count=excess))
        elif self.redundant and regime != "kinematics":
            found.append(say("planar.redundant", count=self.redundant))
        return found


def _reactions(forces: Forces) -> set[str]:
    """The symbols of all reactions."""
    return {name for name, meaning in forces.naming.meanings.items() if meaning.kind == "reaction"}


def freedom_of(forces: Forces, rows: Sequence[Statement], values: Values) -> Freedom:
    """The degrees of freedom, from the rank of the reactions in the free bodies' basic statements."""
    reactions = _reactions(forces).intersection(name for row in rows for name in row.symbols)
    span: RowSpace[str, float] = RowSpace()
    rank = sum(span.add(value_and_gradient(row.residual, values, reactions)[1]) for row in rows)
    members = forces.structure.members
    rigid = sum(member.kind == "rigid" for member in members.values())
    points = len(members) - rigid
    held = rank - len(forces.laws) + len(forces.free_pulleys)
    swings = [motion for motion in _virtual_motions(forces, rows, values) if _is_swing(motion, forces)]
    written = {
        (row.subject.body.members[0], _axis(row.subject)) for row in rows if isinstance(row.subject, Balance)
    }
    for name in forces.hanging:  # a balance with nothing in it
        held += (name, "x") not in written
        held += (
            is_upright(members[name], forces)
            and members[name].kind == "rigid"
            and (name, "turn") not in written
        )
    return Freedom(rigid, points, 3 * rigid + 2 * points - held - len(swings), len(reactions) - rank)


def is_upright(member: Member, forces: Forces) -> bool:
    """Whether it is no wheel, and all its points are on one vertical. If it hangs, it does not turn."""
    is_wheel = any(wheel.body == member.name for wheel in forces.structure.wheels.values())
    lines = (forces.geometry.line(member.centre, point) for point in member.points)
    return not is_wheel and all(forces.geometry.is_zero(line.x) for line in lines)


def _axis(balance: Balance) -> str:
    """The name of the balance's axis, or "turn" for moments."""
    return "turn" if balance.is_moment else balance.axis


def _virtual_motions(
    forces: Forces, rows: Sequence[Statement], values: Values
) -> Iterator[dict[Statement, float]]:
    """The motions that the constraints allow: weights of the statements in sums free of all reactions."""
    reactions = _reactions(forces)
    span: RowSpace[object, float] = RowSpace(set(rows))
    for row in rows:
        entries: dict[object, float] = {row: 1.0}
        entries.update(value_and_gradient(row.residual, values, reactions)[1].items())
        if not span.add(entries):
            yield {key: weight for key, weight in span.reduced(entries).items() if isinstance(key, Statement)}


def _is_swing(motion: dict[Statement, float], forces: Forces) -> bool:
    """Whether the motion only swings hanging members sideways, which a lecturer does not count."""
    balances = [row.subject for row in motion if isinstance(row.subject, Balance)]
    return bool(balances) and all(
        (member := balance.body.members[0]) in forces.hanging
        and (
            _axis(balance) == "x"
            or (balance.is_moment and is_upright(forces.structure.members[member], forces))
        )
        for balance in balances
    )


def unresisted_motion(
    forces: Forces, rows: Sequence[Statement], values: Values
) -> tuple[Member, Message] | None:
    """A member that the loads would set moving, and how."""
    for motion in _virtual_motions(forces, rows, values):
        work = sum(weight * value(row.residual, values) for row, weight in motion.items())
        scale = max(
            abs(weight * value(term, values))
            for row, weight in motion.items()
            for term in terms(row.residual)
        )
        moved = [
            (row.subject, abs(weight)) for row, weight in motion.items() if isinstance(row.subject, Balance)
        ]
        if abs(work) > 1e-6 * scale and moved:
            turning = [pair for pair in moved if pair[0].is_moment]
            balance, _ = max(turning or moved, key=lambda pair: pair[1])
            axes = {other.axis for other, _ in moved if other.body is balance.body}
            how = (
                "planar.turning"
                if turning
                else _SLIDING[balance.axis]
                if len(axes) == 1
                else "planar.sliding"
            )
            return forces.structure.members[balance.body.members[0]], say(how)
    return None
