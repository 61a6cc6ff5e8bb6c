"""The velocities with the instant centres, or the accelerations, as they come out."""

import cmath
import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from reportgen.describe.kit.naming import subscripted
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.figures import arrows, bodies, outlines
from reportgen.describe.planar.figures.fitting import Size, fitted
from reportgen.describe.planar.figures.rates import MotionValues, instant_centres, solved
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.figures.supports import draw_supports
from reportgen.describe.planar.figures.view import ORIGIN, View
from reportgen.describe.planar.figures.whole import draw_pins, name_members, pivot_of, used_points
from reportgen.describe.planar.geometry.placement import components_of
from reportgen.describe.planar.kinematics.chains import Kinematics
from reportgen.describe.planar.kinematics.motions import Link
from reportgen.describe.planar.mechanism import FRAME
from reportgen.drawing import parts
from reportgen.drawing.canvas import RED
from reportgen.drawing.geometry import Rect, bounds, heading, polar
from reportgen.drawing.labels import ALL_ROUND, around
from reportgen.maths.boxes import Box, Glyphs, Script, row
from reportgen.maths.numerics.floats import Values, value
from reportgen.maths.printers.layout import symbol_box
from reportgen.maths.tree import call
from reportgen.model.drawing import Drawing, Pen, Point

_SIZE = Size(usual=(60, 46), largest=(100, 66))
Arrow = tuple[str, complex, Box, Pen]
_LONGEST, _SHORTEST = (18.0, 15.0, 21.0, 12.0, 24.0, 10.0), 4.0  # arrows
_FARTHEST = 1.3  # how far from the mechanism an instant centre is still drawn, in sizes of it
_ARROW, _COMPONENT = replace(parts.FORCE, width=0.4), Pen(RED, 0.2)


def draw_motion(subject: FigureSubject, motion: Kinematics, known: Values) -> Drawing:
    """The figure of the velocities or of the accelerations."""
    values, structure = {**subject.geometry.completed(known), **known}, subject.structure
    rates, points = MotionValues(subject, motion, solved(subject, known)), used_points(subject)
    is_velocity, everything = motion is subject.analysis.velocities, [*structure.members, FRAME]
    places = {point: components_of(structure.points[point], values) for point in points}
    box, size = bounds(places.values()), _size_of(subject, values, places)
    turning = {name: rate for name, rate in rates.turning.items() if abs(rate) * size > 1e-7 * rates.largest}
    poles = instant_centres(motion, rates, turning, places) if is_velocity else {}
    near = {name: at for name, at in poles.items() if box.grown(_FARTHEST * size).meets(Rect(*at, *at))}
    view = fitted(subject, values, points, everything, _SIZE, near.values())
    bodies.draw_members(view, everything, with_ropes=True)
    draw_supports(view, with_angles=False)
    arrows_at = [*_absolute(view, motion, rates, points), *_relative(view, motion, rates)]
    rims = _rims(view, rates, poles)
    scale = _scale(view, arrows_at, [vector for _, _, vector in rims])
    for name, at in poles.items():
        _rays(view, motion.links[name], view.on_page(at), name in near)
    _profiles(view, rims, scale, {name: view.on_page(at) for name, at in near.items()})
    for point, vector, text, pen in arrows_at:
        arrows.arrow(
            view, [(0, view.at(point), max(abs(vector) * scale, _SHORTEST), False)], _angle(vector), text, pen
        )
    draw_pins(view)
    taken = [
        point
        for name, at in near.items()
        for point in _pole(view, motion.links[name], view.on_page(at), points)
    ]
    view.name_points([point for point in points if point not in taken])
    _turning_arrows(view, motion, turning)
    name_members(view, [name for name in subject.colours if name.isdigit()])
    return view.finish()


def _size_of(subject: FigureSubject, values: Values, places: Mapping[str, Point]) -> float:
    """The mechanism's largest extent, in metres."""
    box = bounds(places.values())
    diameters = (2 * abs(value(wheel.radius, values)) for wheel in subject.structure.wheels.values())
    return max([box.right - box.left, box.top - box.bottom, *diameters])


def _turning_arrows(view: View, motion: Kinematics, turning: Mapping[str, float]) -> None:
    """Draws a curved arrow for each link, in the sense in which it really turns."""
    for name, rate in turning.items():
        link, symbol = motion.links[name], motion.turning[name]
        text = view.box(symbol if rate > 0 else call("abs", symbol))
        arrows.turning_arrow(
            view, link.points, pivot_of(view, name, link.points), 1 if rate > 0 else -1, text
        )


def _angle(vector: complex) -> float:
    return math.degrees(cmath.phase(vector))


def _absolute(
    view: View, motion: Kinematics, rates: MotionValues, points: Collection[str]
) -> Iterator[Arrow]:
    """The arrows of the points' own motions.

    A body that does not turn has one arrow for all its points.
    """
    subject, shown = view.subject, set()
    named = {
        point
        for point in points
        for end in ("", "x", "y", "s")
        if subscripted(motion.symbols.linear, point + end) in subject.givens | subject.asked
    }
    for point in sorted(rates.points, key=lambda point: point not in named):
        vector, host = rates.points[point], view.structure.host(point)
        same = (
            host,
            round(vector.real / (rates.largest or 1), 6),
            round(vector.imag / (rates.largest or 1), 6),
        )
        if vector and point in points and (point in named or same not in shown):
            shown.add(same)
            yield point, vector, symbol_box(subscripted(motion.symbols.linear, point)), _ARROW


