"""The structure as it is set: with its supports, loads, dimensions and positive senses."""

import math
from collections.abc import Collection, Iterable, Iterator, Sequence

from reportgen.describe.kit.naming import subscripted
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import Member
from reportgen.describe.planar.figures import (
    angles,
    arrows,
    bodies,
    dimensions,
    outlines,
    ropes,
    shapes,
    slanted,
)
from reportgen.describe.planar.figures.fitting import Size, fitted
from reportgen.describe.planar.figures.spreads import draw_distributed_loads
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.figures.supports import SLIP, Contact, draw_supports, mark_friction
from reportgen.describe.planar.figures.view import View, close_to
from reportgen.describe.planar.geometry.vector import Vector
from reportgen.describe.planar.kinematics.motions import links_of
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.statics.forces import tension_name
from reportgen.drawing import parts, signs
from reportgen.drawing.canvas import CENTRE_LINE, MEDIUM
from reportgen.drawing.geometry import Rect
from reportgen.drawing.labels import ABOVE, RIGHT, Spot, around, label_size
from reportgen.maths.boxes import Box, Glyphs, row
from reportgen.maths.numerics.floats import Values
from reportgen.maths.tree import ZERO, Expr, Measure, Sym
from reportgen.model.drawing import WHITE, Circle, Drawing
from reportgen.model.page_sizes import WIDEST_DRAWING_BESIDE_TEXT

_SIZE = Size(usual=(60, 48), largest=(138, 84))
_MOST_SHRINKING = 0.2
_SENSES = 12.0  # the side of the square that they take


def draw_whole(subject: FigureSubject, known: Values) -> Drawing:
    """The figure of the statement.

    One that is a little too wide to stand beside the statement is drawn again, smaller.
    """
    view = fitted(
        subject,
        subject.statement_values(known),
        used_points(subject),
        [*subject.structure.members, FRAME],
        _SIZE,
    )
    drawing = _drawn(view)
    xs = [view.at(point)[0] for point in used_points(subject)]
    if (excess := drawing.width - WIDEST_DRAWING_BESIDE_TEXT) > 0 and excess + 1.5 < _MOST_SHRINKING * (
        max(xs) - min(xs)
    ):
        scale = view.scale * (1 - (excess + 1.5) / (max(xs) - min(xs)))
        smaller = _drawn(View(subject, view.values, scale, view.gaps))
        return smaller if smaller.width <= WIDEST_DRAWING_BESIDE_TEXT else drawing
    return drawing


def _drawn(view: View) -> Drawing:
    """The drawing of the structure as it is set: supports, loads, motions and dimensions."""
    subject = view.subject
    everything, points = [*subject.structure.members, FRAME], used_points(subject)
    view.lettered = {
        member.centre for member in subject.structure.members.values() if _bears_mass(view, member)
    }
    contacts = draw_loaded(view)
    view.name_points(points)
    slanted.draw_slanted(view, _lines(view))
    _motions(view)
    for contact in contacts:
        mark_friction(view, contact)
    _ropes(view)
    slanted.draw_radii(view, everything)
    name_members(view, subject.colours)
    _masses(view)
    dimensions.draw_upright(view, stations(view, points))
    _senses(view)
    return view.finish()


def _bears_mass(view: View, member: Member) -> bool:
    """Whether its mass is written in the middle of its block."""
    is_pinned = any(
        a.point == member.centre and a.kind in ("pin", "bar") for a in view.subject.forces.actions
    )
    is_short = member.mass and label_size(view.box(member.mass))[0] < shapes.BLOCK[1]
    return bool(is_short) and bodies.is_block(view, member) and not is_pinned


def draw_loaded(view: View) -> list[Contact]:
    """Draws the structure on its supports, under its loads, and returns its contacts.

    No point is named yet.
    """
    forces = view.subject.forces
    bodies.draw_members(view, [*view.structure.members, FRAME], with_ropes=True)
    draw_distributed_loads(view, forces.distributed_loads)
    contacts = draw_supports(view, with_angles=True)
    arrows.draw_actions(
        view, [action for action in forces.actions if action.kind == "load" and action.direction]
    )
    for line in _lines_of_centres(view):
        view.line(*map(view.at, line), pen=CENTRE_LINE)
    angles.mark_lines(view, _lines(view))
    arrows.draw_actions(
        view, [action for action in forces.actions if action.kind == "load" and not action.direction]
    )
    draw_pins(view)
    return contacts


def draw_pins(view: View) -> None:
    """Draws the points last, so that they lie on top. A roller's bracket has its own."""
    rings = {shape.centre for shape in view.shapes if isinstance(shape, Circle) and shape.fill == WHITE}
    points = used_points(view.subject)
    bodies.draw_points(view, [point for point in points if view.at(point) not in rings])
    for point in (point for point in points if view.at(point) in rings):
        parts.hinge(view, view.at(point))


