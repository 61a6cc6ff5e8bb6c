"""Between a quantity and its number in a unit, for formulas that hold between numbers."""

from reportgen.maths.tree import Expr, Scaled
from reportgen.maths.units.unit import Unit


def number_in(quantity: Expr, unit: Unit) -> Expr:
    """The quantity's number in the unit, such as 4 for 4 in."""
    return _scaled("number_in", quantity, unit)


def with_unit(number: Expr, unit: Unit) -> Expr:
    return _scaled("with_unit", number, unit)


def undoing(node: Scaled, value: Expr) -> Expr:
    """The argument that gives the node this value."""
    return (with_unit if node.is_number else number_in)(value, node.unit)


def simplified(node: Scaled) -> Expr:
    return _scaled(node.name, node.arguments[0], node.unit)


def _scaled(name: str, inner: Expr, unit: Unit) -> Expr:
    undoes = isinstance(inner, Scaled) and inner.name != name and inner.unit.converts_like(unit)
    if isinstance(inner, Scaled) and undoes and inner.unit.dimension == unit.dimension:
        return inner.arguments[0]
    return Scaled(name, (inner,), unit) if unit.parts else inner
