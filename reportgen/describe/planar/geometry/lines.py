"""Directions and lengths in the user's symbols. Where those will not do, it names an angle or a length."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain

from reportgen.describe.kit.naming import Meaning, Naming, primed, subscripted
from reportgen.describe.kit.statements import Premise, Statement, StatementGroup
from reportgen.describe.numeric_view import NumericView
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar import topics
from reportgen.describe.planar.description.structure import Structure, point_name
from reportgen.describe.planar.geometry.placement import Placement, components_of
from reportgen.describe.planar.geometry.vector import Vector, unit_vector
from reportgen.describe.planar.mechanism import Bearing
from reportgen.faults import Message, Where, refuse, say
from reportgen.maths.algebra import add, divide
from reportgen.maths.numerics.floats import Values, value
from reportgen.maths.numerics.trial_values import nudged
from reportgen.maths.poly import POLY_ONE, POLY_ZERO, Poly, angles_in, half_turns, poly, symbol
from reportgen.maths.tree import TWO, ZERO, Call, Expr, Pow, Relation, Sym, call, names
from reportgen.model.problem import Problem
from reportgen.solve.evaluate.givens import with_defined_givens

_NEARBY = 0.001  # the share by which the givens are changed, and what stands for a given of 0
QUARTER_TURN = half_turns(Fraction(1, 2))
GEOMETRY = StatementGroup(topics.GEOMETRY, say("planar.geometry_title"))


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
    """The polynomial's square, without a sign that the square would undo."""
    is_negative = bool(part) and max(part.terms.values()) < 0
    return Pow((-part if is_negative else part).expr, TWO) if part else ZERO


