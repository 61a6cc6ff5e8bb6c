"""The straight lengths of a beam, the points on them, and where those beside them are joined."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.geometry.vector import Vector, unit_vector
from reportgen.describe.planar.statics.loads import DistributedLoad
from reportgen.faults import refuse
from reportgen.maths.poly import POLY_ZERO, Poly, angles_in

ALIKE = 1e-9  # as a share of the beam's length


@dataclass(frozen=True)
class Leg:
    """A straight length, from one corner to the next."""

    start: str
    end: str
    x: Poly  # of its start
    direction: Vector


def legs_of(row: typed.Beam, geometry: Geometry) -> list[Leg]:
    """The straight lengths that the row's points form."""
    if len(set(row.points)) != len(row.points) or len(row.points) < 2:
        raise refuse("beam.points", row.where)
    runs = [[row.points[0]]]
    for point in row.points[1:]:
        run = runs[-1]
        line = geometry.line(run[0], point)
        if all(geometry.is_parallel(geometry.line(run[0], other), line) for other in run):
            run.append(point)
        else:
            runs.append([run[-1], point])
    legs, x = [], POLY_ZERO
    for start, *_, end in runs:
        legs.append(Leg(start, end, x, unit_vector(geometry.angle(start, end, row.where))))
        x += _distance(legs[-1], end, row, geometry)
    return legs


def _share(leg: Leg, point: str, geometry: Geometry) -> float:
    """How far along the leg the point lies, or the foot of its perpendicular."""
    whole = geometry.line(leg.start, leg.end)
    return geometry.number(geometry.line(leg.start, point).dot(whole)) / geometry.number(whole.dot(whole))


def _is_on(leg: Leg, point: str, geometry: Geometry) -> bool:
    is_in_line = geometry.is_parallel(geometry.line(leg.start, point), geometry.line(leg.start, leg.end))
    return is_in_line and -ALIKE <= _share(leg, point, geometry) <= 1 + ALIKE


def lies_along(load: DistributedLoad, legs: Sequence[Leg], geometry: Geometry) -> bool:
    return any(_is_on(leg, load.start, geometry) and _is_on(leg, load.end, geometry) for leg in legs)


def _distance(leg: Leg, point: str, row: typed.Beam, geometry: Geometry) -> Poly:
    """The point's distance from the start of the leg."""
    along = geometry.line(leg.start, point).dot(leg.direction)
    return geometry.length(leg.start, point, row.where) if angles_in(along) else along


def pieces_of(leg: Leg, row: typed.Beam, geometry: Geometry) -> Iterator[tuple[str, str]]:
    """The bodies that the leg is made of, each with the point where it takes over."""
    structure, start = geometry.structure, leg.start
    while (reached := _share(leg, start, geometry)) < 1 - ALIKE:
        onward = [
            (share, member, point)
            for member in structure.owners[start]
            for point in structure.members[member].points
            if _is_on(leg, point, geometry) and (share := _share(leg, point, geometry)) > reached + ALIKE
        ]
        if not onward:
            raise refuse("beam.no_body", row.where, first=start, second=leg.end)
        _, member, end = max(onward)
        yield member, start
        start = end


def places_of(
    legs: Sequence[Leg], points: Sequence[str], row: typed.Beam, geometry: Geometry
) -> dict[str, Poly]:
    """The x of each of the points that lies on the axis."""
    places = {}
    for point in dict.fromkeys(points):
        if leg := next((leg for leg in legs if _is_on(leg, point, geometry)), None):
            places[point] = leg.x + _distance(leg, point, row, geometry)
    return places


@dataclass(frozen=True)
class Brackets:
    """Finds where a point beside the axis is joined to it.

    The rows do not say where a point beside the axis is joined to it, so its position must.
    """

    row: typed.Beam
    legs: Sequence[Leg]
    places: Mapping[str, Poly]
    geometry: Geometry

    def joint(self, point: str, member: str) -> str:
        """The point of the axis that carries this point of the member."""
        if point in self.places:
            return point
        origin = self._origin(point)
        is_mere_datum = origin == self.row.points[0] and any(map(self._origin, self.places))
        if origin and not is_mere_datum:
            return origin
        listed = self.geometry.structure.members[member].points
        runs = (list(run) for _, run in groupby(listed, self.places.__contains__))
        feet = {self._foot(other) for other in next((run for run in runs if point in run), [point])}
        if len(feet) > 1 or not (foot := feet.pop()):
            where = next(row.where for row in self.geometry.structure.all(typed.Point) if row.name == point)
            raise refuse("beam.joined_where", where.at(5), point=point)
        return foot

    def _origin(self, point: str) -> str | None:
        """The point of the axis that it is measured from, directly or through others."""
        origins = {row.name: row.origin for row in self.geometry.structure.all(typed.Point)}
        origin = origins[point]
        while origin and origin not in self.places:
            origin = origins[origin]
        return origin

    def _foot(self, point: str) -> str | None:
        """The nearest point of the axis that it stands square to, or else the end that it lies beyond."""
        geometry = self.geometry
        square = [
            (abs(geometry.number(geometry.line(name, point).cross(leg.direction))), name)
            for leg in self.legs
            for name in self.places
            if _is_on(leg, name, geometry) and geometry.is_zero(geometry.line(name, point).dot(leg.direction))
        ]
        if square:
            return min(square)[1]
        for leg, end, sign in ((self.legs[0], self.legs[0].start, -1), (self.legs[-1], self.legs[-1].end, 1)):
            beyond = geometry.line(end, point).dot(leg.direction) * sign
            if geometry.number(beyond) > 0:
                geometry.sign(beyond, self.row.where)
                return end
        return None