def _scale(view: View, drawn: Sequence[Arrow], others: Sequence[complex]) -> float:
    """The one scale for all the arrows at which their heads and labels have most room."""
    largest = max([*(abs(vector) for _, vector, _, _ in drawn), *map(abs, others)], default=0.0) or 1.0

    places = [view.at(point) for point in used_points(view.subject)]

    def crowding(longest: float) -> int:
        heads = [
            (view.at(point), abs(vector) / largest * longest, _angle(vector)) for point, vector, _, _ in drawn
        ]
        crossed = sum(
            outlines.lies_on(place, [(polar(at, 2, direction), polar(at, far + 2, direction))])
            for at, far, direction in heads
            for place in places
        )
        return 10 * crossed + sum(
            view.room.crowding([polar(at, far - 1, direction), polar(at, far + 4, direction)])
            for at, far, direction in heads
        )

    return min(_LONGEST, key=crowding) / largest


def _pole_name(link: Link) -> Box:
    return Script(Glyphs("variable", "P"), Glyphs("text", link.spellings[0]))


def _rays(view: View, link: Link, pole: Point, is_near: bool) -> None:
    """Draws the lines from a link's points to its instant centre. Those to a far one break off."""
    starts = [view.at(point) for point in link.points if math.dist(view.at(point), pole) > 1]
    for at, start in enumerate(starts):
        direction = heading(start, pole)
        view.line(start, end := pole if is_near else polar(start, 22, direction), pen=parts.CONSTRUCTION)
        if not is_near:
            view.arrowhead(end, direction, length=1.8)
            if not at:
                view.label(_pole_name(link), around(end, (direction, *ALL_ROUND)))


def _pole(view: View, link: Link, at: Point, points: Iterable[str]) -> list[str]:
    """Draws an instant centre. Returns the point that lies there, if any, whose name it has written too."""
    same = [point for point in points if math.dist(view.at(point), at) < 0.3][:1]
    names = [box for point in same for box in (view.name_of(point), Glyphs("relation", "≡"))]
    parts.instant_centre(view, at, text := row(*names, _pole_name(link)), *ALL_ROUND)
    view.keep_free(text, around(at, ALL_ROUND, 1.5))
    return same


def _rims(view: View, rates: MotionValues, poles: Collection[str]) -> list[tuple[str, Point, complex]]:
    """The velocities at which ropes and other bodies touch the wheels that have instant centres."""
    structure = view.structure
    touches = [
        (end.member, end.point, end.shift)
        for part in view.subject.stretches
        for end in (part.start, part.end)
        if end.stop.sense
    ]
    for rolls in structure.all(typed.Rolls):
        wheel = structure.wheels[rolls.wheel]
        touches.append((wheel.body, wheel.centre, view.subject.geometry.line(wheel.centre, rolls.point)))
    return [
        (
            body,
            view.place(structure.points[centre] + shift),
            rates.points[centre] + 1j * rates.turning[body] * complex(*components_of(shift, view.values)),
        )
        for body, centre, shift in touches
        if body in poles and centre in rates.points
    ]


def _profiles(
    view: View, rims: Sequence[tuple[str, Point, complex]], scale: float, poles: Mapping[str, Point]
) -> None:
    """Draws the velocities across each wheel, whose tips lie on a line through its instant centre."""
    tips = [(body, at, polar(at, abs(vector) * scale, _angle(vector))) for body, at, vector in rims]
    for _, at, tip in tips:
        if math.dist(at, tip) > 1:
            view.arrow(at, tip, _ARROW, 2.4)
    for name, pole in poles.items():
        own = [(at, tip) for body, at, tip in tips if body == name]
        if len(own) > 1 and outlines.straight([pole, *(at for at, _ in own)]):
            for points, pen in zip(zip(*own, strict=True), (parts.CONSTRUCTION, _COMPONENT), strict=True):
                view.line(*outlines.straight([pole, *points]) or (pole, points[0]), pen=pen)


def _relative(view: View, motion: Kinematics, rates: MotionValues) -> list[Arrow]:
    """Arrows for the terms that the page names: those of sliding, or else those of a circular path."""
    found = list(_sliding_terms(view, motion, rates)) or list(_circular_terms(motion, rates))
    return [(point, vector, text, _COMPONENT) for point, vector, text in found if vector]


def _sliding_terms(
    view: View, motion: Kinematics, rates: MotionValues
) -> Iterator[tuple[str, complex | None, Box]]:
    """The sliding of each point on a moving body, and its Coriolis acceleration."""
    for slide, size in motion.sliding.items():
        if slide.on == FRAME or not slide.surface:
            continue
        along, rate = complex(*polar(ORIGIN, 1, view.bearing(slide.surface))), rates.number(size)
        yield slide.point, rate and rate * along, view.box(size if (rate or 0) > 0 else call("abs", size))
        if velocities := motion.velocities:
            omega, speed = map(rates.number, (velocities.turning[slide.on], velocities.sliding[slide]))
            yield (
                slide.point,
                2j * (omega or 0) * (speed or 0) * along,
                _term_label(motion, slide.point, "Cor"),
            )


def _circular_terms(motion: Kinematics, rates: MotionValues) -> Iterator[tuple[str, complex | None, Box]]:
    """The tangential and the normal acceleration of points on circles, where both are large enough to see."""
    for point, terms in motion.points.items():
        vectors = [rates.vector([part]) for part in terms]
        sizes = [abs(vector or 0) for vector in vectors]
        if [part.kind for part in terms] == ["tangential", "normal"] and min(sizes) > 0.2 * max(sizes):
            for vector, mark in zip(vectors, "tn", strict=True):
                yield point, vector, _term_label(motion, point, mark)


def _term_label(motion: Kinematics, point: str, mark: str) -> Box:
    """Such as a with the subscript B and the superscript t."""
    subscript = Glyphs("variable" if len(point) == 1 else "text", point)
    return Script(Glyphs("variable", motion.symbols.linear), subscript, Glyphs("text", mark))
