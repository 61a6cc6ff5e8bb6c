"""An integral between limits: by its antiderivative if that can be trusted, and else by numbers."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from fractions import Fraction
from itertools import islice, pairwise

import sympy

from reportgen.faults import Message, say
from reportgen.maths.algebra import degree_in, factors, number, rational, subtract
from reportgen.maths.arithmetic import Real, Undefined, real
from reportgen.maths.calculus import INFINITY
from reportgen.maths.function_values import value_name
from reportgen.maths.numerics.nodes import integral_residual, numerical_integral
from reportgen.maths.substitution import cleaned, substituted
from reportgen.maths.tree import (
    PI,
    ZERO,
    Add,
    Call,
    Div,
    Expr,
    Mul,
    Neg,
    Num,
    Pow,
    Sym,
    call,
    count,
    size,
    walk,
)
from reportgen.solve.calculus.antiderivatives import antiderivative, is_smooth
from reportgen.solve.calculus.sample_points import SamplePoint
from reportgen.solve.calculus.stretches import breaks_of, formula_between, in_order, settled
from reportgen.solve.calculus.translation import NoFormula, limited_effort
from reportgen.solve.calculus.work import Work
from reportgen.solve.derive.bridge import Sympy
from reportgen.solve.evaluate.givens import undefined

_ENDLESS = {INFINITY: 1, Neg(INFINITY): -1}
_ALLOWED_RESIDUAL = Num("1e-6")
_LONGEST_DIFFERENCE = 40
_POLE_SAMPLES = 16
_ROUNDED_ZERO = Num("1e-12")  # in a spreadsheet's doubles, cos 90° is a little above 0


@dataclass(frozen=True)
class WorkedStep:
    """`steps` are the sides that lead to the value."""

    text: Message
    steps: Sequence[Expr]
    value: Expr


def definite(work: Work, body: Expr, variable: Sym, limits: Sequence[Expr], like: Expr | None) -> WorkedStep:
    """The integral between the limits, with its steps.

    `like` has the dimension that the result must have. There is none inside another integral.
    """
    integral = call("integral", body, variable, *limits)
    node = numerical_integral(body, variable, limits, work.dimension_of(like or integral))
    is_endless = any(limit in _ENDLESS for limit in limits)
    is_safe = is_smooth(body, variable) and not is_endless
    has_values = like is not None and work.known.is_exact(integral)
    if has_values and not is_safe:
        try:
            work.known.arithmetic.value(node, next(work.known.points(integral)))
        except Undefined as error:
            raise undefined(error, work.where, value_name(node)) from None
    with work.attempt():
        worked = by_antiderivative(
            work, body, variable, limits, points_between(work, integral, variable, limits)
        )
        if like and not work.has_dimension(worked.value, like):
            raise NoFormula
        if has_values and work.known.sign(worked.value) is None:
            raise NoFormula  # it divides by zero for these very values, as x^n does for n = −1
        if not is_safe:
            residual = integral_residual(worked.value, node)
            if has_values and work.known.sign(subtract(_ALLOWED_RESIDUAL, residual)) != 1:
                raise NoFormula
            work.guard(residual, "<=", _ALLOWED_RESIDUAL, say("calculus.diverges", part=node))
            _keep_off_poles(work, body, variable, limits, say("calculus.diverges", part=node))
        return worked
    return WorkedStep(say("calculus.integral_by_numbers"), (), node)


def points_between(work: Work, integral: Expr, variable: Sym, limits: Sequence[Expr]) -> list[SamplePoint]:
    """Sample points at which the variable lies between the limits."""
    found = []
    for point in islice(work.known.points(integral), 24):
        ends: list[Real] = [work.known.value(limit, point) for limit in limits if limit not in _ENDLESS]
        if None in ends:
            continue
        direction = sum(_ENDLESS.get(limit, 0) for limit in limits) or 1
        start, *rest = ends or [0]
        span = (
            rest[0] - start
            if rest
            else direction * (abs(start) or work.known.typical_magnitude(variable.name))
        )
        found += [
            point.with_values(**{variable.name: start + span * real(share)}) for share in ("0.37", "0.0071")
        ]
    return found


def by_antiderivative(
    work: Work, body: Expr, variable: Sym, limits: Sequence[Expr], points: Sequence[SamplePoint]
) -> WorkedStep:
    """The integral by its antiderivative, with its steps. Raises NoFormula if there is none."""
    stretches = [(body, *limits)]
    with work.attempt():
        stretches = _stretches(work, body, variable, limits)
    found = [(antiderivative(work, part, variable, points), ends) for part, *ends in stretches]
    integrals = _total([call("integral", part, variable, *ends) for part, *ends in stretches])
    prepared = _total([call("integral", each.integrand, variable, *ends) for each, ends in found])
    brackets = _total([call("between", each.formula, variable, *ends) for each, ends in found])
    differences = [
        [_at_limit(work, each.formula, variable, end, other) for end, other in ((high, low), (low, high))]
        for each, (low, high) in found
    ]
    raw = cleaned(_total([Add((upper, Neg(lower))) for upper, lower in differences]))
    value = _neatest(work, raw, is_smooth(body, variable))
    steps = [integrals, prepared, brackets, *([raw] if size(value) < size(raw) < _LONGEST_DIFFERENCE else [])]
    key = "calculus.integrate" if len(stretches) == 1 else "calculus.integrate_stretches"
    return WorkedStep(say(key, how=found[0][0].technique if len(found) == 1 else ""), steps, value)


def _total(parts: Sequence[Expr]) -> Expr:
    return Add(tuple(parts)) if len(parts) > 1 else parts[0]


def _stretches(work: Work, body: Expr, variable: Sym, limits: Sequence[Expr]) -> list[tuple[Expr, ...]]:
    """Each formula that the body follows between the limits, with its own limits."""
    low, high = limits
    if not (breaks := breaks_of(work, body, variable)):
        raise NoFormula
    places = in_order(work, list(dict.fromkeys(end for end in (low, *breaks, high) if end not in _ENDLESS)))
    places = [Neg(INFINITY), *places, INFINITY]
    if places.index(low) >= places.index(high):
        raise NoFormula
    return [
        (formula_between(work, body, variable, *(None if end in _ENDLESS else end for end in ends)), *ends)
        for ends in pairwise(places[places.index(low) : places.index(high) + 1])
    ]


def _at_limit(work: Work, formula: Expr, variable: Sym, end: Expr, other: Expr) -> Expr:
    """The formula's value at this end, or else its limit there: x ln x has no value at zero."""
    if end not in _ENDLESS:
        found = substituted(formula, {variable: end})
        found = settled(work, found) if end == ZERO else found
        if any(work.known.value(found, point) is not None for point in work.known.points(found)):
            return found
    if work.by_numbers:
        raise NoFormula
    translator = work.translator(formula, variable, signed=True)
    expr, x = translator.to_sympy(formula), translator.to_sympy(variable)
    place = _ENDLESS[end] * sympy.oo if end in _ENDLESS else translator.to_sympy(end)
    is_below = _ENDLESS.get(other) == -1 or (
        other not in _ENDLESS and work.known.sign(subtract(other, end)) == -1
    )
    side = "-" if is_below and end not in _ENDLESS else "+"
    with limited_effort():
        limit = sympy.limit(expr, x, place, side)
    for atom, symbol in translator.atoms.items():
        # A spreadsheet cannot integrate, but it can see that the k of e^(−kt) has changed its sign.
        is_signed = symbol != x and (symbol.is_positive or symbol.is_negative)
        if is_signed and end in _ENDLESS and _decides_growth(symbol, expr, x):
            work.keep(atom, ">" if symbol.is_positive else "<", ZERO)
    return translator.to_tree(limit)


