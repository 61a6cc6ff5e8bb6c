"""The one walk through a derivation: stage by stage and root by root, with each test as soon as it is due.

A back end says what the roots of a stage are, and what a failed test means:

- `branches` takes every root, precisely, to solve a problem;
- `following` keeps to one root, precisely, to work a solved problem again from other values;
- `arrays` takes many points at once in floats, to screen variants and to draw curves.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from reportgen.faults import InputError
from reportgen.maths.arithmetic import Values
from reportgen.maths.conditions import Clause, clauses
from reportgen.maths.tree import Expr
from reportgen.model.derivation import Derivation, Root, Stage
from reportgen.model.problem import Problem

ROUNDED_DATA = 0.01  # the share by which a surplus equation may miss


@dataclass(frozen=True)
class Candidate:
    """The values that one root gives to the unknowns of its stage."""

    values: Values
    root: Root | None = None  # of a stage that has formulas
    family: object = None  # the same for roots that are whole turns apart
    turns: int = 0  # from the family's nearest root

    @property
    def formula(self) -> Expr | None:
        return self.root.formula if self.root else None

    @property
    def is_principal(self) -> bool:
        return bool(self.root and self.root.is_principal)


@dataclass(frozen=True)
class Branch:
    """The values so far, with the root that was picked at each stage."""

    values: Values
    picks: tuple[Candidate, ...] = ()
    alive: Any = True  # for arrays, the points that have passed every test

    def then(self, pick: Candidate) -> "Branch":
        """The branch extended by one root."""
        return Branch({**self.values, **pick.values}, (*self.picks, pick), self.alive)


@dataclass(frozen=True)
class Test:
    """What a solution must meet. `index` counts the problem's equations, finds or conditions."""

    kind: Literal["equation", "surplus", "temperature", "condition"]
    index: int
    symbols: Sequence[str]
    clause: Clause | None = None


@dataclass(frozen=True)
class DeadEnd:
    """A branch that has failed, and why. `index` is that of the equation or the condition."""

    branch: Branch
    reason: Literal["condition", "equation", "unreal", "impossible"]
    index: int
    error: InputError
    test: Test | None = None


def tests_of(problem: Problem, derivation: Derivation) -> list[Test]:
    """The equations that the derivation rests on, no temperature below absolute zero, and the conditions."""
    used = {index for stage in derivation.stages for index in stage.equations}
    tests = [
        Test("surplus" if index in derivation.surplus else "equation", index, row.symbols)
        for index, row in enumerate(problem.equations)
        if index in used or index in derivation.surplus
    ]
    for index, find in enumerate(problem.finds):
        if find.unit and find.unit.offset:
            tests.append(Test("temperature", index, [find.symbol]))
    for index, row in enumerate(problem.conditions):
        tests += [Test("condition", index, row.symbols, clause) for clause in clauses(row.relation)]
    return tests


class Walker(ABC):
    """Walks through the stages depth first. A subclass says which roots to take."""

    def __init__(self, stages: Sequence[Stage], tests: Sequence[Test] = ()) -> None:
        self.stages = stages
        self.tests = tests

    @abstractmethod
    def options(self, stage: Stage, branch: Branch) -> Iterable[Candidate]:
        """The roots to go on with. Each is walked to its end before the next is asked for."""

    def tested(self, test: Test, branch: Branch) -> Branch | None:
        """What is left of the branch after the test."""
        return branch

    def walk(self, branch: Branch) -> Iterator[Branch]:
        """The branches that get through all the remaining stages."""
        for test in self.due(branch):
            if not (rest := self.tested(test, branch)):
                return
            branch = rest
        if len(branch.picks) == len(self.stages):
            yield branch
            return
        for pick in self.options(self.stages[len(branch.picks)], branch):
            yield from self.walk(branch.then(pick))

    def due(self, branch: Branch) -> list[Test]:
        """The tests that the latest stage has made possible."""
        known, latest = branch.values.keys(), branch.picks[-1].values.keys() if branch.picks else None
        return [
            test
            for test in self.tests
            if (latest is None or not latest.isdisjoint(test.symbols)) and known >= set(test.symbols)
        ]
