"""The velocities with the instant centres, or the accelerations, as they come out."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace

from reportgen.describe.planar.figures import angles, arrows, bodies
from reportgen.describe.planar.figures.subject import Subject
from reportgen.describe.planar.figures.supports import draw_supports
from reportgen.describe.planar.figures.view import ORIGIN, Size, View, scale_for
from reportgen.describe.planar.figures.whole import draw_pins, name_members, pivot_of, used_points
from reportgen.describe.planar.kinematics import Kinematics
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.motions import Link, Part
from reportgen.describe.planar.naming import spelled
from reportgen.describe.planar.numeric import Values, value
from reportgen.describe.planar.placement import spot
from reportgen.describe.planar.roots import newton
from reportgen.describe.planar.study import Study
from reportgen.drawing import parts
from reportgen.drawing.canvas import RED
from reportgen.drawing.geometry import bounds, heading, polar
from reportgen.drawing.labels import ALL_ROUND, around
from reportgen.maths.boxes import Box, Glyphs, Script
from reportgen.maths.printers.layout import symbol_box
from reportgen.maths.tree import Expr, call, names
from reportgen.model.drawing import Drawing, Pen, Point

_SIZE = Size(usual=(58, 48), largest=(110, 70))
_LONGEST, _SHORTEST = 19.0, 3.5  # arrows
_FARTHEST = 1.3  # how far from the mechanism an instant centre is still drawn, in sizes of it
_ARROW, _COMPONENT = replace(parts.FORCE, width=0.4), Pen(RED, 0.2)


def undetermined(study: Study) -> set[str]:
    """The rates that the problem leaves open, and all that follows from them."""
    meanings = study.forces.naming.meanings
    found = {n for n in study.open if n in meanings and meanings[n].kind in ("velocity", "acceleration")}
    for move in study.moves:
        if any(found.intersection(row.symbols) for row in move.statements):
            found.update(move.unknowns)
    return found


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


def draw_motion(subject: Subject, motion: Kinematics, known: Values) -> Drawing:
    values, structure = {**subject.geometry.completed(known), **known}, subject.structure
    rates, points = Rates(subject, motion, solved(subject, known)), used_points(subject)
    is_velocity = motion is subject.study.velocities
    places = {point: spot(structure.points[point], values) for point in points}
    poles = _poles(motion, rates, places) if is_velocity else {}
    left, bottom, right, top = box = bounds(places.values())
    sizes = [
        right - left,
        top - bottom,
        *(2 * abs(value(w.radius, values)) for w in structure.wheels.values()),
    ]
    around_it = box.grown(_FARTHEST * max(sizes))
    near = {
        link: (x, y)
        for link, (x, y) in poles.items()
        if around_it.left < x < around_it.right and around_it.bottom < y < around_it.top
    }
    view = View(
        subject, values, scale_for(subject, values, points, structure.wheels.values(), _SIZE, near.values())
    )
    bodies.draw_members(view, [*structure.members, FRAME], with_ropes=True)
    draw_supports(view, with_data=False)
    rims = _rims(view, motion, rates) if is_velocity else []
    relative = _relative(view, motion, rates)
    largest = max([rates.largest, *(abs(vector) for _, _, vector in rims), *(abs(v) for _, v, _ in relative)])
    scale = _LONGEST / (largest or 1)
    for name, (x, y) in poles.items():
        _pole(view, motion.links[name], (x * view.scale, y * view.scale), name in near)
    for point, vector in rates.points.items():
        if point in points:
            _vector(
                view, view.at(point), vector * scale, symbol_box(spelled(motion.rates.linear, point)), _ARROW
            )
    _profiles(view, rims, scale)
    for point, vector, text in relative:
        _vector(view, view.at(point), vector * scale, text, _COMPONENT)
    draw_pins(view)
    for name, rate in rates.turning.items():
        if abs(rate) * max(sizes) > 1e-9 * largest:
            link, size = motion.links[name], motion.turning[name]
            text = view.box(size if rate > 0 else call("abs", size))
            arrows.turning_arrow(
                view, link.points, pivot_of(view, name, link.points), 1 if rate > 0 else -1, text
            )
    angles.mark_named(view, points if is_velocity or not subject.study.velocities else ())
    view.name_points(points)
    name_members(view, with_masses=False)
    return view.finish()


def _poles(motion: Kinematics, rates: Rates, places: dict[str, Point]) -> dict[str, Point]:
    """The instant centres of the links that turn, but not about a point of their own that is fixed."""
    found = {}
    size = max((math.dist(one, other) for one in places.values() for other in places.values()), default=0.0)
    for name, rate in rates.turning.items():
        link = motion.links[name]
        moving = [point for point in link.points if point in rates.points and _is_own(motion, link, point)]
        if (
            moving
            and abs(rate) * (size or 1) > 1e-6 * rates.largest
            and all(motion.points[p] for p in moving)
        ):
            pole = complex(*places[moving[0]]) + 1j * rates.points[moving[0]] / rate if rate else None
            if pole is not None:
                found[name] = pole.real, pole.imag
    return found


def _is_own(motion: Kinematics, link: Link, point: str) -> bool:
    return link.is_bar or link.name in motion.structure.owners[point]


def _pole(view: View, link: Link, at: Point, is_near: bool) -> None:
    """With the rays to it, each square to a velocity. Those to a far one break off."""
    name = Script(Glyphs("variable", "P"), Glyphs("text", link.spellings[0]))
    starts = [view.at(point) for point in link.points if math.dist(view.at(point), at) > 1]
    ends = [at if is_near else polar(start, 22, heading(start, at)) for start in starts]
    for start, end in zip(starts, ends, strict=True):
        view.line(start, end, pen=parts.CONSTRUCTION)
    if is_near:
        view.circle(at, 1.1, Pen(width=0.3), "#ffffff")
        view.dot(at, 0.4)
        view.label(name, around(at, ALL_ROUND, 1.5))
    else:
        for start, end in zip(starts, ends, strict=True):
            view.arrowhead(end, heading(start, at), length=1.8)
        view.label(name, around(ends[0], (heading(starts[0], at), *ALL_ROUND)))


def _vector(view: View, at: Point, vector: complex, text: Box, pen: Pen) -> None:
    if abs(vector) > 1e-6:
        angle, length = heading(ORIGIN, (vector.real, vector.imag)), max(abs(vector), _SHORTEST)
        arrows.arrow(view, [(0, at, length, False)], angle, text, pen)


def _rims(view: View, motion: Kinematics, rates: Rates) -> list[tuple[str, Point, complex]]:
    """The velocities of the wheels where ropes leave them."""
    found = []
    for stretches in view.subject.forces.stretches.values():
        for end in (end for part in stretches for end in (part.start, part.end) if end.stop.sense):
            if end.member in rates.turning and end.point in rates.points:
                vector = rates.points[end.point] + 1j * rates.turning[end.member] * complex(
                    *spot(end.shift, view.values)
                )
                found.append((end.point, bodies.touching(view, end), vector))
    return found


def _profiles(view: View, rims: Sequence[tuple[str, Point, complex]], scale: float) -> None:
    """Across a wheel whose centre moves, a thin line joins the tips. It runs through the instant centre."""
    tips: dict[str, list[Point]] = {}
    for centre, (x, y), vector in rims:
        tip = x + vector.real * scale, y + vector.imag * scale
        tips.setdefault(centre, []).append(tip)
        if abs(vector) * scale > 1:
            view.arrow((x, y), tip, _ARROW, 2.4)
    for centre, line in tips.items():
        if len(line) > 1 and not view.subject.supports_at(centre):
            view.line(*line, pen=_COMPONENT)


def _relative(view: View, motion: Kinematics, rates: Rates) -> list[tuple[str, complex, Box]]:
    """The terms that the page names: sliding on a moving body, Coriolis's, and those of a circular path."""
    found: list[tuple[str, complex | None, Box]] = []
    linear, velocities = motion.rates.linear, motion.velocities

    def marked(point: str, mark: str) -> Box:
        return Script(
            Glyphs("variable", linear),
            Glyphs("variable" if len(point) == 1 else "text", point),
            Glyphs("text", mark),
        )

    for row, size in motion.sliding.items():
        if row.on != FRAME and row.surface:
            along, rate = complex(*polar(ORIGIN, 1, view.bearing(row.surface))), rates.number(size)
            text = view.box(size if (rate or 0) > 0 else call("abs", size))
            found.append((row.point, rate and rate * along, text))
            if velocities:
                omega, speed = (
                    rates.number(part) for part in (velocities.turning[row.on], velocities.sliding[row])
                )
                found.append((row.point, 2j * (omega or 0) * (speed or 0) * along, marked(row.point, "Cor")))
    for point, terms in motion.points.items():
        vectors = [rates.vector([part]) for part in terms]
        if [part.kind for part in terms] == ["tangential", "normal"] and all(vectors):
            sizes = [abs(vector or 0) for vector in vectors]
            if min(sizes) > 0.2 * max(sizes):
                found += [
                    (point, vector, marked(point, mark)) for vector, mark in zip(vectors, "tn", strict=True)
                ]
    return [(point, vector, text) for point, vector, text in found if vector]
