"""The systems of units that the trades work in.

Most are coherent: numbers in them go into any formula without conversion. Those of heat are so only
for some formulas, so whoever uses a system other than SI tries it on the formula at hand.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache

from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.unit import BASE_UNITS, CURRENCIES, NUMBER, PURE, RADIAN, Dimension, Kind, Unit


@dataclass(frozen=True)
class UnitSystem:
    bases: tuple[str, ...]  # for mass, length, time, current, temperature, amount and light
    named: tuple[str, ...]
    force: str
    specific_energy: str

    def unit(self, dimension: Dimension, *, angular: bool = False, kind: Kind | None = None) -> Unit:
        """The system's unit for a dimension: a named one, or else the simplest product."""
        if dimension == NUMBER:
            return RADIAN if angular else PURE
        if kind and (unit := self._of_kind(kind)) and unit.dimension == dimension:
            return unit
        if dimension in _named(self):
            return _named(self)[dimension]
        mass, length, time, *rest = dimension
        plain = list(zip((*self.bases, *CURRENCIES), dimension, strict=True))
        by_force = [
            (self.force, mass),
            (self.bases[1], length - mass),
            (self.bases[2], time + 2 * mass),
            *plain[3:],
        ]
        parts = min(plain, by_force, key=lambda option: sum(abs(power) for _, power in option))
        only_time = not mass and not length and not any(rest)
        return unit_from([("rad", Fraction(angular and only_time)), *parts])

    def _of_kind(self, kind: Kind) -> Unit | None:
        moment = f"{self.force}*{self.bases[1]}"
        texts = {"moment": moment, "stiffness": f"{moment}/rad", "specific_energy": self.specific_energy}
        return parse_unit(texts[kind]) if kind in texts else None


@cache
def _named(system: UnitSystem) -> dict[Dimension, Unit]:
    return {unit.dimension: unit for unit in map(parse_unit, reversed(system.named))}


def _spell(parts: Iterable[tuple[str, Fraction]]) -> str:
    """The text of a product of units, such as kg*m/s^2."""
    top: list[str] = []
    bottom: list[str] = []
    for label, power in parts:
        if power:
            exponent = f"^{abs(power)}" if power.denominator == 1 else f"^({abs(power)})"
            (bottom if power < 0 else top).append(label if abs(power) == 1 else label + exponent)
    above, below = "*".join(top), "*".join(bottom)
    if not below:
        return above
    return f"{above or 1}/({below})" if len(bottom) > 1 else f"{above or 1}/{below}"


def unit_from(parts: Iterable[tuple[str, Fraction]]) -> Unit:
    return parse_unit(_spell(parts))


def base_text(dimension: Dimension) -> str:
    return _spell(zip(BASE_UNITS, dimension, strict=True)) or "1"


SI = UnitSystem(
    BASE_UNITS[: -len(CURRENCIES)],
    (
        *("N", "Pa", "J", "W", "C", "V", "Ω", "F", "H", "T", "Wb", "S", "Pa*s", "N/m", "N/m^3", "N*m^2"),
        *("J/K", "J/(kg*K)", "J/mol", "J/(mol*K)", "W/m", "W/m^2", "W/K", "K/W", "W/(m*K)"),
        *("W/(m^2*K)", "W/(m^2*K^4)", "m^2*K/W", "V/m", "Ω*m", "F/m", "H/m", "N*m^2/C^2", "N*m^2/kg^2"),
    ),
    "N",
    "J/kg",
)


def _bases(mass: str, length: str, temperature: str) -> tuple[str, ...]:
    return (mass, length, "s", "A", temperature, "mol", "cd")


MILLIMETRES = UnitSystem(_bases("t", "mm", "K"), ("N", "MPa", "N*mm", "N/mm", "W"), "N", "N*mm/t")
KILONEWTONS = UnitSystem(_bases("t", "m", "K"), ("kN", "kPa", "kJ", "kW", "kN/m"), "kN", "kJ/t")
KILOJOULES = UnitSystem(SI.bases, ("kPa", "kJ", "kW", "kJ/K", "kW/K", "kJ/(kg*K)", *SI.named), "N", "kJ/kg")
FEET = UnitSystem(_bases("slug", "ft", "°R"), ("lbf", "ft*lbf", "ft*lbf/s"), "lbf", "ft*lbf/slug")
POUNDS = UnitSystem(_bases("lbm", "ft", "°R"), (*FEET.named, "ft*lbf/(lbm*°R)"), "lbf", "ft*lbf/lbm")
BTUS = UnitSystem(POUNDS.bases, ("lbf", "psi", "Btu", "Btu/s", "Btu/°R", "Btu/(lbm*°R)"), "lbf", "Btu/lbm")
INCHES = UnitSystem(
    _bases("blob", "in", "°R"), ("lbf", "psi", "in*lbf", "lbf*s^2/in", "lbf*in*s^2"), "lbf", "in*lbf/blob"
)
KIP_FEET = UnitSystem(
    _bases("kiloslug", "ft", "°R"), ("kip", "ft*kip", "kip*s^2/ft"), "kip", "ft*kip/kiloslug"
)
KIPS = UnitSystem(
    _bases("kiloblob", "in", "°R"), ("kip", "ksi", "in*kip", "kip*s^2/in"), "kip", "in*kip/kiloblob"
)

_US_LABELS = ("in", "ft", "lbf", "lbm", "lb", "kip", "psi", "ksi", "psf", "slug", "mph", "hp", "Btu", "inch")


@lru_cache(maxsize=64)
def systems_for(typed: tuple[Unit, ...]) -> tuple[UnitSystem, ...]:
    """The systems that someone who typed these units would work in, the likeliest first."""

    def uses(*labels: str) -> int:
        return sum(unit.has(*labels) for unit in typed)

    if uses(*_US_LABELS) > uses("m", "mm", "cm", "kg", "N", "kN", "Pa", "kPa", "MPa", "W", "kW", "J", "kJ"):
        lengths = (INCHES, FEET) if uses("in", "inch", "psi", "ksi") > uses("ft") else (FEET, INCHES)
        suits = {
            BTUS: uses("Btu"),
            POUNDS: uses("lbm") and uses("°F", "°R", "Btu"),
            **dict.fromkeys((KIPS, KIP_FEET), uses("kip", "ksi")),
            **dict.fromkeys((*lengths, SI), True),
        }
    else:
        suits = {
            SI: True,
            MILLIMETRES: uses("mm") and uses("MPa", "GPa"),
            KILOJOULES: uses("kJ", "MJ") or (uses("kW", "MW") and uses("kg", "K", "°C")),
            KILONEWTONS: uses("kN", "kPa"),
        }
    return tuple(system for system in suits if suits[system])
