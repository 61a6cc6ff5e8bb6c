"""The solution as a set of formulas, for an output that recomputes."""

import math
from collections.abc import Sequence
from dataclasses import replace

from reportgen.maths import tree
from reportgen.maths.arithmetic import Arithmetic, Undefined, from_si
from reportgen.maths.calculus import calls, has_numerical
from reportgen.maths.fluids.properties import has_fluid, is_fluid
from reportgen.maths.numerics.trial_values import nudged
from reportgen.maths.printers.layout import Layout
from reportgen.maths.tree import ZERO, Expr, Measure, Relation, Sym, equality, names
from reportgen.maths.units.unit import PURE
from reportgen.model.assuming import problem_assuming
from reportgen.model.derivation import Matrix, Numeric, Stage
from reportgen.model.document import Calculation, LinearSystem, Value
from reportgen.model.problem import AlgebraicProblem
from reportgen.model.solution import Choice
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.solve.evaluate.walk import ROUNDED_DATA

_EQUATION_SLACK = 1e-6


def calculation(numbers: Numbers, layout: Layout) -> Calculation:
    """Each symbol as an input or a formula, and what must stay true for the formulas to hold."""
    solution = numbers.solution
    derivation = solution.derivation
    problem = problem_assuming(solution.task.problem, derivation.assumed)
    cells = _Cells(numbers, layout, problem)
    for stage, choice in zip(derivation.stages, solution.choices, strict=True):
        cells.add(stage, choice)
    values = cells.values
    equations = tuple(
        (relation, ROUNDED_DATA if index in derivation.surplus else _EQUATION_SLACK)
        for index, row in enumerate(problem.equations)
        if values.keys() >= set(row.symbols)
        for relation in _testable(equality(row.left, row.right), numbers)
    )
    conditions = [
        row.relation
        for row in problem.conditions
        if values.keys() >= set(row.symbols) and not has_numerical(*row.relation.sides)
    ]
    conditions += [equality(Sym(name), ZERO) for name in problem.compounds.zeros if name in values]
    return Calculation(values, tuple(cells.systems), equations, tuple(conditions), tuple(cells.rivals))


class _Cells:
    """Collects a `Value` for each given, and then for the unknowns of each stage."""

    def __init__(self, numbers: Numbers, layout: Layout, problem: AlgebraicProblem) -> None:
        self.numbers, self.solution, self.layout, self.problem = numbers, numbers.solution, layout, problem
        self.systems: list[LinearSystem] = []
        self.rivals: list[tuple[str, Expr]] = []
        self.values = {
            row.symbol: replace(
                self._input(row.symbol), kind="formula" if row.is_defined else "input", formula=row.value
            )
            for row in problem.givens
            if row.typical is None or any(row.symbol in equation.symbols for equation in problem.equations)
        }

    def _input(self, name: str) -> Value:
        unit = self.numbers.unit_of(name)
        amount = None if name in self.solution.letters else from_si(self.solution.values[name], unit)
        return Value("input", self.layout.box(Sym(name)), unit, self.layout.unit(unit), amount)

    def add(self, stage: Stage, choice: Choice) -> None:
        """Adds the stage's unknowns: as a formula or a matrix if they can be, and else as fixed numbers."""
        values, name = self.values, stage.symbols[0]
        if name in values:
            return  # found along with a numerical root
        formula = self.solution.reduced.get(name, choice.root.formula) if choice.root else None
        inputs = stage.inputs() if formula is None else names(formula)
        if not values.keys() >= set(inputs):
            return  # it rests on a symbol that is not given, and cancels later
        on_fixed = any(values[other].kind == "fixed" or values[other].rests_on_fixed for other in inputs)
        on_fixed = on_fixed or has_fluid(*stage.expressions())
        if formula is not None and is_fluid(formula):
            values[name] = replace(self._input(name), kind="fixed", formula=formula)
        elif formula is not None and not has_numerical(formula):
            decade = None if self.solution.values[name] else _decade_of_terms(formula, self.numbers)
            values[name] = replace(
                self._input(name),
                kind="formula",
                formula=formula,
                rests_on_fixed=on_fixed,
                zero_decade=decade,
            )
            self.rivals += [(name, rival) for rival in self._rival_roots(stage, choice, inputs)]
        elif isinstance(stage, Matrix):
            self._add_matrix(stage, on_fixed)
        else:
            companions = stage.companions if isinstance(stage, Numeric) else ()
            values |= {
                each: replace(self._input(each), kind="fixed") for each in (*stage.symbols, *companions)
            }

    def _rival_roots(self, stage: Stage, choice: Choice, inputs: Sequence[str]) -> list[Expr]:
        """The formulas of the other roots that changed givens could make the right one."""
        name, conditions = stage.symbols[0], self.problem.conditions
        if len(stage.equations) > 1 or name in self.solution.reduced:
            return []
        larger = [other.formula for other in choice.others if other.reason == "not_smallest"]
        # An earlier member of a family may come to meet a condition on the unknown itself.
        is_bounded = all(set(row.symbols) <= {name, *inputs} for row in conditions)
        earlier = choice.earlier if is_bounded and conditions else ()
        return [rival for rival in (*larger, *earlier) if rival]

    def _add_matrix(self, stage: Matrix, on_fixed: bool) -> None:
        """Adds a stage that Excel solves as a linear system, with its coefficients."""
        for name in stage.symbols:
            self.values[name] = replace(self._input(name), kind="matrix", rests_on_fixed=on_fixed)
        arithmetic = Arithmetic(self.solution.noise)
        entries = tuple(
            tuple(
                (entry, float(arithmetic.value(entry, self.solution.values))) for entry in (*line, constant)
            )
            for line, constant in zip(stage.coefficients, stage.constants, strict=True)
        )
        self.systems.append(LinearSystem(stage.symbols, entries))


def _testable(equation: Relation, numbers: Numbers) -> list[Relation]:
    """The equation with numbers for its numerical parts, and the tests that their inputs are unchanged.

    A spreadsheet cannot integrate, so such a part is valid only while nothing in it has changed.
    """

    def as_built(part: Expr) -> Expr:
        return Measure(f"{float(numbers.value(part)):.15g}".replace("e+", "e"), PURE)

    nodes = calls("numerical", *equation.sides)
    frozen: dict[Expr, Expr] = {node: as_built(node) for node in nodes}
    unchanged = [equality(symbol, as_built(symbol)) for symbol in map(Sym, names(*nodes))]
    return [equality(*(tree.replace(side, frozen) for side in equation.sides)), *unchanged]


def _decade_of_terms(formula: Expr, numbers: Numbers) -> int | None:
    """The order of magnitude of the terms that cancel in a zero, which bounds its rounding noise."""
    nearby = nudged({name: numbers.solution.values[name] for name in names(formula)}, 0.02)
    try:
        magnitude = float(Arithmetic().magnitude(formula, nearby))
    except Undefined:
        return None
    return math.floor(math.log10(magnitude)) if magnitude else None
