"""Numbers for the algebra: the workbook's values as far as they are known, and trial values for the rest."""

from collections.abc import Collection
from contextlib import suppress
from functools import lru_cache

from reportgen.faults import InputError
from reportgen.maths.algebra import add, terms
from reportgen.maths.arithmetic import Arithmetic, OutOfRange, Real, Undefined, Values, real
from reportgen.maths.calculus import calls
from reportgen.maths.fluids.properties import is_fluid
from reportgen.maths.functions import PIECEWISE
from reportgen.maths.numerics.trial_values import trial_value
from reportgen.maths.tree import Call, Expr, names, walk
from reportgen.model.derivation import Numeric, Stage
from reportgen.model.task import Task
from reportgen.solve.evaluate.candidates import candidates, is_same_root
from reportgen.solve.evaluate.givens import given_values, noise_of

_SCALES = ("1", "1e-4", "1e4", "1e-9", "1e9", "1e-18", "1e18", "1e-30", "1e30")


@lru_cache(maxsize=2048)
def _guess(name: str, scale: str) -> Real:
    return trial_value(name, 0) * real(scale)


class _WithoutFluids(Arithmetic):
    """The algebra does without their values, and so saves the seconds that CoolProp takes to import."""

    def value(self, expr: Expr, values: Values) -> Real:
        if is_fluid(expr):
            raise OutOfRange(expr)
        return super().value(expr, values)


class Probe:
    """Answers by numbers what the algebra needs to know: whether a term vanishes, or which sign it has."""

    def __init__(self, task: Task, free: Collection[str]) -> None:
        self.task = task
        self.values, self.letters = given_values(task, free)
        self.exact = set(self.values) - self.letters
        self.uncertain: set[str] = set()  # unknowns that have several roots
        self.arithmetic = _WithoutFluids(noise_of(task))
        self.complex = _WithoutFluids(noise_of(task), allow_complex=True)

    def learn(self, stage: Stage) -> None:
        """Take in the values of a stage's unknowns, or trial values where they are not certain."""
        self.values |= {name: trial_value(name, 0) for name in stage.symbols}
        if self.letters.intersection(stage.inputs()):
            self.letters.update(stage.symbols)
        if isinstance(stage, Numeric):
            return
        with suppress(InputError):
            found = candidates(stage, self.task, self.values, self.arithmetic)
            # Two unknowns may be the two roots of one equation, and must not seem to be equal.
            others = [self.values[name] for name in self.uncertain]
            found.sort(key=lambda root: any(is_same_root(x, y) for x in root.values.values() for y in others))
            self.values |= found[0].values if found else {}
            self.uncertain.update(stage.symbols if len(found) > 1 else ())
            if len(found) == 1 and self.exact.issuperset(stage.inputs()):
                self.exact.update(stage.symbols)
            else:  # which root applies is not known yet, and a zero among them must not mislead
                self.values |= {name: self.values[name] or trial_value(name, 0) for name in stage.symbols}

    def value(self, expr: Expr) -> Real | None:
        """The value of the expression, or None if it rests on a trial value or is undefined."""
        with suppress(Undefined):
            if self.exact.issuperset(names(expr)):
                return self.arithmetic.value(expr, self.values)
        return None

    def point(self, expr: Expr, scale: str = "1") -> Values:
        """Values for the expression's symbols, with guesses of this magnitude for those that have none."""
        return {
            name: self.values[name] if name in self.values else _guess(name, scale) for name in names(expr)
        }

    def varies(self, expr: Expr, name: str) -> bool:
        """Whether the expression depends on the unknown.

        It is tried at many magnitudes, since exp(-t/tau) is flat at most of them.
        """
        return name in names(expr) and any(
            depends_on(expr, name, self.point(expr, scale), self.complex) for scale in _SCALES
        )

    def vanishes(self, expr: Expr) -> bool:
        """Whether the expression is zero, whatever values its unknowns have."""
        try:
            return not any(self.complex.value(expr, self.point(expr, scale)) for scale in _SCALES[:3])
        except Undefined:
            return False


def depends_on(expr: Expr, name: str, point: Values, arithmetic: Arithmetic) -> bool:
    """Whether the expression's value changes with this symbol, near the point."""
    if name not in point:
        return False
    if name in names(*calls("numerical", expr)):  # it would take long to try
        return True
    if any(isinstance(node, Call) and node.name in PIECEWISE and name in names(node) for node in walk(expr)):
        return True
    expr = add(term for term in terms(expr) if name in names(term))  # or a huge term would drown it
    other = {**point, name: point[name] * real("1.37")}
    try:
        gap = arithmetic.value(expr, point) - arithmetic.value(expr, other)
        return bool(abs(gap) > 10 * arithmetic.noise * arithmetic.magnitude(expr, point))
    except Undefined:
        return True
