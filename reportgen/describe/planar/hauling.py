"""How a rope ties motions together: between two places where it is held, it keeps its length."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from reportgen.describe.planar.geometry import Geometry
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.motions import Motion, projected
from reportgen.describe.planar.ropes import End, Stretch
from reportgen.describe.planar.statements import Role, Section, Statement
from reportgen.describe.planar.structure import shown, wheel_name
from reportgen.describe.planar.sums import Term, both_sides, written
from reportgen.faults import say
from reportgen.maths.algebra import add, product
from reportgen.maths.tree import TWO, ZERO, Expr, Pow


@dataclass(frozen=True)
class Hauling:
    geometry: Geometry
    points: Mapping[str, Motion]
    turning: Mapping[str, Expr]
    velocities: Mapping[str, Motion] | None  # if the others are accelerations, and not from rest

    def statements(
        self, stretches: list[Stretch], idle: Sequence[str], section: Section
    ) -> Iterator[Statement]:
        """From grip to grip, and also past the `idle` pulleys, whose turning need not be known."""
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

    def _run(self, run: list[Stretch], section: Section, role: Role) -> Iterator[Statement]:
        onward = [term for part in run for term in self._along(part, part.end)]
        onward += [(size, -share) for part in run[1:] for size, share in self._along(part, part.start)]
        left = written(self._along(run[0], run[0].start), self.geometry)
        left, right = both_sides(left, add([written(onward, self.geometry), *map(self._swing, run)]))
        if left != right:
            label = say("planar.rope_between", start=_name(run[0].start), end=_name(run[-1].end))
            yield Statement(run[0].rope.where, section, left, right, label, role)

    def _grips(self, stretch: Stretch, end: End) -> bool:
        rope = stretch.rope
        is_tied = (stretch.number, end) in ((1, stretch.start), (len(rope.stops) - 1, stretch.end))
        return not self.geometry.structure.slip(rope, end.stop) if end.stop.sense else is_tied

    def _along(self, stretch: Stretch, end: End) -> list[Term]:
        """The rope's own motion at this end, along its path."""
        terms = [(part.size, part.vector.dot(stretch.way)) for part in _of_centre(end, self.points)]
        return [*terms, (self.turning[end.member], end.radius)] if self._grips(stretch, end) else terms

    def _swing(self, stretch: Stretch) -> Expr:
        """The normal term of a length of rope that is turning."""
        if self.velocities is None:
            return ZERO
        start, end = (_of_centre(end, self.velocities) for end in (stretch.start, stretch.end))
        relative = (*end, *(replace(part, vector=part.vector * -1) for part in start))
        if (across := projected(relative, stretch.way.turned, self.geometry)) == ZERO:
            return ZERO
        ends = (stretch.start.point, stretch.end.point)
        is_parallel = stretch.start.radius == stretch.end.radius
        length = (
            self.geometry.length(*ends, stretch.rope.where)
            if is_parallel
            else self.geometry.line(*ends).dot(stretch.way)
        )
        return product([Pow(across, TWO)], [length.expr])


def _runs(stretches: list[Stretch], starts: list[int]) -> list[list[Stretch]]:
    """A belt's last run goes on past its first wheel."""
    if not starts or (starts[0] and not stretches[0].rope.is_belt):
        return []
    ends = [*starts[1:], starts[0] + len(stretches)]
    return [(stretches + stretches)[start:end] for start, end in zip(starts, ends, strict=True)]


def _of_centre(end: End, points: Mapping[str, Motion]) -> Motion:
    return () if end.member == FRAME else points[end.point]


def _name(end: End) -> object:
    return say("planar.the_wheel", name=wheel_name(end.stop.name)) if end.stop.sense else shown(end.point)
