"""The line of a `Beam` row, and all that acts on it, each at its x."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.beams.legs import (
    ALIKE,
    Brackets,
    Leg,
    legs_of,
    lies_along,
    pieces_of,
    places_of,
)
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.statics.actions import Action
from reportgen.describe.planar.statics.forces import Forces
from reportgen.describe.planar.statics.loads import DistributedLoad
from reportgen.faults import refuse
from reportgen.maths.poly import Poly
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
        return any(not a.direction or a.shift or a.point not in self.points for a in self.actions)


@dataclass(frozen=True)
class LoadedSpan:
    """A distributed load between two stations, in the beam's own direction."""

    start: int
    end: int
    first: Poly
    last: Poly
    load: DistributedLoad
    resultants: tuple[Action, ...]


@dataclass(frozen=True)
class Axis:
    row: typed.Beam
    legs: tuple[Leg, ...]
    members: tuple[str, ...]
    places: Mapping[str, Poly]  # the x of each point on it
    stations: tuple[Station, ...]
    spans: tuple[LoadedSpan, ...]
    carried: Mapping[str, str]  # the points beside it that something acts at, and where each is joined

    @property
    def length(self) -> Poly:
        return self.stations[-1].x


def axis_of(row: typed.Beam, forces: Forces) -> Axis:
    """The beam's axis, with its stations and its distributed loads.

    The order of the stations is that of the workbook's own values, and becomes a condition.
    """
    geometry = forces.geometry
    legs = legs_of(row, geometry)
    members, hinges = _members_and_hinges(legs, row, geometry)
    acting = [a for a in forces.actions if a.member in members and not _is_inner(a, members, hinges)]
    own = [point for member in members for point in forces.structure.members[member].points]
    places = places_of(legs, [*row.points, *own, *(action.point for action in acting)], row, geometry)
    if strays := [point for point in row.points if point not in places]:
        raise refuse("beam.out_of_order", row.where, point=strays[0])
    brackets = Brackets(row, legs, places, geometry)
    along = _loads_along(legs, members, brackets, forces)
    acting = [action for action in acting if not any(_replaces(action, load) for load in along)]
    joints = {action.point: brackets.joint(action.point, action.member) for action in acting}
    marked = _ends(legs, along) | hinges | set(joints.values())
    groups = _in_order({name: x for name, x in places.items() if name in marked}, row, geometry)
    stations = [
        _station(points, places[points[0]], legs, hinges, acting, joints, geometry) for points in groups
    ]
    spans = tuple(_span(load, stations, forces) for load in along)
    carried = {point: joint for point, joint in joints.items() if point != joint}
    return Axis(row, tuple(legs), members, places, tuple(stations), spans, carried)


def _members_and_hinges(
    legs: Sequence[Leg], row: typed.Beam, geometry: Geometry
) -> tuple[tuple[str, ...], set[str]]:
    """The bodies that the beam runs through, and the points at which it passes from one to the next."""
    pieces = [piece for leg in legs for piece in pieces_of(leg, row, geometry)]
    hinges = {point for (before, _), (member, point) in pairwise(pieces) if member != before}
    return tuple(dict.fromkeys(member for member, _ in pieces)), hinges


def _loads_along(
    legs: Sequence[Leg], members: Sequence[str], brackets: Brackets, forces: Forces
) -> list[DistributedLoad]:
    """The distributed loads that lie on the axis. Any other must lie on one bracket."""
    along = []
    for load in (load for load in forces.distributed_loads if load.member in members):
        if lies_along(load, legs, forces.geometry):
            along.append(load)
        elif len({brackets.joint(end, load.member) for end in (load.start, load.end)}) > 1:
            raise refuse("beam.load_beside", load.row.where, first=load.start, second=load.end)
    return along


def _ends(legs: Sequence[Leg], loads: Sequence[DistributedLoad]) -> set[str]:
    stretches: list[Leg | DistributedLoad] = [*legs, *loads]
    return {end for stretch in stretches for end in (stretch.start, stretch.end)}


def _station(
    points: tuple[str, ...],
    x: Poly,
    legs: Sequence[Leg],
    hinges: set[str],
    acting: Sequence[Action],
    joints: Mapping[str, str],
    geometry: Geometry,
) -> Station:
    """The station of these points. `joints` tells where on the axis each action's point is joined."""
    leg = next(leg for leg in reversed(legs) if _is_reached(leg.x, x, geometry))
    actions = tuple(action for action in acting if joints[action.point] in points)
    return Station(points[0], x, leg, points, actions, not hinges.isdisjoint(points))


def _is_inner(action: Action, members: Sequence[str], hinges: set[str]) -> bool:
    """Whether the action is that of a hinge between two of the beam's own bodies."""
    return action.kind == "pin" and action.point in hinges and action.source in members


def _replaces(action: Action, load: DistributedLoad) -> bool:
    """Whether the action is a resultant of this distributed load."""
    return action.kind == "resultant" and (action.row, action.point) == (load.row, load.start)


def _is_reached(start: Poly, x: Poly, geometry: Geometry) -> bool:
    """Whether x lies at or after the start."""
    return geometry.number(start) <= geometry.number(x) * (1 + ALIKE)


def _in_order(places: Mapping[str, Poly], row: typed.Beam, geometry: Geometry) -> list[tuple[str, ...]]:
    """The points in their order along the beam, grouped where they lie in one place.

    The order becomes a condition.
    """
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


def _span(load: DistributedLoad, stations: Sequence[Station], forces: Forces) -> LoadedSpan:
    """The distributed load, from its earlier station to its later one."""
    index = {point: at for at, station in enumerate(stations) for point in station.points}
    (start, first), (end, last) = sorted(
        [(index[load.start], load.first), (index[load.end], load.last)], key=lambda pair: pair[0]
    )
    return LoadedSpan(start, end, first, last, load, tuple(a for a in forces.actions if _replaces(a, load)))
