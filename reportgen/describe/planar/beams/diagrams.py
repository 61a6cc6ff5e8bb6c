"""The diagrams of N, V, M and w under the beam, to one scale of x."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby

from reportgen.describe.planar.beams.beam import BeamFunctions
from reportgen.describe.planar.beams.fields import Field
from reportgen.describe.planar.beams.samples import solved
from reportgen.describe.planar.beams.terms import coefficients
from reportgen.describe.planar.beams.units import diagram_unit
from reportgen.describe.planar.figures import whole
from reportgen.describe.planar.figures.subject import FigureSubject
from reportgen.describe.planar.figures.view import View
from reportgen.drawing.canvas import BLUE, MEDIUM, THIN, Canvas
from reportgen.drawing.geometry import Rect
from reportgen.drawing.labels import ABOVE, BELOW, LEFT, RIGHT, Spot
from reportgen.drawing.parts import FORCE
from reportgen.maths.arithmetic import from_si, real
from reportgen.maths.boxes import Glyphs, Space, row
from reportgen.maths.numbers import rounded
from reportgen.maths.numerics.floats import Values
from reportgen.maths.numerics.polynomial_extremes import turning_points, value_of
from reportgen.maths.tree import ZERO, Expr, Measure, Neg, Num, Sym, equality, size
from reportgen.maths.units.unit import Unit
from reportgen.model.drawing import Drawing, Pen, Point

_WIDTH, _HEIGHT, _GAP = 112.0, 19.0, 7.5
_CURVE, _GUIDE, _FILL = Pen(BLUE, 0.45), Pen("#707070", 0.12, "dashed"), "#e3e9f0"
_SIDES = {0: (90, 50, 130, 15, 165), 1: (50, 90, 15, -40, 65), -1: (130, 90, 165, 220, 115)}
_DIGITS, _POINTS, _STEPS, _NOISE, _LONGEST_LABEL = 4, 8.5, 32, 1e-9, 8


@dataclass(frozen=True)
class _Piece:
    """A function in one field, as a polynomial in the share of the way through it."""

    field: Field
    start: float
    end: float
    parts: list[float]

    def x(self, share: float) -> float:
        return self.start + share * (self.end - self.start)

    @property
    def is_level(self) -> bool:
        return sum(map(abs, self.parts[1:])) <= _NOISE * abs(self.parts[0])

    def shares(self) -> list[float]:
        """The shares of the field at which its curve is drawn."""
        steps = _STEPS if len(self.parts) > 2 else 1
        return sorted([*(n / steps for n in range(steps + 1)), *turning_points(self.parts)])


@dataclass(frozen=True)
class _Mark:
    """A value to be written. `side` is -1 just before a jump, and 1 just after it."""

    x: float
    y: float
    side: int
    formula: Expr | None = None
    is_peak: bool = False


def draw_diagrams(
    subject: FigureSubject,
    beam: BeamFunctions,
    functions: Sequence[str],
    in_letters: Sequence[str],
    variable: str,
    known: Values,
) -> Drawing:
    """The beam with a diagram of each function under it.

    A beam that does not run to the right is drawn as a straight line.
    """
    values = solved(subject.analysis, known) or subject.analysis.values
    view = View(subject, values, 1.0)
    view = View(subject, values, _WIDTH / view.number(beam.axis.length))
    stations, is_level = beam.axis.stations, _is_level(beam, view)
    left, level = view.at(stations[0].name) if is_level else (0.0, 0.0)
    xs = [left + view.number(station.x) * view.scale for station in stations]
    if is_level:
        whole.draw_loaded(view)
        view.name_points(whole.used_points(subject))
    else:
        _draw_unrolled(view, beam, xs)
    view.place_labels()
    top = view.covered().bottom
    for function in functions:
        _Diagram(view, beam, function, left, function in in_letters).draw(variable)
    bottom = view.covered().bottom
    for x in xs:
        _guide(view, x, min(top, level - 1), bottom)
    return view.finish()


def _is_level(beam: BeamFunctions, view: View) -> bool:
    """Whether the structure itself can stand over the diagrams."""
    direction = beam.axis.legs[0].direction
    xs, ys = zip(*map(view.at, whole.used_points(view.subject)), strict=True)
    fits = max(xs) - min(xs) < 1.2 * _WIDTH and max(ys) - min(ys) < 0.4 * _WIDTH
    return len(beam.axis.legs) == 1 and not view.number(direction.y) and view.number(direction.x) > 0 and fits


def _draw_unrolled(view: View, beam: BeamFunctions, xs: Sequence[float]) -> None:
    """Draws the beam as a straight line with its stations."""
    view.line((xs[0], 0), (xs[-1], 0), pen=Pen(width=0.8))
    for station, x in zip(beam.axis.stations, xs, strict=True):
        view.circle((x, 0), 0.8, MEDIUM, "#ffffff" if station.is_hinge else "#000000")
        view.label(view.name_of(station.name), Spot((x, 0), ABOVE, 1.6))


def _guide(view: View, x: float, top: float, bottom: float) -> None:
    """Draws a dashed vertical line, with gaps for the labels."""
    heights = [top - step / 2 for step in range(int(2 * (top - bottom)) + 1)]
    for is_lettered, run in groupby(heights, lambda y: view.is_lettered(Rect(x, y, x, y).grown(0.7))):
        first, *others = run
        if not is_lettered and len(others) > 2:
            view.line((x, first), (x, others[-1]), pen=_GUIDE)


class _Diagram:
    def __init__(self, view: View, beam: BeamFunctions, function: str, left: float, in_letters: bool) -> None:
        self.view, self.beam, self.function, self.left, self.in_letters = (
            view,
            beam,
            function,
            left,
            in_letters,
        )
        self.pieces = [self._piece(field) for field in beam.fields]
        self.curve = [(p.x(share), value_of(p.parts, share)) for p in self.pieces for share in p.shares()]
        low, high = min(0, *(y for _, y in self.curve)), max(0, *(y for _, y in self.curve))
        self.largest = max(high, -low)
        self.scale = _HEIGHT * (0.7 if function in "Nw" else 1) / (high - low) if self.largest else 0.0
        self.base = (
            view.covered().bottom - (_GAP if high > _NOISE * self.largest else _GAP / 2) - high * self.scale
        )
        self.unit = diagram_unit(function, view.subject.analysis, self.largest)

    def _piece(self, field: Field) -> _Piece:
        view, line = self.view, self.beam.line
        start, end = view.number(field.start.x), view.number(field.end.x)
        divisor = view.number(line.stiffness) if line and self.function == "w" else 1.0
        found = coefficients(self.beam.terms(self.function, field), field.start.x) or [ZERO]
        parts = [view.number(part) * (end - start) ** power / divisor for power, part in enumerate(found)]
        return _Piece(field, start, end, parts)

    def _at(self, x: float, y: float) -> Point:
        """The place on the page for x and the function's value."""
        return self.left + x * self.view.scale, self.base + y * self.scale

    def draw(self, variable: str) -> None:
        """Draws the curve over its base line, with the values at its jumps and extremes."""
        view, ends = self.view, (self._at(0, 0), self._at(self.pieces[-1].end, 0))
        points = [self._at(*point) for point in self.curve]
        if self.function != "w":
            points = [ends[0], *points, ends[1]]
            view.polygon(*points, pen=None, fill=_FILL)
        view.line(*ends, pen=MEDIUM)
        view.line(*points, pen=_CURVE)
        marks = [mark for mark in self._marks() if abs(mark.y) > _NOISE * self.largest]
        for mark in (mark for mark in marks if mark.is_peak):
            view.line(self._at(mark.x, 0), self._at(mark.x, mark.y), pen=THIN)
            view.dot(self._at(mark.x, mark.y), 0.45, BLUE)
        title = view.box(Sym(self.function))
        if not self.in_letters:
            title = row(
                title,
                Space(0.3),
                Glyphs("text", "["),
                view.subject.layout.unit(self.unit),
                Glyphs("text", "]"),
            )
        heights = [y for _, y in points]
        view.label(title, Spot((self.left, (min(heights) + max(heights)) / 2), LEFT, 9))
        for mark in sorted(marks, key=lambda mark: -abs(mark.y)):
            self._write(mark, variable)
        view.place_labels()

    def _marks(self) -> Iterator[_Mark]:
        """The values to be written: one for a level stretch, one for a corner, and two for a jump."""
        pieces, noise = self.pieces, _NOISE * self.largest

        def continues(before: _Piece, after: _Piece) -> bool:
            return abs(sum(before.parts) - after.parts[0]) <= noise

        def mark(piece: _Piece, end: int, side: int) -> _Mark:
            station = (piece.field.start, piece.field.end)[end]
            formula = self.beam.formula(self.function, piece.field, station.x)
            return _Mark(piece.x(end), value_of(piece.parts, end), side, formula)

        for at, piece in enumerate(pieces):
            joins_last = at > 0 and continues(pieces[at - 1], piece)
            joins_next = at + 1 < len(pieces) and continues(piece, pieces[at + 1])
            if piece.is_level:
                if not (joins_last and pieces[at - 1].is_level):
                    yield _Mark(piece.x(0.5), piece.parts[0], 0, mark(piece, 0, 0).formula)
                continue
            if not joins_last:
                yield mark(piece, 0, 1 if at else 0)
            for share in turning_points(piece.parts):
                yield _Mark(piece.x(share), value_of(piece.parts, share), 0, is_peak=True)
            if not (joins_next and pieces[at + 1].is_level):
                yield mark(piece, 1, 0 if joins_next or piece is pieces[-1] else -1)

    def _write(self, mark: _Mark, variable: str) -> None:
        """Writes the mark's value or formula, and for a peak its place."""
        view, at, sign = self.view, self._at(mark.x, mark.y), math.copysign(1, mark.y)
        if self.in_letters and not (mark.formula and size(mark.formula) <= _LONGEST_LABEL):
            return
        text = mark.formula if self.in_letters and mark.formula else _number(mark.y, self.unit)
        spots = [Spot(at, sign * angle, gap) for gap in (0.9, 1.6, 2.6, 3.6) for angle in _SIDES[mark.side]]
        view.label(view.box(text), spots, points=_POINTS)
        if mark.is_peak:
            unit = diagram_unit("x", view.subject.analysis, mark.x)
            place = equality(Sym(variable), Measure(_digits(mark.x, unit), unit))
            foot = self._at(mark.x, 0)
            spots = [Spot(foot, -sign * angle, gap) for gap in (0.9, 2.0) for angle in (90, 50, 130)]
            view.label(view.subject.layout.box(place), spots, points=_POINTS - 1)


def _digits(number: float, unit: Unit) -> str:
    return rounded(float(f"{float(from_si(real(abs(number)), unit)):.11g}"), _DIGITS)


def _number(number: float, unit: Unit) -> Expr:
    digits = Num(_digits(number, unit))
    return Neg(digits) if number < 0 else digits


def draw_signs(variable: str, known: Values) -> Drawing:
    """The part before a cut, with the internal forces in their positive senses."""
    canvas = Canvas()
    canvas.rectangle((0, -1.2), (30, 1.2), MEDIUM, _FILL)
    canvas.arrow((30, 0), (46, 0), FORCE)
    canvas.arrow((31.6, 5), (31.6, -8), FORCE)
    canvas.arc_arrow((30, 0), 7.5, -50, 60, FORCE)
    canvas.dimension((0, -1.8), (30, -1.8), variable, -3)
    for name, at, side in (("N", (46, 0), RIGHT), ("V", (31.6, -8), BELOW), ("M", (35, 6.5), 45.0)):
        canvas.label(name, Spot(at, side), FORCE.colour)
    return canvas.finish()
