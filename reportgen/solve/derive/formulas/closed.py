"""Formulas with the earlier results put in: for answers in letters, and for `solve --json`."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.maths.algebra import divide, expanded_determinant, put_in
from reportgen.maths.arithmetic import Arithmetic
from reportgen.maths.calculus import has_numerical
from reportgen.maths.functions import INVERSE_TRIGONOMETRIC
from reportgen.maths.numerics.trial_values import trial_value
from reportgen.maths.tree import ONE, ZERO, Call, Expr, Pow, Sym, equality, names, size, walk
from reportgen.model.derivation import Derivation, Explicit, Matrix, Proof, Stage, stages_for
from reportgen.model.problem import AlgebraicProblem
from reportgen.model.task import Task
from reportgen.solve.analyse.rows import in_order_of_definition
from reportgen.solve.derive.probe import depends_on
from reportgen.solve.derive.tidy import ALWAYS, Tidier, clutter
from reportgen.solve.evaluate.roots import RootSelection

LONGEST_FORMULA = 160  # in symbols
_LONGEST_WORKING = 400
_LONGEST_IN_COMPONENTS = 40  # they multiply out to far more than they hold
_MOST_MATRIX_ENTRIES = 26
_LONGEST_PROOF = 36


def _put_in(expr: Expr, forms: Mapping[str, Expr]) -> Expr:
    return put_in(expr, {Sym(name): form for name, form in forms.items()})


def _definitions(task: Task) -> dict[str, Expr]:
    """The formula of each given that is defined by other givens, with those written out."""
    forms: dict[str, Expr] = {}
    for given in in_order_of_definition(task.problem.givens):
        if given.value and (given.is_defined or given.is_implied):
            forms[given.symbol] = _put_in(given.value, forms)
    return forms


def without_cancelling_letters(expr: Expr, letters: set[str], tidy: Tidier) -> Expr:
    """The expression with 1 for each of the `letters` that does not affect its value.

    Simplification misses a symbol that cancels only across roots or functions.
    """
    if not any(isinstance(node, Call | Pow) for node in walk(expr)):
        return expr
    points = [{name: trial_value(name, trial) for name in names(expr)} for trial in (3, 7, 11)]
    arithmetic = Arithmetic(allow_complex=True)
    cancelling = [
        name
        for name in names(expr)
        if name in letters and not any(depends_on(expr, name, p, arithmetic) for p in points)
    ]
    return tidy(_put_in(expr, dict.fromkeys(cancelling, ONE)), margin=0) if cancelling else expr


def reduced_forms(
    task: Task, stages: Sequence[Stage], formulas: Sequence[Expr | None], tidy: Tidier
) -> tuple[dict[str, Expr], dict[str, set[str]]]:
    """Formulas for the unknowns that rest on letters, and the letters that each one still has.

    `formulas` holds, for each stage, that of the root which is taken.
    """
    letters = tidy.probe.letters - {name for stage in stages for name in stage.symbols}
    everything = _definitions(task)
    in_letters = {name: form for name, form in everything.items() if name in letters}
    lacking = {name: {name} for name in letters}
    asked = {find.symbol for find in task.problem.finds}

    reduced = {}
    for stage, formula in zip(stages, formulas, strict=True):
        inputs = names(formula) if formula else stage.inputs()
        own_letters = {letter for name in inputs for letter in lacking.get(name, ())}
        name = stage.symbols[0]
        if formula:
            everything[name] = formula
        if own_letters and formula:
            form = _put_in(formula, in_letters)
            # A function keeps the form that its steps gave it.
            if form != formula or not own_letters <= _variables(task):
                form = without_cancelling_letters(tidy(form, margin=ALWAYS), letters, tidy)
            if name in asked:
                form = _as_answer(form, everything, letters, task, tidy)
            if own_letters := letters.intersection(names(form)):
                in_letters[name] = form
            if name in asked or not own_letters:
                reduced[name] = form
        lacking |= dict.fromkeys(stage.symbols, own_letters) if own_letters else {}
    return reduced, lacking


def _variables(task: Task) -> set[str]:
    """The independent variables of the problem's functions."""
    return {given.symbol for given in task.problem.givens if given.typical}


def _as_answer(form: Expr, formulas: Mapping[str, Expr], letters: set[str], task: Task, tidy: Tidier) -> Expr:
    """The formula as it is answered: if it holds letters, then with all the earlier `formulas` put in."""
    has_letters = (letters - _variables(task)).intersection(names(form))
    if has_letters and (full := _in_full(form, formulas)) != form:
        form = without_cancelling_letters(tidy(full, margin=ALWAYS), letters, tidy)
    free = letters - {given.symbol for given in task.problem.givens}
    if free.intersection(names(form)):
        return _without_free(form, free, tidy) or form
    return form


