"""What the drop-down lists offer. Anything else may still be typed."""

from functools import cache

from reportgen.faults import InputError
from reportgen.maths.units.parser import parse_unit

_UNITS = """
    mm cm m km in ft  s min h  g kg t lbm  deg rad  rpm rad/s 1/s 1/min Hz  rad/s^2
    m/s km/h mm/s m/min ft/s  m/s^2 ft/s^2  N kN lbf  N*m N*mm kN*m lbf*ft  J kJ kWh  W kW MW hp
    Pa kPa MPa GPa bar psi  N/m N/mm kN/m  mm^2 cm^2 m^2  mm^3 l m^3  mm^4 m^4  kg/m^3  kg*m^2  kg/s
    l/min m^3/s  K °C °F  J/(kg*K) W/(m*K)  V A ohm  %
"""
UNITS = tuple(_UNITS.split())
# Energy and torque share a dimension, and an angle shares one with a percentage.
_UNLIKE = ({"J", "kJ", "kWh"}, {"%"})


@cache
def units_like(text: str) -> tuple[str, ...]:
    """The listed units of the same kind as this one, itself included. Empty for a pure number."""
    try:
        dimension = parse_unit(text).dimension if text else None
    except InputError:
        return ()
    alike = [
        unit
        for unit in UNITS
        if parse_unit(unit).dimension == dimension
        and all((unit in group) == (text in group) for group in _UNLIKE)
    ]
    return tuple(alike if text in alike or not text else [text, *alike])
