"""A function that is given between numbers, as in "s = t³ − 6t² metres, with t in seconds".

Each of its numbers becomes a given with the unit that it implies, and the calculus goes on with quantities.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import count

from reportgen.faults import Where
from reportgen.maths.algebra import add, factors, power, product, rational, terms
from reportgen.maths.calculus import has_calculus
from reportgen.maths.symbols import stem
from reportgen.maths.tree import Call, Expr, Pow, Scaled, Sym, map_children, names, walk
from reportgen.maths.units.systems import unit_from
from reportgen.maths.units.unit import PURE, Unit
from reportgen.model.problem import Equation, Given, ScalarProblem


def with_coefficients_named(problem: ScalarProblem) -> ScalarProblem:
    """The problem with a given, in its unit, for each number of an `Empirical` function."""
    letters = set(map(stem, problem.symbols()))
    namer = _Namer(next((letter for letter in "cbkp" if letter not in letters), "cc"), problem.where)
    rows = [namer.equation(row) if _can_be_named(row) else row for row in problem.equations]
    return replace(problem, equations=tuple(rows), givens=(*problem.givens, *namer.givens))


def _can_be_named(row: Equation) -> bool:
    """Whether it is an `Empirical` row with calculus, whose units are plain factors.

    No factor turns °C into kelvins, and what rpm is worth depends on the symbol.
    """
    if row.units is None or not has_calculus(row.left, row.right):
        return False
    units = [node.unit for node in walk(row.left, row.right) if isinstance(node, Scaled)]
    return not any(unit.offset or unit.has("rpm", "rev") for unit in units)


class _Namer:
    def __init__(self, letter: str, where: Where) -> None:
        self.names = (f"{letter}_{n}" for n in count(1))
        self.givens: list[Given] = []
        self.where = where

    def equation(self, row: Equation) -> Equation:
        self.where, row = row.where, replace(row, units=None)
        if isinstance(row.left, Scaled):
            return replace(row, left=row.left.arguments[0], right=self._sum(row.right, row.left.unit))
        return replace(row, left=self._sum(row.left, PURE), right=self._sum(row.right, PURE))

    def _sum(self, expr: Expr, unit: Unit) -> Expr:
        """The quantity whose number in this unit is `expr`."""
        if isinstance(expr, Scaled) and not expr.is_number and not unit.parts:
            return self._sum(expr.arguments[0], expr.unit)
        return add(self._term(term, unit) for term in terms(expr))

    def _term(self, term: Expr, unit: Unit) -> Expr:
        """The term with its numbers gathered into one coefficient, which gets the unit that it implies."""
        sign, above, below = factors(term)
        powers = dict(unit.parts)
        numbers: dict[int, list[Expr]] = {1: [], -1: []}  # above the fraction bar, and below it
        others: dict[int, list[Expr]] = {1: [], -1: []}
        for side, part in [*((1, part) for part in above), *((-1, part) for part in below)]:
            base, degree = _as_power(part)
            if not names(part):
                numbers[side].append(part)
            elif isinstance(base, Scaled) and base.is_number:
                others[side].append(power(base.arguments[0], degree))
                for label, exponent in base.unit.parts:
                    powers[label] = powers.get(label, Fraction(0)) - side * exponent * degree
            else:
                others[side].append(self._inside(part))
        parts = [(label, exponent) for label, exponent in powers.items() if exponent]
        coefficient = product(numbers[1], numbers[-1])
        if parts:
            name = next(self.names)
            self.givens.append(Given(self.where, name, name, coefficient, unit_from(parts)))
            coefficient = Sym(name)
        return product([coefficient, *others[1]], others[-1], sign=sign)

    def _inside(self, part: Expr) -> Expr:
        """The factor with the coefficients in its arguments treated likewise."""
        if isinstance(part, Sym) or (isinstance(part, Call) and part.name == "at"):
            return part
        if isinstance(part, Call) and part.name == "compare":  # its sides are numbers in one unit
            return part
        if isinstance(part, Pow | Call) and not isinstance(part, Scaled):
            return map_children(part, lambda child: self._sum(child, PURE) if names(child) else child)
        return self._sum(part, PURE)


def _as_power(part: Expr) -> tuple[Expr, Fraction]:
    if isinstance(part, Call) and part.name == "sqrt":
        return part.arguments[0], Fraction(1, 2)
    degree = rational(part.exponent) if isinstance(part, Pow) else None
    return (part.base, degree) if isinstance(part, Pow) and degree and degree > 0 else (part, Fraction(1))
