"""The elastic line of a straight beam by Macaulay's method, and the conditions that its supports set."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, pairwise

from reportgen.describe.kit.statements import Statement
from reportgen.describe.planar import mechanism as typed
from reportgen.describe.planar.beams.axis import Axis, Station
from reportgen.describe.planar.beams.equations import CONDITIONS, BeamEquations
from reportgen.describe.planar.beams.fields import all_along
from reportgen.describe.planar.beams.terms import (
    BeamTerm,
    Terms,
    active_terms,
    derivative,
    integral,
    value_at,
)
from reportgen.describe.planar.description.structure import point_name
from reportgen.describe.planar.geometry.lines import Geometry
from reportgen.describe.planar.mechanism import FRAME
from reportgen.describe.planar.statics.actions import Action
from reportgen.faults import Message, say
from reportgen.maths.algebra import add, flip, terms
from reportgen.maths.calculus import at
from reportgen.maths.poly import POLY_ONE, POLY_ZERO
from reportgen.maths.tree import ZERO, Expr, Relation, Sym, equality, names


@dataclass(frozen=True)
class ElasticLine:
    stiffness: Expr
    general: Terms  # of the stiffness times w
    terms: Terms  # without the constants that are plainly 0
    vanishing: tuple[tuple[Expr, Message], ...]  # those, each with the reason
    kinks: tuple[tuple[Sym, str], ...]  # the constants for the hinges, each with its point
    has_links: bool  # whether a bar or a rope is among the supports


@dataclass(frozen=True)
class _Restraint:
    """What the supports at one station forbid."""

    along: bool
    across: bool
    turning: bool
    is_slanted: bool


def obstacle(axis: Axis, geometry: Geometry) -> Message | None:
    """Why the beam has no w(x), if it has none."""
    if not axis.row.stiffness:
        return say("beam.needs_stiffness")
    if len(axis.legs) > 1:
        return say("beam.needs_straight")
    holds = [_restraint_at(station, geometry) for station in axis.stations]
    constants = 2 + sum(station.is_hinge for station in axis.stations)
    is_beside = any(
        _is_rigid(action, geometry) and (action.point in axis.carried or action.shift)
        for station in axis.stations
        for action in station.actions
    )
    may_shift = any(hold.is_slanted for hold in holds) and not any(hold.along for hold in holds)
    if is_beside or may_shift or sum(hold.across + hold.turning for hold in holds) < constants:
        return say("beam.needs_supports")
    return None


def _is_rigid(action: Action, geometry: Geometry) -> bool:
    """Whether the action comes from the frame, directly or through one bar or one straight rope."""
    structure = geometry.structure
    if action.kind == "bar":
        pins = {row.point for row in structure.all(typed.Support) if not row.surface and row.on == FRAME}
        return action.through in pins
    if isinstance(action.row, typed.Rope):
        is_load = not geometry.naming.prescribed.isdisjoint(names(action.magnitude))
        return action.source == FRAME and len(action.row.stops) == 2 and not is_load
    return action.source == FRAME and action.kind in ("support", "normal")


def _restraint_at(station: Station, geometry: Geometry) -> _Restraint:
    """What the supports at the station forbid."""
    rigid = [action for action in station.actions if _is_rigid(action, geometry)]
    directions, tangent = [action.direction for action in rigid if action.direction], station.leg.direction
    across = [direction for direction in directions if geometry.number(tangent.cross(direction))]
    is_pin = any(geometry.number(one.cross(other)) for one, other in combinations(directions, 2))
    is_slanted = any(not geometry.is_zero(tangent.dot(direction)) for direction in across)
    return _Restraint(
        is_pin or len(across) < len(directions), bool(across), len(directions) < len(rigid), is_slanted
    )


def elastic_line(axis: Axis, equations: BeamEquations) -> ElasticLine:
    """The beam's w(x). Adds the conditions of its supports as statements. `obstacle` must have found none."""
    assert axis.row.stiffness
    geometry, stations, where = equations.geometry, axis.stations, axis.row.where
    normal, moment = all_along(axis, geometry)
    constants = [
        BeamTerm(equations.numbered_symbol("C", "N*m^2"), POLY_ONE, POLY_ZERO, 1, 0),
        BeamTerm(equations.numbered_symbol("C", "N*m^3"), POLY_ONE, POLY_ZERO, 0, 0),
    ]
    kinks = {
        at: equations.numbered_symbol("C", "N*m^2") for at, station in enumerate(stations) if station.is_hinge
    }
    constants += [BeamTerm(name, POLY_ONE, stations[at].x, 1, at) for at, name in kinks.items()]
    general = (*integral(integral(moment)), *constants)
    holds = [_restraint_at(station, geometry) for station in stations]
    vanishing = tuple(_conditions(active_terms(general, 0), stations[0], holds[0]))
    line = tuple(term for term in general if term.magnitude not in dict(vanishing))
    conditions = [
        condition
        for index, station in enumerate(stations[1:], 1)
        for condition in _conditions(
            active_terms(line, _field_of_support(index, station, axis)), station, holds[index]
        )
    ]
    conditions += _axial_conditions(normal, stations, holds)
    equations.statements += [Statement(where, CONDITIONS, left, ZERO, label) for left, label in conditions]
    equations.assume(where.at(3), Relation((axis.row.stiffness, ZERO), (">",)), "beam.stiffness_positive")
    return ElasticLine(
        axis.row.stiffness,
        general,
        line,
        vanishing,
        tuple((name, stations[at].name) for at, name in kinks.items()),
        any(a.kind in ("bar", "rope") and _is_rigid(a, geometry) for s in stations for a in s.actions),
    )


def _axial_conditions(
    normal: Terms, stations: Sequence[Station], holds: Sequence[_Restraint]
) -> Iterator[tuple[Expr, Message]]:
    """Between two stations that are held along the axis, the integral of the normal force is zero."""
    for first, second in pairwise(index for index, hold in enumerate(holds) if hold.along):
        ends = [value_at(active_terms(integral(normal), at), stations[at].x) for at in (second, first)]
        stretch = add([ends[0], *(flip(term) for term in terms(ends[1]) if term != ZERO)])
        start, end = point_name(stations[first].name), point_name(stations[second].name)
        yield stretch, say("beam.keeps_length", start=start, end=end)


def _field_of_support(index: int, station: Station, axis: Axis) -> int:
    """The field whose slope a support holds. At a hinge, it is that of the body which it clamps."""
    clamped = [axis.members.index(a.member) for a in station.actions if not a.direction and a.source == FRAME]
    hinges_before = sum(other.is_hinge for other in axis.stations[:index])
    return index - 1 if station.is_hinge and clamped and clamped[0] <= hinges_before else index


def _conditions(line: Terms, station: Station, hold: _Restraint) -> Iterator[tuple[Expr, Message]]:
    """What must be zero at a support, the deflection or the slope, each with its words."""
    point = point_name(station.name)
    if hold.across:
        condition = equality(at("w", 0, station.x.expr), ZERO)
        yield value_at(line, station.x), say("beam.no_deflection", point=point, condition=condition)
    if hold.turning:
        condition = equality(at("w", 1, station.x.expr), ZERO)
        yield value_at(derivative(line), station.x), say("beam.no_slope", point=point, condition=condition)
