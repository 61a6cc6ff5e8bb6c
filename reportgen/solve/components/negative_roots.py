"""The square root of a negative number, in an equation between complex numbers or behind a quadratic."""

from contextlib import suppress
from dataclasses import replace

from reportgen.faults import say
from reportgen.maths.algebra import add, divide, negate, product, rational, subtract, terms
from reportgen.maths.arithmetic import Arithmetic, Undefined, to_si
from reportgen.maths.calculus import has_calculus
from reportgen.maths.functions import Real, has_compounds
from reportgen.maths.tree import (
    ONE,
    ZERO,
    Call,
    Expr,
    Mul,
    Num,
    Pow,
    Relation,
    Sym,
    call,
    children,
    count,
    map_children,
    names,
)
from reportgen.maths.units.unit import PURE
from reportgen.model.compound import J
from reportgen.model.problem import Equation, ScalarProblem
from reportgen.model.step import Step


def with_imaginary_roots(problem: ScalarProblem) -> ScalarProblem:
    """The problem with j√(−x) for the root of a negative x, and with both parts of a quadratic's complex
    root.
    """
    if not problem.complex:
        return problem
    listed = {name for row in problem.complex for name in row.symbols} | {J.name}
    values = _real_values(problem, listed)
    rows: list[Equation] = []
    for row in problem.equations:
        if own := listed.intersection(row.symbols):
            rows += _conjugate_roots(row, own, values) or [_rewritten(row, values)]
        else:
            rows.append(row)
    return replace(problem, equations=tuple(rows))


def _conjugate_roots(row: Equation, own: set[str], values: dict[str, Real]) -> list[Equation]:
    """Equations for the real and the imaginary part, if the row is a real quadratic with no real root."""
    unknown = Sym(min(own))
    if len(own) > 1 or unknown == J or unknown.name in values:
        return []
    by_power: dict[Expr, list[Expr]] = {Pow(unknown, Num("2")): [], unknown: [], ONE: []}
    for term in terms(subtract(row.left, row.right)):
        rests = {power: divide(term, power) for power in by_power}
        power = next((power for power, rest in rests.items() if not count(unknown, rest)), None)
        if power is None:
            return []
        by_power[power].append(rests[power])
    a, b, c = map(add, by_power.values())
    deficit = subtract(product([Num("4"), a, c]), product([b, b]))
    if ZERO in (a, b) or (_value(deficit, values) or 0) <= 0:
        return []
    real = (call("real", unknown), product([b], [Num("2"), a], sign=-1))
    imaginary = (Pow(call("imag", unknown), Num("2")), product([deficit], [Num("4"), a, a]))
    text = say("complex.conjugate_roots", test=Relation((negate(deficit), ZERO), ("<",)))
    return [
        replace(row, left=real[0], right=real[1], shown=Step(text, ((row.left, row.right), real))),
        Equation(row.where, *imaginary),
    ]


def _real_values(problem: ScalarProblem, complex_symbols: set[str]) -> dict[str, Real]:
    """The values of the real givens, and of the symbols that an equation defines from those."""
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
    """The expression's real value, or None if it has none yet."""
    with suppress(Undefined):
        if values.keys() >= set(names(expr)) and not has_compounds(expr) and not has_calculus(expr):
            return Arithmetic().value(expr, values)
    return None


def _rewritten(row: Equation, values: dict[str, Real]) -> Equation:
    """The equation with each root of a negative number written as an imaginary number."""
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
