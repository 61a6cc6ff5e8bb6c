"""A `Plot` row as it was typed."""

from dataclasses import dataclass

from reportgen.faults import Where
from reportgen.maths.tree import Expr, Relation
from reportgen.maths.units.unit import Unit
from reportgen.model.options import Options


@dataclass(frozen=True)
class Plot:
    where: Where
    quantity: Expr
    against: str
    span: tuple[float, float] | None = None  # None leaves it to the given's own value
    span_unit: Unit | None = None
    family: Expr | None = None
    family_values: Options = ()
    family_unit: Unit | None = None
    # Once a function in the quantity has been replaced by its formula:
    label: Expr | None = None  # the quantity as typed
    unit: Unit | None = None
    bounds: tuple[Relation, ...] = ()  # where the formula holds
