"""A lecturer's steps to an extreme: look where V changes sign, and work on only there.

What such a step takes for granted becomes a condition, so other values cannot give a wrong number.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction

from reportgen.describe.kit.naming import primed
from reportgen.describe.kit.statements import Statement
from reportgen.describe.planar.analysis import Analysis
from reportgen.describe.planar.beams.beam import BeamFunctions
from reportgen.describe.planar.beams.extremes import (
    Extreme,
    ExtremeCandidate,
    deflections,
    largest,
    place_among,
)
from reportgen.describe.planar.beams.fields import Field
from reportgen.describe.planar.beams.samples import letters_of
from reportgen.describe.planar.beams.terms import value_at
from reportgen.describe.planar.description.structure import point_name
from reportgen.faults import Findings, say
from reportgen.maths import tree
from reportgen.maths.algebra import divide, negate, product
from reportgen.maths.calculus import at
from reportgen.maths.numerics.floats import Values, value
from reportgen.maths.numerics.polynomial_extremes import turning_points, value_of
from reportgen.maths.poly import symbol
from reportgen.maths.tree import ZERO, Expr, Num, Relation, Sym, call, names
from reportgen.model.step import Step

Changes = Mapping[Statement, Sequence[Statement]]
_ALIKE, _PLAIN_FRACTION = 1e-9, 4
_AND_ROUNDING = Num("1.00001")


class Shortcuts:
    """Replaces the general statements of the extremes by shorter ones that hold for all the samples."""

    def __init__(
        self, analysis: Analysis, samples: Sequence[Values], variable: Sym, findings: Findings
    ) -> None:
        self.variable, self.findings = variable, findings
        self.analysis, self.samples, self.equations = analysis, samples, analysis.beams.equations
        self.letters = letters_of(analysis)
        self.changes: dict[Statement, Sequence[Statement]] = {}

    def replacements(self) -> Changes:
        """For each statement that has a simpler form, those that take its place."""
        for extreme in self.analysis.beams.extremes if self.analysis.is_solved else ():
            if extreme.function == "w":
                self._deflection(extreme.magnitude, self.analysis.beams.all[0])
            else:
                self._largest(extreme, [each for each in extreme.candidates if self._is_kept(each, extreme)])
        return self.changes

    def _is_kept(self, peak: ExtremeCandidate, extreme: Extreme) -> bool:
        """Whether the candidate stays among those on the page.

        A peak that is always in its field is a root of V. One that never is, goes.
        """
        if not peak.is_monotone:
            return True
        beam, field = peak.beam, peak.field
        ends = [value_at(field.shear, station.x) for station in (field.start, field.end)]
        crossings = {_crosses(*(value(end, values) for end in ends)) for values in self.samples}
        if len(crossings) > 1:
            return True
        first = next(other for other in extreme.candidates if other.rows and other.field is field)
        if crossings == {False}:
            self.equations.assume(beam.where, Relation((product(ends), ZERO), (">=",)), "beam.moves")
        if crossings == {False} or peak is not first:
            self.changes |= dict.fromkeys(peak.rows, ())
            return False
        assert isinstance(peak.x, Sym)
        left, label = value_at(field.shear, symbol(peak.x.name)), say("beam.peak", within=beam.within(field))
        self.changes[peak.rows[0]] = [replace(peak.rows[0], left=left, right=ZERO, label=label)]
        self._keep_inside(peak.x, beam, field, "<=")
        return True

    def _keep_inside(self, x: Sym, beam: BeamFunctions, field: Field, sign: str) -> None:
        """Adds the condition that x lies within the field."""
        self.equations.assume(
            beam.where, Relation((field.start.x.expr, x, field.end.x.expr), (sign, sign)), "beam.moves"
        )

    def _is_forwards(self, row: Statement | None) -> bool:
        """Whether the statement gives its own symbol, from numbers."""
        if row is None:
            return True
        gives_own = any(
            step.statements == (row,) and row.left == Sym(step.unknowns[0]) for step in self.analysis.plan
        )
        return gives_own and self.letters.isdisjoint(row.symbols)

    def _largest(self, extreme: Extreme, candidates: Sequence[ExtremeCandidate]) -> None:
        """Rewrites the extreme of V or M for these candidates.

        Neither letters nor an unknown can be taken out of `max`, so for them the largest is named.
        """
        magnitude, place = extreme.magnitude, extreme.place
        winners = {_winner(candidates, values) for values in self.samples} if candidates else set()
        is_plain = len(candidates) == 1 or not (self._is_forwards(magnitude) and self._is_forwards(place))
        if len(winners) == 1 and is_plain:
            index, sign = winners.pop()
            self._as_winner(extreme, candidates, candidates[index], sign)
            return
        self.changes[magnitude] = [
            replace(magnitude, right=largest([call("abs", each.value) for each in candidates]))
        ]
        if place:
            self.changes[place] = [self._place(place, magnitude, candidates)]

    def _place(
        self, place: Statement, magnitude: Statement, candidates: Sequence[ExtremeCandidate]
    ) -> Statement:
        """The statement for the extreme's place.

        The formula has a case for each candidate. The page only says which of them is the largest.
        """
        place = replace(place, right=place_among(candidates, magnitude.left))
        if len(candidates) < 2 or not (
            self._is_forwards(magnitude) and self.letters.isdisjoint(place.symbols)
        ):
            return place
        outcomes = tuple(say("beam.stands_at", name=each.value) for each in candidates)
        chain = (call("abs", at("M", 0, place.left)), magnitude.left)
        return replace(place, shown=Step(say("beam.place"), (chain,), outcomes=outcomes))

    def _as_winner(
        self, extreme: Extreme, candidates: Sequence[ExtremeCandidate], winner: ExtremeCandidate, sign: int
    ) -> None:
        """Sets the extreme equal to one candidate, with conditions that no other is larger."""
        magnitude, place, equations = extreme.magnitude, extreme.place, self.equations
        label = say("beam.governs", name=winner.value) if len(candidates) > 1 else magnitude.label
        self.changes[magnitude] = [
            replace(magnitude, right=winner.value if sign > 0 else negate(winner.value), label=label)
        ]
        equations.assume(magnitude.where, Relation((magnitude.left, ZERO), (">=",)), "beam.moves")
        for other in (each for each in candidates if each is not winner):
            equations.assume(
                magnitude.where, Relation((call("abs", other.value), magnitude.left), ("<=",)), "beam.moves"
            )
        if place:
            self.changes[place] = [replace(place, right=winner.x)]
        if len(candidates) == 1 and winner.rows:
            self._without_aliases(extreme, winner, sign)

    def _without_aliases(self, extreme: Extreme, peak: ExtremeCandidate, sign: int) -> None:
        """Lets the only peak be M_max at x_M, with no names of its own."""
        swap: dict[Expr, Expr] = {peak.x: extreme.place.left} if extreme.place else {}
        (root,) = self.changes.get(peak.rows[0], peak.rows[:1])
        formula = tree.replace(peak.rows[1].right, swap)
        self.changes[peak.rows[0]] = [replace(root, left=tree.replace(root.left, swap))]
        self.changes[peak.rows[1]] = ()
        right = formula if sign > 0 else negate(formula)
        self.changes[extreme.magnitude] = [replace(extreme.magnitude, right=right)]
        if extreme.place:
            self.changes[extreme.place] = ()
        self.equations.guards = [
            replace(
                g, relation=Relation(tuple(tree.replace(s, swap) for s in g.relation.sides), g.relation.signs)
            )
            for g in self.equations.guards
        ]

    def _deflection(self, magnitude: Statement, beam: BeamFunctions) -> None:
        """Rewrites the largest deflection as that at a station, or where the slope is 0."""
        equations, polynomials = self.equations, list(deflections(beam))
        found = [_largest_deflection(polynomials, values) for values in self.samples]
        places = [(index, share if share in (0, 1) else None, sign) for index, share, sign in found]
        asks_place = equations.naming.is_mentioned("x", "w")
        if len(set(places)) > 1 and not asks_place and self.letters.isdisjoint(magnitude.symbols):
            if self._is_forwards(magnitude):
                chain = (magnitude.left, call("max", call("abs", at("w", 0, self.variable))))
                step = Step(say("beam.over_fields"), (chain,), outcomes=(say("beam.numerically"),))
                self.changes[magnitude] = [replace(magnitude, shown=step)]
            return
        index, end, sign = places[0]
        if len(set(places)) > 1 and self.letters.intersection(magnitude.symbols):
            self.findings.warn(magnitude.where, "beam.assumed", within=beam.within(beam.fields[index]))
        field, rows = beam.fields[index], []
        if asks_place or end is None:
            name = (
                equations.documented_symbol("x", "w")
                if asks_place
                else equations.helper_symbol(primed("x_w"), "m")
            )
        if end is None:
            x, label = symbol(name.name), say("beam.deflection_there")
            rows.append(self._zero_slope(magnitude, name, field, [share for _, share, _ in found]))
        else:
            station = field.end if end else field.start
            x, label = station.x, say("beam.deflection_at", point=point_name(station.name))
            rows += (
                [replace(magnitude, left=name, right=x.expr, label=say("beam.place"))] if asks_place else []
            )
        assert beam.line
        formula = value_at(beam.terms("w", field), x)
        formula = divide(formula if sign > 0 else negate(formula), beam.line.stiffness)
        self.changes[magnitude] = [*rows, replace(magnitude, right=formula, label=label)]
        for parts in polynomials:
            bound = product([_AND_ROUNDING, beam.line.stiffness, magnitude.left])
            equations.assume(
                magnitude.where, Relation((call("polymax", *parts), bound), ("<=",)), "beam.moves"
            )

    def _zero_slope(self, magnitude: Statement, x: Sym, field: Field, shares: Sequence[float]) -> Statement:
        """The statement for the x of zero slope.

        One that always lies at one share of the field is given as that.
        """
        beam, share = self.analysis.beams.all[0], Fraction(shares[0]).limit_denominator(_PLAIN_FRACTION)
        slope = beam.terms("w", field, 1)
        if all(term.power and not term.origin for term in slope):  # the root at a clamp is divided out
            slope = tuple(replace(term, power=term.power - 1) for term in slope)
        is_plain = abs(share - shares[0]) < _ALIKE
        has_letters = self.letters.intersection(names(value_at(slope, field.end.x)))
        if max(shares) - min(shares) < _ALIKE and (is_plain or has_letters):
            direction = (field.end.x - field.start.x) * (share if is_plain else Fraction(f"{shares[0]:.5f}"))
            return replace(
                magnitude, left=x, right=(field.start.x + direction).expr, label=say("beam.level_at")
            )
        self._keep_inside(x, beam, field, "<")
        label = say("beam.level", within=beam.within(field))
        return replace(magnitude, left=value_at(slope, symbol(x.name)), right=ZERO, label=label)


def _crosses(first: float, last: float) -> bool:
    """Whether the two values have opposite signs, and neither is mere noise."""
    return first * last < 0 and min(abs(first), abs(last)) > _ALIKE * max(abs(first), abs(last))


def _first_largest(numbers: Sequence[float]) -> int:
    """The index of the first number of the largest magnitude."""
    most = max(map(abs, numbers))
    return next((index for index, number in enumerate(numbers) if abs(number) >= most * (1 - _ALIKE)), 0)


def _winner(candidates: Sequence[ExtremeCandidate], values: Values) -> tuple[int, int]:
    """The index of the candidate of the largest magnitude, and its sign."""
    numbers = [values[candidate.value.name] for candidate in candidates]
    index = _first_largest(numbers)
    return index, -1 if numbers[index] < 0 else 1


def _largest_deflection(polynomials: Sequence[Sequence[Expr]], values: Values) -> tuple[int, float, int]:
    """Where w is largest: the field, the share of the way through it, and the sign of w."""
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
