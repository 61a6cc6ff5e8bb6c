"""How functions, derivatives and integrals stand in the tree.

`y'(a)` is `at(y', a)`. `diff` and `integral` are as typed. Only a page has `between`, which is an
antiderivative between its limits, `differential`, and an `integral` without limits.
"""

from collections.abc import Collection
from functools import lru_cache
from itertools import combinations, pairwise

from reportgen.maths.tree import ZERO, Call, Expr, Numerical, Sym, call, children, names, replace, walk

INFINITY = Sym("∞")
NOTATION = frozenset({"at", "diff", "integral", "between", "differential"})


def at(function: str, order: int, point: Expr) -> Call:
    """The node for a function's value or derivative at a point: `y''(a)` is y, of order 2, at a."""
    return call("at", Sym(function + "'" * order), point)


def parts_of(application: Call) -> tuple[str, int, Expr]:
    """The function, the order and the point of a node that `at` has made."""
    head, point, *_ = application.arguments
    assert isinstance(head, Sym)
    function = head.name.rstrip("'")
    return function, len(head.name) - len(function), point


def calls(name: str, *exprs: Expr) -> list[Call]:
    """Each call of this name, once, in reading order."""
    return list(dict.fromkeys(node for node in walk(*exprs) if isinstance(node, Call) and node.name == name))


def has_calculus(*exprs: Expr) -> bool:
    return any(isinstance(node, Call) and node.name in NOTATION for node in walk(*exprs))


@lru_cache(maxsize=1024)
def has_numerical(*exprs: Expr) -> bool:
    return any(isinstance(node, Numerical) for node in walk(*exprs))


def free_names(*exprs: Expr) -> list[str]:
    """The symbols, without the names of functions and the variables of integration."""
    found: list[str] = []
    for expr in exprs:
        match expr:
            case Sym(name) if expr != INFINITY:
                found.append(name)
            case Call("at", (_, point, *_)):
                found += free_names(point)
            case Call("integral", (body, variable, *limits)):
                found += [name for name in free_names(body) if Sym(name) != variable] + free_names(*limits)
            case _:
                found += free_names(*children(expr))
    return list(dict.fromkeys(found))


def with_variables_apart(expr: Expr, taken: Collection[str]) -> Expr:
    """Each variable of integration gets primes until it is none of these symbols."""
    for node in calls("integral", expr):
        body, variable, *limits = node.arguments
        (name,) = names(variable)
        while name in taken:
            name += "'"
        expr = replace(
            expr, {node: call("integral", replace(body, {variable: Sym(name)}), Sym(name), *limits)}
        )
    return expr


def switches(expr: Expr) -> list[tuple[Expr, Expr]]:
    """The pairs of sides at whose equality it may change from one formula to another."""
    return [pair for node in walk(expr) for pair in own_switches(node)]


def own_switches(node: Expr) -> list[tuple[Expr, Expr]]:
    """Those of the `switches` that this very node makes."""
    match node:
        case Call("compare", sides):
            return list(pairwise(sides))
        case Call("min" | "max", options):
            return list(combinations(options, 2))
        case Call("abs", (inner,)):
            return [(inner, ZERO)]
    return []
