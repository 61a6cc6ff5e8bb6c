"""How a rope ties motions together: between two places where it is held, it keeps its length."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.describe.kit.statements import Role, Statement, StatementGroup
from reportgen.describe.planar.description.structure import point_name, wheel_name
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.geometry.ropes import End, Stretch
from reportgen.describe.planar.geometry.sums import WeightedTerm, linear_combination, with_positive_terms
from reportgen.describe.planar.kinematics.motions import Motion, projected
from reportgen.describe.planar.mechanism import FRAME
from reportgen.faults import say
from reportgen.maths.algebra import add, product
from reportgen.maths.tree import TWO, ZERO, Expr, Pow


@dataclass(frozen=True)
class RopeConstraints:
    """Writes that a rope keeps its length, in velocities or in accelerations."""

    geometry: Geometry
    points: Mapping[str, Motion]
    turning: Mapping[str, Expr]
    velocities: Mapping[str, Motion] | None  # if the others are accelerations, and not from rest

    def statements(
        self, stretches: list[Stretch], idle: Sequence[str], section: StatementGroup
    ) -> Iterator[Statement]:
        """The statements from grip to grip, and past the `idle` pulleys, whose turning is not needed."""
        grips = [at for at, part in enumerate(stretches) if self._grips(part, part.start)]
        driving = [
            at for at in grips if not stretches[at].start.stop.sense or stretches[at].start.member not in idle
        ]
        short = _runs(stretches, grips)
        for run in short:
            yield from self._run(run, section, "basic")
        for run in _runs(stretches, driving):
            if run not in short:
                yield from self._run(run, section, "alternative")

    def _run(self, run: list[Stretch], section: StatementGroup, role: Role) -> Iterator[Statement]:
        """The statement for consecutive lengths of rope between two grips."""
        onward = [term for part in run for term in self._along(part, part.end)]
        onward += [
            (magnitude, -share) for part in run[1:] for magnitude, share in self._along(part, part.start)
        ]
        left = linear_combination(self._along(run[0], run[0].start), self.geometry)
        left, right = with_positive_terms(
            left, add([linear_combination(onward, self.geometry), *map(self._normal_term, run)])
        )
        if left != right:
            label = say("planar.rope_between", start=_name(run[0].start), end=_name(run[-1].end))
            yield Statement(run[0].rope.where, section, left, right, label, role)

    def _grips(self, stretch: Stretch, end: End) -> bool:
        """Whether the rope moves with what it meets at this end: it is tied there, or does not slip."""
        rope = stretch.rope
        is_tied = (stretch.number, end) in ((1, stretch.start), (len(rope.stops) - 1, stretch.end))
        return not self.geometry.structure.slip(rope, end.stop) if end.stop.sense else is_tied

    def _along(self, stretch: Stretch, end: End) -> list[WeightedTerm]:
        """The terms of the rope's own motion at this end, along its path."""
        terms = [
            (part.magnitude, part.vector.dot(stretch.direction)) for part in _of_centre(end, self.points)
        ]
        return [*terms, (self.turning[end.member], end.radius)] if self._grips(stretch, end) else terms

    def _normal_term(self, stretch: Stretch) -> Expr:
        """The normal term of a length of rope that is turning."""
        if self.velocities is None:
            return ZERO
        start, end = (_of_centre(end, self.velocities) for end in (stretch.start, stretch.end))
        relative = (*end, *(replace(part, vector=part.vector * -1) for part in start))
        if (across := projected(relative, stretch.direction.turned, self.geometry)) == ZERO:
            return ZERO
        ends = (stretch.start.point, stretch.end.point)
        is_parallel = stretch.start.radius == stretch.end.radius
        length = (
            self.geometry.length(*ends, stretch.rope.where)
            if is_parallel
            else self.geometry.line(*ends).dot(stretch.direction)
        )
        return product([Pow(across, TWO)], [length.expr])


def _runs(stretches: list[Stretch], starts: list[int]) -> list[list[Stretch]]:
    """The lengths of rope from each of the starts to the next.

    A belt's last run goes on past its first wheel.
    """
    if not starts or (starts[0] and not stretches[0].rope.is_belt):
        return []
    ends = [*starts[1:], starts[0] + len(stretches)]
    return [(stretches + stretches)[start:end] for start, end in zip(starts, ends, strict=True)]


def _of_centre(end: End, points: Mapping[str, Motion]) -> Motion:
    """The motion of the point or of the wheel's centre at this end."""
    return () if end.member == FRAME else points[end.point]


def _name(end: End) -> object:
    """How a sentence names this end."""
    return (
        say("planar.the_wheel", name=wheel_name(end.stop.name)) if end.stop.sense else point_name(end.point)
    )
