"""A derivation without sympy, for when the algebra runs out of time or fails its verification."""

from itertools import count as counter

from reportgen.maths.algebra import subtract
from reportgen.maths.tree import Sym, count
from reportgen.model.derivation import Cite, Derivation, Numeric, Stage
from reportgen.model.task import Task
from reportgen.solve.derive.formulas.checks import checks
from reportgen.solve.derive.isolate import isolate
from reportgen.solve.derive.structure import structures
from reportgen.solve.derive.working import Working, as_stage


def numeric_derivation(task: Task, *, rearrange: bool = True) -> Derivation | None:
    """A derivation by simple rearranging and numerical searches alone.

    None if an answer would rest on a symbol that is not given.
    """
    equations = task.problem.equations
    structure = next(structures(task))
    keys = counter(len(equations))
    stages: list[Stage] = []
    for block in structure.blocks:
        rows = [equations[at] for at in block.equations]
        row, unknown = rows[0], Sym(block.unknowns[0])
        roots = []
        stands_once = len(rows) == 1 and count(unknown, row.left, row.right) == 1
        if stands_once and (rearrange or unknown in (row.left, row.right)):
            work = Working(row.left, row.right, keys, Cite(block.equations[0]))
            roots = isolate(work, unknown, lambda expr: expr)
        zeros = tuple(subtract(row.left, row.right) for row in rows)
        numeric = Numeric(block.unknowns, block.equations, (), zeros, tuple(map(Cite, block.equations)))
        stages.append(as_stage(unknown.name, block.equations, roots) if roots else numeric)
    needed = {find.symbol for find in task.problem.finds}.union(*(stage.inputs() for stage in stages))
    if needed.intersection(structure.free):
        return None
    return Derivation(
        tuple(stages),
        structure.surplus,
        structure.free,
        checks=checks(task, stages, structure.surplus),
        is_fallback=True,
    )
