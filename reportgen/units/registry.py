"""Single unit names, looked up in pint."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

from reportgen.notation.unit import BASE_UNITS, DEGREE, NUMBER, RADIAN, RATE, Unit

_PINT_BASES = dict(
    zip(("gram", "meter", "second", "ampere", "kelvin", "mole", "candela"), BASE_UNITS, strict=True)
)

# pint rounds pi, and has no notion of a counted revolution.
_REVOLUTION = Unit("rev", (("rev", Fraction(1)),), scale=Fraction(2), pi_power=1, angle_power=1)
_OWN = {
    "°": DEGREE,
    "rad": RADIAN,
    "rev": _REVOLUTION,
    "rpm": replace(_REVOLUTION, dimension=RATE, scale=Fraction(2, 60)),
    "%": Unit(scale=Fraction(1, 100)),
    "‰": Unit(scale=Fraction(1, 1000)),
}
_LABELS = {
    spelling: label
    for label, spellings in {
        "°": "deg degree degrees",
        "rad": "radian radians",
        "rev": "revs revolution revolutions turn turns ot ot. cycle cycles",
        "rpm": "RPM Rpm",
        "°C": "degC celsius Celsius ˚C",
        "°F": "degF fahrenheit Fahrenheit ˚F",
        "°R": "degR",
        "K": "°K kelvin",
        "Ω": "ohm Ohm ohms",
        "kΩ": "kohm kOhm",
        "MΩ": "Mohm MOhm",
        "mΩ": "mohm mOhm",
        "μm": "um",
        "μF": "uF",
        "μs": "us",
        "μH": "uH",
        "μA": "uA",
        "μC": "uC",
        "lb": "lbs pound pounds",
        "kip": "kips",
        "Btu": "BTU",
        "h": "hod hr",
        "s": "sec",
        "hp": "HP",
        "%": "percent",
    }.items()
    for spelling in spellings.split()
}
_IN_PINT = {
    "°C": "degC",
    "°F": "degF",
    "°R": "degR",
    "lbm": "pound",
    "kp": "kgf",
    "PS": "metric_horsepower",
    "Torr": "torr",
    "Btu": "Btu_it",
    "mil": "thou",
    "AU": "astronomical_unit",
    "var": "VA",
    "kvar": "kVA",
    "Msi": "megapsi",
    "psia": "psi",
}
_PINT_PHRASES = {
    "psf": ("lbf", "ft", -2),
    "pcf": ("lbf", "ft", -3),
    "gpm": ("gal", "min", -1),
    "cfs": ("cu_ft", "s", -1),
}

# What pint makes of these (a femto-psi, a milliyear, a speed of light) is never what was meant.
_MISREAD = frozenset(
    ["c", "e", "k", "R", "a", "at", "rd", "pt", "ct", "mps", "kpa", "mpa", "ton", "tons", "th"]
)

COMMON = [
    "m",
    "mm",
    "cm",
    "km",
    "μm",
    "in",
    "ft",
    "kg",
    "g",
    "t",
    "lbm",
    "slug",
    "s",
    "ms",
    "min",
    "h",
    "N",
    "kN",
    "MN",
    "lbf",
    "kip",
    "kgf",
    "Pa",
    "kPa",
    "MPa",
    "GPa",
    "bar",
    "psi",
    "ksi",
    "J",
    "kJ",
    "MJ",
    "kWh",
    "Btu",
    "W",
    "kW",
    "MW",
    "hp",
    "Hz",
    "kHz",
    "rpm",
    "rad",
    "deg",
    "rev",
    "K",
    "°C",
    "°F",
    "A",
    "mA",
    "V",
    "kV",
    "Ω",
    "kΩ",
    "F",
    "μF",
    "H",
    "mH",
    "C",
    "mol",
    "L",
]


@cache
def _registry() -> Any:
    import pint

    try:
        return pint.UnitRegistry(non_int_type=Fraction, cache_folder=":auto:")
    except Exception:  # the cache may be read-only, damaged, or half written by another process
        return pint.UnitRegistry(non_int_type=Fraction)


@cache
def look_up(spelling: str) -> Unit | None:
    label = _LABELS.get(spelling, spelling)
    if label in _PINT_PHRASES:
        first_name, second_name, power = _PINT_PHRASES[label]
        first, second = _from_pint(first_name), _from_pint(second_name)
        assert first and second
        dimension = tuple(a + power * b for a, b in zip(first.dimension, second.dimension, strict=True))
        unit: Unit | None = Unit(dimension=dimension, scale=first.scale * second.scale**power)
    else:
        unit = _OWN.get(label) or (None if label in _MISREAD else _from_pint(_IN_PINT.get(label, label)))
    return replace(unit, text=spelling, parts=((label, Fraction(1)),)) if unit else None


def _from_pint(name: str) -> Unit | None:
    import pint

    registry = _registry()
    try:
        full_name = registry.get_name(name)
        scale, bases = registry.get_root_units(full_name, check_nonmult=False)
    except (pint.PintError, TypeError, ValueError):
        return None
    # pint reads any final s as a plural, so `Ns` would be a newton and `kgs` a kilogram.
    if name.endswith("s") and len(name) < 5 and name != registry.get_symbol(full_name) and name != "days":
        return None
    if full_name.endswith("number_meter"):
        return None  # a yarn count, which would swallow Nm and kNm
    powers = dict(registry.Quantity(1, bases).unit_items())
    angle_power = int(powers.pop("radian", 0))
    if not powers.keys() <= _PINT_BASES.keys() or any(power != int(power) for power in powers.values()):
        return None
    dimension = tuple(Fraction(powers.get(base, 0)) for base in _PINT_BASES)
    if dimension == NUMBER and not angle_power and full_name != "ppm":
        return None  # decibels and the like are no factors
    offset = {"degree_Celsius": Fraction("273.15"), "degree_Fahrenheit": Fraction("459.67") * 5 / 9}
    return Unit(
        dimension=dimension,
        scale=Fraction(scale) / Fraction(1000) ** int(dimension[0]),
        offset=offset.get(full_name, Fraction(0)),
        angle_power=angle_power,
    )
