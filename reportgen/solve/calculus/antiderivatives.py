"""Finds an antiderivative, and tests it by differentiating it again."""

from collections.abc import Sequence
from dataclasses import dataclass

import sympy
from sympy.integrals import manualintegrate as rules

from reportgen.faults import Message, say
from reportgen.maths.algebra import add, degree_in, rational, subtract
from reportgen.maths.calculus import has_numerical
from reportgen.maths.substitution import cleaned, times
from reportgen.maths.tree import Add, Call, Div, Expr, Mul, Neg, Pow, Sym, call, children, count
from reportgen.solve.calculus.derivatives import derivative, value_at
from reportgen.solve.calculus.sample_points import SamplePoint
from reportgen.solve.calculus.stretches import breaks_of, formula_between, joined
from reportgen.solve.calculus.translation import NoFormula, Translator, limited_effort
from reportgen.solve.calculus.work import Work
from reportgen.solve.derive.bridge import Sympy

_HIGHEST_POWER = 24


@dataclass(frozen=True)
class Antiderivative:
    formula: Expr
    integrand: Expr  # multiplied out, or in partial fractions, where that is the way
    technique: Message | str = ""


def is_smooth(expr: Expr, variable: Sym) -> bool:
    """Whether it is made of powers, exponentials and sines, and so has a value everywhere."""
    if expr == variable or not count(variable, expr):
        return True
    match expr:
        case Add() | Mul() | Neg() | Call("exp" | "sin" | "cos" | "sinh" | "cosh"):
            return all(is_smooth(child, variable) for child in children(expr))
        case Div(top, bottom):
            return is_smooth(top, variable) and not count(variable, bottom)
        case Pow(base, exponent) if (power := rational(exponent)) is not None:
            return power.denominator == 1 and power > 0 and is_smooth(base, variable)
    return False


def antiderivative(work: Work, body: Expr, variable: Sym, points: Sequence[SamplePoint]) -> Antiderivative:
    """An antiderivative that is right at the `points`. Raises NoFormula if none is found."""
    if breaks := breaks_of(work, body, variable):
        return Antiderivative(
            _continuous(work, body, variable, breaks, points), body, say("calculus.by_stretches")
        )
    points = [point for point in points if work.known.value(body, point) is not None]
    if not points or has_numerical(body):
        raise NoFormula
    translator = work.translator(body, variable, signed=not is_smooth(body, variable))
    integrand, x = translator.to_sympy(body), translator.to_sympy(variable)
    if _is_worth_expanding(integrand, x):
        expanded = sympy.expand(integrand)
        found = sympy.Add(
            *(term * x / (sympy.degree(term, x) + 1) for term in sympy.Add.make_args(expanded) if term)
        )
        is_new = expanded != integrand
        result = Antiderivative(translator.to_tree(found), translator.to_tree(expanded) if is_new else body)
    elif work.by_numbers:
        raise NoFormula
    else:
        result = _by_rules(work, translator, body, variable, points[0])
    formula = cleaned(result.formula)
    if not work.known.is_identity(derivative(work, formula, variable), body, points):
        raise NoFormula
    return Antiderivative(
        formula, body if result.integrand is body else cleaned(result.integrand), result.technique
    )


def _is_worth_expanding(integrand: Sympy, x: Sympy) -> bool:
    """Whether the integrand is a polynomial, other than one power of a bracket such as x − a."""
    varying = integrand.as_independent(x, as_Add=False)[1]
    if not integrand.is_polynomial(x) or (
        varying.is_Pow and varying.base.is_Add and not varying.base.diff(x).has(x)
    ):
        return False
    return all(
        power.exp <= _HIGHEST_POWER
        for power in integrand.atoms(sympy.Pow)
        if power.base.is_Add and power.has(x)
    )


def _by_rules(
    work: Work, translator: Translator, body: Expr, variable: Sym, point: SamplePoint
) -> Antiderivative:
    """The antiderivative term by term, since sympy is far quicker on small pieces than on the whole."""
    integrand, x = translator.to_sympy(body), translator.to_sympy(variable)
    values = {
        symbol: sympy.Float(value, 30)
        for tree, symbol in translator.atoms.items()
        if (value := work.known.value(tree, point)) is not None
    }
    found, shown, used = [], [], []
    with limited_effort():
        for term in _in_terms(integrand, x):
            constant, core = term.as_independent(x, as_Add=False)
            formula, rule = _of_one_term(core, x)
            found.append(constant * _real_form(formula, values))
            shown += [constant * part for part in _rewritten(core, rule)]
            used.append(rule)
    is_new = len(shown) > len(sympy.Add.make_args(integrand))
    techniques = (_technique(work, rule, translator, variable) for rule in used)
    return Antiderivative(
        translator.to_tree(sympy.Add(*found)),
        translator.to_tree(sympy.Add(*shown)) if is_new else body,
        next(filter(None, techniques), ""),
    )


def _rewritten(core: Sympy, rule: rules.Rule | None) -> Sequence[Sympy]:
    """The terms into which the rule first rewrites the integrand, as it does sin²."""
    if isinstance(rule, rules.RewriteRule) and rule.integrand == core:
        return list(sympy.Add.make_args(rule.rewritten))
    return [core]


