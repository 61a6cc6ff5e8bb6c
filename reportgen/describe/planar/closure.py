"""The equations of the `Distance` rows."""

from collections.abc import Sequence

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.geometry import GEOMETRY, Geometry, Named, squared
from reportgen.describe.planar.planning import Move
from reportgen.describe.planar.polynomial import Poly, angle_expr, poly, unit_vector
from reportgen.describe.planar.statements import Statement
from reportgen.describe.planar.structure import Structure, shown
from reportgen.faults import say
from reportgen.maths.algebra import add, product, subtract
from reportgen.maths.tree import TWO, Sym, call


def distances(structure: Structure) -> list[Statement]:
    found = []
    for row in structure.all(typed.Distance):
        line = structure.points[row.end] - structure.points[row.start]
        left, label = (
            add([squared(line.x), squared(line.y)]),
            say("planar.distance", line=shown(row.start, row.end)),
        )
        found.append(
            Statement(row.where, GEOMETRY, left, squared(poly(row.length)), label, is_law=True, subject=row)
        )
    return found


def by_triangles(statements: Sequence[Statement], geometry: Geometry) -> list[Statement]:
    """A point at two known distances from known points is found by the law of cosines, as in a four-bar.

    Unlike two quadratics, that keeps to one assembly over a whole turn of the crank.
    """
    kept = list(statements)
    for move in geometry.placement.moves:
        if coordinates := _triangle(move, geometry):
            kept = [row for row in kept if row not in move.statements] + coordinates
    return kept


def _triangle(move: Move, geometry: Geometry) -> list[Statement]:
    sides = [row.subject for row in move.statements if isinstance(row.subject, typed.Distance)]
    if len(sides) != 2 or len(move.statements) != 2:
        return []
    first, second = ({side.start, side.end} for side in sides)
    if len(first & second) != 1:
        return []
    (apex,), (near,), (far,) = first & second, first - second, second - first
    points, where = geometry.structure.points, sides[0].where
    leg, opposite = (poly(side.length) for side in sides)
    known = [points[near].x, points[near].y, points[far].x, points[far].y, leg, opposite]
    xy = [_sole_unknown(part, move) for part in (points[apex].x, points[apex].y)]
    if None in xy or xy[0] == xy[1] or any(name in move.unknowns for part in known for name in part.symbols):
        return []
    base, towards = geometry.length(near, far, where), geometry.angle(near, far, where)
    cosine = product(
        [subtract(add([squared(leg), squared(base)]), squared(opposite))], [TWO, leg.expr, base.expr]
    )
    label = say("planar.cosines", point=shown(near), triangle=shown(near, apex, far))
    corner = geometry.define(where, Named("", "corner", near, apex), call("acos", cosine), label)
    is_left = geometry.number(geometry.line(near, far).cross(geometry.line(near, apex))) > 0
    heading = geometry.heading(near, apex, angle_expr(towards + corner * (1 if is_left else -1)), where)
    place = points[near] + unit_vector(heading) * leg
    found = []
    for name, own, part in zip(xy, (points[apex].x, points[apex].y), (place.x, place.y), strict=True):
        unknown, label = Sym(str(name)), say("planar.position", point=shown(apex))
        formula = (part - own + poly(unknown)).expr
        found.append(Statement(where, GEOMETRY, unknown, formula, label, is_law=True))
    return found


def _sole_unknown(coordinate: Poly, move: Move) -> str | None:
    """The unknown, if the coordinate is that plus something known."""
    for name in move.unknowns:
        if not set((coordinate - poly(Sym(name))).symbols).intersection(move.unknowns):
            return name
    return None
