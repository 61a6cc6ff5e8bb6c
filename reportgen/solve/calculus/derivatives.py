"""The derivative of a formula, and its value at a point."""

from contextlib import suppress

import sympy

from reportgen.faults import refuse
from reportgen.maths.calculus import calls, switches
from reportgen.maths.substitution import cleaned, substituted
from reportgen.maths.tree import ZERO, Expr, Sym, count, replace, size
from reportgen.solve.calculus.stretches import in_each_case, settled
from reportgen.solve.calculus.translation import NoFormula
from reportgen.solve.calculus.work import Work


def derivative(work: Work, expr: Expr, variable: Sym) -> Expr:
    """The simplified derivative of the expression. Raises InputError if it has none."""

    def of_one_case(formula: Expr) -> Expr:
        translator = work.translator(formula, variable)
        found = sympy.diff(translator.to_sympy(formula), translator.to_sympy(variable))
        plain = cleaned(translator.to_tree(found))
        if found.is_polynomial(translator.to_sympy(variable)):
            return work.tidy(plain, margin=4)  # term by term is easier to follow
        by_the_rules, short = cleaned(translator.to_tree(sympy.factor_terms(found))), work.tidy(plain)
        return short if size(short) < 0.8 * size(by_the_rules) else by_the_rules

    try:
        return in_each_case(expr, variable, of_one_case)
    except NoFormula:
        raise refuse("calculus.no_derivative", work.where, part=expr, variable=variable) from None


def value_at(work: Work, formula: Expr, variable: Sym, point: Expr) -> Expr:
    """The formula at the point. It is simplified, unless the point is just another symbol."""
    if isinstance(point, Sym) and not count(point, formula):
        return cleaned(replace(formula, {variable: point}))
    found = substituted(formula, {variable: point})
    is_decided = point == ZERO or any(left == right for left, right in switches(found))
    return simplified(work, settled(work, found) if is_decided else found)


def simplified(work: Work, expr: Expr) -> Expr:
    """The expression simplified by the rules that hold whatever the signs of its symbols."""
    options = [work.tidy(expr := cleaned(expr))]
    if not calls("if", expr):
        with suppress(NoFormula):
            translator = work.translator(expr)
            options.append(work.tidy(translator.to_tree(translator.to_sympy(expr))))
    return min(options, key=size)