def _in_terms(integrand: Sympy, x: Sympy) -> list[Sympy]:
    """The integrand's terms, in partial fractions unless a fraction is a standard form."""
    found = []
    for term in sympy.Add.make_args(integrand):
        constant, core = sympy.expand_power_base(term).as_independent(x, as_Add=False)
        if core.is_Add:
            found += [constant * part for part in _in_terms(core, x)]
        elif _inverse_tangent(core, x) or _power_of_a_bracket(core, x):
            found.append(constant * core)
        elif core.is_rational_function(x) and not core.is_polynomial(x):
            parts = sympy.Add.make_args(sympy.apart(core, x))
            found += [constant * part for part in parts] if len(parts) > 1 else [constant * core]
        else:
            found.append(constant * core)
    return found


def _inverse_tangent(core: Sympy, x: Sympy) -> Sympy | None:
    """The antiderivative of 1/(a ± bx²), or None for any other integrand.

    sympy's own form for the minus has two logarithms, and takes it seconds.
    """
    bottom = 1 / core
    if not bottom.is_polynomial(x) or sympy.Poly(bottom, x).monoms() != [(2,), (0,)]:
        return None
    b, a = sympy.Poly(bottom, x).coeffs()
    if not ((ratio := b / a).is_positive or ratio.is_negative):
        return None
    scale = sympy.sqrt(abs(ratio))
    return (sympy.atan if ratio.is_positive else sympy.atanh)(scale * x) / (a * scale)


def _power_of_a_bracket(core: Sympy, x: Sympy) -> Sympy | None:
    """The antiderivative of 1/(a + bx)ⁿ, or None for any other integrand.

    sympy multiplies the bracket out, and then takes seconds over it.
    """
    base, exponent = core.as_base_exp()
    slope = base.diff(x)
    if not (base.is_Add and exponent.is_Integer and exponent < -1) or slope.has(x):
        return None
    return base ** (exponent + 1) / (slope * (exponent + 1))


def _of_one_term(core: Sympy, x: Sympy) -> tuple[Sympy, rules.Rule | None]:
    """The antiderivative of one term, and sympy's rule that gave it."""
    if formula := _inverse_tangent(core, x) or _power_of_a_bracket(core, x):
        return formula, None
    rule = rules.integral_steps(core, x)
    if rule.contains_dont_know():
        return sympy.integrate(core, x, meijerg=False, heurisch=False, conds="none"), rule
    formula = rule.eval()
    while isinstance(rule, rules.ConstantTimesRule | rules.AlternativeRule):
        rule = rule.substep if isinstance(rule, rules.ConstantTimesRule) else rule.alternatives[0]
    return formula, rule


def _real_form(found: Sympy, values: dict[Sympy, Sympy]) -> Sympy:
    """The branch that holds for these values, with a positive number under each logarithm."""

    def branch(*pairs: Sympy) -> Sympy:
        for value, condition in pairs:
            if condition.subs(values) == sympy.true:
                return value
        raise NoFormula

    def logarithm(argument: Sympy) -> Sympy:
        return sympy.log(-argument if argument.subs(values).is_negative else argument)

    def area_tangent(argument: Sympy) -> Sympy:
        return sympy.atanh(1 / argument if (abs(argument.subs(values)) - 1).is_positive else argument)

    found = (
        found.replace(sympy.Piecewise, branch)
        .replace(sympy.atanh, area_tangent)
        .replace(sympy.acoth, area_tangent)
    )
    return found.replace(sympy.log, logarithm)


def _technique(work: Work, rule: rules.Rule | None, translator: Translator, variable: Sym) -> Message | str:
    """The words for the rule of integration, or "" for a plain one."""
    u = Sym(next((name for name in ("u", "w", "z") if name not in work.taken), "u'"))
    if rule and rule.contains_dont_know():
        return say("calculus.from_tables")
    if isinstance(rule, rules.CyclicPartsRule):
        return say("calculus.twice_by_parts")
    if isinstance(rule, rules.PartsRule):
        rest = times(translator.to_tree(rule.dv), call("differential", variable))
        return say("calculus.by_parts", first=translator.to_tree(rule.u), rest=rest)
    if isinstance(rule, rules.URule):
        inner = translator.to_tree(rule.u_func)
        is_plain = degree_in(inner, [variable]) == 1 and not isinstance(inner, Add)
        return "" if is_plain else say("calculus.by_substitution", name=u, inner=inner)
    return ""


def _continuous(
    work: Work, body: Expr, variable: Sym, breaks: Sequence[Expr], points: Sequence[SamplePoint]
) -> Expr:
    """The antiderivative of a piecewise function, with constants that join its pieces."""
    formulas: list[Expr] = []
    for low, high in zip((None, *breaks), (*breaks, None), strict=True):
        part = formula_between(work, body, variable, low, high)
        if not is_smooth(part, variable):
            raise NoFormula
        formula = antiderivative(work, part, variable, points).formula
        if low is not None:
            before, after = (value_at(work, each, variable, low) for each in (formulas[-1], formula))
            formula = cleaned(add([formula, work.tidy(subtract(before, after), margin=-1)]))
        formulas.append(formula)
    return joined(variable, breaks, formulas)
