"""What all the figures of a problem share, whatever values a student has."""

import math
import random
from collections.abc import Collection
from functools import cached_property

from reportgen.describe.kit.roots import newton
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.analysis import Analysis
from reportgen.describe.planar.geometry.placement import components_of
from reportgen.describe.planar.geometry.ropes import Stretch
from reportgen.describe.planar.geometry.vector import Vector, unit_vector
from reportgen.drawing.canvas import BLUE, GREEN, ORANGE, PURPLE, TEAL
from reportgen.maths.numerics.floats import Values, value
from reportgen.maths.poly import Poly, angles_in
from reportgen.maths.printers.layout import Layout
from reportgen.maths.tree import Call

_COLOURS = (BLUE, ORANGE, GREEN, PURPLE, TEAL)  # red is for the forces
_DISTORTIONS = (0.2, 0.1, 0.04)


class FigureSubject:
    """The analysed structure, with what its figures must know of the problem."""

    def __init__(self, analysis: Analysis, layout: Layout, written: Collection[str]) -> None:
        """`written` has the symbols of the page's equations."""
        self.analysis, self.layout, self.written = analysis, layout, written
        self.forces, self.geometry, self.structure = (
            analysis.forces,
            analysis.geometry,
            analysis.forces.structure,
        )
        self.givens = {row.symbol for row in analysis.problem.givens}
        self.asked = {row.symbol for row in analysis.problem.finds}
        bodies = [name for name, member in self.structure.members.items() if member.kind != "joint"]
        self.colours = {name: _COLOURS[at % len(_COLOURS)] for at, name in enumerate(bodies)}
        self._slants: dict[Vector, tuple[Poly, Poly | None] | None] = {}

    @cached_property
    def stated(self) -> set[str]:
        """The symbols that a dimension may have: all but the coordinates that `Distance` rows decide."""
        steps = self.geometry.placement.steps
        closing = [
            step for step in steps if any(isinstance(row.subject, typed.Distance) for row in step.statements)
        ]
        decided = {name for step in closing for name in step.unknowns} - self.asked
        return self.forces.naming.in_cells - decided

    @property
    def is_mechanism(self) -> bool:
        return bool(self.analysis.velocities or self.analysis.accelerations or self.analysis.freedom.left)

    @property
    def hides_shape(self) -> bool:
        """Whether a figure in proportion would give an answer away."""
        shaping = self.analysis.trials.lengths | self.analysis.trials.angles
        return bool(shaping.intersection(self.geometry.placement.loose) or self._asked_shape)

    @property
    def _asked_shape(self) -> set[str]:
        """The answers that are lengths or angles of the figure."""
        return self.asked.intersection(
            name for step in self.geometry.placement.steps for name in step.unknowns
        )

    def statement_values(self, known: Values) -> dict[str, float]:
        """The values for the statement's figure. No answer can be measured from it."""
        placement = self.geometry.placement
        values = {name: number for name, number in known.items() if name in self.givens}
        if self._asked_shape:
            return self._distorted(values)
        lengths = self.analysis.trials.lengths
        ratios = [
            values[name] / placement.trial[name] for name in lengths & values.keys() if placement.trial[name]
        ]
        for name in lengths.intersection(placement.loose):
            values[name] = placement.trial[name] * min((ratio for ratio in ratios if ratio > 0), default=1.0)
        return self.geometry.completed(values)

    def _distorted(self, values: Values) -> dict[str, float]:
        """The values for other givens than anyone has, at which the structure still fits together."""
        placement = self.geometry.placement
        used = {name for step in placement.steps for row in step.statements for name in row.symbols}
        for size in _DISTORTIONS:
            others = {
                name: placement.trial[name] * (1 + size * (-1) ** at * random.Random(name).uniform(0.5, 1))
                for at, name in enumerate(sorted(used & self.givens))
            }
            found = self.geometry.completed({**values, **others})
            if all(newton(step, found) for step in placement.steps):
                return found
        return self.geometry.completed({})

    def slant(self, line: Vector) -> tuple[Poly, Poly | None] | None:
        """The typed angle of a line that has one, and its signed length if that is free of angles."""
        if line not in self._slants:
            self._slants[line] = self._slant(line)
        return self._slants[line]

    def _slant(self, line: Vector) -> tuple[Poly, Poly | None] | None:
        """The angle of a sloping line in the user's symbols, and its length if that is plain."""
        if not (line.x and line.y and (has_angles(line.x) or has_angles(line.y))):
            return None
        for angle in self.geometry.usual_angles(line):
            direction = unit_vector(angle)
            if angles_in(direction.x) and self.geometry.is_zero(direction.cross(line)):
                along = line.dot(direction)
                return angle, None if has_angles(along) else along
        return None

    def plain_length(self, line: Vector, values: Values) -> Poly | None:
        """The length of a line along an axis or at a typed angle. None for any other."""
        slant = self.slant(line)
        along = slant[1] if slant else None if line.x and line.y else line.x or line.y
        return along * math.floor(math.copysign(1, value(along.expr, values))) if along else None

    def far_end(self, name: str) -> Vector | None:
        """The other end of a heavy rod whose rows name only one end and its mass centre."""
        member = self.structure.members.get(name)
        if not (member and member.mass and member.inertia) or member.points[1:] != (member.centre,):
            return None
        is_used = any(a.point == member.centre and a.kind != "weight" for a in self.forces.actions)
        start, centre = (self.structure.points[point] for point in member.points)
        return None if is_used or self.wheels_of(name) else centre * 2 - start

    def ball_radius(self, name: str, values: Values) -> float:
        """The radius of a body that is a ball, and else 0.

        It is one if all its other points touch surfaces square to the line from its first.
        """
        member = self.structure.members.get(name)
        radii = []
        for point in member.points[1:] if member and not self.wheels_of(name) else ():
            assert member
            x, y = components_of(self.geometry.line(member.points[0], point), values)
            directions = [
                row.surface.angle for row in self.supports_at(point) if row.surface and row.surface.angle
            ]
            if not directions or abs(math.cos(value(directions[0], values) - math.atan2(y, x))) > 0.02:
                return 0.0
            radii.append(math.hypot(x, y))
        return radii[0] if len(radii) > 1 and max(radii) < 1.02 * min(radii) else 0.0

    def wheels_of(self, member: str) -> list[typed.Wheel]:
        return [wheel for wheel in self.structure.wheels.values() if wheel.body == member]

    def supports_at(self, point: str) -> list[typed.Support]:
        return [row for row in self.supports if row.point == point]

    @cached_property
    def stretches(self) -> list[Stretch]:
        return [stretch for stretches in self.forces.stretches.values() for stretch in stretches]

    @cached_property
    def has_beam_or_distributed_load(self) -> bool:
        """Whether the description has a `Beam` or a `Load` row."""
        return any(isinstance(row, typed.Beam | typed.Load) for row in self.structure.rows)

    @cached_property
    def supports(self) -> list[typed.Support]:
        return self.structure.all(typed.Support)


def has_angles(part: Poly) -> bool:
    """Whether the polynomial has a trigonometric function in it."""
    return any(
        isinstance(factor, Call) and factor.name in ("sin", "cos", "tan", "cot") for factor in part.factors
    )
