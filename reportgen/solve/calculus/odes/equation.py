"""One differential equation with all other functions put in, and the test of a solution to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

import sympy

from reportgen.maths.algebra import subtract
from reportgen.maths.arithmetic import Real, mp, real
from reportgen.maths.calculus import at
from reportgen.maths.substitution import cleaned
from reportgen.maths.tree import Call, Expr, Sym, count, replace, walk
from reportgen.model.step import Mention
from reportgen.solve.calculus.derivatives import derivative
from reportgen.solve.calculus.sample_points import SamplePoint
from reportgen.solve.calculus.translation import NoFormula
from reportgen.solve.calculus.work import Work


@dataclass(frozen=True)
class Differential:
    """One differential equation for one function."""

    function: str
    variable: Sym
    order: int
    left: Expr
    right: Expr
    source: Mention

    def of_order(self, order: int) -> Call:
        return at(self.function, order, self.variable)


@dataclass(frozen=True)
class Linear:
    """A linear differential equation: Σ coefficient × derivative = forcing."""

    coefficients: Mapping[int, Expr]  # by order, without the zeros
    forcing: Expr


def as_linear(work: Work, equation: Differential) -> Linear:
    """The equation's coefficients and forcing. Raises NoFormula if it is not linear."""
    zero = subtract(equation.left, equation.right)
    translator = work.translator(zero, equation.variable)
    unknowns = [sympy.Dummy() for _ in range(equation.order + 1)]
    applied = {translator.to_sympy(equation.of_order(order)): x for order, x in enumerate(unknowns)}
    expr = translator.to_sympy(zero).xreplace(applied)
    coefficients = [expr.diff(unknown) for unknown in unknowns]
    if any(coefficient.has(*unknowns) for coefficient in coefficients) or not coefficients[-1]:
        raise NoFormula
    sign = -1 if coefficients[-1].could_extract_minus_sign() else 1
    forcing = -sign * expr.xreplace(dict.fromkeys(unknowns, 0))
    typed = next(
        (side for side in (equation.right, equation.left) if translator.to_sympy(side) == forcing), None
    )
    return Linear(
        {order: cleaned(translator.to_tree(sign * each)) for order, each in enumerate(coefficients) if each},
        typed or cleaned(translator.to_tree(forcing)),
    )


def sides_with(work: Work, equation: Differential, formula: Expr) -> tuple[Expr, Expr]:
    """The equation with a formula and its derivatives put in."""
    forms: dict[Expr, Expr] = {equation.of_order(0): formula}
    for order in range(1, equation.order + 1):
        forms[equation.of_order(order)] = formula = derivative(work, formula, equation.variable)
    return replace(equation.left, forms), replace(equation.right, forms)


def confirm(work: Work, equation: Differential, formula: Expr) -> None:
    """Raises NoFormula unless the formula satisfies the equation."""
    left, right = sides_with(work, equation, formula)
    points = typical_points(work, formula, equation.variable)
    if not work.known.is_identity(left, right, points):
        raise NoFormula


def typical_points(work: Work, formula: Expr, variable: Sym) -> Sequence[SamplePoint]:
    return [
        point.with_values(**{variable.name: typical_value(work, formula, variable, point) * real("0.83")})
        for point in islice(work.known.points(formula), 40)
    ]


def typical_value(work: Work, formula: Expr, variable: Sym, point: SamplePoint) -> Real:
    """A value of the variable at which no term has died away yet, and the formula has a value."""
    known, scale = work.known, work.known.typical_magnitude(variable.name)
    waves = [
        node
        for node in walk(formula)
        if isinstance(node, Call) and node.name in ("exp", "sin", "cos", "tanh")
    ]
    rates = []
    for argument in (node.arguments[0] for node in waves if count(variable, node)):
        first, second = (
            known.value(argument, point.with_values(**{variable.name: x})) for x in (mp.zero, scale)
        )
        rates += [] if first is None or second is None else [abs(second - first) / scale]
    scale = 1 / max(rates) if any(rates) else scale
    smaller = [scale / 10**decade for decade in range(10)]
    return next(
        (x for x in smaller if known.value(formula, point.with_values(**{variable.name: 2 * x})) is not None),
        scale,
    )
