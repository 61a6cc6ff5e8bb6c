"""A particular solution of a linear equation, by undetermined coefficients."""

from collections.abc import Sequence

import sympy

from reportgen.faults import say
from reportgen.maths.algebra import add, divide
from reportgen.maths.substitution import cleaned, times
from reportgen.maths.tree import Expr, count, replace
from reportgen.solve.calculus.odes.constants import named_if_long, solved_together
from reportgen.solve.calculus.odes.equation import Differential, Linear
from reportgen.solve.calculus.translation import NoFormula, limited_effort
from reportgen.solve.calculus.work import Work
from reportgen.solve.derive.bridge import Sympy

_MOST_TERMS = 8


def particular_solution(work: Work, equation: Differential, linear: Linear, name: Expr) -> Expr:
    """A particular solution, whose steps are added to the page. Raises NoFormula if there is none."""
    variable, forcing = equation.variable, linear.forcing
    if not count(variable, forcing) and 0 in linear.coefficients:
        formula = work.tidy(divide(forcing, linear.coefficients[0]))
        work.step(say("calculus.particular_constant"), (name, formula))
        return formula
    translator = work.translator(forcing, variable)
    x, right = translator.to_sympy(variable), translator.to_sympy(forcing)
    coefficients = {order: translator.to_sympy(each) for order, each in linear.coefficients.items()}
    with limited_effort():
        shapes = [shape for family in _families(right, x) for shape in _raised(family, coefficients, x)]
    unknowns = [work.numbered("A", "B", "D") for _ in shapes]
    trial = add(
        times(each, cleaned(translator.to_tree(shape))) for each, shape in zip(unknowns, shapes, strict=True)
    )
    source = work.step(say("calculus.trial"), (name, trial))

    symbols = list(map(translator.to_sympy, unknowns))
    left = _applied(
        coefficients, sympy.Add(*(a * shape for a, shape in zip(symbols, shapes, strict=True))), x
    )
    lefts, rights = _by_shape(left, x), _by_shape(right, x)
    pairs = [
        (sympy.collect(lefts.get(shape, sympy.S.Zero), symbols), rights.get(shape, sympy.S.Zero))
        for shape in {**lefts, **rights}
    ]
    rows = [tuple(cleaned(translator.to_tree(side)) for side in pair) for pair in pairs]
    work.step(say("calculus.compare", trial=source, source=equation.source), *rows)
    values = solved_together(work, rows, unknowns)
    return cleaned(replace(trial, named_if_long(work, values, "calculus.coefficient", longest=7)))


def _applied(coefficients: dict[int, Sympy], function: Sympy, x: Sympy) -> Sympy:
    """The equation's left side with the function put in."""
    return sympy.Add(*(each * function.diff(x, order) for order, each in coefficients.items()))


def _by_shape(expr: Sympy, x: Sympy) -> dict[Sympy, Sympy]:
    """The coefficient of each function of x."""
    found: dict[Sympy, Sympy] = {}
    for term in sympy.Add.make_args(sympy.expand(expr)):
        coefficient, shape = term.as_independent(x, as_Add=False)
        found[shape] = found.get(shape, 0) + coefficient
    return {shape: found[shape] for shape in sorted(found, key=sympy.default_sort_key) if found[shape]}


def _families(right: Sympy, x: Sympy) -> list[set[Sympy]]:
    """For each term of the right side, the functions that its derivatives are made of."""
    families: list[set[Sympy]] = []
    for shape in _by_shape(right, x):
        family = [shape]
        for member in family:
            family += [other for other in _by_shape(member.diff(x), x) if other not in family]
            if len(family) > _MOST_TERMS:
                raise NoFormula
        overlapping = [other for other in families if other.intersection(family)]
        families = [other for other in families if other not in overlapping] + [
            set(family).union(*overlapping)
        ]
    return families


def _raised(family: set[Sympy], coefficients: dict[int, Sympy], x: Sympy) -> Sequence[Sympy]:
    """The family's functions, multiplied by x until none solves the homogeneous equation."""
    shapes = sorted(family, key=sympy.default_sort_key)
    for _ in range(max(coefficients)):
        if all(_by_shape(_applied(coefficients, shape, x), x) for shape in shapes):
            break
        shapes = [x * shape for shape in shapes]
    return shapes
