"""A variant's equations as one system, which can be solved again with some of them given up.

That shows where a student's wrong answer leads by any route, and not only by that of our derivation.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import Any

import numpy as np

from reportgen.classroom.key import ProblemKey
from reportgen.faults import InputError
from reportgen.maths.arithmetic import Undefined, vectorised
from reportgen.maths.function_values import stored_expression
from reportgen.maths.tree import ONE, Add, Div, Expr, Mul, Neg, Sym, names

_MOST_SYMBOLS = 80
_MOST_GUESSES = 120  # that are solved at once
_MOST_ROUNDS = 30
_NUDGE = 1e-7


@dataclass(frozen=True)
class Hypothesis:
    """One way to explain a student's `answers`: all holds but these equations and givens."""

    answers: Mapping[str, float]
    rows: frozenset[int]  # those given up
    givens: frozenset[str]  # those given up
    values: Mapping[str, float]


@dataclass(frozen=True)
class _Equations:
    symbols: list[str]
    givens: list[str]
    zeros: list[Callable[[Mapping[str, Any]], Any]]


def _fraction(expr: Expr) -> tuple[Expr, Expr]:
    """The numerator and the denominator of the expression.

    Its top and bottom. With no pole in its way, Newton's method can reach a root of the other sign.
    """

    def product(*factors: Expr) -> Expr:
        kept = tuple(factor for factor in factors if factor != ONE)
        return Mul(kept) if len(kept) > 1 else kept[0] if kept else ONE

    match expr:
        case Neg(operand):
            top, bottom = _fraction(operand)
            return Neg(top), bottom
        case Div(above, below):
            (a, b), (c, d) = _fraction(above), _fraction(below)
            return product(a, d), product(b, c)
        case Mul(factors):
            tops, bottoms = zip(*map(_fraction, factors), strict=True)
            return product(*tops), product(*bottoms)
        case Add(terms):
            parts = list(map(_fraction, terms))
            common = list(dict.fromkeys(bottom for _, bottom in parts))
            widened = (product(top, *(other for other in common if other != own)) for top, own in parts)
            return Add(tuple(widened)), product(*common)
    return expr, ONE


@cache
def _equations(
    texts: tuple[str, ...], definitions: tuple[tuple[str, str], ...], unknowns: frozenset[str]
) -> _Equations | None:
    """The stored equations compiled for arrays. None if they cannot be, or have too many symbols."""
    try:
        zeros = [
            *map(stored_expression, texts),
            *(Add((Sym(name), Neg(stored_expression(text)))) for name, text in definitions),
        ]
        symbols = list(names(*zeros))
        compiled = [vectorised(_fraction(zero)[0]) for zero in zeros]
    except (InputError, Undefined):
        return None
    givens = [name for name in symbols if name not in unknowns]
    return _Equations(symbols, givens, compiled) if len(symbols) <= _MOST_SYMBOLS else None


