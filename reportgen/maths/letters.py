"""What a symbol's letter suggests that it is. Every guess from a letter is made from this one table.

A letter may pick a default reading or a unit's name, or raise a warning. Alone it never refuses a problem.
"""

import re
from enum import Enum, unique
from typing import NamedTuple

from reportgen.maths.symbols import stem
from reportgen.maths.units import unit
from reportgen.maths.units.unit import Dimension, dimension


class _Letters(NamedTuple):
    letters: str  # separated by spaces; one that ends in * is the start of a name
    dimension: Dimension | None = None  # that the quantity must have, where only one will do
    with_changes: bool = False  # dE and Delta_E count as E


@unique
class Likely(Enum):
    ANGLE = _Letters("alpha beta gamma delta epsilon theta phi psi Theta Phi Psi")
    ANGULAR_VELOCITY = _Letters("omega Omega", unit.RATE)
    ANGULAR_ACCELERATION = _Letters("alpha epsilon", dimension(s=-2))
    TURNS_PER_TIME = _Letters("n N f", unit.RATE)
    FREQUENCY = _Letters("f", unit.RATE)
    TURNS = _Letters("N")
    SPEED_IN_TURNS = _Letters("n")
    RADIUS = _Letters("r R", unit.LENGTH)
    DIAMETER = _Letters("d D", unit.LENGTH)
    ADVANCE_PER_TURN = _Letters(
        "p P Ph lambda f s pitch lead", unit.LENGTH
    )  # a pitch, a feed or a wavelength
    DEFLECTION = _Letters("w*")
    MASS = _Letters("m M mass Mass")
    MADE_OF_MASS = _Letters("m mdot rho")
    TORQUE = _Letters("M T tau", unit.ENERGY)
    ENERGY = _Letters("E W U KE PE", unit.ENERGY, with_changes=True)
    ENERGY_OR_MOMENT = _Letters("A H K Q V", unit.ENERGY, with_changes=True)
    TORSIONAL_STIFFNESS = _Letters("k c", unit.ENERGY, with_changes=True)
    ENERGY_PER_MASS = _Letters("h u w q e Y", unit.SPECIFIC_ENERGY, with_changes=True)
    ENTHALPY = _Letters("h i", unit.SPECIFIC_ENERGY)
    INTERNAL_ENERGY = _Letters("u", unit.SPECIFIC_ENERGY)
    INTERNAL_ENERGY_OR_OTHER = _Letters("e E U", unit.SPECIFIC_ENERGY)
    TEMPERATURE = _Letters("T* t*", unit.TEMPERATURE)
    TEMPERATURE_OR_EXCESS = _Letters("theta*", unit.TEMPERATURE)
    TEMPERATURE_DIFFERENCE = _Letters("dT* Delta*", unit.TEMPERATURE)
    GAS_CONSTANT = _Letters("R* r*")
    ENTROPY = _Letters("s* S*", with_changes=True)


def suggests(name: str, *kinds: Likely, measured: Dimension | None = None) -> bool:
    """Whether the symbol has a letter of one of the kinds, and its dimension, if that is `measured`."""
    return any(
        _has_letter(name, kind.value) and kind.value.dimension in (None, measured or kind.value.dimension)
        for kind in kinds
    )


def _has_letter(name: str, entry: _Letters) -> bool:
    bare = re.sub(r"^(?:d|Delta_?)(?=[A-Za-z])", "", name) if entry.with_changes else name
    return any(
        bare.startswith(letter[:-1]) if letter.endswith("*") else stem(bare) == letter
        for letter in entry.letters.split()
    )


def is_named_as_temperature(name: str) -> bool:
    """Whether it is called T or t. θ is as often an excess over the surroundings."""
    return suggests(name, Likely.TEMPERATURE) and not suggests(name, Likely.TEMPERATURE_OR_EXCESS)
