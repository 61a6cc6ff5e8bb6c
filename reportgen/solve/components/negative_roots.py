"""The square root of a negative number, in an equation between complex numbers."""

from contextlib import suppress
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths.algebra import negate, rational
from reportgen.maths.arithmetic import Arithmetic, Undefined, to_si
from reportgen.maths.calculus import has_calculus
from reportgen.maths.functions import Real, has_compounds
from reportgen.maths.tree import (
    ZERO,
    Call,
    Expr,
    Mul,
    Pow,
    Relation,
    Sym,
    call,
    children,
    map_children,
    names,
)
from reportgen.maths.units.unit import PURE
from reportgen.model.compound import J
from reportgen.model.problem import Equation, Problem
from reportgen.model.step import Step


def with_imaginary_roots(problem: Problem) -> Problem:
    """With √x as j√(−x) where the givens make x negative, and the equation has a complex symbol."""
    if not problem.complex:
        return problem
    listed = {name for row in problem.complex for name in row.symbols} | {J.name}
    values = _real_values(problem, listed)
    rows = (_rewritten(row, values) if listed.intersection(row.symbols) else row for row in problem.equations)
    return replace(problem, equations=tuple(rows))


def _real_values(problem: Problem, complex_symbols: set[str]) -> dict[str, Real]:
    """Of the real givens, and of the symbols that an equation defines from those."""
    values: dict[str, Real] = {}
    formulas = [(row.symbol, row.value, None if row.is_defined else row.unit) for row in problem.givens]
    formulas += [(row.left.name, row.right, None) for row in problem.equations if isinstance(row.left, Sym)]
    for _ in formulas:
        for name, formula, unit in formulas:
            if formula and name not in values and (value := _value(formula, values)) is not None:
                values[name] = to_si(value, unit or PURE)
    givens = {row.symbol for row in problem.givens}
    return {name: value for name, value in values.items() if name in givens or name not in complex_symbols}


def _value(expr: Expr, values: dict[str, Real]) -> Real | None:
    with suppress(Undefined):
        if values.keys() >= set(names(expr)) and not has_compounds(expr) and not has_calculus(expr):
            return Arithmetic().value(expr, values)
    return None


def _rewritten(row: Equation, values: dict[str, Real]) -> Equation:
    negative: list[Expr] = []

    def visit(expr: Expr) -> Expr:
        is_root = isinstance(expr, Pow) and rational(expr.exponent) == 0.5
        if is_root or (isinstance(expr, Call) and expr.name == "sqrt"):
            radicand = children(expr)[0]
            if (_value(radicand, values) or 0) < 0:
                negative.append(radicand)
                return Mul((J, call("sqrt", negate(radicand))))
        return map_children(expr, visit)

    left, right = visit(row.left), visit(row.right)
    if not negative:
        return row
    tests = tuple(Relation((radicand, ZERO), ("<",)) for radicand in dict.fromkeys(negative))
    chains = ((left, row.right, right),) if left == row.left else ((row.left, row.right), (left, right))
    return replace(
        row,
        left=left,
        right=right,
        shown=Step(row.statement or say("complex.negative_root", tests=tests), chains),
    )