class EquationSystem:
    """A variant's equations, which can be solved with some of them given up.

    Its rows are the equations, and after them one for each given, which says that it has its value.
    """

    def __init__(self, equations: _Equations, si: Mapping[str, float]) -> None:
        self.equations = equations
        self.column = {name: at for at, name in enumerate(equations.symbols)}
        self.true = np.array([si[name] for name in equations.symbols])
        self.scales = np.where(self.true == 0, 1, abs(self.true))
        self.truth = Hypothesis(
            {}, frozenset(), frozenset(), dict(zip(equations.symbols, self.true, strict=True))
        )

    @staticmethod
    def of(problem: ProblemKey, si: Mapping[str, float]) -> "EquationSystem | None":
        """The system of a variant, or None if its equations are too many or no plain algebra."""
        defining = problem.steps[: problem.definitions]
        equations = _equations(
            problem.equations,
            tuple((step.symbols[0], step.formulas[0]) for step in defining),
            frozenset(name for step in problem.steps for name in step.symbols),
        )
        if equations is None or not all(name in si for name in equations.symbols):
            return None
        system = EquationSystem(equations, si)
        return system if system._influence is not None else None

    def _residuals(self, points: Any, pinned: Sequence[str]) -> Any:
        """The residual of every row at these points, and then the value of each `pinned` symbol."""
        values = {name: points[..., at] for name, at in self.column.items()}
        rows = [zero(values) + np.zeros(points.shape[:-1]) for zero in self.equations.zeros]
        rows += [values[name] - self.true[self.column[name]] for name in self.equations.givens]
        return np.stack([*rows, *(values[name] for name in pinned)], axis=-1)

    def _linearised(self, points: Any, pinned: Sequence[str], targets: Any) -> tuple[Any, Any, Any]:
        """The residuals and their Jacobian, both scaled to about 1, and the scale of each symbol."""
        is_zero = abs(points) < 1e-12 * self.scales
        scales = np.maximum(abs(points), 1e-6 * self.scales) + np.where(is_zero, self.scales, 0)
        nudges = np.vstack([np.zeros(len(self.true)), _NUDGE * np.eye(len(self.true))])
        residuals = self._residuals(points[:, None, :] + scales[:, None, :] * nudges, pinned)
        jacobian = ((residuals[:, 1:] - residuals[:, :1]) / _NUDGE).swapaxes(1, 2)
        weights = np.linalg.norm(jacobian, axis=2)
        weights[weights == 0] = 1
        return (residuals[:, 0] - targets) / weights, jacobian / weights[..., None], scales

    @cached_property
    def _influence(self) -> Any:
        """A matrix of whether each symbol depends on each row. None if that cannot be told."""
        with np.errstate(all="ignore"):
            _, (jacobian,), _ = self._linearised(self.true[None], (), 0)
        return abs(np.linalg.pinv(jacobian, 1e-6)) > 1e-5 if np.isfinite(jacobian).all() else None

    def givens_behind(self, name: str) -> frozenset[str]:
        """The givens on which the symbol depends, without those that cancel."""
        if name not in self.column:
            return frozenset()
        depends = self._influence[self.column[name], len(self.equations.zeros) :]
        return frozenset(given for given, flag in zip(self.equations.givens, depends, strict=True) if flag)

    def explaining(self, name: str, value: float, before: Sequence[Hypothesis]) -> list[Hypothesis]:
        """Each way to come to this value by giving up one row more than a guess `before` does."""
        if name not in self.column:
            return []
        rows = np.flatnonzero(self._influence[self.column[name]]).tolist()
        tries = [(guess, row) for guess in before for row in rows if row not in guess.rows][:_MOST_GUESSES]
        if not tries:
            return []
        answers = [{**guess.answers, name: value} for guess, _ in tries]
        given_up = [guess.rows | {row} for guess, row in tries]
        starts = np.array([list(guess.values.values()) for guess, _ in tries])
        starts[:, self.column[name]] = value
        with np.errstate(all="ignore"):
            points, is_solved = self._solved(starts, answers, given_up)
        first_given = len(self.equations.zeros)
        return [
            Hypothesis(
                answers[at],
                given_up[at],
                frozenset(
                    self.equations.givens[row - first_given] for row in given_up[at] if row >= first_given
                ),
                dict(zip(self.equations.symbols, points[at].tolist(), strict=True)),
            )
            for at in np.flatnonzero(is_solved)
        ]

    def _solved(
        self, points: Any, answers: Sequence[Mapping[str, float]], given_up: Sequence[frozenset[int]]
    ) -> tuple[Any, Any]:
        """Newton's method, for all the guesses at once. Returns the points, and which of them are roots."""
        pinned = list(dict.fromkeys(name for own in answers for name in own))
        count = len(self.equations.zeros) + len(self.equations.givens)
        targets = np.array([[0] * count + [own.get(name, 0) for name in pinned] for own in answers])
        holds = np.array(
            [
                [row not in rows for row in range(count)] + [name in own for name in pinned]
                for own, rows in zip(answers, given_up, strict=True)
            ]
        )
        is_solved, going = np.zeros(len(points), dtype=bool), np.arange(len(points))
        for _ in range(_MOST_ROUNDS):
            residuals, jacobian, scales = self._linearised(points[going], pinned, targets[going])
            residuals, jacobian = (
                np.where(holds[going], residuals, 0),
                np.where(holds[going, :, None], jacobian, 0),
            )
            is_finite = np.isfinite(residuals).all(axis=1) & np.isfinite(jacobian).all(axis=(1, 2))
            is_solved[going] = is_finite & (abs(residuals).max(axis=1) < 1e-9)
            goes_on = is_finite & ~is_solved[going]
            going, residuals, jacobian, scales = (
                going[goes_on],
                residuals[goes_on],
                jacobian[goes_on],
                scales[goes_on],
            )
            if not len(going):
                break
            across = jacobian.swapaxes(1, 2)
            steps = np.linalg.solve(
                across @ jacobian + 1e-13 * np.eye(len(self.true)), across @ residuals[..., None]
            )
            points[going] -= scales * steps[..., 0]
        return points, is_solved
