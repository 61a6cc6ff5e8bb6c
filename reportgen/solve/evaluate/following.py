"""The walk that keeps to the roots of a known solution, while some values differ from it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from reportgen.maths.arithmetic import Arithmetic, Real, Undefined, Values, mp
from reportgen.maths.calculus import calls
from reportgen.maths.tree import Expr, names
from reportgen.model.derivation import Explicit, Matrix, Numeric, Stage
from reportgen.solve.evaluate.candidates import linear
from reportgen.solve.evaluate.walk import Branch, Candidate, Walker

# mpmath reports a singular matrix and a failed search as the last three.
FAILURES = (Undefined, KeyError, ZeroDivisionError, ValueError, TypeError)


class Follower(Walker):
    def __init__(self, stages: Sequence[Stage], known: Values, arithmetic: Arithmetic) -> None:
        super().__init__(stages)
        self.known = known
        self.arithmetic = arithmetic

    def rework(self, changed: Values) -> Values:
        """All the values, with some givens changed. An unknown that cannot be found is left out."""
        unknowns = {name for stage in self.stages for name in stage.symbols}
        givens = {name: value for name, value in self.known.items() if name not in unknowns}
        return next(self.walk(Branch({**givens, **changed}))).values

    def options(self, stage: Stage, branch: Branch) -> Iterable[Candidate]:
        return [Candidate(self.solved(stage, branch.values))]

    def solved(self, stage: Stage, values: Values) -> Values:
        with suppress(*FAILURES):
            if isinstance(stage, Explicit):
                return {stage.symbols[0]: self.arithmetic.value(self.formula(stage), values)}
            if isinstance(stage, Matrix):
                return linear(stage, values, self.arithmetic).values
            assert isinstance(stage, Numeric)
            return self.nearest_root(stage.zeros, stage.symbols, values)
        return {}

    def formula(self, stage: Explicit) -> Expr:
        """That of the root which the known solution took."""

        def miss(formula: Expr) -> Real:
            try:
                return abs(self.arithmetic.value(formula, self.known) - self.known[stage.symbols[0]])
            except Undefined:
                return mp.inf

        formulas = stage.expressions()
        return min(formulas, key=miss) if len(formulas) > 1 else formulas[0]

    def nearest_root(self, zeros: Sequence[Expr], unknowns: Sequence[str], values: Values) -> Values:
        """The one that Newton's method reaches from the known values."""
        if set(unknowns).intersection(names(*calls("numerical", *zeros))):
            from reportgen.solve.evaluate.search.rough import rough_roots  # scipy is slow to import

            known = [float(self.known[name]) for name in unknowns]
            roots = rough_roots(zeros, unknowns, values, [abs(x) or 1 for x in known])
            return dict(zip(unknowns, min(roots, key=lambda root: abs(root[0] - known[0])), strict=True))
        sizes = [abs(self.known[name]) or mp.one for name in unknowns]
        weights = [Arithmetic().magnitude(zero, self.known) or 1 for zero in zeros]

        def point(shares: Sequence[Real]) -> dict[str, Real]:
            return {name: share * size for name, share, size in zip(unknowns, shares, sizes, strict=True)}

        def misses(*shares: Real) -> list[Real]:
            at = {**values, **point(shares)}
            return [
                Arithmetic(0).value(zero, at) / weight for zero, weight in zip(zeros, weights, strict=True)
            ]

        start = [self.known[name] / size for name, size in zip(unknowns, sizes, strict=True)]
        return point(list(mp.findroot(misses, start, solver="mdnewton", tol=1e-24, maxsteps=40)))
