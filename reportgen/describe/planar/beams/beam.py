"""A beam with its functions, and their values at the points that a problem names."""

from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.describe.kit.naming import Meaning, subscripted
from reportgen.describe.planar.beams.axis import Axis
from reportgen.describe.planar.beams.deflection import ElasticLine
from reportgen.describe.planar.beams.equations import AT_POINTS, DEFLECTIONS, UNITS, BeamEquations
from reportgen.describe.planar.beams.fields import Field
from reportgen.describe.planar.beams.legs import ALIKE
from reportgen.describe.planar.beams.questions import BeamQuestion
from reportgen.describe.planar.beams.terms import Terms, active_terms, derivative, value_at
from reportgen.describe.planar.description.structure import point_name
from reportgen.faults import Message, Where, refuse, say
from reportgen.maths.algebra import divide, rational
from reportgen.maths.calculus import parts_of
from reportgen.maths.constructs.cases import comparison
from reportgen.maths.poly import Poly, poly
from reportgen.maths.tree import Call, Expr, Relation, Sym
from reportgen.model.problem import Problem

_MEANINGS = {"N": "beam.meaning_N", "V": "beam.meaning_V", "M": "beam.meaning_M", "w": "beam.meaning_w"}
_MEANINGS_AT_A_POINT = {"V": "beam.meaning_V_at", "M": "beam.meaning_M_at", "w": "beam.meaning_w_at"}


@dataclass(frozen=True)
class BeamFunctions:
    """A beam's N, V, M and w as functions of x."""

    axis: Axis
    fields: tuple[Field, ...]
    line: ElasticLine | None

    @property
    def where(self) -> Where:
        return self.axis.row.where

    def terms(self, function: str, field: Field, order: int = 0) -> Terms:
        """The terms of a function, or of its derivative of this order, in one field.

        For w, the stiffness times w.
        """
        if function == "w":
            assert self.line
            found = active_terms(self.line.terms, field.index)
        else:
            found = {"N": field.normal, "V": field.shear, "M": field.moment}[function]
        for _ in range(order):
            found = derivative(found)
        return found

    def formula(self, function: str, field: Field, x: Poly, order: int = 0) -> Expr:
        """The formula of a function, or of its derivative of this order, at x in one field."""
        found = value_at(self.terms(function, field, order), x)
        return divide(found, self.line.stiffness) if self.line and function == "w" else found

    def bounds(self, field: Field, x: Expr) -> Relation:
        """The condition that x lies in the field.

        At a jump, a function has the value just after it.
        """
        return Relation(
            (field.start.x.expr, x, field.end.x.expr), ("<=", "<=" if field is self.fields[-1] else "<")
        )

    def piecewise(self, function: str, x: Poly) -> Expr:
        """The function along the whole beam, with a case for each field."""
        cases = [
            (comparison(self.bounds(field, x.expr)), self.formula(function, field, x))
            for field in self.fields
        ]
        return Call("if", tuple(part for case in cases for part in case))

    def within(self, field: Field) -> Message:
        """The words for "in this field"."""
        key = "beam.in_field" if len(self.fields) > 1 else "beam.between"
        return say(
            key, numeral=field.numeral, start=point_name(field.start.name), end=point_name(field.end.name)
        )


def named_at_points(
    beam: BeamFunctions, equations: BeamEquations, problem: Problem
) -> Iterator[tuple[str, str]]:
    """Symbols such as M_B and w_C, where the problem means nothing else by them."""
    naming = equations.naming
    defined = {row.left.name for row in problem.equations if isinstance(row.left, Sym)}
    data = naming.givens.intersection(name for row in problem.equations for name in row.symbols)
    for function in "VMw":
        for point in beam.axis.places:
            is_free = (
                not naming.is_taken(function, point) and subscripted(function, point) not in defined | data
            )
            if is_free and naming.is_mentioned(function, point):
                yield function, point


def define_at_point(beam: BeamFunctions, equations: BeamEquations, function: str, point: str) -> Sym:
    """Defines a symbol such as M_C, the function's value at a named point, and returns it."""
    text = say(_MEANINGS_AT_A_POINT[function], point=point_name(point))
    meaning = Meaning("derived", UNITS[function], text, function=function)
    name = Sym(equations.naming.documented(function, point, meaning))
    _define(beam, equations, name, (function, 0), beam.axis.places[point], beam.where)
    return name


def explain(question: BeamQuestion, equations: BeamEquations) -> None:
    """Records the question's unit, and its words for the list of answers."""
    function, order, _ = parts_of(question.node)
    unit = f"{UNITS[function]}/m^{order}" if order else UNITS[function]
    is_slope = (function, order) == ("w", 1)
    text = say("beam.meaning_slope") if is_slope else None if order else say(_MEANINGS[function])
    equations.naming.meanings[question.symbol.name] = Meaning("derived", "rad" if is_slope else unit, text)


def define_answer(beam: BeamFunctions, equations: BeamEquations, question: BeamQuestion) -> None:
    """Defines the symbol of a question such as M(l/2). Raises if its point is off the beam."""
    function, order, point = parts_of(question.node)
    is_named = (
        isinstance(point, Sym) and point.name not in equations.naming.givens | equations.naming.in_cells
    )
    if isinstance(point, Sym) and is_named and point.name not in beam.axis.places:
        raise refuse("beam.off_beam", question.where, value=question.node, length=beam.axis.length.expr)
    if rational(point):
        raise refuse("planar.needs_unit", question.where, text=point, unit="m")
    x = beam.axis.places[point.name] if isinstance(point, Sym) and is_named else poly(point)
    length = equations.number(beam.axis.length.expr)
    is_settled = not equations.geometry.placement.loose
    if is_settled and not -ALIKE * length <= equations.number(x.expr) <= length * (1 + ALIKE):
        raise refuse("beam.off_beam", question.where, value=question.node, length=beam.axis.length.expr)
    _define(beam, equations, question.symbol, (function, order), x, question.where)


def _define(
    beam: BeamFunctions, equations: BeamEquations, name: Sym, what: tuple[str, int], x: Poly, where: Where
) -> None:
    """Adds the statement for `name`: the value at x of `what`, a function and a derivative's order."""
    function, order = what
    reach = equations.number(x.expr) + ALIKE * equations.number(beam.axis.length.expr)
    begins = [field for field in beam.fields[1:] if equations.number(field.start.x.expr) <= reach]
    field = begins[-1] if begins else beam.fields[0]
    formula = beam.formula(function, field, x, order)
    station = next((s for s in (field.start, field.end) if not s.x - x), None)
    if station:
        is_inner = station is field.start and field.index > 0
        is_smooth = (function, order) == ("w", 0) or (function == "w" and not station.is_hinge)
        jumps = is_inner and not is_smooth and (station.has_couple or what != ("M", 0))
        label = say("beam.just_after" if jumps else "beam.at_station", point=point_name(station.name))
    else:
        bounds = beam.bounds(field, x.expr)
        equations.assume(where, bounds, "beam.other_field")
        key = "beam.at_place" if len(beam.fields) == 1 else "beam.inside" if x.symbols else "beam.at_place_in"
        label = say(key, within=beam.within(field), condition=bounds, place=x.expr)
    equations.define(where, DEFLECTIONS if function == "w" else AT_POINTS, name, formula, label)