def _decides_growth(symbol: Sympy, expr: Sympy, x: Sympy) -> bool:
    """Whether the symbol's sign can turn a decay with x into a growth."""
    exponents = [
        term
        for power in expr.atoms(sympy.exp, sympy.Pow)
        for base, exponent in [power.as_base_exp()]
        for term in ([exponent] if base.has(x) else [exponent.diff(x)])
    ]
    return any(sympy.factor(term).subs(symbol, -symbol) == -sympy.factor(term) != 0 for term in exponents)


def _neatest(work: Work, raw: Expr, for_any_signs: bool) -> Expr:
    """The shortest form of the value, with √(R²) as R and logarithms joined where signs are known."""
    options = [work.tidy(raw, margin=3)]
    with suppress(NoFormula):
        translator = work.translator(raw, signed=not for_any_signs)
        expr = translator.to_sympy(raw)
        found = work.tidy(translator.to_tree(with_logarithms_joined(expr)), margin=3 if for_any_signs else 1)
        options = [found] if expr.has(sympy.log) else [*options, found]
    return min(options, key=size)


def with_logarithms_joined(expr: Sympy) -> Sympy:
    """The expression with c ln b − c ln a as c ln(b/a), whose argument has no unit."""
    logarithms = sorted(expr.atoms(sympy.log), key=sympy.default_sort_key)
    if len(logarithms) < 2:
        return expr
    stand_ins = [sympy.Dummy() for _ in logarithms]
    linear = expr.xreplace(dict(zip(logarithms, stand_ins, strict=True)))
    groups: dict[Sympy, Sympy] = {}
    for logarithm, stand_in in zip(logarithms, stand_ins, strict=True):
        if (coefficient := sympy.factor(linear.diff(stand_in))).has(*stand_ins):
            return expr
        if coefficient:
            own = -coefficient if coefficient.could_extract_minus_sign() else coefficient
            common = next((other for other in groups if sympy.cancel(own / other).is_Rational), own)
            groups[common] = groups.get(common, 1) * logarithm.args[0] ** sympy.cancel(coefficient / common)
    rest = linear.xreplace(dict.fromkeys(stand_ins, 0))
    return rest + sympy.Add(
        *(common * sympy.log(inside, evaluate=inside == 1) for common, inside in groups.items())
    )


