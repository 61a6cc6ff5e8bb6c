"""Evaluates a derivation for many draws at once, in floats.

Floats go wrong on the edge of a condition or a domain, so each draw is tried twice, nudged either
way. Only where both tries agree is there a verdict; any other draw is left to exact arithmetic.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from reportgen.classroom.variants.space import Picks, Space
from reportgen.maths.algebra import terms
from reportgen.maths.arithmetic import vectorised
from reportgen.maths.tree import Call, Expr, names
from reportgen.maths.units.unit import PURE
from reportgen.model.derivation import Derivation, Explicit, Matrix, Stage
from reportgen.model.problem import Caution, Condition, Given
from reportgen.model.task import Task
from reportgen.solve.analyse.rows import in_order_of_definition
from reportgen.solve.evaluate.branches import ROUNDED_DATA
from reportgen.solve.evaluate.matrices import solve_many

Arrays = Mapping[str, Any]

FIT, UNSURE, UNREAL = -1, -2, -3  # any other verdict is the index of a broken condition
_NUDGE = 1e-11
_CLOSE = 1e-6
_MOST_VISITS = 600
_COMPARISONS: dict[str, Callable[[Any, Any], Any]] = {
    "<": np.less,
    "<=": np.less_equal,
    ">": np.greater,
    ">=": np.greater_equal,
    "=": lambda a, b: np.isclose(a, b, rtol=1e-8, atol=0),
    "!=": lambda a, b: ~np.isclose(a, b, rtol=1e-8, atol=0),
}


@dataclass(frozen=True)
class Screened:
    verdicts: Any  # one for each draw
    answers: Arrays  # in SI units; they mean something where the verdict is FIT


class Screen:
    def __init__(self, task: Task, derivation: Derivation, space: Space) -> None:
        self.problem = task.problem
        self.derivation = derivation
        self.space = space
        self.cautions = [caution for caution in self.problem.cautions if caution.rejects]
        self.conditions: tuple[Condition | Caution, ...] = (*self.problem.conditions, *self.cautions)
        self.compiled: Callable[[Expr], Callable[[Arrays], Any]] = cache(vectorised)
        self.givens = in_order_of_definition(self.problem.givens)
        self.is_of_use = all(given.value for given in self.givens) and not any(
            names(option) for options in space.options if isinstance(options, tuple) for option in options
        )
        self.is_of_use &= not any(name in derivation.free for row in self.conditions for name in row.symbols)
        self.used = {index for stage in derivation.stages for index in stage.equations}

    def run(self, draws: Sequence[Picks]) -> Screened:
        if not self.is_of_use or not draws:
            return Screened(np.full(len(draws), UNSURE), {})
        with np.errstate(all="ignore"):
            amounts = self._amounts(draws)
            first, second = (_Walk(self, len(draws)).run(self._start(amounts, way)) for way in (1, -1))
            agree = first.verdicts == second.verdicts
            for name, values in first.answers.items():
                agree &= (first.verdicts != FIT) | np.isclose(values, second.answers[name], _CLOSE, 0)
            answers = {name: (values + second.answers[name]) / 2 for name, values in first.answers.items()}
        return Screened(np.where(agree, first.verdicts, UNSURE), answers)

    def _amounts(self, draws: Sequence[Picks]) -> dict[str, Any]:
        amounts = {}
        for column, (name, options) in enumerate(zip(self.space.symbols, self.space.options, strict=True)):
            distinct = {at: self.compiled(options[at])({}) for at in {picks[column] for picks in draws}}
            amounts[name] = np.array([distinct[picks[column]] for picks in draws])
        return amounts

    def _start(self, amounts: Arrays, way: int) -> dict[str, Any]:
        values: dict[str, Any] = {
            name: np.float64(0.7 + at / 9) for at, name in enumerate(self.derivation.free)
        }
        for at, given in enumerate(self.givens):
            value = self._in_si(given, amounts, values)
            # Unrelated nudges, so that they do not cancel; none for an exponent, which must stay whole.
            is_small_count = given.unit is None and (np.abs(value) < 10) & (value == np.round(value))
            values[given.symbol] = value * (
                1 + way * _NUDGE * np.sin(at * at + 1.0) * ~np.asarray(is_small_count)
            )
        return values

    def _in_si(self, given: Given, amounts: Arrays, values: Arrays) -> Any:
        assert given.value
        amount = amounts[given.symbol] if given.symbol in amounts else self.compiled(given.value)(values)
        unit = PURE if given.is_defined else given.unit or PURE
        return amount * unit.factor + float(unit.offset)


class _Walk:
    """Follows every root of every stage, as `evaluate.branches` does for one draw."""

    def __init__(self, screen: Screen, size: int) -> None:
        self.screen = screen
        self.size = size
        self.survivors = np.zeros(size, dtype=int)
        self.is_unsure = np.zeros(size, dtype=bool)
        self.verdicts = np.full(size, UNREAL)
        self.depths = np.full(size, -1)  # the branch that got furthest tells best what is wrong
        self.values: dict[str, Any] = {}
        self.visits = 0

    def run(self, values: Arrays) -> Screened:
        self._visit(0, values, set(values), np.ones(self.size, dtype=bool))
        verdicts = np.where(self.survivors == 1, FIT, self.verdicts)
        for index, caution in enumerate(self.screen.cautions, len(self.screen.problem.conditions)):
            if self.values.keys() >= set(caution.symbols):
                verdicts[(verdicts == FIT) & ~self._holds(caution, self.values)] = index
        verdicts[self.is_unsure | (self.survivors > 1)] = UNSURE
        nothing = np.full(self.size, np.nan)
        asked = [find.symbol for find in self.screen.problem.finds]
        return Screened(verdicts, {name: self.values.get(name, nothing) for name in asked})

    def _value(self, expr: Expr, values: Arrays) -> Any:
        return np.broadcast_to(self.screen.compiled(expr)(values), self.size)

    def _end(self, failing: Any, verdict: int, depth: int) -> None:
        further = failing & (depth > self.depths)
        self.verdicts[further], self.depths[further] = verdict, depth

    def _visit(self, depth: int, values: Arrays, new: set[str], alive: Any) -> None:
        self.visits += 1
        for verdict, holds in self._tests(values, new):
            self._end(alive & ~holds, verdict, 2 * depth + (verdict >= 0))
            alive = alive & holds
        stages = self.screen.derivation.stages
        if not alive.any():
            return
        if depth == len(stages):
            self.survivors += alive
            self.values = {
                name: np.where(alive, value, self.values.get(name, np.nan)) for name, value in values.items()
            }
        elif isinstance(stages[depth], Explicit | Matrix) and self.visits < _MOST_VISITS:
            for found in self._roots(stages[depth], values):
                is_real = np.logical_and.reduce([np.isfinite(value) for value in found.values()])
                self._end(alive & ~is_real, UNREAL, 2 * depth)
                self._visit(depth + 1, {**values, **found}, set(found), alive & is_real)
        else:
            self.is_unsure |= alive

    def _roots(self, stage: Stage, values: Arrays) -> Iterator[Arrays]:
        if isinstance(stage, Explicit):
            yield from ({stage.symbols[0]: self._value(root.formula, values)} for root in stage.roots)
            return
        assert isinstance(stage, Matrix)
        yield solve_many(stage, lambda entry: self._value(entry, values))

    def _tests(self, values: Arrays, new: set[str]) -> Iterator[tuple[int, Any]]:
        def is_due(symbols: list[str]) -> bool:
            return not new.isdisjoint(symbols) and all(name in values for name in symbols)

        surplus = self.screen.derivation.surplus
        for index, equation in enumerate(self.screen.problem.equations):
            if (index in self.screen.used or index in surplus) and is_due(equation.symbols):
                left, right = (
                    [self._value(t, values) for t in terms(s)] for s in (equation.left, equation.right)
                )
                scale = np.max(np.abs([*left, *right]), axis=0) if left or right else 0
                share = ROUNDED_DATA if index in surplus else _CLOSE
                # Cancellation can fake a miss, so a draw that ends here is not rejected, only unsure.
                yield UNSURE, np.abs(sum(left) - sum(right)) <= share * scale + np.zeros(self.size)
        for find in self.screen.problem.finds:
            if find.symbol in new and find.unit and find.unit.offset:
                yield UNSURE, values[find.symbol] >= 0
        for index, condition in enumerate(self.screen.problem.conditions):
            if is_due(condition.symbols):
                yield index, self._holds(condition, values)

    def _holds(self, condition: Condition | Caution, values: Arrays) -> Any:
        relation = condition.relation
        if isinstance(first := relation.sides[0], Call) and first.name == "integer":
            number = self._value(first.arguments[0], values)
            return np.abs(number - np.round(number)) <= 1e-9 + 1e-8 * np.abs(number)
        sides = [self._value(side, values) for side in relation.sides]
        holds = np.ones(self.size, dtype=bool)
        for left, sign, right in zip(sides, relation.signs, sides[1:], strict=False):
            holds &= _COMPARISONS[sign](left, right)
            if sign not in ("=", "!="):
                self.is_unsure |= np.isclose(left, right, rtol=1e-8, atol=0)
        return holds
