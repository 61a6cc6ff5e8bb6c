"""Every place where V, M or w can be largest, in formulas that hold whatever the givens are.

`shortcuts` puts a lecturer's shorter steps in their place once the solution is known.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from reportgen.describe.kit.statements import Statement
from reportgen.describe.planar.beams.axis import Station
from reportgen.describe.planar.beams.beam import BeamFunctions
from reportgen.describe.planar.beams.equations import DEFLECTIONS, EXTREMES, UNITS, BeamEquations
from reportgen.describe.planar.beams.fields import Field
from reportgen.describe.planar.beams.terms import coefficients, value_at
from reportgen.describe.planar.description.structure import point_name
from reportgen.faults import say
from reportgen.maths.algebra import add, divide, flip, number, product, subtract
from reportgen.maths.constructs.cases import comparison
from reportgen.maths.poly import symbol
from reportgen.maths.tree import ONE, TWO, ZERO, Expr, Pow, Relation, Sym, call


@dataclass(frozen=True)
class ExtremeCandidate:
    """A place where a function may be largest, and the symbol for its value there."""

    value: Sym
    x: Expr
    beam: BeamFunctions
    field: Field
    rows: tuple[Statement, ...] = ()  # of a peak inside the field: its place and its size
    is_monotone: bool = False  # V does not turn in the field, so it has a root only if it changes sign


@dataclass(frozen=True)
class Extreme:
    """The statements for a function's largest magnitude and for its place."""

    function: str
    magnitude: Statement
    candidates: tuple[ExtremeCandidate, ...] = ()
    place: Statement | None = None


def largest(magnitudes: Sequence[Expr]) -> Expr:
    """The maximum of the expressions, as a tree."""
    return call("max", *magnitudes) if len(magnitudes) > 1 else magnitudes[0] if magnitudes else ZERO


def extreme_of(
    function: str,
    beams: Sequence[BeamFunctions],
    equations: BeamEquations,
    named: Mapping[tuple[str, str], Sym],
) -> Extreme:
    """The extreme of V or M over all the beams.

    `named` has the values at points that already have a symbol.
    """
    found = [
        candidate
        for beam in beams
        for field in beam.fields
        for candidate in (
            _moments(beam, field, equations, named) if function == "M" else _shears(beam, field, equations)
        )
    ]
    name, where = equations.documented_symbol(function, "max"), beams[0].where
    formula = largest([call("abs", candidate.value) for candidate in found])
    magnitude = equations.define(
        where, EXTREMES, name, formula, say("beam.largest_M" if function == "M" else "beam.largest_V")
    )
    place = None
    if function == "M" and equations.naming.is_mentioned("x", "M"):
        formula = place_among(found, name)
        place = equations.define(
            where, EXTREMES, equations.documented_symbol("x", "M"), formula, say("beam.place")
        )
    return Extreme(function, magnitude, tuple(found), place)


def place_among(candidates: Sequence[ExtremeCandidate], magnitude: Expr) -> Expr:
    """The x of the first candidate that reaches this magnitude."""
    if len(candidates) < 2:
        return candidates[0].x if candidates else ZERO
    cases = [(comparison(Relation((call("abs", c.value), magnitude), (">=",))), c.x) for c in candidates[:-1]]
    return call("if", *(part for case in cases for part in case), candidates[-1].x)


def _at_end(
    function: str,
    beam: BeamFunctions,
    field: Field,
    station: Station,
    equations: BeamEquations,
    *,
    jumps: bool,
) -> ExtremeCandidate:
    """The candidate at one end of a field. Where the function jumps, M_BC is at B, on the side towards C."""
    other = field.end if station is field.start else field.start
    name = equations.subscripted_symbol(function, station.name + other.name if jumps else station.name)
    is_inner = jumps and station not in (beam.axis.stations[0], beam.axis.stations[-1])
    at_a_jump = "beam.just_after" if station is field.start else "beam.just_before"
    label = say(at_a_jump if is_inner else "beam.at_station", point=point_name(station.name))
    if function == "V" and not field.load:
        label = say("beam.all_along", start=point_name(field.start.name), end=point_name(field.end.name))
    equations.define(beam.where, EXTREMES, name, beam.formula(function, field, station.x), label)
    return ExtremeCandidate(name, station.x.expr, beam, field)


def _is_free_end(station: Station, beam: BeamFunctions) -> bool:
    is_end = station in (beam.axis.stations[0], beam.axis.stations[-1])
    return is_end and not any(action.direction for action in station.actions)


def _moments(
    beam: BeamFunctions, field: Field, equations: BeamEquations, named: Mapping[tuple[str, str], Sym]
) -> Iterator[ExtremeCandidate]:
    """The field's candidates for the largest moment, without hinges and ends unless a couple acts there."""
    start, end = field.start, field.end
    if start.has_couple and beam.formula("M", field, start.x) != ZERO:
        yield _at_end("M", beam, field, start, equations, jumps=True)
    if field.load:
        yield from _peaks(beam, field, equations)
    if beam.formula("M", field, end.x) == ZERO:
        return
    if end.has_couple:
        yield _at_end("M", beam, field, end, equations, jumps=True)
    elif not end.is_hinge and field is not beam.fields[-1]:
        name = named.get(("M", end.name))
        yield (
            ExtremeCandidate(name, end.x.expr, beam, field)
            if name
            else _at_end("M", beam, field, end, equations, jumps=False)
        )


