"""The workbook's own values, which decide between kinds of formula, and test each formula that is found."""

import random
import statistics
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import count as counter
from itertools import islice

from reportgen.maths.arithmetic import Arithmetic, Real, Undefined, mp
from reportgen.maths.calculus import free_names, has_calculus, has_numerical
from reportgen.maths.conditions import holds
from reportgen.maths.numerics.trial_values import trial_value
from reportgen.maths.tree import Expr, Relation, Sym, count, names
from reportgen.model.derivation import Cite
from reportgen.model.problem import AlgebraicProblem, Equation, ScalarProblem
from reportgen.model.task import Task
from reportgen.solve.analyse.dimensions import Dimensions
from reportgen.solve.derive.isolate import isolate
from reportgen.solve.derive.probe import Probe
from reportgen.solve.derive.working import Working

_TRIALS, _ENOUGH = 40, 8


class SamplePoint(dict[str, Real]):
    """The givens, what follows from them, and arbitrary values for the rest. Each is found when asked for."""

    def __init__(self, known: "KnownValues", trial: int, fixed: Mapping[str, Real]) -> None:
        super().__init__(fixed)
        self.known = known
        self.trial = trial

    def __missing__(self, name: str) -> Real:
        known = self.known
        if name in known.formulas:
            self[name] = known.arithmetic.value(known.formulas[name], self)
        else:
            decades = random.Random(f"{self.trial} {name}").randint(-4, 4) if self.trial > _ENOUGH else 0
            self[name] = trial_value(name, self.trial) * known.typical_magnitude(name) * mp.mpf(10) ** decades
        return self[name]

    def with_values(self, **changed: Real) -> "SamplePoint":
        """The same point with other values for some symbols. What follows from those is found again."""
        kept = {name: value for name, value in self.items() if name not in self.known.formulas}
        return SamplePoint(self.known, self.trial, kept | changed)


class KnownValues:
    """What the givens and the plain equations tell of the symbols' values."""

    def __init__(self, problem: ScalarProblem, dimensions: Dimensions) -> None:
        """The givens must carry their settled units."""
        self.dimensions = dimensions
        self.probe = Probe(Task(problem.at_stage(AlgebraicProblem), {}), ())
        self.arithmetic: Arithmetic = self.probe.arithmetic
        self.givens = {row.symbol for row in problem.givens}
        self.numbers = {name: self.probe.values[name] for name in self.probe.exact}
        self.formulas = {row.symbol: row.value for row in problem.givens if row.value and row.is_defined}
        self.required = [row.relation for row in problem.requirements]
        self.waiting: list[Equation] = []
        self.learn(*(row for row in problem.equations if not has_calculus(row.left, row.right)))

    def learn(self, *equations: Equation) -> None:
        """Records the formula of each symbol that one equation gives.

        It only guides choices, so any root will do.
        """
        self.waiting += [row for row in equations if not has_numerical(row.left, row.right)]
        for row in self.waiting:
            unknowns = [Sym(name) for name in row.symbols if not self.is_determined(Sym(name))]
            if len(unknowns) == 1 and count(unknowns[0], row.left, row.right) == 1:
                work = Working(row.left, row.right, counter(), Cite(0))
                if roots := isolate(work, unknowns[0], lambda expr: expr):
                    self.formulas[unknowns[0].name] = roots[0].right
                    return self.learn()
        return None

    def is_determined(self, expr: Expr) -> bool:
        """Whether it follows from the givens, be they numbers or letters."""
        return self.givens.issuperset(self.sources(expr))

    def sources(self, *exprs: Expr) -> list[str]:
        """The givens and the unknowns that they rest on."""
        found: list[str] = []
        for name in free_names(*exprs):
            found += self.sources(self.formulas[name]) if name in self.formulas else [name]
        return list(dict.fromkeys(found))

    def is_exact(self, *exprs: Expr) -> bool:
        """Whether the expressions rest only on givens that have numbers."""
        return self.numbers.keys() >= set(self.sources(*exprs))

    def typical_magnitude(self, name: str) -> Real:
        """The median of the givens of the symbol's dimension, or 1."""
        dimension = self.dimensions.of(name)
        alike = [abs(x) for other, x in self.numbers.items() if x and self.dimensions.of(other) == dimension]
        return statistics.median_low(alike) if alike and dimension and any(dimension) else mp.one

    def points(self, *exprs: Expr) -> Iterator[SamplePoint]:
        """The one point that the givens fix, or else several that meet the problem's conditions."""
        if self.is_exact(*exprs):
            yield SamplePoint(self, 0, self.numbers)
            return
        sources = set(self.sources(*exprs))
        relevant = [row for row in self.required if sources.intersection(self.sources(*row.sides))]
        points = [SamplePoint(self, trial, self.numbers) for trial in range(_TRIALS)]
        yield from [point for point in points if self.meets(relevant, point)] or points

    def meets(self, relations: Sequence[Relation], point: SamplePoint) -> bool:
        with suppress(Undefined):
            return all(holds(relation, point, self.arithmetic) for relation in relations)
        return False

    def value(self, expr: Expr, point: SamplePoint) -> Real | None:
        with suppress(Undefined):
            return self.arithmetic.value(expr, point)
        return None

    def sign(self, expr: Expr) -> int | None:
        """The expression's sign, or None if it depends on what is not known yet."""
        values = (self.value(expr, point) for point in self.points(expr))
        signs = {int(mp.sign(value)) for value in values if value is not None}
        return signs.pop() if len(signs) == 1 else None

    def agree(self, left: Expr, right: Expr, point: SamplePoint) -> bool | None:
        """Whether the sides are equal at the point, or None if either has no value there."""
        with suppress(Undefined):
            return self.arithmetic.agree(left, right, point)
        return None

    def is_identity(self, left: Expr, right: Expr, points: Sequence[SamplePoint]) -> bool:
        """Whether they agree at one of the points at least, and differ at none."""
        verdicts = (self.agree(left, right, point) for point in points)
        found = list(islice((verdict for verdict in verdicts if verdict is not None), _ENOUGH))
        return bool(found) and all(found)

    def letters_in(self, expr: Expr) -> list[str]:
        """The givens without a value that the expression rests on."""
        return [name for name in self.sources(*map(Sym, names(expr))) if name in self.probe.letters]
