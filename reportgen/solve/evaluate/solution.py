"""Evaluates a derivation, verifies each of its lines, and gathers the warnings."""

import math
from collections.abc import Iterable, Mapping
from contextlib import suppress
from functools import lru_cache, partial
from itertools import pairwise

from reportgen.faults import Fault, Findings, refuse
from reportgen.maths.arithmetic import Arithmetic, Undefined, Values, from_si, real, to_si
from reportgen.maths.conditions import holds
from reportgen.maths.numbers import rounded
from reportgen.maths.tree import Expr, Measure, Neg, PlusMinus, Sym, equality, names, replace, walk
from reportgen.maths.units.unit import PURE
from reportgen.message_kinds import MessageKind
from reportgen.model.compound import SMALL_COMPONENT
from reportgen.model.derivation import Derivation, Line, Numeric
from reportgen.model.problem import Find, Settings, Tolerance
from reportgen.model.shown import reported_unit
from reportgen.model.solution import OwnAnswerVerdict, Solution
from reportgen.model.task import Task
from reportgen.solve.evaluate.branches import relative_residual
from reportgen.solve.evaluate.cases import by_cases
from reportgen.solve.evaluate.doubts import warn_of_arctangents, warn_of_other_roots
from reportgen.solve.evaluate.roots import RootSelection
from reportgen.solve.evaluate.wholes import wholes_agree


class Unverified(Exception):
    """A derived line does not hold at the solution, so the derivation must not be printed."""


def evaluate(task: Task, derivation: Derivation, settings: Settings) -> Solution:
    """The solution for the task's values. Raises an `InputError` if there is none, or `Unverified`."""
    if derivation.alternatives:
        return by_cases(task, derivation, partial(evaluate, settings=settings))
    selection = RootSelection(task, derivation)
    arithmetic, values, choices = selection.arithmetic, selection.chosen.values, selection.choices()
    reduced, closed = (
        _verified(forms, values, arithmetic) for forms in (derivation.reduced, derivation.closed)
    )
    letters = set(selection.letters)
    for stage, choice in zip(derivation.stages, choices, strict=True):
        lines, inputs = stage.lines, stage.inputs()
        if root := choice.root:
            lines, inputs = lines + root.lines, names(reduced.get(stage.symbols[0], root.formula))
        _verify(lines, values, arithmetic)
        if lacking := tuple(name for name in inputs if name in letters):
            if isinstance(stage, Numeric):
                where = task.problem.equations[stage.equations[0]].where
                raise refuse("solve.needs_numbers", where, names=stage.symbols, letters=lacking)
            letters.update(stage.symbols)
    findings = Findings()
    residuals = {
        index: relative_residual(task.problem.equations[index], values, arithmetic)
        for index in derivation.surplus
    }
    if not wholes_agree(task.problem.compounds, values, arithmetic.noise, is_rounded=any(residuals.values())):
        raise Unverified
    for index, share in residuals.items():
        if share:
            equation = task.problem.equations[index]
            percent = Measure(rounded(100 * share, 2), PURE)
            findings.warn(
                equation.where,
                "solve.near_miss",
                equation=equality(equation.left, equation.right),
                percent=percent,
            )
    warn_of_other_roots(selection, choices, letters, settings.digits, findings)
    warn_of_arctangents(task, values, letters, findings)
    for caution in task.problem.cautions:
        with suppress(Undefined):
            has_values = values.keys() - letters >= set(caution.symbols)
            if has_values and not holds(caution.relation, values, arithmetic):
                findings.warnings.append(Fault(caution.where, caution.message))
    verdicts = {
        find.symbol: _verdict(find, task, settings, values, letters, findings)
        for find in task.problem.finds
        if find.own_answer is not None
    }
    return Solution(
        task,
        derivation,
        values,
        frozenset(letters),
        arithmetic.noise,
        choices,
        reduced,
        closed,
        residuals,
        verdicts,
        tuple(findings.warnings),
    )


@lru_cache(maxsize=1024)
def _with_each_sign(expr: Expr) -> tuple[Expr, ...]:
    """The expression with + and with − for its ± sign, or just itself."""
    either = next((node for node in walk(expr) if isinstance(node, PlusMinus)), None)
    return (
        tuple(replace(expr, {either: s}) for s in (either.operand, Neg(either.operand)))
        if either
        else (expr,)
    )


def _holds(left: Expr, right: Expr, values: Values, arithmetic: Arithmetic) -> bool:
    """Whether the sides agree, for either sign of a ±."""
    try:
        return any(arithmetic.agree(left, option, values) for option in _with_each_sign(right))
    except Undefined:
        return False


def _verified(forms: Mapping[str, Expr], values: Values, arithmetic: Arithmetic) -> dict[str, Expr]:
    """Those of the formulas that give their symbols' values."""
    return {name: form for name, form in forms.items() if _holds(Sym(name), form, values, arithmetic)}


def _verify(lines: Iterable[Line], values: Values, arithmetic: Arithmetic) -> None:
    """Raises `Unverified` unless every line holds."""
    for line in lines:
        if not all(_holds(left, right, values, arithmetic) for left, right in pairwise(line.sides)):
            raise Unverified(line)


def _verdict(
    find: Find, task: Task, settings: Settings, values: Values, letters: set[str], findings: Findings
) -> OwnAnswerVerdict:
    """Whether the user's own answer is within the tolerance. Warns if it is not."""
    assert find.own_answer is not None
    unit, value = reported_unit(task, find.symbol), values[find.symbol]
    try:
        own = Arithmetic().value(find.own_answer, values)
    except Undefined:
        raise refuse("value.not_a_number", find.where.at(3)) from None
    if not names(find.own_answer):
        own = to_si(own, find.own_unit or unit)
    mine, theirs = from_si(value, unit), from_si(own, unit)
    tolerance = find.tolerance or settings.tolerance
    if find.symbol in letters:
        allowed = 1e-9 * abs(mine)
    elif tolerance.unit and tolerance.unit.dimension == unit.dimension:
        allowed = float(to_si(real(tolerance.amount), tolerance.unit)) / unit.factor
    else:
        whole = [from_si(values[row.symbol], unit) for row in task.problem.finds if row.where == find.where]
        size = max(abs(mine), SMALL_COMPONENT * math.hypot(*whole) if find.whole else 0)
        allowed = (Tolerance() if tolerance.unit else tolerance).amount * (size or 1)
    agrees = abs(mine - theirs) <= allowed * (1 + 1e-9)
    if not agrees:
        findings.warn(find.where.at(3), "solve.own_answer", MessageKind.WRONG_OWN_ANSWER, name=find.spelling)
    return OwnAnswerVerdict(agrees, theirs)
