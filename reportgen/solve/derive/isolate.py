"""Solves for an unknown that occurs once, keeping the user's own brackets and order."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction

from reportgen.faults import Message, say
from reportgen.maths.algebra import add, divide, factors, negate, number, power, product, rational, subtract
from reportgen.maths.arithmetic import Arithmetic, Undefined
from reportgen.maths.constructs.columns import direction, rows_of
from reportgen.maths.constructs.scaled import undoing
from reportgen.maths.fluids.properties import is_fluid, solved_for
from reportgen.maths.functions import TABLE, Inverse
from reportgen.maths.tree import (
    ONE,
    PI,
    Add,
    Call,
    Div,
    Expr,
    Mul,
    Neg,
    Num,
    Pow,
    Scaled,
    Sym,
    call,
    count,
    names,
    size,
    walk,
)
from reportgen.message_kinds import MessageKind
from reportgen.model.derivation import turns_of
from reportgen.solve.derive.working import Working

Tidy = Callable[[Expr], Expr]

_LAYERS_IN_A_LINE = 2
_LONGEST_IN_ONE_GO = 10  # in symbols


def is_arithmetic(expr: Expr) -> bool:
    """Whether the node is a sum, a sign, a product or a quotient."""
    return isinstance(expr, Add | Neg | Mul | Div)


def undo_arithmetic(work: Working, core: Expr, tidy: Tidy) -> Working:
    """Undoes the sums and products round `core`, which occurs once, up to a power or a function."""
    if not count(core, work.left):
        work = work.rewritten(work.right, work.left)
    while work.left != core and is_arithmetic(work.left):
        left, right = work.left, work.right
        moves: list[Message] = []
        while (
            left != core
            and is_arithmetic(left)
            and (len(moves) < _LAYERS_IN_A_LINE or _needs_no_line(left, right, core))
        ):
            left, right, move = (_from_sum if isinstance(left, Add) else _from_product)(left, right, core)
            moves.append(move)
        move = moves[0] if len(moves) == 1 and not work.source else say("move.solve", name=left)
        neat = tidy(right)
        if neat == right:
            work = work.then(move, left, right)
        else:
            work = work.then(move, left, right, neat, is_simplified=True)
    return work


def _needs_no_line(left: Expr, right: Expr, core: Expr) -> bool:
    """Whether the next move is only a sign or a last term, and the line stays short with it."""
    is_last_sum = isinstance(left, Add) and core in left.terms and size(left, right) <= _LONGEST_IN_ONE_GO
    return isinstance(left, Neg) or is_last_sum


def _from_sum(left: Expr, right: Expr, core: Expr) -> tuple[Expr, Expr, Message]:
    """Moves the other terms across. Returns the new sides, and the sentence for the move."""
    assert isinstance(left, Add)
    (carrier,) = (term for term in left.terms if count(core, term))
    others = add(term for term in left.terms if term is not carrier)
    if isinstance(carrier, Neg):
        return carrier.operand, subtract(others, right), say("move.solve", name=carrier.operand)
    return carrier, subtract(right, others), say("move.across")


def _from_product(left: Expr, right: Expr, core: Expr) -> tuple[Expr, Expr, Message]:
    """Moves the other factors across. Returns the new sides, and the sentence for the move."""
    if isinstance(left, Neg) and not isinstance(left.operand, Mul | Div):
        return left.operand, negate(right), say("move.signs")
    sign, above, below = factors(left)
    (carrier,) = (factor for factor in above + below if count(core, factor))
    if carrier in below:
        below.remove(carrier)
        return carrier, product(above, [*below, right], sign=sign), say("move.solve", name=carrier)
    above.remove(carrier)
    if above:
        divisor = product(above, below)
        move = say("move.divide", by=divisor if sign > 0 else Neg(divisor))
    else:
        move = say("move.multiply", by=product(below, sign=sign))
    if not above and not below:
        return carrier, right if sign > 0 else negate(right), say("move.solve", name=carrier)
    return carrier, product([right, *below], above, sign=sign), move


def invert(work: Working, unknown: Expr) -> list[Working]:
    """Undo the power or function on the left. One result for each root, and none if it has no inverse."""
    left, right = work.left, work.right
    if isinstance(left, Pow):
        return _invert_power(work, left, unknown)
    if isinstance(left, Scaled):
        return [_invert_unit_conversion(work, left)]
    if is_fluid(left) or (isinstance(left, Call) and left.name == "interp"):
        return _read_backwards(work, left, unknown)
    if not isinstance(left, Call) or len(left.arguments) > 1 or not (inverse := TABLE[left.name].inverse):
        return []
    inside = call(inverse.leaves, *left.arguments) if inverse.leaves else left.arguments[0]
    value, move = inverse.value(right), inverse.move or say("move.inverse", function=left.name)
    if inverse.turns:
        return _angles(work, move, inside, inverse, unknown)
    if inverse.both_signs:
        return [
            work.then(say("move.plus", MessageKind.PLUS_SIGN), inside, value),
            work.then(say("move.minus"), inside, negate(value)),
        ]
    return [work.then(move, inside, value)]


def _invert_power(work: Working, left: Pow, unknown: Expr) -> list[Working]:
    """Takes the root or the logarithm. No result if the unknown is in both the base and the exponent."""
    if count(unknown, left.base):
        return [] if count(unknown, left.exponent) else _root(work, left.base, left.exponent)
    if left.base == Num("10"):
        exponent: Expr = call("log10", work.right)
    else:
        exponent = Div(call("ln", work.right), call("ln", left.base))
    return [work.then(say("move.logarithm"), left.exponent, exponent)]


def _invert_unit_conversion(work: Working, left: Scaled) -> Working:
    """Goes from a quantity to its number in a unit, or back, as an empirical formula needs."""
    move = say("empirical.quantity") if left.is_number else say("empirical.numbers", unit=left.unit)
    inner, value = left.arguments[0], undoing(left, work.right)
    if left.is_number and not work.source and work.lines and work.lines[-1].sides == (left, work.right):
        *earlier, last = work.lines  # a line of its own would only repeat this one
        joined = replace(last, moves=(*last.moves, move), sides=(inner, value))
        return replace(work, left=inner, right=value, lines=(*earlier, joined))
    return work.then(move, inner, value)


def _read_backwards(work: Working, node: Call, unknown: Expr) -> list[Working]:
    """Inverts a monotonic table or a fluid's property. No result if that is not possible."""
    position, *others = (at for at, argument in enumerate(node.arguments) if count(unknown, argument))
    if others:
        return []
    if is_fluid(node):
        value = solved_for(node, position, work.right)
        move = say("move.solve", name=node.arguments[position])
        return [work.then(move, node.arguments[position], value)] if value else []
    x, keys, values = node.arguments
    try:
        if position or names(values) or not direction([Arithmetic().value(y, {}) for y in rows_of(values)]):
            return []
    except Undefined:
        return []
    return [work.then(say("move.table_backwards"), x, call("interp", work.right, values, keys))]


