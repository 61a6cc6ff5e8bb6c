"""Arbitrary but repeatable values, for questions that letters cannot answer."""

import random
from collections.abc import Mapping

from reportgen.maths.arithmetic import real
from reportgen.maths.functions import Real


def trial_value(name: str, trial: int) -> Real:
    """An arbitrary value for a symbol that has none. Later trials range wider, to find a real solution."""
    generator = random.Random(f"{name} {trial}")
    spread = min(0.15 + 0.1 * trial, 1.5)
    sign = -1 if trial > 40 and generator.random() < 0.3 else 1
    return real(sign * 0.7 * 10 ** generator.uniform(-spread, spread))


def nudged(values: Mapping[str, Real], share: float) -> dict[str, Real]:
    """The values, each raised by one to four times this share of itself, so that no coincidence survives."""
    return {name: value * (1 + share * random.Random(name).uniform(1, 4)) for name, value in values.items()}
