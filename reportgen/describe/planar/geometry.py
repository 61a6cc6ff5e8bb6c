"""Directions and lengths in the user's symbols. Where those will not do, it names an angle or a length."""

import math
import random
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.mechanism import Bearing
from reportgen.describe.planar.naming import Meaning, Naming, primed, spelled
from reportgen.describe.planar.numeric import Values, value
from reportgen.describe.planar.placement import Placement, spot
from reportgen.describe.planar.polynomial import (
    NOTHING,
    UNIT,
    Poly,
    Vector,
    angles_in,
    half_turns,
    poly,
    symbol,
    unit_vector,
)
from reportgen.describe.planar.statements import Assumption, Section, Statement
from reportgen.describe.planar.structure import Structure, shown
from reportgen.faults import Message, Where, refuse, say
from reportgen.maths.algebra import add, divide
from reportgen.maths.tree import TWO, ZERO, Call, Expr, Pow, Relation, Sym, call, names
from reportgen.model.problem import Problem

QUARTER_TURN = half_turns(Fraction(1, 2))
GEOMETRY = Section("geometry", say("planar.geometry_title"))


@dataclass(frozen=True)
class Named:
    """A helper symbol, for a figure to show.

    A `slope` is the acute angle of the line from `start` to `end` to the horizontal, a `heading` is counted
    anticlockwise from x, and a `lean` lies between that line and a rope's tangent. `corner` and `wrap` are
    the angle of a triangle at `start`, and the angle of wrap about it.
    """

    symbol: str
    kind: str  # slope, heading, lean, corner, wrap or length
    start: str
    end: str


def squared(part: Poly) -> Expr:
    """Without a sign that the square would undo."""
    is_negative = bool(part) and max(part.terms.values()) < 0
    return Pow((-part if is_negative else part).expr, TWO) if part else ZERO


