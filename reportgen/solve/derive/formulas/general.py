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
from reportgen.solve.derive.tidy import Tidier
from reportgen.solve.evaluate.roots import RootSelection

# All in symbols.
_LONGEST_WORKING = 44
_LONGEST_MAIN = 20  # the first answer is what the problem is about
_LONGEST_IN_RATIOS = 10


def general_forms(selection: RootSelection, reduced: Mapping[str, Expr], tidy: Tidier) -> dict[str, Expr]:
    """Only those that differ from the formula that the steps end in.

    An angle that was worked out stays a letter, and so does an answer of an earlier part.
    """
    task, stages = selection.task, selection.derivation.stages
    problem = task.problem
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
        form = put_in(formula, forms)
        is_worked_out = _has_function(form) or isinstance(form, Add) or angles.intersection(names(form))
        if name in selection.preference.angles and is_worked_out:
            angles.add(name)
        elif size(form) <= _LONGEST_WORKING and _is_algebra(form):
            pieced = form
            forms[Sym(name)] = form = tidy(form, margin=-1.0) if form != formula else form
            is_in_givens = bool(names(form)) and set(names(form)) <= givens | angles | borrowed
            is_as_typed = form == formula and pick.root.lines[-1].is_restated
            if name in asked and name not in reduced and is_in_givens and not is_as_typed:
                factored = _factored(form, selection) if size(form) <= _LONGEST_MAIN else None
                # Of a problem in parts, each part's first answer is but a step of the whole.
                is_main = name in problem.extras.spelled_out or (name == asked[0] and not problem.part)
                if _only_repeats(form, pieced, formula, asked) and name not in problem.extras.spelled_out:
                    continue
                if form == formula or _is_worth_showing(factored, form, formula, asked, is_main=is_main):
                    general[name] = factored or form
                if general.get(name) == formula:
                    del general[name]
    return general


def _has_function(expr: Expr) -> bool:
    return any(isinstance(node, Call) for node in walk(expr))


def _is_algebra(expr: Expr) -> bool:
    return not has_numerical(expr) and not any(isinstance(node, Scaled) for node in walk(expr))


def _only_repeats(form: Expr, pieced: Expr, formula: Expr, asked: Sequence[str]) -> bool:
    """Whether it is earlier formulas side by side or between bars, with nothing gained by joining them."""
    has_answers = not set(asked).isdisjoint(names(formula))
    is_plain_sum = isinstance(formula, Add) and (has_answers or size(form) > _LONGEST_IN_RATIOS)
    has_bars = any(isinstance(node, Call) and node.name == "abs" for node in walk(formula))
    return form != formula and (is_plain_sum or has_bars) and size(form) >= size(pieced)


def _is_worth_showing(
    factored: Expr | None, form: Expr, formula: Expr, asked: Sequence[str], *, is_main: bool
) -> bool:
    """A lesser answer takes earlier results as they are, unless it comes to ratios or gets shorter."""
    if size(formula) <= 2 and set(names(formula)) <= set(asked):
        return False  # it only repeats another answer
    if is_main or _is_ratio(formula):
        return size(form) <= _LONGEST_MAIN
    return size(form) <= (_LONGEST_IN_RATIOS if factored else size(formula) + 1)


def _is_ratio(formula: Expr) -> bool:
    """Such as ω_4/ω_2: two quantities of one kind."""
    if (
        not isinstance(formula, Div)
        or not isinstance(formula.top, Sym)
        or not isinstance(formula.bottom, Sym)
    ):
        return False
    return stem(formula.top.name) == stem(formula.bottom.name)


def _factored(form: Expr, selection: RootSelection) -> Expr | None:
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
    """A ratio of like quantities times the one symbol that has the answer's dimension."""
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
    whole = Mul((product(rest, below), own[0]))
    return Neg(whole) if sign < 0 else whole


def _degree(expr: Expr) -> Fraction:
    """It tells a count of teeth from the product of two, which their dimensions do not."""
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
    """(c/l)*(r_1/r_2)*G for c*G*r_1/(r_2*l). None unless each divisor has its like above the bar.

    Factors that share symbols belong together, and next those that stand in one of the `equations`.
    """
    sign, above, below = factors(expr)
    tops, bottoms = ([part for part in side if names(part)] for side in (above, below))

    def are_alike(top: Expr, bottom: Expr) -> bool:
        has_function = _has_function(top) or _has_function(bottom)
        is_related = not has_function or not set(names(top)).isdisjoint(names(bottom))
        return is_related and dimension_of(top) == dimension_of(bottom) and _degree(top) == _degree(bottom)

    def kinship(pair: tuple[Expr, Expr]) -> tuple[int, int]:
        shared = set(names(pair[0])).intersection(names(pair[1]))
        return len(shared), sum(symbols.issuperset(names(*pair)) for symbols in equations)

    pairs = [(top, bottom) for top in tops for bottom in bottoms if are_alike(top, bottom)]
    partners: dict[Expr, Expr] = {}
    for top, bottom in sorted(pairs, key=kinship, reverse=True):
        if top not in partners and bottom not in partners.values():
            partners[top] = bottom
    if not bottoms or len(partners) < len(bottoms) or len(tops) < 2:
        return None
    if any(set(names(top)) <= set(names(*bottoms)) for top in tops if top not in partners):
        return None  # R_1*R_2/(R_1 + R_2) is best as it is
    first, *more = sorted(partners, key=lambda top: (size(top, partners[top]), tops.index(top)))
    numbers = [[part for part in side if not names(part)] for side in (above, below)]
    ratios = [product([*numbers[0], first], [*numbers[1], partners[first]])]
    ratios += [Div(top, partners[top]) for top in more]
    whole = Mul((*ratios, *(top for top in tops if top not in partners)))
    return Neg(whole) if sign < 0 else whole
