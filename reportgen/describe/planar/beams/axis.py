"""The line of a `Beam` row, and all that acts on it, each at its x."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.actions import Action
from reportgen.describe.planar.beams.legs import (
    ALIKE,
    Brackets,
    Leg,
    legs_of,
    lies_along,
    pieces_of,
    places_of,
)
from reportgen.describe.planar.forces import Forces
from reportgen.describe.planar.geometry import Geometry
from reportgen.describe.planar.loads import Spread
from reportgen.describe.planar.polynomial import Poly
from reportgen.faults import refuse
from reportgen.maths.tree import Relation


@dataclass(frozen=True)
class Station:
    """A place where one field ends and the next begins."""

    name: str
    x: Poly
    leg: Leg  # that goes on from it; at the end, the last one
    points: tuple[str, ...]  # all that lie here
    actions: tuple[Action, ...]  # with those on brackets, and without the resultants of loads on the axis
    is_hinge: bool

    @property
    def has_couple(self) -> bool:
        """Whether the bending moment may jump here."""
        return any(not a.way or a.shift or a.point not in self.points for a in self.actions)


@dataclass(frozen=True)
class Span:
    """A distributed load between two stations, in the beam's own direction."""

    start: int
    end: int
    first: Poly
    last: Poly
    spread: Spread
    resultants: tuple[Action, ...]


@dataclass(frozen=True)
class Axis:
    row: typed.Beam
    legs: tuple[Leg, ...]
    members: tuple[str, ...]
    places: Mapping[str, Poly]  # the x of each point on it
    stations: tuple[Station, ...]
    spans: tuple[Span, ...]
    carried: Mapping[str, str]  # the points beside it that something acts at, and where each is joined

    @property
    def length(self) -> Poly:
        return self.stations[-1].x


def axis_of(row: typed.Beam, forces: Forces) -> Axis:
    """The order of the stations is that of the workbook's own values, and becomes a condition."""
    geometry = forces.geometry
    legs = legs_of(row, geometry)
    pieces = [piece for leg in legs for piece in pieces_of(leg, row, geometry)]
    members = tuple(dict.fromkeys(member for member, _ in pieces))
    hinges = {point for (before, _), (member, point) in pairwise(pieces) if member != before}
    acting = [a for a in forces.actions if a.member in members and not _is_inner(a, members, hinges)]
    own = [point for member in members for point in forces.structure.members[member].points]
    places = places_of(legs, [*row.points, *own, *(action.point for action in acting)], row, geometry)
    if strays := [point for point in row.points if point not in places]:
        raise refuse("beam.out_of_order", row.where, point=strays[0])
    spreads = [spread for spread in forces.spreads if spread.member in members]
    along = [spread for spread in spreads if lies_along(spread, legs, geometry)]
    brackets = Brackets(row, legs, places, geometry)
    for spread in (spread for spread in spreads if spread not in along):
        if len({brackets.joint(end, spread.member) for end in (spread.start, spread.end)}) > 1:
            raise refuse("beam.load_beside", spread.row.where, first=spread.start, second=spread.end)
    acting = [action for action in acting if not any(_replaces(action, spread) for spread in along)]
    joints = {action.point: brackets.joint(action.point, action.member) for action in acting}
    ends = [end for spread in along for end in (spread.start, spread.end)]
    marked = {*joints.values(), *hinges, *ends, *(end for leg in legs for end in (leg.start, leg.end))}
    stations = [
        Station(
            points[0],
            places[points[0]],
            next(leg for leg in reversed(legs) if _is_reached(leg.x, places[points[0]], geometry)),
            points,
            tuple(action for action in acting if joints[action.point] in points),
            not hinges.isdisjoint(points),
        )
        for points in _in_order({name: x for name, x in places.items() if name in marked}, row, geometry)
    ]
    spans = tuple(_span(spread, stations, forces) for spread in along)
    carried = {point: joint for point, joint in joints.items() if point != joint}
    return Axis(row, tuple(legs), members, places, tuple(stations), spans, carried)


def _is_inner(action: Action, members: Sequence[str], hinges: set[str]) -> bool:
    return action.kind == "pin" and action.point in hinges and action.source in members


def _replaces(action: Action, spread: Spread) -> bool:
    return action.kind == "resultant" and (action.row, action.point) == (spread.row, spread.start)


def _is_reached(start: Poly, x: Poly, geometry: Geometry) -> bool:
    return geometry.number(start) <= geometry.number(x) * (1 + ALIKE)


def _in_order(places: Mapping[str, Poly], row: typed.Beam, geometry: Geometry) -> list[tuple[str, ...]]:
    """Points in one place are one station."""
    ordered = sorted(places, key=lambda point: geometry.number(places[point]))
    length = geometry.number(places[ordered[-1]])
    groups = [[ordered[0]]]
    for before, point in pairwise(ordered):
        gap = places[point] - places[before]
        is_apart = geometry.number(gap) > ALIKE * length
        if gap.symbols and not geometry.is_zero(gap):
            sides = (places[before].expr, places[point].expr)
            geometry.assume(Relation(sides, ("<" if is_apart else "=",)), row.where)
        if is_apart:
            groups.append([])
        groups[-1].append(point)
    return [tuple(group) for group in groups]


def _span(spread: Spread, stations: Sequence[Station], forces: Forces) -> Span:
    index = {point: at for at, station in enumerate(stations) for point in station.points}
    (start, first), (end, last) = sorted(
        [(index[spread.start], spread.first), (index[spread.end], spread.last)], key=lambda pair: pair[0]
    )
    return Span(start, end, first, last, spread, tuple(a for a in forces.actions if _replaces(a, spread)))
