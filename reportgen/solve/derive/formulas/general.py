"""The general formula of an answer: in the givens, where that is short, and factored as by hand."""

from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from reportgen.maths.algebra import factors, product, put_in, rational
from reportgen.maths.calculus import has_numerical
from reportgen.maths.symbols import stem
from reportgen.maths.tree import Add, Call, Div, Expr, Mul, Neg, Pow, Scaled, Sym, names, size, walk
from reportgen.maths.units.unit import NUMBER, Dimension
from reportgen.model.derivation import Explicit, stages_for
from reportgen.solve.analyse.dimensions import Dimensions
from reportgen.solve.derive.tidy import ALWAYS, Tidier
from reportgen.solve.evaluate.roots import RootSelection

# All in symbols.
_LONGEST_WORKING = 44
_LONGEST_MAIN = 20  # the first answer is what the problem is about
_LONGEST_IN_RATIOS = 10


def general_forms(selection: RootSelection, reduced: Mapping[str, Expr], tidy: Tidier) -> dict[str, Expr]:
    """The general formula of each answer, where it differs from the one that the steps end in.

    An angle that was worked out stays a letter, and so does an answer of an earlier part.
    """
    problem, stages = selection.task.problem, selection.derivation.stages
    if problem.compounds.wholes:
        return {}
    asked = [find.symbol for find in problem.finds]
    borrowed = {name for name, _ in problem.part.borrowed} if problem.part else set()
    givens = {given.symbol for given in problem.givens} - selection.letters
    angles: set[str] = set()
    forms: dict[Expr, Expr] = {}
    general = {}
    wanted = stages_for(stages, asked)
    for stage, pick in zip(stages, selection.chosen.picks, strict=True):
        name = stage.symbols[0]
        if stage not in wanted or not isinstance(stage, Explicit) or not pick.root or name in borrowed:
            continue
        formula = reduced.get(name, pick.root.formula)
        substituted = put_in(formula, forms)
        if name in selection.preference.angles and _is_computed_angle(substituted, angles):
            angles.add(name)
        elif size(substituted) <= _LONGEST_WORKING and _is_algebra(substituted):
            forms[Sym(name)] = form = tidy(substituted, margin=ALWAYS) if substituted != formula else formula
            is_in_givens = bool(names(form)) and set(names(form)) <= givens | angles | borrowed
            is_as_typed = form == formula and pick.root.lines[-1].is_restated
            if name in asked and name not in reduced and is_in_givens and not is_as_typed:
                general[name] = _form_to_show(name, formula, substituted, form, selection)
    return {name: form for name, form in general.items() if form}


def _is_computed_angle(formula: Expr, computed_angles: set[str]) -> bool:
    """Whether an angle with this formula is better cited by its symbol than written out in later formulas."""
    return (
        _has_function(formula) or isinstance(formula, Add) or not computed_angles.isdisjoint(names(formula))
    )


def _form_to_show(
    name: str, formula: Expr, substituted: Expr, tidied: Expr, selection: RootSelection
) -> Expr | None:
    """The general formula of an answer, or None if it would add nothing to the steps.

    The steps end in `formula`. `substituted` is that with the earlier results put in, and `tidied` is
    the same once more, simplified.
    """
    problem = selection.task.problem
    asked = [find.symbol for find in problem.finds]
    is_spelled_out = name in problem.extras.spelled_out
    if not is_spelled_out and _only_repeats(tidied, substituted, formula, asked):
        return None
    factored = _factored(tidied, selection) if size(tidied) <= _LONGEST_MAIN else None
    # Of a problem in parts, each part's first answer is only a step of the whole.
    is_main = is_spelled_out or (name == asked[0] and not problem.part)
    if tidied != formula and not _is_worth_showing(factored, tidied, formula, asked, is_main=is_main):
        return None
    shown = factored or tidied
    return None if shown == formula else shown


def _has_function(expr: Expr) -> bool:
    return any(isinstance(node, Call) for node in walk(expr))


def _is_algebra(expr: Expr) -> bool:
    """Whether the expression is free of numerical calculus and of unit conversions."""
    return not has_numerical(expr) and not any(isinstance(node, Scaled) for node in walk(expr))


def _only_repeats(form: Expr, substituted: Expr, formula: Expr, asked: Sequence[str]) -> bool:
    """Whether the form is only a sum or an absolute value of earlier formulas, and no shorter."""
    has_answers = not set(asked).isdisjoint(names(formula))
    is_plain_sum = isinstance(formula, Add) and (has_answers or size(form) > _LONGEST_IN_RATIOS)
    has_bars = any(isinstance(node, Call) and node.name == "abs" for node in walk(formula))
    return form != formula and (is_plain_sum or has_bars) and size(form) >= size(substituted)


