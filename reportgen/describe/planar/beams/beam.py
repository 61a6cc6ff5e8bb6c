"""A beam with its functions, and their values at the points that a problem names."""

from collections.abc import Iterator
from dataclasses import dataclass

from reportgen.describe.planar.beams.axis import Axis
from reportgen.describe.planar.beams.book import AT_POINTS, DEFLECTIONS, UNITS, Book
from reportgen.describe.planar.beams.deflection import ElasticLine
from reportgen.describe.planar.beams.fields import Field
from reportgen.describe.planar.beams.legs import ALIKE
from reportgen.describe.planar.beams.questions import Question
from reportgen.describe.planar.beams.terms import Terms, at_place, begun, derivative
from reportgen.describe.planar.naming import Meaning, spelled
from reportgen.describe.planar.polynomial import Poly, poly
from reportgen.describe.planar.structure import shown
from reportgen.faults import Message, Where, refuse, say
from reportgen.maths.algebra import divide, rational
from reportgen.maths.calculus import parts_of
from reportgen.maths.cases import comparison
from reportgen.maths.tree import Call, Expr, Relation, Sym
from reportgen.model.problem import Problem


@dataclass(frozen=True)
class Beam:
    axis: Axis
    fields: tuple[Field, ...]
    line: ElasticLine | None

    @property
    def where(self) -> Where:
        return self.axis.row.where

    def terms(self, function: str, field: Field, order: int = 0) -> Terms:
        """For w, they give the stiffness times w."""
        if function == "w":
            assert self.line
            found = begun(self.line.terms, field.index)
        else:
            found = {"N": field.normal, "V": field.shear, "M": field.moment}[function]
        for _ in range(order):
            found = derivative(found)
        return found

    def formula(self, function: str, field: Field, x: Poly, order: int = 0) -> Expr:
        found = at_place(self.terms(function, field, order), x)
        return divide(found, self.line.stiffness) if self.line and function == "w" else found

    def bounds(self, field: Field, x: Expr) -> Relation:
        """At a jump, a function has the value just after it."""
        return Relation(
            (field.start.x.expr, x, field.end.x.expr), ("<=", "<=" if field is self.fields[-1] else "<")
        )

    def piecewise(self, function: str, x: Poly) -> Expr:
        cases = [
            (comparison(self.bounds(field, x.expr)), self.formula(function, field, x))
            for field in self.fields
        ]
        return Call("if", tuple(part for case in cases for part in case))

    def within(self, field: Field) -> Message:
        """For a sentence."""
        key = "beam.in_field" if len(self.fields) > 1 else "beam.between"
        return say(key, numeral=field.numeral, start=shown(field.start.name), end=shown(field.end.name))


def named_at_points(beam: Beam, book: Book, problem: Problem) -> Iterator[tuple[str, str]]:
    """Symbols such as M_B and w_C, where the problem means nothing else by them."""
    naming = book.naming
    defined = {row.left.name for row in problem.equations if isinstance(row.left, Sym)}
    data = naming.givens.intersection(name for row in problem.equations for name in row.symbols)
    for function in "VMw":
        for point in beam.axis.places:
            is_free = not naming.is_taken(function, point) and spelled(function, point) not in defined | data
            if is_free and naming.is_mentioned(function, point):
                yield function, point


def define_at_point(beam: Beam, book: Book, function: str, point: str) -> Sym:
    text = say(f"beam.meaning_{function}_at", point=shown(point))
    meaning = Meaning("derived", UNITS[function], text, function=function)
    name = Sym(book.naming.new(function, point, meaning))
    _define(beam, book, name, (function, 0), beam.axis.places[point], beam.where)
    return name


def explain(question: Question, book: Book) -> None:
    """Its unit, and the words for the list of answers."""
    function, order, _ = parts_of(question.node)
    unit = f"{UNITS[function]}/m^{order}" if order else UNITS[function]
    is_slope = (function, order) == ("w", 1)
    text = say(f"beam.meaning_{'slope' if is_slope else function}") if is_slope or not order else None
    book.naming.meanings[question.symbol.name] = Meaning("derived", "rad" if is_slope else unit, text)


def define_answer(beam: Beam, book: Book, question: Question) -> None:
    function, order, point = parts_of(question.node)
    is_named = isinstance(point, Sym) and point.name not in book.naming.givens | book.naming.own
    if isinstance(point, Sym) and is_named and point.name not in beam.axis.places:
        raise refuse("beam.off_beam", question.where, value=question.node, length=beam.axis.length.expr)
    if rational(point):
        raise refuse("planar.needs_unit", question.where, text=point, unit="m")
    x = beam.axis.places[point.name] if isinstance(point, Sym) and is_named else poly(point)
    length = book.number(beam.axis.length.expr)
    is_settled = not book.geometry.placement.loose
    if is_settled and not -ALIKE * length <= book.number(x.expr) <= length * (1 + ALIKE):
        raise refuse("beam.off_beam", question.where, value=question.node, length=beam.axis.length.expr)
    _define(beam, book, question.symbol, (function, order), x, question.where)


def _define(beam: Beam, book: Book, name: Sym, what: tuple[str, int], x: Poly, where: Where) -> None:
    function, order = what
    reach = book.number(x.expr) + ALIKE * book.number(beam.axis.length.expr)
    begins = [field for field in beam.fields[1:] if book.number(field.start.x.expr) <= reach]
    field = begins[-1] if begins else beam.fields[0]
    formula = beam.formula(function, field, x, order)
    station = next((s for s in (field.start, field.end) if not s.x - x), None)
    if station:
        is_inner = station is field.start and field.index > 0
        is_smooth = (function, order) == ("w", 0) or (function == "w" and not station.is_hinge)
        jumps = is_inner and not is_smooth and (station.has_couple or what != ("M", 0))
        label = say("beam.just_after" if jumps else "beam.at_station", point=shown(station.name))
    else:
        bounds = beam.bounds(field, x.expr)
        book.assume(where, bounds, "beam.other_field")
        key = "at_place" if len(beam.fields) == 1 else "inside" if x.symbols else "at_place_in"
        label = say(f"beam.{key}", within=beam.within(field), condition=bounds, place=x.expr)
    book.define(where, DEFLECTIONS if function == "w" else AT_POINTS, name, formula, label)
