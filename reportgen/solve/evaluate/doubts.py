"""Warnings that another root may be meant, each with the cell entry that settles it."""

import math
import re
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import replace

from reportgen.faults import Either, Findings, say
from reportgen.maths.algebra import factors, product
from reportgen.maths.arithmetic import Arithmetic, Undefined, Values, from_si
from reportgen.maths.numbers import rounded
from reportgen.maths.symbols import canonical
from reportgen.maths.tree import Call, Expr, Measure, Pi, Relation, Sym, call, equality, names, walk
from reportgen.message_kinds import MessageKind
from reportgen.model.shown import reported_unit, statement_of_value
from reportgen.model.solution import Choice
from reportgen.model.task import Task
from reportgen.solve.evaluate.preference import is_same_value
from reportgen.solve.evaluate.roots import RootSelection
from reportgen.solve.evaluate.walk import Branch

_MOST_LISTED = 3


def warn_of_other_roots(
    selection: RootSelection,
    choices: Sequence[Choice],
    letters: Collection[str],
    digits: int,
    findings: Findings,
) -> None:
    """Warns of each stage at which a reasonable person could mean another root."""
    task = selection.task
    for depth, (stage, choice) in enumerate(zip(selection.derivation.stages, choices, strict=True)):
        if not (doubtful := [other.values for other in choice.others if other.is_doubtful]):
            continue
        rivals = [rival for rival in selection.rivals_at(depth) if rival.picks[depth].values in doubtful]
        # The root may be that of a helper symbol, so show one answer that it changes.
        changed = [name for name in selection.changed_answers(rivals[0].values) if name not in letters]
        shown = [*stage.symbols, *([] if set(changed) & set(stage.symbols) else changed[:1])]
        options = []
        for branch in (selection.chosen, *rivals[:_MOST_LISTED]):
            formula = branch.picks[depth].formula
            if formula and stage.symbols[0] in letters:
                condition = equality(Sym(stage.symbols[0]), formula)
                options.append(say("root.option_in_letters", condition=condition))
            else:
                values = tuple(statement_of_value(task, name, branch.values[name], digits) for name in shown)
                options.append(
                    say("root.option", values=values, condition=_bounds_that_choose(selection, depth, branch))
                )
        where = task.problem.equations[stage.equations[0]].where
        findings.warn(
            where,
            "solve.other_roots",
            MessageKind.SEVERAL_ROOTS,
            taken=options[0],
            others=Either(tuple(options[1:])),
        )


def _bounds_that_choose(selection: RootSelection, depth: int, branch: Branch) -> Relation:
    """Bounds that let in this root of the stage, and no other."""
    task, pick = selection.task, branch.picks[depth]
    others = [other for other in selection.neighbours(depth) if other.values != pick.values]
    name = min(
        pick.values, key=lambda s: sum(is_same_value(other.values[s], pick.values[s]) for other in others)
    )
    unit = reported_unit(task, name)
    if any(canonical(word) in task.quantities for word in re.findall(r"\w+", unit.text)[:1]):
        unit = replace(unit, text=f"({unit.text})")  # or it could be taken for the symbol
    own = from_si(pick.values[name], unit)
    around = [
        from_si(other.values[name], unit)
        for other in others
        if not is_same_value(other.values[name], pick.values[name])
    ]
    sides: list[Expr] = [Sym(name)]
    if lower := [value for value in around if value < own]:
        sides.insert(0, Measure(_between(max(lower), own), unit))
    if higher := [value for value in around if value > own]:
        sides.append(Measure(_between(own, min(higher)), unit))
    if not higher:
        return Relation(tuple(reversed(sides)), (">",) * (len(sides) - 1))
    return Relation(tuple(sides), ("<",) * (len(sides) - 1))


def _between(low: float, high: float) -> str:
    """A short number near the middle."""
    middle, reach = (low + high) / 2, (high - low) / 15
    decade = math.ceil(math.log10(max(abs(low), abs(high)))) + 1
    while abs(round(middle, -decade) - middle) > reach:
        decade -= 1
    return rounded(round(middle, -decade), 15)


def warn_of_arctangents(task: Task, values: Values, letters: Collection[str], findings: Findings) -> None:
    """Warns of atan(y/x) where x is negative, unless the equation adds half a turn itself."""
    for row in task.problem.equations:
        nodes = list(walk(row.left, row.right))
        if any(isinstance(node, Pi | Measure) for node in nodes):
            continue
        for node in (node for node in nodes if isinstance(node, Call) and node.name == "atan"):
            sign, above, below = factors(node.arguments[0])
            y, x = product(above, sign=sign), product(below)
            has_values = all(name in values and name not in letters for name in names(x))
            with suppress(Undefined):
                if has_values and Arithmetic().value(x, values) < 0:
                    findings.warn(row.where, "root.arctangent", typed=node, x=x, whole=call("atan2", y, x))