class Geometry:
    """The structure in its position. It names the angles and lengths that the equations ask for."""

    def __init__(
        self, structure: Structure, problem: Problem, view: NumericView, placement: Placement, naming: Naming
    ) -> None:
        self.structure = structure
        self.naming = naming
        self.placement = placement
        self.values = dict(placement.values)
        self.nearby = _nearby(placement, problem, view)  # tells what is always zero from what happens to be
        givens = {row.symbol for row in problem.givens}
        self.unknown = {name for row in structure.rows for name in row.symbols} - givens
        self.varying = self.unknown | {plot.against for plot in problem.plots}
        for _ in problem.givens:
            self.varying.update(
                row.symbol for row in problem.givens if row.value and self._varies(poly(row.value))
            )
        self.statements: list[Statement] = []
        self.assumptions: dict[Relation, Premise] = {}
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
        """The polynomial's value in this position."""
        return value(part.expr, self.values)

    def is_zero(self, part: Poly) -> bool:
        """Whether the polynomial is zero whatever the givens are."""
        return not part or not any(value(part.expr, values) for values in (self.values, self.nearby))

    def signs(self, line: Vector) -> tuple[int, int]:
        """The signs of the line's components, to write an angle by. Nothing rests on their staying so."""
        x, y = (self.number(part) or value(part.expr, self.nearby) for part in (line.x, line.y))
        return -1 if x < 0 else 1, -1 if y < 0 else 1

    def sign(self, part: Poly, where: Where) -> int:
        """The polynomial's sign in this position. That it stays so becomes a condition."""
        sign = -1 if self.number(part) < 0 else 1
        if part.symbols:
            self.assume(Relation(((part * sign).expr, ZERO), (">",)), where)
        return sign

    def assume(self, relation: Relation, where: Where) -> None:
        """Records a relation that the equations rest on."""
        message = say("planar.other_shape", condition=relation)
        self.assumptions.setdefault(relation, Premise(where, relation, message))

    def is_meant_zero(self, part: Poly, where: Where) -> bool:
        """Whether it is always zero, or zero for givens that never vary. The second becomes a condition."""
        if self.is_zero(part):
            return True
        if self.number(part) or (self._ranged | self.varying).intersection(part.symbols):
            return False
        self.assume(Relation((part.expr, ZERO), ("=",)), where)
        return True

    def define(self, where: Where, named: Named, formula: Expr, label: Message) -> Poly:
        """The symbol for a helper angle or length, whose defining statement is added the first time.

        `named.symbol` is the name to be tried first. Without one, it gets a Greek letter.
        """
        if formula not in self._defined:
            options = primed(named.symbol) if named.symbol else self._greek_letters(named.kind == "wrap")
            name = self.naming.helper(options, Meaning("geometry", "m" if named.kind == "length" else "rad"))
            for values in (self.values, self.nearby):
                values[name] = value(formula, values)
            self.statements.append(Statement(where, GEOMETRY, Sym(name), formula, label, is_law=True))
            self.named.append(Named(name, named.kind, named.start, named.end))
            self._defined[formula] = symbol(name)
            self._keep_to_principal_value(name, formula, where)
        return self._defined[formula]

    def _greek_letters(self, is_wrap: bool) -> Iterator[str]:
        """Names for angles. α is kept for an angle of wrap or an angular acceleration, if there is one."""
        typed_names = self.naming.mentioned - self.naming.in_cells
        has_accelerations = any(name.startswith(("alpha_", "a_")) for name in typed_names)
        if not has_accelerations and (is_wrap or not self.structure.all(typed.Slips)):
            yield "alpha"
        yield from ("beta", "gamma", "delta", "psi")
        yield from (f"gamma_{number}" for number in itertools.count(1))

    def _keep_to_principal_value(self, name: str, formula: Expr, where: Where) -> None:
        """Adds the range of an arctangent as a condition, if the solver could leave it.

        Where the forces give the angle and the angle a length, only the principal value will do.
        """
        if isinstance(formula, Call) and self.placement.loose and self.unknown.intersection(names(formula)):
            half = half_turns(1)
            ends = {"atan": (-QUARTER_TURN, QUARTER_TURN), "acot": (POLY_ZERO, half)}
            if formula.name in ends:
                low, high = ends[formula.name]
                self.assume(Relation((low.expr, Sym(name), high.expr), ("<", "<")), where)

    def line(self, start: str, end: str) -> Vector:
        """The vector from one point to the other."""
        return self.structure.points[end] - self.structure.points[start]

    def bearing(self, direction: Bearing, where: Where) -> Poly:
        """The angle of a typed direction."""
        return (
            poly(direction.angle)
            if direction.angle
            else self.angle(direction.points[0], direction.points[1], where)
        )

    def angle(self, start: str, end: str, where: Where) -> Poly:
        """The angle of the line from one point to the other, anticlockwise from x."""
        line = self.line(start, end)
        if not self.number(line.x) and not self.number(line.y):
            raise refuse("planar.same_place", where, first=start, second=end)
        found = self.evident_angle(line)
        if found is None:
            return self._named_angle(start, end, where)
        return found if self._runs_along(line, found, where) else found + half_turns(1)

    def _runs_along(self, line: Vector, angle: Poly, where: Where) -> bool:
        """Whether the line points along the angle, and not against it."""
        along = line.dot(unit_vector(angle))
        is_own = any(known in (line, line * -1) for known, _ in self._headings)
        return self.number(along) > 0 if is_own else self.sign(along, where) > 0

    def evident_angle(self, line: Vector) -> Poly | None:
        """An angle that the line runs along or against: an axis, one of the user's, or one named before."""
        named = (angle for known, angle in self._headings if self.is_parallel(known, line))
        usual = (angle for angle in self.usual_angles(line) if self.is_parallel(unit_vector(angle), line))
        return next(chain(usual, named), None)

    def is_parallel(self, one: Vector, other: Vector) -> bool:
        """Whether the vectors are parallel whatever the givens are."""
        for values in (self.values, self.nearby):
            (a, b), (c, d) = components_of(one, values), components_of(other, values)
            if not abs(a * d - b * c) <= 1e-12 * (abs(a * d) + abs(b * c)):
                return False
        return True

    def usual_angles(self, line: Vector) -> list[Poly]:
        """The angles that the line might run at: the axes, those in its coordinates, and a whole degree."""
        tangents = [f for f in (*line.x.factors, *line.y.factors) if isinstance(f, Call) and f.name == "tan"]
        found = [*angles_in(line.x, line.y), *(poly(tangent.arguments[0]) for tangent in tangents)]
        turned = [
            direction
            for angle in found
            for direction in (angle, -angle, QUARTER_TURN - angle, QUARTER_TURN + angle)
        ]
        degrees = math.degrees(math.atan2(self.number(line.y), self.number(line.x)))
        whole = [half_turns(Fraction(round(degrees), 180))] if abs(degrees - round(degrees)) < 1e-9 else []
        return [POLY_ZERO, QUARTER_TURN, *turned, *whole]

    def _varies(self, part: Poly) -> bool:
        return bool(self.varying.intersection(part.symbols))

    def _keeps_its_sign(self, part: Poly) -> bool:
        """Whether it can be relied on to keep its sign."""
        is_size = len(part.terms) == 1 and not any(isinstance(factor, Call) for factor in part.factors)
        is_size &= not self.placement.steps  # an unknown coordinate of a linkage may well pass through zero
        turns = self._ranged.intersection(name for angle in angles_in(part) for name in angle.symbols)
        return bool(self.number(part)) and not turns and (is_size or not self._varies(part))

    def _named_angle(self, start: str, end: str, where: Where) -> Poly:
        """The line's angle by a new symbol: its acute slope where a component keeps its sign."""
        line, name = self.line(start, end), point_name(start, end)
        slope, label = Named("", "slope", start, end), say("planar.slope", line=name)
        x_sign, y_sign = self.signs(line)
        if self._keeps_its_sign(line.x):
            ratio = _ratio(line.y * y_sign, line.x * self.sign(line.x, where))
            acute = self.define(where, slope, call("atan", ratio), label)
        elif self._keeps_its_sign(line.y):
            ratio = _ratio(line.x * x_sign, line.y * self.sign(line.y, where))
            acute = self.define(where, slope, call("acot", ratio), label)
        else:
            return self.heading(start, end, call("atan2", line.y.expr, line.x.expr), where)
        angle = acute * y_sign if x_sign > 0 else half_turns(1) - acute * y_sign
        self.runs_at(start, end, angle)
        return angle

    def heading(self, start: str, end: str, formula: Expr, where: Where) -> Poly:
        """A new symbol for the angle of a line that may point anywhere."""
        named = Named(subscripted("phi", start + end), "heading", start, end)
        angle = self.define(where, named, formula, say("planar.heading", line=point_name(start, end)))
        self.runs_at(start, end, angle)
        return angle

    def runs_at(self, start: str, end: str, angle: Poly) -> None:
        """Remembers the angle, for this line and all that are parallel to it."""
        self._headings.append((self.line(start, end), angle))

    def is_polar(self, vector: Vector) -> bool:
        """Whether it is written as a length times the cosine and the sine of an angle."""
        return any(not unit_vector(angle).cross(vector) for angle in self.usual_angles(vector)[2:])

    def typed_length(self, start: str, end: str) -> Poly | None:
        """The length that a `Distance` row gives for the line, if there is one."""
        rows = self.structure.all(typed.Distance)
        return next((poly(row.length) for row in rows if {row.start, row.end} == {start, end}), None)

    def length(self, start: str, end: str, where: Where) -> Poly:
        """The line's length: as typed, from its coordinates, or else a new symbol."""
        line = self.line(start, end)
        if typed_length := self.typed_length(start, end):
            return typed_length
        for angle in self.usual_angles(line):
            along = line.dot(unit_vector(angle))
            if self.is_zero(unit_vector(angle).cross(line)) and not angles_in(along):
                return along * self.sign(along, where)
        if (ratio := (line.y / line.x).constant) and (stretch := _exact_square_root(1 + ratio**2)):
            return line.x * stretch * self.sign(line.x, where)
        formula = call("sqrt", add([squared(line.x), squared(line.y)]))
        named = Named(subscripted("l", start + end), "length", start, end)
        return self.define(where, named, formula, say("planar.length", line=point_name(start, end)))

    def offset(self, start: str, end: str, where: Where) -> Vector:
        """The line by its length and angle, where that is the shorter way to put it."""
        line = self.line(start, end)
        if self.is_zero(line.x) or self.is_zero(line.y):
            return Vector(*(POLY_ZERO if self.is_zero(part) else part for part in (line.x, line.y)))
        is_link = self.typed_length(start, end) and self.unknown.intersection(line.x.symbols + line.y.symbols)
        if self.is_polar(line) and not is_link:
            return line
        if is_link or any(self.is_parallel(known, line) for known, _ in self._headings):
            return unit_vector(self.angle(start, end, where)) * self.length(start, end, where)
        return line

    def arm(self, pivot: str, point: str, direction: Vector, where: Where) -> Poly:
        """The moment about the pivot of a unit force at the point."""
        plain = self.line(pivot, point).cross(direction)
        if self.is_zero(plain):
            return POLY_ZERO
        if len(plain.terms) > 1 and (
            direction.x not in (POLY_ONE, -POLY_ONE, POLY_ZERO) or self.typed_length(pivot, point)
        ):
            polar = self.offset(pivot, point, where).cross(direction)
            return polar if len(polar.terms) == 1 else plain
        return plain


def _ratio(top: Poly, bottom: Poly) -> Expr:
    """The quotient, cancelled if that leaves one term."""
    quotient = top / bottom
    return quotient.expr if len(quotient.terms) == 1 else divide(top.expr, bottom.expr)


def _exact_square_root(square: Fraction) -> Fraction | None:
    root = Fraction(math.isqrt(square.numerator), math.isqrt(square.denominator))
    return root if root**2 == square else None


def _nearby(placement: Placement, problem: Problem, view: NumericView) -> dict[str, float]:
    """The values for slightly different givens."""
    solved = {name for step in placement.steps for name in step.unknowns}
    plotted = {plot.against for plot in problem.plots}
    following = solved | ({row.symbol for row in view.givens if row.is_defined} - plotted)
    free = {name: number or _NEARBY for name, number in placement.values.items() if name not in following}
    return placement.completed(with_defined_givens(view.givens, nudged(free, _NEARBY), value))
