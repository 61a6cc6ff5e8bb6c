"""An expression that follows different formulas along its variable, by `if`, `abs`, `min` or `max`."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cmp_to_key
from itertools import count as counter
from itertools import pairwise

from reportgen.faults import InputError
from reportgen.maths.algebra import negate, subtract
from reportgen.maths.arithmetic import Undefined
from reportgen.maths.calculus import switches
from reportgen.maths.constructs.cases import as_choice, case_taken, comparison
from reportgen.maths.substitution import cleaned
from reportgen.maths.tree import Call, Expr, Relation, Sym, call, count, map_children, walk
from reportgen.maths.tree import replace as swap
from reportgen.model.derivation import Cite
from reportgen.solve.calculus.sample_points import SamplePoint
from reportgen.solve.calculus.translation import NoFormula
from reportgen.solve.calculus.work import RELATION_OF_SIGN, Work
from reportgen.solve.derive.isolate import isolate
from reportgen.solve.derive.working import Working


def in_each_case(expr: Expr, variable: Sym, change: Callable[[Expr], Expr]) -> Expr:
    """The expression with its choices outermost, and `change` applied to each of their values."""
    choices = (node for node in walk(expr) if isinstance(node, Call) and node.name in ("if", "min", "max"))
    if not (node := next((node for node in choices if count(variable, node)), None)):
        return change(expr)
    choice = node if node.name == "if" else as_choice(node)
    parts = [
        part
        if not at % 2 and at + 1 < len(choice.arguments)
        else in_each_case(cleaned(swap(expr, {node: part})), variable, change)
        for at, part in enumerate(choice.arguments)
    ]
    return replace(choice, arguments=tuple(parts))


def breaks_of(work: Work, expr: Expr, variable: Sym) -> list[Expr]:
    """The values of the variable at which the expression changes its formula, in rising order."""
    found = []
    for left, right in switches(expr):
        if occurrences := count(variable, left, right):
            roots = (
                isolate(Working(left, right, counter(), Cite(0)), variable, work.tidy)
                if occurrences == 1
                else []
            )
            if len(roots) != 1:
                raise NoFormula
            found.append(roots[0].right)
    return in_order(work, list(dict.fromkeys(found)))


def in_order(work: Work, places: Sequence[Expr]) -> list[Expr]:
    """The places sorted by their present values. Adds guards that this order holds."""

    def compare(first: Expr, second: Expr) -> int:
        if (sign := work.known.sign(subtract(first, second))) is None:
            raise NoFormula
        return sign

    ordered = sorted(places, key=cmp_to_key(compare))
    for first, second in pairwise(ordered):
        work.keep(first, "<=", second)
    return ordered


def formula_between(work: Work, expr: Expr, variable: Sym, low: Expr | None, high: Expr | None) -> Expr:
    """The formula that holds between two neighbouring breaks. None is an open end."""
    point = next(work.known.points(*(end for end in (low, high) if end)))
    ends = [work.known.value(end, point) for end in (low, high) if end]
    if None in ends:
        raise NoFormula
    middle = sum(ends) / len(ends)  # type: ignore[arg-type]
    outwards = 1 if high is None else -1 if low is None else 0
    beyond = outwards * (abs(middle) or work.known.typical_magnitude(variable.name)) / 100
    try:
        return cleaned(_decided(work, expr, point.with_values(**{variable.name: middle + beyond}), variable))
    except (Undefined, InputError):
        raise NoFormula from None


def _decided(work: Work, expr: Expr, point: SamplePoint, variable: Sym) -> Expr:
    """The expression with each choice replaced by the case that holds at the point."""
    arithmetic = work.known.arithmetic
    match expr:
        case Call("abs" | "min" | "max" | "if") if any(count(variable, *pair) for pair in switches(expr)):
            pass
        case _:
            return map_children(expr, lambda child: _decided(work, child, point, variable))
    if expr.name == "if":
        taken = case_taken(expr, point, arithmetic).value
    elif expr.name == "abs":
        (inner,) = expr.arguments
        taken = negate(inner) if arithmetic.value(inner, point) < 0 else inner
    else:
        taken = (min if expr.name == "min" else max)(expr.arguments, key=lambda x: arithmetic.value(x, point))
    return _decided(work, taken, point, variable)


def joined(variable: Sym, breaks: Sequence[Expr], formulas: Sequence[Expr]) -> Expr:
    """The piecewise expression made of a formula for each stretch between the breaks."""
    tests = [comparison(Relation((variable, place), ("<",))) for place in breaks]
    return call("if", *(part for pair in zip(tests, formulas, strict=False) for part in pair), formulas[-1])


def settled(work: Work, expr: Expr) -> Expr:
    """The expression with each `if` that the givens decide replaced by its case. Adds guards."""
    if not isinstance(expr, Call) or expr.name != "if":
        return map_children(expr, lambda child: settled(work, child))
    pairs = [pair for condition in expr.arguments[:-1:2] for pair in switches(condition)]
    signs = [work.known.sign(subtract(*pair)) for pair in pairs]
    if None in signs:
        return expr
    for (left, right), sign in zip(pairs, signs, strict=True):
        work.keep(left, RELATION_OF_SIGN[sign or 0], right)
    point = next(work.known.points(*(side for pair in pairs for side in pair)))
    return settled(work, case_taken(expr, point, work.known.arithmetic).value)
