"""Formulas with the earlier results put in: for answers in letters, and for `solve --json`."""

from collections.abc import Iterator, Mapping, Sequence

from reportgen.maths.algebra import add, divide, product, put_in
from reportgen.maths.arithmetic import Arithmetic
from reportgen.maths.calculus import has_numerical
from reportgen.maths.functions import INVERSE_TRIGONOMETRIC
from reportgen.maths.numerics.trial_values import trial_value
from reportgen.maths.tree import ONE, ZERO, Call, Expr, Pow, Sym, equality, names, size, walk
from reportgen.model.derivation import Derivation, Explicit, Matrix, Proof, Stage, stages_for
from reportgen.model.task import Task
from reportgen.solve.analyse.rows import in_order_of_definition
from reportgen.solve.derive.probe import changes
from reportgen.solve.derive.tidy import Tidier, clutter
from reportgen.solve.evaluate.roots import RootSelection

LONGEST_FORMULA = 160  # in symbols
_LONGEST_WORKING = 400
_LONGEST_IN_COMPONENTS = 40  # they multiply out to far more than they hold
_MOST_MATRIX_ENTRIES = 26
_LONGEST_PROOF = 36
_ALWAYS = -1.0  # a margin: substitution leaves debris, so even a form of equal length is better


def _put_in(expr: Expr, forms: Mapping[str, Expr]) -> Expr:
    return put_in(expr, {Sym(name): form for name, form in forms.items()})


def _definitions(task: Task) -> dict[str, Expr]:
    forms: dict[str, Expr] = {}
    for given in in_order_of_definition(task.problem.givens):
        if given.value and (given.is_defined or given.is_implied):
            forms[given.symbol] = _put_in(given.value, forms)
    return forms


def without_idle(expr: Expr, letters: set[str], tidy: Tidier) -> Expr:
    """A letter that cancels only across roots or functions can have any value, so it gets 1."""
    if not any(isinstance(node, Call | Pow) for node in walk(expr)):
        return expr
    points = [{name: trial_value(name, trial) for name in names(expr)} for trial in (3, 7, 11)]
    arithmetic = Arithmetic(allow_complex=True)
    idle = [
        name
        for name in names(expr)
        if name in letters and not any(changes(expr, name, p, arithmetic) for p in points)
    ]
    return tidy(_put_in(expr, dict.fromkeys(idle, ONE)), margin=0) if idle else expr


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
    variables = {given.symbol for given in task.problem.givens if given.typical}
    free = letters - {given.symbol for given in task.problem.givens}
    reduced = {}
    for stage, formula in zip(stages, formulas, strict=True):
        inputs = names(formula) if formula else stage.inputs()
        left = {letter for name in inputs for letter in lacking.get(name, ())}
        name = stage.symbols[0]
        if formula:
            everything[name] = formula
        if left and formula:
            form = _put_in(formula, in_letters)
            if form != formula or not left <= variables:  # a function keeps the form that its steps gave it
                form = without_idle(tidy(form, margin=_ALWAYS), letters, tidy)
            wants_letters = name in asked and (letters - variables).intersection(names(form))
            if wants_letters and (full := _in_full(form, everything)) != form:
                form = without_idle(tidy(full, margin=_ALWAYS), letters, tidy)
            if name in asked and free.intersection(names(form)):
                form = _without_free(form, free, tidy) or form
            if left := letters.intersection(names(form)):
                in_letters[name] = form
            if name in asked or not left:
                reduced[name] = form
        lacking |= dict.fromkeys(stage.symbols, left) if left else {}
    return reduced, lacking


def _without_free(form: Expr, free: set[str], tidy: Tidier) -> Expr | None:
    """The formula without the unknowns that nothing gives, if they cancel once the zeros are put in."""
    zeros = {name: ZERO for name in names(form) if name not in free and tidy.probe.value(Sym(name)) == 0}
    if not zeros:
        return None
    found = without_idle(tidy(_put_in(form, zeros), margin=_ALWAYS), free, tidy)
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
    longest = (
        _LONGEST_IN_COMPONENTS
        if problem.compounds.wholes or problem.hints.avoid_expanding_formulas
        else _LONGEST_WORKING
    )
    for stage, pick in zip(stages, selection.chosen.picks, strict=True):
        found: Mapping[str, Expr] = {}
        if stage in wanted and isinstance(stage, Explicit) and pick.formula:
            found = {stage.symbols[0]: reduced.get(stage.symbols[0], pick.formula)}
        elif stage in wanted and isinstance(stage, Matrix) and _is_sparse(stage):
            found = _cramer(stage)
        for name, formula in found.items():
            form = _put_in(formula, forms)
            if name in reduced or (
                size(form) <= longest and not (problem.hints.avoid_expanding_formulas and _has_angles(form))
            ):
                forms[name] = form = (
                    tidy(form, margin=_ALWAYS) if form != formula or isinstance(stage, Matrix) else form
                )
                is_printable = size(form) <= LONGEST_FORMULA or selection.letters.intersection(names(form))
                if (
                    name in asked
                    and givens.issuperset(names(form))
                    and is_printable
                    and not has_numerical(form)
                ):
                    yield name, form


def _has_angles(form: Expr) -> bool:
    """Sines and cosines of several arc functions are slow to tidy, and tell a reader nothing."""
    return (
        len({node for node in walk(form) if isinstance(node, Call) and node.name in INVERSE_TRIGONOMETRIC})
        > 1
    )


def _is_sparse(stage: Matrix) -> bool:
    return sum(entry != ZERO for row in stage.coefficients for entry in row) <= _MOST_MATRIX_ENTRIES


def _cramer(stage: Matrix) -> dict[str, Expr]:
    rows = list(zip(stage.coefficients, stage.constants, strict=True))
    divisor = _determinant(stage.coefficients)
    return {
        name: divide(_determinant([(*row[:at], constant, *row[at + 1 :]) for row, constant in rows]), divisor)
        for at, name in enumerate(stage.symbols)
    }


def _determinant(rows: Sequence[Sequence[Expr]]) -> Expr:
    if len(rows) == 1:
        return rows[0][0]
    return add(
        product([entry, _determinant([(*row[:at], *row[at + 1 :]) for row in rows[1:]])], sign=(-1) ** at)
        for at, entry in enumerate(rows[0])
        if entry != ZERO
        and (len(rows) < 3 or all(any(e != ZERO for e in (*row[:at], *row[at + 1 :])) for row in rows[1:]))
    )
