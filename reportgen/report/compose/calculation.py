"""The solution as a set of formulas, for an output that recomputes."""

import math
from dataclasses import replace

from reportgen.maths import tree
from reportgen.maths.arithmetic import Arithmetic, Undefined, from_si, real
from reportgen.maths.calculus import calls, has_numerical
from reportgen.maths.fluids.properties import has_fluid, is_fluid
from reportgen.maths.printers.layout import Layout
from reportgen.maths.tree import ZERO, Expr, Measure, Relation, Sym, equality, names
from reportgen.maths.units.unit import PURE
from reportgen.model.assuming import problem_assuming
from reportgen.model.derivation import Matrix, Numeric
from reportgen.model.document import Calculation, LinearSystem, Value
from reportgen.report.compose.numbers_in.numbers import Numbers
from reportgen.solve.evaluate.walk import ROUNDED_DATA

_EQUATION_SLACK = 1e-6


def calculation(numbers: Numbers, layout: Layout) -> Calculation:
    """Each symbol as an input or a formula, and what must stay true for the formulas to hold."""
    solution = numbers.solution
    derivation = solution.derivation
    problem = problem_assuming(solution.task.problem, derivation.assumed)
    arithmetic = Arithmetic(solution.noise)

    def blank(name: str) -> Value:
        unit = numbers.unit_of(name)
        amount = None if name in solution.letters else from_si(solution.values[name], unit)
        return Value("input", layout.box(Sym(name)), unit, layout.unit(unit), amount)

    values = {
        given.symbol: replace(
            blank(given.symbol), kind="formula" if given.is_defined else "input", formula=given.value
        )
        for given in problem.givens
        if given.typical is None or any(given.symbol in row.symbols for row in problem.equations)
    }
    systems, rivals = [], []
    for stage, choice in zip(derivation.stages, solution.choices, strict=True):
        name, formula, inputs = stage.symbols[0], None, stage.inputs()
        if name in values:
            continue  # found along with a numerical root
        if choice.root:
            formula = solution.reduced.get(name, choice.root.formula)
            inputs = names(formula)
        if not values.keys() >= set(inputs):
            continue  # it rests on a symbol that is not given, and cancels later
        on_fixed = any(values[other].kind == "fixed" or values[other].rests_on_fixed for other in inputs)
        on_fixed = on_fixed or has_fluid(*stage.expressions())
        if formula is not None and is_fluid(formula):
            values[name] = replace(blank(name), kind="fixed", formula=formula)
        elif formula is not None and not has_numerical(formula):
            decade = None if solution.values[name] else _decade_of_terms(formula, numbers)
            values[name] = replace(
                blank(name), kind="formula", formula=formula, rests_on_fixed=on_fixed, zero_decade=decade
            )
            if len(stage.equations) == 1 and name not in solution.reduced:
                larger = [other.formula for other in choice.others if other.reason == "not_smallest"]
                # An earlier member of a family may come to meet a condition on the unknown itself.
                is_bounded = all(set(row.symbols) <= {name, *inputs} for row in problem.conditions)
                earlier = choice.earlier if is_bounded and problem.conditions else ()
                rivals += [(name, rival) for rival in (*larger, *earlier) if rival]
        elif isinstance(stage, Matrix):
            values |= {
                name: replace(blank(name), kind="matrix", rests_on_fixed=on_fixed) for name in stage.symbols
            }
            rows = [
                (*line, constant) for line, constant in zip(stage.coefficients, stage.constants, strict=True)
            ]
            entries = tuple(
                tuple((entry, float(arithmetic.value(entry, solution.values))) for entry in line)
                for line in rows
            )
            systems.append(LinearSystem(stage.symbols, entries))
        else:
            companions = stage.companions if isinstance(stage, Numeric) else ()
            values |= {name: replace(blank(name), kind="fixed") for name in (*stage.symbols, *companions)}
    return Calculation(
        values,
        tuple(systems),
        tuple(
            (relation, ROUNDED_DATA if index in derivation.surplus else _EQUATION_SLACK)
            for index, row in enumerate(problem.equations)
            if values.keys() >= set(row.symbols)
            for relation in _testable(equality(row.left, row.right), numbers)
        ),
        (
            *(
                row.relation
                for row in problem.conditions
                if values.keys() >= set(row.symbols) and not has_numerical(*row.relation.sides)
            ),
            *(equality(Sym(name), ZERO) for name in problem.compounds.zeros if name in values),
        ),
        tuple(rivals),
    )


def _testable(equation: Relation, numbers: Numbers) -> list[Relation]:
    """A spreadsheet cannot integrate, so a numerical part is valid while nothing in it has changed."""

    def as_built(part: Expr) -> Expr:
        return Measure(f"{float(numbers.value(part)):.15g}".replace("e+", "e"), PURE)

    nodes = calls("numerical", *equation.sides)
    frozen: dict[Expr, Expr] = {node: as_built(node) for node in nodes}
    unchanged = [equality(symbol, as_built(symbol)) for symbol in map(Sym, names(*nodes))]
    return [equality(*(tree.replace(side, frozen) for side in equation.sides)), *unchanged]


def _decade_of_terms(formula: Expr, numbers: Numbers) -> int | None:
    """Beside the real values nothing cancels exactly, which shows how large the noise can be."""
    nearby = {
        name: numbers.solution.values[name] * (1 + real(at + 1) / 50)
        for at, name in enumerate(names(formula))
    }
    try:
        size = float(Arithmetic().magnitude(formula, nearby))
    except Undefined:
        return None
    return math.floor(math.log10(size)) if size else None