def _keep_off_poles(work: Work, body: Expr, variable: Sym, limits: Sequence[Expr], message: Message) -> None:
    """Adds guards that no divisor of the integrand changes its sign between the limits.

    A spreadsheet cannot integrate, but it can test those.
    """
    if any(limit in _ENDLESS for limit in limits):
        return
    if breaks_of(work, body, variable):
        return
    for divisor in _divisors(body, variable):
        ends = tuple(substituted(divisor, {variable: limit}) for limit in limits)
        if ZERO in ends:
            continue
        if degree_in(divisor, [variable]) == 1:
            if work.known.sign(Mul(ends)) in (1, None):
                work.guard(Mul(ends), ">=", ZERO, message)
            continue
        for margin in _margins(divisor, variable, limits):
            if work.known.is_exact(margin) and work.known.sign(margin) == 1:
                work.guard(margin, ">=", ZERO, message)


def _divisors(body: Expr, variable: Sym) -> list[Expr]:
    """The factors, without their powers, whose zeros are the body's poles."""
    found: list[Expr] = []
    for node in walk(body):
        match node:
            case Div(_, bottom):
                found += factors(bottom)[1]
            case Pow(base, exponent) if (rational(exponent) or 0) < 0:
                found += factors(base)[1]
            case Call("tan" | "sec" | "cot" | "csc" as name, (angle,)):
                found.append(call("cos" if name in ("tan", "sec") else "sin", angle))
    bases = (part.base if isinstance(part, Pow) else part for part in found)
    return [part for part in dict.fromkeys(bases) if count(variable, part)]


def _margins(divisor: Expr, variable: Sym, limits: Sequence[Expr]) -> list[Expr]:
    """Expressions that turn negative when a divisor which is not linear gets a zero between the limits."""
    low, high = limits
    match divisor:
        case Call("sin" | "cos", (angle,)) if degree_in(angle, [variable]) == 1:
            first, last = (substituted(angle, {variable: limit}) for limit in limits)
            ends = Mul((call(divisor.name, first), call(divisor.name, last)))
            return [subtract(ends, _ROUNDED_ZERO), subtract(PI, call("abs", Add((last, Neg(first)))))]
    shares = (number(Fraction(step, _POLE_SAMPLES)) for step in range(_POLE_SAMPLES + 1))
    places = (Add((low, Mul((share, Add((high, Neg(low))))))) for share in shares)
    samples = [substituted(divisor, {variable: place}) for place in places]
    return [Mul((call("min", *samples), call("max", *samples)))]
