"""Single unit names, looked up in pint."""

import re
import unicodedata
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from reportgen.maths.units.unit import BASE_UNITS, DEGREE, RADIAN, RATE, Unit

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
        "°": "deg degs degree degrees Deg DEG Degree Degrees stupeň stupně stupňů stupne stupňov",
        "rad": "radian radians",
        "rev": "revs revolution revolutions turn turns ot otáčka otáčky otáček otáčok cycle cycles",
        "rpm": "RPM Rpm",
        "°C": "degC celsius Celsius ˚C",
        "°F": "degF fahrenheit Fahrenheit ˚F",
        "°R": "degR",
        "K": "°K kelvin",
        "Ω": "ohm Ohm ohms",
        "kΩ": "kohm kOhm",
        "MΩ": "Mohm MOhm",
        "mΩ": "mohm mOhm",
        "μm": "um micron microns",
        "μF": "uF",
        "μs": "us",
        "μH": "uH",
        "μA": "uA",
        "μC": "uC",
        "lb": "lbs pound pounds",
        "kip": "kips",
        "Btu": "BTU",
        "h": "hod hr hrs",
        "min": "mins",
        "A": "amp amps Amp Amps",
        "s": "sec secs sek",
        "t": "tonne tonnes",
        "kgf": "kG",
        "knot": "knots",
        "Å": "angstrom",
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
    "bbl": "oil_barrel",
    "Mpsi": "megapsi",
    "Å": "angstrom",
    "mmHg": "millimeter_Hg",
}
_PINT_PHRASES = {
    "psf": ("lbf", "ft", -2),
    "pcf": ("lbf", "ft", -3),
    "ksf": ("kip", "ft", -2),
    "cfm": ("cu_ft", "min", -1),
    "gpm": ("gal", "min", -1),
    "cfs": ("cu_ft", "s", -1),
}

# Only these are taken from pint. It knows thousands more, and would read a slip as one of them:
# kn as a knot, ks as a kilosecond, Mm as a megametre, gr as a grain.
_PREFIXES = {
    "m": "p n μ m c d k",
    "g": "μ m da k M",
    "s": "p n μ m",
    "N": "μ m da k M G",
    "Pa": "μ m h k M G",
    "J": "μ m k M G T",
    "W": "n μ m k M G T",
    "Wh": "m k M G T",
    "Hz": "m k M G T",
    "A": "p n μ m k",
    "V": "n μ m k M",
    "Ω": "μ m k M G",
    "F": "p n μ m",
    "H": "n μ m",
    "C": "p n μ m",
    "S": "μ m",
    "T": "n μ m",
    "Wb": "μ m",
    "K": "m",
    "mol": "μ m k",
    "l": "μ m c d h",
    "L": "μ m c d h",
    "rad": "μ m",
    "bar": "m",
    "cal": "k M G",
    "eV": "k M G",
    "VA": "k M",
    "Ah": "m",
    "P": "c",
    "St": "c",
    "Bq": "k M G",
    "Gy": "m",
    "Sv": "μ m",
}
_UNPREFIXED = (
    "t min h d day week yr year in ft yd mi nmi ly ha acre cc gal lb oz slug lbf ozf kip kgf tf dyn erg "
    "psi ksi kpsi atm torr inHg hp mph kph knot cd lm lx sr ppm arcmin arcsec Da"
    " blob kiloslug kiloblob"  # the masses of the coherent US systems
)
_KNOWN = {
    *(prefix + name for name, prefixes in _PREFIXES.items() for prefix in ("", *prefixes.split())),
    *_UNPREFIXED.split(),
    *_IN_PINT,
}
# For hints, the likelier first.
_USUAL = (
    "m mm cm km μm in ft kg g t lbm slug s ms min h N kN MN Nm kNm Nmm lbf kip kgf Pa kPa MPa GPa bar "
    "psi ksi J kJ MJ kWh Btu W kW MW hp Hz kHz rpm rad deg rev K °C °F A mA V kV Ω kΩ F μF H mH C mol L"
)
COMMON = _USUAL.split()


@cache
def _registry() -> Any:
    import pint

    try:
        return pint.UnitRegistry(non_int_type=Fraction, cache_folder=":auto:")
    except Exception:  # the cache may be read-only, damaged, or half written by another process
        return pint.UnitRegistry(non_int_type=Fraction)


@lru_cache(maxsize=1024)
def look_up(spelling: str) -> Unit | None:
    label = _LABELS.get(spelling, spelling)
    if label in _PINT_PHRASES:
        first_name, second_name, power = _PINT_PHRASES[label]
        first, second = _from_pint(first_name), _from_pint(second_name)
        dimension = tuple(a + power * b for a, b in zip(first.dimension, second.dimension, strict=True))
        unit: Unit | None = Unit(dimension=dimension, scale=first.scale * second.scale**power)
    else:
        unit = _OWN.get(label) or (_from_pint(_IN_PINT.get(label, label)) if label in _KNOWN else None)
    if unit is None and (short := _abbreviation(spelling)) and (unit := look_up(short)):
        label = unit.parts[0][0]
    return replace(unit, text=spelling, parts=((label, Fraction(1)),)) if unit else None


def _abbreviation(word: str) -> str | None:
    """The symbol of a unit that is written out, such as `metres` or `Newton`."""
    if len(word) < 4 or not word.isascii() or not word[1:].islower():
        return None
    singular = re.sub("feet$", "foot", re.sub(r"(?<=[mM]et|[lL]it)re", "er", word).lower())
    for prefix, name, _ in _registry().parse_unit_name(singular):
        if singular.removesuffix("s") in (
            prefix + name,
            prefix + name + "e",
            (prefix + name).removesuffix("s"),
        ):
            symbol = unicodedata.normalize("NFKC", _registry().get_symbol(prefix + name))
            return symbol if symbol in _KNOWN else None
    return None


def _from_pint(name: str) -> Unit:
    registry = _registry()
    full_name = registry.get_name(name)
    scale, bases = registry.get_root_units(full_name, check_nonmult=False)
    powers = dict(registry.Quantity(1, bases).unit_items())
    angle_power = int(powers.pop("radian", 0))
    dimension = tuple(Fraction(powers.get(base, 0)) for base in _PINT_BASES)
    offset = {"degree_Celsius": Fraction("273.15"), "degree_Fahrenheit": Fraction("459.67") * 5 / 9}
    return Unit(
        dimension=dimension,
        scale=Fraction(scale) / Fraction(1000) ** int(dimension[0]),
        offset=offset.get(full_name, Fraction(0)),
        angle_power=angle_power,
    )
