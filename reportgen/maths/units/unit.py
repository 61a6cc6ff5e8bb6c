"""A unit as plain data. The `units` package makes these from text."""

import math
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Literal

# No rate of exchange is fixed, so each currency is a dimension of its own.
CURRENCIES = {"$": "USD", "€": "EUR", "£": "GBP", "Kč": "CZK"}
BASE_UNITS = ("kg", "m", "s", "A", "K", "mol", "cd", *CURRENCIES)
Dimension = tuple[Fraction, ...]
# Quantities of one dimension whose units have different names.
Kind = Literal["energy", "moment", "stiffness", "specific_energy"]
Reading = Literal["absolute", "difference", "value", "count", "angle"]


def dimension(**powers: int) -> Dimension:
    return tuple(Fraction(powers.get(base, 0)) for base in BASE_UNITS)


def power_in(measured: Dimension, base: str) -> Fraction:
    """The exponent of one of the `BASE_UNITS`."""
    return measured[BASE_UNITS.index(base)]


def is_mechanical(measured: Dimension) -> bool:
    """Whether it is made of mass, length and time alone."""
    return not any(measured[3:])


def is_of_time_alone(measured: Dimension) -> bool:
    return is_mechanical(measured) and not power_in(measured, "kg") and not power_in(measured, "m")


NUMBER = dimension()
MASS = dimension(kg=1)
LENGTH = dimension(m=1)
TIME = dimension(s=1)
RATE = dimension(s=-1)
SPEED = dimension(m=1, s=-1)
INERTIA = dimension(kg=1, m=2)
FORCE = dimension(kg=1, m=1, s=-2)
ENERGY = dimension(kg=1, m=2, s=-2)
SPECIFIC_ENERGY = dimension(m=2, s=-2)
PRESSURE = dimension(kg=1, m=-1, s=-2)
TEMPERATURE = dimension(K=1)


@dataclass(frozen=True)
class Unit:
    """A unit, in which x has the SI value x * scale * pi**pi_power + offset."""

    text: str = ""
    parts: tuple[tuple[str, Fraction], ...] = ()
    dimension: Dimension = NUMBER
    scale: Fraction = Fraction(1)
    pi_power: int = 0
    offset: Fraction = Fraction(0)
    angle_power: int = 0  # angles have no dimension, but rad/s and 1/s must be told apart
    reading: Reading | None = None  # a word typed after it, which is no part of the `text`

    def __hash__(self) -> int:
        """Fractions are slow to hash, and these fields tell nearly all units apart."""
        return hash((self.text, self.pi_power))

    def __getstate__(self) -> dict[str, object]:
        """Without the cached properties, so that equal units pickle alike."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    @property
    def factor(self) -> float:
        return float(self.scale) * math.pi**self.pi_power

    @cached_property
    def is_si(self) -> bool:
        return self.scale == 1 and not self.pi_power and not self.offset

    @property
    def currencies(self) -> set[str]:
        return {
            base for base, power in zip(BASE_UNITS, self.dimension, strict=True) if power
        } & CURRENCIES.keys()

    def has(self, *labels: str) -> bool:
        return any(label in labels for label, _ in self.parts)

    def power_of(self, label: str) -> Fraction:
        return sum((power for name, power in self.parts if name == label), Fraction(0))

    def converts_like(self, other: "Unit") -> bool:
        """Whether a value has the same number in both units."""
        return self._conversion == other._conversion

    @cached_property
    def _conversion(self) -> tuple[int, ...]:
        """The conversion to SI as integers, which compare much faster than fractions."""
        return (*self.scale.as_integer_ratio(), self.pi_power, *self.offset.as_integer_ratio())


PURE = Unit()
DEGREE = Unit("deg", (("°", Fraction(1)),), scale=Fraction(1, 180), pi_power=1, angle_power=1)
RADIAN = Unit("rad", (("rad", Fraction(1)),), angle_power=1)
