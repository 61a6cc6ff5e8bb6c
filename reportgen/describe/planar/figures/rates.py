"""The velocities or the accelerations in numbers, and the instant centres that follow from them."""

import math
from collections.abc import Iterable, Mapping

from reportgen.describe.kit.roots import newton
from reportgen.describe.planar.analysis import Analysis
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.geometry.placement import components_of
from reportgen.describe.planar.kinematics.chains import Kinematics
from reportgen.describe.planar.kinematics.motions import MotionTerm
from reportgen.maths.numerics.floats import Values, value
from reportgen.maths.tree import ZERO, Expr, names
from reportgen.model.drawing import Point


def undetermined(analysis: Analysis) -> set[str]:
    """The rates that the problem leaves open, and all that follows from them."""
    meanings = analysis.forces.naming.meanings
    fixed = analysis.forces.naming.givens.union(*(step.unknowns for step in analysis.plan))
    found = {name for name in meanings.keys() - fixed if meanings[name].kind in ("velocity", "acceleration")}
    return analysis.resting_on(found)


def solved(subject: FigureSubject, known: Values) -> dict[str, float]:
    """The values of all unknowns, from the known ones. The solver gives only what the answers need."""
    values = {**subject.analysis.values, **subject.geometry.completed(known), **known}
    for step in subject.analysis.plan:
        if not known.keys() >= set(step.unknowns):
            root = newton(step, values)
            values = root[0] if root else values | dict.fromkeys(step.unknowns, math.nan)
    return values


class MotionValues:
    """The motions of the points and links in SI units, with vectors as complex numbers.

    What is not determined is left out.
    """

    def __init__(self, subject: FigureSubject, motion: Kinematics, values: Values) -> None:
        self.values, self.open = values, undetermined(subject.analysis)
        found = {point: self.vector(terms) for point, terms in motion.points.items()}
        self.points = {point: vector for point, vector in found.items() if vector is not None}
        rates = {name: self.number(motion.turning[name]) for name in motion.links}
        self.turning = {name: rate for name, rate in rates.items() if rate is not None}
        self.largest = max(map(abs, self.points.values()), default=0.0)

    def number(self, magnitude: Expr) -> float | None:
        """The expression's value, or None if it is not determined."""
        number = value(magnitude, self.values)
        return number if math.isfinite(number) and self.open.isdisjoint(names(magnitude)) else None

    def vector(self, terms: Iterable[MotionTerm]) -> complex | None:
        """The sum of the terms, or None if it is not determined."""
        total, scale = 0j, 0.0
        for part in terms:
            if (magnitude := self.number(part.magnitude)) is None:
                return None
            term = magnitude * complex(*components_of(part.vector, self.values))
            total, scale = total + term, max(scale, abs(term))
        return total if abs(total) > 1e-9 * scale else 0j


def instant_centres(
    motion: Kinematics, rates: MotionValues, turning: Mapping[str, float], places: Mapping[str, Point]
) -> dict[str, Point]:
    """The instant centres of the links that turn, but not about a point of their own that is fixed."""
    found = {}
    for name, rate in turning.items():
        if own := [point for point in moving_points(motion, name) if point in rates.points]:
            pole = complex(*places[own[0]]) + 1j * rates.points[own[0]] / rate
            found[name] = pole.real, pole.imag
    return found


def moving_points(motion: Kinematics, name: str) -> list[str]:
    """The points of a link that turns, if none of them is fixed."""
    link = motion.links[name]
    own = [point for point in link.points if link.is_bar or name in motion.structure.owners[point]]
    return own if motion.turning[name] != ZERO and all(motion.points.get(point) for point in own) else []
