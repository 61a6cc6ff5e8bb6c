"""How the units in a line combine."""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction

from reportgen.maths.algebra import rational
from reportgen.maths.tree import Add, Call, Div, Expr, Mul, Neg, Pow, Sym
from reportgen.maths.units.registry import look_up
from reportgen.maths.units.systems import unit_from
from reportgen.maths.units.unit import LENGTH, NUMBER, TEMPERATURE, Dimension, Unit


def _uncancelled(formula: Expr, unit_of: Callable[[str], Unit]) -> list[tuple[str, Fraction]]:
    """What is left of the values' units, each with its power."""

    def powers(expr: Expr) -> list[tuple[str, Fraction]]:
        match expr:
            case Sym(name):
                return list(unit_of(name).parts)
            case Mul(parts):
                return [pair for part in parts for pair in powers(part)]
            case Div(top, bottom):
                return powers(top) + [(label, -power) for label, power in powers(bottom)]
            case Pow(base, exponent):
                return [(label, power * (rational(exponent) or 0)) for label, power in powers(base)]
            case Call("sqrt", (base,)):
                return [(label, power / 2) for label, power in powers(base)]
            case Add((first, *_)) | Neg(first):
                return powers(first)
        return []

    found = powers(formula)
    net = {label: sum(power for other, power in found if other == label) for label, _ in found}
    return [(label, Fraction(power)) for label, power in net.items() if power and label != "rad"]


def multiplied_out(formula: Expr, unit_of: Callable[[str], Unit], dimension: Dimension) -> list[Unit]:
    """The unit that the values' own units multiply out to, if it has at most two factors."""
    parts = _uncancelled(formula, unit_of)
    if not 0 < len(parts) <= 2 or any(power.denominator > 1 or abs(power) > 6 for _, power in parts):
        return []
    unit = unit_from(parts)
    is_plain = not unit.angle_power and not unit.has("°C", "°F", "%")
    return [unit] if is_plain and unit.dimension == dimension != NUMBER else []


def own_product(formula: Expr, unit_of: Callable[[str], Unit], usual: Sequence[Unit]) -> list[Unit]:
    """The product of the values' units, if it is built like a `usual` one or differs by a prefix.

    So kip·ft suits a moment and mm² an area, and Ω·mA becomes mV. No torque is in kW·s.
    """
    for unit in multiplied_out(formula, unit_of, usual[0].dimension):
        if any(_dimensions_of_parts(unit) == _dimensions_of_parts(other) for other in usual):
            return [unit]
        labels = [other.text for other in usual if other.is_si]
        labels += ["Wh"] if "J" in labels else []
        names = [prefix + label for label in labels if label.isalpha() for prefix in ("", "μ", "m", "k", "M")]
        return [named for name in names if (named := look_up(name)) and named.converts_like(unit)]
    return []


def _dimensions_of_parts(unit: Unit) -> Counter[tuple[Dimension, Fraction]]:
    """The dimension and power of each part of the unit. Hz is not built like rad/s."""
    return Counter((atom.dimension, power) for label, power in unit.parts if (atom := look_up(label)))


def lengths_in(units: Iterable[Unit]) -> set[str]:
    labels = {label for unit in units for label, _ in unit.parts}
    return {label for label in labels if (atom := look_up(label)) and atom.dimension == LENGTH}


def has_mixed_prefixes(formula: Expr, units: Mapping[str, Unit]) -> bool:
    """Whether two units of one kind, such as m and mm, both remain uncancelled in the formula."""
    return bool(clashes([Unit(parts=tuple(_uncancelled(formula, units.__getitem__)))]))


def clashes(units: Sequence[Unit]) -> int:
    """How many surplus units of one kind these have: 1 for m and mm in one line."""
    atoms = {look_up(label) for unit in units for label, _ in unit.parts}
    kinds = [atom.dimension for atom in atoms if atom and atom.dimension not in (NUMBER, TEMPERATURE)]
    return len(kinds) - len(set(kinds))
