"""A free body with all that acts on it, each force as the equations take it."""

from collections.abc import Iterator, Sequence

from reportgen.describe.kit.naming import subscripted
from reportgen.describe.planar.description.structure import Member
from reportgen.describe.planar.figures import angles, arrows, bodies, dimensions, ropes, slanted
from reportgen.describe.planar.figures.fitting import Size, fitted
from reportgen.describe.planar.figures.spreads import draw_distributed_loads
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.figures.view import View
from reportgen.describe.planar.figures.whole import stations
from reportgen.describe.planar.geometry.placement import components_of
from reportgen.describe.planar.geometry.ropes import bends
from reportgen.describe.planar.geometry.sums import linear_combination
from reportgen.describe.planar.geometry.vector import RIGHT, UP, Vector
from reportgen.describe.planar.statics.actions import FreeBody
from reportgen.describe.planar.statics.forces import AXES
from reportgen.drawing import parts
from reportgen.drawing.canvas import BLUE, THIN
from reportgen.drawing.geometry import polar
from reportgen.maths.algebra import product
from reportgen.maths.numerics.floats import Values
from reportgen.maths.tree import ZERO, Expr, Sym
from reportgen.model.drawing import Drawing, Pen

_ONE = Size(usual=(40, 26), largest=(70, 48), radius=13.0)
_SEVERAL = Size(usual=(46, 36), largest=(130, 64))
_INERTIA = Pen(BLUE, 0.35, "dashed")


def draw_free_body(subject: FigureSubject, body: FreeBody, pivots: Sequence[str], known: Values) -> Drawing:
    """The figure of a free body.

    `pivots` are the points about which the page takes its moments.
    """
    values, structure = subject.geometry.completed(known), subject.structure
    members = [structure.members[name] for name in body.members]
    own = [point for member in members for point in member.points]
    points = list(dict.fromkeys([*own, *(action.point for action in body.actions), *pivots]))
    centroids = [
        components_of(structure.points[a.point] + a.shift, values)
        for a in body.actions
        if a.kind == "resultant"
    ]
    size = _ONE if len(members) == 1 else _SEVERAL
    view = fitted(subject, values, points, body.members, size, centroids)
    bodies.draw_members(view, body.members, with_ropes=False)
    _ropes(view, body)
    loads = [load for load in subject.forces.distributed_loads if load.member in body.members]
    draw_distributed_loads(view, loads, are_replaced=True)
    bodies.draw_points(view, points)
    arrows.draw_actions(view, body.actions)
    _cut_bars(view, body, points)
    bodies.draw_points(view, points)
    view.name_points(points)
    for member in members:
        _inertia(view, member)
    _wraps(view, body)
    if pivots:
        lines = list(angles.lines_of(view, body.members))
        angles.mark_lines(view, lines)
        angles.mark_named(view, own if body.kind == "member" else ())
        slanted.draw_radii(view, body.members)
        slanted.draw_slanted(view, lines)
        dimensions.draw_upright(view, *(_arms(view, body, pivots, direction) for direction in (UP, RIGHT)))
    return view.finish()


def _arms(view: View, body: FreeBody, pivots: Sequence[str], direction: Vector) -> dict[Vector, bool]:
    """The places that give the moment arms of the forces which have a part along this axis."""
    structure = view.structure
    acting = [action for action in body.actions if action.direction and action.direction.dot(direction)]
    masses = [structure.members[name].centre for name in body.members if structure.members[name].mass]
    points = [*pivots, *(action.point for action in acting if action.kind != "resultant")]
    found = stations(view, [*points, *(masses if view.subject.analysis.accelerations else ())])
    return found | {structure.points[a.point] + a.shift: True for a in acting if a.kind == "resultant"}


def _ropes(view: View, body: FreeBody) -> None:
    """Draws the rope that stays with the body: on its wheels, and between its members."""
    for stretches in view.subject.forces.stretches.values():
        for before, after in bends(stretches):
            if before.end.stop.sense and before.end.member in body.members:
                parts.rope(view, *ropes.wrapped(view, before, after))
        for part in stretches if body.kind != "member" else ():
            if part.start.member in body.members and part.end.member in body.members:
                parts.rope(view, ropes.touching(view, part.start), ropes.touching(view, part.end))


def _wraps(view: View, body: FreeBody) -> None:
    """Marks the angles of wrap that Euler's formula speaks of."""
    subject = view.subject
    wraps = {named.start: named.symbol for named in subject.geometry.named if named.kind == "wrap"}
    for stretches in subject.forces.stretches.values():
        for before, after in bends(stretches):
            end, name = before.end, wraps.get(before.end.point, "")
            if (
                name in subject.written
                and end.member in body.members
                and view.structure.slip(before.rope, end.stop)
            ):
                centre, reach = view.at(end.point), view.rim(end.point) + 2.4
                start, turn = ropes.wrap_of(view, before, after)
                for angle in (start, start + turn):
                    view.line(polar(centre, reach - 2, angle), polar(centre, reach + 1, angle), pen=THIN)
                parts.angle_mark(view, centre, reach, start, start + turn, name)


def _cut_bars(view: View, body: FreeBody, points: Sequence[str]) -> None:
    """Draws the lines of the bars that run to a moment point outside the body."""
    for action in body.actions:
        if (
            action.through in points
            and action.through
            and view.structure.host(action.through) not in body.members
        ):
            view.line(view.at(action.point), view.at(action.through), pen=parts.CONSTRUCTION)


def inertia_terms(
    subject: FigureSubject, member: Member, values: Values
) -> Iterator[tuple[Expr, Vector | None]]:
    """The right sides of its equations of motion, each with its direction, or with None for the couple."""
    if not (motion := subject.analysis.accelerations):
        return
    if member.mass and member.mass != ZERO:
        terms = motion.points[member.centre]
        lengths = [subject.plain_length(part.vector, values) for part in terms]
        if len(terms) <= 2 and all(lengths):
            for part, length in zip(terms, lengths, strict=True):
                assert length
                yield (
                    linear_combination([(product([member.mass, part.magnitude]), length)], subject.geometry),
                    part.vector,
                )
        else:
            for axis, direction in AXES.items():
                if any(not subject.geometry.is_zero(part.vector.dot(direction)) for part in terms):
                    yield product([member.mass, Sym(subscripted("a", member.centre + axis))]), direction
    if member.inertia and ZERO not in (member.inertia, motion.turning[member.name]):
        yield product([member.inertia, motion.turning[member.name]]), None


def _inertia(view: View, member: Member) -> None:
    """Draws the member's mass times acceleration, and its inertia times angular acceleration."""
    for size, direction in inertia_terms(view.subject, member, view.values):
        if direction:
            arrows.motion_arrow(view, member.centre, view.heading(direction), view.box(size), _INERTIA)
        else:
            arrows.about_point(view, member.centre, 1, view.box(size), _INERTIA)
