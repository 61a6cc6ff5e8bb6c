"""Every place where V, M or w can be largest, in formulas that hold whatever the givens are.

`simpler` puts a lecturer's shorter steps in their place once the solution is known.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from reportgen.describe.planar.beams.axis import Station
from reportgen.describe.planar.beams.beam import Beam
from reportgen.describe.planar.beams.book import DEFLECTIONS, EXTREMES, UNITS, Book
from reportgen.describe.planar.beams.fields import Field
from reportgen.describe.planar.beams.terms import at_place, coefficients
from reportgen.describe.planar.polynomial import symbol
from reportgen.describe.planar.statements import Statement
from reportgen.describe.planar.structure import shown
from reportgen.faults import say
from reportgen.maths.algebra import add, divide, flip, number, product, subtract
from reportgen.maths.cases import comparison
from reportgen.maths.tree import ONE, TWO, ZERO, Expr, Pow, Relation, Sym, call


@dataclass(frozen=True)
class Candidate:
    size: Sym
    x: Expr
    beam: Beam
    field: Field
    rows: tuple[Statement, ...] = ()  # of a peak inside the field: its place and its size
    is_monotone: bool = False  # V does not turn in the field, so it has a root only if it changes sign


@dataclass(frozen=True)
class Extreme:
    function: str
    size: Statement
    candidates: tuple[Candidate, ...] = ()
    place: Statement | None = None


def largest(sizes: Sequence[Expr]) -> Expr:
    return call("max", *sizes) if len(sizes) > 1 else sizes[0] if sizes else ZERO


def extreme_of(
    function: str, beams: Sequence[Beam], book: Book, named: Mapping[tuple[str, str], Sym]
) -> Extreme:
    """Of V or M. `named` has the values at points that already have a symbol."""
    found = [
        candidate
        for beam in beams
        for field in beam.fields
        for candidate in (
            _moments(beam, field, book, named) if function == "M" else _shears(beam, field, book)
        )
    ]
    name, where = book.promised(function, "max"), beams[0].where
    formula = largest([call("abs", candidate.size) for candidate in found])
    size = book.define(where, EXTREMES, name, formula, say(f"beam.largest_{function}"))
    place = None
    if function == "M" and book.naming.is_mentioned("x", "M"):
        formula = place_among(found, name)
        place = book.define(where, EXTREMES, book.promised("x", "M"), formula, say("beam.place"))
    return Extreme(function, size, tuple(found), place)


def place_among(candidates: Sequence[Candidate], size: Expr) -> Expr:
    """The first that reaches the size."""
    if len(candidates) < 2:
        return candidates[0].x if candidates else ZERO
    cases = [(comparison(Relation((call("abs", c.size), size), (">=",))), c.x) for c in candidates[:-1]]
    return call("if", *(part for case in cases for part in case), candidates[-1].x)


def _at_end(
    function: str, beam: Beam, field: Field, station: Station, book: Book, *, jumps: bool
) -> Candidate:
    """M_BC is at B, on the side towards C."""
    other = field.end if station is field.start else field.start
    name = book.subscripted(function, station.name + other.name * jumps)
    is_inner = jumps and station not in (beam.axis.stations[0], beam.axis.stations[-1])
    key = "at_station" if not is_inner else "just_after" if station is field.start else "just_before"
    label = say(f"beam.{key}", point=shown(station.name))
    if function == "V" and not field.load:
        label = say("beam.all_along", start=shown(field.start.name), end=shown(field.end.name))
    book.define(beam.where, EXTREMES, name, beam.formula(function, field, station.x), label)
    return Candidate(name, station.x.expr, beam, field)


def _is_free_end(station: Station, beam: Beam) -> bool:
    is_end = station in (beam.axis.stations[0], beam.axis.stations[-1])
    return is_end and not any(action.way for action in station.actions)


def _moments(
    beam: Beam, field: Field, book: Book, named: Mapping[tuple[str, str], Sym]
) -> Iterator[Candidate]:
    """Without the hinges and the ends, unless a couple acts there."""
    start, end = field.start, field.end
    if start.has_couple and beam.formula("M", field, start.x) != ZERO:
        yield _at_end("M", beam, field, start, book, jumps=True)
    if field.load:
        yield from _peaks(beam, field, book)
    if beam.formula("M", field, end.x) == ZERO:
        return
    if end.has_couple:
        yield _at_end("M", beam, field, end, book, jumps=True)
    elif not end.is_hinge and field is not beam.fields[-1]:
        name = named.get(("M", end.name))
        yield (
            Candidate(name, end.x.expr, beam, field)
            if name
            else _at_end("M", beam, field, end, book, jumps=False)
        )


def _shears(beam: Beam, field: Field, book: Book) -> Iterator[Candidate]:
    if field.index and not field.load and field.shear == beam.fields[field.index - 1].shear:
        return
    for station in (field.start, field.end) if field.load else (field.start,):
        if not _is_free_end(station, beam) and beam.formula("V", field, station.x) != ZERO:
            yield _at_end("V", beam, field, station, book, jumps=True)
    if field.load and not _keeps_sign(beam, field, book):
        _, load, rise = coefficients(field.shear, field.start.x)
        yield _peak("V", beam, field, book, flip(divide(load, product([TWO, rise]))), is_monotone=False)


def _keeps_sign(beam: Beam, field: Field, book: Book) -> bool:
    """Whether the load does, in which case that becomes a condition."""
    first, last = (at_place(field.load, station.x) for station in (field.start, field.end))
    if first == last or ZERO in (first, last):
        return True
    if book.number(first) * book.number(last) < 0:
        return False
    book.assume(beam.where, Relation((product([first, last]), ZERO), (">=",)), "beam.moves")
    return True


def _peaks(beam: Beam, field: Field, book: Book) -> Iterator[Candidate]:
    """Where V = 0. A root that lies outside the field gives way to the nearer end, which does no harm."""
    is_monotone = _keeps_sign(beam, field, book)
    if is_monotone and any(_is_free_end(station, beam) for station in (field.start, field.end)):
        return
    shear, load, rise, *_ = *coefficients(field.shear, field.start.x), ZERO
    has_load, has_rise = (bool(book.number(part)) for part in (load, rise))
    if not has_load and not has_rise:
        for part in (load, rise):
            book.assume(beam.where, Relation((part, ZERO), ("=",)), "beam.moves")
        return
    if rise == ZERO:
        roots = [flip(divide(shear, load))]
    elif load == ZERO:
        roots = [_root(flip(divide(shear, rise)))]
    elif is_monotone and has_load:
        root = _root(subtract(ONE, product([number(4), rise, shear], [Pow(load, TWO)])))
        roots = [product([TWO, shear], [load, add([ONE, root])], sign=-1)]
    else:
        root = _root(subtract(Pow(load, TWO), product([number(4), rise, shear])))
        roots = [divide(subtract(part, load), product([TWO, rise])) for part in (root, flip(root))]
    yield from (_peak("M", beam, field, book, root, is_monotone=is_monotone) for root in roots)


def _root(square: Expr) -> Expr:
    return call("sqrt", call("max", square, ZERO))


def _peak(function: str, beam: Beam, field: Field, book: Book, root: Expr, *, is_monotone: bool) -> Candidate:
    """`root` is counted from the start of the field."""
    x, name = book.numbered("x", "m"), book.numbered(function, UNITS[function])
    inside = call("min", call("max", root, ZERO), (field.end.x - field.start.x).expr)
    place = add([field.start.x.expr, inside]) if field.start.x else inside
    label = say(f"beam.peak_or_end_{function}", within=beam.within(field))
    rows = (
        book.define(beam.where, EXTREMES, x, place, label),
        book.define(
            beam.where, EXTREMES, name, beam.formula(function, field, symbol(x.name)), say("beam.there")
        ),
    )
    return Candidate(name, x, beam, field, rows, is_monotone)


def deflections(beam: Beam) -> Iterator[list[Expr]]:
    """For each field, the stiffness times w as a polynomial in the share of the way through the field."""
    for field in beam.fields:
        length = (field.end.x - field.start.x).expr
        found = coefficients(beam.terms("w", field), field.start.x)
        yield [product([part, *[length] * power]) for power, part in enumerate(found)]


def largest_deflection(beam: Beam, book: Book) -> Extreme:
    assert beam.line
    formula = divide(largest([call("polymax", *parts) for parts in deflections(beam)]), beam.line.stiffness)
    name = book.promised("w", "max")
    return Extreme("w", book.define(beam.where, DEFLECTIONS, name, formula, say("beam.largest_w")))
