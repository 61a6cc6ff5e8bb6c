"""An equation of the first order whose variables can be separated."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count as counter
from itertools import islice

import sympy

from reportgen.faults import say
from reportgen.maths.algebra import divide, factors, subtract
from reportgen.maths.arithmetic import real
from reportgen.maths.calculus import calls
from reportgen.maths.substitution import cleaned, substituted, times
from reportgen.maths.tree import (
    ONE,
    PI,
    TWO,
    ZERO,
    Add,
    Call,
    Div,
    Expr,
    Pow,
    Relation,
    Sym,
    call,
    count,
    replace,
    size,
    walk,
)
from reportgen.model.derivation import Cite
from reportgen.solve.calculus.derivatives import simplified
from reportgen.solve.calculus.integrals import by_antiderivative, definite
from reportgen.solve.calculus.odes.equation import Differential, sides_with
from reportgen.solve.calculus.sample_points import SamplePoint
from reportgen.solve.calculus.translation import NoFormula, limited_effort
from reportgen.solve.calculus.work import KnownFunction, Work
from reportgen.solve.derive.isolate import isolate
from reportgen.solve.derive.working import Working

_AREA = Sym("#")  # stands for the integral over the variable while the function is isolated


def separate(work: Work, equation: Differential, slope: Expr, start: Expr, initial: Expr) -> None:
    """Registers the solution that has the `initial` value at the `start`."""
    variable, y = equation.variable, Sym(equation.function)
    if count(y, replace(slope, {equation.of_order(0): ONE}), start, initial) or y == variable:
        raise NoFormula
    since = len(work.guards)
    own, other = _separated(work, replace(slope, {equation.of_order(0): y}), y, variable)
    separated = _with_differential(own, y), _with_differential(other, variable)
    source = work.step(say("calculus.separate", source=equation.source), separated)
    integrals = call("integral", own, y, initial, y), call("integral", other, variable, start, variable)
    ends = Relation((variable, start), ("=",)), Relation((y, initial), ("=",))
    work.step(say("calculus.integrate_both", source=source, start=ends[0], initial=ends[1]), integrals)

    left = by_antiderivative(work, own, y, (initial, y), _near(work, y, initial, own))
    right = definite(work, other, variable, (start, variable), integrals[1])
    if not right.steps:
        raise NoFormula
    brackets = [next(side for side in each.steps if calls("between", side)) for each in (left, right)]
    source = work.step(left.text, brackets, (left.value, right.value))
    for inverse in _inverses(work, left.value, y):
        formula = _neat(work, substituted(inverse, {_AREA: right.value}))
        points = _near(work, variable, start, formula)
        bounds = _bounds(work, inverse, right.value, points)
        points = [point for point in points if work.known.meets(bounds, point)]
        tests = [sides_with(work, equation, formula), (substituted(formula, {variable: start}), initial)]
        if all(work.known.is_identity(*sides, points) for sides in tests):
            break
    else:
        raise NoFormula
    may_turn = any(isinstance(node, Add | Call) and count(variable, node) for node in walk(other))
    if (bounds and may_turn) or not work.has_dimension(formula, equation.of_order(0)):
        raise NoFormula  # the solution might end on the way, and the bounds hold again further on
    _keep_signs(work, tests, points, variable)
    for bound in bounds:
        work.guard(
            bound.sides[0], bound.signs[0], bound.sides[1], say("calculus.ends", name=equation.of_order(0))
        )
    source = work.step(say("calculus.solve_for", source=source, name=y), (equation.of_order(0), formula))
    work.functions[equation.function] = KnownFunction(
        variable, {0: (formula, source)}, work.guards_on(variable, since)
    )


def _neat(work: Work, formula: Expr) -> Expr:
    translator = work.translator(formula, signed=True)
    options = [formula, cleaned(translator.to_tree(translator.to_sympy(formula)))]
    return min((work.tidy(each, margin=2) for each in options), key=size)


def _separated(work: Work, slope: Expr, y: Sym, variable: Sym) -> tuple[Expr, Expr]:
    """f and g in f(y) dy = g(x) dx. Constant factors go with g."""
    translator = work.translator(slope, y, variable, signed=bool(calls("sqrt", slope)))  # to split √(2gh)
    own, other = translator.to_sympy(y), translator.to_sympy(variable)
    expr = translator.to_sympy(slope)
    rest, varying = expr.as_independent(own, as_Add=False)
    if varying.has(other):
        with limited_effort():
            rest, varying = sympy.factor(expr).as_independent(own, as_Add=False)
    if varying.has(other):
        raise NoFormula
    return cleaned(divide(ONE, translator.to_tree(varying))), cleaned(translator.to_tree(rest))


def _with_differential(factor: Expr, variable: Sym) -> Expr:
    differential = call("differential", variable)
    return (
        Div(differential, factor.bottom)
        if isinstance(factor, Div) and factor.top == ONE
        else times(factor, differential)
    )


def _near(work: Work, variable: Sym, start: Expr, formula: Expr) -> list[SamplePoint]:
    """Sample points ever further after the start."""
    found = []
    for point in islice(work.known.points(replace(formula, {variable: start}), start), 12):
        if (origin := work.known.value(start, point)) is not None:
            reach = abs(origin) or work.known.typical_magnitude(variable.name)
            shares = ("1e-9", "1e-5", "0.003", "0.3")
            found += [point.with_values(**{variable.name: origin + reach * real(share)}) for share in shares]
    return found


def _inverses(work: Work, left: Expr, y: Sym) -> Iterator[Expr]:
    """The solutions for y of `left = _AREA`."""
    if count(y, left) == 1:
        roots = isolate(Working(left, _AREA, counter(), Cite(0)), y, work.tidy)
        yield from (simplified(work, root.right) for root in roots if root.is_principal)
        return
    translator = work.translator(left, y, _AREA)
    with limited_effort():
        found = sympy.solve(translator.to_sympy(subtract(left, _AREA)), translator.to_sympy(y), check=False)
    for root in found:
        with suppress(NoFormula):
            yield work.tidy(cleaned(translator.to_tree(root)))


def _bounds(work: Work, inverse: Expr, area: Expr, points: Sequence[SamplePoint]) -> list[Relation]:
    """The conditions under which the solution exists: not past an empty tank, or past a pole."""
    bounds = []
    for node in walk(inverse):
        parts = [node.base] if isinstance(node, Pow) else factors(node)[2] if isinstance(node, Div) else []
        for part in (substituted(part, {_AREA: area}) for part in parts if count(_AREA, part)):
            values = (work.known.value(part, point) for point in points)
            is_negative = next((value < 0 for value in values if value), False)
            if not isinstance(part, Call | Pow):
                bounds.append(Relation((part, ZERO), ("<=" if is_negative else ">=",)))
        if isinstance(node, Call) and node.name in ("tan", "sin") and count(_AREA, node):
            angle = substituted(node.arguments[0], {_AREA: area})
            bounds.append(Relation((call("abs", angle), Div(PI, TWO)), ("<=",)))
        elif isinstance(node, Call) and node.name in ("cos", "cot", "cosh") and count(_AREA, node):
            raise NoFormula
    return sorted(dict.fromkeys(bounds), key=lambda bound: size(*bound.sides))


def _keep_signs(
    work: Work, tests: Sequence[tuple[Expr, Expr]], points: Sequence[SamplePoint], variable: Sym
) -> None:
    """Adds a guard on the sign of each symbol whose other sign would make the formula wrong."""
    point = next(each for each in points if all(work.known.agree(*sides, each) for sides in tests))
    for name in work.known.sources(*(side for sides in tests for side in sides)):
        turned = point.with_values(**{name: -point[name]})
        if name != variable.name and any(work.known.agree(*sides, turned) is False for sides in tests):
            work.keep(Sym(name), ">=" if point[name] > 0 else "<=", ZERO)
