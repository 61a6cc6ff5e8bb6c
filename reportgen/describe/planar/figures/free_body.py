"""A free body with all that acts on it, each force as the equations take it."""

from collections.abc import Iterator, Sequence

from reportgen.describe.planar.actions import FreeBody
from reportgen.describe.planar.figures import angles, arrows, bodies, dimensions
from reportgen.describe.planar.figures.subject import Subject
from reportgen.describe.planar.figures.view import Size, View, scale_for
from reportgen.describe.planar.figures.whole import stations
from reportgen.describe.planar.forces import AXES
from reportgen.describe.planar.naming import spelled
from reportgen.describe.planar.numeric import Values
from reportgen.describe.planar.polynomial import Vector
from reportgen.describe.planar.ropes import bends
from reportgen.describe.planar.structure import Member
from reportgen.describe.planar.sums import written
from reportgen.drawing import parts
from reportgen.drawing.canvas import BLUE
from reportgen.maths.algebra import product
from reportgen.maths.tree import ZERO, Expr, Sym
from reportgen.model.drawing import Drawing, Pen

_ONE = Size(usual=(40, 27), largest=(84, 50))
_SEVERAL = Size(usual=(46, 36), largest=(130, 64))
_INERTIA = Pen(BLUE, 0.35, "dashed")


def draw_free_body(subject: Subject, body: FreeBody, pivots: Sequence[str], known: Values) -> Drawing:
    """`pivots` are the points about which the page takes its moments."""
    values, structure = subject.geometry.completed(known), subject.structure
    members = [structure.members[name] for name in body.members]
    wheels = [wheel for name in body.members for wheel in subject.wheels_of(name)]
    own = [point for member in members for point in member.points]
    points = list(dict.fromkeys([*own, *(action.point for action in body.actions), *pivots]))
    size = _ONE if len(members) == 1 else _SEVERAL
    view = View(subject, values, scale_for(subject, values, points, wheels, size))
    bodies.draw_members(view, body.members, with_ropes=False)
    _ropes(view, body)
    _cut_bars(view, body, points)
    spreads = [spread for spread in subject.forces.spreads if spread.member in body.members]
    arrows.draw_spreads(view, spreads, are_replaced=True)
    bodies.draw_points(view, points)
    arrows.draw_actions(view, body.actions)
    for member in members:
        _inertia(view, member)
    bodies.draw_points(view, points)
    if pivots:
        lines = list(angles.lines_of(view, body.members))
        angles.mark_lines(view, lines)
        angles.mark_named(view, own if body.kind == "member" else ())
        dimensions.draw_radii(view, body.members)
        dimensions.draw_slanted(view, lines)
    view.name_points(points)
    if pivots:
        acted_on = {
            *pivots,
            *(action.point for action in body.actions),
            *(m.centre for m in members if m.mass),
        }
        places = stations(view, [point for point in points if point in acted_on])
        resultants = [structure.points[a.point] + a.shift for a in body.actions if a.kind == "resultant"]
        dimensions.draw_upright(view, places | dict.fromkeys(resultants, True))
    return view.finish()


def _ropes(view: View, body: FreeBody) -> None:
    """What stays with the body: the rope on its wheels, and the lengths between its members."""
    for stretches in view.subject.forces.stretches.values():
        for before, after in bends(stretches):
            if before.end.stop.sense and before.end.member in body.members:
                parts.rope(view, *bodies.wrapped(view, before, after))
        for part in stretches if body.kind != "member" else ():
            if part.start.member in body.members and part.end.member in body.members:
                parts.rope(view, bodies.touching(view, part.start), bodies.touching(view, part.end))


def _cut_bars(view: View, body: FreeBody, points: Sequence[str]) -> None:
    """The lines of the bars that run to a moment point outside the body."""
    for action in body.actions:
        if (
            action.through in points
            and action.through
            and view.structure.host(action.through) not in body.members
        ):
            view.line(view.at(action.point), view.at(action.through), pen=parts.CONSTRUCTION)


def inertia_terms(subject: Subject, member: Member, values: Values) -> Iterator[tuple[Expr, Vector | None]]:
    """The right sides of its equations of motion, each with its direction, or with None for the couple."""
    if not (motion := subject.study.accelerations):
        return
    if member.mass and member.mass != ZERO:
        terms = motion.points[member.centre]
        lengths = [subject.plain_length(part.vector, values) for part in terms]
        if len(terms) <= 2 and all(lengths):
            for part, length in zip(terms, lengths, strict=True):
                assert length
                yield written([(product([member.mass, part.size]), length)], subject.geometry), part.vector
        else:
            for axis, way in AXES.items():
                if any(not subject.geometry.is_zero(part.vector.dot(way)) for part in terms):
                    yield product([member.mass, Sym(spelled("a", member.centre + axis))]), way
    if member.inertia and ZERO not in (member.inertia, motion.turning[member.name]):
        yield product([member.inertia, motion.turning[member.name]]), None


def _inertia(view: View, member: Member) -> None:
    for size, way in inertia_terms(view.subject, member, view.values):
        if way:
            arrows.motion_arrow(view, member.centre, view.heading(way), view.box(size), _INERTIA)
        else:
            rim = view.rim(member.centre)
            radii = [rim + 2.4, rim + 5] if rim else [5.0, 6.5]
            arrows.curved_arrow(view, view.at(member.centre), radii, 1, view.box(size), _INERTIA)
