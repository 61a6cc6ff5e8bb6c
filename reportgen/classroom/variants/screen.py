"""Evaluates a derivation for many draws at once, in floats.

Floats go wrong on the edge of a condition or a domain, so each draw is tried twice, nudged either
way. Only where both tries agree is there a verdict; any other draw is left to exact arithmetic.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

import numpy as np

from reportgen.classroom.variants.space import DrawSpace, Picks, drawn_name
from reportgen.maths.arithmetic import vectorised
from reportgen.maths.conditions import holds
from reportgen.maths.tree import Expr, names
from reportgen.maths.units.unit import PURE
from reportgen.model.derivation import Derivation, Explicit, Numeric, Root, Stage
from reportgen.model.problem import Caution, Condition, Given
from reportgen.model.task import Task
from reportgen.solve.analyse.rows import in_order_of_definition
from reportgen.solve.evaluate.arrays import Arrays, ArrayWalker
from reportgen.solve.evaluate.search.families import is_bound_on, member_of
from reportgen.solve.evaluate.walk import Branch, Candidate, Test, tests_of

FIT, UNSURE, UNREAL = -1, -2, -3  # any other verdict is the index of a broken condition
_NUDGE = 1e-11
_CLOSE = 1e-6
_MOST_VISITS = 600


@dataclass(frozen=True)
class Screened:
    verdicts: Any  # one for each draw
    answers: Arrays  # in SI units; they mean something where the verdict is FIT


class Screen:
    def __init__(self, task: Task, derivation: Derivation, space: DrawSpace) -> None:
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
        self.is_of_use &= not derivation.alternatives  # its stages are those of one case only
        self.tests = tests_of(self.problem, derivation)

    def run(self, draws: Sequence[Picks]) -> Screened:
        """A verdict and the answers for each draw. It is unsure where two nudged runs disagree."""
        if not self.is_of_use or not draws:
            return Screened(np.full(len(draws), UNSURE), {})
        with np.errstate(all="ignore"):
            amounts = self._amounts(draws)
            first, second = (
                _ScreenWalker(self, len(draws)).run(self._start(amounts, sign)) for sign in (1, -1)
            )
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

    def _start(self, amounts: Arrays, sign: int) -> dict[str, Any]:
        """The givens of all draws as arrays in SI units, nudged in the direction of `sign`."""
        values: dict[str, Any] = {
            name: np.float64(0.7 + at / 9) for at, name in enumerate(self.derivation.free)
        }
        for at, given in enumerate(self.givens):
            value = self._in_si(given, amounts, values)
            # Unrelated nudges, so that they do not cancel; none for an exponent, which must stay whole.
            is_small_count = given.unit is None and (np.abs(value) < 10) & (value == np.round(value))
            values[given.symbol] = value * np.where(
                is_small_count, 1, 1 + sign * _NUDGE * np.sin(at * at + 1.0)
            )
        return values

    def _in_si(self, given: Given, amounts: Arrays, values: Arrays) -> Any:
        assert given.value
        name = drawn_name(given)
        amount = amounts[name] if name in amounts else self.compiled(given.value)(values)
        unit = PURE if given.is_defined else given.unit or PURE
        return amount * unit.factor + float(unit.offset)


class _ScreenWalker(ArrayWalker):
    """Gives each draw the verdict of its one surviving branch, or else of the branch that got furthest."""

    def __init__(self, screen: Screen, size: int) -> None:
        super().__init__(screen.problem, screen.derivation.stages, screen.tests, size)
        self.cautions = screen.cautions
        self.is_unsure = np.zeros(size, dtype=bool)
        self.verdicts = np.full(size, UNREAL)
        self.progress = np.full(size, -1)
        self.visits = 0

    def run(self, givens: Arrays) -> Screened:
        """A verdict and the answers for each draw. A draw is usable if just one branch survives."""
        size = self.floats.size
        survivors, values = np.zeros(size, dtype=int), dict[str, Any]()
        for end in self.walk(Branch(givens, alive=np.ones(size, dtype=bool))):
            survivors += end.alive
            values = {
                name: np.where(end.alive, v, values.get(name, np.nan)) for name, v in end.values.items()
            }
        verdicts = np.where(survivors == 1, FIT, self.verdicts)
        for index, caution in enumerate(self.cautions, len(self.problem.conditions)):
            if values.keys() >= set(caution.symbols):
                verdicts[(verdicts == FIT) & ~holds(caution.relation, values, self.floats)] = index
        verdicts[self.is_unsure | self.floats.is_close_call | (survivors > 1)] = UNSURE
        nothing = np.full(size, np.nan)
        return Screened(verdicts, {row.symbol: values.get(row.symbol, nothing) for row in self.problem.finds})

    def options(self, stage: Stage, branch: Branch) -> Iterable[Candidate]:
        self.visits += 1
        if self.visits >= _MOST_VISITS:
            return self._give_up(branch)
        if isinstance(stage, Explicit) and stage.families:
            return self._members(stage, branch)
        return super().options(stage, branch)

    def _members(self, stage: Explicit, branch: Branch) -> Iterator[Candidate]:
        """The near members of each family of roots. A draw is unsure unless bounds exclude the rest."""
        (name,) = stage.symbols

        def member(general: Root, turns: int) -> Candidate:
            return self.candidate_of(member_of(general, name, turns), stage, branch)

        for general in stage.families:
            for side in (1, -1):
                near, far = (branch.then(member(general, side * turns)) for turns in (2, 10**9))
                is_shut_out = np.isnan(near.values[name]) & np.isnan(far.values[name])
                for test in self.due(near):
                    if is_bound_on(name, test.clause):
                        is_shut_out |= ~self.passes(test, near.values) & ~self.passes(test, far.values)
                self.is_unsure |= branch.alive & ~is_shut_out
            yield from (member(general, turns) for turns in (0, -1, 1))

    def numeric(self, stage: Numeric, branch: Branch) -> Iterable[Candidate]:
        return self._give_up(branch)

    def _give_up(self, branch: Branch) -> Iterable[Candidate]:
        self.is_unsure |= branch.alive
        return ()

    def walk(self, branch: Branch) -> Iterator[Branch]:
        if branch.picks:
            is_real = np.logical_and.reduce([np.isfinite(v) for v in branch.picks[-1].values.values()])
            self._end(branch.alive & ~is_real, UNREAL, len(branch.picks) - 1)
            branch = replace(branch, alive=branch.alive & is_real)
        return super().walk(branch)

    def tested(self, test: Test, branch: Branch) -> Branch | None:
        rest = super().tested(test, branch)
        # Cancellation can fake the miss of an equation, so a draw that ends at one is only unsure.
        verdict = test.index if test.clause else UNSURE
        self._end(branch.alive & ~rest.alive if rest else branch.alive, verdict, len(branch.picks))
        return rest

    def _end(self, failing: Any, verdict: int, depth: int) -> None:
        progress = 2 * depth + 1 if verdict >= 0 else 2 * depth
        further = failing & (progress > self.progress)
        self.verdicts[further], self.progress[further] = verdict, progress
