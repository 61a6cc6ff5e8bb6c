"""The typed forces and couples, the weights, and the resultants of distributed loads."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count

from reportgen.describe.kit.naming import Meaning
from reportgen.describe.kit.statements import Statement, StatementGroup
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar import topics
from reportgen.describe.planar.description.structure import point_name
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.geometry.vector import UP, Vector, unit_vector
from reportgen.describe.planar.statics.actions import Action
from reportgen.faults import refuse, say
from reportgen.maths.algebra import product
from reportgen.maths.poly import Poly, poly
from reportgen.maths.tree import TWO, ZERO, Sym

RESULTANTS = StatementGroup(topics.LOADS, say("planar.loads_title"), (say("planar.loads_text"),))


@dataclass(frozen=True)
class DistributedLoad:
    """The part of a `Load` row that lies on one body."""

    row: typed.Load
    member: str
    start: str
    end: str
    first: Poly  # force per length, at the start
    last: Poly
    direction: Vector


def point_loads(geometry: Geometry) -> Iterator[Action]:
    """The typed forces and couples, and the weights if the problem has g."""
    structure = geometry.structure
    touched = {row.point: structure.body_of(row.wheel) for row in structure.all(typed.Rolls)}
    for row in structure.rows:
        if isinstance(row, typed.Force) and row.magnitude != ZERO:
            owner = structure.host(row.point) if structure.owners[row.point] else touched.get(row.point, "")
            direction = unit_vector(geometry.bearing(row.direction, row.where.at(4)))
            yield Action(
                "load", row.magnitude, structure.body_of(row.body or owner), row.point, direction, row=row
            )
        elif isinstance(row, typed.Couple) and row.magnitude != ZERO:
            member = structure.members[structure.turned_by(row) or ""]
            point = row.on if row.on in member.points else member.centre
            yield Action("load", row.magnitude, member.name, point, None, row=row, sense=row.sense)
    if "g" in geometry.naming.mentioned:
        for member in structure.members.values():
            if member.mass and member.mass != ZERO:
                yield Action("weight", product([member.mass, Sym("g")]), member.name, member.centre, UP * -1)


def distributed_loads_of(row: typed.Load, geometry: Geometry) -> list[DistributedLoad]:
    """The parts of a `Load` row, which is parted at each hinge that it runs across."""
    direction = unit_vector(geometry.bearing(row.direction, row.where.at(6)))
    first, last = poly(row.first), poly(row.last)

    def intensity(point: str) -> Poly:
        if point in (row.start, row.end) or first == last:
            return last if point == row.end else first
        part, whole = (geometry.length(row.start, end, row.where) for end in (point, row.end))
        return first + (last - first) * (part / whole)

    return [
        DistributedLoad(row, member, start, end, intensity(start), intensity(end), direction)
        for member, start, end in _pieces(row, geometry)
    ]


def _pieces(row: typed.Load, geometry: Geometry) -> Iterator[tuple[str, str, str]]:
    """The member, the start and the end of each part of the load."""
    whole = geometry.line(row.start, row.end)
    if not (square := geometry.number(whole.dot(whole))):
        raise refuse("planar.same_place", row.where.at(4), first=row.start, second=row.end)
    shares = {
        name: geometry.number(geometry.line(row.start, name).dot(whole)) / square
        for name in geometry.structure.points
        if abs(geometry.number(geometry.line(row.start, name).cross(whole))) < 1e-9 * square
    }
    start = row.start
    while start != row.end:
        onward = [
            (point == row.end, shares[point], member.name, point)
            for member in geometry.structure.members.values()
            if start in member.points
            for point in member.points
            if point == row.end or shares[start] < shares.get(point, -1) < 1
        ]
        if not onward:
            raise refuse("planar.load_off_body", row.where.at(4), first=row.start, second=row.end)
        _, _, name, end = max(onward, key=lambda option: option[:2])
        yield name, start, end
        start = end


def resultants(loads: list[DistributedLoad], geometry: Geometry) -> Iterator[tuple[Action, Statement]]:
    """The resultant of each rectangle and triangle of the loads, with the statement that defines it."""
    shapes = [(load, *shape) for load in loads for shape in _shapes(load, geometry)]
    for load, height, share in shapes:
        where, is_rectangle = load.row.where, share == Fraction(1, 2)
        options = (f"Q_{number}" if number else "Q" for number in count(len(shapes) > 1))
        name = Sym(geometry.naming.helper(options, Meaning("load", "N")))
        length = geometry.length(load.start, load.end, where)
        magnitude = product([height.expr, length.expr], [] if is_rectangle else [TWO])
        key = "planar.rectangle" if is_rectangle else "planar.triangle"
        label = say(
            key, start=point_name(load.start), end=point_name(load.end), distance=(length * share).expr
        )
        shift = geometry.line(load.start, load.end) * share
        yield (
            Action("resultant", name, load.member, load.start, load.direction, row=load.row, shift=shift),
            Statement(where, RESULTANTS, name, magnitude, label, is_law=True),
        )


def _shapes(load: DistributedLoad, geometry: Geometry) -> list[tuple[Poly, Fraction]]:
    """The height and the centroid's share of the length, for a trapezium's rectangle and triangle."""
    first, last = load.first, load.last
    if not last or (first and geometry.number(first) > geometry.number(last)):
        shapes = [(last, Fraction(1, 2)), (first - last, Fraction(1, 3))]
    else:
        shapes = [(first, Fraction(1, 2)), (last - first, Fraction(2, 3))]
    return [(height, share) for height, share in shapes if height]
