"""Works a problem again from a student's own answers, along the steps that the key records."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cache

from reportgen.classroom.key import ProblemKey, Step
from reportgen.faults import InputError
from reportgen.maths.arithmetic import FLOAT_NOISE, Arithmetic, Real, Undefined, mp, real
from reportgen.maths.parser import parse_expression
from reportgen.maths.tree import Expr, names

Prediction = tuple[float, frozenset[str]]  # an SI value, and the student's answers that went into it

_FAILURES = (Undefined, InputError, KeyError, ZeroDivisionError, ValueError, TypeError)
_arithmetic = Arithmetic(FLOAT_NOISE)


@cache
def _parsed(text: str) -> Expr:
    return parse_expression(text)


class Rework:
    def __init__(self, problem_key: ProblemKey, si: Mapping[str, float]) -> None:
        self.problem_key = problem_key
        self.true = {name: real(value) for name, value in si.items()}

    def along_the_steps(self, own: Mapping[str, float]) -> dict[str, Prediction]:
        """What each symbol comes to if every earlier answer in `own` takes the place of the true one."""
        values = dict(self.true)
        sources: dict[str, frozenset[str]] = {}
        predictions: dict[str, Prediction] = {}
        for step in self.problem_key.steps:
            try:
                exprs = self._expressions(step)
                behind = frozenset(
                    s for n in names(*exprs) if n not in step.symbols for s in sources.get(n, ())
                )
                found = self._solve(step, exprs, values) if behind else {}
            except _FAILURES:
                for name in step.symbols:
                    values.pop(name, None)
                behind, found = frozenset(), {}
            for name, value in found.items():
                values[name], sources[name] = value, behind
                predictions[name] = float(value), behind
            for name in own.keys() & set(step.symbols):
                values[name], sources[name] = real(own[name]), frozenset({name})
        return predictions

    def by_one_equation(self, name: str, own: Mapping[str, float]) -> Iterator[Prediction]:
        """The student need not have taken our way: any equation may lead from their answers to this one."""
        values = self.true | {other: real(value) for other, value in own.items()}
        for text in self.problem_key.equations:
            with suppress(*_FAILURES):
                symbols = names(zero := _parsed(text))
                if name in symbols and (behind := frozenset(own.keys() & symbols)):
                    yield float(self._root([zero], [name], values)[name]), behind

    def with_letters(self, letters: Mapping[str, float]) -> dict[str, Real]:
        """Every symbol's value, for other trial values of the letters."""
        values = self.true | {name: real(value) for name, value in letters.items()}
        for step in self.problem_key.steps:
            values |= self._solve(step, self._expressions(step), values)
        return values

    def _expressions(self, step: Step) -> list[Expr]:
        """Of several roots, the one that this variant took."""
        if len(step.formulas) < 2:
            return [_parsed(text) for text in (*step.formulas, *step.zeros)]
        misses = {}
        for text in step.formulas:
            with suppress(Undefined):
                misses[text] = abs(_arithmetic.value(_parsed(text), self.true) - self.true[step.symbols[0]])
        return [_parsed(min(misses, key=misses.__getitem__))]

    def _solve(self, step: Step, exprs: list[Expr], values: Mapping[str, Real]) -> dict[str, Real]:
        if step.formulas:
            return {step.symbols[0]: _arithmetic.value(exprs[0], values)}
        return self._root(exprs, step.symbols, values)

    def _root(
        self, zeros: list[Expr], unknowns: Sequence[str], values: Mapping[str, Real]
    ) -> dict[str, Real]:
        """The one that Newton's method reaches from the true values."""
        sizes = [abs(self.true[name]) or mp.one for name in unknowns]
        exact = Arithmetic()

        def point(shares: Sequence[Real]) -> dict[str, Real]:
            return {name: share * size for name, share, size in zip(unknowns, shares, sizes, strict=True)}

        weights = [exact.magnitude(zero, self.true) or 1 for zero in zeros]

        def misses(*shares: Real) -> list[Real]:
            at = {**values, **point(shares)}
            return [
                Arithmetic(0).value(zero, at) / weight for zero, weight in zip(zeros, weights, strict=True)
            ]

        start = [self.true[name] / size for name, size in zip(unknowns, sizes, strict=True)]
        return point(list(mp.findroot(misses, start, solver="mdnewton", tol=1e-24, maxsteps=40)))
