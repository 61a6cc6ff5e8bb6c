"""What has had a step of its own goes into a formula as one number, like any earlier result."""

from reportgen.maths.constructs.cases import case_taken, is_choice
from reportgen.maths.constructs.columns import READINGS, Computed, by_name, is_column, rows_of, rows_read
from reportgen.maths.constructs.evaluation import is_construct
from reportgen.maths.constructs.rounding import is_rounding
from reportgen.maths.fluids.properties import PROPERTIES, is_fluid
from reportgen.maths.tree import Call, Expr, Measure, map_children, names
from reportgen.maths.units.parser import parse_unit
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import DEGREE, NUMBER, PURE, Unit
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.report.compose.numbers_in.unit_products import clashes, own_product

_CUSTOMARY = ("psi", "psia", "°F", "°R", "Btu", "lbm")


def with_stand_ins(numbers: Numbers, expr: Expr) -> Expr:
    """The expression with its cases decided, and a new symbol for each other construct."""
    if not numbers.has_constructs:
        return expr
    if isinstance(expr, Call) and is_choice(expr):
        return with_stand_ins(numbers, case_taken(expr, numbers.solution.values, numbers.arithmetic).value)
    if isinstance(expr, Measure) and expr.unit.parts and expr.unit != DEGREE:
        return numbers.stand_in(expr, expr.unit, None if isinstance(expr, Computed) else expr.text)
    if is_construct(expr) or is_rounding(expr):
        cell = cell_read(numbers, expr)
        return numbers.stand_in(expr, natural_unit(numbers, expr), cell.text if cell else None)
    return map_children(expr, lambda child: with_stand_ins(numbers, child))


def cell_read(numbers: Numbers, expr: Expr) -> Measure | None:
    """The number in the table, if that is the expression's value as it stands."""
    if not isinstance(expr, Call) or expr.name not in READINGS:
        return None
    first, *more = rows_read(expr, numbers.value)
    cell = rows_of(expr.arguments[2])[first]
    return cell if isinstance(cell, Measure) and not isinstance(cell, Computed) and not more else None


def natural_unit(numbers: Numbers, node: Expr) -> Unit:
    """The unit of a construct: that of its column, or the one usual in tables of fluids."""
    if is_fluid(node):
        entry = PROPERTIES[node.name]
        alike = [unit for unit in numbers.typed_units if unit.dimension == entry.dimension != NUMBER]
        is_customary = any(unit.has(*_CUSTOMARY) for unit in numbers.typed_units)
        text = entry.customary if is_customary else entry.metric
        usual = parse_unit(text) if text else PURE
        is_fit = (unit for unit in alike if unit.offset or not usual.offset or unit.has("K", "°R"))
        return next(is_fit, usual)
    assert isinstance(node, Call)
    return PURE if is_rounding(node) else unit_in_rows(numbers, node.arguments[-1])


def unit_in_rows(numbers: Numbers, expr: Expr) -> Unit:
    """The unit for an expression of columns: the product of theirs, if that is simple."""
    columns = {each.name: each.unit for table in numbers.task.problem.tables for each in table.columns}
    if is_column(expr):
        return columns[expr.tags[0]]

    def unit_of(name: str) -> Unit:
        return columns.get(name) or numbers.unit_of(name)

    typed, dimension = by_name(expr), numbers.dimension_of(expr)
    units = list(map(unit_of, names(typed)))
    systems = [SI] if all(unit.is_si for unit in units) else numbers.systems
    by_system = [system.unit(dimension, kind="moment") for system in systems]
    own = [unit for unit in own_product(typed, unit_of, by_system) if not clashes([unit])]
    own += [unit for unit in (*units, *numbers.typed_units) if unit.dimension == dimension != NUMBER]
    fitting = numbers.printable([*own, *by_system])
    return next(unit for unit in fitting if not unit.offset)