class Geometry:
    def __init__(self, structure: Structure, problem: Problem, placement: Placement, naming: Naming) -> None:
        self.structure = structure
        self.naming = naming
        self.placement = placement
        self.values = dict(placement.values)
        self.nearby = _nearby(placement, problem)  # tells what is always zero from what happens to be
        givens = {row.symbol for row in problem.givens}
        self.unknown = {name for row in structure.rows for name in row.symbols} - givens
        self.varying = self.unknown | {plot.against for plot in problem.plots}
        for _ in problem.givens:
            self.varying.update(
                row.symbol for row in problem.givens if row.value and self._varies(poly(row.value))
            )
        self.statements: list[Statement] = []
        self.assumptions: dict[Relation, Assumption] = {}
        self.named: list[Named] = []
        self.assembled: list[str] = []  # the unknown coordinates that got a formula for one assembly
        self.is_plotted = bool(problem.plots)
        self._ranged = {
            row.symbol for row in problem.givens if row.options or row.is_defined or not row.value
        }
        self._defined: dict[Expr, Poly] = {}
        self._headings: list[tuple[Vector, Poly]] = []  # the lines that have an angle of our naming

    def completed(self, known: Values) -> dict[str, float]:
        """The known values, such as a student's, with all that a drawing needs beyond them."""
        values = self.placement.completed(known)
        for row in self.statements:
            if isinstance(row.left, Sym) and row.left.name not in known:
                values[row.left.name] = value(row.right, values)
        return values

    def number(self, part: Poly) -> float:
        return value(part.expr, self.values)

    def is_zero(self, part: Poly) -> bool:
        """Whatever the givens are."""
        return not part or not any(value(part.expr, values) for values in (self.values, self.nearby))

    def signs(self, line: Vector) -> tuple[int, int]:
        """Of its components, to write an angle by. Nothing rests on their staying so."""
        x, y = (self.number(part) or value(part.expr, self.nearby) for part in (line.x, line.y))
        return -1 if x < 0 else 1, -1 if y < 0 else 1

    def sign(self, part: Poly, where: Where) -> int:
        """As it is here. The equations then hold only as long as it stays so."""
        sign = -1 if self.number(part) < 0 else 1
        if part.symbols:
            self.assume(Relation(((part * sign).expr, ZERO), (">",)), where)
        return sign

    def assume(self, relation: Relation, where: Where) -> None:
        message = say("planar.other_shape", condition=relation)
        self.assumptions.setdefault(relation, Assumption(where, relation, message))

    def is_meant_zero(self, part: Poly, where: Where) -> bool:
        """Also where the givens make it so, and nothing will change them."""
        if self.is_zero(part):
            return True
        if self.number(part) or (self._ranged | self.varying).intersection(part.symbols):
            return False
        self.assume(Relation((part.expr, ZERO), ("=",)), where)
        return True

    def define(self, where: Where, named: Named, formula: Expr, label: Message) -> Poly:
        """`named.symbol` is the name to be tried first. Without one, it gets a Greek letter."""
        if formula not in self._defined:
            options = primed(named.symbol) if named.symbol else self.naming.greek(named.kind == "wrap")
            name = self.naming.helper(options, Meaning("geometry", "m" if named.kind == "length" else "rad"))
            for values in (self.values, self.nearby):
                values[name] = value(formula, values)
            self.statements.append(Statement(where, GEOMETRY, Sym(name), formula, label, is_law=True))
            self.named.append(Named(name, named.kind, named.start, named.end))
            self._defined[formula] = symbol(name)
            self._bound(name, formula, where)
        return self._defined[formula]

    def _bound(self, name: str, formula: Expr, where: Where) -> None:
        """Where the forces give the angle and the angle a length, only the principal value will do."""
        if isinstance(formula, Call) and self.placement.loose and self.unknown.intersection(names(formula)):
            half = half_turns(1)
            ends = {"atan": (-QUARTER_TURN, QUARTER_TURN), "acot": (NOTHING, half)}
            if formula.name in ends:
                low, high = ends[formula.name]
                self.assume(Relation((low.expr, Sym(name), high.expr), ("<", "<")), where)

    def line(self, start: str, end: str) -> Vector:
        return self.structure.points[end] - self.structure.points[start]

    def bearing(self, way: Bearing, where: Where) -> Poly:
        """The angle of a typed direction."""
        return poly(way.angle) if way.angle else self.angle(way.points[0], way.points[1], where)

    def angle(self, start: str, end: str, where: Where) -> Poly:
        """Of the line from one point to the other, anticlockwise from x."""
        line = self.line(start, end)
        if not self.number(line.x) and not self.number(line.y):
            raise refuse("planar.same_place", where, first=start, second=end)
        found = self.evident_angle(line)
        if found is None:
            return self._named_angle(start, end, where)
        return found if self._runs_along(line, found, where) else found + half_turns(1)

    def _runs_along(self, line: Vector, angle: Poly, where: Where) -> bool:
        along = line.dot(unit_vector(angle))
        is_own = any(known in (line, line * -1) for known, _ in self._headings)
        return self.number(along) > 0 if is_own else self.sign(along, where) > 0

    def evident_angle(self, line: Vector) -> Poly | None:
        """An angle that the line runs along or against: an axis, one of the user's, or one named before."""
        named = (angle for known, angle in self._headings if self.is_parallel(known, line))
        usual = (angle for angle in self.usual_angles(line) if self.is_parallel(unit_vector(angle), line))
        return next(chain(usual, named), None)

    def is_parallel(self, one: Vector, other: Vector) -> bool:
        """Whatever the givens are."""
        for values in (self.values, self.nearby):
            (a, b), (c, d) = spot(one, values), spot(other, values)
            if not abs(a * d - b * c) <= 1e-12 * (abs(a * d) + abs(b * c)):
                return False
        return True

    def usual_angles(self, line: Vector) -> list[Poly]:
        tangents = [f for f in (*line.x.factors, *line.y.factors) if isinstance(f, Call) and f.name == "tan"]
        found = [*angles_in(line.x, line.y), *(poly(tangent.arguments[0]) for tangent in tangents)]
        turned = [
            way for angle in found for way in (angle, -angle, QUARTER_TURN - angle, QUARTER_TURN + angle)
        ]
        degrees = math.degrees(math.atan2(self.number(line.y), self.number(line.x)))
        whole = [half_turns(Fraction(round(degrees), 180))] if abs(degrees - round(degrees)) < 1e-9 else []
        return [NOTHING, QUARTER_TURN, *turned, *whole]

    def _varies(self, part: Poly) -> bool:
        return bool(self.varying.intersection(part.symbols))

    def _is_steady(self, part: Poly) -> bool:
        """Whether it can be relied on to keep its sign."""
        is_size = len(part.terms) == 1 and not any(isinstance(factor, Call) for factor in part.factors)
        is_size &= not self.placement.moves  # an unknown coordinate of a linkage may well pass through zero
        turns = self._ranged.intersection(name for angle in angles_in(part) for name in angle.symbols)
        return bool(self.number(part)) and not turns and (is_size or not self._varies(part))

    def _named_angle(self, start: str, end: str, where: Where) -> Poly:
        line, name = self.line(start, end), shown(start, end)
        slope, label = Named("", "slope", start, end), say("planar.slope", line=name)
        x_sign, y_sign = self.signs(line)
        if self._is_steady(line.x):
            ratio = _ratio(line.y * y_sign, line.x * self.sign(line.x, where))
            acute = self.define(where, slope, call("atan", ratio), label)
        elif self._is_steady(line.y):
            ratio = _ratio(line.x * x_sign, line.y * self.sign(line.y, where))
            acute = self.define(where, slope, call("acot", ratio), label)
        else:
            return self.heading(start, end, call("atan2", line.y.expr, line.x.expr), where)
        angle = acute * y_sign if x_sign > 0 else half_turns(1) - acute * y_sign
        self.runs_at(start, end, angle)
        return angle

    def heading(self, start: str, end: str, formula: Expr, where: Where) -> Poly:
        """Names the angle of a line that may point anywhere."""
        named = Named(spelled("phi", start + end), "heading", start, end)
        angle = self.define(where, named, formula, say("planar.heading", line=shown(start, end)))
        self.runs_at(start, end, angle)
        return angle

    def runs_at(self, start: str, end: str, angle: Poly) -> None:
        """Remembers the angle, for this line and all that are parallel to it."""
        self._headings.append((self.line(start, end), angle))

    def is_polar(self, vector: Vector) -> bool:
        """Whether it is written as a length times the cosine and the sine of an angle."""
        return any(not unit_vector(angle).cross(vector) for angle in self.usual_angles(vector)[2:])

    def typed_length(self, start: str, end: str) -> Poly | None:
        rows = self.structure.all(typed.Distance)
        return next((poly(row.length) for row in rows if {row.start, row.end} == {start, end}), None)

    def length(self, start: str, end: str, where: Where) -> Poly:
        line = self.line(start, end)
        if typed_length := self.typed_length(start, end):
            return typed_length
        for angle in self.usual_angles(line):
            along = line.dot(unit_vector(angle))
            if self.is_zero(unit_vector(angle).cross(line)) and not angles_in(along):
                return along * self.sign(along, where)
        if (ratio := (line.y / line.x).constant) and (stretch := _root(1 + ratio**2)):
            return line.x * stretch * self.sign(line.x, where)
        formula = call("sqrt", add([squared(line.x), squared(line.y)]))
        named = Named(spelled("l", start + end), "length", start, end)
        return self.define(where, named, formula, say("planar.length", line=shown(start, end)))

    def offset(self, start: str, end: str, where: Where) -> Vector:
        """The line by its length and angle, where that is the shorter way to put it."""
        line = self.line(start, end)
        if self.is_zero(line.x) or self.is_zero(line.y):
            return Vector(*(NOTHING if self.is_zero(part) else part for part in (line.x, line.y)))
        is_link = self.typed_length(start, end) and self.unknown.intersection(line.x.symbols + line.y.symbols)
        if self.is_polar(line) and not is_link:
            return line
        if is_link or any(self.is_parallel(known, line) for known, _ in self._headings):
            return unit_vector(self.angle(start, end, where)) * self.length(start, end, where)
        return line

    def arm(self, pivot: str, point: str, way: Vector, where: Where) -> Poly:
        """The moment about the pivot of a unit force at the point."""
        plain = self.line(pivot, point).cross(way)
        if self.is_zero(plain):
            return NOTHING
        if len(plain.terms) > 1 and (way.x not in (UNIT, -UNIT, NOTHING) or self.typed_length(pivot, point)):
            polar = self.offset(pivot, point, where).cross(way)
            return polar if len(polar.terms) == 1 else plain
        return plain


def _ratio(top: Poly, bottom: Poly) -> Expr:
    quotient = top / bottom
    return quotient.expr if len(quotient.terms) == 1 else divide(top.expr, bottom.expr)


def _root(square: Fraction) -> Fraction | None:
    root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    return root if root**2 == square else None


def _nearby(placement: Placement, problem: Problem) -> dict[str, float]:
    solved = {name for move in placement.moves for name in move.unknowns}
    moved = {
        name: (number or 0.001) * random.Random(name).uniform(1.001, 1.004)
        for name, number in placement.values.items()
        if name not in solved
    }
    plotted = {plot.against for plot in problem.plots}
    defined = [row for row in problem.givens if row.is_defined and row.symbol not in plotted]
    for _ in defined:
        moved |= {row.symbol: value(row.value, moved) for row in defined if row.value}
    return placement.completed(moved)