def _without_free(form: Expr, free: set[str], tidy: Tidier) -> Expr | None:
    """The formula without the unknowns that nothing gives, if they cancel once the zeros are put in."""
    zeros = {name: ZERO for name in names(form) if name not in free and tidy.probe.value(Sym(name)) == 0}
    if not zeros:
        return None
    found = without_cancelling_letters(tidy(_put_in(form, zeros), margin=ALWAYS), free, tidy)
    return found if free.isdisjoint(names(found)) else None


def proof(derivation: Derivation, selection: RootSelection, tidy: Tidier) -> Proof | None:
    """The first check that is short enough to do in letters, with the formulas put in."""
    forms = _definitions(selection.task)
    for stage, pick in zip(derivation.stages, selection.chosen.picks, strict=True):
        if pick.formula:
            forms[stage.symbols[0]] = derivation.reduced.get(stage.symbols[0], pick.formula)
    asked = {find.symbol for find in selection.task.problem.finds}
    for check in derivation.checks[:6]:
        index, relation = check.index, check.relation
        sides = [(side, _in_full(side, forms)) for side in relation.sides]
        is_short = all(clutter(full) <= min(_LONGEST_PROOF, size(full) + 1) for _, full in sides)
        functions = (node for _, full in sides for node in walk(full) if isinstance(node, Call))
        # The sine of a bare angle counts as one more letter.
        is_rational = all(isinstance(inner, Sym) for node in functions for inner in node.arguments)
        if asked.intersection(names(*relation.sides)) and is_short and is_rational:
            end = min((tidy(full, margin=0) for _, full in sides), key=size)
            chains = [tuple(dict.fromkeys((side, full, end))) for side, full in sides]
            return Proof(index, tuple(equality(*chain) for chain in chains if len(chain) > 1))
    return None


def _in_full(expr: Expr, forms: Mapping[str, Expr]) -> Expr:
    """The expression with the `forms` substituted again and again, until none of their symbols is left."""
    while set(names(expr)) & set(forms):
        expr = _put_in(expr, forms)
    return expr


def closed_forms(
    selection: RootSelection, reduced: Mapping[str, Expr], tidy: Tidier
) -> Iterator[tuple[str, Expr]]:
    """Each answer that has a formula in the givens alone, as soon as it is ready."""
    problem, stages = selection.task.problem, selection.derivation.stages
    asked = [find.symbol for find in problem.finds]
    givens = {given.symbol for given in problem.givens}
    forms = _definitions(selection.task)
    wanted = stages_for(stages, asked)
    for stage, pick in zip(stages, selection.chosen.picks, strict=True):
        if stage not in wanted:
            continue
        for name, formula in _formulas_of(stage, pick.formula, reduced).items():
            form = _put_in(formula, forms)
            if name not in reduced and not _is_worth_tidying(form, problem):
                continue
            if form != formula or isinstance(stage, Matrix):
                form = tidy(form, margin=ALWAYS)
            forms[name] = form
            is_printable = size(form) <= LONGEST_FORMULA or selection.letters.intersection(names(form))
            if name in asked and givens.issuperset(names(form)) and is_printable and not has_numerical(form):
                yield name, form


def _formulas_of(stage: Stage, chosen: Expr | None, reduced: Mapping[str, Expr]) -> Mapping[str, Expr]:
    """The formula of each unknown of a stage that has one. `chosen` is that of the root which is taken."""
    if isinstance(stage, Explicit) and chosen:
        return {stage.symbols[0]: reduced.get(stage.symbols[0], chosen)}
    return _cramer(stage) if isinstance(stage, Matrix) and _is_sparse(stage) else {}


def _is_worth_tidying(form: Expr, problem: AlgebraicProblem) -> bool:
    """Whether a formula is short and plain enough to be simplified in good time."""
    if problem.hints.avoid_expanding_formulas:
        return size(form) <= _LONGEST_IN_COMPONENTS and not _has_several_arc_functions(form)
    return size(form) <= (_LONGEST_IN_COMPONENTS if problem.compounds.wholes else _LONGEST_WORKING)


def _has_several_arc_functions(form: Expr) -> bool:
    """Whether the formula holds more than one inverse trigonometric function.

    Sines and cosines of several arc functions are slow to tidy, and tell a reader nothing.
    """
    return (
        len({node for node in walk(form) if isinstance(node, Call) and node.name in INVERSE_TRIGONOMETRIC})
        > 1
    )


def _is_sparse(stage: Matrix) -> bool:
    return sum(entry != ZERO for row in stage.coefficients for entry in row) <= _MOST_MATRIX_ENTRIES


def _cramer(stage: Matrix) -> dict[str, Expr]:
    """The formula of each unknown, by Cramer's rule."""
    rows = list(zip(stage.coefficients, stage.constants, strict=True))
    divisor = expanded_determinant(stage.coefficients)
    return {
        name: divide(
            expanded_determinant([(*row[:at], constant, *row[at + 1 :]) for row, constant in rows]), divisor
        )
        for at, name in enumerate(stage.symbols)
    }
