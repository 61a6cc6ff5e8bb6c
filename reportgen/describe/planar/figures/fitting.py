"""Chooses the scale of a figure."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures.subject import Subject
from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.numeric import Values, value
from reportgen.describe.planar.placement import spot
from reportgen.drawing.geometry import bounds
from reportgen.model.drawing import Point

_LEAST_GAP, _LEAST_RADIUS, _LEAST_CRANK, _BETWEEN_BLOCKS = 7.5, 5.5, 18.0, 11.0
_LONGEST_BAR = 44.0


class Size(NamedTuple):
    """The room for the points alone, in millimetres: as a rule, and where they would crowd."""

    usual: Point
    largest: Point
    radius: float = 15.0  # of a wheel, as a rule


def fitted(
    subject: Subject,
    values: Values,
    points: Iterable[str],
    members: Collection[str],
    size: Size,
    more: Collection[Point] = (),
) -> View:
    """At a modest scale, unless parts would then be too small to tell apart. `more` places are in metres."""
    structure = subject.structure
    places = {name: spot(structure.points[name], values) for name in points}
    wheels = [wheel for name in members for wheel in subject.wheels_of(name)]
    circles = [(places[wheel.centre], abs(value(wheel.radius, values))) for wheel in wheels]
    balls = {name: radius for name in members if (radius := subject.ball_radius(name, values))}
    circles += [(places[structure.members[name].points[0]], radius) for name, radius in balls.items()]
    corners = [(x + side * r, y + side * r) for (x, y), r in circles for side in (1, -1)]
    corners += [spot(end, values) for name in members if (end := subject.far_end(name))]
    gaps = (
        list(_gaps(subject, values, places))
        if subject.stretches and len(members) > len(structure.members)
        else []
    )
    left, bottom, right, top = bounds([*places.values(), *corners, *more])
    width, height = right - left, top - bottom - sum(high - low for low, high in gaps)
    if (span := max(width, height)) <= 1e-9 * (top - bottom):
        return View(subject, values, 40 / (top - bottom or 1))

    def fitting(room: Point) -> float:
        return 1 / max(width / room[0], height / max(room[1] - 12 * len(gaps), room[1] / 2))

    distances = [
        far for pair in combinations([*places.values(), *more], 2) if (far := math.dist(*pair)) > span / 60
    ]
    if stacked := [far for far in _stacked(subject, places) if far]:
        return View(subject, values, min(_BETWEEN_BLOCKS / min(stacked), fitting(size.largest)), gaps)
    radii = [radius for _, radius in circles if radius]
    bars = [
        math.dist(places[bar.start], places[bar.end])
        for bar in structure.all(typed.Bar)
        if {bar.start, bar.end} <= places.keys()
    ]
    bars += [3.2 * far for far in _hooks(subject, places)]
    modest = min(
        [
            fitting(size.usual),
            *(size.radius / radius for radius in radii),
            *(_LONGEST_BAR / far for far in bars if far),
        ]
    )
    wishes = [*(_LEAST_GAP / far for far in distances), *(_LEAST_RADIUS / radius for radius in radii)]
    if subject.is_mechanism and len(members) > 1:
        wishes += [min(_LEAST_CRANK / far, 1.25 * modest) for far in _links(subject, places)]
    scale = min(max([modest, *wishes]), fitting(size.largest), modest * (1.5 if wheels and not gaps else 3))
    return View(subject, values, scale, gaps)


def _stacked(subject: Subject, places: Mapping[str, Point]) -> Iterator[float]:
    """The distances between blocks that slide on each other. These have no size but the drawing's."""
    members = subject.structure.members
    for row in subject.supports:
        pair = [members.get(name) for name in (subject.structure.held(row), row.on)]
        centres = [
            member.centre
            for member in pair
            if member and member.kind == "particle" and member.centre in places
        ]
        if len(centres) == 2:
            yield math.dist(places[centres[0]], places[centres[1]])


def _hooks(subject: Subject, places: Mapping[str, Point]) -> Iterator[float]:
    """The lengths by which weights hang, where nothing else is in the figure."""
    for name in subject.forces.hanging:
        points = subject.structure.members[name].points
        if len(points) == 2 and places.keys() == set(points) and places[points[0]][0] == places[points[1]][0]:
            yield math.dist(*places.values())


def _links(subject: Subject, places: Mapping[str, Point]) -> Iterator[float]:
    for name, member in subject.structure.members.items():
        if len(member.points) == 2 and not subject.wheels_of(name) and places.keys() >= set(member.points):
            yield math.dist(*(places[point] for point in member.points)) or math.inf


def _gaps(subject: Subject, values: Values, places: Mapping[str, Point]) -> Iterator[tuple[float, float]]:
    """The ranges of height that nothing but vertical ropes runs through."""
    structure = subject.structure
    groups = [(point,) for point in places] + [member.points for member in structure.members.values()]
    groups += [(bar.start, bar.end) for bar in structure.all(typed.Bar)]
    groups += [
        (part.start.point, part.end.point)
        for part in subject.stretches
        if abs(spot(part.way, values)[0]) > 1e-9
    ]
    groups += [
        (row.point, structure.members[row.on].centre)
        for row in subject.supports
        if row.on in structure.members
    ]
    heights = [[places[point][1] for point in group] for group in groups]
    for wheel in structure.wheels.values():
        heights.append([places[wheel.centre][1] + side * value(wheel.radius, values) for side in (1, -1)])
    (_, reached), *others = sorted((min(group), max(group)) for group in heights)
    for low, high in others:
        if low > reached:
            yield reached, low
        reached = max(reached, high)
