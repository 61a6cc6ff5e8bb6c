"""The check of units on the equations as typed, which also infers those of the variables."""

from dataclasses import replace

from reportgen.faults import Fault, say
from reportgen.maths.algebra import rational
from reportgen.maths.calculus import calls, parts_of
from reportgen.maths.tree import Call, Expr, map_children
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import Unit
from reportgen.model.problem import ScalarProblem
from reportgen.solve.analyse.dimensions import Dimensions
from reportgen.solve.analyse.unit_check import check_units
from reportgen.solve.calculus.roles import variables_of


def checked_units(problem: ScalarProblem) -> tuple[dict[str, Unit], Dimensions, list[Fault]]:
    """The units, dimensions and faults of a problem with functions.

    A point must have the dimension of its function's variable.
    """
    variables = variables_of(problem)

    def with_variables(expr: Expr) -> Expr:
        expr = map_children(expr, with_variables)
        if not isinstance(expr, Call) or expr.name != "at" or parts_of(expr)[0] not in variables:
            return expr
        (head, point), variable = expr.arguments, variables[parts_of(expr)[0]]
        return Call("at", (head, variable) if rational(point) else (head, point, variable))

    rows = [
        replace(row, left=with_variables(row.left), right=with_variables(row.right))
        for row in problem.equations
    ]
    units, dimensions, faults = check_units(replace(problem, equations=tuple(rows)))
    for row in problem.equations if not faults else ():
        for name, _, point in map(parts_of, calls("at", row.left, row.right)):
            if (
                rational(point)
                and name in variables
                and any(dimension := dimensions.of(variables[name].name) or ())
            ):
                words = {"number": point, "variable": variables[name], "unit": SI.unit(dimension).text}
                faults.append(Fault(row.where, say("calculus.point_needs_unit", name=name, **words)))
    return units, dimensions, faults
