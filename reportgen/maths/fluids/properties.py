"""The properties of a fluid, and the node that asks for one.

Its tags are the fluid and the properties that its two arguments give. Those are empty until dimensions tell.
"""

from dataclasses import dataclass
from typing import TypeGuard

from reportgen.maths.tree import Expr, Tagged, walk
from reportgen.maths.units.unit import NUMBER, TEMPERATURE, Dimension, dimension


@dataclass(frozen=True)
class Property:
    symbol: str
    dimension: Dimension
    metric: str  # the units of textbooks' tables
    customary: str
    coolprop: str
    spellings: tuple[str, ...] = ()
    fixes_state: bool = True


_PER_MASS, _PER_MASS_AND_DEGREE = dimension(m=2, s=-2), dimension(m=2, s=-2, K=-1)

# Of two with one dimension, an argument is the first unless it is named as the second.
# fmt: off
PROPERTIES = {
    "pressure": Property("p", dimension(kg=1, m=-1, s=-2), "kPa", "psi", "P", ("tlak",)),
    "temperature": Property("T", TEMPERATURE, "°C", "°F", "T", ("teplota",)),
    "density": Property("rho", dimension(kg=1, m=-3), "kg/m^3", "lbm/ft^3", "Dmass", ("hustota",)),
    "volume": Property("v", dimension(kg=-1, m=3), "m^3/kg", "ft^3/lbm", "Dmass", ("objem",)),
    "enthalpy": Property("h", _PER_MASS, "kJ/kg", "Btu/lbm", "Hmass", ("entalpie", "entalpia")),
    "energy": Property("u", _PER_MASS, "kJ/kg", "Btu/lbm", "Umass", ("intenergy", "energie", "energia")),
    "entropy": Property("s", _PER_MASS_AND_DEGREE, "kJ/(kg*K)", "Btu/(lbm*°R)", "Smass",
                        ("entropie", "entropia")),
    "quality": Property("x", NUMBER, "", "", "Q", ("suchost", "suchosť")),
    "viscosity": Property("mu", dimension(kg=1, m=-1, s=-1), "Pa*s", "lbm/(ft*s)", "V",
                          ("viskozita",), False),
    "conductivity": Property("k", dimension(kg=1, m=1, s=-3, K=-1), "W/(m*K)", "Btu/(h*ft*°R)", "L",
                             ("vodivost", "vodivosť"), False),
    "specheat": Property("c_p", _PER_MASS_AND_DEGREE, "kJ/(kg*K)", "Btu/(lbm*°R)", "Cpmass", (), False),
    "prandtl": Property("Pr", NUMBER, "", "", "Prandtl", (), False),
}
# fmt: on

# For `enthalpy(water; p = p_1; x = 1)`.
BY_SYMBOL = {entry.symbol: name for name, entry in PROPERTIES.items() if entry.fixes_state} | {
    "P": "pressure",
    "t": "temperature",
}


def is_fluid(expr: Expr) -> TypeGuard[Tagged]:
    return isinstance(expr, Tagged) and expr.name in PROPERTIES


def has_fluid(*exprs: Expr) -> bool:
    return any(map(is_fluid, walk(*exprs)))


def solved_for(node: Tagged, position: int, value: Expr) -> Tagged | None:
    """The look-up that gives this argument from the node's value, or None if that is not unique."""
    fluid, *kinds = node.tags
    wanted, kept = kinds[position], kinds[1 - position]
    pair = {PROPERTIES[kept].coolprop, PROPERTIES[node.name].coolprop}
    # With a pressure, each of these rises with the temperature. Other pairs may have several states.
    is_unique = pair in ({"P", "Hmass"}, {"P", "Smass"}, {"P", "Umass"}, {"P", "Dmass"}, {"T", "Dmass"})
    if is_unique or pair in ({"P", "Q"}, {"T", "Q"}) or (pair == {"P", "T"} and wanted != "quality"):
        return Tagged(wanted, (node.arguments[1 - position], value), (fluid, kept, node.name))
    return None
