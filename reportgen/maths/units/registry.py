"""Single unit names, looked up in pint."""

import re
import unicodedata
from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from reportgen.maths.units.unit import (
    CURRENCIES,
    DEGREE,
    ENERGY,
    FORCE,
    LENGTH,
    MASS,
    RADIAN,
    RATE,
    TEMPERATURE,
    TIME,
    Unit,
    dimension,
)

_PINT_BASES = {
    "gram": "kg",
    "meter": "m",
    "second": "s",
    "ampere": "A",
    "kelvin": "K",
    "mole": "mol",
    "candela": "cd",
}

# pint rounds pi, and has no notion of a counted revolution.
_REVOLUTION = Unit("rev", (("rev", Fraction(1)),), scale=Fraction(2), pi_power=1, angle_power=1)
_PRESSURE = dimension(kg=1, m=-1, s=-2)
_HEIGHTS = {"mm": "0.001", "cm": "0.01", "m": "1", "in": "0.0254", "ft": "0.3048"}
_WATER = Fraction("9806.65")  # the conventional weights of a cubic metre, in newtons
_MERCURY = Fraction("133322.387415")
# pint's values for these follow its version, and a class set must come out the same everywhere.
_PINNED = {
    "acre": Unit(dimension=dimension(m=2), scale=43560 * Fraction(1200, 3937) ** 2),  # of US survey feet
    "Da": Unit(dimension=MASS, scale=Fraction("1.66053906892e-27")),  # CODATA 2022
    **{
        f"{name}Hg": Unit(dimension=_PRESSURE, scale=Fraction(_HEIGHTS[name]) * _MERCURY)
        for name in ("mm", "in")
    },
}
# A stored workbook may use these words as symbols, or in a number format, where they were no units.
UNRESERVED = {
    "therm": Unit(dimension=ENERGY, scale=100_000 * Fraction("1055.05585262")),
    **{
        f"{name}H₂O": Unit(dimension=_PRESSURE, scale=Fraction(size) * _WATER)
        for name, size in _HEIGHTS.items()
    },
    **{
        prefix + name: Unit(dimension=dimension(**{sign: 1}), scale=Fraction(size))
        for sign, code in CURRENCIES.items()
        for name in (sign, code)
        for prefix, size in (("", 1), ("k", 1000), ("M", 1_000_000))
    },
    "¢": Unit(dimension=dimension(**{"$": 1}), scale=Fraction(1, 100)),
}
_OWN = {
    **_PINNED,
    **UNRESERVED,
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
        "therm": "therms",
        "Kč": "Kc kč",
        **{f"{name}H₂O": f"{name}H2O" for name in _HEIGHTS},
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
    "t min h d day week yr year in ft yd mi nmi ly ha cc gal lb oz slug lbf ozf kip kgf tf dyn erg "
    "psi ksi kpsi atm torr hp mph kph knot cd lm lx sr ppm arcmin arcsec"
    " blob kiloslug kiloblob"  # the masses of the coherent US systems
)
_KNOWN = {
    *(prefix + name for name, prefixes in _PREFIXES.items() for prefix in ("", *prefixes.split())),
    *_UNPREFIXED.split(),
    *_IN_PINT,
    *_PINNED,
}
# pint takes longer to load than a problem to solve, and most problems need no other units than these.
_COHERENT = {
    "m": LENGTH,
    "s": TIME,
    "N": FORCE,
    "Pa": _PRESSURE,
    "J": ENERGY,
    "W": dimension(kg=1, m=2, s=-3),
    "VA": dimension(kg=1, m=2, s=-3),
    "C": dimension(s=1, A=1),
    "V": dimension(kg=1, m=2, s=-3, A=-1),
    "Ω": dimension(kg=1, m=2, s=-3, A=-2),
    "S": dimension(kg=-1, m=-2, s=3, A=2),
    "F": dimension(kg=-1, m=-2, s=4, A=2),
    "H": dimension(kg=1, m=2, s=-2, A=-2),
    "Wb": dimension(kg=1, m=2, s=-2, A=-1),
    "T": dimension(kg=1, s=-2, A=-1),
    "Hz": RATE,
    "A": dimension(A=1),
    "K": TEMPERATURE,
    "mol": dimension(mol=1),
}
_DECADES = {"p": -12, "n": -9, "μ": -6, "m": -3, "c": -2, "d": -1, "": 0}
_DECADES |= {"da": 1, "h": 2, "k": 3, "M": 6, "G": 9, "T": 12}
_PLAIN = {
    **{
        prefix + name: Unit(dimension=kind, scale=Fraction(10) ** _DECADES[prefix])
        for name, kind in _COHERENT.items()
        for prefix in ("", *_PREFIXES[name].split())
    },
    **{
        name: Unit(dimension=MASS, scale=Fraction(1000) ** at) for at, name in enumerate(("g", "kg", "t"), -1)
    },
    **{name: Unit(dimension=TIME, scale=Fraction(60) ** at) for at, name in enumerate(("min", "h"), 1)},
    "cd": Unit(dimension=dimension(cd=1)),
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
    """The unit of one name, with any prefix, or None if it is unknown."""
    label = _LABELS.get(spelling, spelling)
    if label in _PINT_PHRASES:
        first_name, second_name, power = _PINT_PHRASES[label]
        first, second = _from_pint(first_name), _from_pint(second_name)
        powers = tuple(a + power * b for a, b in zip(first.dimension, second.dimension, strict=True))
        unit: Unit | None = Unit(dimension=powers, scale=first.scale * second.scale**power)
    else:
        unit = _OWN.get(label) or _PLAIN.get(label)
        if unit is None and label in _KNOWN:
            unit = _from_pint(_IN_PINT.get(label, label))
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
    """The unit with the dimension, the factor and the offset that pint gives it."""
    registry = _registry()
    full_name = registry.get_name(name)
    scale, bases = registry.get_root_units(full_name, check_nonmult=False)
    powers = dict(registry.Quantity(1, bases).unit_items())
    angle_power = int(powers.pop("radian", 0))
    kind = dimension(**{base: powers.get(name, 0) for name, base in _PINT_BASES.items()})
    offset = {"degree_Celsius": Fraction("273.15"), "degree_Fahrenheit": Fraction("459.67") * 5 / 9}
    return Unit(
        dimension=kind,
        scale=Fraction(scale) / Fraction(1000) ** int(kind[0]),
        offset=offset.get(full_name, Fraction(0)),
        angle_power=angle_power,
    )
