"""N, V and M between two stations, from all that acts on the part before the cut."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import pairwise

from reportgen.describe.planar.beams.axis import Axis, LoadedSpan, Station
from reportgen.describe.planar.beams.legs import Leg
from reportgen.describe.planar.beams.terms import BeamTerm, Terms, derivative, integral, nonzero_terms
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.statics.actions import Action
from reportgen.maths.algebra import divide
from reportgen.maths.poly import POLY_ONE, Poly

_ROMAN = ((50, "L"), (40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I"))


@dataclass(frozen=True)
class Field:
    """The stretch between two stations, with its normal force and bending moment."""

    index: int  # of its first station
    start: Station
    end: Station
    normal: Terms
    moment: Terms

    @property
    def numeral(self) -> str:
        """Its number in Roman numerals."""
        rest, text = self.index + 1, ""
        for worth, letters in _ROMAN:
            times, rest = divmod(rest, worth)
            text += letters * times
        return text

    @property
    def shear(self) -> Terms:
        return derivative(self.moment)

    @property
    def load(self) -> Terms:
        """The distributed load across the beam, per length."""
        return derivative(self.shear)


def fields_of(axis: Axis, geometry: Geometry) -> list[Field]:
    """The fields of the beam, in their order.

    A distributed load that lies wholly before the cut counts by its resultant.
    """
    found = []
    for index, (start, end) in enumerate(pairwise(axis.stations)):
        cut = _Cut(axis, start.leg, geometry)
        pairs = []
        for at, station in enumerate(axis.stations[: index + 1]):
            pairs += [cut.of_action(action, at) for action in station.actions]
            for span in (span for span in axis.spans if span.start == at):
                pairs += cut.of_resultants(span) if span.end <= index else [cut.of_span(span, at, 1)]
        found.append(Field(index, start, end, *_joined(pairs, geometry)))
    return found


def all_along(axis: Axis, geometry: Geometry) -> tuple[Terms, Terms]:
    """N and M of a straight beam, where each term counts from its station to the end.

    So a distributed load runs on past its own end, where an opposite one joins it.
    """
    cut, pairs = _Cut(axis, axis.legs[0], geometry), []
    for at, station in enumerate(axis.stations[:-1]):
        pairs += [cut.of_action(action, at) for action in station.actions]
        pairs += [cut.of_span(span, at, 1) for span in axis.spans if span.start == at]
        pairs += [cut.of_span(span, at, -1) for span in axis.spans if span.end == at]
    return _joined(pairs, geometry)


def _joined(pairs: list[tuple[Terms, Terms]], geometry: Geometry) -> tuple[Terms, Terms]:
    """The terms of N and the terms of M of all these pairs."""
    normal, moment = (nonzero_terms((term for pair in pairs for term in pair[at]), geometry) for at in (0, 1))
    return normal, moment


@dataclass(frozen=True)
class _Cut:
    """What each load adds to N and to M at a cut through this leg."""

    axis: Axis
    leg: Leg
    geometry: Geometry

    def of_action(self, action: Action, at: int) -> tuple[Terms, Terms]:
        """The terms of N and of M from a force or a couple at the station `at`."""
        station = self.axis.stations[at]
        if action.direction is None:
            return (), (BeamTerm(action.magnitude, POLY_ONE * -action.sense, station.x, 0, at),)
        pivot, x = (station.name, station.x) if station.leg == self.leg else (self.leg.start, self.leg.x)
        arm = self.geometry.arm(pivot, action.point, action.direction, self.axis.row.where)
        return self._force(action, x, arm + action.shift.cross(action.direction), at)

    def of_resultants(self, span: LoadedSpan) -> Iterator[tuple[Terms, Terms]]:
        """The terms of N and of M from the resultants of a distributed load before the cut."""
        geometry, places, load = self.geometry, self.axis.places, span.load
        line = geometry.line(load.start, load.end)
        for action in span.resultants:
            if self.axis.stations[span.start].leg != self.leg:
                yield self.of_action(action, span.start)
                continue
            share = geometry.number(action.shift.dot(line)) / geometry.number(line.dot(line))
            direction = (places[load.end] - places[load.start]) * Fraction(share).limit_denominator(6)
            yield self._force(action, places[load.start] + direction, Poly(), span.start)

    def _force(self, action: Action, x: Poly, arm: Poly, at: int) -> tuple[Terms, Terms]:
        """The terms of N and M from a force, with its moment `arm` about the leg's point at x."""
        assert action.direction
        along, across = self.leg.direction.dot(action.direction), self.leg.direction.cross(action.direction)
        # A constant term needs its origin too: it is integrated from there.
        moment = BeamTerm(action.magnitude, across, x, 1, at), BeamTerm(action.magnitude, -arm, x, 0, at)
        return (BeamTerm(action.magnitude, -along, x, 0, at),), moment

    def of_span(self, span: LoadedSpan, at: int, sign: int) -> tuple[Terms, Terms]:
        """The terms of N and of M from the load from this station on, as a rectangle and a triangle."""
        stations, direction = self.axis.stations, span.load.direction
        height = span.first if at == span.start else span.last
        is_falling = self.geometry.number(span.last - span.first) < 0 or not span.last
        rise = (span.last - span.first) * (-1 if is_falling else 1)
        slope = divide(rise.expr, (stations[span.end].x - stations[span.start].x).expr)

        def total(part: Poly) -> Terms:
            rectangle = BeamTerm(height.expr, part * sign, stations[at].x, 0, at)
            triangle = BeamTerm(slope, part * (-sign if is_falling else sign), stations[at].x, 1, at)
            return integral((rectangle, triangle))

        return total(-self.leg.direction.dot(direction)), integral(total(self.leg.direction.cross(direction)))
