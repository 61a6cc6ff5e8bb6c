"""Eliminates a helper unknown that has no finite value, where the answers have one all the same.

A cylinder that rises without turning has its instant centre at infinity, and yet a speed.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count as counter

from reportgen.faults import InputError, say
from reportgen.maths.algebra import add, factors, product, put_in, rational, terms
from reportgen.maths.tree import Add, Div, Expr, Mul, Neg, Pow, Sym, count, names
from reportgen.message_kinds import MessageKind
from reportgen.model.problem import AlgebraicProblem, Equation
from reportgen.model.rewriting import Piece, as_typed, rewritten
from reportgen.model.step import Mention, Step
from reportgen.model.task import Task
from reportgen.solve.derive.isolate import undo_arithmetic
from reportgen.solve.derive.working import Working

_HIGHEST_POWER = 4  # that is multiplied out


def without_helper(task: Task, error: InputError) -> tuple[Task, str] | None:
    """The task without the unknown that failed by a division by zero, and its name, unless it is needed."""
    problem = task.problem
    if problem.hints.matrix or not problem.hints.may_search:
        return None
    for name in _blamed(problem, error):
        holders = [at for at, row in enumerate(problem.equations) if name in row.symbols]
        if name in _needed(task) or len(holders) < 2:
            continue
        for source in sorted(holders, key=lambda at: len(problem.equations[at].symbols)):
            if value := _quotient_for(Sym(name), problem.equations[source]):
                return replace(task, problem=_eliminated(problem, Sym(name), value, source, holders)), name
    return None


def without_question(task: Task, error: InputError) -> Task | None:
    """The task without the `Find` that failed by a division by zero, if there are others."""
    problem = task.problem
    finds = tuple(find for find in problem.finds if find.symbol not in _blamed(problem, error))
    return (
        replace(task, problem=replace(problem, finds=finds)) if 0 < len(finds) < len(problem.finds) else None
    )


def _blamed(problem: AlgebraicProblem, error: InputError) -> list[str]:
    """The unknowns that the error blames for a division by zero."""
    if error.kind == MessageKind.DIVISION_BY_ZERO:
        return [str(error.message.values["name"])]
    if error.kind == MessageKind.UNKNOWN_DROPS_OUT:
        return [name for row in problem.equations if row.where == error.where for name in row.symbols]
    return []


def _needed(task: Task) -> set[str]:
    """The symbols that the user's rows speak of, apart from the equations."""
    problem = task.problem
    tested = [row.symbols for row in problem.conditions if not row.message]
    tested += [row.symbols for row in problem.verifications]
    return {row.symbol for row in problem.declarations}.union(
        task.quoted, *tested, *(names(plot.quantity) for plot in problem.plots)
    )


def _quotient_for(unknown: Sym, row: Equation) -> Expr | None:
    """The equation solved for the unknown, if that gives a fraction with symbols in its divisor."""
    if count(unknown, row.left, row.right) != 1:
        return None
    work = undo_arithmetic(Working(row.left, row.right, counter()), unknown, lambda expr: expr)
    return work.right if work.left == unknown and any(map(_divisors, terms(work.right))) else None


def _divisors(term: Expr) -> list[Expr]:
    return [part for part in factors(term)[2] if names(part)]


def _eliminated(
    problem: AlgebraicProblem, unknown: Sym, value: Expr, source: int, holders: list[int]
) -> AlgebraicProblem:
    """The problem with the unknown's value put into its other equations, as steps after the typed ones."""
    rows = problem.equations
    labels = {at: f"{unknown.name} in {at}" for at in holders}
    pieces: dict[int, list[Piece]] = {at: [as_typed(rows[at], labels[at])] for at in holders}
    steps = pieces[holders[-1]]
    reason = say("needless.express", name=unknown, source=Mention(labels[source]))
    steps.append(Step(reason, ((unknown, value),)))
    for at in holders:
        if at != source:
            left, right = (_put(side, unknown, value) for side in (rows[at].left, rows[at].right))
            shown = Step(say("needless.put", name=unknown, into=Mention(labels[at])), ((left, right),))
            steps.append(replace(rows[at], left=left, right=right, shown=shown))
    return replace(
        rewritten(problem, pieces),
        conditions=tuple(row for row in problem.conditions if unknown.name not in row.symbols),
        cautions=tuple(row for row in problem.cautions if unknown.name not in row.symbols),
    )


def _put(expr: Expr, unknown: Sym, value: Expr) -> Expr:
    """The expression with the value put in and multiplied out, so that the divisor can cancel."""
    if not count(unknown, expr):
        return expr
    if isinstance(expr, Add):
        return add(_put(term, unknown, value) for term in expr.terms)
    if not isinstance(expr, Mul | Div | Neg):
        return put_in(expr, {unknown: value})
    sign, above, below = factors(expr)
    top, bottom = (_multiplied_out(side, unknown, value) for side in (above, below))
    if len(bottom) == 1:
        return add(product([term], bottom, sign=sign) for term in top)
    divisors = list(dict.fromkeys(part for term in bottom for part in _divisors(term)))
    cleared = [add(product([term, *divisors]) for term in side) for side in (top, bottom)]
    return product(cleared[:1], cleared[1:], sign=sign)


def _multiplied_out(parts: Iterable[Expr], unknown: Sym, value: Expr) -> list[Expr]:
    """The terms of the product of the parts, with the value put in."""
    found = [product([])]
    for part in parts:
        if not count(unknown, part):
            found = [product([term, part]) for term in found]
            continue
        base, times = part, 1
        if isinstance(part, Pow) and (exponent := rational(part.exponent)) in range(2, _HIGHEST_POWER + 1):
            base, times = part.base, int(exponent or 1)
        for _ in range(times):
            found = [product([term, new]) for term in found for new in terms(_put(base, unknown, value))]
    return found
