"""The equations of the `Distance` rows."""

from collections.abc import Sequence

from reportgen.describe.kit.planning import PlanStep
from reportgen.describe.kit.statements import Statement
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.description.structure import Structure, point_name
from reportgen.describe.planar.geometry.lines import GEOMETRY, Geometry, Named, squared
from reportgen.describe.planar.geometry.vector import unit_vector
from reportgen.faults import Where, say
from reportgen.maths.algebra import add, divide, product, subtract
from reportgen.maths.poly import Poly, angle_expr, half_turns, poly, symbol
from reportgen.maths.tree import TWO, Sym, call


def distances(structure: Structure) -> list[Statement]:
    """The equation of each `Distance` row, by Pythagoras."""
    found = []
    for row in structure.all(typed.Distance):
        line = structure.points[row.end] - structure.points[row.start]
        sides = add([squared(line.x), squared(line.y)]), squared(poly(row.length))
        label = say("planar.distance", line=point_name(row.start, row.end))
        found.append(Statement(row.where, GEOMETRY, *sides, label, is_law=True, subject=row))
    return found


def by_triangles(statements: Sequence[Statement], geometry: Geometry) -> list[Statement]:
    """The statements, with those of distances replaced by a right triangle or the law of cosines.

    Unlike quadratics, these keep to one assembly over a whole turn of the crank.
    """
    kept = list(statements)
    for step in geometry.placement.steps:
        sides = [row.subject for row in step.statements if isinstance(row.subject, typed.Distance)]
        if len(sides) == len(step.statements) <= 2 and (
            coordinates := _coordinates_by_triangle(sides, step, geometry)
        ):
            kept = [row for row in kept if row not in step.statements] + coordinates
            geometry.assembled += step.unknowns
    return kept


def _coordinates_by_triangle(
    sides: list[typed.Distance], step: PlanStep, geometry: Geometry
) -> list[Statement]:
    """Explicit statements for the step's unknown coordinates, or none if its distances form no triangle."""
    if any(name in step.unknowns for side in sides for name in poly(side.length).symbols):
        return []
    return _right_triangle(sides[0], step, geometry) if len(sides) == 1 else _triangle(sides, step, geometry)


def _right_triangle(side: typed.Distance, step: PlanStep, geometry: Geometry) -> list[Statement]:
    """The statement for one coordinate, such as that of a connecting rod's end on its guide."""
    (name,), where, length = step.unknowns, side.where, poly(side.length)
    for near, apex in ((side.start, side.end), (side.end, side.start)):
        line, place = geometry.line(near, apex), geometry.structure.points[apex]
        is_level = _sole_unknown(line.x, step) and name not in line.y.symbols
        if not is_level and not (_sole_unknown(line.y, step) and name not in line.x.symbols):
            continue
        x_sign, y_sign = geometry.signs(line)
        function, leg = ("asin", line.y * y_sign) if is_level else ("acos", line.x * x_sign)
        if not leg:
            return []
        named, label = Named("", "slope", near, apex), say("planar.slope", line=point_name(near, apex))
        slope = geometry.define(where, named, call(function, divide(leg.expr, length.expr)), label)
        angle = slope * y_sign if x_sign > 0 else half_turns(1) - slope * y_sign
        geometry.runs_at(near, apex, angle)
        found = geometry.structure.points[near] + unit_vector(angle) * length
        return [_coordinate(name, *((place.x, found.x) if is_level else (place.y, found.y)), apex, where)]
    return []


def _triangle(sides: list[typed.Distance], step: PlanStep, geometry: Geometry) -> list[Statement]:
    """The statements for both coordinates of a point at known distances from two others."""
    first, second = ({side.start, side.end} for side in sides)
    if len(first & second) != 1:
        return []
    (apex,), (near,), (far,) = first & second, first - second, second - first
    points, where = geometry.structure.points, sides[0].where
    leg, opposite = (poly(side.length) for side in sides)
    known = [points[near].x, points[near].y, points[far].x, points[far].y]
    x, y = (_sole_unknown(part, step) for part in (points[apex].x, points[apex].y))
    if not x or not y or x == y or any(name in step.unknowns for part in known for name in part.symbols):
        return []
    base, towards = geometry.length(near, far, where), geometry.angle(near, far, where)
    top = subtract(add([squared(leg), squared(base)]), squared(opposite))
    formula = call("acos", product([top], [TWO, leg.expr, base.expr]))
    label = say("planar.cosines", point=point_name(near), triangle=point_name(near, apex, far))
    corner = geometry.define(where, Named("", "corner", near, apex), formula, label)
    is_left = geometry.number(geometry.line(near, far).cross(geometry.line(near, apex))) > 0
    heading = towards + corner * (1 if is_left else -1)
    if towards.symbols:
        heading = geometry.heading(near, apex, angle_expr(heading), where)
    else:
        geometry.runs_at(near, apex, heading)
    found = points[near] + unit_vector(heading) * leg
    return [
        _coordinate(x, points[apex].x, found.x, apex, where),
        _coordinate(y, points[apex].y, found.y, apex, where),
    ]


def _coordinate(name: str, typed_as: Poly, found: Poly, point: str, where: Where) -> Statement:
    """The statement for the unknown in a coordinate that was typed one way and found another."""
    formula, label = (found - typed_as + symbol(name)).expr, say("planar.position", point=point_name(point))
    return Statement(where, GEOMETRY, Sym(name), formula, label, is_law=True)


def _sole_unknown(coordinate: Poly, step: PlanStep) -> str | None:
    """The unknown, if the coordinate is that plus something known."""
    for name in step.unknowns:
        if not set((coordinate - symbol(name)).symbols).intersection(step.unknowns):
            return name
    return None