def _is_worth_showing(
    factored: Expr | None, form: Expr, formula: Expr, asked: Sequence[str], *, is_main: bool
) -> bool:
    """Whether the general formula is short enough to print.

    An answer that is not the main one is printed only if it factors into ratios or gets shorter.
    """
    if size(formula) <= 2 and set(names(formula)) <= set(asked):
        return False  # it only repeats another answer
    if is_main or _is_ratio(formula):
        return size(form) <= _LONGEST_MAIN
    return size(form) <= (_LONGEST_IN_RATIOS if factored else size(formula) + 1)


def _is_ratio(formula: Expr) -> bool:
    """Whether the formula is a ratio of two quantities of one kind, such as ω_4/ω_2."""
    if (
        not isinstance(formula, Div)
        or not isinstance(formula.top, Sym)
        or not isinstance(formula.bottom, Sym)
    ):
        return False
    return stem(formula.top.name) == stem(formula.bottom.name)


def _factored(form: Expr, selection: RootSelection) -> Expr | None:
    """The formula as dimensionless ratios times a quantity, or None."""
    task = selection.task
    declared = {name: task.quantities[name].dimension or NUMBER for name in names(form)}
    dimensions = Dimensions(
        declared, {name: Fraction(float(selection.chosen.values[name])) for name in declared}
    )
    equations = [set(row.symbols) for row in task.problem.equations]

    def dimension_of(factor: Expr) -> Dimension:
        return dimensions.form(factor).known

    return _as_ratios(form, dimension_of, equations) or _as_multiple(form, dimension_of)


def _as_multiple(expr: Expr, dimension_of: Callable[[Expr], Dimension]) -> Expr | None:
    """The expression as a ratio of like quantities times one symbol, or None."""
    sign, above, below = factors(expr)
    dimension = dimension_of(expr)
    own = [part for part in above if dimension_of(part) == dimension != NUMBER]
    rest = [part for part in above if part not in own]
    if len(own) != 1 or not isinstance(own[0], Sym) or not names(*rest) or not names(*below):
        return None
    if len({dimension_of(Sym(name)) for name in names(*rest, *below)} - {NUMBER}) > 1:
        return None
    if all(isinstance(part, Sym) for part in rest if names(part)):
        rest.sort(key=names)
    result = Mul((product(rest, below), own[0]))
    return Neg(result) if sign < 0 else result


def _degree(expr: Expr) -> Fraction:
    """The degree of the expression in all its symbols.

    It tells a count of teeth from the product of two, which their dimensions do not.
    """
    if isinstance(expr, Add):
        return max(map(_degree, expr.terms))
    if isinstance(expr, Pow):
        return _degree(expr.base) * (rational(expr.exponent) or 0)
    if isinstance(expr, Mul | Div | Neg):
        _, above, below = factors(expr)
        return sum(map(_degree, above), Fraction(0)) - sum(map(_degree, below))
    return Fraction(isinstance(expr, Sym))


def _as_ratios(
    expr: Expr, dimension_of: Callable[[Expr], Dimension], equations: Sequence[set[str]]
) -> Expr | None:
    """The expression as a product of ratios, such as (c/l)*(r_1/r_2)*G; or None if it is none.

    Factors that share symbols belong together, and next those that stand in one of the `equations`.
    """
    sign, above, below = factors(expr)
    tops, bottoms = ([part for part in side if names(part)] for side in (above, below))

    def are_alike(top: Expr, bottom: Expr) -> bool:
        has_function = _has_function(top) or _has_function(bottom)
        is_related = not has_function or not set(names(top)).isdisjoint(names(bottom))
        return is_related and dimension_of(top) == dimension_of(bottom) and _degree(top) == _degree(bottom)

    pairs = [(top, bottom) for top in tops for bottom in bottoms if are_alike(top, bottom)]
    partners = _best_partners(pairs, equations)
    if not bottoms or len(partners) < len(bottoms) or len(tops) < 2:
        return None
    if any(set(names(top)) <= set(names(*bottoms)) for top in tops if top not in partners):
        return None  # R_1*R_2/(R_1 + R_2) is best as it is
    first, *more = sorted(partners, key=lambda top: (size(top, partners[top]), tops.index(top)))
    numbers = [[part for part in side if not names(part)] for side in (above, below)]
    ratios = [product([*numbers[0], first], [*numbers[1], partners[first]])]
    ratios += [Div(top, partners[top]) for top in more]
    result = Mul((*ratios, *(top for top in tops if top not in partners)))
    return Neg(result) if sign < 0 else result


def _best_partners(pairs: Sequence[tuple[Expr, Expr]], equations: Sequence[set[str]]) -> dict[Expr, Expr]:
    """The denominator for each numerator, picked from the `pairs` so that none is used twice."""

    def relatedness(pair: tuple[Expr, Expr]) -> tuple[int, int]:
        shared = set(names(pair[0])).intersection(names(pair[1]))
        return len(shared), sum(symbols.issuperset(names(*pair)) for symbols in equations)

    partners: dict[Expr, Expr] = {}
    for top, bottom in sorted(pairs, key=relatedness, reverse=True):
        if top not in partners and bottom not in partners.values():
            partners[top] = bottom
    return partners