def used_points(subject: FigureSubject) -> list[str]:
    """The points to be drawn: all but those that only serve to measure others from."""
    structure = subject.structure
    used = {action.point for action in subject.forces.actions} | {w.centre for w in structure.wheels.values()}
    used |= {end.point for part in subject.stretches for end in (part.start, part.end)}
    used |= {point for row in structure.all(typed.Distance) for point in (row.start, row.end)}
    used |= {point for row in structure.all(typed.Force) for point in row.direction.points}
    return [point for point, owners in structure.owners.items() if owners or point in used]


def stations(view: View, points: Collection[str]) -> dict[Vector, bool]:
    """The places to dimension, and for each whether a mere number or a radius says something of it."""
    subject, structure = view.subject, view.structure
    firm = {point for bar in structure.all(typed.Bar) for point in (bar.start, bar.end)}
    on_wheels: set[str] = set()
    for member in structure.members.values():
        outer = shapes.off_wheels(view, member)
        if subject.ball_radius(member.name, view.values):
            on_wheels.update(member.points)
            continue
        on_wheels |= {point for point in member.points if point not in outer and not view.rim(point)}
        if member.kind == "rigid" and outer and not bodies.is_block(view, member):
            firm.update(member.points, (row.point for row in subject.supports if row.on == member.name))
    firm.update(_ends_of_slanting_ropes(subject))
    on_wheels |= {row.point for row in structure.all(typed.Rolls)}
    found: dict[Vector, bool] = {}
    for point in points:
        if point in firm or point not in on_wheels:
            found[structure.points[point]] = point in firm or found.get(structure.points[point], False)
    return found


def _ends_of_slanting_ropes(subject: FigureSubject) -> Iterator[str]:
    """The points whose positions give the slope of a rope, since no typed angle does."""
    for stretch in subject.stretches:
        is_typed = not any(named.symbol in stretch.angle.symbols for named in subject.geometry.named)
        if stretch.direction.is_slanted and not (is_typed and stretch.angle.symbols):
            yield from (stretch.start.point, stretch.end.point)


def _lines_of_centres(view: View) -> Iterator[tuple[str, str]]:
    """The lines between rolling wheels that a typed angle gives and no body shows."""
    wheels, members = view.structure.wheels, view.structure.members.values()
    for rolls in (each for each in view.structure.all(typed.Rolls) if each.on in wheels):
        line = wheels[rolls.on].centre, wheels[rolls.wheel].centre
        if view.subject.slant(view.subject.geometry.line(*line)) and not any(
            set(line) <= set(m.points) for m in members
        ):
            yield line


def _lines(view: View) -> Iterator[tuple[str, str]]:
    """The pairs of points that a body, a bar or a straight rope joins."""
    yield from angles.lines_of(view, [*view.structure.members, FRAME])
    yield from _lines_of_centres(view)
    for stretch in view.subject.stretches:
        if not (stretch.start.stop.sense or stretch.end.stop.sense):
            yield stretch.start.point, stretch.end.point


def _listed(view: View, parts: Sequence[Expr]) -> Box:
    """The expressions as one label, with commas."""
    first, *others = map(view.box, parts)
    return row(first, *(part for box in others for part in (Glyphs("punctuation", ","), box)))


def _motions(view: View) -> None:
    """Draws the motions that are given or asked for, each in its positive sense."""
    subject, structure = view.subject, view.structure
    named = (subject.givens | subject.asked) - subject.forces.naming.in_cells

    def spoken(stems: Sequence[str], subscripts: Sequence[str]) -> list[Expr]:
        return [
            Sym(name) for stem in stems for end in subscripts if (name := subscripted(stem, end)) in named
        ]

    if not (subject.analysis.velocities or subject.analysis.accelerations):
        return
    for point in used_points(subject):
        directions = {"x": RIGHT, "y": ABOVE}
        if surfaces := [row.surface for row in subject.supports_at(point) if row.surface]:
            directions["s"] = view.bearing(surfaces[0])
        for ending, angle in directions.items():
            if rates := spoken("va", [point + ending]):
                arrows.motion_arrow(view, point, angle, _listed(view, rates))
    for link in links_of(structure, subject.forces.naming).values():
        if rates := spoken(("n", "omega", "alpha"), link.spellings):
            arrows.turning_arrow(
                view, link.points, pivot_of(view, link.name, link.points), 1, _listed(view, rates)
            )


def pivot_of(view: View, link: str, points: Sequence[str]) -> str:
    """The point about which a link's turning is drawn."""
    pinned = [row.point for row in view.subject.supports if not row.surface and row.point in points]
    return next(iter([*pinned, *(wheel.centre for wheel in view.subject.wheels_of(link)), *points]))