def _shears(beam: BeamFunctions, field: Field, equations: BeamEquations) -> Iterator[ExtremeCandidate]:
    """The field's candidates for the largest shear force."""
    if field.index and not field.load and field.shear == beam.fields[field.index - 1].shear:
        return
    for station in (field.start, field.end) if field.load else (field.start,):
        if not _is_free_end(station, beam) and beam.formula("V", field, station.x) != ZERO:
            yield _at_end("V", beam, field, station, equations, jumps=True)
    if field.load and not _keeps_sign(beam, field, equations):
        _, load, rise = coefficients(field.shear, field.start.x)
        yield _peak("V", beam, field, equations, flip(divide(load, product([TWO, rise]))), is_monotone=False)


def _keeps_sign(beam: BeamFunctions, field: Field, equations: BeamEquations) -> bool:
    """Whether the distributed load keeps its sign in the field. If so, that becomes a condition."""
    first, last = (value_at(field.load, station.x) for station in (field.start, field.end))
    if first == last or ZERO in (first, last):
        return True
    if equations.number(first) * equations.number(last) < 0:
        return False
    equations.assume(beam.where, Relation((product([first, last]), ZERO), (">=",)), "beam.moves")
    return True


def _peaks(beam: BeamFunctions, field: Field, equations: BeamEquations) -> Iterator[ExtremeCandidate]:
    """The candidates where V = 0.

    A root outside the field gives way to the nearer end, which does no harm.
    """
    is_monotone = _keeps_sign(beam, field, equations)
    if is_monotone and any(_is_free_end(station, beam) for station in (field.start, field.end)):
        return
    shear, load, rise, *_ = *coefficients(field.shear, field.start.x), ZERO
    has_load, has_rise = (bool(equations.number(part)) for part in (load, rise))
    if not has_load and not has_rise:
        for part in (load, rise):
            equations.assume(beam.where, Relation((part, ZERO), ("=",)), "beam.moves")
        return
    if rise == ZERO:
        roots = [flip(divide(shear, load))]
    elif load == ZERO:
        roots = [_clamped_root(flip(divide(shear, rise)))]
    elif is_monotone and has_load:
        root = _clamped_root(subtract(ONE, product([number(4), rise, shear], [Pow(load, TWO)])))
        roots = [product([TWO, shear], [load, add([ONE, root])], sign=-1)]
    else:
        root = _clamped_root(subtract(Pow(load, TWO), product([number(4), rise, shear])))
        roots = [divide(subtract(part, load), product([TWO, rise])) for part in (root, flip(root))]
    yield from (_peak("M", beam, field, equations, root, is_monotone=is_monotone) for root in roots)


def _clamped_root(square: Expr) -> Expr:
    """The square root, or 0 for a negative number."""
    return call("sqrt", call("max", square, ZERO))


def _peak(
    function: str,
    beam: BeamFunctions,
    field: Field,
    equations: BeamEquations,
    root: Expr,
    *,
    is_monotone: bool,
) -> ExtremeCandidate:
    """The candidate at `root`, which is counted from the start of the field and kept within it."""
    x, name = equations.numbered_symbol("x", "m"), equations.numbered_symbol(function, UNITS[function])
    inside = call("min", call("max", root, ZERO), (field.end.x - field.start.x).expr)
    place = add([field.start.x.expr, inside]) if field.start.x else inside
    label = say("beam.peak_or_end_M" if function == "M" else "beam.peak_or_end_V", within=beam.within(field))
    rows = (
        equations.define(beam.where, EXTREMES, x, place, label),
        equations.define(
            beam.where, EXTREMES, name, beam.formula(function, field, symbol(x.name)), say("beam.there")
        ),
    )
    return ExtremeCandidate(name, x, beam, field, rows, is_monotone)


def deflections(beam: BeamFunctions) -> Iterator[list[Expr]]:
    """For each field, the stiffness times w as a polynomial in the share of the way through the field."""
    for field in beam.fields:
        length = (field.end.x - field.start.x).expr
        found = coefficients(beam.terms("w", field), field.start.x)
        yield [product([part, *[length] * power]) for power, part in enumerate(found)]


def largest_deflection(beam: BeamFunctions, equations: BeamEquations) -> Extreme:
    assert beam.line
    formula = divide(largest([call("polymax", *parts) for parts in deflections(beam)]), beam.line.stiffness)
    name = equations.documented_symbol("w", "max")
    return Extreme("w", equations.define(beam.where, DEFLECTIONS, name, formula, say("beam.largest_w")))
