"""What the numerical methods are given: an integral, or a system of differential equations."""

from dataclasses import dataclass
from typing import Literal

from reportgen.maths.tree import Expr

Failure = Literal["diverges", "unconfirmed"]  # there is no value; two methods give different ones


@dataclass(frozen=True)
class IntegralDefinition:
    """What is integrated, by which variable, and whether the limits are infinite."""

    body: Expr
    variable: str
    parameters: tuple[str, ...]
    infinite: tuple[int, int]  # for each limit, 0, or the sign of its infinity


@dataclass(frozen=True)
class OdeSystem:
    """Differential equations of the first order: each of the `states` has its derivative in `slopes`."""

    variable: str
    states: tuple[str, ...]  # such as x(t) and x'(t)
    slopes: tuple[Expr, ...]
    parameters: tuple[str, ...]


@dataclass(frozen=True)
class StateOfSystem:
    """One of a system's states, by its index."""

    system: OdeSystem
    index: int
