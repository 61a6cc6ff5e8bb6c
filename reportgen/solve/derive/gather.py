"""Solves one equation whose unknown stands in several places, by first bringing it into one."""

from collections.abc import Iterator
from fractions import Fraction

import sympy

from reportgen.faults import Message, say
from reportgen.maths.algebra import (
    add,
    divide,
    factors,
    flip,
    negate,
    number,
    power,
    product,
    subtract,
    terms,
)
from reportgen.maths.tree import TWO, ZERO, Add, Div, Expr, Neg, PlusMinus, call, children, count
from reportgen.message_kinds import MessageKind
from reportgen.solve.derive.identities import rewritings
from reportgen.solve.derive.isolate import invert, is_arithmetic, isolate, undo_arithmetic
from reportgen.solve.derive.polynomial import Polynomial, as_polynomial, kernels
from reportgen.solve.derive.tidy import Tidier, clutter
from reportgen.solve.derive.working import Working

_MOST_MOVES = 7
_CANCELLATION = 1e4  # b^2/(4ac) beyond which the usual quadratic formula loses the small root in Excel


def solve(work: Working, unknown: Expr, tidy: Tidier, depth: int = 0) -> list[Working]:
    """The equation solved for the unknown: a working for each root, or none without a closed form."""
    occurrences = count(unknown, work.left, work.right)
    if occurrences == 1:
        return isolate(work, unknown, tidy)
    if not occurrences or depth > _MOST_MOVES:
        return []
    for branches in _next_moves(work, unknown, tidy):
        solved = [solve(branch, unknown, tidy, depth + 1) for branch in branches]
        if solved and all(solved):
            return [root for roots in solved for root in roots]
    return []


def _next_moves(work: Working, unknown: Expr, tidy: Tidier) -> Iterator[list[Working]]:
    """The possible next moves, the simplest first. Each is a list of cases that together keep all roots."""
    if wrapper := _sole_wrapper(work, unknown):
        yield invert(undo_arithmetic(work, wrapper, tidy), unknown)
    found = kernels(work.zero, unknown)
    polynomial = as_polynomial(work.zero, found[0], tidy) if len(found) == 1 else None
    if polynomial and polynomial.is_binomial:
        yield [collect(work, polynomial, tidy)]
        return
    if cases := _factored(work, unknown, tidy):
        yield cases
    elif polynomial and polynomial.is_quadratic:
        yield _quadratic(work, polynomial, tidy)
    elif not polynomial:
        yield from ([rewritten] for rewritten in rewritings(work, unknown, found, tidy))


def _sole_wrapper(work: Working, unknown: Expr) -> Expr | None:
    """The power or function that holds every occurrence of the unknown, as in sqrt(x/(1 - x)); or None."""
    holders = [side for side in (work.left, work.right) if count(unknown, side)]
    while len(holders) == 1 and is_arithmetic(holders[0]):
        holders = [child for child in children(holders[0]) if count(unknown, child)]
    return holders[0] if len(holders) == 1 else None


def _preparation(polynomial: Polynomial) -> list[Message]:
    """The sentences for what was done to make a polynomial of the equation."""
    moves = [say("move.multiply", by=polynomial.multiplier)] if polynomial.multiplier else []
    return moves + [say("move.drop_zero", part=part) for part in polynomial.dropped]


def collect(work: Working, polynomial: Polynomial, tidy: Tidier) -> Working:
    """The working with one more line, of the form a*x^n = b."""
    if any(factors(term)[2] for term in terms(polynomial.coefficients.get(0, ZERO))):
        options = (polynomial, polynomial.without_fractions(tidy))
        polynomial = min(
            options,
            key=lambda option: clutter(Div(option.coefficients[0], option.coefficients[option.degree])),
        )
    degree = polynomial.degree
    coefficient, constant = polynomial.coefficients[degree], negate(polynomial.coefficients.get(0, ZERO))
    collected = polynomial.term(degree, coefficient)
    moves = [*_preparation(polynomial), say("move.collect", name=power(polynomial.kernel, Fraction(degree)))]
    if {collected, constant} == {work.left, work.right}:
        return work
    return work.then(moves, collected, constant)


def _factored(work: Working, unknown: Expr, tidy: Tidier) -> list[Working]:
    """A working for each factor set to zero. None at all if the equation does not factor."""
    bridge = tidy.bridge(work.zero)
    top, bottom = sympy.fraction(sympy.together(bridge.to_sympy(work.zero)))
    if sympy.count_ops(top) > 200 or not top.free_symbols:
        return []
    parts = [(tidy(bridge.to_tree(part)), n) for part, n in sympy.factor_list(top)[1]]
    holders = [part for part, _ in parts if count(unknown, part)]
    if sum(n for part, n in parts if part in holders) < 2:
        return []
    factored = product(power(part, Fraction(n)) for part, n in parts)
    if {factored, ZERO} != {work.left, work.right}:
        moves = [say("move.multiply", by=bridge.to_tree(bottom))] if bottom != 1 else []
        work = work.then([*moves, say("move.factorise")], factored, ZERO)
    return [work.then(say("move.factor_is_zero", factor=part), part, ZERO) for part in holders]


def _quadratic(work: Working, polynomial: Polynomial, tidy: Tidier) -> list[Working]:
    """The workings of both roots, by the quadratic formula."""
    polynomial = polynomial.without_fractions(tidy)
    half = polynomial.degree // 2
    a, b, c = coefficients = tuple(polynomial.coefficients[n * half] for n in (2, 1, 0))
    unknown = power(polynomial.kernel, Fraction(half))
    standard = Add(
        (polynomial.term(2 * half, a), polynomial.term(half, b), *(c.terms if isinstance(c, Add) else (c,)))
    )
    if (standard, ZERO) != (work.left, work.right):
        work = work.then(
            [*_preparation(polynomial), say("move.quadratic_form", name=unknown)], standard, ZERO
        )
    # With an even middle coefficient the twos cancel.
    b, four, two = (b, 4, 2) if factors(divide(b, TWO))[2] else (divide(b, TWO), 1, 1)
    square = product([b, b])
    root = call("sqrt", tidy(subtract(square, product([number(four), a, c])), margin=3))
    divisor = product([number(two), a])

    def over(top: Expr, bottom: Expr) -> Expr:
        return top if bottom == number(1) else Div(top, bottom)

    opposite = negate(b)
    lead = opposite.terms if isinstance(opposite, Add) else (opposite,)
    both = over(Add((*lead, PlusMinus(root))), divisor)
    work = work.then(say("move.quadratic_formula"), unknown, both, coefficients=coefficients)
    values = [float(tidy.probe.value(part) or 0) for part in (a, b, c)]
    cancels = all(values) and abs(values[1] / values[0] * values[1] / values[2]) > _CANCELLATION * four
    cases = []
    plus, minus = say("move.plus", MessageKind.PLUS_SIGN), say("move.minus")
    for move, term, other in ((plus, root, Neg(root)), (minus, Neg(root), root)):
        sides = [over(Add((*lead, term)), divisor)]
        moves = [move]
        if cancels and (values[1] > 0) == (term is root):
            top, bottom = product([number(two), c]), Add((*lead, other))
            sides.append(
                Div(negate(top), add(map(flip, bottom.terms))) if isinstance(other, Neg) else Div(top, bottom)
            )
            moves.append(say("move.rationalise"))
        cases.append(work.then(moves, unknown, *sides))
    return cases
