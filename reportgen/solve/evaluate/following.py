"""The walk that keeps to the roots of a known solution, while some values differ from it."""

from collections.abc import Iterable, Sequence
from contextlib import suppress

from reportgen.maths.arithmetic import Arithmetic, Real, Undefined, Values, mp
from reportgen.maths.calculus import calls
from reportgen.maths.numerics.newton import SingularMatrix
from reportgen.maths.tree import Expr, names
from reportgen.model.derivation import Explicit, Matrix, Numeric, Stage
from reportgen.solve.evaluate.candidates import linear_candidate
from reportgen.solve.evaluate.walk import Branch, Candidate, Walker


class Follower(Walker):
    """Works a solved problem again from other values, with the roots that it took."""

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
        """The values of the stage's unknowns. Nothing if an input is lacking, or if there is no root."""
        if not values.keys() >= set(
            names(self.formula(stage)) if isinstance(stage, Explicit) else stage.inputs()
        ):
            return {}
        with suppress(Undefined, SingularMatrix):
            if isinstance(stage, Explicit):
                return {stage.symbols[0]: self.arithmetic.value(self.formula(stage), values)}
            if isinstance(stage, Matrix):
                return linear_candidate(stage, values, self.arithmetic).values
            assert isinstance(stage, Numeric)
            return self.nearest_root(stage.zeros, stage.symbols, values)
        return {}

    def formula(self, stage: Explicit) -> Expr:
        """The formula of the root that the known solution took."""

        def distance(formula: Expr) -> Real:
            if not self.known.keys() >= {*names(formula), stage.symbols[0]}:
                return mp.inf
            try:
                return abs(self.arithmetic.value(formula, self.known) - self.known[stage.symbols[0]])
            except Undefined:
                return mp.inf

        formulas = stage.expressions()
        return min(formulas, key=distance) if len(formulas) > 1 else formulas[0]

    def nearest_root(self, zeros: Sequence[Expr], unknowns: Sequence[str], values: Values) -> Values:
        """The root that Newton's method reaches from the known values, or nothing if it reaches none."""
        if set(unknowns).intersection(names(*calls("numerical", *zeros))):
            from reportgen.solve.evaluate.search.rough import rough_roots  # scipy is slow to import

            known = [float(self.known[name]) for name in unknowns]
            roots = rough_roots(zeros, unknowns, values, [abs(x) or 1 for x in known])
            nearest = min(roots, key=lambda root: abs(root[0] - known[0]), default=None)
            return dict(zip(unknowns, nearest, strict=True)) if nearest else {}
        magnitudes = [abs(self.known[name]) or mp.one for name in unknowns]
        weights = [Arithmetic().magnitude(zero, self.known) or 1 for zero in zeros]

        def point(shares: Sequence[Real]) -> dict[str, Real]:
            return {
                name: share * size for name, share, size in zip(unknowns, shares, magnitudes, strict=True)
            }

        def residuals(*shares: Real) -> list[Real]:
            at = {**values, **point(shares)}
            return [
                Arithmetic(0).value(zero, at) / weight for zero, weight in zip(zeros, weights, strict=True)
            ]

        start = [self.known[name] / size for name, size in zip(unknowns, magnitudes, strict=True)]
        try:
            return point(list(mp.findroot(residuals, start, solver="mdnewton", tol=1e-24, maxsteps=40)))
        except (ZeroDivisionError, TypeError, ValueError):  # mpmath's for a singular matrix and for no root
            return {}
