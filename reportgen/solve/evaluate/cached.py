"""Arithmetic that works out each subexpression once. The lines of a derivation repeat most of theirs."""

from reportgen.maths.arithmetic import Arithmetic, Real, Values
from reportgen.maths.tree import Expr, Measure, Sym


class CachedArithmetic(Arithmetic):
    """It remembers for the latest mapping of values, which must not be changed in place meanwhile."""

    _values: Values | None = None

    def value(self, expr: Expr, values: Values) -> Real:
        """The expression's value, remembered for as long as the same values are passed."""
        if isinstance(expr, Sym):
            return values[expr.name]
        if isinstance(expr, Measure):
            return super().value(expr, values)
        self._use_values(values)
        if (found := self._known.get(expr)) is None:
            found = self._known[expr] = super().value(expr, values)
        return found

    def magnitude(self, expr: Expr, values: Values) -> Real:
        self._use_values(values)
        if (found := self._sizes.get(expr)) is None:
            found = self._sizes[expr] = super().magnitude(expr, values)
        return found

    def _use_values(self, values: Values) -> None:
        """Forgets what it knows, if these are other values than last time."""
        if values is not self._values:
            self._values = values
            self._known: dict[Expr, Real] = {}
            self._sizes: dict[Expr, Real] = {}
