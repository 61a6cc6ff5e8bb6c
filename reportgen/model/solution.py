"""The values of one problem, and how its roots were chosen."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from reportgen.faults import Fault, Message
from reportgen.maths.arithmetic import Values
from reportgen.maths.tree import Expr, Relation
from reportgen.model.derivation import Cite, Derivation, Root
from reportgen.model.problem import Problem
from reportgen.model.task import Task

Failure = Literal["condition", "equation", "unreal"]
Demerit = Literal["repeats", "negative", "quadrant", "not_principal", "not_smallest", "also"]


@dataclass(frozen=True)
class OtherRoot:
    """A root that was not taken. `about` is what it fails, or makes negative."""

    values: Values
    reason: Failure | Demerit
    about: Cite | Relation | Expr | None = None
    formula: Expr | None = None
    is_doubtful: bool = False  # a reasonable person could mean it
    leads_to: Values = field(default_factory=dict)  # all the values so far, if it fails a test

    @property
    def is_solution(self) -> bool:
        return self.reason not in get_args(Failure)


@dataclass(frozen=True)
class Choice:
    """Which root of a stage was taken, and which were not."""

    root: Root | None = None  # of a stage that has formulas
    others: tuple[OtherRoot, ...] = ()
    half_turns: int = 0  # the multiple of π in a member of a family
    earlier: tuple[Expr, ...] = ()  # the members of all its families that come just before it


@dataclass(frozen=True)
class OwnAnswerVerdict:
    agrees: bool
    own_value: float  # in the answer's unit


@dataclass(frozen=True)
class Solution:
    """The values of all symbols of a problem, with the roots that were chosen."""

    task: Task
    derivation: Derivation
    values: Values  # in SI units; a letter holds a trial value
    letters: frozenset[str]  # symbols that have no value
    noise: float
    choices: tuple[Choice, ...]  # one for each stage
    reduced: Mapping[str, Expr]
    closed: Mapping[str, Expr]
    residuals: Mapping[int, float]  # by how much each surplus equation misses
    verdicts: Mapping[str, OwnAnswerVerdict]
    warnings: tuple[Fault, ...]
    refuted: tuple[Message, ...] = ()  # how each other case contradicts its own assumption


@dataclass(frozen=True)
class Outcome:
    """What came of a problem: a solution for each part, or errors, but never both."""

    problem: Problem
    solutions: tuple[Solution, ...]
    errors: tuple[Fault, ...]
    warnings: tuple[Fault, ...]
