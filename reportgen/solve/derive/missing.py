"""Says what would complete a problem that has too few givens."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from itertools import pairwise

from reportgen.faults import Either, InputError, Message, did_you_mean, refuse, say
from reportgen.maths.symbols import GREEK, canonical
from reportgen.maths.tree import Mul, Num, Sym, count, names, walk
from reportgen.maths.units.parser import parse_unit
from reportgen.message_kinds import MessageKind
from reportgen.model.problem import AlgebraicProblem
from reportgen.model.task import Task
from reportgen.solve.derive.structure import BlockStructure


def too_few_givens(
    task: Task, structure: BlockStructure, lacking: Mapping[str, set[str]]
) -> InputError | None:
    """`lacking` holds the letters that each symbol rests on. None if the answers rest on no free one."""
    problem, free = task.problem, structure.free
    blocked = [find for find in problem.finds if lacking.get(find.symbol, set()).intersection(free)]
    if not blocked:
        return None
    needed = [name for name in free if any(name in lacking[find.symbol] for find in blocked)]
    asked = {find.symbol for find in problem.finds}
    others = [
        name
        for name, roots in structure.rests_on.items()
        if name not in free
        and set() < roots <= set(needed)
        and (name not in asked or asked.intersection(needed))
    ]
    hint = next(filter(None, (_hint(task, name) for name in (*needed, *others))), "")
    hint = hint or _other_name(task, (*needed, *others))
    unknowns = tuple(find.spelling for find in blocked)
    if len(needed) == 1:
        options = Either((*needed, *others))
        return refuse(
            "solve.missing_one",
            blocked[0].where,
            MessageKind.TOO_FEW_GIVENS,
            asked=unknowns,
            options=options,
            hint=hint,
        )
    hint = hint or (say("hint.instead", others=Either(tuple(others))) if others else "")
    return refuse(
        "solve.missing_several",
        blocked[0].where,
        MessageKind.TOO_FEW_GIVENS,
        asked=unknowns,
        needed=tuple(sorted(needed)),
        hint=hint,
    )


def _idle(problem: AlgebraicProblem) -> list[str]:
    used = {symbol for equation in problem.equations for symbol in equation.symbols}
    used.update(names(*(given.value for given in problem.givens if given.value)))
    used.update(problem.compounds.zeros)
    return [given.symbol for given in problem.givens if given.symbol not in used]


def _other_name(task: Task, lacking: Sequence[str]) -> Message | str:
    """A given that no equation uses may be what is lacking, under the letter of another textbook."""
    idle = _idle(task.problem)
    for name in lacking:
        dimension = task.quantities[name].dimension
        alike = [given for given in idle if dimension in (None, task.quantities[given].dimension)]
        if alike:
            return say("hint.other_name", given=Either(tuple(alike)), name=name)
    return say("hint.idle", given=Either(tuple(idle))) if idle else ""


def _hint(task: Task, name: str) -> Message | str:
    """A guess at what the user meant by a symbol that has no value, or nothing."""
    problem = task.problem
    if name in ("j", "re", "im") and not task.problem.complex:
        return say("complex.hint")
    if name == "e":
        return say("hint.euler")
    if measure := _as_unit(problem, name):
        return say("hint.unit", name=name, typed=measure)
    for cut in range(1, len(name)):
        first, second = canonical(name[:cut]), canonical(name[cut:])
        if first in task.quantities and second in task.quantities and name not in GREEK:
            return say("hint.product", name=name, product=Mul((Sym(str(first)), Sym(str(second)))))
    if isinstance(near := did_you_mean(name, _idle(problem), cutoff=0.6), Message):
        return say("hint.unused_given", name=name, given=near.values["word"])
    return ""


def _as_unit(problem: AlgebraicProblem, name: str) -> str:
    """Such as `5 kN`, if the symbol is a unit's name too, and stands only straight after a number."""
    sides = [side for row in problem.equations for side in (row.left, row.right)]
    numbers = [
        before
        for node in walk(*sides)
        if isinstance(node, Mul)
        for before, factor in pairwise(node.factors)
        if isinstance(before, Num) and factor == Sym(name)
    ]
    with suppress(InputError):
        if numbers and len(numbers) == count(Sym(name), *sides):
            return f"{numbers[0].text} {parse_unit(name).text}"
    return ""
