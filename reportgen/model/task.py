"""A problem whose units are settled and whose equations agree in dimension."""

from collections.abc import Mapping
from dataclasses import dataclass

from reportgen.maths.units.unit import Dimension, Kind, Unit
from reportgen.model.problem import AlgebraicProblem


@dataclass(frozen=True)
class Quantity:
    """What is known of a symbol before its value is."""

    dimension: Dimension | None
    unit: Unit | None  # as typed, and as this symbol reads it: `n` counts revolutions
    is_angular: bool = False  # measured in radians: an angle or one of its rates
    is_count: bool = False  # counts revolutions
    is_torque: bool = False  # by its letter or its unit, which is sure enough to warn by
    kind: Kind | None = None  # the likeliest, which only names its unit


@dataclass(frozen=True)
class Task:
    problem: AlgebraicProblem  # its rows carry the settled units
    quantities: Mapping[str, Quantity]
    quoted: tuple[str, ...] = ()  # unknowns whose value the text quotes
    rereadings: tuple[str, ...] = ()  # symbols whose `lb` was settled as a force or a mass
