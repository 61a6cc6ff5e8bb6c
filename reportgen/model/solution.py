"""The values of one problem, and how its roots were chosen."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from reportgen.faults import Fault
from reportgen.maths.arithmetic import Values
from reportgen.maths.tree import Expr
from reportgen.model.derivation import Derivation
from reportgen.model.problem import Problem
from reportgen.model.task import Task


@dataclass(frozen=True)
class OtherRoot:
    """A root that was not taken. `index` is that of the condition or the equation which it fails."""

    values: Values
    reason: Literal["condition", "equation", "unreal", "not_principal", "not_smallest"]
    index: int = 0
    formula: Expr | None = None


@dataclass(frozen=True)
class Choice:
    root: int = 0
    others: tuple[OtherRoot, ...] = ()


@dataclass(frozen=True)
class Verdict:
    agrees: bool
    own_value: float  # in the answer's unit


@dataclass(frozen=True)
class Solution:
    task: Task
    derivation: Derivation
    values: Values  # in SI units; a letter holds a trial value
    letters: frozenset[str]  # symbols that have no value
    noise: float
    choices: tuple[Choice, ...]  # one for each stage
    reduced: Mapping[str, Expr]
    closed: Mapping[str, Expr]
    misses: Mapping[int, float]  # by how much each surplus equation misses
    verdicts: Mapping[str, Verdict]
    warnings: tuple[Fault, ...]


@dataclass(frozen=True)
class Outcome:
    """A problem has a solution or errors, never both."""

    problem: Problem
    solution: Solution | None
    errors: tuple[Fault, ...]
    warnings: tuple[Fault, ...]
