"""Chooses the scale of a figure."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping
from itertools import combinations
from typing import NamedTuple

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.geometry.placement import components_of
from reportgen.drawing.geometry import bounds
from reportgen.maths.numerics.floats import Values, value
from reportgen.model.drawing import Point

_LEAST_GAP, _LEAST_RADIUS, _LEAST_CRANK, _BETWEEN_BLOCKS = 7.5, 5.5, 18.0, 11.0
_LONGEST_BAR, _LONGEST_HOOK = 44.0, 13.75
_SHORTENED_ROPE = 12.0  # what is kept free for each range of height that is drawn shorter


class Size(NamedTuple):
    """The room for the points alone, in millimetres: as a rule, and where they would crowd."""

    usual: Point
    largest: Point
    radius: float = 15.0  # of a wheel, as a rule


def fitted(
    subject: FigureSubject,
    values: Values,
    points: Iterable[str],
    members: Collection[str],
    size: Size,
    more: Collection[Point] = (),
) -> View:
    """An empty view at a modest scale, or at a larger one if parts would be too small to tell apart.

    It has room for the points, the members, and `more` places, which are in metres.
    """
    places = {name: components_of(subject.structure.points[name], values) for name in points}
    circles = _circles(subject, values, places, members)
    is_whole = len(members) > len(subject.structure.members)
    gaps = list(_gaps(subject, values, places)) if subject.stretches and is_whole else []
    left, bottom, right, top = bounds(
        [*places.values(), *_extremities(subject, values, circles, members), *more]
    )
    width, height = right - left, top - bottom - sum(high - low for low, high in gaps)
    if (span := max(width, height)) <= 1e-9 * (top - bottom):
        return View(subject, values, 40 / (top - bottom or 1))
    usual, largest = (
        1 / max(width / room[0], height / max(room[1] - _SHORTENED_ROPE * len(gaps), room[1] / 2))
        for room in (size.usual, size.largest)
    )
    if stacked := [far for far in _stacked(subject, places) if far]:
        return View(subject, values, min(_BETWEEN_BLOCKS / min(stacked), largest), gaps)
    radii = [radius for _, radius in circles if radius]
    modest = min([usual, *_upper_limits(subject, places, radii, size)])
    wishes = _lower_limits([*places.values(), *more], radii, span)
    if subject.is_mechanism and len(members) > 1:
        wishes += [min(_LEAST_CRANK / far, 1.25 * modest) for far in _links(subject, places)]
    most_enlarged = 1.5 if any(map(subject.wheels_of, members)) and not gaps else 3
    return View(subject, values, min(max([modest, *wishes]), largest, modest * most_enlarged), gaps)


def _circles(
    subject: FigureSubject, values: Values, places: Mapping[str, Point], members: Collection[str]
) -> list[tuple[Point, float]]:
    """The centre and the radius of each wheel and each ball, in metres."""
    wheels = [wheel for name in members for wheel in subject.wheels_of(name)]
    balls = {name: radius for name in members if (radius := subject.ball_radius(name, values))}
    return [
        *((places[wheel.centre], abs(value(wheel.radius, values))) for wheel in wheels),
        *((places[subject.structure.members[name].points[0]], radius) for name, radius in balls.items()),
    ]


def _extremities(
    subject: FigureSubject, values: Values, circles: Iterable[tuple[Point, float]], members: Collection[str]
) -> list[Point]:
    """The places that the figure reaches beyond its points: round the circles, and at the ends of rods."""
    corners = [(x + side * radius, y + side * radius) for (x, y), radius in circles for side in (1, -1)]
    return corners + [components_of(end, values) for name in members if (end := subject.far_end(name))]


def _upper_limits(
    subject: FigureSubject, places: Mapping[str, Point], radii: Iterable[float], size: Size
) -> list[float]:
    """The scales above which a wheel, a bar or a hook would look too large."""
    bars = [bar for bar in subject.structure.all(typed.Bar) if {bar.start, bar.end} <= places.keys()]
    lengths = (math.dist(places[bar.start], places[bar.end]) for bar in bars)
    return [
        *(size.radius / radius for radius in radii),
        *(_LONGEST_BAR / length for length in lengths if length),
        *(_LONGEST_HOOK / length for length in _hooks(subject, places) if length),
    ]


def _lower_limits(places: Iterable[Point], radii: Iterable[float], span: float) -> list[float]:
    """The scales below which two points would run together, or a wheel would be too small."""
    distances = [far for pair in combinations(places, 2) if (far := math.dist(*pair)) > span / 60]
    return [*(_LEAST_GAP / far for far in distances), *(_LEAST_RADIUS / radius for radius in radii)]


def _stacked(subject: FigureSubject, places: Mapping[str, Point]) -> Iterator[float]:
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


def _hooks(subject: FigureSubject, places: Mapping[str, Point]) -> Iterator[float]:
    """The lengths by which weights hang, where nothing else is in the figure."""
    for name in subject.forces.hanging:
        points = subject.structure.members[name].points
        if len(points) == 2 and places.keys() == set(points) and places[points[0]][0] == places[points[1]][0]:
            yield math.dist(*places.values())


def _links(subject: FigureSubject, places: Mapping[str, Point]) -> Iterator[float]:
    """The lengths of the members that have two points."""
    for name, member in subject.structure.members.items():
        if len(member.points) == 2 and not subject.wheels_of(name) and places.keys() >= set(member.points):
            yield math.dist(*(places[point] for point in member.points)) or math.inf


def _gaps(
    subject: FigureSubject, values: Values, places: Mapping[str, Point]
) -> Iterator[tuple[float, float]]:
    """The ranges of height that nothing but vertical ropes runs through."""
    structure = subject.structure
    groups = [(point,) for point in places] + [member.points for member in structure.members.values()]
    groups += [(bar.start, bar.end) for bar in structure.all(typed.Bar)]
    groups += [
        (part.start.point, part.end.point)
        for part in subject.stretches
        if abs(components_of(part.direction, values)[0]) > 1e-9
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