def _root(work: Working, base: Expr, exponent: Expr) -> list[Working]:
    """The workings that take the root of both sides: two for an even power, else one."""
    degree = rational(exponent)
    unsigned = exponent.operand if isinstance(exponent, Neg) else exponent
    if degree is None or (
        isinstance(unsigned, Num) and not unsigned.text.isdigit() and abs(degree) != Fraction(1, 2)
    ):
        inverse = divide(ONE, exponent)
        return [work.then(say("move.raise", power=inverse), base, Pow(work.right, inverse))]
    if not degree:
        return []
    root = power(work.right if degree > 0 else divide(ONE, work.right), 1 / abs(degree))
    if degree == 2:
        moves = say("move.positive_square_root"), say("move.negative_square_root")
    elif degree.numerator % 2 == 0 and degree.denominator == 1:
        moves = say("move.positive_root"), say("move.negative_root")
    else:
        move = say("move.cube_root") if degree == 3 else say("move.raise", power=number(1 / degree))
        return [work.then(move, base, root)]
    return [work.then(moves[0], base, root), work.then(moves[1], base, negate(root))]


def _angles(work: Working, move: Message, angle: Expr, inverse: Inverse, unknown: Expr) -> list[Working]:
    """The workings of the roots within one turn, and then of the periodic family of each."""
    principal = inverse.value(work.right)

    def root(sign: int, pis: Expr) -> Working:
        offset = product([pis, PI])
        value = add([principal, offset]) if sign > 0 else subtract(offset, principal)
        if value == principal:
            return work.then(move, angle, value)
        return replace(work.then(say("move.other_angle", move=move), angle, value), is_principal=False)

    near = [root(sign, number(pis)) for sign, pis in inverse.turns]
    inner = (node for node in walk(angle) if isinstance(node, Call) and TABLE[node.name].takes_angle)
    if isinstance(unknown, Sym) and not count(unknown, *inner):
        turns = turns_of(unknown.name)
        return near + [replace(root(sign, turns), half_turns=pis) for sign, pis in inverse.turns]
    # In sin(a*sin(x)) the family is that of the inner sine, whose range leaves the outer one few turns.
    return near + [root(sign, number(pis + more)) for more in (-2, 2) for sign, pis in inverse.turns]


def isolate(work: Working, unknown: Expr, tidy: Tidy) -> list[Working]:
    """The equation solved for an unknown that occurs once: a working for each root."""
    work = undo_arithmetic(work, unknown, tidy)
    if work.left != unknown:
        return [root for inner in invert(work, unknown) for root in isolate(inner, unknown, tidy)]
    if work.source or work.lines[-1].sides[0] != unknown:
        work = work.then(say("move.numbers"), unknown, work.right, is_restated=True)
    return [work]
