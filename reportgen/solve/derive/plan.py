"""Derives a whole problem. This runs in the watched process."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import count, islice

import sympy

from reportgen.faults import InputError, refuse, say
from reportgen.maths import tree
from reportgen.maths.algebra import factors, product, subtract
from reportgen.maths.constructs.evaluation import is_looked_up
from reportgen.maths.tree import ZERO, Expr, Sym, equality, names
from reportgen.message_kinds import MessageKind
from reportgen.model.assuming import task_assuming
from reportgen.model.derivation import Cite, Derivation, Explicit, Line, Matrix, Numeric, Stage
from reportgen.model.task import Task
from reportgen.solve.analyse.constructs.stages import has_constructs
from reportgen.solve.derive.assumptions import (
    Assumed,
    case_combinations,
    refuse_letters,
    refuse_unknowns_in_step_functions,
)
from reportgen.solve.derive.cancelling import free_unknowns_that_cancel
from reportgen.solve.derive.eliminate import Eliminator
from reportgen.solve.derive.formulas.checks import checks
from reportgen.solve.derive.formulas.closed import closed_forms, proof, reduced_forms
from reportgen.solve.derive.formulas.general import general_forms
from reportgen.solve.derive.matrix import Dependent, as_matrix
from reportgen.solve.derive.missing import too_few_givens
from reportgen.solve.derive.probe import Probe
from reportgen.solve.derive.structure import BlockStructure, EquationBlock, structures
from reportgen.solve.derive.tidy import Tidier
from reportgen.solve.evaluate.roots import RootSelection

_CHOICES_OF_FREE = 4


def derive(task: Task) -> Iterator[Derivation]:
    """Yields the derivation, and then again each time it has gained a formula.

    So the caller has a usable one if time runs out.
    """
    if has_constructs(task.problem):
        refuse_unknowns_in_step_functions(task)
        if combinations := case_combinations(task):
            return iter([_by_cases(task, combinations)])
    return _derive(task)


def _by_cases(task: Task, combinations: Sequence[Assumed]) -> Derivation:
    """The derivation with an alternative for each combination of cases that can be solved."""
    options, errors = [], []
    for assumed in combinations:
        try:
            *_, derivation = _derive(task_assuming(task, assumed))
            options.append(replace(derivation, assumed=assumed))
        except InputError as error:
            errors.append(error)
    if not options:
        raise errors[0]
    return replace(options[0], alternatives=tuple(options))


def _derive(task: Task) -> Iterator[Derivation]:
    """Yields the steps, and then the derivation again with its general and closed formulas."""
    derivation, tidy = _steps(task)
    yield derivation
    # What rests on a numerical root, a table or a fluid has no formula, so that search need not be made here.
    explicit = replace(derivation, stages=_without_numeric(derivation.stages))
    try:
        selection = RootSelection(task, explicit)
    except InputError:
        return
    if general := general_forms(selection, derivation.reduced, tidy):
        derivation = replace(derivation, general=general)
        yield derivation
    for name, form in closed_forms(selection, derivation.reduced, tidy):
        derivation = replace(derivation, closed={**derivation.closed, name: form})
        yield derivation


def _without_numeric(stages: Sequence[Stage]) -> tuple[Stage, ...]:
    """The stages that rest on no numerical search, table or fluid."""
    unreached: set[str] = set()
    for stage in stages:
        is_by_numbers = isinstance(stage, Numeric) or any(map(is_looked_up, tree.walk(*stage.expressions())))
        if is_by_numbers or unreached.intersection(stage.inputs()):
            unreached.update(stage.symbols)
    return tuple(stage for stage in stages if not unreached.intersection(stage.symbols))


def _steps(task: Task) -> tuple[Derivation, Tidier]:
    """The derivation for the first block structure that works, with its simplifier."""
    set_aside: list[Dependent] = []
    while True:
        failure = None
        try:
            for structure in islice(structures(task, [found.index for found in set_aside]), _CHOICES_OF_FREE):
                try:
                    return _derive_blocks(task, structure)
                except InputError as error:
                    failure = failure or error
        except Dependent as found:
            if failure is None:
                set_aside.append(found)
                continue
        assert failure
        if failure.kind == MessageKind.TOO_FEW_GIVENS and (free := free_unknowns_that_cancel(task)):
            with suppress(InputError, Dependent):
                return _derive_blocks(task, next(structures(task, chosen=free)))
        raise _explained(task, failure, set_aside)


def _explained(task: Task, failure: InputError, set_aside: Sequence[Dependent]) -> InputError:
    """The error to report: a dependent equation if one was set aside, else the `failure` itself."""
    if not set_aside or failure.kind not in (MessageKind.TOO_FEW_GIVENS, MessageKind.CONTRADICTION):
        return failure
    culprit = min(set_aside, key=lambda found: found.repeats)
    row = task.problem.equations[culprit.index]
    equation = equality(row.left, row.right)
    if culprit.alone:
        return refuse("solve.drops_out", row.where, MessageKind.UNKNOWN_DROPS_OUT, equation=equation)
    if culprit.repeats:
        return refuse("solve.repeats", row.where, equation=equation, consequence=failure.message)
    return refuse("solve.contradicts_others", row.where, MessageKind.CONTRADICTS_OTHERS, equation=equation)


def _derive_blocks(task: Task, structure: BlockStructure) -> tuple[Derivation, Tidier]:
    """The derivation that solves the blocks of this structure in order, with its simplifier."""
    equations = task.problem.equations
    probe = Probe(task, structure.free)
    givens = [Sym(given.symbol) for given in task.problem.givens]
    tidy = Tidier([*givens, *(side for row in equations for side in (row.left, row.right))], probe)
    keys = count(len(equations))
    stages: list[Stage] = []
    shown: list[Matrix] = []
    for block in structure.blocks:
        if block in structure.matrix[:1] and (
            matrix := _joint_matrix(task, structure.matrix, next(keys), tidy)
        ):
            # In letters, the matrix is only shown, and elimination then gives the formulas.
            if probe.letters.intersection(matrix.inputs()):
                shown.append(matrix)
            else:
                stages.append(matrix)
                probe.learn(matrix)
        if any(block.unknowns[0] in stage.symbols for stage in stages):
            continue
        for stage in Eliminator(task, block, keys, tidy).stages():
            if isinstance(stage, Numeric) and probe.letters.intersection(stage.inputs()):
                stage = _without_common_letters(stage, stages, keys, tidy)
            stages.append(stage)
            probe.learn(stage)
    derivation = Derivation(
        tuple(stages),
        structure.surplus,
        structure.free,
        checks=checks(task, stages, structure.surplus),
        shown=tuple(shown),
    )
    return (_in_letters(task, structure, derivation, tidy) if probe.letters else derivation), tidy


def _in_letters(task: Task, structure: BlockStructure, derivation: Derivation, tidy: Tidier) -> Derivation:
    """The derivation with formulas for the answers that rest on symbols without a value, and their proof.

    Raises InputError if an answer rests on an unknown that nothing gives.
    """
    stages = derivation.stages
    refuse_letters(task, stages, tidy.probe.letters)
    try:
        selection = RootSelection(task, derivation)
    except InputError as error:
        # Trial values for what is missing may well have no solution. That is not the fault to report.
        first_roots = [stage.roots[0].formula if isinstance(stage, Explicit) else None for stage in stages]
        missing = too_few_givens(task, structure, reduced_forms(task, stages, first_roots, tidy)[1])
        raise missing if missing and error.message.kind != MessageKind.CONTRADICTION else error from None
    reduced, lacking = reduced_forms(task, stages, [pick.formula for pick in selection.chosen.picks], tidy)
    if missing := too_few_givens(task, structure, lacking):
        raise missing
    derivation = replace(derivation, reduced=reduced)
    return replace(derivation, proof=proof(derivation, selection, tidy))


def _joint_matrix(task: Task, blocks: Sequence[EquationBlock], key: int, tidy: Tidier) -> Matrix | None:
    """Several blocks as one linear system, or None if they are not linear."""
    indices = tuple(sorted(at for block in blocks for at in block.equations))
    zeros = [subtract(task.problem.equations[at].left, task.problem.equations[at].right) for at in indices]
    solved = {name for block in blocks for name in block.unknowns}
    return as_matrix(
        EquationBlock(indices, tuple(name for name in names(*zeros) if name in solved)), zeros, key, tidy
    )


def _without_common_letters(
    stage: Numeric, earlier: Sequence[Stage], keys: Iterator[int], tidy: Tidier
) -> Numeric:
    """The numerical stage divided by the symbols without a value that multiply every term.

    A search needs numbers, but a mass that is common to all terms need not be given.
    """
    if len(stage.zeros) > 1:
        return stage
    (zero,), cites = stage.zeros, []
    for other in reversed(earlier):
        name = other.symbols[0]
        is_wanted = name in tidy.probe.letters and name in names(zero)
        if is_wanted and isinstance(other, Explicit) and len(other.roots) == 1:
            zero = tree.replace(zero, {Sym(name): other.roots[0].formula})
            cites.append(Cite(other.roots[0].lines[-1].key))
    bridge = tidy.bridge(zero)
    _, above, below = factors(bridge.to_tree(sympy.factor(bridge.to_sympy(zero))))
    kept: list[Expr] = [part for part in above if stage.symbols[0] in names(part)]
    if not kept or tidy.probe.letters.intersection(names(*kept)):
        return stage
    divide = say("move.divide", by=product([part for part in above if part not in kept], below))
    moves = (say("move.substitute", these=tuple(cites), into=stage.cites), divide) if cites else (divide,)
    line = Line(next(keys), moves, (tidy(product(kept)), ZERO), source=() if cites else stage.cites)
    return replace(stage, lines=(*stage.lines, line), zeros=(line.sides[0],), cites=(Cite(line.key),))
