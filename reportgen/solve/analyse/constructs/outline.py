"""A problem as the guards of revolutions and temperatures should see it: in plain algebra.

A column is a symbol, each case is an equation, and what is looked up must be of its column's kind.
"""

from collections.abc import Mapping
from dataclasses import replace

from reportgen.faults import Where
from reportgen.maths.constructs.cases import cases_of, is_choice, relations_in
from reportgen.maths.constructs.columns import READINGS, is_column
from reportgen.maths.constructs.rounding import ROUNDINGS
from reportgen.maths.fluids.properties import PROPERTIES, is_fluid
from reportgen.maths.tree import Call, Expr, Measure, Relation, Sym, map_children, walk
from reportgen.maths.units.unit import DEGREE, Dimension, Unit
from reportgen.model.problem import Condition, Equation, ScalarProblem
from reportgen.solve.analyse.constructs.stages import has_constructs


class Outline:
    def __init__(
        self, problem: ScalarProblem, units: Mapping[str, Unit], dimensions: Mapping[str, Dimension | None]
    ) -> None:
        self.problem, self.units, self.dimensions = problem, dict(units), dict(dimensions)
        if not has_constructs(problem):
            return
        for column in (each for table in problem.tables for each in table.columns if each.is_used):
            self.dimensions[column.name] = column.unit.dimension
            self.units |= {column.name: column.unit} if column.unit.parts else {}
        self._equations: list[Equation] = []
        self._conditions: list[Condition] = []
        for row in problem.equations:
            choices = [
                node for node in walk(row.left, row.right) if isinstance(node, Call) and is_choice(node)
            ]
            for case in range(max((len(cases_of(choice)) for choice in choices), default=1)):
                left, right = (self._plain(side, case, row.where) for side in (row.left, row.right))
                self._equations.append(replace(row, left=left, right=right))
        for condition in problem.conditions:
            self._add_condition(condition.relation, condition.where)
        self.problem = replace(
            problem,
            givens=tuple(
                replace(row, value=self._plain(row.value, 0, row.where.at(3))) if row.value else row
                for row in problem.givens
            ),
            equations=tuple(dict.fromkeys(self._equations)),
            conditions=tuple(self._conditions),
        )

    def _add_condition(self, relation: Relation, where: Where) -> None:
        sides = tuple(self._plain(side, 0, where) for side in relation.sides)
        self._conditions.append(Condition(where, Relation(sides, relation.signs)))

    def _plain(self, expr: Expr, case: int, where: Where) -> Expr:
        """The expression with its constructs replaced by plain algebra of the same dimensions."""
        if is_column(expr):
            return Sym(expr.tags[0])
        if is_fluid(expr):
            return self._nameless(expr, PROPERTIES[expr.name].dimension)
        match expr:
            case Measure(_, unit) if unit != DEGREE and (unit.angle_power or unit.offset):
                return self._nameless(expr, unit.dimension)  # its reading has been settled
            case Call("if"):
                cases = cases_of(expr)
                for condition in (each.condition for each in cases if each.condition and not case):
                    for relation in relations_in(condition):
                        self._add_condition(relation, where)
                return self._plain(cases[min(case, len(cases) - 1)].value, case, where)
            case Call(name, parts) if name in READINGS:
                x, keys, values = (self._plain(part, case, where) for part in parts)
                self._equations.append(Equation(where, x, keys))
                return values
            case Call(name, (x, *_)) if name == "sum" or name in ROUNDINGS:
                return self._plain(x, case, where)
        return map_children(expr, lambda child: self._plain(child, case, where))

    def _nameless(self, expr: Expr, dimension: Dimension) -> Sym:
        self.dimensions[name := f"#{hash(expr)}"] = dimension
        return Sym(name)
