"""The rows that ask about a function without being equations: `Find`, `Require`, `Verify` and `Plot`."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import count

from reportgen.faults import say
from reportgen.maths import tree
from reportgen.maths.calculus import at, calls, free_names, has_calculus, has_numerical, parts_of
from reportgen.maths.function_values import function_value, value_name
from reportgen.maths.tree import Call, Expr, Relation, Sym
from reportgen.maths.units.systems import SI
from reportgen.maths.units.unit import Unit
from reportgen.message_kinds import MessageKind
from reportgen.model.plot import Plot
from reportgen.model.problem import Condition, Equation, Given, ScalarProblem
from reportgen.solve.calculus.expansion import expanded, outermost
from reportgen.solve.calculus.odes.equation import typical_value
from reportgen.solve.calculus.roles import variables_of
from reportgen.solve.calculus.work import Work


def with_values_named(problem: ScalarProblem, typed_functions: Mapping[str, Sym]) -> ScalarProblem:
    """The problem with a symbol and an equation for each function value that is asked or tested."""
    variables, added = variables_of(problem), list[Equation]()
    in_equations = set(free_names(*(side for row in problem.equations for side in (row.left, row.right))))
    finds = [
        replace(row, symbol=value_name(at(row.symbol, 0, typed_functions[row.symbol])))
        if row.symbol in typed_functions and row.symbol not in in_equations
        else row
        for row in problem.finds
    ]
    added += [
        Equation(row.where, Sym(row.symbol), function_value(row.symbol))
        for row in replace(problem, finds=tuple(finds)).function_values_to_find
    ]
    conditions, naming = _conditions_in_symbols(problem, {row.left for row in added})
    added += naming
    problem = replace(problem, finds=tuple(finds), conditions=tuple(conditions))
    # A symbol that became a function is still the function's value at its variable.
    quoted = {row.symbol for row in finds}.union(in_equations, *(row.symbols for row in conditions))
    for equation in problem.equations:
        if not isinstance(equation.left, Call) or equation.left.name != "at":
            continue
        name = parts_of(equation.left)[0]
        if name in quoted and name in variables and name not in typed_functions:
            added.append(Equation(equation.where, Sym(name), equation.left))
            quoted.remove(name)
    return replace(problem, equations=(*problem.equations, *added))


def _conditions_in_symbols(
    problem: ScalarProblem, named: set[Expr]
) -> tuple[list[Condition], list[Equation]]:
    """The conditions with a symbol for each function value, derivative and integral, and their equations.

    The symbols in `named` have an equation already.
    """
    conditions, equations, taken = [], list[Equation](), set(problem.symbols())
    for row in problem.conditions:
        symbols: dict[Expr, Expr] = {}
        for node in outermost(*row.relation.sides):
            letter = "I" if node.name == "integral" else "D"
            name = next(name for n in count(1) if (name := f"{letter}_{n}") not in taken)
            taken.add(name)
            symbols[node] = Sym(value_name(node) if node.name == "at" else name)
        equations += [Equation(row.where, each, node) for node, each in symbols.items() if each not in named]
        named = named.union(symbols.values())
        sides = tuple(tree.replace(side, symbols) for side in row.relation.sides)
        conditions.append(replace(row, relation=Relation(sides, row.relation.signs)))
    return conditions, equations


def open_variables(problem: ScalarProblem) -> dict[str, Equation | Plot]:
    """The variables that stay letters, in `Find i(t)` or on a plot's axis, each with its row."""
    declared, variables = {row.symbol for row in problem.declarations}, set(variables_of(problem).values())
    asked = {Sym(row.symbol) for row in problem.finds if "(" in row.symbol}
    found: dict[str, Equation | Plot] = {
        plot.against: plot
        for plot in problem.plots
        if any(outermost(plot.quantity)) and plot.against in free_names(plot.quantity)
    }
    for row in problem.equations:
        if row.left in asked:
            found |= {name: row for name in free_names(row.right) if Sym(name) in variables}
    return {name: row for name, row in found.items() if name not in declared}


def variable_row(work: Work, problem: ScalarProblem, name: str, asking: Equation | Plot) -> Given:
    """A `Given` row without a value for a variable, with a typical value at which to try formulas."""
    dimension, variable = work.dimensions.of(name), Sym(name)
    units = [plot.span_unit for plot in problem.plots if plot.against == name]
    units += [row.unit for row in problem.declarations if dimension and any(dimension)]
    alike = (unit for unit in units if unit and unit.dimension == (dimension or unit.dimension))
    unit = next(alike, SI.unit(dimension) if dimension and any(dimension) else None)
    formulas = [f.forms[0][0] for f in work.functions.values() if f.variable == variable]
    formulas = [formula for formula in formulas if not has_numerical(formula) and not has_calculus(formula)]
    typical = [typical_value(work, each, variable, next(work.known.points(each))) for each in formulas]
    return Given(asking.where, name, name, None, unit, typical=float(min(typical, default=1)))


def worked_plot(work: Work, problem: ScalarProblem, plot: Plot) -> Plot:
    """The plot with its quantity as a formula, and with the bounds within which that holds."""
    if not any(outermost(plot.quantity)):
        return plot
    work.where, since = plot.where, len(work.guards)
    plot = replace(plot, label=plot.quantity, unit=_unit_of(plot.quantity, problem))
    if plot.family and (stepped := _for_every_kind(work, plot.quantity, plot.against)):
        work.remark(say("calculus.plot_by_numbers"))
        return replace(plot, quantity=stepped)
    (formula,) = expanded(work, [plot.quantity]).sides
    bounds = [row.relation for row in work.guards_on(Sym(plot.against), since)]
    plain = tuple(bound for bound in bounds if not has_numerical(*bound.sides))
    return replace(plot, quantity=formula, bounds=plain)


def _for_every_kind(work: Work, quantity: Expr, variable: str) -> Expr | None:
    """The quantity as a numerical solution, if its curves may span several kinds of root; else None."""
    found = tree.replace(quantity, work.stepped)
    if has_calculus(found) or not any(
        row.message and row.message.kind == MessageKind.OTHER_KIND_OF_SOLUTION for row in work.guards
    ):
        return None
    while inner := [
        name for name in tree.names(found) if name in work.known.formulas.keys() - work.known.givens
    ]:
        found = tree.replace(found, {Sym(name): work.known.formulas[name] for name in inner})
    return found if set(tree.names(found)) <= {variable, *work.known.givens} else None


def _unit_of(quantity: Expr, problem: ScalarProblem) -> Unit | None:
    """The unit of another value of the same function, an answer's if possible, or a description's."""
    heads = [node.arguments[0] for node in calls("at", quantity) if node == quantity]
    values = {
        side
        for row in problem.equations
        for side, other in ((row.left, row.right), (row.right, row.left))
        if isinstance(other, Call) and other.name == "at" and other.arguments[0] in heads
    }
    declared = (row.unit for row in reversed(problem.declarations) if Sym(row.symbol) in values)
    return next(declared, problem.known_units.get(value_name(quantity)))
