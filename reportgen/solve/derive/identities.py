"""Identities that reduce several functions of the unknown to one."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

import sympy

from reportgen.faults import Message, say
from reportgen.maths.algebra import (
    add,
    decimal,
    divide,
    factors,
    flip,
    negate,
    power,
    product,
    rational,
    subtract,
    terms,
)
from reportgen.maths.tree import ONE, TWO, ZERO, Add, Call, Div, Expr, Mul, Neg, Pow, call, count, equality
from reportgen.solve.derive.bridge import Bridge, Sympy
from reportgen.solve.derive.polynomial import as_polynomial, kernels
from reportgen.solve.derive.tidy import Tidier
from reportgen.solve.derive.working import Working

_SQUARE = Fraction(2)


def rewritings(work: Working, unknown: Expr, found: list[Expr], tidy: Tidier) -> Iterator[Working]:
    """The equation rewritten by each identity that applies. `found` are its kernels."""
    calls = [kernel for kernel in found if isinstance(kernel, Call)]
    functions, arguments = {node.name for node in calls}, {node.arguments[0] for node in calls}
    if len(calls) == len(found) and len(arguments) == 1 and functions <= {"sin", "cos", "tan"}:
        yield from _trigonometric(work, arguments.pop(), tidy)
        return
    if len(calls) == len(found) and functions in ({"ln"}, {"log10"}):
        yield from _one_logarithm(work, calls, tidy)
    yield from _one_power(work, unknown, tidy)
    if functions == {"sqrt"} and len(calls) <= 2 and set(found) <= {*calls, unknown}:
        yield from _squared(work, calls[0], tidy)


def _trigonometric(work: Working, angle: Expr, tidy: Tidier) -> Iterator[Working]:
    """An equation in the sine, cosine and tangent of one angle, rewritten in fewer of them."""
    sin, cos, tan = (call(name, angle) for name in ("sin", "cos", "tan"))
    bridge = tidy.bridge(work.zero, hold=lambda part: isinstance(part, Add) and not count(angle, part))
    s, c, t = map(bridge.to_sympy, (sin, cos, tan))
    typed = bridge.to_sympy(work.zero)
    top, bottom = sympy.fraction(sympy.together(typed.xreplace({t: s / c})))
    top = sympy.expand(top)
    powers = set(sympy.Poly(top, s, c).monoms())
    degrees = {sum(pair) for pair in powers}
    cleared = [say("move.use", identity=equality(tan, Div(sin, cos)))] if typed.has(t) else []
    if bottom != 1:
        cleared.append(say("move.multiply", by=bridge.to_tree(bottom)))

    def line(moves: list[Message], zero: Sympy) -> Working:
        return work.then(moves, *_two_sides(bridge.to_tree(zero)))

    def squared(function: Expr) -> Expr:
        return power(function, _SQUARE)

    if powers == {(1, 1), (0, 0)}:
        double = call("sin", product([TWO, angle]))
        move = say("move.use", identity=equality(Mul((TWO, sin, cos)), double))
        yield line([*cleared, move], sympy.expand(2 * top.subs(s * c, bridge.to_sympy(double) / 2)))
    elif len(degrees) == 1:
        in_tangent = sympy.expand(top.xreplace({s: t * c}) / c ** max(degrees))
        if typed.xreplace({s: t * c}).has(c):
            yield line([*cleared, say("move.divide", by=power(cos, Fraction(max(degrees))))], in_tangent)
        else:
            yield line([say("move.use", identity=equality(Div(sin, cos), tan))], typed.xreplace({s: t * c}))
    elif all(n % 2 == 0 for n, _ in powers):
        move = say("move.use", identity=equality(squared(sin), subtract(ONE, squared(cos))))
        yield line([*cleared, move], top.subs(s**2, 1 - c**2))
    elif all(n % 2 == 0 for _, n in powers):
        move = say("move.use", identity=equality(squared(cos), subtract(ONE, squared(sin))))
        yield line([*cleared, move], top.subs(c**2, 1 - s**2))
    elif degrees == {2, 0}:
        move = say("move.use", identity=equality(Div(ONE, squared(cos)), Add((ONE, squared(tan)))))
        if bottom.has(c**2):
            yield line([move], typed.xreplace({s: t * c}).subs(c**-2, 1 + t**2))
        else:
            in_tangent = sympy.expand(top.xreplace({s: t * c}) / c**2).subs(c**-2, 1 + t**2)
            yield line([*cleared, say("move.divide", by=squared(cos)), move], in_tangent)
    elif degrees == {1, 0}:
        yield _one_sine(work, angle, top, bridge, cleared, tidy)


def _one_sine(
    work: Working, angle: Expr, zero: Sympy, bridge: Bridge, moves: list[Message], tidy: Tidier
) -> Working:
    """Rewrites a sin x + b cos x as sqrt(a^2 + b^2) sin(x + atan(b/a)), with a positive a."""
    sin, cos = call("sin", angle), call("cos", angle)
    s, c = bridge.to_sympy(sin), bridge.to_sympy(cos)
    first = bridge.to_tree(zero.coeff(s))
    if (tidy.probe.value(first) or (-1 if isinstance(first, Neg) else 1)) < 0:
        zero = -zero
    a, b, constant = (
        tidy(bridge.to_tree(part)) for part in (zero.coeff(s), zero.coeff(c), -zero.subs({s: 0, c: 0}))
    )
    collected = Add((product([a, sin]), product([b, cos])))
    if {collected, constant} != {work.left, work.right}:
        work = work.then([*moves, say("move.collect", name=(sin, cos))], collected, constant)
    slope = tidy(divide(b, a))
    shift = Neg(call("atan", slope.operand)) if isinstance(slope, Neg) else call("atan", slope)
    amplitude = call("sqrt", tidy(add([product([a, a]), product([b, b])])))
    work = work.then(say("move.one_sine"), Mul((amplitude, call("sin", add([angle, shift])))), constant)
    return replace(work, is_principal=False)  # the shift is of our own making


def _two_sides(zero: Expr) -> tuple[Expr, Expr]:
    """The sides of zero = 0, with the negative terms moved to the right."""
    positive = [term for term in terms(zero) if not isinstance(term, Neg)]
    return add(positive), add(flip(term) for term in terms(zero) if isinstance(term, Neg))


def _one_logarithm(work: Working, logarithms: list[Call], tidy: Tidier) -> Iterator[Working]:
    """The equation with its logarithms joined into one, if that is possible."""
    bridge = tidy.bridge(work.zero)
    variables = [bridge.to_sympy(node) for node in logarithms]
    zero = sympy.expand(bridge.to_sympy(work.zero))
    coefficients = [zero.coeff(variable) for variable in variables]
    if not coefficients[0] or any(coefficient.has(*variables) for coefficient in coefficients):
        return
    ratios = [sympy.cancel(coefficient / coefficients[0]) for coefficient in coefficients]
    rest = sympy.expand(
        zero
        - sum(coefficient * variable for coefficient, variable in zip(coefficients, variables, strict=True))
    )
    if all(ratio.is_Rational for ratio in ratios) and not rest.has(*variables):
        inside = product(
            power(node.arguments[0], Fraction(r.p, r.q)) for node, r in zip(logarithms, ratios, strict=True)
        )
        yield work.then(
            say("move.join_logarithms"),
            call(logarithms[0].name, inside),
            tidy(bridge.to_tree(-rest / coefficients[0])),
        )


def _one_power(work: Working, unknown: Expr, tidy: Tidier) -> Iterator[Working]:
    """An equation such as p_1 V_1^n = p_2 V_2^n or a x^2 sqrt(x) = b, with its powers joined."""
    parts = terms(work.zero)
    if len(parts) != 2:
        return
    sign, above, below = factors(Div(parts[0], flip(parts[1])))
    # What is free of the unknown crosses to the other side, and so over the fraction bar.
    top, right_bottom = _split_by_unknown(above, unknown)
    bottom, right_top = _split_by_unknown(below, unknown)
    powers = [_as_power(part) for part in top + bottom]
    bases, exponents = [base for base, _ in powers if base], [exponent for _, exponent in powers]
    if len(set(exponents)) == 1 and len(bases) == len(powers):
        joined = _raised(tidy(product(bases[: len(top)], bases[len(top) :]), margin=0), exponents[0])
    elif not bases:
        joined = call("exp", tidy(add([*exponents[: len(top)], *map(negate, exponents[len(top) :])])))
    elif (over := _powers_of(top, unknown)) and (under := _powers_of(bottom, unknown)):
        right_top += under[0]
        right_bottom += over[0]
        exponent = tidy(add([*over[1], *map(negate, under[1])]), margin=0)
        if (total := _sum_of_numbers(exponent)) is not None:
            exponent = decimal(abs(total))
            if total < 0:
                right_top, right_bottom = right_bottom, right_top
        joined = _raised(unknown, exponent)
    else:
        return
    has_merged = len(powers) > 1 and len(kernels(joined, unknown)) == 1
    if count(unknown, joined) < count(unknown, work.zero) or has_merged:
        yield work.then(say("move.join_powers"), joined, tidy(product(right_top, right_bottom, sign=sign)))


def _split_by_unknown(parts: list[Expr], unknown: Expr) -> tuple[list[Expr], list[Expr]]:
    """The parts that hold the unknown, and the others."""
    holding = [part for part in parts if count(unknown, part)]
    return holding, [part for part in parts if part not in holding]


def _sum_of_numbers(expr: Expr) -> Fraction | None:
    """The value of a sum such as 2 - 0.25, which sympy leaves as it is. None for anything else."""
    numbers = [rational(term) for term in terms(expr)]
    return sum(filter(None, numbers), Fraction(0)) if len(numbers) > 1 and None not in numbers else None


def _as_power(expr: Expr) -> tuple[Expr | None, Expr]:
    """The base and the exponent of the expression. The base is None for e."""
    match expr:
        case Pow(base, exponent):
            return base, exponent
        case Call("sqrt", (base,)):
            return base, Div(ONE, TWO)
        case Call("exp", (exponent,)):
            return None, exponent
    return expr, ONE


def _raised(base: Expr, exponent: Expr) -> Expr:
    value = rational(exponent)
    return power(base, value) if value and value > 0 and value.denominator < 10 else Pow(base, exponent)


def _power_of(expr: Expr, unknown: Expr) -> tuple[Expr, Expr] | None:
    """(k, n) such that the expression is k*unknown^n for a positive unknown."""
    if expr == unknown or not count(unknown, expr):
        return (ONE, ONE) if expr == unknown else (expr, ZERO)
    if isinstance(expr, Mul | Div):
        sign, above, below = factors(expr)
        over, under = _powers_of(above, unknown), _powers_of(below, unknown)
        if sign < 0 or not over or not under:
            return None
        return product(over[0], under[0]), add([*over[1], *map(negate, under[1])])
    base, exponent = _as_power(expr)
    if base is None or base == expr or count(unknown, exponent) or not (inner := _power_of(base, unknown)):
        return None
    return ONE if inner[0] == ONE else _raised(inner[0], exponent), product([inner[1], exponent])


def _powers_of(parts: list[Expr], unknown: Expr) -> tuple[list[Expr], list[Expr]] | None:
    """The k and the n of each part, if all have them."""
    splits = [split for part in parts if (split := _power_of(part, unknown))]
    return ([k for k, _ in splits], [n for _, n in splits]) if len(splits) == len(parts) else None


def _squared(work: Working, root: Call, tidy: Tidier) -> Iterator[Working]:
    """The equation with a square root isolated and both sides squared.

    Squaring may add false roots. They fail the typed equation, and are rejected there.
    """
    polynomial = as_polynomial(work.zero, root, tidy)
    if not polynomial or polynomial.degree != 1:
        return
    coefficient, rest = polynomial.coefficients[1], negate(polynomial.coefficients.get(0, ZERO))
    alone = polynomial.term(1, coefficient)
    if {alone, rest} != {work.left, work.right}:
        work = work.then(say("move.root_alone"), alone, rest)
    yield work.then(
        say("move.square"), product([coefficient, coefficient, root.arguments[0]]), product([rest, rest])
    )
