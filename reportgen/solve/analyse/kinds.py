"""Tells apart quantities that share a dimension and not a unit: J, N·m and N·m/rad, or J/kg and m²/s².

A symbol's own unit decides first, then a letter that has one meaning, then the quantities that it is
equated with, and then what it is made of. No value depends on the outcome, only the unit's name.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from reportgen.maths.letters import Likely, suggests
from reportgen.maths.tree import Expr, Sym, names
from reportgen.maths.units.unit import (
    ENERGY,
    NUMBER,
    PRESSURE,
    SPECIFIC_ENERGY,
    Dimension,
    Kind,
    dimension,
    is_mechanical,
    power_in,
)
from reportgen.model.task import Quantity
from reportgen.solve.analyse.products import Product, products

# By the power of the angle that makes an energy of each: W, M·φ and k·φ².
_BY_ANGLES: tuple[Kind, ...] = ("energy", "moment", "stiffness")
_VOLUME, _SECOND_MOMENT = dimension(m=3), dimension(m=4)


def with_kinds(quantities: Mapping[str, Quantity], ratios: Sequence[Product]) -> dict[str, Quantity]:
    """The quantities with the kind of each energy, moment, torsional stiffness and specific energy.

    `ratios` are those of the terms that the equations add or equate.
    """
    energies = [name for name, each in quantities.items() if each.dimension == ENERGY]
    kinds = {name: kind for name in energies if (kind := _stated(name, quantities[name]))}
    while unsettled := [name for name in energies if name not in kinds]:
        inherited = _inherited(kinds, quantities, ratios)
        kinds |= inherited or _likeliest(unsettled, quantities, ratios)
    for name, each in quantities.items():
        if each.dimension == SPECIFIC_ENERGY and _is_per_mass(name, quantities, ratios):
            kinds[name] = "specific_energy"
    return {name: replace(each, kind=kinds.get(name)) for name, each in quantities.items()}


def with_angles(
    quantities: Mapping[str, Quantity], ratios: Sequence[Product], steps: Collection[str]
) -> dict[str, Quantity]:
    """The quantities with each intermediate unknown that is added to an angle marked as one.

    `steps` are the symbols that are neither given nor asked.
    """
    found = dict(quantities)
    pairs = [
        list(ratio.powers) for ratio in ratios if sorted(ratio.powers.values()) == [-1, 1] and not ratio.pis
    ]
    pairs = [
        pair for pair in pairs if all(name in found and found[name].dimension == NUMBER for name in pair)
    ]
    while new := [
        name
        for pair in pairs
        for name, other in (pair, pair[::-1])
        if name in steps and found[other].is_angular and not (found[name].is_angular or found[name].is_count)
    ]:
        found |= {name: replace(found[name], is_angular=True) for name in new}
    return found


def kind_of(expr: Expr, measured: Dimension, quantities: Mapping[str, Quantity]) -> Kind | None:
    """The kind that a symbol would get if it were set equal to the expression."""
    if measured not in (ENERGY, SPECIFIC_ENERGY):
        return None
    whole = Product(((Sym("#"), 1),))
    ratios = [whole.times(term, -1) for term in products(expr)]
    known = {name: quantities[name] for name in names(expr)}
    return with_kinds({**known, "#": Quantity(measured, None)}, ratios)["#"].kind


def _stated(name: str, quantity: Quantity) -> Kind | None:
    """The kind that the symbol's own unit or letter states, or None."""
    unit = quantity.unit
    if quantity.kind in _BY_ANGLES:
        return quantity.kind
    if unit and unit.angle_power == -1:
        return "stiffness"
    if quantity.is_torque:
        return "moment"
    return "energy" if unit or suggests(name, Likely.ENERGY) else None


def _inherited(
    kinds: Mapping[str, Kind], quantities: Mapping[str, Quantity], ratios: Sequence[Product]
) -> dict[str, Kind]:
    """The kind of one more symbol, which an equation ties to symbols of known kinds. Empty if none."""
    for ratio in ratios:
        others = [
            name for name in ratio.powers if name not in kinds and _dimension(name, quantities) != NUMBER
        ]
        if len(others) == 1 and _dimension(others[0], quantities) == ENERGY and kinds.keys() & ratio.powers:
            lacking = ratio.net({name: _BY_ANGLES.index(kind) for name, kind in kinds.items()})
            power = (_angles(ratio, quantities) - lacking) / ratio.powers[others[0]]
            if power in (0, 1, 2):
                return {others[0]: _BY_ANGLES[int(power)]}
    return {}


def _likeliest(
    unsettled: Sequence[str], quantities: Mapping[str, Quantity], ratios: Sequence[Product]
) -> dict[str, Kind]:
    """A guess at the kind of one of the `unsettled` symbols.

    Where nothing tells, N·m is safe: work may be given in it, but no moment in J.
    """
    for ratio in ratios:
        inside = [name for name in unsettled if name in ratio.powers]
        if len(inside) == 1 and (kind := _made_of(ratio, quantities)):
            return {inside[0]: kind}
    name = unsettled[0]
    if suggests(name, Likely.ENERGY_OR_MOMENT):
        return {name: "energy"}
    return {name: "stiffness" if suggests(name, Likely.TORSIONAL_STIFFNESS) else "moment"}


def _made_of(ratio: Product, quantities: Mapping[str, Quantity]) -> Kind | None:
    """The kind that the other factors of the ratio suggest, or None."""
    parts = {_dimension(name, quantities) for name in ratio.powers}
    turning = [
        name for name in _known(ratio, quantities) if quantities[name].is_angular or quantities[name].is_count
    ]
    if turning:  # P/ω is a moment, and Jω²/2 an energy
        return "energy" if abs(ratio.net(dict.fromkeys(turning, 1))) == 2 and ratio.numbers else None
    if parts >= {PRESSURE, _SECOND_MOMENT} and len(parts - {NUMBER}) == 4:  # EI/l, and nothing more
        return "stiffness"
    # Statics has no speeds, times, temperatures or currents.
    is_static = not any(power_in(part, "s") % 2 or not is_mechanical(part) for part in parts)
    return "energy" if not is_static or parts >= {PRESSURE, _VOLUME} else None


def _is_per_mass(name: str, quantities: Mapping[str, Quantity], ratios: Sequence[Product]) -> bool:
    """Whether a symbol in m²/s² is an energy per mass, rather than the square of a speed."""
    if quantities[name].kind:
        return True
    if unit := quantities[name].unit:
        return not unit.power_of("s")
    partners = {other for ratio in ratios if name in ratio.powers for other in _known(ratio, quantities)}
    return suggests(name, Likely.ENERGY_PER_MASS) or any(
        power_in(part := _dimension(other, quantities), "kg")
        or not is_mechanical(part)
        or (part == SPECIFIC_ENERGY and other != name and _is_per_mass(other, quantities, ()))
        for other in partners
    )


def _angles(ratio: Product, quantities: Mapping[str, Quantity]) -> float:
    """The net power of the angles in the ratio."""
    angles = [
        name
        for name in _known(ratio, quantities)
        if quantities[name].is_angular or suggests(name, Likely.ANGLE)
    ]
    return ratio.angles + ratio.net(dict.fromkeys(angles, 1))


def _known(ratio: Product, quantities: Mapping[str, Quantity]) -> list[str]:
    return [name for name in ratio.powers if name in quantities]


def _dimension(name: str, quantities: Mapping[str, Quantity]) -> Dimension:
    return (quantities[name].dimension if name in quantities else None) or NUMBER
