"""The velocities or the accelerations in numbers, and the instant centres that follow from them."""

import math
from collections.abc import Iterable, Mapping

from reportgen.describe.planar.figures.subject import Subject
from reportgen.describe.planar.kinematics import Kinematics
from reportgen.describe.planar.motions import Part
from reportgen.describe.planar.numeric import Values, value
from reportgen.describe.planar.placement import spot
from reportgen.describe.planar.roots import newton
from reportgen.describe.planar.study import Study
from reportgen.maths.tree import ZERO, Expr, names
from reportgen.model.drawing import Point


def undetermined(study: Study) -> set[str]:
    """The rates that the problem leaves open, and all that follows from them."""
    meanings = study.forces.naming.meanings
    fixed = study.forces.naming.givens.union(*(move.unknowns for move in study.moves))
    found = {name for name in meanings.keys() - fixed if meanings[name].kind in ("velocity", "acceleration")}
    return study.resting_on(found)


def solved(subject: Subject, known: Values) -> dict[str, float]:
    """The solver gives only what the answers need."""
    values = {**subject.study.values, **subject.geometry.completed(known), **known}
    for move in subject.study.moves:
        if not known.keys() >= set(move.unknowns):
            root = newton(move, values)
            values = root[0] if root else values | dict.fromkeys(move.unknowns, math.nan)
    return values


class Rates:
    """Vectors are complex numbers here, in SI units. What is not determined is left out."""

    def __init__(self, subject: Subject, motion: Kinematics, values: Values) -> None:
        self.values, self.open = values, undetermined(subject.study)
        found = {point: self.vector(terms) for point, terms in motion.points.items()}
        self.points = {point: vector for point, vector in found.items() if vector is not None}
        rates = {name: self.number(motion.turning[name]) for name in motion.links}
        self.turning = {name: rate for name, rate in rates.items() if rate is not None}
        self.largest = max(map(abs, self.points.values()), default=0.0)

    def number(self, size: Expr) -> float | None:
        number = value(size, self.values)
        return number if math.isfinite(number) and self.open.isdisjoint(names(size)) else None

    def vector(self, terms: Iterable[Part]) -> complex | None:
        total, scale = 0j, 0.0
        for part in terms:
            if (size := self.number(part.size)) is None:
                return None
            term = size * complex(*spot(part.vector, self.values))
            total, scale = total + term, max(scale, abs(term))
        return total if abs(total) > 1e-9 * scale else 0j


def poles_of(
    motion: Kinematics, rates: Rates, turning: Mapping[str, float], places: Mapping[str, Point]
) -> dict[str, Point]:
    """The instant centres of the links that turn, but not about a point of their own that is fixed."""
    found = {}
    for name, rate in turning.items():
        if own := [point for point in floating(motion, name) if point in rates.points]:
            pole = complex(*places[own[0]]) + 1j * rates.points[own[0]] / rate
            found[name] = pole.real, pole.imag
    return found


def floating(motion: Kinematics, name: str) -> list[str]:
    """The points of a link that turns, if none of them is fixed."""
    link = motion.links[name]
    own = [point for point in link.points if link.is_bar or name in motion.structure.owners[point]]
    return own if motion.turning[name] != ZERO and all(motion.points.get(point) for point in own) else []
