"""A lecturer's steps to an extreme: look where V changes sign, and work on only there.

What such a step takes for granted becomes a condition, so other values cannot give a wrong number.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from reportgen.describe.planar.beams.beam import Beam
from reportgen.describe.planar.beams.extremes import Candidate, Extreme, deflections, largest, place_among
from reportgen.describe.planar.beams.fields import Field
from reportgen.describe.planar.beams.samples import letters_of
from reportgen.describe.planar.beams.terms import at_place
from reportgen.describe.planar.naming import primed
from reportgen.describe.planar.numeric import Values, value
from reportgen.describe.planar.polynomial import symbol
from reportgen.describe.planar.statements import Statement
from reportgen.describe.planar.structure import shown
from reportgen.describe.planar.study import Study
from reportgen.faults import Findings, say
from reportgen.maths import tree
from reportgen.maths.algebra import divide, negate, product
from reportgen.maths.calculus import at
from reportgen.maths.polynomials import turning_points, value_of
from reportgen.maths.tree import ZERO, Expr, Num, Relation, Sym, call, names
from reportgen.model.step import Step

Changes = Mapping[Statement, Sequence[Statement]]
_ALIKE, _PLAIN_FRACTION = 1e-9, 4
_AND_ROUNDING = Num("1.00001")


class Simpler:
    def __init__(self, study: Study, samples: Sequence[Values], variable: Sym, findings: Findings) -> None:
        self.variable, self.findings = variable, findings
        self.study, self.samples, self.book = study, samples, study.beams.book
        self.letters = letters_of(study)
        self.changes: dict[Statement, Sequence[Statement]] = {}

    def found(self) -> Changes:
        """For each statement that has a simpler form, those that take its place."""
        for extreme in self.study.beams.extremes if self.study.is_solved else ():
            if extreme.function == "w":
                self._deflection(extreme.size, self.study.beams.all[0])
            else:
                self._largest(extreme, [each for each in extreme.candidates if self._stays(each, extreme)])
        return self.changes

    def _stays(self, peak: Candidate, extreme: Extreme) -> bool:
        """A peak that is always in its field is a root of V. One that never is, goes."""
        if not peak.is_monotone:
            return True
        beam, field = peak.beam, peak.field
        ends = [at_place(field.shear, station.x) for station in (field.start, field.end)]
        crossings = {_crosses(*(value(end, values) for end in ends)) for values in self.samples}
        if len(crossings) > 1:
            return True
        first = next(other for other in extreme.candidates if other.rows and other.field is field)
        if crossings == {False}:
            self.book.assume(beam.where, Relation((product(ends), ZERO), (">=",)), "beam.moves")
        if crossings == {False} or peak is not first:
            self.changes |= dict.fromkeys(peak.rows, ())
            return False
        assert isinstance(peak.x, Sym)
        left, label = at_place(field.shear, symbol(peak.x.name)), say("beam.peak", within=beam.within(field))
        self.changes[peak.rows[0]] = [replace(peak.rows[0], left=left, right=ZERO, label=label)]
        self._keep_inside(peak.x, beam, field, "<=")
        return True

    def _keep_inside(self, x: Sym, beam: Beam, field: Field, sign: str) -> None:
        self.book.assume(
            beam.where, Relation((field.start.x.expr, x, field.end.x.expr), (sign, sign)), "beam.moves"
        )

    def _is_forwards(self, row: Statement | None) -> bool:
        """Whether it gives its own symbol, from numbers."""
        if row is None:
            return True
        gives_own = any(
            move.statements == (row,) and row.left == Sym(move.unknowns[0]) for move in self.study.moves
        )
        return gives_own and self.letters.isdisjoint(row.symbols)

    def _largest(self, extreme: Extreme, candidates: Sequence[Candidate]) -> None:
        """Neither letters nor an unknown can be taken out of `max`, so for them the largest is named."""
        size, place = extreme.size, extreme.place
        winners = {_winner(candidates, values) for values in self.samples} if candidates else set()
        is_plain = len(candidates) == 1 or not (self._is_forwards(size) and self._is_forwards(place))
        if len(winners) == 1 and is_plain:
            index, sign = winners.pop()
            self._named(extreme, candidates, candidates[index], sign)
            return
        self.changes[size] = [replace(size, right=largest([call("abs", each.size) for each in candidates]))]
        if place:
            self.changes[place] = [self._place(place, size, candidates)]

    def _place(self, place: Statement, size: Statement, candidates: Sequence[Candidate]) -> Statement:
        """The formula has a case for each candidate. The page only says which of them is the largest."""
        place = replace(place, right=place_among(candidates, size.left))
        if len(candidates) < 2 or not (self._is_forwards(size) and self.letters.isdisjoint(place.symbols)):
            return place
        outcomes = tuple(say("beam.stands_at", name=each.size) for each in candidates)
        chain = (call("abs", at("M", 0, place.left)), size.left)
        return replace(place, shown=Step(say("beam.place"), (chain,), outcomes=outcomes))

    def _named(self, extreme: Extreme, candidates: Sequence[Candidate], winner: Candidate, sign: int) -> None:
        size, place, book = extreme.size, extreme.place, self.book
        label = say("beam.governs", name=winner.size) if len(candidates) > 1 else size.label
        self.changes[size] = [
            replace(size, right=winner.size if sign > 0 else negate(winner.size), label=label)
        ]
        book.assume(size.where, Relation((size.left, ZERO), (">=",)), "beam.moves")
        for other in (each for each in candidates if each is not winner):
            book.assume(size.where, Relation((call("abs", other.size), size.left), ("<=",)), "beam.moves")
        if place:
            self.changes[place] = [replace(place, right=winner.x)]
        if len(candidates) == 1 and winner.rows:
            self._without_aliases(extreme, winner, sign)

    def _without_aliases(self, extreme: Extreme, peak: Candidate, sign: int) -> None:
        """The only peak is M_max at x_M, and needs no names of its own."""
        swap: dict[Expr, Expr] = {peak.x: extreme.place.left} if extreme.place else {}
        (root,) = self.changes.get(peak.rows[0], peak.rows[:1])
        formula = tree.replace(peak.rows[1].right, swap)
        self.changes[peak.rows[0]] = [replace(root, left=tree.replace(root.left, swap))]
        self.changes[peak.rows[1]] = ()
        right = formula if sign > 0 else negate(formula)
        self.changes[extreme.size] = [replace(extreme.size, right=right)]
        if extreme.place:
            self.changes[extreme.place] = ()
        self.book.guards = [
            replace(
                g, relation=Relation(tuple(tree.replace(s, swap) for s in g.relation.sides), g.relation.signs)
            )
            for g in self.book.guards
        ]

    def _deflection(self, size: Statement, beam: Beam) -> None:
        """It is largest at a station, or where the slope is 0."""
        book, polynomials = self.book, list(deflections(beam))
        found = [_deepest(polynomials, values) for values in self.samples]
        places = [(index, share if share in (0, 1) else None, sign) for index, share, sign in found]
        asks_place = book.naming.is_mentioned("x", "w")
        if len(set(places)) > 1 and not asks_place and self.letters.isdisjoint(size.symbols):
            if self._is_forwards(size):
                chain = (size.left, call("max", call("abs", at("w", 0, self.variable))))
                step = Step(say("beam.over_fields"), (chain,), outcomes=(say("beam.numerically"),))
                self.changes[size] = [replace(size, shown=step)]
            return
        index, end, sign = places[0]
        if len(set(places)) > 1 and self.letters.intersection(size.symbols):
            self.findings.warn(size.where, "beam.assumed", within=beam.within(beam.fields[index]))
        field, rows = beam.fields[index], []
        if asks_place or end is None:
            name = book.promised("x", "w") if asks_place else book.named(primed("x_w"), "m")
        if end is None:
            x, label = symbol(name.name), say("beam.deflection_there")
            rows.append(self._level(size, name, field, [share for _, share, _ in found]))
        else:
            station = field.end if end else field.start
            x, label = station.x, say("beam.deflection_at", point=shown(station.name))
            rows += [replace(size, left=name, right=x.expr, label=say("beam.place"))] if asks_place else []
        assert beam.line
        formula = at_place(beam.terms("w", field), x)
        formula = divide(formula if sign > 0 else negate(formula), beam.line.stiffness)
        self.changes[size] = [*rows, replace(size, right=formula, label=label)]
        for parts in polynomials:
            bound = product([_AND_ROUNDING, beam.line.stiffness, size.left])
            book.assume(size.where, Relation((call("polymax", *parts), bound), ("<=",)), "beam.moves")

    def _level(self, size: Statement, x: Sym, field: Field, shares: Sequence[float]) -> Statement:
        """Where the slope is 0. A root that always lies at one share of the field may be given as that."""
        beam, share = self.study.beams.all[0], Fraction(shares[0]).limit_denominator(_PLAIN_FRACTION)
        slope = beam.terms("w", field, 1)
        if all(term.power and not term.origin for term in slope):  # the root at a clamp is divided out
            slope = tuple(replace(term, power=term.power - 1) for term in slope)
        is_plain = abs(share - shares[0]) < _ALIKE
        has_letters = self.letters.intersection(names(at_place(slope, field.end.x)))
        if max(shares) - min(shares) < _ALIKE and (is_plain or has_letters):
            way = (field.end.x - field.start.x) * (share if is_plain else Fraction(f"{shares[0]:.5f}"))
            return replace(size, left=x, right=(field.start.x + way).expr, label=say("beam.level_at"))
        self._keep_inside(x, beam, field, "<")
        label = say("beam.level", within=beam.within(field))
        return replace(size, left=at_place(slope, symbol(x.name)), right=ZERO, label=label)


def _crosses(first: float, last: float) -> bool:
    return first * last < 0 and min(abs(first), abs(last)) > _ALIKE * max(abs(first), abs(last))


def _first_largest(numbers: Sequence[float]) -> int:
    most = max(map(abs, numbers))
    return next((index for index, number in enumerate(numbers) if abs(number) >= most * (1 - _ALIKE)), 0)


def _winner(candidates: Sequence[Candidate], values: Values) -> tuple[int, int]:
    numbers = [values[candidate.size.name] for candidate in candidates]
    index = _first_largest(numbers)
    return index, -1 if numbers[index] < 0 else 1


def _deepest(polynomials: Sequence[Sequence[Expr]], values: Values) -> tuple[int, float, int]:
    """The field, the share of the way through it, and the sign of w."""
    fields = [[value(part, values) for part in parts] for parts in polynomials]
    options: list[tuple[int, float, float]] = [
        (index, end, value_of(parts, end)) for index, parts in enumerate(fields) for end in (0, 1)
    ]
    options += [
        (index, share, value_of(parts, share))
        for index, parts in enumerate(fields)
        for share in turning_points(parts)
    ]
    index, share, number = options[_first_largest([option[2] for option in options])]
    return index, share, -1 if number < 0 else 1
