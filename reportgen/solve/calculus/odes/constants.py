"""The constants of a general solution, from its conditions."""

from collections.abc import Collection, Mapping, Sequence

import sympy

from reportgen.faults import say
from reportgen.maths.algebra import add, factors, product, subtract, terms
from reportgen.maths.calculus import at, calls, parts_of
from reportgen.maths.substitution import cleaned, substituted, times
from reportgen.maths.tree import ZERO, Div, Expr, Sym, count, replace, size
from reportgen.model.problem import Equation
from reportgen.model.step import Mention
from reportgen.solve.calculus.derivatives import simplified
from reportgen.solve.calculus.expansion import form_of, outermost, worked
from reportgen.solve.calculus.stretches import in_each_case, settled
from reportgen.solve.calculus.translation import NoFormula, limited_effort
from reportgen.solve.calculus.work import Work


def fit_constants(
    work: Work, name: str, constants: Sequence[Sym], conditions: Sequence[tuple[Equation, Mention]]
) -> None:
    """Replaces the general solution by the one that meets the conditions, or raises NoFormula."""
    if len(conditions) < len(constants):
        raise NoFormula
    rows = [_with_solution(work, row, source) for row, source in conditions]
    values = solved_together(work, rows, constants)
    for sides in rows:
        left, right = (substituted(side, dict(values.items())) for side in sides)
        if not work.known.is_identity(left, right, list(work.known.points(left, right))):
            raise NoFormula
    function = work.functions[name]
    is_polynomial = not any(calls(wave, function.forms[0][0]) for wave in ("exp", "sin", "cos"))
    shown = [constant for constant, value in values.items() if (constant, value) in rows]
    short = named_if_long(work, values, "calculus.constant_is", 30 if is_polynomial else 7, shown)
    if short:
        orders = sorted(function.forms if is_polynomial else [0], reverse=True)
        forms = {
            order: _with_constants(work, function.forms[order][0], function.variable, short)
            for order in orders
        }
        chains = [(at(name, order, function.variable), formula) for order, formula in forms.items()]
        source = work.step(say("calculus.solution"), *chains)
        function.forms = {order: (formula, source) for order, formula in forms.items()}


def solved_together(work: Work, rows: Sequence[Sequence[Expr]], unknowns: Sequence[Sym]) -> dict[Sym, Expr]:
    """The unknowns of linear equations. Raises NoFormula unless there is just one solution."""
    zeros = [subtract(*sides) for sides in rows]
    translator = work.translator(zeros[0], *unknowns)
    symbols = list(map(translator.to_sympy, unknowns))
    with limited_effort():
        solution = next(iter(sympy.linsolve(list(map(translator.to_sympy, zeros)), symbols)), None)
    if solution is None or solution.has(*symbols):
        raise NoFormula
    trees = [cleaned(translator.to_tree(sympy.factor(each))) for each in solution]
    return {unknown: work.tidy(tree) for unknown, tree in zip(unknowns, trees, strict=True)}


def _with_constants(work: Work, formula: Expr, variable: Sym, values: Mapping[Expr, Expr]) -> Expr:
    """The general solution with the values of its constants put in, and tidied."""

    def of_one_case(part: Expr) -> Expr:
        found = cleaned(replace(part, values))
        translator = work.translator(found, variable)
        expr, x = translator.to_sympy(found), translator.to_sympy(variable)
        if not expr.is_polynomial(x):
            return _factored(found, variable)
        return found if size(*values.values()) <= 2 * len(values) else _over_one_bar(work, found, variable)

    return in_each_case(formula, variable, of_one_case)


def _factored(total: Expr, variable: Sym) -> Expr:
    """The sum with a common constant taken out: a − a e^(−t) is a (1 − e^(−t))."""
    constants, rests = set(), []
    for term in terms(total):
        sign, *sides = factors(term)
        constants.add(product(*([part for part in side if not count(variable, part)] for side in sides)))
        rests.append(
            product(*([part for part in side if count(variable, part)] for side in sides), sign=sign)
        )
    return times(constants.pop(), add(rests)) if len(constants) == 1 < len(rests) else total


def _over_one_bar(work: Work, polynomial: Expr, variable: Sym) -> Expr:
    """The polynomial as its common factor times its terms by falling powers."""
    translator = work.translator(polynomial)
    x = translator.to_sympy(variable)
    whole = sympy.factor_terms(sympy.together(sympy.expand(translator.to_sympy(polynomial))))
    sums = [part for part in sympy.Mul.make_args(whole) if part.is_Add and part.has(x)]
    if len(sums) != 1:
        return translator.to_tree(whole)
    parts = [translator.to_tree(sympy.factor(each) * x**n) for (n,), each in sympy.Poly(sums[0], x).terms()]
    return product([translator.to_tree(whole / sums[0]), add(parts)])


def _with_solution(work: Work, row: Equation, source: Mention) -> tuple[Expr, Expr]:
    """The sides of a condition with the general solution put in: an equation for the constants."""
    nodes = list(dict.fromkeys(outermost(row.left, row.right)))
    cited = [form_of(work, *parts_of(node)[:2])[1] for node in nodes]
    values: dict[Expr, Expr] = {node: worked(work, node).value for node in nodes}
    sides = [simplified(work, settled(work, substituted(side, values))) for side in (row.left, row.right)]
    if isinstance(sides[0], Div) and sides[1] == ZERO:
        sides[0] = sides[0].top
    text = say("calculus.condition", condition=source, sources=tuple(dict.fromkeys(cited)))
    work.step(text, sides)
    return sides[0], sides[1]


def named_if_long(
    work: Work, values: Mapping[Sym, Expr], key: str, longest: int, shown: Collection[Expr] = ()
) -> dict[Expr, Expr]:
    """Prints the values, and returns the short ones. Long ones keep their names and go to the solver."""
    longest = longest if max(map(size, values.values())) <= longest else 2
    short: dict[Expr, Expr] = {name: value for name, value in values.items() if size(value) <= longest}
    if chains := [(name, value) for name, value in short.items() if name not in shown]:
        work.remark(say("calculus.hence"), *chains)
    for name, value in values.items():
        if name not in short:
            work.define(name, value, say(key, name=name))
    return short
