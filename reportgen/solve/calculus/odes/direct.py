"""An equation that gives one derivative outright is integrated as often as its order."""

from collections.abc import Sequence

from reportgen.faults import say
from reportgen.maths.algebra import divide, terms
from reportgen.maths.calculus import calls
from reportgen.maths.substitution import times
from reportgen.maths.tree import ONE, Add, Div, Expr, Sym, call, count
from reportgen.solve.calculus.antiderivatives import antiderivative, is_smooth
from reportgen.solve.calculus.odes.equation import Differential, Linear, confirm, typical_points
from reportgen.solve.calculus.stretches import breaks_of, in_each_case
from reportgen.solve.calculus.translation import NoFormula
from reportgen.solve.calculus.work import KnownFunction, Work


def integrate_directly(work: Work, equation: Differential, linear: Linear) -> Sequence[Sym]:
    """Registers the general solution, and returns its constants. A factor such as EI stays on the left."""
    variable, order = equation.variable, equation.order
    factor, body = linear.coefficients[order], linear.forcing
    if count(variable, factor):
        factor, body = ONE, divide(body, factor)
    if not is_smooth(body, variable) and not breaks_of(work, body, variable):
        raise NoFormula  # its antiderivative may not hold all the way from a condition to a point
    function, constants, source = KnownFunction(variable, {}), [], equation.source
    work.functions[equation.function] = function
    for lower in reversed(range(order)):
        found = antiderivative(work, body, variable, typical_points(work, body, variable))
        constants.append(constant := work.numbered("C", "K"))
        integrals = [call("integral", integrand, variable) for integrand in (body, found.integrand)]
        integrals = [] if calls("if", body) else integrals  # a brace under ∫ would only repeat the last line
        body = in_each_case(found.formula, variable, lambda part, c=constant: _plus(part, c))  # type: ignore[misc]
        text = say("calculus.integrate_line", source=source, how=found.technique)
        source = work.step(text, (times(factor, equation.of_order(lower)), *integrals, body))
        function.forms[lower] = body if factor == ONE else Div(body, factor), source
    confirm(work, equation, function.forms[0][0])
    return constants


def _plus(expr: Expr, constant: Sym) -> Expr:
    return Add((*terms(expr), constant)) if terms(expr) else constant
