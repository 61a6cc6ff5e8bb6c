"""Two equations added, subtracted, divided, or squared and added, so that an unknown drops out."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction

from reportgen.faults import say
from reportgen.maths.algebra import add, divide, factors, flip, power, product, subtract, terms
from reportgen.maths.tree import Add, Call, Div, Expr, Neg, Pow, Sym, call, count, names, walk
from reportgen.message_kinds import MessageKind
from reportgen.model.derivation import Cite, Line
from reportgen.solve.derive.tidy import ALWAYS, Tidier
from reportgen.solve.derive.working import Working


@dataclass(frozen=True)
class CitedEquation:
    cite: Cite
    left: Expr
    right: Expr

    @property
    def zero(self) -> Expr:
        return subtract(self.left, self.right)


def added(
    first: CitedEquation, second: CitedEquation, name: str, keys: Iterator[int], tidy: Tidier
) -> Working | None:
    """The sum or difference of two equations that eliminates the unknown, or None."""
    mine, theirs = _terms_with(name, first), _terms_with(name, second)
    is_sum = mine == Counter({(-sign, above, below): n for (sign, above, below), n in theirs.items()})
    if not mine or not (is_sum or mine == theirs):
        return None

    def side(one: Expr, other: Expr) -> Expr:
        parts = [*terms(one), *(term if is_sum else flip(term) for term in terms(other))]
        return tidy(add(part for part in parts if name not in names(part)), margin=ALWAYS)

    left, right = side(first.left, second.left), side(first.right, second.right)
    move = say(
        "move.add" if is_sum else "move.subtract",
        MessageKind.SUM_OF_EQUATIONS,
        first=first.cite,
        second=second.cite,
    )
    return Working(left, right, keys).then(move, left, right)


def _terms_with(name: str, row: CitedEquation) -> Counter[tuple[int, object, object]]:
    """The terms that hold the unknown, each as its sign and its unordered factors."""
    found = (factors(term) for term in terms(row.zero) if name in names(term))
    return Counter(
        (sign, frozenset(Counter(above).items()), frozenset(Counter(below).items()))
        for sign, above, below in found
    )


def in_one_line(work: Working, unknown: Sym) -> Working:
    """The working with its two lines joined, if the second move is trivial.

    A sum such as a + b = 2*x needs no line before x = (a + b)/2.
    """
    if len(work.lines) != 2 or work.lines[0].moves[0].kind != MessageKind.SUM_OF_EQUATIONS:
        return work
    combined, last = work.lines
    own = [side for side in combined.sides if count(unknown, side)]
    if len(own) > 1 or any(isinstance(node, Add | Call | Pow) for node in walk(*own)):
        return work
    moves = (*combined.moves, say("move.solve", name=unknown))
    return replace(work, lines=(Line(last.key, moves, (unknown, work.right)),))


def _as_product(row: CitedEquation, name: str, unknowns: Collection[str]) -> tuple[Expr, Expr] | None:
    """(a, b) such that the equation is name * a = b, with the other unknown only in a; or None."""
    carriers = [term for term in terms(row.zero) if name in names(term)]
    rest = [term for term in terms(row.zero) if name not in names(term)]
    if not rest or not carriers or set(names(*rest)).intersection(unknowns):
        return None
    coefficients = [divide(term, Sym(name)) for term in carriers]
    if set(names(*coefficients)).intersection(unknowns) != set(unknowns) - {name}:
        return None
    if all(isinstance(term, Neg) for term in carriers):
        return add(divide(flip(term), Sym(name)) for term in carriers), add(rest)
    return add(coefficients), add(map(flip, rest))


def _function_in(expr: Expr, function: str) -> Call | None:
    """The factor of the expression that is a call of this function, or None."""
    return next((part for part in factors(expr)[1] if isinstance(part, Call) and part.name == function), None)


def divided(
    top: CitedEquation,
    bottom: CitedEquation,
    name: str,
    unknowns: Collection[str],
    keys: Iterator[int],
    tidy: Tidier,
) -> Working | None:
    """The quotient of two equations that eliminates the unknown, or None."""
    above, below = _as_product(top, name, unknowns), _as_product(bottom, name, unknowns)
    if not above or not below or any(tidy.probe.vanishes(known) for _, known in (above, below)):
        return None
    if _function_in(below[0], "sin") and _function_in(above[0], "cos"):
        top, bottom, above, below = bottom, top, below, above
    (other,) = (Sym(each) for each in unknowns if each != name)
    left = tidy(divide(above[0], below[0]))
    if count(other, left) != 1:
        left = Div(above[0], below[0])
    right = tidy(divide(above[1], below[1]))
    move = say("move.divide_equations", first=top.cite, second=bottom.cite)
    return Working(left, right, keys).then(move, left, right)


def squared_and_added(
    first: CitedEquation, second: CitedEquation, name: str, unknowns: Collection[str], key: int
) -> Line | None:
    """The line F = sqrt(a^2 + b^2), if the equations are F cos x = a and F sin x = b."""
    one, other = _as_product(first, name, unknowns), _as_product(second, name, unknowns)
    if not one or not other:
        return None
    for along, across in ((one[0], other[0]), (other[0], one[0])):
        cosine, sine = _function_in(along, "cos"), _function_in(across, "sin")
        if not cosine or not sine or cosine.arguments != sine.arguments:
            continue
        scale = _without_sign(divide(along, cosine))
        if scale == _without_sign(divide(across, sine)) and not set(names(scale)).intersection(unknowns):
            squares = add(power(_without_sign(known), Fraction(2)) for _, known in (one, other))
            move = say("move.square_and_add", first=first.cite, second=second.cite)
            return Line(key, (move,), (Sym(name), divide(call("sqrt", squares), scale)))
    return None


def _without_sign(expr: Expr) -> Expr:
    _, above, below = factors(expr)
    return product(above, below)