def _ropes(view: View) -> None:
    """Labels the tensions that the problem speaks of, and marks where a rope slips."""
    subject = view.subject
    named = subject.givens | subject.asked
    for rope, stretches in subject.forces.stretches.items():
        numbered = {part: name for part in stretches if (name := tension_name(rope, part.number)) in named}
        is_meant = rope.name in named or len(subject.forces.stretches) > 1
        lines = {part: ropes.visible(view, part) for part in stretches}
        longest = max(stretches, key=lambda part: math.dist(*lines[part]))
        for part, name in (numbered or ({longest: rope.name} if is_meant else {})).items():
            view.label(name, close_to(*lines[part], 0.7))
    for slips in view.structure.all(typed.Slips):
        wheel = view.structure.wheels[slips.wheel]
        sense = (
            -slips.sense if wheel.body == FRAME else slips.sense
        )  # on a fixed drum, it is the rope that moves
        arrows.about_point(view, wheel.centre, sense, view.box(slips.friction), SLIP)


def name_members(view: View, names: Iterable[str]) -> None:
    """Labels the members. A lone body needs no name, unless that is a number."""
    for name in names:
        colour, spots = view.subject.colours[name], _beside(view, view.structure.members[name])
        if name.isdigit():
            parts.member(view, name, spots, colour)
        elif len(view.subject.colours) > 1:
            view.label(Glyphs("text", name), spots, colour, 8.5)


def _masses(view: View) -> None:
    """Labels the masses, with the moments of inertia that are symbols or numbers."""
    for member in view.structure.members.values():
        sizes = [member.mass, member.inertia if isinstance(member.inertia, Sym | Measure) else None]
        if shown := [size for size in sizes if size and size != ZERO]:
            inside = [Spot(view.at(member.centre))] if member.centre in view.lettered else []
            is_tilted = inside and not outlines.is_upright(view.blocks[member.centre].along)
            view.label(
                _listed(view, shown), [*inside, *_beside(view, member)], points=8.0 if is_tilted else 9.5
            )


def _beside(view: View, member: Member) -> list[Spot]:
    """The spots for a label beside the member."""
    centre = view.at(member.centre)
    if wheels := view.subject.wheels_of(member.name):
        centre, radius = view.at(wheels[0].centre), max(map(view.radius, wheels))
        return [
            spot for angle in (225, 315, 135, 45, 270, 90) for spot in parts.beside(centre, radius, angle)
        ]
    if segments := view.segments.get(member.name):
        ordered = sorted(segments, key=lambda segment: -math.dist(*segment))
        return [
            spot for gap in (1.8, 3.4) for segment in ordered for spot in close_to(*segment, gap, (-1, 1))
        ]
    if member.kind == "rigid" and member.centre not in view.blocks:
        places = [view.at(point) for point in member.points]
        centre = (sum(x for x, _ in places) / len(places), sum(y for _, y in places) / len(places))
        return [Spot(centre), *around(centre)]
    sides = (0, 180, 270, 90, 315, 225, 45, 135)
    return [
        Spot(centre, side, view.reach(member.centre, side) + gap) for gap in (0.8, 2, 3.5) for side in sides
    ]


def _senses(view: View) -> None:
    """Draws the axes and gravity, in a corner that is empty or else beside the figure."""
    view.place_labels()
    has_weight = any(action.kind == "weight" for action in view.subject.forces.actions)
    width = _SENSES + 7 * has_weight
    left, bottom, right, top = view.covered()
    corners = [(x, y) for y in (top - _SENSES, bottom) for x in (left, right - width)]
    is_wide = right - left + width > 84
    outward = [(0.0, 1.0), (0.0, 1.0), (0.0, -1.0), (0.0, -1.0)] if is_wide else [(-1.0, 0.0), (1.0, 0.0)] * 2
    x, y = next(
        (x + step * dx, y + step * dy)
        for step in range(0, 30, 2)
        for (x, y), (dx, dy) in zip(corners, outward, strict=True)
        if view.is_free(
            Rect(x + step * dx, y + step * dy, x + step * dx + width, y + step * dy + _SENSES).grown(1.5)
        )
    )
    turns = any(member.kind == "rigid" for member in view.structure.members.values()) or (
        view.subject.is_mechanism and bool(view.structure.all(typed.Bar))
    )
    signs.senses(view, (x + 1, y + 1), with_rotation=turns)
    if has_weight:
        view.arrow((x + _SENSES + 3, y + 9), (x + _SENSES + 3, y + 1), MEDIUM, 2.2)
        view.label("g", Spot((x + _SENSES + 3, y + 6), RIGHT, 0.7))
