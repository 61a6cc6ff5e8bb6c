"""Puts formulas in place of the functions, derivatives and integrals in an expression, step by step."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace

from reportgen.faults import refuse, say
from reportgen.maths.calculus import INFINITY, NOTATION, at, calls, has_numerical, parts_of
from reportgen.maths.substitution import substituted
from reportgen.maths.tree import (
    TWO,
    Add,
    Call,
    Div,
    Expr,
    Neg,
    Numerical,
    Relation,
    Sym,
    call,
    children,
    count,
    names,
)
from reportgen.model.problem import Condition
from reportgen.model.step import Mention
from reportgen.solve.calculus.corners import note_corners, off_its_kinks, warn_of_jumps
from reportgen.solve.calculus.derivatives import derivative, value_at
from reportgen.solve.calculus.integrals import WorkedStep, definite
from reportgen.solve.calculus.work import Work


@dataclass(frozen=True)
class Expanded:
    sides: tuple[Expr, ...]
    sources: tuple[Mention, ...]  # the lines that were put in
    values: Mapping[Expr, Expr] = field(default_factory=dict)


def outermost(*exprs: Expr) -> Iterator[Call]:
    """The function values, derivatives and integrals that are not inside others."""
    for expr in exprs:
        if isinstance(expr, Call) and expr.name in NOTATION:
            yield expr
        else:
            yield from outermost(*children(expr))


def expanded(work: Work, sides: Sequence[Expr], *, nested: bool = False) -> Expanded:
    """The sides with their calculus worked out, the steps being added to the page.

    A function that is not known yet stays. `nested` is for the inside of an integral.
    """
    values: dict[Expr, Expr] = {}
    sources: list[Mention] = []
    at_points: dict[Expr, Expanded] = {}
    for node in dict.fromkeys(outermost(*sides)):
        if node.name != "at":
            found = worked(work, node, nested=nested)
            values[node] = found.value
            if isinstance(found.value, Call) and found.value.name == "at":
                continue  # du/dt is u′ in other words
            ends = [] if isinstance(found.value, Numerical) and found.steps else [found.value]
            sources.append(work.step(found.text, (node, *found.steps, *ends)))
        elif parts_of(node)[0] in work.functions:
            applied = _applied(work, node, nested)
            values[node] = applied.sides[0]
            if isinstance(parts_of(node)[2], Sym) or has_numerical(values[node]):
                sources += applied.sources
            else:
                at_points[node] = applied
    if at_points:
        cited = tuple(dict.fromkeys(source for each in at_points.values() for source in each.sources))
        sources.append(
            work.step(say("calculus.by", sources=cited), *((node, values[node]) for node in at_points))
        )
    return Expanded(tuple(substituted(side, values) for side in sides), tuple(dict.fromkeys(sources)), values)


def worked(work: Work, node: Call, *, nested: bool = False) -> WorkedStep:
    """One function value, derivative or integral worked out, with the words for its step."""
    if node.name == "at":
        found = _applied(work, node, nested)
        key = "calculus.by_numerical" if has_numerical(*found.sides) else "calculus.by"
        return WorkedStep(say(key, sources=found.sources), (), found.sides[0])
    body, variable, *rest = node.arguments
    assert isinstance(variable, Sym)
    if node.name == "diff":
        inside = expanded(work, [body], nested=nested)
        value = shown = _in_full(work, inside.sides[0], variable)
        order = int(getattr(rest[0], "text", 1)) if rest else 1
        note_corners(work, node, value, variable, order, variable)
        for _ in range(order):
            value = derivative(work, value, variable)
        result = WorkedStep(say("calculus.differentiate"), [call("diff", shown, variable, *rest)], value)
        return _after_putting_in(result, inside.sources)
    limits = expanded(work, rest, nested=nested)
    since, earlier_jumps = len(work.guards), len(work.jumps)
    inside = expanded(work, [body], nested=True)
    warn_of_jumps(work, variable, earlier_jumps, limits.sides)
    for guard in work.guards_on(variable, since):
        work.guards += [moved(guard, variable, place) for place in _places(guard, limits.sides)]
    result = definite(work, inside.sides[0], variable, limits.sides, None if nested else node)
    if not (result.steps and calls("if", inside.sides[0])):  # its stretches are easier to read than a brace
        result = replace(
            result, steps=[call("integral", inside.sides[0], variable, *limits.sides), *result.steps]
        )
    return _after_putting_in(result, (*inside.sources, *limits.sources))


def _in_full(work: Work, expr: Expr, variable: Sym) -> Expr:
    """The expression with formulas for the symbols that depend on the variable."""
    is_parameter = all(function.variable != variable for function in work.functions.values())
    values: dict[Expr, Expr] = {}
    for name in (name for name in names(expr) if name != variable.name):
        if name in work.known.formulas and (name in work.known.givens or name not in work.typed):
            if count(variable, formula := _in_full(work, work.known.formulas[name], variable)):
                values[Sym(name)] = formula
        elif is_parameter and name.rstrip("'") not in work.typed:  # a constant that the solver is yet to find
            raise refuse("calculus.no_derivative", work.where, part=expr, variable=variable)
    return substituted(expr, values)


def _after_putting_in(result: WorkedStep, sources: tuple[Mention, ...]) -> WorkedStep:
    return (
        replace(result, text=say("calculus.put_in_and", sources=sources, move=result.text))
        if sources
        else result
    )


def _places(guard: Condition, limits: Sequence[Expr]) -> list[Expr]:
    """The points at which a guard on the variable of integration is tested."""
    finite = [limit for limit in limits if limit not in (INFINITY, Neg(INFINITY))]
    if not has_numerical(*guard.relation.sides):
        return finite
    return [Div(Add(tuple(finite)), TWO)] if len(finite) == 2 else []


def moved(guard: Condition, variable: Sym, point: Expr) -> Condition:
    """The guard with the point in place of the variable."""
    sides = tuple(substituted(side, {variable: point}) for side in guard.relation.sides)
    return replace(guard, relation=Relation(sides, guard.relation.signs))


def _applied(work: Work, node: Call, nested: bool) -> Expanded:
    """The value of a known function, or of its derivative, at a point."""
    name, order, typed = parts_of(node)
    function, point = work.functions[name], expanded(work, [typed], nested=nested)
    formula, source = form_of(work, name, order)
    work.guards += [moved(guard, function.variable, point.sides[0]) for guard in function.guards]
    if order:
        note_corners(work, node, function.forms[0][0], function.variable, order, point.sides[0])
    if isinstance(point.sides[0], Sym):
        work.jumps += [jump._replace(variable=point.sides[0]) for jump in function.jumps]
    if order:
        formula = off_its_kinks(work, formula, function.variable, point.sides[0])
    value = (
        formula
        if point.sides[0] == function.variable
        else value_at(work, formula, function.variable, point.sides[0])
    )
    further = expanded(work, [value], nested=nested)  # it may be defined by other functions
    return Expanded(further.sides, (*point.sources, source, *further.sources))


def form_of(work: Work, name: str, order: int) -> tuple[Expr, Mention]:
    """The formula of a function's derivative, with its line. It is added to the page when first needed."""
    function = work.functions[name]
    if order not in function.forms:
        before, source = form_of(work, name, order - 1)
        formula = derivative(work, before, function.variable)
        line = (at(name, order, function.variable), formula)
        function.forms[order] = formula, work.step(say("calculus.differentiate_line", source=source), line)
    return function.forms[order]
