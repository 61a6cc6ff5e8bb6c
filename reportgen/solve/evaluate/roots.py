"""Chooses among the branches: the principal one, then the smallest positive root."""

from collections.abc import Sequence

from reportgen.faults import InputError
from reportgen.maths.arithmetic import Values, mp
from reportgen.model.derivation import Derivation, Numeric
from reportgen.model.solution import Choice, OtherRoot
from reportgen.model.task import Task
from reportgen.solve.evaluate.branches import DeadEnd, Explorer, miss
from reportgen.solve.evaluate.cached import CachedArithmetic
from reportgen.solve.evaluate.givens import given_values, noise_of
from reportgen.solve.evaluate.walk import Branch

_TRIALS = 80


class Selection:
    """The chosen branch, its rivals, and the branches that failed."""

    def __init__(self, task: Task, derivation: Derivation) -> None:
        self.task = task
        self.derivation = derivation
        self.arithmetic = CachedArithmetic(noise_of(task))
        failure: InputError | None = None
        # Trial values for letters may happen to have no real solution, so others are tried.
        for trial in range(_TRIALS):
            values, self.letters = given_values(task, derivation.free, trial, short=True)
            explorer = Explorer(task, derivation, self.arithmetic)
            branches = explorer.explore(values)
            self.dead_ends = explorer.dead_ends
            if branches:
                self.chosen, *self.rivals = sorted(branches, key=self._rank)
                return
            failure = failure or max(self.dead_ends, key=self._progress).error
            if not self.letters or any(isinstance(stage, Numeric) for stage in derivation.stages):
                break
        assert failure
        raise failure

    @staticmethod
    def _progress(dead_end: DeadEnd) -> tuple[int, bool]:
        """The branch that got furthest tells best what is wrong."""
        return len(dead_end.branch.picks), dead_end.reason != "equation"

    def _rank(self, branch: Branch) -> list[object]:
        problem = self.task.problem
        asked = [find.symbol for find in problem.finds]
        key: list[object] = [
            sum(
                miss(problem.equations[index], branch.values, self.arithmetic) > 0
                for index in self.derivation.surplus
            )
        ]
        for stage, pick in zip(self.derivation.stages, branch.picks, strict=True):
            block = [
                name
                for other in self.derivation.stages
                if other.equations == stage.equations
                for name in other.symbols
            ]
            block.sort(key=lambda name: asked.index(name) if name in asked else len(asked))
            values = [branch.values[name] for name in block]
            key += [abs(pick.half_turns) > 1, not pick.is_principal, sum(value <= 0 for value in values)]
            key += [part for value in values for part in (value <= 0, float(abs(value)))]
        return key

    def choices(self) -> tuple[Choice, ...]:
        return tuple(Choice(pick.root, self._others(depth)) for depth, pick in enumerate(self.chosen.picks))

    def _others(self, depth: int) -> tuple[OtherRoot, ...]:
        def parts_here(branch: Branch) -> bool:
            return (
                len(branch.picks) > depth
                and branch.picks[:depth] == self.chosen.picks[:depth]
                and branch.picks[depth] != self.chosen.picks[depth]
            )

        others: list[OtherRoot] = []
        for rival in filter(parts_here, self.rivals):
            pick = rival.picks[depth]
            if self.is_distinct(rival) and all(pick.values != other.values for other in others):
                is_lesser = self.chosen.picks[depth].is_principal and not pick.is_principal
                others.append(
                    OtherRoot(
                        pick.values, "not_principal" if is_lesser else "not_smallest", formula=pick.formula
                    )
                )
        listed = [rival.picks[depth] for rival in filter(parts_here, self.rivals)]
        for dead_end in filter(lambda end: parts_here(end.branch), self.dead_ends):
            pick = dead_end.branch.picks[depth]
            if pick not in listed and not pick.half_turns and dead_end.reason != "impossible":
                listed.append(pick)
                others.append(OtherRoot(pick.values, dead_end.reason, dead_end.index, pick.formula))
        return tuple(others)

    def is_distinct(self, rival: Branch) -> bool:
        """Whether it changes an answer, other than by turning an angle through the function's period."""
        changed = self.changed_answers(rival.values)
        turned = {
            name
            for mine, theirs in zip(self.chosen.picks, rival.picks, strict=True)
            if mine.half_turns != theirs.half_turns
            and (abs(theirs.half_turns) == 1 or self._is_copy(mine.values, theirs.values))
            for name in theirs.values
        }
        if not turned:
            return bool(changed)
        return any(name not in turned and not self.task.quantities[name].is_angular for name in changed)

    def _is_copy(self, mine: Values, theirs: Values) -> bool:
        turns = [(theirs[name] - mine[name]) / (2 * mp.pi) for name in mine]
        return not self.task.problem.conditions or all(abs(turn - mp.nint(turn)) < 1e-12 for turn in turns)

    def changed_answers(self, values: Values) -> Sequence[str]:
        mine = self.chosen.values
        asked = [find.symbol for find in self.task.problem.finds]
        return [name for name in asked if abs(values[name] - mine[name]) > 1e-12 * abs(mine[name])]
